"""Matrices over small finite fields, as bytes or as one long integer with a lane for each entry.

A lane holds the coefficients of an element, its digits, the highest first. A product or an echelon form over GF(p^k) is
one over GF(p) in which each row stands with its multiples by a, ..., a^(k-1). lanes.py has the arithmetic of digits.
"""

from __future__ import annotations

import array
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

from ..budget import spend
from .base import Matrix, Rational
from .fast import dense, track
from .modular import FiniteField
from .packed_span import PackedSpan


def as_integer(data: bytes | bytearray) -> int:
    return int.from_bytes(data, "big")


def cut(data: Any, pieces: int) -> list[Any]:
    step = len(data) // max(pieces, 1)
    return [data[i * step : (i + 1) * step] for i in range(pieces)]


class PackedMatrix(Matrix):
    """The lanes run row after row. It is given as `data` or as `bits`, and works out the other when that is needed."""

    field: PackedField

    def __init__(self, field: PackedField, rows: int, cols: int, lanes: bytes | int) -> None:
        self.field, self.rows, self.cols, self.den = field, rows, cols, 1
        self.length = rows * cols * field.size  # in bytes
        setattr(self, "bits" if isinstance(lanes, int) else "data", lanes)
        spend(2000 + 4 * self.length)
        track(self, self.length // 4)

    @cached_property
    def data(self) -> bytes:
        return self.bits.to_bytes(self.length, "big")

    @cached_property
    def bits(self) -> int:
        return as_integer(self.data)

    @cached_property
    def parts(self) -> list[Any]:  # type: ignore[override]
        cells, p = self.elements(), self.field.p
        count = len(self.field.digits(max(cells, default=0)))
        return [dense(self.rows, self.cols, [x // p**k % p for x in cells], p) for k in range(count)]

    @cached_property
    def tables(self) -> list[list[int]]:
        """The combinations of rows from which a product with this right factor picks."""
        field, n = self.field, self.cols
        track(self, 5 * field.degree * self.rows * (5 + n * field.size // 8))
        multiples = [PackedMatrix(field, self.rows, n, x).packed_rows() for x in field.shifts(self.bits, self.rows * n)]
        return field.tables([list(row) for row in zip(*multiples)])

    def packed_rows(self) -> list[int]:
        return list(map(as_integer, cut(self.data, self.rows)))

    def elements(self) -> list[int]:
        field = self.field
        spend(50 * self.length, 6 * self.rows * self.cols)
        cells = list(self.data[:: field.size])
        for at in range(1, field.size):
            cells = [x * field.radix + y for x, y in zip(cells, self.data[at :: field.size])]
        return cells

    def __mul__(self, other: Matrix | Rational) -> Matrix:
        field = self.field
        if not isinstance(other, Matrix):
            spend(field.degree * (300 + 3 * self.length))
            images = field.images(other.numerator % field.order)
            return PackedMatrix(field, self.rows, self.cols, field.mapped(self.bits, images, self.rows * self.cols))
        assert isinstance(other, PackedMatrix) and self.cols == other.rows
        if self.rows > 2 * other.cols + 20:  # a few long rows are quicker than many short ones
            return (other.transpose() * self.transpose()).transpose()
        width, count = other.cols * field.size, self.rows + 20 * ("tables" not in vars(other))
        spend(5000 + count * self.cols * field.degree / field.group * (50 + width / 4), self.rows * width // 4)
        lines = [field.picked(other.tables, line, width) for line in cut(self.data, self.rows)]
        return field.joined(lines, other.cols)

    def __add__(self, other: Matrix) -> Matrix:
        assert isinstance(other, PackedMatrix) and (self.rows, self.cols) == (other.rows, other.cols)
        return PackedMatrix(self.field, self.rows, self.cols, self.field.adder(self.length)(self.bits, other.bits))

    def __neg__(self) -> Matrix:
        return self * (self.field.p - 1)

    def __bool__(self) -> bool:
        return self.bits != 0

    def __eq__(self, other: Any) -> bool:
        assert isinstance(other, PackedMatrix) and (self.rows, self.cols) == (other.rows, other.cols)
        return self.data == other.data

    def _columns(self, cols: Sequence[int]) -> Matrix:
        """These columns, as rows."""
        lanes: Any = self.data if self.field.size == 1 else array.array(self.field.typecode, self.data)
        return PackedMatrix(self.field, len(cols), self.rows, b"".join([lanes[j :: self.cols] for j in cols]))

    def transpose(self) -> Matrix:
        return self._columns(range(self.cols))

    def select(self, rows: Sequence[int], cols: Sequence[int]) -> Matrix:
        size, first = self.field.size, min(cols, default=0)
        if list(cols) != list(range(first, first + len(cols))):
            return self.select(rows, range(self.cols))._columns(cols).transpose()  # type: ignore[attr-defined]
        assert max(rows, default=-1) < self.rows and first + len(cols) <= self.cols
        starts = [(i * self.cols + first) * size for i in rows]
        spend(200 * len(rows), len(rows) * len(cols) * size // 4)
        data = b"".join([self.data[at : at + len(cols) * size] for at in starts])
        return PackedMatrix(self.field, len(rows), len(cols), data)

    def reshape(self, rows: int, cols: int) -> Matrix:
        assert rows * cols == self.rows * self.cols
        return PackedMatrix(self.field, rows, cols, self.data)

    def times(self, scalar: Matrix) -> Matrix:
        return self * scalar.elements()[0]

    def trace(self) -> Matrix:
        n = self.rows
        return self.field.matrix([[1] * n], n) * self.reshape(n * n, 1).select(range(0, n * n, n + 1), [0])

    def nonzero(self) -> list[tuple[int, int]]:
        return [divmod(k, self.cols) for k, x in enumerate(self.elements()) if x]


class PackedField(FiniteField):
    """An integer n stands for the element whose coefficients are the digits in base p of n modulo p^k."""

    step: int  # bits from one digit to the next
    radix: int  # by which the number of an element grows from one byte of its lane to the next
    group: int  # digits that one table serves

    def __init__(self, p: int, polynomial: Sequence[int] = (0, 1), name: str = "") -> None:
        super().__init__(p, polynomial, name)
        self.size, self.typecode = next(x for x in zip((1, 2, 4, 8), "BHIQ") if 8 * x[0] >= self.degree * self.step)
        self.order, self.carry = p**self.degree, self.lane([-c % p for c in polynomial[:-1]])  # carry is a^k
        self.residues = bytes(x % p for x in range(256))
        self._images: dict[int, list[int]] = {}
        self._digits = (0, 0)

    def adder(self, length: int) -> Callable[[int, int], int]:
        """The sum of lanes that fill so many bytes."""
        raise NotImplementedError

    def combination(self, terms: Iterable[int], length: int) -> int:
        """The sum of at most k terms, in which each digit is a product of two."""
        raise NotImplementedError

    def tables(self, multiples: list[list[int]]) -> list[list[int]]:
        """For a right factor, from the multiples of each of its rows by 1, a, a^2, ..."""
        raise NotImplementedError

    def picked(self, tables: list[list[int]], line: bytes, length: int) -> int:
        """A row times that factor, whose rows have so many bytes."""
        raise NotImplementedError

    def lane(self, digits: Sequence[int]) -> int:
        return sum(c << k * self.step for k, c in enumerate(digits))

    def lowest_digits(self, count: int) -> int:
        """The mask for the lowest digit of at least so many lanes."""
        if count > self._digits[0]:
            self._digits = count, as_integer((2**self.step - 1).to_bytes(self.size, "big") * count)
        return self._digits[1]

    def shifts(self, bits: int, count: int) -> list[int]:
        """So many lanes times 1, a, ..., a^(k-1)."""
        found, top = [bits], (self.degree - 1) * self.step
        for _ in range(self.degree - 1):
            overflow = bits >> top & self.lowest_digits(count)
            bits = self.combination([(bits ^ overflow << top) << self.step, overflow * self.carry], count * self.size)
            found.append(bits)
        return found

    def images(self, element: int) -> list[int]:
        """Those of 1, a, a^2, ... under multiplication by an element."""
        if element in self._images:
            return self._images[element]
        images = self.shifts(self.lane(self.digits(element)), 1)
        return self._images.setdefault(element, images) if element < 2**13 else images

    def mapped(self, bits: int, images: Sequence[int], count: int) -> int:
        """Each lane under the linear map over GF(p) that has these images."""
        if images[0] == 1 and len(images) == 1 or images is self._images.get(1):
            return bits
        low = self.lowest_digits(count)
        return self.combination(((bits >> k * self.step & low) * x for k, x in enumerate(images)), count * self.size)

    def joined(self, lines: Sequence[int], cols: int) -> Matrix:
        return PackedMatrix(self, len(lines), cols, b"".join([x.to_bytes(cols * self.size, "big") for x in lines]))

    def matrix(self, lines: Sequence[Sequence[int]], cols: int) -> Matrix:
        cells = [x % self.order for line in lines for x in line]
        assert len(cells) == len(lines) * cols
        spend(100 * len(cells) * self.size)
        data = bytearray(len(cells) * self.size)
        for at in reversed(range(1, self.size)):
            data[at :: self.size], cells = [x % self.radix for x in cells], [x // self.radix for x in cells]
        data[:: self.size] = cells
        return PackedMatrix(self, len(lines), cols, bytes(data))

    def from_parts(self, rows: int, cols: int, parts: list[Any], den: int = 1) -> Matrix:
        bits, data = 0, bytearray(rows * cols * self.size)
        for k, x in enumerate(parts):
            if isinstance(cells := x.entries(), list):
                spend(400 * rows * cols, 7 * rows * cols)
                cells = bytes(int(c) % self.p for c in cells)
            data[self.size - 1 :: self.size] = cells.translate(self.residues)
            bits |= as_integer(data) << k * self.step
        return self.divided(PackedMatrix(self, rows, cols, bits), den)

    def reduce(self, m: Matrix) -> Matrix:
        same = isinstance(m, PackedMatrix) and (m.field.p, m.field.polynomial) == (self.p, self.polynomial)
        if same and (self.degree == 1 or self.root == self.p):  # the field itself, with a sent to a
            return PackedMatrix(self, m.rows, m.cols, m.data)  # type: ignore[attr-defined]
        return super().reduce(m)

    def zero(self, rows: int, cols: int) -> Matrix:
        return PackedMatrix(self, rows, cols, 0)

    def identity(self, n: int) -> Matrix:
        spend(0, n * n * self.size // 4)
        return PackedMatrix(self, n, n, ((1).to_bytes((n + 1) * self.size, "big") * n)[n * self.size :])

    def placed(self, rows: int, cols: int, blocks: Sequence[tuple[int, int, Any]]) -> Matrix:
        spend(200 * sum(block.rows for _, _, block in blocks), rows * cols * self.size // 4)
        data = bytearray(rows * cols * self.size)
        for top, left, block in blocks:
            assert top + block.rows <= rows and left + block.cols <= cols
            for i, line in enumerate(cut(block.data, 1 if block.cols == cols else block.rows), top):
                start = (i * cols + left) * self.size
                data[start : start + len(line)] = line
        return PackedMatrix(self, rows, cols, bytes(data))

    def span(self, n: int) -> Any:
        return PackedSpan(self, n)

    def rank_of(self, m: Matrix) -> int:
        return len(PackedSpan(self, m.cols).extend(m))

    def echelon_of(self, m: Matrix) -> tuple[Matrix, list[int]]:
        span = PackedSpan(self, m.cols)
        span.extend(m)
        return span.echelon()
