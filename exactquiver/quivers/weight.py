"""Weights and dimension vectors."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm
from operator import mul
from typing import TYPE_CHECKING, Any, TypeVar

from .. import typeset
from ..entries.aliases import WeightLike
from ..entries.number_with_field import origin
from ..entries.scalars import as_rational, rational
from ..errors import InputError, brief
from ..frozen import FrozenMap
from .quiver import Quiver

if TYPE_CHECKING:
    from .representation import Representation
    from .subrepresentation import Subrepresentation

Rational = int | Fraction
Integers = tuple[int, ...]
Number = TypeVar("Number", bound=Rational, covariant=True)


class _Vector(FrozenMap[Number], typeset.Typeset):
    def __eq__(self, other: object) -> bool:
        """It equals the mapping with the same items, and the list of its values in vertex order, as it is printed."""
        if isinstance(other, list | tuple) or origin(other) == "sage" and hasattr(other, "dot_product"):
            return self.as_tuple() == tuple(other)  # type: ignore[arg-type]
        return super().__eq__(other)

    def __hash__(self) -> int:
        """That of the values if the vertices are in their natural order. Equal mappings may differ in their order."""
        return hash(tuple(self[v] for v in sorted(self, key=lambda v: (len(str(v)), str(v)))))

    def _like(self, values: Iterable[Rational]) -> _Vector[Rational]:
        return _Vector(zip(self, map(plain, values)))

    def __add__(self, other: _Vector[Rational]) -> _Vector[Rational]:
        if not isinstance(other, _Vector):
            return NotImplemented
        if other.keys() != self.keys():
            raise InputError("only vectors with the same vertices can be added")
        return self._like(x + other[v] for v, x in self.items())

    def __radd__(self, other: int) -> _Vector[Number]:
        """`sum` starts with 0."""
        return self if other == 0 else NotImplemented

    def __sub__(self, other: _Vector[Rational]) -> _Vector[Rational]:
        return self + -other if isinstance(other, _Vector) else NotImplemented

    def __mul__(self, scalar: Any) -> _Vector[Rational]:
        if not hasattr(scalar, "denominator") or hasattr(scalar, "dot_product"):  # NumPy and Sage have their own
            return NotImplemented
        factor = as_rational(scalar, "the factor")
        return self._like(factor * x for x in self.as_tuple())

    __rmul__ = __mul__

    def __neg__(self) -> _Vector[Rational]:
        return self * -1

    def __array__(self, dtype: Any = None, copy: Any = None) -> Any:
        """The values. Without this, NumPy would make an array of the vertices."""
        import numpy

        return numpy.array(list(self.values()), dtype=dtype)

    def as_tuple(self) -> tuple[Number, ...]:
        """The values in vertex order. Iterating over the mapping itself, as `sum` does, gives the vertices."""
        return tuple(self._items.values())

    def _vector_(self, ring: Any = None) -> Any:
        """What Sage's `vector` calls."""
        from sage.modules.free_module_element import vector
        from sage.rings.rational_field import QQ

        values = [QQ(x.numerator) / x.denominator if x.denominator > 1 else x for x in self.as_tuple()]
        return vector(values) if ring is None else vector(ring, values)

    def _latex_(self) -> str:
        return typeset.latex_number(typeset.vector(self.values()))


class DimensionVector(_Vector[int]):
    """A mapping from vertex to dimension, in vertex order. Like weights, these add, subtract and scale."""


class Weight(_Vector[Rational]):
    """A rational number at each vertex, as a mapping from the vertices. Weights add, subtract and scale.

    Attributes:
        quiver: The quiver whose vertices these are.

    >>> Weight(Quiver.kronecker(3), [3, "-1/2"])({1: 1, 2: 3})
    Fraction(3, 2)
    """

    quiver: Quiver

    def __init__(self, quiver: Quiver, values: WeightLike) -> None:
        super().__init__(zip(quiver.vertices, as_weight(quiver, values, "weight")))
        self._set(quiver=quiver)

    def _like(self, values: Iterable[Rational]) -> Weight:
        return Weight(self.quiver, list(values))

    def __call__(self, dimensions: WeightLike | Representation | Subrepresentation) -> Rational:
        """The sum over the vertices of the weight times the dimension."""
        counts = as_weight(self.quiver, getattr(dimensions, "dimension_vector", dimensions), "dimension vector")
        return plain(dot(self.values(), counts))

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{v!r}: {typeset.number(x)}" for v, x in self.items()) + "}"


def as_weight(quiver: Quiver, values: Any, place: str) -> tuple[Rational, ...]:
    if values is None:
        raise InputError(f"{place} is missing")
    if isinstance(values, str) and values == "canonical":  # as the command line has it
        raise InputError(f"{place}: for Schofield's canonical weight, pass canonical_weight(V)")
    given = quiver._by_vertex(values, place, complete=True).values()
    return tuple(
        x if type(x) is int and x.bit_length() < 64 else as_rational(x, f"{place} at vertex {brief(v)}")
        for v, x in zip(quiver.vertices, given)
    )


def named(quiver: Quiver, values: Iterable[Rational] | Weight) -> str:
    """A weight for display, with the vertex that each value went to."""
    values = values.as_tuple() if isinstance(values, Weight) else values
    return typeset.listed([f"{typeset.number(x)} at {typeset.name(v)}" for v, x in zip(quiver.vertices, values)])


def plain(x: Rational) -> Rational:
    """An `int` where the value is whole."""
    return rational(x.numerator, x.denominator)


def dot(weight: Iterable[Any], dims: Iterable[Any]) -> Any:
    return sum(map(mul, weight, dims))


def on_support(weight: Sequence[Rational], dims: Sequence[int]) -> list[Rational]:
    """The same where the dimension is not 0, and 0 elsewhere."""
    return [w if n else 0 for w, n in zip(weight, dims)]


def primitive(weight: Sequence[Rational], dims: Sequence[int] | None = None) -> Integers:
    """The positive multiple with coprime integer entries, after zeroing the weight where the dimension is 0."""
    kept = weight if dims is None else on_support(weight, dims)
    den = lcm(*(x.denominator for x in kept))
    whole = [x.numerator * (den // x.denominator) for x in kept]
    common = gcd(*whole) or 1
    return tuple(x // common for x in whole)


def slope(sigma: Sequence[Rational], tau: Sequence[Rational], dims: Sequence[int]) -> Fraction:
    return Fraction(dot(sigma, dims), dot(tau, dims))


def balanced(sigma: Sequence[Rational], tau: Sequence[Rational], dims: Sequence[int]) -> list[Rational]:
    """sigma - slope * tau: King's criterion for it is slope semistability."""
    mu = slope(sigma, tau, dims)
    return [s - mu * t for s, t in zip(sigma, tau)]


def sides(weight: Sequence[int], dims: Sequence[int]) -> tuple[int, int]:
    """N+ and N-: the positive and the negative part of the weight at a dimension vector."""
    plus = sum(w * n for w, n in zip(weight, dims) if w > 0)
    return plus, plus - dot(weight, dims)
