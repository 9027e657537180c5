"""Matrices over K[t], and their determinants. A matrix over Z is one of degree 0 over Q."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from math import factorial, lcm
from typing import Any

from ..budget import spend
from .base import RATIONALS, Field, Matrix
from .fast import dense


class Parametric:
    """The matrix terms[0] + terms[1] t + ..., whose last term is not 0."""

    def __init__(self, field: Field, rows: int, cols: int, terms: Sequence[Matrix]) -> None:
        self.field, self.rows, self.cols, self.terms = field, rows, cols, list(terms)
        while self.terms and not self.terms[-1]:
            self.terms.pop()

    def term(self, k: int) -> Matrix:
        return self.terms[k] if k < len(self.terms) else self.field.zero(self.rows, self.cols)

    def each(self, rows: int, cols: int, linear: Callable[[Matrix], Matrix]) -> Parametric:
        return Parametric(self.field, rows, cols, list(map(linear, self.terms)))

    def transpose(self) -> Parametric:
        return self.each(self.cols, self.rows, lambda m: m.transpose())

    def select(self, rows: Sequence[int], cols: Sequence[int]) -> Parametric:
        return self.each(len(rows), len(cols), lambda m: m.select(rows, cols))

    def reshape(self, rows: int, cols: int) -> Parametric:
        return self.each(rows, cols, lambda m: m.reshape(rows, cols))

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Parametric) -> Parametric:
        assert (self.rows, self.cols) == (other.rows, other.cols)
        xs, ys = self.terms, other.terms
        return Parametric(
            self.field, self.rows, self.cols, [x + y for x, y in zip(xs, ys)] + xs[len(ys) :] + ys[len(xs) :]
        )

    def __sub__(self, other: Parametric) -> Parametric:
        return self + other * -1

    def __mul__(self, other: Parametric | int) -> Parametric:
        if isinstance(other, int):
            return self.each(self.rows, self.cols, lambda m: m * other)
        assert self.cols == other.rows
        xs, ys = self.terms, other.terms
        terms = [x * y for x in xs for y in ys] if min(len(xs), len(ys)) <= 1 else _by_substitution(self.field, xs, ys)
        return Parametric(self.field, self.rows, other.cols, terms)

    def times(self, scalar: Parametric) -> Parametric:
        """The multiple by the entry of a 1 x 1 matrix."""
        return (self.reshape(self.rows * self.cols, 1) * scalar).reshape(self.rows, self.cols)

    def at(self, t: int) -> Matrix:
        """The value at an integer. Neighbouring terms are joined in pairs, which keeps the numbers short."""
        terms = self.terms or [self.term(0)]
        while len(terms) > 1:
            terms, t = [x + y * t for x, y in zip(terms[::2], terms[1::2])] + terms[len(terms) // 2 * 2 :], t * t
        return terms[0]


def constant(m: Matrix) -> Parametric:
    return Parametric(m.field, m.rows, m.cols, [m])


def placed(K: Field, rows: int, cols: int, blocks: Sequence[tuple[int, int, Parametric]]) -> Parametric:
    """Zero but for the blocks, which do not overlap. Each is given with the row and column of its corner."""
    powers = range(max([len(m.terms) for _, _, m in blocks], default=0))
    terms = [K.placed(rows, cols, [(i, j, m.terms[k]) for i, j, m in blocks if m.terms[k:]]) for k in powers]
    return Parametric(K, rows, cols, terms)


def flattened(K: Field, matrices: Sequence[Parametric], size: int) -> Parametric:
    """A row for each of these matrices of `size` entries."""
    return placed(K, len(matrices), size, [(i, 0, m.reshape(1, size)) for i, m in enumerate(matrices)])


def _bits(tables: Sequence[Any]) -> int:
    spend(200 * sum(x.nrows() * x.ncols() for x in tables))
    return max([c.bit_length() for x in tables for c in x.entries()], default=0)


def _by_substitution(K: Field, xs: Sequence[Matrix], ys: Sequence[Matrix]) -> list[Matrix]:
    """Kronecker's product: multiply the values at a power of 2 so high that its digits are the coefficients."""
    scale, bits, sides = K.polynomial[-1] ** (K.degree - 1), 0, []
    for terms in (xs, ys):
        den = lcm(*(m.den for m in terms))
        whole = [Matrix(K, m.rows, m.cols, m.parts_over(den)) for m in terms]
        bits += _bits([x for m in whole for x in m.parts])
        sides.append((Parametric(K, terms[0].rows, terms[0].cols, whole), den))
    # A coefficient sums so many products. Removing a power of a multiplies it by at most twice the height of f.
    bits += (xs[0].cols * len(xs) * K.degree).bit_length() + (K.degree - 1) * (
        2 * max(map(abs, K.polynomial))
    ).bit_length()
    (X, x_den), (Y, y_den), width, count = *sides, bits // 8 + 1, len(xs) + len(ys) - 1
    value = (X.at(256**width) * Y.at(256**width) * scale).lowest_terms()
    assert value.den == 1
    half = 256**width // 2
    offset, digits = int.from_bytes(half.to_bytes(width, "little") * count, "little"), []
    for part in value.parts:
        cells = [(int(c) + offset).to_bytes(width * count, "little") for c in part.entries()]
        digits.append(
            [[int.from_bytes(c[k : k + width], "little") - half for c in cells] for k in range(0, width * count, width)]
        )
    rows, cols, den = value.rows, value.cols, x_den * y_den * scale
    return [Matrix(K, rows, cols, [dense(rows, cols, cells, 0) for cells in parts], den) for parts in zip(*digits)]


