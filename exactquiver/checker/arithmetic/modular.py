"""Finite fields, and the reduction of a problem to one."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import Any

from ..objects.representation import Representation
from ..rejection import require
from ..syntax import form, row
from .base import Field, Matrix
from .fast import echelon_modulo, modulo, rank_modulo

FINITE_FIELDS: dict[str, Any] = {}
WORKING_FIELDS: dict[Any, Any] = {}


@lru_cache(maxsize=64)
def is_prime(n: int) -> bool:
    """Miller-Rabin with the first twelve primes as bases, which no composite number below 2**64 passes."""
    bases = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
    if n < 2 or any(n % a == 0 for a in bases):
        return n in bases
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    runs = (list(accumulate(range(twos - 1), lambda x, _: x * x % n, initial=pow(a, n >> twos, n))) for a in bases)
    return all(squares[0] == 1 or n - 1 in squares for squares in runs)


class FiniteField(Field):
    """GF(p). As the working field of a proof it has a `root`: the image of the generator of the problem's field."""

    root: int

    def from_parts(self, rows: int, cols: int, parts: list[Any], den: int = 1) -> Matrix:
        return self.divided(Matrix(self, rows, cols, [modulo(x, self.p) for x in parts]), den)

    def divided(self, m: Matrix, den: int) -> Matrix:
        require(den % self.p, "reducible", "a denominator vanishes modulo the prime")
        return m if den == 1 else m * pow(den, -1, self.p)

    def reduce(self, m: Matrix) -> Matrix:
        """The image of a matrix over the problem's field, by Horner's rule."""
        m = m if m.den % self.p else m.lowest_terms()
        value, *lower = (self.from_parts(m.rows, m.cols, [x], m.den) for x in reversed(m.parts))
        for term in lower:
            value = value * self.root + term
        return value

    def reduction(self, V: Representation) -> Representation:
        return Representation(self, V.dims, [(t, h, self.reduce(m)) for t, h, m in V.arrows])

    def rank_of(self, m: Matrix) -> int:
        return rank_modulo(m.parts[0], self.p)

    def echelon_of(self, m: Matrix) -> tuple[Matrix, list[int]]:
        reduced, pivots = echelon_modulo(m.parts[0], self.p)
        return Matrix(self, m.rows, m.cols, [reduced]).select(range(len(pivots)), range(m.cols)), pivots


def working_field(K: Field, data: Any) -> FiniteField:
    """The root defines a homomorphism on Z[a], which extends to a valuation ring of the closure of K (Chevalley).
    Along it each subrepresentation reduces to one of the same dimension vector, so a bound modulo p holds over K."""
    if isinstance(data, dict):
        return form(data, WORKING_FIELDS, "the working field")(K, data)
    p, root = row(data, "the field", 2)
    require(K.p or p < 2**64 and is_prime(p), "prime", "the modulus is not a prime below 2^64")
    require(K.p in (0, p), "characteristic", "the working field has another characteristic than the problem")
    field = type(K)(p) if isinstance(K, FiniteField) and K.p == p else FiniteField(p)
    field.root = root % p
    value = sum(c * pow(root, k, p) for k, c in enumerate(K.polynomial))
    require(value % p == 0, "root", "the generator is sent to no root")
    return field


def evaluated(coefficients: Sequence[int], m: Matrix) -> Matrix:
    """The value at a square matrix of a polynomial, listed from its constant up."""
    one = m.field.identity(m.rows)
    value = m.field.zero(m.rows, m.rows)
    for c in reversed(coefficients):
        value = value * m + one * c
    return value


def closure(
    field: Field, dims: Sequence[int], maps: Sequence[tuple[int, int, Matrix]], seeds: Iterable[tuple[int, Matrix]]
) -> int:
    """The total dimension of the smallest family of subspaces that holds the seeds and that the maps preserve.

    A seed is a vertex with a matrix of row vectors. Maps act on rows; one matrix may hold several side by side.
    """
    spans = [field.span(n) for n in dims]
    leaving: list[list[tuple[int, Matrix]]] = [[] for _ in dims]
    for t, h, m in maps:
        leaving[t].append((h, m))
    waiting = list(seeds)
    while waiting:  # all that has reached a vertex is added at once, which is far quicker than row by row
        arrived: dict[int, list[Matrix]] = {}
        for v, rows in waiting:
            if spans[v].dimension < (n := dims[v]):
                arrived.setdefault(v, []).append(rows.reshape(rows.rows * rows.cols // n, n))
        new = [(v, spans[v].add(field.stack(blocks, dims[v]))) for v, blocks in arrived.items()]
        waiting = [(h, rows * m) for v, rows in new if rows.rows for h, m in leaving[v] if spans[h].dimension < dims[h]]
    return sum(span.dimension for span in spans)
