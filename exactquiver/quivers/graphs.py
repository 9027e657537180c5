"""Graphs: their components and spanning trees, and reading those of other systems without importing those systems."""

from __future__ import annotations

import re
import warnings
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from .. import limits
from ..entries.containers import as_list, is_listlike, rows_of, shape_of
from ..entries.scalars import as_count
from ..errors import InputError, InputWarning, brief
from . import diagrams

Graph = tuple[list[Any], list[Any] | None]  # edges, and the vertices where the source has its own

_ADJACENCY = "this looks like an adjacency matrix: use Quiver.from_adjacency, or pass the arrows as a list of tuples"
_OTHER_NOTATION = re.compile("[:=\u2010-\u2015\u2190-\u21ff\u2212\u27f5-\u27ff]|;[^)\\]]*$")  # dashes, arrows, ...
_NAME_OF_A_QUIVER = re.compile(
    r"([~^]?[A-GK][~^\u0303]?_?[({]?[0-9]+[)}]?(~|\^\(1\))?[x+*]?)+"
    r"|.*(kronecker|jordan|dynkin|euclid|affine|tilde|cyclic|linear|loop|subspace|quiver|star(?![a-z])).*"
    r"|.*\.(json|gz|txt|csv|g|gap|dot|gml|graphml)",
    re.IGNORECASE,
)


def natural_order(vertices: Iterable[Any]) -> list[Any]:
    given = list(vertices)
    return sorted(given) if all(hasattr(v, "__index__") for v in given) else given


def components(count: int, links: Iterable[Sequence[int]]) -> list[list[int]]:
    """The classes into which pairs join the numbers below `count`, each in increasing order."""
    leader = list(range(count))

    def root(i: int) -> int:
        while leader[i] != i:
            leader[i] = leader[leader[i]]
            i = leader[i]
        return i

    left = count
    for i, j in links:
        if (i := root(i)) != (j := root(j)):
            leader[i] = j
            if (left := left - 1) == 1:
                break
    classes: dict[int, list[int]] = {}
    for i in range(count):
        classes.setdefault(root(i), []).append(i)
    return list(classes.values())


def spanning_tree(root: int, edges: Mapping[int, tuple[int, int]]) -> list[int]:
    """Of the component of the root, whatever the directions. Each edge leads from a vertex reached before."""
    neighbours = defaultdict(list)
    for a, (t, h) in edges.items():
        neighbours[t].append((a, h))
        neighbours[h].append((a, t))
    queue, reached_by = [root], {root: -1}
    for u in queue:
        for a, v in neighbours[u]:
            if v not in reached_by:
                reached_by[v] = a
                queue.append(v)
    return list(reached_by.values())[1:]


def read(source: Any, vertices: Any) -> Graph:
    """`vertices` are those that the user listed, if any. They settle what could be read in two ways."""
    if isinstance(source, str):
        listed = set(map(str, vertices or ()))
        return source.strip() not in listed and diagrams.named(source) or _from_string(source, listed)
    if hasattr(source, "is_directed"):
        if not source.is_directed():
            raise InputError("a quiver is a directed graph, and this graph is undirected")
        if hasattr(source, "nodes"):
            return _from_networkx(source)
        return [tuple(edge) for edge in source.edges(sort=False)], natural_order(source.vertices(sort=False))
    if hasattr(source, "adjacency_matrix"):  # QuiverTools
        return from_adjacency(source.adjacency_matrix(), source.vertices())
    shape = shape_of(source) or ()
    if len(shape) == 2 and (shape[0] == shape[1] or hasattr(source, "nrows")):
        raise InputError(_ADJACENCY)
    edges = as_list(source, "arrows", "a list of (tail, head) pairs")
    if len(edges) in (2, 3) and (vertices is None or len(vertices) == len(edges)):
        _doubt_square(edges)
    return edges, None


