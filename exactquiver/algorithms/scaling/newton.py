"""Operator scaling in double precision: Sinkhorn steps, accelerated by Newton steps with conjugate gradients.

Let Phi(X)_t be the sum of K X_s K* over the operators K from a source s to the sink t, and let b be the target at each
vertex. With the sinks kept normalized, a scaling e^X of the sources should minimize

    f(X) = sum over t of b_t log det Phi(e^X)_t - sum over s of b_s tr X_s.

The gradient at 0 is R = A - b, where A = Phi*(1) are the marginals at the sources. Nothing here is trusted. It only
proposes g and h.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

Array = Any
Blocks = dict[int, Array]

RIDGE = 1e-12  # added to a marginal too close to singular, which caps the gain of one step
TINY = 1e-150  # added to every marginal, so that no product overflows
LONGEST_STEP = 6.0  # of a Newton step, in the operator norm of its logarithm
LARGE = 100  # the dimension from which arithmetic, not the number of calls, takes the time
SAFE_STEP = 0.5  # a step this short descends without a line search


def adjoint(a: Array) -> Array:
    return (a.conj() if a.dtype.kind == "c" else a).swapaxes(-1, -2)


def _sum_of_products(left: Array, right: Array) -> Array:
    """Taken one by one, a product with the transpose costs BLAS only half."""
    return sum(a @ b for a, b in zip(left, right)) if left.shape[1] >= LARGE else (left @ right).sum(0)


def _single(a: Array) -> Array:
    return a.astype(np.complex64 if a.dtype.kind == "c" else np.float32)


def _norm(M: Array) -> float:
    """The operator norm, roughly, by the power method."""
    x = np.cos(np.arange(len(M)) ** 2)
    for _ in range(8):
        x = adjoint(M) @ (M @ (x / np.linalg.norm(x)))
    return float(np.linalg.norm(x)) ** 0.5


def inner(X: dict[Any, Array], Y: dict[Any, Array]) -> float:
    return float(sum(np.vdot(X[v], Y[v]).real for v in X))


def triangular_inverse(L: Array) -> Array:
    """Of a lower triangular matrix, by halves. NumPy's general inverse takes four times the work."""
    if len(L) <= 32:
        return np.tril(np.linalg.inv(L))
    k, G = len(L) // 2, np.zeros_like(L)
    G[:k, :k], G[k:, k:] = triangular_inverse(L[:k, :k]), triangular_inverse(L[k:, k:])
    G[k:, :k] = -G[k:, k:] @ (L[k:, :k] @ G[:k, :k])
    return G


def _normalizer(M: Array, b: float) -> Array:
    """G with G M G* = b, as far as doubles can tell."""
    scale = M.diagonal().real.max()
    for ridge in (0, RIDGE * len(M)):
        with suppress(np.linalg.LinAlgError):
            G = triangular_inverse(np.linalg.cholesky(M + (ridge * scale + TINY) * np.eye(len(M))))
            if ridge or abs(G).max() ** 2 * scale * RIDGE < 1:
                return G * b**0.5
    return np.eye(len(M))


class Drift(NamedTuple):
    """Newton's direction at every vertex, in the coordinates that `scaling` gives."""

    direction: Blocks
    scaling: Blocks


