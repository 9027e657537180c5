"""The dimension of Hom(V, W) over a finite field. A homomorphism is known by its values on generators of V."""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import accumulate, count
from random import Random
from typing import Any, NamedTuple

from ..arithmetic.base import Matrix
from ..arithmetic.modular import evaluated
from ..objects.representation import Representation
from ..rejection import require, within
from ..syntax import array, index, record, row

Step = tuple[int, int]  # an arrow, and the number of the basis vector at its tail to which it is applied


class Generator(NamedTuple):
    """`words` continue the basis from the vector; `relations` do not. The polynomial in the element kills it."""

    vertex: int
    vector: Matrix
    polynomial: list[int] | None
    words: list[Step]
    relations: list[Step]


def _named(V: Representation, data: Any) -> Generator:
    vertex, vector, polynomial, *given = array(data, "a generator", 5)
    n = V.dims[index(vertex, "the vertex of a generator", len(V.dims))]
    numbers = [row(text, "the words of a generator") for text in given]
    words, relations = ([(index(a, "an arrow", len(V.arrows)), j) for a, j in zip(x[::2], x[1::2])] for x in numbers)
    f = None if polynomial is None else row(polynomial, "a polynomial")
    return Generator(vertex, V.field.matrix([row(vector, "a generator", n)], n), f, words, relations)


def _seeds(V: Representation) -> Iterator[tuple[int, Iterator[list[int]]]]:
    """Any would do. Few are needed with unit vectors from the sources down, or with dense ones along cycles."""
    rng, graph = Random(0), TopologicalSorter(dict.fromkeys(range(len(V.dims)), ()))
    for t, h, m in V.arrows:
        graph.add(h, *[t] * bool(m))
    try:
        order, dense = list(graph.static_order()), False
    except CycleError:
        order, dense = list(range(len(V.dims))), True
    for v in order:
        yield v, ([rng.randrange(2) if dense else int(j == unit) for j in range(V.dims[v])] for unit in count())


def _spun(V: Representation) -> Iterator[Generator]:
    """For a proof that names no generators: with all their relations, the longest words first."""
    F, found = V.field, [0] * len(V.dims)
    residual = [F.identity(n) for n in V.dims]  # x * residual[v] is x modulo the span found at v
    leaving: list[list[tuple[int, int, Matrix]]] = [[] for _ in V.dims]
    for a, (t, h, m) in enumerate(V.arrows):
        leaving[t] += [(a, h, m.transpose())] if m.cols else []

    def new_among(v: int, rows: Matrix) -> list[int]:
        if found[v] == V.dims[v] or not (rest := rows * residual[v]):
            return []
        new, pivots = rest.echelon()
        residual[v] -= residual[v].select(range(rows.cols), pivots) * new
        found[v] += len(pivots)
        return rest.transpose().echelon()[1]

    for v, vectors in _seeds(V):
        while found[v] < V.dims[v]:
            x = F.matrix([next(vectors)], V.dims[v])
            queue, words, relations = [(v, found[v], x)], [], []
            if new_among(v, x):
                for t, start, rows in queue:
                    for a, h, m in leaving[t]:
                        before, chosen = found[h], new_among(h, images := rows * m)
                        words += [(a, start + j) for j in chosen]
                        relations += [(a, start + j) for j in range(rows.rows) if j not in chosen]
                        queue += [(h, before, images.select(chosen, range(m.cols)))] if chosen else []
                yield Generator(v, x, None, words, relations[::-1])


class Basis:
    """A basis of V, made by applying the arrows to generators. Vectors are rows."""

    def __init__(self, V: Representation, generators: list[Generator]) -> None:
        self.arrows = [(t, h, m.transpose()) for t, h, m in V.arrows]
        self.rows: list[list[Matrix]] = [[] for _ in V.dims]
        self.owners: list[list[int]] = [[] for _ in V.dims]  # the generator behind each basis vector
        total = sum(1 + len(generator.words) for generator in generators)
        require(total == V.size, "standard-basis", "the generators and their words are not as many as the dimension")
        for g, (v, x, _, words, _) in enumerate(generators):
            self.rows[v].append(x)
            self.owners[v].append(g)
            for a, j in words:
                h, image = self._image(g, a, j)
                self.rows[h].append(image)
                self.owners[h].append(g)
        self.inverses: list[Any] = [
            V.field.stack(rows, n).inverse() if n else rows for rows, n in zip(self.rows, V.dims)
        ]
        require(all(m is not None for m in self.inverses), "standard-basis", "the words do not give a basis")

    def _image(self, g: int, a: int, j: int) -> tuple[int, Matrix]:
        t, h, m = self.arrows[a]
        require(0 <= j < len(self.rows[t]) and self.owners[t][j] == g, "word-owner", "a word is not of its generator")
        return h, self.rows[t][j] * m

    def coordinates(self, g: int, a: int, j: int) -> list[int]:
        """Of a relation of generator g."""
        h, image = self._image(g, a, j)
        found = (image * self.inverses[h]).elements() if image.cols else []
        earlier = all(owner <= g for owner, c in zip(self.owners[h], found) if c)
        require(earlier, "relation-order", "a relation involves a later generator")
        return found


