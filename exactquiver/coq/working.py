"""The finite fields that Coq computes in. It is quickest modulo a prime below 2^31, and slows with the degree."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, islice
from typing import Any

import flint

from ..linalg.base import Field
from ..linalg.exact import fmpz
from ..linalg.fields import finite_field
from ..linalg.finite import FiniteField

WORD = 2**31


def large_field(K: Field[Any], attempt: int, steps: int) -> FiniteField:
    """A field that receives K, in which so many generic steps are likely to succeed. Later attempts get others."""
    if not isinstance(K, FiniteField):
        return next(islice(_residue_fields(K.modulus or (0, 1)), attempt, None))
    return _extension(K, next(d for d in count(1) if K.size**d >= 16 * steps << attempt))


def smaller_fields(K: Field[Any], large: FiniteField) -> Iterator[FiniteField]:
    """The extensions of a finite K of lower degree."""
    if isinstance(K, FiniteField):
        yield from (_extension(K, d) for d in range(1, large.degree // K.degree))


def _residue_fields(polynomial: tuple[int, ...]) -> Iterator[FiniteField]:
    for p in range(WORD - 1, 1, -2):
        if fmpz(p).is_prime() and polynomial[-1] % p and (roots := flint.nmod_poly(list(polynomial), p).roots()):
            yield finite_field(p).with_root(min(int(root) for root, _ in roots))


def _extension(K: FiniteField, degree: int) -> FiniteField:
    if degree == 1:
        return K.with_root(K.generator)
    field = finite_field(K.p, tuple(map(int, flint.fq_default_ctx(K.p, K.degree * degree).modulus().coeffs())))
    roots = field.polynomial(K.modulus or (0, 1)).roots()
    return field.with_root(min(field.code(root.to_list()) for root, _ in roots))
