"""Quivers."""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterable, Mapping
from itertools import count
from typing import Any, NamedTuple

from .. import limits, typeset
from ..entries.aliases import DimensionsLike, MatrixLike
from ..entries.containers import as_list, is_listlike, is_matrix
from ..entries.scalars import as_count
from ..errors import InputError, brief, suggestion
from ..frozen import Frozen
from . import diagrams, graphs


class Arrow(NamedTuple):
    """An arrow of a quiver.

    Attributes:
        tail: The vertex where it starts.
        head: The vertex where it ends.
        name: Its name, which is unique in the quiver.
    """

    tail: Hashable
    head: Hashable
    name: str


def _label(vertex: Any) -> Hashable:
    """Sage's and NumPy's integers become Python's."""
    if type(vertex) in (int, str):
        return vertex
    try:
        hash(vertex)
    except TypeError:
        raise InputError(f"{brief(vertex)} cannot name a vertex: it is not hashable") from None
    return operator.index(vertex) if hasattr(vertex, "__index__") and not isinstance(vertex, bool) else vertex


class Quiver(Frozen, typeset.Described):
    """A directed graph with named arrows. Parallel arrows, loops and cycles are allowed.

    Args:
        arrows: A list of (tail, head) or (tail, head, name); a digraph of networkx or Sage; or a quiver of QuiverTools
            or its string; or a name such as "A3" or "D~4". Arrows without a name become a0, a1, ...
        vertices: The vertices in order, perhaps with isolated ones. Without it integers are sorted, and other vertices
            come as the arrows mention them.

    Attributes:
        vertices: The vertices, in the order that lists of weights and dimensions follow.
        arrows: The arrows, in the order that lists of matrices follow.

    >>> Quiver([(1, 2, "a"), (1, 2)])
    Quiver with vertices 1, 2
      a: 1 -> 2
      a0: 1 -> 2
    """

    vertices: tuple[Hashable, ...]
    arrows: tuple[Arrow, ...]
    _positions: dict[Hashable, int]

    def __init__(self, arrows: Iterable[Any] | str = (), vertices: Iterable[Hashable] | None = None) -> None:
        if vertices is not None and not isinstance(vertices, Mapping):
            vertices = as_list(vertices, "vertices", "a list")
        edges, own_vertices = graphs.read(arrows, vertices)
        limits.enforce(len(edges), limits.ARROWS, "the number of arrows")
        named = _named(edges)
        if vertices is None and own_vertices is None:
            mentioned = dict.fromkeys(end for arrow in named for end in (arrow.tail, arrow.head))
            order = tuple(graphs.natural_order(mentioned))
        else:
            order = tuple(map(_label, (own_vertices or ()) if vertices is None else vertices))
        limits.enforce(len(order), limits.VERTICES, "the number of vertices")
        positions: dict[Hashable, int] = {}
        for k, v in enumerate(order):  # files and certificates name vertices by their text, so that is unique too
            if v in positions or str(v) in positions:
                raise InputError(f"vertex {brief(v)} is listed twice")
            positions[v] = positions[str(v)] = k
        self._set(vertices=order, _positions=positions)
        ends = [[order[self._index(end, f"arrow {a.name!r}")] for end in a[:2]] for a in named]
        self._set(arrows=tuple(Arrow(t, h, a.name) for (t, h), a in zip(ends, named)))

    @classmethod
    def from_adjacency(cls, matrix: MatrixLike, vertices: Iterable[Hashable] | None = None) -> Quiver:
        """Entry (i, j) counts the arrows from i to j. The vertices are 0, 1, ... unless given."""
        return cls(*graphs.from_adjacency(matrix, vertices))

    @classmethod
    def kronecker(cls, arrows: int = 2) -> Quiver:
        """Parallel arrows from 1 to 2."""
        return cls([(1, 2) for _ in _upto(arrows, "arrows")], [1, 2])

    @classmethod
    def star(cls, leaves: int) -> Quiver:
        """An arrow from 0 to each of 1, ..., leaves."""
        return cls([(0, k) for k in _upto(leaves, "leaves")], [0, *_upto(leaves, "leaves")])

    @classmethod
    def linear(cls, vertices: int) -> Quiver:
        """1 -> 2 -> ... -> vertices."""
        order = _upto(vertices, "vertices")
        return cls(list(zip(order, order[1:])), order)

    @classmethod
    def cyclic(cls, vertices: int) -> Quiver:
        """1 -> 2 -> ... -> vertices -> 1."""
        order = _upto(vertices, "vertices")
        return cls([(k, k % len(order) + 1) for k in order], order)

    @classmethod
    def loops(cls, loops: int = 1) -> Quiver:
        """Loops at the one vertex 1."""
        return cls([(1, 1) for _ in _upto(loops, "loops")], [1])

    @classmethod
    def dynkin(cls, name: str) -> Quiver:
        """The quiver "A5", "D4" or "E8", say, with Bourbaki's vertices 1, 2, ... Each arrow goes to the greater one."""
        graph = diagrams.named(name)
        if graph is None or 0 in graph[1]:
            raise InputError(f'expected the name of a Dynkin diagram, such as "A3", "D4" or "E6", not {brief(name)}')
        return cls(*graph)

    @classmethod
    def euclidean(cls, name: str) -> Quiver:
        """The quiver "D4" or "D~4", say: `dynkin` with the extending vertex 0, which is a source."""
        if (graph := diagrams.named(name, extended=True)) is None:
            raise InputError(f'expected the name of a Euclidean diagram, such as "A~3" or "E~6", not {brief(name)}')
        return cls(*graph)

    def doubled(self) -> Quiver:
        """After all arrows, a reversed one `a_star` for each arrow `a`."""
        return Quiver([*self.arrows, *((a.head, a.tail, f"{a.name}_star") for a in self.arrows)], self.vertices)

    def framed(self, framing: DimensionsLike, vertex: Hashable = "infinity") -> Quiver:
        """A further, last vertex with `framing[v]` arrows to each v, as Crawley-Boevey frames a quiver."""
        if str(vertex) in self._positions:
            raise InputError(f"the quiver has a vertex {brief(vertex)} already; name the new one with vertex=")
        arrows: list[Any] = list(self.arrows)
        for v, n in self._by_vertex(framing, "framing").items():
            arrows += [(vertex, self.vertices[v]) for _ in _upto(n, f"arrows to vertex {brief(self.vertices[v])}")]
            limits.enforce(len(arrows), limits.ARROWS, "the number of arrows")
        return Quiver(arrows, [*self.vertices, vertex])

    def opposite(self) -> Quiver:
        """All arrows reversed."""
        return Quiver([(a.head, a.tail, a.name) for a in self.arrows], self.vertices)

    def _index(self, vertex: Any, place: str) -> int:
        label = _label(vertex)
        index = self._positions.get(label, self._positions.get(str(label)))
        if index is None:
            known = [str(v) for v in self.vertices]
            raise InputError(f"{place}: unknown vertex {brief(vertex)}; {suggestion(str(vertex), known)}")
        return index

    def _arrow_index(self, name: Any) -> int:
        names = [arrow.name for arrow in self.arrows]
        if str(name) not in names:
            raise InputError(f"unknown arrow {brief(name)}; {suggestion(str(name), names)}")
        return names.index(str(name))

    def _by_vertex(self, values: Any, place: str, complete: bool = False) -> dict[int, Any]:
        """Values given as a mapping or as a sequence in vertex order, keyed by position."""
        if type(values).__name__ == "Series":  # of pandas, which numbers its values unless they have labels
            labels = list(values.index)
            if labels != list(range(len(labels))) or all(label in self._positions for label in labels):
                values = values.to_dict()
        if not isinstance(values, Mapping) or is_matrix(values):
            listed = as_list(values, place, "a mapping from vertices or a list in vertex order")
            if len(listed) != len(self.vertices):
                raise InputError(f"{place}: {len(listed)} values for {len(self.vertices)} vertices")
            return dict(enumerate(listed))
        found = {}
        for vertex, value in values.items():
            if (k := self._index(vertex, place)) in found:
                raise InputError(f"{place}: vertex {brief(vertex)} is given twice")
            found[k] = value
        if complete and len(found) < len(self.vertices):
            missing = next(v for k, v in enumerate(self.vertices) if k not in found)
            raise InputError(f"{place}: no value for vertex {brief(missing)}")
        return dict(sorted(found.items()))

    def _key(self) -> tuple[object, ...]:
        return tuple(map(str, self.vertices)), tuple(tuple(map(str, arrow)) for arrow in self.arrows)

    def __eq__(self, other: object) -> bool:
        return self is other or isinstance(other, Quiver) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _describe(self) -> tuple[str, list[tuple[str, object]]]:
        name = typeset.name
        items: list[tuple[str, object]] = [(name(a.name), f"{name(a.tail)} -> {name(a.head)}") for a in self.arrows]
        return f"Quiver with vertices {typeset.listed([name(v) for v in self.vertices]) or '(none)'}", items


def _upto(n: Any, what: str) -> range:
    n = as_count(n, what)
    limits.enforce(n, limits.ARROWS, f"the number of {what}")
    return range(1, n + 1)


def _named(edges: list[Any]) -> list[Arrow]:
    triples, taken = [], set()
    for k, edge in enumerate(edges, 1):
        parts = list(edge) if is_listlike(edge) else []
        if len(parts) not in (2, 3):
            hint = "; for an adjacency matrix, use Quiver.from_adjacency" if len(parts) == len(edges) else ""
            raise InputError(f"arrow {k}: expected (tail, head) or (tail, head, name), got {brief(edge)}{hint}")
        name = None if len(parts) == 2 or parts[2] is None else str(parts[2])
        if name is not None and name in taken:
            raise InputError(f"two arrows are named {name!r}")
        taken.add(name)
        triples.append((_label(parts[0]), _label(parts[1]), name))
    fresh = (name for k in count() if (name := f"a{k}") not in taken)
    return [Arrow(t, h, next(fresh) if name is None else name) for t, h, name in triples]
