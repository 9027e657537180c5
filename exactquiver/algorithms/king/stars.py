"""The filtrations for skyscraper weights. The weight of a vertex v sees only what v generates.

If any two paths from v to the same vertex are proportional, as on a commutative grid, it sees even less: a subspace U
of V(v) generates U modulo the kernel of the path at each vertex. Vertices with the same kernel then count as one,
which leaves a small star. docs/certificates/skyscraper.md defines it, and the checker builds the same one.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from ... import limits, proofs
from ...progress import checkpoint
from ...quivers import pieces
from ...quivers.module import Exact, ExactSub, Module, dims_of
from ...quivers.pieces import Layer
from ..flows.lattice import SMALL, Lattice, Space
from ..search import Choices
from . import filtration
from .filtration import Factor

IN_FULL = 10_000_000  # vertices and arrows, in all filtrations that are written out for the whole quiver


class Stars:
    """`arms[v]` maps the equations of each kernel to the set of vertices that have it, for each v that has a star.

    A set of vertices is an integer, whose bit k stands for `order[k]`. Heads come before tails in that order.
    """

    def __init__(self, V: Exact) -> None:
        self.V, self.order = V, list[int]()
        self.reach: dict[int, int] = {}
        self.arms: dict[int, dict[Space, int]] = {}
        small = [(h, t, m.T) for t, h, m in V.maps if max(m.rows, m.cols) <= SMALL]
        self.dual = Lattice(Module(V.field, V.dims, small))
        waiting = [0] * len(V.dims)
        for t, _, m in V.maps:
            waiting[t] += bool(m)
        ready, words = [v for v, count in enumerate(waiting) if not count and V.dims[v] <= SMALL], 0
        for v in ready:  # the list grows
            checkpoint("following the paths from each vertex")
            if self._add(v):
                words += (len(self.arms[v]) + 1) * len(self.order) // 60
                limits.enforce(words, limits.ENTRIES, "the room for the sets of vertices that each vertex reaches")
                for t, _ in self.dual.leaving[v]:
                    waiting[t] -= 1
                    ready += [] if waiting[t] else [t]

    def _add(self, v: int) -> bool:
        """Whether v has a star. Two arrows out of v need be compared only at the first vertices that both lead to.

        For the heads have stars already. So the paths through one arrow to a later common vertex are all proportional
        to one that passes such a first vertex, and so are those through the other.
        """
        whole, self.reach[v] = self.dual.full(self.V.dims[v]), 1 << len(self.order)
        arms = {whole: self.reach[v]} if whole.dim else {}
        for h, matrix in self.dual.entering[v]:
            common = self.reach[v] & self.reach[h]
            while common:
                end = common.bit_length() - 1
                if self._path(v, whole.basis, end) != self._path(h, self.dual.matrices[matrix], end):
                    return False
                common &= ~self.reach[self.order[end]]
            self.reach[v] |= self.reach[h]
            for equations, ends in self.arms[h].items():
                if (pulled := self.dual.image(matrix, equations)).dim:
                    arms[pulled] = arms.get(pulled, 0) | ends
        self.order.append(v)
        self.arms[v] = arms
        return True

    def _path(self, v: int, start: Any, end: int) -> Any:
        """Up to a scalar: `start`, followed by a path from v to the vertex at this position. Both are transposed."""
        while v != self.order[end]:
            v, matrix = next((h, matrix) for h, matrix in self.dual.entering[v] if self.reach[h] >> end & 1)
            start = start @ self.dual.matrices[matrix]
        return start.reshaped(1, start.rows * start.cols).echelon()[0]


class Seen(NamedTuple):
    """The filtration for one vertex: of its star if it has `ends`, the set of vertices for each arm, or else of V."""

    dims: tuple[int, ...]
    factors: list[Factor]
    ends: list[int] | None


class Skyscrapers:
    """The filtration for the indicator weight of each vertex, with tau = 1."""

    def __init__(self, V: Exact, search: Choices) -> None:
        stars = Stars(V)
        self.V, self.order = V, stars.order
        without = len(V.dims) - len(stars.order)
        limits.enforce(without * (len(V.dims) + len(V.maps)), IN_FULL, "the size of the filtrations that have no star")
        self.seen = [
            self._of_star(stars.arms[v], search) if v in stars.arms else self._of_generated(v, search)
            for v in range(len(V.dims))
        ]

    def _of_star(self, arms: dict[Space, int], search: Choices) -> Seen:
        checkpoint("filtering the star of each vertex")
        maps = [(0, k, equations.basis) for k, equations in enumerate(arms) if k]
        star = Module(self.V.field, [equations.dim for equations in arms], maps)
        sigma, tau = [int(k == 0) for k in range(len(arms))], [ends.bit_count() for ends in arms.values()]
        return Seen(star.dims, filtration.factors(star, sigma, tau, search), list(arms.values()))

    def _of_generated(self, v: int, search: Choices) -> Seen:
        """What v generates has the factors of positive slope, and the rest has slope 0."""
        V, n = self.V, len(self.V.dims)
        sub = V.generated([(v, V.field.identity(V.dims[v]))])
        sigma, tau = [int(u == v) for u in range(n)], [1] * n
        found = filtration.of_piece(V, pieces.submodule(V, sub), sigma, tau, search)
        if rest := pieces.layers_of(V, [sub, V.full()])[1]:
            found.append(Factor(rest, Fraction(0), proofs.Signs()))
        return Seen(V.dims, found, None)

    def type_at(self, v: int) -> list[list[int]]:
        """The dimension vector of each factor."""
        _, factors, ends = self.seen[v]
        place: dict[int, int] = {u: u for u in range(len(self.V.dims))}
        if ends is not None:
            place = {self.order[bit]: arm for arm, bits in enumerate(ends) for bit in _bits(bits)}
        layers = [[_dimension(f.layer, place.get(u)) for u in range(len(self.V.dims))] for f in factors]
        rest = [n - sum(layer[u] for layer in layers) for u, n in enumerate(self.V.dims)]
        return layers + [rest] * any(rest)

    def members_at(self, v: int) -> list[ExactSub]:
        """All but 0. Those that belong to a star are generated at v."""
        V, (_, factors, ends) = self.V, self.seen[v]
        if ends is None:
            return list(pieces.members(V, (factor.layer for factor in factors)))
        centres = [factor.layer[0].basis for factor in factors]
        subs = [V.generated((v, rows) for rows in centres[: k + 1]) for k in range(len(centres))]
        return subs + [V.full()] * (sum(dims_of(subs[-1]) if subs else ()) < V.size)


def _bits(number: int) -> Iterator[int]:
    return (k for k, digit in enumerate(reversed(f"{number:b}")) if digit == "1")


def _dimension(layer: Layer, vertex: int | None) -> int:
    return layer[vertex].dim if vertex in layer else 0
