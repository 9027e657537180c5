"""Further arrows: the inverses of arrows, of points of the blow-up, or of the last quotient of a run of doubling.

Homomorphisms respect them, and so do the subrepresentations on which their weights vanish.
"""

from __future__ import annotations

from itertools import accumulate
from typing import Any

from ..arithmetic.base import Matrix
from ..arithmetic.modular import FiniteField
from ..objects.representation import Representation
from ..rejection import require, within
from ..syntax import array, record, row, table
from .blowup import Point
from .doubling import inverse_arrows


def enlarged(field: FiniteField, V: Representation, points: Any) -> Representation:
    """V modulo p, with further arrows made of blocks of the inverses of the points."""
    V = field.reduction(V)
    arrows, entries = list(V.arrows), 0
    for given in array(points, "the points"):
        weight, data, lefts, rights = record(given, "an inverted point", "weight point left right")
        point = Point(V, table([weight], "the weight of a point", 1, len(V.dims))[0], data)
        entries += len(array(lefts, "the left scalars")) * V.size * max(V.size, point.width)
        within(entries, "entries")
        lefts = table(lefts, "the left scalars", None, sum(point.sources))
        rights = table(rights, "the right scalars", len(lefts), sum(point.targets))
        N = point.width
        columns = [x for u in rights for x in _spread(V.dims, point.targets, u)]
        system = [line + [x[i] for x in columns] for i, line in enumerate(point.rows)]
        reduced, pivots = field.matrix(system, N + len(columns)).echelon()
        invertible = point.height == N and pivots == list(range(N))
        require(invertible, "invertible", "a point of the blow-up is not invertible")
        rows, at = reduced.lines(), N
        for w in lefts:
            L = field.matrix(_spread(V.dims, point.sources, w), N)
            for t in (t for t, c in enumerate(point.targets) if c):
                block = iter((L * field.matrix([line[at : at + V.dims[t]] for line in rows], V.dims[t])).lines())
                at += V.dims[t]
                for s in (s for s, c in enumerate(point.sources) if c):
                    arrows.append((t, s, field.matrix([next(block) for _ in range(V.dims[s])], V.dims[t])))
    return Representation(field, V.dims, arrows)


def _spread(dims: list[int], copies: list[int], scalars: list[int]) -> list[list[int]]:
    """For each basis vector at a vertex with copies: that vector in every copy, times the copy's scalar."""
    rows, at, used, width = [], 0, 0, sum(c * n for c, n in zip(copies, dims))
    for c, n in zip(copies, dims):
        for i in range(n if c else 0):
            line = [0] * width
            line[at + i : at + c * n : n] = scalars[used : used + c]
            rows.append(line)
        at, used = at + c * n, used + c
    return rows


def _inverted_point(field: FiniteField, V: Representation, data: Any) -> tuple[list[int], list[Matrix]]:
    """The weight of an inverted point, and for each of its pairs of rows the new arrows as one matrix."""
    arrows, starts = enlarged(field, V, [data]).arrows[len(V.arrows) :], [0, *accumulate(V.dims)]
    blocks, count = [(starts[h], starts[t], m) for t, h, m in arrows], len(data["left"])
    each = len(blocks) // max(count, 1)
    matrices = [field.placed(V.size, V.size, blocks[k * each : (k + 1) * each]) for k in range(count)]
    return row(data["weight"], "a weight"), matrices


def _inverted_flow(field: FiniteField, V: Representation, data: Any) -> tuple[list[int], list[Matrix]]:
    """The weight is the net outflow. An invertible arrow is injective on each W, and bijective if W has weight 0."""
    weight, starts, blocks = [0] * len(V.dims), [0, *accumulate(V.dims)], {}
    for (t, h, m), amount in zip(V.arrows, row(record(data, "a plan", "flow")[0], "the flow", len(V.arrows))):
        require(amount >= 0, "plan-flow", "the flow of a plan is negative on an arrow")
        inverse = field.reduce(m).inverse() if amount else None
        require(not amount or inverse is not None, "plan-invertible", "an arrow with flow is not invertible")
        weight[t] += amount
        weight[h] -= amount
        if inverse is not None:
            blocks[t, h] = starts[t], starts[h], inverse
    return weight, [field.placed(V.size, V.size, list(blocks.values()))]


def _run(field: FiniteField, V: Representation, plan: Any) -> tuple[list[int], list[Matrix]]:
    if isinstance(plan, dict) and "flow" in plan:
        return _inverted_flow(field, V, plan)
    if isinstance(plan, dict) and "point" in plan:
        return _inverted_point(field, V, plan)
    return inverse_arrows(field, V, plan)


def planned(field: FiniteField, V: Representation, plans: Any) -> tuple[list[list[int]], list[Matrix]]:
    """The weights of the plans, for each of which V is then semistable; and their matrices on the total space."""
    within(len(array(plans, "the plans")) * V.size**2, "entries")
    runs = [_run(field, V, plan) for plan in plans]
    return [weight for weight, _ in runs], [m for _, matrices in runs for m in matrices]


def on_total_space(V: Representation, further: list[Matrix]) -> Representation:
    """Few loops on one vertex that generate the same algebra as the idempotents, the arrows and the further matrices.

    Diagonal matrices spell the number of each vertex, and so generate the idempotents. These cut a sum of arrows
    apart again, as long as no two of them are parallel.
    """
    F, starts, loops, place = V.field, [0, *accumulate(V.dims)], [], 1
    while place < len(V.dims):
        loops.append(F.diagonal([F.identity(n) * (v // place) for v, n in enumerate(V.dims)]))
        place *= F.p**F.degree
    parallel: dict[tuple[int, ...], list[Matrix]] = {}
    for t, h, m in V.arrows:
        parallel.setdefault((starts[h], starts[t], h, t), []).append(m)
    for k in range(max(map(len, parallel.values()), default=0)):
        within((k + 1) * V.size**2, "entries")
        loops.append(F.placed(V.size, V.size, [(at[0], at[1], ms[k]) for at, ms in parallel.items() if k < len(ms)]))
    return Representation(F, [V.size], [(0, 0, m) for m in loops + further])
