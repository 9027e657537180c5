"""Indecomposability from flags that every endomorphism preserves, since images and preimages define them.

An endomorphism then acts on the layers, and is nilpotent if it is 0 there. So U is indecomposable if the
representation on the layers is. End(U) itself, which may be huge, is never computed.
"""

from __future__ import annotations

from itertools import accumulate, pairwise
from typing import Any

from ..arithmetic.base import Matrix
from ..arithmetic.modular import FiniteField, working_field
from ..budget import spend
from ..objects.matrices import matrix
from ..objects.representation import Representation
from ..rejection import require, within
from ..syntax import array, indices, record, register
from .local import LOCAL_PROOFS, count_summands

Pairing = list[int]  # for each layer at the tail of an arrow, the layer at its head that it maps onto, or -1


def _highest(F: FiniteField, m: Matrix, rows: list[range], cols: range) -> tuple[int, Matrix]:
    """In some columns, the last block that is not 0, and its layer; or -1. That block must be invertible."""
    last = max((i for i, _ in m.select(range(m.rows), cols).nonzero()), default=-1)
    layer = next((k for k, span in enumerate(rows) if last in span), -1)
    block = m.select(rows[layer] if layer >= 0 else [], cols).lowest_terms()
    invertible = layer < 0 or block.rows == block.cols == F.reduce(block).rank()
    require(invertible, "layer-bijective", "a layer maps neither to 0 nor bijectively onto a layer")
    return layer, block


def _new_cuts(cuts: set[int], ranks: list[int], known: set[int]) -> set[int]:
    """Each k in `known` stands for an invariant subspace, which holds a lift of layer j exactly if ranks[j] < k.

    Between two invariant members of the flag it gives a third, if the layers that it holds there come first.
    """
    found = set()
    for low, high in pairwise(sorted(cuts)):
        for cut in range(low + 1, high):
            inside, outside = max(ranks[low:cut]), min(ranks[cut:high])
            found |= {cut} if any(inside < k <= outside for k in known) else set()
    return found


def _require_invariant(U: Representation, counts: list[int], pairings: list[Pairing]) -> None:
    """Begin with 0 and the whole space, and take preimages and images while that shows further members invariant."""
    cuts, before = [{0, n} for n in counts], 0
    while before < (before := sum(map(len, cuts))):
        spend(100 * sum(counts[t] ** 2 + counts[h] ** 2 for t, h, _ in U.arrows))
        for (t, h, _), pairing in zip(U.arrows, pairings):
            sources = {i: j for j, i in enumerate(pairing)}
            cuts[t] |= _new_cuts(cuts[t], pairing, cuts[h])
            cuts[h] |= _new_cuts(cuts[h], [sources.get(i, counts[t]) for i in range(counts[h])], cuts[t])
    invariant = all(len(own) == n + 1 for own, n in zip(cuts, counts))
    require(invariant, "flags-invariant", "images and preimages do not give every member of the flags")


@register(LOCAL_PROOFS, "graded")
def _by_invariant_flags(U: Representation, complete: bool, proof: Any) -> int:
    keys = "graded field layers functionals shifts lifts"
    inner, field, layers, functionals, shifts, lifts = record(proof, "a proof by invariant flags", keys)
    K, F, count = U.field, working_field(U.field, field), len(U.dims)
    sizes = [indices(x, "the sizes of the layers") for x in array(layers, "the layers", count)]
    given = zip(array(functionals, "the functionals", count), U.dims)
    Q = [matrix(K, data, "the functionals", n, n) for data, n in given]
    flags = all(sum(own) == F.reduce(m).rank() == m.rows and 0 not in own for own, m in zip(sizes, Q))
    require(flags, "flag-functionals", "the functionals are dependent, or the layers do not divide them")
    spans = [[range(*ends) for ends in pairwise([0, *accumulate(own)])] for own in sizes]
    first = [0, *accumulate(map(len, sizes))]  # the number of the lowest layer at each vertex, among all layers
    scalars = matrix(K, shifts, "the shifts", 1, len(U.arrows))
    within(sum(m.cols**2 for _, _, m in U.arrows), "entries")

    pairings, arrows = [], []
    for a, ((t, h, m), data) in enumerate(zip(U.arrows, array(lifts, "the lifts", len(U.arrows)))):
        Y = matrix(K, data, "the lifts", m.cols, m.cols)
        source = Q[t] * Y
        target = Q[h] * (m * Y - Y.times(scalars.select([0], [a])) if t == h else m * Y)
        pairing = []
        for j, cols in enumerate(spans[t]):
            (own, below), (i, above) = _highest(F, source, spans[t], cols), _highest(F, target, spans[h], cols)
            require(own == j, "layer-lifts", "the vectors given for a layer do not lift it")
            require(i < 0 or i not in pairing, "layers-apart", "two layers map onto the same one")
            pairing.append(i)
            if i >= 0:
                inverse: Any = below.inverse()
                arrows.append((first[t] + j, first[h] + i, (above * inverse).lowest_terms()))
        pairings.append(pairing)
    _require_invariant(U, list(map(len, sizes)), pairings)

    graded = Representation(K, [n for own in sizes for n in own], arrows)
    others = isinstance(inner, dict) and "graded" not in inner
    require(others and count_summands(graded, True, inner) == 1, "graded-local", "the layers may split")
    return 1
