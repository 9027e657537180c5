"""Matrices of other systems, taken apart into their cells. Only containers of a known kind are trusted."""

from __future__ import annotations

from collections.abc import Mapping, Set
from itertools import chain
from typing import Any, NamedTuple

import flint

from .. import limits
from ..errors import ExactQuiverError, InputError, brief, located
from ..linalg.fields import QI
from .fields import ExactField, checked
from .foreign import field_of
from .number_with_field import Carried, is_galois, origin


class Table(NamedTuple):
    """The cells of a matrix, not yet read as numbers."""

    rows: int
    cols: int
    cells: list[Any]  # row by row, or one for each of `places`
    field: ExactField | None = None  # of the container; Q(i) stands for the rationals too
    places: list[tuple[int, int]] | None = None  # of a sparse matrix; cells at the same place add up

    def place(self, k: int) -> tuple[int, int]:
        return divmod(k, self.cols) if self.places is None else self.places[k]

    def where(self, k: int) -> str:
        """The place of a cell, for a message."""
        i, j = self.place(k)
        return f"row {i + 1}, column {j + 1}"


def shape_of(x: Any) -> tuple[int, ...] | None:
    """Of an array or a matrix type. Nested lists have none."""
    if origin(x) == "cypari2":
        return (int(x.nrows()), int(x.ncols())) if x.type() == "t_MAT" else None
    if isinstance(x, Table) or origin(x) == "mpmath" and hasattr(x, "rows"):
        return x.rows, x.cols
    if hasattr(x, "nrows"):
        return int(x.nrows()), int(x.ncols())
    shape = getattr(x, "shape", None)
    if isinstance(shape, tuple) and all(hasattr(n, "__index__") for n in shape):
        return tuple(map(int, shape))
    return None


def is_matrix(x: Any) -> bool:
    return len(shape_of(x) or ()) == 2


def is_listlike(x: Any) -> bool:
    if origin(x) == "cypari2":
        return x.type() in ("t_VEC", "t_COL", "t_VECSMALL", "t_MAT")
    if origin(x) in ("gmpy2", "flint") or origin(x) == "sage" and hasattr(x, "is_unit") and not hasattr(x, "nrows"):
        return False  # numbers and polynomials, though they may have a length or iterate
    iterable = hasattr(x, "__iter__") or hasattr(x, "__len__") and hasattr(x, "__getitem__")
    return iterable and not isinstance(x, str | bytes | Mapping | Set | Carried) and getattr(x, "ndim", 1) != 0


def as_list(x: Any, place: str, what: str) -> list[Any]:
    """The items of a sequence. A matrix type gives its rows, or its entries if it has one row or one column."""
    if type(x) in (list, tuple) or type(x).__name__ == "ndarray" and x.ndim:
        return list(x)
    if is_matrix(x):
        rows, width = rows_of(x, place)
        if origin(x) == "exactquiver" or 1 not in (len(rows), width):
            return rows
        return list(chain(*rows))
    if not is_listlike(x):
        raise InputError(f"{place}: expected {what}, got {brief(x)}")
    _require_known_array(x, place)
    return list(x.toarray() if origin(x) == "scipy" else x)


def _require_known_array(x: Any, place: str) -> None:
    """A subclass of NumPy's arrays may give its integers another meaning, as galois does."""
    if hasattr(x, "__array_finalize__") and origin(x) != "numpy" and not is_galois(x):
        raise InputError(
            f"{place}: the entries of a {type(x).__name__} are not known to be exact numbers; if they are plain "
            "integers, pass numpy.asarray of it"
        )


def rows_of(data: Any, place: str) -> tuple[list[list[Any]], int]:
    """The rows and the width of a matrix of any supported kind. The width of `[]` is 0."""
    table = tabulated(data, place)
    cells, n = table.cells, table.cols
    if table.field is not None and table.field.characteristic:  # the rows must not forget their field
        cells = [Carried(table.field, (cell, 1)) if type(cell) is int else cell for cell in cells]
    elif table.places is not None:
        cells = [0] * (table.rows * n)
        for (i, j), cell in zip(table.places, table.cells):
            cells[i * n + j] = cells[i * n + j] + cell if cells[i * n + j] else cell
    return [cells[i * n : (i + 1) * n] for i in range(table.rows)], n


