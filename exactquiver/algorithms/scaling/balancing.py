"""Triangular scalings of a semistable representation of an acyclic quiver, to any accuracy.

Newton's method converges quadratically on a polystable representation. Any other has a flag with polystable layers.
Scaling layer j by t^j multiplies whatever lies between the layers by positive powers of t, and leaves the rest alone.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil, isqrt, log2

from ...linalg.exact import QI, QMatrix
from ...linalg.numerics import engage
from ...quivers import layers as layering
from ...quivers.module import Exact, ExactSub
from ...quivers.weight import Rational, dot
from .core import core
from .cp_map import Blocks
from .descent import GUARD, ROUGH, Descent
from .floating import Long, PrecisionError, logarithm
from .network import Point

Flag = Callable[[Exact], Sequence[ExactSub]]  # gives the members, all but 0, of a flag with polystable layers


def balanced(V: Exact, weight: Sequence[Rational], tolerance: Fraction, flag: Flag) -> tuple[Blocks, Blocks]:
    """A lower triangular g and an upper triangular h whose marginals are within the tolerance of |weight|.

    The distance is the Frobenius norm times the root of the dimension. The relative error at a vertex v is at most
    tolerance / sqrt(N |weight(v)|) too. The flag is asked for only if it is needed.
    """
    N = dot((max(w, 0) for w in weight), V.dims)
    if not N:
        return {}, {}
    engage()
    V, unit = core(V, weight), [Fraction(w, N) for w in weight]
    target = min(logarithm(tolerance / N), -4) - log2(V.size) / 2 - 2
    point, bits = _minimum(V, unit, target, flag), ceil(2 * log2(V.size) - target) + 6
    h = {~s: upper_root((m.value @ m.value.H).exact(), bits) for s, m in point.h.items()}
    g = {t: _short(*point.factors[t][::-1], bits, -weight[t]) for t in point.scaled.b}
    return g, h


def _minimum(V: Exact, weight: Sequence[Fraction], target: float, flag: Flag | None) -> Point[Long]:
    descent = Descent(V, weight, target)
    for _ in descent.run():
        if flag is not None and len(steps := flag(V)) > 1:
            return _by_layers(descent, steps)
        flag = None
    return descent.point


def _by_layers(whole: Descent, steps: Sequence[ExactSub]) -> Point[Long]:
    V, weight, target = whole.V, whole.weight, whole.target
    layers = [
        layer for layer in layering.layers(V, steps) if any(w and basis.rows for w, (basis, _) in zip(weight, layer))
    ]
    columns: dict[int, list[tuple[int, QMatrix]]] = {s: [] for s in whole.base.a}
    for j, layer in enumerate(layers):
        part = core(layering.subquotient(V, [layer]), weight)
        for s, m in _minimum(part, weight, target - 1 - log2(len(layers)), None).h.items():
            columns[s].append((j, layer[~s][0].T @ m.value.exact()))
    gap = ceil(-target) + 8  # t = 2^-gap
    while True:
        h = {s: QI.beside([m.divided_by(1 << gap * j) for j, m in own], V.dims[~s]) for s, own in columns.items()}
        point = whole.evaluate({s: Long.of(m, m.bits() + whole.bits) for s, m in h.items()})
        if point.error <= target:
            return point
        gap += gap if point.error > ROUGH else ceil(point.error - target) + 4


def upper_root(X: QMatrix, bits: int) -> QMatrix:
    """An upper triangular h with h h* = X up to the relative error 2^-bits, in every direction."""
    backwards, precision = range(X.rows)[::-1], bits + 2 * GUARD

    def flipped(m: QMatrix) -> QMatrix:
        return m.take_rows(backwards).take_cols(backwards)

    while True:
        try:
            L, inverse = Long.of(flipped(X), precision).cholesky()
            if precision < bits + GUARD + (lost := 2 * (L.size() + inverse.size())):
                raise PrecisionError(lost)
            return flipped(_short(L, inverse, bits))
        except PrecisionError as error:
            precision = max(bits + 2 * GUARD + ceil(error.lost), precision * 3 // 2)


def _short(m: Long, inverse: Long, bits: int, square: Rational = 1) -> QMatrix:
    """m times the root of a number, with no more digits than the relative error 2^-bits requires."""
    shift = m.bits + square.denominator.bit_length()
    root = Fraction(isqrt((square.numerator << 2 * shift) // square.denominator), 1 << shift)
    return (m * root).value.rounded(bits + ceil(m.size() + inverse.size())).exact()
