"""Random points of the blow-up of the paper's partitioned matrix."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, count

from ... import limits, proofs
from ...errors import LimitError, brief
from ...linalg.base import Cells, M
from ...quivers.module import Exact, Module
from ...quivers.weight import sides
from ..search import Choices
from .paths import draw_sweeps, run_sweeps


def offsets(copies: Sequence[int], dims: Sequence[int]) -> list[int]:
    return [0, *accumulate(c * n for c, n in zip(copies, dims))]


class BlowUpTooLarge(LimitError):
    """Unlike the time limit, this leaves room for another method."""


class Point:
    """A map from d sigma(s) copies of each V(s) to d |sigma(t)| copies of each V(t).

    Its blocks are combinations of sweeps. The scalars are integers, so one point serves over every field.
    """

    def __init__(self, sigma: Sequence[int], record: proofs.Point) -> None:
        self.sigma, self.record = tuple(sigma), record
        self.d, self.sweeps, self.blocks = record
        self.sources, self.targets = ([max(sign * self.d * w, 0) for w in sigma] for sign in (1, -1))

    def matrix(self, V: Module[M]) -> M:
        field, dims, r = V.field, V.dims, len(self.sweeps.scalars)
        left, top = offsets(self.sources, dims), offsets(self.targets, dims)
        parts, source, results = [], None, []
        for s, t, table in self.blocks:
            if s != source:
                source, results = s, list(run_sweeps(V, self.sweeps, s))
            if len(table) == 1:
                parts.append(field.combination(table[0], [X[t] for X in results]))
            else:
                combinations = field.matrix(len(table), r, [c for line in table for c in line])
                parts.append(combinations @ field.flattened([X[t] for X in results], dims[s] * dims[t]))
        if len(parts) == 1 and (parts[0].rows, parts[0].cols) == (top[-1], left[-1]) and len(self.blocks[0][2]) == 1:
            return parts[0]

        def arrange(cells: list[Cells]) -> Cells:
            width = left[-1]
            out: Cells = [0] * (top[-1] * width)
            for (s, t, table), flat in zip(self.blocks, cells):
                m, n = dims[t], dims[s]
                for k in range(len(table)):
                    q, p = divmod(k, self.sources[s])
                    corner = (top[t] + q * m) * width + left[s] + p * n
                    for i in range(m):
                        at, start = corner + i * width, (k * m + i) * n
                        out[at : at + n] = flat[start : start + n]
            return out

        return field.assemble(top[-1], left[-1], parts, arrange)


def points(V: Exact, sigma: Sequence[int], search: Choices, bits: int = 24) -> Iterator[Point]:
    """Ever better points: more sweeps first, then larger blow-ups. Past the size limit, a `LimitError`."""
    d = 1
    for effort in count():
        if (size := d * max(sides(sigma, V.dims))) > limits.BLOWUP:
            raise BlowUpTooLarge(f"the size of the blow-up is {brief(size)}, past the limit of {limits.BLOWUP}")
        sweeps, pairs, generic = draw_sweeps(V, sigma, effort, search, bits, d)
        count_of_sweeps = len(sweeps.scalars)
        blocks = [(s, t, search.scalars(-d * d * sigma[s] * sigma[t], count_of_sweeps, bits)) for s, t in pairs]
        yield Point(sigma, proofs.Point(d, sweeps, blocks))
        d += generic or effort % 2
