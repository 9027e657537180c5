"""Matrices over Q(i), on FLINT's integer matrices where FLINT is present and on plain ones otherwise."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import Any

from . import plain

flint: Any
try:
    import flint
except ImportError:
    flint = None

Rational = int | Fraction


def integers(rows: int, cols: int, cells: Sequence[Any]) -> Any:
    return flint.fmpz_mat(rows, cols, cells) if flint else plain.PlainMatrix(rows, cols, cells)


def residues(rows: int, cols: int, cells: Sequence[Any], p: int) -> Any:
    return flint.nmod_mat(rows, cols, cells, p) if flint else plain.PlainMatrix(rows, cols, cells, p)


def modulo(matrix: Any, p: int) -> Any:
    return flint.nmod_mat(matrix, p) if flint else plain.PlainMatrix(matrix.rows, matrix.cols, matrix.cells, p)


def from_digits(text: str) -> int:
    return int(text) if len(text) < plain.CHUNK else int(flint.fmpz(text)) if flint else plain.from_digits(text)


def show(x: Rational) -> str:
    return plain.to_digits(x.numerator) + ("" if x.denominator == 1 else "/" + plain.to_digits(x.denominator))


def show_all(xs: Sequence[Rational]) -> str:
    return "(" + ", ".join(map(show, xs)) + ")"


def show_complex(re: Rational, im: Rational) -> str:
    return show(re) + (f" {'-' if im < 0 else '+'} {show(max(im, -im))}*i" if im else "")


def dot(xs: Sequence[Any], ys: Sequence[Any]) -> Any:
    return sum(x * y for x, y in zip(xs, ys, strict=True))


def unit_cells(n: int) -> list[int]:
    return (([1] + [0] * n) * n)[: n * n]


class Exact:
    """The matrix (re + i im)/den. `im` is None for a real one."""

    def __init__(self, re: Any, im: Any = None, den: int = 1) -> None:
        self.re, self.im, self.den = re, im, den
        self.rows, self.cols = re.nrows(), re.ncols()

    @staticmethod
    def identity(n: int) -> Exact:
        return Exact(integers(n, n, unit_cells(n)))

    @staticmethod
    def zero(rows: int, cols: int) -> Exact:
        return Exact(integers(rows, cols, [0] * (rows * cols)))

    @staticmethod
    def placed(rows: int, cols: int, blocks: Sequence[tuple[int, int, Exact]]) -> Exact:
        """Zero but for the blocks, each given with the position of its corner."""
        den = lcm(*(block.den for _, _, block in blocks))
        parts = [[0] * (rows * cols) for _ in range(1 + any(block.im is not None for _, _, block in blocks))]
        for top, left, block in blocks:
            for cells, part in zip(parts, block.parts()):
                for i, row in enumerate((part * (den // block.den)).tolist(), top):
                    cells[i * cols + left : i * cols + left + block.cols] = row
        return Exact.of_parts([integers(rows, cols, cells) for cells in parts], den)

    @staticmethod
    def of_parts(parts: Sequence[Any], den: int) -> Exact:
        return Exact(parts[0], parts[1] if len(parts) > 1 else None, den)

    def parts(self) -> list[Any]:
        return [self.re] if self.im is None else [self.re, self.im]

    @property
    def imag(self) -> Any:
        return self.re * 0 if self.im is None else self.im

    def __mul__(self, other: Exact | Rational) -> Exact:
        if not isinstance(other, Exact):
            return Exact.of_parts([part * other.numerator for part in self.parts()], self.den * other.denominator)
        a, b, c, d, den = self.re, self.im, other.re, other.im, self.den * other.den
        if b is None or d is None:
            return Exact.of_parts([x * y for x in self.parts() for y in other.parts()], den)
        ac, bd = a * c, b * d
        return Exact(ac - bd, (a + b) * (c + d) - ac - bd, den)

    def __add__(self, other: Exact) -> Exact:
        den = lcm(self.den, other.den)
        x, y = den // self.den, den // other.den
        real = self.im is None and other.im is None
        return Exact(self.re * x + other.re * y, None if real else self.imag * x + other.imag * y, den)

    def __sub__(self, other: Exact) -> Exact:
        return self + other * -1

    def __bool__(self) -> bool:
        return any(self.parts())

    def transpose(self) -> Exact:
        return Exact.of_parts([part.transpose() for part in self.parts()], self.den)

    def adjoint(self) -> Exact:
        return Exact(self.re.transpose(), None if self.im is None else self.im.transpose() * -1, self.den)

    def select(self, rows: Sequence[int], cols: Sequence[int]) -> Exact:
        tables = [part.tolist() for part in self.parts()]
        return Exact.of_parts(
            [integers(len(rows), len(cols), [t[i][j] for i in rows for j in cols]) for t in tables], self.den
        )

    def flat(self) -> Exact:
        """All entries in one row."""
        return Exact.of_parts([integers(1, self.rows * self.cols, part.entries()) for part in self.parts()], self.den)

    def support(self) -> list[list[bool]]:
        """Which entries are not zero."""
        return [[bool(x or y) for x, y in zip(*rows)] for rows in zip(self.re.tolist(), self.imag.tolist())]

    def trace(self) -> tuple[Fraction, Fraction]:
        re, im = (sum(map(int, part.entries()[:: self.cols + 1])) for part in (self.re, self.imag))
        return Fraction(re, self.den), Fraction(im, self.den)

    def norm_squared(self) -> Fraction:
        """Of the Frobenius norm."""
        return Fraction(sum(int(x) ** 2 for part in self.parts() for x in part.entries()), self.den**2)

    def rank(self) -> int:
        re, im, m, n = Exact(self.re), Exact(self.imag), self.rows, self.cols
        return Exact.placed(2 * m, 2 * n, [(0, 0, re), (0, n, im), (m, 0, im * -1), (m, n, re)]).re.rank() // 2

    def lowest_terms(self) -> Exact:
        common = gcd(self.den, *(int(x) for part in self.parts() for x in part.entries()))
        parts = [integers(self.rows, self.cols, [x // common for x in part.entries()]) for part in self.parts()]
        return Exact.of_parts(parts, self.den // common)


def stacked(blocks: Sequence[Exact], cols: int) -> Exact:
    places, top = [], 0
    for block in blocks:
        places.append((top, 0, block))
        top += block.rows
    return Exact.placed(top, cols, places)


def diagonal(blocks: Sequence[Exact]) -> Exact:
    places, top, left = [], 0, 0
    for block in blocks:
        places.append((top, left, block))
        top, left = top + block.rows, left + block.cols
    return Exact.placed(top, left, places)
