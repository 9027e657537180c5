"""The socle series, from the composition factors: the socle is the sum of their images."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....linalg.finite import FiniteMatrix
from ....linalg.subspace import Subspace
from .meataxe import Factor, Simple, primary_part
from .words import Elements


class Socle(NamedTuple):
    """A layer of the socle series. Its vectors vanish at the pivots of the layers below."""

    space: Subspace[FiniteMatrix]
    summands: list[Factor]  # copies of one simple module follow one another


def _eigenspace(elements: Elements, S: Simple) -> FiniteMatrix:
    """The generalized one for the polynomial of S. It maps onto that of each quotient, so it is computed once."""
    dimension = primary_part(S.polynomial, elements.charpoly(S.word)).degree()
    power = elements[S.word].evaluate(S.polynomial)
    while (kernel := power.kernel()).rows < dimension:
        power = power @ power
    return kernel


def socle_series(elements: Elements, factors: Sequence[Factor]) -> Iterator[Socle]:
    """From the lowest layer up."""
    V, field = elements.V, elements.field
    if len(factors) == 1:
        yield Socle(Subspace.full(field, V.size), list(factors))
        return
    left = Counter(factor.simple for factor in factors)
    examples = {factor.simple: factor for factor in factors}
    eigenspaces = {S: _eigenspace(elements, S) for S in left}
    free, n = list(range(V.size)), V.size  # V becomes the quotient, and keeps these coordinates
    while left:
        span, summands = field.span(V.size), []
        for S in list(left):
            images = S.images(V, eigenspaces[S])
            for k in range(images.rows):
                if span.residual(image := images.take_rows([k])):  # a simple submodule is all new or all old
                    span.add(rows := S.homomorphism(V, image))
                    summands.append(examples[S]._replace(rows=rows.T.spread_rows(free, n).T))
                    left[S] -= 1
        left = +left
        socle = span.subspace()
        yield Socle(Subspace(socle.basis.T.spread_rows(free, n).T, tuple(free[j] for j in socle.pivots)), summands)
        projection = socle.equations().T
        eigenspaces = {S: (eigenspaces[S] @ projection).echelon()[0] for S in left}
        V, free = V.quotient((socle,)), [free[j] for j in socle.free]
