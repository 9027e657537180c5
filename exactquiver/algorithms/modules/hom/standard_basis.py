"""A standard basis: a few seeds, and what words in the arrows make of them. Vectors are rows.

A homomorphism is known by its values on the seeds. If a polynomial in the loops kills a seed, it kills its image too,
which leaves few unknowns (Lux and Szőke, Computing homomorphism spaces between modules, 2003).
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from random import Random
from typing import Any, NamedTuple

from ....linalg.base import others
from ....linalg.finite import FiniteMatrix, Polynomial
from ....progress import checkpoint
from ....proofs.bounds import Table
from ....proofs.modules import Generator, Presentation, Word
from ....quivers.module import Modular, Module

FACTORS = 5  # of the longest word in a random element


class Seed(NamedTuple):
    """A vector, perhaps with a polynomial in the random element that kills it."""

    vertex: int
    vector: Any
    polynomial: Polynomial = None


class StandardBasis:
    """Each step adds one vector: a seed, or for a word (a, j) the image under arrow a of vector j at its tail."""

    def __init__(self, V: Module[Any], steps: Sequence[Seed | Word], recipe: Table = ()) -> None:
        self.V, self.steps, self.recipe = V, steps, recipe
        self.seeds: list[Seed] = []
        self.owners: list[list[int]] = [[] for _ in V.dims]  # the seed that each vector comes from
        for step in steps:
            if isinstance(step, Seed):
                self.owners[step.vertex].append(len(self.seeds))
                self.seeds.append(step)
            else:
                t, h, _ = V.maps[step[0]]
                self.owners[h].append(self.owners[t][step[1]])
        self._coordinates: dict[int, Any] = {}

    def steps_over(self, field: Any) -> list[Seed | Word]:
        """For seeds whose entries are 0 and 1."""

        def moved(seed: Seed) -> Seed:
            return Seed(seed.vertex, field.matrix(1, seed.vector.cols, list(map(int, seed.vector.nonzero()))))

        return [moved(step) if isinstance(step, Seed) else step for step in self.steps]

    def over(self, V: Modular) -> StandardBasis | None:
        """The same steps in another reduction of the module, if they give a basis there."""
        basis = StandardBasis(V, self.steps_over(V.field))
        return None if any(inverse is None for inverse in basis.inverses) else basis

    def walk(self, W: Module[Any], values: Iterable[Any], shifts: Sequence[Any] = ()) -> list[list[Any]]:
        """By vertex and number, what the words make in W of some rows that stand for each seed.

        With `shifts`, the word (a, j) also adds row j of shifts[a].
        """
        images: list[list[Any]] = [[] for _ in W.dims]
        given = iter(values)
        for step in self.steps:
            if isinstance(step, Seed):
                checkpoint("solving for homomorphisms")
                images[step.vertex].append(next(given))
            else:
                (a, j), (h, t, transposed) = step, W.dual.maps[step[0]]
                image = images[t][j] @ transposed
                images[h].append(image + shifts[a].take_rows(range(j, j + 1)) if shifts else image)
        return images

    @cached_property
    def vectors(self) -> list[Any]:
        """At each vertex, the basis as the rows of a matrix."""
        rows = self.walk(self.V, (seed.vector for seed in self.seeds))
        return [self.V.field.stack(own, len(own)) for own in rows]

    @cached_property
    def inverses(self) -> list[Any]:
        """x @ inverses[v] has the coordinates of x."""
        return [m.inverse() if m.rows else m for m in self.vectors]

    def coordinates(self, a: int) -> Any:
        """Row j has the coordinates of the word (a, j)."""
        if a not in self._coordinates:
            h, t, transposed = self.V.dual.maps[a]
            self._coordinates[a] = self.vectors[t] @ transposed @ self.inverses[h]
        return self._coordinates[a]

    @cached_property
    def relations(self) -> list[list[Word]]:
        """For each seed, its words that are not in the basis. The longest come first, since they tell the most."""
        words = {step for step in self.steps if not isinstance(step, Seed)}
        found: list[list[Word]] = [[] for _ in self.seeds]
        for a, (t, _, _) in enumerate(self.V.maps):
            for j, owner in enumerate(self.owners[t]):
                if (a, j) not in words:
                    found[owner].append((a, j))
        return [sorted(own, key=lambda word: -word[1]) for own in found]

    def presentation(self, relations: Iterable[Word]) -> Presentation:
        """For the checker, with the relations that it is to look at."""
        field: Any = self.V.field
        generators: list[Generator] = []
        for step in self.steps:
            if isinstance(step, Seed):
                polynomial = None if step.polynomial is None else field.codes(step.polynomial)
                generators.append(Generator(step.vertex, step.vector.integers(), polynomial, [], []))
            else:
                generators[-1].words.append(step)
        for a, j in relations:
            generators[self.owners[self.V.maps[a][0]][j]].relations.append((a, j))
        return Presentation(generators, self.recipe)


def element(V: Modular, v: int, recipe: Table) -> FiniteMatrix:
    """(x1 x2 + x3) x4 + x5 and so on, where each x combines 1 and the loops at v as a row of the recipe says."""
    terms = [V.field.identity(V.dims[v]), *(m for h, t, m in V.dual.maps if h == t == v)]
    value, *rest = (V.field.combination(line[: len(terms)], terms) for line in recipe)
    for factor, term in zip(rest[::2], rest[1::2]):
        value = value @ factor + term
    return value


class _Spinning:
    def __init__(self, V: Modular) -> None:
        self.V, self.steps = V, list[Seed | Word]()
        self.spans = [V.field.span(n) for n in V.dims]
        self.leaving: list[list[tuple[int, int, FiniteMatrix]]] = [[] for _ in V.dims]
        for a, (h, t, transposed) in enumerate(V.dual.maps):
            self.leaving[t].append((a, h, transposed))

    def add(self, seed: Seed) -> None:
        queue = [(seed.vertex, self.spans[seed.vertex].dim, seed.vector)]
        if not self.spans[seed.vertex].select(seed.vector):
            return
        self.steps.append(seed)
        for t, start, rows in queue:  # the queue grows
            checkpoint("spinning a basis")
            for a, h, transposed in self.leaving[t]:
                span, before = self.spans[h], self.spans[h].dim
                if not span.is_full and (new := span.select(images := rows @ transposed)):
                    self.steps += [(a, start + j) for j in new]
                    queue.append((h, before, images.take_rows(new)))

    def primary_seeds(self, recipe: Table, rng: Random) -> Iterator[Seed]:
        """From the generalized eigenspaces of the element, those of the least degree first."""
        field: Any = self.V.field
        for v in sorted({t for t, h, m in self.V.maps if t == h and m.rows > 1}):
            x, span = element(self.V, v, recipe), self.spans[v]
            factors = x.order_of(field.random(1, x.rows, rng)).factor()[1]
            for f in sorted((g**e for g, e in factors if len(factors) > 1), key=lambda f: f.degree()):
                kernel = None if span.is_full else x.evaluate(f).left_kernel()
                while kernel and span.residual(kernel):
                    yield Seed(v, field.random(1, kernel.rows, rng) @ kernel, f)

    def plain_seeds(self) -> Iterator[Seed]:
        """Sources come first. Unit vectors keep sparse maps sparse, but along a cycle a dense one generates more."""
        V, rng = self.V, Random(0)
        order, cyclic = V.arrow_order
        for v in dict.fromkeys([*(V.maps[a][0] for a in order), *range(len(V.dims))]):
            n, span = V.dims[v], self.spans[v]
            while not span.is_full:
                if cyclic:
                    yield Seed(v, V.field.matrix(1, n, [rng.randrange(2) for _ in range(n)]))
                else:
                    yield Seed(v, V.field.units(others(span.pivots, n)[:1], n))


def spin(V: Modular, first: tuple[int, FiniteMatrix] | None = None, rng: Random | None = None) -> StandardBasis:
    """A standard basis, perhaps from a `first` vector at some vertex.

    With `rng` the seeds come from a random element. Without, they have entries 0 and 1, and serve in every reduction.
    """
    field: Any = V.field
    spinning, recipe = _Spinning(V), []
    seeds: Iterable[Seed] = [Seed(*first)] if first else []
    if rng and (loops := sum(t == h for t, h, _ in V.maps)):
        recipe = [[rng.randrange(min(field.size, 2**16)) for _ in range(loops + 1)] for _ in range(2 * FACTORS - 1)]
        seeds = chain(seeds, spinning.primary_seeds(recipe, rng))
    for seed in chain(seeds, spinning.plain_seeds()):
        spinning.add(seed)
    used = any(isinstance(step, Seed) and step.polynomial is not None for step in spinning.steps)
    return StandardBasis(V, spinning.steps, recipe if used else ())
