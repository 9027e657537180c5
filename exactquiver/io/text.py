"""Bytes of a file, and its text in the encodings that people save."""

from __future__ import annotations

import json
import os
import re
import sys
import warnings
from collections.abc import Iterable

from .. import limits
from ..errors import InputError, InputWarning
from ..files import PathLike
from . import signatures

_LONG_DECIMAL = re.compile(r"(?=[0-9]*\.|[0-9]+[eE])[0-9.]{15,}(?:[eE][-+]?[0-9]+)?")


def read_bytes(path: PathLike) -> bytes:
    """The path "-" is standard input."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        else:
            limits.enforce(size := os.path.getsize(os.fspath(path)), limits.FILE_BYTES, "the file size")
            with open(path, "rb") as stream:
                data = stream.read(size or limits.FILE_BYTES + 1)  # a pipe has no size
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None
    except (TypeError, ValueError):
        raise InputError("expected the path of a file") from None
    limits.enforce(len(data), limits.FILE_BYTES, "the file size")
    return data


def unpacked_limit(data: bytes) -> int:
    return min(max(limits.COMPRESSION * len(data), 2**24), limits.FILE_BYTES)


def unpacked(data: bytes) -> bytes:
    """The content of a gzip file; other data as it is."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    import gzip
    import io
    import zlib

    allowed = unpacked_limit(data)
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(data)).read(allowed + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip file is damaged: {error}") from None
    limits.enforce(len(content), allowed, "the unpacked size (unpack the file first)")
    return content


def decoded(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    if other := signatures.of_bytes(data):
        raise InputError(other)
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        if b"\0" in data[: signatures.HEAD]:
            raise InputError(signatures.BINARY) from None
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not UTF-8 (byte 0x{data[error.start]:02x}); save the file as UTF-8") from None
    return text.lstrip("\ufeff").rstrip("\x1a\x00")


def lines(text: str) -> list[str]:
    """At any line ending, also the doubled one that Python's csv module can leave on Windows."""
    return re.split(r"\r*\n|\r", text)


def looks_rounded(decimal: str) -> bool:
    """Whether an unsigned decimal has 15 digits or more, and is what a double prints as with that many."""
    digits = decimal.lower().partition("e")[0].replace(".", "").strip("0")
    if not 15 <= len(digits) <= 60 or decimal.count(".") > 1:
        return False
    printed = f"{float(decimal):.{len(digits) - 1}e}", repr(float(decimal))
    return any(digits == text.partition("e")[0].replace(".", "").strip("0") for text in printed)


def warn_of_rounding(cells: Iterable[tuple[str, str]]) -> None:
    """Once, for the first of these texts that looks like a double. Each comes after the name of its place."""
    for place, text in cells:
        if any(map(looks_rounded, _LONG_DECIMAL.findall(text))):
            warnings.warn(
                f"{place}: {text} looks like a rounded float. It is read exactly as written, and the answer is about "
                'that number. If you mean another, such as a third, write it exactly: "1/3"',
                InputWarning,
                stacklevel=2,
            )
            return
