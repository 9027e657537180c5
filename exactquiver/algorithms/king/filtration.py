"""The Harder-Narasimhan filtration by recursive splitting, and the King maximizers inside it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeVar

from ... import proofs
from ...linalg.subspace import Coordinates
from ...proofs.wide import Layered
from ...quivers import pieces
from ...quivers.module import Exact, ExactSub
from ...quivers.pieces import Layer, Piece
from ...quivers.weight import Integers, Rational, balanced, primitive, sides, slope
from ..flows import thin
from ..flows.maximum import extremes
from ..flows.method import by_flow, flow_for
from ..search import Choices, Maximizers, Outcome, Semistable
from ..turns import CALL, Method, finished
from . import shrunk, structure
from .deciding import decide, has_small_blowup

T = TypeVar("T")
Weights = Sequence[Rational]

FEW_VERTICES = 11  # up to which a flow is not tried before the other methods


class Factor(NamedTuple):
    """A factor of the filtration, with its slope and the proof that it is semistable."""

    layer: Layer
    slope: Fraction
    proof: proofs.Proof


class _Unproved(NamedTuple):
    layer: Layer
    slope: Fraction
    module: Exact | None  # on its support, if it has been built


class Step(NamedTuple):
    """A member of the filtration, with the slope of the factor below it and the proof that this is semistable."""

    sub: ExactSub
    slope: Fraction
    proof: proofs.Proof


def harder_narasimhan(V: Exact, sigma: Weights, tau: Weights, search: Choices) -> list[Step]:
    """The members in full. With many vertices and many steps, `factors` takes far less room."""
    found = factors(V, sigma, tau, search)
    subs = pieces.members(V, (factor.layer for factor in found))
    return [Step(sub, factor.slope, factor.proof) for sub, factor in zip(subs, found)]


def factors(V: Exact, sigma: Weights, tau: Weights, search: Choices) -> list[Factor]:
    return of_piece(V, pieces.support(V), sigma, tau, search)


def of_piece(V: Exact, piece: Piece, sigma: Weights, tau: Weights, search: Choices) -> list[Factor]:
    """The factors of a piece, as parts of V."""
    return _lifted(V, piece, _by_splitting(piece.module, piece.restricted(sigma), piece.restricted(tau), search))


def _lifted(V: Exact, piece: Piece, found: Sequence[Factor]) -> list[Factor]:
    layers = piece.lifted(factor.layer for factor in found)
    return [Factor(layer, f.slope, structure.proof_within(V, piece, f.proof)) for layer, f in zip(layers, found)]


def _by_splitting(V: Exact, sigma: Weights, tau: Weights, search: Choices) -> list[Factor]:
    """Keep a flag whose factors have decreasing slopes, and split one of them until all are proved semistable.

    After a split, neighbours whose slopes fail to decrease are merged. Each split raises the polygon of the flag, and
    a merge does not lower it, so this ends.
    """

    def unproved(layer: Layer, module: Exact | None) -> _Unproved:
        top, bottom = (sum(weight[v] * space.dim for v, space in layer.items()) for weight in (sigma, tau))
        return _Unproved(layer, Fraction(top, bottom), module)

    proved: list[Factor] = []
    waiting: list[Factor | _Unproved] = [unproved(dict(enumerate(V.full())), V)] if V.size else []  # the next is last
    while waiting:
        if isinstance(first := waiting.pop(), Factor):
            proved.append(first)
            continue
        piece = Piece(first.module, first.layer) if first.module else pieces.above(V, _layers(proved), first.layer)
        found = _examined(piece.module, piece.restricted(sigma), piece.restricted(tau), search)
        parts: Sequence[Factor | _Unproved]
        if isinstance(found, list):
            parts = _lifted(V, piece, found)
        else:
            halves = pieces.submodule(piece.module, found), pieces.quotient(piece.module, found)
            parts = [unproved(piece.lifted([half.layer])[0], half.module) for half in halves]
        chain: list[Factor | _Unproved] = []
        for part in (*proved, *parts, *reversed(waiting)):
            while chain and chain[-1].slope <= part.slope:
                part = unproved(pieces.merged([chain.pop().layer, part.layer]), None)
            chain.append(part)
        proved, waiting = [], chain[::-1]
    return proved


def _layers(found: Iterable[Factor]) -> list[Layer]:
    return [factor.layer for factor in found]


def _examined(V: Exact, sigma: Weights, tau: Weights, search: Choices) -> list[Factor] | ExactSub:
    """All factors, if V is thin, a visible sum or semistable. Otherwise a subrepresentation of greater slope."""
    if search.algorithm == "auto":
        if thin.is_thin(V):
            return _of_thin(V, sigma, tau)
        if len(summands := structure.visible_summands(V)) > 1:
            return _of_sum(V, pieces.coordinate_pieces(V, summands), sigma, tau, search)
    outcome = _decided(V, primitive(balanced(sigma, tau, V.dims)), search)
    if isinstance(outcome, Semistable):
        return [Factor(dict(enumerate(V.full())), slope(sigma, tau, V.dims), outcome.proof)]
    return outcome.sub


def _of_thin(V: Exact, sigma: Weights, tau: Weights) -> list[Factor]:
    line = V.full()[0]
    return [
        Factor(dict.fromkeys(vertices, line), mu, proof if len(vertices) == len(V.dims) else proofs.Support(proof))
        for vertices, mu, proof in thin.filtration(V, sigma, tau)
    ]


def _of_sum(V: Exact, summands: Sequence[Piece], sigma: Weights, tau: Weights, search: Choices) -> list[Factor]:
    """The factor of a slope is the direct sum of the factors of that slope in the summands."""
    by_slope: dict[Fraction, list[Factor]] = defaultdict(list)
    for piece in summands:
        for factor in of_piece(V, piece, sigma, tau, search):
            by_slope[factor.slope].append(factor)
    return [_direct_sum(V, by_slope[mu]) for mu in sorted(by_slope, reverse=True)]


def _direct_sum(V: Exact, parts: Sequence[Factor]) -> Factor:
    """Its proof is by the flag of the parts. A coordinate of the sum is known by its pivot in V."""
    if len(parts) == 1:
        return parts[0]
    layer = pieces.merged(part.layer for part in parts)
    places = {v: (k, {pivot: j for j, pivot in enumerate(space.pivots)}) for k, (v, space) in enumerate(layer.items())}

    def inside(part: Layer) -> Layer:
        return {
            places[v][0]: Coordinates(V.field, tuple(places[v][1][pivot] for pivot in space.pivots), layer[v].dim)
            for v, space in part.items()
        }

    flag = Layered(
        [space.dim for space in layer.values()], [inside(part.layer) for part in parts], [part.proof for part in parts]
    )
    return Factor(layer, parts[0].slope, proofs.Support(flag))


def _decided(V: Exact, theta: Integers, search: Choices) -> Outcome:
    """On many vertices a flow goes first: it splits at a maximizer, after which nothing has to be merged."""
    if search.algorithm == "auto" and len(V.dims) > FEW_VERTICES and not has_small_blowup(V, theta):
        return _unless_dear(V, theta, by_flow(V, theta, search)) or decide(V, theta, search)
    return decide(V, theta, search)


def _unless_dear(V: Exact, sigma: Integers, method: Method[T]) -> T | None:
    """The answer of a flow, unless it announces more work than the dense blow-up or doubling would roughly take."""
    rows, sources = max(sides(sigma, V.dims)), sum(w > 0 for w in sigma)
    allowance: float = min(rows * rows * (1000 + rows) + 10 * CALL * sources * len(V.maps), 100 * V.size**3) + 10**8
    try:
        while allowance > 0:
            allowance -= next(method)
    except StopIteration as end:
        return end.value
    return None


def maximizers(V: Exact, weight: Weights, search: Choices) -> Maximizers:
    """Flows and the dense blow-up give them directly. Otherwise they are members of a filtration."""
    sigma = primitive(weight, V.dims)
    match search.algorithm:
        case "auto":
            return _auto(V, sigma, search)
        case "submodular-flow":
            maximum = flow_for(V, search)
            assert maximum is not None
            return finished(extremes(V, sigma, maximum))
        case "ivanyos":
            from . import ivanyos

            return ivanyos.maximizers(V, sigma)
        case "wong" | "wong-exact":
            return shrunk.maximizers(V, sigma, search)
        case _:
            return _from_filtration(V, sigma, search)


def _auto(V: Exact, sigma: Integers, search: Choices) -> Maximizers:
    """Cheap structure first. Then the dense blow-up if it is small, a flow if one suits, or else the filtration."""
    if thin.is_thin(V):
        return finished(extremes(V, sigma, lambda weight: thin.maximum(V, weight)))
    summands = pieces.coordinate_pieces(V, structure.visible_summands(V))
    if len(summands) > 1 or summands[0].is_smaller_than(V):
        parts = [maximizers(piece.module, piece.restricted(sigma), search) for piece in summands]
        return structure.maximizers_of_sum(V, summands, parts)
    if has_small_blowup(V, sigma):
        return shrunk.maximizers(V, sigma, search)
    if (maximum := flow_for(V, search)) and (found := _unless_dear(V, sigma, extremes(V, sigma, maximum))):
        return found
    return _from_filtration(V, sigma, search)


def _from_filtration(V: Exact, sigma: Integers, search: Choices) -> Maximizers:
    """For sigma/dim, the factors of positive slope make up the smallest maximizer; those of slope 0 extend it."""
    found = factors(V, sigma, [1] * len(sigma), search)
    smallest = pieces.member(V, (factor.layer for factor in found if factor.slope > 0))
    largest = pieces.member(V, (factor.layer for factor in found if factor.slope >= 0))
    bounds = [_bound(factor, sigma) for factor in found]
    return Maximizers(smallest, largest, Layered(V.dims, [factor.layer for factor in found], bounds))


def _bound(factor: Factor, sigma: Integers) -> proofs.Proof:
    """On a factor of slope mu, sigma is the sum of sigma - mu, for which it is semistable, and of the constant mu."""
    layer, mu, proof = factor
    own, dims = [sigma[v] for v in layer], [space.dim for space in layer.values()]
    inner = proof.proof if isinstance(proof, proofs.Support) else proof
    terms = [proofs.Term(1, [w - mu for w in own], inner), proofs.Term(1, [mu] * len(own), proofs.Signs())]
    combination = proofs.Combination(own, dims, terms)
    return combination if inner is proof else proofs.Support(combination)
