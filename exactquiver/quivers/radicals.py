"""The radical and the socle of a nilpotent module, which the arrows alone determine."""

from __future__ import annotations

from typing import Any

from ..linalg.subspace import Subspace
from ..progress import checkpoint
from .module import Exact, ExactSub, dims_of


def arrow_image(V: Exact, sub: ExactSub) -> ExactSub:
    """The sum of the images of a submodule under all arrows."""
    arriving: list[list[Any]] = [[] for _ in V.dims]
    for h, t, transposed in V.dual.maps:
        if sub[t].dim:
            arriving[h].append(sub[t].basis @ transposed)
    return tuple(Subspace.spanned(V.field.stack(rows, n)) for rows, n in zip(arriving, V.dims))


def top_generators(V: Exact) -> list[tuple[int, Any]]:
    """A basis of V modulo the images of the arrows, as rows with their vertices. It generates a nilpotent V."""
    return [(v, V.field.units([j], V.dims[v])) for v, space in enumerate(arrow_image(V, V.full())) for j in space.free]


def is_nilpotent(V: Exact) -> bool:
    """Whether all long paths act as 0. Then the simple factors are those of the vertices."""
    if not V.arrow_order[1]:
        return True
    sub = V.full()
    while dims_of(lower := arrow_image(V, sub)) != dims_of(sub):
        checkpoint("following the arrows")
        sub = lower
    return not any(dims_of(sub))
