"""A homomorphism is a list of matrices, one for each vertex."""

from __future__ import annotations

from typing import Any

from ....proofs.modules import Morphism
from ....quivers.module import Exact, generic_row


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
