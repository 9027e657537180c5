"""Algebraic branching programs as acyclic graphs with matrices on the edges, and their layers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from .. import limits
from ..linalg.exact import QI, Entry, QMatrix
from ..quivers.module import Exact


class Edge(NamedTuple):
    head: int
    variable: str
    matrix: QMatrix  # acts on row vectors


class Layer(NamedTuple):
    """One matrix for each variable that occurs, and the output column of the nodes they lead to."""

    matrices: Mapping[str, QMatrix]
    output: QMatrix


class Graph(NamedTuple):
    """Node 0, of width 1, is the source. A word's coefficient sums, over the walks that spell it, the product of the
    matrices and the last node's output. Outputs at every depth give constants and mixed degrees."""

    widths: tuple[int, ...]
    edges: tuple[tuple[Edge, ...], ...]  # leaving each node
    outputs: Mapping[int, QMatrix]

    @property
    def constant(self) -> QMatrix:
        return self.outputs.get(0, QI.sparse(1, 1))

    def layers(self) -> Iterator[Layer]:
        """Layer k joins the nodes that k - 1 edges reach to those that k edges reach."""
        current = {0: 0}  # each node's offset
        while nodes := sorted({edge.head for node in current for edge in self.edges[node]}):
            *starts, width = [0, *accumulate(self.widths[node] for node in nodes)]
            limits.enforce(width, limits.DIMENSION, "the width of a layer")
            following, height = dict(zip(nodes, starts)), sum(self.widths[node] for node in current)
            blocks: dict[str, dict[tuple[int, int], QMatrix]] = {}
            for node, top in current.items():
                for head, variable, m in self.edges[node]:
                    known, corner = blocks.setdefault(variable, {}), (top, following[head])
                    known[corner] = known[corner] + m if corner in known else m
            outputs = {(top, 0): self.outputs[node] for node, top in following.items() if node in self.outputs}
            yield Layer({x: _placed(height, width, b) for x, b in blocks.items()}, _placed(width, 1, outputs))
            current = following


def _placed(rows: int, cols: int, blocks: dict[tuple[int, int], QMatrix]) -> QMatrix:
    whole = blocks.get((0, 0))
    if whole is not None and (whole.rows, whole.cols) == (rows, cols):
        return whole
    return QI.placed(rows, cols, [(*corner, m) for corner, m in blocks.items()])


def constant(value: Entry) -> Graph:
    return Graph((1,), ((),), {0: QI.from_entries(1, 1, [value])} if value[0] or value[1] else {})


def chain(layers: Sequence[Mapping[str, QMatrix]], widths: Sequence[int]) -> Graph:
    """The product of matrices of linear forms. `widths` starts and ends with 1."""
    edges = [tuple(Edge(k, x, m) for x, m in layer.items() if m) for k, layer in enumerate(layers, 1)]
    return Graph(tuple(widths), (*edges, ()), {len(layers): QI.identity(1)})


def _appended(f: Graph, g: Graph, entries: Mapping[int, QMatrix], outputs: Mapping[int, QMatrix]) -> Graph:
    """f beside g, where each node of `entries` plays the source of g through the given column."""
    shift = len(f.widths) - 1
    moved = [tuple(edge._replace(head=edge.head + shift) for edge in edges) for edges in g.edges]
    edges, joined = list(f.edges), dict(outputs)
    for node, column in entries.items():
        edges[node] += tuple(edge._replace(matrix=column @ edge.matrix) for edge in moved[0])
        if g.constant:
            joined[node] = column @ g.constant + joined.get(node, column * 0)
    joined.update({node + shift: column for node, column in g.outputs.items() if node})
    return Graph(f.widths + g.widths[1:], (*edges, *moved[1:]), {node: c for node, c in joined.items() if c})


def plus(f: Graph, g: Graph) -> Graph:
    return _appended(f, g, {0: QI.identity(1)}, f.outputs)


