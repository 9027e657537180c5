"""Bounds by flows on the arrows themselves: between lines, and between sections of larger spaces."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from functools import cache
from typing import Any

from ..arithmetic.base import Matrix
from ..objects.matrices import matrix
from ..objects.representation import Representation
from ..rejection import require, within
from ..syntax import array, index, record, register, row, table
from .bounds import RULES


@register(RULES, "thin")
def thin(V: Representation, sigma: list[int], proof: Any) -> tuple[int, int, int]:
    """A nonzero arrow out of a line is injective, so moving weight along it lowers the weight of no W."""
    excess = list(sigma)
    for (t, h, m), amount in zip(
        V.arrows, row(record(proof, "a thin flow", "rule flow")[1], "the flow", len(V.arrows))
    ):
        require(amount >= 0, "thin-sign", "the flow is negative on an arrow")
        require(not amount or V.dims[t] == 1 and m, "thin-arrow", "an arrow with flow is 0, or does not leave a line")
        excess[t] -= amount
        excess[h] += amount
    return sum(x * n for x, n in zip(excess, V.dims) if x > 0), 0, V.size


@register(RULES, "sections")
def sections(V: Representation, sigma: list[int], proof: Any) -> tuple[Fraction, int, int]:
    """With y(U) = dim(W meet U), a map U/U' -> T/T' of nullity k gives y(U) - y(U') <= y(T) - y(T') + k."""
    _, given, unit, along, within_vertices = record(proof, "a flow of sections", "rule spaces unit arrows vertices")
    K, unit = V.field, index(unit, "the unit", start=1)
    listed = array(given, "the subspaces")

    @cache
    def space(number: int, n: int) -> tuple[Matrix, Matrix, int]:
        """Spanning columns, equations and dimension. Number 0 is the zero subspace, and number 1 the whole space."""
        if index(number, "a subspace", len(listed) + 2) > 1:
            rows = matrix(K, listed[number - 2], "a subspace", None, n)
        else:
            rows = K.identity(n) if number else K.zero(0, n)
        equations = rows.kernel()
        return rows.transpose(), equations, n - equations.rows

    @cache
    def is_section(lower: int, upper: int, n: int) -> bool:
        return not space(upper, n)[1] * space(lower, n)[0]

    terms = [(V.arrows[index(a, "an arrow", len(V.arrows))], rest) for a, *rest in table(along, "the flow", None, 6)]
    for v, *rest in table(within_vertices, "the flow within the vertices", None, 6):
        terms.append(((index(v, "a vertex", len(V.dims)), v, space(1, V.dims[v])[0]), rest))
    within(sum(m.rows * m.cols for (_, _, m), _ in terms), "entries")
    value, excess = 0, Counter({(v, 1): unit * w for v, w in enumerate(sigma)})
    for (t, h, m), (low, high, below, above, amount) in terms:
        require(amount >= 0, "section-sign", "the flow is negative on a map of sections")
        nested = is_section(low, high, m.cols) and is_section(below, above, m.rows)
        require(nested, "section-nested", "the smaller space of a section is not inside the larger one")
        (U0, _, bottom), (U, _, top) = space(low, m.cols), space(high, m.cols)
        modulo, image = space(below, m.rows)[1], m * U
        induced = not modulo * m * U0 and not space(above, m.rows)[1] * image
        require(induced, "section-map", "an arrow induces no map between two sections")
        value += amount * (top - bottom - (modulo * image).rank())
        for place, sign in (((t, high), -1), ((t, low), 1), ((h, above), 1), ((h, below), -1)):
            excess[place] += sign * amount
    value += sum(x * space(number, V.dims[v])[2] for (v, number), x in excess.items() if x > 0)
    return Fraction(value, unit), 0, V.size
