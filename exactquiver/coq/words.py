"""Find the words that library/Burnside.v asks for: a matrix u v of rank one, and one for which u and v are cyclic."""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt
from random import Random

from ..algorithms.king.horner import Quotient, Run
from ..linalg.finite import FiniteField, FiniteMatrix, Polynomial
from ..progress import checkpoint
from .rules import Step, Words

TRIES = 40  # each has a fair chance, once its preparation is long enough

Combination = Sequence[tuple[int, int]]  # of matrices, by their numbers, with scalars


class Program:
    """Matrices, numbered as they are made. Coq puts each new one in front, so it counts from the other end."""

    def __init__(self, field: FiniteField, letters: Sequence[FiniteMatrix]) -> None:
        self.field, self.matrices = field, list(reversed(letters))
        self.steps: list[Step] = []

    def product(self, left: Combination, right: Combination) -> int:
        last = len(self.matrices) - 1
        self.steps.append(([(last - k, c) for k, c in left], [(last - k, c) for k, c in right]))
        self.matrices.append(self._value(left) @ self._value(right))
        return last + 1

    def _value(self, terms: Combination) -> FiniteMatrix:
        return self.field.combination([c for _, c in terms], [self.matrices[k] for k, _ in terms])

    def random_product(self, rng: Random) -> int:
        left, right = ([(k, rng.randrange(self.field.size)) for k in range(len(self.matrices))] for _ in range(2))
        return self.product(left, right)

    def polynomial(self, codes: Sequence[int], z: int, identity: Combination) -> int:
        """Horner's scheme in a power of z (Paterson and Stockmeyer)."""
        step, powers = isqrt(len(codes)), [self.product(identity, identity), z]
        while len(powers) <= step:
            powers.append(self.product([(powers[-1], 1)], [(z, 1)]))
        value: list[tuple[int, int]] = []
        for at in reversed(range(0, len(codes), step)):
            piece = list(zip(powers, codes[at : at + step]))
            value = [(self.product([*value, *piece], [(powers[step if at else 0], 1)]), 1)]
        return value[0][0]


def spanning_words(run: Run, last: Quotient) -> Words | None:
    """In the inverse arrows, the projections onto the vertices and the arrows. All act on rows of the total space."""
    field, n, rng = run.field, run.V.size, Random(0)
    inverse = [m.T for m in run.back_arrows(last)]
    projections = [field.sparse(n, n, [(j, j) for j in at]) for at in run.coordinates]
    arrows = [field.placed(n, n, [(run.coordinates[t].start, run.coordinates[h].start, m.T)]) for t, h, m in run.V.maps]
    identity = [(len(arrows) + k, 1) for k in range(len(projections))]
    for attempt in range(TRIES):
        checkpoint("choosing words for Coq")
        program = Program(field, [*inverse, *projections, *arrows])
        length = min(2 << attempt // 3, n + 4)  # where all letters have rank one, a product gains little rank
        *_, z, y = [program.random_product(rng) for _ in range(length)]
        if (cofactor := _without_a_simple_root(program.matrices[z].charpoly())) is None:
            continue
        prepared = len(program.steps)
        rank_one = program.matrices[program.polynomial(field.codes(cofactor), z, identity)]
        v, pivots = rank_one.echelon()
        u = rank_one.take_cols(pivots).T
        if _is_cyclic(v, program.matrices[y]) and _is_cyclic(u, program.matrices[y].T):
            return Words(program.steps[:prepared], program.steps[prepared:], u.integers(), v.integers())
    return None


def _without_a_simple_root(f: Polynomial) -> Polynomial | None:
    """At a matrix with the characteristic polynomial f, this quotient has rank one."""
    return next((f // g for g, power in f.factor()[1] if g.degree() == 1 == power), None)


def _is_cyclic(x: FiniteMatrix, y: FiniteMatrix) -> bool:
    orbit = [x]
    while len(orbit) < y.rows:
        orbit.append(orbit[-1] @ y)
    return x.field.stack(orbit, y.rows).rank() == y.rows
