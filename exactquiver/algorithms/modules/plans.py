"""Plans: ways to prove a module semistable by an invertible map, and the further arrows that its inverse gives."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, islice

from ... import limits
from ...linalg.finite import FiniteField, FiniteMatrix
from ...linalg.working import BLAS_PRIMES, on_blas
from ...proofs import Plan
from ...proofs.modules import AnyPlan, InvertedFlow, InvertedPoint
from ...quivers.module import Exact, Modular, reduced
from ...quivers.weight import dot, sides
from ..flows.push_relabel import Preflow
from ..king import doubling
from ..king.blowup import Point, points
from ..search import Search
from .unlucky_primes import smallest_fields

SMALL_BLOWUP = 4  # times the total dimension: up to this size, one inverse costs less than a run of doubling
FEW_BLOCKS = 16  # pairs of a source and a sink, each of which costs a point sweeps of its own


def starts_of(dims: Sequence[int]) -> list[int]:
    """Where each vertex begins in the total space, and where the last one ends."""
    return [0, *accumulate(dims)]


def cheap_plans(V: Exact, sigma: Sequence[int], search: Search) -> Iterator[AnyPlan]:
    """Those that cost less than doubling, if there are any."""
    return chain(_flow(V, sigma, search), small_points(V, sigma, search))


def _flow(V: Exact, sigma: Sequence[int], search: Search) -> Iterator[InvertedFlow]:
    """Along invertible arrows."""
    field = next(smallest_fields(search, V))
    arcs = [(t, h) if t != h and 0 < m.rows == m.cols == field.reduce(m).rank() else None for t, h, m in V.maps]
    if any(arcs) and not dot(sigma, V.dims) and (amounts := flow_along(arcs, sigma)):
        yield InvertedFlow(amounts)


def flow_along(arcs: Sequence[tuple[int, int] | None], sigma: Sequence[int]) -> list[int] | None:
    """Amounts on the arcs that carry away all positive weight, or None. Of parallel arcs, the first is used."""
    preflow = Preflow(sigma, dict.fromkeys(filter(None, arcs))).finish()
    amounts = preflow.amounts()
    return None if any(preflow.excess) else [0 if arc is None else amounts.pop(arc, 0) for arc in arcs]


def small_points(V: Exact, sigma: Sequence[int], search: Search, bits: int = 24) -> Iterator[InvertedPoint]:
    """A few, if the blow-up is small."""
    size = max(sides(sigma, V.dims))
    blocks = sum(w > 0 for w in sigma) * sum(w < 0 for w in sigma)
    if blocks <= FEW_BLOCKS and size <= min(SMALL_BLOWUP * V.size, limits.BLOWUP // 2):
        for point in islice(points(V, sigma, search, bits), 2):
            left, right = (search.scalars(2, sum(copies), bits) for copies in (point.sources, point.targets))
            yield InvertedPoint(sigma, point.record, left, right)


def inverse_arrows(V: Modular, plan: AnyPlan) -> list[FiniteMatrix] | None:
    """Square matrices on the total space, or None if the map to be inverted is singular."""
    if isinstance(plan, Plan):
        arrows = doubling.inverse_arrows(V, plan)  # all modules need equally many, even those that are 0 at the sinks
        return None if arrows is None else arrows or [V.field.sparse(V.size, V.size)] * plan.ports
    return _inverted_point(V, plan) if isinstance(plan, InvertedPoint) else _inverted_flow(V, plan)


def _inverted_flow(V: Modular, plan: InvertedFlow) -> list[FiniteMatrix] | None:
    starts, blocks = starts_of(V.dims), []
    for (t, h, m), amount in zip(V.maps, plan.amounts):
        if amount:
            if (inverse := m.solve(V.field.identity(m.rows))) is None:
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

    A = point.matrix(V)
    if (inverse := A.solve(field.identity(A.rows))) is None:
        return None
    return [spread(point.sources, w) @ inverse @ spread(point.targets, u).T for w, u in zip(plan.left, plan.right)]


def run(V: Exact, field: FiniteField, plan: AnyPlan) -> list[FiniteMatrix] | None:
    """The same for the reduction of V; through BLAS where that is exact and repays the conversion."""
    if V.size < doubling.LARGE or field.size != field.p or field.p >= BLAS_PRIMES or not isinstance(plan, Plan):
        return inverse_arrows(reduced(V, field), plan)
    arrows = inverse_arrows(reduced(V, on_blas(field)), plan)
    return None if arrows is None else [m.over(field) for m in arrows]
