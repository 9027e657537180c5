"""Rows over GF(2^k) as Python integers, in which adding rows is XOR.

An entry takes a lane of 1, 2, 4, ..., 64 bits, and column 0 is the highest lane. So `bit_length` finds a leading entry.
"""

from __future__ import annotations

import sys
from array import array
from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from operator import getitem, xor
from typing import Any

Codes = Any  # bytes, or an array of wider items in big-endian order: one item for each entry
Tables = list[list[int]]

_HEX = b"0123456789abcdef"
_TO_HEX, _FROM_HEX = bytes.maketrans(bytes(range(16)), _HEX), bytes.maketrans(_HEX, bytes(range(16)))


class Lanes:
    """The layout of rows, for the field in which a^degree has the code `carry`."""

    def __init__(self, degree: int, carry: int) -> None:
        self.degree, self.carry = degree, carry
        self.width = width = 1 << (degree - 1).bit_length()
        self.typecode = next(code for code in "BHIQ" if 8 * array(code).itemsize >= width)
        self._in_a_byte = [bytes(b >> at & 2**width - 1 for b in range(256)) for at in range(8 - width, -1, -width)]
        self._translations: dict[int, bytes] = {}

    def length(self, cols: int) -> int:
        """Of a row, in bytes."""
        return (cols * self.width + 7) // 8

    def joined(self, rows: Iterable[int], cols: int) -> bytes:
        length = self.length(cols)
        return b"".join([row.to_bytes(length, "big") for row in rows])

    def split(self, data: bytes, rows: int) -> list[int]:
        """Undo `joined`."""
        n = len(data) // max(rows, 1)
        return [int.from_bytes(data[i * n : (i + 1) * n], "big") for i in range(rows)]

    def unpacked(self, data: bytes, cols: int) -> Codes:
        """The entries of joined rows."""
        if self.width >= 8:
            return data if self.width == 8 else array(self.typecode, data)
        per_byte = len(self._in_a_byte)
        codes = bytearray(len(data) * per_byte)
        for place, table in enumerate(self._in_a_byte):
            codes[place::per_byte] = data.translate(table)
        if padding := -cols % per_byte:
            return b"".join([codes[at : at + cols] for at in range(padding, len(codes), padding + cols)])
        return bytes(codes)

    def packed(self, lines: Iterable[Codes]) -> list[int]:
        """A row for each line of entries."""
        if self.width >= 8:
            return [int.from_bytes(line, "big") for line in lines]
        base = 2**self.width
        return [int(line.translate(_TO_HEX) or b"0", base) for line in lines]

    def chained(self, lines: Iterable[Codes]) -> Codes:
        data = b"".join(lines)
        return data if self.width <= 8 else array(self.typecode, data)

    def from_integers(self, integers: Iterable[int]) -> Codes:
        return bytes(integers) if self.width <= 8 else _swapped(array(self.typecode, integers))

    def integers(self, codes: Codes) -> list[int]:
        return list(codes if self.width <= 8 else _swapped(codes[:]))

    def shifts(self, row: int, cols: int) -> list[int]:
        """A row times 1, a, ..., a^(degree - 1). They span its multiples over GF(2)."""
        multiples, top = [row], self.degree - 1
        ones = _ones(self.width, cols) if top else 0
        for _ in range(top):
            overflow = row >> top & ones
            row = (row ^ overflow << top) << 1 ^ overflow * self.carry
            multiples.append(row)
        return multiples

    def scaled(self, data: bytes, scalar: int) -> int:
        """Joined rows times a scalar, as one long row."""
        if scalar == 1:
            return int.from_bytes(data, "big")
        if self.width > 8:
            return self._by_shifts(data, scalar)
        if scalar not in self._translations:
            self._translations[scalar] = self._by_shifts(self._every_byte(), scalar).to_bytes(256, "big")
        return int.from_bytes(data.translate(self._translations[scalar]), "big")

    def _every_byte(self) -> bytes:
        """In order, but for the bits of a lane that no entry uses."""
        used = _ones(self.width, 8 // self.width) * (2**self.degree - 1)
        return bytes(b & used for b in range(256))

    def _by_shifts(self, data: bytes, scalar: int) -> int:
        shifts = self.shifts(int.from_bytes(data, "big"), 8 * len(data) // self.width)
        return reduce(xor, (shift for bit, shift in enumerate(shifts) if scalar >> bit & 1), 0)

    def tables(self, rows: Sequence[int], cols: int, bits: int) -> Tables:
        """For each 4 or 8 bits of a row of coefficients, from the highest, the combinations that they can pick."""
        unused = [0] * (self.width - self.degree)
        single = rows if self.degree == 1 else [x for row in rows for x in unused + self.shifts(row, cols)[::-1]]
        stream, tables = iter([0] * (-len(single) % 8) + list(single)), []
        for z, y, x, w in zip(stream, stream, stream, stream):
            u, v = w ^ x, y ^ z
            tables.append([0, w, x, u, y, y ^ w, y ^ x, y ^ u, z, z ^ w, z ^ x, z ^ u, v, v ^ w, v ^ x, v ^ u])
        if bits == 4:
            return tables
        return [[x ^ y for x in high for y in low] for high, low in zip(tables[::2], tables[1::2])]


def picked(tables: Tables, data: bytes, rows: int) -> list[int]:
    """The combinations with these joined rows of coefficients, by the method of the four Russians."""
    n = len(tables)
    if n and len(tables[0]) == 16:
        data = data.hex().encode().translate(_FROM_HEX)
    return [reduce(xor, map(getitem, tables, data[i * n : (i + 1) * n]), 0) for i in range(rows)]


@lru_cache(maxsize=256)
def _ones(width: int, cols: int) -> int:
    """The row of ones."""
    return ((1 << width * cols) - 1) // (2**width - 1)


def _swapped(codes: array[int]) -> array[int]:
    if sys.byteorder == "little":
        codes.byteswap()
    return codes
