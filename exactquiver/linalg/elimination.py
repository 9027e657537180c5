"""Gaussian elimination on the arrays of an `ArrayField`, with nearly all the work in products."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..progress import checkpoint
from .base import pivots_of
from .modular import nmod_mat
from .numerics import Array

FEW_ROWS = 32  # up to this many, elimination goes row by row
FEW_ENTRIES = 200  # up to this many, the way to FLINT and back costs less than NumPy's calls for each pivot


def eliminated(field: Any, array: Array) -> tuple[Array, list[int]]:
    """The nonzero rows of the reduced echelon form and their pivots, in any order. Each half reduces the other."""
    k, m, n = array.shape
    if not array.any():
        return array[:, :0], []
    if k == 1 and m > 1 and m * n <= FEW_ENTRIES:
        raw, rank = for_flint(field, array).rref()
        rows = np.fromiter(map(int, raw.entries()), field.dtype, rank * n)
        return field.reduced(rows).reshape(1, rank, n), list(pivots_of(raw, rank))
    if m <= min(FEW_ROWS, field.inner):
        return _row_by_row(field, array)
    checkpoint()
    upper, first = eliminated(field, array[:, : m // 2])
    if len(first) == n:
        return upper, first
    lower, free = array[:, m // 2 :], np.ones(n, bool)
    free[first] = False
    columns = np.flatnonzero(free)
    rest = upper.take(columns, 2)
    lower, second = eliminated(field, field.product(-lower.take(first, 2), rest, lower.take(columns, 2)))
    if not second:
        return upper, first
    rows = field.zeros(len(first) + len(second), n)
    rows[0, np.arange(len(first)), first] = 1
    rows[:, :, columns] = np.concatenate([field.product(-rest.take(second, 2), lower, rest), lower], 1)
    return rows, first + columns[second].tolist()


def _row_by_row(field: Any, array: Array) -> tuple[Array, list[int]]:
    """If the column c has the pivot x in row i, subtracting (c - e_i)/x times that row makes the column e_i.

    Each step adds one term to every entry, so only the pivot row and column are reduced before the end.
    """
    (k, m, n), reduced = array.shape, field.reduced
    lines = array.transpose(1, 0, 2).copy().reshape(m * k, n)  # k lines for each row
    kept, pivots = [], []
    for i in range(m):
        row = reduced(lines[i * k : (i + 1) * k])
        if len(places := row.T.ravel().nonzero()[0]):
            j = int(places[0]) // k
            column = reduced(lines[:, j])
            division = field.division(*column[i * k : (i + 1) * k].tolist())
            column[i * k] -= 1
            lines -= reduced(column.reshape(m, k).dot(division)).reshape(m * k, k).dot(row)
            kept.append(i)
            pivots.append(j)
            if len(pivots) == n:
                break
    return reduced(lines.reshape(m, k, n).transpose(1, 0, 2).take(kept, 1)), pivots


def for_flint(field: Any, array: Array) -> Any:
    """Over a prime field."""
    return nmod_mat(*array.shape[1:], array.astype(np.int64).ravel().tolist(), field.p)
