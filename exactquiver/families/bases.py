"""Linear algebra over the two bases, Z and K[t]: lifting from fibres, kernels, and completing a basis."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import count, takewhile
from random import Random
from typing import Any

import flint

from ..entries.fields import ExactField
from ..linalg.base import echelon_kernel, others
from ..linalg.exact import fmpz_mat
from ..linalg.fields import QQ, from_parts
from ..linalg.working import working_fields
from ..progress import checkpoint
from .matrices import PolyMat, stacked

Sample = Callable[[int], Sequence[Any] | None]  # some matrices at a value of t, or None where that is special
SPECIAL = 200  # special values, beyond one in two, after which the good value is taken to be the special one
MOST_DEGREE = 2000  # of an interpolated fraction


class Unlucky(Exception):
    """A value of the parameter or a prime that was drawn at random is special."""


@dataclass(frozen=True)
class Probe:
    """A homomorphism from the base to a large prime field. What is not 0 there is not 0."""

    field: Any
    t: int

    def __call__(self, M: PolyMat) -> PolyMat:
        if any(m.den % self.field.p == 0 for m in M.terms):
            raise Unlucky
        reduced = PolyMat(self.field, M.rows, M.cols, list(map(self.field.reduce, M.terms)))
        value = reduced.term(0) * 0
        for m in reversed(reduced.terms):
            value = value * self.t + m
        return PolyMat.constant(self.field, value)


class Base(ABC):
    """It holds the source of all random choices, and a `good` value of t, whose fibre stands for the generic one."""

    variables: int

    def __init__(self, K: ExactField, rng: Random) -> None:
        self.K, self.rng, self.good = K, rng, rng.randrange(2**20, 2**21)

    def probe(self) -> Probe:
        field = next(working_fields(self.K, self.rng.getrandbits(24)))
        return Probe(field, self.rng.randrange(field.p))

    @abstractmethod
    def lifted(self, sample: Sample) -> list[tuple[PolyMat, PolyMat]]:
        """The numerator and the least denominator of each matrix of fractions that has these values."""

    @abstractmethod
    def relations(self, M: PolyMat, degree: int) -> PolyMat:
        """Of a short basis of the module of rows x with x M = 0, those of at most this degree."""

    @abstractmethod
    def completed(self, rows: PolyMat, rank: int) -> tuple[PolyMat, PolyMat]:
        """P and Q with Q P^T = 1, such that the first `rank` rows of P span the same space as the given ones."""


class Integers(Base):
    variables = 0

    def lifted(self, sample: Sample) -> list[tuple[PolyMat, PolyMat]]:
        matrices = sample(self.good)
        assert matrices is not None
        return [(PolyMat.constant(QQ, m * m.den), PolyMat.of_integers(QQ, [[m.den]], 1)) for m in matrices]

    def _reduction(self, M: PolyMat) -> Any:
        """A unimodular T, such that the zero rows of T M come first and the others are independent."""
        checkpoint("reducing a lattice")
        return M.term(0).parts[0].lll(transform=True)[1] if M else QQ.identity(M.rows).parts[0]

    def relations(self, M: PolyMat, degree: int) -> PolyMat:
        lines = self._reduction(M).tolist()[: M.rows - M.term(0).rank()]
        return PolyMat.constant(QQ, from_parts(QQ, [fmpz_mat(lines).lll() if lines else fmpz_mat(0, M.rows)], 1))

    def completed(self, rows: PolyMat, rank: int) -> tuple[PolyMat, PolyMat]:
        n, T = rows.cols, self._reduction(rows.T).tolist()
        Q = fmpz_mat(T[n - rank :] + T[: n - rank])
        P = flint.fmpq_mat(Q).inv().transpose().numer_denom()[0]
        return PolyMat.constant(QQ, from_parts(QQ, [P], 1)), PolyMat.constant(QQ, from_parts(QQ, [Q], 1))


def degrees() -> Iterator[int]:
    degree = 0
    while True:
        yield degree
        degree += 1 + degree // 3


class Polynomials(Base):
    variables = 1

    def lifted(self, sample: Sample) -> list[tuple[PolyMat, PolyMat]]:
        known = sample(self.good)
        if known is None:
            raise Unlucky
        small = ((-1) ** k * (k // 2) for k in count(1))

        @cache
        def point(k: int) -> tuple[int, Sequence[Any]]:
            """They are asked for in order."""
            for t in small:
                checkpoint("interpolating")
                if (matrices := sample(t)) is not None:
                    return t, matrices
                if abs(t) > SPECIAL + k:
                    break
            raise Unlucky

        def fraction(j: int, good: Any) -> tuple[PolyMat, PolyMat]:
            if not good:
                return PolyMat.constant(self.K, good), PolyMat.of_integers(self.K, [[1]], 1)
            for degree in takewhile(MOST_DEGREE.__ge__, degrees()):
                found = self._fraction([(t, values[j]) for t, values in map(point, range(2 * degree + 2))], degree)
                if found and found[0].at(self.good) == good.times(found[1].at(self.good).entry(0, 0)):
                    return found
            raise Unlucky

        return [fraction(j, good) for j, good in enumerate(known)]

    def _fraction(self, points: Sequence[tuple[int, Any]], degree: int) -> tuple[PolyMat, PolyMat] | None:
        """Cauchy's interpolation, for a random combination of the entries, gives their common denominator."""
        K, rows, cols, n = self.K, points[0][1].rows, points[0][1].cols, degree + 1
        scalars = K.matrix(cols, 1, [self.rng.randrange(1, 2**20) for _ in range(cols)])
        weights = K.matrix(1, rows, [self.rng.randrange(1, 2**20) for _ in range(rows)])
        powers = [K.matrix(1, n, [t**k for k in range(n)]) for t, _ in points]
        mixed = (weights @ m @ scalars for _, m in points)
        system = K.stack([K.beside([line, x @ line], 1) * x.den for line, x in zip(powers, mixed)], 2 * n)
        if self.probe()(PolyMat.constant(K, system)).term(0).rank() == 2 * n:
            return None
        den = system.kernel().take_rows([0]).take_cols(range(n, 2 * n)).T
        values = [m.times((line @ den).entry(0, 0)) for line, (_, m) in zip(powers[:n], points)]
        coefficients = K.stack(powers[:n], n).solve(K.identity(n)) @ K.flattened(values, rows * cols)
        terms = [x.reshaped(rows, cols) for x in coefficients.split_rows()]
        return PolyMat(K, rows, cols, terms), PolyMat(K, 1, 1, den.split_rows())

    def _multiplication(self, M: PolyMat, degree: int) -> Any:
        """The matrix of x -> x M on the coefficients of the rows of at most this degree. It acts on columns."""
        checkpoint("solving equations in polynomials")
        blocks = [((i + k) * M.cols, i * M.rows, m.T) for i in range(degree + 1) for k, m in enumerate(M.terms)]
        return self.K.placed((degree + max(len(M.terms), 1)) * M.cols, (degree + 1) * M.rows, blocks)

    def _from_coefficients(self, rows: Any, n: int) -> PolyMat:
        return PolyMat(self.K, rows.rows, n, [rows.take_cols(range(k, k + n)) for k in range(0, rows.cols, n)])

    def relations(self, M: PolyMat, degree: int) -> PolyMat:
        """Popov's basis: for each coordinate that can lead, the solution of least degree in which it does."""
        if not M.rows:
            return PolyMat(self.K, 0, 0)
        echelon, pivots = self._multiplication(M, degree).echelon()
        first = {j % M.rows: k for k, j in reversed(list(enumerate(others(pivots, echelon.cols))))}
        return self._from_coefficients(echelon_kernel(echelon, pivots).take_rows(sorted(first.values())), M.rows)

    def _kernel(self, M: PolyMat, rank: int) -> PolyMat:
        """The whole basis, for a matrix of this rank. Its degree is found modulo a prime."""
        probe = self.probe()
        for degree in degrees():
            system = probe(PolyMat.constant(self.K, self._multiplication(M, degree))).term(0)
            if len({j % M.rows for j in others(system.echelon()[1], system.cols)}) >= M.rows - rank:
                break
            if degree > rank * len(M.terms):
                raise Unlucky
        if (basis := self.relations(M, degree)).rows != M.rows - rank:
            raise Unlucky
        return basis

    def _left_inverse(self, M: PolyMat) -> PolyMat:
        """Of a matrix whose columns are independent for every t."""
        for degree in degrees():
            system = self._multiplication(M, degree)
            one = self.K.units(range(M.cols), system.rows).T
            echelon, pivots = self.K.beside([system, one], system.rows).echelon()
            if all(j < system.cols for j in pivots):
                break
        solution = echelon.take_cols(range(system.cols, echelon.cols)).spread_rows(pivots, system.cols)
        return self._from_coefficients(solution.T, M.rows)

    def completed(self, rows: PolyMat, rank: int) -> tuple[PolyMat, PolyMat]:
        n = rows.cols
        equations = self._kernel(rows.T, rank)
        basis = self._kernel(equations.T, n - rank)
        complement, coordinates = self._left_inverse(equations.T), self._left_inverse(basis.T)
        coordinates -= coordinates @ complement.T @ equations
        return stacked(self.K, [basis, complement], n), stacked(self.K, [coordinates, equations], n)
