"""GF(2^k) for k <= 64. A matrix is the list of its packed rows."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, reduce
from operator import xor
from typing import Any

from ..progress import checkpoint
from .base import Cells
from .finite import FiniteField, FiniteMatrix, Polynomial
from .packing import Codes, Lanes, Tables, picked
from .subspace import GrowingSpan, Subspace


class BinaryField(FiniteField):
    def __init__(self, p: int, modulus: tuple[int, ...] = ()) -> None:
        super().__init__(p, modulus)
        self.lanes = Lanes(self.degree, self.code(modulus[:-1]))
        self.width = self.lanes.width
        self.remembered_inverse = lru_cache(maxsize=2**16)(self.inverse)

    def of_codes(self, rows: int, cols: int, codes: Codes) -> BinaryMatrix:
        return BinaryMatrix(self, self.lanes.packed([codes[i * cols : (i + 1) * cols] for i in range(rows)]), cols)

    def matrix(self, rows: int, cols: int, integers: Sequence[int]) -> BinaryMatrix:
        mask = self.size - 1
        return self.of_codes(rows, cols, self.lanes.from_integers([n & mask for n in integers]))

    def sparse(self, rows: int, cols: int, ones: Sequence[tuple[int, int]] = ()) -> BinaryMatrix:
        lines = [0] * rows
        for i, j in ones:
            lines[i] |= 1 << (cols - 1 - j) * self.width
        return BinaryMatrix(self, lines, cols)

    def assemble(
        self, rows: int, cols: int, parts: Sequence[Any], arrange: Callable[[list[Cells]], Cells]
    ) -> BinaryMatrix:
        return self.of_codes(rows, cols, self.lanes.from_integers(arrange([part.integers() for part in parts])))

    def stack(self, parts: Sequence[Any], cols: int) -> BinaryMatrix:
        return BinaryMatrix(self, [line for part in parts for line in part.lines], cols)

    def beside(self, parts: Sequence[Any], rows: int) -> BinaryMatrix:
        cols = sum(part.cols for part in parts)
        if len(parts) > rows:  # shifting in one part after the other would take quadratic time
            return super().beside(parts, rows)  # type: ignore[return-value]
        lines = [0] * rows
        for part in parts:
            shift = part.cols * self.width
            lines = [left << shift | right for left, right in zip(lines, part.lines)] if shift else lines
        return BinaryMatrix(self, lines, cols)

    def flattened(self, parts: Sequence[Any], size: int) -> BinaryMatrix:
        return BinaryMatrix(self, self.lanes.packed([part.codes() for part in parts]), size)

    def placed(self, rows: int, cols: int, blocks: Sequence[tuple[int, int, Any]]) -> BinaryMatrix:
        lines = [0] * rows
        for top, left, block in blocks:
            shift = (cols - left - block.cols) * self.width
            for i, line in enumerate(block.lines, top):
                lines[i] |= line << shift
        return BinaryMatrix(self, lines, cols)

    def combination(self, scalars: Sequence[int], matrices: Sequence[Any]) -> BinaryMatrix:
        rows, cols = matrices[0].rows, matrices[0].cols
        terms = [(c % self.size, m) for c, m in zip(scalars, matrices) if c % self.size]
        if all(c == 1 for c, _ in terms):
            return sum((m for _, m in terms[1:]), terms[0][1]) if terms else self.sparse(rows, cols)
        total = reduce(xor, (self.lanes.scaled(m.data, c) for c, m in terms))
        return BinaryMatrix(self, self.lanes.split(total.to_bytes(len(terms[0][1].data), "big"), rows), cols)

    def span(self, n: int) -> BinarySpan:
        return BinarySpan(self, n)


class BinaryMatrix(FiniteMatrix):
    __slots__ = ("lines", "_data", "_tables", "_transpose")
    field: BinaryField

    def __init__(self, field: BinaryField, lines: list[int], cols: int) -> None:
        self.field, self.lines, self.rows, self.cols = field, lines, len(lines), cols
        self._data: bytes | None = None
        self._tables: Tables | None = None
        self._transpose: BinaryMatrix | None = None

    def over(self, field: Any) -> BinaryMatrix:
        return BinaryMatrix(field, self.lines, self.cols)

    @property
    def data(self) -> bytes:
        """The rows joined, each filled up to whole bytes."""
        if self._data is None:
            self._data = self.field.lanes.joined(self.lines, self.cols)
        return self._data

    def codes(self) -> Codes:
        return self.field.lanes.unpacked(self.data, self.cols)

    def integers(self) -> list[int]:
        return self.field.lanes.integers(self.codes())

    def coefficients(self) -> list[Sequence[int]]:
        if self.field.width > 8:
            return super().coefficients()
        codes = self.codes()
        return [codes.translate(bytes([0] * 2**k + [1] * 2**k) * (128 >> k)) for k in range(self.field.degree)]

    def code(self, i: int, j: int) -> int:
        return self.lines[i] >> (self.cols - 1 - j) * self.field.width & self.field.size - 1

    def __matmul__(self, other: BinaryMatrix) -> BinaryMatrix:
        if self.rows > 2 * other.cols + 16:  # few long rows are cheaper than many short ones
            return (other.T @ self.T).T
        return BinaryMatrix(self.field, picked(other._tables_for(self.rows), self.data, self.rows), other.cols)

    def _tables_for(self, products: int) -> Tables:
        """Tables of 256 halve the work of each product, which repays them from 256 on. The small ones are kept."""
        if products >= 256:
            checkpoint()
            return self.field.lanes.tables(self.lines, self.cols, 8)
        if self._tables is None:
            self._tables = self.field.lanes.tables(self.lines, self.cols, 4)
        return self._tables

    def __add__(self, other: BinaryMatrix) -> BinaryMatrix:
        return BinaryMatrix(self.field, list(map(xor, self.lines, other.lines)), self.cols)

    __sub__ = __add__

    def __mul__(self, scalar: int) -> BinaryMatrix:
        return self.field.combination([scalar], [self])

    def __bool__(self) -> bool:
        return any(self.lines)

    @property
    def T(self) -> BinaryMatrix:
        if self._transpose is None:
            codes, n = self.codes(), self.cols
            lines = self.field.lanes.packed([codes[j::n] for j in range(n)])
            self._transpose = BinaryMatrix(self.field, lines, self.rows)
        return self._transpose

    def reshaped(self, rows: int, cols: int) -> BinaryMatrix:
        return self if (rows, cols) == (self.rows, self.cols) else self.field.of_codes(rows, cols, self.codes())

    def split_rows(self, height: int = 1) -> list[Any]:
        return [BinaryMatrix(self.field, self.lines[i : i + height], self.cols) for i in range(0, self.rows, height)]

    def _gathered(self, indices: Sequence[int]) -> BinaryMatrix:
        return BinaryMatrix(self.field, [self.lines[i] for i in indices], self.cols)

    def take_cols(self, indices: Sequence[int]) -> BinaryMatrix:
        field, count, first = self.field, len(indices), indices[0] if indices else 0
        if list(indices) == list(range(first, first + count)):
            shift, mask = (self.cols - first - count) * field.width, (1 << count * field.width) - 1
            return BinaryMatrix(field, [line >> shift & mask for line in self.lines], count)
        codes, m, n = self.codes(), self.rows, self.cols
        columns = field.lanes.chained([codes[j::n] for j in indices])
        return BinaryMatrix(field, field.lanes.packed([columns[i::m] for i in range(m)]), count)

    def spread_rows(self, indices: Sequence[int], rows: int) -> BinaryMatrix:
        lines = [0] * rows
        for i, line in zip(indices, self.lines):
            lines[i] = line
        return BinaryMatrix(self.field, lines, self.cols)

    def echelon(self) -> tuple[BinaryMatrix, tuple[int, ...]]:
        span = BinarySpan(self.field, self.cols)
        span.select(self)
        return span.echelon()

    def independent_rows(self) -> tuple[int, ...]:
        return tuple(BinarySpan(self.field, self.cols).select(self))

    def rank(self) -> int:
        return len(self.independent_rows())

    def kernel(self) -> BinaryMatrix:
        return self.T.left_kernel()

    def left_kernel(self) -> BinaryMatrix:
        return BinaryMatrix(self.field, list(_relations(self.field, self.lines, self.rows, self.cols)), self.rows)

    def krylov(self, row: Any, modulo: Any = None) -> tuple[Polynomial, BinaryMatrix]:
        field, n, chain = self.field, self.cols, list(row.lines)

        def residuals() -> Iterator[int]:
            while True:
                yield chain[-1] if modulo is None else modulo.reduced(chain[-1])
                chain.extend(picked(self._tables_for(1), field.lanes.joined(chain[-1:], n), 1))

        relation = BinaryMatrix(field, [next(_relations(field, residuals(), n + 1, n))], n + 1)
        return field.polynomial(relation.integers()[: len(chain)]), BinaryMatrix(field, chain[:-1], n)


def _relations(field: BinaryField, lines: Iterable[int], count: int, cols: int) -> Iterator[int]:
    """Of at most `count` rows. Each carries a unit vector along, which is all that is left of it if it is dependent."""
    span, shift = BinarySpan(field, cols + count), count * field.width
    for i, line in enumerate(lines, 1):
        line = span.leading_reduced(line << shift | 1 << shift - i * field.width)
        if line.bit_length() > shift:
            span.insert(line)
        else:
            yield line


class BinarySpan(GrowingSpan[FiniteMatrix]):
    """An echelon basis over GF(2), in which each row is found by its highest bit."""

    field: BinaryField

    def __init__(self, field: BinaryField, n: int) -> None:
        super().__init__(field, n)
        self._by_length = [0] * (n * field.width + 1)
        self._mask = 0  # the lanes of the pivots

    def leading_reduced(self, line: int) -> int:
        """Reduced until it is 0, or leads in a column without a pivot."""
        by_length = self._by_length
        while other := by_length[line.bit_length()]:
            line ^= other
        return line

    def reduced(self, line: int, mask: int | None = None) -> int:
        """Reduced until it vanishes at the pivots, or at those in the mask."""
        by_length, mask = self._by_length, self._mask if mask is None else mask
        while left := line & mask:
            line ^= by_length[left.bit_length()]
        return line

    def insert(self, line: int) -> None:
        """A row that leads in a column without a pivot."""
        field, lane = self.field, (line.bit_length() - 1) // self.field.width
        if (leading := line >> lane * field.width) != 1:
            line = field.lanes.scaled(field.lanes.joined([line], self.n), field.remembered_inverse(leading))
        self._store(line)
        self._mask |= field.size - 1 << lane * field.width
        self.pivots.append(self.n - 1 - lane)
        if len(self.pivots) % 64 == 0:
            checkpoint()

    def _store(self, line: int) -> None:
        """A row with the leading entry 1, and its multiples by the powers of a."""
        at, shifts = line.bit_length(), self.field.lanes.shifts(line, self.n)
        self._by_length[at : at + len(shifts)] = shifts

    def _line(self, pivot: int) -> int:
        return self._by_length[(self.n - 1 - pivot) * self.field.width + 1]

    def select(self, rows: Any) -> Sequence[int]:
        chosen = []
        for i, line in enumerate(rows.lines):
            if line := self.leading_reduced(line):
                self.insert(line)
                chosen.append(i)
                if self.is_full:
                    break
        return chosen

    def add(self, rows: FiniteMatrix) -> BinaryMatrix | None:
        if self.is_full or not (count := len(self.select(rows))):
            return None
        return BinaryMatrix(self.field, list(map(self._line, self.pivots[-count:])), self.n)

    def residual(self, rows: Any) -> BinaryMatrix:
        return BinaryMatrix(self.field, list(map(self.reduced, rows.lines)), self.n)

    def echelon(self) -> tuple[BinaryMatrix, tuple[int, ...]]:
        """Clear above the pivots, from the last to the first."""
        pivots = tuple(sorted(self.pivots))
        if self.is_full:
            return self.field.sparse(self.n, self.n, [(j, j) for j in pivots]), pivots
        for line in map(self._line, reversed(pivots)):
            later = self._mask & (1 << line.bit_length() - 1) - 1
            if line & later:
                self._store(self.reduced(line, later))
        return BinaryMatrix(self.field, list(map(self._line, pivots)), self.n), pivots

    def _proper_subspace(self) -> Subspace[FiniteMatrix]:
        return Subspace(*self.echelon())
