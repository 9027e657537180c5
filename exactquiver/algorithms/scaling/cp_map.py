"""The completely positive map of a representation, exactly, by passing over the arrows."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from math import isqrt

from ... import proofs
from ...entries.sage_fractions import fraction
from ...linalg.exact import QI, QMatrix
from ...quivers.module import Exact, Map
from ...quivers.weight import Rational

Blocks = dict[int, QMatrix]
Targets = Mapping[int, Sequence[Rational]]  # the diagonal that the marginal at each vertex should have


def propagate(start: Blocks, steps: Iterable[Map[QMatrix]], source: Blocks | None = None) -> Blocks:
    """Add V(a) X[tail] V(a)* to X[head] for each step. With `source`, the tails are read from there instead."""
    X = dict(start)
    read = X if source is None else source
    for t, h, m in steps:
        if t in read:
            term = m @ read[t] @ m.H
            X[h] = X[h] + term if h in X else term
    return X


class CPMap:
    """Phi(X)_t is the sum of V(P) X_s V(P)* over the paths P that the order holds as subsequences.

    In topological order these are all paths, once each. Arrow a is first multiplied by scalars[a].
    """

    def __init__(self, V: Exact, signs: Sequence[Rational], scalars: Sequence[Rational] | None = None) -> None:
        order, cyclic = V.arrow_order
        self.V, self.order = V, order * max(V.size - 1, 1) if cyclic else order
        self.scalars = [1] * len(V.maps) if scalars is None else scalars
        self.sources, self.sinks = ([v for v, w in enumerate(signs) if sign * w > 0] for sign in (1, -1))

    @cached_property
    def _forward(self) -> list[Map[QMatrix]]:
        maps = [(t, h, m.times((c.numerator, 0, c.denominator))) for (t, h, m), c in zip(self.V.maps, self.scalars)]
        return [maps[a] for a in self.order]

    @cached_property
    def _backward(self) -> list[Map[QMatrix]]:
        adjoints = {a: (h, t, m.H) for a, (t, h, m) in dict(zip(self.order, self._forward)).items()}
        return [adjoints[a] for a in reversed(self.order)]

    def __call__(self, X: Blocks) -> Blocks:
        return self.at(self.sinks, propagate(X, self._forward))

    def dual(self, Y: Blocks) -> Blocks:
        return self.at(self.sources, propagate(Y, self._backward))

    def at(self, vertices: Iterable[int], X: Blocks) -> Blocks:
        return {v: X[v] if v in X else QI.sparse(self.V.dims[v], self.V.dims[v]) for v in vertices}

    def marginals(self, g: Blocks, h: Blocks) -> tuple[Blocks, Blocks]:
        """Of the scaled operators g V(P) h: at the sources, and at the sinks."""
        Y, X = self.dual({t: m.H @ m for t, m in g.items()}), self({s: m @ m.H for s, m in h.items()})
        return {s: m.H @ Y[s] @ m for s, m in h.items()}, {t: m @ X[t] @ m.H for t, m in g.items()}

    def scaled(self, g: Blocks, h: Blocks) -> proofs.Scaled:
        scalars = [self.scalars[a] for a in self.order]
        return proofs.Scaled(self.order, scalars, [g[t] for t in self.sinks], [h[s] for s in self.sources])

    def proof(self, g: Blocks, h: Blocks) -> proofs.Proof:
        return proofs.Scaling(self.scaled(g, h))


def norm_squared(m: QMatrix) -> Fraction:
    parts = [m.re] if m.im is None else [m.re, m.im]
    return Fraction(sum(int(x) ** 2 for part in parts for x in part.entries()), m.den**2)


def spread_squared(marginals: Blocks, targets: Targets) -> Fraction:
    """Dimension times squared Frobenius distance to the targets. Its root bounds the distance in trace norm."""
    total = Fraction(0)
    for v, m in marginals.items():
        diagonal = (Fraction(m.entry(i, i)[0], m.den) for i in range(m.rows))
        total += norm_squared(m) + sum(b * (b - 2 * x) for b, x in zip(targets[v], diagonal))
    return total * sum(m.rows for m in marginals.values())


def root_above(x: Fraction) -> Fraction:
    """The square root, rounded up to about 32 bits."""
    if not x:
        return fraction(0)
    shift = max(0, 32 - (x.numerator.bit_length() - x.denominator.bit_length()) // 2)
    return fraction(isqrt((x.numerator << 2 * shift) // x.denominator) + 1, 1 << shift)
