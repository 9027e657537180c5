"""Matrices of polynomials in the parameter. A matrix over Z is one of degree 0 over Q."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from math import comb, factorial, lcm
from typing import Any

import flint

from .. import proofs
from ..entries.fields import ExactField
from ..linalg.exact import fmpz_mat
from ..linalg.fields import from_parts
from ..progress import checkpoint
from .polynomials import Poly, fmpq_poly

fmpz_poly: Any = flint.fmpz_poly
SCHOOLBOOK = 64  # pairs of terms up to which multiplying each pair is quicker than packing


class PolyMat:
    """The matrix terms[0] + terms[1] t + ..., whose last term is not 0."""

    def __init__(self, K: ExactField, rows: int, cols: int, terms: Sequence[Any] = ()) -> None:
        self.K, self.rows, self.cols, self.terms = K, rows, cols, list(terms)
        while self.terms and not self.terms[-1]:
            self.terms.pop()

    @staticmethod
    def constant(K: ExactField, m: Any) -> PolyMat:
        return PolyMat(K, m.rows, m.cols, [m])

    @staticmethod
    def of_integers(K: ExactField, lines: Sequence[Sequence[int]], cols: int) -> PolyMat:
        return PolyMat.constant(K, K.matrix(len(lines), cols, [x for line in lines for x in line]))

    @staticmethod
    def of(K: ExactField, rows: int, cols: int, entries: Sequence[Poly]) -> PolyMat:
        """From its entries, row by row."""
        lists = list(map(cache(Poly.coefficients), entries))  # most are often one and the same 0
        powers = range(max(map(len, lists), default=0))
        terms = [K.from_entries(rows, cols, [f[k] if k < len(f) else (0, 1) for f in lists]) for k in powers]
        return PolyMat(K, rows, cols, terms)

    @staticmethod
    def scalar(f: Poly) -> PolyMat:
        return PolyMat.of(f.K, 1, 1, [f])

    def entry(self, i: int, j: int) -> Poly:
        return Poly.of(self.K, [m.entry(i, j) for m in self.terms])

    def polynomials(self) -> list[Poly]:
        """The entries, row by row."""
        cells = [m.entries() for m in self.terms]
        return [Poly.of(self.K, [own[k] for own in cells]) for k in range(self.rows * self.cols)]

    def row_degrees(self) -> list[int]:
        """A zero row counts as constant."""
        degrees = [0] * self.rows
        for k, there in enumerate(m.nonzero() for m in self.terms):
            degrees = [k if any(there[i * self.cols : (i + 1) * self.cols]) else d for i, d in enumerate(degrees)]
        return degrees

    def term(self, k: int) -> Any:
        return self.terms[k] if k < len(self.terms) else self.K.sparse(self.rows, self.cols)

    def each(self, rows: int, cols: int, linear: Callable[[Any], Any]) -> PolyMat:
        return PolyMat(self.K, rows, cols, list(map(linear, self.terms)))

    @property
    def T(self) -> PolyMat:
        return self.each(self.cols, self.rows, lambda m: m.T)

    def block(self, rows: Sequence[int], cols: Sequence[int] | None = None) -> PolyMat:
        taken = range(self.cols) if cols is None else cols
        return self.each(len(rows), len(taken), lambda m: m.take_rows(rows).take_cols(taken))

    def reshaped(self, rows: int, cols: int) -> PolyMat:
        return self.each(rows, cols, lambda m: m.reshaped(rows, cols))

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: PolyMat) -> PolyMat:
        xs, ys = self.terms, other.terms
        return PolyMat(self.K, self.rows, self.cols, [x + y for x, y in zip(xs, ys)] + xs[len(ys) :] + ys[len(xs) :])

    def __sub__(self, other: PolyMat) -> PolyMat:
        return self + other * -1

    def __mul__(self, c: int) -> PolyMat:
        return self.each(self.rows, self.cols, lambda m: m * c)

    def __matmul__(self, other: PolyMat) -> PolyMat:
        checkpoint()
        xs, ys = self.terms, other.terms
        if len(xs) * len(ys) > SCHOOLBOOK and min(len(xs), len(ys)) > 4:
            return _packed_product(self, other)
        terms = [self.K.sparse(self.rows, other.cols)] * (len(xs) + len(ys) - 1)
        for i, x in enumerate(xs):
            for k, y in enumerate(ys, i):
                terms[k] = terms[k] + x @ y
        return PolyMat(self.K, self.rows, other.cols, terms)

    def times(self, scalar: PolyMat) -> PolyMat:
        return (self.reshaped(self.rows * self.cols, 1) @ scalar).reshaped(self.rows, self.cols)

    def at(self, t: int) -> Any:
        """The value at an integer. Joining neighbouring terms in pairs keeps the numbers short."""
        terms = self.terms or [self.term(0)]
        while len(terms) > 1:
            terms, t = [x + y * t for x, y in zip(terms[::2], terms[1::2])] + terms[len(terms) // 2 * 2 :], t * t
        return terms[0]

    def json(self, variables: int) -> list[Any]:
        """Its terms, each after its exponents."""
        return [[proofs.row([k] * variables), proofs.matrix(m)] for k, m in enumerate(self.terms) if m]


def placed(K: ExactField, rows: int, cols: int, blocks: Sequence[tuple[int, int, PolyMat]]) -> PolyMat:
    """Zero but for disjoint blocks, each given with the position of its corner."""
    powers = range(max((len(m.terms) for _, _, m in blocks), default=0))
    return PolyMat(K, rows, cols, [K.placed(rows, cols, [(i, j, m.term(k)) for i, j, m in blocks]) for k in powers])


def stacked(K: ExactField, matrices: Sequence[PolyMat], cols: int) -> PolyMat:
    powers = range(max((len(m.terms) for m in matrices), default=0))
    terms = [K.stack([m.term(k) for m in matrices], cols) for k in powers]
    return PolyMat(K, sum(m.rows for m in matrices), cols, terms)


def flattened(K: ExactField, matrices: Sequence[PolyMat], size: int) -> PolyMat:
    """A row for each of these matrices of `size` entries."""
    powers = range(max((len(m.terms) for m in matrices), default=0))
    return PolyMat(K, len(matrices), size, [K.flattened([m.term(k) for m in matrices], size) for k in powers])


def _packed_product(X: PolyMat, Y: PolyMat) -> PolyMat:
    """Kronecker's substitution: the coefficients are the digits of the product at a high power of 2."""
    K, count = X.K, len(X.terms) + len(Y.terms) - 1
    modulus = K.modulus or (0, 1)
    dens = [lcm(*(m.den for m in M.terms)) for M in (X, Y)]
    X, Y, scale = X * dens[0], Y * dens[1], modulus[-1] ** (K.degree - 1)
    bits = sum(max(c.bit_length() for m in M.terms for part in m.parts for c in part.entries()) for M in (X, Y))
    bits += (X.cols * count * K.degree).bit_length() + K.degree * (2 * max(map(abs, modulus))).bit_length()
    width = bits // 8 + 1
    value, half = X.at(256**width) @ Y.at(256**width) * scale, 256**width // 2
    offset, parts = half * (256 ** (width * count) - 1) // (256**width - 1), []
    for part in value.parts:
        cells = [(int(c) + offset).to_bytes(width * count, "little") for c in part.entries()]
        digits = (
            [int.from_bytes(c[k * width : (k + 1) * width], "little") - half for c in cells] for k in range(count)
        )
        parts.append([fmpz_mat(X.rows, Y.cols, line) for line in digits])
    return PolyMat(K, X.rows, Y.cols, [from_parts(K, term, dens[0] * dens[1] * scale) for term in zip(*parts)])


