"""Newton's method for the function of network.py, to any precision. All errors and sizes are logarithms to the base 2.

The point is always evaluated afresh from the exact input, with as many bits as cancellation requires. Doubles do what
they can: the first steps, and the linear systems unless those are too ill conditioned. Nothing here is trusted.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import count
from math import ceil

import numpy as np
from numpy.linalg import LinAlgError

from ...progress import checkpoint
from ...quivers.module import Exact
from .dyadic import Dyadic
from .floating import Double, Long, M, PrecisionError, logarithm
from .network import Network, Point, hessian, in_doubles, inner, network

BELIEVED = 44  # bits of a computation in doubles
GUARD = 24  # bits of a long computation beyond those that are needed
DAMPING = -4  # of the Hessian, relative to the error. It keeps the convergence quadratic where the Hessian is singular
SHORT = -3  # a step of this norm needs no line search
ROUGH = -24  # the error down to which doubles take whole steps
CLOSE = -6  # from such an error, doubles reach their limit in one round if the convergence is quadratic
ITERATIONS = 500  # of conjugate gradients in doubles
ROUGH_STEPS = 50  # of Newton's method in doubles, between two evaluations of the exact input

Evaluate = Callable[[dict[int, M]], Point[M]]


def power(exponent: float) -> Fraction:
    return Fraction(2) ** ceil(exponent)


def solution(
    scaled: Network[M], A: dict[int, M], R: dict[int, M], damping: float, accuracy: float, iterations: int
) -> tuple[dict[int, M], bool]:
    """X with (Hessian + 2^damping a) X = -R by conjugate gradients, and whether it reached the relative accuracy."""
    a, ridge = scaled.a, {s: w * power(damping) for s, w in scaled.a.items()}
    X, r = {s: m * 0 for s, m in R.items()}, {s: (m + m.H) * -0.5 for s, m in R.items()}
    p = {s: m * (1 / a[s]) for s, m in r.items()}
    size = inner(r, p)
    goal = logarithm(size) + 2 * accuracy
    for _ in range(iterations):
        checkpoint()
        Hp = {s: m + p[s] * ridge[s] for s, m in hessian(scaled, A, p).items()}
        if not (curvature := inner(p, Hp)) > 0:
            break
        length = size / curvature
        X, r = {s: m + p[s] * length for s, m in X.items()}, {s: m - Hp[s] * length for s, m in r.items()}
        z = {s: m * (1 / a[s]) for s, m in r.items()}
        size, old = inner(r, z), size
        if logarithm(size) <= goal:
            return X, True
        p = {s: m + p[s] * (size / old) for s, m in z.items()}
    return X, False


def after_sinkhorn(point: Point[M], evaluate: Evaluate[M]) -> Point[M]:
    """Normalize the sources if one is far from its target. There Newton's method would crawl."""
    a = point.scaled.a
    if all(m.norm() < logarithm(a[s]) - 1 for s, m in point.R.items()):
        return point
    return evaluate({s: m @ (point.A[s] * (1 / a[s])).cholesky()[1].H for s, m in point.h.items()})


def along(point: Point[M], X: dict[int, M], evaluate: Evaluate[M], target: float) -> Point[M]:
    """Move to h exp(tX/2). Start with a t so small that f must fall, and double it while f is still falling.

    As f is convex in t, its derivative tells. Long steps cross in a few trials the plains on which f is nearly linear.
    """
    norm = max(m.norm() for m in X.values())
    Y = {s: m * (1 / power(max(norm, -1) + 2)) for s, m in X.items()}  # tX/2, of norm at most 1/4
    E = {s: m.one() + m + m @ m * 0.5 for s, m in Y.items()}
    best = evaluate({s: m @ E[s] for s, m in point.h.items()})

    def falls(trial: Point[M]) -> bool:
        return logarithm(-inner(trial.R, X)) > target + norm - 8

    with suppress(PrecisionError, LinAlgError):  # past the reach of doubles
        while norm > SHORT and best.error > target and falls(best):
            trial = evaluate({s: m @ E[s] for s, m in best.h.items()})
            if logarithm(inner(trial.R, X)) > target + norm - 8:
                break
            best, E = trial, {s: m @ m for s, m in E.items()}
    return best


