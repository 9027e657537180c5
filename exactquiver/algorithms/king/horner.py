"""One run of doubling over a working field: Horner's scheme on the weight, keeping only the cokernel of the blow-up.

A state for a weight rho is a space C with linear maps into it from the sinks, its ports. It promises that for each
subrepresentation W, the images of W under the ports lie in a subspace of dimension at most -rho(W). Sums of states keep
the promise. So does the cokernel of an injective map psi from copies of the V(v) that is made of ports and paths; it
adds those copies to rho. docs/certificates/doubling.md has the proof, and the order in which scalars are drawn.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from ...linalg.finite import FiniteField, FiniteMatrix
from ...progress import checkpoint
from ...proofs import Plan
from ...quivers.module import Closure, Modular, ModularSub
from ...quivers.weight import Integers, dot

State = list[FiniteMatrix]  # the ports, each from the sum of the spaces at the sinks to C


def levels(weight: Sequence[int], spare: int) -> list[Integers]:
    """Weights that end in the given one, each at least twice the one before. The first is nowhere positive.

    Rounding down, and the spare copies at the sinks, leave room for psi to be injective.
    """

    def halved(w: int, j: int) -> int:
        if w > 0:
            return (w - 1) // 2**j  # the greatest integer below w / 2^j
        return w // 2**j - spare if w < 0 else 0

    depth = max(1, max(map(abs, weight), default=0).bit_length())
    return [tuple(halved(w, j) for w in weight) for j in range(depth, 0, -1)] + [tuple(weight)]


class Scalars:
    """The nonzero scalars that a seed stands for, from Knuth's linear congruential generator."""

    def __init__(self, field: FiniteField, seed: int) -> None:
        self.field, self.state = field, seed

    def __call__(self) -> int:
        self.state = (6364136223846793005 * self.state + 1442695040888963407) % 2**64
        return 1 + (self.state >> 32) % (self.field.size - 1)

    def mix(self, matrices: Sequence[FiniteMatrix]) -> FiniteMatrix:
        return self.field.combination([self() for _ in matrices], matrices)


class Quotient(NamedTuple):
    """A map psi into the sum of two states, with its cokernel.

    The columns of psi are the listed coordinates of the total space of V.
    """

    weight: Integers  # that of the cokernel
    below: Sequence[State]
    rounds: list[list[int]]  # round k has the coordinates of the vertices with more than k copies
    psi: FiniteMatrix
    cokernel: FiniteMatrix  # functionals that cut out the image

    @property
    def nullity(self) -> int:
        return self.psi.cols - (self.psi.rows - self.cokernel.rows)


