"""Files of bare matrices. The content tells the format, whatever the file is called. docs/files.md lists them."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from .. import limits
from ..entries import pasted
from ..entries.aliases import FieldLike
from ..entries.containers import Table, tabulated
from ..entries.matrix import Matrix
from ..entries.reading import read_matrices
from ..entries.scalars import as_entry, as_scalar
from ..errors import ExactQuiverError, InputError, located
from ..files import PathLike
from ..progress import checkpoint
from . import delimited, json_text, matrix_market, meataxe, npy, problem_file
from .problem_file import Problem
from .text import decoded, read_bytes, unpacked, warn_of_rounding

_ZIP_MAGIC = b"PK\x03\x04"
_JSON_OBJECT = re.compile(r'\s*\{\s*(?:"[^"]*"\s*:|\}\s*\Z)')
_BRACKETED = re.compile(r"\s*(?:\w+\s*:?=\s*)?[\[{]")


def _is_pasted(item: Any) -> bool:
    return isinstance(item, str) and bool(_BRACKETED.match(item))


def _from_json(data: Any) -> list[Table]:
    """A list of rows, or a list of matrices, each of which may be pasted text."""
    first = next((item for item in data if item != []), None)
    several = _is_pasted(first) or isinstance(first, list) and isinstance(first[0], list)
    return [tabulated(m, f"matrix {k}") for k, m in enumerate(data if several else [data], 1)]


def _from_text(text: str) -> list[Table]:
    if text.lstrip()[: len(matrix_market.BANNER)].lower() == matrix_market.BANNER:
        return [matrix_market.read(text)]
    if meataxe.has_named_header(text):
        return meataxe.read(text)
    if meataxe.numeric_header(text) and len({len(line.split()) for line in text.splitlines()} - {0}) > 1:
        return meataxe.read(text)
    if not _BRACKETED.match(text):
        return delimited.read(text)
    try:
        data = json_text.from_text(text)
    except InputError:
        return pasted.matrices(text)
    nested = isinstance(data, list) and any(isinstance(item, list) or _is_pasted(item) for item in data)
    if nested:
        return _from_json(data)
    return pasted.matrices(text) if data else []


def _decimals(tables: list[Table]) -> Iterator[tuple[str, str]]:
    for number, table in enumerate(tables, 1):
        for k, cell in enumerate(table.cells):
            if isinstance(cell, str | Decimal) and len(text := str(cell)) >= 15:
                yield f"matrix {number}, {table.where(k)}", text


def _tables(data: bytes) -> list[Table]:
    if data.startswith(_ZIP_MAGIC):
        raise InputError("this is a zip archive, such as .npz or .xlsx; save the matrices as .npy or CSV")
    tables = npy.read(data) if data.startswith(npy.MAGIC) else _from_text(decoded(data))
    if not tables:
        raise InputError("the file holds no matrix")
    limits.enforce(len(tables), limits.ARROWS, "the number of matrices")
    return tables


def _contents(path: PathLike) -> list[bytes]:
    """Where no such file exists, the path may be matrices written out, or several files joined by commas."""
    if isinstance(path, str) and not os.path.exists(path):
        if _BRACKETED.match(path):
            return [path.encode(errors="replace")]
        if "," in path and all(map(os.path.exists, path.split(","))):
            return [unpacked(read_bytes(part)) for part in path.split(",")]
    return [unpacked(read_bytes(problem_file.resolved(path)))]


def _is_problem(data: bytes) -> bool:
    return not data.startswith((npy.MAGIC, _ZIP_MAGIC)) and bool(_JSON_OBJECT.match(decoded(data)))


def load_either(path: PathLike, field: Any = None) -> Problem | list[Matrix]:
    """A problem file or a file of matrices."""
    try:
        contents = _contents(path)
        if len(contents) == 1 and _is_problem(contents[0]):
            return problem_file.from_bytes(contents[0], field)
        tables = [table for data in contents for table in _tables(data)]
        field, matrices = read_matrices(((f"matrix {k}", table) for k, table in enumerate(tables, 1)), field)
        warn_of_rounding(_decimals(tables))
        return [Matrix._of(m, field) for m in matrices]
    except ExactQuiverError as error:
        raise located(error, str(path)) from None


def load_matrices(path: PathLike, *, field: FieldLike | None = None) -> list[Matrix]:
    """Read the matrices in a file of JSON lists, CSV, .npy, MatrixMarket or pasted text, or those of a problem file.

    >>> load_matrices("example:pencil")[0].shape
    (2, 2)
    """
    found = load_either(path, field)
    return list(found.representation.maps.values()) if isinstance(found, Problem) else found


def read_pattern(path: PathLike, keep_zeros: bool = False) -> tuple[int, int, list[tuple[int, int]]]:
    """The shape of the one matrix in a file, and the places of its nonzero entries. A sparse file stays sparse.

    With `keep_zeros`, a zero that a sparse file lists counts too.
    """
    try:
        tables = [table for data in _contents(path) for table in _tables(data)]
        if len(tables) != 1:
            raise InputError(f"the file holds {len(tables)} matrices, not one")
        table = tables[0]
        sums: dict[tuple[int, int], Any] = {}
        for k, cell in enumerate(table.cells):
            if not k % 4096:
                checkpoint("reading the input")
            at = table.place(k)
            try:
                value = cell if type(cell) is int else as_scalar(as_entry(cell))
            except ExactQuiverError as error:
                raise located(error, table.where(k)) from None
            if value or table.places is not None:
                sums[at] = sums[at] + value if at in sums else value
    except ExactQuiverError as error:
        raise located(error, str(path)) from None
    return table.rows, table.cols, [at for at, value in sums.items() if value or keep_zeros]
