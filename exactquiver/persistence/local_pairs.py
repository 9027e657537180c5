"""Cancel the pairs of basis elements that add nothing to a module, by sparse elimination in linear time.

A relation cancels a generator of its own grade. A generator cancels a face of its boundary, if it comes before all
other generators with that face. docs/certificates/persistence.md shows that the module stays the same.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from ..progress import checkpoint
from .summands import Element
from .vectors import Sparse, Terms

Pair = tuple[int, int]  # a row and a column
EFFORT = 20  # operations for each entry of the input; what is denser than that is quicker on packed vectors


class _Rows:
    def __init__(self, p: int, elements: Sequence[Element]) -> None:
        self.p, self.grades = p, [(x, y) for x, y, _ in elements]
        self.rows = {
            i: {j: value for j, c in terms if (value := c % p if p else c)} for i, (_, _, terms) in enumerate(elements)
        }
        self.columns: dict[int, set[int]] = defaultdict(set)
        for i, row in self.rows.items():
            for j in row:
                self.columns[j].add(i)
        self.effort = EFFORT * sum(map(len, self.rows.values()))
        self.added: dict[int, list[Pair]] = defaultdict(list)  # to each row, these rows with these factors

    def remove(self, i: int) -> None:
        for j in self.rows.pop(i):
            self.columns[j].discard(i)

    def is_earliest(self, i: int, j: int) -> bool:
        """Whether row i may be added to all other rows with an entry in column j."""
        (x, y), grades = self.grades[i], self.grades
        for h in self.columns[j]:
            if grades[h][0] < x or grades[h][1] < y:
                return False
            self.effort -= 1
        return True

    def cancel(self, is_pair: Callable[[int, int], bool]) -> list[Pair]:
        """Short rows and short columns first, which keeps the matrix sparse."""
        pairs: list[Pair] = []
        waiting = [(len(row), self.grades[i], i) for i, row in self.rows.items()]
        heapify(waiting)
        while waiting and self.effort > 0:
            length, grade, i = heappop(waiting)
            if not len(waiting) % 4096:
                checkpoint("cancelling local pairs")
            if length < len(row := self.rows[i]):
                heappush(waiting, (len(row), grade, i))
                continue
            units = sorted((len(self.columns[j]), j) for j, c in row.items() if self.p or abs(c) == 1)
            if (j := next((j for _, j in units if is_pair(i, j)), None)) is not None:
                self._eliminate(i, j)
                pairs.append((i, j))
        return pairs

    def _eliminate(self, i: int, j: int) -> None:
        p, pivot = self.p, self.rows[i]
        inverse = pow(pivot[j], -1, p) if p else pivot[j]
        self.remove(i)
        for h in list(self.columns[j]):
            row = self.rows[h]
            factor = -row[j] * inverse
            self.added[h].append((i, factor))
            self.effort -= len(pivot)
            for k, a in pivot.items():
                value = row.pop(k, 0) + factor * a
                if value := value % p if p else value:
                    row[k] = value
                    self.columns[k].add(h)
                else:
                    self.columns[k].discard(h)


class Reduction(NamedTuple):
    """A smaller presentation of the same module."""

    generators: list[Element]
    relations: list[Element]
    relation_pairs: list[Pair]  # a relation and a generator
    face_pairs: list[Pair]  # a generator and a face
    lifted: Callable[[Terms], Terms]  # from the generators that remain to those that were given


def cancelled(p: int, generators: Sequence[Element], relations: Sequence[Element]) -> Reduction:
    born, killed = _Rows(p, generators), _Rows(p, relations)
    relation_pairs = killed.cancel(lambda r, g: killed.grades[r] == born.grades[g])
    for _, g in relation_pairs:
        born.remove(g)
    face_pairs = born.cancel(born.is_earliest)
    names, added, step = list(born.rows), born.added, {g: k for k, (g, _) in enumerate(face_pairs)}
    place = {g: k for k, g in enumerate(names)}

    def lifted(terms: Terms) -> Terms:
        """Undo the additions, the last one first. A generator has its whole coefficient when its turn comes."""
        vector = {names[k]: c for k, c in terms}
        waiting = sorted((-len(step), g) for g in vector)
        while waiting:
            _, h = heappop(waiting)
            for g, factor in added.get(h, ()):
                if g not in vector:
                    heappush(waiting, (-step[g], g))
                value = vector.get(g, 0) + factor * vector[h]
                vector[g] = value % p if p else value
        return sorted(Sparse(p).of(vector.items()))

    def renamed(row: dict[int, int]) -> Terms:
        return [(place[g], c) for g, c in row.items() if g in place]

    return Reduction(
        [(*born.grades[g], list(row.items())) for g, row in born.rows.items()],
        [(*killed.grades[r], renamed(row)) for r, row in killed.rows.items()],
        relation_pairs,
        face_pairs,
        lifted,
    )
