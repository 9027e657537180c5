"""Many copies of one summand, found without End(V), whose dimension grows with the square of their number."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from .... import limits
from ....linalg.finite import FiniteField
from ....linalg.lifting import OutOfPrimes, lift
from ....linalg.subspace import Subspace
from ....progress import checkpoint
from ....proofs.modules import Morphism
from ....quivers.module import Exact, ExactSub, Module, is_real
from ....quivers.weight import Rational
from ...search import Search
from ..enlargement import Enlargement, by_vertices, enlargement
from ..hom.lattices import short_basis
from ..hom.space import Hom, promising_weights
from ..plans import starts_of
from ..unlucky_primes import PATIENCE, fields_for

SEEDED_VERTICES = 4
MANY_SUMMANDS = 1000


class Part(NamedTuple):
    """A module, and the embeddings of its copies as summands of another."""

    module: Exact
    copies: Sequence[Morphism]


def part_of(V: Exact, sub: ExactSub) -> Part:
    """In a short basis. An echelon basis would pass its denominators on to every later step."""
    return _in_basis(V, [short_basis(space).T for space in sub], [space.pivots for space in sub])


def spanned_by(V: Exact, f: Morphism) -> Part:
    """The submodule with these columns as its basis."""
    return _in_basis(V, f, [P.T.echelon()[1] for P in f])


def _in_basis(V: Exact, f: Morphism, rows: Sequence[Sequence[int]]) -> Part:
    """At each vertex, the given rows of f form an invertible matrix."""
    squares = [P.take_rows(own) for P, own in zip(f, rows)]
    maps = ((t, h, squares[h].solve(m.take_rows(rows[h]) @ f[t])) for t, h, m in V.maps)
    return Part(Module(V.field, [P.cols for P in f], maps), [f])


def _components(V: Exact) -> list[list[int]]:
    """The coordinates of the total space, grouped by the nonzero entries that link them."""
    starts = starts_of(V.dims)
    leader = list(range(V.size))

    def root(i: int) -> int:
        while leader[i] != i:
            leader[i] = i = leader[leader[i]]
        return i

    for t, h, m in V.maps:
        checkpoint("looking for visible summands")
        for place, nonzero in enumerate(m.nonzero()):
            if nonzero:
                leader[root(starts[h] + place // m.cols)] = root(starts[t] + place % m.cols)
    groups: dict[int, list[int]] = {}
    for i in range(V.size):
        groups.setdefault(root(i), []).append(i)
    return list(groups.values())


def visible_parts(V: Exact) -> list[Part]:
    """The summands that the zeros of the matrices show, equal ones together; none if there is just one."""
    components, K = _components(V), V.field
    if len(components) < 2:
        return []
    limits.enforce(10 * len(components) * (len(V.dims) + len(V.maps)), limits.ENTRIES, "the size of the summands")
    if len(components) > MANY_SUMMANDS:  # a small input then has a basis that passes through gigabytes of lists
        limits.enforce(sum(n * n for n in V.dims), limits.BASIS_ENTRIES, "the size of a basis adapted to the summands")
    places = [(v, i) for v, n in enumerate(V.dims) for i in range(n)]
    tables = [m.entries() for _, _, m in V.maps]
    copies: dict[Any, list[Morphism]] = {}
    for component in components:
        checkpoint("separating visible summands")
        at: list[list[int]] = [[] for _ in V.dims]
        for v, i in map(places.__getitem__, component):
            at[v].append(i)
        cells = (tuple(x[i * m.cols + j] for i in at[h] for j in at[t]) for (t, h, m), x in zip(V.maps, tables))
        copies.setdefault((tuple(map(len, at)), *cells), []).append([K.units(own, n).T for own, n in zip(at, V.dims)])
    return [
        Part(Module(K, dims, [(t, h, K.from_entries(dims[h], dims[t], x)) for (t, h, _), x in zip(V.maps, cells)]), f)
        for (dims, *cells), f in copies.items()
    ]


def without_copies(V: Exact, U: Exact, search: Search, weight: Sequence[Rational]) -> list[Part]:
    """The copies of an indecomposable U in V, and a complement; nothing if there is no copy.

    A map f: U -> V splits if some g f is invertible, which shows at any vertex where U is not 0. Then the search goes
    on in the kernel of g, as in Gaussian elimination. Bases of the two spaces of maps suffice, as End(U) is local.
    """
    if any(a > b for a, b in zip(U.dims, V.dims)) or not (inward := Hom(U, V, search, weight)).dimension:
        return []
    there = inward.basis()
    back = [[m.T for m in g] for g in Hom(U.dual, V.dual, search, [-w for w in weight]).basis()]
    v = min((v for v, n in enumerate(U.dims) if n), key=U.dims.__getitem__)
    field = next(fields_for(V.field, search, *(f[v] for f in (*there, *back))))
    unused = {k: field.reduce(g[v]) for k, g in enumerate(back)}
    projection, copies, retractions = field.identity(V.dims[v]), [], []
    for f in there:
        checkpoint("splitting off copies of a summand")
        image = projection @ field.reduce(f[v])
        if (k := next((k for k, g in unused.items() if (g @ image).rank() == U.dims[v]), None)) is not None:
            g = unused.pop(k)
            projection -= image @ (g @ image).solve(g @ projection)  # type: ignore[operator]
            copies.append(f)
            retractions.append(back[k])
    if not copies:
        return []
    rest = (Subspace.spanned(V.field.stack([g[u] for g in retractions], n).kernel()) for u, n in enumerate(V.dims))
    return [Part(U, copies), part_of(V, tuple(rest))]


def cyclic_submodules(V: Exact, search: Search, weight: Sequence[Rational]) -> Iterator[Exact]:
    """Small submodules that may share a summand with V: each is generated by one vector, at weight 0 if possible."""
    order = dict.fromkeys([*(V.maps[a][0] for a in V.arrow_order[0]), *range(len(V.dims))])
    vertices = [v for v in order if V.dims[v]][:SEEDED_VERTICES]
    for w in (*promising_weights(V, V, weight), [0] * len(V.dims)):
        if (enlarge := enlargement([V], w, search, attempts=2)) is not None:
            for v in vertices:
                with suppress(OutOfPrimes):
                    if (C := part_of(V, generated(V, v, enlarge)).module).size < V.size:
                        yield C


def generated(V: Exact, v: int, enlarge: Enlargement) -> ExactSub:
    """By a random vector at v, under the further arrows too."""
    start = starts_of(V.dims)[v]
    vector = [0] * V.size
    vector[start : start + V.dims[v]] = [1, *(enlarge.search.rng.randrange(2) for _ in range(V.dims[v] - 1))]

    def compute(field: FiniteField) -> ExactSub | None:
        E = enlarge(V, field)
        return None if E is None else by_vertices(E.generated([(0, field.matrix(1, V.size, vector))])[0], V.dims)

    def accept(spaces: list[Subspace[Any]]) -> ExactSub | None:
        return tuple(spaces) if V.escaping_arrow(tuple(spaces)) is None else None

    return lift(V.field, enlarge.fields(), compute, accept, is_real(V), PATIENCE)
