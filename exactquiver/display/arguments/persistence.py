"""The statement and the argument for the skyscraper invariant of a persistence module."""

from __future__ import annotations

from collections.abc import Sequence

from ... import typeset
from ..case import Case

LISTED = 12  # generators, relations or factors; more are left to the certificate


def _number(text: str) -> str:
    return typeset.latex_number(typeset.shortened(text))


def _pair(values: Sequence[object]) -> str:
    return rf"\left({_number(str(values[0]))}, {_number(str(values[1]))}\right)"


def _combination(terms: str) -> str:
    words, text = terms.split(), ""
    for j, c in zip(words[::2], words[1::2]):
        size = _number(c.lstrip("-"))
        text += ("-" if c[0] == "-" else "+") + ("" if size == "1" else size) + f"e_{{{j}}}"
    return text.removeprefix("+") or "0"


def _module(case: Case) -> str:
    generators, relations = case.problem["generators"], case.problem["relations"]
    field = rf"over a field of characteristic ${_number(case.problem['characteristic'])}$"
    if any(boundary for _, _, boundary in generators):
        return f"Let $M$ be the homology {field} of the complex of free modules in the certificate"
    if not generators or max(len(generators), len(relations)) > LISTED:
        counts = f"${len(generators)}$ generators and ${len(relations)}$ relations"
        return f"Let $M$ be the module {field} with the {counts} in the certificate"
    born = ", ".join(f"$e_{{{g}}}$ at ${_pair(element)}$" for g, element in enumerate(generators))
    killed = ", ".join(f"${_combination(element[2])}$ at ${_pair(element)}$" for element in relations)
    return f"Let $M$ be the module {field} with the generators {born}, and " + (
        f"the relations {killed}" if relations else "no relation"
    )


def _statement(case: Case) -> str:
    xs, ys = case.problem["x"], case.problem["y"]
    setting = f"{_module(case)}. Let the corner be $c = {_pair(case.problem['corner'])}$. "
    if len(xs) * len(ys) != 1:
        points = rf"the ${len(xs)} \times {len(ys)}$ points"
        return f"{setting}At {points} of the grid in the certificate, $M$ has the skyscraper factors listed there."
    factors, point = case.claim["factors"][0][0], rf"$\alpha = {_pair([xs[0], ys[0]])}$"
    if not factors:
        return f"{setting}At {point}, $M$ has no skyscraper factor."
    listed = ", ".join(f"${_pair(factor)}$" for factor in factors[:LISTED])
    more = ", and so on as in the certificate" if len(factors) > LISTED else ""
    return f"{setting}At {point}, the skyscraper factors of $M$ have the dimensions and slopes {listed}{more}."


DEFINITIONS = {
    "persistence": (
        r"Let $M$ be a persistence module over $\mathbb{R}^2$, and let $\alpha$ lie below a corner $c$ in both "
        r"coordinates. The \emph{area} of a subspace $U \subseteq M_\alpha$ is the integral, over "
        r"$\alpha \le \beta < c$, of the dimension of the image of $U$ in $M_\beta$. The \emph{skyscraper factors} at "
        r"$\alpha$ are the factors $U_k/U_{k-1}$ of the Harder--Narasimhan filtration of $M_\alpha$ for the slope "
        r"$(\dim U_k - \dim U_{k-1})/(\operatorname{area} U_k - \operatorname{area} U_{k-1})$. At a point that is not "
        r"below $c$ there are none."
    )
}
STATEMENTS = {"persistence": _statement}
ARGUMENTS = {
    "persistence": (
        r"The certificate may first list pairs of basis elements that cancel, by changes of basis that respect the "
        r"grades from the first point on. This does not change the module there. "
        r"The presentation is block diagonal, and the factors of a direct sum are those of its summands, with equal "
        r"slopes put together. For each summand and each point $\alpha$, the certificate gives an ordered basis of the "
        r"fibre, divided into layers. Gaussian elimination at all grades yields, for each $k$, the staircase of the "
        r"grades at which the $k$-th vector depends on those before it. The area of a layer is the sum of the areas "
        r"below its staircases, and the resulting slopes do not increase. It remains to see that each layer is "
        r"semistable, which is clear in dimension $1$."
        "\n\n"
        r"For a layer $E$ of dimension $n$, let $a(A)$ be the area of the grades at which its kernel is the subspace "
        r"$A$. Then $E$ is semistable if and only if every subspace $U$ has "
        r"\[e(U) = \sum_A a(A) \bigl(n \dim(U \cap A) - \dim U \dim A\bigr) \le 0.\] "
        r"On a box of points that no step of a staircase crosses, each $a(A)$ is affine in each coordinate of "
        r"$\alpha$, so it suffices to prove this at the corners of the box."
    )
}
RULES = {
    "uncrossing": (
        r"Since $\dim(U \cap A) + \dim(U \cap B) \le \dim(U \cap (A + B)) + \dim(U \cap A \cap B)$, with equality for "
        r"$U = E$, moving equal weight from $A$ and $B$ to $A + B$ and $A \cap B$ does not lower $e(U)$. The "
        r"certificate lists such moves after which only $0$ and $E$ have weight, and then $e(U) = 0$."
    ),
    "star": (
        r"The inclusions $A \to E$ are a representation of a star quiver. For the weight $\sigma$ that is $n\,a(A)$ at "
        r"$A$ and $-\sum_A a(A) \dim A$ at $E$, the subrepresentation formed by $U$ and the spaces $U \cap A$ has "
        r"weight $e(U)$. So it suffices that no subrepresentation has positive weight."
    ),
}
