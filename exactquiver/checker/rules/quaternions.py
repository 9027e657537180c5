"""Indecomposability where End(U) is a quaternion algebra: a Hilbert symbol -1 shows that it is a division algebra."""

from __future__ import annotations

from math import gcd
from typing import Any

from ..arithmetic.base import Rational
from ..arithmetic.modular import evaluated, is_prime
from ..arithmetic.polynomials import irreducible_over_q
from ..budget import spend
from ..objects.morphisms import morphism
from ..objects.representation import Representation
from ..rejection import require, within
from ..syntax import array, rationals, record, register, row
from .hom_bounds import HomBound
from .local import LOCAL_PROOFS


def _value(f: list[int], t: Any) -> Any:
    spend((len(f) * (t.numerator * t.denominator).bit_length()) ** 2 // 100)
    return sum(c * t**k for k, c in enumerate(f))


def _is_negative(f: list[int], t: Any, radius: Rational) -> bool:
    """Throughout an interval. The same polynomial with positive coefficients changes at least as much."""
    larger = list(map(abs, f))
    return _value(f, t) + _value(larger, abs(t) + radius) - _value(larger, abs(t)) < 0


def _at_a_real_place(g: list[int], a: list[int], b: list[int], t: Rational, radius: Rational) -> bool:
    has_root = radius >= 0 and _value(g, t - radius) * _value(g, t + radius) <= 0
    require(has_root, "place-root", "the polynomial of the centre is not shown to have a root at the place")
    return _is_negative(a, t, radius) and _is_negative(b, t, radius)


def _valuation(n: int, p: int) -> int:
    """Of a nonzero integer."""
    spend(n.bit_length() ** 2 // 10)
    count = 0
    while n % p == 0:
        n, count = n // p, count + 1
    return count


def _at_a_prime(g: list[int], a: list[int], b: list[int], t: int, p: int) -> bool:
    """By Hensel's lemma g has a p-adic root near t. There a and b are their values at t, up to squares."""
    require(p < 2**64 and is_prime(p), "prime", "the modulus is not a prime below 2^64")
    residue, slope = _value(g, t), _value([k * c for k, c in enumerate(g)][1:], t)
    x, y = _value(a, t), _value(b, t)
    require(slope and x and y, "place-root", "the derivative or a square vanishes at the place")
    s, m, n = (_valuation(z, p) for z in (slope, x, y))
    near = residue % p ** max(2 * s + 1, s + max(m, n) + 3) == 0
    require(near, "place-root", "the polynomial of the centre is not shown to have a root at the place")
    u, v = x // p**m, y // p**n
    if p == 2:
        return ((u - 1) * (v - 1) // 4 + m * (v * v - 1) // 8 + n * (u * u - 1) // 8) % 2 == 1
    return pow((-1) ** (m * n) * u ** (n % 2) * v ** (m % 2), (p - 1) // 2, p) != 1


@register(LOCAL_PROOFS, "quaternions")
def _by_a_hilbert_symbol(U: Representation, complete: bool, proof: Any) -> int:
    """With Z = Q[z], the maps z, i and j generate the algebra (a, b) over Z. The bound leaves room for no more."""
    maps, polynomials, place, bound = record(proof, "a quaternion algebra", "quaternions polynomials place hom")
    g, a, b = (row(text, "a polynomial") for text in array(polynomials, "the polynomials", 3))
    within(max(map(len, (g, a, b))) - 1, "degree of a field")
    is_field = not U.field.p and len(g) > 1 and g[-1] > 0 and gcd(*g) == 1 and irreducible_over_q(g)
    require(is_field, "centre-field", "the centre is not shown to be a number field")
    for z, i, j in zip(*(morphism(U, U, f) for f in array(maps, "z, i and j", 3))):
        central = not evaluated(g, z) and z * i == i * z and z * j == j * z
        holds = central and i * i == evaluated(a, z) and j * j == evaluated(b, z) and i * j == -(j * i)
        require(holds, "quaternion-relations", "the maps do not obey the relations of a quaternion algebra")
    p, t, radius = rationals(place, "the place", 3)
    ramified = _at_a_prime(g, a, b, t.numerator, p.numerator) if p else _at_a_real_place(g, a, b, t, radius)
    require(ramified, "hilbert-symbol", "the Hilbert symbol at the place is not -1")
    degree = (len(g) - 1) // U.field.degree
    HomBound(U.field, bound).require(U, U, 4 * degree)
    return 2 * degree
