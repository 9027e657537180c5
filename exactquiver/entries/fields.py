"""The field that users see, and the tests that a field must pass."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from typing import TYPE_CHECKING, Any

import flint

from .. import limits, typeset
from ..errors import InputError, brief
from ..frozen import Frozen
from ..linalg import base
from ..linalg.base import Entry
from ..linalg.fields import QI, finite_field, number_field
from .aliases import FieldLike, ScalarLike

if TYPE_CHECKING:
    from .scalars import Scalar

ExactField = base.Field[Any]  # what the searches compute in


class Field(Frozen, typeset.Typeset):
    """Q, GF(p), or an extension of one of them by a root `a` of an irreducible polynomial.

    It is made from a name, or from a field of Sage, SymPy, FLINT or galois. Calling it makes an element.

    >>> K = Field("GF(9)")
    >>> K, K.order, K("1/a"), K.generator**4
    (GF(3)[a]/(a^2+2*a+2), 9, a+2, 2)
    """

    _exact: ExactField
    _letter: str  # what the name that made this field calls the generator

    def __init__(self, name: FieldLike | ExactField) -> None:
        letter = ""
        if isinstance(name, Field):
            exact, letter = name._exact, name._letter
        elif isinstance(name, base.Field):
            exact = name
        elif isinstance(name, str):
            from .field_names import read

            exact, letter = read(name)
        else:
            from .foreign import named_field

            exact = named_field(name)
        self._set(_exact=exact, _letter=letter)

    @property
    def name(self) -> str:
        """The form that files and certificates use."""
        return name_of(self._exact)

    @property
    def characteristic(self) -> int:
        """0, or the prime p."""
        return self._exact.characteristic

    @property
    def degree(self) -> int:
        """The degree over Q or GF(p)."""
        return self._exact.degree

    @property
    def order(self) -> int | None:
        """The number of elements, or None for infinitely many."""
        return self._exact.order

    @property
    def polynomial(self) -> tuple[int, ...]:
        """The coefficients of the generator's polynomial, constant first. Q and GF(p) have none."""
        return self._exact.modulus

    @property
    def generator(self) -> Scalar:
        """The root `a`; 1 in Q and GF(p)."""
        from .scalars import as_scalar

        return as_scalar((0, 1, 1) if self.polynomial else (1, 1), self._exact)

    def __call__(self, x: ScalarLike) -> Scalar:
        """The element that a number or a text stands for."""
        from .scalars import as_entry, as_scalar

        return as_scalar(as_entry(x, self), self._exact)

    def __eq__(self, other: object) -> bool:
        """A field also equals its `name`."""
        if isinstance(other, str):
            return self.name == other
        return self._exact == other._exact if isinstance(other, Field) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return self.name

    def _latex_(self) -> str:
        return typeset.latex_field(self.name)


AnyField = Field | base.Field  # type: ignore[type-arg]
DEFAULT = Field(QI)


def exact_field(field: AnyField) -> ExactField:
    return field._exact if isinstance(field, Field) else field


def as_field(field: Any) -> Field:
    """The value of a `field=` argument."""
    return DEFAULT if field is None else field if isinstance(field, Field) else Field(field)


def _spelt(p: int, modulus: Sequence[int]) -> str:
    prime_field = f"GF({typeset.digits(p)})" if p else "Q"
    return f"{prime_field}[a]/({typeset.polynomial(modulus)})" if modulus else prime_field


def name_of(K: ExactField) -> str:
    return "Q(i)" if K == QI else _spelt(K.characteristic, K.modulus)


def over(K: ExactField) -> str:
    """The end of a headline. The default field goes without saying."""
    return "" if K == QI else f" over {name_of(K)}"


def entry_text(entry: Entry, K: ExactField) -> str:
    """As a problem file writes it."""
    *coefficients, den = entry
    if K == QI:
        real, imag, *_ = *coefficients, 0, 0
        return typeset.gaussian(real, imag, den)
    return typeset.polynomial(coefficients, den)


def _require_field_order(p: int, degree: int) -> None:
    """The test for primes is Baillie-PSW, as in the checker. It is proved right below 2^64."""
    limits.enforce(degree, limits.FIELD_DEGREE, "the degree of the field")
    limits.enforce((p**degree).bit_length(), limits.ORDER_BITS, "the bit length of the field's order")
    if p < 2 or not flint.fmpz(p).is_probable_prime():
        raise InputError(f"the modulus {brief(p)} is not a prime, so the integers modulo it are no field")


@lru_cache(maxsize=256)
def checked(p: int, polynomial: tuple[int | Fraction, ...] = ()) -> ExactField:
    """The field with this characteristic and polynomial (constant first), once it is known to be a field."""
    if p:
        _require_field_order(p, max(len(polynomial) - 1, 1))
    if not polynomial:
        return finite_field(p) if p else number_field(())
    limits.enforce(len(polynomial) - 1, limits.FIELD_DEGREE, "the degree of the field")
    modulus = _normalised(p, polynomial)
    if len(modulus) < 3:
        raise InputError(f"the polynomial of a field has degree 2 or more; without one, write {_spelt(p, ())}")
    limits.enforce(max(map(int.bit_length, modulus)), limits.MODULUS_BITS, "the bit length of the field's polynomial")
    ring: Any = flint.fmpz_mod_poly_ctx(p) if p else flint.fmpz_poly
    _, factors = ring(list(modulus)).factor()
    factor = [int(c) for c in factors[0][0].coeffs()]
    if len(factor) < len(modulus):
        raise InputError(
            f"the polynomial {typeset.polynomial(modulus)} is reducible over {_spelt(p, ())}: it has the factor "
            f"{typeset.polynomial(factor)}, so the quotient is no field"
        )
    return finite_field(p, modulus) if p else number_field(modulus)


def _normalised(p: int, polynomial: Sequence[int | Fraction]) -> tuple[int, ...]:
    """Monic modulo p; over Q, with coprime integer coefficients and a positive leading one."""
    den = lcm(*(c.denominator for c in polynomial))
    if p and den % p == 0:
        raise InputError(f"a denominator of the field's polynomial vanishes in GF({p})")
    whole = [int(c * den) % p if p else int(c * den) for c in polynomial]
    while whole and not whole[-1]:
        whole.pop()
    if not whole:
        return ()
    if p:
        return tuple(c * pow(whole[-1], -1, p) % p for c in whole)
    content = gcd(*whole) if whole[-1] > 0 else -gcd(*whole)
    return tuple(c // content for c in whole)


@lru_cache(maxsize=256)
def galois_field(p: int, degree: int) -> ExactField:
    """GF(p^degree) by FLINT's polynomial, which is Conway's wherever that is tabulated, as in Sage and GAP."""
    _require_field_order(p, degree)
    if degree == 1:
        return finite_field(p)
    return checked(p, tuple(int(c) for c in flint.fq_default_ctx(p, degree).modulus().coeffs()))


@lru_cache(maxsize=256)
def cyclotomic_order(K: ExactField) -> int:
    """The n whose cyclotomic polynomial defines K, or 0."""
    ring: Any = flint.fmpz_poly
    return 0 if K.characteristic or not K.modulus else int(ring(list(K.modulus)).is_cyclotomic())
