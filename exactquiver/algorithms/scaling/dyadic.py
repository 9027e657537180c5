"""Matrices of integers times a power of two: the bridge between doubles and exact numbers of any size."""

from __future__ import annotations

from itertools import chain
from math import frexp
from typing import Any, NamedTuple

import numpy as np

from ...linalg.exact import QI, QMatrix, fmpz, fmpz_mat
from ...linalg.numerics import LIMB, integer_matrix, limbs_of


def _from_limbs(layers: Any) -> Any:
    """Horner's scheme from the top, which cancels the limbs of a negative number exactly."""
    total = layers[-1]
    for layer in layers[-2::-1]:
        total = total * 2.0**LIMB + layer
    return total


class Dyadic(NamedTuple):
    """mantissa * 2^exponent."""

    mantissa: QMatrix
    exponent: int

    @staticmethod
    def of_numerator(m: QMatrix) -> Dyadic:
        """It shares the limbs that m keeps, so that its doubles are quick to get, again and again."""
        numerator = m.numerator
        numerator.limbs = limbs_of(m)
        return Dyadic(numerator, 0)

    @staticmethod
    def of_floats(a: Any, bits: int = 60) -> Dyadic:
        exponent = frexp(float(abs(a).max()))[1] - bits
        parts = [np.rint(np.ldexp(x, -exponent)) for x in ((a.real, a.imag) if np.iscomplexobj(a) else (a,))]
        mantissa = QMatrix(*map(integer_matrix, parts))
        if bits <= 52:  # leaving FLINT again would be slow
            mantissa.limbs = [x[None] for x in parts[: len(mantissa.parts)]]
        return Dyadic(mantissa, exponent)

    @staticmethod
    def identity(n: int) -> Dyadic:
        one = QI.identity(n)
        one.limbs = [np.eye(n)[None]]
        return Dyadic(one, 0)

    def __matmul__(self, other: Dyadic) -> Dyadic:
        return Dyadic(self.mantissa @ other.mantissa, self.exponent + other.exponent)

    def plus(self, other: Dyadic) -> Dyadic:
        high, low = (self, other) if self.exponent > other.exponent else (other, self)
        gap = high.exponent - low.exponent
        return Dyadic((high.mantissa * (1 << gap) if gap else high.mantissa) + low.mantissa, low.exponent)

    def shifted(self, bits: int) -> Dyadic:
        return Dyadic(self.mantissa, self.exponent + bits)

    @property
    def H(self) -> Dyadic:
        return Dyadic(self.mantissa.H, self.exponent)

    @property
    def T(self) -> Dyadic:
        return Dyadic(self.mantissa.T, self.exponent)

    def rows(self, indices: range) -> Dyadic:
        return Dyadic(self.mantissa.take_rows(indices), self.exponent)

    def columns(self, indices: range) -> Dyadic:
        return Dyadic(self.mantissa.take_cols(indices), self.exponent)

    def logarithm(self) -> int:
        """About log2 of the largest entry."""
        return self.mantissa.bits() + self.exponent

    def doubles(self) -> Any:
        array, exponent = self.floats()
        return array * 2.0 ** min(max(exponent, -1000), 1000)

    def rounded(self, bits: int) -> Dyadic:
        """With this many bits in the largest entry."""
        m = self.mantissa
        cells = [raw.entries() for raw in m.parts]
        shift = max(map(fmpz.bit_length, chain(*cells)), default=0) - bits
        if shift <= 0:
            return self
        parts = [fmpz_mat(m.rows, m.cols, [x >> shift for x in part]) for part in cells]
        return Dyadic(QMatrix(*parts), self.exponent + shift)

    def floats(self) -> tuple[Any, int]:
        """An array whose largest entry is near 1, and the exponent that goes with it."""
        m = self.mantissa
        if m.limbs is not None and len({len(layers) for layers in m.limbs}) == 1 and len(m.limbs[0]) < 900 // LIMB:
            parts, shift = [_from_limbs(layers) for layers in m.limbs], 0
        else:
            cells = [list(map(int, raw.entries())) for raw in m.parts]
            longest = max(max(max(c, default=0), -min(c, default=0)).bit_length() for c in cells)
            shift = max(longest - 900, 0)
            shifted = ([x >> shift for x in c] if shift else c for c in cells)
            parts = [np.array(c, dtype=float).reshape(m.rows, m.cols) for c in shifted]
        bits = frexp(max(float(abs(part).max(initial=0)) for part in parts))[1]
        array = parts[0] if m.im is None else parts[0] + 1j * parts[1]
        return array * 2.0**-bits, self.exponent + shift + bits

    def logarithms(self) -> Any:
        """About log2 of each entry, and -inf for 0."""
        m = self.mantissa
        bits = np.array([max(x.bit_length(), y.bit_length()) for x, y, _ in m.entries()]).reshape(m.rows, m.cols)
        return np.where(bits > 0, bits + self.exponent, -np.inf)

    def exact(self) -> QMatrix:
        m = self.mantissa
        if self.exponent < 0 and any(m.re[i, i] % 2 for i in range(min(m.rows, m.cols))):  # nothing cancels
            fraction = QMatrix(m.re, m.im)
            fraction.den = 1 << -self.exponent
            return fraction
        return m.times((1 << max(self.exponent, 0), 0, 1 << max(-self.exponent, 0)))
