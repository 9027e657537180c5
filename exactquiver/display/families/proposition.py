"""The setting, the statement and the proof for a family. Where they are small, all polynomials are shown."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import gcd, prod
from typing import Any

from ... import typeset
from ...checker.arithmetic.base import show_polynomial
from ...checker.arithmetic.parametric import Parametric, determinant
from ...checker.claims import families as claims
from ...checker.objects.flags import read_flag
from ...checker.rules.candidates import integer
from ...checker.syntax import row
from ...families.polynomials import Poly
from ...io.families import decoded, field_of
from ...linalg.exact import fmpz
from ..arguments import collected
from ..case import Case
from ..printing import LISTED, WIDTH, Box, box, displayed, in_words, vector
from ..setting import generator, quiver
from . import charts
from .symbols import ROWS, Symbols, equations, grid

_GENERIC = {
    "family-semistability": claims.generic_semistability,
    "family-stability": claims.generic_stability,
    "family-harder-narasimhan": claims.generic_type,
    "family-nc-rank": claims.generic_rank,
    "family-hom": claims.generic_hom,
}
_WEIGHT = r"For a subrepresentation $U$ over an algebraic closure, put $\sigma(U) = \sum_v \sigma(v) \dim U(v)$. "
_SEMISTABLE = r"A representation $V$ is \emph{semistable} if $\sigma(V) = 0$ and $\sigma(U) \le 0$ for all $U$."
_STABLE = r" It is \emph{stable} if also $V \ne 0$, and only $0$ and $V$ have weight $0$."
_TYPE = (
    r" The \emph{Harder--Narasimhan type} lists the dimension vectors of the factors of the unique filtration in which"
    r" the slopes $\mu(F) = \sigma(F)/\tau(F)$ decrease strictly, and each factor $F$ is semistable for $\sigma - "
    r"\mu(F)\tau$."
)
_RANK = (
    r"The \emph{noncommutative rank} of matrices with $n$ columns is $n$ minus the most by which a subspace shrinks, "
    r"when it is replaced by the sum of its images."
)
_DEFINITIONS = {
    "family-semistability": _WEIGHT + _SEMISTABLE,
    "family-stability": _WEIGHT + _SEMISTABLE + _STABLE,
    "family-harder-narasimhan": _WEIGHT + _SEMISTABLE + _TYPE,
    "family-nc-rank": _RANK,
    "family-hom": "",
}


class _Text:
    def __init__(self, case: Case) -> None:
        self.case, self.kind, self.s = case, case.claim["kind"], Symbols(case)
        self.family, self.t = self.s.family, self.s.t
        self.generic = _GENERIC[self.kind](self.family, case.claim)
        self.primes = self.s.parameter is None

    def given(self, letter: str, side: Any) -> str:
        ring = r"\mathbb{Q}" if self.primes else rf"\K({self.t})"
        start = (
            rf"Let ${letter}$ be the representation of $Q$ over ${ring}$ of dimension ${vector(side.numerator.dims)}$"
        )
        arrows = list(zip(self.s.arrows, side.numerator.arrows, side.denominators))
        if not arrows:
            return start + ".\n"
        if len(arrows) <= LISTED and sum(m.rows for _, (_, _, m), _ in arrows) <= 80:
            names = [letter + (a if a.startswith("(") else f"({a})") for a, _, _ in arrows]
            if lines := equations([(f"{x} = ", self.s.matrix(m, d)) for x, (_, (_, _, m), d) in zip(names, arrows)]):
                return start + " whose matrices, acting on columns, are\n" + displayed(lines)
        return start + " whose matrices, acting on columns, are listed in the certificate.\n"

    def setting(self) -> str:
        sides = "".join(self.given(letter, side) for letter, side in zip("VW", self.family.given))
        fibre = "its reduction modulo a prime $p$" if self.primes else rf"its value at ${self.t} \in \mathbb{{C}}$"
        also = rf", and likewise $W_{{{self.t}}}$" * (len(self.family.given) > 1)
        fibres = f"Write $V_{{{self.t}}}$ for {fibre}{also}. "
        return generator(self.case.problem) + quiver(self.case.problem) + sides + fibres + _DEFINITIONS[self.kind]

    def equation(self, place: Parametric) -> str:
        """That of a place, in running text."""
        if self.primes:
            return f"$p = {self.s.element(place)}$"
        if len(place.terms) == 2 and place.terms[1] == place.field.identity(1):
            return f"${self.t} = {self.s.element(Parametric(place.field, 1, 1, place.terms[:1]) * -1)}$"
        return f"${self.s.element(place)} = 0$"

    def predicate(self, answer: str) -> str:
        """From the checker's words."""
        if "[" in answer:
            layers = answer.partition("[")[2].strip("()]").split("), (")
            vectors = in_words([f"${vector(x.split(', '))}$" for x in layers if x])
            return f"has the type {vectors or 'of no factors'}"
        words, _, value = answer.rpartition(" ")
        if "Hom" in answer:
            return rf"has $\dim \operatorname{{Hom}}(V_{{{self.t}}}, W_{{{self.t}}}) = {value}$"
        return f"{words} ${value}$" if value.isdigit() else answer

    def fibres(self, given: Sequence[Any]) -> list[tuple[Parametric, Any, Any, str]]:
        """Each with its place, problem, claim and answer."""
        found = [(*self.family.fibre(data), data["claim"]) for data in given]
        return [(*x, self.predicate(self.generic.answers[x[2]["kind"]](*x[1:]))) for x in found]

    def statement(self) -> str:
        family, exceptions = self.family, self.fibres(self.case.claim["exceptions"])
        weights = [rf"$\{x} = {vector(w)}$" for x, w in (("sigma", family.sigma), ("tau", family.tau)) if w]
        left_out = [*family.denominators, *(family.nonzero(x, "a place") for x in self.case.claim["undecided"])]
        left_out = [f for f in left_out if (self.s.element(f) != "1" if self.primes else f.terms[1:])]
        if self.primes:
            start, avoided = "$p$ be a prime", [rf"$p \nmid {self.s.element(f)}$" for f in left_out]
        else:
            start, avoided = f"${self.t}$ be a complex number", [_negated(self.equation(f)) for f in left_out]
        start += f" with {in_words(list(dict.fromkeys(avoided)))}" * bool(avoided)
        text = f"Let {in_words(weights)}, and let {start}. " if weights else f"Let {start}. "
        text += f"Then $V_{{{self.t}}}$ {self.predicate(self.generic.answer)}"
        places = [self.equation(place) for place, *_ in exceptions]
        if not places:
            return text + "."
        if self.case.claim["generic"] is True:
            return f"{text} if and only if " + in_words(list(map(_negated, places))) + "."
        cases = (f"If {place}, it {answer}." for place, (*_, answer) in zip(places, exceptions))
        return f"{text}, with {'this exception' if len(places) == 1 else 'these exceptions'}. " + " ".join(cases)

    def witness(self) -> str:
        claim = self.case.claim
        flag = claim.get("flag", claim["generic"])
        if not isinstance(flag, dict) or len(flag.get("layers", ())) < 2 or not any(flag["layers"][0]):
            return ""
        count, sides = len(flag["layers"]) - 1, []
        for j in range(1, count + 1):
            for v, (n, data) in enumerate(zip(self.family.V.dims, flag["bases"])):
                k, vertex = sum(layer[v] for layer in flag["layers"][:j]), self.s.vertices[v]
                rows = self.s.matrix(self.family.read(data, "a basis", n, n).select(range(k), range(n)))
                space = box("0" if not k else f"V({vertex})") if k in (0, n) else rows and _span(rows)
                sides.append((f"W{f'_{{{j}}}' * (count > 1)}({vertex}) = ", space))
        start = "Let $W$ be" if count == 1 else "Let the members $W_j$ of a chain be"
        lines = equations(sides) if len(sides) <= LISTED else None
        return (
            f"{start} given by the spans of these rows:\n{displayed(lines)}"
            if lines
            else f"{start} as in the certificate. "
        )

    def candidates(self, matrices: list[list[Parametric]]) -> Box | None:
        """The product of the places outside all charts, without multiplicities over K[t]."""
        if self.primes:
            common = gcd(*(prod(integer(determinant(m)) for m in chart) for chart in matrices))
            return self.s.factored([prod(int(p) for p, _ in fmpz(common).factor_smooth(16))])
        K = field_of(self.family)
        product = Poly.of(K, [(1, 1)])
        for q, C in self.case.proof["candidates"]["polynomials"]:
            cofactor = decoded(self.family, self.family.nonzero(C, "a cofactor"))._numerator.entry(0, 0)
            product *= Poly.of(K, [(c, 1) for c in row(q, "a candidate")]) // cofactor
        return self.s.product(product)

    def charts(self) -> str:
        if self.generic.chart is None:
            return ""
        given = self.case.proof["charts"]
        matrices = list(map(self.generic.chart, given))
        if not any(m.rows for chart in matrices for m in chart):
            return ""
        displays = [charts.written(self.s, self.kind, chart, own) for chart, own in zip(given, matrices)]
        if len(given) > 3 or None in displays:
            count = "one choice" if len(given) == 1 else f"${len(given)}$ choices"
            text = f"The certificate makes {count} of such matrices. "
        else:
            text = self.conventions() + "Take\n" + "Another choice is\n".join(x or "" for x in displays)
        found = self.candidates(matrices)
        good = "all these determinants are" if len(given) == 1 else "for some choice all determinants are"
        good += f" nonzero, and hence $V_{{{self.t}}}$ {self.predicate(self.generic.answer)}"
        if found is not None and found.text == "1":
            return text + f"So for every ${self.t}$, {good}."
        unless = "$p$ divides" if self.primes else "this polynomial vanishes:"
        if equation := self.only_candidate():
            return text + f"So {good}, unless {equation}."
        if found is None or found.width > WIDTH:
            return text + f"Then {good}, except perhaps at the candidates that the certificate lists."
        return text + f"So {good}, unless {unless}\n\\[{found.text}.\\]"

    def only_candidate(self) -> str:
        """Its equation, if there is one candidate over K[t], and it has a fibre and fits into a line."""
        fibres = [*self.case.claim["exceptions"], *self.case.proof["fibres"]]
        if self.primes or not len(self.case.proof["candidates"]["polynomials"]) == len(fibres) == 1:
            return ""
        equation = self.equation(self.family.nonzero(fibres[0]["place"], "a place"))
        return equation if box(equation).width < WIDTH / 2 else ""

    def conventions(self) -> str:
        fractions = any(self.s.element(d) != "1" for d in self.family.denominators)
        hom = (
            r"Below, $B_v$ has such a basis at $v$ as its rows, and $M$ is the matrix of the minor in the certificate. "
        )
        return (
            "We first multiply each arrow by its denominators, which changes no answer. " * fractions
            + "The certificate gives $L$ and $M$. " * (self.kind == "family-nc-rank")
            + "An arrow stands for its matrix. " * any(a[0].isalpha() for a in self.s.arrows)
            + hom * (self.kind == "family-hom")
            + r"The sign $\doteq$ stands for equality up to a constant factor. " * (not self.primes)
        )

    def special(self) -> str:
        fibres = self.fibres([*self.case.claim["exceptions"], *self.case.proof["fibres"]])
        lines = [self.fibre(*item) for item in fibres[:LISTED]]
        return " ".join(lines) + " The other candidates are treated alike." * (len(fibres) > LISTED)

    def fibre(self, place: Parametric, problem: Any, claim: Any, answer: str) -> str:
        start = f"If {self.equation(place)}, the fibre"
        if "flag" not in claim or not isinstance(self.case.claim["generic"], bool):
            if claim["kind"] == "polystable":
                return f"{start} has an endomorphism other than a scalar, given in the certificate, so it {answer}."
            return f"{start} {answer}, by the proof that the certificate gives for this one representation."
        flag, L = read_flag(problem.V, claim["flag"]), problem.field
        dims, sides = flag.step(1), []
        weight = typeset.number(sum(w * n for w, n in zip(problem.sigma, dims)))
        text = f"{start} {answer}, for it has a subrepresentation $U$ of dimension ${vector(dims)}$"
        text += f" and weight ${weight}$. "
        if max(problem.V.dims) > ROWS or L.degree > 1 and (self.family.field.degree > 1 or len(place.terms) == 2):
            return text + "It is given in the certificate."
        for v, (k, n) in enumerate(zip(dims, problem.V.dims)):
            if 0 < k < n:
                basis = flag.basis(v)
                cells = [[_entry(basis.select([i], [j])) for j in range(n)] for i in range(k)]
                rows = [[self.s.formula(x, self.t + " ") for x in line] for line in cells]
                sides.append((f"U({self.s.vertices[v]}) = ", _span(grid(rows))))
        if not sides:
            return text.strip()
        lines = equations(sides) if L.degree == 1 or _is_generated_by_the_root(self.case, L) else None
        return text + (
            f"At the vertices where it is neither $0$ nor everything, it is the span of these rows:\n{displayed(lines)}"
            if lines
            else "It is given in the certificate."
        )


def _is_generated_by_the_root(case: Case, L: Any) -> bool:
    """Whether each fibre over this field takes its generator as the value of the parameter."""
    given = [*case.claim["exceptions"], *case.proof["fibres"]]
    own = [x for x in given if x["field"]["polynomial"].split() == list(map(str, L.polynomial))]
    return all(x["root"] == {"re": ["0"], "im": ["1"]} for x in own)


def _entry(m: Any) -> str:
    return show_polynomial([Fraction(int(x.entries()[0]), m.den) for x in m.parts])


def _negated(equation: str) -> str:
    return equation.replace(" = ", r" \ne ")


def _span(rows: Box) -> Box:
    return Box(rows.text.replace(r"\left(", r"\left\langle").replace(r"\right)", r"\right\rangle"), rows.width)


def paragraphs(case: Case) -> list[str]:
    """The setting, the proposition, and its proof without the closing line."""
    text = _Text(case)
    proof = [text.witness() + collected("ARGUMENTS")[text.kind](case), text.charts(), text.special()]
    return [
        text.setting(),
        "\\begin{proposition}\n" + text.statement() + "\n\\end{proposition}",
        "\\begin{proof}\n" + "\n\n".join(filter(None, proof)),
    ]
