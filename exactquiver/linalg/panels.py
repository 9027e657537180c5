"""Gaussian elimination for a system whose unknowns come in panels, and whose equations may meet only a few of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ..progress import checkpoint
from .base import others
from .finite import FiniteField, FiniteMatrix

Blocks = dict[int, FiniteMatrix]  # the coefficients of some equations, a row for each, in the panels that they meet


class Equations(NamedTuple):
    blocks: Blocks
    numbers: Sequence[int]  # of the rows, among all that were added


class _Solved(NamedTuple):
    """Equations in reduced echelon form, and the unknowns of their last panel that they determine."""

    equations: Equations
    pivots: Sequence[int]


class _Step(NamedTuple):
    """Some equations lost the matrix times some others. Without others, they were multiplied by its inverse."""

    changed: Sequence[int]
    matrix: FiniteMatrix
    others: Sequence[int] = ()


class Elimination:
    """Each equation is solved for an unknown in its last panel. The unknowns that are left are the coordinates."""

    def __init__(self, field: FiniteField, widths: Sequence[int]) -> None:
        self.field, self.widths = field, widths
        self.free = [list(range(n)) for n in widths]
        self.names: list[Any] = []  # of where each equation came from
        self.needed: dict[Any, None] = {}  # the names of the equations that were not consequences of the others
        self.entries = self.work = 0
        self._solved: list[list[_Solved]] = [[] for _ in widths]
        self._steps: list[_Step] = []

    def add(self, systems: Iterable[tuple[Blocks, Sequence[Hashable]]]) -> Iterator[int]:
        """Systems with a name for each row. Yields the multiplications of each step before it takes it."""
        waiting: dict[int, list[Equations]] = defaultdict(list)
        for blocks, names in systems:
            waiting[max(blocks)].append(Equations(blocks, range(len(self.names), len(self.names) + len(names))))
            self.names += names
        while waiting:
            checkpoint("solving for homomorphisms")
            k = max(waiting)
            blocks, numbers = system = self._stacked(waiting.pop(k))
            yield (work := sum(len(numbers) * self.widths[k] * m.cols for m in blocks.values()))
            self.work += work
            for solved in self._solved[k]:
                self._substitute(system, k, solved)
            if new := blocks[k].independent_rows():
                self._solve(k, _some(system, new))
                system = _some(system, others(new, len(numbers)) if len(blocks) > 1 else [])
                self._substitute(system, k, self._solved[k][-1])
            if blocks := {h: m for h, m in system.blocks.items() if m}:
                waiting[max(blocks)].append(Equations(blocks, system.numbers))

    def _stacked(self, systems: Sequence[Equations]) -> Equations:
        def column(h: int) -> FiniteMatrix:
            n = self.widths[h]
            return self.field.stack([own[h] if h in own else self.field.sparse(len(x), n) for own, x in systems], n)

        panels = {h for blocks, _ in systems for h in blocks}
        return Equations({h: column(h) for h in panels}, [i for _, numbers in systems for i in numbers])

    def _solve(self, k: int, system: Equations) -> None:
        """For equations that are independent in panel k."""
        blocks, numbers = system
        reduced, pivots = blocks[k].echelon()
        solved, square = {k: reduced}, blocks[k].take_cols(pivots)
        if len(blocks) > 1 and (inverse := square.inverse()):
            solved |= {h: inverse @ m for h, m in blocks.items() if h != k and m}
        self._solved[k].append(_Solved(Equations(solved, numbers), pivots))
        self._steps.append(_Step(numbers, square))
        self.needed |= dict.fromkeys(self.names[i] for i in numbers)
        self.free[k] = sorted(set(self.free[k]).difference(pivots))
        self.entries += sum(m.rows * m.cols for m in solved.values())

    def _substitute(self, system: Equations, k: int, solved: _Solved) -> None:
        blocks = system.blocks
        if coefficients := blocks[k].take_cols(solved.pivots):
            self._steps.append(_Step(system.numbers, coefficients, solved.equations.numbers))
            for h, m in solved.equations.blocks.items():
                term = coefficients @ m
                blocks[h] = (blocks[h] if h in blocks else term * 0) - term

    @cached_property
    def _subtractions(self) -> list[_Step]:
        """All steps in the first form, once the elimination is over."""

        def as_subtraction(step: _Step) -> _Step:
            inverse: Any = step.matrix.inverse()
            return _Step(step.changed, self.field.identity(inverse.rows) - inverse, step.changed)

        return [step if step.others else as_subtraction(step) for step in self._steps]

    def solutions(self, coordinates: FiniteMatrix, right_sides: FiniteMatrix | None = None) -> list[FiniteMatrix]:
        """The values of the unknowns, panel by panel, with a column for each row of coordinates.

        The `right_sides` are 0 by default. They have a row for each equation, and must allow a solution.
        """
        if right_sides is not None:
            for changed, matrix, sources in self._subtractions:
                right_sides -= (matrix @ right_sides.take_rows(sources)).spread_rows(changed, right_sides.rows)
        columns, at = coordinates.T, 0
        values: list[FiniteMatrix] = []
        for free, n, groups in zip(self.free, self.widths, self._solved):
            values.append(columns.take_rows(range(at, at + len(free))).spread_rows(free, n))
            at += len(free)
            for (blocks, numbers), pivots in reversed(groups):
                first, *rest = (m @ values[h] for h, m in blocks.items())
                first = first if right_sides is None else first - right_sides.take_rows(numbers)
                values[-1] -= sum(rest, first).spread_rows(pivots, n)
        return values


def _some(system: Equations, rows: Sequence[int]) -> Equations:
    return Equations({h: m.take_rows(rows) for h, m in system.blocks.items()}, [system.numbers[i] for i in rows])