def coordinates(m: Matrix) -> Matrix:
    """The rational matrices of 1, a, a^2, ..., side by side."""
    blocks = [(0, k * m.cols, Matrix(RATIONALS, m.rows, m.cols, [x], m.den)) for k, x in enumerate(m.parts)]
    return RATIONALS.placed(m.rows, m.cols * m.field.degree, blocks)


def powers(x: Matrix, count: int) -> list[Matrix]:
    """The first so many, from the power 0, of a 1 x 1 matrix."""
    return list(accumulate([x] * count, lambda y, z: (y * z).lowest_terms(), initial=x.field.identity(1)))[:count]


def _degree_bound(M: Parametric) -> int:
    """If entry (i, j) has degree at most r_i + c_j, the determinant has at most their sum."""
    degrees = {place: k for k, m in enumerate(M.terms) for place in m.nonzero()}
    r, c = [0] * M.rows, [-len(M.terms)] * M.cols
    for (i, _), k in degrees.items():
        r[i] = max(r[i], k)
    for (i, j), k in degrees.items():
        c[j] = max(c[j], k - r[i])
    return max(sum(r) + sum(c), 0)


def _integer_determinant(table: Any, bits: int) -> int:
    """By FLINT, or by Bareiss's elimination, in which each entry is a minor and the divisions are exact."""
    n, quick = table.nrows(), hasattr(table, "det")
    words = 1 + n * bits // 128
    spend(3000 + n**3 * (words if quick else 30 + 3 * words**1.6), n * n * (1 if quick else words))
    if quick:
        return int(table.det())
    lines, sign, last = table.tolist(), 1, 1
    while lines:
        if (at := next((i for i, line in enumerate(lines) if line[0]), None)) is None:
            return 0
        first, *pivot = lines.pop(at)
        lines = [[(first * x - line[0] * y) // last for x, y in zip(line[1:], pivot)] for line in lines]
        sign, last = sign * (-1) ** at, first
    return sign * last


def _around_zero(degree: int) -> range:
    return range(-(degree // 2), degree - degree // 2 + 1)


def _interpolated(values: list[int]) -> list[int]:
    """Newton's formula. For integer coefficients, the k-th difference at consecutive integers is a multiple of k!."""
    spend(len(values) ** 2 * (150 + max(map(int.bit_length, values)) // 16))
    points, differences = _around_zero(len(values) - 1), []
    for k in range(len(points)):
        differences.append(divmod(values[0], factorial(k)))
        values = [y - x for x, y in pairwise(values)]
    f: list[int] = []
    for t, (c, rest) in zip(reversed(points), reversed(differences)):
        assert not rest
        f = [x - t * y for x, y in zip([c, *f], [*f, 0])]
    return f


def determinant(M: Parametric) -> Matrix:
    """The coefficients of det M as a row, up to a positive rational factor. For integer entries that factor is 1.

    The generator a is taken for a second variable, so that the values at integers t and a are integers.
    """
    assert M.rows == M.cols
    K, n = M.field, M.rows
    if not M:
        return K.matrix([[int(not n)]], 1)
    terms = [(j, k, Matrix(RATIONALS, n, n, [x], m.den)) for k, m in enumerate(M.terms) for j, x in enumerate(m.parts)]
    terms = [term for term in terms if term[2]]
    flat = RATIONALS.stack([m.reshape(1, n * n) for _, _, m in terms], n * n).numerator()
    ts, generators = _around_zero(_degree_bound(M)), _around_zero(n * max(j for j, _, _ in terms))
    bits = _bits(flat.parts) + len(M.terms) * len(ts).bit_length() + K.degree * len(generators).bit_length()
    spend(len(ts) * (len(ts) * 150 + len(generators) * 10_000))

    def value(t: int, a: int) -> int:
        monomials = RATIONALS.matrix([[a**j * t**k for j, k, _ in terms]], len(terms))
        return _integer_determinant((monomials * flat).reshape(n, n).parts[0], bits)

    in_a = K.matrix([_interpolated([value(t, a) for a in generators]) for t in ts], len(generators))
    reduction = K.stack(powers(K.product(1, 1, K.identity(1).parts, [0, 1], 1), len(generators)), 1).numerator()
    coordinates = [_interpolated(list(map(int, x.entries()))) for x in (in_a * reduction).parts]
    return Matrix(K, 1, len(ts), [dense(1, len(ts), f, 0) for f in coordinates])
