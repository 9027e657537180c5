"""Hom(V, W) over a finite field. The unknowns are the images of the seeds of V, which must obey its relations.

Most relations follow from a few. So a few are solved, random solutions are held against all the others at once, and
only those that fail are added.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from random import Random
from typing import Any

from .... import limits
from ....linalg.finite import FiniteMatrix
from ....linalg.panels import Elimination, Equations
from ....proofs.modules import Morphism, Word
from ....quivers.module import Modular, Module
from ...turns import CALL, Method
from .standard_basis import StandardBasis, element

PANEL = 256  # unknowns that are eliminated together
CONFIDENCE = 30  # a relation that fails goes unnoticed with a probability of 2^-CONFIDENCE


class System:
    """The equations, over any field. Row i of `starts[g]` is the image of seed g that its unknown i stands for."""

    def __init__(self, basis: StandardBasis, W: Module[Any], starts: Sequence[Any]) -> None:
        self.basis, self.W, self.starts = basis, W, starts

    @cached_property
    def images(self) -> list[list[Any]]:
        """Of each vector of the basis, with a row for each unknown of its seed."""
        return self.basis.walk(self.W, self.starts)

    def shares(self, v: int, coordinates: Any) -> dict[int, Any]:
        """The same for the vector at v whose coordinates have these numerators, from each seed with a share."""
        field, terms = self.W.field, defaultdict(list)
        scalars = coordinates.integers() if field.characteristic else [c for c, *_ in coordinates.entries()]
        for g, c, image in zip(self.basis.owners[v], scalars, self.images[v]):
            if c:
                terms[g].append((c, image))
        return {g: field.combination(*zip(*own)) for g, own in terms.items()}

    def defect(self, a: int, j: int) -> dict[int, Any]:
        """By how much each unknown violates a relation, times the denominator of its coordinates."""
        h, t, transposed = self.W.dual.maps[a]
        coordinates = self.basis.coordinates(a).take_rows([j])
        shares, image = self.shares(h, coordinates), self.images[t][j] @ transposed * coordinates.den
        own = self.basis.owners[t][j]
        shares[own] = (shares[own] if own in shares else image * 0) - image
        return {g: share for g, share in shares.items() if share}


class Solutions(System):
    """A solution has as its coordinates the unknowns that stay free. There are `dimension` of them after `solving`."""

    def __init__(self, basis: StandardBasis, W: Modular, starts: Mapping[int, FiniteMatrix] | None = None) -> None:
        """The rows of `starts[g]`, if given, span the possible images of seed g."""
        given = starts or {}
        super().__init__(basis, W, [given.get(g, rows) for g, rows in enumerate(_possible_images(basis, W))])
        field: Any = W.field
        self.field = field
        self.places: list[tuple[int, int]] = []  # for each seed, its panel and its first unknown there
        widths = [0]
        for rows in self.starts:
            if widths[-1] >= PANEL:
                widths.append(0)
            self.places.append((len(widths) - 1, widths[-1]))
            widths[-1] += rows.rows
        self.elimination = Elimination(field, widths)

    @property
    def dimension(self) -> int:
        return sum(map(len, self.elimination.free))

    def solving(self, rng: Random, relations: Iterable[Word] | None = None) -> Method[Solutions]:
        """Begin with some relations, by default one for each seed. None if the system passes the limit on entries."""
        sizes = [(self.starts[g].rows, m) for own, m in zip(self.basis.owners, self.W.dims) for g in own]
        if sum(rows * m for rows, m in sizes) > limits.ENTRIES:
            return None
        yield sum(CALL + rows * m * m for rows, m in sizes)
        chosen, most = [own[0] for own in self.basis.relations if own] if relations is None else list(relations), 1
        while self.dimension:
            yield sum(CALL * (1 + self.basis.V.maps[a][2].rows) for a, _ in chosen)
            for work in self.elimination.add(self._equations(chosen)):
                if self.elimination.entries > limits.ENTRIES:
                    return None
                yield work + 10 * CALL
            yield sum(CALL + m * m for _, m in sizes)
            if not (chosen := self._violated(rng, most := 2 * most)):
                break
        return self

    def _equations(self, relations: Iterable[Word]) -> Iterator[Equations]:
        """One system for the relations that end in each panel."""
        ending = defaultdict(list)
        for relation in relations:
            if defect := self.defect(*relation):
                ending[self.places[max(defect)][0]].append((relation, defect))
        for batch in ending.values():
            names: list[Word] = []
            pieces = defaultdict(list)
            for relation, defect in batch:
                for g, share in defect.items():
                    pieces[self.places[g][0]].append((len(names), self.places[g][1], share.T))
                names += [relation] * share.cols
            widths = self.elimination.widths
            yield Equations({k: self.field.placed(len(names), widths[k], own) for k, own in pieces.items()}, names)

    def _violated(self, rng: Random, most: int) -> list[Word]:
        """At `most` so many for each seed, of the relations that some random solutions do not obey."""
        field, k = self.field, self.dimension
        count = min(k, -(-CONFIDENCE // (field.size.bit_length() - 1)))
        if not count or not any(self.basis.relations):
            return []
        images = self._on_basis(field.identity(k) if count == k else field.random(count, k, rng))
        flat = [field.flattened(own, count * m) for own, m in zip(images, self.W.dims)]
        defects = {}
        for a in {a for own in self.basis.relations for a, _ in own}:
            h, t, transposed = self.W.dual.maps[a]
            if transposed.cols:
                moved = field.stack(images[t], transposed.rows) @ transposed
                if defect := self.basis.coordinates(a) @ flat[h] - moved.reshaped(len(images[t]), flat[h].cols):
                    defects[a] = defect
        failing = (
            ((a, j) for a, j in own if a in defects and defects[a].take_rows([j])) for own in self.basis.relations
        )
        return [relation for own in failing for relation in islice(own, most)]

    def _values(self, coordinates: FiniteMatrix) -> list[FiniteMatrix]:
        """Of the unknowns of each seed, with a row for each row of coordinates."""
        panels = self.elimination.solutions(coordinates)
        return [panels[k].take_rows(range(at, at + x.rows)).T for (k, at), x in zip(self.places, self.starts)]

    def _on_basis(self, coordinates: FiniteMatrix) -> list[list[FiniteMatrix]]:
        return self.basis.walk(self.W, (x @ rows for x, rows in zip(self._values(coordinates), self.starts)))

    def transposes(self, coordinates: FiniteMatrix) -> list[FiniteMatrix]:
        """At each vertex, the transposed matrices of the homomorphisms with these coordinates, one under the other."""
        count, found = coordinates.rows, []
        for images, inverse, m in zip(self._on_basis(coordinates), self.basis.inverses, self.W.dims):
            rows = (inverse @ self.field.flattened(images, count * m)).reshaped(len(images) * count, m)
            found.append(rows.take_rows([i for u in range(count) for i in range(u, rows.rows, count)]))
        return found

    def homomorphisms(self, coordinates: FiniteMatrix) -> list[Morphism]:
        """One for each row of coordinates."""
        pairs = list(zip(self.transposes(coordinates), self.basis.V.dims))
        return [[m.take_rows(range(u * n, u * n + n)).T for m, n in pairs] for u in range(coordinates.rows)]

    @cached_property
    def _basis_values(self) -> list[FiniteMatrix]:
        return self._values(self.field.identity(self.dimension))

    def on_vector(self, v: int, x: FiniteMatrix) -> FiniteMatrix:
        """The images of a row vector: one row for each element of the basis of solutions."""
        terms = (self._basis_values[g] @ share for g, share in self.shares(v, x @ self.basis.inverses[v]).items())
        return sum(terms, self.field.sparse(self.dimension, self.W.dims[v]))


def _possible_images(basis: StandardBasis, W: Modular) -> Iterator[FiniteMatrix]:
    """For each seed, the vectors that its polynomial kills."""
    elements = {v: element(W, v, basis.recipe) for v in {v for v, _, f in basis.seeds if f is not None}}
    last, rows = None, W.field.identity(0)
    for v, _, f in basis.seeds:
        if (v, id(f)) != last:  # the seeds of one kernel follow one another
            rows = W.field.identity(W.dims[v]) if f is None else elements[v].evaluate(f).left_kernel()
        last = v, id(f)
        yield rows
