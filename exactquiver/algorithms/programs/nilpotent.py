"""The null cone by the fast route: the chain V, JV, J^2 V, ... modulo primes, or a closed path with nonzero trace."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count
from typing import Any

from ...linalg.base import M
from ...linalg.finite import FiniteField, FiniteMatrix
from ...linalg.lifting import lift
from ...linalg.subspace import Subspace
from ...progress import checkpoint
from ...quivers import layers as layering
from ...quivers.module import Exact, ExactSub, Module, Sub, dims_of, is_real, reduced
from ..search import Search


class NotNilpotent(Exception):
    """Seen over a working field, which proves it over the field of V."""


def nilpotent_series(V: Module[M]) -> list[Sub[M]]:
    """V, JV, J^2 V, ..., 0, or else `NotNilpotent`. A vertex is looked at only after one before it has changed."""
    entering: list[list[tuple[int, M]]] = [[] for _ in V.dims]
    following: list[set[int]] = [set() for _ in V.dims]
    for h, t, transposed in V.dual.maps:
        if transposed:
            entering[h].append((t, transposed))
            following[t].add(h)
    chain, waiting = [V.full()], set(range(len(V.dims)))
    while any(dims_of(chain[-1])):
        checkpoint(f"radical series, step {len(chain)}")
        spaces, changed = list(chain[-1]), []
        for v in waiting:
            span = V.field.span(V.dims[v])
            for t, m in entering[v]:
                if span.dim < spaces[v].dim and chain[-1][t].dim:
                    span.add(m if chain[-1][t].dim == m.rows else chain[-1][t].basis @ m)
            if span.dim < spaces[v].dim:
                spaces[v] = span.subspace()
                changed.append(v)
        if not changed:
            raise NotNilpotent(V)
        chain.append(tuple(spaces))
        waiting = {h for v in changed for h in following[v]}
    return chain


def _lowered(V: Exact, steps: list[ExactSub]) -> bool:
    """Whether the subspaces are nested and each arrow maps each into the one before."""
    below = [V.zero(), *steps]
    for lower, upper, layer in zip(below, steps, layering.layers(V, steps)):
        if not all(b.contains(a.basis) for a, b in zip(lower, upper)):
            return False
        if not all(lower[h].contains(layer[t][0] @ transposed) for h, t, transposed in V.dual.maps if layer[t][0].rows):
            return False
    return True


def decide(V: Exact, search: Search) -> tuple[list[ExactSub] | None, list[int] | None]:
    """The nonzero members of the radical series, upwards; or else a closed path that is not nilpotent."""
    k = len(V.dims)

    def compute(field: FiniteField) -> list[Subspace[FiniteMatrix]]:
        return [space for sub in nilpotent_series(reduced(V, field))[-2::-1] for space in sub]

    def accept(spaces: list[Subspace[Any]]) -> list[ExactSub] | None:
        # A lowered flag holds the radical series, whose dimensions reduction can only lower: so the two are equal.
        steps = [tuple(spaces[at : at + k]) for at in range(0, len(spaces), k or 1)]
        return steps if _lowered(V, steps) else None

    try:
        return lift(V.field, search.fields(V), compute, accept, is_real(V)), None
    except NotNilpotent as found:
        return None, _not_nilpotent_path(found.args[0], search)


def _trace(m: FiniteMatrix) -> bool:
    return any(m.trace()[:-1])


def _not_nilpotent_path(V: Module[FiniteMatrix], search: Search) -> list[int]:
    """In characteristic p all traces may vanish, as on the identity of size p. On a simple module they do not."""
    if V.field.characteristic <= max(V.dims):
        if (path := _closed_path(V, range(1, 2 * len(V.dims) + 4), search)) is not None:
            return path
        from ...quivers.total_space import dimensions_at, on_quiver, on_total_space
        from ..modules.factors.meataxe import composition_series
        from ..modules.factors.words import Elements, Words

        factors = composition_series(Elements(on_total_space(V), Words(search.rng, V.field.order or 0)))
        simples = (on_quiver(S.elements.V, V, dimensions_at(places, V.dims)) for S, _, places in factors)
        V = next(simple for simple in simples if any(m for _, _, m in simple.maps))
    path = _closed_path(V, count(1), search)
    assert path is not None
    return path


def _closed_path(V: Module[FiniteMatrix], lengths: Iterable[int], search: Search) -> list[int] | None:
    """Multiply random combinations of the arrows until a trace is nonzero, then narrow each to one arrow."""
    # walks[s][k][v] combines the paths of length k from s to v.
    walks = {s: [{s: V.field.identity(n)}] for s, n in enumerate(V.dims) if n}
    for length in lengths:
        checkpoint(f"closed paths of length {length}")
        (scalars,) = search.scalars(1, len(V.maps), 60)
        for s, layers in walks.items():
            X: dict[int, FiniteMatrix] = {}
            for (t, h, m), c in zip(V.maps, scalars):
                if t in layers[-1] and (term := (m if length == 1 else m @ layers[-1][t]) * c):
                    X[h] = X[h] + term if h in X else term
            if s in X and _trace(X[s]):
                return _narrowed(V, s, layers)
            layers.append(X)
    return None


def _narrowed(V: Module[FiniteMatrix], start: int, layers: list[dict[int, FiniteMatrix]]) -> list[int]:
    """The trace is linear in each combination, so from the last to the first some arrow keeps it nonzero."""
    path, at, after = [], start, layers[0][start]
    for X in reversed(layers):
        candidates = ((a, t, after @ m) for a, (t, h, m) in enumerate(V.maps) if h == at and t in X)
        a, at, after = next((a, t, product) for a, t, product in candidates if _trace(product @ X[t]))
        path.append(a)
    return path[::-1]
