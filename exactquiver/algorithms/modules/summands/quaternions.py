"""A quaternion algebra of endomorphisms: a place where it ramifies, or else a zero divisor.

The algebra has a centre Z, and generators with i^2 = a, j^2 = b in Z and i j = -j i. It is a division algebra if the
Hilbert symbol of a and b is -1 at some place. Over Q the converse holds too.
"""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import Any, NamedTuple

from ....linalg.base import coefficients_of
from ....linalg.exact import QQ
from ....quivers.maps import Morphism, composed, identity
from ....quivers.module import Exact
from ...arithmetic.polynomials import fmpz_poly
from ...arithmetic.quadratic_forms import square_root


class Algebra(NamedTuple):
    """z generates the centre over Q, with g(z) = 0, i^2 = a(z) and j^2 = b(z) for polynomials over the integers."""

    z: Morphism
    i: Morphism
    j: Morphism
    g: Any
    a: Any
    b: Any


def _commutator(f: Morphism, g: Morphism) -> Morphism:
    return [x @ y - y @ x for x, y in zip(f, g)]


def _over_rationals(K: Any, maps: Sequence[Morphism]) -> Any:
    """A row for each map: the coefficients of all its entries."""
    cells = [(c, x[-1]) for f in maps for m in f for x in m.entries() for c in coefficients_of(x, K.degree)]
    return QQ.from_entries(len(maps), len(cells) // len(maps), cells)


def generated(V: Exact, f: Morphism, h: Morphism, degree: int) -> Algebra | None:
    """The quaternion algebra of two endomorphisms, if they generate one whose centre has this degree over Q.

    A commutator i has the trace 0, and f - i f / i is the part of f that anticommutes with it.
    """
    K, i = V.field, _commutator(f, h)
    if any(m.rank() < m.rows for m in i):
        return None
    j = [x - y @ x @ y.inverse() for x, y in zip(f, i)]
    a, b = composed(i, i), composed(j, j)
    scalar = [m.times((0, K.modulus[-1], 1)) if K.degree > 1 else m * 0 for m in identity(V)]  # generates K
    for z in (scalar, *([x + y * k for x, y in zip(square, scalar)] for square in (a, b) for k in range(degree))):
        powers = [identity(V)]
        while len(powers) <= degree:
            powers.append(composed(z, powers[-1]))
        reduced, pivots = _over_rationals(K, [*powers, a, b]).T.echelon()
        if pivots == tuple(range(degree)) and not any(any(_commutator(z, x)) for x in (i, j)):
            top, *squares = (reduced.take_cols([degree + k]) for k in range(3))
            g = fmpz_poly([*(-top.re).entries(), top.den])
            i, j = ([m * c.den for m in x] for x, c in zip((i, j), squares))
            found = Algebra(z, i, j, g, *(fmpz_poly((c.re * c.den).entries()) for c in squares))
            anticommute = not any(x @ y + y @ x for x, y in zip(i, j))
            return found if anticommute and found.b and [e for _, e in g.factor()[1]] == [1] else None
    return None


def zero_divisor(K: Any, H: Algebra, rng: Random) -> Morphism | None:
    """One with its eigenvalues in K, for rational a and b, where K is at most quadratic and no place is ramified."""
    if H.g.degree() != K.degree or K.degree > 2 or H.a.degree() or H.b.degree():
        return None
    d = K.modulus[1] ** 2 - 4 * K.modulus[0] * K.modulus[2] if K.degree == 2 else 1
    if (root := square_root(int(H.a[0]), int(H.b[0]), d, rng)) is None:
        return None
    x, y, z = (c.as_integer_ratio() for c in root)
    return [i.times(x) + j.times(y) + (i @ j).times(z) for i, j in zip(H.i, H.j)]
