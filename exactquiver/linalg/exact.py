"""Matrices over Q(i): two integer matrices over one denominator. Real matrices carry no imaginary part.

Q shares these matrices, so a matrix does not tell the two fields apart. The field of a module does.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import chain
from math import lcm
from operator import mul
from typing import Any

import flint
from flint.utils.flint_exceptions import DomainError

from .base import Cells, Field, Mat, coefficients_of, pivots_of
from .base import Entry as Entry

fmpz: Any = flint.fmpz
fmpz_mat: Any = flint.fmpz_mat

SLICE = 16  # rows that FLINT still multiplies entry by entry


class GaussianRationals(Field["QMatrix"]):
    characteristic = 0
    modulus: tuple[int, ...] = (1, 0, 1)

    def matrix(self, rows: int, cols: int, integers: Sequence[int]) -> QMatrix:
        return QMatrix(fmpz_mat(rows, cols, integers))

    def sparse(self, rows: int, cols: int, ones: Sequence[tuple[int, int]] = ()) -> QMatrix:
        raw = fmpz_mat(rows, cols)
        for place in ones:
            raw[place] = 1
        return QMatrix(raw)

    def assemble(
        self, rows: int, cols: int, parts: Sequence[QMatrix], arrange: Callable[[list[Cells]], Cells]
    ) -> QMatrix:
        if not any(parts):
            return self.sparse(rows, cols)
        den = lcm(*(part.den for part in parts))

        def gathered(raws: list[Any]) -> Any:
            cells = [(raw if p.den == den else raw * (den // p.den)).entries() for p, raw in zip(parts, raws)]
            return fmpz_mat(rows, cols, arrange(cells))

        real = all(part.im is None for part in parts)
        return QMatrix(gathered([p.re for p in parts]), None if real else gathered([p.imag for p in parts]), den)

    def from_entries(self, rows: int, cols: int, entries: Sequence[Entry]) -> QMatrix:
        if set(map(len, entries)) != {3}:
            entries = list(map(_triple, entries))
        den = lcm(*{d for _, _, d in entries})
        re = fmpz_mat(rows, cols, [x * (den // d) for x, _, d in entries])
        return QMatrix(re, fmpz_mat(rows, cols, [y * (den // d) for _, y, d in entries]), den)

    def __reduce__(self) -> str:
        return "QI"


class Rationals(GaussianRationals):
    modulus = ()

    def __reduce__(self) -> str:
        return "QQ"


QI, QQ = GaussianRationals(), Rationals()


def _triple(entry: Entry) -> Entry:
    return entry if len(entry) == 3 else (*coefficients_of(entry, 2), entry[-1])


@lru_cache(maxsize=64)
def _mixing_rows(n: int) -> Any:
    return fmpz_mat(2, n, [pow(7, k + 20, 65537) % 1024 + 1 for k in range(2 * n)])


def _in_lowest_terms(parts: list[Any], den: int) -> tuple[list[Any], int]:
    """Two combinations of the rows nearly always have the same common factor as all rows, and are far quicker read."""
    if (rows := parts[0].nrows()) > 8:
        with suppress(DomainError):  # the division is not exact
            return _cancelled(parts, den, [_mixing_rows(rows) * part for part in parts])
    return _cancelled(parts, den, parts)


def _cancelled(parts: list[Any], den: int, read: list[Any]) -> tuple[list[Any], int]:
    common = abs(fmpz(den))
    for x in chain.from_iterable(part.entries() for part in read):
        if (common := common.gcd(x)) == 1:
            break
    common = -common if den < 0 else common
    return (parts, den) if common == 1 else ([part / common for part in parts], den // int(common))


class QMatrix(Mat):
    """(re + i im)/den in lowest terms."""

    __slots__ = ("re", "im", "den", "limbs")
    field: GaussianRationals = QI

    def __init__(self, re: Any, im: Any = None, den: int = 1) -> None:
        if im is not None and im.is_zero():
            im = None
        if den != 1:
            (re, *rest), den = _in_lowest_terms([re] if im is None else [re, im], den)
            im = rest[0] if rest else None
        self.re, self.im, self.den = re, im, den
        self.rows, self.cols = re.nrows(), re.ncols()
        self.limbs: list[Any] | None = None  # the parts as arrays, once a search has needed them

    @property
    def imag(self) -> Any:
        return fmpz_mat(self.rows, self.cols) if self.im is None else self.im

    @property
    def parts(self) -> list[Any]:
        """The numerator's coefficients of 1 and, unless it is 0, of i."""
        return [self.re] if self.im is None else [self.re, self.im]

    @property
    def is_rational(self) -> bool:
        return self.im is None

    def __matmul__(self, other: QMatrix) -> QMatrix:
        a, b, c, d, den = self.re, self.im, other.re, other.im, self.den * other.den
        times = _by_slices if self.rows > 2 * SLICE and _is_lopsided(self, other) else mul
        if b is None:
            return QMatrix(times(a, c), None if d is None else times(a, d), den)
        if d is None:
            return QMatrix(times(a, c), times(b, c), den)
        ac, bd = times(a, c), times(b, d)
        return QMatrix(ac - bd, times(a + b, c + d) - ac - bd, den)

    def _plus(self, other: QMatrix, sign: int) -> QMatrix:
        den = lcm(self.den, other.den)
        x, y = den // self.den, sign * (den // other.den)
        real = self.im is None and other.im is None
        if real and den == 1:
            return QMatrix(self.re + other.re if sign > 0 else self.re - other.re)
        return QMatrix(self.re * x + other.re * y, None if real else self.imag * x + other.imag * y, den)

    def __add__(self, other: QMatrix) -> QMatrix:
        return self._plus(other, 1)

    def __sub__(self, other: QMatrix) -> QMatrix:
        return self._plus(other, -1)

    def __mul__(self, scalar: int) -> QMatrix:
        return self.times((scalar, 0, 1))

    def times(self, scalar: Entry) -> QMatrix:
        x, y, den = _triple(scalar)
        if not y and x == 1:
            return QMatrix(self.re, self.im, self.den * den)
        if not y:
            return QMatrix(self.re * x, None if self.im is None else self.im * x, self.den * den)
        return QMatrix(self.re * x - self.imag * y, self.re * y + self.imag * x, self.den * den)

    def __bool__(self) -> bool:
        return self.im is not None or not self.re.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, QMatrix):
            return NotImplemented
        return (self.den, self.re, self.imag) == (other.den, other.re, other.imag)

    def __hash__(self) -> int:
        return super().__hash__()

    def __reduce__(self) -> tuple[Any, ...]:
        parts = [list(map(int, part.entries())) if part else None for part in self.parts]
        return _unpickled, (self.rows, self.cols, parts, self.den)

    def _with(self, re: Any, im: Any) -> QMatrix:
        """Over the same denominator, for parts known to be in lowest terms."""
        result = QMatrix(re, im)
        result.den = self.den
        return result

    @property
    def T(self) -> QMatrix:
        result = self._with(self.re.transpose(), None if self.im is None else self.im.transpose())
        result.limbs = self.limbs and [layers.swapaxes(1, 2) for layers in self.limbs]
        return result

    @property
    def H(self) -> QMatrix:
        """The conjugate transpose."""
        return self._with(self.re.transpose(), None if self.im is None else -self.im.transpose())

    @property
    def numerator(self) -> QMatrix:
        return self if self.den == 1 else QMatrix(self.re, self.im)

    def entry(self, i: int, j: int) -> Entry:
        return int(self.re[i, j]), 0 if self.im is None else int(self.im[i, j]), self.den

    def entries(self) -> list[Entry]:
        return [(int(x), int(y), self.den) for x, y in zip(self.re.entries(), self.imag.entries())]

    def _gathered(self, indices: Sequence[int]) -> QMatrix:
        if 2 * len(indices) > self.rows or not self:
            return super()._gathered(indices)
        n = self.cols  # a few rows are read alone, and not with all the others
        re, *im = (fmpz_mat(len(indices), n, [x[i, j] for i in indices for j in range(n)]) for x in self.parts)
        return QMatrix(re, im[0] if im else None, self.den)

    def split_rows(self, height: int = 1) -> list[QMatrix]:
        parts, n, tops = [raw.entries() for raw in self.parts], self.cols, range(0, self.rows, height)
        runs = ([fmpz_mat(height, n, cells[i * n : (i + height) * n]) for cells in parts] for i in tops)
        return [QMatrix(re, im[0] if im else None, self.den) for re, *im in runs]

    def nonzero(self) -> list[bool]:
        """Row by row, which entries are not zero."""
        if self.im is None:
            return list(map(bool, self.re.entries()))
        return [bool(x or y) for x, y in zip(self.re.entries(), self.im.entries())]

    def trace(self) -> Entry:
        diagonal = [self.entry(i, i) for i in range(self.rows)]
        return sum(x for x, _, _ in diagonal), sum(y for _, y, _ in diagonal), self.den

    def bits(self) -> int:
        """The bit length of the largest part of the numerator."""
        parts = chain(self.re.entries(), () if self.im is None else self.im.entries())
        return max(map(fmpz.bit_length, parts), default=0)

    def realified(self) -> Any:
        """The numerator as an integer matrix of twice the size, x + iy becoming [[x, y], [-y, x]]."""
        cells: list[Any] = []
        for xs, ys in zip(self.re.tolist(), self.imag.tolist()):
            cells += chain(*zip(xs, ys))
            cells += chain(*zip((-y for y in ys), xs))
        return fmpz_mat(2 * self.rows, 2 * self.cols, cells)

    def echelon(self) -> tuple[QMatrix, tuple[int, ...]]:
        n = self.cols
        if not self:
            return QI.sparse(0, n), ()
        if self.im is None and self.rows == n and self.re.is_one():
            return QMatrix(self.re), tuple(range(n))
        if self.im is None:
            raw, den, rank = self.re.rref()
            pivots = pivots_of(raw, rank)
            return QMatrix(
                raw if rank == self.rows else fmpz_mat(rank, n, raw.entries()[: rank * n]), None, int(den)
            ), pivots
        # The pivots of the real form come in pairs, and its even rows are the complex echelon form.
        raw, den, rank = self.realified().rref()
        cells = list(chain(*raw.tolist()[:rank:2]))
        reduced = QMatrix(fmpz_mat(rank // 2, n, cells[::2]), fmpz_mat(rank // 2, n, cells[1::2]), int(den))
        return reduced, tuple(j // 2 for j in pivots_of(raw, rank)[::2])

    def solve(self, right: QMatrix) -> QMatrix | None:
        if self.im is not None or self.rows != self.cols:
            return super().solve(right)
        if right.im is not None:
            re, im = (self.solve(QMatrix(part, None, right.den)) for part in right.parts)
            return None if re is None or im is None else re + im.times((0, 1, 1))
        try:
            numerator, den = self.re.solve(right.re).numer_denom()
        except ZeroDivisionError:
            return None
        return QMatrix(numerator, None, int(den)).times((self.den, 0, right.den))

    def rank(self) -> int:
        return self.re.rank() if self.im is None else self.realified().rank() // 2


def _is_lopsided(left: QMatrix, right: QMatrix) -> bool:
    """Whether just one factor has long entries, to judge by the denominators."""
    short, long = sorted(m.den.bit_length() // 64 + 1 for m in (left, right))
    return long > left.cols // 2 * short and min(left.cols, right.cols) > 2 * SLICE


def _by_slices(left: Any, right: Any) -> Any:
    """The product, a few rows at a time. FLINT would take it modulo many primes, as if both factors were long."""
    lines = left.tolist()
    slices = (fmpz_mat(lines[at : at + SLICE]) * right for at in range(0, len(lines), SLICE))
    return fmpz_mat([line for part in slices for line in part.tolist()])


def _unpickled(rows: int, cols: int, parts: list[list[int] | None], den: int) -> QMatrix:
    re, *im = (fmpz_mat(rows, cols) if cells is None else fmpz_mat(rows, cols, cells) for cells in parts)
    return QMatrix(re, im[0] if im else None, den)
