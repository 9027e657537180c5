"""Modules that are given on a full subquiver, and cost nothing elsewhere."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from .maps import Morphism
from .module import Exact, Module


class Subquivers:
    """The full subquivers of the quiver of V."""

    def __init__(self, V: Exact) -> None:
        self.V = V
        self._leaving: list[list[int]] = [[] for _ in V.dims]
        for a, (t, _, _) in enumerate(V.maps):
            self._leaving[t].append(a)
        self._zeros: dict[tuple[int, int], Any] = {}

    def arrows(self, support: Iterable[int]) -> list[int]:
        inside = set(support)
        return sorted(a for v in inside for a in self._leaving[v] if self.V.maps[a][1] in inside)

    def _zero(self, rows: int, cols: int) -> Any:
        if (rows, cols) not in self._zeros:
            self._zeros[rows, cols] = self.V.field.sparse(rows, cols)
        return self._zeros[rows, cols]

    def module(self, U: Exact, support: Sequence[int] | None) -> Exact:
        """On the whole quiver."""
        if support is None or len(support) == len(self.V.dims):
            return U
        own, matrices = dict(zip(support, U.dims)), dict(zip(self.arrows(support), U.maps))
        dims = [own.get(v, 0) for v in range(len(self.V.dims))]
        ends = enumerate((t, h) for t, h, _ in self.V.maps)
        return Module(
            U.field,
            dims,
            [(t, h, matrices[a][2] if a in matrices else self._zero(dims[h], dims[t])) for a, (t, h) in ends],
        )

    def inclusion(self, f: Morphism, support: Sequence[int]) -> Morphism:
        """The same for a map from such a module to V."""
        own = dict(zip(support, f))
        return [own[v] if v in own else self._zero(n, 0) for v, n in enumerate(self.V.dims)]
