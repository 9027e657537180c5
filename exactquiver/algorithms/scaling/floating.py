"""Rounded matrices of two kinds behind one interface: doubles, and integers of any length times a power of two."""

from __future__ import annotations

from fractions import Fraction
from math import inf, log2
from typing import Any, TypeVar

import numpy as np
from gmpy2 import isqrt, mpz

from ...linalg.exact import QI, QMatrix, fmpz, fmpz_mat
from ...progress import checkpoint
from .dyadic import Dyadic
from .newton import triangular_inverse

BY_ROWS = 40  # the size up to which a Cholesky factor is found entry by entry
Real = Any  # a float beside doubles, and a Fraction beside long matrices


class PrecisionError(ArithmeticError):
    """Rounding has destroyed a result. It takes at least `lost` bits, as far as is known."""

    def __init__(self, lost: float = 0) -> None:
        self.lost = lost


def logarithm(x: Real) -> float:
    """To the base 2, also outside the range of doubles."""
    top, bottom = x.as_integer_ratio()
    return log2(top) - log2(bottom) if top > 0 else -inf


class Double:
    """A NumPy array. Values out of range raise an ArithmeticError when they reach a scalar."""

    __slots__ = ("array",)

    def __init__(self, array: Any) -> None:
        self.array = array

    def __matmul__(self, other: Double) -> Double:
        return Double(self.array @ other.array)

    def __add__(self, other: Double) -> Double:
        return Double(self.array + other.array)

    def __sub__(self, other: Double) -> Double:
        return Double(self.array - other.array)

    def __mul__(self, scalar: Real) -> Double:
        return Double(self.array * float(scalar))

    @property
    def H(self) -> Double:
        return Double(self.array.conj().T)

    def one(self) -> Double:
        """The identity with as many rows."""
        return Double(np.eye(len(self.array)))

    def inner(self, other: Double) -> Real:
        """The real part of tr(self* other)."""
        return _finite(np.vdot(self.array, other.array).real)

    def size(self) -> float:
        """About the logarithm of the largest entry."""
        return logarithm(_finite(abs(self.array).max()))

    def norm(self) -> float:
        """The logarithm of the operator norm of a Hermitian matrix."""
        return logarithm(_finite(abs(np.linalg.eigvalsh(self.array)).max()))

    def cholesky(self) -> tuple[Double, Double]:
        """The lower triangular L with L L* = self, and its inverse."""
        L = np.linalg.cholesky(self.array)
        return Double(L), Double(triangular_inverse(L))


def _finite(x: Any) -> float:
    if not abs(x) < inf:
        raise PrecisionError
    return float(x)


