"""The statements and arguments for King's criterion, filtrations, matrix spaces and Brascamp-Lieb data."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ...checker.syntax import rational
from ...quivers.weight import dot
from ..case import Case
from ..printing import LISTED, in_words, listed, number, vector
from ..setting import chain


def _sigma(case: Case) -> str:
    return rf"$\sigma = {vector(case.weight())}$"


def weighed(case: Case, dims: Sequence[int]) -> str:
    """The weight of a dimension vector, with the sum written out if it is short."""
    terms = [rf"{number(w)} \cdot {n}" for w, n in zip(case.weight(), dims) if w and n]
    steps = " + ".join(terms).replace("+ -", "- ") + " = " if 1 < len(terms) <= 8 else ""
    return steps + number(dot(case.weight(), dims))


def unbalanced(case: Case) -> str:
    return rf"We have $\sigma(V) = {weighed(case, case.problem['dimensions'])} \ne 0$."


def unstable(case: Case) -> str:
    return (
        r"Each arrow maps the space of $W$ at its tail into that at its head, so $W$ is a subrepresentation. "
        rf"Its weight is $\sigma(W) = {weighed(case, case.member(1))} > 0$."
    )


def _slopes(case: Case) -> list[Fraction]:
    def total(weight: list[Any], layer: dict[int, int]) -> Any:
        return sum(weight[v] * n for v, n in layer.items())

    sigma, tau = case.weight(), case.weight("tau")
    return [Fraction(total(sigma, layer), total(tau, layer)) for layer in case.supports]


def _filtration(case: Case) -> str:
    start = rf"For {_sigma(case)} and $\tau = {vector(case.weight('tau'))}$, "
    slopes = [f"${number(slope)}$" for slope in _slopes(case)]
    if not slopes:
        return start + "the Harder--Narasimhan filtration of $V = 0$ has no factor."
    if len(slopes) == 1:
        return start + rf"the Harder--Narasimhan filtration of $V$ is $0 \subset V$, with the slope {slopes[0]}."
    dims = [f"${vector(case.layer(j))}$" for j in range(len(slopes))] if len(slopes) <= LISTED else []
    return (
        f"{start}the Harder--Narasimhan filtration of $V$ is ${chain(case)}$. Its factors have "
        f"{f'the dimensions {in_words(dims)}, and ' * bool(dims)}the slopes {in_words(slopes)}."
    )


def _filtration_argument(case: Case) -> str:
    if len(case.supports) <= 1:
        return (
            r"It suffices that $V$ is semistable for the weight $\sigma - \mu(V)\tau$, which vanishes on $V$. "
            r"The certificate bounds this weight by $0$ on all subrepresentations $\W$."
        )
    return (
        rf"The arrows preserve each member of ${chain(case)}$, and the slopes of the factors decrease strictly. It "
        r"remains to show that each factor $F$ is semistable for the weight $\sigma - \mu(F)\tau$, which vanishes on "
        r"$F$. The certificate bounds this weight by $0$ on all subrepresentations $\W$ of $F$."
    )


def _extremes(value: Any) -> str:
    return (
        rf"The arrows preserve $W_1$ and $W_2$, and both have the weight ${number(value)}$. The certificate shows that "
        rf"each subrepresentation has $\sigma(\W) \le {number(value)}$, and that in the case of equality its total "
        r"dimension lies between those of $W_1$ and $W_2$. Since "
        r"$\sigma(\W + \W') + \sigma(\W \cap \W') = \sigma(\W) + \sigma(\W')$, sums and intersections of maximizers "
        r"are maximizers. So one of least dimension lies in all others, and one of greatest dimension contains all "
        r"others."
    )


def _blocks(case: Case) -> str:
    sizes = [rf"${layer.get(1, 0)} \times {layer.get(0, 0)}$" for layer in case.supports]
    if not sizes:
        return "The coarse Dulmage--Mendelsohn decomposition of $V = 0$ has no block."
    return f"The coarse Dulmage--Mendelsohn decomposition of the matrices of $V$ is given by ${chain(case)}$. " + (
        f"Its diagonal blocks have the sizes {in_words(sizes)}."
        if sizes[1:]
        else f"It has one block, of size {sizes[0]}."
    )


def _feasible(case: Case) -> str:
    exponents = listed([number(-w) for w in case.weight()[1:]])
    verdict = "feasible" if case.claim["star"]["kind"] == "semistable" else "not feasible"
    return f"The Brascamp--Lieb datum with the exponents $p = ({exponents})$ is {verdict}."


_SLOPE = (
    r"The \emph{slope} of a nonzero representation $F$ is $\mu(F) = \sigma(F)/\tau(F)$. The \emph{Harder--Narasimhan "
    r"filtration} is the unique chain of subrepresentations whose factors $F$ have strictly decreasing slopes and are "
    r"semistable for $\sigma - \mu(F)\tau$."
)
_DATUM = (
    r"The matrices $B_1, \dots, B_m$ of $V$ form a \emph{Brascamp--Lieb datum} on the space $E$ at the first vertex. "
    r"It is \emph{feasible} for exponents $p \ge 0$ if $\dim U \le \sum p_j \dim B_j U$ for all subspaces $U$ of $E$, "
    r"and $\dim E$ is the sum of the $p_j$ times the numbers of rows of the $B_j$."
)
_STAR = (
    r"Among the subrepresentations with a given space $U$ at the first vertex, the one with the spaces $B_j U$ has the "
    r"greatest weight for $\sigma = (1, -p)$, namely $\dim U - \sum p_j \dim B_j U$. So the datum is feasible for $p$ "
    r"exactly when $V$ is $\sigma$-semistable."
)
SHRUNK = (
    r"Let $\sigma = (1, -1)$. The maximizers of $\sigma$ among the subrepresentations are the pairs "
    r"$(U, \sum A_k U)$ with $U$ maximally shrunk. "
)
_PLAIN_WEIGHT = r"For a weight $\sigma$ and a subrepresentation $\W$ put $\sigma(\W) = \sum_v \sigma(v) \dim \W(v)$. "

DEFINITIONS = {
    "maximizers": r"A \emph{maximizer} is a subrepresentation of the greatest weight.",
    "harder-narasimhan": _SLOPE,
    "nc-rank": (
        r"The \emph{noncommutative rank} of matrices $A_k$ with $n$ columns is the rank of $\sum x_k A_k$ over the "
        r"free skew field. It equals $n - \max(\dim U - \dim \sum A_k U)$ over all subspaces $U$, and a $U$ that "
        r"attains the "
        r"maximum is \emph{maximally shrunk}. " + _PLAIN_WEIGHT
    ),
    "coarse-dm": (
        _PLAIN_WEIGHT + r"Call $V$ \emph{semistable} for $\sigma$ if $\sigma(V) = 0$ and $\sigma(\W) \le 0$ for all "
        r"$\W$. Let $\sigma = (1, 0)$ and $\tau = (1, 1)$. " + _SLOPE + r" In bases adapted to it all matrices of $V$ "
        r"are block upper triangular. This is their \emph{coarse Dulmage--Mendelsohn decomposition}."
    ),
    "brascamp-lieb": _DATUM,
    "brascamp-lieb-polytope": _DATUM,
}
STATEMENTS = {
    "semistable": lambda case: rf"For {_sigma(case)}, the representation $V$ is $\sigma$-semistable.",
    "unbalanced": lambda case: rf"For {_sigma(case)}, the representation $V$ is not $\sigma$-semistable.",
    "unstable": lambda case: rf"For {_sigma(case)}, the representation $V$ is not $\sigma$-semistable.",
    "maximizers": lambda case: (
        rf"For {_sigma(case)}, the greatest weight of a subrepresentation of $V$ is "
        rf"${number(rational(case.claim['value'], 'the value'))}$. The smallest maximizer is $W_1$ and the largest is "
        rf"$W_2$."
    ),
    "harder-narasimhan": _filtration,
    "nc-rank": lambda case: (
        f"The matrices of $V$ have the noncommutative rank ${case.claim['rank']}$. Their smallest and their largest "
        "maximally shrunk subspace are the spaces of $W_1$ and of $W_2$ at the first vertex."
    ),
    "coarse-dm": _blocks,
    "brascamp-lieb": _feasible,
    "brascamp-lieb-polytope": r"The datum is feasible for $p \ge 0$ exactly if $V$ is $(1, -p)$-semistable.",
}
ARGUMENTS = {
    "semistable": lambda case: (
        rf"We have $\sigma(V) = {weighed(case, case.problem['dimensions'])}$. "
        r"The certificate bounds $\sigma(\W)$ by $0$ for all subrepresentations $\W$, as follows."
    ),
    "unbalanced": unbalanced,
    "unstable": unstable,
    "maximizers": lambda case: _extremes(rational(case.claim["value"], "the value")),
    "nc-rank": lambda case: SHRUNK + _extremes(case.problem["dimensions"][0] - case.claim["rank"]),
    "harder-narasimhan": _filtration_argument,
    "coarse-dm": _filtration_argument,
    "brascamp-lieb": _STAR,
    "brascamp-lieb-polytope": _STAR,
}
