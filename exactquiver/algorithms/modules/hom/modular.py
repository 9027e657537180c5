"""Hom(V, W) over one working field, with inverse arrows where they make the system smaller."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ....linalg.finite import FiniteField, FiniteMatrix
from ....quivers.maps import Morphism
from ....quivers.module import Exact, Modular, reduced
from ....quivers.roots import canonical_weight
from ....quivers.total_space import starts_of
from ....quivers.weight import Rational, dot, primitive
from ...search import Search
from ...turns import CALL, Method, in_turns
from ...unlucky_primes import smallest_fields
from ..inverse_arrows import InverseArrows, inverting
from .equations import PANEL, Solutions
from .standard_basis import StandardBasis, spin


class Reduction(NamedTuple):
    """Its basis is the reduction of one and the same basis over K.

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

    def transposes(self, coordinates: FiniteMatrix) -> list[FiniteMatrix]:
        """As for `Solutions`."""
        found = self.solutions.transposes(coordinates)
        if not self.enlarge:
            return found
        left, right, tops = starts_of(self.V.dims), starts_of(self.W.dims), range(0, found[0].rows, self.V.size)
        rows = ([top + i for top in tops for i in range(*ends)] for ends in zip(left, left[1:]))
        return [found[0].take_rows(own).take_cols(range(*ends)) for own, ends in zip(rows, zip(right, right[1:]))]

    def morphism(self, coordinates: FiniteMatrix) -> Morphism:
        return [m.T for m in self.transposes(coordinates)]


def pair(V: Exact, W: Exact, field: FiniteField, enlarge: InverseArrows | None) -> tuple[Modular, Modular] | None:
    """The two modules over a working field, unless a plan for further arrows fails there."""
    over = enlarge or reduced
    A = over(V, field)
    B = A if W is V else over(W, field)
    return None if A is None or B is None else (A, B)


def system(basis: StandardBasis, W: Exact, target: Modular, enlarge: InverseArrows | None) -> Solutions:
    """The last unknowns stay free. On a total space those are put at the sources, which gives the shortest maps."""
    if not enlarge or W.field.characteristic:
        return Solutions(basis, target)
    weights = [w for w, n in zip(canonical_weight(W), W.dims) for _ in range(n)]
    units = target.field.units(sorted(range(W.size), key=weights.__getitem__), W.size)
    return Solutions(basis, target, dict.fromkeys(range(len(basis.seeds)), units))


def _solving(
    V: Exact, W: Exact, field: FiniteField, search: Search, enlarge: InverseArrows | None
) -> Method[Reduction]:
    yield sum(3 * CALL * n + n**3 for n in V.dims)
    modules = pair(V, W, field, enlarge)
    assert modules is not None, "the plans succeed over their own field"
    basis = spin(modules[0], rng=search.rng if field == V.field else None)
    if not (enlarge or V.field.characteristic) and sum(W.dims[seed.vertex] for seed in basis.seeds) > PANEL:
        modules = pair(V, W, next(search.fields(V, W, large=True)), None) or modules  # this repays loading NumPy
        basis = spin(modules[0])
    solutions = yield from system(basis, W, modules[1], enlarge).solving(search.rng)
    return Reduction(V, W, solutions, enlarge) if solutions else None


def _promising_weights(V: Exact, W: Exact, given: Sequence[Rational]) -> list[Sequence[int]]:
    """Weights for which both may be semistable, the smallest first: it has the shortest run of doubling."""
    support = [m + n for m, n in zip(V.dims, W.dims)]
    weights = {tuple(primitive(w, support)) for w in (canonical_weight(V), given) if w}
    balanced = [w for w in sorted(weights) if any(w) and not dot(w, V.dims) and not dot(w, W.dims)]
    return sorted(balanced, key=lambda w: max(map(abs, w)))


def solving(
    V: Exact, W: Exact, search: Search, weight: Sequence[Rational] = (), known: InverseArrows | None = None
) -> Method[Reduction]:
    """Over a first working field. Both may be semistable for `weight`, and W enlarged by `known`.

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
            enlarge = yield from in_turns([inverting(modules, w, search) for w in _promising_weights(V, W, weight)])
        return (yield from _solving(V, W, enlarge.field, search, enlarge)) if enlarge else None

    return in_turns([_solving(V, W, next(smallest_fields(search, V, W)), search, None), enlarged()])
