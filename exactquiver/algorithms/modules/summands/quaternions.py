"""A quaternion algebra of endomorphisms: a place where it ramifies, or else a zero divisor.

The algebra has a centre Z, and generators with i^2 = a, j^2 = b in Z and i j = -j i. It is a division algebra if the
Hilbert symbol of a and b is -1 at some place. Over Q the converse holds too (Hasse and Minkowski).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count, product
from math import isqrt, prod
from random import Random
from typing import Any, NamedTuple

import flint

from ....linalg.base import coefficients_of
from ....linalg.exact import QQ, fmpz
from ....progress import checkpoint
from ....proofs.modules import Morphism
from ....quivers.module import Exact
from ....quivers.weight import Rational, dot
from ..hom.space import composed, identity
from ..polynomials import fmpz_poly

FACTORED_BITS = 160  # of a composite number that is still factored


class Algebra(NamedTuple):
    """z generates the centre over Q, with g(z) = 0, i^2 = a(z) and j^2 = b(z) for polynomials over the integers."""

    z: Morphism
    i: Morphism
    j: Morphism
    g: Any
    a: Any
    b: Any


def _commutator(f: Morphism, g: Morphism) -> Morphism:
    return [x @ y - y @ x for x, y in zip(f, g)]


def _over_rationals(K: Any, maps: Sequence[Morphism]) -> Any:
    """A row for each map: the coefficients of all its entries."""
    cells = [(c, x[-1]) for f in maps for m in f for x in m.entries() for c in coefficients_of(x, K.degree)]
    return QQ.from_entries(len(maps), len(cells) // len(maps), cells)


def generated(V: Exact, f: Morphism, h: Morphism, degree: int) -> Algebra | None:
    """The quaternion algebra of two endomorphisms, if they generate one whose centre has this degree over Q.

    A commutator i has the trace 0, and f - i f / i is the part of f that anticommutes with it.
    """
    K, i = V.field, _commutator(f, h)
    if any(m.rank() < m.rows for m in i):
        return None
    j = [x - y @ x @ y.inverse() for x, y in zip(f, i)]
    a, b = composed(i, i), composed(j, j)
    scalar = [m.times((0, 1, 1)) if K.degree > 1 else m * 0 for m in identity(V)]  # the generator of K
    for z in (scalar, *([x + y * k for x, y in zip(square, scalar)] for square in (a, b) for k in range(degree))):
        powers = [identity(V)]
        while len(powers) <= degree:
            powers.append(composed(z, powers[-1]))
        reduced, pivots = _over_rationals(K, [*powers, a, b]).T.echelon()
        if pivots == tuple(range(degree)) and not any(any(_commutator(z, x)) for x in (i, j)):
            top, *squares = (reduced.take_cols([degree + k]) for k in range(3))
            g = fmpz_poly([*(-top.re).entries(), top.den])
            i, j = ([m * c.den for m in x] for x, c in zip((i, j), squares))
            found = Algebra(z, i, j, g, *(fmpz_poly((c.re * c.den).entries()) for c in squares))
            anticommute = not any(x @ y + y @ x for x, y in zip(i, j))
            return found if anticommute and found.b and [e for _, e in g.factor()[1]] == [1] else None
    return None


def _primes(n: Any) -> tuple[list[int], bool]:
    """The prime factors that are within reach, and whether these are all."""
    checkpoint("factoring an integer")
    factors = [x for x, _ in fmpz(n).factor_smooth(24)]
    near = [x for x in factors if x.bit_length() <= FACTORED_BITS or x.is_probable_prime()]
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


def _roots(g: Any, p: int, digits: int) -> Iterator[int]:
    """The first digits of each p-adic integer that is a root, and perhaps of others."""
    if not digits:
        yield 0
        return
    for root, _ in flint.nmod_poly((g // g.content()).coeffs(), p).roots():
        yield from (int(root) + p * t for t in _roots(g(fmpz_poly([int(root), p])), p, digits - 1))


def ramified_place(H: Algebra) -> list[Rational] | None:
    """A real place of the centre, or a prime of degree 1, where the symbol is -1. See `proofs.modules.Quaternions`."""
    g, a, b = H.g, H.a, H.b
    bits = 8 * g.degree() * max(f.height_bits() + 8 for f in (g, a, b))  # enough to tell the signs
    with flint.ctx.workprec(2 * bits):
        for root in (x.real for x, _ in g.complex_roots() if x.imag == 0):
            if a(root) < 0 and b(root) < 0:
                middle = Fraction(int((root.mid() * 2**bits).floor().unique_fmpz()), 2**bits)
                return [0, middle, Fraction(2, 2**bits) if g.degree() > 1 or g[0] else 0]
    norms = [g.resultant(a), g.resultant(b)]
    for p in sorted({2, *(p for n in norms for p in _primes(n)[0] if p < 2**64)}):
        digits = 4 + 2 * _split_off(int(prod(norms) * g.resultant(g.derivative())), p)[0]
        for t in _roots(g, p, digits):
            if g(t) % p**digits == 0 and hilbert_symbol(int(a(t)), int(b(t)), p) < 0:
                return [p, t, 0]
    return None


def zero_divisor(K: Any, H: Algebra, rng: Random) -> Morphism | None:
    """One with its eigenvalues in K, for rational a and b, where K is at most quadratic and no place is ramified.

    The square of x i + y j + z i j is a x^2 + b y^2 - a b z^2. That is d w^2, for K = Q(sqrt(d)), if a number
    t = a b z^2 + d w^2 has the form a x^2 + b y^2, which is Legendre's problem. The primes tell which t will do.
    """
    if H.g.degree() != K.degree or K.degree > 2 or H.a.degree() or H.b.degree():
        return None
    a, b = int(H.a[0]), int(H.b[0])
    d = K.modulus[1] ** 2 - 4 * K.modulus[0] * K.modulus[2] if K.degree == 2 else 1
    factored = [_primes(n) for n in (a, b, 2 * d)]
    primes = {p for own, _ in factored for p in own}
    ramified = [p for p in primes if hilbert_symbol(a, b, p) < 0]
    if not all(whole for _, whole in factored) or any(p >= 2**64 and fmpz(d).jacobi(p) == 1 for p in ramified):
        return None
    for attempt in count():
        z, w = (rng.randint(1, attempt + 1) * prod(p ** rng.randrange(2) for p in sorted(primes)) for _ in "zw")
        z, w = (z, w) if attempt and ramified else (0, 0)
        t = a * b * z * z + d * w * w if z else 1
        if t and all(hilbert_symbol(a * t, b * t, p) > 0 for p in (0, *primes)):
            further, whole = _primes(t)
            if whole and all(hilbert_symbol(a * t, b * t, p) > 0 for p in further):
                x, y, u = _on_conic(a, b, t, primes.union(further))
                return [i * x + j * y + i @ j * (z * u) for i, j in zip(H.i, H.j)]
    raise AssertionError("the attempts are endless")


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
