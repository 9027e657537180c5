"""Elimination on the rows of packed matrices, each of which is one integer."""

from __future__ import annotations

from typing import Any

from ..budget import spend
from .base import Matrix
from .fast import track


class PackedSpan:
    """A row space, by an echelon basis over GF(p).

    `cancels[b]` is minus the vector of the space whose leading digit is just the bit b, counted from 1. So adding it to
    a vector that has this bit clears the bit, and changes only later digits.
    """

    def __init__(self, field: Any, n: int) -> None:
        self.field, self.n, self.dimension, self.mask = field, n, 0, 0
        self.plus = field.adder(n * field.size)
        self.cancels: dict[int, int] = {}

    def _leading_reduced(self, line: int) -> int:
        find, plus = self.cancels.get, self.plus
        while other := find(line.bit_length()):
            line = plus(line, other)
        return line

    def _insert(self, line: int) -> None:
        """The multiples of a new row lead in the same lane, and fill it."""
        field = self.field
        for multiple in field.shifts(line, self.n):
            multiple = self._leading_reduced(multiple)
            place = (multiple.bit_length() - 1) // field.step * field.step
            other = field.mapped(multiple, field.images(-pow(multiple >> place, -1, field.p) % field.p), self.n)
            for bit in range(place, place + (field.p - 1).bit_length()):
                self.cancels[bit + 1], self.mask = other, self.mask | 1 << bit
                other = self.plus(other, other)
        self.dimension += 1

    def extend(self, m: Any) -> list[int]:
        """Add rows. Returns a basis of what is new."""
        field, new = self.field, []
        addition = (400 + self.n * field.size / 2) / (5 if field.p == 2 else 1)  # of two rows, in nanoseconds
        for line in m.packed_rows():
            if self.dimension < self.n and line:
                spend((self.dimension + field.degree) * field.degree * addition)
                if line := self._leading_reduced(line):
                    self._insert(line)
                    new.append(line)
        track(self, len(new) * field.degree * self.n * field.size // 3)
        return new

    def add(self, rows: Matrix) -> Matrix:
        return self.field.joined(self.extend(rows), self.n)

    def echelon(self) -> tuple[Matrix, list[int]]:
        """The row of a pivot leads in the lowest bit of its lane. All later pivots are cleared from it."""
        width, lines, plus, cancels = 8 * self.field.size, [], self.plus, self.cancels
        places = sorted((b - 1 for b in cancels if (b - 1) % width == 0), reverse=True)
        for place in places:
            line, later = cancels[place + 1], self.mask & (1 << place) - 1
            while left := line & later:
                line = plus(line, cancels[left.bit_length()])
            lines.append(line)
        return -self.field.joined(lines, self.n), [self.n - 1 - place // width for place in places]
