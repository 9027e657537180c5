"""The endomorphism that a closed path gives, where the closed paths at a vertex commute and generate End(V).

That is so for a pencil and the other tame families, once inverses count as arrows. There End(V) has an echelon basis of
enormous entries, while this one element stays short.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, pairwise
from typing import Any

from ....linalg.finite import FiniteField, FiniteMatrix
from ....linalg.lifting import lift
from ....linalg.subspace import Subspace
from ....proofs.modules import InvertedPoint, Morphism
from ....quivers.module import Exact, Module, is_real, reduced
from ....quivers.roots import canonical_weight, euler_form
from ....quivers.total_space import starts_of
from ....quivers.weight import primitive, sides
from ...king.invertible_maps import blocks_of_inverse, blowups
from ...search import Search
from ...unlucky_primes import PATIENCE, Unlucky
from ..hom.maps import commutes
from ..hom.space import Hom

SHORT_BITS = 4  # of the random scalars in a closed path
SMALL_END = 4  # up to this dimension, every endomorphism is short enough


class _ClosedPath:
    """A product of combinations of 1, the arrows and the inverse of a point of the blow-up, taken at the vertex v."""

    def __init__(self, V: Exact, v: int, search: Search) -> None:
        self.V, self.v, self.search, self.starts = V, v, search, starts_of(V.dims)
        sigma = primitive(canonical_weight(V), V.dims)
        small = 0 < max(sides(sigma, V.dims)) <= 4 * V.size
        rungs = islice(blowups(V, sigma, search, SHORT_BITS), 2 * small)
        self.points = [rung for rung in rungs if isinstance(rung, InvertedPoint)]
        self.word: list[list[int]] = []  # the scalars of each combination
        (self.cyclic,) = search.scalars(1, V.dims[v])

    def lengthen(self) -> None:
        self.word += self.search.scalars(len(self.word) or 1, 1 + len(self.V.maps) + len(self.points), SHORT_BITS)

    def inverses(self, field: FiniteField) -> list[FiniteMatrix] | None:
        found = [blocks_of_inverse(reduced(self.V, field), point) for point in self.points]
        return None if None in found else [arrows[0] for arrows in found if arrows]

    def matrix(self, field: FiniteField, inverses: list[FiniteMatrix]) -> FiniteMatrix:
        n, starts = self.V.size, self.starts
        arrows = [field.placed(n, n, [(starts[h], starts[t], m)]) for t, h, m in reduced(self.V, field).maps]
        steps, places = [field.identity(n), *arrows, *inverses], range(starts[self.v], starts[self.v + 1])
        product = field.units(places, n)
        for scalars in self.word:
            product @= field.combination(scalars, steps)
        return product.take_cols(places)

    def graphs(self, field: FiniteField) -> list[Subspace[FiniteMatrix]] | None:
        """Of the endomorphism, at each vertex. In V + V, a cyclic vector beside its image generates that graph."""
        if (inverses := self.inverses(field)) is None:
            return None
        x = field.matrix(1, len(self.cyclic), self.cyclic)
        pair = field.beside([x, x @ self.matrix(field, inverses).T], 1)
        places = list(enumerate(range(*ends) for ends in pairwise(self.starts)))
        strips = [(h, m.take_rows(rows)) for m in inverses for h, rows in places]
        blocks = [(t, h, strip.take_cols(cols)) for h, strip in strips if strip for t, cols in places]
        E = Module(field, self.V.dims, [*reduced(self.V, field).maps, *((t, h, m) for t, h, m in blocks if m)])
        graphs = E.direct_sum(E).generated([(self.v, pair)])
        return list(graphs) if all(G.pivots == tuple(range(n)) for G, n in zip(graphs, E.dims)) else None


def closed_paths(End: Hom) -> Iterator[Morphism]:
    """Loops that commute with all others, and then perhaps a longer path."""
    V = End.V
    yield from ([m] for _, _, m in V.maps if len(V.dims) == 1 and commutes([m], V, V))
    if End.dimension in V.dims and (phi := _generator(V, End.search)):
        yield phi


def _generator(V: Exact, search: Search) -> Morphism | None:
    v = min((v for v, n in enumerate(V.dims) if n), key=V.dims.__getitem__)
    arrows = [V.maps[a][:2] for a in V.arrow_order[0]]
    if V.dims[v] <= SMALL_END or euler_form(arrows, V.dims, V.dims):
        return None
    path, home = _ClosedPath(V, v, search), next(search.fields(V))
    if (inverses := path.inverses(home)) is None:
        return None
    while path.matrix(home, inverses).minpoly().degree() < V.dims[v]:
        if len(path.word) > len(V.dims):
            return None
        path.lengthen()

    def compute(field: FiniteField) -> list[Subspace[FiniteMatrix]]:
        if (graphs := path.graphs(field)) is None:
            raise Unlucky
        return graphs

    def accept(graphs: list[Subspace[Any]]) -> Morphism | None:
        phi = [graph.basis.take_cols(graph.free).T for graph in graphs]
        return phi if commutes(phi, V, V) else None

    if path.graphs(home) is None:
        return None
    return lift(V.field, search.fields(V), compute, accept, is_real(V), PATIENCE)
