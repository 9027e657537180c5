"""Hom(V, W) over the field of the problem: solved modulo primes, and lifted one map at a time or as a whole."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from .... import limits
from ....linalg.finite import FiniteField, FiniteMatrix
from ....linalg.lifting import lift
from ....linalg.subspace import Subspace
from ....proofs.modules import HomBound, Morphism
from ....quivers.module import Exact, Modular, is_real, reduced
from ....quivers.total_space import starts_of
from ....quivers.weight import Rational, dot, primitive
from ...search import Search
from ...turns import CALL, Method, answer_of, finished, in_turns
from ...unlucky_primes import PATIENCE, Unlucky, reduce, smallest_fields
from ..inverse_arrows import InverseArrows, inverting
from .equations import PANEL, Solutions
from .standard_basis import spin

R = TypeVar("R")


def commutes(f: Morphism, V: Exact, W: Exact) -> bool:
    return all(f[h] @ a == b @ f[t] for (t, h, a), (_, _, b) in zip(V.maps, W.maps))


def identity(V: Exact) -> Morphism:
    return [V.field.identity(n) for n in V.dims]


def composed(g: Morphism, f: Morphism) -> Morphism:
    """g after f."""
    return [b @ a for b, a in zip(g, f)]


def is_injective(f: Morphism) -> bool:
    return all(m.rank() == m.cols for m in f)


def canonical_weight(V: Exact) -> list[int]:
    """e -> <d, e> - <e, d> for the Euler form and d = dim V."""
    weight = [0] * len(V.dims)
    for t, h, _ in V.maps:
        weight[t] += V.dims[h]
        weight[h] -= V.dims[t]
    return weight


def promising_weights(V: Exact, W: Exact, given: Sequence[Rational]) -> list[Sequence[int]]:
    """Weights for which both may be semistable, the smallest first: it has the shortest run of doubling."""
    support = [m + n for m, n in zip(V.dims, W.dims)]
    weights = {tuple(primitive(w, support)) for w in (canonical_weight(V), given) if w}
    balanced = [w for w in sorted(weights) if any(w) and not dot(w, V.dims) and not dot(w, W.dims)]
    return sorted(balanced, key=lambda w: max(map(abs, w)))


class Reduction(NamedTuple):
    """Hom(V, W) over one working field, in a basis that is the reduction of one and the same basis over K.

    With further arrows from `enlarge`, the solutions are for the total spaces, as modules with one vertex.
    """

    V: Exact
    W: Exact
    solutions: Solutions
    enlarge: InverseArrows | None = None

    @property
    def field(self) -> Any:
        return self.solutions.field

    def images(self, v: int, x: FiniteMatrix) -> FiniteMatrix:
        """Of a row vector at v: one row for each element of the basis."""
        if not self.enlarge:
            return self.solutions.on_vector(v, x)
        left, right = starts_of(self.V.dims), starts_of(self.W.dims)
        x = self.field.placed(1, self.V.size, [(0, left[v], x)])
        return self.solutions.on_vector(0, x).take_cols(range(right[v], right[v + 1]))

    def _transposes(self, coordinates: FiniteMatrix) -> list[FiniteMatrix]:
        found = self.solutions.transposes(coordinates)
        if not self.enlarge:
            return found
        left, right, tops = starts_of(self.V.dims), starts_of(self.W.dims), range(0, found[0].rows, self.V.size)
        rows = ([top + i for top in tops for i in range(*ends)] for ends in zip(left, left[1:]))
        return [found[0].take_rows(own).take_cols(range(*ends)) for own, ends in zip(rows, zip(right, right[1:]))]

    def flat(self, coordinates: FiniteMatrix) -> FiniteMatrix:
        """For each row of coordinates, that homomorphism as one row: its transposed matrices, one after the other."""
        count = coordinates.rows
        return self.field.beside(
            [m.reshaped(count, m.rows * m.cols // count) for m in self._transposes(coordinates)], count
        )

    def morphism(self, coordinates: FiniteMatrix) -> Morphism:
        return [m.T for m in self._transposes(coordinates)]


def unflattened(rows: Any, V: Exact, W: Exact) -> list[Morphism]:
    starts, K = starts_of([n * m for n, m in zip(V.dims, W.dims)]), rows.field
    cells, matrix = (rows.integers(), K.matrix) if K.characteristic else (rows.entries(), K.from_entries)
    shapes = list(zip(V.dims, W.dims, starts))
    tops = (u * rows.cols for u in range(rows.rows))
    return [[matrix(n, m, cells[top + at : top + at + n * m]).T for n, m, at in shapes] for top in tops]


def _pair(V: Exact, W: Exact, field: FiniteField, enlarge: InverseArrows | None) -> tuple[Modular, Modular] | None:
    """The two modules over a working field, unless a plan for further arrows fails there."""
    over = enlarge or reduced
    A = over(V, field)
    B = A if W is V else over(W, field)
    return None if A is None or B is None else (A, B)


def _solving(
    V: Exact, W: Exact, field: FiniteField, search: Search, enlarge: InverseArrows | None
) -> Method[Reduction]:
    yield sum(3 * CALL * n + n**3 for n in V.dims)
    pair = _pair(V, W, field, enlarge)
    assert pair is not None, "the plans succeed over their own field"
    basis = spin(pair[0], rng=search.rng if field == V.field else None)
    if not (enlarge or V.field.characteristic) and sum(W.dims[seed.vertex] for seed in basis.seeds) > PANEL:
        pair = _pair(V, W, next(search.fields(V, W, large=True)), None) or pair  # the system repays loading NumPy
        basis = spin(pair[0])
    solutions = yield from Solutions(basis, pair[1]).solving(search.rng)
    return Reduction(V, W, solutions, enlarge) if solutions else None


def solving(
    V: Exact, W: Exact, search: Search, weight: Sequence[Rational] = (), known: InverseArrows | None = None
) -> Method[Reduction]:
    """Hom over a first working field. Both may be semistable for `weight`, and W enlarged by `known`.

    Where they are semistable, further arrows leave Hom as it is, and far fewer seeds. The two systems take turns.
    """

    def enlarged() -> Method[Reduction]:
        enlarge = None
        if known:
            yield (100 * CALL + 10 * V.size**3) * max((w.numerator.bit_length() for w in weight), default=1)
            enlarge = known.shared_with(V)
        if not enlarge:
            yield (100 * CALL + 10 * (V.size**3 + W.size**3)) * len(V.dims)
            modules = [V] if V is W else [V, W]
            enlarge = yield from in_turns([inverting(modules, w, search) for w in promising_weights(V, W, weight)])
        return (yield from _solving(V, W, enlarge.field, search, enlarge)) if enlarge else None

    return in_turns([_solving(V, W, next(smallest_fields(search, V, W)), search, None), enlarged()])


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

    def fields(self) -> Iterator[FiniteField]:
        """Beginning with `field`."""
        V, W = self.V, self.W
        if self.home.enlarge:
            return self.home.enlarge.fields()
        usual = self.field == next(smallest_fields(self.search, V, W))
        return smallest_fields(self.search, V, W) if usual else self.search.fields(V, W, large=True)

    def over(self, field: FiniteField) -> Reduction | None:
        """None at a prime that disagrees with the first. If most do, it was the first that was unlucky."""
        if (key := (field, field.root)) not in self._reductions:
            self._reductions[key] = self._repeated(field)
            if 2 * sum(found is None for found in self._reductions.values()) > len(self._reductions) + 2:
                raise Unlucky
        return self._reductions[key]

    def _repeated(self, field: FiniteField) -> Reduction | None:
        """With the standard basis and the relations that served at the first prime."""
        V, W, first, enlarge = self.home
        if not (pair := _pair(V, W, field, enlarge)) or not (basis := first.basis.over(pair[0])):
            return None
        solutions = answer_of(Solutions(basis, pair[1]).solving(self.search.rng, first.elimination.needed))
        if solutions and solutions.dimension < self.dimension:
            raise Unlucky
        alike = solutions and solutions.elimination.free == first.elimination.free
        return Reduction(V, W, solutions, enlarge) if solutions and alike else None

    def lift(
        self,
        compute: Callable[[Reduction], Sequence[Subspace[FiniteMatrix]] | None],
        accept: Callable[[list[Subspace[Any]]], R | None],
        rational: bool = True,
        fields: Iterator[FiniteField] | None = None,
    ) -> R:
        """Lift subspaces that are read off Hom. `rational` says that nothing outside the prime field went into them."""

        def over(field: FiniteField) -> Sequence[Subspace[FiniteMatrix]] | None:
            return None if (reduction := self.over(field)) is None else compute(reduction)

        return lift(self.V.field, fields or self.fields(), over, accept, rational and is_real(self.V, self.W), PATIENCE)

    def element(self, coordinates: Any) -> Morphism:
        """The homomorphism with these coordinates, a row over K."""
        if self.field == self.V.field:
            return [m.over(self.V.field) for m in self.glimpse(coordinates)]

        def compute(reduction: Reduction) -> list[Subspace[FiniteMatrix]]:
            return [Subspace.graph((0,), reduction.flat(reduce(reduction.field, coordinates)))]

        def accept(spaces: list[Subspace[Any]]) -> Morphism | None:
            (f,) = unflattened(spaces[0].basis.take_cols(spaces[0].free), self.V, self.W)
            return f if commutes(f, self.V, self.W) else None

        return self.lift(compute, accept, coordinates.is_rational)

    def glimpse(self, coordinates: Any) -> Morphism:
        """The same over the working field only, which is much cheaper."""
        return self.home.morphism(reduce(self.field, coordinates))

    def random_coordinates(self, bits: int) -> Any:
        """Uniform over a finite field, and otherwise integers of so many bits."""
        K, draw = self.V.field, self.search.rng.randrange
        values = [draw(K.order) if K.order else draw(-(2**bits), 2**bits + 1) for _ in range(self.dimension)]
        return K.matrix(1, self.dimension, values)

    def basis(self) -> list[Morphism]:
        """The echelon basis, for the order of `Reduction.flat`."""
        size = dot(self.V.dims, self.W.dims)
        limits.enforce(self.dimension * size, limits.ENTRIES, "the size of a basis of Hom")

        def compute(reduction: Reduction) -> list[Subspace[FiniteMatrix]]:
            return [Subspace.spanned(reduction.flat(reduction.field.identity(self.dimension)))]

        def accept(spaces: list[Subspace[Any]]) -> list[Morphism] | None:
            basis = unflattened(spaces[0].basis, self.V, self.W)
            right = all(commutes(f, self.V, self.W) for f in basis)
            if spaces[0].basis.den % self.field.p == 0 if right else self.V.field.characteristic:
                raise Unlucky
            return basis if right else None

        V, W = self.V, self.W
        if self.dimension * size > PANEL**2 and not V.field.characteristic:  # arrays are reshaped for free
            return self.lift(compute, accept, fields=self.search.fields(V, W, large=True))
        return self.lift(compute, accept) if self.dimension else []
