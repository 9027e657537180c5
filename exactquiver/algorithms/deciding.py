"""Decide semistability for a balanced weight: the step that filtrations and maximizers are built from."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING

from .. import limits
from ..errors import LimitError
from ..quivers.module import Exact, ExactSub, dims_of, image, preimage
from ..quivers.weight import Integers, Rational, dot, primitive
from . import chooser, proofs
from .search import Outcome, Search
from .shrunk import SMALLEST, Shrunk

if TYPE_CHECKING:
    from .scaling.prover import ScalingProver
    from .scaling.sinkhorn import SinkhornRun


def decide(V: Exact, weight: Sequence[Rational], search: Search) -> Outcome:
    """A proof of semistability, or a subrepresentation of positive weight."""
    sigma = primitive(weight, V.dims)
    if search.algorithm == "sinkhorn":
        return by_sinkhorn(V, sigma, search)[0]
    if uses_flow(V, sigma, search):
        from .rank_one import Digraph

        return Digraph(V).decide(sigma, search)[0]
    if uses_blowup(V, sigma, search):
        return Shrunk(V, sigma, search).decide() if any(sigma) else proofs.by_signs()
    return _with_large_weight(V, sigma, search)


def uses_flow(V: Exact, sigma: Integers, search: Search) -> bool:
    if search.algorithm != "auto" or chooser.flow_cost(V) >= chooser.blowup_cost(V, sigma):
        return search.algorithm == "submodular-flow"
    from .rank_one import higher_rank_arrow

    return higher_rank_arrow(V) is None


def uses_blowup(V: Exact, sigma: Integers, search: Search) -> bool:
    return search.algorithm in ("wong", "wong-exact") or search.algorithm == "auto" and chooser.is_cheap(V, sigma)


def by_sinkhorn(V: Exact, sigma: Integers, search: Search, stop_early: bool = True) -> tuple[Outcome, SinkhornRun]:
    """The rational iteration decides; where it says no, the other searches supply the witness."""
    from . import nearby
    from .scaling import sinkhorn

    helper = Search("auto", search.seed)
    witness = cache(lambda: nearby.by_signs(V, sigma, helper) or decide(V, sigma, helper))
    proof, run = sinkhorn.decide(V, sigma, lambda: stop_early and not isinstance(witness(), dict))
    if proof is None and isinstance(witness(), dict):
        raise AssertionError(f"Sinkhorn's iteration stopped ({run.stop}) on a representation proved semistable")
    return proof or witness(), run


def _split_at(V: Exact, sigma: Integers, sub: ExactSub, search: Search) -> Outcome:
    """Given a proper subrepresentation of weight >= 0. At weight 0, V is semistable when both factors are."""
    if dot(sigma, dims_of(sub)) > 0:
        return sub
    lower = decide(V.restricted(sub), sigma, search)
    if not isinstance(lower, dict):
        return image(sub, lower)
    upper = decide(V.quotient(sub), sigma, search)
    if not isinstance(upper, dict):
        return preimage(sub, upper)
    return proofs.by_flag(V, [sub, V.full()], [lower, upper])


def _without_blowup(V: Exact, sigma: Integers, search: Search) -> Outcome | None:
    """Give nearby weights and scaling growing budgets in turn. The result may be a subrepresentation of weight 0."""
    from . import nearby

    if (sub := nearby.by_signs(V, sigma, search)) is not None:
        return sub
    blowup = chooser.blowup_cost(V, sigma)
    allowance, total = chooser.NEARBY_SHARE * blowup, chooser.SCALING_SHARE * blowup
    scales = min(blowup, chooser.decomposition_cost(V, sigma)) > chooser.FIRST_SCALING
    tried: set[Integers] = set()
    suspects: list[Integers | None] = []
    prover: ScalingProver | None = None
    for effort, budget in enumerate(chooser.budgets(V, sigma)):
        for weight in nearby.weights(sigma, V.dims, chooser.affordable_size(budget)):
            cost = 2 * chooser.blowup_cost(V, weight)  # for its two extreme maximizers
            if weight not in tried and cost <= allowance:
                tried.add(weight)
                allowance -= cost
                if (sub := nearby.maximizer(V, sigma, weight, search)) is not None:
                    return sub
        if scales and budget > chooser.ALWAYS_BLOW_UP:  # the very smallest weights come first
            from .scaling.prover import ScalingProver

            if prover is None or prover.improvable:
                search.spend(chooser.BLOWUP_CALL * len(V.maps))
                prover = ScalingProver(V, sigma, effort, search)
            if (proof := prover.advance(chooser.GROWTH * budget, total)) is not None:
                return proof
            suspects.append(guess := prover.suspect())
            if guess is None or suspects.count(guess) != 2:  # seen twice, the iteration has settled
                continue
            if (sub := nearby.toward(V, sigma, guess, chooser.affordable_size(total), search)) is not None:
                return sub
    return None


def _with_large_weight(V: Exact, sigma: Integers, search: Search) -> Outcome:
    from . import nearby

    if (found := _without_blowup(V, sigma, search)) is not None:
        return found if isinstance(found, dict) else _split_at(V, sigma, found, search)
    if (cost := chooser.decomposition_cost(V, sigma)) < chooser.blowup_cost(V, sigma):
        search.spend(cost)
        return _by_decomposition(V, sigma, search)
    if chooser.blowup_size(V, sigma) <= limits.BLOWUP:
        shrunk = Shrunk(V, sigma, search)
        guess = shrunk.guess(SMALLEST)
        sub = nearby.simpler(V, sigma, sigma, guess, search) if guess and any(guess) else None
        return shrunk.decide() if sub is None else _split_at(V, sigma, sub, search)
    if sum(map(bool, sigma)) > 2:
        return _by_decomposition(V, sigma, search)
    raise LimitError(
        f"undecided: for a piece of dimension {V.dims}, scaling found no proof, no small weight found a "
        f"subrepresentation, and the blow-up would pass the limit of {limits.BLOWUP} rows"
    )


def _by_decomposition(V: Exact, sigma: Integers, search: Search) -> Outcome:
    from .cutting_plane import decompose

    def decide_ray(ray: Integers, tight: ExactSub | None) -> Outcome:
        if tight is None or chooser.is_cheap(V, ray):
            return decide(V, ray, search)
        return _split_at(V, ray, tight, search)

    found = decompose(V, sigma, decide_ray, enough=0)
    return (
        proofs.by_combination(sigma, V.dims, found) if isinstance(found, list) else _split_at(V, sigma, found, search)
    )
