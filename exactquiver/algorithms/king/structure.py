"""What the zeros of a representation decide without any search."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ... import proofs
from ...linalg.subspace import Coordinates
from ...progress import checkpoint
from ...proofs.wide import Layered
from ...quivers import pieces
from ...quivers.module import Exact, annihilator, dims_of, reduced
from ...quivers.pieces import Layer, Piece
from ...quivers.weight import Integers, dot
from ..flows import thin
from ..search import Choices, Destabilized, Maximizers, Outcome, Semistable
from ..turns import finished

Decide = Callable[[Exact, Integers], Outcome]


def by_thin_flow(V: Exact, sigma: Integers) -> Outcome | None:
    """None unless V is thin."""
    return finished(thin.maximum(V, sigma)).outcome(sigma) if thin.is_thin(V) else None


def visible_summands(V: Exact) -> list[Layer]:
    """The connected components of the graph on the coordinates whose edges are the nonzero entries."""
    neighbours: list[list[tuple[int, Any, bool]]] = [[] for _ in V.dims]
    for t, h, m in V.maps:
        if m:
            neighbours[t].append((h, m, True))
            neighbours[h].append((t, m, False))
    unseen, summands = [set(range(n)) for n in V.dims], []
    for start, waiting in enumerate(unseen):
        while waiting:
            checkpoint("looking for visible summands")
            reached = [(start, waiting.pop())]
            for v, j in reached:  # the list grows; on a dense matrix, few coordinates stay unseen for long
                for u, m, leaves in neighbours[v]:
                    new = [i for i in unseen[u] if any((m.entry(i, j) if leaves else m.entry(j, i))[:-1])]
                    unseen[u].difference_update(new)
                    reached += [(u, i) for i in new]
            summands.append(_spanned(V, reached))
    return summands


def _spanned(V: Exact, coordinates: Iterable[tuple[int, int]]) -> Layer:
    by_vertex = defaultdict(list)
    for v, j in sorted(coordinates):
        by_vertex[v].append(j)
    return {v: Coordinates(V.field, tuple(at), V.dims[v]) for v, at in by_vertex.items()}


def proof_within(V: Exact, piece: Piece, proof: proofs.Proof) -> proofs.Proof:
    """A proof about a piece, as one about the same factor with all vertices and arrows of V."""
    return proofs.Support(proof) if piece.is_smaller_than(V) and not isinstance(proof, proofs.Support) else proof


def _proof_of_sum(V: Exact, summands: Sequence[Piece], parts: Iterable[proofs.Proof]) -> proofs.Proof:
    factors = [proof_within(V, piece, proof) for piece, proof in zip(summands, parts)]
    return Layered(V.dims, [piece.layer for piece in summands], factors)


def _decided_in_parts(V: Exact, sigma: Integers, summands: Sequence[Piece], decide: Decide) -> Outcome:
    parts, known = [], dict[object, Outcome]()
    for piece in summands:
        U, weight = piece.module, tuple(piece.restricted(sigma))
        key = (U.dims, U.maps, weight) if len(summands) > 1 else None  # equal copies are decided once
        outcome = known[key] = known.get(key) or decide(U, weight)
        if isinstance(outcome, Destabilized):
            return Destabilized(pieces.member(V, [piece.lifted_sub(outcome.sub)]))
        parts.append(outcome.proof)
    return Semistable(_proof_of_sum(V, summands, parts))


def on_support(V: Exact, sigma: Integers, decide: Decide) -> Outcome | None:
    """Decide without the zero spaces and zero arrows. None if there are none."""
    support = pieces.support(V)
    return _decided_in_parts(V, sigma, [support], decide) if support.is_smaller_than(V) else None


def by_summands(V: Exact, sigma: Integers, decide: Decide) -> Outcome | None:
    """A direct sum is semistable exactly if each summand is. None if no sum is visible."""
    summands = visible_summands(V)
    if len(summands) < 2:
        return None
    if heavy := [layer for layer in summands if sum(sigma[v] * space.dim for v, space in layer.items()) > 0]:
        return Destabilized(pieces.member(V, heavy))
    return _decided_in_parts(V, sigma, pieces.coordinate_pieces(V, summands), decide)


def maximizers_of_sum(V: Exact, summands: Sequence[Piece], parts: Sequence[Maximizers]) -> Maximizers:
    """The extreme maximizers of a direct sum are the sums of those of the summands."""
    smallest = pieces.member(V, (piece.lifted_sub(part.smallest) for piece, part in zip(summands, parts)))
    largest = pieces.member(V, (piece.lifted_sub(part.largest) for piece, part in zip(summands, parts)))
    return Maximizers(smallest, largest, _proof_of_sum(V, summands, (part.proof for part in parts)))


def by_signs(V: Exact, sigma: Integers, search: Choices) -> Outcome | None:
    """What the sources generate has positive weight unless it fills the sinks; and the same for the dual."""
    field = next(search.fields(V, large=max(V.dims) >= 100))
    for module, sign in ((V, 1), (V.dual, -1)):
        side = [v for v, w in enumerate(sigma) if sign * w > 0]
        modular = reduced(module, field).generated((v, field.identity(V.dims[v])) for v in side)
        if dot(sigma, dims_of(modular)):
            sub = module.generated((v, V.field.identity(V.dims[v])) for v in side)
            if dot(sigma, dims_of(sub)):
                return Destabilized(sub if sign > 0 else annihilator(sub))
    return None
