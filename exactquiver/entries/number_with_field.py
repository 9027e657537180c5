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


def float_error(x: Any) -> FloatError:
    return FloatError(
        f"{brief(x)} is a float, and floats are never rounded silently. Write it exactly, as in '0.1' or '1/3', or "
        "convert it: rationalize(x, binary=True) takes its exact binary value, rationalize(x, decimals=6) rounds it"
    )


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
