"""A long weight as a positive combination of short ones, for all of which a representation is semistable."""

from __future__ import annotations

from fractions import Fraction

from ..algorithms.king.deciding import decide
from ..algorithms.king.walls import Terms, Vector, in_rays
from ..algorithms.search import Destabilized, Search
from ..quivers.module import Exact, dims_of
from ..quivers.weight import dot, on_support, primitive, sides
from .bases import Unlucky

SHORT = 10  # rows of a blow-up that is not worth shortening


def short_weights(V: Exact, weight: Vector, seed: int) -> Terms:
    """V is semistable for the weight. The walls of its King cone are found as they are needed."""
    sigma = on_support(weight, V.dims)
    whole = primitive(sigma)
    if not any(whole):
        return []
    itself = [(next(Fraction(s) / w for s, w in zip(sigma, whole) if w), whole)]
    if (size := sides(whole, V.dims)[0]) <= SHORT:
        return itself
    walls: list[Vector] = []
    tested = {whole}
    while True:
        terms, known = in_rays(sigma, V.dims, walls), len(walls)
        for ray in (ray for _, ray in terms if ray not in tested):
            if isinstance(outcome := decide(V, ray, Search(seed=seed)), Destabilized):
                walls.append(dims_of(outcome.sub))
            else:
                tested.add(ray)
        if any(dot(sigma, e) > 0 for e in walls):
            raise Unlucky
        if len(walls) == known:  # a determinant costs about the fourth power of its size
            return terms if sum(sides(ray, V.dims)[0] ** 4 for _, ray in terms) < size**4 else itself
