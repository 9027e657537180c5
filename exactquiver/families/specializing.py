"""From what a user names, a value, a polynomial or a prime, to a place."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from ..entries.embeddings import changed
from ..entries.fields import Field, as_field
from ..entries.number_with_field import origin
from ..entries.reading import read_matrices
from ..entries.scalars import as_count, as_entry
from ..errors import ExactQuiverError, InputError, LimitError, brief
from .places import Place, places_dividing, prime
from .polynomials import Poly, fmpq_poly
from .reading import Reader


def _root_of(f: Poly, parameter: str) -> Place:
    K = f.K
    above = places_dividing(f)
    if len(above) > 1 or above and above[0].element.degree < f.degree:
        factor = above[0].element.text(parameter, spaced=True)
        raise InputError(f"the polynomial is reducible over {Field(K)}: it has the factor {factor}; name one factor")
    if not above or above[0].field is None:
        raise LimitError("the number field of a root of this polynomial is past the limits")
    return above[0]


def _minimal_polynomial(x: Any) -> list[Any] | None:
    """Over Q and from the constant up, for an algebraic number of SymPy or Sage."""
    try:
        if origin(x) == "sympy":
            import sympy

            return None if x.has(sympy.Float) else list(sympy.minimal_polynomial(x, polys=True).all_coeffs()[::-1])
        return x.minpoly().list() if origin(x) == "sage" else None
    except Exception:  # each system has errors of its own for a number that is not algebraic
        return None


def _in_extension(x: Any, own: Field, field: Any) -> Place:
    """The value x, in the given field or the one that it carries."""
    L, (value,) = read_matrices([("the value of the parameter", [[x]])], field)
    if L.characteristic:
        raise InputError(f"the value of the parameter must lie in a number field, not in {L}")
    K, one = own._exact, Poly.of(own._exact, [(1, 1)])
    a = K.from_entries(1, 1, [(0, 1, 1) if K.modulus else (0, 1)])
    (generator,) = changed({f"the generator of {own}": a}, K, L._exact, None)
    return Place(one, L._exact, generator.entry(0, 0), value.entry(0, 0))


def _algebraic(x: Any, f: Poly, own: Field, parameter: str) -> Place:
    """The number x in the field of its minimal polynomial, if it can be told from its conjugates there."""
    L: Any = _root_of(f, parameter).field
    try:
        return _in_extension(x, own, Field(L))
    except InputError:
        hint = f"name a field that holds it with field=, or take any root with at({f.text(parameter, spaced=True)!r})"
        raise InputError(f"{brief(x)} cannot be told from its conjugates in {Field(L)}; {hint}") from None


def place_of(x: Any, own: Field, parameter: str | None, field: Any) -> Place:
    """For a family over this field. The element of the place is not always filled in."""
    if parameter is None:
        if field is not None:
            raise InputError("the fibre at a prime is over its prime field; use change_field on it for a larger one")
        if (place := prime(as_count(x, "the prime"))).field is None:
            raise InputError(f"{brief(x)} is not a prime, or is too large")
        return place
    if field is not None:
        return _in_extension(x, own, as_field(field))
    try:
        top, bottom = Reader(own, parameter).function(x)
    except InputError:
        if own.degree == 1 or not isinstance(x, str):
            with suppress(ExactQuiverError):
                return _in_extension(x, own, None)
        if own.degree == 1 and (f := _minimal_polynomial(x)):
            return _algebraic(x, Poly.of(own._exact, [as_entry(c, own) for c in f]), own, parameter)
        raise
    if bottom.degree:
        raise InputError(f"{brief(x)} is neither a value of {parameter} nor a polynomial in it")
    return _root_of(top if top.degree > 0 else Poly(own._exact, [fmpq_poly([0, 1])]) + -top, parameter)
