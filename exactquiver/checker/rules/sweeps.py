"""Combinations of path maps, and the rule that takes them for arrows."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..arithmetic.base import Matrix
from ..objects.representation import Representation
from ..rejection import within
from ..syntax import indices, record, register, table
from .bounds import RULES, Bound, bound


def sweeps(V: Representation, data: Any) -> tuple[int, Callable[[int], list[dict[int, Matrix]]]]:
    """The number of sweeps, and a function that runs them from a source.

    A sweep starts with X[source] = 1 and adds c V(a) X[tail] to X[head] for each listed arrow a and its scalar c.
    Whatever the list, each X[v] is a combination of the maps of paths from the source to v.
    """
    order, scalars = record(data, "the sweeps", "order scalars")
    order = indices(order, "the order of a sweep", len(V.arrows))
    scalars = table(scalars, "the scalars of the sweeps", None, len(order))
    within(len(order) * len(scalars), "sweep steps")
    within(len(scalars) * V.size * max(V.dims, default=0), "entries")

    def sweep(source: int, line: list[int]) -> dict[int, Matrix]:
        X = {source: (one := V.field.identity(V.dims[source]))}
        for a, c in zip(order, line):
            t, h, m = V.arrows[a]
            if t in X:
                term = (m if X[t] is one else m * X[t]) * c
                X[h] = X[h] + term if h in X else term
        return X

    return len(scalars), lambda source: [sweep(source, line) for line in scalars]


@register(RULES, "paths")
def _paths(V: Representation, sigma: list[int], proof: Any) -> Bound:
    """Replace the arrows by combinations of path maps from sources to sinks. W stays a subrepresentation."""
    _, data, inner = record(proof, "a proof by paths", "rule sweeps proof")
    count, run = sweeps(V, data)
    within(count * V.size**2, "entries")
    arrows = [(s, t, X[t]) for s, w in enumerate(sigma) if w > 0 for X in run(s) for t in sorted(X) if sigma[t] < 0]
    return bound(Representation(V.field, V.dims, arrows), sigma, inner)
