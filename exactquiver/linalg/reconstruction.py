"""Rational matrices from their residues: Chinese remainders, then rational reconstruction."""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt, prod
from typing import Any, NamedTuple

from .exact import fmpz, fmpz_mat
from .finite import FiniteMatrix

MARGIN_BITS = 5  # a residue that is no small fraction passes for one with probability about 4**-MARGIN_BITS
SAMPLES = 8  # entries that share a lattice reduction
TINY = 2**10  # no integer up to this is one of them
WIDER_SAMPLE = 2_000  # entries that are read next, where that is much cheaper than reading all
SLACK_BITS = 16  # by which other entries may exceed the samples
LONG_BITS = 2_000  # with a longer modulus, only three entries share it
LLL_BITS = 300_000  # with a longer modulus, the reduction costs more than the digits it saves

Place = tuple[int, int, int]  # a power of the generator, a row and a column
Fractions = tuple[list[Any], int]  # integer matrices over one denominator


class Guess(NamedTuple):
    den: int  # serves for some entries
    bound: int  # on the numerators of all


class Residues:
    """Matrices known modulo more and more primes, each as its coefficients of 1, a, a^2, ..."""

    def __init__(self, lattice: bool) -> None:
        self.lattice, self.next_try = lattice, 1
        self.primes: list[int] = []
        self.images: list[list[list[FiniteMatrix]]] = []  # by prime, matrix and power
        self.places: list[list[Place]] = []  # of the samples, by matrix

    def add(self, parts: list[list[FiniteMatrix]], p: int) -> None:
        self.primes.append(p)
        self.images.append(parts)
        if len(self.primes) == 1:
            self.places = [_places(ms[0], _sampled([x for m in ms for x in m.integers()], p)) for ms in parts]

    def reconstruct(self) -> list[Fractions] | None:
        """Only a few entries of each matrix are looked at, until they all look like fractions."""
        if len(self.primes) < self.next_try:
            return None
        self.next_try = len(self.primes) + 1 + len(self.primes) // 8
        modulus = prod(self.primes)
        cofactors = (fmpz(modulus) // p for p in self.primes)
        units = fmpz_mat([[c * pow(int(c % p), -1, p) for c, p in zip(cofactors, self.primes)]])

        def combined(table: list[list[int]]) -> list[Any]:
            """From a row of residues for each prime."""
            return [x % modulus for x in (units * fmpz_mat(table)).entries()]

        guesses = []
        for versions, places in zip(zip(*self.images), self.places):
            sample = combined([[powers[k].code(i, j) for k, i, j in places] for powers in versions])
            if (guess := guessed(sample, modulus, self.lattice)) is None:
                return None
            guesses.append(guess)
        blocks = []
        for k, (versions, guess) in enumerate(zip(zip(*self.images), guesses)):
            if all(hasattr(powers[0], "array") for powers in versions):
                found = self._from_arrays(k, versions, guess)
            else:
                residues = combined([[x for m in powers for x in m.integers()] for powers in versions])
                if (found := common_fraction(residues, modulus, guess)) is None:  # the samples were too short
                    numerators = [x * guess.den % modulus for x in residues]
                    self.places[k] = _places(versions[0][0], _sampled(numerators, modulus, guess.bound))
            if found is None:
                return None
            blocks.append(shaped(*found, versions[0][0].rows, versions[0][0].cols))
        return blocks

    def _from_arrays(self, k: int, versions: Sequence[list[Any]], guess: Guess) -> tuple[list[Any], int] | None:
        """A wider sample first completes the denominator, or shows that the samples were too short."""
        from .numerics import remainders

        (den, bound), modulus, first = guess, prod(self.primes), versions[0][0]
        for step in (1 + first.rows * first.cols // WIDER_SAMPLE, 1):
            numerators = remainders([[m.array for m in powers] for powers in versions], self.primes, den, step)
            if max(map(abs, numerators)) > bound:
                if (found := common_fraction(numerators, modulus, Guess(1, bound))) is None or den * found[1] > bound:
                    too_long = _sampled([x % modulus for x in numerators], modulus, bound)
                    self.places[k] = _places(first, [step * j for j in too_long])
                    return None
                numerators, den = found[0], den * found[1]
            if step == 1:
                break
        return numerators, den


def fractions_of(parts: Sequence[Any], modulus: int, lattice: bool) -> Fractions | None:
    """Fractions with the residues that these integer matrices hold, if there are any that are short enough."""
    rows, cols = parts[0].nrows(), parts[0].ncols()
    residues = [x for part in parts for x in part.entries()]
    guess = guessed([residues[k] for k in _sampled(residues, modulus)], modulus, lattice)
    found = guess and common_fraction(residues, modulus, guess)
    return shaped(*found, rows, cols) if found else None


def shaped(numerators: list[Any], den: int, rows: int, cols: int) -> Fractions:
    """From the numerators of one matrix after the other, each row by row."""
    starts = range(0, len(numerators), rows * cols)
    return [fmpz_mat(rows, cols, numerators[at : at + rows * cols]) for at in starts], den


def _sampled(residues: Sequence[Any], modulus: int, least: int = TINY) -> list[int]:
    """A few positions, evenly spread. Zeros and other small integers say nothing about the rest, and are left out."""
    top = modulus - least
    positions = [k for k, x in enumerate(residues) if least < x < top] or [0]
    return sorted({positions[(len(positions) - 1) * k // SAMPLES] for k in range(1, SAMPLES + 1)})


def _places(like: FiniteMatrix, positions: Sequence[int]) -> list[Place]:
    """From positions among the entries of several such matrices."""
    return [(k // (like.rows * like.cols), k // like.cols % like.rows, k % like.cols) for k in positions]


def guessed(sample: Sequence[Any], modulus: int, lattice: bool) -> Guess | None:
    """One fraction needs a modulus of twice its length. Several with one denominator need little more than their
    length, and lattice reduction finds them.

    The lattice is spanned by (1, x_1, ..., x_n) and the modulus M times the last n unit vectors. It holds the vector
    (denominator, numerators). A random such lattice has no vector much shorter than M^(n/(n+1)).
    """
    balanced = isqrt(modulus) >> MARGIN_BITS
    if found := common_fraction(sample, modulus, Guess(1, balanced)):
        return Guess(found[1], balanced)
    sample = sample[-3:] if modulus.bit_length() > LONG_BITS else sample  # a smaller lattice reduces far sooner
    n = len(sample)
    if not lattice or n < 2 or not 100 < modulus.bit_length() < LLL_BITS:
        return None
    rows = [[1, *sample], *([modulus * (i == j) for j in range(-1, n)] for i in range(n))]
    shortest = [abs(int(c)) for c in fmpz_mat(rows).lll().tolist()[0]]
    if not shortest[0] or (max(shortest) << MARGIN_BITS) ** (n + 1) >= modulus**n:
        return None
    return Guess(shortest[0], max(max(shortest) << SLACK_BITS, balanced))


def common_fraction(residues: Sequence[Any], modulus: int, guess: Guess) -> tuple[list[Any], int] | None:
    """Fractions with these residues, over one multiple of the guessed denominator. None if one would pass the bound."""
    den, bound, M = fmpz(guess.den), fmpz(guess.bound), fmpz(modulus)
    numerators: list[Any] = []
    stale, top = 0, M - bound
    for x in residues:
        y = x * den % M
        if bound < y < top:
            factor = _denominator(int(y), modulus, guess.bound)
            den, stale = den * factor, len(numerators) + 1
            if den > bound or (factor * bound) << 2 * MARGIN_BITS > M:
                return None
        numerators.append(y - M if y >= top else y)
    half = M // 2
    numerators[:stale] = [(x * den + half) % M - half for x in residues[:stale]]  # found before den last grew
    return numerators, int(den)


def _denominator(residue: int, modulus: int, bound: int) -> int:
    """The first denominator in Euclid's algorithm that brings the numerator under the bound."""
    r0, r1, t0, t1 = modulus, residue, 0, 1
    if modulus.bit_length() > 2000:  # gmpy2 is slow to import, and faster than int only on long numbers
        from gmpy2 import mpz

        r0, r1 = mpz(r0), mpz(r1)
    while r1 > bound:
        q, r = divmod(r0, r1)
        r0, r1, t0, t1 = r1, r, t1, t0 - q * t1
    return int(abs(t1))
