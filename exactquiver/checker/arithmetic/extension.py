"""GF(p^k) as k tables modulo p."""

from __future__ import annotations

from collections.abc import Sequence

from .base import Matrix, from_prime_field, over_prime_field
from .fast import dense, echelon_modulo, rank_modulo
from .modular import FiniteField


class ExtensionField(FiniteField):
    """An integer n stands for the element whose coefficients are the digits in base p of n modulo p^k."""

    def matrix(self, lines: Sequence[Sequence[int]], cols: int) -> Matrix:
        cells, parts = [x for line in lines for x in line], []
        for _ in range(self.degree):
            parts.append(dense(len(lines), cols, [x % self.p for x in cells], self.p))
            cells = [x // self.p for x in cells]
        return Matrix(self, len(lines), cols, parts)

    def rank_of(self, m: Matrix) -> int:
        table, k = over_prime_field(m)
        return rank_modulo(table, self.p) // k

    def echelon_of(self, m: Matrix) -> tuple[Matrix, list[int]]:
        table, k = over_prime_field(m)
        return from_prime_field(m, *echelon_modulo(table, self.p), k, 1)
