"""Prime fields that are too large for `arrays`, on FLINT's matrices."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any

import flint

from .base import Cells, pivots_of
from .finite import FiniteField, FiniteMatrix, Polynomial

nmod_mat: Any = flint.nmod_mat

# Below this size, multiplying by unit vectors selects rows faster than a trip through Python lists.
SELECT_BY_PRODUCT = 500


class PrimeField(FiniteField):
    def __init__(self, p: int, modulus: tuple[int, ...] = ()) -> None:
        super().__init__(p)
        self.is_word = p < 2**64
        self._matrix: Any = nmod_mat if self.is_word else flint.fmpz_mod_mat
        self._ring: Any = p if self.is_word else flint.fmpz_mod_ctx(p)

    def matrix(self, rows: int, cols: int, integers: Sequence[int]) -> ModMatrix:
        return ModMatrix(self, self._matrix(rows, cols, integers, self._ring))

    def sparse(self, rows: int, cols: int, ones: Sequence[tuple[int, int]] = ()) -> ModMatrix:
        raw = self._matrix(rows, cols, self._ring)
        for place in ones:
            raw[place] = 1
        return ModMatrix(self, raw)

    def assemble(
        self, rows: int, cols: int, parts: Sequence[Any], arrange: Callable[[list[Cells]], Cells]
    ) -> ModMatrix:
        return self.matrix(rows, cols, arrange([part.raw.entries() for part in parts]))

    def stack(self, parts: Sequence[FiniteMatrix], cols: int) -> FiniteMatrix:
        *starts, rows = [0, *accumulate(part.rows for part in parts)]
        if not 1 < len(parts) <= 4 or rows > 2 * SELECT_BY_PRODUCT:
            return super().stack(parts, cols)
        first, *rest = (part.spread_rows(range(at, at + part.rows), rows) for at, part in zip(starts, parts))
        return sum(rest, first)

    def of_integers(self, integers: Any) -> ModMatrix:
        return ModMatrix(self, self._matrix(integers, self._ring))


class ModMatrix(FiniteMatrix):
    __slots__ = ("raw",)
    field: PrimeField

    def __init__(self, field: PrimeField, raw: Any) -> None:
        self.field, self.raw = field, raw
        self.rows, self.cols = raw.nrows(), raw.ncols()

    def over(self, field: Any) -> ModMatrix:
        return ModMatrix(field, self.raw)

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

    def code(self, i: int, j: int) -> int:
        return int(self.raw[i, j])

    def _gathered(self, indices: Sequence[int]) -> Any:
        if len(indices) < SELECT_BY_PRODUCT:
            return self.field.units(indices, self.rows) @ self
        return super()._gathered(indices)

    def spread_rows(self, indices: Sequence[int], rows: int) -> Any:
        if len(indices) < SELECT_BY_PRODUCT:
            return self.field.units(indices, rows).T @ self
        return super().spread_rows(indices, rows)

    def echelon(self) -> tuple[ModMatrix, tuple[int, ...]]:
        raw, rank = self.raw.rref()
        reduced = ModMatrix(self.field, raw)
        return reduced if rank == self.rows else reduced.take_rows(range(rank)), pivots_of(raw, rank)

    def kernel(self) -> ModMatrix:
        if not self.field.is_word or not self.rows:
            return super().kernel()
        columns, nullity = self.raw.nullspace()
        return ModMatrix(self.field, columns.transpose()).take_rows(range(nullity))

    def rank(self) -> int:
        return self.raw.rank()

    def solve(self, right: ModMatrix) -> ModMatrix | None:
        if not self.field.is_word or not right.cols:
            return super().solve(right)
        try:
            return ModMatrix(self.field, self.raw.solve(right.raw)) if self.rows == self.cols else None
        except ZeroDivisionError:
            return None

    def charpoly(self) -> Polynomial:
        return self.raw.charpoly()

    def minpoly(self) -> Polynomial:
        return self.raw.minpoly() if self.field.is_word else super().minpoly()
