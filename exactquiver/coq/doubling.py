"""Find a run of doubling for library/Doubling.v, which draws the same scalars as `Run` and so meets the same ranks."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import count
from random import Random
from typing import TypeVar

from .. import limits
from ..algorithms.king.horner import Quotient, Run
from ..algorithms.king.paths import fewest_paths
from ..errors import LimitError
from ..linalg.finite import FiniteField
from ..proofs import Plan
from ..quivers.module import Exact, reduced
from ..quivers.weight import Integers, primitive
from .factor import Factor
from .rules import Doubling
from .working import large_field, smaller_fields

T = TypeVar("T")

SEEDS = 4  # that are tried in each field


def doubling(factor: Factor, sigma: Integers) -> Doubling:
    """The factor must be semistable."""
    return continued(factor, sigma, lambda run, last: last)[0]


def continued(factor: Factor, sigma: Integers, finish: Callable[[Run, Quotient], T | None]) -> tuple[Doubling, T]:
    """A run that passes, and what `finish` makes of it. If that is None, the search goes on.

    A large field tells whether a plan is generous enough. A smaller one, where Coq is quicker, may then do with luck.
    """
    V, rng = factor.numerators, Random(0)

    def attempt(plan: Plan, field: FiniteField) -> tuple[Doubling, T] | None:
        plan = plan._replace(seed=rng.getrandbits(32))
        run = Run(reduced(V, field), plan)
        for last in run:
            if last.nullity:
                return None
        ratio = next((Fraction(s, w) for s, w in zip(sigma, plan.weight) if w), Fraction(1))
        found = finish(run, last)
        return None if found is None else (Doubling(factor.frames, field, ratio, plan), found)

    for rung, plan in _plans(V, primitive(sigma, V.dims)):
        steps = max(map(abs, plan.weight), default=0).bit_length() + V.size
        large = large_field(V.field, rung, steps)
        if found := attempt(plan, large):
            cheaper = (attempt(plan, field) for field in smaller_fields(V.field, large) for _ in range(SEEDS))
            return next(filter(None, cheaper), found)
    raise LimitError(f"doubling for Coq would pass the limit of {limits.BLOWUP} rows")


def _plans(V: Exact, sigma: Integers) -> Iterator[tuple[int, Plan]]:
    """Rungs of ever more generous plans, whose seeds are still to be drawn. Each has the cheaper side first.

    Both sides are needed: the two states of a level share all below them, which starves a heavy source.
    """
    plus, minus = (sum(n for w, n in zip(sigma, V.dims) if sign * w > 0) for sign in (1, -1))
    fewest = fewest_paths(sigma, V.dims)
    for rung in count():
        growth = max(rung - 1, 0)
        multiple, spare = 2**growth, (rung + 2) // 3 + rung // 4
        sides = []
        for dual, sources, sinks in (False, plus, minus), (True, minus, plus):
            ports = max(4, -(-sources // max(sinks, 1)) + 2, fewest + 1) * 3**growth // 2**growth
            rows = sources + 2 * (spare + 1) * sinks
            order, cyclic = (V.dual if dual else V).arrow_order
            passes = min(max(2, fewest) << rung, V.size) if cyclic else 1  # k passes hold every path of length k
            if rows <= limits.BLOWUP and ports * (ports + V.size**2) <= limits.ENTRIES:
                plan = Plan(tuple(multiple * w for w in sigma), dual, order[::-1] * passes, ports, spare, 0)
                sides.append((rows**2 * (rows + ports * sinks), plan))
        if not sides:
            return
        yield from ((rung, plan) for _, plan in sorted(sides))
