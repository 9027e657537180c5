"""The certificate as a whole: its format, the kinds of claim, and the statement proved."""

from __future__ import annotations

import json
from typing import Any

from . import homomorphisms, king, nilpotent, polyhedra, scaling, stability
from .arithmetic import show_all
from .rejection import LIMITS, CertificateLimitError, require, within
from .representation import Problem
from .syntax import choice, rational, record

FORMAT = "exactquiver-certificate/1"


class Statement(str):
    """What a certificate proves, in words. `kind` is the kind of its claim; `digest` identifies its problem."""

    kind: str
    _problem: str

    @property
    def digest(self) -> str:
        from hashlib import sha256

        return "sha256:" + sha256(self._problem.encode()).hexdigest()


def _require_star(problem: Problem) -> None:
    V = problem.V
    star = V.dims and [(t, h) for t, h, _ in V.arrows] == [(0, k) for k in range(1, len(V.dims))]
    require(star, "star", "the quiver is not a star with its centre first")


def _brascamp_lieb(problem: Problem, claim: Any, proof: Any) -> str:
    """For sigma = (1, -p), the best subrepresentation over U has weight dim U - sum of p_i dim B_i U."""
    _, inner = record(claim, "the claim", "kind star")
    _require_star(problem)
    p = [-w for w in problem.sigma[1:]]
    require(problem.sigma[0] == 1 and all(x >= 0 for x in p), "exponents", "sigma is not (1, -p) with p >= 0")
    rules = {"semistable": king.semistable, "unbalanced": king.unbalanced, "maximizers": king.maximizers}
    statement = choice(inner, "kind", rules, "the claim about the star")(problem, inner, proof)
    if inner["kind"] == "maximizers":
        require(rational(inner["value"], "the value") > 0, "violated", "no subspace violates the inequality")
    verdict = "feasible" if inner["kind"] == "semistable" else "not feasible"
    return f"The Brascamp-Lieb datum with exponents {show_all(p)} is {verdict}. {statement}"


def _brascamp_lieb_polytope(problem: Problem, claim: Any, proof: Any) -> str:
    _, inner = record(claim, "the claim", "kind star")
    _require_star(problem)
    statement = choice(inner, "kind", {"king-cone": polyhedra.king_cone}, "the claim about the star")(
        problem, inner, proof
    )
    return f"The Brascamp-Lieb polytope is the set of p >= 0 with (1, -p) in the following cone. {statement}"


KINDS: dict[str, tuple[Any, str, Any]] = {  # the reader of the problem, what else the problem holds, and the check
    "semistable": (Problem, "sigma", king.semistable),
    "unbalanced": (Problem, "sigma", king.unbalanced),
    "unstable": (Problem, "sigma", king.unstable),
    "maximizers": (Problem, "sigma", king.maximizers),
    "harder-narasimhan": (Problem, "sigma tau", king.harder_narasimhan),
    "skyscraper": (Problem, "", king.skyscraper),
    "nc-rank": (Problem, "", king.nc_rank),
    "coarse-dm": (Problem, "", king.coarse_dm),
    "brascamp-lieb": (Problem, "sigma", _brascamp_lieb),
    "scaled": (Problem, "", scaling.scaled),
    "nilpotent": (Problem, "", nilpotent.nilpotent),
    "not-nilpotent": (Problem, "", nilpotent.not_nilpotent),
    "program-zero": (nilpotent.Program, "", nilpotent.program_zero),
    "program-nonzero": (nilpotent.Program, "", nilpotent.program_nonzero),
    "polytope": (Problem, "", polyhedra.polytope),
    "king-cone": (Problem, "", polyhedra.king_cone),
    "brascamp-lieb-polytope": (Problem, "", _brascamp_lieb_polytope),
    "stable": (Problem, "sigma", stability.stable),
    "polystable": (Problem, "sigma", stability.polystable),
    "not-polystable": (Problem, "sigma", stability.not_polystable),
    "socle": (Problem, "sigma", stability.socle),
    "s-equivalence": (Problem, "sigma other", stability.s_equivalence),
    "hom": (Problem, "other", homomorphisms.hom),
    "isomorphism": (Problem, "other", homomorphisms.isomorphism),
}


def check(certificate: Any) -> Statement:
    """The statement that the certificate proves. Raises `CertificateError` if it proves nothing."""
    version, problem, claim, proof = record(certificate, "a certificate", "format problem claim proof")
    require(version == FORMAT, "format", f"the format is not {FORMAT}")
    reader, needs, rule = choice(claim, "kind", KINDS, "the claim")
    try:
        statement = Statement(rule(reader(problem, needs), claim, proof))
    except RecursionError:
        within(LIMITS["nesting"] + 1, "nesting")
    except MemoryError:
        raise CertificateLimitError("limit", "out of memory") from None
    statement.kind, statement._problem = claim["kind"], json.dumps(problem, sort_keys=True, separators=(",", ":"))
    return statement
