"""The interface that every algorithm is written over: a field and its immutable matrices."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any, Generic, TypeVar

if TYPE_CHECKING:
    from .subspace import GrowingSpan

M = TypeVar("M", bound="Mat")
Cells = list[Any]  # entries row by row, in whatever form the field stores them; 0 is always allowed
Entry = tuple[int, ...]  # (c0, c1, ..., den) is (c0 + c1 a + ...)/den, with den > 0; trailing zeros may be left out


class Field(ABC, Generic[M]):
    """The prime field of the characteristic, or its extension by a root a of `modulus` (constant term first)."""

    characteristic: int
    modulus: tuple[int, ...] = ()

    @property
    def degree(self) -> int:
        """Over the prime field."""
        return max(len(self.modulus) - 1, 1)

    @property
    def order(self) -> int | None:
        """The number of elements, or None for infinitely many."""
        return self.characteristic**self.degree or None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Field):
            return NotImplemented
        return (self.characteristic, self.modulus) == (other.characteristic, other.modulus)

    def __hash__(self) -> int:
        return hash((self.characteristic, self.modulus))

    @abstractmethod
    def from_entries(self, rows: int, cols: int, entries: Sequence[Entry]) -> M:
        """From entries, row by row."""

    @abstractmethod
    def matrix(self, rows: int, cols: int, integers: Sequence[int]) -> M:
        """From integers, row by row. Over GF(p^k), an integer is the code of an element: see finite.py."""

    @abstractmethod
    def sparse(self, rows: int, cols: int, ones: Sequence[tuple[int, int]] = ()) -> M:
        """Zero but for ones at the given places."""

    @abstractmethod
    def assemble(self, rows: int, cols: int, parts: Sequence[M], arrange: Callable[[list[Cells]], Cells]) -> M:
        """A matrix whose entries `arrange` picks from those of `parts`. FLINT has no slices or concatenation."""

    def identity(self, n: int) -> M:
        return self.sparse(n, n, [(i, i) for i in range(n)])

    def span(self, n: int) -> GrowingSpan[M]:
        """The zero subspace of rows of length n, ready to grow."""
        from .subspace import GrowingSpan

        return GrowingSpan(self, n)

    def units(self, indices: Sequence[int], n: int) -> M:
        """The unit vectors with these indices, as rows."""
        return self.sparse(len(indices), n, list(enumerate(indices)))

    def stack(self, parts: Sequence[M], cols: int) -> M:
        """One under the other."""
        parts = [part for part in parts if part.rows]
        if len(parts) == 1:
            return parts[0]
        return self.assemble(sum(part.rows for part in parts), cols, parts, lambda cells: list(chain(*cells)))

    def beside(self, parts: Sequence[M], rows: int) -> M:
        return self.stack([part.T for part in parts], rows).T

    def flattened(self, parts: Sequence[M], size: int) -> M:
        """One row for each matrix of `size` entries."""
        return self.assemble(len(parts), size, parts, lambda cells: list(chain(*cells)))

    def placed(self, rows: int, cols: int, blocks: Sequence[tuple[int, int, M]]) -> M:
        """Zero but for disjoint blocks, each given with the position of its corner."""

        def arrange(cells: list[Cells]) -> Cells:
            out: Cells = [0] * (rows * cols)
            for (top, left, block), source in zip(blocks, cells):
                width = block.cols
                for i in range(block.rows):
                    at = (top + i) * cols + left
                    out[at : at + width] = source[i * width : (i + 1) * width]
            return out

        return self.assemble(rows, cols, [block for _, _, block in blocks], arrange)

    def combination(self, scalars: Sequence[int], matrices: Sequence[M]) -> M:
        """Of at least one matrix."""
        first, *rest = (m * c for c, m in zip(scalars, matrices))
        return sum(rest, first)

    def diagonal(self, blocks: Sequence[M]) -> M:
        places, top, left = [], 0, 0
        for block in blocks:
            places.append((top, left, block))
            top, left = top + block.rows, left + block.cols
        return self.placed(top, left, places)


class Mat(ABC):
    __slots__ = ("rows", "cols")
    rows: int
    cols: int
    field: Field[Any]
    den: int  # the least common denominator of the entries; 1 over a finite field

    @abstractmethod
    def __matmul__(self: M, other: M) -> M: ...

    @abstractmethod
    def __add__(self: M, other: M) -> M: ...

    @abstractmethod
    def __sub__(self: M, other: M) -> M: ...

    @abstractmethod
    def __mul__(self: M, scalar: int) -> M:
        """Over GF(p^k) the integer is the code of an element, so m * 2 is a m over GF(4), and m * -1 is not -m."""

    @abstractmethod
    def __bool__(self) -> bool:
        """Whether some entry is not zero."""

    @property
    @abstractmethod
    def T(self: M) -> M: ...

    @abstractmethod
    def echelon(self: M) -> tuple[M, tuple[int, ...]]:
        """The nonzero rows of the reduced row echelon form, and their pivot columns."""

    @abstractmethod
    def rank(self) -> int: ...

    @abstractmethod
    def times(self: M, scalar: Entry) -> M: ...

    @abstractmethod
    def entry(self, i: int, j: int) -> Entry: ...

    @abstractmethod
    def entries(self) -> list[Entry]:
        """Row by row."""

    @property
    @abstractmethod
    def is_rational(self) -> bool:
        """Whether all entries lie in the prime field."""

    def divided_by(self: M, n: int) -> M:
        return self.times((1, n))

    def nonzero(self) -> list[bool]:
        """Row by row, which entries are not zero."""
        return [any(entry[:-1]) for entry in self.entries()]

    def trace(self) -> Entry:
        diagonal = self.field.from_entries(1, self.rows, [self.entry(i, i) for i in range(self.rows)])
        return (diagonal @ self.field.matrix(self.rows, 1, [1] * self.rows)).entry(0, 0)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Mat):
            return NotImplemented
        return (self.field, self.rows, self.cols) == (other.field, other.rows, other.cols) and not self - other

    def __hash__(self) -> int:
        return hash((self.rows, self.cols, *self.entries()))

    def __reduce__(self) -> tuple[Any, ...]:
        return self.field.from_entries, (self.rows, self.cols, self.entries())

    @abstractmethod
    def split_rows(self: M, height: int = 1) -> list[M]:
        """Matrices of so many rows each."""

    def reshaped(self: M, rows: int, cols: int) -> M:
        if (rows, cols) == (self.rows, self.cols):
            return self
        return self.field.assemble(rows, cols, [self], lambda cells: cells[0])

    def take_rows(self: M, indices: Sequence[int]) -> M:
        if len(indices) == self.rows and list(indices) == list(range(self.rows)):
            return self
        return self._gathered(indices) if indices else self.field.sparse(0, self.cols)

    def _gathered(self: M, indices: Sequence[int]) -> M:
        n = self.cols
        return self.field.assemble(
            len(indices), n, [self], lambda cells: list(chain(*(cells[0][i * n : (i + 1) * n] for i in indices)))
        )

    def take_cols(self: M, indices: Sequence[int]) -> M:
        return self.T.take_rows(indices).T

    def spread_rows(self: M, indices: Sequence[int], rows: int) -> M:
        """The rows moved to the given places of a zero matrix."""

        def arrange(cells: list[Cells]) -> Cells:
            n = self.cols
            out: Cells = [0] * (rows * n)
            for k, i in enumerate(indices):
                out[i * n : (i + 1) * n] = cells[0][k * n : (k + 1) * n]
            return out

        return self.field.assemble(rows, self.cols, [self], arrange)

    def kernel(self: M) -> M:
        """The rows x with self @ x.T = 0, in the basis of `echelon_kernel`."""
        return echelon_kernel(*self.echelon())

    def left_kernel(self: M) -> M:
        """The rows x with x @ self = 0. Each ends in a 1, at a row that depends on the rows before it."""
        return self.T.kernel()

    def independent_rows(self) -> tuple[int, ...]:
        """The indices of the rows that do not depend on those before them."""
        return self.T.echelon()[1]

    def inverse(self: M) -> M | None:
        return self.solve(self.field.identity(self.rows))

    def kron(self: M, other: M) -> M:
        """The Kronecker product: the block (i, j) is `other` times the entry (i, j)."""
        (m, n), (r, s) = (self.rows, self.cols), (other.rows, other.cols)
        products = (self.reshaped(m * n, 1) @ other.reshaped(1, r * s)).reshaped(m * n * r, s)
        order = [(i * n + j) * r + k for i in range(m) for k in range(r) for j in range(n)]
        return products.take_rows(order).reshaped(m * r, n * s)

    def solve(self: M, right: M) -> M | None:
        """The X with self @ X = right, or None unless self is invertible."""
        n = self.rows
        reduced, pivots = self.field.beside([self, right], n).echelon()
        if n != self.cols or pivots != tuple(range(n)):
            return None
        return reduced.take_cols(range(n, n + right.cols))


def coefficients_of(entry: Entry, degree: int) -> tuple[int, ...]:
    """Exactly `degree` coefficients of the numerator."""
    if any(entry[degree:-1]):
        raise ValueError("the entry belongs to a field of greater degree")
    return (entry[:-1] + (0,) * degree)[:degree]


def others(indices: Sequence[int], n: int) -> list[int]:
    taken = set(indices)
    return [j for j in range(n) if j not in taken]


def echelon_kernel(reduced: M, pivots: Sequence[int]) -> M:
    """The kernel of a reduced echelon matrix: a row for each free column, 1 there and 0 at the other free ones."""
    n, field = reduced.cols, reduced.field
    free = others(pivots, n)
    return field.units(free, n) - reduced.take_cols(free).spread_rows(pivots, n).T


def pivots_of(raw: Any, rank: int) -> tuple[int, ...]:
    """The pivot columns of a FLINT matrix in echelon form."""
    pivots, j = [], 0
    for i in range(rank):
        while not raw[i, j]:
            j += 1
        pivots.append(j)
        j += 1
    return tuple(pivots)
