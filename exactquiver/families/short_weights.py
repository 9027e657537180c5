"""A long weight as a positive combination of short ones, for all of which a representation is semistable."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ..algorithms.king.deciding import decide
from ..algorithms.search import Destabilized, Search
from ..linalg.fields import QQ
from ..progress import checkpoint
from ..quivers.module import Exact, dims_of
from ..quivers.weight import Rational, dot, on_support, primitive, sides
from .bases import Unlucky

SHORT = 10  # rows of a blow-up that is not worth shortening
Vector = Sequence[Rational]
Terms = list[tuple[Fraction, tuple[int, ...]]]


def _walked(x: Vector, y: Vector, walls: Sequence[Vector]) -> tuple[Fraction, list[Rational]]:
    """The greatest c for which x - c y is on the near side of all walls, and that point."""
    c = min(Fraction(dot(x, e), dot(y, e)) for e in walls if dot(y, e) < 0)
    return c, [a - c * b for a, b in zip(x, y)]


def _ray(x: Vector, equations: Sequence[Vector], walls: Sequence[Vector]) -> tuple[int, ...]:
    """An extreme ray of the smallest face that holds x. Each step reaches a further wall."""
    while True:
        checkpoint("shortening the weight")
        x = primitive(x)
        tight = [*equations, *(e for e in walls if not dot(x, e)), x]
        directions = QQ.matrix(len(tight), len(x), [int(c) for e in tight for c in e]).kernel()
        if not directions.rows:
            return x
        y = primitive([Fraction(c[0], c[-1]) for c in directions.take_rows([0]).entries()])
        ends = [_walked(x, z, walls)[1] for z in (y, [-c for c in y]) if any(dot(z, e) < 0 for e in walls)]
        x = min(ends, key=lambda end: sum(map(bool, end)))


def _in_rays(sigma: Vector, dims: Sequence[int], walls: Sequence[Vector]) -> Terms:
    """Caratheodory's theorem, in the cone of the weights with the signs of sigma that the walls cut out."""
    units = [[int(v == w) for w in range(len(dims))] for v in range(len(dims))]
    equations = [dims, *(e for e, s in zip(units, sigma) if not s)]
    walls = [*walls, *([-c if s > 0 else c for c in e] for e, s in zip(units, sigma) if s)]
    terms = []
    while any(sigma):
        ray = _ray(sigma, equations, walls)
        c, sigma = _walked(sigma, ray, walls)
        terms.append((c, ray))
    return terms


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
        terms, known = _in_rays(sigma, V.dims, walls), len(walls)
        for ray in (ray for _, ray in terms if ray not in tested):
            if isinstance(outcome := decide(V, ray, Search(seed=seed)), Destabilized):
                walls.append(dims_of(outcome.sub))
            else:
                tested.add(ray)
        if any(dot(sigma, e) > 0 for e in walls):
            raise Unlucky
        if len(walls) == known:  # a determinant costs about the fourth power of its size
            return terms if sum(sides(ray, V.dims)[0] ** 4 for _, ray in terms) < size**4 else itself
