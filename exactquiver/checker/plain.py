"""Integers and matrices on the standard library, with the few operations of FLINT's that the checker uses."""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul

CHUNK = 600  # digits that every Python converts at once


def from_digits(text: str) -> int:
    if text[0] == "-":
        return -from_digits(text[1:])
    if len(text) <= CHUNK:
        return int(text)
    half = len(text) // 2
    return from_digits(text[:-half]) * 10**half + from_digits(text[-half:])


def to_digits(n: int) -> str:
    if n < 0:
        return "-" + to_digits(-n)
    if n.bit_length() <= 3 * CHUNK:
        return str(n)
    half = n.bit_length() * 3 // 20
    high, low = divmod(n, 10**half)
    return to_digits(high) + to_digits(low).zfill(half)


class PlainMatrix:
    """A matrix of integers, or of residues if p is not 0."""

    def __init__(self, rows: int, cols: int, cells: Sequence[int], p: int = 0) -> None:
        self.rows, self.cols, self.p = rows, cols, p
        self.cells = [x % p for x in cells] if p else list(cells)

    def nrows(self) -> int:
        return self.rows

    def ncols(self) -> int:
        return self.cols

    def entries(self) -> list[int]:
        return list(self.cells)

    def tolist(self) -> list[list[int]]:
        return [self.cells[i * self.cols : (i + 1) * self.cols] for i in range(self.rows)]

    def transpose(self) -> PlainMatrix:
        return PlainMatrix(
            self.cols, self.rows, [x for j in range(self.cols) for x in self.cells[j :: self.cols]], self.p
        )

    def __getitem__(self, place: tuple[int, int]) -> int:
        return self.cells[place[0] * self.cols + place[1]]

    def __bool__(self) -> bool:
        return any(self.cells)

    def __add__(self, other: PlainMatrix) -> PlainMatrix:
        return PlainMatrix(self.rows, self.cols, [x + y for x, y in zip(self.cells, other.cells, strict=True)], self.p)

    def __sub__(self, other: PlainMatrix) -> PlainMatrix:
        return self + other * -1

    def __mul__(self, other: PlainMatrix | int) -> PlainMatrix:
        if isinstance(other, int):
            return PlainMatrix(self.rows, self.cols, [x * other for x in self.cells], self.p)
        columns = other.transpose().tolist()
        cells = [sum(map(mul, row, column)) for row in self.tolist() for column in columns]
        return PlainMatrix(self.rows, other.cols, cells, self.p)

    def rref(self) -> tuple[PlainMatrix, int]:
        """Gauss-Jordan elimination modulo p: the reduced echelon form and the rank."""
        rows, rank, p = self.tolist(), 0, self.p
        for j in range(self.cols):
            at = next((i for i in range(rank, self.rows) if rows[i][j]), None)
            if at is None:
                continue
            inverse = pow(rows[at][j], -1, p)
            pivot = [x * inverse % p for x in rows[at]]
            rows[at] = rows[rank]
            rows = [[(x - row[j] * y) % p for x, y in zip(row, pivot)] if row[j] else row for row in rows]
            rows[rank] = pivot
            rank += 1
        return PlainMatrix(self.rows, self.cols, [x for row in rows for x in row], p), rank

    def rank(self) -> int:
        if self.p:
            return self.rref()[1]
        rows, rank, previous = self.tolist(), 0, 1
        for j in range(self.cols):  # Bareiss's elimination, whose divisions are exact
            at = next((i for i, row in enumerate(rows) if row[j]), None)
            if at is not None:
                pivot = rows.pop(at)
                rows = [[(pivot[j] * x - row[j] * y) // previous for x, y in zip(row, pivot)] for row in rows]
                rank, previous = rank + 1, pivot[j]
        return rank
