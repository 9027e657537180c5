"""Claims about stable and polystable representations, socles and S-equivalence."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from ..arithmetic.base import show_all
from ..certificate import kind
from ..objects.flags import Flag, read_flag
from ..objects.representation import Problem, Representation
from ..rejection import require
from ..rules.bounds import require_semistable
from ..rules.hom_bounds import HomBound, independent
from ..rules.polystability import Polystable, is_proved_semistable, require_polystable, require_weightless
from ..syntax import array, choice, record
from .homomorphisms import require_verdict


@kind("stable", "sigma")
def stable(problem: Problem, claim: Any, proof: Any) -> str:
    record(claim, "the claim", "kind")
    proved = require_polystable(problem.V, problem.sigma, proof).stable and problem.V.size
    require(proved, "stable", "the representation is 0, or the proof is only of polystability")
    return f"{problem.subject()} is stable over {problem.field.closure_name()}."


def _weightless(V: Representation, sigma: list[Any], data: Any, count: int | None, length: int | None = None) -> Flag:
    """A flag whose first `count` layers, or all of them, are nonzero of weight 0."""
    flag = read_flag(V, data, length)
    require(all(map(any, flag.layers[:count])), "layer-nonzero", "a layer is 0")
    require_weightless(sigma, flag.layers[:count])
    return flag


@kind("polystable", "sigma")
def polystable(problem: Problem, claim: Any, proof: Any) -> str:
    _, witness = record(claim, "the claim", "kind", "flag")
    splits = require_polystable(problem.V, problem.sigma, proof).splits
    require(splits or not problem.V.size, "non-scalar", "the proof has no endomorphism other than a scalar")
    statement = f"{problem.subject()} is polystable but not stable over {problem.field.closure_name()}."
    if witness is None:
        return statement
    dims = _weightless(problem.V, problem.sigma, witness, 2, 2).step(1)
    return f"{statement} The given subrepresentation of dimension {show_all(dims)} has weight 0."


def _require_attached(
    flag: Flag, j: int, both: Representation, blocks: list[Representation] | None, proof: Any
) -> None:
    """Every homomorphism from layer j + 1 to `both`, its extension by layer j, lands in layer j: no part splits off.

    If that layer is a direct sum of copies of the blocks, each of them is tested in its place.
    """
    lower = flag.factor(j)
    pairs = [(flag.factor(j + 1), proof)] if blocks is None else zip(blocks, array(proof, "the tests", len(blocks)))
    for upper, inner in pairs:
        bound = HomBound(flag.V.field, inner, beside="maps")
        bound.require(upper, both, len(independent(upper, lower, inner["maps"], bound.field)))


@kind("not-polystable", "sigma")
def not_polystable(problem: Problem, claim: Any, proof: Any) -> str:
    """In a polystable representation, every extension between subquotients of weight 0 splits."""
    flag = _weightless(problem.V, problem.sigma, record(claim, "the claim", "kind flag")[1], 2, 3)
    semistable, attached = record(proof, "the proof", "semistable attached")
    require_semistable(problem.V, problem.sigma, semistable)
    _require_attached(flag, 0, flag.subquotient(0, 2), None, attached)
    return (
        f"{problem.subject()} is semistable but not polystable: the given subrepresentation of dimension "
        f"{show_all(flag.step(1))} has weight 0 and is not a direct summand."
    )


def _polystable_layers(flag: Flag, sigma: list[Any], proofs: Any, semistable: Any) -> list[Polystable]:
    known = is_proved_semistable(flag.V, sigma, semistable)
    proofs = array(proofs, "the factors", len(flag.layers))
    return [require_polystable(flag.factor(j), sigma, proof, known) for j, proof in enumerate(proofs)]


def _neighbours(flag: Flag) -> Iterator[Representation]:
    """The subquotients of two consecutive layers, all cut from one change of basis."""
    V, starts = flag.subquotient(0, len(flag.layers)), [0] * len(flag.V.dims)
    empty = V.field.zero(0, 0)
    for lower, upper in pairwise(flag.layers):
        at = [range(start, start + m + n) for start, m, n in zip(starts, lower, upper)]
        arrows = [(t, h, m.select(at[h], at[t]).lowest_terms() if at[h] or at[t] else empty) for t, h, m in V.arrows]
        yield Representation(V.field, list(map(len, at)), arrows)
        starts = [start + m for start, m in zip(starts, lower)]


def _by_paths(flag: Flag, sigma: list[Any], proof: Any) -> None:
    """Member j of the flag is what all paths of length j kill."""
    record(proof, "a proof for a nilpotent representation", "rule")
    V, K = flag.subquotient(0, len(flag.layers)), flag.V.field
    require(not any(w for w, n in zip(sigma, V.dims) if n), "weight-zero", "the weight is not 0")
    levels = [[j for j, layer in enumerate(flag.layers) for _ in range(layer[v])] for v in range(len(V.dims))]
    leaving: list[list[Any]] = [[] for _ in V.dims]
    for t, h, m in V.arrows:
        lowered = all(levels[h][i] < levels[t][j] for i, j in m.nonzero())
        require(lowered, "layer-simple", "an arrow does not lower the flag")
        leaving[t].append((h, m))

    def layer(v: int, j: int) -> list[int]:
        return [i for i, level in enumerate(levels[v]) if level == j]

    for v, j in ((v, j) for v, own in enumerate(levels) for j in set(own) - {0}):
        down = K.stack([m.select(layer(h, j - 1), layer(v, j)) for h, m in leaving[v]], flag.layers[j][v])
        require(down.rank() == down.cols, "layer-attached", "all arrows send some vector down by more than one layer")


def _socle_layers(V: Representation, sigma: list[Any], data: Any, proof: Any) -> list[list[int]]:
    """The flag is the socle filtration."""
    flag = _weightless(V, sigma, data, None)
    if isinstance(proof, dict) and "rule" in proof:
        choice(proof, "rule", {"nilpotent": _by_paths}, "the proof")(flag, sigma, proof)
    else:
        factors, attached, semistable = record(proof, "the proof", "factors attached", "semistable")
        uppers = _polystable_layers(flag, sigma, factors, semistable)[1:]
        for j, (inner, both) in enumerate(zip(array(attached, "the attachments", len(uppers)), _neighbours(flag))):
            _require_attached(flag, j, both, uppers[j].blocks, inner)
    return flag.layers


@kind("socle", "sigma")
def socle(problem: Problem, claim: Any, proof: Any) -> str:
    found = _socle_layers(problem.V, problem.sigma, record(claim, "the claim", "kind flag")[1], proof)
    layers = ", ".join(map(show_all, found))
    return f"{problem.subject()} is semistable and has the given flag as its socle filtration, with layers [{layers}]."


@kind("radical", "sigma")
def radical(problem: Problem, claim: Any, proof: Any) -> str:
    """The powers of the radical are the annihilators of the socle filtration of the dual, for the opposite weight."""
    V, (_, data) = problem.V, record(claim, "the claim", "kind dual")
    dual = Representation(V.field, V.dims, [(h, t, m.transpose()) for t, h, m in V.arrows])
    layers = ", ".join(map(show_all, _socle_layers(dual, [-w for w in problem.sigma], data, proof)))
    return (
        f"{problem.subject()} is semistable. Its radical filtration consists of the annihilators of a flag of its "
        f"dual, and has the layers [{layers}], from the top down."
    )


def _graded(problem: Problem, V: Representation, data: Any, semistable: Any) -> Representation:
    """The direct sum of the factors of a flag, which are polystable of weight 0."""
    given, proofs = array(data, "a flag with its proofs", 2)
    flag = _weightless(V, problem.sigma, given, None)
    _polystable_layers(flag, problem.sigma, proofs, semistable)
    factors = [flag.factor(j).arrows for j in range(len(flag.layers))]
    arrows = [(t, h, V.field.diagonal([maps[a][2] for maps in factors])) for a, (t, h, _) in enumerate(V.arrows)]
    return Representation(V.field, V.dims, arrows)


@kind("s-equivalence", "sigma other")
def s_equivalence(problem: Problem, claim: Any, proof: Any) -> str:
    _, verdict = record(claim, "the claim", "kind equivalent")
    first, second, comparison, semistable = record(proof, "the proof", "first second comparison", "semistable")
    ours, theirs = array([None, None] if semistable is None else semistable, "the proofs of semistability", 2)
    A, B = _graded(problem, problem.V, first, ours), _graded(problem, problem.other, second, theirs)
    require_verdict(A, B, verdict, comparison)
    return (
        f"{problem.subject()} and the representation W of dimension {show_all(problem.other.dims)} are semistable "
        f"and {'' if verdict else 'not '}S-equivalent."
    )
