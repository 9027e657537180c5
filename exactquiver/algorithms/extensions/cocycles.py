"""Ext^1(V, W) as cocycles modulo coboundaries, for any relations.

A *cochain* has a matrix f(a) from V(tail) to W(head) for each arrow. It is a *cocycle* if the matrices
[[W(a), f(a)], [0, V(a)]] satisfy the relations, and a *coboundary* if f(a) = W(a) g - g V(a) for some g.
"""

from __future__ import annotations

from bisect import bisect
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from ...errors import LimitError, brief
from ...linalg.base import Cells, Field, others
from ...linalg.finite import FiniteField
from ...progress import checkpoint
from ...quivers.algebras.relations import Equation
from ...quivers.module import Exact
from ..search import Search
from .spun_bases import Copy, shorter_copy

SYSTEM = 40_000_000  # entries of a linear system
LARGE = 300  # unknowns, from which short primes repay loading NumPy

Shapes = Sequence[tuple[int, int]]
Terms = dict[tuple[int, int], list[tuple[Any, Any]]]  # for an unknown X and a value: the pairs (L, R) in sum L X R


class Classes(NamedTuple):
    """Cocycles that are a basis of Ext^1. The working field shows that there are no more, and the maps no fewer.

    The equations with the numbers `tested` suffice for the first.
    """

    basis: list[list[Any]]
    maps: list[list[Any]]
    field: FiniteField
    tested: list[int]


def _size(shapes: Shapes) -> int:
    return sum(rows * cols for rows, cols in shapes)


def _system(K: Field[Any], terms: Terms, unknowns: Shapes, values: Shapes, kept: Sequence[int]) -> Any:
    """A row for each kept entry of the unknown matrices, and a column for each entry of the values."""
    checkpoint("writing the equations for Ext")
    width, starts = _size(values), [0, *accumulate(rows * cols for rows, cols in values)]
    places = [(x, y) for x, y in terms if all(unknowns[x] + values[y])]
    products = []  # the entry ((k, i), (l, j)) is the coefficient of X[k, l] in entry (i, j) of the value
    for x, y in places:
        left = K.flattened([L.T for L, _ in terms[x, y]], unknowns[x][0] * values[y][0])
        products.append(left.T @ K.flattened([R for _, R in terms[x, y]], unknowns[x][1] * values[y][1]))

    def arrange(tables: list[Cells]) -> Cells:
        blocks = defaultdict(list)
        for (x, y), table in zip(places, tables):
            blocks[x].append((y, table))
        entries = [(x, k, m) for x, (rows, cols) in enumerate(unknowns) for k in range(rows) for m in range(cols)]
        out: Cells = [0] * (len(kept) * width)
        for row, (x, k, m) in enumerate(map(entries.__getitem__, kept)):
            for y, table in blocks[x]:
                height, n = values[y]
                for i in range(height):
                    source, target = ((k * height + i) * unknowns[x][1] + m) * n, row * width + starts[y] + i * n
                    out[target : target + n] = table[source : source + n]
        return out

    return K.assemble(len(kept), width, products, arrange)


def _coboundaries(V: Exact, W: Exact) -> Terms:
    K, terms = V.field, defaultdict(list)
    for a, ((t, h, v), (_, _, w)) in enumerate(zip(V.maps, W.maps)):
        if v.cols and w.rows:
            terms[t, a].append((w, K.identity(v.cols)))
            terms[h, a].append((K.identity(w.rows).times((-1, 1)), v))
    return terms


def _derivatives(V: Exact, W: Exact, equations: Sequence[Equation]) -> Terms:
    """In the corner of a product of triangular matrices stands the sum of W(later arrows) f(a) V(earlier arrows)."""
    K, terms = V.field, defaultdict(list)
    for number, (t, h, own) in enumerate(equations):
        for path, c in own if V.dims[t] and W.dims[h] else ():
            checkpoint("writing the equations for Ext")
            earlier, later = [K.identity(V.dims[t])], [K.identity(W.dims[h]).times(c)]
            for a, b in zip(path[:-1], reversed(path)):
                earlier.append(V.maps[a][2] @ earlier[-1])
                later.append(later[-1] @ W.maps[b][2])
            for a, L, R in zip(path, reversed(later), earlier):
                if L and R:
                    terms[a, number].append((L, R))
    return terms


