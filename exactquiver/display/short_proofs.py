"""For a small problem, a proof that a reader can follow, and repeat in any computer algebra system.

It is found when the supplement is written, and owes nothing to the proof in the certificate.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import product
from math import prod
from typing import Any

from ..io.certificates import decoded_members, decoded_module
from ..problems.harder_narasimhan import harder_narasimhan
from ..quivers.module import Exact, Module
from ..quivers.quiver import Quiver
from ..quivers.representation import Representation
from ..quivers.weight import balanced, dot, primitive
from .arguments.king import SHRUNK, unbalanced, unstable, weighed
from .case import Case
from .printing import LISTED, displayed, equation, in_words, name, number, vector
from .semi_invariants import TooLong, Writer
from .setting import MEMBERS, angled, applied

LARGEST = 36  # the total dimension of a small problem
MOST_VECTORS = 10_000  # dimension vectors that are run through


def short_proof(case: Case) -> str | None:
    """None if the problem is large, or its claim has no such proof."""
    problem, writer = case.problem, _WRITERS.get(case.claim["kind"])
    if writer is None or sum(problem["dimensions"]) > LARGEST or len(problem["arrows"]) > LISTED:
        return None
    try:
        return writer(case, decoded_module(problem))
    except TooLong:
        return None


def _balance(case: Case, V: Exact) -> str:
    return rf"We have $\sigma(V) = {weighed(case, V.dims)}$. "


def _semistable(case: Case, V: Exact) -> str:
    return _balance(case, V) + Writer(case, V, case.weight()).semistable(r"\sigma")


def _stable(case: Case, V: Exact) -> str:
    sigma = case.weight()
    writer = Writer(case, V, sigma)
    text = _balance(case, V) + writer.semistable(r"\sigma") + "\n\n"
    if prod(n + 1 for n in V.dims) <= MOST_VECTORS:
        vectors = product(*(range(n + 1) for n in V.dims))
        if sum(dot(sigma, e) == 0 for e in vectors) == 2:
            return text + f"No dimension vector strictly between $0$ and ${vector(V.dims)}$ has the weight $0$."
    return text + writer.stable()


def _factor_of(case: Case, V: Exact, bases: list[Any], j: int) -> tuple[Exact, str]:
    """W_(j + 1)/W_j, and the text that gives its bases and its matrices."""
    letter, problem = f"F_{{{j + 1}}}", case.problem
    own = [range(low, high) for low, high in zip(case.member(j), case.member(j + 1))]
    maps = [(t, h, bases[h].T.solve(m @ bases[t].take_rows(own[t]).T).take_rows(own[h])) for t, h, m in V.maps]
    spaces = [
        equation(applied(letter, name(v)), basis.take_rows(at), V.field, " ")
        for v, basis, at in zip(problem["vertices"], bases, own)
        if at
    ]
    arrows = [
        equation(applied(letter, name(label)), m, V.field)
        for (_, _, label), (_, _, m) in zip(problem["arrows"], maps)
        if m.rows and m.cols
    ]
    if not all(spaces + arrows):
        raise TooLong
    lines = [[x[0]._replace(text=angled(x[0].text))] for x in spaces if x] + [x for x in arrows if x]
    text = f"In the bases of the classes of the rows shown, ${letter}$ is\n{displayed(lines)}"
    return Module(V.field, list(map(len, own)), maps), text


def _filtration(case: Case, V: Exact) -> str:
    count, sigma, tau = len(case.supports), case.weight(), case.weight("tau")
    if not 0 < count <= MEMBERS:
        raise TooLong
    if count == 1:
        theta = primitive(balanced(sigma, tau, V.dims))
        start = rf"It suffices that $V$ is semistable for $\theta = {vector(theta)}$, a positive multiple of "
        return start + r"$\sigma - \mu(V)\tau$. " + Writer(case, V, theta).semistable(r"\theta")
    paragraphs = [
        r"The arrows preserve each member of the chain, and the slopes of its factors decrease strictly. It remains to "
        r"show that each factor $F_j$ is semistable for a positive multiple $\theta_j$ of $\sigma - \mu(F_j)\tau$."
    ]
    return "\n\n".join(paragraphs + _factors(case, V, all_bases=False))


def _factors(case: Case, V: Exact, all_bases: bool) -> list[str]:
    """For each factor of a Harder-Narasimhan filtration, the proof that it is semistable."""
    bases, paragraphs = decoded_members(case.problem, case.claim["flag"])[-1], []
    for j in range(len(case.supports)):
        theta = primitive(balanced(case.weight(), case.weight("tau"), case.layer(j)))
        letter, symbol = f"F_{{{j + 1}}}", rf"\theta_{{{j + 1}}}"
        start = f"For ${letter}$ we take ${symbol} = {vector(theta)}$. "
        if all_bases or any(primitive(theta, case.layer(j))):
            factor, text = _factor_of(case, V, bases, j)
            paragraphs.append(start + text + Writer(case, factor, theta, letter).semistable(symbol))
        else:
            paragraphs.append(start + f"It is $0$ wherever ${letter}$ is not, so there is nothing to show.")
    return paragraphs


def _weighted(case: Case, **weights: list[str]) -> Case:
    """For a claim that fixes its own weights."""
    return replace(case, problem=case.problem | weights)


def _maximizers(case: Case, V: Exact) -> str:
    """They are members of the Harder-Narasimhan filtration for the slope sigma/dim."""
    quiver = Quiver([(t, h) for t, h, _ in V.maps], range(len(V.dims)))
    result = harder_narasimhan(Representation._of(quiver, V), case.weight())
    if not 0 < len(result.slopes) <= MEMBERS:
        raise TooLong
    if list(result.slopes) == [0]:
        return _semistable(case, V) + " The greatest weight is therefore $0$, and $0$ and $V$ have it."
    chain = replace(_weighted(case, tau=["1"] * len(V.dims)), claim=result.certificate["claim"])
    slopes = in_words([rf"$\mu_{{{j}}} = {number(mu)}$" for j, mu in enumerate(result.slopes, 1)])
    start = (
        r"The rows shown below form a basis at each vertex, and those of $F_1, \dots, F_j$ span a subrepresentation. "
        rf"The factors $F_j$ have the slopes $\mu_j = \sigma(F_j)/\dim F_j$, namely {slopes}. We show that each is "
        r"semistable for a positive multiple $\theta_j$ of $\sigma - \mu_j \dim$."
    )
    end = (
        r"A subrepresentation $\W$ of $V$ induces some $\W_{(j)} \subseteq F_j$, so "
        r"$\sigma(\W) \le \sum_j \mu_j \dim \W_{(j)}$. This is greatest exactly if $\W_{(j)}$ is $F_j$ where "
        r"$\mu_j > 0$ and $0$ where $\mu_j < 0$. Then $\W$ lies between $W_1$, which the factors of positive slope "
        r"make up, and $W_2$, which adds any of slope $0$. Both have the weight "
        f"${number(dot(case.weight(), case.member(1)))}$."
    )
    return "\n\n".join([start, *_factors(chain, V, all_bases=True), end])


def _nc_rank(case: Case, V: Exact) -> str:
    return SHRUNK + _maximizers(_weighted(case, sigma=["1", "-1"]), V)


_WRITERS: dict[str, Callable[[Case, Exact], str]] = {
    "unbalanced": lambda case, _: unbalanced(case),
    "unstable": lambda case, _: unstable(case),
    "semistable": _semistable,
    "stable": _stable,
    "harder-narasimhan": _filtration,
    "coarse-dm": lambda case, V: _filtration(_weighted(case, sigma=["1", "0"], tau=["1", "1"]), V),
    "maximizers": _maximizers,
    "nc-rank": _nc_rank,
}
