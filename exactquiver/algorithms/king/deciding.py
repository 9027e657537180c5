"""Decide semistability for a balanced weight: the step that filtrations and maximizers are built from."""

from __future__ import annotations

from collections.abc import Sequence

from ... import proofs
from ...quivers.module import Exact
from ...quivers.weight import Integers, Rational, primitive, sides
from ..search import Choices, Outcome, Search, Semistable
from ..turns import Method, answer_of, finished, in_turns
from . import shrunk, structure

SMALL_BLOWUP = 60  # rows, up to which one elimination is quicker than setting up any other method


def decide(V: Exact, weight: Sequence[Rational], search: Choices) -> Outcome:
    """A proof of semistability, or a subrepresentation of positive weight."""
    sigma = primitive(weight, V.dims)
    match search.algorithm:
        case "auto":
            assert isinstance(search, Search)
            return _auto(V, sigma, search)
        case "sinkhorn":
            from ..scaling import sinkhorn

            return sinkhorn.outcome(V, sigma, stop_early=True)[0]
        case "submodular-flow":
            return finished(_by_flow(V, sigma, search))
        case "ivanyos":
            from . import ivanyos

            return ivanyos.decide(V, sigma)
        case _ if not any(sigma):
            return Semistable(proofs.Signs())
        case "doubling":
            return finished(_up_the_ladder(V, sigma, search))
        case _:
            return shrunk.decide(V, sigma, search)


def _auto(V: Exact, sigma: Integers, search: Search) -> Outcome:
    """Cheap structure first. Then the dense blow-up if it is small; otherwise all methods, taking turns."""

    def again(part: Exact, weight: Integers) -> Outcome:
        return decide(part, weight, search)

    if not any(sigma):
        return Semistable(proofs.Signs())
    if outcome := structure.by_thin_flow(V, sigma):
        return outcome
    if max(sides(sigma, V.dims)) <= SMALL_BLOWUP:
        return shrunk.decide(V, sigma, search)
    if outcome := structure.on_support(V, sigma, again) or structure.by_summands(V, sigma, again):
        return outcome
    if has_small_blowup(V, sigma) and (outcome := answer_of(shrunk.by_blowup(V, sigma, search))):
        return outcome
    methods = (_by_flow, _by_scaling, _by_doubling, shrunk.by_blowup)
    return structure.by_signs(V, sigma, search) or finished(in_turns(by(V, sigma, search) for by in methods))


def has_small_blowup(V: Exact, sigma: Integers) -> bool:
    """Whether the dense blow-up is tiny, or no larger than a V with few vertices."""
    return max(sides(sigma, V.dims)) <= max(SMALL_BLOWUP, 2 * max(V.dims, default=0))


# Each method loads its code only when its first turn comes.


def _by_flow(V: Exact, sigma: Integers, search: Choices) -> Method[Outcome]:
    from ..flows.method import by_flow

    return (yield from by_flow(V, sigma, search))


def _by_scaling(V: Exact, sigma: Integers, search: Search) -> Method[Outcome]:
    from ..scaling.method import by_scaling

    return (yield from by_scaling(V, sigma, search))


def _by_doubling(V: Exact, sigma: Integers, search: Choices) -> Method[Outcome]:
    """Over a finite field, short weights come first. Their witnesses need no lift there, and there is no scaling."""
    from .doubling import by_doubling
    from .short_weights import by_short_weights

    def short(ray: Integers) -> Method[Outcome]:
        return in_turns(by(V, ray, search) for by in (by_doubling, shrunk.by_blowup))

    outcome = (yield from by_short_weights(V, sigma, short)) if V.field.characteristic else None
    return outcome or (yield from by_doubling(V, sigma, search))


def _up_the_ladder(V: Exact, sigma: Integers, search: Choices) -> Method[Outcome]:
    """Doubling alone on its first rungs. Then it takes turns with the dense blow-up, which is complete."""
    from .doubling import by_doubling
    from .ladder import FIRST_RUNGS

    outcome = yield from by_doubling(V, sigma, search, rungs=FIRST_RUNGS)
    return outcome or (yield from in_turns([by_doubling(V, sigma, search), shrunk.by_blowup(V, sigma, search)]))
