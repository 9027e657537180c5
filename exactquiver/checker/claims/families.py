"""Claims about all fibres of a family: a generic answer, and exactly the places where it differs."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from ..arithmetic.base import dot, show_all
from ..arithmetic.parametric import Parametric, flattened
from ..certificate import KINDS, kind
from ..objects.family import Family, Member
from ..objects.flags import read_flag
from ..rejection import require, within
from ..rules.candidates import require_no_other
from ..rules.charts import Paths, compressed, hom_chart, point, semistable_chart, stable_chart
from ..syntax import array, boolean, choice, index, record

KEYS = "kind generic exceptions undecided"


class Generic(NamedTuple):
    """An answer that holds wherever a chart is not singular, or at every place if `chart` is None."""

    answer: str
    chart: Callable[[Any], list[Parametric]] | None
    answers: dict[str, Any]  # the kinds of claim that a fibre may have, each with a function that words its answer


def _statement(family: Family, claim: Any, proof: Any, generic: Generic) -> str:
    charts, candidates, fibres = record(proof, "the proof", "charts candidates fibres")
    undecided = [family.nonzero(x, "an undecided place") for x in array(claim["undecided"], "the undecided places")]
    t, listed, exceptions = family.parameter, list(undecided), []
    for exceptional, given in ((True, claim["exceptions"]), (False, fibres)):
        for data in array(given, "the fibres"):
            place, problem = family.fibre(data)
            worded = choice(data["claim"], "kind", generic.answers, "the claim about a fibre")
            KINDS[data["claim"]["kind"]][0](problem, data["claim"], data["proof"])
            answer = worded(problem, data["claim"])
            require((answer != generic.answer) == exceptional, "exception", "a fibre is listed on the wrong side")
            listed.append(place)
            exceptions += [f"{'at the roots of ' * bool(t)}{family.shown(place)}, where it {answer}"] * exceptional
    if generic.chart is None:
        array(charts, "the charts", 0)
        record(candidates, "the candidates", "")
    else:
        require_no_other(family, list(map(generic.chart, array(charts, "the charts"))), listed, candidates)
    poles = [family.shown(d) for d in family.denominators if not t or d.terms[1:]]
    left_out = [text for text in dict.fromkeys([*poles, *map(family.shown, undecided)]) if text != "1"]
    where = f"for all {t}" if t else "in every characteristic"
    if generic.chart is None:
        where = f"for any {t}" if t else "in any characteristic"
    return (
        f"{family.described()} {generic.answer} {where}"
        + (" except " + "; ".join(exceptions)) * bool(exceptions)
        + f". Nothing is claimed at the {'roots' if t else 'prime factors'} of {', '.join(left_out)}" * bool(left_out)
        + "."
    )


def _saying(words: str, kinds: str) -> dict[str, Any]:
    return {name: lambda problem, claim: words for name in kinds.split()}


def generic_semistability(family: Family, claim: Any) -> Generic:
    _, generic, *_, flag = record(claim, "the claim", KEYS, "flag")
    answers = _saying("is semistable", "semistable") | _saying("is not semistable", "unstable unbalanced")
    V, sigma = family.member, family.sigma
    if boolean(generic, "the generic answer"):
        record(claim, "the claim", KEYS)
        return Generic("is semistable", lambda chart: semistable_chart(V, sigma, chart), answers)
    shown = dot(sigma, V.dims) != 0 if flag is None else dot(sigma, family.factors(flag, 2)[0].dims) > 0
    require(shown, "family-unstable", "nothing shows that the generic fibre is not semistable")
    return Generic("is not semistable", None, answers)


def _homomorphisms(family: Family, V: Member, W: Member, data: Any) -> int:
    """Their number. They are independent at one value of t, so generically, and in no fibre is Hom smaller."""
    at, basis = record(data, "the homomorphisms", "at maps")
    within(len(array(basis, "the maps")) * dot(V.dims, W.dims), "entries")
    K, maps = family.field, []
    for given in basis:
        f = [family.read(x, "a map", m, n) for x, m, n in zip(array(given, "a map", family.count), W.dims, V.dims)]
        commutes = not any(f[h] * a - b * f[t] for (t, h, a), (_, _, b) in zip(V.arrows, W.arrows))
        require(commutes, "family-commutes", "a map does not commute with the arrows")
        maps.append(f)
    t = index(at, "the value of the parameter")
    values = [flattened(K, [f[v] for f in maps], m * n).at(t) for v, (m, n) in enumerate(zip(W.dims, V.dims))]
    require(K.beside(values, len(maps)).rank() == len(maps), "family-independent", "the homomorphisms are dependent")
    return len(maps)


def generic_stability(family: Family, claim: Any) -> Generic:
    _, generic, _, _, flag, endomorphisms = record(claim, "the claim", KEYS, "flag endomorphisms")
    answers = _saying("is stable", "stable") | _saying("is not stable", "polystable not-polystable unstable unbalanced")
    V, sigma = family.member, family.sigma
    if boolean(generic, "the generic answer"):
        record(claim, "the claim", KEYS)
        require(any(V.dims), "family-nonzero", "the zero representation is not stable")
        return Generic("is stable", lambda chart: stable_chart(family, chart), answers)
    shown = dot(sigma, V.dims) != 0 or not any(V.dims)
    if flag is not None:
        record(claim, "the claim", KEYS + " flag")
        lower, upper = family.factors(flag, 2)
        shown = any(lower.dims) and any(upper.dims) and dot(sigma, lower.dims) >= 0
    if endomorphisms is not None:
        shown = _homomorphisms(family, V, V, endomorphisms) > 1
    require(shown, "family-not-stable", "nothing shows that the generic fibre is not stable")
    return Generic("is not stable", None, answers)


def _type(layers: list[list[int]]) -> str:
    return f"has the Harder-Narasimhan type [{', '.join(map(show_all, layers))}]"


def generic_type(family: Family, claim: Any) -> Generic:
    """The flag is the filtration wherever its factors are semistable."""
    factors, sigma, tau = family.factors(record(claim, "the claim", KEYS)[1]), family.sigma, family.tau
    positive = all(t > 0 for t, n in zip(tau, family.V.dims) if n) and all(any(U.dims) for U in factors)
    require(positive, "family-slopes", "tau is not positive on the support, or a factor is 0")
    slopes = [Fraction(dot(sigma, U.dims), dot(tau, U.dims)) for U in factors]
    require(all(a > b for a, b in pairwise(slopes)), "family-decreasing", "the slopes do not decrease strictly")

    def chart(data: Any) -> list[Parametric]:
        own = zip(factors, slopes, array(data, "a chart", len(factors)))
        return [A for U, mu, x in own for A in semistable_chart(U, [s - mu * t for s, t in zip(sigma, tau)], x)]

    answers = {"harder-narasimhan": lambda problem, own: _type(read_flag(problem.V, own["flag"]).layers)}
    return Generic(_type([U.dims for U in factors]), chart, answers)


def generic_rank(family: Family, claim: Any) -> Generic:
    """A shrunk subspace bounds the rank above, and a point of the blow-up of order d and rank d r bounds it below."""
    V = family.member
    kronecker = len(V.dims) == 2 and all((t, h) == (0, 1) for t, h, _ in V.arrows)
    require(kronecker, "family-kronecker", "the quiver is not a Kronecker quiver")
    shrunk = family.factors(record(claim, "the claim", KEYS)[1], 2)[0]
    rank = V.dims[0] - shrunk.dims[0] + shrunk.dims[1]

    def chart(data: Any) -> list[Parametric]:
        d, blocks, left, right = record(data, "a chart", "d blocks left right")
        return [compressed(point(Paths(V), [index(d, "the order", start=1), -d], blocks), d * rank, left, right)]

    answers = {"nc-rank": lambda problem, own: f"has noncommutative rank {own['rank']}"}
    return Generic(f"has noncommutative rank {rank}", chart, answers)


def generic_hom(family: Family, claim: Any) -> Generic:
    """Each arrow of both families is multiplied by both its denominators, which keeps Hom away from the poles."""
    V, W = (
        U._replace(arrows=[(t, h, m.times(d)) for (t, h, m), d in zip(U.arrows, other.denominators)])
        for (U, _), other in zip(family.given, reversed(family.given))
    )
    k = _homomorphisms(family, V, W, record(claim, "the claim", KEYS)[1])
    answers = {"hom": lambda problem, own: f"has dim Hom(V, W) = {len(own['basis'])}"}
    return Generic(f"has dim Hom(V, W) = {k}", lambda chart: hom_chart(family, V, W, k, chart), answers)


@kind("family-semistability", "sigma", Family)
def family_semistability(family: Family, claim: Any, proof: Any) -> str:
    return _statement(family, claim, proof, generic_semistability(family, claim))


@kind("family-stability", "sigma", Family)
def family_stability(family: Family, claim: Any, proof: Any) -> str:
    return _statement(family, claim, proof, generic_stability(family, claim))


@kind("family-harder-narasimhan", "sigma tau", Family)
def family_harder_narasimhan(family: Family, claim: Any, proof: Any) -> str:
    return _statement(family, claim, proof, generic_type(family, claim))


@kind("family-nc-rank", "", Family)
def family_nc_rank(family: Family, claim: Any, proof: Any) -> str:
    return _statement(family, claim, proof, generic_rank(family, claim))


@kind("family-hom", "other", Family)
def family_hom(family: Family, claim: Any, proof: Any) -> str:
    text = _statement(family, claim, proof, generic_hom(family, claim))
    return f"{text} Here W is the other family, of dimension {show_all(family.other.dims)}."
