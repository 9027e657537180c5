"""Fields K[a]/(f), for K = Q or GF(p), and their matrices: polynomials in a whose coefficients are tables."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from math import lcm
from typing import Any

from ..budget import spend
from .fast import (
    assembled,
    cancelled,
    charge_product,
    convolution,
    dense,
    diagonal_sum,
    echelon_over_q,
    interleaved,
    is_zero,
    null_space,
    rank_over_q,
    sparse,
    subtable,
    track,
)

Rational = int | Fraction


def show(x: Rational) -> str:
    return f"{Decimal(x.numerator)}/{Decimal(x.denominator)}".removesuffix("/1")


def show_all(xs: Sequence[Rational]) -> str:
    return "(" + ", ".join(map(show, xs)) + ")"


def show_polynomial(coefficients: Sequence[Rational]) -> str:
    """In the variable a, from the highest power down."""
    text = ""
    for k, c in reversed(list(enumerate(coefficients))):
        power = "" if k == 0 else "a" if k == 1 else f"a^{k}"
        size = show(max(c, -c))
        if c:
            text += ("-" if c < 0 else "+") + (size if not power else power if size == "1" else f"{size}*{power}")
    return text.removeprefix("+") or "0"


def dot(xs: Sequence[Any], ys: Sequence[Any]) -> Any:
    return sum(x * y for x, y in zip(xs, ys, strict=True))


class Matrix:
    """The matrix (parts[0] + parts[1] a + ...)/den. Over a finite field den is 1."""

    def __init__(self, field: Field, rows: int, cols: int, parts: list[Any], den: int = 1) -> None:
        self.field, self.rows, self.cols, self.parts, self.den = field, rows, cols, parts, den
        track(self, rows * cols * len(parts))

    def __mul__(self, other: Matrix | Rational) -> Matrix:
        if isinstance(other, Matrix):
            assert self.cols == other.rows
            return self.field.product(self.rows, other.cols, self.parts, other.parts, self.den * other.den)
        digits = self.field.digits(other.numerator) if self.field.p and self.field.degree > 1 else [other.numerator]
        return self.field.product(self.rows, self.cols, self.parts, digits, self.den * other.denominator)

    def parts_over(self, den: int) -> list[Any]:
        """The numerators for a multiple of the denominator."""
        return self.parts if den == self.den else (self * (den // self.den)).parts

    def __add__(self, other: Matrix) -> Matrix:
        assert (self.rows, self.cols) == (other.rows, other.cols)
        den = lcm(self.den, other.den)
        xs, ys = self.parts_over(den), other.parts_over(den)
        parts = [x + y for x, y in zip(xs, ys)] + xs[len(ys) :] + ys[len(xs) :]
        return Matrix(self.field, self.rows, self.cols, parts, den)

    def __neg__(self) -> Matrix:
        return Matrix(self.field, self.rows, self.cols, [x * -1 for x in self.parts], self.den)

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other

    def __bool__(self) -> bool:
        return not all(map(is_zero, self.parts))

    def __eq__(self, other: Any) -> bool:
        return not self - other

    def transpose(self) -> Matrix:
        return Matrix(self.field, self.cols, self.rows, [x.transpose() for x in self.parts], self.den)

    def select(self, rows: Sequence[int], cols: Sequence[int]) -> Matrix:
        """The entries in these rows and columns, in the order given."""
        if list(rows) == list(range(self.rows)) and list(cols) == list(range(self.cols)):
            return self
        parts = [subtable(x, rows, cols, self.field.p) for x in self.parts]
        return Matrix(self.field, len(rows), len(cols), parts, self.den)

    def reshape(self, rows: int, cols: int) -> Matrix:
        """The same entries, read row after row."""
        assert rows * cols == self.rows * self.cols
        if (rows, cols) == (self.rows, self.cols):
            return self
        spend(0, 7 * rows * cols)
        parts = [dense(rows, cols, x.entries(), self.field.p) for x in self.parts]
        return Matrix(self.field, rows, cols, parts, self.den)

    def lowest_terms(self) -> Matrix:
        return self if self.den == 1 else Matrix(self.field, self.rows, self.cols, *cancelled(self.parts, self.den))

    def numerator(self) -> Matrix:
        return self if self.den == 1 else Matrix(self.field, self.rows, self.cols, self.parts)

    def times(self, scalar: Matrix) -> Matrix:
        """The multiple by the entry of a 1 x 1 matrix."""
        coefficients = [int(x.entries()[0]) for x in scalar.parts]
        return self.field.product(self.rows, self.cols, self.parts, coefficients, self.den * scalar.den)

    def trace(self) -> Matrix:
        """As a 1 x 1 matrix."""
        sums = map(diagonal_sum, self.parts)
        return self.field.from_parts(1, 1, [dense(1, 1, [x], 0) for x in sums], self.den)

    def nonzero(self) -> list[tuple[int, int]]:
        """The places of the nonzero entries, row after row."""
        spend(300 * self.rows * self.cols, 7 * self.rows * self.cols)
        places = {k for x in self.parts for k, c in enumerate(x.entries()) if c != 0}
        return [divmod(k, self.cols) for k in sorted(places)]

    def elements(self) -> list[int]:
        """Over a finite field: the entries row after row, each as the integer whose digits are its coefficients."""
        spend(600 * self.rows * self.cols, 12 * self.rows * self.cols)
        cells = list(map(int, self.parts[-1].entries()))
        for part in reversed(self.parts[:-1]):
            cells = [x * self.field.p + int(c) for x, c in zip(cells, part.entries())]
        return cells

    def lines(self) -> list[list[int]]:
        """Over a finite field: the rows of `elements`."""
        cells = self.elements()
        return [cells[i * self.cols : (i + 1) * self.cols] for i in range(self.rows)]

    def rank(self) -> int:
        return self.field.rank_of(self)

    def echelon(self) -> tuple[Matrix, list[int]]:
        """The nonzero rows of the reduced echelon form, and their pivot columns."""
        return self.field.echelon_of(self)

    def kernel(self) -> Matrix:
        """The solutions of m x = 0 that are 1 at one column without a pivot and 0 at the others, as rows."""
        if (found := null_space(self)) is not None:
            return Matrix(self.field, found.nrows(), self.cols, [found])
        reduced, pivots = self.field.echelon_of(self)
        free = sorted(set(range(self.cols)) - set(pivots))
        blocks = [self.field.identity(len(free)), -reduced.select(range(len(pivots)), free)]
        order = sorted(range(self.cols), key=(free + pivots).__getitem__)
        return self.field.stack(blocks, len(free)).select(order, range(len(free))).transpose()

    def inverse(self) -> Matrix | None:
        """None unless the matrix is square and invertible."""
        n = self.rows
        reduced, pivots = self.field.beside([self, self.field.identity(n)], n).echelon()
        return reduced.select(range(n), range(n, 2 * n)) if self.cols == n and pivots == list(range(n)) else None


class Field:
    """Q[a]/(f) if p is 0, and GF(p)[a]/(f) otherwise. The polynomial f is listed from its constant up."""

    def __init__(self, p: int, polynomial: Sequence[int] = (0, 1), name: str = "") -> None:
        self.p, self.polynomial, self.degree, self.name = p, tuple(polynomial), len(polynomial) - 1, name

    def digits(self, n: int) -> list[int]:
        """Over GF(p^k), the coefficients of the element that the integer n stands for."""
        n %= self.p**self.degree
        return [n // self.p**k % self.p for k in range(self.degree) if k == 0 or self.p**k <= n]

    def product(self, rows: int, cols: int, xs: Sequence[Any], ys: Sequence[Any], den: int) -> Matrix:
        words = charge_product(rows, cols, xs, ys, self.p)
        return track(self.remainder(rows, cols, convolution(xs, ys), den), words)

    def remainder(self, rows: int, cols: int, parts: list[Any], den: int) -> Matrix:
        """Remove the high powers from a polynomial in a, by f(a) = 0."""
        while len(parts) > self.degree:
            top = parts.pop()
            if (leading := self.polynomial[-1]) != 1:
                parts, den = [x * leading for x in parts], den * leading
            for k, c in enumerate(self.polynomial[:-1], len(parts) - self.degree):
                parts[k] = parts[k] + top * -c if c else parts[k]
        return Matrix(self, rows, cols, parts, den)

    def from_parts(self, rows: int, cols: int, parts: list[Any], den: int = 1) -> Matrix:
        """From tables of integers, at most as many as the degree."""
        return Matrix(self, rows, cols, parts, den)

    def matrix(self, lines: Sequence[Sequence[int]], cols: int) -> Matrix:
        return Matrix(self, len(lines), cols, [dense(len(lines), cols, [x for line in lines for x in line], self.p)])

    def zero(self, rows: int, cols: int) -> Matrix:
        return Matrix(self, rows, cols, [sparse(rows, cols, {}, self.p)])

    def identity(self, n: int) -> Matrix:
        return Matrix(self, n, n, [sparse(n, n, {(i, i): 1 for i in range(n)}, self.p)])

    def placed(self, rows: int, cols: int, blocks: Sequence[tuple[int, int, Matrix]]) -> Matrix:
        """Zero but for the blocks, which do not overlap. Each is given with the row and column of its corner."""
        assert all(top + m.rows <= rows and left + m.cols <= cols for top, left, m in blocks)
        if len(blocks) == 1 and (blocks[0][2].rows, blocks[0][2].cols) == (rows, cols):
            return blocks[0][2]
        den = lcm(*(m.den for _, _, m in blocks))
        given = [(top, left, m.parts_over(den)) for top, left, m in blocks]
        count = max((len(parts) for _, _, parts in given), default=1)
        tables = [assembled(rows, cols, [(i, j, x[k]) for i, j, x in given if x[k:]], self.p) for k in range(count)]
        return Matrix(self, rows, cols, tables, den)

    def stack(self, blocks: Sequence[Matrix], cols: int) -> Matrix:
        """One above the other."""
        tops = [0, *accumulate(m.rows for m in blocks)]
        return self.placed(tops[-1], cols, [(top, 0, m) for top, m in zip(tops, blocks)])

    def beside(self, blocks: Sequence[Matrix], rows: int) -> Matrix:
        return self.stack([block.transpose() for block in blocks], rows).transpose()

    def diagonal(self, blocks: Sequence[Matrix]) -> Matrix:
        places, top, left = [], 0, 0
        for block in blocks:
            places.append((top, left, block))
            top, left = top + block.rows, left + block.cols
        return self.placed(top, left, places)

    def span(self, n: int) -> Any:
        return Span(self, n)

    def rank_of(self, m: Matrix) -> int:
        table, k = over_prime_field(m)
        return rank_over_q(table) // k

    def echelon_of(self, m: Matrix) -> tuple[Matrix, list[int]]:
        table, k = over_prime_field(m)
        reduced, pivots, den = echelon_over_q(table)
        return from_prime_field(m, reduced if den > 0 else reduced * -1, pivots, k, abs(den))

    def closure_name(self) -> str:
        return f"the algebraic closure of {self.name}" if self.name else "C"

    def show_entry(self, m: Matrix) -> str:
        """The entry of a 1 x 1 matrix."""
        coefficients = [Fraction(int(x.entries()[0]), m.den) for x in m.parts]
        if self.name:
            return show_polynomial(coefficients)
        re, im = [*coefficients, Fraction(0)][:2]
        return show(re) + (f" {'-' if im < 0 else '+'} {show(abs(im))}*i" if im else "")


class Span:
    """A row space that grows. A row times `residual` is that row modulo the space."""

    def __init__(self, field: Field, n: int) -> None:
        self.residual, self.dimension = field.identity(n), 0

    def add(self, rows: Matrix) -> Matrix:
        """Returns a basis of what is new."""
        new, pivots = (rows * self.residual).echelon()
        if pivots:
            self.residual -= self.residual.select(range(rows.cols), pivots) * new
            self.dimension += len(pivots)
        return new


def over_prime_field(m: Matrix) -> tuple[Any, int]:
    """A table whose rows span the row space of m over the prime field, with k columns for each one of m; and k.

    Its rows are those of m, a m, ..., a^(k-1) m, with each entry spread out into its k coefficients. If all entries lie
    in the prime field, k = 1 will do.
    """
    if len(m.parts) == 1:
        return m.parts[0], 1
    multiples = [m]
    while len(multiples) < m.field.degree:
        multiples.append(m.field.product(m.rows, m.cols, multiples[-1].parts, [0, 1], 1))
    return interleaved([x.parts for x in multiples], m.rows, m.cols, m.field.p), m.field.degree


def from_prime_field(m: Matrix, reduced: Any, pivots: list[int], k: int, den: int) -> tuple[Matrix, list[int]]:
    """The echelon form of m from that of `over_prime_field`, whose pivots come in runs of k: the first of each run."""
    rows = range(0, len(pivots), k)
    parts = [subtable(reduced, rows, range(j, m.cols * k, k), m.field.p) for j in range(k)]
    return Matrix(m.field, len(rows), m.cols, parts, den).lowest_terms(), [j // k for j in pivots[::k]]


RATIONALS = Field(0, name="Q")
GAUSSIAN = Field(0, (1, 0, 1))  # Q(i), the field of a problem that names none
