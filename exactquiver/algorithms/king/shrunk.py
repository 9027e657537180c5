"""King maximizers from Wong sequences on the dense blow-up: run over working fields and lifted, or run exactly.

Each `yield` reports work to turns.py, and is no part of the mathematics.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from ... import limits, proofs
from ...linalg.finite import FiniteField
from ...linalg.subspace import Subspace
from ...quivers.module import Exact, ExactSub, dims_of, reduced
from ...quivers.weight import Integers, dot, primitive, sides
from ..search import Choices, Destabilized, Maximizers, Outcome, Semistable
from ..turns import CALL, PROMISING, Method, finished
from .blowup import BlowUpTooLarge, Point, points
from .wong import WongSequence

SMALLEST, LARGEST = "smallest", "largest"
LARGE = 120  # rows, from which BLAS is quicker than FLINT
ROUNDINGS = 6  # the largest entry of a coarse weight that is tried before sigma
WORTH_ROUNDING = 16  # the dimension at a vertex from which such weights save more than they cost
EXACT_BITS = 10  # of the random scalars in exact arithmetic, where their size costs time

Wanted = Callable[[Integers], bool]


class Extremes(NamedTuple):
    """Extreme maximizers, and a point whose Wong sequences over the working field have their dimensions."""

    subs: list[ExactSub]
    field: FiniteField
    point: Point


def _work(V: Exact, sigma: Integers, d: int) -> int:
    """Of building and eliminating a point."""
    size, sources = d * max(sides(sigma, V.dims)), sum(w > 0 for w in sigma)
    elimination = size**3 + 1000 * size**2 if size < LARGE else size**3 // 4 + 300 * size**2
    return elimination + 10 * CALL * sources * (len(V.maps) + len(V.dims))


def _wong_limits(V: Exact, point: Point, ends: Sequence[str], field: FiniteField | None) -> list[ExactSub] | None:
    """Over a working field, or over that of V. None if the point is not good enough."""
    sequence = WongSequence[Any](V if field is None else reduced(V, field), point)
    found = []
    for end in ends:
        limit = sequence.smallest if end == SMALLEST else sequence.largest
        if limit is None:
            return None
        found.append(limit)
    return found


def _spaces(V: Exact, point: Point, ends: Sequence[str], field: FiniteField) -> list[Subspace[Any]] | None:
    found = _wong_limits(V, point, ends, field)
    return None if found is None else [space for sub in found for space in sub]


def _lifted(
    V: Exact, candidates: Iterable[Point], ends: Sequence[str], search: Choices, wanted: Wanted = lambda dims: True
) -> Method[Extremes]:
    """At the first candidate that is good enough; None if there is none, or if its first limit is not `wanted`.

    Every subrepresentation of V reduces modulo p to one with the same dimensions. So none weighs more than the modular
    limit, and one that has the dimensions of that limit is the extreme maximizer.
    """
    lifting, n, fields = search.lifting(V), len(V.dims), None
    for point in candidates:
        fields = fields or search.fields(V, large=max(sides(point.sigma, V.dims)) >= LARGE)
        compute, work = partial(_spaces, V, point, ends), _work(V, point.sigma, point.d)
        for repeated, field in enumerate(fields):
            yield work // PROMISING if repeated else work
            if (modular := compute(field)) is None:
                break
            if not wanted(dims_of(tuple(modular[:n]))):
                return None
            if (spaces := lifting.add(field, modular, compute)) is not None:
                subs = [tuple(spaces[k * n : (k + 1) * n]) for k in range(len(ends))]
                if all(search.preserves(V, sub) for sub in subs):
                    return Extremes(subs, field, point)
    return None


def _exact(V: Exact, sigma: Integers, ends: Sequence[str], search: Choices) -> Extremes:
    """The sequence decides over the field of V. The certificate is modular, so it needs a prime that sees the same."""
    if V.field.characteristic:  # a working field is then an extension, in which nothing is lost
        return finished(_lifted(V, points(V, sigma, search), ends, search))
    candidates, subs = points(V, sigma, search, EXACT_BITS), None
    while subs is None:
        point = next(candidates)
        subs = _wong_limits(V, point, ends, None)

    def sees_the_same(field: FiniteField) -> bool:
        modular = _wong_limits(V, point, ends, field)
        return modular is not None and list(map(dims_of, modular)) == list(map(dims_of, subs))

    return Extremes(subs, next(filter(sees_the_same, search.fields(V))), point)


def _solved(V: Exact, sigma: Integers, ends: Sequence[str], search: Choices) -> Extremes:
    if search.algorithm == "wong-exact":
        return _exact(V, sigma, ends, search)
    return finished(_lifted(V, points(V, sigma, search), ends, search))


def _outcome(found: Extremes) -> Outcome:
    (smallest,) = found.subs
    if any(dims_of(smallest)):
        return Destabilized(smallest)
    return Semistable(proofs.BlowUp(found.field, found.point.record))


def decide(V: Exact, sigma: Integers, search: Choices) -> Outcome:
    """A proof that no subrepresentation has positive weight, or the smallest maximizer. The weight is primitive."""
    return _outcome(_solved(V, sigma, [SMALLEST], search))


def _roundings(sigma: Integers) -> list[Integers]:
    """The multiples of sigma whose largest entry is 1, 2, 3, ..., rounded to integers."""
    top = max(map(abs, sigma))
    weights = []
    for largest in range(1, min(top, ROUNDINGS + 1)):
        weight = primitive([(2 * largest * w + top) // (2 * top) for w in sigma])
        if min(weight) < 0 < max(weight) and weight not in weights:
            weights.append(weight)
    return weights


def by_blowup(V: Exact, sigma: Integers, search: Choices) -> Method[Outcome]:
    """`decide`, as a method that takes turns. It drops out where the blow-up would pass its limit.

    Unless V is small, the coarsest roundings of sigma go first. They find the steps of a filtration whose slopes are
    far apart, and each prime then costs one small elimination.
    """
    with suppress(BlowUpTooLarge):
        for weight in _roundings(sigma) if max(V.dims) >= WORTH_ROUNDING else ():
            yield _work(V, weight, 1) // PROMISING
            first = islice(points(V, weight, search), 1)
            if found := (yield from _lifted(V, first, [SMALLEST], search, lambda dims: dot(sigma, dims) > 0)):
                return Destabilized(found.subs[0])
        if max(sides(sigma, V.dims)) <= limits.BLOWUP:
            yield _work(V, sigma, 1)
            if found := (yield from _lifted(V, points(V, sigma, search), [SMALLEST], search)):
                return _outcome(found)
    return None


def maximizers(V: Exact, sigma: Integers, search: Choices) -> Maximizers:
    if search.algorithm != "wong-exact" and (only := _only_maximizer(V, sigma, search)):
        return only
    (smallest, largest), field, point = _solved(V, sigma, [SMALLEST, LARGEST], search)
    proper = any(dims_of(smallest)) or dims_of(largest) != V.dims
    return Maximizers(smallest, largest, proofs.BlowUp(field, point.record, extremes=proper))


def _only_maximizer(V: Exact, sigma: Integers, search: Choices) -> Maximizers | None:
    """On large input it pays to look first whether the two ends coincide. Then only one of them is lifted."""
    if max(sides(sigma, V.dims)) < LARGE or V.field.characteristic:
        return None
    point, field = next(points(V, sigma, search)), next(search.fields(V, large=True))
    ends = _wong_limits(V, point, [SMALLEST, LARGEST], field)
    if ends is None or dims_of(ends[0]) != dims_of(ends[1]):
        return None
    (only,), _, _ = _solved(V, sigma, [SMALLEST], search)
    if dims_of(only) != dims_of(ends[0]):  # the first prime was unlucky
        return None
    return Maximizers(only, only, proofs.BlowUp(field, point.record, extremes=True))