def tabulated(data: Any, place: str) -> Table:
    if isinstance(data, str):
        from .pasted import one_matrix

        return one_matrix(data, place)
    shape = shape_of(data)
    if shape is None:
        return _from_lists(data, place)
    if len(shape) != 2:
        raise InputError(f"{place}: expected a matrix, got an array of shape {shape}")
    limits.enforce(max(shape), limits.DIMENSION, f"{place}: the size")
    _require_known_array(data, place)
    try:
        return data if isinstance(data, Table) else _from_matrix_type(data, *shape)
    except ExactQuiverError as error:
        raise located(error, place) from None


def _from_lists(data: Any, place: str) -> Table:
    rows = as_list(data, place, "a matrix, as a list of rows")
    for i, row in enumerate(rows):
        if type(row) is not list:
            rows[i] = as_list(row, f"{place}, row {i + 1}", "a list of entries")
    width = len(rows[0]) if rows else 0
    limits.enforce(max(len(rows), width), limits.DIMENSION, f"{place}: the size")
    for i, row in enumerate(rows, 1):
        if len(row) != width:
            raise InputError(f"{place}: row {i} has {len(row)} entries but row 1 has {width}")
    return Table(len(rows), width, list(chain(*rows)))


def _from_matrix_type(data: Any, rows: int, cols: int) -> Table:
    system = origin(data)
    if is_galois(data):
        K: Any = field_of(type(data))
        codes = list(chain(*data.tolist()))
        elements = {code: Carried(K, (*K.digits(code), 1)) if K.modulus else code for code in set(codes)}
        return Table(rows, cols, [elements[code] for code in codes], K)
    if system == "pandas":
        columns = [list(data.iloc[:, j].array) for j in range(cols)]  # each keeps its own type
        return Table(rows, cols, list(chain(*zip(*columns))))
    if system == "numpy":
        if data.dtype.kind not in "iufcbOU":
            raise InputError(f"an array of type {data.dtype} holds no numbers")
        return Table(rows, cols, _array_cells(data))
    if system == "scipy" and hasattr(data, "tocoo"):
        return sparse_table(data)
    if system == "flint":
        return _from_flint(data, rows, cols)
    if system == "sympy" and hasattr(data, "domain"):
        from .from_sympy import with_root

        cells = [with_root(x, data.domain) for x in chain(*data.to_list())]
        return Table(rows, cols, cells, _field_of_ring(data.domain))
    if system == "sage":
        return Table(rows, cols, list(data.list()), _field_of_ring(data.base_ring()))
    if system == "exactquiver":
        return Table(rows, cols, list(chain(*data)), data._field)
    if system in ("sympy", "mpmath", "cypari2") or hasattr(data, "free_symbols"):
        return Table(rows, cols, [data[i, j] for i in range(rows) for j in range(cols)])
    raise InputError(
        f"the entries of a {type(data).__name__} are not known to be exact numbers; pass its rows as lists"
    )


def _array_cells(array: Any) -> list[Any]:
    """Whole floats become integers at once. Others keep their type, which tells their precision."""
    import numpy

    if array.dtype.kind not in "fc" or numpy.ma.is_masked(array):
        return list(chain(*array.tolist())) if array.ndim == 2 else array.tolist()
    flat = numpy.asarray(array).ravel()
    with numpy.errstate(all="ignore"):
        small = abs(flat) < 2.0 ** min(numpy.finfo(flat.dtype).nmant + 1, 62)
        whole = (small & (flat == numpy.floor(flat.real))).all()
    return flat.real.astype(numpy.int64).tolist() if whole else list(flat)


def sparse_table(matrix: Any) -> Table:
    """Of a sparse matrix of SciPy, of any size."""
    coo = matrix.tocoo()
    rows, cols = map(int, coo.shape)
    return Table(rows, cols, _array_cells(coo.data), places=list(zip(coo.row.tolist(), coo.col.tolist())))


def _from_flint(data: Any, rows: int, cols: int) -> Table:
    if isinstance(data, flint.nmod_mat | flint.fmpz_mod_mat):
        return Table(rows, cols, list(map(int, data.entries())), checked(int(data.modulus())))
    if isinstance(data, flint.fmpz_mat):
        return Table(rows, cols, list(map(int, data.entries())))
    return Table(rows, cols, data.entries(), QI)


def _field_of_ring(ring: Any) -> ExactField | None:
    """None for a ring that is no field of ours. Its elements then speak for themselves."""
    try:
        K = field_of(ring)
    except InputError:
        return None
    return K if K.characteristic or K.modulus else QI
