"""The skyscraper invariant of a persistence module, with slopes by area, at the points of a grid."""

from __future__ import annotations

from collections import Counter, defaultdict
from fractions import Fraction
from itertools import accumulate, pairwise, product
from typing import Any

from ..arithmetic.base import show, show_all
from ..arithmetic.staircases import area_below
from ..budget import spend
from ..certificate import kind
from ..objects.presentation import Presentation, sparse_terms
from ..rejection import require, within
from ..rules.kernels import KERNEL_RULES, kernel_areas
from ..syntax import array, choice, index, indices, rational, record


def _grid_box(M: Presentation, data: Any) -> tuple[range, range]:
    i0, i1, j0, j1 = indices(data, "a box", length=4)
    columns = range(i0, index(i1, "the last column of a box", len(M.xs), i0) + 1)
    return columns, range(j0, index(j1, "the last row of a box", len(M.ys), j0) + 1)


class Piece:
    """Vectors of one visible summand that are independent at the points of some boxes, divided into layers."""

    def __init__(self, M: Presentation, data: Any) -> None:
        basis, layers, boxes, self.proofs = record(data, "a piece", "basis layers boxes proofs")
        self.M, self.boxes = M, [_grid_box(M, box) for box in array(boxes, "the boxes")]
        sizes = [index(n, "the dimension of a layer", start=1) for n in array(layers, "the layers")]
        self.layers = [range(start, stop) for start, stop in pairwise([0, *accumulate(sizes)])]
        basis = [sparse_terms(v, "a basis vector", len(M.generators)) for v in array(basis, "a basis", sum(sizes))]
        summands = {M.summand_of[g] for terms in basis for g, _ in terms}
        require(len(summands) == 1 and self.boxes, "piece-summand", "a piece must lie in one summand, and have a box")
        self.summand = min(summands)
        left, bottom = min(M.xs[box[0][0]] for box in self.boxes), min(M.ys[box[1][0]] for box in self.boxes)
        require(all(M.is_born(v, left, bottom) for v in basis), "basis-born", "a basis vector is used before its grade")
        require(all(map(M.is_cycle, basis)), "basis-cycle", "the boundary of a basis vector is not 0")
        self.stairs = M.generated(basis, self.summand, left, bottom)
        steps = [(x, y) for staircase in self.stairs for x, y, _ in staircase]
        spend(500 * (len(steps) + len(basis)) * sum(len(columns) * len(rows) for columns, rows in self.boxes))
        free = all(x > M.xs[columns[-1]] or y > M.ys[rows[-1]] for columns, rows in self.boxes for x, y in steps)
        require(free, "basis-independent", "the basis vectors are dependent at a point")

    def factors(self, i: int, j: int) -> list[tuple[int, int]]:
        """The dimension and the area of each layer."""
        M = self.M
        areas = [area_below(staircase, M.xs[i], M.ys[j], M.right, M.top) for staircase in self.stairs]
        found = [(len(layer), sum(areas[layer.start : layer.stop])) for layer in self.layers]
        ordered = all(m * b >= n * a for (m, a), (n, b) in pairwise(found))
        require(ordered, "layer-order", "a layer has a greater slope than the one before")
        return found

    def require_semistable_layers(self) -> None:
        """On a box that no step crosses, the areas of the kernels are convex combinations of those at its corners."""
        M, thick = self.M, [layer for layer in self.layers if len(layer) > 1]
        corners = {point for columns, rows in self.boxes for point in product(_ends(columns), _ends(rows))}
        given = array(self.proofs, "the proofs of a piece", len(thick))
        for layer, proofs in zip(thick, given):
            within(len(layer), "dimension")
            relations = [
                (x, y, [M.vectors.coefficient(v, k) for k in layer]) for j in layer for x, y, v in self.stairs[j]
            ]
            crossed = any(
                M.xs[columns[0]] < x < M.xs[columns[-1]] or M.ys[rows[0]] < y < M.ys[rows[-1]]
                for columns, rows in self.boxes
                for x, y, _ in relations
            )
            require(not crossed, "box-uncrossed", "a step of a layer of dimension above 1 crosses a box")
            for (i, j), proof in zip(sorted(corners), array(proofs, "the proofs of a layer", len(corners))):
                areas = kernel_areas(M.field, len(layer), relations, M.xs[i], M.ys[j], M.right, M.top)
                choice(proof, "rule", KERNEL_RULES, "the proof of a layer")(M.field, len(layer), areas, M.unit, proof)


def _ends(run: range) -> tuple[int, int]:
    return run[0], run[-1]


def _claimed_factors(data: Any) -> list[tuple[int, Any]]:
    pairs = (array(pair, "a factor", 2) for pair in array(data, "the factors at a point"))
    return [(index(n, "the dimension of a factor"), rational(slope, "a slope")) for n, slope in pairs]


@kind("persistence", reader=Presentation)
def persistence(M: Presentation, claim: Any, proof: Any) -> str:
    """The factors of a direct sum are those of its summands, with equal slopes put together."""
    width, height = map(len, M.axes)
    columns = array(record(claim, "the claim", "kind factors")[1], "the factors", width)
    claimed = [[_claimed_factors(at) for at in array(column, "a column of factors", height)] for column in columns]
    found: dict[tuple[int, int], dict[int, list[tuple[int, int]]]] = defaultdict(dict)  # by point, then by summand
    pieces, pairs = record(proof, "the proof", "pieces", "cancelled")
    if pairs is not None:
        M.cancel(pairs)
    M.split()
    for data in array(pieces, "the pieces"):
        piece = Piece(M, data)
        piece.require_semistable_layers()
        for point in (point for box in piece.boxes for point in product(*box)):
            require(piece.summand not in found[point], "piece-overlap", "a summand is filtered twice at one point")
            found[point].setdefault(piece.summand, []).extend(piece.factors(*point))

    dimensions = M.dimensions()
    for i, j in product(range(width), range(height)):
        merged: Counter[Fraction] = Counter()
        for n, area in (factor for factors in found.get((i, j), {}).values() for factor in factors):
            merged[Fraction(n * M.unit, area)] += n
        dimension = dimensions[i][j] if i < len(M.xs) and j < len(M.ys) else 0
        require(sum(merged.values()) == dimension, "fibre-spanned", "the pieces at a point do not span its fibre")
        factors = [(n, slope) for slope, n in sorted(merged.items(), reverse=True)]
        require(claimed[i][j] == factors, "skyscraper-factors", "the factors at a point are not those of the claim")

    subject = (
        f"Over each field of characteristic {show(M.field.p)}, the persistence module with {M.sizes[0]} "
        f"generators and {M.sizes[1]} relations, cut off at the corner {show_all(M.corner)},"
    )
    if width * height != 1:
        return f"{subject} has the given skyscraper factors at the {width} x {height} points of the grid."
    listed = ", ".join(map(show_all, claimed[0][0]))
    place = show_all([axis[0] for axis in M.axes])
    return f"{subject} has at {place} the skyscraper factors [{listed}], as pairs of dimension and slope."
