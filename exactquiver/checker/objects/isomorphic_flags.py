"""Flags that are given in an isomorphic representation, where their entries may be far shorter."""

from __future__ import annotations

from typing import Any

from ..arithmetic.base import Matrix
from ..syntax import record, register
from .blocks import require_bases
from .flags import FLAGS, Flag, read_flag
from .morphisms import morphism, on_same_quiver
from .representation import Representation


@register(FLAGS, "isomorphism")
class CarriedFlag(Flag):
    """The image of a flag of N under an isomorphism N -> V. It has the same factors."""

    def __init__(self, V: Representation, data: Any) -> None:
        isomorphism, matrices, field, inner = record(data, "a flag", "isomorphism matrices field flag")
        N = on_same_quiver(V, V.dims, matrices)
        self.isomorphism = morphism(N, V, isomorphism)
        require_bases(V, self.isomorphism, field)
        self.inner = read_flag(N, inner)
        self.V, self.supports, self.diagonal = V, self.inner.supports, self.inner.diagonal

    def basis(self, v: int) -> Matrix:
        return self.inner.basis(v) * self.isomorphism[v].transpose()

    def subquotient(self, j: int, length: int) -> Representation:
        return self.inner.subquotient(j, length)
