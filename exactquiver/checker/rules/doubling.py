"""Doubling: a blow-up built by Horner's scheme on the weight, of which only the cokernel is kept.

A state for a weight rho is a space C with ports: maps to C from the sum of the spaces at the sinks. Each W has a
subspace of dimension at most -rho(W) that holds its images under the ports. Sums of states keep this promise. So does
the cokernel of an injective map psi, made of ports and paths, from copies of the V(v); it adds the copies to rho.
"""

from __future__ import annotations

from functools import reduce
from itertools import accumulate
from operator import add
from typing import Any

from ..arithmetic.base import Matrix, dot
from ..arithmetic.fast import combination
from ..arithmetic.modular import FiniteField, working_field
from ..budget import spend
from ..objects.representation import Representation
from ..rejection import require, within
from ..syntax import boolean, index, indices, record, register, row
from .bounds import RULES


class Doubling:
    """The run of a plan. It succeeds only if rho(W) <= 0 for all W in `self.V`, where rho is `self.rho`."""

    def __init__(self, field: FiniteField, V: Representation, plan: Any) -> None:
        weight, dual, order, ports, spare, seed = record(plan, "a plan", "weight dual order ports spare seed")
        self.field, self.weight, self.dual = field, row(weight, "its weight", len(V.dims)), boolean(dual, "dual")
        self.V, self.rho = (V.dual(), [-w for w in self.weight]) if dual else (V, self.weight)
        self.ports, self.spare, self.seed = index(ports, "ports", start=1), index(spare, "spare"), index(seed, "seed")
        within(max(self.ports, self.spare, V.size) * (self.ports + self.spare), "entries")
        self.owner = [v for v, n in enumerate(V.dims) for _ in range(n)]  # the vertex of each coordinate
        self.sinks = [j for j, v in enumerate(self.owner) if self.rho[v] < 0]
        sweeps = [self.sweep(indices(order, "the order of a sweep", len(V.arrows))) for _ in range(self.ports)]
        states = [self.start(), self.start()]
        for j in reversed(range(max([1, *map(abs, self.rho)]).bit_length())):
            copies = [w - 2 * half for w, half in zip(self.level(j), self.level(j + 1))]
            # Round k of the domain of psi holds the k-th copy of each V(v).
            self.rounds = [[i for i, v in enumerate(self.owner) if copies[v] > k] for k in range(max([1, *copies]))]
            paths = [[m.select(range(m.rows), taken) for m in sweeps] for taken in self.rounds]
            self.below = states
            states = [self.quotient(paths, last=j == 0) for _ in range(2 if j else 1)]

    def level(self, j: int) -> list[int]:
        """About rho/2^j, and at least twice level j + 1. The top level is -1 - spare at the sinks and 0 elsewhere."""
        spend(2000 * len(self.rho))
        return [w if j == 0 or w == 0 else (w - 1) >> j if w > 0 else (w >> j) - self.spare for w in self.rho]

    def scalar(self) -> int:
        """The proof holds whatever the scalars are, so a simple generator may supply them."""
        self.seed = (6364136223846793005 * self.seed + 1442695040888963407) % 2**64
        return 1 + (self.seed >> 32) % (self.field.p**self.field.degree - 1)

    def mix(self, matrices: list[Matrix]) -> Matrix:
        return combination([self.scalar() for _ in matrices], matrices)

    def sweep(self, order: list[int]) -> Matrix:
        """A map from the total space to the sinks whose blocks are combinations of path maps."""
        field, V, height = self.field, self.V, len(self.sinks)
        X, at = [field.zero(height, n) for n in V.dims], 0
        for t in (t for t, w in enumerate(self.rho) if w < 0):
            X[t] = field.placed(height, V.dims[t], [(at, 0, field.identity(V.dims[t]) * self.scalar())])
            at += V.dims[t]
        for t, h, m in (V.arrows[a] for a in order):
            X[t] += X[h] * m * self.scalar()
        return field.beside([block * self.scalar() for block in X], height)

    def start(self) -> list[Matrix]:
        """The ports of the top level, where C is 1 + spare copies of the space at each sink."""
        one = self.field.identity(len(self.sinks))
        copies = range(1 + self.spare)
        return [self.field.stack([one * self.scalar() for _ in copies], one.cols) for _ in range(self.ports)]

    def into(self, state: list[Matrix], paths: list[list[Matrix]]) -> Matrix:
        """The component of psi in one state: the sum over its ports, each after a mix of the sweeps in every round."""
        terms = [[port * self.mix(sweeps) for sweeps in paths] for port in state]
        return self.field.beside([reduce(add, in_a_round) for in_a_round in zip(*terms)], state[0].rows)

    def quotient(self, paths: list[list[Matrix]], last: bool) -> list[Matrix]:
        """The ports of the cokernel of a map psi into the sum of the two states below."""
        halves = [self.into(state, paths) for state in self.below]
        self.psi = psi = self.field.stack(halves, halves[0].cols)
        K = psi.transpose().kernel()
        require(K.rows == psi.rows - psi.cols, "injective", "a map of the doubling has a kernel")
        left = K.select(range(K.rows), range(halves[0].rows))
        right = K.select(range(K.rows), range(halves[0].rows, K.cols))
        return [] if last else [left * self.mix(self.below[0]) + right * self.mix(self.below[1]) for _ in self.below[0]]


@register(RULES, "doubling")
def doubling(V: Representation, sigma: list[int], proof: Any) -> tuple[int, int, int]:
    """A bound of 0 for the dual and -sigma is a bound of sigma(V) for V."""
    _, prime, plan = record(proof, "a doubling", "rule field plan")
    field = working_field(V.field, prime)
    run = Doubling(field, field.reduction(V), plan)
    d = max(1, sum(map(abs, run.weight)) // max(1, sum(map(abs, sigma))))
    require(run.weight == [d * w for w in sigma], "plan-weight", "the plan is not for a positive multiple of sigma")
    return dot(sigma, V.dims) if run.dual else 0, 0, V.size


def inverse_arrows(field: FiniteField, V: Representation, plan: Any) -> tuple[list[int], list[Matrix]]:
    """The weight of the plan, for which V is then semistable, and maps on the total space of V over the working field.

    If W has weight 0, the last psi maps its copies onto a subspace that holds its images under the ports. So each block
    of psi^-1 after a port preserves W. Every step is additive in V, so these blocks commute with homomorphisms too.
    """
    run = Doubling(field, V if V.field is field else field.reduction(V), plan)
    require(dot(run.weight, V.dims) == 0, "balanced", "the weight of the plan does not vanish on V")
    inverse, one = run.psi.inverse(), field.identity(V.size)
    assert inverse is not None, "psi is injective, and its cokernel has dimension -rho(V) = 0"
    ports = [field.stack([run.mix(state) for state in run.below], len(run.sinks)) for _ in range(run.ports)]
    rounds = zip(accumulate(map(len, run.rounds), initial=0), run.rounds)
    everything = range(V.size)
    back = [
        one.select(everything, taken) * inverse.select(range(at, at + len(taken)), range(inverse.cols))
        for at, taken in rounds
    ]
    arrows = [run.mix(back) * port * one.select(run.sinks, everything) for port in ports]
    return run.weight, [m.transpose() for m in arrows] if run.dual else arrows
