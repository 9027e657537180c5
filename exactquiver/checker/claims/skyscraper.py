"""The claim of a skyscraper invariant: the filtration for the indicator weight of each vertex, with tau = 1."""

from __future__ import annotations

from typing import Any

from ..arithmetic.base import Matrix, show_all
from ..budget import spend
from ..certificate import kind
from ..objects.representation import Problem, Representation
from ..rejection import require
from ..syntax import array, record
from .king import filtration


def _key(m: Matrix) -> tuple[Any, ...]:
    """Equal for equal matrices of one width."""
    if m.field.p:
        return tuple(m.elements())
    m = m.lowest_terms()
    return m.den, *((k, *map(int, part.entries())) for k, part in enumerate(m.parts) if any(part.entries()))


def _direction(m: Matrix) -> tuple[Any, ...]:
    """Equal for matrices of one shape that are nonzero multiples of each other."""
    return _key(m.reshape(1, m.rows * m.cols).echelon()[0])


class Stars:
    """For vertices v from which all paths to the same vertex u are proportional: the kernels of those paths.

    `arms[v]` holds, for each kernel but the whole space, its equations in echelon form and the set of the u that have
    it. A set of vertices is an integer, whose bit k stands for `order[k]`. Heads come before tails in that order.
    """

    def __init__(self, V: Representation, chosen: list[bool]) -> None:
        self.V, self.leaving = V, [list[tuple[int, Matrix]]() for _ in V.dims]
        entering: list[list[int]] = [[] for _ in V.dims]
        for t, h, m in V.arrows:
            if chosen[t] and m:
                self.leaving[t].append((h, m))
                entering[h].append(t)
        waiting = list(map(len, self.leaving))
        self.order = [v for v, count in enumerate(waiting) if chosen[v] and not count]
        self.reach: dict[int, int] = {}
        self.arms: dict[int, list[tuple[Matrix, int]]] = {}
        words = 0
        for position, v in enumerate(self.order):
            self._add(v, position)
            words += (len(self.arms[v]) + 1) * position // 60
            spend(0, words)
            for t in entering[v]:
                waiting[t] -= 1
                self.order += [] if waiting[t] else [t]
        require(len(self.order) == sum(chosen), "star-order", "a vertex with a star reaches a cycle or one without")

    def _add(self, v: int, position: int) -> None:
        """Two arrows out of v need to be compared only at the first vertices that both lead to."""
        one, self.reach[v] = self.V.field.identity(self.V.dims[v]), 1 << position
        arms = {_key(one): (one, self.reach[v])} if one else {}
        for h, m in self.leaving[v]:
            common = self.reach[v] & self.reach[h]
            while common:
                end = common.bit_length() - 1
                same = _direction(self._path(v, one, end)) == _direction(self._path(h, m, end))
                require(same, "star-paths", "two paths from a vertex with a star are not proportional")
                common &= ~self.reach[self.order[end]]
            self.reach[v] |= self.reach[h]
            for equations, ends in self.arms[h]:
                if pulled := (equations * m).echelon()[0]:
                    key = _key(pulled)
                    arms[key] = pulled, ends | (arms[key][1] if key in arms else 0)
        self.arms[v] = list(arms.values())

    def _path(self, v: int, m: Matrix, end: int) -> Matrix:
        """m, followed by a path from v to the vertex at this position. It takes the first arrow that leads there."""
        while v != self.order[end]:
            spend(100 * len(self.leaving[v]) + end)
            v, step = next((h, step) for h, step in self.leaving[v] if self.reach[h] >> end & 1)
            m = step * m
        return m

    def layers(self, v: int, data: Any, proof: Any) -> list[list[int]]:
        """The type of the star at v, whose centre stands for the first arm. Each arm counts as often as it occurs."""
        arms = self.arms[v]
        arrows = [(0, k, m) for k, (m, _) in enumerate(arms) if k]
        star = Representation(self.V.field, [m.rows for m, _ in arms], arrows)
        sigma, tau = [int(k == 0) for k in range(len(arms))], [ends.bit_count() for _, ends in arms]
        return filtration(star, sigma, tau, data, proof)[0].layers

    def spread(self, v: int, layers: list[list[int]]) -> list[list[int]]:
        """The type in V. What v does not generate is the last factor."""
        arm = {u: k for k, (_, ends) in enumerate(self.arms[v]) for bit, u in enumerate(self.order) if ends >> bit & 1}
        layers = [[layer[arm[u]] if u in arm else 0 for u in range(len(self.V.dims))] for layer in layers]
        rest = [n - sum(layer[u] for layer in layers) for u, n in enumerate(self.V.dims)]
        return layers + [rest] * any(rest)


@kind("skyscraper")
def skyscraper(problem: Problem, claim: Any, proof: Any) -> str:
    V, n = problem.V, len(problem.V.dims)
    claims = array(record(claim, "the claim", "kind flags")[1], "the flags", n)
    stars = Stars(V, [isinstance(data, dict) and "star" in data for data in claims])
    in_full, types = n <= 100 or not stars.order, []
    for v, inner in enumerate(array(record(proof, "the proof", "vertices")[0], "the proofs", n)):
        if v in stars.arms:
            layers = stars.layers(v, record(claims[v], "a flag of a star", "star")[0], inner)
            counts = [ends.bit_count() for _, ends in stars.arms[v]]
            sizes = [[layer[0], sum(x * count for x, count in zip(layer, counts))] for layer in layers]
            layers = stars.spread(v, layers) if in_full else []
        else:
            spend(1000 * n)
            layers = filtration(V, [int(u == v) for u in range(n)], [1] * n, claims[v], inner)[0].layers
            sizes = [[layer[v], sum(layer)] for layer in layers if layer[v]]
        types.append(f"[{', '.join(map(show_all, layers if in_full else sizes))}]")
    if in_full:
        return f"{problem.subject()} has the skyscraper types {', '.join(types)}, in vertex order."
    return (
        f"{problem.subject()} has the given flags as its skyscraper filtrations. Their factors of positive slope have "
        f"these dimensions at the vertex and in all: {', '.join(types)}, in vertex order."
    )
