"""Separating the summands of different dimension vectors, in characteristic 0, without lifting an endomorphism.

Modulo a large prime, the generalized eigenspaces of a random endomorphism are the absolutely indecomposable summands.
Those of one dimension vector form a class. A sum of classes that all endomorphisms preserve does not depend on any
choice, so it is defined over K, and its entries are as short as those of V allow.
"""

from __future__ import annotations

from typing import Any

from ....linalg.finite import FiniteMatrix, Polynomial
from ....linalg.subspace import Subspace
from ....quivers.maps import composed, is_injective
from ....quivers.module import ExactSub, dims_of
from ...unlucky_primes import Unlucky, reduce
from ..eigenspaces import primary_kernel
from ..hom.lattices import first_with
from ..hom.modular import Reduction
from ..hom.space import Hom
from ..parts import Part, part_of

Dims = tuple[int, ...]


class Sketch:
    """The classes over one working field, each with the polynomial that has the eigenvalues of its summands."""

    def __init__(self, End: Hom, reduction: Reduction) -> None:
        self.field, self.dims = reduction.field, End.V.dims
        draws = End.search.scalars(2, End.dimension, 60)
        self._splitting, self._mixing = (reduction.morphism(self.field.matrix(1, len(x), x)) for x in draws)
        self._charpolys = [m.charpoly() for m in self._splitting]
        multiplicities: dict[tuple[int, ...], list[int]] = {}
        for v, charpoly in enumerate(self._charpolys):
            for f, multiplicity in charpoly.factor()[1]:
                multiplicities.setdefault(tuple(self.field.codes(f)), [0] * len(self.dims))[v] = multiplicity
        self.classes: dict[Dims, Polynomial] = {}
        for codes, dims in multiplicities.items():
            self.classes[tuple(dims)] = self.classes.get(tuple(dims), 1) * self.field.polynomial(codes)

    @property
    def count(self) -> int:
        """The number of summands over the algebraic closure."""
        return sum(f.degree() for f in self.classes.values())

    @property
    def has_copies(self) -> bool:
        """Whether End(V) modulo its radical is not commutative: then a random commutator is not nilpotent."""
        commutators = (f @ g - g @ f for f, g in zip(self._splitting, self._mixing))
        return any(any(self.field.codes(m.charpoly())[:-1]) for m in commutators if m)

    def pairs(self) -> list[Subspace[FiniteMatrix]]:
        """For each set of classes that map to one another, the sum of all that they map to: without them, and with."""
        bases: list[dict[Dims, FiniteMatrix]] = [
            {e: primary_kernel(m, charpoly, f).basis for e, f in self.classes.items() if e[v]}
            for v, (m, charpoly) in enumerate(zip(self._splitting, self._charpolys))
        ]
        reach = self._reach(bases)
        spaces = []
        for upper in sorted({tuple(sorted(targets)) for targets in reach.values()}):
            for members in ([e for e in upper if len(reach[e]) < len(upper)], upper):
                for own, n in zip(bases, self.dims):
                    spaces.append(Subspace.spanned(self.field.stack([own[e] for e in members if e in own], n)))
        return spaces

    def _reach(self, bases: list[dict[Dims, FiniteMatrix]]) -> dict[Dims, set[Dims]]:
        """The classes that chains of homomorphisms lead to, read off the blocks of a second random endomorphism."""
        reach = {e: {e} for e in self.classes}
        for own, m in zip(bases, self._mixing):
            owners = [e for e, basis in own.items() for _ in range(basis.rows)]
            columns = self.field.stack(list(own.values()), m.rows).T
            for place, nonzero in enumerate(columns.solve(m @ columns).nonzero()):
                if nonzero:
                    reach[owners[place % m.rows]].add(owners[place // m.rows])
        for middle in reach:
            for targets in reach.values():
                if middle in targets:
                    targets |= reach[middle]
        return reach


def separated(End: Hom, sketch: Sketch) -> list[Part]:
    """Summands that add up to V. There are none if all classes map to one another."""
    V, count = End.V, len(End.V.dims)
    first = sketch.pairs() if len(sketch.classes) > 1 else []
    if len(first) <= 2 * count:
        return []

    def accept(spaces: list[Subspace[Any]]) -> list[tuple[ExactSub, ExactSub]] | None:
        subs = [tuple(spaces[at : at + count]) for at in range(0, len(spaces), count)]
        pairs = list(zip(subs[::2], subs[1::2]))
        nested = all(b.contains(a.basis) for lower, upper in pairs for a, b in zip(lower, upper))
        return pairs if nested and all(V.escaping_arrow(sub) is None for sub in subs) else None

    pairs = End.lift(lambda reduction: first if reduction is End.home else Sketch(End, reduction).pairs(), accept)
    return [complement(End, lower, upper) for lower, upper in pairs]


def complement(End: Hom, lower: ExactSub, upper: ExactSub) -> Part:
    """upper/lower, with a section."""
    V = End.V
    if not any(dims_of(lower)):
        return part_of(V, upper)
    maps = Hom(V.factor(lower, upper), V, End.search)
    projection = [reduce(maps.field, a.layer(b)[1]) for a, b in zip(lower, upper)]
    if (section := first_with(maps, lambda f: is_injective(composed(projection, f)))) is None:
        raise Unlucky
    return Part(maps.V, [section])
