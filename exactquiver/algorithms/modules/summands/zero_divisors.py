"""Endomorphisms in characteristic 0 that are worth trying: some with short entries, and some zero divisors."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations, islice
from math import gcd
from typing import Any

from ....linalg.finite import FiniteMatrix
from ....linalg.subspace import Subspace
from ....progress import checkpoint
from ....quivers.maps import Morphism
from ....quivers.module import ExactSub, dims_of, is_real
from ... import unlucky_primes as luck
from ...arithmetic.polynomials import eigenvalue_factors, evaluated
from ...turns import Method
from ..eigenspaces import primary_kernel
from ..hom.lattices import short_coordinates
from ..hom.modular import Reduction
from ..hom.space import Hom

MOST_TRIES = 60  # subspaces, and sums of short endomorphisms, looked at for a zero divisor
MANY_PRIMES = 32


def _summand(End: Hom, v: int, rows: Any) -> Method[ExactSub]:
    """The generalized kernel of a zero divisor, which is far shorter than the zero divisor itself.

    The rows span a subspace at v that all endomorphisms preserve, and so a module over E = End(V). Add up the E x for
    the rows x. If the module is not free, some x adds less than dim E and more than 0, and the f with f(x) among the
    earlier vectors form a proper left ideal. Should that be nilpotent, the same is tried from the lowest radical layer
    up, where the ideals hold the radical.
    """
    (scalars,) = End.search.scalars(1, End.dimension, 8)

    def kernel(layered: bool, reduction: Reduction) -> list[Subspace[FiniteMatrix]] | None:
        field = reduction.field
        vectors, span = luck.reduce(field, rows), Subspace.zero(field, rows.cols)
        radical = _radical(reduction, v) if layered else field.sparse(0, End.dimension)
        for x in _lowest_first(reduction, v, vectors, radical):
            if not span.contains(x):
                images = reduction.images(v, x)
                if (ideal := span.residual(images).left_kernel()).rows > radical.rows:
                    f = reduction.morphism(field.matrix(1, ideal.rows, scalars[: ideal.rows]) @ ideal)
                    return [primary_kernel(m, m.charpoly(), field.polynomial([0, 1])) for m in f]
                span += Subspace.spanned(images)
        return None

    def accept(spaces: list[Subspace[Any]]) -> ExactSub | None:
        return tuple(spaces) if End.V.escaping_arrow(tuple(spaces)) is None else None

    for layered in (False, True):
        checkpoint("looking for a zero divisor")
        if (seen := kernel(layered, End.home)) is None:
            break
        if dims_of(tuple(seen)) != End.V.dims:
            yield max(End.V.dims) ** 2 * End.home.solutions.entries  # about as many primes as dimensions
            return End.lift(partial(kernel, layered), accept, rows.is_rational)
    return None


def _radical(End: Reduction, v: int) -> FiniteMatrix:
    """The coordinates of the endomorphisms in the radical of End(V) as it acts at v: the kernel of the trace form."""
    field, n = End.field, End.V.dims[v]
    flat = field.beside([End.images(v, x) for x in field.identity(n).split_rows()], End.solutions.dimension)
    return (flat @ flat.take_cols([j * n + i for i in range(n) for j in range(n)]).T).kernel()


def _lowest_first(End: Reduction, v: int, vectors: FiniteMatrix, radical: FiniteMatrix) -> list[FiniteMatrix]:
    """Bases of ..., J^2 M, J M, M one after the other, for the span M of the vectors and the radical J."""
    found = layer = vectors.split_rows()
    while layer and radical.rows:
        layer = End.field.stack([radical @ End.images(v, x) for x in layer], vectors.cols).echelon()[0].split_rows()
        found = layer + found
    return found


def _invariant_subspaces(End: Hom) -> Iterator[list[tuple[int, Any]]]:
    """The spaces V(v); kernels and images of short combinations of paths; and eigenspaces of those that are closed.

    For copies of a brick whose dimensions are coprime, some V(v) is not free over End(V). Each step gives
    the subspaces that one element leads to.
    """
    V, common = End.V, End.dimension
    for v in sorted(range(len(V.dims)), key=V.dims.__getitem__):
        if V.dims[v] % common:
            common = gcd(common, V.dims[v])
            yield [(v, V.field.identity(V.dims[v]))]
    arrows = [(t, h, m) for t, h, m in V.maps if m]

    def elements() -> Iterator[tuple[int, int, Any]]:
        """In turn a random path, and its sum with or difference from an earlier one."""
        rng, paths = End.search.rng, list(arrows)
        yield from arrows
        for _ in range(MOST_TRIES):
            t, h, a = rng.choice(paths)
            if following := [(t, w, b) for u, w, b in arrows if u == h]:
                t, h, b = rng.choice(following)
                paths.append((t, h, a := b @ a))
                yield paths[-1]
            b = rng.choice([b for u, w, b in paths if (u, w) == (t, h)])
            yield t, h, rng.choice((a + b, a - b))

    for t, h, m in islice(elements(), MOST_TRIES):
        yield [(t, m.kernel()), (h, m.T.echelon()[0])] if t != h else [(t, rows) for rows in _eigenspaces(End, m)]


def _eigenspaces(End: Hom, m: Any) -> list[Any]:
    """Those whose dimension modulo a prime shows that they are not free. The others are dear, and of no use."""
    factors = eigenvalue_factors(End.V.field, [m], End.search)
    field = next(luck.fields_for(End.V.field, End.search, m, *factors))
    modular = field.reduce(m)
    nullities = (m.rows - modular.evaluate(field.polynomial(field.reduce(f).integers())).rank() for f in factors)
    return [evaluated(f, m).kernel() for f, nullity in zip(factors, nullities) if nullity % End.dimension]


def proper_summand(End: Hom) -> Method[ExactSub]:
    for subspaces in _invariant_subspaces(End):
        for v, rows in subspaces:
            if rows.rows % End.dimension and (sub := (yield from _summand(End, v, rows))):
                return sub
        yield max(End.V.dims) ** 4
    return None


def short(End: Hom) -> Iterator[Morphism]:
    """A reduced basis of the lattice of End(V), then sums of two of it. The same follows with coefficients from K."""
    for rational in (True, False) if is_real(End.V) and End.V.field.degree > 1 else (True,):
        basis = []
        for x in short_coordinates(End, MANY_PRIMES, rational):
            basis.append(End.element(x))
            yield basis[-1]
        for f, g in islice(combinations(basis, 2), MOST_TRIES):
            yield [a + b for a, b in zip(f, g)]
            yield [a - b for a, b in zip(f, g)]
