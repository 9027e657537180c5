"""From users' matrices of rational functions to numerators and denominators. Nothing is evaluated as code."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from .. import limits
from ..entries.containers import Table, tabulated
from ..entries.fields import Field, as_field
from ..entries.grammar import NUMBER, Grammar
from ..entries.number_with_field import float_error, origin
from ..entries.reading import read_matrices
from ..entries.scalars import MOST_BITS, as_entry
from ..errors import ExactQuiverError, InputError, brief, located
from ..linalg.fields import QI, QQ
from ..progress import checkpoint
from .matrices import PolyMat
from .polynomials import Poly

DEGREE = 1000  # of a numerator or a denominator
_TOKEN = re.compile(rf"\s*({NUMBER}|(?:E|[Ss]qrt|zeta)\(\s*-?[0-9]+\s*\)|[^\W\d]\w*|\*\*|\S)")
SEVERAL = "a family has one parameter for now, so fix all others, as in values={{{name!r}: 2}}"

Fraction = tuple[Poly, Poly]  # in lowest terms, with a monic denominator


def _reduced(top: Poly, bottom: Poly) -> Fraction:
    checkpoint("reading the input")
    limits.enforce(max(top.degree, bottom.degree), DEGREE, "the degree of an entry")
    limits.enforce(max(f.bits() * (f.degree + 1) for f in (top, bottom)), 8 * MOST_BITS, "the bit length of an entry")
    if not bottom:
        raise InputError("it divides by zero")
    if bottom.degree:
        common = top.gcd(bottom)
        top, bottom = top // common, bottom // common
    if len(bottom.parts) == 1 and bottom.parts[0][bottom.degree] == 1:
        return top, bottom
    unit = bottom.leading_inverse()
    return top * unit, bottom * unit


class Reader(Grammar[Fraction]):
    """Reads rational functions of the parameter. Further names may be given values, which may hold the parameter."""

    def __init__(self, field: Field, parameter: str, values: Mapping[str, Any] | None = None) -> None:
        self.field, self.K, self.parameter = field, field._exact, parameter
        self.one = Poly.of(self.K, [(1, 1)])
        self.known: dict[str, Fraction] = {parameter: (Poly.of(self.K, [(0, 1), (1, 1)]), self.one)}
        self.names = {parameter, *(values or ())}
        self.known |= {name: self._given(name, value) for name, value in (values or {}).items()}

    def _given(self, name: str, value: Any) -> Fraction:
        try:
            return self.function(value)
        except ExactQuiverError as error:
            raise located(error, f"the value of {brief(name)}") from None

    def function(self, cell: Any) -> Fraction:
        if sides := _sage_sides(cell):
            top, bottom = (Poly.of(self.K, [as_entry(c, self.field) for c in f.list()]) for f in sides)
            if (name := sides[0].variable_name()) != self.parameter:
                raise InputError(f"the entry is a function of {name}, but the parameter is {self.parameter}")
            return _reduced(top, bottom)
        if (text := _as_text(cell)) is None:
            return self._number(cell)
        for name in sorted(_variables(cell) - self.names):
            raise InputError(f"{name} is not the parameter {self.parameter}; {SEVERAL.format(name=name)}")
        limits.enforce(len(text), 20 * limits.DIGITS, "the length of an entry")
        try:
            return self.read(_TOKEN.findall(text.replace("\u2212", "-").strip()))
        except ExactQuiverError as error:
            raise located(error, f"cannot read {brief(text)}") from None

    def _number(self, x: Any) -> Fraction:
        return Poly.of(self.K, [as_entry(x, self.field)]), self.one

    def unexpected(self) -> InputError:
        return InputError(f"unexpected {brief(self.peek())}" if self.tokens else "it ends too early")

    def plus(self, x: Fraction, y: Fraction) -> Fraction:
        return _reduced(x[0] * y[1] + y[0] * x[1], x[1] * y[1])

    def times(self, x: Fraction, y: Fraction) -> Fraction:
        return _reduced(x[0] * y[0], x[1] * y[1])

    def negative(self, x: Fraction) -> Fraction:
        return -x[0], x[1]

    def inverse(self, x: Fraction) -> Fraction:
        """The product that follows brings it into lowest terms, or finds that it divides by zero."""
        return x[1], x[0]

    def is_factor(self, token: str, divided: bool) -> bool:
        """As in 2t(t - 1)."""
        if (begins := token == "(" or token[:1].isalpha()) and divided:
            raise InputError("it is ambiguous: write x/y*z or x/(y*z)")
        return begins

    def power(self, base: Fraction) -> Fraction:
        exponent, value = self._exponent(), (self.one, self.one)
        base = base if exponent >= 0 else self.inverse(base)
        for bit in bin(abs(exponent))[2:]:
            value = self.times(value, value)
            value = self.times(value, base) if bit == "1" else value
        return value

    def _exponent(self) -> int:
        closing = {"(": ")", "{": "}"}.get(self.peek())
        if closing:
            self.tokens.pop()
        sign = self.sign()
        if not re.fullmatch("[0-9]{1,9}", self.peek()):
            raise InputError("exponents must be integers")
        exponent = int(self.tokens.pop())
        if closing and (not self.tokens or self.tokens.pop() != closing):
            raise InputError("exponents must be integers")
        limits.enforce(exponent, limits.EXPONENT, "the exponent")
        return sign * exponent

    def word(self) -> Fraction:
        if not re.match(r"\.?\w", self.peek()):
            raise self.unexpected()
        token = self.tokens.pop()
        if (exponent := re.fullmatch(r"[0-9.]+([eE][0-9]*).*", token)) and exponent[1] in self.names:
            raise InputError(f"{token} is ambiguous: write a product with *")
        if token not in self.known:
            try:
                self.known[token] = self._number(token)
            except InputError:
                if not token.isidentifier() or token in ("i", "I") or token.startswith(("zeta", "sqrt")):
                    raise
                hint = SEVERAL.format(name=token)
                raise InputError(
                    f"{token} is neither the parameter {self.parameter} nor a number of {self.field}; {hint}"
                ) from None
        return self.known[token]

    def matrix(self, table: Table, place: str) -> tuple[PolyMat, Poly]:
        """The numerator, and the least common denominator."""
        zero, den = Poly.of(self.K, []), self.one
        entries: list[Fraction] = [(zero, den)] * (table.rows * table.cols)
        for k, cell in enumerate(table.cells):
            if type(cell) is int and not cell:
                continue
            i, j = table.place(k)
            try:
                value, at = self.function(cell), i * table.cols + j
                entries[at] = value if table.places is None else self.plus(entries[at], value)
                den = _reduced(den * (value[1] // den.gcd(value[1])), self.one)[0] if value[1].degree else den
            except ExactQuiverError as error:
                raise located(error, f"{place}, {table.where(k)}") from None
        limits.enforce(
            len(entries) * (den.degree + max((f.degree for f, _ in entries), default=0)),
            limits.ENTRIES,
            f"{place}: the number of coefficients",
        )
        numerators = [top * (den // bottom) if den.degree and top is not zero else top for top, bottom in entries]
        return PolyMat.of(self.K, table.rows, table.cols, numerators), den


def _sage_sides(cell: Any) -> list[Any]:
    """The numerator and the denominator, if this is a rational function of Sage in one variable."""
    kind = type(cell).__name__
    if origin(cell) != "sage" or "Laurent" in kind:
        return []
    sides = [cell.numerator(), cell.denominator()] if "FractionField" in kind else [cell]
    return [*sides, sides[0] ** 0][:2] if hasattr(sides[0], "variable_name") else []


def _as_text(cell: Any) -> str | None:
    """The text of an entry that may hold a variable, and None for a number."""
    if isinstance(cell, str):
        return cell
    if origin(cell) == "sympy":
        cell = cell.as_expr() if hasattr(cell, "as_expr") else cell
        if getattr(cell, "free_symbols", None):
            if inexact := [x for x in cell.atoms() if x.is_Float]:
                raise float_error(inexact[0])
            return str(cell)
    if origin(cell) == "sage" and any(
        word in type(cell).__name__ for word in ("Expression", "Laurent", "MPoly", "FractionField")
    ):
        if re.search(r"[0-9]\.[0-9]", text := str(cell)):
            raise float_error(cell)
        return text
    return None


def _variables(cell: Any) -> set[str]:
    """Of an expression of another system. In its text they could pass for numbers, such as i."""
    if origin(cell) == "sympy":
        return set(map(str, (cell.as_expr() if hasattr(cell, "as_expr") else cell).free_symbols))
    if origin(cell) == "sage":
        sides = [cell] if hasattr(cell, "variables") else [cell.numerator(), cell.denominator()]
        return {str(x) for side in sides for x in side.variables()}
    return set()


def _carried_field(tables: Sequence[tuple[str, Table]]) -> Field | None:
    """The field of the numbers among the entries and their coefficients, unless that is Q or Q(i)."""
    numbers = []
    for place, table in tables:
        cells = [c for x in table.cells for c in _coefficients(x)]
        numbers.append((place, Table(1, len(cells), cells, table.field)))
    field = read_matrices(numbers)[0]
    return None if field._exact in (QQ, QI) else field


def _coefficients(cell: Any) -> list[Any]:
    if sides := _sage_sides(cell):
        return [c for f in sides for c in f.list()]
    try:
        return [] if type(cell) is int or _as_text(cell) is not None else [cell]
    except InputError:
        return []  # it is reported when it is read, with its place


def read_parameter(parameter: Any) -> str:
    """Its name. A list leaves room for several."""
    names = [str(x) for x in (parameter if isinstance(parameter, list | tuple) else [parameter])]
    names = [name for text in names for name in text.replace(",", " ").split()]
    if len(names) > 1:
        raise InputError(f"several parameters are not supported; {SEVERAL.format(name=names[1])}")
    if parameter is None or not names or not names[0].isidentifier() or len(names[0]) > 40:
        raise InputError(f"the parameter must be a name such as 't', not {brief(parameter)}")
    return names[0]


def _free(name: str, field: Field) -> str:
    """A name that is not also that of a number, which would make the entries ambiguous."""
    if name in ("i", "I") or name == "a" and field.degree > 1 and field._exact != QI or name == field._letter:
        raise InputError(f"{name} is the name of a number of {field}, so it cannot be that of a parameter")
    return name


def read_functions(
    given: Sequence[tuple[str, Any]], field: Any, parameter: str, values: Mapping[Any, Any] | None
) -> tuple[Field, list[tuple[PolyMat, Poly]]]:
    """The field and the matrices. If none is given or carried, the field is the smaller of Q and Q(i) that will do."""
    tables = [
        (place, tabulated(data.tolist() if hasattr(data, "_numerator") else data, place)) for place, data in given
    ]
    named = _carried_field(tables) if field is None else as_field(field)
    if named is not None and named.characteristic:
        raise InputError(f"a family with a parameter lives over Q or a number field, not over {named}")
    if not isinstance(values, Mapping | None) or parameter in map(str, values or ()):
        raise InputError(f"values must map names other than {parameter} to numbers, not be {brief(values)}")
    own = named or Field(QI)
    reader = Reader(own, _free(parameter, own), {_free(str(name), own): x for name, x in (values or {}).items()})
    matrices = [reader.matrix(table, place) for place, table in tables]
    if named is None and all(len(d.parts) == 1 and all(m.is_rational for m in M.terms) for M, d in matrices):
        return Field(QQ), [(PolyMat(QQ, M.rows, M.cols, M.terms), Poly(QQ, d.parts)) for M, d in matrices]
    return reader.field, matrices