class Long:
    """A product has its largest entry rounded to `bits` binary digits, and the others to the same place."""

    __slots__ = ("value", "bits")

    def __init__(self, value: Dyadic, bits: int) -> None:
        self.value, self.bits = value, bits

    @staticmethod
    def of(m: QMatrix, bits: int) -> Long:
        return Long(Dyadic(m.numerator, 0), bits) * Fraction(1, m.den)

    def __matmul__(self, other: Long) -> Long:
        return Long((self.value @ other.value).rounded(self.bits), self.bits)

    def __add__(self, other: Long) -> Long:
        return Long(self.value.plus(other.value), self.bits)

    def __sub__(self, other: Long) -> Long:
        return self + Long(Dyadic(other.value.mantissa * -1, other.value.exponent), self.bits)

    def __mul__(self, scalar: Real) -> Long:
        top, bottom = scalar.as_integer_ratio()
        shift = bottom.bit_length() - 1
        if bottom & bottom - 1:  # not a power of two
            shift = max(self.bits + bottom.bit_length() - top.bit_length(), 0)
        product = Dyadic(self.value.mantissa * ((top << shift) // bottom), self.value.exponent - shift)
        return Long(product.rounded(self.bits), self.bits)

    @property
    def H(self) -> Long:
        return Long(self.value.H, self.bits)

    def one(self) -> Long:
        return Long(Dyadic.identity(self.value.mantissa.rows), self.bits)

    def inner(self, other: Long) -> Real:
        pairs = zip(self.value.mantissa.parts, other.value.mantissa.parts)
        total = sum((x * y for a, b in pairs for x, y in zip(a.entries(), b.entries())), fmpz(0))
        return int(total) * Fraction(2) ** (self.value.exponent + other.value.exponent)

    def size(self) -> float:
        return self.value.logarithm() if self.value.mantissa else -inf

    def norm(self) -> float:
        array, exponent = self.value.floats()
        return Double(array).norm() + exponent

    def double(self, shift: int = 0) -> Double:
        """Of 2^shift times the matrix."""
        return Double(self.value.shifted(shift).doubles())

    def times_double(self, other: Double) -> Long:
        return self @ Long(Dyadic.of_floats(other.array), self.bits)

    def cholesky(self) -> tuple[Long, Long]:
        """By halves, which leaves the work on a large matrix to FLINT's products."""
        if (n := self.value.mantissa.rows) <= BY_ROWS:
            return self._by_rows()
        first, rest = range(n // 2), range(n // 2, n)
        A, B, C = (
            Long(self.value.rows(i).columns(j), self.bits) for i, j in ((first, first), (rest, first), (rest, rest))
        )
        L1, G1 = A.cholesky()
        below = B @ G1.H
        L2, G2 = (C - below @ below.H).cholesky()
        return _joined(L1, below, L2), _joined(G1, G2 @ below @ G1 * -1, G2)

    def _by_rows(self) -> tuple[Long, Long]:
        """Row operations turn [M | 1] into [L* | L^-1]. They are done in fixed point, with M scaled to size 1."""
        (m, exponent), p = self.value, self.bits
        n, half = m.rows, (self.value.logarithm() + 1) // 2
        up, down = (max(sign * (p + exponent - 2 * half), 0) for sign in (1, -1))
        parts = [np.zeros((n, 2 * n), dtype=object) for _ in m.parts]
        for part, raw in zip(parts, m.parts):
            part[:, :n] = np.array([mpz(int(x)) << up >> down for x in raw.entries()], dtype=object).reshape(n, n)
        parts[0][range(n), range(n, 2 * n)] = mpz(1) << p
        for j in range(n):
            checkpoint()
            if (pivot := parts[0][j, j]) <= 0:
                raise PrecisionError(p)
            _eliminate([part[j:, j : n + j + 1] for part in parts], (mpz(1) << 2 * p) // isqrt(pivot << p), p)

        def half_of_table(columns: slice, triangle: Any, exponent: int) -> Dyadic:
            tables = [triangle(part[:, columns], k) for k, part in enumerate(parts)]
            return Dyadic(QMatrix(*(fmpz_mat(n, n, list(map(int, x.flat))) for x in tables)), exponent - p)

        upper = half_of_table(slice(n), np.triu, half)  # the imaginary parts leave out the diagonal
        inverse = half_of_table(slice(n, None), lambda x, k: np.tril(x, -k), -half)
        return Long(upper.H, p), Long(inverse, p)


def _joined(top: Long, below: Long, corner: Long) -> Long:
    """The block lower triangular matrix."""
    k, n = top.value.mantissa.rows, top.value.mantissa.rows + corner.value.mantissa.rows
    low = min(m.value.exponent for m in (top, below, corner))
    blocks = [(i, j, m.value.shifted(-low).exact()) for i, j, m in ((0, 0, top), (k, 0, below), (k, k, corner))]
    return Long(Dyadic(QI.placed(n, n, blocks), low).rounded(top.bits), top.bits)


def _eliminate(parts: list[Any], factor: Any, p: int) -> None:
    """Multiply the first row by the factor. Then subtract it from row i, times the conjugate of its own entry i."""
    for part in parts:
        part[0] = part[0] * np.array([factor], dtype=object) >> p
    rows, columns = [part[0] for part in parts], [part[0, 1 : len(part), None] for part in parts]
    if len(parts) == 1:
        parts[0][1:] -= columns[0] * rows[0] >> p
    else:
        parts[0][1:] -= columns[0] * rows[0] + columns[1] * rows[1] >> p
        parts[1][1:] -= columns[0] * rows[1] - columns[1] * rows[0] >> p


M = TypeVar("M", Double, Long)
