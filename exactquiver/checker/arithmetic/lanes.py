"""The digits of packed matrices: bits in characteristic 2, and bytes in the characteristics 3, 5 and 7."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, reduce
from operator import getitem, xor

from ..syntax import register
from .fast import enabled
from .modular import FINITE_FIELDS
from .packed import PackedField, as_integer

_HEXADECIMAL = bytes.maketrans(b"0123456789abcdef", bytes(range(16)))


def _grouped(data: bytes, radix: int, group: int) -> bytes:
    """Each `group` bytes as the number with these digits in the radix, the lowest first. It must fit a byte."""
    if group == 1:
        return data
    factor = as_integer(bytes(radix**k for k in reversed(range(group))))
    return (as_integer(data) * factor).to_bytes(len(data) + group - 1, "big")[group - 1 :: group]


@register(FINITE_FIELDS, "2")
class BinaryField(PackedField):
    """GF(2^k) for k up to 64. A sum is one XOR, and four bits of a left factor pick one of 16 rows."""

    step, radix, group = 1, 256, 4

    @staticmethod
    def fits(p: int, degree: int) -> bool:
        return degree <= 64

    def adder(self, length: int) -> Callable[[int, int], int]:
        return xor

    def combination(self, terms: Iterable[int], length: int) -> int:
        return reduce(xor, terms)

    def tables(self, multiples: list[list[int]]) -> list[list[int]]:
        if self.degree > 4:  # a table for each hexadecimal digit, the highest first
            groups = [row[at - 4 : at] for row in multiples for at in range(8 * self.size, 0, -4)]
        else:
            rows = 4 // self.degree
            groups = [[x for row in multiples[at : at + rows] for x in row] for at in range(0, len(multiples), rows)]
        return [reduce(lambda sums, row: sums + [x ^ row for x in sums], group, [0]) for group in groups]

    def picked(self, tables: list[list[int]], line: bytes, length: int) -> int:
        if self.degree > 4:
            return reduce(xor, map(getitem, tables, line.hex().encode().translate(_HEXADECIMAL)), 0)
        return reduce(xor, map(getitem, tables, _grouped(line, self.order, 4 // self.degree)), 0)


@lru_cache(maxsize=16)
def _adder(p: int, length: int) -> Callable[[int, int], int]:
    """A digit of the sum is at least p exactly if adding 128 - p sets its highest bit."""
    ones = as_integer(b"\1" * length)
    bias = ones * (128 - p)
    return lambda x, y: (total := x + y) - ((total + bias) >> 7 & ones) * p


@register(FINITE_FIELDS, "small odd")
class OddField(PackedField):
    """A byte has room for several products of digits, so sums are reduced only now and then."""

    step = 8

    def __init__(self, p: int, polynomial: Sequence[int] = (0, 1), name: str = "") -> None:
        self.radix, self.group = p, 3 if p == 3 else 2 if p == 5 else 1
        super().__init__(p, polynomial, name)

    @staticmethod
    def fits(p: int, degree: int) -> bool:
        """Where FLINT is present, its products and eliminations are several times quicker."""
        return p <= 7 and degree <= 8 and degree * (p - 1) ** 2 < 256 and not enabled()

    def adder(self, length: int) -> Callable[[int, int], int]:
        return _adder(self.p, length)

    def combination(self, terms: Iterable[int], length: int) -> int:
        return as_integer(sum(terms).to_bytes(length, "big").translate(self.residues))

    def tables(self, multiples: list[list[int]]) -> list[list[int]]:
        rows = [x for row in multiples for x in [0] * (self.size - self.degree) + row[::-1]]
        tables = []
        for at in range(0, len(rows), self.group):
            sums = [0]
            for row in rows[at : at + self.group]:
                sums = [x + multiple for multiple in [c * row for c in range(self.p)] for x in sums]
            tables.append(sums)
        return tables

    def picked(self, tables: list[list[int]], line: bytes, length: int) -> int:
        terms = list(map(getitem, tables, _grouped(line, self.p, self.group)))
        total, room = 0, (256 - self.p) // (self.group * (self.p - 1) ** 2)
        for at in range(0, len(terms), room):
            total = self.combination([total, *terms[at : at + room]], length)
        return total
