"""The eigenvalues of one endomorphism: the summands that they give, and the proof of its polynomial."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

from ...linalg.finite import FiniteField, FiniteMatrix, Polynomial
from ...linalg.lifting import Lifting
from ...linalg.subspace import Subspace
from ...progress import checkpoint
from ...proofs.modules import Endomorphism, Morphism
from ...quivers.module import Exact, ExactSub, Modular, ModularSub, Module, dims_of
from ..arithmetic.polynomials import Row, derivative, evaluated, modulo
from ..search import Search
from ..unlucky_primes import Unlucky, fields_for, reduce


class Primary(NamedTuple):
    """An endomorphism whose eigenvalues are the roots of a polynomial. Only Norton's test allows a reducible one."""

    maps: Morphism
    polynomial: Row

    @property
    def degree(self) -> int:
        return self.polynomial.cols - 1

    def semisimple_part(self) -> Primary:
        """By Newton's iteration for a root of the polynomial, which stays among the polynomials in the map."""
        maps = list(self.maps)
        for v in range(len(maps)):
            while value := evaluated(self.polynomial, maps[v]):
                maps[v] -= evaluated(derivative(self.polynomial), maps[v]).solve(value)
        return Primary(maps, self.polynomial)

    def proved(self, field: FiniteField, search: Search) -> Endomorphism:
        vectors = [_cyclic_vectors(m, field, search) for m in self.maps]
        return Endomorphism(self.maps, self.polynomial, vectors)


def _cyclic_vectors(m: Any, field: FiniteField, search: Search) -> Any:
    """Few rows that generate the space under m. The checker evaluates a polynomial on them alone."""
    K, n, count = m.field, m.rows, 1
    space = Module(field, [n], [(0, 0, reduce(field, m))])
    while 2 * count < n:
        rows = K.matrix(count, n, [search.rng.randrange(K.order or 8) for _ in range(count * n)])
        if space.generated([(0, field.reduce(rows))])[0].dim == n:
            return rows
        count *= 2
    return K.identity(n)


def minimal_polynomial(field: FiniteField, f: Morphism) -> Polynomial:
    """Of an endomorphism reduced to a working field."""
    multiple = field.polynomial([1])
    for own in (reduce(field, m).minpoly() for m in f if m.rows):
        multiple *= own // own.gcd(multiple)
    return multiple


def primary_kernel(m: FiniteMatrix, charpoly: Polynomial, f: Polynomial) -> Subspace[FiniteMatrix]:
    """The sum of the generalized eigenspaces for the roots of a squarefree polynomial."""
    checkpoint("taking a generalized eigenspace")
    f = f.gcd(charpoly)
    dimension = f.degree() and charpoly.gcd(f.pow_mod(m.rows, charpoly)).degree()
    if dimension in (0, m.rows):
        return (Subspace.full if dimension else Subspace.zero)(m.field, m.rows)
    power = m.evaluate(f)
    while (kernel := power.kernel()).rows < dimension:
        power = power @ power
    return Subspace.spanned(kernel)


def primary_parts(V: Exact, phi: Morphism, factors: Sequence[Row], search: Search) -> Iterator[dict[int, ExactSub]]:
    """Fitting's lemma: V is the direct sum of the generalized eigenspaces of an endomorphism.

    Some may be far longer than others. So the number of primes is doubled again and again, and each time those that
    are known are yielded, by the numbers of their factors.
    """
    inputs, found = [*phi, *factors], dict[int, ExactSub]()
    liftings = {k: Lifting(V.field, all(m.is_rational for m in inputs)) for k in range(len(factors))}

    @lru_cache(maxsize=V.field.degree)
    def reduction(field: FiniteField, root: int) -> list[tuple[FiniteMatrix, Polynomial]]:
        return [(m, m.charpoly()) for m in map(field.reduce, phi)]

    def compute(f: Row, field: FiniteField) -> list[Subspace[FiniteMatrix]]:
        return [primary_kernel(m, charpoly, modulo(field, f)) for m, charpoly in reduction(field, field.root)]

    for number, field in enumerate(fields_for(V.field, search, *inputs), 1):
        for k, lifting in list(liftings.items()):
            spaces = lifting.add(field, compute(factors[k], field), partial(compute, factors[k]))
            if spaces is not None and V.escaping_arrow(tuple(spaces)) is None:
                found[k] = tuple(spaces)
                del liftings[k]
        size = sum(sum(dims_of(part)) for part in found.values())
        if (size < V.size) != bool(liftings) or size > V.size:  # two eigenvalues coincide modulo a prime
            raise Unlucky
        if found and (not liftings or number.bit_count() == 1):
            yield dict(sorted(found.items()))
        if not liftings:
            return


def fitting_parts(V: Modular, phi: Morphism) -> dict[tuple[int, ...], ModularSub]:
    """The same over a finite field, by the coefficients of the irreducible factors."""
    field: Any = V.field
    found: dict[tuple[int, ...], list[Subspace[FiniteMatrix]]] = defaultdict(lambda: list(V.zero()))
    for v, m in enumerate(phi):
        if m.rows:
            for f in field.factors(charpoly := m.charpoly()):
                found[tuple(field.codes(f))][v] = primary_kernel(m, charpoly, f)
    return {codes: tuple(spaces) for codes, spaces in found.items()}
