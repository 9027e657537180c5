"""Scaling at any precision: doubles find corrections, and g and h collect them exactly.

Whenever the doubles have lost digits, the operators g V(a) h are recomputed from the exact V. So neither wide entries
nor ill-conditioned scalings mislead the search, and a residual too small for doubles is computed exactly too.

As in newton.py, b is the target at each vertex, A the marginals at the sources, and R and S the residuals at the
sources and at the sinks.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import frexp, log2
from typing import Any, NamedTuple

import numpy as np
from numpy.linalg import norm

from ...linalg.exact import QI
from ...linalg.numerics import engage
from ...progress import checkpoint
from ...quivers.module import Exact
from ...quivers.weight import Integers, Rational
from ..turns import CALL
from . import cp_map
from .dyadic import Dyadic
from .newton import Blocks, Drift, Operators, spread

FLOOR = 1e-11  # the relative residual below which doubles are not believed
WORST_CONDITION = 1e9  # of a correction, before the operators are recomputed
PATIENCE = 25  # Newton steps without progress, after which the search counts as stalled


class Floats(NamedTuple):
    """An operator, as an array of doubles times a power of two."""

    source: int
    sink: int
    array: Any
    exponent: int


def _is_level(operator: Dyadic) -> bool:
    """Whether each row and each column has an entry within 2^16 of the largest."""
    sizes = abs(operator.floats()[0])
    return bool(min(sizes.max(0).min(), sizes.max(1).min()) > 2.0**-16)


class AcceleratedScaling:
    """Searches for g, h whose marginals are within `tolerance` of |sigma|. Every arrow runs from + to -.

    Arrow a counts as its numerator times 2^exponents[a]. The caller has made sure that no marginal is singular.
    """

    def __init__(self, V: Exact, sigma: Integers, exponents: Sequence[int], tolerance: Fraction) -> None:
        self.V, self.sigma = V, sigma
        self.kraus = [(s, t, Dyadic.of_numerator(m).shifted(e)) for (s, t, m), e in zip(V.maps, exponents) if m]
        self.half_unit = (max(map(abs, sigma)).bit_length() + 1) // 2  # targets are |sigma| / 4^half_unit
        self.tolerance = tolerance / 4**self.half_unit
        self.b = {v: max(abs(w) / 4**self.half_unit, 1e-100) for v, w in enumerate(sigma) if w}
        self.scaling = {v: Dyadic.identity(V.dims[v]) for v in self.b}
        self.precision = dict.fromkeys(self.b, 6 + 3 * V.size.bit_length() // 2 + int(1 / self.tolerance).bit_length())
        self._is_rough = self.tolerance > 1e4 * FLOOR * V.size  # so that doubles can be believed
        self.idle, self._best = 0, float("inf")  # steps since the error last fell, and to what
        self.drift: Drift | None = None  # of the latest Newton step, relative to `scaling`
        self._least_residual = 0  # the logarithm of the least exact residual
        # Long entries may be badly scaled, so they earn some recomputations that do not count as idle.
        self._fresh_starts = max((k.floats()[1] - k.exponent for _, _, k in self.kraus), default=0) // 8

    @property
    def stalled(self) -> bool:
        return self.idle > PATIENCE

    def result(self) -> tuple[cp_map.Blocks, cp_map.Blocks]:
        g = {t: m.shifted(self.half_unit).exact() for t, m in self.scaling.items() if self.sigma[t] < 0}
        return g, {s: m.exact() for s, m in self.scaling.items() if self.sigma[s] > 0}

    def run(self) -> Iterator[float]:
        """Each round computes the operators g K h afresh, and stops if their marginals are within the tolerance.

        Otherwise it descends in doubles, or refines on the exact residual once doubles can do no more, and folds the
        correction into g and h. It yields the work of each step just done.
        """
        engage()
        is_complex = any(k.mantissa.im is not None for _, _, k in self.kraus)
        entries = sum(k.mantissa.rows * k.mantissa.cols for _, _, k in self.kraus) * (4 if is_complex else 1)
        n, pairs = max(self.V.dims), len({(s, t) for s, t, _ in self.kraus})
        pass_cost = 5 * CALL * (pairs + len(self.b)) + entries * (n // 8 + 12)
        if self._fresh_starts > 4 and not all(map(_is_level, (k for _, _, k in self.kraus))):
            self._equilibrate()
        while True:
            checkpoint("scaling")
            scaled, floats = [], self._in_doubles()
            if floats is None:
                scaled = [(s, t, self.scaling[t] @ k @ self.scaling[s]) for s, t, k in self.kraus]
                floats = [Floats(s, t, *k.floats()) for s, t, k in scaled]
                yield 40 * CALL * len(self.kraus) + entries * (700 + n * max(self.precision.values()) // 20)
            operators, in_range = self._operators(floats)
            yield 4 * pass_cost
            A = operators.backward()
            R, S = operators.residual(A), operators.residual(operators.forward())
            met = in_range and spread(R) + 2 * spread(S) < self.tolerance
            if self._is_rough:
                if met:
                    return
            elif met or in_range and max(operators.relative(R), operators.relative(S)) < 100 * FLOOR:
                if self._refine(operators, scaled, A):
                    return
                yield pass_cost * operators.passes
                continue
            for _ in self._descend(operators):
                yield pass_cost * operators.passes
                operators.passes = 0
            self.drift = None
            for v, m in operators.scaling.items():
                self.precision[v] += int(log2(operators.condition(v))) + 1
                self._compose(v, Dyadic.of_floats(m, min(self.precision[v], 60)))

    def _equilibrate(self) -> None:
        """Start from powers of two that bring the largest entry of each column, and then of each row, near 1."""
        sizes = [(s, t, k.logarithms()) for s, t, k in self.kraus]
        shifts = {v: np.zeros(self.V.dims[v]) for v in self.b}
        for side in (0, 1):
            tops: dict[int, Any] = {}
            for s, t, logs in sizes:
                v, top = (s, t)[side], (logs + shifts[s] + shifts[t][:, None]).max(side)
                tops[v] = np.maximum(tops.get(v, top), top)
            shifts |= {v: np.where(np.isfinite(top), -top, 0) for v, top in tops.items()}
        for v, shift in shifts.items():
            low = int(shift.min())
            if (span := int(shift.max()) - low) > 16:
                self.scaling[v] = Dyadic(QI.diagonal([QI.identity(1) * (1 << int(e) - low) for e in shift]), low)
                self.precision[v] += span

    def followed_by(self, v: int, correction: Any) -> Dyadic:
        """The exact scaling at a vertex, times a correction in doubles."""
        old, new = self.scaling[v], Dyadic.of_floats(correction)
        return old @ new if self.sigma[v] > 0 else new @ old

    def _compose(self, v: int, correction: Dyadic) -> None:
        old = self.scaling[v]
        if old.mantissa.re.is_one() and old.mantissa.im is None:
            self.scaling[v] = correction.shifted(old.exponent)
            return
        self.scaling[v] = (old @ correction if self.sigma[v] > 0 else correction @ old).rounded(self.precision[v])

    def _in_doubles(self) -> list[Floats] | None:
        """The scaled operators by products of doubles, unless cancellation could cost a hundredth of the tolerance."""
        if not self._is_rough:
            return None
        scaling, floats = {v: m.floats() for v, m in self.scaling.items()}, []
        for s, t, k in self.kraus:
            (g, left), (a, middle), (h, right) = scaling[t], k.floats(), scaling[s]
            product = g @ a @ h
            # Rounding errors of random signs stay below this, in the Frobenius norm.
            noise = 2.0**-53 * norm(g) * norm(a) * norm(h) * 10 / max(a.shape) ** 0.5
            if not 100 * self.V.size * noise < norm(product) * self.tolerance:
                return None
            bits = frexp(float(abs(product).max()))[1]
            floats.append(Floats(s, t, product * 2.0**-bits, left + middle + right + bits))
        return floats

    def _operators(self, floats: list[Floats]) -> tuple[Operators, bool]:
        """The operators as doubles. A vertex whose entries are far out of range is first rescaled by a power of two."""
        shift = dict.fromkeys(self.b, 0)
        for at_sinks in (True, False):
            top: dict[int, int] = {}
            for s, t, _, exponent in floats:
                v, size = t if at_sinks else s, exponent + shift[s] + shift[t]
                top[v] = max(top.get(v, size), size)
            for v, size in top.items():
                if abs(gap := int(log2(self.b[v]) / 2) - size) > 40:
                    shift[v] = gap
                    self.scaling[v] = self.scaling[v].shifted(gap)
        stacks: dict[tuple[int, int], list[Any]] = {}
        for s, t, a, exponent in floats:
            stacks.setdefault((s, t), []).append(a * 2.0 ** max(exponent + shift[s] + shift[t], -1000))
        return Operators({key: np.array(k) for key, k in stacks.items()}, self.b), not any(shift.values())

    def _descend(self, operators: Operators) -> Iterator[None]:
        """Improve until the doubles have done what they can."""
        operators.normalize_sinks()
        previous, slow = float("inf"), False
        drifting = False
        for step in range(100):
            checkpoint(f"scaling, relative error {min(self._best, 1):.1e}")
            A = operators.backward()
            R = operators.residual(A)
            error = operators.relative(R)
            settled = step > 2 and error < 0.01 and not drifting  # the corrections are then close to 1
            if not settled and operators.distortion() > min(WORST_CONDITION, max(error * 1e14, 1e4)):
                self._note(error, rebased=step < 2)
                return
            if spread(R) < self.tolerance * 3 / 4 or error < FLOOR:
                self._note(error)
                return
            slow = slow or error > 0.7 * previous or step > 3
            if slow:
                self.drift = operators.newton(A, 30 + 2 * step)
                drifting = drifting or self.drift is not None
                A = operators.backward()
                self._note(error)
            operators.sinkhorn(A)
            previous = error
            yield

    def _note(self, error: float, rebased: bool = False) -> None:
        """Progress is a falling error; or a first step so large that the input itself must be badly scaled."""
        if error < 0.8 * self._best:
            self._best, self.idle = error, 0
        elif rebased and self._fresh_starts > 0:
            self._fresh_starts -= 1
        else:
            self.idle += 1

    def _refine(self, operators: Operators, scaled: list[tuple[int, int, Dyadic]], A: Blocks) -> bool:
        """One step of iterative refinement on the exact residual. True if that residual is small enough already."""
        residual = {v: Dyadic(QI.identity(self.V.dims[v]) * -abs(self.sigma[v]), -2 * self.half_unit) for v in self.b}
        for s, t, k in scaled:
            residual[s], residual[t] = residual[s].plus(k.H @ k), residual[t].plus(k @ k.H)
        floats = {v: m.floats() for v, m in residual.items()}
        top = max(e for _, e in floats.values())
        R, S = (
            {v: floats[v][0] * 2.0 ** max(floats[v][1] - top, -1000) for v in side}
            for side in (operators.sources, operators.sinks)
        )
        if Fraction(spread(R) + 2 * spread(S)) * Fraction(2) ** top < self.tolerance:
            return True
        pulled = operators.backward({t: m / self.b[t] for t, m in S.items()})
        X = operators.solve(A, {s: pulled[s] - m for s, m in R.items()}, 1e-10, 1e-7, 200)
        X |= {t: -(S[t] + m) / self.b[t] for t, m in operators.forward(X).items()}
        progress = top < self._least_residual - 2
        self._least_residual = min(top, self._least_residual)
        self.idle = 0 if progress else self.idle + PATIENCE
        for v, m in X.items():
            self._compose(v, Dyadic.identity(len(m)).plus(Dyadic.of_floats(m).shifted(top - 1)))
        return False


def arrow_scalars(V: Exact, exponents: Sequence[int]) -> list[Rational]:
    """What each arrow is multiplied by to become its numerator times 2^exponent."""
    return [m.den * Fraction(2) ** e for (_, _, m), e in zip(V.maps, exponents)]