def _unflattened(K: Field[Any], rows: Any, shapes: Shapes, places: Sequence[int]) -> list[list[Any]]:
    """Each row has the entries at these places of a list of matrices. The other entries are 0."""
    starts = [0, *accumulate(m * n for m, n in shapes)]

    def cut(row: Any, m: int, n: int, start: int) -> Any:
        own = range(bisect(places, start - 1), bisect(places, start + m * n - 1))

        def arrange(cells: list[Cells]) -> Cells:
            out: Cells = [0] * (m * n)
            for k in own:
                out[places[k] - start] = cells[0][k]
            return out

        return K.assemble(m, n, [row], arrange) if own else K.sparse(m, n)

    return [[cut(row, m, n, start) for (m, n), start in zip(shapes, starts)] for row in rows.split_rows()]


def _solutions(system: Any, field: FiniteField) -> tuple[Any, Sequence[int]] | None:
    """The left kernel, and columns that suffice to cut it out. None if the working field has a larger one."""
    checkpoint("solving the equations for Ext")
    if system.field.characteristic:
        columns = system.echelon()[1] if system.cols > 2 * system.rows else range(system.cols)
        return system.take_cols(columns).left_kernel(), columns
    columns = field.reduce(system).echelon()[1]
    if len(columns) == system.rows:
        return system.field.sparse(0, system.rows), columns
    checkpoint()
    kernel = (system.T.take_rows(columns) if system.cols > 2 * system.rows else system.T).kernel()
    is_all = kernel.rows + len(columns) == system.rows and not kernel @ system
    return (kernel, columns) if is_all and kernel.den % field.p else None


def _over(field: FiniteField, source: Copy, target: Copy, equations: Sequence[Equation]) -> Classes | None:
    """Each class has one cocycle that is 0 at the pivots of the coboundaries. None if the prime is unlucky."""
    V, W, K = source.module, target.module, source.module.field
    at_vertices, at_arrows = list(zip(W.dims, V.dims)), [(W.dims[h], V.dims[t]) for t, h, _ in V.maps]
    derivatives = _derivatives(V, W, equations)
    involved = {number for _, number in derivatives}
    at_equations = [(W.dims[h] * (number in involved), V.dims[t]) for number, (t, h, _) in enumerate(equations)]
    unknowns, everything = _size(at_arrows), range(_size(at_vertices))
    size = unknowns * max(len(everything), _size(at_equations), unknowns - len(everything) - _size(at_equations))
    if size > SYSTEM:
        hint = "" if equations else "; without relations, hom(V, W).ext_dimension gives the dimension alone"
        raise LimitError(f"the equations for Ext have {brief(size)} entries, past the limit of {SYSTEM}{hint}")
    boundary = _system(K, _coboundaries(V, W), at_vertices, at_arrows, everything)
    free = others((boundary if K.characteristic else field.reduce(boundary)).echelon()[1], unknowns)
    if (solved := _solutions(_system(K, derivatives, at_arrows, at_equations, free), field)) is None:
        return None
    (cocycles, columns), maps = solved, K.sparse(0, boundary.rows)
    if cocycles.rows and not K.characteristic:
        if (solved := _solutions(boundary, field)) is None:
            return None
        maps = solved[0]
    ends = list(accumulate(rows * cols for rows, cols in at_equations))

    def original(t: int, h: int, m: Any) -> Any:
        return m if source.basis is target.basis is None else target.outwards(h, source.inwards(t, m))

    basis = _unflattened(K, cocycles, at_arrows, free)
    return Classes(
        [[original(t, h, m) for (t, h, _), m in zip(V.maps, f)] for f in basis],
        [[original(v, v, m) for v, m in enumerate(g)] for g in _unflattened(K, maps, at_vertices, everything)],
        field,
        sorted({bisect(ends, column) for column in columns}),
    )


def first_extensions(V: Exact, W: Exact, equations: Sequence[Equation], search: Search) -> Classes:
    K: Any = V.field
    large = sum(V.dims[t] * W.dims[h] for t, h, _ in V.maps) > LARGE
    # No scalar needs to be generic, so a finite field is its own working field.
    fields = [K.with_root(K.generator if K.degree > 1 else 0)] if K.characteristic else search.fields(V, W, large=large)
    source = shorter_copy(V)
    target = source if W is V else shorter_copy(W)
    denominators = {*source.denominators, *target.denominators, *(c[-1] for e in equations for _, c in e.terms)}
    found = (_over(F, source, target, equations) for F in fields if all(den % F.p for den in denominators))
    return next(filter(None, found))
