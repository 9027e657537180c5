"""The scalars of finite fields and number fields."""

from __future__ import annotations

import operator
from fractions import Fraction
from functools import lru_cache
from typing import Any

import flint

from .. import typeset
from ..errors import InputError
from ..frozen import Frozen
from ..linalg.base import Entry
from .fields import ExactField, Field, cyclotomic_order, entry_text, name_of
from .foreign import carried
from .scalars import as_entry, rational


@lru_cache(maxsize=256)
def _polynomials(K: ExactField) -> tuple[Any, Any]:
    """FLINT's polynomials over the prime field, and the one that defines K."""
    ring: Any = flint.fmpz_mod_poly_ctx(K.characteristic) if K.characteristic else flint.fmpq_poly
    return ring, ring(list(K.modulus or (0, 1)))


class FieldElement(Frozen, typeset.Typeset):
    """An element of a finite field or a number field: a polynomial in the generator `a`. A `Field` makes them.

    In characteristic 0, entries that are rational come back as `int` or `Fraction` instead.

    >>> a = Field("Q(sqrt(5))").generator
    >>> golden = (1 + a) / 2
    >>> golden**2 - golden == 1, 1 / golden, golden.coefficients
    (True, 1/2*a-1/2, (Fraction(1, 2), Fraction(1, 2)))
    """

    _field: ExactField
    _value: Any  # a polynomial of FLINT, reduced

    def __init__(self) -> None:
        raise TypeError('make one by calling a field, as in Field("GF(4)")("a+1")')

    @classmethod
    def _of(cls, entry: Entry, K: ExactField) -> FieldElement:
        """Any number of coefficients is allowed. Raises ZeroDivisionError if the denominator vanishes."""
        ring, p = _polynomials(K)[0], K.characteristic
        *coefficients, den = entry
        if p and den % p == 0:
            raise ZeroDivisionError(f"division by zero in {name_of(K)}")
        return cls._reduced(ring(coefficients) * pow(den, -1, p) if p else ring(coefficients) / den, K)

    @classmethod
    def _reduced(cls, polynomial: Any, K: ExactField) -> FieldElement:
        x = cls.__new__(cls)
        x._set(_field=K, _value=polynomial % _polynomials(K)[1])
        return x

    def _entry(self) -> Entry:
        K = self._field
        numerator, den = (self._value, 1) if K.characteristic else (self._value.numer(), int(self._value.denom()))
        return *(int(numerator[k]) for k in range(K.degree)), den

    @property
    def field(self) -> Field:
        """The field in which it lies."""
        return Field(self._field)

    @property
    def coefficients(self) -> tuple[int | Fraction, ...]:
        """The coefficients of 1, a, a^2, ... In characteristic p they lie between 0 and p - 1."""
        *coefficients, den = self._entry()
        return tuple(rational(c, den) for c in coefficients)

    def _operand(self, other: Any) -> FieldElement | None:
        """None for what is no number. A number of another field is an error."""
        if isinstance(other, FieldElement) and other._field == self._field:
            return other
        try:
            carried(other)
        except InputError:
            return None
        return self._of(as_entry(other, self._field), self._field)

    def _combined(self, operation: Any, other: Any) -> FieldElement:
        x = self._operand(other)
        return NotImplemented if x is None else self._reduced(operation(self._value, x._value), self._field)

    def __add__(self, other: Any) -> FieldElement:
        return self._combined(operator.add, other)

    def __sub__(self, other: Any) -> FieldElement:
        return self._combined(operator.sub, other)

    def __mul__(self, other: Any) -> FieldElement:
        return self._combined(operator.mul, other)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> FieldElement:
        return self._reduced(-self._value, self._field)

    def __rsub__(self, other: Any) -> FieldElement:
        return (-self).__add__(other)

    def _inverse(self) -> FieldElement:
        if not self:
            raise ZeroDivisionError(f"division by zero in {name_of(self._field)}")
        _, inverse, _ = self._value.xgcd(_polynomials(self._field)[1])  # the gcd is 1, as the modulus is irreducible
        return self._reduced(inverse, self._field)

    def __truediv__(self, other: Any) -> FieldElement:
        x = self._operand(other)
        return NotImplemented if x is None else self * x._inverse()

    def __rtruediv__(self, other: Any) -> FieldElement:
        return self._inverse().__mul__(other)

    def __pow__(self, exponent: int) -> FieldElement:
        n = operator.index(exponent)
        factor = self._inverse() if n < 0 else self
        power = self._of((1, 1), self._field)
        for bit in bin(abs(n))[2:]:
            power = power * power * factor if bit == "1" else power * power
        return power

    def __bool__(self) -> bool:
        return not self._value.is_zero()

    def __int__(self) -> int:
        constant, *others = self.coefficients
        if any(others) or not isinstance(constant, int):
            raise TypeError(f"{self!r} is not an integer")
        return constant

    def __eq__(self, other: object) -> bool:
        try:
            x = self._operand(other)
        except InputError:
            return False
        return NotImplemented if x is None else bool(self._value == x._value)

    def __hash__(self) -> int:
        constant, *others = self.coefficients
        return hash(self.coefficients if any(others) else constant)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._of, (self._entry(), self._field)

    def _sympy_(self) -> Any:
        """The generator becomes a square root, a root of unity, or the `CRootOf` that input last gave for it."""
        import sympy

        K = self._field
        if K.characteristic:
            raise InputError(f"SymPy's expressions would forget that the entries lie in {name_of(K)}")
        if K.degree == 2:
            c, b, a = K.modulus
            root = (sympy.sqrt(b * b - 4 * a * c) - b) / (2 * a)
        elif n := cyclotomic_order(K):
            root = sympy.exp(2 * sympy.pi * sympy.I / n)
        else:
            from .from_sympy import last_root

            root = last_root(K)
        return sum(sympy.Rational(c) * root**k for k, c in enumerate(self.coefficients))

    def __repr__(self) -> str:
        return entry_text(self._entry(), self._field)

    def _latex_(self) -> str:
        return typeset.latex_number(repr(self))
