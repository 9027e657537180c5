"""The isomorphism test: a random homomorphism, and failing that, the summands of both sides one by one."""

from __future__ import annotations

from collections.abc import Sequence

from ....proofs.modules import Bijection, Comparison, DimensionsDiffer
from ....quivers.maps import Morphism, composed, identity, side_by_side
from ....quivers.module import Exact
from ....quivers.weight import Rational
from ...search import Search
from ..hom.comparison import at_a_glance, by_probes, compare, invariants
from ..hom.space import Hom
from ..parts import visible_parts
from .splitting import Summand, grouped, summands


def isomorphism(V: Exact, W: Exact, search: Search, weight: Sequence[Rational] = ()) -> Comparison:
    """Both may be known to be semistable for `weight`."""
    if V.dims != W.dims:
        return DimensionsDiffer()
    if V.maps == W.maps:
        return Bijection(identity(V))
    maps = None if visible_parts(V) and visible_parts(W) else Hom(V, W, search, weight)
    if maps and (proof := at_a_glance(maps)):
        return proof
    ours, theirs = (grouped(summands(U, search, weight), search, weight)[0] for U in (V, W))
    matches = [_match(summand, theirs, search, weight) for summand in ours]
    if all(matches):
        source = side_by_side(V, [f for summand in ours for f in summand.copies])
        target = side_by_side(W, [f for copies in matches for f in copies])
        return Bijection([a.T.solve(b.T).T for a, b in zip(source, target)])
    unmatched = sorted((summand.module for summand, copies in zip(ours, matches) if not copies), key=lambda U: U.size)
    others = sorted((U for U, *_ in (*theirs, *ours) if U not in unmatched), key=lambda U: U.size)
    return by_probes(V, W, (*unmatched, *others), search, weight) or compare(V, W, search, weight)


def _match(summand: Summand, theirs: Sequence[Summand], search: Search, weight: Sequence[Rational]) -> list[Morphism]:
    """Embeddings of as many copies of the summand on the other side, or none."""
    own = invariants(summand.module)
    for other in theirs:
        alike = len(other.copies) == len(summand.copies) and invariants(other.module) == own
        if alike and isinstance(proof := compare(summand.module, other.module, search, weight), Bijection):
            return [composed(f, proof.map) for f in other.copies]
    return []