def _degree_bound(M: PolyMat) -> int:
    """Subtract from the degrees of the entries the greatest in each row, and then the greatest in each column."""
    degrees = [-len(M.terms)] * (M.rows * M.cols)
    for k, m in enumerate(M.terms):
        degrees = [k if there else d for d, there in zip(degrees, m.nonzero())]
    lines = [degrees[i * M.cols : (i + 1) * M.cols] for i in range(M.rows)]
    tops = list(map(max, lines))
    return max(0, sum(tops) + sum(max(d - top for d, top in zip(column, tops)) for column in zip(*lines)))


def _lagrange(weighted: Sequence[tuple[int, Any]]) -> tuple[Any, Any]:
    """The sum of w/(t - x) over the pairs (x, w), as a numerator and a denominator."""
    if len(weighted) == 1:
        return fmpz_poly([weighted[0][1]]), fmpz_poly([-weighted[0][0], 1])
    (f, p), (g, q) = _lagrange(weighted[: len(weighted) // 2]), _lagrange(weighted[len(weighted) // 2 :])
    return f * q + g * p, p * q


def _interpolated(values: Sequence[Any]) -> Any:
    """The polynomial over Z with these values at consecutive integers around 0."""
    degree = len(values) - 1
    weighted = [(k - degree // 2, x * comb(degree, k) * (-1) ** (degree - k)) for k, x in enumerate(values)]
    return _lagrange(weighted)[0] // factorial(degree)


def determinant(M: PolyMat) -> Poly:
    """Up to a rational factor, which is 1 for integer entries. The generator a is taken for a second variable."""
    if not M:
        return Poly.of(M.K, [] if M.rows else [(1, 1)])
    n, den, degree = M.rows, lcm(*(m.den for m in M.terms)), _degree_bound(M)
    terms = [(j, k, x) for k, m in enumerate(M.terms) for j, x in enumerate((m * den).parts) if not x.is_zero()]
    flat, top = fmpz_mat([x.entries() for _, _, x in terms]), n * max(j for j, _, _ in terms)

    def value(t: int, a: int) -> Any:
        checkpoint("taking a determinant")
        return fmpz_mat(n, n, (fmpz_mat([[a**j * t**k for j, k, _ in terms]]) * flat).entries()).det()

    modulus, rests = fmpq_poly(list(M.K.modulus or (0, 1))), []
    scale = modulus.numer().leading_coefficient() ** top  # which keeps the remainders integral
    for t in range(-(degree // 2), degree - degree // 2 + 1):
        in_a = _interpolated([value(t, a) for a in range(-(top // 2), top - top // 2 + 1)])
        rests.append((fmpq_poly(in_a * scale) % modulus).numer())
    return Poly(M.K, [fmpq_poly(_interpolated([x[j] for x in rests])) for j in range(min(top + 1, M.K.degree))])
