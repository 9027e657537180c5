"""Exhibited homomorphisms bound Hom below, and a working field bounds it above."""

from __future__ import annotations

from itertools import accumulate
from random import Random
from typing import Any

from ..arithmetic.base import Field, Matrix, dot
from ..arithmetic.modular import FiniteField, working_field
from ..objects.morphisms import Morphism, morphism
from ..objects.representation import Representation
from ..rejection import require, within
from ..syntax import array, record, register
from .inverse_arrows import enlarged, on_total_space, planned
from .spinning import hom_is_at_most


def as_row(K: Field, f: Morphism) -> Matrix:
    starts = [0, *accumulate(m.rows * m.cols for m in f)]
    return K.placed(1, starts[-1], [(0, at, m.reshape(1, m.rows * m.cols)) for at, m in zip(starts, f)])


def _rank_on_vectors(field: FiniteField, V: Representation, W: Representation, maps: list[Morphism], count: int) -> int:
    """Of the values on so many vectors at each vertex, or on a basis. Few vectors are quicker, and mostly enough."""
    draw = Random(0).randrange
    vectors = [
        field.matrix([[draw(field.p) for _ in range(count)] for _ in range(n)], count) if n > count else None
        for n in V.dims
    ]
    values = [as_row(field, [m if x is None else m * x for m, x in zip(f, vectors)]) for f in maps]
    return field.stack(values, dot([min(n, count) for n in V.dims], W.dims)).rank()


def independent(V: Representation, W: Representation, data: Any, field: FiniteField) -> list[Morphism]:
    within(len(array(data, "the homomorphisms")) * dot(V.dims, W.dims), "entries")
    maps = [morphism(V, W, f) for f in data]
    reduced = [[field.reduce(m) for m in f] for f in maps]
    counts = [*(count for count in (2, 8, 32) if count < max(V.dims, default=0)), V.size]
    found = any(_rank_on_vectors(field, V, W, reduced, count) == len(maps) for count in counts)
    require(found, "independent", "the homomorphisms are dependent")
    return maps


FURTHER_ARROWS: dict[str, Any] = {}  # each turns the reduction E of V into a larger representation


@register(FURTHER_ARROWS, "points")
def _with_points(field: FiniteField, V: Representation, E: Representation, points: Any) -> Representation:
    return enlarged(field, V, points)


@register(FURTHER_ARROWS, "plans")
def _with_plans(field: FiniteField, V: Representation, E: Representation, plans: Any) -> Representation:
    return on_total_space(E, planned(field, V, plans)[1])


class HomBound:
    """A way to bound Hom: a working field, where the equations can only lose rank, and perhaps further arrows."""

    def __init__(self, K: Field, data: Any, beside: str = "") -> None:
        keys = beside + " field", "points plans presentation"
        field, _, _, self.presentation = record(data, "a bound on Hom", *keys)[-4:]
        self.field = working_field(K, field)
        self.further = [(add, data[key]) for key, add in FURTHER_ARROWS.items() if data.get(key, []) != []]

    def _enlarged(self, V: Representation) -> Representation:
        E = self.field.reduction(V)
        for add, data in self.further:
            E = add(self.field, V, E, data)
        return E

    def require(self, V: Representation, W: Representation, k: int) -> None:
        """dim Hom(V, W) <= k."""
        source = self._enlarged(V)
        few = hom_is_at_most(source, source if W is V else self._enlarged(W), k, self.presentation)
        require(few, "hom-complete", "over the working field there are more homomorphisms than were given")
