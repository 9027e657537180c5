"""Homomorphisms with small entries in characteristic 0, found by lattice reduction before any of them is lifted.

A generic element of Hom has entries as long as the determinant of its whole lattice. Short ones keep the answers
readable, and in a matrix algebra they tend to be zero divisors.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from ....linalg.exact import fmpz_mat
from ....linalg.finite import FiniteMatrix
from ....progress import checkpoint
from ....quivers.maps import Morphism
from ....quivers.module import is_real
from ...arithmetic.lattices import LARGEST_RANK, reduced_graph
from .modular import Reduction
from .space import Hom

FEW_PRIMES = 4
DRAWS = 20  # over a finite field, for a property that at least every other map has if any does


def short_coordinates(space: Hom, primes: int = FEW_PRIMES, rational: bool = True) -> Iterator[Any]:
    """Coordinates of short homomorphisms, independent over Q. Longer ones take more word-size primes to find.

    Some sums of entries are linear forms in the coordinates, known modulo the product M of the primes. The integer
    points of their graph modulo M form a lattice, whose vectors much shorter than average are true homomorphisms.
    """
    K, k = space.V.field, space.dimension
    degree = 1 if rational and is_real(space.V, space.W) else K.degree
    if K.characteristic or k * degree < 2 or (k + 4 + k // 2) * degree > LARGEST_RANK:
        return
    forms = _Forms(space, 4 + k // 2)
    reductions = filter(None, map(space.over, space.fields()))
    found: list[list[int]] = []
    modulus, root, table = 1, 0, [0] * (k * forms.count)
    wanted = 60  # bits of the modulus at the next reduction
    for reduction in reductions:
        checkpoint("looking for short homomorphisms")
        field, values = reduction.field, forms.over(reduction)
        if modulus.bit_length() >= wanted:  # the new prime tells the true vectors from the others
            wanted *= 2
            for vector in reduced_graph(table, k, forms.count, degree, root, modulus):
                entries = [(*vector[at : at + degree], 1) for at in range(0, len(vector), degree)]
                x, y = K.from_entries(1, k, entries[:k]), K.from_entries(1, forms.count, entries[k:])
                true = field.reduce(x) @ values == field.reduce(y)
                if true and fmpz_mat([*found, vector[: k * degree]]).rank() > len(found):
                    found.append(vector[: k * degree])
                    yield x
            if len(found) == k * degree or modulus.bit_length() >= 60 * primes:
                return
        step = modulus * pow(modulus, -1, field.p)  # the Chinese remainder theorem
        modulus *= field.p
        root, *table = (
            (x + (y - x) * step) % modulus for x, y in zip([root, *table], [field.root, *values.integers()])
        )


class _Forms:
    """Random signed sums of the entries of a homomorphism."""

    def __init__(self, space: Hom, count: int) -> None:
        rng, self.count = space.search.rng, count
        shapes = [(v, n, m) for v, (n, m) in enumerate(zip(space.V.dims, space.W.dims)) if n and m]
        self.terms = [
            (v, [rng.randint(-1, 1) for _ in range(n)], [rng.randint(-1, 1) for _ in range(m * count)])
            for v, n, m in shapes * max(1, 4 // len(shapes))
        ]

    def over(self, reduction: Reduction) -> FiniteMatrix:
        """A row of their values for each element of the basis."""
        F = reduction.field
        first, *rest = (
            reduction.images(v, F.matrix(1, len(x), x)) @ F.matrix(len(mix) // self.count, self.count, mix)
            for v, x, mix in self.terms
        )
        return sum(rest, first)


def generic_coordinates(space: Hom, primes: int = FEW_PRIMES) -> Iterator[Any]:
    """An endless supply that is generic in the end, and begins with short homomorphisms and their combinations."""
    K, rng, short = space.V.field, space.search.rng, []
    if space.dimension == 1:
        yield K.identity(1)
    for x in short_coordinates(space, primes) if primes else ():
        short.append(x)
        if len(short) > 1:
            x = K.matrix(1, len(short), [rng.choice((-1, 1, 1, 2)) for _ in short]) @ K.stack(short, x.cols)
        yield x
    for bits in (2, 4, 6) if len(short) > 1 else ():
        (scalars,) = space.search.scalars(1, len(short), bits)
        yield K.matrix(1, len(short), scalars) @ K.stack(short, space.dimension)
    bits = 1
    while True:
        yield space.random_coordinates(bits := bits + 1)


def first_with(space: Hom, wanted: Callable[[Morphism], bool]) -> Morphism | None:
    """A homomorphism whose reduction has an open property. None if random ones lack it.

    A short one takes several primes. For a large system, the further digits of a long one cost less.
    """
    finite = bool(space.V.field.characteristic)
    if not finite and not wanted(space.glimpse(space.random_coordinates(50))):
        return None
    by_digits = space.is_large and not space.home.enlarge
    for x in islice(generic_coordinates(space, 0 if by_digits else FEW_PRIMES), DRAWS if finite else None):
        checkpoint("drawing a homomorphism")
        if wanted(space.glimpse(x)):
            return space.element(x)
    return None
