"""What is tried before the guaranteed path. It is fixed and bounded, and the guarantee does not rest on it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from .... import limits
from ....linalg.finite import FiniteField
from ....quivers.module import Exact
from ....quivers.weight import Integers, sides
from ...search import Choices, Destabilized, Maximizers, Outcome, Semistable
from .. import deciding, filtration
from ..blowup import BlowUpTooLarge, Point, points

POINTS = 8  # of the dense blow-up; their orders reach at least 4
DENSE_ROWS = 200  # up to which the dense blow-up is about as quick as doubling
FIELDS = 2000  # that doubling may use; each serves one run


class OutOfFields(Exception):
    """A bounded search has used up its working fields."""


class FixedSearch(Choices):
    """Its primes descend from 2^62, and its scalars are powers of one number."""

    def __init__(self, algorithm: str = "ivanyos", most_fields: int | None = None) -> None:
        self.algorithm = algorithm
        self._power, self._most_fields, self._used_fields = 1, most_fields, 0

    def fields(self, *modules: Exact, large: bool = False) -> Iterator[FiniteField]:
        for field in super().fields(*modules, large=large):
            if self._used_fields == self._most_fields:
                raise OutOfFields
            self._used_fields += 1
            yield field

    def scalars(self, rows: int, cols: int, bits: int = 24) -> list[list[int]]:
        return [[self._next_power() % (1 << bits) + 1 for _ in range(cols)] for _ in range(rows)]

    def _next_power(self) -> int:
        self._power = self._power * 37**17 % (2**61 - 1)  # a primitive root
        return self._power


def fixed_points(V: Exact, sigma: Integers) -> Iterator[Point]:
    with suppress(BlowUpTooLarge):
        yield from islice(points(V, sigma, FixedSearch()), POINTS)


def _doubling(V: Exact, sigma: Integers) -> FixedSearch | None:
    """The search for a large weight. Past the limit on blow-ups nothing could take over, so it is not cut short."""
    rows = max(sides(sigma, V.dims))
    if rows <= max(DENSE_ROWS, 2 * max(V.dims, default=0)):
        return None
    return FixedSearch("doubling", FIELDS if rows <= limits.BLOWUP else None)


def maximizers_by_doubling(V: Exact, sigma: Integers) -> Maximizers | None:
    """None if the weight is small, or the attempt fails."""
    if (search := _doubling(V, sigma)) is not None:
        with suppress(OutOfFields):
            return filtration.maximizers(V, sigma, search)
    return None


def outcome_by_doubling(V: Exact, sigma: Integers) -> Outcome | None:
    """Likewise. The first witness of doubling depends on its plan, so it gives way to the smallest maximizer."""
    if (search := _doubling(V, sigma)) is not None:
        with suppress(OutOfFields):
            outcome = deciding.decide(V, sigma, search)
            if isinstance(outcome, Semistable):
                return outcome
            return Destabilized(filtration.maximizers(V, sigma, search).smallest)
    return None
