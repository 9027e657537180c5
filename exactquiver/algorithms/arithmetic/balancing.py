"""Lattices that are joined by rational matrices, and bases in which these are short. A heuristic, in doubles."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...linalg.exact import QQ, QMatrix
from ...linalg.hermite import lattice_of, with_integer_rows
from ...linalg.numerics import Array, integer_matrix
from ...progress import checkpoint
from ...quivers.module import Exact, Module
from ..scaling.dyadic import Dyadic

CLOSING_ROUNDS = 6  # the length of the words in the loops that are applied to a lattice
ROUNDS = 30  # of balancing and reduction in turn
STEPS = 25  # of balancing in a round
DAMPING = 1e-10  # the least relative eigenvalue that is believed
WORST_CONDITION = 1e5  # of a change of basis in doubles


class Lattices:
    """A lattice at each vertex of a module over Q: its basis as columns, and the module in these bases."""

    def __init__(self, V: Exact) -> None:
        self.module, self.bases = V, [QQ.identity(n) for n in V.dims]

    def change(self, v: int, T: Any) -> None:
        """The columns of T are the new basis."""
        V, inverse = self.module, T.solve(QQ.identity(T.rows))
        maps = ((t, h, m @ T if t == v else m) for t, h, m in V.maps)
        self.module = Module(QQ, V.dims, [(t, h, inverse @ m if h == v else m) for t, h, m in maps])
        self.bases[v] @= T

    def saturate(self, dual: bool) -> None:
        """Make each lattice the sum of the images of the others. With `dual`, the same for the dual lattices."""

        def images(v: int, loops: bool) -> QMatrix:
            """Of the lattices under the loops at v, or under the other arrows into v, as rows."""
            V = self.module.dual if dual else self.module
            return QQ.stack([m.T for t, h, m in V.maps if h == v and (t == v) == loops], V.dims[v])

        def replace(v: int, rows: QMatrix) -> None:
            self.change(v, rows.solve(QQ.identity(rows.rows)) if dual else rows.T)

        V = self.module.dual if dual else self.module
        for v in dict.fromkeys(V.maps[a][1] for a in V.arrow_order[0]):
            entering = images(v, loops=False)
            replace(v, lattice_of(entering) or with_integer_rows(entering))
            for _ in range(CLOSING_ROUNDS):
                if (rows := images(v, loops=True)).den > 1:
                    replace(v, with_integer_rows(rows))

    def reduce(self) -> None:
        """Make the bases short, first in the given coordinates and then in the metric that balances the arrows."""
        for v, basis in enumerate(self.bases):
            self.change(v, QMatrix(basis.re.transpose().lll(transform=True)[1].transpose()))
        bits = self._bits()
        for _ in range(ROUNDS):
            checkpoint("reducing a lattice")
            metrics = _balancing(self.module)
            changes = {v: _reducing(g) for v, g in enumerate(metrics) if len(g) > 1 and np.isfinite(g).all()}
            for v, T in changes.items():
                self.change(v, T)
            before, bits = bits, self._bits()
            if bits >= before:
                return

    def _bits(self) -> int:
        return sum(x.bit_length() for _, _, m in self.module.maps for x in m.re.entries())


def _reducing(g: Array) -> QMatrix:
    """A unimodular T for which g T has short columns."""
    _, transform = integer_matrix(np.rint(g.T * (2.0**40 / abs(g).max()))).lll(transform=True)
    return QMatrix(transform.transpose())


def _power(symmetric: Array, exponent: float) -> Array:
    values, vectors = np.linalg.eigh(symmetric)
    return vectors * np.maximum(values, DAMPING * values[-1]) ** exponent @ vectors.T


def _balancing(V: Exact) -> list[Array]:
    """Changes of basis towards a zero of the moment map, where what enters a vertex is what leaves, up to a scalar."""
    arrows = [(t, h, Dyadic.of_numerator(m).floats()[0]) for t, h, m in V.maps if m]
    metrics = [np.eye(n) for n in V.dims]
    for _ in range(STEPS):
        for v in sorted({end for t, h, _ in arrows for end in (t, h)}):
            one = np.eye(V.dims[v])
            arrows = [(t, h, a / np.linalg.norm(a)) for t, h, a in arrows]
            entering = sum((a @ a.T for _, h, a in arrows if h == v), 0 * one)
            leaving = sum((a.T @ a for t, _, a in arrows if t == v), 0 * one)
            excess = np.trace(entering - leaving) / len(one)
            g = _power(leaving + max(excess, 0) * one, 1 / 4) @ _power(entering + max(-excess, 0) * one, -1 / 4)
            inverse = np.linalg.inv(g)
            arrows = [(t, h, a @ inverse if t == v else a) for t, h, a in arrows]
            arrows = [(t, h, g @ a if h == v else a) for t, h, a in arrows]
            metrics[v] = g @ metrics[v]
        if any(len(g) and not np.linalg.cond(g) < WORST_CONDITION for g in metrics):
            break
    return metrics
