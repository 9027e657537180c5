"""JSON as people save it, read without losing a digit; and JSON laid out for people."""

from __future__ import annotations

import json
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from typing import Any

from .. import limits, typeset
from ..errors import InputError, LimitError
from . import signatures
from .text import decoded

SAFE_INTEGER = 2**53  # larger integers are written as strings, which every JSON reader keeps
_HINTS = {  # by the character at which the reader stopped
    "": "; the file is empty or cut short",
    "`": "; remove the Markdown fence",
    **dict.fromkeys("/#", "; JSON has no comments, and a fraction goes in quotes"),
    **dict.fromkeys("}]", "; JSON allows no comma before a closing bracket"),
    **dict.fromkeys("'\u201c", '; JSON needs plain double quotes (")'),
    **dict.fromkeys("+i", "; a complex entry goes in quotes"),
}


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {key!r} appears twice in one object")
        found[key] = value
    return found


def _constant(name: str) -> Any:
    raise InputError(f"{name} is not a number")


def _long_integer(text: str) -> int:
    from gmpy2 import mpz

    limits.enforce(len(text.lstrip("-")), limits.DIGITS, "the number of digits of an integer")
    return int(mpz(text))


def parse(data: bytes) -> Any:
    return from_text(decoded(data))


def from_text(text: str) -> Any:
    """Decimals stay exact, as `Decimal`."""
    hooks: dict[str, Any] = {"object_pairs_hook": _object, "parse_float": Decimal, "parse_constant": _constant}
    try:
        try:
            value = json.loads(text, **hooks)
        except ValueError as error:
            if type(error) is not ValueError:
                raise
            value = json.loads(text, parse_int=_long_integer, **hooks)  # past Python's own limit on digits
    except json.JSONDecodeError as error:
        if other := signatures.instead_of_json(text):
            raise InputError(other) from None
        hint = _HINTS.get(text[error.pos : error.pos + 1], "")
        raise InputError(f"not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}{hint}") from None
    except InvalidOperation:
        raise LimitError(f"an exponent is past the limit of {limits.EXPONENT}") from None
    except RecursionError:
        raise LimitError(f"the nesting is past the limit of {limits.NESTING}") from None
    level, depth = [value], 0
    while level := [x for x in level if type(x) in (list, dict)]:
        limits.enforce(depth := depth + 1, limits.NESTING, "the nesting")
        level = [x for container in level for x in (container.values() if type(container) is dict else container)]
    return value


def layout(value: Any, indent: str = "") -> str:
    """Containers of scalars on one line, others spread over several."""
    if type(value) is int:
        return typeset.digits(value)
    if isinstance(value, str):
        return json.dumps(value)
    if isinstance(value, Mapping):
        items, brackets = [(json.dumps(str(key)) + ": ", x) for key, x in value.items()], "{}"
    elif isinstance(value, list | tuple):
        items, brackets = [("", x) for x in value], "[]"
    elif isinstance(value, Decimal):
        return str(value)
    else:
        try:
            return json.dumps(value, allow_nan=False)
        except (TypeError, ValueError):
            raise InputError(f"a {type(value).__name__} in meta cannot be written as JSON") from None
    parts = [label + layout(x, indent + " ") for label, x in items]
    if not any(isinstance(x, Mapping | list | tuple) for _, x in items):
        return brackets[0] + ", ".join(parts) + brackets[1]
    return f"{brackets[0]}\n{indent} " + f",\n{indent} ".join(parts) + f"\n{indent}{brackets[1]}"
