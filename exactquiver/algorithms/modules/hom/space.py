"""Hom(V, W) over the field of the problem: solved modulo primes, and lifted one map at a time or as a whole."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from .... import limits
from ....linalg.base import Cells
from ....linalg.finite import FiniteField, FiniteMatrix
from ....linalg.lifting import lift
from ....linalg.subspace import Subspace
from ....proofs.modules import HomBound, Morphism
from ....quivers.module import Exact, is_real, reduced
from ....quivers.weight import Rational, dot, primitive
from ...search import Search
from ..enlargement import Enlargement, enlargement
from ..plans import starts_of
from ..unlucky_primes import PATIENCE, Unlucky, reduce, smallest_fields
from .spinning import Crowded, Family, Presentation, Solutions

R = TypeVar("R")
FEW_UNKNOWNS = 300  # up to here, neither BLAS nor a run of doubling saves what it costs
AUDIT = 8  # primes
_presentations: WeakKeyDictionary[Exact, dict[tuple[FiniteField, int], Presentation]] = WeakKeyDictionary()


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


class Reduction:
    """Hom(V, W) over one working field, in a basis that is the reduction of one and the same basis over K."""

    def __init__(self, V: Exact, W: Exact, solutions: Solutions, total: bool) -> None:
        """With `total`, the solutions are for the total spaces, as modules with one vertex."""
        self.V, self.W, self.solutions, self.total = V, W, solutions, total
        self.field: Any = solutions.W.field

    @cached_property
    def _echelon(self) -> tuple[FiniteMatrix, tuple[int, ...]]:
        """The change to the basis whose values on the generators are in echelon form; and its pivots."""
        values = self.solutions.basis().on_generators()
        pivots = values.echelon()[1]
        change = values.take_cols(pivots).solve(self.field.identity(len(pivots)))
        assert change is not None, "a homomorphism is determined by its values on generators"
        return change, pivots

    @cached_property
    def _basis(self) -> Family:
        return self.solutions.combined(self._echelon[0])

    def resembles(self, other: Reduction) -> bool:
        """Whether the two took the same course, as they do at all but finitely many primes."""
        same = self.solutions.source.generators == other.solutions.source.generators
        return same and self._echelon[1] == other._echelon[1]

    def images(self, v: int, x: FiniteMatrix) -> FiniteMatrix:
        """Of a row vector at v: one row for each element of the basis."""
        if not self.total:
            return self._basis.on_vector(v, x)
        left, right = starts_of(self.V.dims), starts_of(self.W.dims)
        x = self.field.placed(1, self.V.size, [(0, left[v], x)])
        return self._basis.on_vector(0, x).take_cols(range(right[v], right[v + 1]))

    def flat(self, coordinates: FiniteMatrix) -> FiniteMatrix:
        """For each row of coordinates, that homomorphism as one row: its transposed matrices, one after the other."""
        family, count = self.solutions.combined(coordinates @ self._echelon[0]), coordinates.rows
        blocks = [family.transposed(v) for v in range(len(self.solutions.W.dims))]
        left, right = starts_of(self.V.dims), starts_of(self.W.dims)

        def arrange(cells: list[Cells]) -> Cells:
            out: Cells = []
            for u in range(count):
                for v, (n, m) in enumerate(zip(self.V.dims, self.W.dims)):
                    block, top, side, width = (0, left[v], right[v], self.W.size) if self.total else (v, 0, 0, m)
                    for i in range(top, top + n):
                        at = (i * count + u) * width + side
                        out += cells[block][at : at + m]
            return out

        return self.field.assemble(count, dot(self.V.dims, self.W.dims), blocks, arrange)

    def morphism(self, coordinates: FiniteMatrix) -> Morphism:
        return unflattened(self.flat(coordinates), self.V, self.W)[0]


def unflattened(rows: Any, V: Exact, W: Exact) -> list[Morphism]:
    starts, field = starts_of([n * m for n, m in zip(V.dims, W.dims)]), rows.field

    def cut(entries: list[Any]) -> Morphism:
        shapes = zip(V.dims, W.dims, starts, starts[1:])
        return [field.from_entries(n, m, entries[start:stop]).T for n, m, start, stop in shapes]

    entries = rows.entries()
    return [cut(entries[u * rows.cols : (u + 1) * rows.cols]) for u in range(rows.rows)]


class Hom:
    """`dimension` is that over the working field `field`: an upper bound, and the true one unless that is unlucky."""

    def __init__(
        self,
        V: Exact,
        W: Exact,
        search: Search,
        weight: Sequence[Rational] = (),
        most: int = 0,
        known: Enlargement | None = None,
    ) -> None:
        """Both may be semistable for `weight`, and W enlarged by `known`. Past `most` unknowns, `Crowded` is raised."""
        self.V, self.W, self.search = V, W, search
        self.enlarge: Enlargement | None = None
        self.field = next(smallest_fields(search, V, W))
        self._reductions: dict[tuple[FiniteField, int], Reduction | None] = {}
        self._misfits = 0
        self._large = False
        few = max(FEW_UNKNOWNS, 2 * V.size, 2 * W.size)
        try:
            home = self._solved(self.field, min(few, most or few))
        except Crowded:
            home = self._crowded(promising_weights(V, W, weight), most, known)
        assert home is not None, "the plans succeed over their own field"
        self.home = self._reductions[self.field, self.field.root] = home
        self.dimension: int = home.solutions.dimension

    def _crowded(self, weights: Sequence[Sequence[int]], most: int, known: Enlargement | None) -> Reduction | None:
        """Solve a large system through BLAS. If it is much larger than the modules, further arrows are tried first."""
        V, W, search = self.V, self.W, self.search
        self._large = not V.field.characteristic
        self.field = next(self.fields())
        if weights and not known:
            several = max(FEW_UNKNOWNS, 6 * V.size, 6 * W.size)
            with suppress(Crowded):
                return self._solved(self.field, min(several, most or several))
        fresh = (enlargement([V] if V is W else [V, W], w, search, attempts=2) for w in weights)
        self.enlarge = known and known.shared_with(V) or next(filter(None, fresh), None)
        self.field = next(self.fields())
        return self._solved(self.field, most)

    @property
    def bound(self) -> HomBound:
        return HomBound(self.field, self.enlarge.plans if self.enlarge else [])

    def _solved(self, field: FiniteField, most: int = 0, least: int = 0) -> Reduction | None:
        V, W = self.V, self.W
        if self.enlarge is None:
            known = _presentations.setdefault(V, {})
            if (key := (field, field.root)) not in known:
                known[key] = Presentation(reduced(V, field))
            return Reduction(V, W, Solutions(known[key], reduced(W, field), None, most, least), total=False)
        A, B = self.enlarge(V, field), self.enlarge(W, field)
        if A is None or B is None:
            return None
        return Reduction(V, W, Solutions(Presentation(A), B, None, most, least), total=True)

    def fields(self) -> Iterator[FiniteField]:
        if self.enlarge:
            return self.enlarge.fields()
        V, W = self.V, self.W
        return self.search.fields(V, W, large=True) if self._large else smallest_fields(self.search, V, W)

    def over(self, field: FiniteField) -> Reduction | None:
        """None at a prime that disagrees with the first. If most do, it was the first that was unlucky."""
        if (key := (field, field.root)) not in self._reductions:
            # Every so often all relations are looked at, which shows it if the first prime had too many solutions.
            found = self._solved(field, least=self.dimension if len(self._reductions) % AUDIT else 0)
            if found and found.solutions.dimension < self.dimension:
                raise Unlucky
            fits = found is not None and found.resembles(self.home)
            self._reductions[key] = found if fits else None
            self._misfits += not fits
            if 2 * self._misfits > len(self._reductions) + 2:
                raise Unlucky
        return self._reductions[key]

    def lift(
        self,
        compute: Callable[[Reduction], Sequence[Subspace[FiniteMatrix]] | None],
        accept: Callable[[list[Subspace[Any]]], R | None],
        rational: bool = True,
    ) -> R:
        """Lift subspaces that are read off Hom. `rational` says that nothing outside the prime field went into them."""

        def over(field: FiniteField) -> Sequence[Subspace[FiniteMatrix]] | None:
            return None if (reduction := self.over(field)) is None else compute(reduction)

        return lift(self.V.field, self.fields(), over, accept, rational and is_real(self.V, self.W), PATIENCE)

    def chosen(self, choose: Callable[[Reduction], FiniteMatrix | None], rational: bool = True) -> Morphism:
        """The homomorphism whose coordinates `choose` gives over each working field."""

        def compute(reduction: Reduction) -> list[Subspace[FiniteMatrix]] | None:
            coordinates = choose(reduction)
            return None if coordinates is None else [Subspace.graph((0,), reduction.flat(coordinates))]

        def accept(spaces: list[Subspace[Any]]) -> Morphism | None:
            (f,) = unflattened(spaces[0].basis.take_cols(spaces[0].free), self.V, self.W)
            return f if commutes(f, self.V, self.W) else None

        return self.lift(compute, accept, rational)

    def element(self, coordinates: Any) -> Morphism:
        """The homomorphism with these coordinates, a row over K."""
        return self.chosen(lambda reduction: reduce(reduction.field, coordinates), coordinates.is_rational)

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
            if not all(commutes(f, self.V, self.W) for f in basis):
                return None
            if spaces[0].basis.den % self.field.p == 0:
                raise Unlucky
            return basis

        return self.lift(compute, accept) if self.dimension else []


def promising_weights(V: Exact, W: Exact, given: Sequence[Rational]) -> list[Sequence[int]]:
    """Weights for which both may be semistable, the smallest first: it has the shortest run of doubling."""
    support = [m + n for m, n in zip(V.dims, W.dims)]
    weights = {tuple(primitive(w, support)) for w in (canonical_weight(V), given) if w}
    balanced = [w for w in sorted(weights) if any(w) and not dot(w, V.dims) and not dot(w, W.dims)]
    return sorted(balanced, key=lambda w: max(map(abs, w)))
