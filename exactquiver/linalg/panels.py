"""Gaussian elimination for a system whose unknowns come in panels, and whose equations may meet only a few of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ..progress import checkpoint
from .base import others
from .finite import FiniteField, FiniteMatrix

Blocks = dict[int, FiniteMatrix]  # the coefficients of some equations, a row for each, in the panels that they meet


class Equations(NamedTuple):
    blocks: Blocks
    names: Sequence[Hashable]  # of where each row came from


class Elimination:
    """Each equation is solved for an unknown in its last panel. The unknowns that are left are the coordinates."""

    def __init__(self, field: FiniteField, widths: Sequence[int]) -> None:
        self.field, self.widths = field, widths
        self.free = [list(range(n)) for n in widths]
        self.needed: dict[Any, None] = {}  # the names of the equations that were not consequences of the others
        self.entries = self.work = 0
        self._solved: list[list[tuple[Sequence[int], Blocks]]] = [[] for _ in widths]  # pivots, and their equations

    def add(self, systems: Iterable[Equations]) -> Iterator[int]:
        """Yields the multiplications of each step before it takes it."""
        waiting: dict[int, list[Equations]] = defaultdict(list)
        for system in systems:
            waiting[max(system.blocks)].append(system)
        while waiting:
            checkpoint("solving for homomorphisms")
            k = max(waiting)
            blocks, names = self._stacked(waiting.pop(k))
            yield (work := sum(len(names) * self.widths[k] * m.cols for m in blocks.values()))
            self.work += work
            for pivots, solved in self._solved[k]:
                _substitute(blocks, k, pivots, solved)
            if new := blocks[k].independent_rows():
                self.needed |= dict.fromkeys(names[i] for i in new)
                solution = self._solve(k, {h: m.take_rows(new) for h, m in blocks.items()})
                rest = others(new, len(names)) if len(blocks) > 1 else []
                blocks, names = {h: m.take_rows(rest) for h, m in blocks.items()}, [names[i] for i in rest]
                _substitute(blocks, k, *solution)
            if blocks := {h: m for h, m in blocks.items() if m}:
                waiting[max(blocks)].append(Equations(blocks, names))

    def _stacked(self, systems: Sequence[Equations]) -> Equations:
        def column(h: int) -> FiniteMatrix:
            n = self.widths[h]
            return self.field.stack([own[h] if h in own else self.field.sparse(len(x), n) for own, x in systems], n)

        panels = {h for blocks, _ in systems for h in blocks}
        return Equations({h: column(h) for h in panels}, [name for _, names in systems for name in names])

    def _solve(self, k: int, blocks: Blocks) -> tuple[Sequence[int], Blocks]:
        """For equations that are independent in panel k."""
        reduced, pivots = blocks[k].echelon()
        solved = {k: reduced}
        if len(blocks) > 1:
            inverse = blocks[k].take_cols(pivots).inverse()
            solved |= {h: inverse @ m for h, m in blocks.items() if h != k and m and inverse is not None}
        self._solved[k].append((pivots, solved))
        self.free[k] = sorted(set(self.free[k]).difference(pivots))
        self.entries += sum(m.rows * m.cols for m in solved.values())
        return pivots, solved

    def solutions(self, coordinates: FiniteMatrix) -> list[FiniteMatrix]:
        """For each row of coordinates, the values of the unknowns, panel by panel."""
        columns, at = coordinates.T, 0
        values: list[FiniteMatrix] = []  # as columns
        for free, n, groups in zip(self.free, self.widths, self._solved):
            values.append(columns.take_rows(range(at, at + len(free))).spread_rows(free, n))
            at += len(free)
            for pivots, solved in reversed(groups):
                first, *rest = (m @ values[h] for h, m in solved.items())
                values[-1] -= sum(rest, first).spread_rows(pivots, n)
        return values


def _substitute(blocks: Blocks, k: int, pivots: Sequence[int], solved: Blocks) -> None:
    if coefficients := blocks[k].take_cols(pivots):
        for h, m in solved.items():
            term = coefficients @ m
            blocks[h] = (blocks[h] if h in blocks else term * 0) - term
