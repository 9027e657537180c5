"""Subrepresentations."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .. import typeset
from ..entries.fields import Field
from ..entries.matrix import Matrix
from ..errors import InputError
from ..frozen import Frozen
from ..linalg.subspace import Spanned, Subspace
from .module import ExactSub, dims_of, image
from .weight import DimensionVector

if TYPE_CHECKING:
    from .morphism import Morphism
    from .representation import Representation


class Subrepresentation(Frozen, typeset.Described):
    """A subspace at each vertex of a representation, such that the arrows map these into each other.

    `U + W` is the sum and `U & W` the intersection; `<=`, `<` and `==` compare by inclusion. Make one with
    `Representation.subrepresentation` or `Representation.generated_by`.

    Attributes:
        ambient: The representation in which it lies.

    >>> V = Representation(Quiver.linear(2), [[[1, 1], [0, 0]]])
    >>> W = V.generated_by({1: [[2, 4]]})
    >>> W.dimension_vector, W.basis(1)
    ({1: 1, 2: 1}, [1  2])
    """

    ambient: Representation
    _spaces: ExactSub

    def __init__(self) -> None:
        raise TypeError("make one with Representation.subrepresentation or Representation.generated_by")

    @classmethod
    def _of(cls, ambient: Representation, spaces: ExactSub) -> Subrepresentation:
        sub = cls.__new__(cls)
        sub._set(ambient=ambient, _spaces=spaces)
        return sub

    @staticmethod
    def _inside(ambient: Representation, sub: object) -> ExactSub:
        if not isinstance(sub, Subrepresentation) or sub.ambient != ambient:
            raise InputError("expected a subrepresentation of the same representation")
        return sub._spaces

    @cached_property
    def dimension_vector(self) -> DimensionVector:
        """The dimension of the subspace at each vertex."""
        return self.ambient._vector(dims_of(self._spaces))

    @property
    def field(self) -> Field:
        """The field of the ambient representation."""
        return self.ambient.field

    def basis(self, vertex: Hashable) -> Matrix:
        """The reduced echelon basis at a vertex, one vector a row."""
        return self.ambient._matrix(self._spaces[self.ambient.quiver._index(vertex, "basis")].basis)

    def as_representation(self) -> Representation:
        """The restricted maps, in the echelon bases."""
        return self.ambient._like(self.ambient._module.restricted(self._spaces))

    def quotient(self) -> Representation:
        """The ambient representation modulo this one."""
        return self.ambient.quotient(self)

    def radical(self) -> Subrepresentation:
        """Its radical, inside the same ambient representation."""
        return self._of(self.ambient, image(self._spaces, self.as_representation().radical()._spaces))

    def socle(self) -> Subrepresentation:
        """Its socle, inside the same ambient representation."""
        return self._of(self.ambient, image(self._spaces, self.as_representation().socle()._spaces))

    def inclusion(self) -> Morphism:
        """The morphism from `as_representation()` to the ambient representation."""
        from .morphism import Morphism

        return Morphism._of(self.as_representation(), self.ambient, (space.basis.T for space in self._spaces))

    def projection(self) -> Morphism:
        """The morphism from the ambient representation to `quotient()`."""
        from .morphism import Morphism

        return Morphism._of(self.ambient, self.quotient(), (space.equations() for space in self._spaces))

    def __add__(self, other: Subrepresentation) -> Subrepresentation:
        return self._of(self.ambient, tuple(a + b for a, b in zip(self._spaces, self._inside(self.ambient, other))))

    def __and__(self, other: Subrepresentation) -> Subrepresentation:
        return self._of(self.ambient, tuple(a & b for a, b in zip(self._spaces, self._inside(self.ambient, other))))

    def __le__(self, other: Subrepresentation) -> bool:
        return all(b.contains(a.basis) for a, b in zip(self._spaces, self._inside(self.ambient, other)))

    def __lt__(self, other: Subrepresentation) -> bool:
        return self <= other and self != other

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Subrepresentation):
            return NotImplemented
        return self.ambient == other.ambient and all(a.basis == b.basis for a, b in zip(self._spaces, other._spaces))

    def __hash__(self) -> int:
        return hash(tuple(space.basis for space in self._spaces))

    def _shown_at(self, vertex: Hashable, space: Subspace[Any]) -> tuple[str, object]:
        label = f"basis at {typeset.name(vertex)}"
        if isinstance(space, Spanned):
            return f"short {label}", self.ambient._matrix(space.rows)
        return label, self.basis(vertex) if space.dim < space.ambient else "the whole space"

    def _describe(self) -> tuple[str, list[tuple[str, object]]]:
        pairs = zip(self.ambient.quiver.vertices, self._spaces)
        items = [self._shown_at(v, space) for v, space in pairs if space.dim]
        own, whole = typeset.vector(dims_of(self._spaces)), typeset.vector(self.ambient._module.dims)
        return f"Subrepresentation of dimension {own} in {whole}", items
