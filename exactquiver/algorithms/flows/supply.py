"""The boundary of a submodular flow: a multiset of bases of a linear matroid, and the exchanges that it allows."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ...linalg.finite import FiniteMatrix


class Base:
    """A base with its multiplicity. A vector times `inverse` gives its coordinates along the members."""

    __slots__ = ("members", "inverse", "count")

    def __init__(self, members: tuple[int, ...], inverse: FiniteMatrix) -> None:
        self.members, self.inverse, self.count = members, inverse, 0


Exchange = tuple[Base, int]  # a base, and the node that the exchange hands excess to


class Supply:
    """|weight| bases of the matroid of the vectors, which are rows of full rank.

    A node may replace a member of a base exactly when it has a nonzero coordinate along that member.
    """

    sign: int  # of what a base adds to the excess of its members

    def __init__(self, vectors: Mapping[int, FiniteMatrix], first: tuple[int, ...], count: int) -> None:
        self.vectors, self.rank = vectors, len(first)
        self.field = vectors[first[0]].field
        self.bases: dict[frozenset[int], Base] = {}
        self.holding: dict[int, dict[Base, None]] = {x: {} for x in vectors}
        self.tests = 0  # of a coordinate, so far
        inverse = self._rows(first).solve(self.field.identity(self.rank))
        assert inverse is not None
        self._enter(Base(first, inverse)).count = count

    def _rows(self, nodes: Iterable[int]) -> FiniteMatrix:
        return self.field.stack([self.vectors[x] for x in nodes], self.rank)

    def _enter(self, base: Base) -> Base:
        self.bases[frozenset(base.members)] = base
        for x in base.members:
            self.holding[x][base] = None
        return base

    def _can_replace(self, base: Base, old: int, new: int) -> bool:
        self.tests += 1
        return bool((self.vectors[new] @ base.inverse).code(0, base.members.index(old)))

    def _replace(self, base: Base, old: int, new: int, amount: int) -> Base:
        """In so many copies of the base. The inverse changes by a matrix of rank one."""
        members = tuple(new if x == old else x for x in base.members)
        if (changed := self.bases.get(frozenset(members))) is None:
            unit = self.field.units([base.members.index(old)], self.rank)
            coordinates = self.vectors[new] @ base.inverse
            step = (coordinates @ unit.T).solve(coordinates - unit)
            assert step is not None
            changed = self._enter(Base(members, base.inverse - base.inverse @ unit.T @ step))
        changed.count += amount
        base.count -= amount
        if not base.count:
            del self.bases[frozenset(base.members)]
            for x in base.members:
                del self.holding[x][base]
        return changed

    def restart(self, label: Sequence[int]) -> None:
        """Forget all about the labels. From now on they are read from this list."""
        self.label = label
        self.span = self.field.span(self.rank)

    def predecessors(self, nodes: Sequence[int]) -> Iterable[int]:
        """The nodes with an exchange towards one of these, but for some that were returned since `restart`."""
        raise NotImplementedError

    def labelled(self, x: int) -> None:
        """Take note that x has a new label."""
        raise NotImplementedError

    def exchanges(self, x: int) -> Iterator[Exchange]:
        """Those from x to a node one label down. Each must be carried out before the next is asked for."""
        raise NotImplementedError

    def exchange(self, base: Base, x: int, y: int, amount: int) -> None:
        """Hand excess from x to y."""
        raise NotImplementedError


class Source(Supply):
    """Its bases supply their members, so a node sheds excess by leaving a base."""

    sign = 1

    def restart(self, label: Sequence[int]) -> None:
        super().restart(label)
        self.waiting: dict[int, deque[int]] = defaultdict(deque)  # by label; stale entries are dropped when met

    def predecessors(self, nodes: Sequence[int]) -> Iterable[int]:
        """Only the span of the nodes matters, and it grows at most `rank` times."""
        if self.span.is_full or (new := self.span.add(self._rows(nodes))) is None:
            return ()
        return [
            base.members[place % self.rank]
            for base in self.bases.values()
            for place, nonzero in enumerate((new @ base.inverse).nonzero())
            if nonzero
        ]

    def labelled(self, x: int) -> None:
        self.waiting[self.label[x]].append(x)

    def exchanges(self, x: int) -> Iterator[Exchange]:
        below = self.label[x] - 1
        waiting = self.waiting[below]
        for base in list(self.holding[x]):
            for _ in range(len(waiting)):
                if self.label[y := waiting.popleft()] == below:
                    waiting.append(y)
                    if self._can_replace(base, x, y):
                        yield base, y
                        break

    def exchange(self, base: Base, x: int, y: int, amount: int) -> None:
        self._replace(base, x, y, amount)


class Drain(Supply):
    """Its bases drain their members, so a node sheds excess by entering a base."""

    sign = -1

    def restart(self, label: Sequence[int]) -> None:
        super().restart(label)
        self.waiting: dict[int, deque[Exchange]] = defaultdict(deque)  # by label; stale entries are dropped when met

    def predecessors(self, nodes: Sequence[int]) -> Iterable[int]:
        """Only the span of the coordinate functions of the nodes matters, and it grows at most `rank` times."""
        known = len(self.span.pivots)
        for y in nodes:
            for base in self.holding[y]:
                if not self.span.is_full:
                    self.span.add(base.inverse.T.take_rows([base.members.index(y)]))
        if len(self.span.pivots) == known:
            return ()
        functions = self.span.subspace().basis.T
        return [x for x, vector in self.vectors.items() if self.label[x] == len(self.label) and vector @ functions]

    def labelled(self, x: int) -> None:
        self.waiting[self.label[x]].extend((base, x) for base in self.holding[x])

    def exchanges(self, x: int) -> Iterator[Exchange]:
        below = self.label[x] - 1
        waiting = self.waiting[below]
        for _ in range(len(waiting)):
            base, y = waiting[0]
            if not base.count or self.label[y] != below:
                waiting.popleft()
            elif self._can_replace(base, y, x):
                yield base, y
                waiting.popleft()  # more is asked for only if the base is used up
            else:
                waiting.rotate(-1)

    def exchange(self, base: Base, x: int, y: int, amount: int) -> None:
        if (changed := self._replace(base, y, x, amount)).count == amount:
            for member in changed.members:
                self.waiting[self.label[member]].append((changed, member))
