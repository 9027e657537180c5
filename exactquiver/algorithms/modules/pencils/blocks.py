"""The Kronecker canonical form of a pencil A - tB.

Vectors are rows here. The chains of chains.py are lifted from working fields, since the subspaces that lead to them
have much longer entries than they do. The finite eigenvalues are then separated, and give Jordan chains.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ....linalg.finite import FiniteField
from ....linalg.lifting import lift
from ....linalg.subspace import Subspace
from ....progress import checkpoint
from ....quivers.maps import Morphism
from ....quivers.module import Exact, Module, is_real, reduced
from ...arithmetic.polynomials import Row, eigenvalue_factors, evaluated
from ...search import Search
from ...unlucky_primes import PATIENCE, Unlucky, fields_for, smallest_fields
from ..eigenspaces import primary_parts
from ..parts import Part
from .chains import chains, combinations, wong_sequence

KINDS = ("right", "infinite", "finite", "left")


class Block(NamedTuple):
    """The rows of `source` and `target` are bases in which the block is canonical."""

    kind: str
    size: int
    source: Any
    target: Any
    polynomial: Row = None


def _block(V: Exact, kind: str, X: Any) -> Block | None:
    """The block of a lifted chain, if its relations hold exactly."""
    K, n = V.field, X.rows
    A, B = (X @ matrix.T for _, _, matrix in V.maps)
    if kind == "finite":
        return Block(kind, n, X, B) if Subspace.spanned(B).contains(A) else None
    first, last = B.take_rows([0]), A.take_rows([n - 1])
    if A.take_rows(range(n - 1)) != B.take_rows(range(1, n)) or kind != "left" and first or kind == "right" and last:
        return None
    if kind == "right":
        return Block(kind, n - 1, X, A.take_rows(range(n - 1)))
    if kind == "left":
        return Block(kind, n, X, K.stack([B, last], B.cols))
    return Block(kind, n, X.take_rows(range(n)[::-1]), A.take_rows(range(n)[::-1]))


def coarse_blocks(V: Exact, search: Search) -> list[Block]:
    """With one block for all finite eigenvalues. The chains are bases modulo a prime, and so they are over K."""

    def compute(field: FiniteField) -> list[Any]:
        """The coordinates of the target that complete the images of A and B to a basis; the kinds; the chains."""
        pencil = reduced(V, field)
        found, reached = chains(pencil), Subspace.spanned(field.stack([m.T for _, _, m in pencil.maps], V.dims[1]))
        return [tuple(reached.free), tuple(kind for kind, _ in found), *(rows for _, rows in found)]

    def accept(items: list[Any]) -> list[Block] | None:
        missed, kinds, *found = items
        blocks = [_block(V, kind, rows) for kind, rows in zip(kinds, found)]
        zero_rows = [Block("left", 0, V.field.sparse(0, V.dims[0]), V.field.units([j], V.dims[1])) for j in missed]
        return None if None in blocks else [*filter(None, blocks), *zero_rows]

    return lift(V.field, smallest_fields(search, V), compute, accept, is_real(V), PATIENCE)


def _finite_blocks(V: Exact, whole: Block, search: Search) -> Iterator[Block]:
    T = combinations(whole.target, whole.source @ V.maps[0][2].T)
    loop = Module(V.field, [T.rows], [(0, 0, T.T)])
    factors = eigenvalue_factors(V.field, [T], search)
    parts = primary_parts(loop, [T.T], factors, search) if len(factors) > 1 else [loop.full()]
    for f, part in zip(factors, parts):
        for size, chain in reversed(list(_jordan_chains(loop.restricted(part).maps[0][2].T, f, search))):
            rows = chain @ part[0].basis
            yield Block("finite", size, rows @ whole.source, rows @ whole.target, f)


def _jordan_chains(T: Any, f: Row, search: Search) -> Iterator[tuple[int, Any]]:
    """For a T whose eigenvalues are the roots of f: sizes, with the rows x, x T, ..., x f(T), x f(T) T, ...

    Their independence is judged over a working field, since the echelon form of a chain has far longer entries.
    """
    K, n, degree = T.field, T.rows, f.cols - 1
    N = evaluated(f, T) if degree < n else T * 0
    kernels = [space.basis for space in wong_sequence(Subspace.zero(K, n), K.identity(n), N.T)]
    field = next(fields_for(K, search, T, f, *kernels))
    span, found = Subspace.zero(field, n), 0
    for size in reversed(range(1, len(kernels))):
        candidates, lower = field.reduce(kernels[size]), Subspace.spanned(field.reduce(kernels[size - 1]))
        while new := (lower + span).residual(candidates).T.echelon()[1]:
            # Vectors that are independent over K are so over K[T]/(f) only if that is K.
            x, levels = kernels[size].take_rows(new if degree == 1 else new[:1]), []
            for _ in range(size):
                levels.append(x)
                for _ in range(degree - 1):
                    checkpoint("following a chain")
                    levels.append(levels[-1] @ T)
                x = x @ N
            yield from ((size, K.stack(chain, n)) for chain in zip(*(level.split_rows() for level in levels)))
            span += Subspace.spanned(field.stack([field.reduce(level) for level in levels], n))
            found += len(levels) * x.rows
    if not found == span.dim == n:
        raise Unlucky


def kronecker_blocks(V: Exact, search: Search) -> list[Block]:
    """The right, infinite, finite and left blocks in this order; within each kind or polynomial by increasing size."""
    blocks = sorted(coarse_blocks(V, search), key=lambda block: (KINDS.index(block.kind), block.size))
    return [
        fine for block in blocks for fine in (_finite_blocks(V, block, search) if block.kind == "finite" else [block])
    ]


def _arrows(V: Exact) -> list[int]:
    """Those that count for a pencil."""
    return [a for a, (_, _, m) in enumerate(V.maps) if m or len(V.maps) <= 2]


def as_pencil(V: Exact) -> Exact | None:
    """Two parallel arrows, or A - t for a single loop A, if all the rest of V is 0."""
    match [V.maps[a] for a in _arrows(V)]:
        case [(t, h, A)] if t == h and A.rows == V.size:
            return Module(V.field, [V.size] * 2, [(0, 1, A), (0, 1, V.field.identity(V.size))])
        case [(t, h, A), (u, w, B)] if t == u != h == w and A.rows + A.cols == V.size:
            return Module(V.field, [A.cols, A.rows], [(0, 1, A), (0, 1, B)])
    return None


def parts_of_pencil(V: Exact, blocks: Sequence[Block]) -> list[Part]:
    """The blocks of `as_pencil(V)`, as summands of V. Those of one shape have the same matrices."""
    arrows, K = _arrows(V), V.field
    tail, head, A = V.maps[arrows[0]]

    def inclusion(block: Block) -> Morphism:
        ends = {head: block.target.T, tail: block.source.T}  # a loop keeps the source only
        return [ends.get(v, K.sparse(0, 0)) for v in range(len(V.dims))]

    alike: dict[object, list[Block]] = {}
    for block in blocks:
        alike.setdefault((block.kind, block.size, block.polynomial), []).append(block)
    parts = []
    for same in alike.values():
        copies = list(map(inclusion, same))
        dims, own = [m.cols for m in copies[0]], dict(zip(arrows, _matrices(same[0], A)))
        maps = [(t, h, own.get(a, K.sparse(dims[h], dims[t]))) for a, (t, h, _) in enumerate(V.maps)]
        parts.append(Part(Module(K, dims, maps), copies))
    return parts


def _matrices(block: Block, A: Any) -> tuple[Any, Any]:
    """Of A and B on a block, in its bases."""
    rows, cols = block.target.rows, block.source.rows

    def ones(below: int) -> Any:
        """On the diagonal that is so far below the main one."""
        return A.field.sparse(rows, cols, [(j + below, j) for j in range(cols) if 0 <= j + below < rows])

    if block.kind == "finite":
        return combinations(block.target, block.source @ A.T).T, ones(0)
    return {"right": (ones(0), ones(-1)), "infinite": (ones(0), ones(1)), "left": (ones(1), ones(0))}[block.kind]
