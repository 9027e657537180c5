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
from .short_proofs import short_proof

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
_CHECKED = r"""The certificate is the supplementary file \texttt{FILE}. The program \texttt{check.py} beside it
confirms in exact arithmetic all that is said above of the data. The problem that it checks has the SHA-256 digest
\[\texttt{\footnotesize DIGEST}. \qedhere\]"""
_SECOND_PROOF = r"""% The supplementary file FILE holds a second proof, which check.py verifies.
% Its problem has the SHA-256 digest DIGEST."""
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
_FIELD = r"(?<=over )(?:the algebraic closure of )?(?:GF\([0-9]+\)|Q\b)(?:\(i\)|\[a\]/\([-+*^0-9a]+\))?"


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


def _conventions(case: Case) -> list[str]:
    if case.claim["kind"] in ("scaled", "ext", "hom", "isomorphism", "nilpotent", "not-nilpotent"):
        return []
    weighted = "sigma" in case.problem or case.claim["kind"] in ("skyscraper", "king-cone", "polytope")
    return [r"Subrepresentations are taken over $\Kbar$."] + [_SEMISTABILITY] * weighted


def _proof(cases: list[Case]) -> list[str]:
    case, rules = cases[-1], collected("RULES")
    used = dict.fromkeys(part["rule"] for part in case.objects if part.get("rule") in rules)
    explained = [introduction(case), reduction(case), *(_text(rules[rule], case) for rule in used)]
    closing = "With the data of the certificate, this gives the bounds claimed above." if explained[0] else ""
    carried = _CARRIED if "isomorphism" in case.claim.get("flag", ()) else ""
    return [carried, *_texts("ARGUMENTS", cases), *explained, closing]


def _proved(cases: list[Case], file: str, short: bool) -> str:
    def filled(text: str) -> str:
        return text.replace("FILE", file).replace("DIGEST", cases[0].statement.digest.removeprefix("sha256:"))

    if short and (own := short_proof(cases[-1])):
        paragraphs, remark = [*_texts("ARGUMENTS", cases[:-1]), own], "\n" + filled(_SECOND_PROOF)
    else:
        paragraphs, remark = [*_proof(cases), filled(_CHECKED)], ""
    return "\\begin{proof}\n" + "\n\n".join(filter(None, paragraphs)) + "\n\\end{proof}" + remark


def _is_abridged(text: str) -> bool:
    """Whether it leaves some data to the certificate."""
    return any(sign in text for sign in ("certificate", r"\dots", r"\ldots"))


class Document:
    """Propositions, one after the other. What has been said for one is not said again for the next."""

    def __init__(self) -> None:
        self.paragraphs: list[str] = []
        self.conventions: set[str] = set()
        self.setting: list[str] = []

    def add(self, certificate: Any, statement: Statement, file: str = "certificate.json", short: bool = True) -> None:
        """With `short`, a proof by hand is looked for. Otherwise the proof explains the certificate."""
        problem, claim = certificate["problem"], certificate["claim"]
        cases = [Case(problem, claim, certificate["proof"], statement)]
        if "base" in problem:
            return self._add_family(cases[0], file)
        if "star" in claim:
            cases.append(replace(cases[0], claim=claim["star"]))
        case, statements = cases[-1], _texts("STATEMENTS", cases)
        data = setting(case) if "vertices" in problem else [generator(problem)]
        paragraphs = [
            self._once(_conventions(case) if "vertices" in problem else [], case),
            self._changed(data, case),
            self._once(_texts("DEFINITIONS", cases[::-1]), case),
            "\\begin{proposition}\n" + ("\n".join(statements) or _prose(cases[0])) + "\n\\end{proposition}",
            _proved(cases, file, short and not any(map(_is_abridged, data))),
        ]
        self.paragraphs += [_with_symbols(paragraph, case).strip() for paragraph in paragraphs if paragraph]

    def _add_family(self, case: Case, file: str) -> None:
        from .families.proposition import paragraphs

        texts, end = paragraphs(case), "\n\\end{proof}"
        closing = "\n\n" + _CHECKED + end if any(map(_is_abridged, texts)) else f"{end}\n{_SECOND_PROOF}"
        digest = case.statement.digest.removeprefix("sha256:")
        texts[-1] = texts[-1].rstrip() + closing.replace("FILE", file).replace("DIGEST", digest)
        self.paragraphs += [_with_symbols(text, case).strip() for text in texts]
        self.setting = []

    def _once(self, texts: list[str], case: Case) -> str:
        """A convention that names the field is said again when the field changes."""
        keys = [text + field_symbols(case.problem)[1] * ("\\Kbar" in text) for text in texts]
        new = [text for text, key in zip(texts, keys) if key not in self.conventions]
        self.conventions = {key for key in self.conventions if not key.startswith(tuple(texts))} | set(keys)
        return "\n".join(new)

    def _changed(self, parts: list[str], case: Case) -> str:
        """The parts from the first on that differs. A matrix that is not printed may differ unseen."""
        parts, before = [_with_symbols(part, case) for part in parts], self.setting
        self.setting = parts
        for k, part in enumerate(parts):
            if before[k : k + 1] != [part] or _is_abridged(part):
                return "".join(parts[k:])
        return ""

    def text(self) -> str:
        return _PREAMBLE + "\n" + "\n\n".join(self.paragraphs) + "\n\n\\end{document}\n"


def document(certificate: Any, statement: Statement, short: bool = True) -> str:
    """Of one proposition."""
    whole = Document()
    whole.add(certificate, statement, short=short)
    return whole.text()


def _with_symbols(body: str, case: Case) -> str:
    """Spell out the macros for the field, its closure and a subrepresentation, which is U where W is taken."""
    field, closure = field_symbols(case.problem)
    taken = "other" in case.problem or "flag" in case.claim and len(case.supports) == 2
    macros = {"K": field, "Kbar": closure, "W": "U" if taken else "W"}
    body = re.sub(r"\\(Kbar|K|W)(?![A-Za-z])", lambda match: " " + macros[match[1]], body)
    # The space keeps a symbol apart from a command before it. After a dollar sign or a bracket it can go.
    body = body.replace("$ \\mathbb", "$\\mathbb")
    return re.sub(r"([$(_{]) ([WU])\b", r"\1\2", body)
