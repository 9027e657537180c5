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
from ....linalg.panels import Blocks, Elimination
from ....proofs.modules import Word
from ....quivers.maps import Morphism
from ....quivers.module import Modular
from ...turns import CALL, Method
from .standard_basis import StandardBasis, element

PANEL = 256  # unknowns that are eliminated together
CONFIDENCE = 50  # with a probability of 2^-CONFIDENCE, a relation fails and only the checker notices


class Solutions:
    """A solution has as its coordinates the unknowns that stay free. There are `dimension` of them after `solving`."""

    def __init__(self, basis: StandardBasis, W: Modular, starts: Mapping[int, FiniteMatrix] | None = None) -> None:
        """The rows of `starts[g]`, if given, span the possible images of seed g. Each stands for an unknown."""
        self.basis, self.W = basis, W
        self.starts = [(starts or {}).get(g, rows) for g, rows in enumerate(_possible_images(basis, W))]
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
        self.entries = sum(self.starts[g].rows * m for own, m in zip(basis.owners, W.dims) for g in own)  # of `images`

    @property
    def dimension(self) -> int:
        return sum(map(len, self.elimination.free))

    @cached_property
    def images(self) -> list[list[FiniteMatrix]]:
        """Of each vector of the basis, with a row for each unknown of its seed."""
        return self.basis.walk(self.W, self.starts)

    def _shares(self, v: int, coordinates: FiniteMatrix) -> dict[int, FiniteMatrix]:
        """The same for the vector at v with these coordinates, from each seed that has a share in it."""
        terms = defaultdict(list)
        for g, c, image in zip(self.basis.owners[v], coordinates.integers(), self.images[v]):
            if c:
                terms[g].append((c, image))
        return {g: self.field.combination(*zip(*own)) for g, own in terms.items()}

    def _defect(self, a: int, j: int) -> dict[int, FiniteMatrix]:
        """By how much each unknown violates a relation."""
        h, t, transposed = self.W.dual.maps[a]
        shares, image = self._shares(h, self.basis.coordinates(a).take_rows([j])), self.images[t][j] @ transposed
        own = self.basis.owners[t][j]
        shares[own] = (shares[own] if own in shares else image * 0) - image
        return {g: share for g, share in shares.items() if share}

    def solving(self, rng: Random | None, relations: Iterable[Word] | None = None) -> Method[Solutions]:
        """Begin with some relations, by default one for each seed. None if the system passes the limit on entries.

        Without `rng`, the other relations are not tested.
        """
        sizes = [(self.starts[g].rows, m) for own, m in zip(self.basis.owners, self.W.dims) for g in own]
        if self.entries > limits.ENTRIES:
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
            if not rng or not (chosen := self._violated(rng, most := 2 * most)):
                break
        return self

    def _equations(self, relations: Iterable[Word]) -> Iterator[tuple[Blocks, list[Word]]]:
        """One system for the relations that end in each panel."""
        ending = defaultdict(list)
        for relation in relations:
            if defect := self._defect(*relation):
                ending[self.places[max(defect)][0]].append((relation, defect))
        for batch in ending.values():
            names: list[Word] = []
            pieces = defaultdict(list)
            for relation, defect in batch:
                for g, share in defect.items():
                    pieces[self.places[g][0]].append((len(names), self.places[g][1], share.T))
                names += [relation] * share.cols
            widths = self.elimination.widths
            yield {k: self.field.placed(len(names), widths[k], own) for k, own in pieces.items()}, names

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

    def _values(self, coordinates: FiniteMatrix, right_sides: FiniteMatrix | None = None) -> list[FiniteMatrix]:
        """Of the unknowns of each seed, with a row for each row of coordinates."""
        panels = self.elimination.solutions(coordinates, right_sides)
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

    def with_defects(self, coordinates: FiniteMatrix, defects: Sequence[FiniteMatrix]) -> Morphism:
        """The f with one row of coordinates, and f[head] V(a) - W(a) f[tail] = defects[a], if there is one.

        With the seeds sent to 0, each relation fails by some amount, and that is the right side of its equations.
        """
        basis, W, field = self.basis, self.W, self.field
        shifts = [basis.vectors[t] @ m.T for (t, _, _), m in zip(W.maps, defects)]

        def images(values: Iterable[FiniteMatrix]) -> list[FiniteMatrix]:
            return [field.stack(rows, m) for rows, m in zip(basis.walk(W, values, shifts), W.dims)]

        right_sides = None
        if relations := dict.fromkeys(self.elimination.names):
            start, failures = images(field.sparse(1, rows.cols) for rows in self.starts), {}
            for a in {a for a, _ in relations}:
                h, t, transposed = W.dual.maps[a]
                failures[a] = start[t] @ transposed + shifts[a] - basis.coordinates(a) @ start[h]
            right_sides = field.stack([failures[a].take_rows([j]).T for a, j in relations], 1)
        found = images(self._values(coordinates, right_sides))
        return [(inverse @ rows).T for inverse, rows in zip(basis.inverses, found)]

    @cached_property
    def _basis_values(self) -> list[FiniteMatrix]:
        return self._values(self.field.identity(self.dimension))

    def on_vector(self, v: int, x: FiniteMatrix) -> FiniteMatrix:
        """The images of a row vector: one row for each element of the basis of solutions."""
        terms = (self._basis_values[g] @ share for g, share in self._shares(v, x @ self.basis.inverses[v]).items())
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
