"""Sparse linear maps between lists of matrices, over a working field. Entries are numbered row after row."""

from __future__ import annotations

from itertools import accumulate

from ..budget import spend
from ..rejection import within
from .base import Matrix
from .modular import FiniteField

Row = dict[int, int]  # the nonzero entries, by column
Shapes = list[tuple[int, int]]
Terms = dict[tuple[int, int], list[tuple[Matrix, Matrix]]]  # for an unknown X and a value: the pairs in sum L X R


def nonzero_entries(F: FiniteField, matrices: list[Matrix]) -> Row:
    return {k: x for k, x in enumerate(x for m in matrices for x in F.reduce(m).elements()) if x}


def _supported(F: FiniteField, matrices: list[Matrix]) -> tuple[list[tuple[int, int]], Matrix]:
    """The places where some of the matrices is not 0, and a row for each place with their entries there."""
    rows = [nonzero_entries(F, [m]) for m in matrices]
    places = sorted({k for row in rows for k in row})
    table = F.matrix([[row.get(k, 0) for row in rows] for k in places], len(rows))
    return [divmod(k, matrices[0].cols) for k in places], table


def linear_map(F: FiniteField, terms: Terms, unknowns: Shapes, values: Shapes) -> list[Row]:
    """A row for each entry of the unknown matrices, with a column for each entry of the values."""
    tops, lefts = ([0, *accumulate(m * n for m, n in shapes)] for shapes in (unknowns, values))
    within(size := 10 * tops[-1], "entries")
    rows: list[Row] = [{} for _ in range(tops[-1])]
    for (x, y), pairs in terms.items():
        (first, left), (second, right) = (_supported(F, [pair[side] for pair in pairs]) for side in (0, 1))
        within(size := size + len(first) * len(second), "entries")
        for (i, k), line in zip(first, (left * right.transpose()).lines()):
            for (m, j), c in zip(second, line):
                if c:  # X[k, m] enters the entry (i, j) of L X R with the factor L[i, k] R[m, j]
                    rows[tops[x] + k * unknowns[x][1] + m][lefts[y] + i * values[y][1] + j] = c
        spend(0, 10 * sum(map(len, rows[tops[x] : tops[x + 1]])))
    return rows


def rank_of_rows(F: FiniteField, rows: list[Row]) -> int:
    """Rows that share a column belong to one block. The rank is the sum of the ranks of the blocks."""
    sharing: dict[int, list[int]] = {}
    for i, row in enumerate(rows):
        for j in row:
            sharing.setdefault(j, []).append(i)
    rank, left = 0, {i for i, row in enumerate(rows) if row}
    while left:
        block, columns = [left.pop()], []
        for i in block:  # the list grows
            for j in sharing.keys() & rows[i].keys():
                columns.append(j)
                block += (joined := left.intersection(sharing.pop(j)))
                left -= joined
        within(len(block) * len(columns), "entries")
        spend(100 * len(block) * len(columns), 2 * len(block) * len(columns))
        rank += F.matrix([[rows[i].get(j, 0) for j in columns] for i in block], len(columns)).rank()
    return rank
