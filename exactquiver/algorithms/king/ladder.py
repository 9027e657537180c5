"""The ladder of doubling: plans that grow more generous rung by rung, and what one step of a plan costs."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from ... import limits
from ...errors import LimitError
from ...proofs import Plan
from ...quivers.module import Exact
from ...quivers.weight import Integers
from ..search import Choices
from ..turns import CALL
from .paths import fewest_paths

FIRST_RUNGS = 5  # which are tried before any other method


def _sides(sigma: Integers, dims: Integers, dual: bool) -> tuple[int, int]:
    """The dimensions at the sources and at the sinks. Duality exchanges them."""
    sources = sum(n for w, n in zip(sigma, dims) if w > 0)
    sinks = sum(n for w, n in zip(sigma, dims) if w < 0)
    return (sinks, sources) if dual else (sources, sinks)


def _ports(sources: int, sinks: int) -> int:
    """Enough for their images to span a state, whose dimension is up to sources + 2 sinks."""
    ratio = -(-sources // max(sinks, 1))  # rounded up
    return max(4, ratio + 2)


def _work(sources: int, sinks: int, ports: int, spare: int) -> int:
    """Of one quotient, in multiplications."""
    size = sources // 2 + sinks // 2 + spare * sinks
    elimination = 12 * size**3
    products = 4 * ports * size**2 * sinks
    combinations = 12 * ports**2 * (CALL + 6 * size * sinks)
    return elimination + products + combinations


def work_of_a_quotient(V: Exact, plan: Plan) -> int:
    sources, sinks = _sides(plan.weight, V.dims, plan.dual)
    return _work(sources, sinks, plan.ports, plan.spare)


def _dual_is_cheaper(sigma: Integers, dims: Integers) -> bool:
    sources, sinks = _sides(sigma, dims, dual=False)
    return _work(sinks, sources, _ports(sinks, sources), 1) < _work(sources, sinks, _ports(sources, sinks), 1)


def ladder(V: Exact, sigma: Integers, search: Choices) -> Iterator[Plan]:
    """Every fourth rung is on the dearer side. The ladder ends where a map psi would pass the limit on blow-ups.

    Each quotient is a blow-up of its own, of an order about the number of copies that it takes. So where V needs a
    multiple of the weight, as exterior multiplication does, it needs spare copies too.
    """
    prefer_dual, fewest = _dual_is_cheaper(sigma, V.dims), fewest_paths(sigma, V.dims)
    for rung in count():
        dual = not prefer_dual if rung % 4 == 3 else prefer_dual
        sources, sinks = _sides(sigma, V.dims, dual)
        level = rung - (rung + 1) // 4  # the other side repeats the level before it
        multiple, spare = 2**level, 1 + level
        ports = max(_ports(sources, sinks), fewest + 1) * 3**level // 2**level
        if 2 * sources + (2 * spare + 1) * sinks > limits.BLOWUP or ports * V.size**2 > limits.ENTRIES:
            return
        order, cyclic = (V.dual if dual else V).arrow_order
        passes = min(max(2, fewest) << rung, V.size) if cyclic else 1  # k passes hold every path of length k
        ((seed,),) = search.scalars(1, 1, 32)
        yield Plan(tuple(multiple * w for w in sigma), dual, order[::-1] * passes, ports, spare, seed)


def plans(V: Exact, sigma: Integers, search: Choices) -> Iterator[Plan]:
    """The ladder, for a caller who knows that V is semistable. Past the size limit, a `LimitError`."""
    yield from ladder(V, sigma, search)
    raise LimitError(f"undecided: doubling would pass the limit of {limits.BLOWUP} rows")