class Operators:
    """Kraus operators K[s, t], stacked along the first axis and scaled in place; `scaling` has what was applied."""

    def __init__(self, K: dict[tuple[int, int], Array], b: dict[int, float]) -> None:
        self.K, self.b = K, b
        self.sources, self.sinks = ({key[side]: k.shape[2 - side] for key, k in K.items()} for side in (0, 1))
        self.scaling: Blocks = {v: np.eye(n) for v, n in (self.sources | self.sinks).items()}
        self.passes = 0  # over the operators: the measure of work

    def forward(self, X: Blocks | None = None) -> Blocks:
        """Phi(X), by default of the identity."""
        out: Blocks = dict.fromkeys(self.sinks, 0)
        for (s, t), k in self.K.items():
            out[t] = out[t] + _sum_of_products(k if X is None else k @ X[s], adjoint(k))
        self.passes += 1
        return out

    def backward(self, Y: Blocks | None = None) -> Blocks:
        """Phi*(Y), by default of the identity."""
        out: Blocks = dict.fromkeys(self.sources, 0)
        for (s, t), k in self.K.items():
            out[s] = out[s] + _sum_of_products(adjoint(k), k if Y is None else Y[t] @ k)
        self.passes += 1
        return out

    def _apply(self, blocks: Blocks) -> None:
        for (s, t), k in self.K.items():
            self.K[s, t] = k @ blocks[s] if s in blocks else blocks[t] @ k
        for v, m in blocks.items():
            self.scaling[v] = self.scaling[v] @ m if v in self.sources else m @ self.scaling[v]
        self.passes += 2

    def normalize_sinks(self) -> None:
        self._apply({t: _normalizer(M, self.b[t]) for t, M in self.forward().items()})

    def sinkhorn(self, A: Blocks) -> None:
        self._apply({s: adjoint(_normalizer(M, self.b[s])) for s, M in A.items()})
        self.normalize_sinks()

    def residual(self, marginals: Blocks) -> Blocks:
        return {v: M - self.b[v] * np.eye(len(M)) for v, M in marginals.items()}

    def relative(self, R: Blocks) -> float:
        """The root mean square of the relative errors, each vertex counting by its weight."""
        return (
            inner(R, {v: m / self.b[v] for v, m in R.items()}) / sum(self.b[v] * len(m) for v, m in R.items())
        ) ** 0.5

    def condition(self, v: int) -> float:
        """Of the scaling applied at a vertex."""
        if not np.isfinite(M := self.scaling[v]).all():
            raise np.linalg.LinAlgError("the scaling has left the range of doubles")
        if len(M) >= LARGE:
            return min(1e30, 2 * _norm(M) * _norm(np.linalg.inv(M)))
        values = np.linalg.svd(M, compute_uv=False)
        return float(values[0] / max(values[-1], values[0] * 1e-30))

    def distortion(self) -> float:
        """By how much the scaling may have magnified rounding errors, or left the range of doubles."""
        self.passes += 2
        sizes = [float(abs(m).max()) for m in self.scaling.values()]
        if max(sizes) > 1e40 or min(sizes) < 1e-40:
            return float("inf")
        return max(map(self.condition, self.sources)) * max(map(self.condition, self.sinks))

    def solve(self, A: Blocks, right: Blocks, damping: float, accuracy: float, iterations: int) -> Blocks:
        """X with (Hessian of f + damping) X = right, by conjugate gradients preconditioned with b."""
        b, rough = self.b, self
        if damping > 1e-6 and min(b.values()) > 1e-6 and max(self.sources.values()) >= LARGE:  # singles suffice
            rough = Operators({pair: _single(k) for pair, k in self.K.items()}, b)

        def hessian(X: Blocks) -> Blocks:
            given = X if rough is self else {s: _single(m) for s, m in X.items()}
            Z = rough.backward({t: m / b[t] for t, m in rough.forward(given).items()})
            halves = {s: (A[s] @ X[s] - Z[s]) / 2 for s in X}
            return {s: m + adjoint(m) + damping * b[s] * X[s] for s, m in halves.items()}

        X, r = {s: 0 * m for s, m in right.items()}, {s: (m + adjoint(m)) / 2 for s, m in right.items()}
        p = {s: m / b[s] for s, m in r.items()}
        size = first = inner(r, p)
        for _ in range(iterations):
            Hp = hessian(p)
            curvature = inner(p, Hp)
            if not curvature > 0:
                break
            X = {s: X[s] + size / curvature * p[s] for s in X}
            r = {s: r[s] - size / curvature * Hp[s] for s in X}
            z = {s: m / b[s] for s, m in r.items()}
            size, old = inner(r, z), size
            self.passes += rough is not self
            if size <= accuracy**2 * first:
                break
            p = {s: z[s] + size / old * p[s] for s in X}
        return X

    def newton(self, A: Blocks, iterations: int) -> Drift | None:
        """One damped step on f. A short one shows no drift."""
        R = self.residual(A)
        error = self.relative(R)
        X = self.solve(A, {s: -m for s, m in R.items()}, 0.05 * error + 1e-14, 0.05, iterations)
        spectra = {s: np.linalg.eigh(m) for s, m in X.items()}
        longest = max(float(abs(w).max()) for w, _ in spectra.values())
        drift = None
        if longest > SAFE_STEP:
            drift = Drift(X | {t: m / self.b[t] for t, m in self.forward(X).items()}, dict(self.scaling))
        length = min(1.0, LONGEST_STEP / max(longest, 1e-300))

        def power(exponent: float) -> Blocks:
            return {s: (U * np.exp(exponent * w)) @ adjoint(U) for s, (w, U) in spectra.items()}

        while length * longest > SAFE_STEP:  # halve the step until f falls
            logs = (self.b[t] * np.linalg.slogdet(M / self.b[t])[1] for t, M in self.forward(power(length)).items())
            if sum(logs) < length * sum(self.b[s] * w.sum() for s, (w, _) in spectra.items()) + 1e-13:
                break
            length /= 2
        self._apply(power(length / 2))
        self.normalize_sinks()
        return drift


def spread(R: Blocks) -> float:
    """A bound on the trace norm: by Cauchy-Schwarz, the Frobenius norm times the root of the dimension."""
    return (sum(len(m) for m in R.values()) * inner(R, R)) ** 0.5
