"""Proofs that a reader can repeat: a sparse semi-invariant with small coefficients, and Burnside's words.

The search runs over a finite field. What it returns has been computed again over the field of V.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, product
from typing import Any, NamedTuple

from ...linalg.base import M
from ...linalg.finite import FiniteField
from ...linalg.working import own_field
from ...progress import checkpoint
from ...quivers.module import Exact, Map, Module, reduced
from ...quivers.weight import Integers, sides
from ..search import Search
from .ivanyos.partitioned import Basis, Path, spanning_paths

MOST_BLOCKS = 8  # in a row or a column, so that the matrix fits a page
MOST_ROWS = 48
TRIES = 20  # for each multiple of the weight

Terms = dict[tuple[int, int, Path], int]  # the coefficient of a path map in a block row and a block column


class SemiInvariant(NamedTuple):
    """An invertible block matrix of path maps. `rows` and `columns` give the vertex of each block row and column."""

    weight: Integers
    rows: list[int]
    columns: list[int]
    terms: Terms
    matrix: Any
    determinant: Any  # as a 1 x 1 matrix


class Words(NamedTuple):
    """Paths that span End V(vertex), and for each other vertex u, paths that span V(u) and paths that embed it."""

    vertex: int
    loops: list[Path]
    outward: dict[int, list[Path]]
    inward: dict[int, list[Path]]


def _field(V: Exact, search: Search) -> FiniteField:
    return own_field(V.field) if isinstance(V.field, FiniteField) else next(search.fields(V))


def _path_map(V: Module[M], path: Path) -> M:
    result = V.field.identity(V.dims[path.source])
    for a in path.arrows:
        result = V.maps[a][2] @ result
    return result


def _starts(V: Module[Any], vertices: Sequence[int]) -> list[int]:
    return [0, *accumulate(V.dims[v] for v in vertices)]


def _block_matrix(V: Module[M], rows: list[int], columns: list[int], terms: Terms) -> M:
    top, left = _starts(V, rows), _starts(V, columns)
    blocks: dict[tuple[int, int], M] = {}
    for (i, j, path), c in terms.items():
        term = _path_map(V, path) * c
        blocks[i, j] = blocks[i, j] + term if (i, j) in blocks else term
    return V.field.placed(top[-1], left[-1], [(top[i], left[j], block) for (i, j), block in blocks.items()])


def determinant(A: Any) -> Any:
    """Of an invertible matrix, by Schur complements."""
    value = A.field.identity(1)
    while n := A.rows:
        i = A.take_cols([0]).nonzero().index(True)
        row, rest = A.take_rows([i]), A.take_rows([k for k in range(n) if k != i])
        value = (value @ row.take_cols([0])).times(((-1) ** i, 1))
        A = (rest - rest.take_cols([0]) @ row.take_cols([0]).solve(row)).take_cols(range(1, n))
    return value


def semi_invariant(V: Exact, weight: Integers, search: Search) -> SemiInvariant | None:
    """For a multiple of a nonzero balanced weight. None if no small one is found."""
    modular = reduced(V, _field(V, search))
    coefficients = range(min(V.field.order or 4, 4))
    for d in range(1, MOST_BLOCKS + 1):
        if d * max(sides(weight, [1] * len(weight))) > MOST_BLOCKS or d * max(sides(weight, V.dims)) > MOST_ROWS:
            break
        columns, rows = ([v for v, w in enumerate(weight) for _ in range(sign * d * w)] for sign in (1, -1))
        paths = {s: spanning_paths(modular, s) for s in set(columns)}
        blocks = product(enumerate(rows), enumerate(columns))
        places = [(i, j, path) for (i, t), (j, s) in blocks for path in paths[s] if path.target == t]
        for _ in range(TRIES):
            terms = {place: c for place in places if (c := search.rng.choice(coefficients))}
            if _is_invertible(_block_matrix(modular, rows, columns, terms)):
                terms = _thinned(modular, rows, columns, terms)
                A = _block_matrix(V, rows, columns, terms)
                return SemiInvariant(tuple(d * w for w in weight), rows, columns, terms, A, determinant(A))
    return None


def _is_invertible(A: Any) -> bool:
    checkpoint("looking for a short proof")
    return A.rank() == A.rows


def _thinned(V: Module[Any], rows: list[int], columns: list[int], terms: Terms) -> Terms:
    """Drop each term, or else give it the coefficient 1, if the matrix stays invertible. Long paths go first."""
    previous = None
    while terms != previous:
        previous = terms
        for place in sorted(terms, key=lambda place: len(place[2].arrows), reverse=True):
            candidates = [{key: c for key, c in terms.items() if key != place}, terms | {place: 1}]
            terms = next((x for x in candidates if _is_invertible(_block_matrix(V, rows, columns, x))), terms)
    return terms


def inverse_blocks(V: Exact, A: SemiInvariant) -> dict[tuple[int, int], Map[Any]]:
    """The nonzero blocks of the inverse as further arrows, by their block row and column."""
    inverse, top, left = A.matrix.inverse(), _starts(V, A.columns), _starts(V, A.rows)
    blocks = {
        (i, j): (t, s, inverse.take_rows(range(top[i], top[i + 1])).take_cols(range(left[j], left[j + 1])))
        for (i, s), (j, t) in product(enumerate(A.columns), enumerate(A.rows))
    }
    return {place: arrow for place, arrow in blocks.items() if arrow[2]}


def _generating(V: Module[Any], paths: Sequence[Path]) -> dict[int, list[Path]] | None:
    """For each other vertex, some of the paths whose images span its space. None if all of them do not."""
    spans, chosen = [Basis(V.field, n) for n in V.dims], defaultdict(list)
    for path in paths:
        if spans[path.target].extend(_path_map(V, path).T) and path.target != path.source:
            chosen[path.target].append(path)
    return dict(sorted(chosen.items())) if all(span.rows.rows == n for span, n in zip(spans, V.dims)) else None


def _words(V: Module[Any], vertex: int) -> Words | None:
    paths = spanning_paths(V, vertex, V.dims[vertex] * V.size)
    loops = [path for path in paths if path.target == vertex]
    if len(loops) < V.dims[vertex] ** 2 or (outward := _generating(V, paths)) is None:
        return None
    if (dual := _generating(V.dual, spanning_paths(V.dual, vertex))) is None:
        return None
    inward = {u: [Path(u, vertex, path.arrows[::-1]) for path in found] for u, found in dual.items()}
    return Words(vertex, loops, outward, inward)


def burnside_words(V: Exact, further: Sequence[Map[Any]], vertex: int, search: Search) -> Words | None:
    """In the arrows of V, followed by as few of the further ones as will do. None unless these make V simple."""
    whole = Module(V.field, V.dims, [*V.maps, *further])
    modular = reduced(whole, _field(whole, search))

    def without(U: Module[Any], dropped: set[int]) -> Module[Any]:
        return Module(U.field, U.dims, [(t, h, m * 0 if a in dropped else m) for a, (t, h, m) in enumerate(U.maps)])

    dropped: set[int] = set()
    for a in reversed(range(len(V.maps), len(whole.maps))):
        if _words(without(modular, dropped | {a}), vertex):
            dropped.add(a)
    return _words(without(whole, dropped), vertex)
