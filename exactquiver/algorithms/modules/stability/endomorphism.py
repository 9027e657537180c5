"""One endomorphism of a polystable module in characteristic 0, whose eigenspaces are stable. Nothing is split.

It is the average of a random matrix. That has the discriminant of the centre of End(V) in its denominator, which is
enormous for a single matrix, a pencil and the other tame families. There the average z of a short word is short, and
the derivative of its minimal polynomial cancels the discriminant. Both candidates are lifted side by side.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from itertools import count
from typing import Any

from ....linalg.finite import FiniteField, FiniteMatrix
from ....linalg.subspace import Subspace
from ....proofs.modules import Morphism
from ...turns import Method, finished, in_turns
from ...unlucky_primes import Unlucky
from ..factors.averaging import Averaging
from ..factors.words import Elements, Words
from ..hom.space import commutes
from ..total_space import blocks_of
from .weighted import Weighted

Candidate = Callable[[Averaging, Elements], list[FiniteMatrix]]


def averaged(X: Weighted) -> list[Morphism]:
    """A central endomorphism that tells the stable factors apart; if some are repeated, one that splits them too."""
    V, rng, home = X.V, X.search.rng, Averaging(X.home.summands())
    shape, bound = home.shape, 4 * X.home.absolute_length**2  # with scalars up to this, few eigenvalues coincide
    words, repeated = Words(rng, 4), any(copies > 1 for _, copies in shape)
    entries = [[rng.randrange(bound) for _ in range(n * n)] for n in V.dims]

    @lru_cache(maxsize=V.field.degree)
    def over(field: FiniteField, root: int) -> tuple[Averaging, Elements] | None:
        if (chopped := X.over(field)) is None:
            return None
        averaging = home if chopped is X.home else Averaging(chopped.summands())
        if averaging.shape != shape:
            raise Unlucky
        return averaging, Elements(chopped.elements.V, words)

    def random(field: FiniteField) -> FiniteMatrix:
        return field.diagonal([field.matrix(n, n, own) for n, own in zip(V.dims, entries)])

    def plain(averaging: Averaging, elements: Elements) -> list[FiniteMatrix]:
        m = random(elements.field)
        return [averaging(m, central=True), *([averaging(m)] if repeated else [])]

    def scaled(averaging: Averaging, elements: Elements) -> list[FiniteMatrix]:
        z = averaging(elements[word].T, central=True)
        return [z, z.evaluate(z.minpoly().derivative()) @ averaging(random(elements.field))] if repeated else [z]

    def lifting(candidate: Candidate) -> Method[list[Morphism]]:
        def graphs(field: FiniteField) -> list[Subspace[Any]] | None:
            if (found := over(field, field.root)) is None:
                return None
            blocks = (block for m in candidate(*found) for block in blocks_of(m, V.dims, V.dims))
            return [Subspace.graph(tuple(range(block.rows)), block) for block in blocks]

        collected = X.search.lifting(V)
        for field in X.fields():
            yield 1
            if (spaces := graphs(field)) and (lifts := collected.add(field, spaces, graphs)):
                blocks = [graph.basis.take_cols(graph.free).T for graph in lifts]
                maps = [blocks[at : at + len(V.dims)] for at in range(0, len(blocks), len(V.dims))]
                if all(commutes(f, V, V) for f in maps):
                    return maps
        return None

    short = Elements(X.home.elements.V, words)
    word = next(k for k in count(-1) if home(short[k].T, central=True).minpoly().degree() == shape.total())
    return finished(in_turns([lifting(scaled), lifting(plain)]))
