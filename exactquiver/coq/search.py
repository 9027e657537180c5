"""Find proofs of bounds that are known to hold, from signs, doubling, flags and combinations."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ..problems.harder_narasimhan import harder_narasimhan
from ..quivers.module import Exact, ExactSub, dims_of
from ..quivers.quiver import Quiver
from ..quivers.representation import Representation
from ..quivers.weight import Integers, balanced, dot, primitive
from .doubling import doubling
from .factor import Factor
from .rules import ByCombination, ByFlag, BySigns, Maximality, Proof


def maximality(V: Exact, sigma: Integers, smallest: ExactSub, largest: ExactSub) -> Maximality:
    """The two maximizers S and T are members of the filtration for sigma/dim. The slopes are at least 1/dim V up to S,
    then 0, and at most -1/dim V from T on. So M sigma - dim and M sigma + dim keep those signs, for M > dim V."""
    M = V.size + 1
    numbered = Representation._of(Quiver([(tail, head) for tail, head, _ in V.maps], range(len(V.dims))), V)
    chain = [W._spaces for W in harder_narasimhan(numbered, sigma).filtration]
    dimensions = [dims_of(W) for W in chain]
    low, high = dimensions.index(dims_of(smallest)), dimensions.index(dims_of(largest))
    return Maximality(
        M,
        bound_on_chain(V, chain[: low + 1], tuple(M * w - 1 for w in sigma)),
        bound_on_chain(V, chain[low : high + 1], sigma),
        bound_on_chain(V, chain[high:], tuple(M * w + 1 for w in sigma)),
    )


def bound_on_chain(V: Exact, chain: Sequence[ExactSub], weight: Integers) -> Proof:
    """The best bound between the ends of a chain, whose factors must be semistable for the slope weight/dim."""
    if len(chain) <= 2:
        return bound_on_factor(Factor(V, chain[0], chain[-1]), weight)
    half = len(chain) // 2
    return ByFlag(chain[half], bound_on_chain(V, chain[: half + 1], weight), bound_on_chain(V, chain[half:], weight))


def bound_on_factor(factor: Factor, weight: Integers) -> Proof:
    """The bound max(0, weight of the factor), if the factor is semistable for the slope weight/dim.

    The weight is a multiple of dim, which the signs bound, plus a multiple of a primitive balanced weight.
    """
    if not any(factor.dims):
        return BySigns()
    centred = balanced(weight, [1] * len(weight), factor.dims)
    sigma = primitive(centred, factor.dims)
    if not any(sigma):
        return BySigns()
    if not dot(weight, factor.dims):
        return doubling(factor, weight)
    coefficient = next(Fraction(x) / w for x, w in zip(centred, sigma) if w)
    return ByCombination(coefficient, sigma, doubling(factor, sigma), BySigns())
