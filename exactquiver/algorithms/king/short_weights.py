"""A long weight as a positive combination of short ones. A run of doubling costs the length of its weight."""

from __future__ import annotations

from collections.abc import Callable

from ...proofs import Combination, Term
from ...quivers.module import Exact, dims_of
from ...quivers.weight import Integers, dot
from ..search import Destabilized, Outcome, Semistable
from ..turns import CALL, Method
from .walls import Vector, in_rays


def _length(weight: Integers) -> int:
    return max(map(abs, weight)).bit_length()


def by_short_weights(V: Exact, sigma: Integers, decide: Callable[[Integers], Method[Outcome]]) -> Method[Outcome]:
    """The terms are rays of a cone that holds the King cone. Where V is unstable for one, that shows a further wall.

    It gives up before the rays are together as long as sigma.
    """
    walls: list[Vector] = []
    proved: dict[Integers, Semistable] = {}
    left = _length(sigma)
    while left > len(sigma) * V.size.bit_length():
        yield len(sigma) ** 2 * (10 * CALL + 100 * len(sigma) ** 2)  # a kernel for each ray and each of its walls
        terms = in_rays(sigma, V.dims, walls)
        for ray in (ray for _, ray in terms if ray not in proved):
            if (left := left - _length(ray)) <= 0 or (outcome := (yield from decide(ray))) is None:
                return None
            if isinstance(outcome, Destabilized):
                if dot(sigma, dims_of(outcome.sub)) > 0:
                    return outcome
                walls.append(dims_of(outcome.sub))
                break
            proved[ray] = outcome
        else:
            return Semistable(Combination(sigma, V.dims, [Term(c, ray, proved[ray].proof) for c, ray in terms]))
    return None
