"""A LaTeX proposition with its proof, written from a certificate that has passed the checker."""

from __future__ import annotations

import json
import re
from dataclasses import replace
from typing import Any

from ..checker import Statement
from .arguments import collected
from .arguments.bounds import introduction, reduction
from .case import Case
from .printing import name, number
from .setting import chain, field_symbols, generator, setting

_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath,amssymb,amsthm}
\newtheorem{proposition}{Proposition}
\allowdisplaybreaks
\setlength{\emergencystretch}{3em}
\begin{document}
"""
_SEMISTABILITY = (
    r"For a weight $\sigma$ and a subrepresentation $\W$ put $\sigma(\W) = \sum_v \sigma(v) \dim \W(v)$. "
    r"A representation $V$ is \emph{$\sigma$-semistable} if $\sigma(V) = 0$ and $\sigma(\W) \le 0$ for all its "
    r"subrepresentations $\W$."
)
_CHECKED = r"""
The certificate is the supplementary file \texttt{certificate.json}. The program \texttt{check.py} beside it confirms in
exact arithmetic all that is said above of the data. The problem that it checks has the SHA-256 digest
\[\texttt{\footnotesize DIGEST}. \qedhere\]
"""
_WORDS = {
    "sigma": r"$\sigma$",
    "tau": r"$\tau$",
    "sigma(dim V)": r"$\sigma(V)$",
    "V": "$V$",
    "W": "$W$",
    "C": r"$\mathbb{C}$",
    ">=": r"$\ge$",
    "dim Hom(V, W)": r"$\dim \operatorname{Hom}(V, W)$",
    "dim Ext^1(V, W)": r"$\dim \operatorname{Ext}^1(V, W)$",
    "x": r"$\times$",
    "A - tB": "$A - tB$",
    "t": "$t$",
    "*": "",
    " - ": " $-$ ",
    "the given basis": "the basis that the certificate lists",
    "the given bases": "the bases that the certificate lists",
    "The given bases": "The bases that the certificate lists",
    "the given order": "the order in the certificate",
    "Dulmage-Mendelsohn": "Dulmage--Mendelsohn",
    "Harder-Narasimhan": "Harder--Narasimhan",
    "Brascamp-Lieb": "Brascamp--Lieb",
}
_CARRIED = (
    r"The certificate gives the subspaces as the images of subspaces of a second representation, under linear maps "
    r"that commute with the arrows. These maps are invertible modulo a prime, and so they are an isomorphism onto $V$. "
    r"What follows is checked in that copy of $V$."
)
_FIELD = r"(?<=over )(?:the algebraic closure of )?(?:GF\([0-9]+\)|Q\b)(?:\[a\]/\([-+*^0-9a]+\))?"


def _prose(case: Case) -> str:
    """The checker's statement, word by word, so that lines can break. Quoted names stay text."""
    words = dict(_WORDS)
    if "flag" in case.claim:
        words["the given flag"] = f"${chain(case)}$"
        first = "W" if len(case.supports) == 2 else "W_1"
        words |= {f"{the} given subrepresentation": f"{the} subrepresentation ${first}$" for the in ("the", "The")}

    def piece(match: re.Match[str]) -> str:
        word = match[0]
        if word[0] == '"':
            return f"${name(json.loads(word))}$"
        if match["field"]:
            return r"$\Kbar$" if word.startswith("the") else r"$\K$"
        if word == "a" and "field" in case.problem and re.match(r"[-+*^)]", match.string[match.end() :]):
            return r"$\alpha$"
        if word in words or word.isalpha():
            return words.get(word, word)
        if word in "()[]":
            return rf"\textup{{{word}}}"
        return word if word in " ,.:;-" else f"${number(word)}$"

    known = "|".join(
        re.escape(word) + r"(?![A-Za-z])" * word[-1].isalpha() for word in sorted(words, key=len, reverse=True)
    )
    numeral = r"-?[0-9][0-9/]*(?:\*[ia])?(?:\^[0-9]+)?|\^[0-9]+"
    return re.sub(rf'"(?:[^"\\]|\\.)*"|(?P<field>{_FIELD})|{known}|[A-Za-z]+|{numeral}|.', piece, case.statement)


def _texts(table: str, cases: list[Case]) -> list[str]:
    """From a table by kind, for a claim and the claim inside it."""
    entries = [(collected(table).get(case.claim["kind"]), case) for case in cases]
    return [_text(entry, case) for entry, case in entries if entry]


def _text(entry: Any, case: Case) -> str:
    return entry if isinstance(entry, str) else entry(case)


def _conventions(case: Case) -> str:
    if case.claim["kind"] in ("scaled", "ext", "nilpotent", "not-nilpotent"):
        return ""
    weighted = "sigma" in case.problem or case.claim["kind"] in ("skyscraper", "king-cone", "polytope")
    return r"Subrepresentations are taken over $\Kbar$. " + _SEMISTABILITY * weighted


def _proof(cases: list[Case]) -> list[str]:
    case, rules = cases[-1], collected("RULES")
    used = dict.fromkeys(part["rule"] for part in case.objects if part.get("rule") in rules)
    explained = [introduction(case), reduction(case), *(_text(rules[rule], case) for rule in used)]
    closing = "With the data of the certificate, this gives the bounds claimed above." if explained[0] else ""
    carried = _CARRIED if "isomorphism" in case.claim.get("flag", ()) else ""
    return [carried, *_texts("ARGUMENTS", cases), *explained, closing]


def document(certificate: Any, statement: Statement) -> str:
    problem, claim = certificate["problem"], certificate["claim"]
    cases = [Case(problem, claim, certificate["proof"], statement)]
    if "star" in claim:
        cases.append(replace(cases[0], claim=claim["star"]))
    statements = _texts("STATEMENTS", cases)
    paragraphs = [
        _conventions(cases[-1]) if "vertices" in problem else "",
        setting(cases[-1]) if "vertices" in problem else generator(problem),
        "\n".join(_texts("DEFINITIONS", cases[::-1])),
        "\\begin{proposition}\n" + ("\n".join(statements) or _prose(cases[0])) + "\n\\end{proposition}",
        "\\begin{proof}\n" + "\n\n".join(filter(None, _proof(cases))),
        _CHECKED.strip().replace("DIGEST", statement.digest.removeprefix("sha256:")) + "\n\\end{proof}",
    ]
    body = "\n\n".join(paragraph.strip() for paragraph in paragraphs if paragraph)
    return _PREAMBLE + "\n" + _with_symbols(body, cases[-1]) + "\n\n\\end{document}\n"


def _with_symbols(body: str, case: Case) -> str:
    """Spell out the macros for the field, its closure and a subrepresentation, which is U where W is taken."""
    field, closure = field_symbols(case.problem)
    taken = "other" in case.problem or "flag" in case.claim and len(case.supports) == 2
    macros = {"K": field, "Kbar": closure, "W": "U" if taken else "W"}
    body = re.sub(r"\\(Kbar|K|W)(?![A-Za-z])", lambda match: " " + macros[match[1]], body)
    # The space keeps a symbol apart from a command before it. After a dollar sign or a bracket it can go.
    body = body.replace("$ \\mathbb", "$\\mathbb")
    return re.sub(r"([$(_{]) ([WU])\b", r"\1\2", body)
