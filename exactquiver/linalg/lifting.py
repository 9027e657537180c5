"""Lift canonical subspaces from prime fields to Q(i): Chinese remainders, rational reconstruction, an exact check."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import isqrt
from typing import Any, TypeVar

from ..progress import checkpoint
from .exact import QI, QMatrix, fmpz_mat
from .modular import ModMatrix, PrimeField, nmod_mat
from .subspace import Subspace

R = TypeVar("R")
Pattern = tuple[tuple[int, tuple[int, ...]], ...]  # ambient dimension and pivots of each subspace

MARGIN_BITS = 5  # a residue that is no small fraction passes for one with probability about 4**-MARGIN_BITS
SAMPLES = 6  # entries that share a lattice reduction
SLACK_BITS = 16  # by which other entries may exceed the samples
LLL_BITS = 20_000  # with a longer modulus, the reduction costs more than the primes it saves


class OutOfPrimes(Exception):
    """A finite supply of fields did not suffice."""


def lift(
    fields: Iterable[PrimeField],
    compute: Callable[[PrimeField], Sequence[Subspace[ModMatrix]] | None],
    accept: Callable[[list[Subspace[QMatrix]]], R | None],
    real: bool,
    patience: int = 0,
) -> R:
    """Run `compute` modulo more and more primes until `accept` takes the reconstructed subspaces.

    `accept` must check exactly; it is called with the pivots of the last `compute`. Unlucky primes show other
    pivots than lucky ones, so residues are combined only within one pattern. Where an unlucky prime could show
    the right pattern, give a `patience`: after that many primes, doubled each time, the lifting starts afresh.
    """
    groups: dict[Pattern, _Residues] = {}
    for number, field in enumerate(fields, 1):
        checkpoint(f"lifting, prime {number}")
        if number == patience:
            groups, patience = {}, 2 * patience
        spaces = compute(field)
        if spaces is None:
            continue
        pattern = _pattern(spaces)
        parts = [[part] for part in _free_parts(spaces)]
        if parts and not real:
            conjugates = compute(field.conjugate())
            if conjugates is None or _pattern(conjugates) != pattern:
                continue
            half, half_over_i = pow(2, -1, field.p), pow(2 * field.root, -1, field.p)
            parts = [[(x + y) * half, (x - y) * half_over_i] for (x,), y in zip(parts, _free_parts(conjugates))]
        group = groups.setdefault(pattern, _Residues())
        group.add(parts, field.p)
        blocks = group.reconstruct()
        if blocks is not None and (result := accept(_subspaces(pattern, blocks))) is not None:
            return result
    raise OutOfPrimes


def _pattern(spaces: Sequence[Subspace[ModMatrix]]) -> Pattern:
    return tuple((space.ambient, space.pivots) for space in spaces)


def _free_parts(spaces: Sequence[Subspace[ModMatrix]]) -> list[ModMatrix]:
    return [space.basis.take_cols(space.free) for space in spaces if 0 < space.dim < space.ambient]


def _subspaces(pattern: Pattern, blocks: list[QMatrix]) -> list[Subspace[QMatrix]]:
    remaining, spaces = iter(blocks), []
    for n, pivots in pattern:
        space = Subspace(QI.units(pivots, n), pivots)
        if 0 < len(pivots) < n:
            space = Subspace(space.basis + next(remaining).T.spread_rows(space.free, n).T, pivots)
        spaces.append(space)
    return spaces


class _Residues:
    """Matrices known modulo a growing product of primes, each as its real and perhaps its imaginary part."""

    def __init__(self) -> None:
        self.modulus, self.count, self.next_try = 1, 0, 1
        self.values: list[list[Any]] = []

    def add(self, parts: list[list[ModMatrix]], p: int) -> None:
        if not self.count:
            self.values = [[fmpz_mat(x.rows, x.cols) for x in pair] for pair in parts]
        inverse = pow(self.modulus, -1, p)
        for known, pair in zip(self.values, parts):
            for k, x in enumerate(pair):
                step = (x.raw - nmod_mat(known[k], p)) * inverse
                known[k] += fmpz_mat(x.rows, x.cols, list(map(int, step.entries()))) * self.modulus
        self.modulus *= p
        self.count += 1

    def reconstruct(self) -> list[QMatrix] | None:
        if self.count < self.next_try:
            return None
        self.next_try = self.count + 1 + self.count // 8
        blocks: list[QMatrix] = []
        guesses = [_guess(pair, self.modulus) for pair in self.values]
        for pair, guess in zip(self.values, guesses if all(guesses) else ()):
            found = guess and _common_fraction([int(x) for part in pair for x in part.entries()], self.modulus, *guess)
            if not found:
                return None
            (numerators, den), rows, cols = found, pair[0].nrows(), pair[0].ncols()
            im = fmpz_mat(rows, cols, numerators[rows * cols :]) if len(pair) == 2 else None
            blocks.append(QMatrix(fmpz_mat(rows, cols, numerators[: rows * cols]), im, den))
        return blocks if all(guesses) else None


def _guess(pair: list[Any], modulus: int) -> tuple[int, int] | None:
    """A denominator for some entries, and a bound for the numerators of all.

    One fraction needs a modulus of twice its length. Several with one denominator need little more than their length,
    and lattice reduction finds them.
    """
    x, balanced = pair[0], isqrt(modulus) >> MARGIN_BITS
    size = x.nrows() * x.ncols()
    places = {divmod((size - 1) * k // SAMPLES, x.ncols()) for k in range(1, SAMPLES + 1)}
    sample = [int(x[place]) for place in sorted(places)]
    if found := _common_fraction(sample, modulus, 1, balanced):
        return found[1], balanced
    n = len(sample)
    if n < 2 or not 100 < modulus.bit_length() < LLL_BITS:
        return None
    rows = [[1, *sample], *([modulus * (i == j) for j in range(-1, n)] for i in range(n))]
    shortest = [abs(int(c)) for c in fmpz_mat(rows).lll().tolist()[0]]
    bound = max(max(shortest) << SLACK_BITS, balanced)
    return (shortest[0], bound) if shortest[0] and (max(shortest) << MARGIN_BITS) ** (n + 1) < modulus**n else None


def _common_fraction(residues: list[int], modulus: int, den: int, bound: int) -> tuple[list[int], int] | None:
    """Numerators over one multiple of `den` that have these residues, none of it above the bound."""
    for x in residues:
        y = x * den % modulus
        if bound < y < modulus - bound:
            factor = _denominator(y, modulus, bound)
            den *= factor
            if den > bound or (factor * bound) << 2 * MARGIN_BITS > modulus:
                return None
    half = modulus // 2
    return [(x * den + half) % modulus - half for x in residues], den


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
