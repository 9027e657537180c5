"""Projective covers, syzygies and the transpose. Auslander, Reiten and Smalø, Chapter IV, has the theory.

Each indecomposable projective is eA for a primitive idempotent e, and the maps from it to V are the vectors of Ve.
If the arrows act nilpotently on A, the trivial paths are such idempotents. Otherwise they are found by decomposing A.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ...errors import LimitError
from ...linalg.subspace import Subspace
from ..module import Closure, Exact, ExactSub
from ..morphism import Morphism
from ..radicals import top_generators
from ..representation import Representation, module_of
from .projectives import Free, Projectives


class Generator(NamedTuple):
    vertex: int
    vector: Any  # a row
    idempotent: Any  # its coordinates on the closed paths at the vertex; None for the trivial path


Idempotents = Sequence[tuple[int, Any]] | None  # with their vertices; None if they are the trivial paths


def primitive_idempotents(P: Representation, v: int) -> list[Any]:
    """The components of the trivial path in the summands of the projective at v."""
    K, found = module_of(P).field, P.decomposition()
    if not found.complete:
        raise LimitError(
            f"the projective at vertex {P.quiver.vertices[v]!r} may split further over {P.field}, so minimal "
            "presentations are undecided; use a splitting field"
        )
    bases = [summand._spaces[v].basis for summand in found.summands]
    n = module_of(P).dims[v]
    coordinates, start, parts = K.stack(bases, n).T.solve(K.units([0], n).T).T, 0, []
    for basis in bases:
        parts.append(coordinates.take_cols(range(start, start := start + basis.rows)) @ basis)
    return parts


def _by_idempotents(V: Representation, projectives: Projectives, idempotents: Idempotents) -> list[Generator]:
    """A vector of Ve generates a module with a simple top. So each one that is new adds one simple to the top."""
    module, K = module_of(V), projectives.K
    if idempotents is None:
        return [Generator(v, x, None) for v, x in top_generators(module)]
    reached, generators = Closure(module), []
    reached.add((v, space.basis) for v, space in enumerate(V.radical()._spaces))
    actions: dict[int, Any] = {}  # of the closed paths at a vertex, one in each row
    for v, e in idempotents:
        n = module.dims[v]
        if v not in actions:
            actions[v] = K.flattened(projectives[v].images(module, K.identity(n))[v], n * n)
        rows = Subspace.spanned((e @ actions[v]).reshaped(n, n)).basis.split_rows()
        generators += [Generator(v, x, e) for x in rows if reached.add([(v, x)])]
    return generators


class Cover:
    """The projective cover of V, as a summand of a free module."""

    def __init__(self, V: Representation, projectives: Projectives, idempotents: Idempotents) -> None:
        self.V, self.projectives, self.idempotents = V, projectives, idempotents
        self.generators = _by_idempotents(V, projectives, idempotents)
        self.free = Free(projectives, [g.vertex for g in self.generators])
        F = self.free.module
        seeds = (self.free.in_summand(k, g.idempotent) for k, g in enumerate(self.generators))
        self.summand: ExactSub = F.full() if idempotents is None else F.generated(seeds)
        self.projective = V._like(F if idempotents is None else F.restricted(self.summand))
        onto = self.free.map_to(module_of(V), [g.vector for g in self.generators])
        self.map = [m @ space.basis.T for m, space in zip(onto, self.summand)]

    def morphism(self) -> Morphism:
        return Morphism._of(self.projective, self.V, self.map)

    @cached_property
    def kernel(self) -> ExactSub:
        return tuple(Subspace.spanned(m.kernel()) for m in self.map)

    @cached_property
    def syzygy(self) -> Representation:
        return self.V._like(module_of(self.projective).restricted(self.kernel))

    @cached_property
    def next(self) -> Cover:
        return Cover(self.syzygy, self.projectives, self.idempotents)

    def transpose(self) -> Exact:
        """The cokernel of Hom(P0, A) -> Hom(P1, A), over the opposite algebra.

        P1 -> P0 is a matrix of elements of A. Its columns, read in the opposite projectives, generate the image.
        """
        K, relations = self.projectives.K, self.next.generators
        duals = Free(self.projectives.mirror, [g.vertex for g in relations])
        rows = [(u, y @ self.kernel[u].basis @ self.summand[u].basis) for u, y, _ in relations]
        seeds = [
            (v, K.beside([y.take_cols(self.free.places(k, u)) for u, y in rows], 1))
            for k, v in enumerate(self.free.vertices)
        ]
        for k, (_, _, e) in enumerate(relations):
            if e is not None:  # Hom(eA, A) is Ae, which is A modulo A(1 - e)
                seeds.append(duals.in_summand(k, K.units([0], e.cols) - e))
        return duals.module.quotient(duals.module.generated(seeds))
