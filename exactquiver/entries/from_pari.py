"""The numbers of PARI."""

from __future__ import annotations

from typing import Any

from ..errors import InputError, brief
from .foreign import carried
from .number_with_field import Carried, defined_field, entry_of, float_error, gaussian, residue


def number(x: Any) -> Carried | None:
    kind = x.type()
    if kind == "t_REAL":
        raise float_error(x)
    if kind == "t_PADIC":
        raise InputError(f"{brief(x)} is a p-adic approximation; pass its .lift()")
    if kind == "t_INTMOD":
        return residue(defined_field(x.mod()), [x.lift()])
    if kind == "t_COMPLEX":
        parts = [carried(part) for part in (x.real(), x.imag())]
        return None if any(part.field for part in parts) else gaussian(x.real(), x.imag())
    if kind == "t_POLMOD":
        modulus, value = list(x.mod().Vecrev()), list(x.lift().Vecrev())
        rational = all(c.type() in ("t_INT", "t_FRAC") for c in modulus + value)
        return Carried(defined_field(0, modulus), entry_of(value)) if rational else None
    return Carried(None, entry_of([x])) if kind in ("t_INT", "t_FRAC") else None
