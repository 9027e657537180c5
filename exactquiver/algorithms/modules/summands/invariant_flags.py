"""Indecomposability without End(V), which for a string or a monomial module has a dimension near (dim V)^2 / 10.

Every endomorphism preserves the images and preimages of subspaces that it preserves. So flags are refined by the arrows
until each layer maps to 0 or onto one layer. If the representation on the layers is indecomposable, so is V.

Vectors are rows, and a flag is a basis that is cut into layers from the lowest up.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate, groupby
from typing import Any, NamedTuple

from ....linalg.base import Entry, others
from ....linalg.finite import FiniteField, FiniteMatrix
from ....linalg.lifting import Lifting
from ....linalg.subspace import Subspace
from ....progress import checkpoint
from ....proofs.modules import Graded, Linked, Local
from ....quivers.graphs import components, spanning_tree
from ....quivers.module import Exact, Modular, Module, is_real, reduced
from ....quivers.subquivers import Subquivers
from ...search import Search
from ...turns import CALL, Method, answer_of
from ...unlucky_primes import smallest_fields
from ..hom.embedding import embedded
from ..hom.standard_basis import spin
from ..parts import Part, field_of_bases, supported_parts
from .fitting import Outcome


def linked(V: Exact) -> Linked:
    """For a thin module whose nonzero arrows connect it."""
    return Linked(spanning_tree(V.dims.index(1), {a: (t, h) for a, (t, h, m) in enumerate(V.maps) if m}))


def _layered(rows: FiniteMatrix, sizes: Sequence[int]) -> list[Subspace[FiniteMatrix]]:
    """For each run of rows, what it adds to the echelon basis of those before it."""
    if len(sizes) < 2:
        return [Subspace.spanned(rows)] if sizes else []
    half = len(sizes) // 2
    first, second = rows.take_rows(range(cut := sum(sizes[:half]))), rows.take_rows(range(cut, rows.rows))
    return _layered(first, sizes[:half]) + _layered(Subspace.spanned(first).residual(second), sizes[half:])


class _Flag:
    def __init__(self, basis: FiniteMatrix, labels: Sequence[Any]) -> None:
        """Rows with equal labels form a layer."""
        order = sorted(range(len(labels)), key=labels.__getitem__)
        self.basis = basis.take_rows(order)
        self.sizes = [len(list(run)) for _, run in groupby(sorted(labels))]
        self.layer = [k for k, n in enumerate(self.sizes) for _ in range(n)]
        self.coordinates: Any = self.basis.inverse()


class _Lift(NamedTuple):
    """A vector of some layer at the tail of an arrow."""

    source: int
    target: int  # the lowest layer that its image can be brought into, or -1 for 0
    place: int  # the last basis vector in that image


def _paired(tail: _Flag, head: _Flag, m: FiniteMatrix) -> tuple[FiniteMatrix, list[_Lift]]:
    """A basis for the flag at the tail whose images end in different places, as in persistent homology."""
    field, n = m.field, m.cols
    images = (tail.basis @ m @ head.coordinates).take_cols(range(n)[::-1])
    layers = _layered(field.beside([images, tail.basis], m.rows), tail.sizes)
    places = [(j, n - 1 - pivot) for j, layer in enumerate(layers) for pivot in layer.pivots]
    rows = field.stack([layer.basis for layer in layers], n + m.rows).take_cols(range(n, n + m.rows))
    return rows, [_Lift(j, head.layer[i] if i >= 0 else -1, i) for j, i in places]


class _Refinement(NamedTuple):
    flags: list[_Flag]
    pairs: list[tuple[FiniteMatrix, list[_Lift]]]  # for each arrow

    @property
    def shape(self) -> list[Any]:
        return [[flag.sizes for flag in self.flags], *([lift[:2] for lift in lifts] for _, lifts in self.pairs)]

    @property
    def links(self) -> list[list[tuple[int, int]]]:
        """For each arrow, the layers at its tail, each with its target."""
        return [list(dict.fromkeys(lift[:2] for lift in lifts)) for _, lifts in self.pairs]

    def spaces(self) -> list[Subspace[FiniteMatrix]]:
        """The functionals of each layer, and then its lifts for each arrow. No choice goes into them."""
        found = []
        for flag in self.flags:
            found += _layered(flag.coordinates.T.take_rows(range(len(flag.layer))[::-1]), flag.sizes[::-1])[::-1]
        for rows, lifts in self.pairs:
            for _, run in groupby(range(len(lifts)), key=lambda k: lifts[k].source):
                own = list(run)
                lower = [k for k in range(own[0]) if lifts[k].target < max(lifts[own[0]].target, 0)]
                found.append(Subspace.spanned(Subspace.spanned(rows.take_rows(lower)).residual(rows.take_rows(own))))
        return found


def _refining(V: Modular) -> Method[_Refinement]:
    field: Any = V.field
    flags = [_Flag(field.identity(n), [0] * n) for n in V.dims]
    pairs: dict[int, tuple[_Flag, _Flag, Any]] = {}  # of the arrows that refine nothing, with the flags at that time
    while todo := [a for a, (t, h, _) in enumerate(V.maps) if pairs.get(a, ())[:2] != (flags[t], flags[h])]:
        for a in todo:
            h, t, m = V.dual.maps[a]
            checkpoint("refining flags")
            yield 20 * CALL * (1 + len(flags[t].sizes)) + 4 * m.rows * (m.rows + m.cols) ** 2
            tail, head = flags[t], flags[h]
            rows, lifts = _paired(tail, head, m)
            hit = [k for k, lift in enumerate(lifts) if lift.target >= 0]
            missed = others([lifts[k].place for k in hit], m.cols)
            labels = [(lifts[k].target, lifts[k].source) for k in hit] + [(head.layer[i], m.rows) for i in missed]
            if len(set(preimages := [lift[:2] for lift in lifts])) > len(tail.sizes):
                flags[t] = _Flag(rows, preimages)
            elif len(set(labels)) > len(head.sizes):
                flags[h] = _Flag(field.stack([rows.take_rows(hit) @ m, head.basis.take_rows(missed)], m.cols), labels)
            else:
                pairs[a] = tail, head, (rows, lifts)
    return _Refinement(flags, [pairs[a][2] for a in range(len(V.maps))])


def _shift(K: Any, m: Any, field: FiniteField) -> Entry:
    """For an invertible loop, a number that may be its only eigenvalue."""
    if (seen := field.reduce(m)).rank() == m.rows > 0:
        if not K.characteristic:
            *trace, den = m.trace()
            return (*trace, den * m.rows)
        for root, _ in seen.order_of(field.units([0], m.rows)).roots():
            return (*K.digits(field.codes(field.polynomial([1]) * root)[0]), 1)
    return 0, 1


def _graded(V: Exact, found: _Refinement, blocks: Sequence[Any]) -> tuple[Exact, list[Any], list[Any]] | None:
    """From the rows of `spaces` over K: the representation on the layers, the functionals, and the lifts as columns.

    None unless the zeros are exact.
    """
    K, given = V.field, iter(blocks)
    layers = [[next(given) for _ in flag.sizes] for flag in found.flags]
    Q, first = [K.stack(own, n) for own, n in zip(layers, V.dims)], [0, *accumulate(map(len, layers))]
    ends = [[0, *accumulate(flag.sizes)] for flag in found.flags]
    arrows, lifts = [], []
    for (t, h, m), links in zip(V.maps, found.links):
        own = [next(given).T for _ in layers[t]]
        for (j, i), Y in zip(links, own):
            source, target = Q[t] @ Y, Q[h] @ (m @ Y)
            if source.take_rows(range(ends[t][j + 1], m.cols)) or target.take_rows(range(ends[h][i + 1], m.rows)):
                return None
            if i >= 0:
                below, above = (
                    source.take_rows(range(*ends[t][j : j + 2])),
                    target.take_rows(range(*ends[h][i : i + 2])),
                )
                arrows.append((first[t] + j, first[h] + i, above, below))
        lifts.append(K.beside(own, m.cols))
    if any(below.rank() < below.rows for *_, below in arrows):
        return None
    maps = [(t, h, above @ below.inverse()) for t, h, above, below in arrows]
    return Module(K, [block.rows for own in layers for block in own], maps), Q, lifts


def _model(V: Modular, found: _Refinement) -> list[FiniteMatrix]:
    """The arrows between the layers, in a standard basis: 1 along a tree, and a companion matrix to close a band."""
    graded = _graded(V, found, [space.basis for space in found.spaces()])
    assert graded is not None, "the flags are those of V"
    dims, maps = graded[0].dims, graded[0].maps
    basis = spin(Module(V.field, dims, [*maps, *((h, t, m.inverse()) for t, h, m in maps)]))
    blocks, ends = map(basis.coordinates, range(len(maps))), [[0, *accumulate(flag.sizes)] for flag in found.flags]
    return [
        V.field.placed(m.rows, m.cols, [(ends[h][i], ends[t][j], next(blocks).T) for j, i in links if i >= 0])
        for (t, h, m), links in zip(V.maps, found.links)
    ]


def _lifting(
    V: Exact, found: _Refinement, read: Callable[..., Any], accept: Callable[[Any], Any], search: Search, work: int
) -> Method[Any]:
    """What is `read` off a reduction and its flags. Over a finite field the first round ends it."""
    lifting = Lifting(V.field, is_real(V))

    def compute(field: FiniteField) -> Sequence[Any] | None:
        again = answer_of(_refining(U := reduced(V, field)))
        return read(U, again) if again and again.shape == found.shape else None

    for number, field in enumerate(smallest_fields(search, V)):
        yield work
        if (seen := compute(field) if number else read(reduced(V, field), found)) is None:
            break
        if (items := lifting.add(field, seen, compute)) and (result := accept(items)):
            return result
    return None


def _by_model(V: Exact, model: Exact, search: Search) -> Method[list[Part]]:
    """A sum of strings and bands is isomorphic to its model, whose summands are visible."""
    parts, subquivers = supported_parts(model), Subquivers(model)
    models = ((subquivers.module(part.module, part.support), len(part.copies)) for part in parts)
    return (yield from embedded(V, models, search)) if sum(len(part.copies) for part in parts) > 1 else None


def by_invariant_flags(V: Exact, search: Search, decide: Callable[[Exact], Method[Any]]) -> Method[Outcome]:
    """`decide` splits the representation on the layers, or proves it indecomposable."""
    K, work = V.field, 10 * CALL * (V.size + len(V.maps)) + 10 * sum(n**3 for n in V.dims) * len(V.maps) // len(V.dims)
    yield work
    field = next(smallest_fields(search, V))
    shifts = [_shift(K, m, field) if t == h else (0, 1) for t, h, m in V.maps]
    maps = [(t, h, m - K.identity(m.rows).times(c) if t == h else m) for (t, h, m), c in zip(V.maps, shifts)]
    U = Module(K, V.dims, maps)
    if any(m.den % field.p == 0 for _, _, m in U.maps) or not (found := (yield from _refining(reduced(U, field)))):
        return None
    first = [0, *accumulate(len(flag.sizes) for flag in found.flags)]
    if first[-1] == sum(map(bool, V.dims)):
        return None
    links = ((first[t] + j, first[h] + i) for (t, h, _), own in zip(V.maps, found.links) for j, i in own if i >= 0)
    connected = len(components(first[-1], links)) == 1
    if not (K.characteristic or connected and first[-1] == V.size):
        matrices = (yield from _lifting(U, found, _model, list, search, work)) or []
        unshifted = [(t, h, x + (m - shifted)) for (t, h, m), (_, _, shifted), x in zip(V.maps, maps, matrices)]
        if matrices and (parts := (yield from _by_model(V, Module(K, V.dims, unshifted), search))):
            return parts

    def exact(spaces: list[Any]) -> tuple[Exact, list[Any], list[Any]] | None:
        return _graded(U, found, [space.basis * space.basis.den for space in spaces])

    if not (lifted := connected and (yield from _lifting(U, found, lambda _, x: x.spaces(), exact, search, 10 * work))):
        return None
    graded, functionals, lifts = lifted
    inner = linked(graded) if max(graded.dims) == 1 else (yield from decide(graded))
    if not isinstance(inner, Local) or inner.degree > 1:
        return None
    field = field_of_bases(K, [*functionals, *lifts, *(m for _, _, m in graded.maps)], search)
    layers = [flag.sizes for flag in found.flags]
    return Graded(inner, field, layers, functionals, K.from_entries(1, len(shifts), shifts), lifts)
