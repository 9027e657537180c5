"""Random combinations of path maps, made by sweeps over the arrows. No path is ever listed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import ceil
from typing import NamedTuple

from ... import proofs
from ...linalg.base import M
from ...progress import checkpoint
from ...quivers.module import Exact, Module
from ..search import Choices

FIRST_SWEEPS = 6  # as many as most quivers have paths between two vertices; a failure quadruples them


class Drawn(NamedTuple):
    sweeps: proofs.Sweeps
    pairs: list[tuple[int, int]]  # the positive and negative vertices that the sweeps join
    generic: bool  # whether more or longer sweeps could not help


def run_sweeps(V: Module[M], sweeps: proofs.Sweeps, source: int) -> Iterator[dict[int, M]]:
    """Each sweep starts with X[source] = 1 and adds c V(a) X[tail] to X[head], for each arrow a of the order."""
    one = V.field.identity(V.dims[source])
    for line in sweeps.scalars:
        checkpoint("combining paths")
        X = {source: one}
        for a, c in zip(sweeps.order, line):
            t, h, m = V.maps[a]
            if t in X:
                term = (m if X[t] is one else m @ X[t]) * c
                X[h] = X[h] + term if h in X else term
        yield X


def path_counts(V: Exact, order: Sequence[int], source: int) -> dict[int, int]:
    counts = {source: 1}
    for a in order:
        t, h, _ = V.maps[a]
        if t in counts:
            counts[h] = counts.get(h, 0) + counts[t]
    return counts


def is_direct(V: Exact, sigma: Sequence[int]) -> bool:
    """Whether every nonzero arrow runs from a positive to a negative vertex."""
    return all(sigma[V.maps[a][0]] > 0 > sigma[V.maps[a][1]] for a in V.arrow_order[0])


def fewest_paths(sigma: Sequence[int], dims: Sequence[int]) -> int:
    """With fewer path maps, the sources could not fill some sink, or the sinks could not see all of some source."""
    sources, sinks = ([n for w, n in zip(sigma, dims) if n and sign * w > 0] for sign in (1, -1))
    if not sources or not sinks:
        return 0
    return max(ceil(max(sinks) / sum(sources)), ceil(max(sources) / sum(sinks)))


def draw_sweeps(V: Exact, sigma: Sequence[int], effort: int, search: Choices, bits: int = 24, d: int = 0) -> Drawn:
    """More and longer sweeps as the effort grows. With `d`, no more than a point of that blow-up can use."""
    order, cyclic = V.arrow_order
    fewest = fewest_paths(sigma, V.dims)
    passes = min(max(2, fewest) << effort, V.size) if cyclic else 1  # k passes hold every path of length k
    order = order * passes
    direct, needed, pairs = d and is_direct(V, sigma), 0, []
    for s in (s for s, w in enumerate(sigma) if w > 0):
        for t, count in sorted(path_counts(V, order, s).items()):
            if sigma[t] < 0:
                pairs.append((s, t))
                blocks = -d * d * sigma[s] * sigma[t] if direct else count
                needed = max(needed, min(count, V.dims[s] * V.dims[t], blocks))
    count = min(needed, max(FIRST_SWEEPS, fewest + 2) * 4**effort)
    generic = count == needed and (not cyclic or passes == V.size)
    return Drawn(proofs.Sweeps(order, search.scalars(count, len(order), bits)), pairs, generic)
