"""Prime fields that hold a square root of -1, and their matrices."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, count
from typing import Any

import flint

from .base import Cells, Field, Mat, pivots_of
from .exact import QMatrix, fmpz

nmod_mat: Any = flint.nmod_mat

# Below this size, multiplying by unit vectors selects rows faster than a trip through Python lists.
SELECT_BY_PRODUCT = 500


class PrimeField(Field["ModMatrix"]):
    """Z/p with the image `root` of i."""

    def __init__(self, p: int, root: int) -> None:
        self.p, self.root = p, root

    def conjugate(self) -> PrimeField:
        return PrimeField(self.p, self.p - self.root)

    def matrix(self, rows: int, cols: int, integers: Sequence[int]) -> ModMatrix:
        return ModMatrix(self, nmod_mat(rows, cols, integers, self.p))

    def sparse(self, rows: int, cols: int, ones: Sequence[tuple[int, int]] = ()) -> ModMatrix:
        raw = nmod_mat(rows, cols, self.p)
        for place in ones:
            raw[place] = 1
        return ModMatrix(self, raw)

    def assemble(
        self, rows: int, cols: int, parts: Sequence[ModMatrix], arrange: Callable[[list[Cells]], Cells]
    ) -> ModMatrix:
        return self.matrix(rows, cols, arrange([part.raw.entries() for part in parts]))

    def stack(self, parts: Sequence[ModMatrix], cols: int) -> ModMatrix:
        *starts, rows = [0, *accumulate(part.rows for part in parts)]
        if not 1 < len(parts) <= 4 or rows > 2 * SELECT_BY_PRODUCT:
            return super().stack(parts, cols)
        first, *rest = (part.spread_rows(range(at, at + part.rows), rows) for at, part in zip(starts, parts))
        return sum(rest, first)

    def reduce(self, matrix: QMatrix) -> ModMatrix:
        """The image of a matrix whose denominator p does not divide."""
        raw = nmod_mat(matrix.re, self.p)
        if matrix.im is not None:
            raw += nmod_mat(matrix.im, self.p) * self.root
        return ModMatrix(self, raw if matrix.den == 1 else raw * pow(matrix.den, -1, self.p))


class ModMatrix(Mat):
    __slots__ = ("field", "raw")
    field: PrimeField

    def __init__(self, field: PrimeField, raw: Any) -> None:
        self.field, self.raw = field, raw
        self.rows, self.cols = raw.nrows(), raw.ncols()

    def __matmul__(self, other: ModMatrix) -> ModMatrix:
        return ModMatrix(self.field, self.raw * other.raw)

    def __add__(self, other: ModMatrix) -> ModMatrix:
        return ModMatrix(self.field, self.raw + other.raw)

    def __sub__(self, other: ModMatrix) -> ModMatrix:
        return ModMatrix(self.field, self.raw - other.raw)

    def __mul__(self, scalar: int) -> ModMatrix:
        return ModMatrix(self.field, self.raw * (scalar % self.field.p))

    def __bool__(self) -> bool:
        return bool(self.raw)

    @property
    def T(self) -> ModMatrix:
        return ModMatrix(self.field, self.raw.transpose())

    def integers(self) -> list[int]:
        return list(map(int, self.raw.entries()))

    def _gathered(self, indices: Sequence[int]) -> ModMatrix:
        if len(indices) < SELECT_BY_PRODUCT:
            return self.field.units(indices, self.rows) @ self
        return super()._gathered(indices)

    def spread_rows(self, indices: Sequence[int], rows: int) -> ModMatrix:
        if len(indices) < SELECT_BY_PRODUCT:
            return self.field.units(indices, rows).T @ self
        return super().spread_rows(indices, rows)

    def echelon(self) -> tuple[ModMatrix, tuple[int, ...]]:
        raw, rank = self.raw.rref()
        reduced = ModMatrix(self.field, raw)
        return reduced if rank == self.rows else reduced.take_rows(range(rank)), pivots_of(raw, rank)

    def rank(self) -> int:
        return self.raw.rank()

    def solve(self, right: ModMatrix) -> ModMatrix | None:
        try:
            return ModMatrix(self.field, self.raw.solve(right.raw)) if self.rows == self.cols else None
        except ZeroDivisionError:
            return None

    def evaluate(self, coefficients: Sequence[int]) -> ModMatrix:
        """A polynomial, constant term first, at this square matrix."""
        one = self.field.identity(self.rows)
        value = one * 0
        for c in reversed(coefficients):
            value = value @ self + one * c
        return value


@lru_cache(maxsize=4096)
def _field_below(bound: int) -> PrimeField:
    p = bound - 1 - (bound - 2) % 4
    while not fmpz(p).is_prime():
        p -= 4
    roots = (pow(a, (p - 1) // 4, p) for a in count(2))
    return PrimeField(p, next(r for r in roots if r * r % p == p - 1))


def prime_fields(seed: int) -> Iterator[PrimeField]:
    """Word-size primes p = 1 (mod 4) in decreasing order, from a start that the seed sets."""
    bound = 2**62 - 2**32 * (seed % 2**24)
    while True:
        field = _field_below(bound)
        bound = field.p
        yield field
