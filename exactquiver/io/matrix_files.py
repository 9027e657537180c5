"""Files of bare matrices. The content tells the format, whatever the file is called. docs/files.md lists them."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from .. import limits
from ..entries import pasted
from ..entries.aliases import FieldLike
from ..entries.containers import Table, tabulated
from ..entries.matrix import Matrix
from ..entries.number_with_field import FloatError, is_float
from ..entries.reading import read_matrices
from ..entries.scalars import as_entry, as_scalar
from ..errors import ExactQuiverError, InputError, InputWarning, located
from ..files import PathLike
from ..progress import checkpoint
from ..quivers.quiver import Quiver
from ..quivers.representation import Representation
from . import (
    arrays,
    delimited,
    json_text,
    matrix_market,
    meataxe,
    octave,
    problem_file,
    rutherford_boeing,
    signatures,
    triplets,
)
from .problem_file import Problem
from .text import decoded, read_bytes, unpacked, warn_of_rounding

_JSON_OBJECT = re.compile(r'\s*\{\s*(?:"[^"]*"\s*:|\}\s*\Z)')
_BRACKETED = re.compile(r"\s*(?:\w+\s*:?=\s*)?[\[{]")


class _Source(NamedTuple):
    data: bytes
    name: str = ""
    format: str = ""  # if the user named one


def _is_pasted(item: Any) -> bool:
    return isinstance(item, str) and bool(_BRACKETED.match(item))


def _from_json(data: Any) -> list[Table]:
    """A list of rows, or a list of matrices, each of which may be pasted text."""
    first = next((item for item in data if item != []), None)
    several = _is_pasted(first) or isinstance(first, list) and isinstance(first[0], list)
    return [tabulated(m, f"matrix {k}") for k, m in enumerate(data if several else [data], 1)]


def _from_text(text: str, source: _Source) -> list[Table]:
    if other := signatures.of_text(text):
        raise InputError(other)
    if source.format == "meataxe" or not source.format and _is_meataxe(text):
        return meataxe.read(text)
    if banner := matrix_market.banner_line(text):
        return [matrix_market.read(text, banner)]
    if octave.is_octave(text):
        return octave.read(text)
    if rutherford_boeing.has_header(text):
        return [rutherford_boeing.read(text)]
    if not _BRACKETED.match(text):
        return [_dense_or_sparse(table, source) for table in delimited.read(text)]
    try:
        data = json_text.from_text(text)
    except InputError:
        return pasted.matrices(text)
    nested = isinstance(data, list) and any(isinstance(item, list) or _is_pasted(item) for item in data)
    if nested:
        return _from_json(data)
    return pasted.matrices(text) if data else []


def _is_meataxe(text: str) -> bool:
    """Its numeric header may also be the first row of a table with four columns."""
    if (header := meataxe.numeric_header(text)) is None:
        return meataxe.has_named_header(text)
    if not meataxe.has_four_columns(text):
        return header.is_plausible()
    try:
        meataxe.read(text)
    except ExactQuiverError:
        return False
    likely = header.order > 9 or header.mode == meataxe.PERMUTATIONS  # over smaller fields it writes no spaces
    reading = "a header of the MeatAxe, but could be a row" if likely else "a row, but could be a header of the MeatAxe"
    message = f"the first line is read as {reading}; write meataxe: or table: before the path to say which"
    warnings.warn(message, InputWarning, stacklevel=2)
    return likely


def _dense_or_sparse(table: Table, source: _Source) -> Table:
    if source.format == "triplets" or not source.format and source.name.endswith((".triplets", ".triplets.gz")):
        return triplets.read(table)
    if not source.format and triplets.look_alike(table):
        doubt = "the lines look like the places 'i j' of a sparse matrix"
        remedy = "write triplets: or table: before the path to say which it is"
        if triplets.is_hardly_a_matrix(table):
            raise InputError(f"{doubt} with their values, but could be a matrix with 3 columns; {remedy}")
        warnings.warn(f"{doubt}, but are read as the rows of a matrix; {remedy}", InputWarning, stacklevel=2)
    return table


def _decimals(tables: list[Table]) -> Iterator[tuple[str, str]]:
    for number, table in enumerate(tables, 1):
        for k, cell in enumerate(table.cells):
            if isinstance(cell, str | Decimal) and len(text := str(cell)) >= 15:
                yield f"matrix {number}, {table.where(k)}", text


def _tables(source: _Source) -> list[Table]:
    tables = arrays.read(source.data)
    tables = _from_text(decoded(source.data), source) if tables is None else tables
    if not tables:
        raise InputError("the file holds no matrix")
    limits.enforce(len(tables), limits.ARROWS, "the number of matrices")
    return tables


def _sources(path: PathLike) -> list[_Source]:
    """Where no such file exists, the path may name a format first, join several files, or be matrices written out."""
    named, paths = "", [path]
    if isinstance(path, str) and not os.path.exists(path):
        if _BRACKETED.match(path):
            return [_Source(path.encode(errors="replace"))]
        if path.startswith(("table:", "triplets:", "meataxe:")):
            named, _, path = path.partition(":")
        parts = [path] if os.path.exists(path) else path.split(",")
        missing = [part for part in parts if not os.path.exists(part)]
        if 0 < len(missing) < len(parts):
            raise InputError(f"there is no file {missing[0]!r}")
        paths = [path] if missing else list(parts)
    return [_Source(unpacked(read_bytes(problem_file.resolved(part))), str(part), named) for part in paths]


def _is_problem(data: bytes) -> bool:
    return not signatures.of_bytes(data) and bool(_JSON_OBJECT.match(decoded(data)))


def _matrices(sources: list[_Source], field: Any) -> list[Matrix]:
    tables = [table for source in sources for table in _tables(source)]
    try:
        field, matrices = read_matrices(((f"matrix {k}", table) for k, table in enumerate(tables, 1)), field)
    except FloatError as error:
        raise FloatError(f"{error}. In a text file such as CSV, decimals are read exactly as written") from None
    warn_of_rounding(_decimals(tables))
    return [Matrix._of(m, field) for m in matrices]


def load_either(path: PathLike, field: Any = None) -> Problem | list[Matrix]:
    """A problem file or a file of matrices."""
    try:
        sources = _sources(path)
        if len(sources) == 1 and _is_problem(sources[0].data):
            return problem_file.from_bytes(sources[0].data, field)
        return _matrices(sources, field)
    except ExactQuiverError as error:
        raise located(error, str(path)) from None


def load_matrices(path: PathLike, *, field: FieldLike | None = None) -> list[Matrix]:
    """Read the matrices in a file, as they are written there, or those of a problem file.

    The formats are JSON lists, CSV, pasted text, MatrixMarket, Rutherford-Boeing, triplets, .npy, .npz, .mat, and the
    text of Octave and of the MeatAxe. The MeatAxe's matrices act on rows, so for its module use `load_meataxe`.

    >>> load_matrices("example:pencil")[0].shape
    (2, 2)
    """
    found = load_either(path, field)
    return list(found.representation.maps.values()) if isinstance(found, Problem) else found


def load_meataxe(*paths: PathLike | Sequence[PathLike], field: FieldLike | None = None) -> Representation:
    """The module whose generators are in these text files of the MeatAxe, with a loop for each generator.

    The MeatAxe's matrices act on rows and ours on columns, so they are transposed. The submodules are then the same
    as there. The field is that of the files. Permutations have none, and need `field`.
    """
    listed: list[Any] = [path for given in paths for path in (given if isinstance(given, list | tuple) else [given])]
    try:
        return _module([source._replace(format="meataxe") for path in listed for source in _sources(path)], field)
    except ExactQuiverError as error:
        raise located(error, ", ".join(map(str, listed)) or "load_meataxe") from None


def _module(sources: list[_Source], field: Any) -> Representation:
    if not sources:
        raise InputError("give the path of at least one file")
    matrices = _matrices(sources, field)
    for k, m in enumerate(matrices, 1):
        if m.shape != (n := len(matrices[0]), n):
            raise InputError(f"matrix {k} is {m.shape[0]} x {m.shape[1]}, but generators must all be {n} x {n}")
    if field is None and not matrices[0].field.characteristic:
        raise InputError("permutations and integer matrices name no field; give one with field= or --field")
    return Representation(Quiver.loops(len(matrices)), [m.T for m in matrices], field=matrices[0].field)


def load_problem(path: PathLike, field: Any = None) -> Problem:
    """A problem file, or the module of files of the MeatAxe. This is what a command about a representation reads."""
    try:
        sources = _sources(path)
        if all(source.format == "meataxe" or _is_meataxe(decoded(source.data)) for source in sources):
            V = _module([source._replace(format="meataxe") for source in sources], field)
            if len(V.quiver.arrows) == 1:
                message = "this is read as a module with one generator; join several files by commas, as in g.m1,g.m2"
                warnings.warn(message, InputWarning, stacklevel=2)
            return Problem(V)
        if len(sources) > 1:
            raise InputError("only files of the MeatAxe can be joined into a representation")
        return problem_file.from_bytes(sources[0].data, field)
    except ExactQuiverError as error:
        raise located(error, str(path)) from None


def read_pattern(path: PathLike, keep_zeros: bool = False) -> tuple[int, int, list[tuple[int, int]]]:
    """The shape of the one matrix in a file, and the places of its nonzero entries. A sparse file stays sparse.

    With `keep_zeros`, a zero that a sparse file lists counts too.
    """
    try:
        tables = [table for source in _sources(path) for table in _tables(source)]
        if len(tables) != 1:
            raise InputError(f"the file holds {len(tables)} matrices, not one")
        table = tables[0]
        sums: dict[tuple[int, int], Any] = {}
        for k, cell in enumerate(table.cells):
            if not k % 4096:
                checkpoint("reading the input")
            at = table.place(k)
            try:
                value = cell if type(cell) is int or is_float(cell) else as_scalar(as_entry(cell))
            except ExactQuiverError as error:
                raise located(error, table.where(k)) from None
            if value or table.places is not None:
                sums[at] = sums[at] + value if at in sums else value
    except ExactQuiverError as error:
        raise located(error, str(path)) from None
    return table.rows, table.cols, [at for at, value in sums.items() if value or keep_zeros]
