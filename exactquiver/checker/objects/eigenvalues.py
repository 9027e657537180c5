"""Polynomials over the field of a problem, as columns with the constant first; and those that kill an endomorphism."""

from __future__ import annotations

from math import gcd
from typing import Any, NamedTuple

from ..arithmetic.base import Field, Matrix
from ..arithmetic.modular import FiniteField, closure
from ..arithmetic.polynomials import irreducible_modulo, irreducible_over_q
from ..rejection import require, within
from ..syntax import array, record, row
from .matrices import matrix
from .morphisms import Morphism, morphism
from .representation import Representation


def coefficients_of(f: Matrix) -> list[Matrix]:
    return [f.select([k], [0]).lowest_terms() for k in range(f.rows)]


def of_integers(K: Field, integers: list[int]) -> Matrix:
    return K.matrix([[c % K.p if K.p else c] for c in integers], 1)


def applied(f: Matrix, rows: Matrix, m: Matrix) -> Matrix:
    """rows * f(m), by Horner's rule."""
    value = rows * 0
    for c in reversed(coefficients_of(f)):
        value = (value * m + rows.times(c)).lowest_terms()
    return value


def companion(f: Matrix) -> Matrix:
    """Multiplication by x on K[x]/(f), in the basis 1, x, x^2, ..., for a monic f."""
    K, r = f.field, f.rows - 1
    within(r, "dimension")
    return K.placed(r, r, [(1, 0, K.identity(r - 1)), (0, r - 1, -f.select(range(r), [0]))])


def require_irreducible(f: Matrix, proof: Any) -> None:
    """A root of f, shifted, has the degree of the norm over the prime field. So it has that of f over K."""
    K, r = f.field, f.rows - 1
    require(r > 0 and f.select([r], [0]) == K.identity(1), "monic", "a polynomial is constant or not monic")
    if r == 1 and proof is None:
        return
    shift, norm = record(proof, "a proof of irreducibility", "shift norm")
    g = [c % K.p if K.p else c for c in row(norm, "the norm")]
    require(len(g) - 1 == r * K.degree and g[-1] > 0, "norm-degree", "the norm has the wrong degree or sign")
    x = companion(f) + K.identity(r).times(matrix(K, shift, "the shift", 1, 1))
    rest = applied(of_integers(K, g), K.identity(r).select([0], range(r)), x.transpose())
    require(not rest, "norm-divisible", "the polynomial does not divide its shifted norm")
    common = gcd(*g)
    irreducible = irreducible_modulo(tuple(g), K.p) if K.p else irreducible_over_q([c // common for c in g])
    require(irreducible, "norm-irreducible", "the norm is reducible over the prime field")


class Endomorphism(NamedTuple):
    """`exponent` is the least power of the polynomial that kills the map."""

    maps: Morphism
    polynomial: Matrix
    exponent: int


def read_endomorphism(V: Representation, field: FiniteField, data: Any, integral: bool = False) -> Endomorphism:
    """With `integral`, the polynomial is written as a row of integers."""
    maps, polynomial, vectors = record(data, "the endomorphism", "maps polynomial vectors")
    K, phi, exponent = V.field, morphism(V, V, maps), 0
    f = (
        of_integers(K, row(polynomial, "the polynomial"))
        if integral
        else matrix(K, polynomial, "a polynomial", None, 1)
    )
    for block, given in zip(phi, array(vectors, "the vectors", len(phi))):
        Y, right, power = matrix(K, given, "the vectors", None, block.rows), block.transpose(), 0
        spanned = closure(field, [block.rows], [(0, 0, field.reduce(right))], [(0, field.reduce(Y))])
        require(spanned == block.rows, "cyclic-vectors", "the vectors do not generate the space under the endomorphism")
        while Y and power * max(f.rows - 1, 1) < block.rows:
            Y, power = applied(f, Y, right), power + 1
        require(not Y, "annihilates", "no power of the polynomial kills the endomorphism")
        exponent = max(exponent, power)
    return Endomorphism(phi, f, exponent)


def require_semisimple(phi: Endomorphism) -> None:
    require(phi.exponent <= 1, "annihilates-once", "only a higher power of the polynomial kills the endomorphism")
