"""Which search `auto` runs, and for how long. Costs are estimates in seconds, never clock readings.

Each constant comes from the part of `python -m benchmarks thresholds` that is named beside it.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import isqrt

from .. import limits
from ..quivers.module import Exact
from ..quivers.weight import Integers, sides

BLOWUP_ENTRY, BLOWUP_CUBE = 5e-7, 3e-10  # "blow-up cost": finding and checking a point, per entry and per size cubed
ALWAYS_BLOW_UP = 0.012  # "blow-up against scaling": below this cost nothing else is quicker
FIRST_SCALING = 0.06  # the same part: below this cost scaling does not win enough to repay loading NumPy
SIDE_SHARE = 0.4  # the same part: the share of the blow-up's cost that may go to attempts to avoid it
FLOW_NODE = 2e-4  # "flow against blow-up": a flow costs about this per arrow, times the largest dimension
RAY_BY_SCALING = 0.025  # "blow-up against scaling": about what a small weight costs once scaling takes over
GROWTH = 3


def blowup_size(V: Exact, sigma: Integers) -> int:
    return max(sides(sigma, V.dims))


def size_cost(size: int) -> float:
    return float("inf") if size > limits.BLOWUP else size * size * (BLOWUP_ENTRY + BLOWUP_CUBE * size)


def blowup_cost(V: Exact, sigma: Integers) -> float:
    return size_cost(blowup_size(V, sigma))


def affordable_size(budget: float) -> int:
    budget = min(budget, size_cost(limits.BLOWUP) * GROWTH)
    return min(isqrt(int(budget / BLOWUP_ENTRY)), int((budget / BLOWUP_CUBE) ** (1 / 3)), limits.BLOWUP)


def is_cheap(V: Exact, sigma: Integers) -> bool:
    """Whether the blow-up is small, or not much larger than V itself."""
    return blowup_cost(V, sigma) <= ALWAYS_BLOW_UP or blowup_size(V, sigma) <= min(V.size, limits.BLOWUP)


def flow_wins(V: Exact, sigma: Integers) -> bool:
    """Given that all arrows have rank at most one."""
    return FLOW_NODE * len(V.maps) * max(V.dims, default=0) < blowup_cost(V, sigma)


def decomposition_cost(V: Exact, sigma: Integers) -> float:
    """Of the cutting-plane method: about one small weight for each weighted vertex. It gains nothing on two."""
    k = sum(map(bool, sigma))
    size = 2 * V.size * min(max(V.dims), 2 * k)
    if k <= 2 or 4 * size > blowup_size(V, sigma):
        return float("inf")
    return k * (1e-4 * k * k + min(size_cost(size // 2), RAY_BY_SCALING))


def budgets(V: Exact, sigma: Integers) -> Iterator[float]:
    """Growing budgets for the searches that avoid the blow-up, as long as these are worth trying."""
    budget = GROWTH * max(size_cost(min(V.size * 5 // 8, limits.BLOWUP)), ALWAYS_BLOW_UP / 8)
    last = min(
        SIDE_SHARE * blowup_cost(V, sigma), GROWTH * size_cost(limits.BLOWUP), max(decomposition_cost(V, sigma), budget)
    )
    while budget <= last:
        yield budget
        budget *= GROWTH
