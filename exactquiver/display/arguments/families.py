"""Why a fibre has the generic answer: the witness, and the lemma behind the charts."""

from __future__ import annotations

import re

from ..case import Case

_POINT = (
    r"For an integer weight $\rho$, let $A$ be a square matrix from $\rho(v)$ copies of each $V(v)$ with $\rho(v) > 0$"
    r" to $-\rho(v)$ copies of each with $\rho(v) < 0$, whose blocks are combinations of the maps of paths. It sends "
    r"the copies of a subrepresentation $U$ into copies of $U$. So where $\det A \ne 0$ we have $\rho(U) \le 0$, and "
    r"$\rho(V) = 0$."
)
_MULTIPLE = r" Below, $\rho$ is a positive multiple of WEIGHT wherever $V$ is not $0$, so $V$ is then semistable."
_COMBINED = (
    r" Below, WEIGHT is a positive combination of such weights wherever $V$ is not $0$, with the coefficients $c$ if "
    r"there are several. So $V$ is semistable where all their determinants are nonzero."
)
_COUNTING = r" No dimension vector strictly between $0$ and $\dim V$ has weight $0$, so a semistable fibre is stable."
_INVERSES = (
    r" If moreover $\sigma(U) = 0$, then $\rho(U) = 0$, and $A$ is a bijection between those copies. So the blocks of "
    r"any multiple $G$ of $A^{-1}$ preserve $U$, and we use them as further arrows; $G_{i,j}$ is the block in row $i$ "
    r"and column $j$."
)
_RANK_ONE = (
    r" Suppose that a map of rank one, the product $xy$ of a column and a row, is a combination of closed paths at a "
    r"vertex $v$. Then either $x \in U(v)$, or $y$ vanishes on $U(v)$. If the images of $x$ under paths span each "
    r"space, the first case gives $U = V$. If the products of $y$ with paths span each dual space, the second gives $U"
    r" = 0$."
)
_COMMUTATORS = (
    r" Let $X$, $Y$ and $Z$ be combinations of closed paths at a vertex $v$ of dimension $n$, and let $T$ be the "
    r"matrix of the traces of $[X^i, Y][X^j, Z]$ for $0 < i, j < n$. If $U(v)$ is neither $0$ nor $V(v)$, then $\det T"
    r" = 0$. Indeed, traces may be taken on $U(v) \oplus V(v)/U(v)$, where some polynomial in $X$ of a degree from $1$"
    r" to $n - 1$ is $0$ or the projection to a summand, and so commutes with $Y$."
)
_STEPS = r" Any polynomials in $X$ of the degrees $1$ to $n - 1$ may stand for its powers."
_LINKS = (
    r" If a combination of closed paths through $v$ is invertible at another vertex, then $U$ is $0$ or everything "
    r"there when it is so at $v$."
)
_INVARIANT = (
    r"The arrows map the given spans into each other, identically, and their bases stay independent in every fibre. "
)
_SEMICONTINUITY = (
    r"The certificate lists homomorphisms that are linearly independent in the generic fibre. Homomorphisms are the "
    r"solutions of a linear system, whose rank can only drop in a special fibre. So no fibre has fewer. "
)


def _points(terms: list[object], weight: str = r"$\sigma$") -> str:
    return (_POINT + (_COMBINED if len(terms) > 1 else _MULTIPLE).replace("WEIGHT", weight)) * bool(terms)


def _trivial(case: Case) -> str:
    return r"The weight $\sigma(V)$ is not $0$." if any(case.problem["dimensions"]) else r"Each fibre is $0$."


def _semistability(case: Case) -> str:
    if case.claim["generic"]:
        return _points(max(case.proof["charts"], key=len)) or r"The weight vanishes wherever $V$ is not $0$."
    return (
        _INVARIANT + "So $W$ is a subrepresentation of positive weight in each."
        if "flag" in case.claim
        else _trivial(case)
    )


def _stability(case: Case) -> str:
    if "flag" in case.claim:
        return _INVARIANT + r"So $W$ is a subrepresentation other than $0$ and $V$, and $\sigma(W) \ge 0$."
    if "endomorphisms" in case.claim:
        return _SEMICONTINUITY + "But the endomorphisms of a stable representation are the scalars."
    if not case.claim["generic"]:
        return _trivial(case)
    charts = case.proof["charts"]
    rules, terms = {chart["rule"] for chart in charts}, max((chart["terms"] for chart in charts), key=len)
    return (
        (_points(terms) or r"The weight is $0$, so stable means simple. Let $U$ be a subrepresentation of a fibre.")
        + _COUNTING * ("counting" in rules)
        + _INVERSES * any(chart.get("inverses") for chart in charts)
        + _RANK_ONE * ("rank-one" in rules)
        + (
            _COMMUTATORS
            + _STEPS * any("steps" in chart for chart in charts)
            + _LINKS * (len(case.problem["dimensions"]) > 1)
        )
        * ("commutators" in rules)
    )


def _type(case: Case) -> str:
    terms: list[object] = max((own for chart in case.proof["charts"] for own in chart), key=len, default=[])
    points = _points(terms, r"$\sigma - \mu(F)\tau$")
    return (
        _INVARIANT * (len(case.claim["generic"]["layers"]) > 1)
        + r"A chain is the Harder--Narasimhan filtration wherever each factor $F$ is semistable for "
        + r"$\sigma - \mu(F)\tau$, since the slopes decrease. "
        + (re.sub(r"\bV\b", "F", points) or "These weights vanish on the factors.")
    )


def _rank(case: Case) -> str:
    return (
        (_INVARIANT + "So $W$ bounds the rank from above. ") * any(case.claim["generic"]["layers"][0])
        + r"If a matrix $B$ of $d \times d$ blocks, each a combination of the arrows, has rank at least $dr$, then no "
        + r"subspace shrinks by more than $n - r$, where $n$ is the number of columns of an arrow. "
        + r"That holds where a matrix $A = LBM$ of size $dr$ is invertible."
    )


def _hom(case: Case) -> str:
    return _SEMICONTINUITY * bool(case.claim["generic"]["maps"]) + (
        r"Conversely, where the images of some vectors under paths are a basis of each space, a homomorphism is "
        r"determined by its values on these vectors. The values satisfy each linear relation between those images. "
        r"So a nonzero minor of that linear system bounds the dimension from above."
    )


ARGUMENTS = {
    "family-semistability": _semistability,
    "family-stability": _stability,
    "family-harder-narasimhan": _type,
    "family-nc-rank": _rank,
    "family-hom": _hom,
}
