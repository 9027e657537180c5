"""A sparse matrix as lines "i j value", which looks like a matrix with three columns."""

from __future__ import annotations

import re

from ..entries.containers import Table
from ..errors import InputError

SURE = 16  # lines from which two columns of places and one of fractions are hardly a matrix
_INDEX = re.compile(r"[0-9]{1,9}(?:\.0*)?|[0-9]\.[0-9]{1,20}[eE]\+0{0,2}[0-8]")  # as MATLAB and NumPy save it


def _places(table: Table) -> list[tuple[int, int]] | None:
    """The first two columns, if they could be indices."""
    if table.cols not in (2, 3):
        return None
    columns = [table.cells[k :: table.cols] for k in (0, 1)]
    if not all(_INDEX.fullmatch(cell) and float(cell).is_integer() for column in columns for cell in column):
        return None
    return [(int(float(i)), int(float(j))) for i, j in zip(*columns)]


def has_size_line(table: Table) -> bool:
    """Whether the first line is "rows columns count", as in MatrixMarket."""
    places = _places(table)
    if not places or table.cols != 3 or table.cells[2] != str(table.rows - 1):
        return False
    return all(i <= places[0][0] and j <= places[0][1] for i, j in places)


def look_alike(table: Table) -> bool:
    """Whether nearly all places differ, and use at least half of the rows and columns up to the last."""
    places = _places(table)
    if not places or table.rows <= 3:
        return False
    differ = 10 * len(set(places)) >= 9 * len(places)
    return has_size_line(table) or differ and all(2 * len(set(axis)) >= max(axis) for axis in zip(*places))


def is_hardly_a_matrix(table: Table) -> bool:
    """Of a table that looks like triplets. Three columns of small integers often do, and may well be points."""
    if table.cols != 3 or table.rows < SURE:
        return False
    return has_size_line(table) or not all(_INDEX.fullmatch(cell.lstrip("+-")) for cell in table.cells[2::3])


def read(table: Table) -> Table:
    """Indices count from 0 if there is a 0 among them, or else from 1. Without values, each place has a 1."""
    places = _places(table)
    if places is None:
        raise InputError("triplets are lines 'i j value' or 'i j', where i and j are nonnegative integers")
    if has_size_line(table) and table.rows > 1:
        raise InputError(
            "the first line could be the size or an entry. If it is the size, put '%%MatrixMarket matrix coordinate "
            "real general' above it; if not, move it down"
        )
    first = min(1, *map(min, places))
    places = [(i - first, j - first) for i, j in places]
    rows, cols = (max(axis) + 1 for axis in zip(*places))
    return Table(rows, cols, table.cells[2::3] if table.cols == 3 else [1] * table.rows, places=places)
