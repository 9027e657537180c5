"""Natural logarithms with bounded errors. The module `decimal` rounds quotients and logarithms correctly."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction

from ..budget import spend
from .base import Rational


def sum_of_logarithms(terms: Iterable[tuple[Rational, Rational | Decimal]], digits: int) -> tuple[Fraction, Fraction]:
    """The sum of w log x over pairs (w, x) with x > 0, and a bound on its error.

    Rounding x, and then its logarithm L, moves L by less than (1 + |L|) 10^(1 - digits).
    """
    context = Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, clamp=0, traps=[])
    value = error = Fraction(0)
    for w, x in terms:
        spend(30_000 + digits**3 // 50)
        if isinstance(x, Decimal):
            rounded = context.plus(x)
        else:
            spend((x.numerator.bit_length() + x.denominator.bit_length()) ** 2 // 500)
            rounded = context.divide(x.numerator, x.denominator)
        L = Fraction(context.ln(rounded))
        value, error = value + w * L, error + max(w, -w) * (1 + abs(L))
    return value, error / 10 ** (digits - 1)
