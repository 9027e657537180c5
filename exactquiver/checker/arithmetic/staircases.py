"""Gaussian elimination of sparse vectors that have grades in the plane, at all grades at once."""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd, inf
from typing import Any

from ..budget import spend

Graded = tuple[int, int, Any]  # x, y and a vector


class SparseVectors:
    """Over Q or GF(p), as dictionaries of nonzero integers. The pivot of a vector is its last nonzero coordinate."""

    cost = 5000  # of one step of an elimination, in the nanoseconds of the budget

    def __init__(self, p: int) -> None:
        self.p = p

    def sum(self, terms: Iterable[tuple[int, int]]) -> Any:
        total: dict[int, int] = {}
        for j, c in terms:
            total[j] = total.get(j, 0) + c
        return {j: value for j, c in total.items() if (value := c % self.p if self.p else c)}

    def coefficient(self, v: Any, j: int) -> int:
        return v.get(j, 0)

    def pivot(self, v: Any) -> int:
        return max(v)

    def shifted(self, v: Any, n: int) -> Any:
        return {j + n: c for j, c in v.items()}

    def eliminated(self, v: Any, w: Any) -> Any:
        """For vectors with the same pivot: a combination, with both coefficients nonzero, that is 0 there."""
        a, b = v[max(v)], w[max(w)]
        u = self.sum([*((j, b * c) for j, c in v.items()), *((j, -a * c) for j, c in w.items())])
        content = gcd(*u.values())
        return {j: c // content for j, c in u.items()}


class BitVectors(SparseVectors):
    """Over GF(2), as integers with a bit for each coordinate."""

    cost = 1000

    def sum(self, terms: Iterable[tuple[int, int]]) -> int:
        total = 0
        for j, c in terms:
            total ^= c % 2 << j
        return total

    def coefficient(self, v: int, j: int) -> int:
        return v >> j & 1

    def pivot(self, v: int) -> int:
        return v.bit_length() - 1

    def shifted(self, v: int, n: int) -> int:
        return v << n

    def eliminated(self, v: int, w: int) -> int:
        return v ^ w


def staircases(vectors: SparseVectors, given: Iterable[Graded], count: int) -> list[list[Graded]]:
    """For each of the first `count` coordinates, the minimal grades at which it is a pivot, each with such a vector.

    The vectors come by increasing x. After those of one x, and for each y, the kept vectors of height at most y are an
    echelon basis of the span of the vectors of grade at most (x, y).
    """
    kept: dict[int, tuple[Any, Any]] = {}
    steps: list[dict[int, Graded]] = [{} for _ in range(count)]
    heights: list[Any] = [inf] * count
    ceiling = inf  # at this height, all `count` coordinates are pivots already
    work = 0
    for x, y, v in given:
        if (work := work + 1) > 10_000:
            spend(work * vectors.cost)
            work = 0
        while v and y < ceiling:
            work += 1
            j = vectors.pivot(v)
            height, w = kept.get(j, (inf, None))
            if y < height:
                kept[j] = y, v
                if j < count:
                    steps[j][x], heights[j] = (x, y, v), y
                    if height == ceiling and len(kept) >= count:
                        ceiling = max(heights)
                if w is None:
                    break
                y = height
            v = vectors.eliminated(v, w)
    spend(work * vectors.cost)
    return [list(found.values()) for found in steps]


def area_below(staircase: list[Graded], left: int, bottom: int, right: int, top: int) -> int:
    """The area of the grades in the rectangle that are above no step. All steps are below the top right corner."""
    area = 0
    for x, y, _ in staircase:
        x = max(x, left)
        area += (x - left) * (top - bottom)
        left, top = x, max(y, bottom)
    return area + (right - left) * (top - bottom)
