"""Claims about Brascamp-Lieb data, which are representations of a star."""

from __future__ import annotations

from typing import Any

from ..arithmetic.base import show_all
from ..certificate import kind
from ..objects.representation import Problem
from ..rejection import require
from ..syntax import choice, rational, record
from .king import maximizers, semistable, unbalanced
from .polyhedra import king_cone


def _require_star(problem: Problem) -> None:
    V = problem.V
    star = V.dims and [(t, h) for t, h, _ in V.arrows] == [(0, k) for k in range(1, len(V.dims))]
    require(star, "star", "the quiver is not a star with its centre first")


def exponents_of(problem: Problem) -> list[Any]:
    _require_star(problem)
    p = [-w for w in problem.sigma[1:]]
    require(problem.sigma[0] == 1 and all(x >= 0 for x in p), "exponents", "sigma is not (1, -p) with p >= 0")
    return p


@kind("brascamp-lieb", "sigma")
def brascamp_lieb(problem: Problem, claim: Any, proof: Any) -> str:
    """For sigma = (1, -p), the best subrepresentation over U has weight dim U - sum of p_i dim B_i U."""
    _, inner = record(claim, "the claim", "kind star")
    p = exponents_of(problem)
    rules = {"semistable": semistable, "unbalanced": unbalanced, "maximizers": maximizers}
    statement = choice(inner, "kind", rules, "the claim about the star")(problem, inner, proof)
    if inner["kind"] == "maximizers":
        require(rational(inner["value"], "the value") > 0, "violated", "no subspace violates the inequality")
    verdict = "feasible" if inner["kind"] == "semistable" else "not feasible"
    return f"The Brascamp-Lieb datum with exponents {show_all(p)} is {verdict}. {statement}"


@kind("brascamp-lieb-polytope")
def brascamp_lieb_polytope(problem: Problem, claim: Any, proof: Any) -> str:
    _, inner = record(claim, "the claim", "kind star")
    _require_star(problem)
    statement = choice(inner, "kind", {"king-cone": king_cone}, "the claim about the star")(problem, inner, proof)
    return f"The Brascamp-Lieb polytope is the set of p >= 0 with (1, -p) in the following cone. {statement}"
