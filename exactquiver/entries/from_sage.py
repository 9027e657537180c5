"""The numbers and the rings of Sage."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from typing import Any

from ..errors import ExactQuiverError, InputError, brief
from ..linalg.fields import QQ
from .conjugates import Root, in_our_generator, precision
from .fields import ExactField
from .foreign import carried, field_of
from .number_with_field import Carried, defined_field, entry_of, float_error, gaussian, residue


def number(x: Any) -> Carried | None:
    try:
        return _element(x, x.parent())
    except ExactQuiverError:
        raise
    except Exception:  # what Sage raises depends on the ring, and on which of its parts are installed
        return None


def _element(x: Any, ring: Any) -> Carried | None:
    from sage.rings import abc
    from sage.rings.rational_field import QQ as rationals

    if hasattr(x, "nrows") or hasattr(x, "dot_product"):
        return None
    if isinstance(ring, abc.pAdicRing | abc.pAdicField):
        raise InputError(f"{brief(x)} is a p-adic approximation; pass its .lift() or .rational_reconstruction()")
    if isinstance(ring, abc.SymbolicRing):  # which calls itself inexact
        if not x.is_exact():
            raise float_error(x)
    elif not ring.is_exact():
        raise float_error(x)
    elif hasattr(x, "is_constant") and hasattr(x, "constant_coefficient"):  # a polynomial
        return carried(x.constant_coefficient()) if x.is_constant() else None
    elif ring.characteristic():
        K = field_of(ring)
        return residue(K, x.polynomial().list() if K.modulus else [x])
    elif ring is not rationals and hasattr(ring, "absolute_polynomial"):  # a number field, or an order in one
        K = field_of(ring)
        entry, root = entry_of(ring.fraction_field()(x).list()), _root(ring.fraction_field(), precision(K))
        return Carried(K, entry if root is None or not K.modulus else in_our_generator(entry, K, root))
    if isinstance(ring, abc.AlgebraicField_common):
        return _algebraic(x)
    real, imag = (x, 0) if x in rationals else (x.real(), x.imag())
    return gaussian(rationals(real), rationals(imag))


@lru_cache(maxsize=256)
def _root(field: Any, bits: int) -> Root | None:
    """The image of the generator, if the field is embedded."""
    from sage.rings.complex_mpfr import ComplexField

    if field.coerce_embedding() is None:
        return None
    image = field.gen_embedding()
    while hasattr(image.parent(), "absolute_polynomial") and image.parent().coerce_embedding() is not None:
        image = image.parent().coerce_embedding()(image)
    try:
        value = ComplexField(bits)(image) if not hasattr(image.parent(), "absolute_polynomial") else None
    except (TypeError, ValueError):
        value = None
    if value is None:  # in an abstract number field, or a p-adic one
        return f"{image} in {image.parent()}"
    real, imag = (Fraction(*map(int, part.as_integer_ratio())) for part in (value.real(), value.imag()))
    return real, imag


def _algebraic(x: Any) -> Carried | None:
    """The minimal polynomial of u + v i is (t - u)^2 + v^2, unless v = 0."""
    constant, *higher = x.minpoly().list()
    if len(higher) == 1:
        return gaussian(-constant, 0)
    real = -higher[0] / 2
    square = constant - real**2
    if len(higher) > 2 or not square.is_square():
        return None
    return gaussian(real, square.sqrt() if x.imag() > 0 else -square.sqrt())


def field(ring: Any) -> ExactField | None:
    from sage.rings import abc
    from sage.rings.finite_rings.finite_field_base import FiniteField
    from sage.rings.rational_field import QQ as rationals

    if ring is rationals:
        return QQ
    if isinstance(ring, abc.IntegerModRing):
        return defined_field(ring.characteristic())
    if isinstance(ring, FiniteField):
        return defined_field(ring.characteristic(), ring.modulus().list() if ring.degree() > 1 else ())
    if not hasattr(ring, "absolute_polynomial"):
        return None
    if not ring.fraction_field().is_absolute():
        raise InputError(f"{brief(ring)} is a tower of fields; pass to its absolute_field()")
    return defined_field(0, ring.fraction_field().polynomial().list())
