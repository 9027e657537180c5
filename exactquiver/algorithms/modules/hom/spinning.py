"""Hom(V, W) over a finite field, by spinning: the unknowns are the images of a few generators, not all entries."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from random import Random
from typing import Any, NamedTuple

from .... import limits
from ....linalg.finite import FiniteMatrix
from ....linalg.subspace import GrowingSpan
from ....progress import checkpoint
from ....quivers.module import Modular


class Crowded(Exception):
    """More unknowns are in play than the caller allowed."""


class Generator(NamedTuple):
    """Basis vector `number` at `vertex`, and what it adds. A pair (a, j) is arrow a applied to basis vector j."""

    vertex: int
    number: int
    words: list[tuple[int, int]]  # the further basis vectors, in order
    relations: list[tuple[int, int]]  # the images that are combinations of the basis vectors so far


class Presentation:
    """A basis of V made by applying arrows to generators, and the relations among them."""

    def __init__(self, V: Modular, first: FiniteMatrix | None = None) -> None:
        """`first` is a vector at vertex 0 to begin with."""
        self.V = V
        self.generators: list[Generator] = []
        self.owners: list[list[int]] = [[] for _ in V.dims]  # the generator that each basis vector comes from
        self._rows: list[list[FiniteMatrix]] = [[] for _ in V.dims]
        self._spans = [GrowingSpan(V.field, n) for n in V.dims]
        self._leaving: list[list[int]] = [[] for _ in V.dims]
        for a, (t, _, _) in enumerate(V.maps):
            self._leaving[t].append(a)
        if first is not None:
            self._spin(0, first)
        for v, vector in self._candidates():
            self._spin(v, vector)
        empty = V.field.sparse(0, 0)
        self._bases = [V.field.stack(rows, n) if n else empty for rows, n in zip(self._rows, V.dims)]
        # x @ inverses[v] has the coordinates of x in the basis.
        self.inverses: list[Any] = [m.solve(V.field.identity(m.rows)) if m.rows else m for m in self._bases]

    def _candidates(self) -> Iterator[tuple[int, FiniteMatrix]]:
        """Sources come first. Unit vectors keep sparse maps sparse, but along a cycle a dense one generates more."""
        V, rng = self.V, Random(0)
        order, cyclic = V.arrow_order
        for v in dict.fromkeys([*(V.maps[a][0] for a in order), *range(len(V.dims))]):
            n, span = V.dims[v], self._spans[v]
            while not span.is_full:
                if cyclic:
                    yield v, V.field.matrix(1, n, [rng.randrange(2) for _ in range(n)])
                else:
                    yield v, V.field.units([min(set(range(n)).difference(span.pivots))], n)

    def _keep(self, v: int, rows: FiniteMatrix) -> tuple[Sequence[int], FiniteMatrix]:
        """Add to the basis those of the rows that are new; return their positions among the rows, and them."""
        span = self._spans[v]
        chosen = () if span.is_full else (rows @ span.projection).T.echelon()[1]
        if chosen:
            rows = rows.take_rows(chosen)
            span.add(rows)
            self._rows[v].append(rows)
            self.owners[v] += [len(self.generators)] * len(chosen)
        return chosen, rows

    def _spin(self, v: int, vector: FiniteMatrix) -> None:
        generator = Generator(v, len(self.owners[v]), [], [])
        if not self._keep(v, vector)[0]:
            return
        queue = [(v, generator.number, vector)]
        for t, start, rows in queue:
            checkpoint("spinning a basis")
            for a in self._leaving[t]:
                h, _, transposed = self.V.dual.maps[a]
                before = len(self.owners[h])
                chosen, new = self._keep(h, rows @ transposed)
                generator.words.extend((a, start + j) for j in chosen)
                generator.relations.extend((a, start + j) for j in range(rows.rows) if j not in chosen)
                if chosen:
                    queue.append((h, before, new))
        self.generators.append(generator)

    @cached_property
    def coordinates(self) -> list[list[int]]:
        """For each arrow, row by row, the coordinates of the images of the basis vectors."""
        maps = self.V.dual.maps
        return [(self._bases[t] @ m @ self.inverses[h]).integers() if m.rows and m.cols else [] for h, t, m in maps]


class Solutions:
    """A basis of Hom(V, W), with `dimension` elements.

    Each generator has unknowns of its own. `_images[v][j]` has a row for each unknown of the generator behind basis
    vector j: its share in the image of that vector. Relations are solved in batches, and `_mix(g)` says which values
    the solutions so far give to the unknowns of generator g.
    """

    def __init__(
        self, source: Presentation, W: Modular, first: FiniteMatrix | None = None, most: int = 0, least: int = 0
    ) -> None:
        """The rows of `first` span the possible images of the first generator, and `most` caps the unknowns in play.

        If Hom is known to have at `least` some dimension, the relations that are left on reaching it are skipped.
        """
        self.source, self.W, self.dimension = source, W, 0
        self._images: list[list[FiniteMatrix]] = [[] for _ in W.dims]
        self._places: list[list[tuple[int, int]]] = []  # of the basis vectors of each generator
        self._mixes: list[tuple[FiniteMatrix, int]] = []  # each with the number of changes that it has seen
        self._changes: list[FiniteMatrix] = []  # the solutions after a batch, in terms of those before
        self._waiting: list[int] = []  # the numbers of unknowns of the generators that no batch has met yet
        batch: list[tuple[FiniteMatrix, dict[int, FiniteMatrix]]] = []
        for generator in source.generators:
            self._add(generator, first if not self._places else None)
            unknowns = self.dimension + sum(self._waiting)
            if most and unknowns > most:
                raise Crowded
            limits.enforce(unknowns**2, limits.ENTRIES, "the size of the system for Hom")
            for a, j in reversed(generator.relations):  # the longest words tell the most
                if unknowns <= (least if generator is source.generators[-1] else 0):
                    break
                if equations := self._equations(a, j):
                    batch.append(equations)
                    if 2 * sum(old.cols for old, _ in batch) >= unknowns:
                        self._solve(batch)
                        batch, unknowns = [], self.dimension
        if batch or self._waiting:
            self._solve(batch)

    def _add(self, generator: Generator, start: FiniteMatrix | None) -> None:
        v = generator.vertex
        self._images[v].append(self.W.field.identity(self.W.dims[v]) if start is None else start)
        self._waiting.append(self._images[v][-1].rows)
        self._places.append([(v, generator.number)])
        for a, j in generator.words:
            checkpoint("solving for homomorphisms")
            h, t, transposed = self.W.dual.maps[a]
            self._places[-1].append((h, len(self._images[h])))
            self._images[h].append(self._images[t][j] @ transposed)

    def _mix(self, g: int) -> FiniteMatrix:
        mix, seen = self._mixes[g]
        for change in self._changes[seen:]:
            mix = change @ mix
        if mix.rows < mix.cols:  # there are fewer solutions than unknowns, so let the solutions be the unknowns
            for v, j in self._places[g]:
                self._images[v][j] = mix @ self._images[v][j]
            mix = self.W.field.identity(mix.rows)
        self._mixes[g] = mix, len(self._changes)
        return mix

    def _shares(self, v: int, terms: Sequence[tuple[int, int]]) -> dict[int, FiniteMatrix]:
        """The image of a combination of basis vectors, split by generators."""
        shares: dict[int, FiniteMatrix] = {}
        for j, c in terms:
            g, term = self.source.owners[v][j], self._images[v][j] * c
            shares[g] = shares[g] + term if g in shares else term
        return shares

    def _equations(self, a: int, j: int) -> tuple[FiniteMatrix, dict[int, FiniteMatrix]] | None:
        """By how much the solutions, and the waiting unknowns, violate a relation; None if they all obey it."""
        checkpoint("solving for homomorphisms")
        h, t, transposed = self.W.dual.maps[a]
        if not self.W.dims[h]:
            return None
        n, owners, own = self.source.V.dims[h], self.source.owners[h], self.source.owners[t][j]
        terms = [(i, c) for i, c in enumerate(self.source.coordinates[a][j * n : (j + 1) * n]) if c]
        mixes = {g: self._mix(g) for g in {own, *(owners[i] for i, _ in terms)} if g < len(self._mixes)}
        shares, image = self._shares(h, terms), self._images[t][j] @ transposed
        shares[own] = shares[own] - image if own in shares else image * 0 - image
        old = self.W.field.sparse(self.dimension, self.W.dims[h])
        for g, mix in mixes.items():
            old += mix @ shares.pop(g)
        return (old, shares) if old or any(shares.values()) else None

    def _solve(self, batch: Sequence[tuple[FiniteMatrix, dict[int, FiniteMatrix]]]) -> None:
        first, starts = len(self._mixes), list(accumulate([self.dimension, *self._waiting]))
        blocks, height = [], 0
        for old, shares in batch:
            blocks += [(height, 0, old.T), *((height, starts[g - first], share.T) for g, share in shares.items())]
            height += old.cols
        columns = self.W.field.placed(height, starts[-1], blocks).kernel().T
        self._changes.append(columns.take_rows(range(self.dimension)).T)
        self._mixes += [(columns.take_rows(range(*ends)).T, len(self._changes)) for ends in zip(starts, starts[1:])]
        self.dimension, self._waiting = columns.cols, []

    def combined(self, coefficients: FiniteMatrix) -> Family:
        """The homomorphisms that the rows give, as combinations of the basis."""
        earlier = [coefficients]
        for change in reversed(self._changes):
            earlier.append(earlier[-1] @ change)
        return Family(self, [earlier[len(self._changes) - seen] @ mix for mix, seen in self._mixes], coefficients.rows)

    def basis(self) -> Family:
        return self.combined(self.W.field.identity(self.dimension))


class Family:
    """Some homomorphisms, known by the values that they give to the unknowns of each generator."""

    def __init__(self, solutions: Solutions, values: Sequence[FiniteMatrix], count: int) -> None:
        self._solutions, self._values, self.count = solutions, values, count

    def _at(self, v: int, j: int) -> FiniteMatrix:
        return self._values[self._solutions.source.owners[v][j]] @ self._solutions._images[v][j]

    def on_generators(self) -> FiniteMatrix:
        """A row for each homomorphism, which determines it."""
        blocks = [self._at(g.vertex, g.number) for g in self._solutions.source.generators]
        return self._solutions.W.field.beside(blocks, self.count)

    def on_vector(self, v: int, x: FiniteMatrix) -> FiniteMatrix:
        """The images of a row vector, as rows."""
        source, W = self._solutions.source, self._solutions.W
        terms = [(j, c) for j, c in enumerate((x @ source.inverses[v]).integers()) if c]
        shares = self._solutions._shares(v, terms)
        return sum((self._values[g] @ share for g, share in shares.items()), W.field.sparse(self.count, W.dims[v]))

    def on_basis(self, v: int) -> list[FiniteMatrix]:
        """The images of each vector of the spun basis."""
        return [self._at(v, j) for j in range(self._solutions.source.V.dims[v])]

    def transposed(self, v: int) -> FiniteMatrix:
        """The transposes of their matrices at a vertex, side by side."""
        source, W = self._solutions.source, self._solutions.W
        return source.inverses[v] @ W.field.flattened(self.on_basis(v), self.count * W.dims[v])
