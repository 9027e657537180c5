"""Polynomials modulo an integer, as lists from the constant up with no trailing 0, and tests of irreducibility."""

from __future__ import annotations

import random
from collections.abc import Sequence
from functools import lru_cache, reduce
from itertools import combinations, count, islice, zip_longest
from math import comb, isqrt
from operator import mul

from ..budget import spend
from .fast import convolution, factors_over_z
from .modular import is_prime

Polynomial = list[int]
X = [0, 1]


def _charge(products: int, p: int) -> None:
    spend(2000 + products * (80 + 10 * (p.bit_length() / 64) ** 2))


def trimmed(f: Sequence[int], p: int) -> Polynomial:
    g = [c % p for c in f]
    while g and not g[-1]:
        g.pop()
    return g


def _minus(f: Polynomial, g: Polynomial, p: int) -> Polynomial:
    return trimmed([x - y for x, y in zip_longest(f, g, fillvalue=0)], p)


def product_of(f: Polynomial, g: Polynomial, p: int) -> Polynomial:
    _charge(len(f) * len(g), p)
    padded = [0] * (len(g) - 1) + f
    backwards = g[::-1]
    return trimmed([sum(map(mul, padded[k : k + len(g)], backwards)) for k in range(len(padded))], p)


def _divided(f: Polynomial, g: Polynomial, p: int) -> tuple[Polynomial, Polynomial]:
    """The quotient and the remainder. The leading coefficient of g is a unit modulo p."""
    _charge(max(len(f) - len(g) + 1, 1) * len(g), p)
    rest, quotient, inverse = list(f), [], pow(g[-1], -1, p)
    for k in reversed(range(len(f) - len(g) + 1)):
        quotient.append(c := rest.pop() * inverse % p)
        rest[k:] = [x - c * y for x, y in zip(rest[k:], g)]
    return quotient[::-1], trimmed(rest, p)


def gcd_modulo(f: Polynomial, g: Polynomial, p: int) -> Polynomial:
    """Monic. f is not 0."""
    while g:
        f, g = g, _divided(f, g, p)[1]
    return product_of(f, [pow(f[-1], -1, p)], p)


def _power(g: Polynomial, exponent: int, f: Polynomial, p: int) -> Polynomial:
    """g^exponent modulo f."""
    value = [1]
    for bit in bin(exponent)[2:]:
        value = _divided(product_of(value, value, p), f, p)[1]
        if bit == "1":
            value = _divided(product_of(value, g, p), f, p)[1]
    return value


def _by_degree(f: Polynomial, p: int) -> list[tuple[int, Polynomial]]:
    """For each d, the product of the irreducible factors of degree d: they are those that divide x^(p^d) - x.

    For an f with a repeated factor the answer is not that, but it is still not f alone, with its own degree.
    """
    found, frobenius, d = [], X, 1
    while 2 * d < len(f):
        frobenius = _power(frobenius, p, f, p)
        if len(common := gcd_modulo(f, _minus(frobenius, X, p), p)) > 1:
            found.append((d, common))
            f = _divided(f, common, p)[0]
        d += 1
    return found + [(len(f) - 1, gcd_modulo(f, [], p))] * (len(f) > 1)


@lru_cache(maxsize=64)
def irreducible_modulo(f: tuple[int, ...], p: int) -> bool:
    """A reducible polynomial has a factor of at most half its degree."""
    return _by_degree(trimmed(f, p), p)[0][0] == len(f) - 1


def _split(f: Polynomial, d: int, p: int, rng: random.Random) -> list[Polynomial]:
    """The factors of a product of distinct irreducibles of degree d, for an odd p (Cantor and Zassenhaus)."""
    while len(f) > d + 1:
        g = trimmed([rng.randrange(p) for _ in f[1:]], p)
        common = gcd_modulo(f, _minus(_power(g, (p**d - 1) // 2, f, p), [1], p), p)
        if 1 < len(common) < len(f):
            return _split(common, d, p, rng) + _split(_divided(f, common, p)[0], d, p, rng)
    return [f]


def _lifted(f: Polynomial, g: Polynomial, p: int, modulus: int) -> Polynomial:
    """The monic factor of f modulo a power of p that reduces to the simple irreducible factor g (Hensel)."""
    inverse = _power(_divided(f, g, p)[0], p ** (len(g) - 1) - 2, g, p)  # of the cofactor, modulo g and p
    while rest := _divided(f, g, modulus)[1]:
        correction = _divided(product_of(inverse, rest, modulus), g, modulus)[1]
        g = _minus(g, [-c for c in correction], modulus)
    return g


def _squarefree_modulo(f: Polynomial, p: int) -> bool:
    return f[-1] % p != 0 and gcd_modulo(trimmed(f, p), trimmed([k * c for k, c in enumerate(f)][1:], p), p) == [1]


def irreducible_by_zassenhaus(f: Polynomial) -> bool:
    """Factor f modulo a prime, lift the factors past Mignotte's bound, and try each product of at most half of them."""
    n, norm = len(f) - 1, isqrt(sum(c * c for c in f)) + 1
    # By Hadamard's bound on the resultant of f and f', no more primes than this divide it, unless it is 0.
    candidates = islice(filter(is_prime, count(3)), 2 * n * (n * norm).bit_length() + 1)
    primes = list(islice((p for p in candidates if _squarefree_modulo(f, p)), 5))
    if not primes:
        return False
    splittings = [(p, _by_degree(trimmed(f, p), p)) for p in primes]
    p, products = min(splittings, key=lambda pair: sum((len(g) - 1) // d for d, g in pair[1]))
    bound = f[-1] * 2**n * norm  # on the coefficients of a factor, scaled to the leading coefficient of f
    modulus = next(p**k for k in count(1) if p**k > 2 * bound)
    rng = random.Random(0)
    factors = [_lifted(f, g, p, modulus) for d, product in products for g in _split(product, d, p, rng)]
    for size in range(1, len(factors) // 2 + 1):
        spend(comb(len(factors), size) * (2000 + size * 300))
        if any(_is_factor(f, chosen, modulus) for chosen in combinations(factors, size)):
            return False
    return True


def _is_factor(f: Polynomial, chosen: Sequence[Polynomial], modulus: int) -> bool:
    """Whether the product of these factors modulo the modulus comes from a factor of f over Z."""

    def centred(c: int) -> int:
        return (c + modulus // 2) % modulus - modulus // 2

    constant = centred(reduce(lambda c, g: c * g[0] % modulus, chosen, f[-1]))
    if f[0] and (not constant or f[0] * f[-1] % constant):
        return False
    g = reduce(lambda x, y: product_of(x, y, modulus), chosen, [f[-1]])
    h = _divided([c * f[-1] for c in f], g, modulus)[0]
    return convolution(list(map(centred, g)), list(map(centred, h))) == [c * f[-1] for c in f]


def irreducible_over_q(f: Sequence[int]) -> bool:
    """f has coprime coefficients, the last of them positive."""
    count = factors_over_z(f)
    return irreducible_by_zassenhaus(list(f)) if count is None else count == 1
