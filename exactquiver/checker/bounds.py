"""Proofs of upper bounds on sigma(dim W) over all subrepresentations W, over C."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import floor, gcd, lcm
from typing import Any, NamedTuple

from .arithmetic import Exact, Rational, dot
from .blowup import blowup, sweeps
from .flags import Flag
from .flow import flow
from .rejection import require, within
from .representation import Representation
from .scaling import scaling
from .syntax import array, choice, rational, rationals, record


class Bound(NamedTuple):
    """Every W has sigma(W) <= value, and if equality holds then least <= dim W <= most, in total dimension."""

    value: Rational
    least: int
    most: int


def bound(V: Representation, sigma: Sequence[Rational], proof: Any, depth: int = 0) -> Bound:
    """Each rule sees the weight as coprime integers, 0 where V is 0, so that its bound may be rounded down."""
    within(depth, "nesting")
    rule = choice(proof, "rule", RULES, "a proof of a bound")
    den = lcm(*(w.denominator for w in sigma))
    whole = [w.numerator * (den // w.denominator) if n else 0 for w, n in zip(sigma, V.dims)]
    unit = gcd(*whole) or 1
    value, least, most = rule(V, [w // unit for w in whole], proof, depth + 1)
    if value != floor(value):
        least, most = 0, V.size
    return Bound(Fraction(floor(value) * unit, den), least, most)


def require_semistable(V: Representation, sigma: Sequence[Rational], proof: Any) -> None:
    require(dot(sigma, V.dims) == 0, "balanced", "the weight of the whole representation is not 0")
    require(bound(V, sigma, proof).value <= 0, "semistable", "the proof does not bound all weights by 0")


def _signs(V: Representation, sigma: list[int], proof: Any, depth: int) -> Bound:
    """No W does better than everything at the positive vertices and nothing at the negative ones."""
    record(proof, "a proof by signs", "rule")
    pairs = list(zip(sigma, V.dims))
    return Bound(
        sum(w * n for w, n in pairs if w > 0), sum(n for w, n in pairs if w > 0), sum(n for w, n in pairs if w >= 0)
    )


def _flag(V: Representation, sigma: list[int], proof: Any, depth: int) -> Bound:
    """W induces a subrepresentation of each factor, and their dimension vectors add up to that of W."""
    _, data, proofs = record(proof, "a proof by a flag", "rule flag factors")
    flag = Flag(V, data)
    bounds = [
        bound(flag.factor(j), sigma, p, depth) for j, p in enumerate(array(proofs, "the factors", len(flag.layers)))
    ]
    return Bound(sum(b.value for b in bounds), sum(b.least for b in bounds), sum(b.most for b in bounds))


def require_combination(V: Representation, sigma: Sequence[Rational], terms: list[tuple[Rational, list[Any]]]) -> None:
    require(all(c > 0 for c, _ in terms), "combination-sign", "a coefficient is not positive")
    equal = all(sum(c * weight[v] for c, weight in terms) == sigma[v] for v, n in enumerate(V.dims) if n)
    require(equal, "combination-sum", "the weights do not add up to sigma")


def terms_of(V: Representation, sigma: Sequence[Rational], proof: Any) -> list[tuple[Rational, list[Any], Any]]:
    """(coefficient, weight, proof) for each term of a positive combination that gives sigma."""
    given = [array(term, "a term", 3) for term in array(record(proof, "a combination", "rule terms")[1], "the terms")]
    terms = [(rational(c, "a coefficient"), rationals(w, "a weight", len(sigma)), inner) for c, w, inner in given]
    require_combination(V, sigma, [term[:2] for term in terms])
    return terms


def _combination(V: Representation, sigma: list[int], proof: Any, depth: int) -> Bound:
    """Bounds add along a positive combination of weights, and W attains the sum only if it attains each."""
    bounds = [(c, bound(V, weight, inner, depth)) for c, weight, inner in terms_of(V, sigma, proof)]
    least, most = max((b.least for _, b in bounds), default=0), min((b.most for _, b in bounds), default=V.size)
    return Bound(sum(c * b.value for c, b in bounds), least, most)


def _perturbation(V: Representation, sigma: list[int], proof: Any, depth: int) -> Bound:
    """With M = dim V + 1, bounds on M sigma(W) - dim W and on M sigma(W) + dim W bound sigma(W) and then dim W."""
    _, minus, plus = record(proof, "a perturbation", "rule minus plus")
    M = V.size + 1
    low = floor(bound(V, [M * w - 1 for w in sigma], minus, depth).value)
    high = floor(bound(V, [M * w + 1 for w in sigma], plus, depth).value)
    value = high // M
    return Bound(value, M * value - low, high - M * value)


def _paths(V: Representation, sigma: list[int], proof: Any, depth: int) -> Bound:
    """Replace the arrows by combinations of path maps from sources to sinks. W stays a subrepresentation."""
    _, data, inner = record(proof, "a proof by paths", "rule sweeps proof")
    count, run = sweeps(V, data, Exact.identity)
    within(count * V.size**2, "entries")
    arrows = [(s, t, X[t]) for s, w in enumerate(sigma) if w > 0 for X in run(s) for t in sorted(X) if sigma[t] < 0]
    return bound(Representation(V.dims, arrows), sigma, inner, depth)


RULES: dict[str, Any] = {
    "signs": _signs,
    "blow-up": lambda V, sigma, proof, depth: blowup(V, sigma, proof),
    "scaling": lambda V, sigma, proof, depth: scaling(V, sigma, proof),
    "flow": lambda V, sigma, proof, depth: flow(V, sigma, proof),
    "flag": _flag,
    "combination": _combination,
    "perturbation": _perturbation,
    "paths": _paths,
}
