"""Floats become exact only by a rule that the user states."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from .. import limits
from ..errors import ExactQuiverError, InputError, brief
from ..linalg.base import Entry
from ..linalg.fields import QI
from .containers import as_list, is_listlike, is_matrix, rows_of
from .foreign import carried
from .number_with_field import Carried, FloatError, gaussian, origin
from .scalars import MOST_BITS, as_count, as_entry, as_scalar, is_text

Rule = Callable[[Fraction], Fraction]


def rationalize(
    data: Any, *, binary: bool = False, decimals: int | None = None, max_denominator: int | None = None
) -> Any:
    """Replace each float by an exact number, by exactly one of three rules.

    Exact entries stay as they are. A matrix becomes a list of rows, unless it holds variables: then it stays a matrix
    of SymPy or Sage.

    Args:
        data: A number, a matrix, or lists and mappings of them.
        binary: Take the exact binary value of the float.
        decimals: Take the nearest decimal with this many places, ties going to the even one.
        max_denominator: Take the nearest fraction whose denominator is at most this.

    >>> rationalize([[0.1, 0.3333]], decimals=2)
    [[Fraction(1, 10), Fraction(33, 100)]]
    >>> rationalize(0.1, binary=True)
    Fraction(3602879701896397, 36028797018963968)
    """
    if bool(binary) + (decimals is not None) + (max_denominator is not None) != 1:
        raise InputError("state exactly one rule: binary=True, decimals=k or max_denominator=q")
    if decimals is not None:
        limits.enforce(decimals := as_count(decimals, "decimals"), limits.EXPONENT, "decimals")
        return _converted(data, lambda x: round(x, decimals))
    if max_denominator is not None:
        if not (bound := as_count(max_denominator, "max_denominator")):
            raise InputError("max_denominator must be positive")
        return _converted(data, lambda x: x.limit_denominator(bound))
    return _converted(data, lambda x: x)


def _converted(x: Any, rule: Rule) -> Any:
    if origin(x) == "sage" and (polynomials := _sage_polynomials(x, rule)) is not None:
        return polynomials
    if is_matrix(x):
        rows = _converted(rows_of(x, "matrix")[0], rule)
        if origin(x) != "sympy" or not any(map(_has_variables, (cell for row in rows for cell in row))):
            return rows
        import sympy

        return (type(x) if isinstance(x, sympy.MatrixBase) else sympy.Matrix)(rows)
    if isinstance(x, Mapping):
        return {key: _converted(value, rule) for key, value in x.items()}
    if is_listlike(x) and not _has_variables(x):
        return [_converted(item, rule) for item in as_list(x, "data", "a list")]
    if _has_variables(x):
        from sympy import Float, Rational

        form = x.as_expr()
        floats = form.atoms(Float)
        return form.xreplace({c: Rational(rule(_exact_value(c))) for c in floats}) if floats else x
    return _number(x, rule)


def _has_variables(x: Any) -> bool:
    return origin(x) == "sympy" and (bool(getattr(x, "free_symbols", None)) or hasattr(x, "ring"))


def _sage_polynomials(x: Any, rule: Rule) -> Any:
    """A polynomial, or a matrix of them, over an exact ring. None for anything else."""
    if is_matrix(x):
        ring = x.base_ring()
    elif hasattr(x, "parent"):
        ring = x.parent()
    else:
        return None
    if "Polynomial" not in type(ring).__name__:
        return None
    if ring.is_exact():
        return x
    from sage.matrix.constructor import matrix
    from sage.rings.number_field.number_field import QuadraticField
    from sage.rings.rational_field import QQ

    def rounded(f: Any) -> dict[Any, Entry]:
        return {monomial: as_entry(_number(c, rule)) for monomial, c in f.dict().items()}

    forms = [rounded(f) for f in x.list()] if is_matrix(x) else [rounded(x)]
    imaginary = any(imag for form in forms for _, imag, _ in form.values())
    K = QuadraticField(-1, "I") if imaginary else QQ
    exact = ring.change_ring(K)
    cells = []
    for form in forms:
        coefficients = {monomial: (K(re) + im * K.gen()) / den for monomial, (re, im, den) in form.items()}
        cells.append(exact(coefficients))
    return matrix(exact, x.nrows(), x.ncols(), cells) if is_matrix(x) else cells[0]


def _number(x: Any, rule: Rule) -> Any:
    if is_text(x):
        return as_scalar(as_entry(x))
    try:
        field = carried(x).field or QI
        return as_scalar(as_entry(x, field), field)
    except FloatError:
        real, imag = (rule(_exact_value(part)) for part in _parts(x))
    (a, b), (c, d) = real.as_integer_ratio(), imag.as_integer_ratio()
    return as_scalar((a * d, c * b, b * d))  # a/b + (c/d) i


def whole(x: Any) -> Carried | None:
    """A float needs no rule if it is a whole number, and so small that its type holds the next one too."""
    try:
        parts = [(_exact_value(part), _precision(part)) for part in _parts(x)]
    except (ExactQuiverError, TypeError):
        return None
    is_whole = all(value.denominator == 1 and abs(value) < 2**bits for value, bits in parts)
    return gaussian(parts[0][0], parts[1][0]) if is_whole else None


def _precision(x: Any) -> int:
    """In bits, and at most that of a double, from which a longer float may have been made."""
    if origin(x) == "numpy":
        return min(sys.modules["numpy"].finfo(x.dtype).nmant + 1, 53)
    bits = x.prec() if origin(x) == "sage" and hasattr(x, "prec") else getattr(x, "_prec", getattr(x, "precision", 53))
    return 53 if callable(bits) else min(int(bits), 53)


def _parts(x: Any) -> tuple[Any, Any]:
    if hasattr(x, "as_real_imag"):
        return x.as_real_imag()
    real, imag = getattr(x, "real", x), getattr(x, "imag", 0)
    return (real(), imag()) if callable(real) else (real, imag)  # type: ignore[operator]


def _exact_value(x: Any) -> Fraction:
    """Of a real float."""
    try:
        if origin(x) == "cypari2":
            shift = int(x.bitprecision() - x.exponent()) if x and x.type() == "t_REAL" else 0
            return _dyadic(int(x.shiftmul(shift).round(estimate=True)[0]), -shift) if shift else Fraction(str(x))
        if origin(x) in ("mpmath", "sympy") and hasattr(x, "_mpf_"):
            negative, mantissa, exponent, _ = x._mpf_
            if exponent and not mantissa:
                raise ValueError  # infinite, or not a number
            return _dyadic((-1) ** negative * int(mantissa), exponent)
        if origin(x) == "sympy":
            return Fraction(int(x.p), int(x.q))
        return Fraction(*map(int, x.as_integer_ratio()))
    except (AttributeError, OverflowError, TypeError, ValueError):
        raise InputError(f"{brief(x)} is neither a finite float nor a number of Q(i)") from None


def _dyadic(mantissa: int, exponent: int) -> Fraction:
    limits.enforce(abs(exponent), MOST_BITS, "the binary exponent of a float")
    return mantissa * Fraction(2) ** int(exponent)
