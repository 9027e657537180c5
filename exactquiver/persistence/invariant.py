"""The skyscraper invariant on a grid: search summand by summand, merge the factors, and write the certificate."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from typing import NamedTuple

from ..algorithms.search import Search
from ..entries.sage_fractions import fraction
from ..problems.result import Proved
from ..progress import checkpoint
from ..proofs import Json, numbers, row
from ..quivers.weight import Rational
from ..typeset import digits, number
from .factors import FactorProof, StarProof
from .filtration import Layer
from .pieces import Grid, Piece, pieces
from .presentation import Free, Point, Presentation, Scale
from .staircases import Window
from .summands import visible_summands
from .vectors import Span, Terms, Vectors, vectors


class Factor(NamedTuple):
    """A Harder-Narasimhan factor of the submodule that a fibre generates.

    Attributes:
        dimension: Its dimension at the point.
        slope: That dimension divided by its area, which is the integral of its dimension up to the corner.
    """

    dimension: int
    slope: Fraction


class Invariant(NamedTuple):
    proved: Proved
    factors: tuple[tuple[tuple[Factor, ...], ...], ...]  # by column, then by row
    pieces: list[Piece]
    grid: Grid
    scale: Scale
    lifted: Callable[[Terms], Terms]  # writes a basis vector of a piece in the generators that the user gave


def invariant(
    presentation: Presentation,
    characteristic: int,
    xs: Sequence[Rational],
    ys: Sequence[Rational],
    corner: Point,
    search: Search,
) -> Invariant:
    scale = presentation.scale([*xs, corner[0]], [*ys, corner[1]])
    grid = Grid(
        [scale.integral((x, 0))[0] for x in xs if x < corner[0]],
        [scale.integral((0, y))[1] for y in ys if y < corner[1]],
        scale.integral(corner),
    )
    unit = scale.x * scale.y
    inside = (grid.xs, grid.ys) if grid.xs and grid.ys else ([grid.corner[0]], [grid.corner[1]])
    smaller = presentation.reduced(characteristic, scale, inside)
    summands = visible_summands(vectors(characteristic), smaller.generators, smaller.relations)
    found = [
        piece
        for k, summand in enumerate(summands, 1)
        for piece in pieces(summand, grid, search, f"summand {k} of {len(summands)}")
    ]
    factors = _merged(found, grid, unit, len(xs), len(ys))
    problem = encoded_module(presentation, characteristic) | {
        "corner": numbers(corner),
        "x": numbers(xs),
        "y": numbers(ys),
    }
    claim = {
        "kind": "persistence",
        "factors": [[[[n, number(slope)] for n, slope in at] for at in column] for column in factors],
    }
    proof: Json = {"pieces": [_encoded_piece(vectors(characteristic), piece, unit) for piece in found]}
    if smaller.relation_pairs or smaller.face_pairs:
        pairs = {"relations": smaller.relation_pairs, "faces": smaller.face_pairs}
        proof["cancelled"] = {key: _encoded_terms(listed) for key, listed in pairs.items()}
    return Invariant(Proved(problem, claim, proof), factors, found, grid, scale, smaller.lifted)


def slope_of(layer: Layer, window: Window, unit: int) -> Fraction:
    return fraction(len(layer.basis) * unit, layer.area(window))


def _merged(
    found: list[Piece], grid: Grid, unit: int, width: int, height: int
) -> tuple[tuple[tuple[Factor, ...], ...], ...]:
    """The factors of a direct sum are those of its summands, with equal slopes put together."""
    dimensions: dict[tuple[int, int], dict[Fraction, int]] = defaultdict(lambda: defaultdict(int))
    for piece in found:
        checkpoint("collecting the factors")
        for i0, i1, j0, j1 in piece.boxes:
            for i, j in product(range(i0, i1 + 1), range(j0, j1 + 1)):
                for layer in piece.layers:
                    dimensions[i, j][slope_of(layer, grid.window(i, j), unit)] += len(layer.basis)

    def at(i: int, j: int) -> tuple[Factor, ...]:
        return tuple(Factor(n, slope) for slope, n in sorted(dimensions.get((i, j), {}).items(), reverse=True))

    return tuple(tuple(at(i, j) for j in range(height)) for i in range(width))


def encoded_module(presentation: Presentation, characteristic: int) -> Json:
    text = cache(number)  # the same few numbers occur many times

    def elements(given: Sequence[Free]) -> list[list[str]]:
        return [[text(x), text(y), " ".join([f"{j} {text(c)}" for j, c in terms])] for (x, y), terms in given]

    return {
        "characteristic": digits(characteristic),
        "generators": elements(presentation.generators),
        "relations": elements(presentation.relations),
    }


def _encoded_terms(terms: Terms) -> str:
    return row(x for term in terms for x in term)


def _encoded_piece(K: Vectors, piece: Piece, unit: int) -> Json:
    sizes = [len(layer.basis) for layer in piece.layers]
    proofs = []
    for n, of_layer in zip(sizes, zip(*piece.proofs)):
        if n > 1:  # a layer of dimension 1 is semistable
            proofs.append([_encoded_proof(K, n, proof, unit) for proof in of_layer if proof is not None])
    return {
        "basis": list(map(_encoded_terms, piece.basis)),
        "layers": sizes,
        "boxes": list(map(list, piece.boxes)),
        "proofs": proofs,
    }


def _encoded_proof(K: Vectors, n: int, proof: FactorProof, unit: int) -> Json:
    def table(span: Span) -> list[str]:
        return [row(K.dense(v, n)) for v in span]

    if isinstance(proof, StarProof):
        return {"rule": "star", "subspaces": list(map(table, proof.subspaces)), "proof": proof.proof.json()}
    subspaces = sorted({A for move in proof.moves for A in move})
    places = {A: k for k, A in enumerate(subspaces)}
    moves = [[places[A], places[B], number(amount / unit)] for (A, B), amount in proof.moves.items()]
    return {"rule": "uncrossing", "subspaces": list(map(table, subspaces)), "moves": moves}
