"""Cancelling pairs of basis elements that add nothing to a persistence module."""

from __future__ import annotations

from typing import Any

from ..arithmetic.staircases import Graded, SparseVectors
from ..budget import spend
from ..rejection import require
from ..syntax import record, row


class GradedRows:
    """The generators with their boundaries, or the relations: sparse rows, each with a grade."""

    def __init__(self, p: int, elements: list[Graded]) -> None:
        self.p, self.grades = p, [(x, y) for x, y, _ in elements]
        self.rows = {i: SparseVectors(p).sum(terms) for i, (_, _, terms) in enumerate(elements)}
        self.columns: dict[int, set[int]] = {}  # the rows that have, or once had, an entry there
        for i, line in self.rows.items():
            for j in line:
                self.columns.setdefault(j, set()).add(i)

    def eliminate(self, i: int, j: int) -> None:
        """Clear column j with row i, and remove that row."""
        p, pivot = self.p, self.rows.pop(i, {})
        c = pivot.get(j, 0)
        require(c != 0 if p else abs(c) == 1, "pair-unit", "the coefficient of a cancelled pair is not a unit")
        (x, y), inverse = self.grades[i], pow(c, -1, p) if p else c
        words = sum(1 + a.bit_length() // 64 for a in pivot.values())
        for h in self.columns.pop(j):
            line = self.rows.get(h, {})
            if factor := line.get(j, 0) * inverse:
                spend(600 * words * (1 + factor.bit_length() // 64))
                u, v = self.grades[h]
                require(x <= u and y <= v, "pair-earliest", "a cancelled element is added to one that comes no later")
                for k, a in pivot.items():
                    value = line.pop(k, 0) - factor * a
                    if value := value % p if p else value:
                        line[k] = value
                        self.columns.setdefault(k, set()).add(h)


def _pairs(data: Any) -> list[tuple[int, int]]:
    numbers = row(data, "the cancelled pairs")
    require(len(numbers) % 2 == 0, "terms", "the cancelled pairs must be an even number of indices")
    return list(zip(numbers[::2], numbers[1::2]))


def without_pairs(p: int, generators: list[Graded], relations: list[Graded], data: Any) -> tuple[Any, Any]:
    """The generators and the relations that remain. They present the same module."""
    of_relations, of_faces = map(_pairs, record(data, "the cancelled pairs", "relations faces"))
    born, killed = GradedRows(p, generators), GradedRows(p, relations)
    for r, g in of_relations:
        killed.eliminate(r, g)
        require(killed.grades[r] == born.grades[g], "pair-local", "a relation cancels a generator of another grade")
        del born.rows[g]
    for g, face in of_faces:
        born.eliminate(g, face)
    place = {g: k for k, g in enumerate(born.rows)}
    return (
        [(*born.grades[g], list(line.items())) for g, line in born.rows.items()],
        [(*killed.grades[r], [(place[g], c) for g, c in v.items() if g in place]) for r, v in killed.rows.items()],
    )
