"""Names for the forms that input may take, as they appear in public signatures.

They guide the reader and a type checker. Objects of systems that publish no types, such as Sage and PARI, are accepted
too. Every argument is validated when it is read, whatever its annotation says.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Protocol, SupportsIndex, TypeAlias

if TYPE_CHECKING:
    from ..quivers.representation import Representation
    from .elements import FieldElement
    from .fields import Field
    from .gaussian import GaussianRational
    from .matrix import Matrix


class Ratio(Protocol):
    """A `Fraction`, or a fraction of gmpy2, FLINT, SymPy or Sage."""

    @property
    def denominator(self) -> Any: ...


class Array(Protocol):
    """An array or matrix of NumPy, SymPy, FLINT or galois."""

    def tolist(self) -> Any: ...


class SparseArray(Protocol):
    """A sparse array or matrix of SciPy."""

    def tocoo(self) -> Any: ...


class Expression(Protocol):
    """A symbol or an expression of SymPy."""

    @property
    def free_symbols(self) -> Any: ...


RationalLike: TypeAlias = "int | Ratio | Decimal | str | SupportsIndex"
"""A rational number: `3`, `Fraction(2, 3)`, `"2/3"` or `"1e-9"`. A float must be whole; see `rationalize`."""

ScalarLike: TypeAlias = "RationalLike | GaussianRational | FieldElement | Expression"
"""An element of the field: a rational number, text such as `"1+2i"` or `"a^2-1"`, or a number of another system."""

VectorLike: TypeAlias = "Sequence[RationalLike] | Array"
"""A list of rational numbers."""

MatrixLike: TypeAlias = "Matrix | Sequence[Sequence[ScalarLike]] | str | Array | SparseArray"
"""A matrix: a list of rows, pasted text such as `"[1 2; 3 4]"`, or a matrix of another system."""

FloatsLike: TypeAlias = "MatrixLike | Sequence[Sequence[complex]]"
"""A matrix whose entries may be floats."""

MatricesLike: TypeAlias = "Mapping[Any, MatrixLike] | Sequence[MatrixLike] | Array"
"""A matrix for each vertex, or for each arrow: a mapping from their names, or a list in their order."""

MatrixSpaceLike: TypeAlias = "Sequence[MatrixLike] | Array | Representation"
"""A space of matrices: a list that spans it, a SymPy or Sage matrix of linear forms, or a Kronecker representation."""

StarLike: TypeAlias = "Sequence[MatrixLike] | Array | Representation"
"""Linear maps with one domain: a list of their matrices, or a representation of `Quiver.star`."""

WeightLike: TypeAlias = "Mapping[Any, RationalLike] | VectorLike"
"""A rational number for each vertex: a mapping such as `{"x": 1, "y": "-1/2"}`, or a list in vertex order."""

DimensionsLike: TypeAlias = "Mapping[Any, SupportsIndex] | Sequence[SupportsIndex] | Array"
"""A dimension for each vertex: a mapping from the vertices, or a list in vertex order."""

FieldLike: TypeAlias = "Field | str"
"""A field: its name, such as `"Q"`, `"GF(9)"` or `"Q(sqrt(5))"`, or a field of Sage, SymPy, FLINT or galois."""
