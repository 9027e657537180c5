"""Number fields of SymPy and Sage that lie in C: their generator is one particular root of its polynomial.

Our quadratic and cyclotomic fields have a generator by convention (see constants.py), and numbers are rewritten in it.
Any other field is known only by its polynomial. Two of its roots in one input are refused, and a change of root
between two inputs is warned of.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from math import atan2, inf, tau

from ..errors import InputError, InputWarning
from ..linalg.base import Entry
from .fields import ExactField, cyclotomic_order, name_of

Root = tuple[Fraction, Fraction] | str  # the real and imaginary part, to the `precision`; or a name, outside C

_last: dict[ExactField, Root] = {}
_in_this_input: ContextVar[set[ExactField] | None] = ContextVar("fields with a root", default=None)


@contextmanager
def one_root_each() -> Iterator[None]:
    """The extent of one input."""
    met = _in_this_input.get()
    token = _in_this_input.set(set() if met is None else met)
    try:
        yield
    finally:
        _in_this_input.reset(token)


def _separation(K: ExactField) -> int:
    """By Mahler's bound, two roots are further apart than 2 to minus this power."""
    return K.degree * (max(map(int.bit_length, K.modulus), default=0) + 2 * K.degree.bit_length())


def precision(K: ExactField) -> int:
    """Significant bits that tell the roots apart."""
    return 2 * _separation(K) + 53


def is_same(first: Root, second: Root, K: ExactField) -> bool:
    if first == second or isinstance(first, str) or isinstance(second, str):
        return first == second
    return max(abs(x - y) for x, y in zip(first, second)) * 2 ** (_separation(K) + 2) < 1


def given_root(K: ExactField) -> Root | None:
    return _last.get(K)


def in_our_generator(entry: Entry, K: ExactField, root: Root) -> Entry:
    """The entry is a polynomial in this root."""
    if not any(entry[1:-1]):
        return entry
    if not isinstance(root, str) and K.degree == 2:
        (_, b, a), (u, v, den) = K.modulus, entry
        sign = 2 * a * (root[0] + root[1]) + b  # of the square root of the discriminant, which is real or imaginary
        return entry if sign > 0 else (u * a - v * b, -v * a, den * a)  # the roots add up to -b/a
    if not isinstance(root, str) and (n := cyclotomic_order(K)):
        from .elements import FieldElement

        k, powers = round(n * atan2(root[1], root[0]) / tau), [0] * n
        for j, c in enumerate(entry[:-1]):
            powers[j * k % n] += c
        return FieldElement._of((*powers, entry[-1]), K)._entry()
    _note(K, root)
    return entry


def _note(K: ExactField, root: Root) -> None:
    met, before = _in_this_input.get(), _last.get(K, root)
    if not is_same(before, root, K):
        both = f"{name_of(K)} has been given with two different generators, {_shown(before)} and {_shown(root)}"
        if met is not None and K in met:
            raise InputError(f"{both}; write all numbers in one field that holds both")
        message = f"{both}. Both are read as a, so do not combine the objects that were made from them"
        warnings.warn(message, InputWarning, stacklevel=2)
    _last[K] = root
    if met is not None:
        met.add(K)


def _shown(root: Root) -> str:
    if isinstance(root, str):
        return root
    real, imag = (float(part) if abs(part) < 10**300 else inf for part in root)
    return f"{real:.6g}{imag:+.6g}i" if imag else f"{real:.6g}"
