"""Reading a field other than Q(i): that of a problem, or a working field GF(p^k)."""

from __future__ import annotations

from functools import lru_cache
from math import gcd, isqrt
from typing import Any

from ..arithmetic.base import Field, show, show_polynomial
from ..arithmetic.extension import ExtensionField
from ..arithmetic.modular import FINITE_FIELDS, WORKING_FIELDS, FiniteField, evaluated, is_prime, working_field
from ..arithmetic.polynomials import irreducible_modulo, irreducible_over_q
from ..rejection import require, within
from ..syntax import record, register, row
from .representation import FIELDS


def _jacobi(a: int, n: int) -> int:
    sign, a = 1, a % n
    while a:
        while a % 2 == 0:
            a, sign = a // 2, -sign if n % 8 in (3, 5) else sign
        a, n, sign = n % a, a, -sign if a % 4 == n % 4 == 3 else sign
    return sign if n == 1 else 0


def passes_lucas_test(n: int) -> bool:
    """The strong Lucas test of an odd n with Selfridge's parameters, P = 1 and Q = (1 - D)/4. Primes above 5 pass."""
    if isqrt(n) ** 2 == n:
        return False
    D = 5
    while _jacobi(D, n) != -1:
        D = -D - 2 if D > 0 else -D + 2
    Q, twos = (1 - D) // 4, ((n + 1) & -(n + 1)).bit_length() - 1
    U, V, power, half = 0, 2, 1, (n + 1) // 2  # U_k, V_k and Q^k, from k = 0 up to the odd part of n + 1
    for bit in bin((n + 1) >> twos)[2:]:
        U, V, power = U * V % n, (V * V - 2 * power) % n, power * power % n
        if bit == "1":
            U, V, power = (U + V) * half % n, (D * U + V) * half % n, power * Q % n
    for _ in range(twos):
        if U == 0 or V == 0:
            return True
        V, power = (V * V - 2 * power) % n, power * power % n
    return False


@lru_cache(maxsize=64)
def _is_characteristic(p: int) -> bool:
    """Exact below 2^64. Above, this includes the Baillie-PSW test, which no known composite number passes."""
    return is_prime(p) and (p < 2**64 or passes_lucas_test(p))


def _polynomial(p: int, data: Any) -> tuple[int, ...]:
    """An irreducible polynomial over Q or GF(p). The prime field itself has the polynomial a."""
    f = tuple(row(data, "the polynomial of a field")) or (0, 1)
    within(len(f) - 1, "degree of a field")
    within(max(c.bit_length() for c in f), "bits of a modulus")
    normal = len(f) > 1 and (f[-1] == 1 and all(0 <= c < p for c in f) if p else f[-1] > 0 and gcd(*f) == 1)
    shape = "monic with coefficients from 0 to p - 1" if p else "primitive with a positive leading coefficient"
    require(normal, "polynomial", f"the polynomial of the field must have positive degree and be {shape}")
    irreducible = len(f) == 2 or (irreducible_modulo(f, p) if p else irreducible_over_q(f))
    require(irreducible, "irreducible", "the polynomial of the field is reducible")
    return f


def _finite_field(p: int, f: tuple[int, ...], name: str = "") -> FiniteField:
    packed = FINITE_FIELDS.get("2" if p == 2 else "small odd")
    if packed and packed.fits(p, len(f) - 1):
        return packed(p, f, name)
    return (FiniteField if len(f) == 2 else ExtensionField)(p, f, name)


@register(FIELDS, "characteristic")
def named_field(problem: Any) -> Field:
    given, polynomial = record(problem["field"], "the field", "characteristic polynomial")
    (p,) = row(given, "the characteristic", 1)
    within(p.bit_length(), "bits of a modulus")
    require(p == 0 or _is_characteristic(p), "field-prime", "the characteristic of the field is neither 0 nor a prime")
    f = _polynomial(p, polynomial)
    name = (f"GF({show(p)})" if p else "Q") + (f"[a]/({show_polynomial(f)})" if polynomial else "")
    return _finite_field(p, f, name) if p else Field(0, f, name)


@register(WORKING_FIELDS, "root")
def extension_field(K: Field, data: Any) -> FiniteField:
    given, polynomial, root = record(data, "the working field", "characteristic polynomial root")
    (p,) = row(given, "the characteristic", 1)
    working_field(Field(K.p), f"{show(p)} 0")  # which tests the characteristic
    field = _finite_field(p, _polynomial(p, polynomial))
    (field.root,) = row(root, "the root", 1)
    value = evaluated([c % p for c in K.polynomial], field.identity(1) * field.root)
    require(not value, "root", "the generator is sent to no root")
    return field
