"""One endomorphism of a polystable module in characteristic 0, whose eigenspaces are stable. Nothing is split.

It is the average of a random matrix. That has the discriminant of the centre of End(V) in its denominator, which is
enormous for a single matrix, a pencil and the other tame families. There the average z of a short word is short, and
the derivative of its minimal polynomial cancels the discriminant. On many small vertices, where the total space is
dear, the equations of End(V) are quicker than either. The three take turns.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import count

from ....linalg.finite import FiniteField, FiniteMatrix
from ....proofs.modules import Morphism
from ....quivers.total_space import blocks_of
from ...turns import CALL, Method, finished, in_turns
from ...unlucky_primes import Unlucky
from ..factors.averaging import Averaging
from ..factors.words import Elements, Words
from ..hom.maps import commutes
from ..hom.modular import solving
from ..hom.space import Hom
from .weighted import Weighted

Blocks = Callable[[FiniteField], list[FiniteMatrix] | None]  # of some endomorphisms, one after the other


def _lifting(X: Weighted, fields: Iterator[FiniteField], blocks: Blocks, work: int) -> Method[list[Morphism]]:
    V, collected = X.V, X.search.lifting(X.V)
    for field in fields:
        if (seen := blocks(field)) and (found := collected.add(field, seen, blocks)):
            maps: list[Morphism] = [found[at : at + len(V.dims)] for at in range(0, len(found), len(V.dims))]
            if all(commutes(f, V, V) for f in maps):
                return maps
        yield work
    return None


def _by_equations(X: Weighted, bits: int) -> Method[list[Morphism]]:
    """For a commutative End(V)."""
    V = X.V
    if (home := (yield from solving(V, V, X.search))) is None:
        return None
    End = Hom(V, V, X.search, home=home)
    coordinates = End.random_coordinates(bits)

    def blocks(field: FiniteField) -> list[FiniteMatrix] | None:
        return None if (found := End.over(field)) is None else list(found.morphism(field.reduce(coordinates)))

    return (yield from _lifting(X, End.fields(), blocks, sum(10 * CALL * n + 10 * n**4 for n in V.dims)))


def averaged(X: Weighted) -> list[Morphism]:
    """A central endomorphism that tells the stable factors apart; if some are repeated, one that splits them too."""
    V, home, words = X.V, Averaging(X.home.summands()), Words(X.search.rng, 4)
    shape, bits = home.shape, 2 * X.home.absolute_length.bit_length() + 2  # so that few eigenvalues coincide
    repeated, entries = max(home.copies.values()) > 1, [X.search.scalars(1, n * n, bits)[0] for n in V.dims]
    short = Elements(X.home.elements.V, words)
    word = next(k for k in count(-1) if home(short[k].T, central=True).minpoly().degree() == shape.total())

    @lru_cache(maxsize=V.field.degree)
    def over(field: FiniteField, root: int) -> tuple[Averaging, Elements] | None:
        if (chopped := X.over(field)) is None:
            return None
        if (average := home if chopped is X.home else Averaging(chopped.summands())).shape != shape:
            raise Unlucky
        return average, Elements(chopped.elements.V, words)

    def blocks(scaled: bool, field: FiniteField) -> list[FiniteMatrix] | None:
        if (found := over(field, field.root)) is None:
            return None
        (average, elements), m = found, field.diagonal([field.matrix(n, n, own) for n, own in zip(V.dims, entries)])
        maps = [z := average(elements[word].T if scaled else m, central=True)]
        if repeated:
            maps.append(z.evaluate(z.minpoly().derivative()) @ average(m) if scaled else average(m))
        return [block for f in maps for block in blocks_of(f.T, V.dims, V.dims)]

    work = 5 * len(home.copies) * V.size**3 + 200 * CALL * V.size
    methods = [_lifting(X, X.fields(), partial(blocks, scaled), work) for scaled in (True, False)]
    return finished(in_turns(methods if repeated else [*methods, _by_equations(X, bits)]))
