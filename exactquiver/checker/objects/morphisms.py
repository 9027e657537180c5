"""Homomorphisms, and further representations that a proof brings along."""

from __future__ import annotations

from typing import Any

from ..arithmetic.base import Matrix
from ..rejection import require, within
from ..syntax import array
from .matrices import matrix
from .representation import Representation

Morphism = list[Matrix]


def morphism(V: Representation, W: Representation, data: Any) -> Morphism:
    f = [
        matrix(V.field, m, "a homomorphism", rows, cols)
        for m, rows, cols in zip(array(data, "a homomorphism", len(V.dims)), W.dims, V.dims)
    ]
    commutes = not any(f[h] * a - b * f[t] for (t, h, a), (_, _, b) in zip(V.arrows, W.arrows))
    require(commutes, "commutes", "a map does not commute with the arrows")
    return f


def on_same_quiver(V: Representation, dims: list[int], matrices: Any) -> Representation:
    given = zip(V.arrows, array(matrices, "the matrices", len(V.arrows)))
    within(max(dims, default=0), "dimension")
    within(sum(n * n for n in dims) + sum(dims[t] * dims[h] for t, h, _ in V.arrows), "entries")
    arrows = [(t, h, matrix(V.field, m, "the matrix of an arrow", dims[h], dims[t])) for (t, h, _), m in given]
    return Representation(V.field, dims, arrows)
