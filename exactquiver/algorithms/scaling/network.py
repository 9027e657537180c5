"""The function that a scaling minimizes, with its gradient and Hessian, by passes over the arrows of an acyclic quiver.

For weights a at the sources and b at the sinks, each adding up to 1 over the dimensions, the function is

    f(h) = sum over t of b_t log det Phi(h h*)_t - sum over s of a_s log det h_s h_s*.

A forward pass changes the basis at every vertex so that what arrives there is the identity. All arrows are then
contractions, however badly the input was scaled, and the sinks are on target. No path is ever listed.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from operator import add
from typing import Any, Generic

from ...linalg.exact import QI
from ...progress import checkpoint
from ...quivers.module import Exact
from .floating import Double, Long, M, Real, logarithm

Arrows = dict[int, list[tuple[int, M]]]  # for each vertex, in topological order, the tails and matrices that end there


def total(terms: Iterable[M]) -> M:
    return reduce(add, terms)


def inner(X: Mapping[int, M], Y: Mapping[int, M]) -> Real:
    return sum(m.inner(Y[v]) for v, m in X.items())


class Network(Generic[M]):
    """Arrows and weights. No arrow ends at a source, and the sources generate everything."""

    def __init__(self, arrows: Arrows[M], a: dict[int, Real], b: dict[int, Real]) -> None:
        self.arrows: Arrows[M] = arrows
        self.a, self.b = a, b

    def forward(self, X: dict[int, M]) -> dict[int, M]:
        """Phi(X) at the sinks."""
        X = dict(X)
        for v, arriving in self.arrows.items():
            X[v] = total(m @ X[t] @ m.H for t, m in arriving)
        return {t: X[t] for t in self.b}

    def backward(self, given: dict[int, M] | None = None) -> dict[int, M]:
        """Phi*(b Y) at the sources, by default for Y = 1."""
        Y = {t: m * self.b[t] for t, m in (given or {}).items()}
        for v, arriving in reversed(self.arrows.items()):
            scalar = given is None and v in self.b
            if scalar and v in Y:
                Y[v] = Y[v] + Y[v].one() * self.b[v]
            for t, m in arriving if scalar or v in Y else ():
                term = m.H @ Y[v] @ m if v in Y else m.H @ m * self.b[v]
                Y[t] = Y[t] + term if t in Y else term
        return {s: Y[s] for s in self.a}


def network(V: Exact, weight: Sequence[Fraction], bits: int) -> Network[Long]:
    """A source s at which arrows end is fed from a new vertex. So that all are alike, each source is renamed ~s."""
    sources = [s for s, w in enumerate(weight) if w > 0 and V.dims[s]]
    maps = [V.maps[k] for k in V.arrow_order[0]]
    inside = {h for _, h, _ in maps}
    arrows: Arrows[Long] = {s: [(~s, Long.of(QI.identity(V.dims[s]), bits))] for s in sources if s in inside}
    for t, h, m in maps:  # a vertex moves to the end with each arrow into it, so it follows all its tails
        arrows[h] = [*arrows.pop(h, []), (t if t in inside else ~t, Long.of(m, bits))]
    b = {t: -w for t, w in enumerate(weight) if w < 0 and V.dims[t]}
    return Network(arrows, {~s: weight[s] for s in sources}, b)


def in_doubles(precise: Network[Long]) -> Network[Double]:
    arrows = {v: [(t, m.double()) for t, m in arriving] for v, arriving in precise.arrows.items()}
    a, b = ({v: float(w) for v, w in side.items()} for side in (precise.a, precise.b))
    return Network(arrows, a, b)


def hessian(scaled: Network[M], A: dict[int, M], X: dict[int, M]) -> dict[int, M]:
    """Of f(h exp(X/2)) at X = 0, applied to X."""
    Z = scaled.backward(scaled.forward(X))
    halves = {s: A[s] @ m - Z[s] for s, m in X.items()}
    return {s: (m + m.H) * 0.5 for s, m in halves.items()}


class Point(Generic[M]):
    """A network scaled by h at the sources, and normalized everywhere else.

    Attributes:
        scaled: The network in its new bases.
        factors: At each vertex but the sources, the Cholesky factor of Phi(h h*) and its inverse.
        A: The marginals at the sources.
        R: The gradient A - a.
        error: The logarithm of the norm of R in the metric 1/a. That norm is at least the trace norm.
        lost: The bits that cancellation may have cost.
    """

    def __init__(self, base: Network[M], h: dict[int, M]) -> None:
        self.h: dict[int, M] = h
        self.factors: dict[int, tuple[M, M]] = {}
        self.lost = 0.0
        frames: dict[int, Any] = dict(h)
        arrows = {}
        for v, arriving in base.arrows.items():
            checkpoint()
            images = [(t, m @ frames[t]) for t, m in arriving]
            frames[v], G = self.factors[v] = total(x @ x.H for _, x in images).cholesky()
            arrows[v] = [(t, G @ x) for t, x in images]
            self.lost = max(self.lost, 2 * (G.size() + max(m.size() + frames[t].size() for t, m in arriving)))
        self.scaled: Network[M] = Network(arrows, base.a, base.b)
        self.A: dict[int, M] = self.scaled.backward()
        self.R: dict[int, M] = {s: m - m.one() * base.a[s] for s, m in self.A.items()}
        self.error = logarithm(sum(m.inner(m) / base.a[s] for s, m in self.R.items())) / 2
