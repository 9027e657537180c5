"""Hom(V, W) over the field K of the problem. It is solved modulo a prime, and only what is asked for is lifted."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, pairwise
from typing import Any, TypeVar

from .... import limits
from ....linalg.finite import FiniteField
from ....linalg.lifting import lift
from ....linalg.padic import Solver, dixon
from ....linalg.working import conjugates
from ....proofs.modules import HomBound
from ....quivers.maps import Morphism, commutes, defects
from ....quivers.module import Exact, is_real
from ....quivers.total_space import starts_of
from ....quivers.weight import Rational, dot
from ...search import Search
from ...turns import answer_of, finished
from ...unlucky_primes import PATIENCE, Unlucky, reduce
from ..inverse_arrows import InverseArrows
from .equations import PANEL
from .modular import Reduction, pair, solving, system
from .standard_basis import Seed

R = TypeVar("R")


class Hom:
    """`dimension` is that over the working field `field`: an upper bound, and the true one unless that is unlucky."""

    def __init__(
        self,
        V: Exact,
        W: Exact,
        search: Search,
        weight: Sequence[Rational] = (),
        known: InverseArrows | None = None,
        home: Reduction | None = None,
    ) -> None:
        """The arguments are those of `solving`, or `home` is its result."""
        self.V, self.W, self.search = V, W, search
        self.home = home or finished(solving(V, W, search, weight, known))
        self.field, self.dimension = self.home.field, self.home.solutions.dimension
        self._reductions: dict[tuple[FiniteField, int], Reduction | None] = {(self.field, self.field.root): self.home}

    @property
    def bound(self) -> HomBound:
        _, _, solutions, enlarge = self.home
        presentation = solutions.basis.presentation(solutions.elimination.needed)
        return HomBound(self.field, enlarge.plans if enlarge else [], presentation)

    def random_coordinates(self, bits: int) -> Any:
        """Uniform over a finite field, and otherwise integers of so many bits."""
        K, draw = self.V.field, self.search.rng.randrange
        values = [draw(K.order) if K.order else draw(-(2**bits), 2**bits + 1) for _ in range(self.dimension)]
        return K.matrix(1, self.dimension, values)

    def glimpse(self, coordinates: Any) -> Morphism:
        """Over the working field, the homomorphism with these coordinates, which are a row over K."""
        return self.home.morphism(reduce(self.field, coordinates))

    def element(self, coordinates: Any) -> Morphism:
        """The same over K. Inverse arrows are known only modulo p, so with them it takes one prime after another."""
        V, W = self.V, self.W
        if self.field == V.field:
            return [m.over(V.field) for m in self.glimpse(coordinates)]
        if not (self.home.enlarge or V.field.characteristic):
            return self._by_digits(coordinates)
        return self.lift(
            lambda reduction: reduction.morphism(reduce(reduction.field, coordinates)),
            lambda f: f if commutes(f, V, W) else None,
            coordinates.is_rational,
        )

    def _by_digits(self, coordinates: Any) -> Morphism:
        """Dixon's method, for the equations that f has these coordinates and no defects."""
        V, W, K, first = self.V, self.W, self.V.field, self.home.solutions
        others = [] if coordinates.is_rational and is_real(V, W) else map(self.over, conjugates(K, self.field))
        seeds = [step for step in first.basis.steps_over(K) if isinstance(step, Seed)]
        free = [left + j for left, own in zip(starts_of(first.elimination.widths), first.elimination.free) for j in own]

        def left_side(f: Morphism) -> list[Any]:
            unknowns = K.stack([f[seed.vertex] @ seed.vector.T for seed in seeds], 1)
            return [unknowns.take_rows(free).T, *defects(f, V, W)]

        def solver(reduction: Reduction | None) -> tuple[FiniteField, Solver]:
            if reduction is None:
                raise Unlucky
            return reduction.field, lambda sides: reduction.solutions.with_defects(sides[0], sides[1:])

        right_side = [coordinates, *(K.sparse(W.dims[h], V.dims[t]) for t, h, _ in V.maps)]
        for f in dixon(K, left_side, right_side, list(map(solver, [self.home, *others]))):
            if commutes(f, V, W):
                return f
        raise Unlucky

    def basis(self) -> list[Morphism]:
        """The echelon basis, if a map is one row: its transposed matrices, one after the other."""
        V, W, k = self.V, self.W, self.dimension
        limits.enforce(k * dot(V.dims, W.dims), limits.ENTRIES, "the size of a basis of Hom")
        sizes = [n * m for n, m in zip(V.dims, W.dims)]

        def compute(reduction: Reduction) -> list[Any]:
            F = reduction.field
            flat = [m.reshaped(k, size) for m, size in zip(reduction.transposes(F.identity(k)), sizes)]
            rows, pivots = F.beside(flat, k).echelon()
            parts = (rows.take_cols(range(*ends)) for ends in pairwise(starts_of(sizes)))
            return [pivots, *(part.reshaped(k * n, m) for part, n, m in zip(parts, V.dims, W.dims))]

        def accept(items: list[Any]) -> list[Morphism] | None:
            runs = (m.split_rows(n) if n else [m] * k for m, n in zip(items[1:], V.dims))
            basis: list[Morphism] = [[m.T for m in f] for f in zip(*runs)]
            if not (V.field.characteristic or all(commutes(f, V, W) for f in basis)):
                return None
            if any(m.den % self.field.p == 0 for m in items[1:]):
                raise Unlucky
            return basis

        return self.lift(compute, accept) if k else []

    def lift(
        self,
        compute: Callable[[Reduction], Sequence[Any] | None],
        accept: Callable[[list[Any]], R | None],
        rational: bool = True,
    ) -> R:
        """Lift items that are read off Hom. `rational` says that nothing outside the prime field went into them."""

        def over(field: FiniteField) -> Sequence[Any] | None:
            return None if (reduction := self.over(field)) is None else compute(reduction)

        return lift(self.V.field, self.fields(), over, accept, rational and is_real(self.V, self.W), PATIENCE)

    @property
    def is_large(self) -> bool:
        """Whether building the system again, as each further prime does, repays the short primes of NumPy."""
        return self.field.p < 2**32 or self.home.solutions.entries > PANEL**2

    def fields(self) -> Iterator[FiniteField]:
        """Beginning with `field`, unless the others are shorter."""
        if self.V.field.characteristic:
            return iter([self.field])
        others = (F for F in self.search.fields(self.V, self.W, large=self.is_large) if F.p != self.field.p)
        return others if self.is_large and self.field.p > 2**32 else chain([self.field], others)

    def over(self, field: FiniteField) -> Reduction | None:
        """None at a prime that disagrees with the first. If most do, it was the first that was unlucky."""
        if (key := (field, field.root)) not in self._reductions:
            self._reductions[key] = self._repeated(field)
            if 2 * sum(found is None for found in self._reductions.values()) > len(self._reductions) + 2:
                raise Unlucky
        return self._reductions[key]

    def _repeated(self, field: FiniteField) -> Reduction | None:
        """With the standard basis and the relations of the first prime. Now and then, the others are tested too."""
        V, W, first, enlarge = self.home
        if not (modules := pair(V, W, field, enlarge)) or not (basis := first.basis.over(modules[0])):
            return None
        rng = self.search.rng if len(self._reductions).bit_count() == 1 else None
        solutions = answer_of(system(basis, W, modules[1], enlarge).solving(rng, first.elimination.needed))
        if solutions and solutions.dimension < self.dimension:
            raise Unlucky
        alike = solutions and solutions.elimination.free == first.elimination.free
        return Reduction(V, W, solutions, enlarge) if solutions and alike else None
