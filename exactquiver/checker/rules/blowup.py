"""Points of the blow-up, and the bounds they give."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property, reduce
from itertools import accumulate
from operator import add, mul
from typing import Any

from ..arithmetic.base import Field, Matrix
from ..arithmetic.modular import closure, working_field
from ..budget import spend
from ..objects.representation import Representation
from ..rejection import within
from ..syntax import array, boolean, index, record, register, table
from .bounds import RULES
from .sweeps import sweeps

Block = tuple[int, int, Matrix]  # with the row and column of its corner


class Point:
    """A matrix from d sigma(s) copies of each V(s) to d |sigma(t)| copies of each V(t), made of path maps."""

    def __init__(self, V: Representation, sigma: list[int], data: Any) -> None:
        d, paths, blocks = record(data, "a point of the blow-up", "d sweeps blocks")
        self.V, self.field, self.d = V, V.field, index(d, "the order of the blow-up", start=1)
        self.sources, self.targets = ([max(sign * self.d * w, 0) for w in sigma] for sign in (1, -1))
        self.left = [0, *accumulate(c * n for c, n in zip(self.sources, V.dims))]
        self.top = [0, *accumulate(c * n for c, n in zip(self.targets, V.dims))]
        self.width, self.height = self.left[-1], self.top[-1]
        within(max(self.width, self.height, *self.sources, *self.targets), "blow-up size")
        count, run = sweeps(V, paths)
        self.blocks: dict[tuple[int, int], list[Block]] = {}
        source, results = None, []
        for s, t, coefficients in (array(block, "a block", 3) for block in array(blocks, "the blocks")):
            s, t = index(s, "a source", len(sigma)), index(t, "a target", len(sigma))
            coefficients = table(coefficients, "the coefficients", self.targets[t] * self.sources[s], count)
            if s != source:
                source, results = s, run(s)
            maps = [X[t] if t in X else V.field.zero(V.dims[t], V.dims[s]) for X in results]
            self.blocks[s, t] = self._combinations(s, t, maps, coefficients) if maps and coefficients else []

    def _combinations(self, s: int, t: int, maps: list[Matrix], lines: list[list[int]]) -> list[Block]:
        """The blocks from the copies of V(s) to those of V(t), each with its corner."""
        m, n, copies = maps[0].rows, maps[0].cols, self.sources[s]
        if m * n < 30 * len(maps):
            strips = _strips(self.field, maps, lines, copies)
            return [(self.top[t] + q * m, self.left[s], strip) for q, strip in enumerate(strips)]
        sums = [reduce(add, map(mul, maps, line)) for line in lines]
        return [(self.top[t] + k // copies * m, self.left[s] + k % copies * n, x) for k, x in enumerate(sums)]

    def matrix(self) -> Matrix:
        return self.field.placed(self.height, self.width, [x for blocks in self.blocks.values() for x in blocks])

    @cached_property
    def rows(self) -> list[list[int]]:
        return self.matrix().lines()

    def forced_dimensions(self) -> tuple[int, int, int]:
        """The nullity, and the least and the greatest total dimension of a W with d sigma(W) = nullity.

        Such a W has ker A inside its copies at the sources, which A maps onto its copies at the sinks. So W holds the
        components of ker A, and is preserved by the blocks of any G that inverts A on its image. Likewise for the dual.
        """
        field, V, m, n = self.field, self.V, self.height, self.width
        spend(0, 7 * (m + n) * max(m, n))
        A = self.matrix()
        if m == n == A.rank():
            return 0, 0, V.size
        reduced, pivots = field.beside([A, field.identity(m)], m).echelon()
        rank = sum(j < n for j in pivots)
        kernel = reduced.select(range(rank), range(n)).kernel()
        cokernel = reduced.select(range(rank, m), range(n, n + m))
        operations = field.stack([reduced.select(range(rank), range(n, n + m)), field.zero(1, m)], m)
        row_of = {j: i for i, j in enumerate(pivots)}
        G = operations.select([row_of.get(j, rank) for j in range(n)], range(m))
        least = _generated(V.dual(), kernel, G.transpose(), self.left, self.top)
        return n - rank, least, V.size - _generated(V, cokernel, G, self.top, self.left)


def _strips(field: Field, maps: list[Matrix], lines: list[list[int]], copies: int) -> Iterator[Matrix]:
    """The combinations of small maps, `copies` of them side by side, each such strip from a single product."""
    m, n = maps[0].rows, maps[0].cols
    flat = field.matrix([x.elements() for x in maps], m * n)
    for at in range(0, len(lines), copies):
        blocks = (field.matrix(lines[at : at + copies], len(maps)) * flat).lines()
        yield field.matrix([[x for b in blocks for x in b[i * n : (i + 1) * n]] for i in range(m)], copies * n)


def _generated(V: Representation, seeds: Matrix, back: Matrix, near: list[int], far: list[int]) -> int:
    """The dimension that the components of the rows of `seeds` generate, under right multiplication by the arrows and
    by the blocks of `back`. The copies of each vertex start at `near` in its columns, and at `far` in its rows."""
    maps, starts = [(h, t, m) for t, h, m in V.arrows], []
    for s, n in enumerate(V.dims):
        if seeds.rows and (columns := range(near[s], near[s + 1])):
            starts.append((s, seeds.select(range(seeds.rows), columns).reshape(seeds.rows * len(columns) // n, n)))
            for t, m in enumerate(V.dims):
                if rows := [k for i in range(m) for k in range(far[t] + i, far[t + 1], m)]:
                    maps.append((t, s, back.select(rows, columns).reshape(m, len(rows) * len(columns) // m)))
    return closure(V.field, V.dims, maps, starts)


@register(RULES, "blow-up")
def blowup(V: Representation, sigma: list[int], proof: Any) -> tuple[Fraction, int, int]:
    """A maps the copies of W at the sources into those at the targets, so d sigma(W) <= nullity(A)."""
    _, prime, data, extremes = record(proof, "a blow-up proof", "rule field point extremes")
    point = Point(working_field(V.field, prime).reduction(V), sigma, data)
    boolean(extremes, "extremes")
    if extremes:
        nullity, least, most = point.forced_dimensions()
        return Fraction(nullity, point.d), least, most
    return Fraction(point.width - point.matrix().rank(), point.d), 0, V.size
