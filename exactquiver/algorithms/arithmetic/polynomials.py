"""Polynomials over the field K of a problem, as monic rows with the constant first: eigenvalues and factoring."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from math import lcm, prod
from typing import Any

import flint

from ...linalg.finite import FiniteField, Polynomial
from ...linalg.lifting import lift
from ...progress import checkpoint
from ...proofs.modules import Irreducible
from ..search import Search
from ..unlucky_primes import PATIENCE, fields_for, reduce

Row = Any  # a matrix over K with one row
fmpz_poly: Any = flint.fmpz_poly


def modulo(field: FiniteField, f: Row) -> Polynomial:
    return field.polynomial(reduce(field, f).integers())


def _lifted(K: Any, inputs: Sequence[Any], compute: Callable[[FiniteField], Polynomial], search: Search) -> Row:
    """The polynomial that reduces to the computed ones. One prime that had no part in the lifting must agree."""
    aside = next(fields_for(K, search, *inputs, aside=True))
    expected = compute(aside)
    if K.characteristic:
        return K.matrix(1, expected.degree() + 1, aside.codes(expected))

    def as_row(field: FiniteField) -> list[Row]:
        codes = field.codes(compute(field))
        return [field.matrix(1, len(codes), codes)]

    def accept(rows: list[Row]) -> Row | None:
        return rows[0] if modulo(aside, rows[0]) == expected else None

    return lift(K, fields_for(K, search, *inputs), as_row, accept, all(m.is_rational for m in inputs), PATIENCE)


def eigenvalue_factors(K: Any, matrices: Sequence[Any], search: Search) -> list[Row]:
    """The distinct irreducible factors over K of the characteristic polynomials of some matrices."""
    return factored(K, with_eigenvalues(K, matrices, search), search)


def with_eigenvalues(K: Any, matrices: Sequence[Any], search: Search) -> Row:
    """The squarefree polynomial whose roots are their eigenvalues."""
    matrices = [m for m in matrices if m.rows]

    def without_repeats(field: FiniteField) -> Polynomial:
        one = total = field.polynomial([1])
        for m in matrices:
            factors = field.reduce(m).charpoly().factor_squarefree()[1]
            own = prod((f for f, _ in factors), start=one)
            total *= own // own.gcd(total)
        return total

    return _lifted(K, matrices, without_repeats, search)


def factored(K: Any, f: Row, search: Search) -> list[Row]:
    """The irreducible factors of a squarefree polynomial, by increasing degree."""
    checkpoint("factoring a polynomial")
    if f.cols <= 2:
        return [f] * (f.cols - 1)
    if K.characteristic:
        factors = [K.matrix(1, g.degree() + 1, K.codes(g)) for g, _ in K.polynomial(f.integers()).factor()[1]]
    elif f.is_rational:
        over_q = [_monic(K, g) for g, _ in fmpz_poly([c[0] for c in _numerators(f)]).factor()[1]]
        factors = [h for g in over_q for h in _by_norms(K, g, search)]
    else:
        factors = _by_norms(K, f, search)
    return sorted(factors, key=lambda g: (g.cols, g.entries()))


def _monic(K: Any, g: Any) -> Row:
    sign = 1 if g[g.degree()] > 0 else -1
    return K.from_entries(1, g.degree() + 1, [(int(c) * sign, int(g[g.degree()]) * sign) for c in g.coeffs()])


def _numerators(f: Row) -> list[list[int]]:
    entries = f.entries()
    den = lcm(*(entry[-1] for entry in entries))
    return [[c * (den // entry[-1]) for c in entry[:-1]] for entry in entries]


def _by_norms(K: Any, f: Row, search: Search) -> list[Row]:
    """Trager's method: where the norm of f(x - s) is squarefree, its factors over Q are the norms of those of f."""
    if K.degree == 1 or f.cols == 2:
        return [f]
    _, shift, norm = with_norm(K, f)
    factors = [_monic(K, g) for g, _ in fmpz_poly(list(norm)).factor()[1]]

    def common(g: Row) -> Row:
        def compute(field: FiniteField) -> Polynomial:
            shifted = field.polynomial([field.reduce(shift).code(0, 0), 1])
            return modulo(field, f).gcd(modulo(field, g).compose(shifted))

        return _lifted(K, [f, g, shift], compute, search)

    return [f] if len(factors) == 1 else list(map(common, factors))


def _shifts(K: Any) -> Iterator[Sequence[int]]:
    """The coefficients of elements of K, among which one separates the conjugates of any finite set of numbers."""
    for n in count():
        yield K.digits(n) if K.characteristic else (0, n)[: K.degree]


def with_norm(K: Any, f: Row) -> Irreducible:
    """A squarefree f, with an s for which the norm of f(x - s) is squarefree. If f is irreducible, so is that norm."""
    ring: Any = flint.fmpz_mpoly_ctx.get(("x", "a"))
    x, a = ring.gens()
    terms = ring.from_dict({(i, j): c for i, line in enumerate(_numerators(f)) for j, c in enumerate(line) if c})
    modulus = ring.from_dict({(0, j): c for j, c in enumerate(K.modulus or (0, 1)) if c})
    for shift in _shifts(K):
        checkpoint("taking the norm of a polynomial")
        shifted = terms.compose(x - sum(c * a**j for j, c in enumerate(shift)), a)
        resultant = shifted.resultant(modulus, "a").to_dict()
        norm = fmpz_poly([resultant.get((i, 0), 0) for i in range(K.degree * (f.cols - 1) + 1)])
        if K.characteristic:
            norm = flint.fmpz_mod_poly_ctx(K.characteristic)(norm.coeffs()).monic()
        else:
            norm //= norm.content() * (1 if norm[norm.degree()] > 0 else -1)
        if norm.gcd(norm.derivative()).degree() == 0:
            return Irreducible(f, K.from_entries(1, 1, [(*shift, 1)]), tuple(map(int, norm.coeffs())))
    raise AssertionError("the shifts are endless")


def evaluated(f: Row, m: Any) -> Any:
    """f(m), by Horner's scheme. Here f need not be monic."""
    one = m.field.identity(m.rows)
    value, *lower = map(one.times, reversed(f.entries()))
    for term in lower:
        checkpoint("evaluating a polynomial")
        value = value @ m + term
    return value


def derivative(f: Row) -> Row:
    terms = [(*(k * c for c in coefficients), den) for k, (*coefficients, den) in enumerate(f.entries())]
    return f.field.from_entries(1, f.cols - 1, terms[1:])
