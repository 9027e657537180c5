"""Flags of subrepresentations, each given by an adapted basis and its dual basis."""

from __future__ import annotations

from itertools import accumulate
from math import lcm
from typing import Any

from .arithmetic import Exact, integers, stacked
from .rejection import require
from .representation import Representation
from .syntax import array, indices, matrix, record


class Flag:
    """0 = W_0 <= W_1 <= ... <= W_k = V, where W_j is spanned by the first j layers of the basis."""

    def __init__(self, V: Representation, data: Any, length: int | None = None) -> None:
        layers, bases, duals = record(data, "a flag", "layers bases duals")
        count = len(V.dims)
        self.layers = [
            indices(x, "the dimensions of a layer", length=count) for x in array(layers, "the layers", length)
        ]
        self.starts = [[0, *accumulate(layer[v] for layer in self.layers)] for v in range(count)]
        require(
            [s[-1] for s in self.starts] == V.dims, "flag-complete", "the layers do not add up to the dimension vector"
        )
        # Denominators are set aside, one for each row: they change no span.
        P, self.basis_dens = self._numerators(bases, "the bases", V.dims)
        Q, self.dual_dens = self._numerators(duals, "the dual bases", V.dims)
        for v, n in enumerate(V.dims):
            ones = [0] * (n * n)
            ones[:: n + 1] = [x * y for x, y in zip(self.basis_dens[v], self.dual_dens[v])]
            require(
                not Q[v] * P[v].transpose() - Exact(integers(n, n, ones)),
                "flag-basis",
                f"at vertex {v}, the two bases are not dual",
            )
        self.arrows = [(t, h, Q[h] * m * P[t].transpose()) for t, h, m in V.arrows]
        self.tables = [[part.tolist() for part in m.parts()] for _, _, m in self.arrows]
        require(self.lowers_by(0), "flag-invariant", "an arrow does not preserve the flag")

    def _numerators(self, data: Any, what: str, dims: list[int]) -> tuple[list[Exact], list[list[int]]]:
        numerators, dens = [], []
        for v, given in enumerate(array(data, what, len(dims))):
            blocks = [
                matrix(m, what, layer[v], dims[v])
                for layer, m in zip(self.layers, array(given, what, len(self.layers)))
            ]
            numerators.append(stacked([Exact(block.re, block.im) for block in blocks], dims[v]))
            dens.append([block.den for block in blocks for _ in range(block.rows)])
        return numerators, dens

    def lowers_by(self, steps: int) -> bool:
        """Whether every arrow maps W_j into W_(j - steps)."""
        return not any(
            any(line[: self.starts[t][j + steps]])
            for (t, h, _), tables in zip(self.arrows, self.tables)
            for table in tables
            for j in range(len(self.layers))
            for line in table[self.starts[h][j] : self.starts[h][j + 1]]
        )

    def step(self, j: int) -> list[int]:
        """The dimension vector of W_j."""
        return [starts[j] for starts in self.starts]

    def factor(self, j: int, length: int = 1) -> Representation:
        """W_(j + length)/W_j in the adapted basis."""
        spans = [range(starts[j], starts[j + length]) for starts in self.starts]
        arrows = []
        for (t, h, m), tables in zip(self.arrows, self.tables):
            left, right = (
                lcm(*(self.dual_dens[h][i] for i in spans[h])),
                lcm(*(self.basis_dens[t][k] for k in spans[t])),
            )
            rows = [(i, left // self.dual_dens[h][i]) for i in spans[h]]
            cols = [(k, right // self.basis_dens[t][k]) for k in spans[t]]
            parts = [
                integers(len(rows), len(cols), [x * y * table[i][k] for i, x in rows for k, y in cols])
                for table in tables
            ]
            arrows.append((t, h, Exact.of_parts(parts, left * right * m.den)))
        return Representation([len(span) for span in spans], arrows)
