"""Ext^1(V, W) as cocycles modulo coboundaries, for any relations.

A *cochain* has a matrix f(a) from V(tail) to W(head) for each arrow. It is a *cocycle* if the matrices
[[W(a), f(a)], [0, V(a)]] satisfy the relations, and a *coboundary* if f(a) = W(a) g - g V(a) for some g.
"""

from __future__ import annotations

from bisect import bisect, bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ... import limits
from ...linalg.base import Cells, Field, others
from ...linalg.finite import FiniteField
from ...progress import checkpoint
from ...quivers.algebras.relations import Equation
from ...quivers.module import Exact
from ..search import Search
from .spun_bases import Copy, shorter_copy
from .systems import Part, Shapes, System, Terms, starts

LARGE = 300  # unknowns, from which short primes repay loading NumPy


class Classes(NamedTuple):
    """Cocycles that are a basis of Ext^1. The working field shows that there are no more, and the maps no fewer.

    The equations with the numbers `tested` suffice for the first.
    """

    basis: list[list[Any]]
    maps: list[list[Any]]
    field: FiniteField
    tested: list[int]


def _coboundaries(V: Exact, W: Exact) -> Terms:
    K, terms = V.field, defaultdict(list)
    for a, ((t, h, v), (_, _, w)) in enumerate(zip(V.maps, W.maps)):
        if w and v.cols:
            terms[t, a].append((w, K.identity(v.cols)))
        if v and w.rows:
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


def _unflattened(K: Field[Any], row: Any, places: Sequence[int], shapes: Shapes) -> list[Any]:
    """The list of matrices that has the entries of the row at these places, and is 0 elsewhere."""

    def cut(m: int, n: int, start: int) -> Any:
        own = range(bisect_left(places, start), bisect_left(places, start + m * n))

        def arrange(cells: list[Cells]) -> Cells:
            out: Cells = [0] * (m * n)
            for k in own:
                out[places[k] - start] = cells[0][k]
            return out

        return K.assemble(m, n, [row], arrange) if own else K.sparse(m, n)

    return [cut(m, n, start) for (m, n), start in zip(shapes, starts(shapes))]


def _pivots(part: Part, field: FiniteField) -> Sequence[int]:
    m = part.matrix
    return (m if m.field.characteristic else field.reduce(m)).echelon()[1]


def _solutions(
    K: Field[Any], parts: Iterable[tuple[Part, Sequence[int]]], shapes: Shapes, field: FiniteField
) -> list[list[Any]] | None:
    """A basis of the solutions, from the parts with their pivots over the working field. None if that has more."""
    found: list[list[Any]] = []
    for (rows, _, m), pivots in parts:
        if count := m.rows - len(pivots):
            limits.enforce((len(found) + count) * starts(shapes)[-1], limits.ENTRIES, "the size of a basis for Ext")
            kernel = (m.take_cols(pivots) if m.cols > 2 * m.rows else m).left_kernel()
            if kernel.rows < count or kernel.den % field.p == 0 or kernel @ m:
                return None
            found += [_unflattened(K, row, rows, shapes) for row in kernel.split_rows()]
    return found


def _over(field: FiniteField, source: Copy, target: Copy, equations: Sequence[Equation]) -> Classes | None:
    """Each class has one cocycle that is 0 at the pivots of the coboundaries. None if the prime is unlucky."""
    V, W, K = source.module, target.module, source.module.field
    at_vertices, at_arrows = list(zip(W.dims, V.dims)), [(W.dims[h], V.dims[t]) for t, h, _ in V.maps]
    at_equations = [(W.dims[h], V.dims[t]) for t, h, _ in equations]

    def solved(system: System, kept: Sequence[int]) -> list[tuple[Part, Sequence[int]]]:
        return [(part, _pivots(part, field)) for part in system.parts(kept)]

    boundary = solved(System(K, _coboundaries(V, W), at_vertices, at_arrows), range(starts(at_vertices)[-1]))
    free = others([part.columns[j] for part, pivots in boundary for j in pivots], starts(at_arrows)[-1])
    corners = solved(System(K, _derivatives(V, W, equations), at_arrows, at_equations), free)
    cocycles = _solutions(K, corners, at_arrows, field)
    maps = _solutions(K, boundary, at_vertices, field) if cocycles and not K.characteristic else []
    if cocycles is None or maps is None:
        return None

    def original(t: int, h: int, m: Any) -> Any:
        return target.outwards(h, source.inwards(t, m))

    ends = starts(at_equations)[1:]
    return Classes(
        [[original(t, h, m) for (t, h, _), m in zip(V.maps, f)] for f in cocycles],
        [[original(v, v, m) for v, m in enumerate(g)] for g in maps],
        field,
        sorted({bisect(ends, part.columns[j]) for part, pivots in corners for j in pivots}),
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