def _doubt_square(edges: list[Any]) -> None:
    """Two pairs or three triples of counts are also an adjacency matrix. Refuse or warn where that may be meant.

    A zero diagonal or a sink speaks for a matrix, and so does a gap among the numbers that would name the vertices.
    """
    n = len(edges)
    if not all(is_listlike(row) and hasattr(row, "__len__") and len(row) == n for row in edges):
        return
    if not all(
        (hasattr(x, "__index__") or isinstance(x, float) and x.is_integer()) and x >= 0 for row in edges for x in row
    ):
        return
    rows = [list(map(int, row)) for row in edges]
    ends = {end for row in rows for end in row[:2]}
    has_gap, no_loops = len(ends) <= max(ends), not any(rows[k][k] for k in range(n))
    typical = no_loops or not all(map(any, rows))
    if isinstance(edges[0], tuple):  # as arrows are written
        doubtful = typical and has_gap
    elif typical and has_gap or n == 3 and (no_loops or len({row[2] for row in rows}) < 3):
        raise InputError(_ADJACENCY)
    else:
        doubtful = typical and rows != [[0, 1], [1, 0]] or 0 in ends and any(row[0] == row[1] for row in rows)
    if doubtful:
        message = f"{rows} is read as {n} arrows; for an adjacency matrix, use Quiver.from_adjacency"
        warnings.warn(message, InputWarning, stacklevel=4)


def _from_networkx(graph: Any) -> Graph:
    edges = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
    named = []
    for tail, head, *key, data in edges:  # only a multigraph has a key
        default = key[0] if key and isinstance(key[0], str) else None
        named.append((tail, head, data.get("name", default)))
    return named, natural_order(graph.nodes)


def _from_string(text: str, listed: set[str]) -> Graph:
    """Chains such as "a--b-c,a-c": each hyphen is an arrow, and names that are numbers become integers."""
    edges: list[Any] = []
    vertices = []
    for chain in text.split(","):
        parts = [part.strip() for part in re.split("(-+)", chain)]
        for name in parts[::2]:
            if not re.fullmatch(r"[^\s<>]+", name) or name not in listed and _is_no_vertex(name, text):
                raise InputError(
                    f"cannot read {brief(chain)} as a chain of vertices and hyphens, such as 'a--b-c'; pass a list of "
                    "arrows, a name such as 'A3' or 'D~4', or use a family such as Quiver.kronecker(3)"
                )
        names = [int(name) if re.fullmatch("[0-9]{1,18}", name) else name for name in parts[::2]]
        vertices += names
        for tail, head, hyphens in zip(names, names[1:], parts[1::2]):
            edges += [(tail, head)] * len(hyphens)
    return edges, list(dict.fromkeys(vertices))


def _is_no_vertex(name: str, text: str) -> bool:
    """Whether this is rather a piece of another notation, or the name of a whole quiver or of a file."""
    if any(name.count(left) != name.count(right) for left, right in ("()", "[]", "{}")) or _OTHER_NOTATION.search(name):
        return True
    if len(name) > 200:
        return False
    return bool(_NAME_OF_A_QUIVER.fullmatch(name)) if "-" not in text else bool(re.match("(?i)kronecker", name))


def from_adjacency(matrix: Any, vertices: Iterable[Hashable] | None) -> Graph:
    rows, width = rows_of(matrix, "adjacency matrix")
    names = list(range(width)) if vertices is None else as_list(vertices, "vertices", "a list")
    if not len(rows) == width == len(names):
        raise InputError(f"adjacency matrix: it is {len(rows)} x {width}, for {len(names)} vertices")
    edges: list[Any] = []
    for i, row in enumerate(rows):
        for j, entry in enumerate(row):
            whole = int(entry) if isinstance(entry, float) and entry.is_integer() else entry
            arrows = as_count(whole, f"adjacency matrix, row {i + 1}, column {j + 1}")
            limits.enforce(len(edges) + arrows, limits.ARROWS, "the number of arrows")
            edges += [(names[i], names[j])] * arrows
    return edges, names
