"""Semistability of a factor of a persistence module, through its kernels.

The factor has the fibre K^n, and a(A) is the area of the grades at which the kernel is A. It is semistable when each
subspace U has excess at most 0, the excess being the sum of a(A) (n dim(U ∩ A) - dim U dim A).
"""

from __future__ import annotations

from collections import Counter
from itertools import pairwise
from typing import Any

from ..arithmetic.base import Field
from ..budget import spend
from ..objects.representation import Representation
from ..rejection import require, within
from ..syntax import array, index, rational, record, register, table
from .bounds import require_semistable

KERNEL_RULES: dict[str, Any] = {}
Subspace = tuple[tuple[int, ...], ...]  # the reduced echelon basis, times its least common denominator


def subspace(K: Field, rows: Any, n: int) -> Subspace:
    spend(20_000)
    reduced, _ = K.matrix(rows, n).echelon()
    return tuple(tuple(map(int, line)) for line in reduced.parts[0].tolist())


def kernel_areas(K: Field, n: int, relations: list[Any], left: int, bottom: int, right: int, top: int) -> Any:
    """The areas of the proper nonzero kernels in the rectangle, strip by strip. The relations are below its corner."""
    areas: Counter[Subspace] = Counter()
    for x, next_x in pairwise(sorted({left, right, *(x for x, _, _ in relations if x > left)})):
        spend(500 * len(relations))
        rising = sorted((max(y, bottom), line) for start, y, line in relations if start <= x)
        kernel: Subspace = ()
        for (y, line), (next_y, _) in pairwise([*rising, (top, None)]):
            kernel = subspace(K, [*kernel, line], n)
            if len(kernel) == n:
                break
            areas[kernel] += (next_x - x) * (next_y - y)
    return +areas


@register(KERNEL_RULES, "uncrossing")
def uncrossing(K: Field, n: int, areas: Any, unit: int, proof: Any) -> None:
    """Moving weight from A and B to their sum and intersection lowers no excess, and 0 and K^n add nothing to it."""
    _, given, moves = record(proof, "a proof by uncrossing", "rule subspaces moves")
    spaces = [subspace(K, table(rows, "a subspace", None, n), n) for rows in array(given, "the subspaces")]
    left = areas.copy()
    for move in array(moves, "the moves"):
        a, b, amount = array(move, "a move", 3)
        A, B = (spaces[index(k, "the number of a subspace", len(spaces))] for k in (a, b))
        amount = rational(amount, "an amount") * unit
        require(amount >= 0, "uncrossing-sign", "a move carries a negative weight")
        both = subspace(K, [*(v + v for v in A), *(v + (0,) * n for v in B)], 2 * n)  # Zassenhaus's algorithm
        total, common = subspace(K, A + B, n), subspace(K, [v[n:] for v in both if not any(v[:n])], n)
        for space, change in ((A, -amount), (B, -amount), (total, amount), (common, amount)):
            left[space] += change
    done = not any(weight for space, weight in left.items() if 0 < len(space) < n)
    require(done, "uncrossing-balance", "the moves leave weight on a proper subspace")


@register(KERNEL_RULES, "star")
def star_of_kernels(K: Field, n: int, areas: Any, unit: int, proof: Any) -> None:
    """The excess of U is the weight of the subrepresentation that has U at the centre and U ∩ A on each arm."""
    _, given, inner = record(proof, "a proof on a star", "rule subspaces proof")
    bases = [table(rows, "a subspace", None, n) for rows in array(given, "the subspaces")]
    within(len(bases), "vertices")
    spaces = [subspace(K, rows, n) for rows in bases]
    arms = sorted(spaces) == sorted(areas) and list(map(len, spaces)) == list(map(len, bases))
    require(arms, "star-arms", "the arms are not given by a basis of each kernel")
    arrows = [(k, 0, K.matrix(rows, n).transpose()) for k, rows in enumerate(bases, 1)]
    sigma = [-sum(areas[A] * len(A) for A in spaces), *(n * areas[A] for A in spaces)]
    require_semistable(Representation(K, [n, *map(len, spaces)], arrows), sigma, inner)
