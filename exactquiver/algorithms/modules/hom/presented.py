"""Homomorphisms from a module with short relations, which are solved for at once and not prime by prime."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, chain, pairwise
from typing import Any

from ....linalg.base import others
from ....proofs.modules import Morphism, Word
from ....quivers.module import Exact, Module, is_real, reduced
from ....quivers.weight import Integers
from ...search import Search
from ...unlucky_primes import Unlucky, reduce
from .equations import System
from .space import Hom, commutes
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
    """Hom(R, V) for rational coordinates in R, as the kernel of one matrix. Over Q, FLINT solves that p-adically."""

    def __init__(self, R: StandardBasis, V: Module[Any], relations: Iterable[Word] | None = None) -> None:
        field: Any = V.field
        basis = R.over(reduced(R.V, field)) if field.characteristic else R
        assert basis is not None, "unit vectors are a basis over every field"
        super().__init__(basis, V, [field.identity(V.dims[seed.vertex]) for seed in R.seeds])
        self._lefts = [0, *accumulate(rows.rows for rows in self.starts)]
        blocks, height = [], 0
        for a, j in chain(*R.relations) if relations is None else relations:
            blocks += [(height, self._lefts[g], share.T) for g, share in self.defect(a, j).items()]
            height += V.maps[a][2].rows
        self.matrix = field.placed(height, self._lefts[-1], blocks)

    @cached_property
    def solutions(self) -> Any:
        """A basis, as rows."""
        return self.matrix.kernel()

    def on_seed(self, g: int) -> Any:
        """Its image under each element of the basis, as rows."""
        return self.solutions.take_cols(range(self._lefts[g], self._lefts[g + 1]))

    def homomorphism(self, solution: Any) -> Morphism:
        """A multiple of the one that a row gives."""
        solution *= solution.den
        values = (solution.take_cols(range(*ends)) for ends in pairwise(self._lefts))
        triples = zip(self.basis.inverses, self.basis.walk(self.W, values), self.W.dims)
        return [(inverse @ self.W.field.stack(rows, n)).T for inverse, rows, n in triples]


def multiples(maps: Hom, coordinates: Sequence[Any]) -> list[Morphism]:
    """Of the homomorphisms with these coordinates. If the source has short entries, one solve beats many primes."""
    V, W, home, enlarge = maps.home
    if enlarge or not is_real(V, W):
        return list(map(maps.element, coordinates))
    K, elimination = V.field, home.elimination
    system = MapsFrom(StandardBasis(V, home.basis.steps_over(K)), W, elimination.needed)
    free = [left + j for left, own in zip(accumulate([0, *elimination.widths]), elimination.free) for j in own]
    equations = system.matrix.take_rows(reduce(maps.field, system.matrix).independent_rows()).T
    given, pivots = K.stack(coordinates, maps.dimension), others(free, equations.rows)
    if (solved := equations.take_rows(pivots).T.solve((given @ equations.take_rows(free)).T)) is None:
        raise Unlucky
    solutions = given.T.spread_rows(free, equations.rows) - solved.spread_rows(pivots, equations.rows)
    found = list(map(system.homomorphism, solutions.T.split_rows()))
    if not all(commutes(f, V, W) for f in found):
        raise Unlucky
    return found
