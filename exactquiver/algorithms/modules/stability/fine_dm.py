"""The fine Dulmage-Mendelsohn decomposition: the stable factors of each coarse block, and the order among them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ....progress import checkpoint
from ....proofs.modules import BlockForm
from ....quivers.maps import Morphism, composed, is_injective
from ....quivers.module import Exact, Module
from ...king.filtration import Step
from ...search import Search
from ..hom.lattices import first_with
from ..hom.space import Hom
from ..parts import block_form
from .jordan_holder import Triangular, assembled, by_layers
from .series import socle_series
from .weighted import Weighted


def fine_dm(V: Exact, coarse: Sequence[Step], search: Search) -> tuple[Triangular, list[set[int]]]:
    """The form, and for each of its diagonal blocks the earlier ones that it depends on."""
    found = []
    for lower, (upper, _, _) in zip([V.zero(), *(step.sub for step in coarse)], coarse):
        block, columns = V.factor(lower, upper), [a.layer(b)[0].T for a, b in zip(lower, upper)]
        X = Weighted(block, (block.dims[1], -block.dims[0]), search)
        for piece in by_layers(X, socle_series(X)):
            found.append(piece._replace(copies=[composed(columns, f) for f in piece.copies]))
    form, different = assembled(V, found, search)
    clearing = _Clearing(form, search)
    below = clearing.run()
    cleared = block_form(V, clearing.basis, clearing.module, form.blocks, form.sequence, search)
    return Triangular(cleared, different), below


class _Clearing:
    """Changes of basis that make blocks above the diagonal vanish, where their extensions split."""

    def __init__(self, form: BlockForm, search: Search) -> None:
        self.basis, self.module, self.search = list(form.basis), form.module, search
        self.blocks = [form.blocks[k] for k in form.sequence]
        self.places: list[list[range]] = []
        starts = [0] * len(form.module.dims)
        for U in self.blocks:
            self.places.append([range(start, start + n) for start, n in zip(starts, U.dims)])
            starts = [span.stop for span in self.places[-1]]
        self.links = self._links()

    def run(self) -> list[set[int]]:
        """Each column of blocks is cleared from the diagonal up, since a step disturbs only what is higher."""
        below: list[set[int]] = []
        for j in range(len(self.blocks)):
            below.append(set())
            for i in reversed(range(j)):
                if i in below[j] or (i, j) not in self.links:
                    continue
                checkpoint("ordering the blocks")
                link = [m.take_rows(self.places[i][h]).take_cols(self.places[j][t]) for t, h, m in self.module.maps]
                if (correction := self._splitting(i, j, link)) is None:
                    below[j] |= {i, *below[i]}
                else:
                    self._add(i, j, correction)
                    self.links = self._links()
        return below

    def _links(self) -> set[tuple[int, int]]:
        """The positions of the nonzero blocks."""
        owners = [[k for k, own in enumerate(self.places) for _ in own[v]] for v in range(len(self.module.dims))]
        return {
            (owners[h][place // m.cols], owners[t][place % m.cols])
            for t, h, m in self.module.maps
            for place, nonzero in enumerate(m.nonzero())
            if nonzero
        }

    def _splitting(self, i: int, j: int, link: Sequence[Any]) -> Morphism | None:
        """The X such that its graph is a submodule of the extension of block j by block i."""
        S, T, K = self.blocks[i], self.blocks[j], self.module.field
        dims = [a + b for a, b in zip(S.dims, T.dims)]
        maps = [
            (t, h, K.placed(dims[h], dims[t], [(0, 0, a), (0, a.cols, c), (a.rows, a.cols, b)]))
            for (t, h, a), (_, _, b), c in zip(S.maps, T.maps, link)
        ]

        def lower_part(f: Morphism) -> Morphism:
            return [m.take_rows(range(n, m.rows)) for m, n in zip(f, S.dims)]

        space = Hom(T, Module(K, dims, maps), self.search)
        f = first_with(space, lambda f: is_injective(lower_part(f))) if space.dimension else None
        if f is None:
            return None
        return [y.T.solve(m.take_rows(range(n)).T).T for m, y, n in zip(f, lower_part(f), S.dims)]

    def _add(self, i: int, j: int, X: Morphism) -> None:
        """Add to the basis of block j its image under X in block i."""
        V = self.module
        shear = [
            V.field.placed(n, n, [(rows.start, cols.start, m)])
            for n, rows, cols, m in zip(V.dims, self.places[i], self.places[j], X)
        ]
        self.basis = [P + P @ E for P, E in zip(self.basis, shear)]
        moved = ((t, h, m + m @ shear[t]) for t, h, m in V.maps)
        self.module = Module(V.field, V.dims, [(t, h, m - shear[h] @ m) for t, h, m in moved])
