"""What Octave's `save` writes by default. The comments above each variable say how its numbers are laid out."""

from __future__ import annotations

import re
from math import prod

from .. import limits
from ..entries.containers import Table
from ..errors import ExactQuiverError, InputError, brief, located
from .matrix_market import integers
from .text import lines

_VARIABLE = re.compile(r"^[#%] name: ?([^\r\n]*)[\r\n]+(?=[#%] type: )", re.MULTILINE)
_KEY = re.compile(r"[#%] (\w+): (.*)")
_NUMBERS = re.compile(r"\b(?:global|float|double|complex|bool|u?int[0-9]+)\b")  # the rest of a type is the layout


def is_octave(text: str) -> bool:
    return bool(_VARIABLE.search(text))


def read(text: str) -> list[Table]:
    before, *parts = _VARIABLE.split(text)
    if any(line.strip()[:1] not in ("", "#", "%") for line in lines(before)):
        raise InputError("there are entries above the first variable of this file of Octave")
    tables = []
    for name, body in zip(parts[::2], parts[1::2]):
        try:
            tables += _variable(lines(body))
        except ExactQuiverError as error:
            raise located(error, f"Octave's variable {brief(name)}") from None
    return tables


def _variable(body: list[str]) -> list[Table]:
    keys = {found[1]: found[2].strip() for line in body if (found := _KEY.match(line))}
    words = [word for line in body if not line.startswith(("#", "%")) for word in line.split()]

    def sizes(names: str) -> list[int]:
        return integers([keys.get(name, "") for name in names.split()], len(names.split()))

    match _NUMBERS.sub("", keys["type"]).split():
        case ["cell"]:
            return []  # its elements follow as variables
        case [] | ["scalar"]:
            return [Table(1, 1, _entries(words, 1))]
        case ["matrix"] if "ndims" in keys:
            return _pages(words, *sizes("ndims"))
        case ["matrix"]:
            rows, cols = sizes("rows columns")
            return [Table(rows, cols, _entries(words, rows * cols))]
        case ["diagonal", "matrix"]:
            rows, cols = sizes("rows columns")
            cells = _entries(words, min(rows, cols))
            return [Table(rows, cols, cells, places=[(k, k) for k in range(len(cells))])]
        case ["sparse", "matrix"]:
            rows, cols, count = sizes("rows columns nnz")
            cells = _entries(words, 3 * count)[2::3]
            return [Table(rows, cols, cells, places=list(zip(_indices(words[::3], rows), _indices(words[1::3], cols))))]
        case ["permutation", "matrix"] if keys.get("orient") in ("r", "c"):
            (n,) = sizes("size")
            places = [
                (k, j) if keys["orient"] == "r" else (j, k) for k, j in enumerate(_indices(_entries(words, n), n))
            ]
            return [Table(n, n, [1] * n, places=places)]
    raise InputError(f"the type {brief(keys['type'])} is not read; save the matrices alone")


def _entries(words: list[str], count: int) -> list[str]:
    if len(words) != count:
        raise InputError(f"it announces {count} numbers but has {len(words)}")
    return [re.sub(r"\A\(([^,]+),([^,]+)\)\Z", r"\1+(\2)*i", word) if word[0] == "(" else word for word in words]


def _indices(words: list[str], stop: int) -> list[int]:
    found = integers(words, len(words))
    if not all(1 <= k <= stop for k in found):
        raise InputError(f"an index is not between 1 and {stop}")
    return [k - 1 for k in found]


def _pages(words: list[str], axes: int) -> list[Table]:
    """The shape, and then the entries down the columns of each A(:, :, k)."""
    if axes not in (2, 3):
        raise InputError(f"expected a matrix or a stack of matrices, got an array with {axes} axes")
    rows, cols, *stack = shape = integers(words[:axes], axes)
    limits.enforce(max(rows, cols), limits.DIMENSION, "the size")
    limits.enforce(prod(stack), limits.ARROWS, "the number of matrices")
    cells, size = _entries(words[axes:], prod(shape)), rows * cols
    pages = (cells[k * size : (k + 1) * size] for k in range(prod(stack)))
    return [Table(rows, cols, [x for i in range(rows if page else 0) for x in page[i::rows]]) for page in pages]
