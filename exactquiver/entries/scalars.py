"""Numbers as users have them, to exact entries and back."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache
from math import gcd
from typing import TYPE_CHECKING, Any

from .. import limits
from ..errors import ExactQuiverError, InputError, brief, located
from ..linalg.base import Entry, coefficients_of
from ..linalg.fields import QI, QQ
from .fields import AnyField, ExactField, as_field, entry_text, exact_field, name_of
from .foreign import carried
from .number_with_field import NoNumberError, origin
from .sage_fractions import fraction

if TYPE_CHECKING:
    from .elements import FieldElement
    from .gaussian import GaussianRational

    Scalar = int | Fraction | GaussianRational | FieldElement

MOST_BITS = limits.DIGITS * 10 // 3  # of a number in the input
INTEGER_BOUND = 1 << MOST_BITS
_PLAIN = re.compile(r"(-?[0-9]{1,600})(?:([-+][0-9]{0,600})i|/([1-9][0-9]{0,600}))?")
_DECIMAL = re.compile(r"([-+]?[0-9]{0,300})\.([0-9]{1,300})(?:[eE]([-+]?[0-9]{1,3}))?")
_TERM = re.compile(r"(^|[-+])(?:([0-9]{1,600})|(?:([0-9]{1,600})\*)?(a)(?:\^([0-9]{1,2}))?)(?=[-+]|\Z)")


def as_entry(x: Any, field: AnyField = QI) -> Entry:
    """A number or its text, with one coefficient for each power of the generator, and at least two."""
    K = exact_field(field)
    if type(x) is int:
        entry: Entry = (x, 0, 1)
    elif type(x) is Fraction and type(x.numerator) is int:
        entry = (x.numerator, 0, x.denominator)
    elif is_text(x):
        entry = _from_text(str(x), field)
    else:
        entry = _from_object(x, K)
    if max(map(abs, entry)) >= INTEGER_BOUND:
        limits.enforce(max(entry, key=abs).bit_length(), MOST_BITS, "the bit length of an entry")
    width = max(K.degree, 2)
    if len(entry) != width + 1:
        entry = (*coefficients_of(entry, width), entry[-1])
    if not (p := K.characteristic):
        return entry
    if entry[-1] % p == 0:
        raise InputError(f"the denominator of {brief(x)} vanishes in {name_of(K)}")
    inverse = pow(entry[-1], -1, p)
    return *(c * inverse % p for c in entry[:-1]), 1


def is_text(x: Any) -> bool:
    return isinstance(x, str) or type(x).__name__ == "Decimal"


def _from_text(text: str, field: AnyField) -> Entry:
    """The forms that programs write are read without the parser."""
    K = exact_field(field)
    if (plain := _PLAIN.fullmatch(text)) and (not plain[2] or K == QI):
        x, y, den = plain.groups()
        return int(x), int(y + "1" if y in ("+", "-") else y or 0), int(den or 1)
    if decimal := _DECIMAL.fullmatch(text):
        digits, exponent = int(decimal[1] + decimal[2]), int(decimal[3] or 0) - len(decimal[2])
        top, den = (digits * 10**exponent, 1) if exponent >= 0 else (digits, 10**-exponent)
        common = gcd(top, den)
        return top // common, 0, den // common
    if K.modulus and K != QI and (entry := _from_terms(text, K.degree)):
        return entry
    from .parsing import parse

    return parse(text, as_field(field))


def _from_terms(text: str, degree: int) -> Entry | None:
    """A reduced polynomial in a with integer coefficients."""
    coefficients, at = [0] * degree, 0
    while term := _TERM.match(text, at):
        sign, constant, factor, letter, exponent = term.groups()
        if (power := int(exponent or 1) if letter else 0) >= degree:
            return None
        coefficients[power] += int(sign + (constant or factor or "1"))
        at = term.end()
    return (*coefficients, 1) if 0 < at == len(text) else None


def _from_object(x: Any, K: ExactField) -> Entry:
    try:
        source, entry = carried(x)
    except NoNumberError:
        if origin(x) != "sympy" or not getattr(x, "is_number", False):
            where = f", in {x.parent()}," if origin(x) == "sage" and hasattr(x, "parent") else ""
            raise InputError(f"{brief(x)}{where} is not a number of {name_of(K)}") from None
        from .radicals import in_field

        return in_field(x, K)
    return entry if source is None or source == K else _moved(entry, source, K)


def _moved(entry: Entry, source: ExactField, K: ExactField) -> Entry:
    """An entry of one field in another, where there is no choice to make."""
    p = source.characteristic
    if not any(entry[1:-1]) and p in (0, K.characteristic):
        return entry[0], entry[-1]
    if not p and not K.characteristic and (found := _between_number_fields(entry, source, K)):
        return found
    text = entry_text(entry, source)
    text = text if len(text) <= 60 else text[:57] + "..."
    kind = "a residue in" if p and not source.modulus else "an element of"
    raise InputError(f"{text} is {kind} {name_of(source)}, not a number of {name_of(K)}")


def _between_number_fields(entry: Entry, source: ExactField, K: ExactField) -> Entry | None:
    from .elements import FieldElement
    from .embeddings import canonical_image, evaluated

    if (image := canonical_image(source, K)) is not None:
        return evaluated(entry, image)._entry()
    if K.degree != 2 or (root := canonical_image(K, source)) is None:
        return None
    # K is a quadratic subfield of the source. Is the entry u + v * root?
    x = FieldElement._of(entry, source)
    k = next(k for k, c in enumerate(root.coefficients) if k and c)
    v = Fraction(x.coefficients[k]) / root.coefficients[k]
    u, *rest = (x - root * v).coefficients
    return None if any(rest) else (FieldElement._of((0, 1, 1), K) * v + u)._entry()


def as_rational(x: Any, place: str) -> int | Fraction:
    try:
        real, imag, den = as_entry(x)
    except ExactQuiverError as error:
        raise located(error, place) from None
    if imag:
        raise InputError(f"{place}: {brief(x)} is not real")
    return rational(real, den)


def as_count(x: Any, place: str) -> int:
    n = as_rational(x, place)
    if not isinstance(n, int) or n < 0:
        raise InputError(f"{place}: {brief(x)} is not a nonnegative integer")
    return n


def rational(numerator: int, denominator: int) -> int | Fraction:
    return numerator // denominator if gcd(numerator, denominator) == denominator else fraction(numerator, denominator)


def as_scalar(entry: Entry, field: AnyField = QI) -> Scalar:
    """The plainest Python number with this value."""
    K = exact_field(field)
    if not K.characteristic and not any(entry[1:-1]):
        return rational(entry[0], entry[-1])
    if K in (QI, QQ):
        from .gaussian import GaussianRational

        return GaussianRational(Fraction(entry[0], entry[-1]), Fraction(entry[1], entry[-1]))
    return _element(entry, K)


@lru_cache(maxsize=1024)
def _element(entry: Entry, K: ExactField) -> FieldElement:
    from .elements import FieldElement

    return FieldElement._of(entry, K)
