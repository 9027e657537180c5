"""The rounded inverse Cholesky factor, in integer arithmetic."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from gmpy2 import isqrt, mpz

from ...linalg.exact import QI, QMatrix
from ...quivers.weight import Rational


def _times_root(x: int, top: int, bottom: int) -> int:
    """x times the square root of top/bottom, rounded towards 0."""
    size = int(isqrt(x * x * top // bottom))
    return size if x > 0 else -size


def normalizer(M: QMatrix, target: Sequence[Rational], delta: Fraction) -> QMatrix | None:
    """A lower triangular G with G M G* = D^(1/2) (1 + E) D^(1/2) and |E| <= delta, where D = diag(target).

    M is positive semidefinite and the target positive. None if M is singular.
    """
    n, trace = M.rows, Fraction(M.trace()[0], M.den)
    if not trace:
        return None
    # Entries are cut off at 2^-k, where 4^k >= 36 n^2 tr(M) / (delta^2 min(target)).
    needed = 36 * n * n * trace / (delta**2 * min(target))
    k = (needed.numerator.bit_length() - needed.denominator.bit_length() + 2) // 2

    # Bareiss's elimination on [M | 1]: row j ends as minor(j - 1) times row j of the inverse of L, for M = L diag L*.
    rows = [
        [tuple(map(mpz, M.entry(i, j)[:2])) for j in range(n)] + [(mpz(i == j), mpz(0)) for j in range(n)]
        for i in range(n)
    ]
    entries, previous = [], mpz(1)
    for j, pivot_row in enumerate(rows):
        minor = pivot_row[j][0]
        if not minor:
            return None
        for row in rows[j + 1 :]:
            a, b = row[j]
            row[j:] = [
                ((minor * x - a * u + b * v) // previous, (minor * y - a * v - b * u) // previous)
                for (x, y), (u, v) in zip(row[j:], pivot_row[j:])
            ]
        top = (target[j].numerator * M.den) << max(2 * k, 0)
        bottom = (target[j].denominator * minor * previous) << max(-2 * k, 0)
        for pair in pivot_row[n:]:
            re, im = (_times_root(x, top, bottom) << max(-k, 0) for x in pair)
            entries.append((re, im, 1 << max(k, 0)))
        previous = minor
    return QI.from_entries(n, n, entries)
