"""Shrunk subspaces by the second Wong sequence, over any field.

After Ivanyos, Karpinski, Qiao and Santha, and Ivanyos, Qiao and Subrahmanyam.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Generic

from ..linalg.base import Cells, M, echelon_kernel
from ..progress import checkpoint
from ..quivers.module import Map, Module, Sub, annihilator, dims_of
from ..quivers.weight import dot
from .blowup import Point, offsets


class WongSequence(Generic[M]):
    """The limits at one point A of the blow-up. A limit is None where the point is not good enough."""

    def __init__(self, V: Module[M], point: Point) -> None:
        self.V, self.point, self.A = V, point, point.matrix(V)
        checkpoint(f"Wong sequence on a {self.A.rows} x {self.A.cols} blow-up")

    @cached_property
    def rank(self) -> int:
        return self.A.rank()

    @cached_property
    def _factored(self) -> tuple[M, M, M]:
        """The kernel, the cokernel, and G with A G y = y on the image of A. One elimination serves every step."""
        field, m, n = self.V.field, self.A.rows, self.A.cols
        reduced, pivots = field.beside([self.A, field.identity(m)], m).echelon()
        pivots = tuple(j for j in pivots if j < n)
        rank = self.rank = len(pivots)

        def echelon(cells: list[Cells]) -> Cells:
            return [x for i in range(rank) for x in cells[0][i * (n + m) : i * (n + m) + n]]

        def transformation(cells: list[Cells]) -> Cells:
            out: Cells = [0] * ((n + m - rank) * m)
            for i, j in enumerate((*pivots, *range(n, n + m - rank))):
                out[j * m : (j + 1) * m] = cells[0][i * (n + m) + n : (i + 1) * (n + m)]
            return out

        kernel = echelon_kernel(field.assemble(rank, n, [reduced], echelon), pivots)
        both = field.assemble(n + m - rank, m, [reduced], transformation)
        return kernel, both.take_rows(range(n, both.rows)), both.take_rows(range(n))

    def _full_rank(self, size: int) -> bool:
        """Whether the rank is `size`. A rank costs less than the factorization, but is wasted if that follows."""
        return size == min(self.A.rows, self.A.cols) and self.rank == size

    @cached_property
    def smallest(self) -> Sub[M] | None:
        if self._full_rank(self.A.cols):
            return self.V.zero()
        kernel, _, G = self._factored
        return self._if_tight(_limit(self.V, kernel, G.T, self.point.sources, self.point.targets))

    @cached_property
    def largest(self) -> Sub[M] | None:
        """The annihilator of the smallest maximizer of the dual for the opposite weight."""
        if self._full_rank(self.A.rows):
            return self.V.full()
        _, cokernel, G = self._factored
        return self._if_tight(annihilator(_limit(self.V.dual, cokernel, G, self.point.targets, self.point.sources)))

    def _if_tight(self, sub: Sub[M]) -> Sub[M] | None:
        return sub if self.point.d * dot(self.point.sigma, dims_of(sub)) == self.A.cols - self.rank else None


def _limit(V: Module[M], seeds: M, back: M, near: Sequence[int], far: Sequence[int]) -> Sub[M]:
    """What the components of the seeds generate under the arrows and the blocks of `back`, which acts on rows."""
    dims, left, top = V.dims, offsets(near, V.dims), offsets(far, V.dims)
    starts: list[tuple[int, M]] = []
    fans: list[Map[M]] = []
    strips = [(t, back.take_rows(range(top[t], top[t + 1]))) for t, c in enumerate(far) if c]
    for s in (s for s, c in enumerate(near) if c):
        columns = range(left[s], left[s + 1])
        starts.append((s, seeds.take_cols(columns).reshaped(seeds.rows * near[s], dims[s])))
        fans += [(t, s, _side_by_side(strip.take_cols(columns), far[t])) for t, strip in strips]
    return V.generated(starts, fans)


def _side_by_side(tall: M, copies: int) -> M:
    """Equally tall blocks, moved from one under the other to one beside the other."""
    if copies == 1:
        return tall
    m, n = tall.rows // copies, tall.cols
    order = [q * m + i for i in range(m) for q in range(copies)]
    return tall.field.assemble(
        m, copies * n, [tall], lambda cells: [x for i in order for x in cells[0][i * n : (i + 1) * n]]
    )
