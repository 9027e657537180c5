"""A module on a grid: the dimension at each point, and the maps between neighbours.

At each point, the cycles whose pivots are alive there are a basis.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, product
from math import inf
from typing import Any

from .. import limits, typeset
from ..entries.containers import Table
from ..entries.fields import Field
from ..progress import checkpoint
from ..quivers.quiver import Quiver
from ..quivers.representation import Representation
from ..quivers.weight import DimensionVector, Rational
from .presentation import Presentation
from .staircases import Grade
from .summands import Cycle, Summand, visible_summands
from .vectors import Vectors, vectors


class GridPoint(tuple[Rational, Rational]):
    """A pair that prints its fractions as 1/2."""

    def __repr__(self) -> str:
        return f"({typeset.number(self[0])}, {typeset.number(self[1])})"


class OnGrid:
    """The coordinates increase. Points are numbered column after column."""

    def __init__(self, given: Presentation, field: Field, xs: Sequence[Rational], ys: Sequence[Rational]) -> None:
        self.field, self.points = field, list(map(GridPoint, product(xs, ys)))
        scale = given.scale(xs, ys)
        self.xs, self.ys = [scale.integral((x, 0))[0] for x in xs], [scale.integral((0, y))[1] for y in ys]
        smaller = given.reduced(field.characteristic, scale, (self.xs, self.ys))
        self.summands = visible_summands(vectors(field.characteristic), smaller.generators, smaller.relations)

    def _life(self, cycle: Cycle) -> Iterator[tuple[range, range]]:
        """The points at which it is alive, as rectangles of columns and rows."""
        (left, bottom), top = cycle.birth, inf
        steps: list[Any] = [*cycle.staircase, (inf, inf, None)]
        for x, y, _ in steps:
            yield _between(self.xs, left, x), _between(self.ys, bottom, top)
            left, top = x, y

    def dimensions(self) -> DimensionVector:
        changes = [[0] * (len(self.ys) + 1) for _ in range(len(self.xs) + 1)]
        for summand in self.summands:
            checkpoint("counting dimensions")
            for columns, rows in (box for cycle in summand.cycles for box in self._life(cycle)):
                for i, sign in (columns.start, 1), (columns.stop, -1):
                    changes[i][rows.start] += sign
                    changes[i][rows.stop] -= sign
        column, values = [0] * len(self.ys), []
        for change in changes[:-1]:
            column = [n + more for n, more in zip(column, accumulate(change))]
            values += column
        return DimensionVector(zip(self.points, values))

    def representation(self) -> Representation:
        limits.enforce(len(self.points), limits.VERTICES, "the number of points of the grid")
        dims, height = self.dimensions().as_tuple(), len(self.ys)
        limits.enforce(max(dims), limits.DIMENSION, "the dimension of a fibre")
        limits.enforce(sum(n * n for n in dims), limits.ENTRIES, "the number of matrix entries")
        bases: list[dict[tuple[int, int], int]] = [{} for _ in dims]  # the position of each summand's pivots
        cycles: list[dict[int, Cycle]] = [{s.K.length(c.vector): c for c in s.cycles} for s in self.summands]
        for s, own in enumerate(cycles):
            for pivot, cycle in own.items():
                for i, j in (point for box in self._life(cycle) for point in product(*box)):
                    bases[i * height + j][s, pivot] = len(bases[i * height + j])

        def matrix(tail: int, head: int) -> Table:
            checkpoint("restricting to the grid")
            grade, target = (self.xs[head // height], self.ys[head % height]), bases[head]
            entries: dict[tuple[int, int], Any] = {}
            for (s, pivot), column in bases[tail].items():
                survives = (s, pivot) in target
                image = {pivot: 1} if survives else _image(self.summands[s], cycles[s], pivot, grade)
                entries |= {(target[s, k], column): c for k, c in image.items()}
            return Table(dims[head], dims[tail], list(entries.values()), places=list(entries))

        steps = {"x": (1, 0), "y": (0, 1)}
        arrows = [
            (i * height + j, (i + di) * height + j + dj, f"{name}{i}_{j}")
            for i, j in product(range(len(self.xs)), range(height))
            for name, (di, dj) in steps.items()
            if i + di < len(self.xs) and j + dj < height
        ]
        quiver = Quiver([(self.points[t], self.points[h], name) for t, h, name in arrows], self.points)
        maps: list[Any] = [matrix(t, h) for t, h, _ in arrows]
        return Representation(quiver, maps, dims, field=self.field)


def _between(axis: Sequence[int], low: Any, high: Any) -> range:
    """The indices of the coordinates with low <= x < high."""
    return range(bisect_left(axis, low), bisect_left(axis, high))


def _image(summand: Summand, cycles: dict[int, Cycle], pivot: int, grade: Grade) -> dict[int, Fraction]:
    """The coefficients of a cycle in the basis at a grade.

    Each pivot is cancelled by a relation if it is dead there, or else by its cycle. Coordinates below those of the
    vector record the cycles that were used, and coordinate 0 the multiple of the cycle itself.
    """
    K: Vectors = summand.K
    n, zero = len(summand.names) + 1, K.of([])
    v = K.above(cycles[pivot].vector, n, K.unit(0))
    while (k := K.length(v) - n) > 0:
        relation = next((w for x, y, w in cycles[k].staircase if x <= grade[0] and y <= grade[1]), None)
        v = K.cancel(v, K.above(relation, n, zero) if relation else K.above(cycles[k].vector, n, K.unit(k)))
    *used, (_, multiple) = K.terms(v)
    return {k: Fraction(-c, multiple) for k, c in used}
