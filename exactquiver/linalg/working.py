"""Working fields: the finite fields in which a search runs, and the way back from them.

In characteristic 0 they are residue fields at word-size primes. Over a finite field they are extensions, large enough
for random scalars to be generic.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, count, islice, takewhile
from typing import Any

import flint

from .base import Field
from .exact import fmpz
from .fields import BLAS_PRIMES, finite_field
from .finite import FiniteField, FiniteMatrix

SMALLEST_SIZE = 80  # a random point then lies on a hypersurface of degree d with probability about d/80 at most
CANDIDATES = 32  # primes with a root, of which the one with the most factors is used


def working_fields(K: Field[Any], seed: int) -> Iterator[FiniteField]:
    """An endless supply, in which a finite K gets ever larger extensions."""
    return _extensions(K) if K.characteristic else _residue_fields(K.modulus, 2**62 - 2**32 * (seed % 2**24))


def own_field(K: FiniteField) -> FiniteField:
    """A finite field as its own working field. Reducing to it costs nothing."""
    return extension(K, 1)


def blas_fields(K: Field[Any], seed: int) -> Iterator[FiniteField]:
    """The same, but in characteristic 0 first the short primes of `arrays`: far quicker on large matrices."""
    short: Iterable[FiniteField] = ()
    if not K.characteristic:
        short = takewhile(
            lambda field: field.p > 2**21, _residue_fields(K.modulus, BLAS_PRIMES - 2**10 * (seed % 2**10))
        )
    return chain(short, working_fields(K, seed))


def _residue_fields(modulus: tuple[int, ...], bound: int) -> Iterator[FiniteField]:
    """In decreasing order of the primes."""
    while True:
        field = _residue_field_below(modulus, bound)
        bound = field.p
        yield field


def _factorizations(modulus: tuple[int, ...], bound: int) -> Iterator[tuple[int, list[Any]]]:
    """Primes below the bound at which the modulus keeps its degree and is squarefree with a root; and its factors."""
    for p in range(bound - 1 - bound % 2, 0, -2):
        if fmpz(p).is_prime() and modulus[-1] % p:
            factors = flint.nmod_poly(list(modulus), p).factor()[1]
            if all(power == 1 for _, power in factors) and any(f.degree() == 1 for f, _ in factors):
                yield p, sorted((f for f, _ in factors), key=lambda f: (f.degree(), list(map(int, f.coeffs()))))


@lru_cache(maxsize=4096)
def _residue_field_below(modulus: tuple[int, ...], bound: int) -> FiniteField:
    """A prime that splits further has smaller residue fields, which makes lifting cheaper."""
    best: tuple[int, list[Any]] = 0, []
    for p, factors in islice(_factorizations(modulus or (0, 1), bound), CANDIDATES):
        best = max(best, (p, factors), key=lambda pair: len(pair[1]))
        if factors[-1].degree() == 1:
            break
    return _residue_field(best[0], best[1][0])


def _residue_field(p: int, factor: Any) -> FiniteField:
    if factor.degree() == 1:
        return finite_field(p).with_root(int(-factor[0]))
    field = finite_field(p, tuple(map(int, factor.coeffs())))
    return field.with_root(field.generator)


def conjugates(K: Field[Any], field: FiniteField) -> list[FiniteField]:
    """The residue fields of a number field at the other primes above p."""
    others = _conjugates(K.modulus, field.p, field.root)
    return [field.with_root(other.root) if other.degree == 1 else other for other in others]


@lru_cache(maxsize=4096)
def _conjugates(modulus: tuple[int, ...], p: int, root: int) -> tuple[FiniteField, ...]:
    factors = flint.nmod_poly(list(modulus), p).factor()[1]
    return tuple(_residue_field(p, f) for f, _ in factors if f(root))


def _powers_of_root(field: FiniteField, count: int) -> list[list[int]]:
    """The coefficients of 1, root, root^2, ..."""
    power, rows = field.identity(1), []
    for _ in range(count):
        rows.append(field.digits(power.code(0, 0)))
        power = power * field.root
    return rows


def coefficients_modulo_p(fields: Sequence[FiniteField], images: list[list[FiniteMatrix]]) -> list[list[Any]]:
    """For each matrix, known by its image in every residue field above p, its coefficients of 1, a, a^2, ...

    By the Chinese remainder theorem, those images depend on the coefficients by an invertible linear map.
    """
    base, d = fields[0], sum(field.degree for field in fields)
    tables = [_powers_of_root(field, d) for field in fields]
    evaluation = base.matrix(d, d, [c for j in range(d) for table in tables for c in table[j]])
    inverse = evaluation.solve(base.identity(d))
    assert inverse is not None, "the factors of the modulus are coprime"

    def solved(known: list[FiniteMatrix]) -> list[Any]:
        first, *rest = (part for m in known for part in getattr(m, "powers", [m]))
        return [
            sum((x * inverse.code(i, j) for i, x in enumerate(rest, 1)), first * inverse.code(0, j)) for j in range(d)
        ]

    return [solved(known) for known in images]


def _extensions(K: Any) -> Iterator[FiniteField]:
    """Each size is offered several times, since a failure is usually bad luck."""
    steps = next(k for k in count(1) if K.size**k >= SMALLEST_SIZE)
    if K.p == 2 and 8 % K.degree == 0:  # the entries may as well fill a byte
        steps = 8 // K.degree
    for doublings in count():
        yield from [extension(K, steps << doublings)] * (2 << doublings)


@lru_cache(maxsize=256)
def extension(K: FiniteField, steps: int) -> FiniteField:
    """Of this degree over K."""
    if steps == 1:
        return K.with_root(K.generator)
    polynomial = flint.fq_default_ctx(K.p, K.degree * steps).modulus()
    field = finite_field(K.p, tuple(map(int, polynomial.coeffs())))
    roots = field.polynomial(K.modulus or (0, 1)).roots()
    return field.with_root(min(field.code(root.to_list()) for root, _ in roots))


def descended(K: FiniteField, matrix: FiniteMatrix) -> FiniteMatrix | None:
    """The matrix over the finite field K that has this image in a working field, if there is one."""
    field = matrix.field
    if field == K:
        return matrix.over(K)
    codes, base = matrix.integers(), finite_field(K.p)
    distinct = sorted(set(codes))
    columns = [*_powers_of_root(field, K.degree), *map(field.digits, distinct)]
    reduced, pivots = base.matrix(len(columns), field.degree, [c for column in columns for c in column]).T.echelon()
    if len(pivots) > K.degree:  # some entry is no combination of the powers of the root
        return None
    preimages = {c: K.code([reduced.code(i, j) for i in range(K.degree)]) for j, c in enumerate(distinct, K.degree)}
    return K.matrix(matrix.rows, matrix.cols, [preimages[c] for c in codes])
