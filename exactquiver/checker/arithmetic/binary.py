"""GF(2^k) for k up to 64. A matrix is one integer with a lane of bits for each entry, so that a sum is one XOR."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from functools import cached_property, lru_cache, reduce
from operator import getitem, xor
from typing import Any

from ..budget import UNTRACKED, hold, spend
from ..syntax import register
from .base import Matrix, Rational
from .fast import dense
from .modular import FINITE_FIELDS, FiniteField

_HEXADECIMAL = bytes.maketrans(b"0123456789abcdef", bytes(range(16)))


@lru_cache(maxsize=256)
def _ones(lanes: int, size: int) -> int:
    """The element 1 in each of so many lanes of so many bytes."""
    return int.from_bytes((1).to_bytes(size, "little") * lanes, "little")


class BinaryMatrix(Matrix):
    """Entry (i, j) is in lane i * cols + j of `bits`, counted from the low end."""

    field: BinaryField

    def __init__(self, field: BinaryField, rows: int, cols: int, bits: int) -> None:
        self.field, self.rows, self.cols, self.bits, self.den = field, rows, cols, bits, 1
        if rows * cols > UNTRACKED:
            hold(self, rows * cols * field.size // 8)

    @cached_property
    def parts(self) -> list[Any]:  # type: ignore[override]
        cells = self.elements()
        count = max(max(cells, default=0).bit_length(), 1)
        return [dense(self.rows, self.cols, [x >> k & 1 for x in cells], 2) for k in range(count)]

    def packed_rows(self) -> list[bytes]:
        step = self.cols * self.field.size
        data = self.bits.to_bytes(self.rows * step, "little")
        return [data[i * step : (i + 1) * step] for i in range(self.rows)]

    def elements(self) -> list[int]:
        count = self.rows * self.cols
        spend(50 * count, 6 * count)
        return list(struct.unpack(f"<{count}{self.field.code}", self.bits.to_bytes(count * self.field.size, "little")))

    def __mul__(self, other: Matrix | Rational) -> Matrix:
        field = self.field
        if not isinstance(other, Matrix):
            spend(field.degree * (300 + 3 * self.rows * self.cols * field.size))
            bits = field.multiple(self.bits, other.numerator, self.rows * self.cols)
            return BinaryMatrix(field, self.rows, self.cols, bits)
        assert isinstance(other, BinaryMatrix) and self.cols == other.rows
        if self.rows > max(1.5 * other.cols, 20):  # a few long rows are quicker than many short ones
            return (other.transpose() * self.transpose()).transpose()
        width = other.cols * field.size
        lookups = (self.rows * (field.degree + 3) // 4 + 20) * self.cols
        spend(5000 + lookups * (50 + width / 4), (16 * other.rows + self.rows) * width // 8)
        # Horner's rule on the hexadecimal digits of the entries of self, with 16 multiples of each row of other.
        multiples = [field.sixteen_multiples(int.from_bytes(x, "little"), other.cols) for x in other.packed_rows()]
        digits = [x.hex().encode().translate(_HEXADECIMAL) for x in self.packed_rows()]
        bits, lanes = 0, self.rows * other.cols
        for place in reversed(range((field.degree + 3) // 4)):
            start, step = place ^ 1, 2 * field.size  # a byte is written with its high digit first
            lines = [reduce(xor, map(getitem, multiples, line[start::step]), 0) for line in digits]
            bits = field.multiple(bits, field.a_to_the_fourth, lanes) ^ field.joined(lines, other.cols)
        return BinaryMatrix(field, self.rows, other.cols, bits)

    def __add__(self, other: Matrix) -> Matrix:
        assert isinstance(other, BinaryMatrix) and (self.rows, self.cols) == (other.rows, other.cols)
        return BinaryMatrix(self.field, self.rows, self.cols, self.bits ^ other.bits)

    def __neg__(self) -> Matrix:
        return self

    def __bool__(self) -> bool:
        return self.bits != 0

    def transpose(self) -> Matrix:
        lanes = memoryview(b"".join(self.packed_rows())).cast(self.field.code)  # type: ignore[call-overload]
        data = b"".join(lanes[j :: self.cols].tobytes() for j in range(self.cols))
        return BinaryMatrix(self.field, self.cols, self.rows, int.from_bytes(data, "little"))

    def _in_rows(self, rows: Sequence[int]) -> Any:
        lines = self.packed_rows()
        return BinaryMatrix(
            self.field, len(rows), self.cols, int.from_bytes(b"".join(lines[i] for i in rows), "little")
        )

    def select(self, rows: Sequence[int], cols: Sequence[int]) -> Matrix:
        m = self._in_rows(rows)
        return m if list(cols) == list(range(self.cols)) else m.transpose()._in_rows(cols).transpose()

    def reshape(self, rows: int, cols: int) -> Matrix:
        assert rows * cols == self.rows * self.cols
        return BinaryMatrix(self.field, rows, cols, self.bits)

    def times(self, scalar: Matrix) -> Matrix:
        return self * scalar.elements()[0]

    def nonzero(self) -> list[tuple[int, int]]:
        return [divmod(k, self.cols) for k, x in enumerate(self.elements()) if x]


@register(FINITE_FIELDS, "2")
class BinaryField(FiniteField):
    """An integer n stands for the element whose coefficients are the bits of n modulo 2^k."""

    def __init__(self, p: int, polynomial: Sequence[int], name: str = "") -> None:
        super().__init__(p, polynomial, name)
        self.size, self.code = next(pair for pair in zip((1, 2, 4, 8), "BHIQ") if 8 * pair[0] >= self.degree)
        self.modulus = sum(c << k for k, c in enumerate(polynomial))
        self.mask = (1 << self.degree) - 1
        self.a_to_the_fourth = reduce(self.shifted, [1] * 4, 1)

    def shifted(self, bits: int, lanes: int) -> int:
        """Each lane times a."""
        overflow = bits >> (self.degree - 1) & _ones(lanes, self.size)
        return (bits ^ overflow << (self.degree - 1)) << 1 ^ overflow * (self.modulus & self.mask)

    def multiple(self, bits: int, c: int, lanes: int) -> int:
        value = 0
        for digit in bin(c & self.mask)[2:]:
            value = self.shifted(value, lanes) if value else 0
            value = value ^ bits if digit == "1" else value
        return value

    def sixteen_multiples(self, bits: int, lanes: int) -> list[int]:
        """By the elements 0 to 15."""
        found = [0, bits]
        for _ in range(3):
            bits = self.shifted(bits, lanes)
            found += [x ^ bits for x in found]
        return found

    def reciprocal(self, c: int) -> int:
        """Euclid's algorithm. Throughout, u c = x and v c = y in the field."""
        x, u, y, v = c, 1, self.modulus, 0
        while x != 1:
            if x < y:
                x, u, y, v = y, v, x, u
            shift = x.bit_length() - y.bit_length()
            x, u = x ^ y << shift, u ^ v << shift
        return u

    def joined(self, lines: Sequence[int], cols: int) -> int:
        return int.from_bytes(b"".join(x.to_bytes(cols * self.size, "little") for x in lines), "little")

    def _packed(self, cells: Sequence[int]) -> int:
        return int.from_bytes(struct.pack(f"<{len(cells)}{self.code}", *cells), "little")

    def matrix(self, lines: Sequence[Sequence[int]], cols: int) -> Matrix:
        return BinaryMatrix(self, len(lines), cols, self._packed([x & self.mask for line in lines for x in line]))

    def from_parts(self, rows: int, cols: int, parts: list[Any], den: int = 1) -> Matrix:
        tables = super().from_parts(rows, cols, parts, den).parts
        bits = sum(self._packed(list(map(int, x.entries()))) << k for k, x in enumerate(tables))
        return BinaryMatrix(self, rows, cols, bits)

    def reduce(self, m: Matrix) -> Matrix:
        if isinstance(m, BinaryMatrix) and m.field.polynomial == self.polynomial and self.root & self.mask == 2:
            return BinaryMatrix(self, m.rows, m.cols, m.bits)
        return super().reduce(m)

    def zero(self, rows: int, cols: int) -> Matrix:
        return BinaryMatrix(self, rows, cols, 0)

    def identity(self, n: int) -> Matrix:
        return BinaryMatrix(self, n, n, _ones(n, (n + 1) * self.size))

    def placed(self, rows: int, cols: int, blocks: Sequence[tuple[int, int, Any]]) -> Matrix:
        data = bytearray(rows * cols * self.size)
        for top, left, block in blocks:
            assert top + block.rows <= rows and left + block.cols <= cols
            for i, line in enumerate(block.packed_rows(), top):
                start = (i * cols + left) * self.size
                data[start : start + len(line)] = line
        return BinaryMatrix(self, rows, cols, int.from_bytes(data, "little"))

    def rank_of(self, m: Any) -> int:
        return len(self._eliminated(m, above=False)[1])

    def echelon_of(self, m: Any) -> tuple[Matrix, list[int]]:
        lines, pivots = self._eliminated(m, above=True)
        return BinaryMatrix(self, len(pivots), m.cols, self.joined(lines[: len(pivots)], m.cols)), pivots

    def _eliminated(self, m: BinaryMatrix, above: bool) -> tuple[list[int], list[int]]:
        """The rows and the pivots after elimination below each pivot, and on request above it."""
        spend(5000 + m.rows * min(m.rows, m.cols) * (self.degree / 4 + 1) * (100 + m.cols * self.size / 4))
        lines = [int.from_bytes(x, "little") for x in m.packed_rows()]
        pivots: list[int] = []
        for j in range(m.cols):
            done, shift = len(pivots) if above else 0, 8 * self.size * j
            lane = self.mask << shift
            column = [(x & lane) >> shift for x in lines]
            at = next((i for i in range(done, len(lines)) if column[i]), None)
            if at is not None:
                pivot = power = self.multiple(lines.pop(at), self.reciprocal(column.pop(at)), m.cols)
                for place in range(0, max(column, default=0).bit_length(), 4):
                    multiples = self.sixteen_multiples(power, m.cols)
                    lines = [x ^ multiples[c >> place & 15] for x, c in zip(lines, column)]
                    power = self.shifted(multiples[8], m.cols)
                lines[done:done] = [pivot] * above
                pivots.append(j)
        return lines, pivots
