"""A persistence module over the plane, given by generators and relations, and the points at which it is studied."""

from __future__ import annotations

from bisect import bisect_left
from itertools import accumulate, pairwise
from math import inf, lcm
from typing import Any

from ..arithmetic.staircases import BitVectors, Graded, SparseVectors, staircases
from ..rejection import require, within
from ..syntax import array, index, rational, rationals, record, row
from .fields import named_field
from .local_pairs import without_pairs


def sparse_terms(data: Any, what: str, stop: int = 2**53) -> list[tuple[int, int]]:
    """From a row in which each index is followed by its coefficient."""
    numbers = row(data, what)
    require(len(numbers) % 2 == 0, "terms", f"{what} must have a coefficient after each index")
    for j in (min(places), max(places)) if (places := numbers[::2]) else ():
        index(j, f"an index of {what}", stop)
    return list(zip(places, numbers[1::2]))


def _graded_terms(data: Any, what: str, stop: int = 2**53) -> list[Graded]:
    triples = (array(element, what, 3) for element in array(data, f"the list with {what}"))
    return [
        (rational(x, "a grade"), rational(y, "a grade"), sparse_terms(terms, what, stop)) for x, y, terms in triples
    ]


def _common_denominator(values: list[Any]) -> int:
    den = 1
    for own in {x.denominator for x in values}:
        den = lcm(den, own)
        within(len(values) * den.bit_length() // 8, "file size")
    return den


class Presentation:
    """Cycles among the generators, modulo the relations. Coordinates are scaled to integers, and areas by `unit`."""

    def __init__(self, data: Any, needs: str) -> None:
        p, generators, relations, corner, xs, ys = record(
            data, "the problem", "characteristic generators relations corner x y"
        )
        self.field = named_field({"field": {"characteristic": p, "polynomial": ""}})
        self.vectors = (BitVectors if self.field.p == 2 else SparseVectors)(self.field.p)
        generators = _graded_terms(generators, "a generator")
        relations = _graded_terms(relations, "a relation", len(generators))
        self.corner, self.axes = rationals(corner, "the corner", 2), [rationals(xs, "x"), rationals(ys, "y")]
        rising = all(a <= b for axis in self.axes for a, b in pairwise(axis))
        require(rising, "grid-sorted", "the coordinates of the points decrease somewhere")

        dens = [
            _common_denominator([self.corner[k], *self.axes[k], *(element[k] for element in generators + relations)])
            for k in (0, 1)
        ]

        def scaled(value: Any, k: int) -> int:
            return value.numerator * (dens[k] // value.denominator)

        self.unit, self.right, self.top = dens[0] * dens[1], scaled(self.corner[0], 0), scaled(self.corner[1], 1)
        self.xs, self.ys = ([scaled(value, k) for value in self.axes[k] if value < self.corner[k]] for k in (0, 1))
        self.generators = [(scaled(x, 0), scaled(y, 1), terms) for x, y, terms in generators]
        self.relations = [(scaled(x, 0), scaled(y, 1), terms) for x, y, terms in relations]
        for x, y, terms in self.relations:
            require(self.is_born(terms, x, y), "relation-graded", "a relation comes before one of its generators")
            require(self.is_cycle(terms), "relation-cycle", "the boundary of a relation is not 0")
        self.sizes = len(self.generators), len(self.relations)  # as they were given

    def is_born(self, terms: list[tuple[int, int]], x: int, y: int) -> bool:
        return all(self.generators[g][0] <= x and self.generators[g][1] <= y for g, _ in terms)

    def is_cycle(self, terms: list[tuple[int, int]]) -> bool:
        return not SparseVectors(self.field.p).sum((f, c * d) for g, c in terms for f, d in self.generators[g][2])

    def cancel(self, pairs: Any) -> None:
        """Nothing is asked below the first point, so grades are raised to it. That makes more of them equal."""
        left, bottom = (self.xs[0], self.ys[0]) if self.xs and self.ys else (self.right, self.top)
        raised = ([(max(x, left), max(y, bottom), v) for x, y, v in part] for part in (self.generators, self.relations))
        self.generators, self.relations = without_pairs(self.field.p, next(raised), next(raised), pairs)

    def split(self) -> None:
        """Find the visible summands. Each goes by one of its generators, and numbers them by increasing grade."""
        parents = list(range(len(self.generators)))

        def root(g: int) -> int:
            while parents[g] != g:
                parents[g] = parents[parents[g]]
                g = parents[g]
            return g

        first_with: dict[int, int] = {}
        links = [(g, first_with.setdefault(f, g)) for g, (_, _, terms) in enumerate(self.generators) for f, _ in terms]
        for g, h in links + [(g, terms[0][0]) for _, _, terms in self.relations for g, _ in terms]:
            parents[root(g)] = root(h)
        self.summand_of = [root(g) for g in range(len(parents))]
        self.members: dict[int, list[int]] = {}
        self.place = [0] * len(parents)
        for g in sorted(range(len(parents)), key=lambda g: (self.generators[g][1], self.generators[g][0])):
            members = self.members.setdefault(self.summand_of[g], [])
            self.place[g] = len(members)
            members.append(g)
        largest = max(map(len, self.members.values()), default=0)
        within(largest * (len(self.generators) + len(self.relations)) // 16, "file size")  # bytes of the vectors
        self.relations_of: dict[int, list[Graded]] = {summand: [] for summand in self.members}
        for x, y, terms in sorted(self.relations):
            if terms and x < self.right and y < self.top:
                vector = self.vectors.sum((self.place[g], c) for g, c in terms)
                self.relations_of[self.summand_of[terms[0][0]]].append((x, y, vector))

    def dimensions(self) -> list[list[int]]:
        """At each point below the corner: the generators, less the ranks of the boundary map and of the relations."""
        changes = [[0] * (len(self.ys) + 1) for _ in range(len(self.xs) + 1)]

        def add(amount: int, x: int, low: Any, high: Any) -> None:
            column = changes[bisect_left(self.xs, x)]
            column[bisect_left(self.ys, low)] += amount
            column[bisect_left(self.ys, high)] -= amount

        for x, y, _ in self.generators:
            add(1, x, y, inf)
        for summand, members in self.members.items():
            own = sorted(self.generators[g] for g in members)
            faces = {f: k for k, f in enumerate(sorted({f for _, _, terms in own for f, _ in terms}))}
            boundaries = [(x, y, self.vectors.sum((faces[f], c) for f, c in terms)) for x, y, terms in own]
            for given, count in ((boundaries, len(faces)), (self.relations_of[summand], len(members))):
                for staircase in staircases(self.vectors, given, count):
                    for (_, high, _), (x, low, _) in pairwise([(0, inf, None), *staircase]):
                        add(-1, x, low, high)
        columns = [[0] * len(self.ys)]
        for column in changes[:-1]:
            columns.append([n + change for n, change in zip(columns[-1], accumulate(column))])
        return columns[1:]

    def generated(self, basis: list[list[tuple[int, int]]], summand: int, left: int, bottom: int) -> list[list[Graded]]:
        """The staircases of the relations among vectors of one summand, from the grade (left, bottom) on.

        Vector j gets the new coordinate j, before the generators. What has no other coordinates is a relation.
        """
        n, vectors = len(basis), self.vectors
        labelled = [
            (left, bottom, vectors.sum([(j, 1), *((n + self.place[g], c) for g, c in terms)]))
            for j, terms in enumerate(basis)
        ]
        moved = [(max(x, left), max(y, bottom), vectors.shifted(v, n)) for x, y, v in self.relations_of[summand]]
        return staircases(vectors, labelled + moved, n)