def rough_correction(start: Network[Long], dims: Sequence[int], target: float) -> dict[int, Double] | None:
    """Newton's method in doubles, for as long as the error stands out from the rounding errors.

    The network is scaled in place from time to time. Errors then grow with the condition number, not with its square.
    """
    ones = {s: Double(np.eye(dims[~s])) for s in start.a}
    point, h, spent = None, ones, 0.0

    def evaluate(factors: dict[int, Double]) -> Point[Double]:
        trial = Point(base, factors)
        in_range = all(abs(m.size()) + abs(h[s].size()) < 500 for s, m in factors.items())
        if not in_range or spent + trial.lost - BELIEVED > (0 if point is None else min(point.error, 0)) - 4:
            raise PrecisionError
        return trial

    with suppress(ArithmeticError, LinAlgError):
        base = in_doubles(start)
        point = evaluate(ones)
        for _ in range(ROUGH_STEPS):
            point = after_sinkhorn(point, evaluate)
            if point.lost > 8:
                renewed = Point(base := point.scaled, ones)
                point, h, spent = renewed, {s: m @ point.h[s] for s, m in h.items()}, spent + point.lost / 2
            if point.error < (floor := max(target, spent + point.lost - BELIEVED + 4)):
                break
            accuracy = min(max(point.error, floor - point.error - 2), -4)
            X, _ = solution(point.scaled, point.A, point.R, point.error + DAMPING, accuracy, ITERATIONS)
            point = along(point, X, evaluate, floor)
    return None if point is None else {s: m @ point.h[s] for s, m in h.items()}


class Descent:
    """Lowers the error of a semistable representation to `target`. The sources must generate it."""

    def __init__(self, V: Exact, weight: Sequence[Fraction], target: float) -> None:
        self.V, self.weight, self.target = V, weight, target
        self.needed = ceil(GUARD - target - min(logarithm(abs(w)) for w in weight if w) / 2)
        self._set_precision(self.needed + GUARD)

    def _set_precision(self, bits: int) -> None:
        self.bits, self.base = bits, network(self.V, self.weight, bits)

    def evaluate(self, h: dict[int, Long]) -> Point[Long]:
        while True:
            try:
                point = Point(self.base, {s: Long(m.value, self.bits) for s, m in h.items()})
                if self.bits >= self.needed + point.lost:
                    return point
                raise PrecisionError(point.lost)
            except PrecisionError as error:
                self._set_precision(max(self.needed + ceil(error.lost) + GUARD, self.bits * 5 // 4))

    def run(self) -> Iterator[None]:
        """Improve `point` until it meets the target. It yields at each sign of a nearly singular Hessian."""
        ones = {s: Long(Dyadic.identity(self.V.dims[~s]), self.bits) for s in self.base.a}
        point = self.evaluate(self._by_doubles(self.base, ones) or ones)
        stalled = False
        for step in count():
            checkpoint(f"scaling, error 2^{max(point.error, self.target):.0f}")
            if point.error > max(self.target, ROUGH) and (h := self._by_doubles(point.scaled, point.h)):
                point = self.evaluate(h)
            if point.error > self.target:
                point = self._after_sinkhorn(point)
            if point.error <= self.target:
                self.point = point
                return
            accuracy = min(max(point.error, self.target - point.error - 4), -4)
            damping = point.error + (-DAMPING if stalled else DAMPING)
            X = self._direction_by_doubles(point, damping, accuracy)
            if X is None or step and ROUGH < point.error < CLOSE:
                yield
            if X is None:
                X, _ = solution(point.scaled, point.A, point.R, damping, accuracy, ITERATIONS * (1 + step))
            before, point = point.error, along(point, X, self.evaluate, self.target)
            # Steps along a curved valley can sustain the error that damps them. One cautious step returns to its floor.
            stalled = not stalled and abs(point.error - before) < 1

    def _by_doubles(self, scaled: Network[Long], h: dict[int, Long]) -> dict[int, Long] | None:
        correction = rough_correction(scaled, self.V.dims, self.target - 2)
        return None if correction is None else {s: m.times_double(correction[s]) for s, m in h.items()}

    def _after_sinkhorn(self, point: Point[Long]) -> Point[Long]:
        while True:
            try:
                return after_sinkhorn(point, self.evaluate)
            except PrecisionError:
                self._set_precision(2 * self.bits)
                point = self.evaluate(point.h)

    def _direction_by_doubles(self, point: Point[Long], damping: float, accuracy: float) -> dict[int, Long] | None:
        """Doubles need some damping of their own. None if that is what holds the step back."""
        shift, damping = ceil(-point.error), max(damping, -BELIEVED)
        with suppress(ArithmeticError):
            scaled, A = in_doubles(point.scaled), {s: m.double() for s, m in point.A.items()}
            R = {s: m.double(shift) for s, m in point.R.items()}
            X, solved = solution(scaled, A, R, damping, max(accuracy, -BELIEVED), ITERATIONS)
            length = logarithm(sum(m.inner(m) * scaled.a[s] for s, m in X.items())) / 2
            if (solved or point.error > ROUGH) and (damping > -BELIEVED or length < BELIEVED - 6):
                return {s: Long(Dyadic.of_floats(m.array).shifted(-shift), self.bits) for s, m in X.items()}
        return None
