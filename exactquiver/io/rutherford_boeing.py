"""The Rutherford-Boeing and Harwell-Boeing formats. SciPy reads only one of their kinds, and rounds its values."""

from __future__ import annotations

import re
from itertools import pairwise

from ..entries.containers import Table
from ..errors import ExactQuiverError, InputError, brief, located
from .matrix_market import Stored, completed, integers, value
from .text import lines

_HEAD = re.compile(r"[^\r\n]*[\r\n]+[ 0-9]+[\r\n]+[rcipq][suhzr][ae] +[0-9]", re.IGNORECASE)
_FORMAT = re.compile(r"\((?:(-?[0-9])P,?)?[0-9]*([IEDFG])([1-9][0-9]{0,2})(?:\.([0-9]+))?(?:E[0-9])?\)")
_KINDS = {"r": "real", "c": "complex", "i": "integer", "p": "pattern", "q": "pattern"}
_SYMMETRIES = {"u": "general", "r": "general", "s": "symmetric", "h": "hermitian", "z": "skew-symmetric"}


def has_header(text: str) -> bool:
    return bool(_HEAD.match(text))


def read(text: str) -> Table:
    try:
        return _read(lines(text))
    except ExactQuiverError as error:
        raise located(error, "Rutherford-Boeing file") from None


def _read(given: list[str]) -> Table:
    """After a title come the numbers of lines of each part, the type and size, and the formats of the parts."""
    _, second, third, fourth, *rest = *given, ""
    _, *lengths = integers(second.split(), 5 if len(second.split()) > 4 else 4)
    code, *sizes = third.lower().split() or [""]
    if not re.fullmatch("[rcipq][suhzr]a", code):
        raise InputError(f"the type {brief(code)} is not read; assemble the matrix, and save it as MatrixMarket")
    kind, (rows, cols, count) = _KINDS[code[0]], integers(sizes[:3], 3)
    width = {"pattern": 0, "complex": 2}.get(kind, 1)
    formats = _FORMAT.findall(fourth.upper().replace(" ", ""))
    if len(formats) < (3 if width else 2):
        raise InputError(f"line 4: cannot read the formats {brief(fourth)}")
    at, parts = 1 if any(lengths[3:]) else 0, []  # right-hand sides have a line in the header, and come last
    for length, form, wanted in zip(lengths, formats, [cols + 1, count, width * count][: 3 if width else 2]):
        parts.append(_fields(rest[at : at + length], form, wanted))
        at += length
    starts, indices = (integers(part, len(part)) for part in parts[:2])
    if starts != sorted(starts) or (starts[0], starts[-1]) != (1, count + 1):
        raise InputError(f"the starts of the columns do not rise from 1 to {count + 1}")
    stored = [
        Stored(f"entry {k + 1}", indices[k] - 1, j, *value(parts[-1][width * k : width * (k + 1)], kind))
        for j, (start, stop) in enumerate(pairwise(starts))
        for k in range(start - 1, stop - 1)
    ]
    return completed(rows, cols, _SYMMETRIES[code[1]], stored, kind == "pattern")


def _fields(block: list[str], form: tuple[str, str, str, str], count: int) -> list[str]:
    """Fields have a fixed width and may touch. Some programs miscount the width, but then leave spaces."""
    scale, letter, width, decimals = form
    words = " ".join(block).split()
    if len(words) != count:
        fields = (line[k : k + int(width)].strip() for line in block for k in range(0, len(line), int(width)))
        words = list(filter(None, fields))
    if len(words) != count:
        raise InputError(f"a part announces {count} numbers but has {len(words)}")
    if letter == "I":
        return words
    words = [re.sub(r"(?<=[0-9.])(?: *[DE] ?|(?=[-+]))", "E", word.upper()) for word in words]  # 1D5, 1E 5 and 1+5
    for word in words:
        if word.strip("+-0.") and ("." not in word and int(decimals or 0) or "E" not in word and int(scale or 0)):
            raise InputError(f"Fortran would move the point of {brief(word)}; save the matrix as MatrixMarket")
    return words
