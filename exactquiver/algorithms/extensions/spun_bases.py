"""A basis made by applying the arrows to generators. A module in a dense basis is often sparse in it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from ...progress import checkpoint
from ...quivers.module import Exact, Module
from ...quivers.radicals import top_generators


class Copy(NamedTuple):
    """A module in another basis: at each vertex its columns and their inverse. Without one, the module itself."""

    module: Exact
    basis: list[tuple[Any, Any]] | None = None

    @property
    def denominators(self) -> set[int]:
        return {m.den for pair in self.basis or () for m in pair}

    def outwards(self, v: int, m: Any) -> Any:
        """A map into the copy, as one into the original."""
        return m if self.basis is None else self.basis[v][0] @ m

    def inwards(self, v: int, m: Any) -> Any:
        """A map from the copy, as one from the original."""
        return m if self.basis is None else m @ self.basis[v][1]


def _seeds(V: Exact) -> Iterator[tuple[int, Any]]:
    yield from top_generators(V)
    yield from ((v, V.field.units([j], n)) for v, n in enumerate(V.dims) for j in range(n))


def _spun(V: Exact) -> Copy:
    K = V.field
    spans = [K.span(n) for n in V.dims]
    rows: list[list[Any]] = [[] for _ in V.dims]
    leaving: list[list[tuple[int, Any]]] = [[] for _ in V.dims]
    for h, t, transposed in V.dual.maps:
        leaving[t].append((h, transposed))
    for seed in _seeds(V):
        waiting = [seed]
        for v, x in waiting:  # the list grows
            checkpoint("spinning a basis")
            if spans[v].add(x) is not None:
                rows[v].append(x)
                waiting += [(h, x @ m) for h, m in leaving[v]]
    basis = [(P, P.inverse()) for P in (K.stack(own, n).T for own, n in zip(rows, V.dims))]
    return Copy(Module(K, V.dims, [(t, h, basis[h][1] @ m @ basis[t][0]) for t, h, m in V.maps]), basis)


def _bits(V: Exact) -> int:
    return sum(x.bit_length() for _, _, m in V.maps for entry in m.entries() if any(entry[:-1]) for x in entry)


def shorter_copy(V: Exact) -> Copy:
    """V in a basis spun in it or in its dual, if that halves the length of the entries. Solutions get shorter too."""
    if V.field.characteristic or not V.size:
        return Copy(V)
    bits, (dual, basis) = _bits(V), _spun(V.dual)
    copy = min(_spun(V), Copy(dual.dual, [(Q.T, P.T) for P, Q in basis or ()]), key=lambda own: _bits(own.module))
    return copy if 2 * _bits(copy.module) < bits else Copy(V)
