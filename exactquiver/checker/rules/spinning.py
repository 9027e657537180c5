"""The dimension of Hom(V, W) over a finite field. A homomorphism is known by its values on generators of V."""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import accumulate
from random import Random
from typing import Any

from ..arithmetic.base import Matrix
from ..objects.representation import Representation
from ..rejection import within

Step = tuple[int, int]  # an arrow, and the number of the basis vector at its tail to which it is applied


class SpunBasis:
    """A basis of V, made by applying the arrows to generators. Vectors are rows."""

    def __init__(self, V: Representation) -> None:
        self.V, F = V, V.field
        self.generators: list[tuple[int, list[Step], list[Step]]] = []  # a vertex, the new vectors, the dependent ones
        self.owners: list[list[int]] = [[] for _ in V.dims]  # the generator behind each basis vector
        self.rows: list[list[Matrix]] = [[] for _ in V.dims]
        self.residual = [F.identity(n) for n in V.dims]  # x * residual[v] is x modulo the span found at v
        self.leaving: list[list[tuple[int, int, Matrix]]] = [[] for _ in V.dims]
        for a, (t, h, m) in enumerate(V.arrows):
            self.leaving[t] += [(a, h, m.transpose())] if m.cols else []
        for v, x in self._seeds():
            self._spin(v, x)
        bases = {v: F.stack(rows, V.dims[v]) for v, rows in enumerate(self.rows) if rows}
        inverses: dict[int, Any] = {v: basis.inverse() for v, basis in bases.items()}
        self.coordinates: list[list[list[int]]] = [
            (bases[t] * m.transpose() * inverses[h]).lines() if m else [[]] * V.dims[t] for t, h, m in V.arrows
        ]

    def _seeds(self) -> Iterator[tuple[int, Matrix]]:
        """Any would do. Few are needed with unit vectors from the sources down, or with dense ones along cycles."""
        V, rng = self.V, Random(0)
        graph = TopologicalSorter({v: [h for _, h, m in arrows if m] for v, arrows in enumerate(self.leaving)})
        try:
            order, dense = list(graph.static_order())[::-1], False
        except CycleError:
            order, dense = list(range(len(V.dims))), True
        for v in order:
            n, unit = V.dims[v], 0
            while len(self.owners[v]) < n:
                yield v, V.field.matrix([[rng.randrange(2) if dense else int(j == unit) for j in range(n)]], n)
                unit += 1

    def _keep(self, v: int, rows: Matrix) -> tuple[list[int], Matrix]:
        """Add to the basis those of the rows that are new; return their positions among the rows, and them."""
        n = self.V.dims[v]
        if len(self.owners[v]) == n or not (rest := rows * self.residual[v]):
            return [], rows
        chosen, (new, pivots) = rest.transpose().echelon()[1], rest.echelon()
        self.residual[v] -= self.residual[v].select(range(n), pivots) * new
        self.rows[v].append(rows.select(chosen, range(n)))
        self.owners[v] += [len(self.generators)] * len(chosen)
        return chosen, self.rows[v][-1]

    def _spin(self, v: int, x: Matrix) -> None:
        queue, words, relations = [(v, len(self.owners[v]), x)], [], []
        if self._keep(v, x)[0]:
            for t, start, rows in queue:
                for a, h, m in self.leaving[t]:
                    before, (chosen, new) = len(self.owners[h]), self._keep(h, rows * m)
                    words += [(a, start + j) for j in chosen]
                    relations += [(a, start + j) for j in range(rows.rows) if j not in chosen]
                    queue += [(h, before, new)] * bool(chosen)
            self.generators.append((v, words, relations))


class HomSystem:
    """The linear system whose unknowns are the entries of the images of the generators.

    `images[v][j]` has a row for each unknown of the generator behind basis vector j: its share in the image of that
    vector. The relations so far have `dimension` independent solutions, whose values for the unknowns of generator g
    are the rows of `values(g)`. The unknowns of the last few generators are still free, and `waiting`.
    """

    def __init__(self, basis: SpunBasis, W: Representation) -> None:
        assert len(W.arrows) == len(basis.V.arrows)
        self.basis, self.W, self.dimension = basis, W, 0
        self.arrows = [(t, h, m.transpose()) for t, h, m in W.arrows]
        self.images: list[list[Matrix]] = [[] for _ in W.dims]
        self.known: list[tuple[Matrix, int]] = []  # values, as they were after so many changes
        self.changes: list[Matrix] = []  # the solutions after each batch of relations, in terms of those before
        self.waiting: list[int] = []
        self.batch: list[tuple[Matrix, dict[int, Matrix]]] = []

    @property
    def unknowns(self) -> int:
        return self.dimension + sum(self.waiting)

    def add_generator(self, v: int, words: list[Step]) -> None:
        self.waiting.append(self.W.dims[v])
        within(self.unknowns**2 + self.W.dims[v] * (len(words) + 1) * max(self.W.dims), "entries")
        self.images[v].append(self.W.field.identity(self.W.dims[v]))
        for a, j in words:
            t, h, m = self.arrows[a]
            self.images[h].append(self.images[t][j] * m)

    def values(self, g: int) -> Matrix:
        values, seen = self.known[g]
        for change in self.changes[seen:]:
            values = change * values
        self.known[g] = values, len(self.changes)
        return values

    def add_relation(self, a: int, j: int) -> None:
        """The image of vector j under arrow a is a combination of the basis, and the same must hold in W."""
        (t, h, m), owners = self.arrows[a], self.basis.owners
        shares = {owners[t][j]: -(self.images[t][j] * m)}
        for image, g, c in zip(self.images[h], owners[h], self.basis.coordinates[a][j]):
            if c:
                shares[g] = shares[g] + image * c if g in shares else image * c
        old = self.W.field.zero(self.dimension, m.cols)
        for g in [g for g in shares if g < len(self.known)]:
            old += self.values(g) * shares.pop(g)
        if old or any(shares.values()):
            self.batch.append((old, shares))
            if 2 * sum(old.cols for old, _ in self.batch) >= self.unknowns:
                self.solve()

    def solve(self) -> None:
        starts, blocks, width = list(accumulate([self.dimension, *self.waiting])), [], 0
        for old, shares in self.batch:
            blocks += [(0, width, old), *((starts[g - len(self.known)], width, m) for g, m in shares.items())]
            width += old.cols
        solutions = self.W.field.placed(starts[-1], width, blocks).transpose().kernel()
        change, *new = (solutions.select(range(solutions.rows), range(*ends)) for ends in zip([0, *starts], starts))
        self.changes.append(change)
        self.known += [(values, len(self.changes)) for values in new]
        self.dimension, self.waiting, self.batch = solutions.rows, [], []


def hom_is_at_most(V: Representation, W: Representation, k: int) -> bool:
    """Once all generators are in, the relations that are left need not be looked at if few solutions are."""
    basis = SpunBasis(V)
    system = HomSystem(basis, W)
    for number, (v, words, relations) in enumerate(basis.generators, 1):
        system.add_generator(v, words)
        for a, j in reversed(relations):  # the longest words tell the most
            if number == len(basis.generators) and system.unknowns <= k:
                return True
            system.add_relation(a, j)
    if system.batch:
        system.solve()
    return system.unknowns <= k
