"""Decimals for numbers that are known by their logarithms, or only within an interval."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from math import log

import gmpy2

from ... import typeset
from ...errors import LimitError
from ...quivers.weight import Rational

LARGEST_EXPONENT = 10**6  # of 10, in a number that is handed out as a fraction


def _context(digits: int, rounding: str) -> Context:
    return Context(digits, rounding, MIN_EMIN, MAX_EMAX, clamp=0, traps=[])


def digits_of(x: Rational) -> int:
    """At least as many as the whole part of |x| has."""
    return int(x).bit_length() * 31 // 100 + 1


def text(x: Decimal) -> str:
    """With all its significant digits and no others."""
    plain = -5 <= x.adjusted() < len(x.as_tuple().digits)
    return f"{x:f}" if plain else f"{x:e}".replace("+", "")


def exact(x: Decimal) -> Fraction:
    """Quicker than `Fraction(x)` for large exponents."""
    _, figures, exponent = x.as_tuple()
    return int(gmpy2.mpz("".join(map(str, figures)))) * Fraction(10) ** int(exponent)


def above(x: Fraction, digits: int) -> str:
    top, bottom = (Decimal(typeset.digits(n)) for n in (x.numerator, x.denominator))
    return text(_context(digits, ROUND_CEILING).divide(top, bottom))


def enclosure(factors: Iterable[tuple[Rational, Rational]], margin: Fraction, digits: int) -> tuple[Decimal, Decimal]:
    """Short decimals below and above the product of the x^w, for pairs (w, x), at the relative distance `margin`.

    `digits` of each logarithm are enough to resolve the margin.
    """
    real, total = _context(digits + 20, ROUND_HALF_EVEN), Decimal(0)
    for w, x in factors:
        logarithm = real.ln(real.divide(x.numerator, x.denominator))
        total = real.add(total, real.divide(real.multiply(logarithm, w.numerator), w.denominator))
    if total.copy_abs() > int(LARGEST_EXPONENT * log(10)):
        raise LimitError(
            f"the capacity lies outside the range from 1e-{LARGEST_EXPONENT} to 1e{LARGEST_EXPONENT}; "
            "dividing sigma by d gives its d-th root"
        )
    value, shown = real.exp(total), digits_of(1 / margin) + 2
    gap = _context(shown, ROUND_CEILING).multiply(value, Decimal(above(margin, 2)))
    return _context(shown, ROUND_FLOOR).subtract(value, gap), _context(shown, ROUND_CEILING).add(value, gap)


def common_rounding(lower: Decimal, upper: Decimal) -> str:
    """The longest decimal to which every number of the interval rounds. There is one if the width is below 1%."""
    for digits in range(len(lower.as_tuple().digits), 0, -1):
        context = _context(digits, ROUND_HALF_EVEN)
        if (rounded := context.plus(lower)) == context.plus(upper):
            return text(rounded)
    raise AssertionError("the interval is too wide for any digit to be known")
