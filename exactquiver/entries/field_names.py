"""Fields by the names that people give them, and polynomials as text."""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction
from typing import Any

import flint

from .. import limits
from ..errors import ExactQuiverError, InputError, brief, located
from ..linalg.fields import QI, QQ
from .fields import ExactField, checked, galois_field

Named = tuple[ExactField, str]  # with the name of the generator, if the text gives one

_N = "([0-9]+)"
_RATIONALS = r"(?:QQ?|Rationals|RationalField(?:\(\))?)"
_EXAMPLES = "'Q', 'Q(i)', 'GF(7)', 'GF(9)', 'Q(sqrt(5))', 'Q(zeta_7)', 'Q[a]/(a^3-2)' or 'GF(2)[a]/(a^2+a+1)'"
_TERM = re.compile(r"([-+]*)(?:([0-9]+)(?:/([0-9]+))?(?:\*(?=[^\W\d]))?)?(?:([^\W\d]\w*)(?:\^([0-9]+))?)?")


def read(text: str) -> Named:
    limits.enforce(len(text), limits.FIELD_NAME, "the length of the field's name")
    try:
        return _read(_plain(text))
    except ExactQuiverError as error:
        raise located(error, f"field {brief(text)}") from None


def _plain(text: str) -> str:
    """Without spaces, LaTeX's decorations and Unicode's variants of letters."""
    text = re.sub("[\u00b2\u00b3\u00b9\u2070\u2074-\u2079]+", r"^\g<0>", text)
    text = unicodedata.normalize("NFKC", text)
    for old, new in (("\u2212", "-"), ("\u03b6", "zeta"), ("\u221a", "sqrt"), ("**", "^")):
        text = text.replace(old, new)
    return re.sub(r"\\math(bb|bf|rm)|[\s\\{}$]", "", text)


def _integer(digits: str) -> int:
    return int(flint.fmpz(digits))


def _read(text: str) -> Named:
    if quotient := re.fullmatch(r"([^\[]+)\[([^\W\d]\w*)\]/[(<](.+)[)>]", text):
        ground, letter, polynomial = quotient.groups()
        K, _ = _read(ground)
        if K.degree > 1:
            raise InputError("a field is one extension of Q or of a prime field GF(p), not a tower of them")
        return checked(K.characteristic, _polynomial(polynomial, letter)), letter
    if re.fullmatch(_RATIONALS, text):
        return QQ, ""
    if text in ("QQ_I", "GaussianRationals"):
        return QI, ""
    if residues := re.fullmatch(rf"ZZ?/\(?{_N}\)?Z*|Zmod\({_N}\)", text):
        return galois_field(_integer(residues[1] or residues[2]), 1), ""
    finite = re.fullmatch(r"(?:GF|FF?|FiniteField|GaloisField)_?(?:\((.+)\)|(.+))", text, re.IGNORECASE)
    if finite and (order := re.fullmatch(rf"{_N}(?:[\^,]{_N})?(?:,['\"]([^\W\d]\w*)['\"])?", finite[1] or finite[2])):
        return finite_of_order(_integer(order[1]), _integer(order[2] or "1")), order[3] or ""
    if called := re.fullmatch(r"(QuadraticField|CyclotomicField|CF)\((-?[0-9]+)\)", text):
        return _adjoined(("sqrt" if called[1] == "QuadraticField" else "zeta") + called[2])
    if adjoined := re.fullmatch(_RATIONALS + r"(?:\((.+)\)|\[(.+)\])", text):
        return _adjoined(adjoined[1] or adjoined[2])
    if text in ("R", "RR", "C", "CC", "QQbar"):
        raise InputError("name a field that holds the entries, such as 'Q(i)'; answers hold over its closure")
    raise InputError(f"this is not the name of a field; write one like {_EXAMPLES}")


def finite_of_order(base: int, exponent: int = 1) -> ExactField:
    """GF(base^exponent), where the base may be a prime power itself."""
    limits.enforce(base.bit_length(), limits.ORDER_BITS, "the bit length of the field's order")
    if base < 2 or not exponent:
        raise InputError("a field has at least 2 elements")
    q: Any = flint.fmpz(base)
    k = next(k for k in range(base.bit_length(), 0, -1) if q.root(k) ** k == q)
    p = q.root(k)
    if not p.is_probable_prime():
        raise InputError(f"the order {brief(base)} is composite and no power of a prime, so there is no such field")
    return galois_field(int(p), k * exponent)


def _adjoined(generator: str) -> Named:
    """Q with a square root, another radical or a root of unity."""
    if generator in ("i", "I"):
        return QI, ""
    if root := re.fullmatch(r"sqrt(?:\((-?[0-9]+)\)|(-?[0-9]+))", generator, re.IGNORECASE):
        return checked(0, (-_integer(root[1] or root[2]), 0, 1)), "a"
    if radical := re.fullmatch(rf"{_N}\^\(1/{_N}\)|cbrt\({_N}\)", generator):
        radicand, degree = _integer(radical[1] or radical[3]), _integer(radical[2] or "3")
        limits.enforce(degree, limits.FIELD_DEGREE, "the degree of the field")
        return checked(0, (-radicand, *[0] * (degree - 1), 1) if degree else (1,)), "a"
    if unity := re.fullmatch(r"(?:zeta|E)(?:_?([1-9][0-9]*)|\(([1-9][0-9]*)\))", generator):
        return _cyclotomic(_integer(unity[1] or unity[2])), "zeta"
    raise InputError("give the minimal polynomial of one generator, as in 'Q[a]/(a^4-10*a^2+1)'")


def _cyclotomic(n: int) -> ExactField:
    limits.enforce(n, 2 * limits.FIELD_DEGREE**2, "the order of the root of unity")  # phi(n) >= sqrt(n/2)
    ring: Any = flint.fmpz_poly
    return QQ if n <= 2 else checked(0, tuple(int(c) for c in ring.cyclotomic(n).coeffs()))


def _polynomial(text: str, letter: str) -> tuple[int | Fraction, ...]:
    """The coefficients, constant first, of a sum of terms such as 3/2*a^4."""
    text = re.sub(r"(?:^|(?<=[-+]))\(([-+]?[0-9/]+)\)(?=$|[-+*])", r"\1", text)  # FLINT prints a^2 + (-2)
    coefficients: dict[int, Fraction] = {}
    at = 0
    while at < len(text):
        term = _TERM.match(text, at)
        assert term is not None  # the pattern matches the empty text
        signs, top, bottom, name, power = term.groups()
        is_term = (top or name) and name in (None, letter) and _integer(bottom or "1")
        is_joined = signs or at == 0
        if not (is_term and is_joined):
            raise InputError(f"cannot read the polynomial at {brief(text[at:])}; write it out, as in {letter}^3-2")
        degree = _integer(power or "1") if name else 0
        limits.enforce(degree, limits.FIELD_DEGREE, "the degree of the field")
        value = Fraction(_integer(top or "1"), _integer(bottom or "1")) * (-1) ** signs.count("-")
        coefficients[degree] = coefficients.get(degree, Fraction()) + value
        at = term.end()
    return tuple(coefficients.get(degree, 0) for degree in range(max(coefficients) + 1))
