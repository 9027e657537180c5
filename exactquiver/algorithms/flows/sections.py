"""King's criterion as a linear program, for many vertices and small spaces, such as a grid.

Choose some subspaces U at each vertex, and put y(U) = dim(W meet U) for a subrepresentation W. Whenever an arrow or an
identity induces a map U/U' -> T/T' of nullity k between two sections,

    y(U) - y(U') <= y(T) - y(T') + k.

Maximizing the weight subject to these inequalities gives a bound, and mostly a subrepresentation that attains it. The
method is not complete: it fails where general position matters, as on a Kronecker quiver. It then returns None.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations
from math import gcd

from ...progress import checkpoint
from ...proofs.wide import SectionMap, Sections
from ...quivers.module import Exact, ExactSub, dims_of, is_real
from ...quivers.weight import Integers, dot
from ..search import Destabilized, Outcome
from ..turns import CALL, Method
from .lattice import Lattice, Space
from .maximum import Maximum
from .programming import UNIT, Inequality, Solution, solutions

# The attempts: how many subspaces a vertex may have, and whether sums and intersections are taken first.
RUNGS = ((12, False), (24, False), (24, True), (48, False), (48, True), (96, True))

Family = tuple[Space, ...]


class SectionFlow:
    """The subspaces are 0 and the whole spaces, with as many of their images and preimages as there is room for."""

    def __init__(self, V: Exact) -> None:
        self.V, self.lattice = V, Lattice(V)
        self.families: list[dict[Space, None]] = [{} for _ in V.dims]
        self.degree = 1 if is_real(V) else V.field.degree
        self.rungs = iter(RUNGS)
        self.program: _Program | None = None

    def maximum(self, sigma: Integers) -> Method[Maximum]:
        found = yield from self._solved(sigma, hasty=False)
        return found if isinstance(found, Maximum) else None

    def decide(self, sigma: Integers) -> Method[Outcome]:
        found = yield from self._solved(sigma, hasty=True)
        return found.outcome(sigma) if isinstance(found, Maximum) else found

    def _solved(self, sigma: Integers, hasty: bool) -> Method[Maximum | Destabilized]:
        """If hasty, any positive weight will do. A further call starts from the subspaces that served the last one."""
        while self.program or (yield from self._widened()):
            assert self.program is not None
            rows = len(self.program.inequalities)
            yield CALL * (400 + 2 * rows + rows * rows // 4000)
            for solution in self.program.solutions(sigma):
                sub = max(self.program.subrepresentations(solution), key=lambda W: dot(sigma, dims_of(W)))
                if (value := dot(sigma, dims_of(sub))) == solution.bound // UNIT:
                    return Maximum(sub, self.program.proof(solution))
                if hasty and value > 0:
                    return Destabilized(sub)
            self.program = None
        return None

    def _widened(self) -> Method[bool]:
        """Climb to the next rung that brings new subspaces, and write its program."""
        for room, combined in self.rungs:
            yield self._work(0, 10) if combined else self._work(30, 0)
            if (yield from self._close(self._combinations() if combined else self._transported(), room)):
                yield self._work(40, 3)
                self.program = _Program(self.lattice, [tuple(family) for family in self.families])
                return True
        return False

    def _work(self, for_each: int, for_each_pair: int) -> int:
        """Of a pass that makes so many operations on the subspaces. They are done once for each distinct family."""
        distinct = {frozenset(family) for family in self.families}
        operations = sum((for_each + for_each_pair * len(at)) * sum(map(self._cost, at)) for at in distinct)
        return operations + CALL * sum(4 + len(family) ** 2 // 2 for family in self.families)

    def _cost(self, U: Space) -> int:
        """Of one operation. In characteristic 0 it is an elimination over Q, whose entries grow from image to image."""
        if self.V.field.characteristic:
            return CALL
        words = 1 + U.basis.den.bit_length() // 64
        return CALL * self.degree**2 + 3 * words**2 * (U.ambient * self.degree) ** 3

    def _neighbours(self, v: int, U: Space) -> Iterator[tuple[int, Space]]:
        lattice = self.lattice
        yield from ((h, lattice.image(matrix, U)) for h, matrix in lattice.leaving[v])
        yield from ((t, lattice.preimage(matrix, U)) for t, matrix in lattice.entering[v])

    def _transported(self) -> Iterator[tuple[int, Space]]:
        for v, n in enumerate(self.V.dims):
            yield from ((v, self.lattice.zero(n)), (v, self.lattice.full(n)))
            for U in self.families[v]:
                yield from self._neighbours(v, U)

    def _combinations(self) -> Iterator[tuple[int, Space]]:
        for v, family in enumerate(self.families):
            checkpoint("collecting subspaces")
            for U, W in combinations(family, 2):
                yield from ((v, self.lattice.meet(U, W)), (v, self.lattice.join(U, W)))

    def _close(self, seeds: Iterable[tuple[int, Space]], room: int) -> Method[bool]:
        """Add the seeds with their images and preimages, the nearest first. Returns whether any was new."""
        waiting, grown = deque(seeds), False
        while waiting:
            v, U = waiting.popleft()
            if U not in self.families[v] and len(self.families[v]) < room:
                checkpoint("collecting subspaces")
                if (cost := self._cost(U)) > 2 * CALL:  # short ones were announced with their rung
                    yield cost
                self.families[v][U], grown = None, True
                waiting += self._neighbours(v, U)
        return grown


class _Program:
    """A variable for each nonzero subspace, and an inequality for each map of sections that the others do not imply."""

    def __init__(self, lattice: Lattice, families: Sequence[Family]) -> None:
        self.lattice, self.dims = lattice, lattice.V.dims
        self.variables = {
            place: i for i, place in enumerate((v, U) for v, at in enumerate(families) for U in at if U.dim)
        }
        self.inequalities: list[Inequality] = []
        self.origins: list[tuple[bool, int, SectionMap]] = []  # whether it is an arrow or a vertex, and which
        self._covers, within, along = cache(self._covers_in), cache(self._within), cache(self._along)
        ordered = [tuple(sorted(family, key=lambda U: (U.dim, lattice.numbers[U]))) for family in families]
        for v, family in enumerate(ordered):
            checkpoint("writing a linear program")
            for spaces, nullity in within(family):
                self._add(v, v, spaces, nullity)
                self.origins.append((False, v, spaces))
        for a, t, h, matrix in lattice.arrows:
            for spaces, nullity in along(matrix, ordered[t], ordered[h]):
                self._add(t, h, spaces, nullity)
                self.origins.append((True, a, spaces))

    def _add(self, t: int, h: int, spaces: SectionMap, nullity: int) -> None:
        coefficients: dict[int, int] = {}
        for v, U, sign in zip((t, t, h, h), spaces, (-1, 1, 1, -1)):
            if U.dim:
                i = self.variables[v, U]
                coefficients[i] = coefficients.get(i, 0) + sign
        self.inequalities.append(Inequality(coefficients, nullity))

    def _covers_in(self, family: Family) -> dict[tuple[Space, Space], None]:
        """The pairs U < W with no member between them. The family is sorted by dimension."""
        contains, covers = self.lattice.contains, dict[tuple[Space, Space], None]()
        for k, U in enumerate(family):
            above: list[Space] = []
            for W in family[k + 1 :]:
                if contains(W, U) and not any(contains(W, X) for X in above):
                    above.append(W)
                    covers[U, W] = None
        return covers

    def _within(self, family: Family) -> list[tuple[SectionMap, int]]:
        """y grows along a cover by at most its dimension, and y(U) + y(W) <= y(U meet W) + y(U + W)."""
        lattice, covers, maps = self.lattice, self._covers(family), []
        for U, W in covers:
            if U.dim:
                maps += [(SectionMap(U, W, W, W), W.dim - U.dim), (SectionMap(U, U, U, W), 0)]
        for U, W in combinations(family, 2):
            if not lattice.contains(W, U):
                low = next(X for X in reversed(family) if lattice.contains(U, X) and lattice.contains(W, X))
                high = next(X for X in family if lattice.contains(X, U) and lattice.contains(X, W))
                if (low, U) in covers and (low, W) in covers or (U, high) in covers and (W, high) in covers:
                    meet = low if min(U.dim, W.dim) == low.dim + 1 else lattice.meet(U, W)
                    maps.append((SectionMap(low, U, W, high), meet.dim - low.dim))
        return maps

    def _along(self, matrix: int, tail: Family, head: Family) -> list[tuple[SectionMap, int]]:
        """An arrow maps a section to the one between the images, or else between the least members that hold these.

        If its kernel is a member, the sections above the kernel are enough.
        """
        lattice, maps = self.lattice, []
        kernel = lattice.preimage(matrix, head[0])
        for U, W in self._covers(tail):
            if kernel not in tail or lattice.contains(U, kernel):
                image = lattice.image(matrix, W)
                above = next(X for X in head if lattice.contains(X, image))
                below = next(
                    X for X in head if lattice.contains(X, lattice.image(matrix, U)) and lattice.contains(above, X)
                )
                if rank := lattice.join(image, below).dim - below.dim:
                    maps.append((SectionMap(U, W, below, above), W.dim - U.dim - rank))
        return maps

    def solutions(self, sigma: Integers) -> Iterator[Solution]:
        objective = {self.variables[v, self.lattice.full(n)]: sigma[v] for v, n in enumerate(self.dims) if n}
        return solutions(objective, self.inequalities, [U.dim for _, U in self.variables])

    def subrepresentations(self, solution: Solution) -> Iterator[ExactSub]:
        """If y comes from W, then W holds each U with y(U) = dim U, and lies in each U with y(U) = dim W."""
        lattice, y = self.lattice, {place: solution.point[i] for place, i in self.variables.items()}
        whole = [y.get((v, lattice.full(n)), 0) for v, n in enumerate(self.dims)]
        yield lattice.generated((v, U) for v, U in y if y[v, U] > U.dim - 0.25)
        around = [(v, U) for v, U in y if y[v, U] > whole[v] - 0.25]
        around += [(v, lattice.zero(n)) for v, n in enumerate(self.dims) if whole[v] < 0.25]
        yield lattice.cogenerated(around)

    def proof(self, solution: Solution) -> Sections:
        common = gcd(UNIT, *solution.multipliers.values())
        terms: tuple[list[tuple[int, SectionMap, int]], ...] = [], []
        for j, amount in solution.multipliers.items():
            is_arrow, place, spaces = self.origins[j]
            terms[is_arrow].append((place, spaces, amount // common))
        return Sections(UNIT // common, arrows=terms[True], vertices=terms[False])
