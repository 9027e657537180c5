"""Numbers and fields of other systems. Only types known to be exact are read, each with the field that it carries."""

from __future__ import annotations

import numbers
from fractions import Fraction
from typing import Any

import flint

from ..errors import InputError, brief
from ..linalg.fields import QI
from .fields import ExactField
from .number_with_field import (
    Carried,
    FloatError,
    NoNumberError,
    defined_field,
    float_error,
    is_galois,
    origin,
    residue,
)
from .sage_fractions import SageFraction


def carried(x: Any) -> Carried:
    if type(x) is int:
        return Carried(None, (x, 1))
    try:
        return _exact(x)
    except FloatError:
        from .floats import whole

        if (found := whole(x)) is None:
            raise
        return found


def _exact(x: Any) -> Carried:
    kind = type(x)
    if isinstance(x, bool) or x is None:
        raise InputError(f"{x} is not a number")
    if is_galois(x) and not x.ndim:
        K: Any = field_of(kind)
        return residue(K, K.digits(int(x)))
    dtype = getattr(getattr(x, "dtype", None), "kind", "")
    if isinstance(x, float | complex) or kind.__name__ in ("mpfr", "mpc", "mpf", "arb", "acb") or dtype in ("f", "c"):
        raise float_error(x)
    if (found := _from_system(x)) is not None:
        return found
    if _is_rational(x):
        if callable(x.numerator):
            raise InputError("this Fraction was built from a Sage number and is corrupt; pass the Sage number itself")
        return Carried(None, (int(x.numerator), int(x.denominator)))
    raise NoNumberError(f"{brief(x)} is not a number of a known exact type")


def _is_rational(x: Any) -> bool:
    """A subclass with an arithmetic of its own may be a residue, so it is not trusted."""
    for known in (int, Fraction):
        if isinstance(x, known):
            return isinstance(x, SageFraction) or (type(x).__add__, type(x).__mul__) == (known.__add__, known.__mul__)
    if origin(x) == "numpy":
        return isinstance(x, numbers.Integral) and x.dtype.kind in "iu"  # type: ignore[attr-defined]
    return type(x).__name__ in ("mpz", "xmpz", "mpq", "fmpz", "fmpq", "PythonMPQ")


def _from_own(x: Any) -> Carried | None:
    if isinstance(x, Carried):
        return x
    if not hasattr(x, "_entry"):
        return None
    entry = x._entry()
    return Carried(getattr(x, "_field", QI if any(entry[1:-1]) else None), entry)


def _from_numpy(x: Any) -> Carried | None:
    return carried(x[()]) if type(x).__name__ == "ndarray" and not x.ndim else None


def _from_flint(x: Any) -> Carried | None:
    """Elements do not tell their context, but -1 and the powers of the generator do."""
    if isinstance(x, flint.nmod | flint.fmpz_mod):
        return residue(defined_field(int(x * 0 - 1) + 1), [x])
    if not isinstance(x, flint.fq_default):
        return None
    zero: Any = x * 0
    p, degree = int((zero - 1).to_list()[0]) + 1, len(zero.to_list())
    top = (zero + flint.fmpz_poly([0, 1])) ** degree
    return residue(defined_field(p, [*(-top).to_list(), 1]), x.to_list())


def _from_system(x: Any) -> Carried | None:
    """What the reader for the object's package makes of it. The longer readers load on first use."""
    match origin(x):
        case "exactquiver":
            return _from_own(x)
        case "numpy":
            return _from_numpy(x)
        case "flint":
            return _from_flint(x)
        case "sympy":
            from . import from_sympy

            return from_sympy.number(x)
        case "sage":
            from . import from_sage

            return from_sage.number(x)
        case "cypari2":
            from . import from_pari

            return from_pari.number(x)
    return None


def named_field(ring: Any) -> ExactField:
    """A field that the user names. Its generator is read too: it may be another root than that of the entries."""
    from . import from_sympy

    K = field_of(ring)
    if origin(ring) == "sympy":
        from_sympy.warn_of_another_root(ring)
    elif origin(ring) == "sage" and K.modulus and not K.characteristic:
        carried(ring.fraction_field().gen())
    return K


def field_of(ring: Any) -> ExactField:
    """The field behind a field object of Sage, SymPy, FLINT or galois."""
    from . import from_sage, from_sympy

    system = origin(ring)
    if isinstance(ring, type) and hasattr(ring, "irreducible_poly"):
        return defined_field(ring.characteristic, [int(c) for c in ring.irreducible_poly.coeffs][::-1])  # type: ignore[attr-defined]
    if isinstance(ring, flint.fq_default_ctx):
        return defined_field(ring.prime(), ring.modulus().coeffs())
    if isinstance(ring, flint.fmpz_mod_ctx):
        return defined_field(ring.modulus())
    if system == "sympy" and (found := from_sympy.field(ring)) is not None:
        return found
    if system == "sage" and hasattr(ring, "is_field") and (found := from_sage.field(ring)) is not None:
        return found
    hint = f"; write 'GF({ring})'" if type(ring) is int and 1 < ring < 10**30 else ""
    raise InputError(f"{brief(ring)} is not Q, a number field or a finite field{hint}")
