"""A representation in a new basis, where it is block upper triangular."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..arithmetic.base import Matrix, show_all
from ..arithmetic.modular import working_field
from ..rejection import require, within
from ..syntax import array, indices, record, row
from .morphisms import morphism, on_same_quiver
from .representation import Representation


def require_bases(V: Representation, bases: list[Matrix], field: Any) -> None:
    """A matrix that is invertible over a working field is invertible."""
    F = working_field(V.field, field)
    require(all(F.reduce(m).rank() == m.rows for m in bases), "basis", "the given vectors are not a basis")


def _dimensions(V: Representation, data: Any, supported: bool) -> dict[int, int]:
    """Of a block, by the vertices that it lives on."""
    if not (supported and isinstance(data, dict)):
        return dict(enumerate(indices(data, "the dimensions of a block", length=len(V.dims))))
    vertices, dims = (row(text, "a block") for text in record(data, "a block", "support dimensions"))
    at = indices(vertices, "the support of a block", len(V.dims))
    exact = at == sorted(set(at)) and 0 not in dims
    require(exact, "block-support", "a support is out of order, or has a vertex of dimension 0")
    return dict(zip(at, indices(dims, "the dimensions of a block", length=len(at))))


class BlockForm:
    """The diagonal block at position k is `blocks[sequence[k]]`.

    If `supported`, a block may be given on its support, and is then a representation of that full subquiver.
    """

    def __init__(self, V: Representation, data: Any, supported: bool = False) -> None:
        basis, matrices, blocks, sequence, field = record(data, "a block form", "basis matrices blocks sequence field")
        self.dimensions = dims = [_dimensions(V, x, supported) for x in array(blocks, "the blocks")]
        self.field, self.sequence = V.field, indices(sequence, "the sequence of blocks", len(dims))
        leaving: list[list[int]] = [[] for _ in V.dims]
        for a, (t, _, _) in enumerate(V.arrows):
            leaving[t].append(a)
        sizes = [sum(1 + len(leaving[v]) for v in own) for own in dims]
        within(sum(sizes[k] for k in self.sequence), "entries")
        occurring = len(set(self.sequence)) == len(dims) and all(any(own.values()) for own in dims)
        require(occurring, "block-nonzero", "a block is 0 or does not occur")

        self.spans: list[dict[int, range]] = []  # the coordinates of each position
        ends = [0] * len(V.dims)
        for k in self.sequence:
            self.spans.append({v: range(ends[v], ends[v] + n) for v, n in dims[k].items()})
            for v, n in dims[k].items():
                ends[v] += n
        require(ends == V.dims, "blocks-complete", "the blocks do not add up to the dimension vector")
        self.whole = W = on_same_quiver(V, V.dims, matrices)
        require_bases(V, morphism(W, V, basis), field)

        found: dict[int, Representation] = {}
        starts, self.is_diagonal, empty = [0] * len(V.dims), True, V.field.zero(0, 0)
        for k, at in zip(self.sequence, self.spans):
            arrows, place = [], {v: number for number, v in enumerate(at)}
            for t, h, m in (W.arrows[a] for a in sorted(a for v in at for a in leaving[v])):
                rows, cols = at.get(h, range(starts[h], starts[h])), at[t]
                below = cols and rows.stop < m.rows and m.select(range(rows.stop, m.rows), cols)
                require(not below, "triangular", "a block below the diagonal is not 0")
                self.is_diagonal = self.is_diagonal and not (cols and rows.start and m.select(range(rows.start), cols))
                if h in at:
                    arrows.append((place[t], place[h], m.select(rows, cols).lowest_terms() if rows or cols else empty))
            for v, span in at.items():
                starts[v] = span.stop
            first = found.setdefault(k, Representation(V.field, list(dims[k].values()), arrows))
            require(first.arrows == arrows, "copies", "two copies of a block have different matrices")
        self.blocks = [found[k] for k in range(len(dims))]

    @property
    def links(self) -> set[tuple[int, int]]:
        """The positions of the nonzero blocks off the diagonal."""
        places = [[j for j, at in enumerate(self.spans) for _ in at.get(v, ())] for v in range(len(self.whole.dims))]
        pairs = {(places[h][i], places[t][j]) for t, h, m in self.whole.arrows for i, j in m.nonzero()}
        return {(i, j) for i, j in pairs if i != j}

    def require_diagonal(self) -> None:
        require(self.is_diagonal, "diagonal", "a block above the diagonal is not 0")

    def shown(self, k: int, parts: int = 1) -> str:
        """The dimension vector of a block, or of one of its equal parts. On a large quiver, zeros are left out."""
        dims, count = self.dimensions[k], len(self.whole.dims)
        if count <= 100:
            return show_all([dims.get(v, 0) // parts for v in range(count)])
        return "{" + ", ".join(f"{v}: {n // parts}" for v, n in dims.items() if n) + "}"


def show_counted(vectors: Iterable[list[int] | str]) -> str:
    """Dimension vectors, with the number of times that each occurs."""
    counts: dict[str, int] = {}
    for text in (x if isinstance(x, str) else show_all(x) for x in vectors):
        counts[text] = counts.get(text, 0) + 1
    return "[" + ", ".join(text if count == 1 else f"{count} x {text}" for text, count in counts.items()) + "]"
