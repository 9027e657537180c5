"""Matrices as CSV, or with semicolons, tabs or spaces between their entries. An empty line ends a matrix."""

from __future__ import annotations

import csv
import re
import warnings
from itertools import groupby

from ..entries.containers import Table
from ..entries.pasted import spaced_entries
from ..errors import InputError, InputWarning, brief
from .text import lines

Line = tuple[int, list[str]]  # its number and its cells

_SEPARATOR = re.compile(r'\s*"?sep=(\\t|[^\w"])', re.IGNORECASE)
# What a spreadsheet writes for a failed formula, in any language, or for a number that is too wide for its column.
_ERROR_VALUE = re.compile(
    r"#(?:[^\sa-z,;#]+[!?]|N/?[A-Z]|N\.A\.|I/T|Н/Д)(?:\s*$|\s*[,;|\t]|\s+[-+#0-9])"
    r"|#(?:#+|[^\sa-z0-9,;#][^\sa-z,;]+)[,;|\t]\s*[-+.#0-9]"
)
_DATE = re.compile(r"[0-9]{1,4}([-/])[0-9]{1,2}\1[0-9]{1,4}")
_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}(\.[0-9]{3})+")


def read(text: str) -> list[Table]:
    numbered = [(k, line) for k, line in enumerate(lines(text), 1) if not _is_comment(line.lstrip())]
    stated = {k: found[1] for k, line in numbered if (found := _SEPARATOR.match(line))}
    numbered = [(k, line) for k, line in numbered if k not in stated]
    if len(set(stated.values())) > 1:
        raise InputError(f"the lines {', '.join(map(str, stated))} name different separators")
    delimiter = next((d for d in "\t;," if any(d in line.strip() for _, line in numbered)), None)
    if stated:
        delimiter = {" ": None, "\\t": "\t"}.get(named := min(stated.values()), named)
    rows = [(k, _cells(k, line, delimiter)) for k, line in numbered]
    blocks = [list(block) for filled, block in groupby(rows, lambda row: bool(row[1])) if filled]
    if len(blocks) > 1 and all(len(block) == 1 for block in blocks):
        raise InputError(
            "an empty line follows each row, so these could be one matrix or several; remove the empty lines for one "
            "matrix, or write several as [1 2], [3 4]"
        )
    if len(set(map(len, blocks))) > 1:
        message = f"the empty line above line {blocks[1][0][0]} looks like a slip, but is read as the end of a matrix"
        warnings.warn(message, InputWarning, stacklevel=2)
    return list(map(_table, blocks))


def _is_comment(line: str) -> bool:
    return line.startswith(("#", "%")) and not _ERROR_VALUE.match(line)


def _cells(number: int, line: str, delimiter: str | None) -> list[str]:
    """Without the empty ones that spreadsheets leave at the end of a line."""
    if delimiter is None:
        cells = [cell.strip("\"'") for cell in spaced_entries(line)]
    elif '"' not in line:
        cells = [cell.strip() for cell in line.split(delimiter)]
    else:
        try:
            cells = [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
        except csv.Error as error:
            raise InputError(f"line {number}: {error}") from None
    while cells and not cells[-1]:
        cells.pop()
    for column, cell in enumerate(cells, 1):
        if not cell.isdigit() and (fault := _fault(cell, delimiter)):
            raise InputError(f"line {number}, column {column}: {fault}")
    return cells


def _fault(cell: str, delimiter: str | None) -> str | None:
    if not cell:
        return "the cell is empty; write 0 for zero, and leave out headers and row names"
    if _ERROR_VALUE.match(cell + ",0"):
        return f"{brief(cell)} is what a spreadsheet shows in place of a number; mend that cell, and save again"
    if re.search(r"[\[{`]", cell):
        return f"cannot read {brief(cell)}; JSON and pasted matrices take no comment, title or Markdown fence"
    if re.fullmatch(r"\([0-9.]+\)", cell):
        return f"a spreadsheet writes {brief(cell)} for a negative number; leave out the parentheses"
    if _DATE.fullmatch(cell):
        return f"{brief(cell)} looks like a date; a spreadsheet may have made it from a fraction"
    if delimiter == ";" and _THOUSANDS.fullmatch(cell):
        return f"the point in {brief(cell)} could separate thousands; write it as an integer or a fraction"
    if " " in cell and len(spaced_entries(cell)) > 1 and re.search(r"[0-9] +[-+]?[0-9.]+( |$)", cell):
        return f"{brief(cell)} could be several entries; use one kind of separator"
    return None


def _table(block: list[Line]) -> Table:
    first, top = block[0]
    for number, cells in block:
        if len(cells) != len(top):
            raise InputError(f"line {number} has {len(cells)} entries but line {first} has {len(top)}")
    if top == list(map(str, range(len(top)))) and (len(top) > 3 or len(block) == len(top) + 1):
        message = f"line {first} is read as a row of the matrix, but looks like a header that numbers the columns"
        warnings.warn(message, InputWarning, stacklevel=2)
    return Table(len(block), len(top), [cell for _, cells in block for cell in cells])
