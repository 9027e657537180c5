"""The text before a proposition: the field, the quiver, the representations, and the flag that the claim gives."""

from __future__ import annotations

from typing import Any

from .. import typeset
from ..io.certificates import decoded_field, decoded_matrix, decoded_members
from ..linalg.fields import QI
from .case import Case
from .printing import LISTED, box, displayed, equation, finite_field, in_words, name, number, vector

MEMBERS = 6  # of a flag, that are printed
ROWS = 80  # of all the matrices in one display


def field_symbols(problem: Any) -> tuple[str, str]:
    """How the text writes the field and its algebraic closure. For Q and Q(i), the complex numbers serve as that."""
    K = decoded_field(problem)
    if K.characteristic:
        symbol = finite_field(typeset.digits(K.characteristic), K.degree)
        return symbol, rf"\overline{{\mathbb{{F}}}}_{{{number(K.characteristic)}}}"
    return r"\mathbb{Q}(i)" if K == QI else r"\mathbb{Q}(\alpha)" if K.modulus else r"\mathbb{Q}", r"\mathbb{C}"


def generator(problem: Any) -> str:
    """The sentence that defines alpha, if the field has one."""
    K = decoded_field(problem)
    if K == QI or not K.modulus:
        return ""
    polynomial = number(typeset.polynomial(K.modulus)).replace(r"\alpha ", "x")
    if K.characteristic:
        prime_field = finite_field(typeset.digits(K.characteristic))
        return rf"Write $\K = {prime_field}(\alpha)$, where $\alpha$ is a root of ${polynomial}$. "
    return rf"Let $\alpha \in \mathbb{{C}}$ be any root of the irreducible polynomial ${polynomial}$. "


def quiver(problem: Any) -> str:
    names = [name(v) for v in problem["vertices"]]
    if max(len(names), len(problem["arrows"])) > LISTED:
        return (
            f"Let $Q$ be the quiver with ${len(names)}$ vertices and ${len(problem['arrows'])}$ arrows that the "
            "certificate lists. Vectors list the vertices in its order. "
        )
    arrows = [
        rf"${names[t]} \to {names[h]}$"
        if label == _default(problem, t, h)
        else rf"${name(label)}\colon {names[t]} \to {names[h]}$"
        for t, h, label in problem["arrows"]
    ]
    return (
        f"Let $Q$ be the quiver with {_the(['$' + v + '$' for v in names], 'vertex', 'vertices')}"
        f"{', in this order,' * (len(names) > 1)} and {_the(arrows, 'arrow', 'arrows')}. "
    )


def _default(problem: Any, t: int, h: int) -> str:
    return f"{problem['vertices'][t]}->{problem['vertices'][h]}"


def _the(items: list[str], one: str, many: str) -> str:
    return f"the {one if len(items) == 1 else many} {in_words(items)}" if items else f"no {many}"


def representation(problem: Any, letter: str, data: Any) -> str:
    dims, K = data["dimensions"], decoded_field(problem)
    start = rf"Let ${letter}$ be the representation of $Q$ over $\K$ of dimension ${vector(dims)}$"
    if not problem["arrows"]:
        return start + ".\n"
    if len(problem["arrows"]) <= LISTED and sum(dims[h] for _, h, _ in problem["arrows"]) <= ROWS:
        equations = [
            equation(applied(letter, name(label)), decoded_matrix(problem, m, dims[h], dims[t]), K)
            for (t, h, label), m in zip(problem["arrows"], data["matrices"])
        ]
        if all(equations):
            return start + " whose matrices, acting on columns, are\n" + displayed(list(filter(None, equations)))
    return start + " whose matrices, acting on columns, are listed in the certificate.\n"


def applied(letter: str, argument: str) -> str:
    """The space at a vertex, or the map of an arrow."""
    return letter + (argument if argument.startswith("(") else f"({argument})")


def chain(case: Case) -> str:
    """The claim's flag, from 0 to V."""
    count = len(case.supports) - 1
    inner = ["W"] if count == 1 else [f"W_{{{j}}}" for j in range(1, count + 1)]
    return r" \subset ".join(["0", *(inner if count <= 3 else [inner[0], r"\dots", inner[-1]]), "V"])


def members(case: Case) -> str:
    """The flag 0 <= W_1 <= ... <= W_k = V without its two ends. A single member is called W."""
    problem, count = case.problem, len(case.supports) - 1
    if count < 1:
        return ""
    letters = ["W"] if count == 1 and "other" not in problem else [f"W_{{{j}}}" for j in range(1, count + 1)]
    chain = r" \subseteq ".join(letters if count <= 3 else [letters[0], r"\dots", letters[-1]])
    start = f"Let ${chain}$ be the famil{'y' if count == 1 else 'ies'} of subspaces of $V$"
    if count <= MEMBERS:
        start += (
            f" of dimension{'s' * (count > 1)} {in_words([f'${vector(case.member(j + 1))}$' for j in range(count)])}"
        )
    if count <= MEMBERS and len(problem["vertices"]) <= LISTED and sum(problem["dimensions"]) <= ROWS:
        equations = _spans(case, letters)
        if equations and all(equations):
            spans = r", where $\langle M \rangle$ is the span of the rows of $M$" * any(
                "\\left" in x[0].text for x in equations
            )
            return f"{start} given as follows{spans}:\n{displayed(equations)}"
    return f"{start} whose bases are listed in the certificate.\n"


def _spans(case: Case, letters: list[str]) -> list[Any]:
    problem = case.problem
    found: list[Any] = []
    for j, (letter, bases) in enumerate(zip(letters, decoded_members(problem, case.claim["flag"]))):
        for v, (vertex, basis) in enumerate(zip(map(name, problem["vertices"]), bases)):
            left, known = applied(letter, vertex), case.member(j)[v]
            below = applied(letters[j - 1], vertex) if known else ""
            if basis.rows in (0, known, basis.cols):
                whole = applied("V", vertex)
                space = "0" if not basis.rows else whole if basis.rows == basis.cols else below
                found.append([box(f"{left} = {space}")])
            else:
                new = basis.take_rows(range(known, basis.rows))
                lines = equation(left, new, decoded_field(problem), below + " + " * bool(below) + " ")
                found.append(lines and [lines[0]._replace(text=angled(lines[0].text))])
    return found


def angled(text: str) -> str:
    return text.replace(r"\left(", r"\left\langle").replace(r"\right)", r"\right\rangle")


def setting(case: Case) -> list[str]:
    """The field and the quiver, the representations, and the flag."""
    problem = case.problem
    second = representation(problem, "W", problem["other"]) if "other" in problem else ""
    flag = members(case) if "flag" in case.claim else ""
    return [generator(problem) + quiver(problem), representation(problem, "V", problem) + second, flag]
