"""Semistable thin modules, which need no linear algebra.

The weight is the net outflow of a flow along the nonzero arrows. A subrepresentation is a set of vertices that no such
arrow leaves, and its weight is minus the flow that enters it. So those of weight 0 are the closed sets of the residual
graph, which has the arrows and the reverses of those with flow. The stable factors are its strong components.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...progress import checkpoint
from ...quivers.module import Exact, ExactSub
from ...quivers.weight import Rational, primitive
from .push_relabel import Preflow


def flow_along(arcs: Sequence[tuple[int, int] | None], sigma: Sequence[int]) -> list[int] | None:
    """Amounts on the arcs that carry away all positive weight, or None. Of parallel arcs, the first is used."""
    preflow = Preflow(sigma, dict.fromkeys(filter(None, arcs))).finish()
    amounts = preflow.amounts()
    return None if any(preflow.excess) else [0 if arc is None else amounts.pop(arc, 0) for arc in arcs]


def flow(V: Exact, weight: Sequence[Rational]) -> list[int]:
    amounts = flow_along([(t, h) if m and t != h else None for t, h, m in V.maps], primitive(weight, V.dims))
    assert amounts is not None, "V is semistable"
    return amounts


def _finishing_order(successors: Sequence[Sequence[int]], starts: Sequence[int], seen: set[int]) -> list[int]:
    """Of a depth-first search among the vertices that were not seen yet."""
    order, stack = [], [(-1, iter(starts))]
    while stack:
        if (v := next((v for v in stack[-1][1] if v not in seen), None)) is None:
            order.append(stack.pop()[0])
        else:
            seen.add(v)
            stack.append((v, iter(successors[v])))
    return order[:-1]


def socle_series(V: Exact, weight: Sequence[Rational]) -> Iterator[ExactSub]:
    """The members from the lowest up."""
    forward: list[list[int]] = [[] for _ in V.dims]
    backward: list[list[int]] = [[] for _ in V.dims]
    for (t, h, m), amount in zip(V.maps, flow(V, weight)):
        for u, v in [(t, h)] * bool(m) + [(h, t)] * bool(amount):
            forward[u].append(v)
            backward[v].append(u)
    # Kosaraju's algorithm meets each strong component after all those that it leads to.
    layers: list[list[int]] = []
    heights: dict[int, int] = {}
    seen: set[int] = set()
    for start in reversed(_finishing_order(backward, [v for v, n in enumerate(V.dims) if n], set())):
        if component := _finishing_order(forward, [start], seen):
            height = max((heights[v] + 1 for u in component for v in forward[u] if v in heights), default=0)
            heights |= dict.fromkeys(component, height)
            layers += [[]] * (height == len(layers))
            layers[height] += component
    spaces, full = list(V.zero()), V.full()
    for layer in layers:
        checkpoint("listing the socle filtration")
        for v in layer:
            spaces[v] = full[v]
        yield tuple(spaces)
