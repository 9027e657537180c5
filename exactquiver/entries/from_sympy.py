"""The numbers and the domains of SymPy."""

from __future__ import annotations

from typing import Any

from ..linalg.fields import QI, QQ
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
        return Carried(defined_field(0, x.minpoly.all_coeffs()[::-1]), entry_of(x.coeffs()[::-1]))
    if isinstance(x, sympy.Poly) and x.is_ground:
        return carried(x.rep.TC())
    if isinstance(x, sympy.polys.rings.PolyElement) and x.is_ground:
        return carried(x.LC)
    if isinstance(x, sympy.EX.dtype):
        return carried(x.ex)
    if isinstance(x, sympy.Expr) and x.is_number:
        if x.has(sympy.Float):
            raise float_error(x)
        real, imag = (x, sympy.S.Zero) if x.is_Rational else x.expand().as_real_imag()
        if real.is_Rational and imag.is_Rational:
            return gaussian(real, imag)
    return None


def field(domain: Any) -> ExactField | None:
    if getattr(domain, "is_FiniteField", False):
        return defined_field(domain.mod)
    if getattr(domain, "is_AlgebraicField", False):
        return defined_field(0, domain.mod.to_list()[::-1])
    if getattr(domain, "is_QQ_I", False):
        return QI
    return QQ if getattr(domain, "is_QQ", False) else None
