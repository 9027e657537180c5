"""Read an element of a field from text."""

from __future__ import annotations

import re
from typing import Any

from gmpy2 import mpq, mpz

from .. import limits
from ..errors import InputError, brief
from ..linalg.base import Entry
from ..linalg.fields import QI
from ..progress import checkpoint
from .fields import Field
from .gaussian import GaussianRational
from .grammar import NUMBER, Grammar
from .scalars import MOST_BITS

_CALL = r"(E|Z|[Ss]qrt|zeta)(?:\(\s*(-?[0-9]{1,400})(?:\^([0-9]{1,2}))?\s*\)|_?([0-9]{1,400})\b)"
_TOKEN = re.compile(rf"\s*({NUMBER}|{_CALL}|[^\W\d]\w*|\*\*|//|\S)")
_SIGNS = str.maketrans("\u2212\u2013\u2010\u2011\u00d7\u00b7\u22c5\u2044", "----***/") | {0x221A: "sqrt", 0x3B6: "zeta"}
_UNITS = {"i", "I", "j", "J", "im", "E(4)", "\u2148"}
_INVERTED_BITS = 2**22  # an inverse in a number field of degree d is d times as long, in each of d coefficients

Value = Any  # a GaussianRational over Q(i), a FieldElement otherwise


def parse(text: str, field: Field) -> Entry:
    limits.enforce(len(text), (field.degree + 2) * (limits.DIGITS + 4), "the length of an entry")
    tokens = [match[0] for match in _TOKEN.findall(text.translate(_SIGNS).strip())]
    try:
        return _Parser(text, field).read(tokens)._entry()
    except ZeroDivisionError:
        reason = f": its denominator vanishes in {field}" if field.characteristic else ""
        raise InputError(f"{brief(text)} divides by zero{reason}") from None


def _size(z: Value) -> int:
    return max(x.bit_length() for x in z._entry())


def _bounded(z: Value) -> Value:
    checkpoint("reading the input")
    limits.enforce(_size(z), MOST_BITS, "the bit length of an entry")
    return z


class _Parser(Grammar[Value]):
    operators = ("*", "/", "//")

    def __init__(self, text: str, field: Field) -> None:
        self.text, self.field = text, field

    def unexpected(self) -> InputError:
        token = self.peek()
        if token[:1].isalpha() or token == "\u221e":
            word, K = brief(token.partition("(")[0]), self.field._exact
            hint = "; its generator is written a" if K.modulus and K != QI else ""
            if not hint and re.match(r"(a|E|Z)\b|[Ss]qrt|zeta", token):
                hint = "; name a field that holds it, with field= or --field"
            elif not hint and token == "t":
                hint = "; for a parameter, use Family"
            return InputError(
                f"{brief(self.text)} is not a number of {self.field}: {word} is not allowed in an entry{hint}"
            )
        hint = "; write decimals with a point and no separators" if token == "," else ""
        problem = f"unexpected {brief(token)}" if token else "it ends too early"
        return InputError(f"cannot read {brief(self.text)} as a number: {problem}{hint}")

    def value(self, entry: Entry) -> Value:
        if self.field._exact == QI:
            return GaussianRational(mpq(entry[0], entry[-1]), mpq(sum(entry[1:-1]), entry[-1]))
        from .elements import FieldElement

        return FieldElement._of(entry, self.field._exact)

    def named(self, token: str) -> Entry | None:
        """The element with this name, if the field has one."""
        K = self.field._exact
        if K == QI and token in _UNITS:
            return 0, 1, 1
        if K.modulus and (token == self.field._letter or token == "a" and (K != QI or self.field._letter)):
            return 0, 1, 1
        from .constants import conway_root, root_of_unity, square_root

        if call := re.fullmatch(_CALL, token):
            function = {"E": root_of_unity, "zeta": root_of_unity, "Z": conway_root}.get(call[1], square_root)
            if call[3] and call[1] != "Z":
                return None
            return function(int(call[2] or call[4]) ** int(call[3] or 1), K)
        return square_root(-1, K) if token in _UNITS else None

    def plus(self, x: Value, y: Value) -> Value:
        return _bounded(x + y)

    def times(self, x: Value, y: Value) -> Value:
        return _bounded(x * y)

    def negative(self, x: Value) -> Value:
        return -x

    def inverse(self, x: Value) -> Value:
        if not self.field.characteristic and any(x._entry()[1:-1]):
            limits.enforce(_size(x) * self.field.degree**2, _INVERTED_BITS, "the bit length of an inverse")
        return _bounded(x**-1)

    def is_factor(self, token: str, divided: bool) -> bool:
        named = token[:1].isalpha() and bool(self.named(token))
        if named and divided and token not in ("i", "I"):  # Python and Julia would divide by the unit
            raise InputError(f"{brief(self.text)} is ambiguous: write x/y*{token} or x/(y*{token})")
        return named

    def power(self, base: Value) -> Value:
        direction = self.sign()
        if not re.fullmatch("[0-9]+", self.peek()):
            raise InputError(f"{brief(self.text)} is not read as a number of {self.field}: exponents must be integers")
        base, exponent = self.inverse(base) if direction < 0 else base, self.tokens.pop()
        if order := self.field.order:
            n = int(mpz(exponent, 10))
            reduced = (n - 1) % (order - 1) + 1 if n else 0  # x^q = x, also for x = 0
            return base**reduced
        value = self.value((1, 1))
        for bit in bin(_exponent(exponent))[2:]:
            value = _bounded(value * value * base if bit == "1" else value * value)
        return value

    def word(self) -> Value:
        token = self.peek()
        if token[:1].isalpha() and (entry := self.named(token)):
            self.tokens.pop()
            return self.value(entry)
        if not re.match(r"\.?[0-9]", token):
            raise self.unexpected()
        mantissa, _, exponent = self.tokens.pop().lower().partition("e")
        whole, _, decimals = mantissa.partition(".")
        limits.enforce(len(whole + decimals), limits.DIGITS, "the number of digits")
        number = mpz(whole + decimals, 10) * mpq(10) ** (_exponent(exponent or "0") - len(decimals))
        return _bounded(self.value((int(number.numerator), int(number.denominator))))


def _exponent(text: str) -> int:
    exponent = int(mpz(text.lstrip("+"), 10))
    limits.enforce(abs(exponent), limits.EXPONENT, "the exponent")
    return exponent
