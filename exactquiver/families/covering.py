"""Enough charts that only a few places are left over: the candidates for an exception."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from math import prod
from typing import Any, NamedTuple

import flint

from .. import proofs
from ..progress import checkpoint
from ..proofs import Json
from .bases import Base, Probe, Unlucky
from .blowups import Chart
from .matrices import determinant
from .places import Place, irreducible_factors, places_above, primes_of

FACTORED = 100  # the degree up to which factoring is quicker than a further chart
CHEAP_DEGREE, CHEAP_BITS = 200, 2000  # of a chart that costs less than deciding a fibre
EFFORTS = 5


class Cover(NamedTuple):
    """Every place but these lies in one of the charts."""

    charts: list[Any]
    places: list[Place]
    candidates: Json


class _Atlas:
    def __init__(self, base: Base, chart: Callable[[Probe, int], Chart]) -> None:
        self.base, self.make = base, chart
        self.charts: list[Any] = []
        self.determinants: list[list[Any]] = []
        self.products: list[Any] = []

    def add(self, effort: int, probe: Probe | None = None) -> None:
        chart = self.make(probe or self.base.probe(), effort)
        self.charts.append(chart.json)
        self.determinants.append(list(map(determinant, chart.matrices)))
        self.products.append(prod(self.determinants[-1], start=flint.fmpz_poly([1])))

    def common(self, without: int | None = None) -> Any:
        return reduce(
            lambda f, g: f.gcd(g), (f for k, f in enumerate(self.products) if k != without), flint.fmpz_poly()
        )

    def prune(self) -> None:
        """Leave out each chart that covers no place of its own."""
        for k in reversed(range(len(self.charts))):
            if (rest := self.common(without=k)) and self._is_unit(_part_prime_to(rest, self.common())):
                del self.charts[k], self.determinants[k], self.products[k]

    def _is_unit(self, f: Any) -> bool:
        return f.degree() == 0 and (self.base.variables > 0 or abs(f[0]) == 1)


def _part_prime_to(f: Any, g: Any) -> Any:
    while (g := f.gcd(g)) != 1:
        f, g = f // g, g * g
    return f


def _over_integers(atlas: _Atlas) -> Cover:
    """Two charts seldom share a large prime by chance. If they seem to, longer paths are tried."""
    for effort in [1] * (3 if atlas.products[0].height_bits() <= CHEAP_BITS else 1):
        if atlas.common() != 1:
            atlas.add(effort)
    for effort in range(2, EFFORTS):
        before = atlas.common()
        if all(p.is_probable_prime() for p, _ in before[0].factor_smooth(16)):
            break
        atlas.add(effort)
        if _part_prime_to(before, atlas.common()).height_bits() < 32:
            break
    hints = [f[0] for chart in atlas.determinants for f in chart]
    atlas.prune()
    return Cover(atlas.charts, primes_of(atlas.common()[0], hints), {})


def _probe_at(base: Base, q: Any) -> Probe:
    """One that sends the parameter to a root of this polynomial."""
    while True:
        checkpoint("looking for a root modulo a prime")
        field = base.probe().field
        if q.leading_coefficient() % field.p and (roots := flint.nmod_poly(q.coeffs(), field.p).roots()):
            return Probe(field, int(roots[0][0]))


def _over_polynomials(atlas: _Atlas, is_generic: Callable[[Probe], bool], poles: Sequence[Any]) -> Cover:
    """A factor whose fibre modulo a prime has the generic answer gets a chart that is made for that fibre."""
    base, cheap = atlas.base, atlas.products[0].degree() <= CHEAP_DEGREE
    if sum(f.degree() for f, _ in atlas.common().factor_squarefree()[1]) > FACTORED:
        atlas.add(1)
    factors = irreducible_factors(atlas.common())
    for q in reversed(factors):
        worth = cheap or q.degree() * base.K.degree > 2
        if worth and q not in poles and atlas.common().gcd(q).degree() and is_generic(probe := _probe_at(base, q)):
            atlas.add(1, probe)
    atlas.prune()
    common = atlas.common()
    factors = [q for q in factors if common.gcd(q).degree()]
    while True:  # a prime at which the other factors keep their degree, and stay without a common root
        p, listed = base.probe().field.p, prod(factors, start=flint.fmpz_poly([1]))
        rests = [flint.nmod_poly(_part_prime_to(f // f.content(), listed).coeffs(), p) for f in atlas.products]
        units = all(f.leading_coefficient() % p for f in atlas.products)
        if units and reduce(lambda f, g: f.gcd(g), rests).degree() == 0:
            break
    candidates = {"field": proofs.row([p, 0]), "polynomials": [proofs.row(q.coeffs()) for q in factors]}
    return Cover(atlas.charts, [place for q in factors for place in places_above(base.K, q)], candidates)


def cover(
    base: Base, chart: Callable[[Probe, int], Chart], is_generic: Callable[[Probe], bool], poles: Sequence[Any]
) -> Cover:
    """`chart` makes one that holds the fibre of a probe, with some effort. `poles` are polynomials over Z."""
    atlas, probe = _Atlas(base, chart), base.probe()
    if not is_generic(probe):
        raise Unlucky
    atlas.add(0, probe)
    return _over_polynomials(atlas, is_generic, poles) if base.variables else _over_integers(atlas)
