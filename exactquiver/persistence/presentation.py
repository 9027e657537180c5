"""What describes a module: free modules and two maps, with rational grades and integer coefficients."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import inf, lcm
from typing import Any, NamedTuple

from .. import limits, typeset
from ..errors import InputError
from ..quivers.weight import Rational
from .local_pairs import Reduction, cancelled
from .summands import visible_summands
from .vectors import Sparse, Terms, vectors

Point = tuple[Rational, Rational]


class Free(NamedTuple):
    """A basis element of a free module: its grade, and its image in the next one."""

    grade: Point
    terms: Terms


class Scale(NamedTuple):
    """A common denominator for each coordinate."""

    x: int
    y: int

    @staticmethod
    def common(xs: Sequence[Rational], ys: Sequence[Rational]) -> Scale:
        return Scale(_denominator(xs), _denominator(ys))

    def integral(self, point: Point) -> tuple[int, int]:
        x, y = point
        return x.numerator * (self.x // x.denominator), y.numerator * (self.y // y.denominator)


def _denominator(values: Sequence[Rational]) -> int:
    common = 1
    for den in {x.denominator for x in values}:
        common = lcm(common, den)
        size = len(values) * common.bit_length() // 8
        limits.enforce(size, limits.FILE_BYTES, "the size in bytes of the grades over a common denominator")
    return common


class Presentation(NamedTuple):
    """The module is the cycles among the generators, modulo the relations. Mostly all generators are cycles."""

    generators: tuple[Free, ...]
    relations: tuple[Free, ...]

    def grades(self) -> list[Point]:
        return [element.grade for element in self.generators + self.relations]

    def scale(self, xs: Sequence[Rational] = (), ys: Sequence[Rational] = ()) -> Scale:
        """One that also serves these coordinates."""
        grades = self.grades()
        return Scale.common([*xs, *(x for x, _ in grades)], [*ys, *(y for _, y in grades)])

    def reduced(self, characteristic: int, scale: Scale, axes: Sequence[Sequence[int]] = ((), ())) -> Reduction:
        """With integer grades and fewer elements. On a grid, the module is the same from the first point on."""
        left, bottom = (axis[0] if axis else -inf for axis in axes)

        def integral(elements: Iterable[Free]) -> list[Any]:
            scaled = ((scale.integral(grade), terms) for grade, terms in elements)
            return [(max(x, left), max(y, bottom), terms) for (x, y), terms in scaled]

        return cancelled(characteristic, integral(self.generators), integral(self.relations))

    def is_zero(self, characteristic: int) -> bool:
        generators, relations, *_ = self.reduced(characteristic, self.scale())
        return all(summand.is_zero() for summand in visible_summands(vectors(characteristic), generators, relations))

    def validate(self, characteristic: int, place: Callable[[int], str]) -> None:
        """`place` names a relation in a message."""
        K = Sparse(characteristic)
        for k, ((x, y), terms) in enumerate(self.relations):
            for g, _ in terms:
                a, b = born = self.generators[g].grade
                if a > x or b > y:
                    raise InputError(
                        f"{place(k)}: the grade {shown((x, y))} is not at least the grade {shown(born)} of "
                        f"generator {g}, which occurs in it"
                    )
            if K.of((f, c * d) for g, c in terms for f, d in self.generators[g].terms):
                hint = "" if characteristic == 2 else " in this characteristic; a complex without signs needs GF(2)"
                raise InputError(f"{place(k)}: the boundary of this boundary is not 0{hint}")


def direct_sum(parts: Iterable[Presentation]) -> Presentation:
    generators: list[Free] = []
    relations: list[Free] = []
    faces = 0
    for part in parts:
        relations += (_shifted(element, len(generators)) for element in part.relations)
        generators += (_shifted(element, faces) for element in part.generators)
        faces += max((f + 1 for element in part.generators for f, _ in element.terms), default=0)
    return Presentation(tuple(generators), tuple(relations))


def _shifted(element: Free, offset: int) -> Free:
    return Free(element.grade, tuple((j + offset, c) for j, c in element.terms))


def approximate(x: Rational) -> str:
    """Short fractions as they are, and others to six digits."""
    if max(abs(x.numerator), x.denominator) < 10**4:
        return typeset.number(x)
    from decimal import Context

    rounded = Context(prec=6).divide(x.numerator, x.denominator)
    return f"{'' if rounded == x else '~'}{rounded:g}"


def shown(point: Point) -> str:
    return f"({approximate(point[0])}, {approximate(point[1])})"
