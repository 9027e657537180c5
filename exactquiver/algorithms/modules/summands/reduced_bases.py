"""Hidden copies of a summand over Q or Q(i), made visible by lattice reduction.

Copies of a stable S make up a tensor product S x K^m. If S has integer entries, that holds a tensor product of
lattices, and a metric in which the arrows have the least norm is a tensor product too. The short vectors of such a
lattice tend to be pure tensors, and in a basis of those the matrices are block diagonal.

This is a heuristic in doubles. It only chooses a basis, and the change to that basis is exact.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np

from ....linalg.exact import QI, QQ, QMatrix
from ....linalg.fields import from_parts
from ....linalg.numerics import engage
from ....quivers.maps import composed
from ....quivers.module import Exact, Module, is_real
from ...arithmetic.balancing import Lattices
from ..parts import Part, spanned_by, visible_parts

LARGEST = 120  # the rank of a lattice that is still reduced in a moment
MOST_BITS = 24  # of an entry, for each dimension; a change of basis by short numbers leaves fewer


def _over_rationals(V: Exact) -> Exact:
    """A module with imaginary entries has twice the dimension over Q, and multiplication by i as further loops."""
    if is_real(V):
        return Module(QQ, V.dims, [(t, h, QMatrix(m.parts[0], None, m.den)) for t, h, m in V.maps])
    loops = [(v, v, QI.identity(n).times((0, 1, 1))) for v, n in enumerate(V.dims)]
    maps = [(t, h, QMatrix(m.T.realified().transpose(), None, m.den)) for t, h, m in (*V.maps, *loops)]
    return Module(QQ, [2 * n for n in V.dims], maps)


def _over_field(V: Exact, columns: QMatrix) -> Any:
    """The way back, for the basis of a subspace."""
    if is_real(V):
        return from_parts(V.field, [columns.re], columns.den)
    real, imaginary = (columns.take_rows(range(start, columns.rows, 2)) for start in (0, 1))
    vectors = real + imaginary.times((0, 1, 1))
    return vectors.take_cols(vectors.echelon()[1])


def revealed_parts(V: Exact, dual_first: bool) -> list[Part]:
    """Summands that add up to V; none if the reduced basis shows none. The lattices and their duals are saturated."""
    if not is_real(V) and V.field != QI:
        return []
    rational = _over_rationals(V)
    bits = max((m.bits() + m.den.bit_length() for _, _, m in rational.maps), default=0)
    if max(rational.dims) > LARGEST or bits > MOST_BITS * (max(rational.dims) + 4):
        return []
    engage()
    lattices = Lattices(rational)
    lattices.saturate(dual_first)
    lattices.saturate(not dual_first)
    with suppress(np.linalg.LinAlgError):
        lattices.reduce()
    copies = (composed(lattices.bases, f) for part in visible_parts(lattices.module) for f in part.copies)
    return [spanned_by(V, [_over_field(V, m) for m in f]) for f in copies]
