"""The form a x^2 + b y^2 - a b z^2 of a quaternion algebra (a, b): Hilbert symbols, and the numbers that it takes."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import count, product
from math import isqrt, prod
from random import Random
from typing import Any

import flint

from ...linalg.exact import fmpz
from ...progress import checkpoint
from ...quivers.weight import Rational, dot
from .polynomials import fmpz_poly

FACTORED_BITS = 160  # of a composite number that is still factored


def _primes(n: Any, bits: int) -> tuple[list[int], bool]:
    """The prime factors that are within reach, and whether these are all."""
    checkpoint("factoring an integer")
    factors = [x for x, _ in fmpz(n).factor_smooth(24)]
    near = [x for x in factors if x.bit_length() <= bits or x.is_probable_prime()]
    return [int(p) for x in near for p, _ in x.factor()], len(near) == len(factors)


def _split_off(n: int, p: int) -> tuple[int, int]:
    """n = p^e u."""
    e = next(e for e in count() if n % p ** (e + 1))
    return e, n // p**e


def hilbert_symbol(a: int, b: int, p: int) -> int:
    """Over the p-adic numbers, or over the real ones for p = 0 (Serre, A course in arithmetic, chapter III)."""
    if not p:
        return -1 if a < 0 and b < 0 else 1
    (m, u), (n, v) = _split_off(a, p), _split_off(b, p)
    if p == 2:
        return -1 if (u % 4 == v % 4 == 3) ^ (m % 2 and v % 8 in (3, 5)) ^ (n % 2 and u % 8 in (3, 5)) else 1
    return int(fmpz((-1) ** (m * n) * u ** (n % 2) * v ** (m % 2)).jacobi(p))


def _is_square(d: int, p: int) -> bool:
    if not p:
        return d > 0
    e, u = _split_off(d, p)
    return e % 2 == 0 and (u % 8 if p == 2 else fmpz(u).jacobi(p)) == 1


def _roots(g: Any, p: int, digits: int) -> Iterator[int]:
    """The first digits of each p-adic integer that is a root, and perhaps of others."""
    if not digits:
        yield 0
        return
    for root, _ in flint.nmod_poly((g // g.content()).coeffs(), p).roots():
        yield from (int(root) + p * t for t in _roots(g(fmpz_poly([int(root), p])), p, digits - 1))


def ramified_place(g: Any, a: Any, b: Any) -> list[Rational] | None:
    """For integer polynomials: a real place of Q[x]/(g), or a prime of degree 1, where a and b have the symbol -1.

    It is given by the prime or 0, a number near the root of g, and for a real place a bound on their distance.
    """
    bits = 8 * g.degree() * max(f.height_bits() + 8 for f in (g, a, b))  # enough to tell the signs
    with flint.ctx.workprec(2 * bits):
        for root in (x.real for x, _ in g.complex_roots() if x.imag == 0):
            if a(root) < 0 and b(root) < 0:
                middle = Fraction(int((root.mid() * 2**bits).floor().unique_fmpz()), 2**bits)
                return [0, middle, Fraction(2, 2**bits) if g.degree() > 1 or g[0] else 0]
    norms = [g.resultant(a), g.resultant(b)]
    for p in sorted({2, *(p for n in norms for p in _primes(n, FACTORED_BITS)[0] if p < 2**64)}):
        digits = 4 + 2 * _split_off(int(prod(norms) * g.resultant(g.derivative())), p)[0]
        for t in _roots(g, p, digits):
            if g(t) % p**digits == 0 and hilbert_symbol(int(a(t)), int(b(t)), p) < 0:
                return [p, t, 0]
    return None


def square_root(a: int, b: int, d: int, rng: Random) -> list[Fraction] | None:
    """x, y and z, not all 0, for which a x^2 + b y^2 - a b z^2 is a square in Q(sqrt(d)).

    None if factoring fails, or if a ramified place splits in that field. Otherwise some t = a b z^2 + d w^2 has the
    form a x^2 + b y^2 (Hasse and Minkowski). Where t fails at a prime, z and w get other powers of that prime.
    """
    factored = [_primes(n, FACTORED_BITS) for n in (a, b, 2 * d)]
    primes = sorted({p for own, _ in factored for p in own})
    ramified = [p for p in (0, *primes) if hilbert_symbol(a, b, p) < 0]
    if not all(whole for _, whole in factored) or any(_is_square(d, p) for p in ramified):
        return None
    r, s, e = (prod(p ** (_split_off(n, p)[0] // 2) for p in primes) for n in (a, b, d))
    a, b, d = a // r**2, b // s**2, d // e**2
    powers, z, t, size = dict.fromkeys(primes, (1, 1)), 0, 1, 4
    while True:
        failing = [p for p in (0, *primes) if not t or hilbert_symbol(a * t, b * t, p) < 0]
        further, whole = ([], False) if failing else _primes(t, 0)
        if whole and all(hilbert_symbol(a * t, b * t, p) > 0 for p in further):
            x, y, u = _on_conic(a, b, t, {*primes, *further})
            return [Fraction(x, r), Fraction(y, s), Fraction(z * u, r * s)]
        powers |= {p: rng.choice([(1, 1), (p, 1), (1, p), (p * p, 1), (1, p * p)]) for p in failing if p}
        z, w = map(prod, zip(*powers.values()))
        first, second = abs(a * b) * z * z, abs(d) * w * w  # the two terms are to be of one size, for the sign of t
        z *= rng.randrange(size * (1 + isqrt(second // first)))
        w *= rng.randrange(size * (1 + isqrt(first // second)))
        size += 1
        t = a * b * z * z + d * w * w


def _on_conic(a: int, b: int, t: int, primes: set[int]) -> tuple[int, int, int]:
    """A solution of a x^2 + b y^2 = t u^2, where there is one. The primes are those of a b t.

    Once the coefficients are squarefree and coprime, the form vanishes modulo their product on a lattice of that
    index. A reduced basis of it has a zero among its short combinations (Cremona and Rusin, 2003).
    """
    form, scale = [a, b, -t], [1, 1, 1]
    for p in primes:
        exponents = [_split_off(c, p)[0] for c in form]
        extra = sum(e % 2 for e in exponents) > 1  # then the form is multiplied by p
        halves = [(e + extra) // 2 for e in exponents]
        form = [c * p**extra // p ** (2 * k) for c, k in zip(form, halves)]
        scale = [s * p ** (max(halves) - k) for s, k in zip(scale, halves)]
    modulus, line = 1, [0, 0, 0]
    for p in primes:
        for k in (k for k in range(3) if form[k] % p == 0):
            own = [0, 0, 0]
            own[k - 1], own[k - 2] = 1, int(fmpz(-form[k - 2] * pow(form[k - 1], -1, p) % p).sqrtmod(p))
            line = [x + (y - x) * modulus * pow(modulus, -1, p) for x, y in zip(line, own)]
            modulus *= p
    weights = [isqrt(abs(c) << 40) for c in form]
    rows = [[w * (i == k) for k, w in enumerate(weights)] + [line[i] * modulus << 40] for i in range(3)]
    lattice = flint.fmpz_mat([*rows, [0, 0, 0, modulus * modulus << 40]]).lll().tolist()
    basis = [[int(x) // w for x, w in zip(vector, weights)] for vector in lattice if not vector[3]]
    for size in count(1):
        for combination in product(range(-size, size + 1), repeat=3):
            x = [dot(combination, column) for column in zip(*basis)]
            if any(x) and not dot(form, [c * c for c in x]):
                return x[0] * scale[0], x[1] * scale[1], x[2] * scale[2]
    raise AssertionError("the sizes are endless")
