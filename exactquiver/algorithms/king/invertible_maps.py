"""Plans for an invertible map made of paths, which proves a module semistable; and the blocks of its inverse.

There are three kinds: the arrows that carry a flow, a point of the blow-up, and the last map of a run of doubling.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from ...linalg.finite import FiniteField, FiniteMatrix
from ...proofs import Plan
from ...proofs.modules import AnyPlan, InvertedFlow, InvertedPoint
from ...quivers.module import Exact, Modular
from ...quivers.total_space import starts_of
from ...quivers.weight import sides
from ..flows.residual import flow_along
from ..search import Search
from ..turns import CALL
from . import doubling
from .blowup import BlowUpTooLarge, Point, points

POINT_BITS = 8  # of the scalars of a point; what is lifted from its inverse grows with them

Ladder = Iterator[float | AnyPlan]  # ever more generous plans, each after the work that it will take


def flows(V: Exact, sigma: Sequence[int], field: FiniteField) -> Ladder:
    """Along the arrows that are invertible over the field."""
    arcs = [(t, h) if t != h and 0 < m.rows == m.cols == field.reduce(m).rank() else None for t, h, m in V.maps]
    if any(arcs) and (amounts := flow_along(arcs, sigma)):
        yield InvertedFlow(amounts)


def blowups(V: Exact, sigma: Sequence[int], search: Search, bits: int = POINT_BITS) -> Ladder:
    size, blocks = max(sides(sigma, V.dims)), sum(w > 0 for w in sigma) * sum(w < 0 for w in sigma)
    extension = next(search.fields(V)).degree // V.field.degree or 1  # a point needs generic scalars

    def work(rows: int) -> int:
        return extension**2 * (rows**3 + 300 * rows**2) + 10 * CALL * blocks * (len(V.maps) + len(V.dims))

    yield work(min(size, 2**64))
    with suppress(BlowUpTooLarge):
        for point in points(V, sigma, search, bits):
            left, right = (search.scalars(2, sum(copies), bits) for copies in (point.sources, point.targets))
            yield InvertedPoint(sigma, point.record, left, right)
            yield work(size * (point.d + 1))


def varied(plan: AnyPlan, search: Search) -> AnyPlan:
    """The same plan with other random scalars. A flow has none, and needs none: it inverts the arrows themselves."""
    if isinstance(plan, InvertedPoint):
        left, right = (search.scalars(len(table), len(table[0])) for table in (plan.left, plan.right))
        return plan._replace(left=left, right=right)
    return plan._replace(seed=search.rng.getrandbits(32)) if isinstance(plan, Plan) else plan


def blocks_of_inverse(V: Modular, plan: AnyPlan) -> list[FiniteMatrix] | None:
    """Combinations of them, as square matrices on the total space. None if the map to be inverted is singular."""
    if isinstance(plan, Plan):
        arrows = doubling.inverse_arrows(V, plan)  # all modules need equally many, even those that are 0 at the sinks
        return None if arrows is None else arrows or [V.field.sparse(V.size, V.size)] * plan.ports
    return _inverted_point(V, plan) if isinstance(plan, InvertedPoint) else _inverted_flow(V, plan)


def _inverted_flow(V: Modular, plan: InvertedFlow) -> list[FiniteMatrix] | None:
    starts, blocks = starts_of(V.dims), []
    for (t, h, m), amount in zip(V.maps, plan.amounts):
        if amount:
            if (inverse := m.inverse()) is None:
                return None
            blocks.append((starts[t], starts[h], inverse))
    return [V.field.placed(V.size, V.size, blocks)]


def _inverted_point(V: Modular, plan: InvertedPoint) -> list[FiniteMatrix] | None:
    point, field, starts = Point(plan.weight, plan.point), V.field, starts_of(V.dims)

    def spread(copies: Sequence[int], scalars: Sequence[int]) -> FiniteMatrix:
        """From the copies to the total space, each times its scalar."""
        vertices = [v for v, count in enumerate(copies) for _ in range(count)]
        lefts = starts_of([V.dims[v] for v in vertices])
        blocks = [(starts[v], left, field.identity(V.dims[v]) * c) for v, left, c in zip(vertices, lefts, scalars)]
        return field.placed(V.size, lefts[-1], blocks)

    if (inverse := point.matrix(V).inverse()) is None:
        return None
    return [spread(point.sources, w) @ inverse @ spread(point.targets, u).T for w, u in zip(plan.left, plan.right)]
