"""A flag of submodules that depends on no choice is found modulo primes, and lifted layer by layer."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ...linalg.finite import FiniteField
from ...linalg.lifting import lift
from ...quivers.module import Exact, ExactSub, generic_row, is_real
from ...quivers.pieces import Layer, members
from ..unlucky_primes import PATIENCE


def _maps_into(V: Exact, layers: Sequence[Layer], targets: Sequence[ExactSub]) -> bool:
    """Whether the arrows send each layer into its target. One vector stands for all, as the checker's test is exact."""
    for layer, target in zip(layers, targets):
        x = {v: generic_row(V.field, space.dim) @ space.basis for v, space in layer.items()}
        if any(target[h].residual(x[t] @ m) for h, t, m in V.dual.maps if t in layer):
            return False
    return True


def lifted_flag(
    V: Exact,
    fields: Iterator[FiniteField],
    compute: Callable[[FiniteField], list[Layer] | None],
    lowering: Exact | None = None,
) -> list[ExactSub]:
    """The submodules that have these layers over each field. The arrows of `lowering` send each into the one before."""

    def items(field: FiniteField) -> list[Any] | None:
        if (layers := compute(field)) is None:
            return None
        return [tuple(map(tuple, layers)), *(space for layer in layers for space in layer.values())]

    def accept(found: list[Any]) -> list[ExactSub] | None:
        spaces = iter(found[1:])
        layers = [{v: next(spaces) for v in vertices} for vertices in found[0]]
        steps = list(members(V, layers))
        tests = [(V, steps)] * (lowering is not V) + ([(lowering, [V.zero(), *steps])] if lowering else [])
        return steps if V.field.characteristic or all(_maps_into(U, layers, own) for U, own in tests) else None

    return lift(V.field, fields, items, accept, is_real(V), PATIENCE)
