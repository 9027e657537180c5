"""The theorem for each kind of claim."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from types import MappingProxyType
from typing import Any, NamedTuple

from ..checker.syntax import rational, rationals
from ..errors import InputError
from ..io.certificates import decoded_members, decoded_module
from ..linalg.subspace import Subspace
from ..quivers.module import Exact, ExactSub, dims_of
from ..quivers.weight import dot
from . import syntax
from .doubling import continued
from .factor import Factor
from .search import bound_on_factor, maximality
from .words import spanning_words


class Claim(NamedTuple):
    """A claim and its problem, from a certificate that has passed the checker."""

    V: Exact
    problem: Any
    data: Any

    @property
    def weights(self) -> list[str]:
        """The names of those that the problem has."""
        return [key for key in ("sigma", "tau") if key in self.problem]

    def weight(self, name: str) -> Sequence[Fraction]:
        return [Fraction(x) for x in rationals(self.problem[name], name)]

    def numerators(self, name: str) -> tuple[int, ...]:
        return syntax.cleared(self.weight(name))[0]

    def members(self) -> list[ExactSub]:
        """Of the flag, without 0."""
        return [tuple(map(Subspace.spanned, member)) for member in decoded_members(self.problem, self.data["flag"])]

    def whole(self) -> Factor:
        return Factor(self.V, self.V.zero(), self.V.full())


class Theorem(NamedTuple):
    """The statement is about the field F. The `named` subrepresentations join V and the weights in Problem.v."""

    statement: str
    script: str
    witness: Sequence[str] = ()
    named: Mapping[str, ExactSub] = MappingProxyType({})


def _proved(statement: str, soundness: str, *witness: str) -> Theorem:
    return Theorem(statement, f"by apply: {soundness}; run_checker.", witness)


def _with_dimensions(named: dict[str, ExactSub], theorem: Theorem) -> Theorem:
    """A statement about some subrepresentations, preceded by their dimension vectors."""
    vectors = syntax.sequence(syntax.row(dims_of(W)) for W in named.values())
    dimensions = f"[seq dimension_vector (spanned F V B) | B <- {syntax.sequence(named)}] = {vectors}"
    return Theorem(
        f"{dimensions} /\\\n  {theorem.statement}",
        f"split; first by apply: Filtrations.dimensions_sound; run_checker.\n{theorem.script}",
        theorem.witness,
        named,
    )


def _semistability(claim: Claim) -> str:
    return syntax.definition("bound", "proof", syntax.proof(bound_on_factor(claim.whole(), claim.numerators("sigma"))))


def _semistable(claim: Claim) -> Theorem:
    return _proved("semistable F V sigma", "(King.semistable_sound F (p := Witness.bound))", _semistability(claim))


def _unbalanced(claim: Claim) -> Theorem:
    return _proved("weigh sigma (whole F V) <> 0%R /\\ ~ semistable F V sigma", "King.unbalanced_sound")


def _unstable(claim: Claim) -> Theorem:
    statement = "destabilizing sigma (spanned F V W) /\\ ~ semistable F V sigma"
    return _with_dimensions({"W": claim.members()[0]}, _proved(statement, "King.unstable_sound"))


def _stable(claim: Claim) -> Theorem:
    run, words = continued(claim.whole(), claim.numerators("sigma"), spanning_words)
    return _proved(
        "stable F V sigma",
        "(Stability.stable_sound F (witness := Witness.run) (w := Witness.spanning))",
        syntax.definition("run", "doubling", syntax.doubling(run)),
        syntax.definition("spanning", "words", syntax.words(words)),
    )


def _not_stable(claim: Claim) -> Theorem:
    """Whether V is polystable is no part of the theorem."""
    if "flag" not in claim.data:
        raise InputError(
            "the Coq export refutes stability by a subrepresentation of weight 0 other than 0 and V, and this result "
            "has none over its field; export `semistability`, or ask again over a field where V splits"
        )
    theorem = Theorem(
        "semistable F V sigma /\\ weightless sigma (spanned F V W) /\\ ~ stable F V sigma",
        "split; first by apply: (King.semistable_sound F (p := Witness.bound)); run_checker.\n"
        "by apply: Stability.weightless_sound; run_checker.",
        [_semistability(claim)],
    )
    return _with_dimensions({"W": claim.members()[0]}, theorem)


def _with_extremes(claim: Claim, sigma: tuple[int, ...], statement: str, soundness: str) -> Theorem:
    smallest, largest, _ = claim.members()
    bounds = syntax.definition("bounds", "maximality", syntax.maximality(maximality(claim.V, sigma, smallest, largest)))
    theorem = _proved(statement, f"({soundness} F (proofs := Witness.bounds))", bounds)
    return _with_dimensions({"smallest": smallest, "largest": largest}, theorem)


def _maximizers(claim: Claim) -> Theorem:
    value = rational(claim.data["value"], "the value")
    fraction = f"fraction {syntax.integer(value.numerator)}%bigZ {syntax.integer(value.denominator)}%bigZ"
    statement = f"maximizers sigma ({fraction}) (spanned F V smallest) (spanned F V largest)"
    return _with_extremes(claim, claim.numerators("sigma"), statement, "King.maximizers_sound")


def _nc_rank(claim: Claim) -> Theorem:
    statement = f"nc_rank F V {claim.data['rank']:d} (spanned F V smallest 0) (spanned F V largest 0)"
    return _with_extremes(claim, (1, -1), statement, "Rank.rank_sound")


def _harder_narasimhan(claim: Claim) -> Theorem:
    """A factor F is semistable for the slope if it is so for the weight tau(F) sigma - sigma(F) tau."""
    V, sigma, tau, members = claim.V, claim.numerators("sigma"), claim.numerators("tau"), claim.members()
    proofs = []
    for lower, upper in zip([V.zero(), *members], members):
        F = Factor(V, lower, upper)
        rise, run = dot(sigma, F.dims), dot(tau, F.dims)
        proofs.append(bound_on_factor(F, tuple(run * s - rise * t for s, t in zip(sigma, tau))))
    named = {f"W{j}": W for j, W in enumerate(members, 1)}
    theorem = _proved(
        f"harder_narasimhan sigma tau [seq spanned F V B | B <- {syntax.sequence(named)}]",
        "(Filtrations.harder_narasimhan_sound F (proofs := Witness.bounds))",
        syntax.definition("bounds", "seq proof", syntax.sequence(map(syntax.proof, proofs))),
    )
    return _with_dimensions(named, theorem)


THEOREMS: dict[str, Callable[[Claim], Theorem]] = {
    "semistable": _semistable,
    "unbalanced": _unbalanced,
    "unstable": _unstable,
    "stable": _stable,
    "polystable": _not_stable,
    "not-polystable": _not_stable,
    "maximizers": _maximizers,
    "nc-rank": _nc_rank,
    "harder-narasimhan": _harder_narasimhan,
}


def claim_of(certificate: Any) -> Claim:
    problem, kind = certificate["problem"], certificate["claim"]["kind"]
    if kind not in THEOREMS:
        raise InputError(f"the Coq export has no theorem for a claim of kind {kind!r}, only for {', '.join(THEOREMS)}")
    return Claim(decoded_module(problem), problem, certificate["claim"])
