"""Subrepresentations found without the large weight: by signs alone, and as maximizers of small weights near it."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from ..linalg.exact import QI
from ..quivers.module import Exact, ExactSub, annihilator, dims_of, reduced
from ..quivers.weight import Integers, dot, primitive, sides
from .search import Search
from .shrunk import LARGEST, SMALLEST, Shrunk

LARGEST_D = 2  # a nearby weight that needs a larger blow-up is dropped


def by_signs(V: Exact, sigma: Integers, search: Search) -> ExactSub | None:
    """For a balanced weight, the subrepresentation of positive weight that a singular marginal shows, if any."""
    field = next(search.fields(V))
    for module, sign in ((V, 1), (V.dual, -1)):
        side = [v for v, w in enumerate(sigma) if sign * w > 0]
        modular = reduced(module, field).generated((v, field.identity(V.dims[v])) for v in side)
        if dot(sigma, dims_of(modular)):
            sub = module.generated((v, QI.identity(V.dims[v])) for v in side)
            if dot(sigma, dims_of(sub)):
                return sub if sign > 0 else annihilator(sub)
    return None


def weights(sigma: Integers, dims: Integers, size: int) -> list[Integers]:
    """The best roundings of multiples of sigma whose blow-up has at most this size: to nearest, down, and up.

    On two vertices the last two are the Farey neighbours of the slope.
    """
    top, best = max(map(abs, sigma)), {}
    for m in range(1, size + 1):
        fitted = False
        for way, offset in enumerate((top // 2, 0, top - 1)):
            rounded = [(m * w + offset) // top for w in sigma]
            if max(sides(rounded, dims)) <= size:
                fitted = True
                error = Fraction(sum(abs(r * top - m * w) * n for r, w, n in zip(rounded, sigma, dims)), m)
                if min(rounded) < 0 < max(rounded) and (way not in best or error < best[way][0]):
                    best[way] = error, primitive(rounded)
        if not fitted:
            break
    return list(dict.fromkeys(weight for _, weight in best.values()))


def maximizers(V: Exact, sigma: Integers, weight: Integers, search: Search) -> Iterator[ExactSub]:
    """Proper extreme maximizers of the small weight on which sigma is not negative. Only those are lifted."""
    shrunk = Shrunk(V, weight, search)
    for end in (SMALLEST, LARGEST):
        guess = shrunk.guess(end, LARGEST_D)
        if guess is None:
            return
        if _useful(V, sigma, guess):
            (sub,), _ = shrunk.solve(end)
            if _useful(V, sigma, dims_of(sub)):
                yield sub


def _useful(V: Exact, sigma: Integers, dims: Integers) -> bool:
    return 0 < sum(dims) < V.size and dot(sigma, dims) >= 0
