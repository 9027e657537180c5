"""Tables of integers, or of integers modulo a prime, on the standard library."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import reduce
from math import gcd
from operator import add, mul
from typing import Any

from ..budget import spend


def from_digits(text: str) -> int:
    return int(text) if len(text) < 600 else int(Decimal(text))  # int() alone refuses long numbers


class Table:
    """A matrix of integers, listed row after row. If p is not 0, they are taken modulo p."""

    def __init__(self, rows: int, cols: int, cells: Sequence[int], p: int) -> None:
        self.rows, self.cols, self.p = rows, cols, p
        self.cells = [x % p for x in cells] if p else list(cells)

    def nrows(self) -> int:
        return self.rows

    def ncols(self) -> int:
        return self.cols

    def entries(self) -> list[int]:
        return self.cells

    def tolist(self) -> list[list[int]]:
        return [self.cells[i * self.cols : (i + 1) * self.cols] for i in range(self.rows)]

    def transpose(self) -> Table:
        return Table(self.cols, self.rows, [x for j in range(self.cols) for x in self.cells[j :: self.cols]], self.p)

    def __add__(self, other: Table) -> Table:
        return Table(self.rows, self.cols, list(map(add, self.cells, other.cells)), self.p)

    def __mul__(self, other: Table | int) -> Table:
        if isinstance(other, int):
            return Table(self.rows, self.cols, [x * other for x in self.cells], self.p)
        columns = other.transpose().tolist()
        cells = [sum(map(mul, line, column)) for line in self.tolist() for column in columns]
        return Table(self.rows, other.cols, cells, self.p)


dense = Table


def sparse(rows: int, cols: int, cells: Mapping[tuple[int, int], int], p: int) -> Any:
    return Table(rows, cols, [cells.get((i, j), 0) for i in range(rows) for j in range(cols)], p)


def of_digits(field: Any, texts: list[Any], cols: int) -> Any:
    return None  # there is no quicker way than row by row


def of_cells(field: Any, rows: int, cols: int, cells: Mapping[tuple[int, int], int]) -> Any:
    return sparse(rows, cols, cells, 0)


def modulo(table: Any, p: int) -> Any:
    return Table(table.rows, table.cols, table.cells, p)


def is_zero(table: Any) -> bool:
    return not any(table.cells)


def subtable(table: Any, rows: Sequence[int], cols: Sequence[int], p: int) -> Any:
    return Table(len(rows), len(cols), [table.cells[i * table.cols + j] for i in rows for j in cols], p)


def assembled(rows: int, cols: int, blocks: Sequence[tuple[int, int, Any]], p: int) -> Any:
    """Zero but for the blocks, each given with the row and column of its corner."""
    cells = [0] * (rows * cols)
    for top, left, block in blocks:
        for i, line in enumerate(block.tolist(), top):
            cells[i * cols + left : i * cols + left + len(line)] = line
    return Table(rows, cols, cells, p)


def interleaved(groups: Sequence[Sequence[Any]], rows: int, cols: int, p: int) -> Any:
    """k groups of at most k tables, one group above the other. Within a group, the columns of the tables take turns."""
    k = len(groups)
    cells = [0] * (rows * cols * k * k)
    for i, group in enumerate(groups):
        for j, table in enumerate(group):
            cells[i * rows * cols * k + j : (i + 1) * rows * cols * k : k] = table.entries()
    return Table(rows * k, cols * k, cells, p)


def diagonal_sum(table: Any) -> int:
    return sum(table.cells[:: table.cols + 1])


def sum_of_squares(table: Any) -> int:
    return sum(x * x for x in table.cells)


def cancelled(tables: Sequence[Any], den: int) -> tuple[list[Any], int]:
    """The tables and their denominator, divided by their common factor."""
    common = gcd(den, *(x for table in tables for x in table.cells))
    return [Table(t.rows, t.cols, [x // common for x in t.cells], 0) for t in tables], den // common


def convolution(xs: Sequence[Any], ys: Sequence[Any]) -> list[Any]:
    """The coefficients of the product of two polynomials."""
    sums: dict[int, Any] = {}
    for i, x in enumerate(xs):
        for k, y in enumerate(ys, i):
            sums[k] = sums[k] + x * y if k in sums else x * y
    return list(sums.values())


def echelon_modulo(table: Any, p: int) -> tuple[Any, list[int]]:
    """Gauss-Jordan elimination modulo a prime: the reduced echelon form, and its pivot columns."""
    lines = table.tolist()
    pivots: list[int] = []
    for j in range(table.cols):
        at = next((i for i in range(len(pivots), table.rows) if lines[i][j]), None)
        if at is not None:
            inverse = pow(lines[at][j], -1, p)
            pivot = [x * inverse % p for x in lines.pop(at)]
            lines = [[(x - line[j] * y) % p for x, y in zip(line, pivot)] if line[j] else line for line in lines]
            lines.insert(len(pivots), pivot)
            pivots.append(j)
    return Table(table.rows, table.cols, [x for line in lines for x in line], p), pivots


def rank_modulo(table: Any, p: int) -> int:
    return len(echelon_modulo(table, p)[1])


def echelon_over_q(table: Any) -> tuple[Any, list[int], int]:
    """The reduced echelon form times a denominator, its pivot columns, and that denominator, which may be negative.

    This is Bareiss's elimination: each entry is a minor, so the divisions are exact.
    """
    lines, den = table.tolist(), 1
    pivots: list[int] = []
    for j in range(table.cols):
        at = next((i for i in range(len(pivots), table.rows) if lines[i][j]), None)
        if at is not None:
            pivot = lines.pop(at)
            words = 1 + max(map(int.bit_length, pivot)) // 64
            spend(len(table.cells) * (150 + 50 * words**1.6), 2 * len(table.cells) * words)
            lines = [[(pivot[j] * x - line[j] * y) // den for x, y in zip(line, pivot)] for line in lines]
            lines.insert(len(pivots), pivot)
            pivots.append(j)
            den = pivot[j]
    return Table(table.rows, table.cols, [x for line in lines for x in line], 0), pivots, den


def rank_over_q(table: Any) -> int:
    return len(echelon_over_q(table)[1])


def track(owner: Any, words: int) -> Any:
    return owner


def combination(scalars: Sequence[int], matrices: Sequence[Any]) -> Any:
    return reduce(add, map(mul, matrices, scalars))


def floor_of_multiple(table: Any, factor: int, den: int) -> Any:
    return Table(table.rows, table.cols, [x * factor // den for x in table.cells], 0)


def null_space(m: Any) -> Any:
    return None  # there is no quicker way than by the echelon form


def enabled() -> bool:
    return False


def factors_over_z(f: Sequence[int]) -> int | None:
    return None  # only FLINT factors


def charge_product(rows: int, cols: int, xs: Sequence[Any], ys: Sequence[Any], p: int) -> int:
    return 0
