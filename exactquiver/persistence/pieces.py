"""The points of a grid at which a summand has one and the same flag.

Between the steps of the staircases, each area is an affine function of x and of y. A flag is the Harder-Narasimhan
filtration when certain linear inequalities hold among areas. So what holds at the four corners of a box that no step
crosses holds all over it, and only corners need a search and a proof.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise, product
from typing import NamedTuple

from ..algorithms.search import Search
from ..progress import checkpoint
from .factors import FactorProof
from .filtration import Filtered, Filterer, Layer
from .staircases import Fibre, Grade, Window
from .summands import Box, Summand
from .vectors import Terms


class Grid(NamedTuple):
    """The coordinates that lie below the corner."""

    xs: list[int]
    ys: list[int]
    corner: Grade

    def window(self, i: int, j: int) -> Window:
        return Window((self.xs[i], self.ys[j]), self.corner)


class Piece(NamedTuple):
    basis: Sequence[Terms]  # of all layers, as combinations of the generators of all summands
    layers: tuple[Layer, ...]
    boxes: list[Box]
    proofs: list[list[FactorProof | None]]  # at each of the `corners`, for each layer; empty if none is needed


def corners(boxes: Sequence[Box]) -> list[tuple[int, int]]:
    return sorted({point for box in boxes for point in product(box[:2], box[2:])})


def pieces(summand: Summand, grid: Grid, search: Search, name: str) -> Iterator[Piece]:
    """`name` is for the progress line."""
    K, cells = summand.K, summand.cells(grid.xs, grid.ys)
    relations = [(x, y, v) for x, y, v in summand.relations if x < grid.corner[0] and y < grid.corner[1]]
    for number, (members, boxes) in enumerate(cells.items(), 1):
        activity = f"{name}, cell {number} of {len(cells)}"
        checkpoint(activity)
        start = grid.xs[min(box[0] for box in boxes)], grid.ys[min(box[2] for box in boxes)]
        cycles = [summand.cycles[k].vector for k in members]
        filterer = Filterer(Fibre.generated(K, cycles, relations, start), start, search)
        for flag, region, proofs in _regions(filterer, boxes, grid, activity):
            vectors = (K.combination(v, cycles) for layer in flag for v in layer.basis)
            basis = [sorted((summand.names[j], c) for j, c in K.terms(v)) for v in vectors]
            yield Piece(basis, flag, region, proofs)


def _regions(
    filterer: Filterer, boxes: list[Box], grid: Grid, activity: str
) -> Iterator[tuple[tuple[Layer, ...], list[Box], list[list[FactorProof | None]]]]:
    """Halve the boxes until the corners of each agree."""
    if filterer.fibre.dimension == 1:
        yield filterer.at(grid.window(boxes[0][0], boxes[0][2])).layers, boxes, []
        return

    @cache
    def at(i: int, j: int) -> Filtered:
        checkpoint(activity)
        return filterer.at(grid.window(i, j))

    columns = sorted({bisect_left(grid.xs, x) for x, _, _ in filterer.fibre.relations})
    rows = sorted({bisect_left(grid.ys, y) for _, y, _ in filterer.fibre.relations})
    waiting: list[Box] = []
    for i0, i1, j0, j1 in boxes:
        for across, up in product(_cut(i0, i1, columns), _cut(j0, j1, rows)):
            waiting.append((*across, *up))
    regions: dict[tuple[Layer, ...], list[Box]] = {}
    while waiting:
        box = waiting.pop()
        flag, *others = {at(i, j).layers for i, j in corners([box])}
        if others:
            waiting += _halves(box)
        else:
            regions.setdefault(flag, []).append(box)
    for flag, region in regions.items():
        thick = any(len(layer.basis) > 1 for layer in flag)
        yield flag, region, [at(i, j).proofs for i, j in corners(region)] if thick else []


def _cut(first: int, last: int, places: list[int]) -> list[tuple[int, int]]:
    """The runs into which the indices from first to last fall, when a new one starts at each of the places."""
    inside = places[bisect_left(places, first + 1) : bisect_left(places, last + 1)]
    return [(start, stop - 1) for start, stop in pairwise([first, *inside, last + 1])]


def _halves(box: Box) -> list[Box]:
    i0, i1, j0, j1 = box
    if i1 - i0 > j1 - j0:
        middle = (i0 + i1) // 2
        return [(i0, middle, j0, j1), (middle + 1, i1, j0, j1)]
    middle = (j0 + j1) // 2
    return [(i0, i1, j0, middle), (i0, i1, middle + 1, j1)]
