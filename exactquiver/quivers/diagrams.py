"""Dynkin and Euclidean diagrams by name, numbered as by Bourbaki. Each arrow goes to the greater number."""

from __future__ import annotations

import re
from typing import Any

from .. import limits
from ..errors import InputError, brief

# A tilde may stand before the letter, over it, after it, or after the number. Kac writes A3^(1).
_NAME = re.compile(r"(~?)([ADE])([~\u0303]?)_?([0-9]{1,9})(~|\^\(1\))?")
_EXTENDED_AT = {"E6": 2, "E7": 1, "E8": 8}


def named(name: Any, extended: bool = False) -> tuple[list[tuple[int, int]], list[int]] | None:
    """The edges and vertices, or None if this is no such name. A Euclidean diagram has the further vertex 0."""
    from unicodedata import normalize

    if not isinstance(name, str) or not (match := _NAME.fullmatch(normalize("NFKD", name.strip()))):
        return None
    letter, n = match[2], int(match[4])
    limits.enforce(n, limits.VERTICES, "the number of vertices")
    if not {"A": n >= 1, "D": n >= 4, "E": 6 <= n <= 8}[letter]:
        raise InputError(f"there is no diagram {brief(name)}: there are A1, A2, ..., D4, D5, ..., E6, E7 and E8")
    edges = [(k, k + 1) for k in range(1, n)]
    if letter == "D":
        edges[-1] = (n - 2, n)
    if letter == "E":
        edges[:2] = [(1, 3), (2, 4)]
    if not (extended or match[1] or match[3] or match[5]):
        return edges, list(range(1, n + 1))
    further = [1, n] if letter == "A" else [_EXTENDED_AT.get(f"{letter}{n}", 2)]
    return [(0, v) for v in further] + edges, list(range(n + 1))
