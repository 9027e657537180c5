"""A weight among the walls sigma(e) = 0 of the dimension vectors e below dim V. No matrix is looked at."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...linalg.fields import QQ
from ...progress import checkpoint
from ...quivers.weight import Rational, dot, primitive

MOST_SUMS = 2**16  # kept while looking for dimension vectors of weight 0
FIRST_BITS = 10  # of a rounded weight

Vector = Sequence[Rational]
Terms = list[tuple[Fraction, tuple[int, ...]]]


def is_off_all_walls(sigma: Sequence[int], dims: Sequence[int]) -> bool:
    """Whether 0 and dim V are known to be the only e <= dim V with sigma(e) = 0. Two halves meet in the middle."""
    small, large = {0: 1}, {0: 1}
    for w, n in zip(sigma, dims):
        if len(small) * (n + 1) > MOST_SUMS or small[0] > 2:
            return False
        if n:
            sums: dict[int, int] = {}
            for total, ways in small.items():
                for e in range(n + 1):
                    sums[total + e * w] = sums.get(total + e * w, 0) + ways
            small, large = sorted((sums, large), key=len)
    return sum(ways * large.get(-total, 0) for total, ways in small.items()) <= 2


def roundings(sigma: Sequence[int], walls: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    """Ever closer weights, of at most half the length, on the same given walls. They may cross others that are near."""
    bits, kept = max(map(abs, sigma)).bit_length(), FIRST_BITS
    kernel = QQ.matrix(len(walls), len(sigma), [n for dims in walls for n in dims]).kernel()
    free = [max(j for j, nonzero in enumerate(line.nonzero()) if nonzero) for line in kernel.split_rows()]
    while 2 * (kept + kernel.den.bit_length()) < bits:
        coordinates = QQ.matrix(1, len(free), [(sigma[j] >> (bits - kept - 1)) + 1 >> 1 for j in free])
        yield [entry[0] for entry in (coordinates @ kernel).entries()]
        kept *= 2


def _walked(x: Vector, y: Vector, walls: Sequence[Vector]) -> tuple[Fraction, list[Rational]]:
    """The greatest c for which x - c y is on the near side of all walls, and that point."""
    c = min(Fraction(dot(x, e), dot(y, e)) for e in walls if dot(y, e) < 0)
    return c, [a - c * b for a, b in zip(x, y)]


def _ray(x: Vector, equations: Sequence[Vector], walls: Sequence[Vector]) -> tuple[int, ...]:
    """An extreme ray of the smallest face that holds x. Each step reaches a further wall.

    Its direction is read off the walls alone. One that depended on x would double the digits at each step.
    """
    while True:
        checkpoint("shortening the weight")
        x = primitive(x)
        tight = [*equations, *(e for e in walls if not dot(x, e))]
        face = QQ.matrix(len(tight), len(x), [int(c) for e in tight for c in e]).kernel()
        if face.rows == 1:
            return x
        directions = (primitive([Fraction(c[0], c[-1]) for c in face.take_rows([k]).entries()]) for k in (0, 1))
        y = next(y for y in directions if dot(x, y) ** 2 < dot(x, x) * dot(y, y))  # not parallel to x
        ends = [_walked(x, z, walls)[1] for z in (y, [-c for c in y]) if any(dot(z, e) < 0 for e in walls)]
        x = min(ends, key=lambda end: sum(map(bool, end)))


def in_rays(sigma: Vector, dims: Sequence[int], walls: Sequence[Vector]) -> Terms:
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