class Run:
    """Iterating gives the quotients in order. The caller stops at the first that is not injective."""

    def __init__(self, V: Modular, plan: Plan) -> None:
        self.V, self.plan = V.dual if plan.dual else V, plan
        self.field: FiniteField = V.field  # type: ignore[assignment]
        self.weight = [-w for w in plan.weight] if plan.dual else list(plan.weight)
        starts = [0, *accumulate(V.dims)]
        self.coordinates = [range(a, b) for a, b in zip(starts, starts[1:])]
        self.sinks = [v for v, w in enumerate(self.weight) if w < 0]
        self.sink_coordinates = [j for t in self.sinks for j in self.coordinates[t]]
        self.draw = Scalars(self.field, plan.seed)

    def __iter__(self) -> Iterator[Quotient]:
        previous, *weights = levels(self.weight, self.plan.spare)
        sweeps = [self._sweep() for _ in range(self.plan.ports)]
        states = [self._start(), self._start()]
        for number, weight in enumerate(weights, 1):
            checkpoint(f"doubling, level {number} of {len(weights)}")
            copies = [w - 2 * half for w, half in zip(weight, previous)]
            rounds = [
                [j for c, at in zip(copies, self.coordinates) if c > k for j in at] for k in range(max([1, *copies]))
            ]
            paths = [[sweep.take_rows(taken).T for sweep in sweeps] for taken in rounds]
            following = []
            for _ in range(2):  # the next level needs two independent states
                psi = self.field.stack([self._into(state, paths) for state in states], sum(map(len, rounds)))
                quotient = Quotient(weight, states, rounds, psi, psi.T.kernel())
                yield quotient
                if number == len(weights):
                    return
                following.append(self._ports(quotient))
            previous, states = weight, following

    def _sweep(self) -> FiniteMatrix:
        """A combination of path maps from the total space to the sinks, transposed."""
        V, width, at = self.V, len(self.sink_coordinates), 0
        X = [self.field.sparse(n, width) for n in V.dims]
        for t in self.sinks:
            X[t] = self.field.units(range(at, at + V.dims[t]), width) * self.draw()
            at += V.dims[t]
        for a in self.plan.order:
            h, t, transposed = V.dual.maps[a]
            X[t] += transposed @ X[h] * self.draw()
        return self.field.stack([block * self.draw() for block in X], width)

    def _start(self) -> State:
        """The state of the first level: C is 1 + spare copies of the space at each sink."""
        one = self.field.identity(len(self.sink_coordinates))
        copies = range(1 + self.plan.spare)
        return [self.field.stack([one * self.draw() for _ in copies], one.cols) for _ in range(self.plan.ports)]

    def _into(self, state: State, paths: list[list[FiniteMatrix]]) -> FiniteMatrix:
        """The part of psi in one state: each port after a fresh combination of the sweeps in each round."""
        field, sinks = self.field, len(self.sink_coordinates)
        mixed = [field.beside([self.draw.mix(sweeps) for sweeps in paths], sinks) for _ in state]
        first, *rest = (port @ maps for port, maps in zip(state, mixed))
        return sum(rest, first)

    def _ports(self, quotient: Quotient) -> State:
        first, second = quotient.below
        cut, K = first[0].rows, quotient.cokernel
        left, right = K.take_cols(range(cut)), K.take_cols(range(cut, K.cols))
        return [left @ self.draw.mix(first) + right @ self.draw.mix(second) for _ in first]

    def back_arrows(self, quotient: Quotient) -> list[FiniteMatrix]:
        """Blocks of psi^-1 after a port, as maps on the total space. Off its image, psi^-1 is arbitrary."""
        field, psi, n = self.field, quotient.psi, len(self.sink_coordinates)
        ports = [field.stack([self.draw.mix(state) for state in quotient.below], n) for _ in range(self.plan.ports)]
        reduced, pivots = field.beside([psi, *ports], psi.rows).echelon()
        solutions = reduced.take_rows([i for i, j in enumerate(pivots) if j < psi.cols])
        solutions = solutions.spread_rows(pivots[: solutions.rows], psi.cols)
        blocks = (solutions.take_cols(range(at, at + n)) for at in (psi.cols + k * n for k in range(len(ports))))
        onto_sinks = field.units(self.sink_coordinates, self.V.size)
        return [self.draw.mix(self._components(quotient, block)) @ onto_sinks for block in blocks]

    def _components(self, quotient: Quotient, columns: FiniteMatrix) -> list[FiniteMatrix]:
        """Columns in the domain of psi as columns in the total space, one matrix for each round."""
        starts = accumulate(map(len, quotient.rounds), initial=0)
        return [
            columns.take_rows(range(at, at + len(taken))).spread_rows(taken, self.V.size)
            for at, taken in zip(starts, quotient.rounds)
        ]

    def limit(self, quotient: Quotient) -> ModularSub | None:
        """The Wong sequence through a psi with a kernel: the smallest maximizer of its weight, if the nullity is tight.

        No W weighs more than the nullity. One that attains it holds the kernel, and the back arrows preserve it.
        """
        closure = Closure(self.V)

        def add(rows: FiniteMatrix) -> list[tuple[int, FiniteMatrix]]:
            return closure.add((v, rows.take_cols(at)) for v, at in enumerate(self.coordinates) if at)

        def is_tight() -> bool:
            return dot(quotient.weight, [len(span.pivots) for span in closure.spans]) == quotient.nullity

        kernel = self._components(quotient, quotient.psi.kernel().T)
        new = add(self.field.stack([part.T for part in kernel], self.V.size))
        arrows = [] if is_tight() else [m.T for m in self.back_arrows(quotient)]
        while new and arrows:
            rows = [part.T.spread_rows(self.coordinates[v], self.V.size).T for v, part in new]
            total = self.field.stack(rows, self.V.size)
            new = add(self.field.stack([total @ m for m in arrows], self.V.size))
        return closure.submodule() if is_tight() else None
