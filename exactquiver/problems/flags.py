"""Results that are a flag of subrepresentations."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise

from ..entries.matrix import Matrix
from ..frozen import FrozenMap
from ..linalg.exact import QMatrix
from ..quivers import layers as layering
from ..quivers.module import ExactSub
from ..quivers.representation import Representation, module_of
from ..quivers.subrepresentation import Subrepresentation
from ..quivers.weight import DimensionVector
from .result import Result
from .short_copy import Model

LISTED = 10_000_000  # subspaces or dimensions that one attribute may hold


def members(V: Representation, steps: Sequence[ExactSub]) -> tuple[Subrepresentation, ...]:
    """The flag from 0 to V."""
    return tuple(Subrepresentation._of(V, sub) for sub in (module_of(V).zero(), *steps))


def layers_of(flag: Sequence[Subrepresentation]) -> list[layering.Layer]:
    """Of a flag from 0 to V."""
    return layering.layers(module_of(flag[0].ambient), [W._spaces for W in flag[1:]])


class Filtered(Result):
    """`filtration` runs from 0 to V, both included, and `factors[k]` is `filtration[k + 1] / filtration[k]`."""

    representation: Representation
    filtration: tuple[Subrepresentation, ...]

    @cached_property
    def _model(self) -> Model:
        return Model(module_of(self.representation))

    @cached_property
    def _steps(self) -> Sequence[ExactSub]:
        """The members but 0, in the model."""
        return [W._spaces for W in self.filtration[1:]]

    @cached_property
    def type(self) -> tuple[DimensionVector, ...]:
        """The dimension vectors of the factors."""
        pairs = zip(self.filtration, self.filtration[1:])
        return tuple(self.representation._vector(b.dim - a.dim for a, b in zip(U._spaces, W._spaces)) for U, W in pairs)

    @cached_property
    def factors(self) -> tuple[Representation, ...]:
        """The quotient of each member of the filtration by the one before."""
        V, module = self.representation, self._model.module
        return tuple(V._like(module.factor(U, W)) for U, W in pairwise([module.zero(), *self._steps]))

    @cached_property
    def _adapted(self) -> tuple[list[QMatrix], list[QMatrix]]:
        """In the model."""
        return layering.adapted(self._model.module, layering.layers(self._model.module, self._steps))

    @property
    def adapted_basis(self) -> Mapping[Hashable, Matrix]:
        """At each vertex a matrix P whose first columns span each member of the filtration."""
        V, bases = self.representation, self._model.embedding(self._adapted[0])
        return FrozenMap(zip(V.quiver.vertices, map(V._matrix, bases)))

    @cached_property
    def block_triangular(self) -> Representation:
        """The matrices `P[head]^-1 V(a) P[tail]` for the `adapted_basis` P. The factors stand on their diagonal."""
        V, module = self.representation, self._model.module
        return V._like(layering.subquotient(module, layering.layers(module, self._steps)))
