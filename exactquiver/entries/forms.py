"""Matrices of affine forms, in the symbols of SymPy or the variables of a polynomial ring of SymPy or Sage."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from .. import limits
from ..errors import ExactQuiverError, InputError, brief, located
from .conjugates import one_root_each
from .containers import Table, tabulated
from .fields import Field
from .from_sympy import with_root
from .number_with_field import origin
from .reading import read_matrices

Terms = dict[Any, Any]  # the coefficient of each variable, and under None the constant


def _not_linear(form: Any) -> InputError:
    return InputError(f"{brief(form)} is not linear in its symbols")


def _expression_terms(form: Any) -> Terms:
    expanded = form.expand()
    terms: Terms = {}
    for term in expanded.args if expanded.is_Add else [expanded]:
        coefficient, symbol = term.as_independent(*form.free_symbols, as_Add=False)
        variable = symbol.is_symbol  # a Symbol, or an entry of an IndexedBase or a MatrixSymbol
        if symbol.free_symbols and not variable:
            raise _not_linear(form)
        key = symbol if variable else None
        terms[key] = terms.get(key, 0) + (coefficient if variable else term)
    return terms


def _polynomial_terms(form: Any, variables: Sequence[Any], monomials: Iterable[tuple[Any, Any]]) -> Terms:
    """The coefficients may be polynomials themselves, as in QQ[x][y]."""
    terms: Terms = {}
    for exponents, coefficient in monomials:
        powers = [int(e) for e in exponents] if hasattr(exponents, "__len__") else [int(exponents)]
        inner = terms_of(coefficient)
        if not any(powers):
            terms |= inner
        elif sum(map(abs, powers)) == 1 and 1 in powers and list(inner) == [None]:
            terms[variables[powers.index(1)]] = inner[None]
        else:
            raise _not_linear(form)
    return terms


def _with_roots(monomials: Iterable[tuple[Any, Any]], domain: Any) -> list[tuple[Any, Any]]:
    return [(exponents, with_root(coefficient, domain)) for exponents, coefficient in monomials]


def terms_of(form: Any) -> Terms:
    system = origin(form)
    if system == "sympy":
        import sympy

        if isinstance(form, sympy.Poly):
            if not all(variable.is_symbol for variable in form.gens):
                return terms_of(form.as_expr())
            return _polynomial_terms(form, form.gens, _with_roots(form.rep.terms(), form.domain))
        if isinstance(form, sympy.polys.rings.PolyElement):
            return _polynomial_terms(form, form.ring.symbols, _with_roots(form.terms(), form.ring.domain))
        if isinstance(form, sympy.EX.dtype):
            return terms_of(form.ex)
    if system == "sage" and hasattr(form, "constant_coefficient") and hasattr(form, "is_constant"):
        return _polynomial_terms(form, form.parent().gens(), form.dict().items())
    if system == "sage" and type(form).__name__ == "Expression" and form.variables():
        return terms_of(form._sympy_())
    return _expression_terms(form) if getattr(form, "free_symbols", None) else {None: form}


@one_root_each()
def read_forms(data: Any, place: str, field: Any) -> tuple[Field, tuple[int, int], dict[Any, Any]]:
    """The field, the shape, and the nonzero coefficient matrices: of 1 under None, then of each variable by name."""
    table = tabulated(data, place)
    tables: dict[Any, Table] = {None: Table(table.rows, table.cols, [], table.field, [])}
    for k, form in enumerate(table.cells):
        try:
            terms = terms_of(form)
        except ExactQuiverError as error:
            raise located(error, f"{place}, {table.where(k)}") from None
        for key, coefficient in terms.items():
            if key not in tables:
                limits.enforce(len(tables) * table.rows * table.cols, limits.ENTRIES, "the number of matrix entries")
                tables[key] = Table(table.rows, table.cols, [], places=[])
            tables[key].cells.append(coefficient)
            tables[key].places.append(table.place(k))  # type: ignore[union-attr]
    order = sorted(tables, key=lambda key: "" if key is None else str(key))
    field, matrices = read_matrices(((place, tables[key]) for key in order), field)
    return field, (table.rows, table.cols), {key: m for key, m in zip(order, matrices) if m}
