"""Which flow suits a representation. Each finds a maximizer for any weight, at a cost that its size does not affect."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import partial

from ...linalg.fields import QI, QQ
from ...quivers.module import Exact
from ...quivers.weight import Integers
from ..search import Choices, Outcome
from ..turns import Method
from . import thin
from .lattice import SMALL
from .maximum import Maximum
from .rank_one import Digraph, higher_rank_arrow
from .sections import SectionFlow

Maximize = Callable[[Integers], Method[Maximum]]


def is_spread(V: Exact) -> bool:
    """Whether a flow of sections is worth trying: V has many vertices, small spaces and few arrows at each.

    Over Q and Q(i), scaling is quick unless the vertices far outnumber the dimensions. Other fields have no scaling.
    """
    vertices, largest = len(V.dims), max(V.dims, default=0)
    if largest > SMALL:
        return False
    degree = max(Counter(v for t, h, _ in V.maps for v in (t, h) if V.dims[v] > 1).values(), default=0)
    if vertices >= max(12, 4 * largest):
        return degree <= 8
    return V.field not in (QQ, QI) and vertices >= 6 and degree <= 4


def _complete_flow(V: Exact, search: Choices) -> Maximize | None:
    """One that never fails. The algorithm "submodular-flow" is always the paper's."""
    if search.algorithm == "auto" and thin.is_thin(V):
        return partial(thin.maximum, V)
    return partial(Digraph(V).maximum, search=search) if higher_rank_arrow(V) is None else None


def flow_for(V: Exact, search: Choices) -> Maximize | None:
    return _complete_flow(V, search) or (SectionFlow(V).maximum if is_spread(V) else None)


def by_flow(V: Exact, sigma: Integers, search: Choices) -> Method[Outcome]:
    if maximum := _complete_flow(V, search):
        found = yield from maximum(sigma)
        return None if found is None else found.outcome(sigma)
    return (yield from SectionFlow(V).decide(sigma)) if is_spread(V) else None
