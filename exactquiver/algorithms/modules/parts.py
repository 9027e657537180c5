"""Summands with their embeddings: those that the zeros of the matrices show, and the basis that they make up."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, islice
from typing import Any, NamedTuple

from ... import limits
from ...linalg.finite import FiniteField
from ...progress import checkpoint
from ...proofs.modules import BlockForm
from ...quivers.graphs import components
from ...quivers.maps import Morphism
from ...quivers.module import Exact, ExactSub, Module
from ...quivers.subquivers import Subquivers
from ..arithmetic.lattices import short_basis
from ..search import Search
from ..unlucky_primes import Unlucky, fields_for


class Part(NamedTuple):
    """A module, and the embeddings of its copies as summands of another.

    With a `support`, both are given on the full subquiver of these vertices, and cost nothing elsewhere.
    """

    module: Exact
    copies: Sequence[Morphism]
    support: Sequence[int] | None = None


def _widened(part: Part, subquivers: Subquivers) -> Part:
    """On the whole quiver."""
    assert part.support is not None
    copies = [subquivers.inclusion(f, part.support) for f in part.copies]
    return Part(subquivers.module(part.module, part.support), copies)


def part_of(V: Exact, sub: ExactSub) -> Part:
    """In a short basis. An echelon basis would pass its denominators on to every later step."""
    if V.field.characteristic:
        return Part(V.restricted(sub), [[space.basis.T for space in sub]])
    return _in_basis(V, [short_basis(space).T for space in sub], [space.pivots for space in sub])


def spanned_by(V: Exact, f: Morphism) -> Part:
    """The submodule with these columns as its basis."""
    return _in_basis(V, f, [P.independent_rows() for P in f])


def _in_basis(V: Exact, f: Morphism, rows: Sequence[Sequence[int]]) -> Part:
    """At each vertex, the given rows of f form an invertible matrix."""
    squares = [P.take_rows(own) for P, own in zip(f, rows)]
    maps = ((t, h, squares[h].solve(m.take_rows(rows[h]) @ f[t])) for t, h, m in V.maps)
    return Part(Module(V.field, [P.cols for P in f], maps), [f])


def supported_parts(V: Exact) -> list[Part]:
    """The summands that the zeros of the matrices show, each on its support, and equal ones together.

    There are none if there is just one, and it lives on all vertices.
    """
    K, starts = V.field, [0, *accumulate(V.dims)]
    checkpoint("looking for visible summands")
    cells = ((t, h, divmod(k, m.cols)) for t, h, m in V.maps if m for k, nonzero in enumerate(m.nonzero()) if nonzero)
    groups = components(V.size, ((starts[h] + i, starts[t] + j) for t, h, (i, j) in cells))
    if len(groups) == 1 and all(V.dims):
        return []
    if len(groups) > limits.SUMMANDS:  # a small input then has a basis that passes through gigabytes of lists
        limits.enforce(sum(n * n for n in V.dims), limits.BASIS_ENTRIES, "the size of a basis adapted to the summands")
    places, subquivers = [(v, i) for v, n in enumerate(V.dims) for i in range(n)], Subquivers(V)
    tables = [m.entries() for _, _, m in V.maps]
    copies: dict[Any, list[Morphism]] = defaultdict(list)
    for group in groups:
        checkpoint("separating visible summands")
        at: dict[int, list[int]] = defaultdict(list)
        for v, i in map(places.__getitem__, group):
            at[v].append(i)
        number, arrows = {v: k for k, v in enumerate(at)}, ((a, *V.maps[a]) for a in subquivers.arrows(at))
        maps = (
            (number[t], number[h], tuple(tables[a][i * m.cols + j] for i in at[h] for j in at[t]))
            for a, t, h, m in arrows
        )
        copies[(tuple(at), tuple(map(len, at.values())), *maps)].append([K.units(at[v], V.dims[v]).T for v in at])
    return [
        Part(Module(K, dims, [(t, h, K.from_entries(dims[h], dims[t], x)) for t, h, x in maps]), f, support)
        for (support, dims, *maps), f in copies.items()
    ]


def visible_parts(V: Exact) -> list[Part]:
    """The same on the whole quiver; none if there is just one."""
    parts = supported_parts(V)
    if sum(len(part.copies) for part in parts) < 2:
        return []
    limits.enforce(10 * len(parts) * (len(V.dims) + len(V.maps)), limits.ENTRIES, "the size of the summands")
    subquivers = Subquivers(V)
    return [_widened(part, subquivers) for part in parts]


def field_of_bases(K: Any, bases: Morphism, search: Search) -> FiniteField:
    """A working field over which the matrices are invertible."""
    for field in islice(fields_for(K, search, *bases), 8):
        if all(field.reduce(m).rank() == m.rows for m in bases):
            return field
    raise Unlucky


def block_form(
    V: Exact, basis: Morphism, module: Exact, blocks: Sequence[Exact], sequence: Sequence[int], search: Search
) -> BlockForm:
    return BlockForm(basis, module, blocks, sequence, field_of_bases(V.field, basis, search))


def diagonal_form(V: Exact, parts: Sequence[Part], search: Search) -> BlockForm:
    """For parts that add up to V."""
    K, subquivers, ends = V.field, Subquivers(V), [0] * len(V.dims)
    columns: list[list[Any]] = [[] for _ in V.dims]
    blocks: list[list[tuple[int, int, Any]]] = [[] for _ in V.maps]
    for U, copies, support in parts:
        vertices = range(len(V.dims)) if support is None else support
        nonzero = [(a, m) for a, (_, _, m) in zip(subquivers.arrows(vertices), U.maps) if m]
        for f in copies:
            for a, m in nonzero:
                blocks[a].append((ends[V.maps[a][1]], ends[V.maps[a][0]], m))
            for v, m in zip(vertices, f):
                columns[v] += [m] if m.cols else []
                ends[v] += m.cols
    module = Module(K, V.dims, [(t, h, K.placed(m.rows, m.cols, own)) for (t, h, m), own in zip(V.maps, blocks)])
    basis = [K.beside(own, n) for own, n in zip(columns, V.dims)]
    sequence = [k for k, part in enumerate(parts) for _ in part.copies]
    form = block_form(V, basis, module, [part.module for part in parts], sequence, search)
    return form._replace(supports=[part.support for part in parts])
