"""Enough charts that only a few places are left over: the candidates for an exception."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from math import lcm, prod
from operator import mul
from typing import Any, NamedTuple

import flint

from .. import proofs
from ..progress import checkpoint
from ..proofs import Json
from .bases import Base, Probe, Unlucky
from .blowups import Chart
from .matrices import PolyMat, determinant, fmpz_poly
from .places import Place, common_part, irreducible_factors, places_of, primes_of
from .polynomials import Poly, fmpq_poly

FACTORED = 100  # the degree up to which factoring is quicker than a further chart
CHEAP_DEGREE, CHEAP_BITS = 200, 2000  # of a chart that costs less than deciding a fibre
EFFORTS = 5
PRIMES = 40  # times the degree. At least one prime in so many as the degree gives a polynomial a root


class Cover(NamedTuple):
    """Every place but these lies in one of the charts."""

    charts: list[Any]
    places: list[Place]
    candidates: Json


class _Atlas:
    def __init__(self, base: Base, chart: Callable[[Probe, int], Chart]) -> None:
        self.base, self.make = base, chart
        self.charts: list[Any] = []
        self.determinants: list[list[Poly]] = []
        self.products: list[Poly] = []

    def add(self, effort: int, probe: Probe | None = None) -> None:
        chart = self.make(probe or self.base.probe(), effort)
        self.charts.append(chart.json)
        self.determinants.append(list(map(determinant, chart.matrices)))
        self.products.append(reduce(mul, self.determinants[-1], Poly.of(self.base.K, [(1, 1)])))

    def common(self, without: int | None = None) -> Any:
        """The gcd of the norms of the charts, in Z[t]."""
        checkpoint("taking a greatest common divisor")
        norms = (f.norm() for k, f in enumerate(self.products) if k != without)
        return reduce(lambda f, g: f.gcd(g), norms, fmpz_poly())

    def prune(self, common: Any) -> None:
        """Leave out each chart that covers no place of its own. Norms would not tell conjugate places apart."""
        for k in reversed(range(len(self.charts))) if all(len(f.parts) == 1 for f in self.products) else ():
            if rest := self.common(without=k):
                new = _part_prime_to(rest // rest.content() if self.base.variables else rest, common)
                if new in (1, -1):
                    del self.charts[k], self.determinants[k], self.products[k]


def _part_prime_to(f: Any, g: Any) -> Any:
    while (g := f.gcd(g)) != 1:
        f, g = f // g, g * g
    return f


def _over_integers(atlas: _Atlas) -> Cover:
    """Two charts seldom share a large prime by chance. If they seem to, longer paths are tried."""
    for effort in [1] * (3 if atlas.products[0].bits() <= CHEAP_BITS else 1):
        if atlas.common() != 1:
            atlas.add(effort)
    for effort in range(2, EFFORTS):
        before = atlas.common()
        if all(p.is_probable_prime() for p, _ in before[0].factor_smooth(16)):
            break
        atlas.add(effort)
        if _part_prime_to(before, atlas.common()).height_bits() < 32:
            break
    hints, common = [f.norm()[0] for chart in atlas.determinants for f in chart], atlas.common()
    atlas.prune(common)
    return Cover(atlas.charts, primes_of(common[0], hints), {})


def _reduced(f: Poly, field: Any) -> Any:
    """A multiple of the polynomial, modulo the prime of a probe."""
    den = lcm(*(int(x.denom()) for x in f.parts))
    parts = (flint.nmod_poly((x * den).numer().coeffs(), field.p) for x in f.parts)
    return sum((x * pow(field.root, j, field.p) for j, x in enumerate(parts)), flint.nmod_poly([], field.p))


def _shared(q: Any, polynomials: Sequence[Poly], field: Any) -> Any:
    """The gcd of them all modulo the prime of a probe. Over a number field that is far quicker than the exact one."""
    return reduce(lambda g, f: g.gcd(_reduced(f, field)), polynomials, flint.nmod_poly(q.coeffs(), field.p))


def _probe_at(base: Base, q: Any, polynomials: Sequence[Poly]) -> Probe:
    """One that sends the parameter to a common root."""
    for _ in range(PRIMES * q.degree()):
        checkpoint("looking for a root modulo a prime")
        field = base.probe().field
        if roots := _shared(q, polynomials, field).roots():
            return Probe(field, int(roots[0][0]))
    raise Unlucky


def _over_polynomials(atlas: _Atlas, is_generic: Callable[[Probe], bool], denominators: Sequence[Poly]) -> Cover:
    """A factor whose fibre modulo a prime has the generic answer gets a chart that is made for that fibre."""
    base, field = atlas.base, atlas.base.probe().field
    first = _reduced(atlas.products[0], field)
    if (first.degree() - first.gcd(first.derivative()).degree()) * base.K.degree > FACTORED:
        atlas.add(1)
    factors = irreducible_factors(atlas.common())
    for q in reversed(factors):
        P = _shared(q, atlas.products, field)
        worth = first.degree() <= CHEAP_DEGREE or P.degree() * base.K.degree > 2
        is_pole = any(_reduced(d, field) % P == 0 for d in denominators)
        if P.degree() and worth and not is_pole and is_generic(probe := _probe_at(base, q, atlas.products)):
            atlas.add(1, probe)
    left = (q for q in factors if _shared(q, atlas.products, field).degree())
    pieces = [(q, P) for q in left if (P := common_part(q, atlas.products)).degree]
    atlas.prune(prod((q for q, _ in pieces), start=fmpz_poly([1])))
    places = [(q, place) for q, P in pieces for place in places_of(P)]
    cofactors = (PolyMat.scalar(Poly(base.K, [fmpq_poly(q)]) // place.element) for q, place in places)
    polynomials = [[proofs.row(q.coeffs()), C.json(1)] for (q, _), C in zip(places, cofactors)]
    return Cover(
        atlas.charts, [place for _, place in places], {"field": proofs.field(field), "polynomials": polynomials}
    )


def cover(
    base: Base, chart: Callable[[Probe, int], Chart], is_generic: Callable[[Probe], bool], denominators: Sequence[Poly]
) -> Cover:
    """`chart` makes one that holds the fibre of a probe, with some effort."""
    atlas, probe = _Atlas(base, chart), base.probe()
    if not is_generic(probe):
        raise Unlucky
    atlas.add(0, probe)
    return _over_polynomials(atlas, is_generic, denominators) if base.variables else _over_integers(atlas)
