"""A random representation of an acyclic quiver by generators and relations, and its homomorphisms to another."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, chain
from typing import Any

from ....proofs.modules import Morphism, Word
from ....quivers.module import Exact, Module, reduced
from ....quivers.weight import Integers
from ...search import Search
from .equations import System
from .standard_basis import Seed, StandardBasis


def presented(V: Exact, order: Sequence[int], dims: Integers, top: int, search: Search) -> StandardBasis:
    """A module on the nonzero arrows of V, whose unit vectors are a standard basis. `order` lists tails before heads.

    At each vertex, the words that arrive come first in the basis. If there are too few, seeds complete it. If there
    are too many, each of the others is set equal to a combination of the basis, with coefficients up to `top`.
    """
    steps: list[Seed | Word] = []
    images: dict[Word, list[int]] = {}
    for v in order:
        n, words = dims[v], [(a, j) for a, (t, h, m) in enumerate(V.maps) if h == v and m for j in range(dims[t])]
        steps += [*words[:n], *(Seed(v, V.field.units([k], n)) for k in range(len(words), n))]
        for k, word in enumerate(words):
            images[word] = [int(i == k) if k < n else search.rng.randint(-top, top) for i in range(n)]
    maps = []
    for a, (t, h, _) in enumerate(V.maps):
        cells = [c for j in range(dims[t]) for c in images.get((a, j), [0] * dims[h])]
        maps.append((t, h, V.field.matrix(dims[t], dims[h], cells).T))
    return StandardBasis(Module(V.field, dims, maps), steps)


class MapsFrom(System):
    """A basis of Hom(R, V), with all relations in one matrix. Over Q, FLINT finds its kernel p-adically."""

    def __init__(self, R: StandardBasis, V: Module[Any]) -> None:
        field: Any = V.field
        basis = R.over(reduced(R.V, field)) if field.characteristic else R
        assert basis is not None, "unit vectors are a basis over every field"
        super().__init__(basis, V, [field.identity(V.dims[seed.vertex]) for seed in R.seeds])
        self._lefts = [0, *accumulate(rows.rows for rows in self.starts)]
        blocks, height = [], 0
        for a, j in chain(*R.relations):
            blocks += [(height, self._lefts[g], share.T) for g, share in self.defect(a, j).items()]
            height += V.maps[a][2].rows
        self._solutions = field.placed(height, self._lefts[-1], blocks).kernel()
        self.dimension: int = self._solutions.rows

    def on_seed(self, g: int) -> Any:
        """Its image under each element of the basis, as rows."""
        return self._solutions.take_cols(range(self._lefts[g], self._lefts[g + 1]))

    def homomorphism(self, k: int) -> Morphism:
        """A multiple of element k of the basis."""
        solution = self._solutions.take_rows([k])
        solution *= solution.den
        values = (solution.take_cols(range(*ends)) for ends in zip(self._lefts, self._lefts[1:]))
        return [self.W.field.stack(rows, n).T for rows, n in zip(self.basis.walk(self.W, values), self.W.dims)]
