"""Polynomials, matrices and sums of paths of a family's certificate, for a printed page."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import count
from typing import Any

import flint

from ... import typeset
from ...checker.arithmetic.parametric import Parametric, determinant
from ...families.places import places_dividing
from ...families.polynomials import Poly
from ...io.families import decoded, stated_family
from ..case import Case
from ..printing import WIDTH, Box, box, name

ROWS = 12  # of a matrix that is printed
FACTORED = 200  # the degree, or a tenth of the bits, up to which a determinant is factored


class Symbols:
    """Each method gives None, or leaves its formula too wide, where a page cannot hold it."""

    def __init__(self, case: Case) -> None:
        self.family = stated_family(case.problem)
        self.parameter = self.family.parameter
        self.t = name(self.parameter or "p")
        self.vertices = [name(v) for v in case.problem["vertices"]]
        self.arrows = [name(label) for label in self.family.arrow_names]

    def formula(self, text: str, generator: str = r"\alpha ") -> str:
        """From a polynomial or a fraction as the package writes it."""
        words = {"a": generator, self.parameter: self.t + " "}
        text = re.sub(r"[^\W\d]\w*", lambda word: words.get(word[0], word[0]), text)
        text = re.sub(r"(?<![0-9^.])([0-9]+)/([0-9]+)", r"\\tfrac{\1}{\2}", text)
        return re.sub(r"\^([0-9]+)", r"^{\1}", text).replace("*", "")

    def element(self, f: Parametric) -> str:
        text = decoded(self.family, f)[0, 0]
        return self.formula(typeset.shortened(text)).replace("...", r"\ldots ")

    def matrix(self, m: Parametric, denominator: Parametric | None = None) -> Box | None:
        if max(m.rows, m.cols) > ROWS or len(m.terms) > FACTORED:
            return None
        cells = decoded(self.family, m, denominator).tolist()
        return grid([[self.formula(x) for x in line] for line in cells]) if m else box("0")

    def determinant(self, m: Parametric) -> Box | None:
        row = determinant(m)
        f = decoded(self.family, Parametric(m.field, 1, 1, [row.select([0], [k]) for k in range(row.cols)]))
        return self.product(f._numerator.entry(0, 0))

    def product(self, f: Poly) -> Box | None:
        """Over a number field, the monic irreducible factors of a short polynomial."""
        if len(f.parts) == 1:
            return self.factored(f.norm().coeffs())
        if f.degree > ROWS or f.bits() > FACTORED:
            return None
        texts = []
        for P in (place.element for place in places_dividing(f)):
            e = next(e for e in count(1) if (f := f // P) % P)
            text = self.formula(P.text(self.parameter or "t"))
            texts.append((text if text == self.t + " " else f"({text})") + f"^{{{e}}}" * (e > 1))
        return box("".join(texts) or "1")

    def factored(self, coefficients: Sequence[int]) -> Box | None:
        """An integer, or a polynomial without its constant factor."""
        f: Any = flint.fmpz_poly(list(coefficients))
        if not f or f.degree() > FACTORED or f.height_bits() > 10 * FACTORED:
            return None if f else box("0")
        if self.parameter is None:
            powers = [typeset.digits(p) + f"^{{{e}}}" * (e > 1) for p, e in abs(f[0]).factor_smooth(16)]
            return box("-" * (f[0] < 0) + (r" \cdot ".join(powers) or "1"))
        factors = sorted(f.factor()[1], key=lambda pair: (pair[0].degree(), pair[0].height_bits(), abs(pair[0][0])))
        powers = []
        for q, e in factors:
            text = self.formula(typeset.polynomial(list(map(int, q.coeffs()))).replace("a", self.parameter))
            alone = q.degree() == 1 and not q[0] or len(factors) == e == 1
            powers.append((text if alone else f"({text})") + f"^{{{e}}}" * (e > 1))
        return box("".join(powers) or "1")

    def sum(self, data: Sequence[str], letters: Sequence[str], dual: bool = False) -> str:
        """Paths are written as products of matrices."""
        text = ""
        for c, *word in (list(map(int, term.split())) for term in data):
            product = " ".join(letters[a] for a in (word if dual else word[::-1]))
            text += ("-" if c < 0 else "+") + (str(abs(c)) * (abs(c) != 1 or not word)) + product
        return text.removeprefix("+") or "0"


def grid(cells: list[list[str]]) -> Box:
    """A matrix of formulas, in small type if need be."""
    if len(cells) == 1 == len(cells[0]):
        return box(cells[0][0])
    body = r" \\ ".join(" & ".join(line) for line in cells)
    widths = [max(box(x).width + 7 * x.count("-") for x in column) for column in zip(*cells)]
    if sum(widths) + 10 * len(widths) < WIDTH / 2:
        array = rf"\begin{{array}}{{@{{}}{'c' * len(widths)}@{{}}}} {body} \end{{array}}"
        return Box(rf"\left({array}\right)", sum(widths) + 10 * len(widths) + 8)
    return Box(
        rf"\left(\begin{{smallmatrix}} {body} \end{{smallmatrix}}\right)", 0.7 * sum(widths) + 3 * len(widths) + 20
    )


def equations(sides: Sequence[tuple[str, Box | None]]) -> list[list[Box]] | None:
    """For `displayed`, or None unless all fit. A wide equation is broken after its left side."""
    lines = []
    for left, right in sides:
        if right is None or max(box(left).width, right.width) > WIDTH:
            return None
        whole = box(left) + right
        lines.append([whole] if whole.width <= WIDTH else [box(left), right])
    return lines