def times(f: Graph, g: Graph) -> Graph:
    return _appended(f, g, f.outputs, {})


def linear(f: Graph) -> Graph:
    """The same program on two nodes, if it has degree at most one. That keeps products of sums narrow."""
    if any(f.edges[1:]) or len(f.widths) <= 2:
        return f
    form: dict[str, QMatrix] = {}
    for head, x, m in f.edges[0]:
        if head in f.outputs:
            form[x] = m @ f.outputs[head] + form.get(x, QI.sparse(1, 1))
    g = chain([form], (1, 1))
    return g._replace(outputs={**g.outputs, 0: f.constant}) if f.constant else g


def basis_arrows(V: Exact) -> list[int]:
    """Among parallel arrows, some whose matrices are a basis of the span of all."""
    groups: dict[tuple[int, int], list[int]] = {}
    for a, (t, h, _) in enumerate(V.maps):
        groups.setdefault((t, h), []).append(a)
    return sorted(
        group[j]
        for (t, h), group in groups.items()
        for j in QI.flattened([V.maps[a][2] for a in group], V.dims[t] * V.dims[h]).T.echelon()[1]
    )


class TraceProgram:
    """The paper's program for the sum of tr A^k, over a basis of the parallel arrows. Words are in travelling order.

    Its nodes are pairs (start, current vertex), holding the transposed path maps between the two.
    """

    def __init__(self, V: Exact, names: Sequence[str]) -> None:
        self.V, self.names, self.arrows = V, names, basis_arrows(V)
        self.pairs = [(s, v) for s in range(len(V.dims)) for v in self._reachable(s)]
        *starts, self.width = [0, *accumulate(V.dims[s] * V.dims[v] for s, v in self.pairs)]
        limits.enforce(self.width, limits.DIMENSION, "the width of the trace program")
        limits.enforce(self.width**2 * len(self.arrows), limits.ENTRIES, "the number of entries of the trace program")
        self.start = dict(zip(self.pairs, starts))
        places = [(self.start[s, s] + i * (n + 1), 0) for s, n in enumerate(V.dims) for i in range(n)]
        self.trace = QI.sparse(self.width, 1, places)
        self.step = {names[a]: self._step(*V.maps[a]) for a in self.arrows}

    def _reachable(self, s: int) -> list[int]:
        seen = [s]
        for v in seen:
            seen += {h for t, h, _ in (self.V.maps[a] for a in self.arrows) if t == v}.difference(seen)
        return sorted(seen)

    def _step(self, t: int, h: int, m: QMatrix) -> QMatrix:
        transposed = m.T
        blocks = [
            (at + i * m.cols, self.start[s, h] + i * m.rows, transposed)
            for (s, v), at in self.start.items()
            if v == t
            for i in range(self.V.dims[s])
        ]
        return QI.placed(self.width, self.width, blocks)

    def graph(self, degree: int) -> Graph:
        """Degrees 1 to `degree`. All layers after the first share their matrices."""
        first = tuple(Edge(1, x, self.trace.T @ m) for x, m in self.step.items())
        later = [tuple(Edge(k + 1, x, m) for x, m in self.step.items()) for k in range(1, degree)]
        edges = (first, *later, ()) if degree else ((),)
        return Graph((1, *[self.width] * degree), edges, dict.fromkeys(range(1, degree + 1), self.trace))

    def images(self, basis: QMatrix) -> list[QMatrix]:
        """At each vertex, rows that span the images of the path maps in a layer's basis."""
        parts: list[list[QMatrix]] = [[] for _ in self.V.dims]
        for (s, v), at in self.start.items():
            m, n = self.V.dims[s], self.V.dims[v]
            parts[v].append(basis.take_cols(range(at, at + m * n)).reshaped(basis.rows * m, n))
        return [QI.stack(rows, n) for rows, n in zip(parts, self.V.dims)]
