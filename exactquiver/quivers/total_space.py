"""A module as one space with a few loops: the sum of its spaces, with the coordinates in the order of the vertices."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, count, pairwise
from typing import Any

from ..linalg.base import M
from ..linalg.finite import FiniteMatrix
from ..linalg.subspace import Subspace
from .module import Modular, Module
from .pieces import Layer


def starts_of(dims: Sequence[int]) -> list[int]:
    """Where each vertex begins in the total space, and where the last one ends."""
    return [0, *accumulate(dims)]


def dimensions_at(places: Sequence[int], dims: Sequence[int]) -> list[int]:
    """How many of these increasing coordinates lie at each vertex."""
    return [bisect_left(places, stop) - bisect_left(places, start) for start, stop in pairwise(starts_of(dims))]


def _parallel(V: Module[Any]) -> Iterator[int]:
    """For each arrow, the number of earlier ones with the same ends."""
    seen: Counter[tuple[int, int]] = Counter()
    for t, h, _ in V.maps:
        yield seen[t, h]
        seen[t, h] += 1


def on_total_space(V: Modular, further: Sequence[FiniteMatrix] = ()) -> Modular:
    """Few matrices that generate the same algebra as the vertex idempotents, the arrows and the further matrices.

    Diagonal matrices spell the number of each vertex, and so generate the idempotents. These cut a sum of arrows
    apart again, as long as no two of them are parallel.
    """
    field: Any = V.field
    starts, maps, place = starts_of(V.dims), [], 1
    while place < len(V.dims):
        maps.append(field.diagonal([field.identity(n) * (v // place % field.size) for v, n in enumerate(V.dims)]))
        place *= field.size
    sums: dict[int, list[tuple[int, int, FiniteMatrix]]] = {}
    for (t, h, m), k in zip(V.maps, _parallel(V)):
        sums.setdefault(k, []).append((starts[h], starts[t], m))
    maps += [field.placed(V.size, V.size, blocks) for blocks in sums.values()]
    return Module(field, [V.size], [(0, 0, m) for m in (*maps, *further)])


def on_quiver(total: Modular, V: Module[Any], dims: Sequence[int]) -> Modular:
    """A subquotient of the total space of V, as a module on the quiver again."""
    field: Any = total.field
    first = next(k for k in count() if field.size**k >= len(dims))  # the number of diagonal matrices
    at = [range(*ends) for ends in pairwise(starts_of(dims))]
    sums = (total.maps[first + k][2] for k in _parallel(V))
    return Module(field, dims, [(t, h, m.take_rows(at[h]).take_cols(at[t])) for (t, h, _), m in zip(V.maps, sums)])


def blocks_of(m: M, rows: Sequence[int], cols: Sequence[int]) -> list[M]:
    """A block diagonal matrix between two total spaces, vertex by vertex."""
    pairs = zip(pairwise(starts_of(rows)), pairwise(starts_of(cols)))
    return [m.take_rows(range(*down)).take_cols(range(*across)) for down, across in pairs]


def by_vertices(space: Subspace[Any], dims: Sequence[int]) -> Layer:
    """The nonzero parts of a subspace whose echelon basis has each row at one vertex, as that of a submodule has."""
    pivots, starts = space.pivots, starts_of(dims)
    return {
        v: Subspace(rows, tuple(j - starts[v] for j in pivots if starts[v] <= j < starts[v + 1]))
        for v, rows in enumerate(blocks_of(space.basis, dimensions_at(pivots, dims), dims))
        if rows.rows
    }