def _element(V: Representation, v: int, recipe: list[list[int]]) -> Matrix:
    """(x1 x2 + x3) x4 + x5 and so on, where each x combines 1 and the loops at v. It acts on rows."""
    one, loops = V.field.identity(V.dims[v]), [m.transpose() for t, h, m in V.arrows if t == h == v]
    value = one * 0
    for k, line in enumerate(recipe):
        x = sum((m * c for m, c in zip([one, *loops], line)), one * 0)
        value = value * x if k % 2 else value + x
    return value


def _possible_images(V: Representation, W: Representation, generators: list[Generator], data: Any) -> Iterator[Matrix]:
    """For each generator, rows that span them. What kills a vector kills its images."""
    recipe = [row(text, "each row of the element") for text in array(data, "the element")]
    vertices = {generator.vertex for generator in generators if generator.polynomial is not None}
    elements = {v: (_element(V, v, recipe), _element(W, v, recipe)) for v in vertices}
    last, kernel = None, W.field.identity(0)
    for v, x, f, _, _ in generators:
        value = x * 0
        for c in reversed(f or []):
            value = value * elements[v][0] + x * c
        require(not value, "generator-killed", "its polynomial does not kill a generator")
        if (v, f) != last:
            kernel = W.field.identity(W.dims[v]) if f is None else evaluated(f, elements[v][1]).transpose().kernel()
        last = v, f
        yield kernel


class HomSystem:
    """The linear system whose unknowns are the entries of the images of the generators.

    `images[v][j]` has a row for each unknown of the generator behind basis vector j: its share in the image of that
    vector. The relations so far have `dimension` independent solutions, whose values for the unknowns of generator g
    are the rows of `values(g)`. The unknowns of the last few generators are still free, and `waiting`.
    """

    def __init__(self, basis: Basis, W: Representation) -> None:
        assert len(W.arrows) == len(basis.arrows)
        self.basis, self.W, self.dimension, self.widest = basis, W, 0, max(W.dims, default=0)
        self.arrows = [(t, h, m.transpose()) for t, h, m in W.arrows]
        self.images: list[list[Matrix]] = [[] for _ in W.dims]
        self.known: list[tuple[Matrix, int]] = []  # values, as they were after so many changes
        self.changes: list[Matrix] = []  # the solutions after each batch of relations, in terms of those before
        self.waiting: list[int] = []
        self.batch: list[tuple[Matrix, dict[int, Matrix]]] = []

    @property
    def unknowns(self) -> int:
        return self.dimension + sum(self.waiting)

    def add_generator(self, v: int, words: list[Step], possible: Matrix) -> None:
        """Its image is a combination of the `possible` rows."""
        self.waiting.append(possible.rows)
        within(self.unknowns**2 + possible.rows * (len(words) + 1) * self.widest, "entries")
        self.images[v].append(possible)
        for a, j in words:
            t, h, m = self.arrows[a]
            self.images[h].append(self.images[t][j] * m)

    def values(self, g: int) -> Matrix:
        values, seen = self.known[g]
        for change in self.changes[seen:]:
            values = change * values
        self.known[g] = values, len(self.changes)
        return values

    def add_relation(self, a: int, j: int, coordinates: list[int]) -> None:
        """The image of vector j under arrow a is a combination of the basis, and the same must hold in W."""
        (t, h, m), owners = self.arrows[a], self.basis.owners
        shares = {owners[t][j]: -(self.images[t][j] * m)}
        for image, g, c in zip(self.images[h], owners[h], coordinates):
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


def hom_is_at_most(V: Representation, W: Representation, k: int, presentation: Any = None) -> bool:
    """Every homomorphism obeys every relation, so any of them give a bound."""
    if presentation is None:
        generators, element = list(_spun(V)), []
    else:
        given, element = record(presentation, "a presentation", "generators element")
        generators = [_named(V, data) for data in array(given, "the generators")]
    basis = Basis(V, generators)
    system = HomSystem(basis, W)
    for g, possible in enumerate(_possible_images(V, W, generators, element)):
        system.add_generator(generators[g].vertex, generators[g].words, possible)
        for a, j in generators[g].relations:
            if g == len(generators) - 1 and system.unknowns <= k:
                return True
            system.add_relation(a, j, basis.coordinates(g, a, j))
    if system.batch:
        system.solve()
    return system.unknowns <= k
