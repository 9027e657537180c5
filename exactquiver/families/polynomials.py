"""Polynomials in the parameter, over Q or a number field K = Q[a]/(f)."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from math import lcm
from operator import mul
from typing import Any

import flint

from ..entries.fields import ExactField, entry_text
from ..linalg.base import Entry
from ..progress import checkpoint

fmpq_poly: Any = flint.fmpq_poly


def entry_of(x: Any) -> Entry:
    """The element of K that a rational polynomial in a, of low enough degree, stands for."""
    return *([int(c) for c in x.numer().coeffs()] or [0]), int(x.denom())


class Poly:
    """The sum of parts[j] a^j, where each part is a rational polynomial in t."""

    def __init__(self, K: ExactField, parts: Sequence[Any]) -> None:
        self.K, self.parts = K, list(parts)
        while len(self.parts) > K.degree:
            top = self.parts.pop() / (K.modulus or (0, 1))[-1]
            for j, c in enumerate(K.modulus[:-1], len(self.parts) - K.degree):
                self.parts[j] = self.parts[j] - top * c
        while len(self.parts) > 1 and not self.parts[-1]:
            self.parts.pop()

    @staticmethod
    def of(K: ExactField, coefficients: Sequence[Entry]) -> Poly:
        """From the constant up."""
        den, count = lcm(*(c[-1] for c in coefficients)), max(map(len, coefficients), default=2) - 1
        scaled = [[x * (den // c[-1]) for x in c[:-1]] + [0] * count for c in coefficients]
        return Poly(K, [fmpq_poly([c[j] for c in scaled], den) for j in range(count)])

    def __reduce__(self) -> tuple[Any, ...]:
        return Poly.of, (self.K, self.coefficients())

    @property
    def degree(self) -> int:
        """It is -1 for 0."""
        return max(part.degree() for part in self.parts)

    def coefficients(self) -> list[Entry]:
        return [entry_of(self._coefficient(k)) for k in range(self.degree + 1)]

    def _coefficient(self, k: int) -> Any:
        return fmpq_poly([part[k] for part in self.parts])

    def bits(self) -> int:
        """Of the longest coefficient."""
        return max(part.numer().height_bits() + part.denom().bit_length() for part in self.parts)

    def __bool__(self) -> bool:
        return any(self.parts)

    def __add__(self, other: Poly) -> Poly:
        xs, ys = self.parts, other.parts
        return Poly(self.K, [x + y for x, y in zip(xs, ys)] + xs[len(ys) :] + ys[len(xs) :])

    def __neg__(self) -> Poly:
        return Poly(self.K, [-x for x in self.parts])

    def __mul__(self, other: Poly) -> Poly:
        parts = [fmpq_poly()] * (len(self.parts) + len(other.parts) - 1)
        for i, x in enumerate(self.parts):
            for j, y in enumerate(other.parts, i):
                parts[j] = parts[j] + x * y
        return Poly(self.K, parts)

    def leading_inverse(self) -> Poly:
        """The constant that makes this polynomial monic."""
        leading = self._coefficient(self.degree)
        inverse = leading.xgcd(fmpq_poly(list(self.K.modulus or (0, 1))))[1]
        return Poly.of(self.K, [entry_of(inverse)])

    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        if len(other.parts) == 1:
            quotients, rests = zip(*(divmod(x, other.parts[0]) for x in self.parts))
            return Poly(self.K, quotients), Poly(self.K, rests)
        inverse, quotient, rest = other.leading_inverse(), Poly.of(self.K, []), self
        while (shift := rest.degree - other.degree) >= 0:
            term = Poly(self.K, [fmpq_poly([0] * shift + [x[rest.degree]]) for x in rest.parts]) * inverse
            quotient, rest = quotient + term, rest + -(term * other)
        return quotient, rest

    def __floordiv__(self, other: Poly) -> Poly:
        return divmod(self, other)[0]

    def __mod__(self, other: Poly) -> Poly:
        return divmod(self, other)[1]

    def gcd(self, other: Poly) -> Poly:
        """Monic. The other polynomial is not 0."""
        if len(self.parts) == 1 == len(other.parts):
            return Poly(self.K, [self.parts[0].gcd(other.parts[0])])
        f, g = self, other
        while g:
            checkpoint()
            g = g * g.leading_inverse()
            f, g = g, divmod(f, g)[1]
        return f

    def norm(self) -> Any:
        """A polynomial over Z with the same roots and their conjugates. For a rational polynomial, its numerator."""
        if len(self.parts) == 1:
            return self.parts[0].numer()
        k, a = self.K.degree, Poly.of(self.K, [(0, 1, 1)])
        multiples = accumulate([a] * (k - 1), mul, initial=self)
        lines, last = [(f.parts + [fmpq_poly()] * k)[:k] for f in multiples], fmpq_poly([1])
        while lines:  # Bareiss's elimination
            first, *pivot = lines.pop(next(i for i, line in enumerate(lines) if line[0]))
            lines, last = (
                [[(first * x - line[0] * y) // last for x, y in zip(line[1:], pivot)] for line in lines],
                first,
            )
        return last.numer()

    def text(self, parameter: str, spaced: bool = False) -> str:
        """As a problem file writes it, the highest power first."""
        text, gap = "", " " * spaced
        for k, entry in reversed(list(enumerate(self.coefficients()))):
            if any(entry[:-1]):
                value, power = entry_text(entry, self.K), "" if k == 0 else parameter if k == 1 else f"{parameter}^{k}"
                value = f"({value})" if self.degree and any(sign in value[1:] for sign in "+-") else value
                sign, size = ("-", value[1:]) if value[0] == "-" else ("+", value)
                term = size if not power else power if size == "1" else f"{size}*{power}"
                text += f"{gap}{sign}{gap}{term}" if text else sign.strip("+") + term
        return text or "0"
