"""The ways to write a matrix."""

from __future__ import annotations

from typing import Any

from ..arithmetic.base import Field, Matrix
from ..arithmetic.fast import dense, enabled, is_zero, of_cells, of_digits
from ..rejection import require, within
from ..syntax import array, form, index, record, register, row, table

MATRICES: dict[str, Any] = {}
Parts = tuple[int, list[Any], Any]  # the number of rows, the tables for 1, a, ..., and the denominator as written


def matrix(K: Field, data: Any, what: str, rows: int | None, cols: int) -> Matrix:
    """A matrix over K of this shape, with any number of rows if `rows` is None."""
    if hasattr(data, "parts"):
        return _in_memory(K, data, what, rows, cols)
    rows, parts, den = form(data, MATRICES, what)(K, data, what, rows, cols)
    (den,) = row("1" if den is None else den, f"the denominator of {what}", 1)
    require(den > 0, "denominator", f"the denominator of {what} must be positive")
    require(all(map(is_zero, parts[K.degree :])), "powers", f"{what} has more coefficients than the field's degree")
    return K.from_parts(rows, cols, parts[: K.degree], den)


def _table(K: Field, data: Any, what: str, rows: int, cols: int) -> Any:
    quick = of_digits(K, array(data, what, rows), cols)
    return quick or dense(rows, cols, [x for line in table(data, what, rows, cols) for x in line], 0)


@register(MATRICES, "re")
def _real_and_imaginary(K: Field, data: Any, what: str, rows: int | None, cols: int) -> Parts:
    real, imaginary, den = record(data, what, "re", "im den")
    rows = len(array(real, what, rows))
    return rows, [_table(K, x, what, rows, cols) for x in (real, imaginary) if x is not None], den


@register(MATRICES, "powers")
def _by_powers(K: Field, data: Any, what: str, rows: int | None, cols: int) -> Parts:
    powers, den = record(data, what, "powers", "den")
    rows = len(array(powers[0] if array(powers, what) else None, what, rows))
    return rows, [_table(K, part, what, rows, cols) for part in powers], den


@register(MATRICES, "cells")
def _by_cells(K: Field, data: Any, what: str, rows: int | None, cols: int) -> Parts:
    given, den = record(data, what, "cells", "den")
    lines = [row(text, f"each cell of {what}") for text in array(given, what)]
    cells = {(line[0], line[1]): line[2:] for line in lines if len(line) > 2}
    require(len(cells) == len(lines), "cells", f"each cell of {what} must have a place of its own, and a value")
    rows = max((i + 1 for i, _ in cells), default=0) if rows is None else rows
    for i, j in cells:
        index(i, f"a row of {what}", rows)
        index(j, f"a column of {what}", cols)
    count = max(map(len, cells.values()), default=1)
    within(count * max(rows, 0) * max(cols, 1), "entries")
    return rows, [of_cells(K, rows, cols, {at: c[k] for at, c in cells.items() if c[k:]}) for k in range(count)], den


def _in_memory(K: Field, data: Any, what: str, rows: int | None, cols: int) -> Matrix:
    """A matrix that has not been written out yet: FLINT's `parts`, `den`, and `json()` for the same matrix."""
    parts, den = list(data.parts), int(data.den)
    rows = parts[0].nrows() if rows is None else rows
    if enabled() and den > 0 and len(parts) <= K.degree and {(x.nrows(), x.ncols()) for x in parts} == {(rows, cols)}:
        return K.from_parts(rows, cols, parts, den)
    return matrix(K, data.json(), what, rows, cols)
