"""Representations, and the problem of a certificate."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..arithmetic.base import GAUSSIAN, Field, Matrix, show_all
from ..rejection import within
from ..syntax import array, form, index, indices, names, rationals, record
from .matrices import matrix

FIELDS: dict[str, Any] = {}


class Representation:
    """A field, dimensions, and arrows (tail, head, matrix). Matrices act on columns."""

    def __init__(self, field: Field, dims: Sequence[int], arrows: Sequence[tuple[int, int, Matrix]]) -> None:
        self.field, self.dims, self.arrows, self.size = field, list(dims), list(arrows), sum(dims)

    def dual(self) -> Representation:
        return Representation(self.field, self.dims, [(h, t, m.transpose()) for t, h, m in self.arrows])

    def direct_sum(self, other: Representation) -> Representation:
        arrows = [(t, h, self.field.diagonal([a, b])) for (t, h, a), (_, _, b) in zip(self.arrows, other.arrows)]
        return Representation(self.field, [m + n for m, n in zip(self.dims, other.dims)], arrows)


def field_of(problem: Any) -> Field:
    return form(problem["field"], FIELDS, "the field")(problem) if "field" in problem else GAUSSIAN


class Problem:
    """A representation V, with exactly those of sigma, tau and a second representation that the claim speaks of."""

    def __init__(self, data: Any, needs: str) -> None:
        vertices, arrows, *_ = record(data, "the problem", "vertices arrows dimensions matrices " + needs, "field")
        self.field, self.count = field_of(data), len(names(vertices, "the vertices"))
        within(self.count, "vertices")
        triples = [array(arrow, "each arrow", 3) for arrow in array(arrows, "the arrows")]
        within(len(triples), "arrows")
        self.ends = [(index(t, "a tail", self.count), index(h, "a head", self.count)) for t, h, _ in triples]
        self.arrow_names = names([name for _, _, name in triples], "the names of the arrows")
        self.V = self.representation(data["dimensions"], data["matrices"])
        self.sigma = rationals(data["sigma"], "sigma", self.count) if "sigma" in data else []
        self.tau = rationals(data["tau"], "tau", self.count) if "tau" in data else []
        if "other" in data:
            self.other = self.second(data["other"])

    def second(self, data: Any) -> Representation:
        return self.representation(*record(data, "the other representation", "dimensions matrices"))

    def representation(self, dimensions: Any, matrices: Any) -> Representation:
        dims = indices(dimensions, "the dimensions", length=self.count)
        within(max(dims, default=0), "dimension")
        within(sum(n * n for n in dims) + sum(dims[t] * dims[h] for t, h in self.ends), "entries")
        arrows = []
        for k, ((t, h), m) in enumerate(zip(self.ends, array(matrices, "the matrices", len(self.ends)))):
            arrows.append((t, h, matrix(self.field, m, f"the matrix of arrow {k}", dims[h], dims[t])))
        return Representation(self.field, dims, arrows)

    def subject(self) -> str:
        weights = [f"{name} = {show_all(w)}" for name, w in (("sigma", self.sigma), ("tau", self.tau)) if w]
        start = "For " + " and ".join(weights) + ", the" if weights else "The"
        text = f"{start} representation V of dimension {show_all(self.V.dims)}"
        text += over(self.field)
        return text


def over(K: Field) -> str:
    return f" over {K.name}" if K.name else ""
