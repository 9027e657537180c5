"""The socle filtration of a semistable module. It is canonical, so it is found modulo primes and lifted."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from itertools import islice
from typing import NamedTuple

from ....linalg.finite import FiniteField
from ....linalg.subspace import Subspace
from ....quivers.module import Exact, ExactSub, annihilator, reduced
from ....quivers.pieces import Layer, layers_of
from ....quivers.total_space import by_vertices
from ...flows import residual
from ...programs.nilpotent import NotNilpotent, nilpotent_series
from ...unlucky_primes import smallest_fields
from ..flags import lifted_flag
from .weighted import Weighted


class Series(NamedTuple):
    """The nonzero members of the filtration. A brief one has the socle, and a small part of the next layer if any."""

    steps: list[ExactSub]
    nilpotent: bool = False  # whether the weight and all long paths vanish

    def layers(self, X: Weighted) -> list[Weighted]:
        """A single layer is X itself, for which some work has been done already."""
        V, pairs = X.V, zip([X.V.zero(), *self.steps], self.steps)
        return [X] if len(self.steps) == 1 else [X.subquotient(V.factor(lower, upper)) for lower, upper in pairs]


def socle_series(X: Weighted, brief: bool = False) -> Series:
    return by_structure(X, brief) or Series(lifted_flag(X.V, X.fields(), lambda field: _socles(X, field, brief)))


def by_structure(X: Weighted, brief: bool = False) -> Series | None:
    """Where the stable factors are known beforehand. This needs no total space, and so serves on many vertices."""
    V = X.V
    if X.has_no_smaller_solution:
        return Series([V.full()] if V.size else [])
    with suppress(NotNilpotent):
        if not any(X.sigma):
            compute = partial(_kernels_of_paths, V, brief)
            return Series(lifted_flag(V, smallest_fields(X.search, V), compute, lowering=V), nilpotent=True)
    return Series(list(islice(residual.socle_series(V, X.weight), 2 if brief else None))) if max(V.dims) == 1 else None


def _kernels_of_paths(V: Exact, brief: bool, field: FiniteField) -> list[Layer]:
    """The vectors that all paths of length j kill, for j = 1, 2, ..., if these exhaust V."""
    modular = reduced(V, field)
    _, *equations = nilpotent_series(modular.dual)
    layers = layers_of(modular, list(map(annihilator, equations[:2] if brief else equations)))
    if brief and len(layers) == 2:
        v, space = next(iter(layers[1].items()))
        layers[1] = {v: Subspace(space.basis.take_rows([0]), space.pivots[:1])}
    return layers


def _socles(X: Weighted, field: FiniteField, brief: bool) -> list[Layer] | None:
    if (chopped := X.over(field)) is None:
        return None
    socles = list(islice(chopped.socles(), 2 if brief else None))
    spaces = [socle.space for socle in socles]
    if brief and len(socles) == 2:  # what one vector generates; to be lifted, it must not depend on the prime
        smallest = min((summand.rows for summand in socles[1].summands), key=lambda rows: rows.rows)
        total, seed = chopped.elements.V, smallest if X.V.field.characteristic else spaces[1].basis.take_rows([0])
        spaces[1] = layers_of(total, [(spaces[0],), total.generated([(0, spaces[0].basis), (0, seed)])])[1][0]
    return [by_vertices(space, X.V.dims) for space in spaces]
