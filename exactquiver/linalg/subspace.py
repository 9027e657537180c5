"""Subspaces of row vectors, kept as reduced echelon bases."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, reduce
from typing import Any, Generic

from .base import Field, M, echelon_kernel, others

LONG_BITS = 4_000  # of the entries of an echelon basis, from which it is avoided


class Subspace(Generic[M]):
    __slots__ = ("basis", "pivots")

    def __init__(self, basis: M, pivots: tuple[int, ...]) -> None:
        self.basis, self.pivots = basis, pivots

    @staticmethod
    def spanned(rows: M) -> Subspace[M]:
        return Subspace(*rows.echelon()) if rows else Subspace.zero(rows.field, rows.cols)

    @staticmethod
    def zero(field: Field[M], n: int) -> Subspace[M]:
        return Coordinates(field, (), n)

    @staticmethod
    def full(field: Field[M], n: int) -> Subspace[M]:
        return Coordinates(field, tuple(range(n)), n)

    @staticmethod
    def graph(pivots: tuple[int, ...], free_part: M) -> Subspace[M]:
        """The subspace whose echelon basis has these entries in the columns without a pivot."""
        n = free_part.rows + free_part.cols
        return Subspace(free_part.field.units(pivots, n) + free_part.T.spread_rows(others(pivots, n), n).T, pivots)

    @staticmethod
    def joined(parts: Sequence[Subspace[M]]) -> Subspace[M]:
        """The sum of some subspaces, each of which vanishes at the pivots of those before it."""
        first = parts[0]
        if isinstance(first, Coordinates) and all(isinstance(part, Coordinates) for part in parts):
            return Coordinates(first.field, tuple(sorted(j for part in parts for j in part.pivots)), first.ambient)
        return reduce(Subspace._joined, parts)

    @property
    def field(self) -> Field[M]:
        return self.basis.field

    @property
    def dim(self) -> int:
        return len(self.pivots)

    @property
    def ambient(self) -> int:
        return self.basis.cols

    @property
    def free(self) -> list[int]:
        """The columns without a pivot. They are the coordinates of the quotient."""
        return others(self.pivots, self.ambient)

    def equations(self) -> M:
        """Functionals that cut out the subspace; they give the coordinates of the quotient."""
        return echelon_kernel(self.basis, self.pivots)

    def residual(self, rows: M) -> M:
        """The rows reduced modulo the subspace."""
        return rows - rows.take_cols(self.pivots) @ self.basis if self.dim else rows

    def contains(self, rows: M) -> bool:
        if not 0 < self.dim < self.ambient:
            return self.dim == self.ambient or not rows
        free = self.free
        return not rows.take_cols(free) - rows.take_cols(self.pivots) @ self.basis.take_cols(free)

    def annihilator(self) -> Subspace[M]:
        return Subspace.spanned(self.equations())

    def __add__(self, other: Subspace[M]) -> Subspace[M]:
        return self._joined(Subspace.spanned(self.residual(other.basis)))

    def __and__(self, other: Subspace[M]) -> Subspace[M]:
        return self.image(Subspace.spanned(other.residual(self.basis).T.kernel()))

    def _joined(self, other: Subspace[M]) -> Subspace[M]:
        """The sum with a subspace that vanishes at the pivots of this one. No elimination is needed."""
        if not self.dim or not other.dim:
            return self if self.dim else other
        pivots = self.pivots + other.pivots
        order = sorted(range(len(pivots)), key=pivots.__getitem__)
        rows = self.basis.field.stack([other.residual(self.basis), other.basis], self.ambient)
        return Subspace(rows.take_rows(order), tuple(sorted(pivots)))

    def image(self, inner: Subspace[M]) -> Subspace[M]:
        """The image under the inclusion of this subspace, of a subspace given in its coordinates."""
        if inner.dim == self.dim:
            return self
        return Subspace(inner.basis @ self.basis, tuple(self.pivots[j] for j in inner.pivots))

    def preimage(self, upper: Subspace[M]) -> Subspace[M]:
        """The preimage under the projection onto the quotient by this subspace, in ambient coordinates."""
        free = self.free
        return self._joined(
            Subspace(upper.basis.T.spread_rows(free, self.ambient).T, tuple(free[j] for j in upper.pivots))
        )

    def layer(self, larger: Subspace[M]) -> tuple[M, M]:
        """A basis of larger/self and the functionals that give its coordinates, both as rows."""
        old = set(self.pivots)
        new = [k for k, j in enumerate(larger.pivots) if j not in old]
        columns = [larger.pivots[k] for k in new]
        field, n = self.basis.field, self.ambient
        functionals = field.units(columns, n) - self.basis.take_cols(columns).spread_rows(self.pivots, n).T
        return larger.basis.take_rows(new), functionals


class Coordinates(Subspace[M]):
    """The span of some unit vectors, such as 0 or the whole space. Its basis is built only if it is asked for."""

    def __init__(self, field: Field[M], pivots: tuple[int, ...], n: int) -> None:
        self._field, self.pivots, self._ambient = field, pivots, n

    def __reduce__(self) -> tuple[Any, ...]:
        return Coordinates, (self._field, self.pivots, self._ambient)

    @cached_property
    def basis(self) -> M:  # type: ignore[override]
        return self._field.units(self.pivots, self._ambient)

    @property
    def field(self) -> Field[M]:
        return self._field

    @property
    def ambient(self) -> int:
        return self._ambient

    def equations(self) -> M:
        return self._field.units(self.free, self._ambient)

    def annihilator(self) -> Subspace[M]:
        return Coordinates(self._field, tuple(self.free), self._ambient)

    def image(self, inner: Subspace[M]) -> Subspace[M]:
        if self.dim == self._ambient:
            return inner
        if isinstance(inner, Coordinates):
            return Coordinates(self._field, tuple(self.pivots[j] for j in inner.pivots), self._ambient)
        return super().image(inner)

    def layer(self, larger: Subspace[M]) -> tuple[M, M]:
        old = set(self.pivots)
        functionals = self._field.units([j for j in larger.pivots if j not in old], self._ambient)
        if isinstance(larger, Coordinates):
            return functionals, functionals
        return larger.basis.take_rows([k for k, j in enumerate(larger.pivots) if j not in old]), functionals


class Spanned(Subspace[M]):
    """The span of independent rows. Its echelon basis has far longer entries, and is built only if it is asked for."""

    def __init__(self, rows: M) -> None:
        self.rows = rows

    def __reduce__(self) -> tuple[Any, ...]:
        return Spanned, (self.rows,)

    @cached_property
    def _echelon(self) -> tuple[M, tuple[int, ...]]:
        return self.rows.echelon()

    @property
    def basis(self) -> M:  # type: ignore[override]
        return self._echelon[0]

    @property
    def pivots(self) -> tuple[int, ...]:  # type: ignore[override]
        return self._echelon[1]

    @property
    def field(self) -> Field[M]:
        return self.rows.field

    @property
    def dim(self) -> int:
        return self.rows.rows

    @property
    def ambient(self) -> int:
        return self.rows.cols


def has_long_minors(rows: Any) -> bool:
    """An estimate. The entries of an echelon basis are quotients of the maximal minors of any other."""
    if rows.field.characteristic or rows.rows == rows.cols:
        return False
    return rows.rows * max((x.bit_length() for part in rows.parts for x in part.entries()), default=0) >= LONG_BITS


def with_basis(rows: M) -> Subspace[M]:
    """The span of independent rows."""
    return Spanned(rows) if has_long_minors(rows) else Subspace.spanned(rows)


class GrowingSpan(Generic[M]):
    """A subspace built a few vectors at a time. Each addition costs in proportion to what it adds."""

    def __init__(self, field: Field[M], n: int) -> None:
        self.field, self.n = field, n
        self.pivots: list[int] = []

    @cached_property
    def projection(self) -> M:
        """rows @ projection is their residual. It is not kept up once the span is full."""
        return self.field.identity(self.n)

    def add(self, rows: M) -> M | None:
        """Add the rows; return a basis of what is new, if anything."""
        if self.is_full:
            return None
        new, pivots = self.residual(rows).echelon()
        if not pivots:
            return None
        self.pivots += pivots
        if not self.is_full:
            self._keep(new, pivots)
        return new

    def _keep(self, new: M, pivots: tuple[int, ...]) -> None:
        """Take in a reduced echelon basis that vanishes at the earlier pivots."""
        self.projection -= self.projection.take_cols(pivots) @ new

    def select(self, rows: M) -> Sequence[int]:
        """Add the rows; return the indices of those that depend neither on the span nor on the rows before them."""
        chosen = () if self.is_full else self.residual(rows).independent_rows()
        if chosen:
            self.add(rows.take_rows(chosen))
        return chosen

    def residual(self, rows: M) -> M:
        """The rows reduced modulo the span, so that they vanish at its pivots."""
        if self.is_full:
            return self.field.sparse(rows.rows, self.n)
        return rows @ self.projection if self.pivots else rows

    @property
    def dim(self) -> int:
        return len(self.pivots)

    @property
    def is_full(self) -> bool:
        return self.dim == self.n

    def subspace(self) -> Subspace[M]:
        if self.is_full or not self.pivots:
            return Coordinates(self.field, tuple(range(self.dim)), self.n)
        return self._proper_subspace()

    def _proper_subspace(self) -> Subspace[M]:
        pivots = tuple(sorted(self.pivots))
        return Subspace((self.field.identity(self.n) - self.projection).take_rows(pivots), pivots)


class BlockSpan(GrowingSpan[M]):
    """For fields in which slices are cheap: a few subspaces, each of which vanishes at the pivots of those before it.

    Each has over four times the dimension of the next, so they are few, and a row is rewritten only a few times.
    """

    def __init__(self, field: Field[M], n: int) -> None:
        super().__init__(field, n)
        self._blocks: list[Subspace[M]] = []

    def _keep(self, new: M, pivots: tuple[int, ...]) -> None:
        block = Subspace(new, pivots)
        while self._blocks and self._blocks[-1].dim <= 4 * max(block.dim, 8):
            block = Subspace.joined([self._blocks.pop(), block])
        self._blocks.append(block)

    def residual(self, rows: M) -> M:
        if self.is_full:
            return super().residual(rows)
        for block in self._blocks:
            rows = block.residual(rows)
        return rows

    def _proper_subspace(self) -> Subspace[M]:
        self._blocks = [Subspace.joined(self._blocks)]
        return self._blocks[0]
