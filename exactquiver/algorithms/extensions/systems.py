"""Linear systems whose unknowns are matrices X, and whose values are sums of products L X R.

For sparse or graded modules such a system falls into many small ones, which are solved apart.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, compress
from typing import Any, NamedTuple

from ... import limits
from ...linalg.base import Cells, Field
from ...progress import checkpoint

ENTRIES = 40_000_000  # of the coefficients in all, and of each part
PART = 64  # unknowns up to which independent systems are solved together

Shapes = Sequence[tuple[int, int]]
Terms = dict[tuple[int, int], list[tuple[Any, Any]]]  # for an unknown and a value: the pairs (L, R)


class Part(NamedTuple):
    """The coefficients of some unknown entries, one a row, in the entries of the values that they enter."""

    rows: list[int]
    columns: list[int]
    matrix: Any


def starts(shapes: Shapes) -> list[int]:
    """The entries of a list of matrices are numbered row by row, and one matrix after the other."""
    return [0, *accumulate(rows * cols for rows, cols in shapes)]


def _supported(K: Field[Any], matrices: Sequence[Any]) -> tuple[list[tuple[int, int]], Any]:
    """The places where some of the matrices is not 0, and a row for each place with their entries there."""
    width = matrices[0].cols
    places = sorted({k for m in matrices for k in compress(range(m.rows * width), m.nonzero())})
    table = K.assemble(len(places), len(matrices), matrices, lambda cells: [own[k] for k in places for own in cells])
    return [divmod(k, width) for k in places], table


class System:
    """`rows[u]` maps each entry of the values to the place in the tables of the coefficient of unknown u."""

    def __init__(self, K: Field[Any], terms: Terms, unknowns: Shapes, values: Shapes) -> None:
        self.K, self.tables = K, []
        tops, lefts, offset = starts(unknowns), starts(values), 0
        limits.enforce(tops[-1], ENTRIES // 10, "the number of unknowns for Ext")
        self.rows: list[dict[int, int]] = [{} for _ in range(tops[-1])]
        for (x, y), pairs in terms.items():
            checkpoint("writing the equations for Ext")
            (first, left), (second, right) = (_supported(K, side) for side in zip(*pairs))
            limits.enforce(offset + len(first) * len(second), ENTRIES, "the number of coefficients for Ext")
            self.tables.append(left @ right.T)
            for place in compress(range(len(first) * len(second)), self.tables[-1].nonzero()):
                (i, k), (m, j) = first[place // len(second)], second[place % len(second)]
                # X[k, m] enters the entry (i, j) of L X R with the factor L[i, k] R[m, j]
                self.rows[tops[x] + k * unknowns[x][1] + m][lefts[y] + i * values[y][1] + j] = offset + place
            offset += len(first) * len(second)

    def _components(self, kept: Sequence[int]) -> Iterator[list[int]]:
        """Two unknowns are joined if they enter one entry."""
        entering, seen = defaultdict(list), set()
        for u in kept:
            for column in self.rows[u]:
                entering[column].append(u)
        for start in (u for u in kept if u not in seen):
            seen.add(start)
            component = [start]
            for u in component:  # the list grows
                new = set(chain(*(entering.pop(column, ()) for column in self.rows[u]))) - seen
                seen |= new
                component += new
            yield component

    def _part(self, unknowns: Iterable[int]) -> Part:
        checkpoint("solving the equations for Ext")
        rows = sorted(unknowns)
        columns = sorted(set().union(*(self.rows[u] for u in rows)))
        limits.enforce(len(rows) * len(columns), ENTRIES, "the number of coefficients for Ext")
        position = {column: j for j, column in enumerate(columns)}

        def arrange(tables: list[Cells]) -> Cells:
            cells, out = list(chain(*tables)), [0] * (len(rows) * len(columns))
            for i, u in enumerate(rows):
                for column, place in self.rows[u].items():
                    out[i * len(columns) + position[column]] = cells[place]
            return out

        return Part(rows, columns, self.K.assemble(len(rows), len(columns), self.tables, arrange))

    def parts(self, kept: Sequence[int]) -> Iterator[Part]:
        """The system in these unknowns is the direct sum of the parts."""
        waiting: list[int] = []
        for component in self._components(kept):
            waiting += component
            if len(waiting) >= max(PART, len(kept) // 100):  # each part reads all tables
                yield self._part(waiting)
                waiting = []
        if waiting:
            yield self._part(waiting)
