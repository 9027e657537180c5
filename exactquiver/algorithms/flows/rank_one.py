"""Representations with arrows of rank at most one: the paper's digraph D[V], and King's criterion as a flow on it."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ... import proofs
from ...linalg.finite import FiniteField
from ...linalg.subspace import Subspace
from ...quivers.module import Exact, ExactSub, dims_of
from ...quivers.weight import Integers, dot, sides
from ..search import Choices, Outcome
from ..turns import CALL, Method, finished
from .maximum import Maximum
from .push_relabel import Preflow
from .supply import Drain, Source, Supply


def higher_rank_arrow(V: Exact) -> int | None:
    for a, (_, _, m) in enumerate(V.maps):
        if min(m.rows, m.cols) > 1 and (_has_corner_minor(V, m) or m.rank() > 1):
            return a
    return None


def _has_corner_minor(V: Exact, m: Any) -> bool:
    """Whether the top left 2 x 2 minor is nonzero: a quick way out for most large matrices."""
    return (
        m.rows * m.cols > 100 and V.field.from_entries(2, 2, [m.entry(i, j) for i in (0, 1) for j in (0, 1)]).rank() > 1
    )


class Flow(NamedTuple):
    """A flow of least excess. The subrepresentation of its lower set has the greatest weight there is."""

    field: FiniteField  # over which the bases are independent
    amounts: dict[tuple[int, int], int]
    bases: dict[int, dict[tuple[int, ...], int]]
    lower_set: frozenset[int]
    maximizer: ExactSub
    steps: int


class Digraph:
    """Each nonzero arrow a is v_a f_a up to a scalar. Node 2a is the covector f_a, and node 2a + 1 the vector v_a."""

    def __init__(self, V: Exact) -> None:
        self.V = V
        self.vectors: dict[int, Any] = {}  # each node, as a row
        self.leaving: list[list[int]] = [[] for _ in V.dims]
        self.entering: list[list[int]] = [[] for _ in V.dims]
        for a, (t, h, m) in enumerate(V.maps):
            if m:
                i, j = divmod(m.nonzero().index(True), m.cols)
                self.vectors[2 * a], self.vectors[2 * a + 1] = m.take_rows([i]), m.T.take_rows([j])
                self.leaving[t].append(2 * a)
                self.entering[h].append(2 * a + 1)

    def rows(self, nodes: Sequence[int], vertex: int) -> Any:
        return self.V.field.stack([self.vectors[x] for x in nodes], self.V.dims[vertex])

    @cached_property
    def arcs(self) -> list[tuple[int, int]]:
        arcs = [(x, x + 1) for x in self.vectors if x % 2 == 0]
        for vertex, (vs, fs) in enumerate(zip(self.entering, self.leaving)):
            if vs and fs:
                meets = (self.rows(vs, vertex) @ self.rows(fs, vertex).T).nonzero()
                arcs += [arc for arc, meet in zip(((v, f) for v in vs for f in fs), meets) if meet]
        return arcs

    def flow(self, sigma: Sequence[int], search: Choices) -> Generator[float, None, Flow]:
        """The matroids are taken modulo a prime. The bound holds for any prime, and all but finitely many attain it."""
        for field in self._fields(search):
            flow, bound = yield from self._flow_over(field, sigma)
            if dot(sigma, dims_of(flow.maximizer)) == bound:
                return flow
        raise AssertionError("the supply of primes is endless")

    def _fields(self, search: Choices) -> Iterator[FiniteField]:
        """Nothing is left to chance, so a finite field needs no extension."""
        K = self.V.field
        return iter([K.with_root(K.p if K.degree > 1 else 0)]) if isinstance(K, FiniteField) else search.fields(self.V)

    def _flow_over(self, field: FiniteField, sigma: Sequence[int]) -> Generator[float, None, tuple[Flow, int]]:
        """A flow, and the bound that it proves.

        Many small excesses fill a large drain faster than a large excess finds many small ones. So if the sources
        have the larger matroids, all arcs and signs are reversed.
        """
        ground = {v: (self.leaving if w > 0 else self.entering)[v] for v, w in enumerate(sigma) if w}
        choices = sum((len(nodes) - 1) * (1 if sigma[v] < 0 else -1) for v, nodes in ground.items() if nodes)
        way = 1 if choices >= 0 else -1
        excess = [0] * (2 * len(self.V.maps))
        bases: dict[int, dict[tuple[int, ...], int]] = {}
        supplies: dict[int, Supply] = {}
        for v, nodes in ground.items():
            if len(nodes) > 1 and (supply := self._supply(field, v, nodes, way * sigma[v])):
                supplies[v] = supply
            else:
                only = tuple(x for x in nodes if field.reduce(self.vectors[x]))
                bases[v] = {only: abs(sigma[v])}
                for x in only:
                    excess[x] = way * sigma[v]

        arcs = self.arcs if way > 0 else [(y, x) for x, y in self.arcs]
        preflow = Preflow(excess, arcs, list(supplies.values()))
        yield from preflow.run()

        for v, supply in supplies.items():
            bases[v] = {tuple(sorted(base.members)): base.count for base in supply.bases.values()}
        amounts = {(x, y) if way > 0 else (y, x): amount for (x, y), amount in preflow.amounts().items()}
        stranded = preflow.stranded()
        lower_set = frozenset(x for x in self.vectors if stranded[x] == (way > 0))
        supplied = sum(len(base) * count for v in ground if sigma[v] > 0 for base, count in bases[v].items())
        bound = sides(sigma, self.V.dims)[0] - supplied + sum(max(way * x, 0) for x in preflow.excess)
        maximizer = self._subrepresentation(sigma, lower_set)
        return Flow(field, amounts, dict(sorted(bases.items())), lower_set, maximizer, preflow.steps), bound

    def _supply(self, field: FiniteField, vertex: int, nodes: Sequence[int], weight: int) -> Supply | None:
        """None if the nodes have rank 0."""
        rows = field.reduce(self.rows(nodes, vertex))
        first = tuple(nodes[j] for j in rows.T.echelon()[1])
        if len(first) < rows.cols:  # keep only as many coordinates as the rank
            rows = rows.take_cols(rows.echelon()[1])
        kind = Source if weight > 0 else Drain
        return kind(dict(zip(nodes, rows.split_rows())), first, abs(weight)) if first else None

    def _subrepresentation(self, sigma: Sequence[int], lower_set: frozenset[int]) -> ExactSub:
        """The subrepresentation of greatest weight that belongs to a lower set."""
        spaces, zero, full = [], self.V.zero(), self.V.full()
        for v, w in enumerate(sigma):
            if w > 0:
                outside = [f for f in self.leaving[v] if f not in lower_set]
                spaces.append(Subspace.spanned(self.rows(outside, v).kernel()) if outside else full[v])
            else:
                inside = [x for x in self.entering[v] if x in lower_set]
                spaces.append(Subspace.spanned(self.rows(inside, v)) if inside else zero[v])
        return tuple(spaces)

    def _maximum(self, flow: Flow) -> Maximum:
        bases = [
            {tuple(x // 2 for x in base): count for base, count in flow.bases.get(v, {}).items()}
            for v in range(len(self.V.dims))
        ]
        return Maximum(flow.maximizer, proofs.Flow(flow.field, flow.amounts, bases))

    def maximum(self, sigma: Integers, search: Choices) -> Method[Maximum]:
        yield 10 * CALL * len(self.V.maps)
        return self._maximum((yield from self.flow(sigma, search)))

    def decide(self, sigma: Integers, search: Choices) -> tuple[Outcome, Flow]:
        flow: Flow = finished(self.flow(sigma, search))
        return self._maximum(flow).outcome(sigma), flow
