"""A representation in a new basis, where it is block upper triangular."""

from __future__ import annotations

from typing import Any

from ..arithmetic.base import Matrix, show_all
from ..arithmetic.modular import working_field
from ..claims.homomorphisms import morphism, on_same_quiver
from ..rejection import require, within
from ..syntax import array, indices, record
from .representation import Representation


def require_bases(V: Representation, bases: list[Matrix], field: Any) -> None:
    """A matrix that is invertible over a working field is invertible."""
    F = working_field(V.field, field)
    require(all(F.reduce(m).rank() == m.rows for m in bases), "basis", "the given vectors are not a basis")


class BlockForm:
    """The diagonal block at position k is `blocks[sequence[k]]`. `links` has the places of the other nonzero blocks."""

    def __init__(self, V: Representation, data: Any) -> None:
        basis, matrices, blocks, sequence, field = record(data, "a block form", "basis matrices blocks sequence field")
        dims = [indices(x, "the dimensions of a block", length=len(V.dims)) for x in array(blocks, "the blocks")]
        self.field, self.sequence = V.field, indices(sequence, "the sequence of blocks", len(dims))
        within(len(self.sequence) * (len(V.dims) + len(V.arrows)), "entries")
        occurring = len(set(self.sequence)) == len(dims) and all(map(any, dims))
        require(occurring, "block-nonzero", "a block is 0 or does not occur")
        complete = [sum(dims[k][v] for k in self.sequence) for v in range(len(V.dims))] == V.dims
        require(complete, "blocks-complete", "the blocks do not add up to the dimension vector")
        W = on_same_quiver(V, V.dims, matrices)
        require_bases(V, morphism(W, V, basis), field)

        # The position of the block that each coordinate belongs to.
        places = [[j for j, k in enumerate(self.sequence) for _ in range(dims[k][v])] for v in range(len(V.dims))]
        self.links = {(places[h][i], places[t][j]) for t, h, m in W.arrows for i, j in m.nonzero()}
        require(all(i <= j for i, j in self.links), "triangular", "a block below the diagonal is not 0")
        self.links -= {(j, j) for j in range(len(self.sequence))}

        found: dict[int, Representation] = {}
        starts, empty = [0] * len(V.dims), V.field.zero(0, 0)
        for k in self.sequence:
            at = [range(start, start + n) for start, n in zip(starts, dims[k])]
            starts = [span.stop for span in at]
            arrows = [
                (t, h, m.select(at[h], at[t]).lowest_terms() if at[h] or at[t] else empty) for t, h, m in W.arrows
            ]
            first = found.setdefault(k, Representation(V.field, dims[k], arrows))
            require(first.arrows == arrows, "copies", "two copies of a block have different matrices")
        self.blocks = [found[k] for k in range(len(dims))]

    def require_diagonal(self) -> None:
        require(not self.links, "diagonal", "a block above the diagonal is not 0")


def show_counted(vectors: list[list[int]]) -> str:
    """Dimension vectors, with the number of times that each occurs."""
    counts: dict[str, int] = {}
    for text in map(show_all, vectors):
        counts[text] = counts.get(text, 0) + 1
    return "[" + ", ".join(text if count == 1 else f"{count} x {text}" for text, count in counts.items()) + "]"
