"""Flags of subrepresentations."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from itertools import accumulate
from typing import Any

from ..arithmetic.base import Matrix, show_all
from ..budget import spend
from ..rejection import require, within
from ..syntax import array, form, index, indices, record, register
from .matrices import matrix
from .representation import Representation

FLAGS: dict[str, Any] = {}


class Flag:
    """Subrepresentations 0 = W_0 <= W_1 <= ... <= W_k = V, where W_j is spanned by the first j layers of a basis.
    `supports[j]` maps the vertices where layer j is not 0 to its dimension. `diagonal[a][j]` is arrow a in factor j."""

    V: Representation
    supports: list[dict[int, int]]
    diagonal: list[dict[int, Matrix]]  # at the layers that meet the ends of the arrow

    @cached_property
    def layers(self) -> list[list[int]]:
        """The dimension vector of each layer."""
        within(len(self.supports) * len(self.V.dims), "entries")
        return [[support.get(v, 0) for v in range(len(self.V.dims))] for support in self.supports]

    def step(self, j: int) -> list[int]:
        """The dimension vector of W_j."""
        return [sum(layer[v] for layer in self.layers[:j]) for v in range(len(self.V.dims))]

    def factor(self, j: int) -> Representation:
        """W_(j + 1)/W_j, in the basis of layer j."""
        spend(300 * (len(self.V.dims) + len(self.V.arrows)))
        empty = self.V.field.zero(0, 0)
        arrows = [(t, h, blocks.get(j, empty)) for (t, h, _), blocks in zip(self.V.arrows, self.diagonal)]
        return Representation(self.V.field, [self.supports[j].get(v, 0) for v in range(len(self.V.dims))], arrows)

    @cached_property
    def _nonzero_blocks(self) -> list[list[tuple[int, int, Matrix]]]:
        found: list[list[tuple[int, int, Matrix]]] = [[] for _ in self.supports]
        for (t, h, _), blocks in zip(self.V.arrows, self.diagonal):
            for j, m in blocks.items():
                found[j] += [(t, h, m)] if m else []
        return found

    def factor_on_support(self, j: int) -> tuple[list[int], Representation]:
        """The vertices where factor j is not 0, and what the rule "support" makes of it, without a pass over V."""
        kept = {v: k for k, v in enumerate(self.supports[j])}
        arrows = [(kept[t], kept[h], m) for t, h, m in self._nonzero_blocks[j]]
        return list(kept), Representation(self.V.field, list(self.supports[j].values()), arrows)

    def described(self) -> str:
        if len(self.supports) * len(self.V.dims) > 10_000 and not hasattr(self, "duals"):
            return _abridged(self)
        return f"of type [{', '.join(map(show_all, self.layers))}]"

    def basis(self, v: int) -> Matrix:
        """Its rows are the basis of V(v), layer after layer."""
        raise NotImplementedError

    def dual_basis(self, v: int) -> Matrix:
        """Its rows are the functionals that give the coordinates."""
        raise NotImplementedError

    def subquotient(self, j: int, length: int) -> Representation:
        """W_(j + length)/W_j, in the basis of its layers."""
        spans = [range(low, high) for low, high in zip(self.step(j), self.step(j + length))]
        bases, duals = [], []
        for v, (span, n) in enumerate(zip(spans, self.V.dims)):
            bases.append(self.basis(v).select(span, range(n)).transpose().lowest_terms())
            duals.append(self.dual_basis(v).select(span, range(n)).lowest_terms())
        arrows = [(t, h, duals[h] * m * bases[t]) for t, h, m in self.V.arrows]
        return Representation(self.V.field, [len(span) for span in spans], arrows)


def _abridged(flag: Flag) -> str:
    return f"in factors of the total dimensions {show_all([sum(x.values()) for x in flag.supports])}"


def is_on_support(proof: Any) -> bool:
    return isinstance(proof, dict) and proof.get("rule") == "support"


def read_flag(V: Representation, data: Any, length: int | None = None) -> Flag:
    """A flag of V, checked, with so many layers if `length` is given."""
    flag = form(data, FLAGS, "a flag")(V, data)
    array(flag.supports, "the layers", length)
    return flag


def _split(levels: list[int], j: int) -> tuple[list[int], list[int]]:
    """The coordinates of layer j, and those of later layers."""
    return [i for i, k in enumerate(levels) if k == j], [i for i, k in enumerate(levels) if k > j]


@register(FLAGS, "levels")
class UnipotentFlag(Flag):
    """Each coordinate has a layer. Its basis vector is its unit vector plus entries at coordinates of later layers."""

    def __init__(self, V: Representation, data: Any) -> None:
        count, levels, blocks = record(data, "a flag", "count levels blocks")
        count = index(count, "the number of layers")
        spend(100 * count, 30 * count)
        self.V, self.supports = V, [{} for _ in range(count)]
        self.levels: list[list[int]] = []
        for v, (given, n) in enumerate(zip(array(levels, "the levels", len(V.dims)), V.dims)):
            self.levels.append(indices([given] * n if type(given) is int else given, "the levels", count, n))
            for j, size in Counter(self.levels[v]).items():
                self.supports[j][v] = size
        self.blocks: dict[tuple[int, int], Matrix] = {}  # transposed, so that the basis vectors are columns
        for v, j, m in (array(block, "a block of a flag", 3) for block in array(blocks, "the blocks of a flag")):
            own, later = _split(self.levels[index(v, "a vertex", len(V.dims))], index(j, "a layer", count))
            require((v, j) not in self.blocks, "flag-blocks", "two blocks are for the same vertex and layer")
            self.blocks[v, j] = matrix(V.field, m, "a block of a flag", len(own), len(later)).transpose()
        self.diagonal = [self._diagonal_blocks(*arrow) for arrow in V.arrows]

    def _diagonal_blocks(self, t: int, h: int, m: Matrix) -> dict[int, Matrix]:
        """In V/W_j, layer j is the graph of its block B, so x -> x[later] - B x[own] is the quotient map by it."""
        found, tail, head = {}, self.levels[t], self.levels[h]
        for j in sorted({*tail, *head}):  # on the coordinates of the layers from j on, m is the arrow of V/W_j
            (own_t, later_t), (own_h, later_h) = _split(tail, j), _split(head, j)
            found[j], outside = m.select(own_h, own_t), m.select(later_h, own_t)
            if (t, j) in self.blocks or (h, j) in self.blocks:
                upper, m = m.select(own_h, later_t), m.select(later_h, later_t)
                tail, head = [k for k in tail if k > j], [k for k in head if k > j]
            if (t, j) in self.blocks:
                found[j] += upper * self.blocks[t, j]
                outside += m * self.blocks[t, j]
            if (h, j) in self.blocks:
                outside -= self.blocks[h, j] * found[j]
                m = (m - self.blocks[h, j] * upper).lowest_terms()
            require(not outside, "flag-invariant", "an arrow does not preserve the flag")
        return found

    def subquotient(self, j: int, length: int) -> Representation:
        if self.blocks:
            return super().subquotient(j, length)
        chosen = [[i for i, k in enumerate(levels) if j <= k < j + length] for levels in self.levels]
        at = [sorted(own, key=levels.__getitem__) for own, levels in zip(chosen, self.levels)]  # unit vectors
        arrows = [(t, h, m.select(at[h], at[t]).lowest_terms()) for t, h, m in self.V.arrows]
        return Representation(self.V.field, list(map(len, at)), arrows)

    def basis(self, v: int) -> Matrix:
        K, levels, n = self.V.field, self.levels[v], self.V.dims[v]
        rows = []
        for j in sorted(set(levels)):
            earlier, (own, later) = [i for i in range(n) if levels[i] < j], _split(levels, j)
            block = self.blocks[v, j].transpose() if (v, j) in self.blocks else K.zero(len(own), len(later))
            sorted_rows = K.beside([K.zero(len(own), len(earlier)), K.identity(len(own)), block], len(own))
            rows.append(sorted_rows.select(range(len(own)), sorted(range(n), key=(earlier + own + later).__getitem__)))
        return K.stack(rows, n)

    def dual_basis(self, v: int) -> Matrix:
        """By the quotient maps, one after the other. An inverse would be dear over a field of high degree."""
        levels, n = self.levels[v], self.V.dims[v]
        quotient, rows = self.V.field.identity(n), []
        for j in sorted(set(levels)):
            (own, later), levels = _split(levels, j), [k for k in levels if k > j]
            rows.append(quotient.select(own, range(n)))
            quotient = quotient.select(later, range(n))
            if (v, j) in self.blocks:
                quotient = (quotient - self.blocks[v, j] * rows[-1]).lowest_terms()
        return self.V.field.stack(rows, n)


@register(FLAGS, "layers")
class DualBasesFlag(Flag):
    """A basis P and its dual basis Q at each vertex, layer by layer, so that Q V(a) P^T is block upper triangular."""

    def __init__(self, V: Representation, data: Any) -> None:
        layers, bases, duals = record(data, "a flag", "layers bases duals")
        self.V, K = V, V.field
        self.layers = [indices(x, "the dimensions of a layer", length=len(V.dims)) for x in array(layers, "the layers")]
        self.supports = [{v: n for v, n in enumerate(layer) if n} for layer in self.layers]
        starts = [[0, *accumulate(layer[v] for layer in self.layers)] for v in range(len(V.dims))]
        require([s[-1] for s in starts] == V.dims, "flag-complete", "the layers do not add up to the dimension vector")
        self.bases, self.duals = self._read(bases, "the bases"), self._read(duals, "the dual bases")
        # Denominators change no span, so they are set aside while products are taken.
        P, Q = (
            [K.stack([m.numerator() for m in blocks], n) for blocks, n in zip(side, V.dims)]
            for side in (self.bases, self.duals)
        )
        for v in range(len(V.dims)):
            ones = K.diagonal([K.identity(x.rows) * (x.den * y.den) for x, y in zip(self.bases[v], self.duals[v])])
            require(not Q[v] * P[v].transpose() - ones, "flag-basis", f"at vertex {v}, the two bases are not dual")
        self.diagonal = []
        for t, h, m in V.arrows:
            m, found = Q[h] * m * P[t].transpose(), {}
            for j in (j for j, layer in enumerate(self.layers) if layer[t] or layer[h]):
                rows, cols = range(starts[h][j], starts[h][j + 1]), range(starts[t][j], starts[t][j + 1])
                require(not m.select(rows, range(cols.start)), "flag-invariant", "an arrow does not preserve the flag")
                block, den = m.select(rows, cols), self.duals[h][j].den * self.bases[t][j].den
                found[j] = block if den == 1 else Matrix(K, block.rows, block.cols, block.parts, block.den * den)
            self.diagonal.append(found)

    def _read(self, data: Any, what: str) -> list[list[Matrix]]:
        V, count = self.V, len(self.layers)
        return [
            [matrix(V.field, m, what, layer[v], V.dims[v]) for layer, m in zip(self.layers, array(given, what, count))]
            for v, given in enumerate(array(data, what, len(V.dims)))
        ]

    def basis(self, v: int) -> Matrix:
        return self.V.field.stack(self.bases[v], self.V.dims[v])

    def subquotient(self, j: int, length: int) -> Representation:
        K = self.V.field
        P, Q = ([K.stack(x[j : j + length], n) for x, n in zip(side, self.V.dims)] for side in (self.bases, self.duals))
        return Representation(
            K, [m.rows for m in P], [(t, h, Q[h] * m * P[t].transpose()) for t, h, m in self.V.arrows]
        )
