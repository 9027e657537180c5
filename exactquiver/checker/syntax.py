"""Reading JSON values. Everything here is about form, and nothing about mathematics."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeVar

from .arithmetic.fast import from_digits
from .rejection import LIMITS, CertificateError, CertificateLimitError, require, within

Registered = TypeVar("Registered")


def read_file(path: str | os.PathLike[str]) -> Any:
    within(os.path.getsize(path), "file size")
    with open(path, "rb") as stream:
        return read_bytes(stream.read(LIMITS["file size"] + 1))


def read_bytes(data: bytes) -> Any:
    within(len(data), "file size")
    try:
        return json.loads(data, object_pairs_hook=unique_keys)
    except CertificateError:
        raise
    except RecursionError:
        raise CertificateLimitError("limit", "past the limit on nesting") from None
    except ValueError as error:
        require(False, "json", f"not valid JSON: {error}")


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "unique-keys", "a JSON object has the same key twice")
    return dict(pairs)


def record(data: Any, what: str, keys: str, optional: str = "") -> list[Any]:
    """The values of an object that has exactly these keys. Optional ones come last, None where absent."""
    also = optional and f", and perhaps {optional!r}"
    given = isinstance(data, dict) and {key for key in data if key not in optional.split() or data[key] is None}
    require(given == set(keys.split()), "keys", f"{what} must be an object with the keys {keys!r}{also}")
    return [data.get(key) for key in keys.split() + optional.split()]


def choice(data: Any, key: str, table: dict[str, Any], what: str) -> Any:
    """The entry of the table that the object names under this key."""
    known = isinstance(data, dict) and data.get(key) in list(table)
    require(known, "known-name", f"{what} must be an object whose {key!r} is one of {list(table)}")
    return table[data[key]]


def form(data: Any, table: dict[str, Any], what: str) -> Any:
    """The entry of the table whose name is a key of the object."""
    found = [table[key] for key in table if isinstance(data, dict) and key in data]
    require(found, "keys", f"{what} must be an object with one of the keys {list(table)}")
    return found[0]


def register(table: dict[Any, Any], name: Any) -> Callable[[Registered], Registered]:
    """Enter a function or class in a table of alternatives."""
    return lambda entry: table.setdefault(name, entry)


def array(data: Any, what: str, length: int | None = None) -> list[Any]:
    require(isinstance(data, list), "length", f"{what} must be a list")
    require(length in (None, len(data)), "length", f"{what} must be a list of length {length}")
    return data


def index(data: Any, what: str, stop: int = 2**53, start: int = 0) -> int:
    require(type(data) is int and start <= data < stop, "range", f"{what} must be an integer in [{start}, {stop})")
    return data


def boolean(data: Any, what: str) -> bool:
    require(isinstance(data, bool), "boolean", f"{what} must be true or false")
    return data


def indices(data: Any, what: str, stop: int = 2**53, length: int | None = None) -> list[int]:
    return [index(x, f"each of {what}", stop) for x in array(data, what, length)]


def names(data: Any, what: str) -> list[str]:
    good = all(isinstance(x, str) for x in array(data, what)) and len(set(data)) == len(data)
    require(good, "names", f"{what} must be distinct strings")
    return data


def rational(data: Any, what: str) -> Any:
    match: Any = isinstance(data, str) and re.fullmatch(r"(-?[0-9]+)(?:/([1-9][0-9]*))?", data)
    require(match, "number", f'{what} must be a string such as "-3" or "3/4"')
    within(len(data), "digits")
    return Fraction(from_digits(match[1]), from_digits(match[2])) if match[2] else from_digits(match[1])


def rationals(data: Any, what: str, length: int | None = None) -> list[Any]:
    return [rational(x, f"each of {what}") for x in array(data, what, length)]


def row(data: Any, what: str, length: int | None = None) -> list[int]:
    """Integers in one string, separated by single spaces."""
    match = isinstance(data, str) and re.fullmatch(r"(?:-?[0-9]+(?: -?[0-9]+)*)?", data)
    require(match, "row", f"{what} must be a string of integers")
    require(length in (None, len(words := data.split())), "row", f"{what} must be a string of {length} integers")
    if len(data) < 600 or max(map(len, words)) < 600:
        return list(map(int, words))
    within(max(map(len, words)), "digits")
    return list(map(from_digits, words))


def table(data: Any, what: str, rows: int | None, cols: int) -> list[list[int]]:
    return [row(text, f"each row of {what}", cols) for text in array(data, what, rows)]
