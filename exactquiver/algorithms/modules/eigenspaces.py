"""The eigenvalues of one endomorphism: the summands that they give, and the proof of its polynomial."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from math import prod
from typing import Any, NamedTuple

from ...linalg.finite import FiniteField, FiniteMatrix, Polynomial
from ...linalg.lifting import lift
from ...linalg.subspace import Subspace
from ...progress import checkpoint
from ...proofs.modules import Endomorphism
from ...quivers.maps import Morphism
from ...quivers.module import Exact, ExactSub, Modular, ModularSub, Module
from ..arithmetic.polynomials import Row, derivative, evaluated, modulo
from ..search import Search
from ..unlucky_primes import PATIENCE, fields_for, reduce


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


def is_squarefree(f: Polynomial) -> bool:
    return not f.gcd(f.derivative()).degree()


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


def primary_parts(V: Exact, phi: Morphism, factors: Sequence[Row], search: Search) -> list[ExactSub]:
    """Fitting's lemma: V is the direct sum of the generalized eigenspaces of an endomorphism."""
    inputs, count = [*phi, *factors], len(V.dims)

    def compute(field: FiniteField) -> list[Subspace[FiniteMatrix]] | None:
        maps, own = [(m, m.charpoly()) for m in map(field.reduce, phi)], [modulo(field, f) for f in factors]
        return [primary_kernel(*pair, f) for f in own for pair in maps] if is_squarefree(prod(own)) else None

    def accept(spaces: list[Subspace[Any]]) -> list[ExactSub] | None:
        parts = [tuple(spaces[at : at + count]) for at in range(0, len(spaces), count)]
        return parts if all(map(V.seems_to_preserve, parts)) else None

    rational = all(m.is_rational for m in inputs)
    return lift(V.field, fields_for(V.field, search, *inputs), compute, accept, rational, PATIENCE)


def fitting_parts(V: Modular, phi: Morphism) -> dict[tuple[int, ...], ModularSub]:
    """The same over a finite field, by the coefficients of the irreducible factors."""
    field: Any = V.field
    found: dict[tuple[int, ...], list[Subspace[FiniteMatrix]]] = defaultdict(lambda: list(V.zero()))
    for v, m in enumerate(phi):
        if m.rows:
            for f in field.factors(charpoly := m.charpoly()):
                found[tuple(field.codes(f))][v] = primary_kernel(m, charpoly, f)
    return {codes: tuple(spaces) for codes, spaces in found.items()}
