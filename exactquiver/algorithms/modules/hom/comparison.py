"""Whether two representations are isomorphic, decided from spaces of homomorphisms in any characteristic."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction

from ....proofs.modules import Bijection, Comparison, NoMaps, Probe, Shrinking
from ....quivers.maps import is_injective
from ....quivers.module import Exact, Module
from ....quivers.weight import Rational
from ...king.deciding import decide
from ...search import Destabilized, Search
from .lattices import first_with
from .space import Hom


def invariants(V: Exact) -> tuple[object, ...]:
    """The dimension vector and the traces of the loops, which the checker compares by itself."""
    traces = (m.trace() for t, h, m in V.maps if t == h and m.rows)
    return V.dims, *(tuple((k, Fraction(c, x[-1])) for k, c in enumerate(x[:-1]) if c) for x in traces)


def at_a_glance(maps: Hom) -> Comparison | None:
    """For nonzero modules of one dimension vector: there is no homomorphism, or a random one is bijective."""
    if not maps.dimension:
        return NoMaps(maps.bound)
    return None if (f := first_with(maps, is_injective)) is None else Bijection(f)


def by_probes(V: Exact, W: Exact, probes: Iterable[Exact], search: Search, weight: Sequence[Rational]) -> Probe | None:
    """A module X with dim Hom(X, V) other than dim Hom(X, W)."""
    for X in probes:
        fewer, more = sorted((Hom(X, U, search, weight) for U in (V, W)), key=lambda maps: maps.dimension)
        if fewer.dimension < more.dimension:
            return Probe(X, int(more.W is W), more.basis()[: fewer.dimension + 1], fewer.bound)
    return None


def by_shrinking(maps: Hom) -> Shrinking | None:
    """None exactly if the two are isomorphic.

    If Hom(V, W) shrinks no subspace, it has full noncommutative rank. Then some powers of V and W are isomorphic, and
    so are they, by the theorem of Krull and Schmidt.
    """
    basis = maps.basis()
    for v, n in enumerate(maps.V.dims):
        space = Module(maps.V.field, [n, n], [(0, 1, f[v]) for f in basis])
        if n and isinstance(outcome := decide(space, (1, -1), maps.search), Destabilized):
            return Shrinking(basis, maps.bound, v, outcome.sub[0].basis)
    return None


def compare(V: Exact, W: Exact, search: Search, weight: Sequence[Rational] = ()) -> Comparison:
    """For nonzero modules of one dimension vector. Over a finite field they should have few summands."""
    maps = Hom(V, W, search, weight)
    proof = at_a_glance(maps) or by_probes(V, W, (V, W), search, weight) or by_shrinking(maps)
    while proof is None:
        proof = at_a_glance(maps)
    return proof
