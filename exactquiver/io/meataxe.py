"""Text files of the MeatAxe and of the ATLAS of group representations. Matrices are read as they are written."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from flint import fmpz

from .. import limits
from ..entries.containers import Table
from ..entries.field_names import finite_of_order
from ..entries.number_with_field import Carried
from ..errors import ExactQuiverError, InputError, brief, located
from ..progress import checkpoint
from .signatures import HEAD
from .text import lines

Line = tuple[int, str]  # its number, and its text without the comment

CONWAY_ORDER = 10**6  # the format ends here; up to this order FLINT knows Conway's polynomials
_NAMED = re.compile(r'(?:.*MeatAxeFileInfo[^"]*")?(integer[ -]matrix|matrix|permutation|polynomial)\s+(\w+=[^"]*)')
_NUMERIC = re.compile(r"(1|2|3|4|5|6|8|12)\s+([0-9]{1,18})\s+([0-9]{1,9})\s+([0-9]{1,9})")
_INTEGER = re.compile(r"-?[0-9]{1,4000}")
_KEYS = {"nor": "rows", "noc": "cols", "deg": "degree"}

# The modes of the numeric header. The others, 3, 4 and 6, number the elements and put spaces between them.
DIGITS, IMAGES, RESIDUES, INTEGERS, PERMUTATIONS = 1, 2, 5, 8, 12


class Header(NamedTuple):
    """For permutations, `rows` is their degree and `cols` is their number."""

    mode: int
    order: int
    rows: int
    cols: int

    def is_plausible(self) -> bool:
        """If not, a table with ragged rows is the better guess."""
        if self.mode in (INTEGERS, PERMUTATIONS):
            return self.order == (self.mode == PERMUTATIONS)
        return len(fmpz(self.order).factor()) == 1


def _content(text: str) -> Iterator[Line]:
    stripped = (line.partition("#")[0].strip() for line in lines(text))
    return ((number, line) for number, line in enumerate(stripped, 1) if line)


def _first_line(text: str) -> str:
    return next(_content(text[:HEAD]), (0, ""))[1]


def has_named_header(text: str) -> bool:
    return bool(_NAMED.match(_first_line(text)[:200]))


def numeric_header(text: str) -> Header | None:
    """Four numbers that may be a header. They may also be the first row of a table."""
    found = _NUMERIC.fullmatch(_first_line(text))
    return Header(*map(int, found.groups())) if found else None


def has_four_columns(text: str) -> bool:
    return all(len(line.split()) == 4 for _, line in _content(text))


def _header(line: str) -> Header:
    if numeric := _NUMERIC.fullmatch(line):
        return Header(*map(int, numeric.groups()))
    if named := _NAMED.match(line[:200]):
        pairs = [word.partition("=") for word in named[2].split()]
        given = {_KEYS.get(key, key): int(value) for key, _, value in pairs if re.fullmatch("[0-9]{1,18}", value)}
        match named[1], sorted(given) if len(given) == len(pairs) else []:
            case "matrix", ["cols", "field", "rows"]:
                return Header(DIGITS if given["field"] < 10 else 6, given["field"], given["rows"], given["cols"])
            case "integer matrix" | "integer-matrix", ["cols", "rows"]:
                return Header(INTEGERS, 0, given["rows"], given["cols"])
            case "permutation", ["degree"]:
                return Header(PERMUTATIONS, 1, given["degree"], 1)
    raise InputError(
        f"expected the end of the file, or a header such as 'matrix field=2 rows=3 cols=3' or 'permutation degree=3', "
        f"not {brief(line)}"
    )


def read(text: str) -> list[Table]:
    """All matrices and permutations of a file."""
    tables: list[Table] = []
    content = _content(text)
    for number, line in content:
        try:
            header = _header(line)
            tables += _tables(header, _numbers(header, content))
        except ExactQuiverError as error:
            raise located(error, f"MeatAxe header in line {number}") from None
    return tables


def _numbers(header: Header, content: Iterator[Line]) -> list[int]:
    """The numbers that a header announces. Lines may break anywhere between them."""
    limits.enforce(max(header.rows, header.cols), limits.DIMENSION, "the size")
    count = header.rows if header.mode == IMAGES else header.rows * header.cols
    numbers: list[int] = []
    while len(numbers) < count and (line := next(content, None)):
        checkpoint("reading the input")
        number, words = line[0], line[1].split()
        if header.mode == DIGITS and re.fullmatch("[0-9]+", digits := "".join(words)):
            numbers += map(int, digits)
        elif header.mode != DIGITS and all(map(_INTEGER.fullmatch, words)):
            numbers += map(int, words)
        else:
            raise InputError(f"line {number}, {brief(line[1])}, is not a line of entries; {count} were announced")
    if len(numbers) != count:
        raise InputError(f"it announces {count} entries, but {len(numbers)} follow")
    return numbers


def _tables(header: Header, numbers: list[int]) -> list[Table]:
    mode, order, rows, cols = header
    if mode == INTEGERS:
        return [Table(rows, cols, numbers)]
    if mode == PERMUTATIONS:
        if order != 1:
            raise InputError(f"a header of permutations begins with 12 1, not with 12 {order}")
        return [_unit_rows(numbers[k * rows : (k + 1) * rows], rows) for k in range(cols)]
    K: Any = finite_of_order(order)
    if K.modulus and order > CONWAY_ORDER or mode == DIGITS and order > 9 or mode == RESIDUES and K.modulus:
        raise InputError(f"the mode {mode} has no numbering of GF({order})")
    if mode == IMAGES:
        return [_unit_rows(numbers, cols, one_to_one=False)._replace(field=K)]
    if mode != RESIDUES and (wrong := [n for n in set(numbers) if not 0 <= n < order]):
        i, j = divmod(numbers.index(wrong[0]), cols)
        raise InputError(f"row {i + 1}, column {j + 1}: {wrong[0]} is not the number of an element of GF({order})")
    if not K.modulus:
        return [Table(rows, cols, numbers, K)]
    # The number c0 + c1 p + c2 p^2 + ... stands for c0 + c1 a + c2 a^2 + ..., with a the root of Conway's polynomial.
    elements = {n: Carried(K, (*K.digits(n), 1)) for n in set(numbers)}
    return [Table(rows, cols, [elements[n] for n in numbers], K)]


def _unit_rows(images: list[int], cols: int, one_to_one: bool = True) -> Table:
    """Row i has its 1 in the column of the image of i. Points count from 1."""
    if (wrong := next((j for j in images if not 1 <= j <= cols), None)) is not None:
        raise InputError(f"{brief(wrong)} is not one of the points 1 to {cols}")
    if one_to_one and (missing := set(range(1, cols + 1)) - set(images)):
        raise InputError(f"this is no permutation: {min(missing)} is the image of no point")
    return Table(len(images), cols, [1] * len(images), places=[(i, j - 1) for i, j in enumerate(images)])
