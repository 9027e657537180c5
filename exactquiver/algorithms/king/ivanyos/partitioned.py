"""The paper's partitioned matrix, with a basis of the path maps in place of all paths, and its points."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, cast

from .... import limits, proofs
from ....linalg.base import Field, M
from ....linalg.finite import FiniteField
from ....progress import checkpoint
from ....quivers.module import Module
from ....quivers.weight import sides
from ..blowup import offsets

Square = list[list[int]]  # elements of the working field, as the integers that stand for them


class Path(NamedTuple):
    source: int
    target: int
    arrows: tuple[int, ...]  # in travelling order


class Variable(NamedTuple):
    """The indeterminate in front of a path map, in one of the sigma copies of its target and of its source."""

    path: Path
    target_copy: int
    source_copy: int


class Basis:
    """A basis of a growing subspace, chosen among the vectors that are offered."""

    def __init__(self, field: Field[Any], n: int) -> None:
        self.field, self.rows = field, field.sparse(0, n)

    def extend(self, offered: M) -> list[int]:
        """Take each offered row that is independent of all before it, and return their indices."""
        known = self.rows.rows
        if known == self.rows.cols:
            return []
        together = self.field.stack([self.rows, offered], offered.cols)
        _, independent = together.T.echelon()
        self.rows = together.take_rows(independent)
        return [i - known for i in independent[known:]]


def spanning_paths(V: Module[M], source: int, length: int = 0) -> list[Path]:
    """Paths from the source, shortest first, whose maps are a basis of those of all shorter than `length` or dim V.

    If a path's map depends on earlier ones, so do those of its extensions. So only the chosen paths are extended.
    """
    leaving = defaultdict(list)
    for a, (tail, head, m) in enumerate(V.maps):
        if m:
            leaving[tail].append((a, head, m))
    bases = [Basis(V.field, n * V.dims[source]) for n in V.dims]
    offers = {source: [(Path(source, source, ()), V.field.identity(V.dims[source]))]}
    paths = []
    for _ in range(length or V.size):
        checkpoint("choosing a basis of the path maps")
        chosen = []
        for v, offered in offers.items():
            flat = V.field.flattened([X for _, X in offered], V.dims[v] * V.dims[source])
            chosen += [offered[i] for i in bases[v].extend(flat)]
        paths += [path for path, _ in chosen]
        offers = defaultdict(list)
        for path, X in chosen:
            for a, head, m in leaving[path.target]:
                offers[head].append((Path(source, head, (*path.arrows, a)), m @ X))
    return paths


def swept(V: Module[M], path: Path) -> M:
    """What a certificate's sweep along the path gives: the map of the path, plus those of its shortcuts.

    A shortcut leaves out cycles, so it is shorter. Hence these maps are a basis whenever the path maps are.
    """
    X = {path.source: V.field.identity(V.dims[path.source])}
    for a in path.arrows:
        tail, head, m = V.maps[a]
        term = m @ X[tail]
        X[head] = X[head] + term if head in X else term
    return X[path.target]


class PartitionedMatrix:
    """From sigma(s) copies of each V(s) to |sigma(t)| copies of each V(t), over a finite field."""

    def __init__(self, V: Module[Any], sigma: Sequence[int]) -> None:
        self.V, self.sigma, self.field = V, sigma, cast(FiniteField, V.field)
        self.require_room(1)
        self.sources = [s for s, w in enumerate(sigma) if w > 0]
        self.maps = {
            s: {path: swept(V, path) for path in spanning_paths(V, s) if sigma[path.target] < 0} for s in self.sources
        }

    def require_room(self, d: int) -> None:
        limits.enforce(d * max(sides(self.sigma, self.V.dims)), limits.BLOWUP, "the size of the blow-up")


@dataclass(frozen=True)
class Substitution:
    """A point of the d-th blow-up: a d x d matrix for each variable. Those not listed are 0.

    Row q of the matrix for a variable with target copy b belongs to copy b d + q of V(t), and likewise for columns.
    """

    space: PartitionedMatrix
    d: int
    values: dict[Variable, Square]

    def copies(self, v: int) -> int:
        return self.d * abs(self.space.sigma[v])

    def starts(self, sign: int) -> list[int]:
        """Where each vertex begins among the columns (sign 1) or the rows (sign -1) of the matrix."""
        return offsets([max(sign * self.d * w, 0) for w in self.space.sigma], self.space.V.dims)

    def coefficients(self) -> dict[tuple[int, int], dict[Path, list[int]]]:
        """For each source and target, and each path between them in use, its coefficient in each block, row by row."""
        tables: dict[tuple[int, int], dict[Path, list[int]]] = defaultdict(dict)
        for (path, b, a), square in self.values.items():
            width = self.copies(path.source)
            cells = tables[path.source, path.target].setdefault(path, [0] * (self.copies(path.target) * width))
            for q, line in enumerate(square):
                start = (b * self.d + q) * width + a * self.d
                cells[start : start + self.d] = line
        return tables

    @cached_property
    def matrix(self) -> Any:
        V, left, top = self.space.V, self.starts(1), self.starts(-1)
        checkpoint(f"a point of the blow-up of order {self.d}")
        blocks = []
        for (s, t), table in self.coefficients().items():
            m, n = V.dims[t], V.dims[s]
            high, wide = self.copies(t), self.copies(s)
            scalars = V.field.matrix(len(table), high * wide, [c for cells in table.values() for c in cells])
            small = scalars.T @ V.field.flattened([self.space.maps[s][path] for path in table], m * n)
            # `small` has a row for each m x n block. Cut these into their rows, and sort those in reading order.
            reading = [(q * wide + k) * m + i for q in range(high) for i in range(m) for k in range(wide)]
            short_rows = small.reshaped(high * wide * m, n)
            block = short_rows.take_rows(reading).reshaped(high * m, wide * n)
            blocks.append((top[t], left[s], block))
        return V.field.placed(top[-1], left[-1], blocks)

    @cached_property
    def rank(self) -> int:
        return self.matrix.rank()

    @property
    def level(self) -> int:
        """rank/d, rounded up: a lower bound on the noncommutative rank."""
        return -(-self.rank // self.d)

    def record(self) -> proofs.Point:
        """For a certificate. The order lists the paths in use one after the other, and each sweep follows one."""
        tables = sorted(self.coefficients().items())
        paths = [path for _, table in tables for path in table]
        order = [a for path in paths for a in path.arrows]
        scalars = [[int(other == path) for other in paths for _ in other.arrows] for path in paths]
        blocks = []
        for (s, t), table in tables:
            unused = [0] * (self.copies(s) * self.copies(t))
            by_path = [table.get(path, unused) for path in paths]
            blocks.append((s, t, list(zip(*by_path))))
        return proofs.Point(self.d, proofs.Sweeps(order, scalars), blocks)
