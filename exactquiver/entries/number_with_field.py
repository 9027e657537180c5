"""A number together with the field that it carries, and how to make one from the parts that another system shows."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple

from ..errors import InputError, brief
from ..linalg.base import Entry
from ..linalg.fields import QI
from .fields import ExactField, checked, entry_text

_SHORT = 1000  # the greatest denominator of a fraction that a message suggests


class Carried(NamedTuple):
    """A number with its field, which is None for a plain integer or fraction."""

    field: ExactField | None
    entry: Entry

    def __repr__(self) -> str:
        return entry_text(self.entry, self.field or QI)


class NoNumberError(InputError):
    """The object is of no known kind, or is an expression that only a given field can interpret."""


class FloatError(InputError):
    """The object is a float, which `rationalize` can convert."""


def origin(x: Any) -> str:
    """The package of the object's type."""
    return type(x).__module__.partition(".")[0]


def is_galois(x: Any) -> bool:
    return hasattr(type(x), "irreducible_poly")


def is_float(x: Any) -> bool:
    """Of Python or NumPy, real or complex."""
    return (
        isinstance(x, float | complex) or origin(x) == "numpy" and getattr(x, "ndim", 1) == 0 and x.dtype.kind in "fc"
    )


def float_error(x: Any) -> FloatError:
    start = f"{x if origin(x) == 'numpy' else brief(x)} is a float, and floats are never rounded silently."
    if (meant := _short_fraction(x)) is not None:
        return FloatError(
            f"{start} If you mean {meant}, write '{meant}', or convert the data with "
            f"rationalize(data, max_denominator={_SHORT})"
        )
    return FloatError(
        f"{start} Write it exactly, as in '0.1' or '1/3', or convert the data: rationalize(data, max_denominator=q) "
        "recovers fractions, and binary=True takes the exact binary value. decimals=k rounds, which breaks equations "
        "such as 1/3 + 1/3 + 1/3 = 1"
    )


def _short_fraction(x: Any) -> Fraction | None:
    try:
        value = (number := complex(x)).real
        near = Fraction(value).limit_denominator(_SHORT)
    except (TypeError, ValueError, OverflowError):
        return None
    return near if not number.imag and abs(value) < 10**6 and abs(near - value) <= 1e-14 * abs(value) else None


def _ratio(x: Any) -> Fraction:
    """Of a rational number of any of the systems."""
    top, bottom = x.numerator, x.denominator
    if callable(top):  # Sage and PARI have methods where the others have attributes
        top, bottom = top(), bottom()
    return Fraction(int(top), int(bottom))


def entry_of(coefficients: Iterable[Any]) -> Entry:
    """The rational coefficients of 1, a, a^2, ... over their common denominator."""
    ratios = [_ratio(c) for c in coefficients] or [Fraction()]
    den = lcm(*(c.denominator for c in ratios))
    return *(c.numerator * (den // c.denominator) for c in ratios), den


def gaussian(real: Any, imag: Any) -> Carried:
    return Carried(QI if imag else None, entry_of([real, imag]))


def defined_field(p: Any, polynomial: Sequence[Any] = ()) -> ExactField:
    """The field with this characteristic and polynomial, constant first."""
    if len(polynomial) <= 2:  # other systems give a prime field a polynomial of degree 1
        return checked(int(p), ())
    return checked(int(p), tuple(int(c) if p else _ratio(c) for c in polynomial))


def residue(K: ExactField, coefficients: Iterable[Any]) -> Carried:
    """The element of a finite field with these coefficients of 1, a, a^2, ..."""
    reduced = [int(c) % K.characteristic for c in coefficients] or [0]
    return Carried(K, (*reduced, 1))
