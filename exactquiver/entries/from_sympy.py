"""The numbers and the domains of SymPy."""

from __future__ import annotations

import warnings
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ..errors import InputWarning
from ..linalg.fields import QI, QQ
from .conjugates import Root, given_root, in_our_generator, is_same, precision
from .fields import ExactField
from .foreign import carried
from .number_with_field import Carried, defined_field, entry_of, float_error, gaussian, residue


def number(x: Any) -> Carried | None:
    import sympy
    from sympy.polys.domains.modularinteger import ModularInteger
    from sympy.polys.polyclasses import ANP

    if isinstance(x, sympy.QQ_I.dtype | sympy.ZZ_I.dtype):
        return gaussian(x.x, x.y)
    if isinstance(x, ModularInteger):
        return residue(defined_field(x.mod), [x.val])
    if isinstance(x, ANP):
        return Carried(defined_field(0, x.mod[::-1]), entry_of(x.to_list()[::-1]))
    if isinstance(x, sympy.AlgebraicNumber):
        return _algebraic(x, x.coeffs())
    if isinstance(x, sympy.Poly) and x.is_ground:
        return carried(with_root(x.rep.TC(), x.domain))
    if isinstance(x, sympy.polys.rings.PolyElement) and x.is_ground:
        return carried(with_root(x.LC, x.ring.domain))
    if isinstance(x, sympy.EX.dtype):
        return carried(x.ex)
    if isinstance(x, sympy.Expr) and x.is_number:
        if x.has(sympy.Float):
            raise float_error(x)
        real, imag = (x, sympy.S.Zero) if x.is_Rational else x.expand().as_real_imag()
        if real.is_Rational and imag.is_Rational:
            return gaussian(real, imag)
    return None


def _algebraic(generator: Any, coefficients: list[Any]) -> Carried:
    """The polynomial with these coefficients, the highest first, in the root of an AlgebraicNumber."""
    if generator.minpoly.degree() == 1:
        *terms, den = entry_of(coefficients[::-1])
        return carried(sum(c * generator.root**k for k, c in enumerate(terms)) / den)
    K = defined_field(0, generator.minpoly.all_coeffs()[::-1])
    return Carried(K, in_our_generator(entry_of(coefficients[::-1]), K, _root(generator.root, precision(K))))


@lru_cache(maxsize=256)
def _root(x: Any, bits: int) -> Root:
    import sympy

    real, imag = map(sympy.Rational, _value(x, bits // 3 + 1).as_real_imag())
    return Fraction(real.p, real.q), Fraction(imag.p, imag.q)


def _value(x: Any, digits: int) -> Any:
    """SymPy's own `evalf` refines an interval, which takes seconds for a complex root."""
    return x.eval_approx(digits) if hasattr(x, "eval_approx") else x.evalf(digits)


def last_root(K: ExactField) -> Any:
    """The generator as the root that input last gave for it, or else as SymPy's first."""
    return _nearest_root(K, given_root(K))


@lru_cache(maxsize=256)
def _nearest_root(K: ExactField, root: Root | None) -> Any:
    import sympy

    polynomial = sympy.Poly(K.modulus[::-1], sympy.Symbol("a"))
    roots = (sympy.CRootOf(polynomial, k) for k in range(K.degree))
    return next(x for x in roots if not isinstance(root, tuple) or is_same(_root(x, precision(K)), root, K))


def with_root(x: Any, domain: Any) -> Any:
    """An element of a domain. That of a number field does not know which root its generator is, but the domain does."""
    return _algebraic(domain.ext, x.to_list()) if getattr(domain, "is_AlgebraicField", False) else x


def warn_of_another_root(domain: Any) -> None:
    if getattr(domain, "is_AlgebraicField", False) and domain.mod.degree() > 1:
        _, (constant, linear, *higher, den) = _algebraic(domain.ext, [1, 0])
        if constant or linear != den or any(higher):
            warnings.warn(
                f"the generator a of this field is not {domain.ext.as_expr()}, but its conjugate with the usual sign "
                "or angle. Bare elements of the domain are read as polynomials in a, so pass them in a DomainMatrix",
                InputWarning,
                stacklevel=3,
            )


def field(domain: Any) -> ExactField | None:
    if getattr(domain, "is_FiniteField", False):
        return defined_field(domain.mod)
    if getattr(domain, "is_AlgebraicField", False):
        return defined_field(0, domain.mod.to_list()[::-1])
    if getattr(domain, "is_QQ_I", False):
        return QI
    return QQ if getattr(domain, "is_QQ", False) else None
