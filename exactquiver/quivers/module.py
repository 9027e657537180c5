"""A representation without names, over any field: what the algorithms work on."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Any, Generic

from ..linalg.base import Field, M
from ..linalg.finite import FiniteField, FiniteMatrix
from ..linalg.subspace import Subspace
from ..progress import checkpoint

Sub = tuple[Subspace[M], ...]  # a subspace at each vertex
Map = tuple[int, int, M]  # tail, head, and the matrix, which acts on columns

TESTED_EXACTLY = 40  # the dimension up to which an exact test of invariance costs little


@lru_cache(maxsize=64)
def generic_row(field: Field[M], n: int) -> M:
    """In characteristic 0, a fixed vector that no input is likely to be related to."""
    return field.matrix(1, n, [pow(3, 100 + k, 2**61 - 1) for k in range(n)])


def dims_of(sub: Sub[M]) -> tuple[int, ...]:
    return tuple(space.dim for space in sub)


def image(outer: Sub[M], inner: Sub[M]) -> Sub[M]:
    """A submodule of `restricted(outer)`, as one of the whole."""
    return tuple(a.image(b) for a, b in zip(outer, inner))


def preimage(lower: Sub[M], upper: Sub[M]) -> Sub[M]:
    """A submodule of `quotient(lower)`, as one of the whole."""
    return tuple(a.preimage(b) for a, b in zip(lower, upper))


def annihilator(sub: Sub[M]) -> Sub[M]:
    return tuple(space.annihilator() for space in sub)


class Module(Generic[M]):
    def __init__(self, field: Field[M], dims: Sequence[int], maps: Iterable[Map[M]]) -> None:
        self.field, self.dims, self.maps = field, tuple(dims), tuple(maps)
        self.size = sum(self.dims)

    def __reduce__(self) -> tuple[object, ...]:
        return Module, (self.field, self.dims, self.maps)

    def zero(self) -> Sub[M]:
        spaces = {n: Subspace.zero(self.field, n) for n in set(self.dims)}
        return tuple(spaces[n] for n in self.dims)

    def full(self) -> Sub[M]:
        spaces = {n: Subspace.full(self.field, n) for n in set(self.dims)}
        return tuple(spaces[n] for n in self.dims)

    @cached_property
    def dual(self) -> Module[M]:
        return Module(self.field, self.dims, ((h, t, m.T) for t, h, m in self.maps))

    def direct_sum(self, other: Module[M]) -> Module[M]:
        return direct_sum(self, [self, other])

    def escaping_arrow(self, sub: Sub[M]) -> int | None:
        """An arrow that does not preserve the subspaces, if there is one."""
        for k, (t, h, m) in enumerate(self.maps):
            if sub[t].dim and sub[h].dim < self.dims[h] and not sub[h].contains(sub[t].basis @ m.T):
                return k
        return None

    def seems_to_preserve(self, sub: Sub[M]) -> bool:
        """Freivalds's test, where an exact one would be slow: one combination of each basis stands for all of it.

        A search may rely on it, because the checker tests every subrepresentation exactly.
        """
        if self.field.characteristic or max(self.dims, default=0) <= TESTED_EXACTLY:
            return self.escaping_arrow(sub) is None
        vectors = [generic_row(self.field, space.dim) @ space.basis for space in sub]
        return not any(sub[h].residual(vectors[t] @ transposed) for h, t, transposed in self.dual.maps)

    def generated(self, seeds: Iterable[tuple[int, M]], fans: Iterable[Map[M]] = ()) -> Sub[M]:
        """The smallest submodule that holds the seed rows and that the fans preserve too.

        A fan is a row of further maps side by side, acting on row vectors.
        """
        closure = Closure(self, fans)
        closure.add(seeds)
        return closure.submodule()

    def restricted(self, sub: Sub[M]) -> Module[M]:
        maps = ((t, h, m.take_rows(sub[h].pivots) @ sub[t].basis.T) for t, h, m in self.maps)
        return Module(self.field, dims_of(sub), maps)

    def quotient(self, sub: Sub[M]) -> Module[M]:
        equations = [space.equations() for space in sub]
        maps = ((t, h, equations[h] @ m.take_cols(sub[t].free)) for t, h, m in self.maps)
        return Module(self.field, [e.rows for e in equations], maps)

    def factor(self, lower: Sub[M], upper: Sub[M]) -> Module[M]:
        """upper/lower. Echelon bases make this the same matrices as any nesting of the two methods above."""
        layers = [a.layer(b) for a, b in zip(lower, upper)]
        maps = ((t, h, layers[h][1] @ m @ layers[t][0].T) for t, h, m in self.maps)
        return Module(self.field, [basis.rows for basis, _ in layers], maps)

    @cached_property
    def arrow_order(self) -> tuple[list[int], bool]:
        """The nonzero arrows, in topological order as far as there is one, and whether they form a cycle."""
        leaving: list[list[int]] = [[] for _ in self.dims]
        waiting = [0] * len(self.dims)
        for k, (t, h, m) in enumerate(self.maps):
            if m:
                leaving[t].append(k)
                waiting[h] += 1
        order: list[int] = []
        ready, cyclic = [v for v, n in enumerate(waiting) if not n], False
        unvisited = (v for v in range(len(waiting)) if waiting[v] > 0)
        while True:
            if not ready:
                if (v := next(unvisited, None)) is None:
                    return order, cyclic
                ready, waiting[v], cyclic = [v], 0, True
            for k in leaving[ready.pop()]:
                order.append(k)
                h = self.maps[k][1]
                waiting[h] -= 1
                if not waiting[h]:
                    ready.append(h)


class Closure(Generic[M]):
    """A submodule that grows as vectors are added. The fans are further maps that it must respect."""

    def __init__(self, V: Module[M], fans: Iterable[Map[M]] = ()) -> None:
        self.V = V
        self.spans = [V.field.span(n) for n in V.dims]
        self.leaving: list[list[tuple[int, M]]] = [[] for _ in V.dims]
        for t, h, m in (*((t, h, m) for h, t, m in V.dual.maps), *fans):
            self.leaving[t].append((h, m))

    def add(self, seeds: Iterable[tuple[int, M]]) -> list[tuple[int, M]]:
        """Add rows at their vertices, and all that they generate. Returns a basis of what is new."""
        found: list[tuple[int, M]] = []
        while frontier := self._extended(seeds):
            checkpoint("generating a subrepresentation")
            found += frontier
            seeds = self._images(frontier)
        return found

    def _images(self, frontier: list[tuple[int, M]]) -> Iterator[tuple[int, M]]:
        for v, rows in frontier:
            for h, m in self.leaving[v]:
                if not self.spans[h].is_full:
                    n = self.V.dims[h]
                    yield h, (rows @ m).reshaped(rows.rows * m.cols // n, n)

    def _extended(self, vectors: Iterable[tuple[int, M]]) -> list[tuple[int, M]]:
        """What the vectors add. They are eliminated together, as soon as there are enough to fill their space."""
        waiting: dict[int, list[M]] = defaultdict(list)
        added: dict[int, list[M]] = defaultdict(list)
        field, dims = self.V.field, self.V.dims

        def eliminate(v: int) -> None:
            if (new := self.spans[v].add(field.stack(waiting.pop(v), dims[v]))) is not None:
                added[v].append(new)

        for v, rows in vectors:
            waiting[v].append(rows)
            if sum(m.rows for m in waiting[v]) >= dims[v]:
                eliminate(v)
        for v in list(waiting):
            eliminate(v)
        return [(v, field.stack(parts, dims[v])) for v, parts in added.items()]

    def submodule(self) -> Sub[M]:
        return tuple(span.subspace() for span in self.spans)


Exact = Module[Any]  # over the field of the problem
ExactSub = tuple[Subspace[Any], ...]
Modular = Module[FiniteMatrix]  # over a working field
ModularSub = tuple[Subspace[FiniteMatrix], ...]


def direct_sum(V: Exact, parts: Sequence[Exact]) -> Exact:
    """Of modules on the quiver of V."""
    maps = [(t, h, V.field.diagonal([U.maps[a][2] for U in parts])) for a, (t, h, _) in enumerate(V.maps)]
    return Module(V.field, [sum(U.dims[v] for U in parts) for v in range(len(V.dims))], maps)


def is_real(*modules: Exact) -> bool:
    """Whether all entries lie in the prime field."""
    return all(m.is_rational for module in modules for _, _, m in module.maps)


def reduced(module: Exact, field: FiniteField) -> Modular:
    return Module(field, module.dims, ((t, h, field.reduce(m)) for t, h, m in module.maps))
