"""A homomorphism without names, as the algorithms hold it: a matrix for each vertex."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .module import Exact, generic_row

Morphism = Sequence[Any]


def defects(f: Morphism, V: Exact, W: Exact) -> list[Any]:
    """At each arrow. They vanish for a homomorphism."""
    return [f[h] @ a - b @ f[t] for (t, h, a), (_, _, b) in zip(V.maps, W.maps)]


def commutes(f: Morphism, V: Exact, W: Exact) -> bool:
    """In characteristic 0, one vector stands for all (Freivalds). The checker's test is exact."""
    if V.field.characteristic:
        return not any(defects(f, V, W))
    x = [generic_row(V.field, n).T for n in V.dims]
    return all(f[h] @ (a @ x[t]) == b @ (f[t] @ x[t]) for (t, h, a), (_, _, b) in zip(V.maps, W.maps))


def identity(V: Exact) -> Morphism:
    return [V.field.identity(n) for n in V.dims]


def composed(g: Morphism, f: Morphism) -> Morphism:
    """g after f."""
    return [b @ a for b, a in zip(g, f)]


def is_injective(f: Morphism) -> bool:
    return all(m.rank() == m.cols for m in f)


def side_by_side(V: Exact, maps: Sequence[Morphism]) -> Morphism:
    """The map from the direct sum of their sources to V."""
    return [V.field.beside([f[v] for f in maps if f[v].cols], n) for v, n in enumerate(V.dims)]
