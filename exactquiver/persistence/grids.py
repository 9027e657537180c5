"""The points at which a user asks about a module."""

from __future__ import annotations

import struct
import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from math import inf
from typing import Any, TypeAlias

from .. import limits, typeset
from ..entries.aliases import VectorLike
from ..entries.containers import as_list, is_listlike
from ..entries.scalars import as_count, as_rational, rational
from ..errors import InputError, InputWarning, brief
from ..quivers.weight import Rational
from .presentation import Point, Presentation, approximate

MOST_POINTS = 4_000_000  # of a grid
GridLike: TypeAlias = "Sequence[int | VectorLike]"  # for each axis, a number of points or their coordinates
Axis = tuple[Rational, ...]


def items_of(given: Any, place: str, what: str) -> list[Any]:
    """An array with a row for each generator may be taller than any matrix."""
    return as_list(given.tolist() if hasattr(given, "tolist") else given, place, what)


def axes(grid: Any, presentation: Presentation, bounds: tuple[Point, Point] | None) -> tuple[Axis, Axis]:
    """Each axis is a number of evenly spaced points, or a list of coordinates."""
    given = items_of(grid, "the grid", "a pair (nx, ny)")
    counts = [len(items_of(n, "the grid", "a list")) if is_listlike(n) else as_count(n, "the grid") for n in given]
    if len(counts) != 2 or 0 in counts:
        raise InputError(
            f"the grid: expected a pair (nx, ny) of positive integers, or of lists of coordinates, got {brief(grid)}"
        )
    limits.enforce(counts[0] * counts[1], MOST_POINTS, "the number of points of the grid")
    listed = [_coordinates(axis) if is_listlike(axis) else () for axis in given]
    warn_of_near_misses(presentation, *listed)
    low, high = bounds or ((0, 0), (0, 0))
    return listed[0] or _evenly(low[0], high[0], counts[0]), listed[1] or _evenly(low[1], high[1], counts[1])


def warn_of_near_misses(presentation: Presentation, *given: Sequence[Rational]) -> None:
    """Programs write the float 0.1 as 0.100000000000000005..., and the point 0.1 comes before that grade."""
    for k, axis in enumerate(given):
        grades = sorted({grade[k] for grade in presentation.grades()}, key=_rough) if axis else []
        for x in axis:
            for grade in _rounded_up(x, grades):
                warnings.warn(
                    f"the {'xy'[k]}-coordinate {approximate(x)} comes just before a grade that looks like the same "
                    f"number as a float, so what is born or dies there does not count. To be at that grade, give "
                    f"{typeset.number(grade)}",
                    InputWarning,
                    stacklevel=4,
                )
                return


def _coordinates(given: Any) -> Axis:
    axis = tuple(as_rational(x, "the grid") for x in items_of(given, "the grid", "a list"))
    if any(a >= b for a, b in pairwise(axis)):
        raise InputError(f"the grid: the coordinates {brief(given)} do not increase")
    return axis


def _rough(x: Rational) -> float:
    return float(x) if x.numerator.bit_length() - x.denominator.bit_length() < 100 else inf if x > 0 else -inf


def _rounded_up(x: Rational, grades: list[Rational]) -> list[Rational]:
    """The grades above x that are x as a double or as a single. The grades are sorted by `_rough`."""
    single = struct.unpack("f", struct.pack("f", _rough(x)))[0]
    floats = {_rough(x), single} - {0, inf, -inf}
    same = (g for f in floats for g in grades[bisect_left(grades, f, key=_rough) : bisect_right(grades, f, key=_rough)])
    return [grade for grade in same if grade > x]


def _evenly(first: Rational, last: Rational, count: int) -> Axis:
    steps = max(count - 1, 1)
    totals = (first * (steps - k) + last * k for k in range(count))
    return tuple(rational(total.numerator, total.denominator * steps) for total in totals)
