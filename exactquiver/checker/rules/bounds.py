"""Proofs of upper bounds on sigma(dim W) over all subrepresentations W, over the algebraic closure."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import floor, gcd, lcm
from typing import Any, NamedTuple

from ..arithmetic.base import Rational, dot
from ..budget import spend
from ..objects.flags import is_on_support, read_flag
from ..objects.representation import Representation
from ..rejection import require
from ..syntax import array, choice, rational, rationals, record, register

RULES: dict[str, Any] = {}  # each is a function of V, sigma and the proof that returns value, least and most


class Bound(NamedTuple):
    """Every W has sigma(W) <= value, and if equality holds then least <= dim W <= most, in total dimension."""

    value: int | Fraction
    least: int
    most: int


def bound(V: Representation, sigma: Sequence[Rational], proof: Any) -> Bound:
    """Each rule sees the weight as coprime integers, 0 where V is 0, so that its bound may be rounded down."""
    spend(5000 + 1000 * len(V.dims))
    rule = choice(proof, "rule", RULES, "a proof of a bound")
    den = lcm(*(w.denominator for w in sigma))
    whole = [w.numerator * (den // w.denominator) if n else 0 for w, n in zip(sigma, V.dims)]
    unit = gcd(*whole) or 1
    value, least, most = rule(V, [w // unit for w in whole], proof)
    if value != floor(value):
        least, most = 0, V.size
    return Bound(Fraction(floor(value) * unit, den), least, most)


def require_semistable(V: Representation, sigma: Sequence[Rational], proof: Any) -> None:
    require(dot(sigma, V.dims) == 0, "balanced", "the weight of the whole representation is not 0")
    require(bound(V, sigma, proof).value <= 0, "semistable", "the proof does not bound all weights by 0")


@register(RULES, "signs")
def _signs(V: Representation, sigma: list[int], proof: Any) -> Bound:
    """No W does better than everything at the positive vertices and nothing at the negative ones."""
    record(proof, "a proof by signs", "rule")
    pairs = list(zip(sigma, V.dims))
    return Bound(
        sum(w * n for w, n in pairs if w > 0), sum(n for w, n in pairs if w > 0), sum(n for w, n in pairs if w >= 0)
    )


@register(RULES, "flag")
def _flag(V: Representation, sigma: list[int], proof: Any) -> Bound:
    """W induces a subrepresentation of each factor, and their dimension vectors add up to that of W."""
    _, data, proofs = record(proof, "a proof by a flag", "rule flag factors")
    flag = read_flag(V, data)
    bounds = []
    for j, inner in enumerate(array(proofs, "the factors", len(flag.supports))):
        if is_on_support(inner):
            vertices, factor = flag.factor_on_support(j)
            bounds.append(bound(factor, [sigma[v] for v in vertices], inner))
            continue
        bounds.append(bound(flag.factor(j), sigma, inner))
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


@register(RULES, "combination")
def _combination(V: Representation, sigma: list[int], proof: Any) -> Bound:
    """Bounds add along a positive combination of weights, and W attains the sum only if it attains each."""
    bounds = [(c, bound(V, weight, inner)) for c, weight, inner in terms_of(V, sigma, proof)]
    least, most = max((b.least for _, b in bounds), default=0), min((b.most for _, b in bounds), default=V.size)
    return Bound(sum(c * b.value for c, b in bounds), least, most)


@register(RULES, "perturbation")
def _perturbation(V: Representation, sigma: list[int], proof: Any) -> Bound:
    """With M = dim V + 1, bounds on M sigma(W) - dim W and on M sigma(W) + dim W bound sigma(W) and then dim W."""
    _, minus, plus = record(proof, "a perturbation", "rule minus plus")
    M = V.size + 1
    low = floor(bound(V, [M * w - 1 for w in sigma], minus).value)
    high = floor(bound(V, [M * w + 1 for w in sigma], plus).value)
    value = high // M
    return Bound(value, M * value - low, high - M * value)


@register(RULES, "dual")
def _dual(V: Representation, sigma: list[int], proof: Any) -> Bound:
    """The annihilator of W is a subrepresentation of the dual, of weight sigma(W) - sigma(V) for -sigma."""
    value, least, most = bound(V.dual(), [-w for w in sigma], record(proof, "a proof on the dual", "rule proof")[1])
    return Bound(value + dot(sigma, V.dims), V.size - most, V.size - least)


@register(RULES, "support")
def _support(V: Representation, sigma: list[int], proof: Any) -> Bound:
    """Zero spaces and zero arrows put no condition on a subrepresentation."""
    kept = {v: k for k, v in enumerate(v for v, n in enumerate(V.dims) if n)}
    W = Representation(V.field, [V.dims[v] for v in kept], [(kept[t], kept[h], m) for t, h, m in V.arrows if m])
    return bound(W, [sigma[v] for v in kept], record(proof, "a proof on the support", "rule proof")[1])
