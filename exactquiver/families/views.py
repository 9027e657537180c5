"""Matrices and subrepresentations that depend on the parameter, as users see them."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from .. import typeset
from ..entries.matrix import Matrix
from ..errors import InputError
from ..frozen import Frozen, FrozenMap
from ..quivers.quiver import Quiver
from ..quivers.weight import DimensionVector
from .matrices import PolyMat
from .polynomials import Poly


class FamilyMatrix(Frozen, typeset.Typeset):
    """A matrix of rational functions of the parameter, or of rational numbers in a family over the primes.

    Its entries are text in lowest terms, such as "(t^2+1)/(t-1)", which a `Family` reads back.
    """

    _numerator: PolyMat
    _denominator: Poly
    _parameter: str

    def __init__(self, numerator: PolyMat, parameter: str | None, denominator: Poly | None = None) -> None:
        one = Poly.of(numerator.K, [(1, 1)])
        self._set(_numerator=numerator, _denominator=denominator or one, _parameter=parameter or "t")

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self._numerator.rows, self._numerator.cols

    def _fraction(self, i: int, j: int) -> tuple[Poly, Poly]:
        top, bottom = self._numerator.entry(i, j), self._denominator
        common = top.gcd(bottom) if bottom.degree else bottom
        return top // common, bottom // common

    def _text(self, i: int, j: int) -> str:
        top, bottom = (f.text(self._parameter) for f in self._fraction(i, j))
        if bottom == "1":
            return top
        return "/".join(f"({x})" if any(c in x.removeprefix("-") for c in "+-/") else x for x in (top, bottom))

    def __getitem__(self, place: tuple[int, int]) -> str:
        if not isinstance(place, tuple) or len(place) != 2:
            raise InputError("an entry is named by its row and its column, as in m[0, 1]; tolist() gives the rows")
        return self._text(*(range(n)[k] for n, k in zip(self.shape, place)))

    def tolist(self) -> list[list[str]]:
        """The rows."""
        return [[self._text(i, j) for j in range(self.shape[1])] for i in range(self.shape[0])]

    def to_sympy(self) -> Any:
        """The same matrix in SymPy, with a symbol for the parameter."""
        import sympy

        K, t = self._numerator.K, sympy.Symbol(self._parameter)

        def expression(f: Poly) -> Any:
            row = Matrix._of(K.from_entries(1, f.degree + 1, f.coefficients()), K).to_sympy()
            return sum((c * t**k for k, c in enumerate(row)), sympy.S.Zero)

        pairs = (self._fraction(i, j) for i in range(self.shape[0]) for j in range(self.shape[1]))
        return sympy.Matrix(*self.shape, [expression(top) / expression(bottom) for top, bottom in pairs])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, FamilyMatrix):
            return NotImplemented
        return (self.shape, self.tolist()) == (other.shape, other.tolist())

    def __hash__(self) -> int:
        return hash(self.shape)

    def __repr__(self) -> str:
        return typeset.table(*self.shape, self._text, latex=False)

    def _latex_(self) -> str:
        return typeset.table(
            *self.shape,
            lambda i, j: (
                self._text(i, j).replace(self._parameter, " " + latex_parameter(self._parameter))
                if self._parameter != "t"
                else self._text(i, j)
            ),
            latex=True,
        )


def latex_parameter(name: str) -> str:
    return name if len(name) == 1 and name.isascii() else "{" + typeset.latex_text(name) + "}"


class Subfamily(Frozen, typeset.Described):
    """A subrepresentation of every fibre. Its bases have no denominators, and stay independent at every place.

    Attributes:
        dimension_vector: The dimension at each vertex.
    """

    dimension_vector: DimensionVector
    _bases: FrozenMap[FamilyMatrix]

    def __init__(self, quiver: Quiver, bases: Sequence[PolyMat], parameter: str | None) -> None:
        self._set(
            dimension_vector=DimensionVector(zip(quiver.vertices, (m.rows for m in bases))),
            _bases=FrozenMap(zip(quiver.vertices, (FamilyMatrix(m, parameter) for m in bases))),
            _quiver=quiver,
        )

    def basis(self, vertex: Hashable) -> FamilyMatrix:
        """The basis at a vertex, in rows."""
        quiver: Quiver = self.__dict__["_quiver"]
        return self._bases[quiver.vertices[quiver._index(vertex, "basis")]]

    def _describe(self) -> tuple[str, list[tuple[str, object]]]:
        items: list[tuple[str, object]] = [
            (f"basis at {typeset.name(v)}", "the whole space" if m.shape[0] == m.shape[1] else m)
            for v, m in self._bases.items()
            if m.shape[0]
        ]
        return f"Subrepresentation of dimension {typeset.vector(self.dimension_vector.values())}", items
