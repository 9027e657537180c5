"""Representations, and the problem of a certificate."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .arithmetic import diagonal, show_all
from .rejection import within
from .syntax import array, index, indices, matrix, names, rationals, record


class Representation:
    """Dimensions, and arrows (tail, head, matrix). Matrices act on columns."""

    def __init__(self, dims: Sequence[int], arrows: Sequence[tuple[int, int, Any]]) -> None:
        self.dims, self.arrows, self.size = list(dims), list(arrows), sum(dims)

    def __add__(self, other: Representation) -> Representation:
        arrows = [(t, h, diagonal([a, b])) for (t, h, a), (_, _, b) in zip(self.arrows, other.arrows)]
        return Representation([m + n for m, n in zip(self.dims, other.dims)], arrows)


def _representation(dimensions: Any, matrices: Any, ends: list[tuple[int, int]], count: int) -> Representation:
    dims = indices(dimensions, "the dimensions", length=count)
    within(max(dims, default=0), "dimension")
    within(sum(n * n for n in dims) + sum(dims[t] * dims[h] for t, h in ends), "entries")
    given = enumerate(zip(ends, array(matrices, "the matrices", len(ends))))
    return Representation(
        dims, [(t, h, matrix(m, f"the matrix of arrow {k}", dims[h], dims[t])) for k, ((t, h), m) in given]
    )


class Problem:
    """A representation V, with exactly those of sigma, tau and a second representation that the claim speaks of."""

    def __init__(self, data: Any, needs: str) -> None:
        vertices, arrows, dimensions, matrices, *_ = record(
            data, "the problem", "vertices arrows dimensions matrices " + needs
        )
        count = len(names(vertices, "the vertices"))
        within(count, "vertices")
        within(len(array(arrows, "the arrows")), "arrows")
        triples = [array(arrow, "each arrow", 3) for arrow in arrows]
        ends = [(index(t, "a tail", count), index(h, "a head", count)) for t, h, _ in triples]
        self.arrow_names = names([name for _, _, name in triples], "the names of the arrows")
        self.V = _representation(dimensions, matrices, ends, count)
        self.sigma = rationals(data["sigma"], "sigma", count) if "sigma" in data else []
        self.tau = rationals(data["tau"], "tau", count) if "tau" in data else []
        if "other" in data:
            dimensions, matrices = record(data["other"], "the other representation", "dimensions matrices")
            self.other = _representation(dimensions, matrices, ends, count)

    def subject(self) -> str:
        weights = [f"{name} = {show_all(w)}" for name, w in (("sigma", self.sigma), ("tau", self.tau)) if w]
        return ("For " + " and ".join(weights) + ", the" if weights else "The") + (
            f" representation V of dimension {show_all(self.V.dims)}"
        )
