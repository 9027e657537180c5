"""Linear algebra modulo a prime."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from .arithmetic import Exact, modulo, residues, unit_cells
from .rejection import require
from .representation import Representation
from .syntax import row

Matrix = Any  # a matrix of residues


@lru_cache(maxsize=64)
def is_prime(n: int) -> bool:
    """Miller-Rabin with the first twelve primes as bases, which no composite number below 2**64 passes."""
    bases = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
    if n < 2 or any(n % a == 0 for a in bases):
        return n in bases
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    odd = (n - 1) >> twos
    return all(pow(a, odd, n) == 1 or any(pow(a, odd << k, n) == n - 1 for k in range(twos)) for a in bases)


class Field:
    """Z/p, with i sent to `root`. It is written "p root"."""

    def __init__(self, data: Any) -> None:
        self.p, self.root = row(data, "the field", 2)
        require(self.p < 2**64 and is_prime(self.p), "prime", "the modulus is not a prime below 2^64")
        require((self.root**2 + 1) % self.p == 0, "root", "the image of i is not a square root of -1")

    def matrix(self, rows: Sequence[Sequence[Any]], cols: int) -> Matrix:
        return residues(len(rows), cols, [x for line in rows for x in line], self.p)

    def identity(self, n: int) -> Matrix:
        return residues(n, n, unit_cells(n), self.p)

    def zero(self, rows: int, cols: int) -> Matrix:
        return residues(rows, cols, [0] * (rows * cols), self.p)

    def reduce(self, m: Exact) -> Matrix:
        if m.den % self.p == 0:
            m = m.lowest_terms()
            require(m.den % self.p, "reducible", "a denominator vanishes modulo the prime")
        value = modulo(m.re, self.p) if m.im is None else modulo(m.re, self.p) + modulo(m.im, self.p) * self.root
        return value if m.den == 1 else value * pow(m.den, -1, self.p)

    def reduction(self, V: Representation) -> Representation:
        return Representation(V.dims, [(t, h, self.reduce(m)) for t, h, m in V.arrows])

    def echelon(self, m: Matrix) -> tuple[list[list[Any]], list[int]]:
        """The nonzero rows of the reduced echelon form, and their pivot columns."""
        reduced, rank = m.rref()
        rows, pivots, j = reduced.tolist()[:rank], [], 0
        for line in rows:
            while not line[j]:
                j += 1
            pivots.append(j)
        return rows, pivots

    def kernel(self, m: Matrix) -> list[list[Any]]:
        """A basis of the vectors x with m x = 0."""
        return kernel_of_echelon(*self.echelon(m), m.ncols())

    def polynomial(self, coefficients: Sequence[int], m: Matrix) -> Matrix:
        one = self.identity(m.nrows())
        value = one * 0
        for c in reversed(coefficients):
            value = value * m + one * (c % self.p)
        return value

    def closure(self, dims: Sequence[int], maps: Sequence[tuple[int, int, Matrix]], seeds: Any) -> int:
        """The total dimension of the smallest family of subspaces that holds the seeds and that the maps preserve.

        A seed is a vertex with a matrix of row vectors. Maps act on rows; one matrix may hold several side by side.
        """
        leaving: list[list[tuple[int, Matrix]]] = [[] for _ in dims]
        for t, h, m in maps:
            leaving[t].append((h, m))
        residual = [self.identity(n) for n in dims]  # x * residual[v] is x modulo the span found at v
        found = [0] * len(dims)
        queue = deque((v, rows, None) for v, rows in seeds)
        while queue:
            v, rows, m = queue.popleft()
            n = dims[v]
            if found[v] == n:
                continue
            if m is not None:
                rows = rows * m
                if rows.ncols() != n:
                    rows = residues(rows.nrows() * rows.ncols() // n, n, rows.entries(), self.p)
            lines, pivots = self.echelon(rows * residual[v])
            if pivots:
                new, units = self.matrix(lines, n), [[0] * j + [1] + [0] * (n - j - 1) for j in pivots]
                residual[v] = residual[v] - residual[v] * self.matrix(units, n).transpose() * new
                found[v] += len(pivots)
                queue.extend((h, new, m) for h, m in leaving[v])
        return sum(found)


def kernel_of_echelon(rows: list[list[Any]], pivots: list[int], n: int) -> list[list[Any]]:
    basis = []
    for j in sorted(set(range(n)) - set(pivots)):
        x: list[Any] = [0] * n
        x[j] = 1
        for line, pivot in zip(rows, pivots):
            x[pivot] = -line[j]
        basis.append(x)
    return basis
