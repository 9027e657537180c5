"""Charts from points of the blow-up: for semistability, and for the noncommutative rank."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, count
from random import Random
from typing import Any, NamedTuple

from .. import limits, proofs, typeset
from ..progress import checkpoint
from ..quivers.weight import Rational, sides
from .bases import Base, Probe, Unlucky
from .matrices import PolyMat, placed
from .members import Element, Member, Paths, ShortPaths, Word, written
from .short_weights import short_weights

TRIES = 4  # with scalars from ever wider ranges
TERMS = 8  # paths in a block of a point of order 1


class Chart(NamedTuple):
    """A fibre has the generic answer if none of these square matrices is singular there."""

    matrices: list[PolyMat]
    json: Any


def scalar(rng: Random, attempt: int) -> int:
    """Small at first, since a reader may see it."""
    return rng.choice((-1, 1)) * rng.randint(1, 3 * 8**attempt)


def mixed(rng: Random, words: Sequence[Word], attempt: int, most: int | None = None) -> Element:
    chosen = words if most is None or len(words) <= most else sorted(rng.sample(words, most))
    return [(scalar(rng, attempt), word) for word in chosen]


def rank(M: PolyMat) -> int:
    """Under a probe."""
    return M.term(0).rank()


def copies(dims: Sequence[int], weight: Sequence[int]) -> list[tuple[int, range]]:
    """The vertex and the coordinates of each copy of a space at a vertex of positive weight."""
    vertices = [v for v, w in enumerate(weight) if dims[v] for _ in range(w)]
    return [(v, range(end - dims[v], end)) for v, end in zip(vertices, accumulate(dims[v] for v in vertices))]


class Point(NamedTuple):
    """A point of the blow-up: for each copy of a sink, an element from each copy of a source."""

    weight: tuple[int, ...]
    blocks: list[list[Element]]

    def ends(self, dims: Sequence[int]) -> tuple[list[tuple[int, range]], list[tuple[int, range]]]:
        return copies(dims, self.weight), copies(dims, [-w for w in self.weight])

    def matrix(self, V: Member, paths: Sequence[Paths] | None = None) -> PolyMat:
        (sources, sinks), (width, height) = self.ends(V.dims), sides(self.weight, V.dims)
        paths = paths or [Paths(V, v) for v in range(len(V.dims))]
        blocks = [
            (rows.start, cols.start, paths[s].element(element, t))
            for (t, rows), line in zip(sinks, self.blocks)
            for (s, cols), element in zip(sources, line)
            if element
        ]
        return placed(V.K, height, width, blocks)

    def json(self) -> list[list[list[str]]]:
        return [list(map(written, line)) for line in self.blocks]


def _point(short: ShortPaths, weight: Sequence[int], nullity: int, rng: Random, effort: int) -> tuple[int, Point]:
    """A point with this nullity for each unit of its order, and that order. Its paths are as short as will do."""
    dims = short.V.dims
    for d in range(1 + effort // 3, sides(weight, dims)[0] + 3 + effort):  # order N - 1 suffices (Derksen and Makam)
        empty = Point(tuple(d * w for w in weight), [])
        width, height = sides(empty.weight, dims)
        limits.enforce(max(width, height), limits.BLOWUP, "the size of the blow-up")
        sources, sinks = empty.ends(dims)
        pairs, before = {(s, t) for s, _ in sources for t, _ in sinks}, None
        for length in count(1 + effort // 2):
            words = {pair: short.between(*pair, length) for pair in pairs}
            for attempt in range(TRIES * (words != before)):
                checkpoint("drawing a point of the blow-up")
                blocks = [[mixed(rng, words[s, t], attempt, TERMS * d) for s, _ in sources] for t, _ in sinks]
                point = empty._replace(blocks=blocks)
                if rank(point.matrix(short.V, short.paths)) >= width - d * nullity:
                    return d, point
            if short.exhausted(length):
                break
            before = words
    raise Unlucky


def points(base: Base, V: Member, sigma: Sequence[Rational], probe: Probe, effort: int) -> tuple[list[Point], Chart]:
    """Points that are invertible under the probe, for weights whose combination is sigma."""
    short, found, terms = ShortPaths(V.under(probe)), [], []
    for c, weight in short_weights(short.V.at(0), sigma, base.rng.getrandbits(32)):
        d, point = _point(short, weight, 0, base.rng, effort)
        found.append(point)
        terms.append([typeset.number(c / d), proofs.row(point.weight), point.json()])
    return found, Chart([point.matrix(V) for point in found], terms)


def mixing(rng: Random, degrees: Sequence[int], chosen: Sequence[int], attempt: int) -> list[list[int]]:
    """For each chosen row, the scalars of a combination of the rows whose degree is no higher."""
    if len(chosen) == len(degrees):
        return [[int(i == j) for j in chosen] for i in chosen]
    return [[scalar(rng, attempt) if d <= degrees[i] else 0 for d in degrees] for i in chosen]


def compressed(M: PolyMat, size: int, probe: Probe, rng: Random) -> tuple[PolyMat, dict[str, list[str]]]:
    """L M R^T of this size, invertible under the probe, with L and R as a certificate has them."""
    degrees = M.row_degrees()
    order = sorted(range(M.rows), key=degrees.__getitem__)
    rows = sorted(order[k] for k in probe(M).term(0).take_rows(order).independent_rows()[:size])
    for attempt in range(2 * TRIES if len(rows) == size else 0):
        left, right = mixing(rng, degrees, rows, attempt), mixing(rng, [0] * M.cols, range(size), attempt)
        square = PolyMat.of_integers(M.K, left, M.rows) @ M @ PolyMat.of_integers(M.K, right, M.cols).T
        if rank(probe(square)) == size:
            return square, {"left": proofs.rows(left), "right": proofs.rows(right)}
    raise Unlucky


def rank_chart(base: Base, V: Member, least: int, probe: Probe, effort: int) -> Chart:
    """For a space of matrices whose noncommutative rank is at least so much."""
    d, point = _point(ShortPaths(V.under(probe)), (1, -1), V.dims[0] - least, base.rng, effort)
    square, tables = compressed(point.matrix(V), d * least, probe, base.rng)
    return Chart([square], {"d": d, "blocks": point.json(), **tables})
