"""Modules with short entries, mapped into V. Such maps are far shorter than the echelon bases of their images."""

from __future__ import annotations

from collections.abc import Iterable
from math import lcm

from ....quivers.maps import Morphism, is_injective
from ....quivers.module import Exact
from ...search import Search
from ...turns import Method
from ..parts import Part
from .modular import solving
from .space import Hom


def _integral(f: Morphism) -> Morphism:
    den = lcm(*(m.den for m in f))
    return [m * den for m in f]


def embedded(V: Exact, models: Iterable[tuple[Exact, int]], search: Search) -> Method[list[Part]]:
    """Maps from so many copies of each model, whose sum is injective. None if random ones are not, modulo a prime."""
    spaces = []
    for U, copies in models:
        if (home := (yield from solving(U, V, search))) is None:
            return None
        spaces.append((Hom(U, V, search, home=home), copies))
    field = spaces[0][0].field
    for bits in (3, 20):
        drawn = [(maps, [maps.random_coordinates(bits) for _ in range(copies)]) for maps, copies in spaces]
        seen = [(maps.over(field), x) for maps, own in drawn for x in own]
        images = [reduction.morphism(field.reduce(x)) for reduction, x in seen if reduction]
        joined = [field.beside([f[v] for f in images], n) for v, n in enumerate(V.dims)]
        if len(images) == len(seen) and is_injective(joined):
            return [Part(maps.V, [_integral(maps.element(x)) for x in own]) for maps, own in drawn]
    return None
