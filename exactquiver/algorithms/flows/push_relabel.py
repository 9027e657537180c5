"""Maximum flow on arcs without capacity, with linear matroids at the boundary, by push-relabel in waves.

Excess moves along an arc, back along an arc with flow, or by one exchange in one base. With k nodes there are O(k^2)
waves, whatever the weights; docs/methods/rank-one.md has the proof.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Generator, Iterable, Sequence
from heapq import heapify, heappop, heappush

from ...progress import checkpoint
from ..turns import CALL
from .supply import Supply


class Preflow:
    """The nodes are 0, 1, ..., and each has an excess, which is negative if it is short of flow.

    A label is a lower bound for the distance to such a node along residual arcs. The label `top` means no way at all.
    """

    def __init__(self, excess: Sequence[int], arcs: Iterable[tuple[int, int]], supplies: Sequence[Supply] = ()) -> None:
        self.excess, self.top, self.supplies = list(excess), len(excess), supplies
        self.ahead: list[list[int]] = [[] for _ in excess]
        self.behind: list[list[int]] = [[] for _ in excess]
        self.inflow: list[dict[int, int]] = [{} for _ in excess]  # the positive amounts, by head and then tail
        self.supply = {x: supply for supply in supplies for x in supply.vectors}
        self.label = [0] * self.top
        self.steps = 0
        for x, y in arcs:
            self.ahead[x].append(y)
            self.behind[y].append(x)
        for supply in supplies:
            for base in supply.bases.values():
                for x in base.members:
                    self.excess[x] += supply.sign * base.count

    def run(self) -> Generator[float, None, None]:
        """Leave as little excess as possible. Yields the estimated work of each round."""
        size = self.top + sum(map(len, self.ahead))
        self._settle_leaves()
        self._measure_distances()
        while active := [x for x, excess in enumerate(self.excess) if excess > 0 and self.label[x] < self.top]:
            checkpoint(f"flow, step {self.steps}")
            yield CALL * size + sum(len(supply.vectors) * supply.rank**2 for supply in self.supplies)
            self._patience = size  # vain looks, after which measuring all distances again is worth its cost
            while active and self._patience > 0:
                active = self._wave(active)
            self._measure_distances()

    def finish(self) -> Preflow:
        for _ in self.run():
            pass
        return self

    def amounts(self) -> dict[tuple[int, int], int]:
        return {(x, y): amount for y, sources in enumerate(self.inflow) for x, amount in sources.items()}

    def stranded(self) -> list[bool]:
        """The nodes that cannot reach one short of flow. In the end they hold all excess, and no arc leaves them."""
        return [label == self.top for label in self.label]

    def _settle_leaves(self) -> None:
        """A node with a single arc hands over its excess or its want, if the arc points that way. This solves trees."""
        excess = self.excess
        degree = [len(ahead) + len(behind) for ahead, behind in zip(self.ahead, self.behind)]
        leaves = [x for x in range(self.top) if degree[x] == 1]
        for x in leaves:
            if degree[x] != 1 or x in self.supply:
                continue
            degree[x] = 0
            y = next(y for y in self.ahead[x] + self.behind[x] if degree[y])
            tail, head, amount = (x, y, excess[x]) if y in self.ahead[x] else (y, x, -excess[x])
            if amount > 0:
                self.inflow[head][tail] = amount
                excess[x], excess[y] = 0, excess[x] + excess[y]
                self.steps += 1
            degree[y] -= 1
            leaves.append(y)

    def _measure_distances(self) -> None:
        """Make all labels exact, by a search backwards from the nodes short of flow."""
        top, inflow = self.top, self.inflow
        label = self.label = [0 if excess < 0 else top for excess in self.excess]
        for supply in self.supplies:
            supply.restart(label)
        level, distance = [y for y in range(top) if not label[y]], 0
        while level:
            found: list[int] = []
            by_supply: dict[Supply, list[int]] = defaultdict(list)
            for y in level:
                found += self.behind[y]
                found += [x for x in self.ahead[y] if y in inflow[x]]
                if y in self.supply:
                    by_supply[self.supply[y]].append(y)
                    self.supply[y].labelled(y)
            for supply, nodes in by_supply.items():
                found += supply.predecessors(nodes)
            level, distance = [x for x in dict.fromkeys(found) if label[x] == top], distance + 1
            for x in level:
                label[x] = distance

    def _wave(self, active: list[int]) -> list[int]:
        """Discharge each node with excess once, from the highest label down. Returns those that had to rise."""
        heap = [(-self.label[x], x) for x in active]
        heapify(heap)
        risen = []
        while heap and self._patience > 0:
            _, x = heappop(heap)
            for y in self._discharge(x):
                heappush(heap, (-self.label[y], y))
            if self.excess[x]:
                self._relabel(x)
                if self.label[x] < self.top:
                    risen.append(x)
        return risen

    def _discharge(self, x: int) -> list[int]:
        """Push one label down until x has no excess, or no way down. Returns the nodes that begin to have excess."""
        excess, label, inflow, below = self.excess, self.label, self.inflow[x], self.label[x] - 1
        woken = []

        def move(y: int, amount: int) -> None:
            if -amount < excess[y] <= 0:
                woken.append(y)
            excess[x] -= amount
            excess[y] += amount
            self.steps += 1

        def forward(y: int, amount: int) -> None:
            self.inflow[y][x] = self.inflow[y].get(x, 0) + amount
            move(y, amount)

        lower = [y for y in self.ahead[x] if label[y] == below]
        for y in lower:  # first only as much as is wanted
            if excess[y] < 0 < excess[x]:
                forward(y, min(excess[x], -excess[y]))
        for y in [y for y in inflow if label[y] == below]:
            if amount := min(excess[x], inflow[y]):
                move(y, amount)
                inflow[y] -= amount
                if not inflow[y]:
                    del inflow[y]
        if lower and excess[x]:
            forward(lower[0], excess[x])
        if excess[x] and (supply := self.supply.get(x)):
            tests = supply.tests
            for base, y in supply.exchanges(x):
                amount = min(excess[x], base.count)
                supply.exchange(base, x, y, amount)
                move(y, amount)
                if not excess[x]:
                    return woken
            self._patience -= supply.tests - tests
        return woken

    def _relabel(self, x: int) -> None:
        label, neighbours = self.label, [*self.ahead[x], *self.inflow[x]]
        if x in self.supply:
            label[x] += 1
            self.supply[x].labelled(x)
        else:
            label[x] = min([self.top, *(label[y] + 1 for y in neighbours)])
        self._patience -= 1 + len(neighbours)
        self.steps += 1
