"""The MatrixMarket exchange format. SciPy's reader would round decimals and long integers, so the text is kept."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from ..entries.containers import Table
from ..errors import ExactQuiverError, InputError, brief, located
from ..progress import checkpoint
from .text import lines

_BANNER = re.compile(r"^[ \t]*[%#]+[ \t]*matrixmarket(?=[ \t]+(?:matrix|vector)\b)|%%matrixmarket", re.IGNORECASE)
_WORDS = {"integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2, "pattern": 0}  # that a value takes
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?")


class Stored(NamedTuple):
    """An entry that a file lists, with indices from 0."""

    place: str
    row: int
    column: int
    real: str
    imag: str


def banner_line(text: str) -> int | None:
    """The number of the line with the banner, if only comments come before it."""
    for number, line in enumerate(lines(text), 1):
        if line.strip()[:1] not in ("", "%", "#"):
            break
        if _BANNER.match(line.strip()):
            return number
    return None


def read(text: str, banner: int) -> Table:
    """A sparse table, of any size."""
    given = lines(text)
    layout, kind, symmetry = _header(banner, given[banner - 1])
    split = enumerate(map(str.split, given[banner:]), banner + 1)
    body = [(line, words) for line, words in split if words and not words[0].startswith("%")]
    if not body:
        raise InputError("the line with the size is missing")
    try:
        rows, cols, *stated = integers(body[0][1], 3 if layout == "coordinate" else 2)
    except InputError as error:
        raise located(error, f"line {body[0][0]}") from None
    _require_square(rows, cols, symmetry)
    triangle = rows * (rows + 1) // 2
    diagonal = symmetry != "skew-symmetric" or len(body) - 1 == triangle  # older releases of SciPy store its zeros
    if stated:
        count = stated[0]
    elif symmetry == "general":
        count = rows * cols
    else:
        count = triangle if diagonal else triangle - rows
    if len(body) - 1 != count:
        raise InputError(f"the file announces {count} entries but has {len(body) - 1}")
    by_columns = _stored_places(rows, cols, symmetry, diagonal)

    def stored(line: int, words: list[str]) -> Stored:
        try:
            i, j = (index - 1 for index in integers(words[:2], 2)) if stated else next(by_columns)
            return Stored(f"line {line}", i, j, *value(words[2:] if stated else words, kind))
        except ExactQuiverError as error:
            raise located(error, f"line {line}") from None

    return completed(rows, cols, symmetry, (stored(*line) for line in body[1:]), kind == "pattern")


def completed(rows: int, cols: int, symmetry: str, stored: Iterable[Stored], pattern: bool) -> Table:
    """With the mirror images that the symmetry implies. In a pattern, a repeated place says nothing new."""
    _require_square(rows, cols, symmetry)
    skew = symmetry == "skew-symmetric"
    cells: list[Any] = []
    places: list[tuple[int, int]] = []
    mirrored: set[tuple[int, int]] = set()
    for k, (place, i, j, real, imag) in enumerate(stored):
        if not k % 4096:
            checkpoint("reading the input")
        if not (0 <= i < rows and 0 <= j < cols):
            raise InputError(f"{place}: this matrix has no entry in row {i + 1}, column {j + 1}")
        if skew and i == j and not (_is_zero(real) and _is_zero(imag)):
            raise InputError(f"{place}: a skew-symmetric matrix has zeros on its diagonal")
        cells.append(_cell(real, imag))
        places.append((i, j))
        if i != j and symmetry != "general":
            if (i, j) in mirrored:  # the entry would count twice
                raise InputError(f"{place}: the file is {symmetry}, but lists an entry and also its mirror image")
            mirrored.add((j, i))
            mirror_real = _negated(real) if skew else real
            mirror_imag = imag if symmetry == "symmetric" else _negated(imag)
            cells.append(_cell(mirror_real, mirror_imag))
            places.append((j, i))
    if pattern:
        signs = dict(zip(places, map(int, cells)))
        places, cells = list(signs), list(signs.values())
    return Table(rows, cols, cells, places=places)


def _require_square(rows: int, cols: int, symmetry: str) -> None:
    if symmetry != "general" and rows != cols:
        raise InputError(f"a {symmetry} matrix is square, but this one is {rows} x {cols}")


def _header(line: int, banner: str) -> tuple[str, str, str]:
    words = banner.lower().lstrip("%# \t").split()
    if len(words) == 5 and words[1] == "matrix" and words[2] in ("coordinate", "array"):
        layout, kind, symmetry = words[2:]
        if kind in _WORDS and symmetry in _SYMMETRIES and (layout, kind) != ("array", "pattern"):
            return layout, kind, symmetry
    raise InputError(f"line {line}: {brief(banner)} is not like '%%MatrixMarket matrix coordinate integer general'")


def integers(words: list[str], count: int) -> list[int]:
    if len(words) != count or not all(word.isascii() and word.isdigit() and len(word) < 19 for word in words):
        raise InputError(f"expected {count} nonnegative integers, got {brief(' '.join(words))}")
    return list(map(int, words))


def _stored_places(rows: int, cols: int, symmetry: str, diagonal: bool) -> Iterator[tuple[int, int]]:
    """An array goes down the columns. With a symmetry, it holds only the lower triangle."""
    for j in range(cols):
        top = 0 if symmetry == "general" else j + (not diagonal)
        yield from ((i, j) for i in range(top, rows))


def value(words: list[str], kind: str) -> tuple[str, str]:
    """The real and the imaginary part. Fortran writes 1D5 for 1E5."""
    if len(words) != _WORDS[kind] or not all(map(_NUMBER.fullmatch, words)):
        raise InputError(f"{brief(' '.join(words))} is not a value of the kind {kind!r}")
    real, imag, *_ = *(word.lower().replace("d", "e") for word in words or ["1"]), ""
    return real, imag


def _negated(number: str) -> str:
    return number and (number[1:] if number[0] == "-" else "-" + number.removeprefix("+"))


def _is_zero(number: str) -> bool:
    return not number.lower().partition("e")[0].strip("+-0.")


def _cell(real: str, imag: str) -> str:
    return real if _is_zero(imag) else f"{real}+({imag})*i"
