"""Writing numbers, matrices and fields in the certificate format of docs/certificates.md."""

from __future__ import annotations

import json
from collections.abc import Iterable
from itertools import compress, count
from typing import Any

from ..linalg.base import Field
from ..linalg.fields import QI
from ..linalg.finite import FiniteField
from ..quivers.weight import Rational
from ..typeset import digits, number

Json = dict[str, Any]

HELD = 100  # entries from which writing a matrix out and reading it back takes longer than holding it
LARGE, SPARSE = 10_000, 10  # a matrix of this many entries is written by cells if fewer than one in so many is nonzero


def row(values: Iterable[int]) -> str:
    return " ".join(map(digits, values))


def rows(table: Iterable[Iterable[int]]) -> list[str]:
    """For integers of a few words at most."""
    return list(map(_short_row, table))


def _short_row(values: Iterable[Any]) -> str:
    return " ".join(map(str, values))


def _digit_row(values: Iterable[int]) -> str:
    return bytes(values).hex()[1::2].replace("", " ")[1:-1]


def numbers(values: Iterable[Rational]) -> list[str]:
    return [number(x) for x in values]


class Held:
    """A large matrix in characteristic 0, which the checker takes as it is. It is written out only on demand."""

    def __init__(self, m: Any) -> None:
        self.m, self.den = m, m.den

    @property
    def parts(self) -> list[Any]:
        return self.m.parts

    def json(self) -> Json:
        return _written(self.m)


def _written(m: Any) -> Json:
    """As a table for each power of the generator or, if it is large and mostly zero, as its nonzero cells."""
    if m.rows * m.cols >= LARGE and not m:
        return {"cells": []}
    powers = m.coefficients() if m.field.characteristic else [part.entries() for part in m.parts]
    while len(powers) > 1 and not any(powers[-1]):
        powers.pop()
    den = {} if m.den == 1 else {"den": digits(m.den)}
    if m.rows * m.cols >= LARGE and SPARSE * sum(len(cells) - cells.count(0) for cells in powers) < m.rows * m.cols:
        places = sorted({k for cells in powers for k in compress(count(), cells)})
        return {"cells": [row((*divmod(k, m.cols), *(cells[k] for cells in powers))) for k in places], **den}
    p = m.field.characteristic
    write = _digit_row if 0 < p < 10 else row if p.bit_length() > 1000 else _short_row
    tables = [[write(cells[i * m.cols : (i + 1) * m.cols]) for i in range(m.rows)] for cells in powers]
    return (dict(zip(("re", "im"), tables)) if len(tables) <= 2 else {"powers": tables}) | den


def matrix(m: Any) -> Json | Held:
    return Held(m) if m.rows * m.cols >= HELD and not m.field.characteristic else _written(m)


def matrices(blocks: Iterable[Any]) -> list[Json | Held]:
    return [matrix(m) for m in blocks]


def dumps(data: Json) -> str:
    """The JSON text of a certificate."""
    return json.dumps(data, default=Held.json)


def problem_field(K: Field[Any]) -> Json:
    """The key that a problem has unless it is over Q(i)."""
    return {} if K == QI else {"field": {"characteristic": digits(K.characteristic), "polynomial": row(K.modulus)}}


def field(F: FiniteField) -> str | Json:
    """A working field, with the image of the generator of the problem's field."""
    if F.degree == 1:
        return row([F.p, F.root])
    return {"characteristic": digits(F.p), "polynomial": row(F.modulus), "root": digits(F.root)}
