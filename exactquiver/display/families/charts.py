"""The matrices of a family's charts, each with its definition and its determinant, so that a reader can repeat them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ...checker.arithmetic.parametric import Parametric
from ..printing import Box, box, displayed, number, vector
from .symbols import Symbols, equations, grid

Sides = list[tuple[str, Box | None]]


class _Writer:
    """It takes the matrices of a chart in the order in which the checker makes them."""

    def __init__(self, symbols: Symbols, matrices: Sequence[Parametric]) -> None:
        self.s, self.matrices = symbols, iter(matrices)
        self.letters = [f"V{a}" if a[0] == "(" else a if a[0].isalpha() else f"V({a})" for a in symbols.arrows]
        self.equals = " = " if symbols.parameter is None else r" \doteq "

    def determinant(self, name: str, m: Parametric | None = None) -> tuple[str, Box | None]:
        return rf"\det {name}{self.equals}", self.s.determinant(next(self.matrices) if m is None else m)

    def blocks(self, data: Any) -> Box:
        return grid([[self.s.sum(x, self.letters) for x in line] for line in data])

    def points(self, terms: Any, mark: str = "") -> Sides:
        sides: Sides = []
        for k, (c, weight, blocks) in enumerate(terms, 1):
            index = ",".join(filter(None, [mark, str(k) * (len(terms) > 1)]))
            index = f"_{{{index}}}" * bool(index)
            sides.append((rf"\rho{index} = ", box(vector(weight.split()))))
            sides += [(f"c{index} = ", box(number(c)))] * (len(terms) > 1)
            sides += [(f"A{index} = ", self.blocks(blocks)), self.determinant(f"A{index}")]
        return sides

    def inverses(self, chart: Any) -> Sides:
        """Their blocks become letters."""
        sides: Sides = []
        for k, ((_, _, blocks), (d, _)) in enumerate(zip(chart["terms"], chart["inverses"]), 1):
            index, upper = (f"_{{{k}}}", f"^{{({k})}}") if len(chart["terms"]) > 1 else ("", "")
            self.letters += [f"G{upper}_{{{i + 1},{j + 1}}}" for i in range(len(blocks[0])) for j in range(len(blocks))]
            scalar = self.s.matrix(self.s.family.read(d, "a multiple", 1, 1))
            sides += [(f"G{upper} = ", scalar and box("(") + scalar + box(f")A{index}^{{-1}}"))] * bool(d)
        return sides

    def rank_one(self, chart: Any) -> Sides:
        theta = "".join(f"({self.s.sum(x, self.letters)})" for x in chart["factors"][::-1]) or "1"
        (i, j), sides = chart["entry"], [(r"\theta = ", box(theta))]
        sides += [("x = ", box(rf"\theta e_{{{j + 1}}}")), ("y = ", box(rf"e_{{{i + 1}}}^{{T}} \theta"))]
        found: Sides = list(sides) if chart["factors"] else [("x = y = ", box("1"))]
        for key, dual in (("columns", False), ("rows", True)):
            for sums, m in zip(chart[key], self.matrices):
                texts = [self.s.sum(x, self.letters, dual) for x in sums]
                texts = ["" if x == "1" else f"({x})" if "+" in x or "-" in x else x for x in texts]
                vectors = ", ".join(f"y {x}" if dual else f"{x} x" for x in texts)
                found += [self.determinant(f"({vectors})", m)] * (len(texts) > 1 or any(texts))
        return found

    def commutators(self, chart: Any) -> Sides:
        sides: Sides = [(f"{x} = ", box(self.s.sum(data, self.letters))) for x, data in zip("XYZ", chart["elements"])]
        sides.append(self.determinant("T"))
        for link, m in zip(chart["links"], self.matrices):
            sides += [self.determinant(f"({self.s.sum(link, self.letters)})", m)] * (link not in ([], ["1"]))
        return sides

    def explicit(self, names: Sequence[str]) -> Iterator[tuple[str, Box | None]]:
        for name, m in zip(names, self.matrices):
            if m.rows:
                yield from [(f"{name} = ", self.s.matrix(m)), self.determinant(name, m)]


def written(symbols: Symbols, kind: str, chart: Any, matrices: Sequence[Parametric]) -> str | None:
    """A display, or None if the chart does not fit on a page."""
    if sum(m.rows for m in matrices) > 60 or isinstance(chart, dict) and "steps" in chart:
        return None
    writer = _Writer(symbols, matrices)
    if kind == "family-semistability":
        sides = writer.points(chart)
    elif kind == "family-harder-narasimhan":
        sides = [x for j, terms in enumerate(chart, 1) for x in writer.points(terms, str(j) * (len(chart) > 1))]
    elif kind == "family-stability":
        sides = writer.points(chart["terms"])
        if chart["rule"] != "counting":
            sides += [*writer.inverses(chart), ("v = ", box(symbols.vertices[chart["vertex"]]))]
            sides += writer.rank_one(chart) if chart["rule"] == "rank-one" else writer.commutators(chart)
    elif kind == "family-nc-rank":
        sides = [("B = ", writer.blocks(chart["blocks"])), *writer.explicit(["A"])] if matrices[0].rows else []
    else:
        sides = list(writer.explicit([*(f"B_{{{v}}}" for v in symbols.vertices), "M"]))
    lines = equations(sides)
    return None if lines is None or len(lines) > 40 else displayed(lines) if lines else ""
