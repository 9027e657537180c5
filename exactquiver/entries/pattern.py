"""The places of the nonzero entries of a user's matrix, sparse or dense. Values are only ever compared with 0."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Number
from typing import Any, NamedTuple

from .. import limits
from ..errors import ExactQuiverError, InputError, brief, located
from .containers import as_list, is_listlike, rows_of, shape_of
from .number_with_field import origin
from .scalars import as_entry

MOST_LINES = 10_000_000  # rows, or columns
_NUMBER_SYSTEMS = ("exactquiver", "numpy", "sage", "flint", "gmpy2", "mpmath")


class Pattern(NamedTuple):
    """The nonzero places (rows[k], columns[k]), as NumPy arrays in lexicographic order without repetition."""

    shape: tuple[int, int]
    rows: Any
    columns: Any


def of_indices(shape: tuple[int, int], rows: Any, columns: Any) -> Pattern:
    import numpy as np

    limits.enforce(max(shape), MOST_LINES, "the size of the pattern")
    width = max(shape[1], 1)
    places = np.unique(np.asarray(rows, dtype=np.int64) * width + np.asarray(columns, dtype=np.int64))
    return Pattern((int(shape[0]), int(shape[1])), places // width, places % width)


def of_places(shape: tuple[int, int], places: Iterable[tuple[int, int]]) -> Pattern:
    listed = list(places)
    return of_indices(shape, [i for i, _ in listed], [j for _, j in listed])


def as_pattern(data: Any, keep_zeros: bool = False) -> Pattern:
    """`keep_zeros` counts the zeros that a SciPy sparse matrix stores."""
    if isinstance(data, Pattern):
        return data
    if hasattr(data, "to_numpy"):  # a data frame
        data = data.to_numpy()
    if (sizes := shape_of(data)) is None:
        return _of_rows(as_list(data, "the pattern", "a sparse or dense matrix"), None)
    if len(sizes) != 2:
        raise InputError(f"the pattern: expected a matrix, got an array of shape {sizes}")
    shape = sizes[0], sizes[1]
    if hasattr(data, "tocoo"):
        return _of_scipy(data, keep_zeros)
    if getattr(getattr(data, "dtype", None), "kind", "O") in "biufc":
        return of_indices(shape, *data.nonzero())
    if hasattr(data, "nonzero_positions"):  # Sage
        return of_places(shape, data.nonzero_positions())
    if hasattr(data, "todok"):  # SymPy
        return of_places(shape, (place for place, x in data.todok().items() if _is_nonzero(x)))
    return _of_rows(*rows_of(data, "the pattern"))


def _of_scipy(matrix: Any, keep_zeros: bool) -> Pattern:
    cells = matrix.tocoo(copy=True)
    if not keep_zeros:
        if cells.dtype.kind in "iu" and cells.dtype.itemsize < 8:
            cells.data = cells.data.astype("int64")  # 256 repeats of a byte must not add up to 0
        cells.sum_duplicates()
        cells.eliminate_zeros()
    return of_indices(cells.shape, cells.row, cells.col)


def _of_rows(rows: list[Any], width: int | None) -> Pattern:
    places = []
    for i, given in enumerate(rows):
        row = as_list(given, f"the pattern, row {i + 1}", "a list of entries")
        width = len(row) if width is None else width
        if len(row) != width:
            raise InputError(f"the pattern: row {i + 1} has {len(row)} entries but row 1 has {width}")
        for j, x in enumerate(row):
            try:
                if _is_nonzero(x):
                    places.append((i, j))
            except ExactQuiverError as error:
                raise located(error, f"the pattern, row {i + 1}, column {j + 1}") from None
    return of_places((len(rows), width or 0), places)


def _is_nonzero(x: Any) -> bool:
    """A number, a symbolic expression, or text: a number, a name or a star."""
    if isinstance(x, str):
        return x.strip() == "*" or x.strip().isidentifier() or any(as_entry(x)[:-1])
    if origin(x) == "sympy" and hasattr(x, "expand"):
        return not x.expand().is_zero
    if isinstance(x, Number) or origin(x) in _NUMBER_SYSTEMS and not is_listlike(x):
        return bool(x != 0)
    raise InputError(f"{brief(x)} is not a number or a variable")
