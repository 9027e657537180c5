"""Homomorphisms with small entries in characteristic 0, found by lattice reduction before any of them is lifted.

A generic element of Hom has entries as long as the determinant of its whole lattice. Short ones keep the answers
readable, and in a matrix algebra they tend to be zero divisors.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ....linalg.base import coefficients_of
from ....linalg.exact import QMatrix, fmpz_mat
from ....linalg.finite import FiniteMatrix
from ....linalg.hermite import with_integer_rows
from ....linalg.subspace import Subspace
from ....progress import checkpoint
from ....proofs.modules import Morphism
from ....quivers.module import is_real
from .space import Hom, Reduction

LARGEST_RANK = 64  # of a lattice that is still reduced in a moment
FEW_PRIMES = 4
PROBED_VERTICES = 12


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
            for vector in _reduced_lattice(table, k, forms.count, degree, root, modulus):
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
        shapes = rng.sample(shapes, min(len(shapes), PROBED_VERTICES))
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


def _reduced_lattice(table: list[int], k: int, count: int, degree: int, root: int, modulus: int) -> list[list[int]]:
    """Of the (x, y) over Z[a] with x table = y modulo (M, a - root). Each element takes `degree` integers."""
    size = (k + count) * degree
    lattice = fmpz_mat(size, size)
    for row in range(size):
        i, power = divmod(row, degree)
        lattice[row, row] = modulus if i >= k and not power else 1
        if i < k:
            for j in range(count):
                lattice[row, (k + j) * degree] = table[i * count + j] * root**power % modulus
        elif power:
            lattice[row, i * degree] = -(root**power) % modulus
    return [list(map(int, vector)) for vector in lattice.lll(delta=0.75).tolist()]


def short_basis(space: Subspace[Any]) -> Any:
    """Rows that span a subspace. If it is small, they come from a reduced basis of its points over Z[a]."""
    rows, K, n = space.basis, space.basis.field, space.ambient
    degree = 1 if K.characteristic or rows.is_rational else K.degree
    if K.characteristic or (r := space.dim * degree) > LARGEST_RANK or space.dim in (0, n):
        return rows
    checkpoint("reducing a basis")
    multiples = K.stack([rows.times((*[0] * j, 1, 1)) for j in range(degree)], n)
    integers = fmpz_mat(r, n * degree, [c for x in multiples.entries() for c in coefficients_of(x, degree)])
    if multiples.den > 1:
        columns = with_integer_rows(QMatrix(integers.transpose(), None, multiples.den))
        integers = columns.re.transpose().solve(integers).numer_denom()[0]
    cells = list(map(int, integers.lll().entries()))
    short = K.from_entries(r, n, [(*cells[at : at + degree], 1) for at in range(0, len(cells), degree)])
    return short if degree == 1 else short.take_rows(short.T.echelon()[1])


def generic_coordinates(space: Hom) -> Iterator[Any]:
    """An endless supply that is generic in the end, and begins with short homomorphisms and their combinations."""
    K, rng, short = space.V.field, space.search.rng, []
    if space.dimension == 1:
        yield K.identity(1)
    for x in short_coordinates(space):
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


def first_with(space: Hom, wanted: Any, tries: int) -> Morphism | None:
    """A homomorphism whose reduction has an open property. Short ones are looked for only if a random one has it."""
    if not space.V.field.characteristic and not wanted(space.glimpse(space.random_coordinates(50))):
        return None
    for number, x in enumerate(generic_coordinates(space)):
        checkpoint("drawing a homomorphism")
        if wanted(space.glimpse(x)):
            return space.element(x)
        if space.V.field.characteristic and number >= tries:
            break
    return None
