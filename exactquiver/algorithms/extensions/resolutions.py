"""Resolutions by sums of the projectives at the vertices. They are minimal if the ideal is admissible."""

from __future__ import annotations

from random import Random
from typing import Any

from ...linalg.subspace import Subspace
from ...progress import checkpoint
from ...proofs.extensions import Syzygy
from ...quivers.algebras.projectives import Free, Projectives
from ...quivers.module import Closure, Exact
from ...quivers.radicals import top_generators


def _generators(V: Exact, rng: Random) -> list[tuple[int, Any]]:
    """The top by the arrows, and then random vectors, which generate more than most others do."""
    K, reached = V.field, Closure(V)
    found = top_generators(V)
    reached.add(found)
    for v, n in enumerate(V.dims):
        while not reached.spans[v].is_full:
            x = K.matrix(1, n, [rng.randrange(K.order) if K.order else rng.randint(-1, 1) for _ in range(n)])
            found += [(v, x)] if reached.add([(v, x)]) else []
    return found


def resolution(V: Exact, projectives: Projectives, length: int, rng: Random) -> list[Syzygy]:
    steps = []
    for _ in range(length):
        checkpoint("taking syzygies")
        generators = _generators(V, rng)
        free = Free(projectives, [v for v, _ in generators])
        onto = free.map_to(V, [x for _, x in generators])
        kernel = tuple(Subspace.spanned(m.kernel()) for m in onto)
        V = free.module.restricted(kernel)
        steps.append(Syzygy(free.vertices, onto, V, [space.basis.T for space in kernel]))
    return steps
