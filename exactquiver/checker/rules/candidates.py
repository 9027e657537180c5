"""Why a family has no exception beside the listed places."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from math import gcd, prod
from typing import Any

from ..arithmetic.base import RATIONALS
from ..arithmetic.modular import working_field
from ..arithmetic.parametric import Parametric, constant, coordinates, determinant
from ..arithmetic.polynomials import _gcd, _times, _trimmed
from ..budget import spend
from ..objects.family import Family
from ..rejection import require
from ..syntax import array, record, row


def _quotient(f: list[int], q: list[int]) -> list[int] | None:
    """f/q, if that is a polynomial over Z."""
    spend(len(f) * len(q) * (200 + max(map(int.bit_length, f), default=0) // 16))
    rest, quotient = list(f), []
    for k in reversed(range(len(f) - len(q) + 1)):
        c, remainder = divmod(rest.pop(), q[-1])
        if remainder:
            return None
        quotient.append(c)
        rest[k:] = [x - c * y for x, y in zip(rest[k:], q)]
    return None if any(rest) else quotient[::-1]


def _without_primes(n: int, listed: int) -> int:
    """The part of n, which is not 0, that is prime to the other number."""
    while (common := gcd(n, listed)) > 1:
        n, listed = n // common, common * common
    return n


def _without_factors(f: list[int], candidates: list[list[int]]) -> list[int]:
    for q in candidates:
        while f and (quotient := _quotient(f, q)) is not None:
            f = quotient
    return f


def require_no_other(
    family: Family, charts: Sequence[Sequence[Parametric]], listed: list[Parametric], data: Any
) -> None:
    """Each place at which every chart has a singular matrix is a pole, or divides one of the listed elements."""
    reason = "all charts vanish at a place that is not listed"
    determinants = [[determinant(M) for M in chart] for chart in charts]
    product = reduce(lambda x, y: x * y, listed + family.denominators, constant(family.field.identity(1)))
    if family.parameter is None:
        record(data, "the candidates over Z", "")
        common = gcd(*(prod(sum(f) for f in chart) for chart in determinants))
        require(common and _without_primes(common, sum(determinant(product))) == 1, "covered", reason)
        return
    field, polynomials = record(data, "the candidates", "field polynomials")
    p, candidates = (
        working_field(RATIONALS, field).p,
        [row(q, "a candidate") for q in array(polynomials, "the candidates")],
    )
    table = coordinates(family.field.stack(product.terms, 1))
    parts = [list(map(int, line)) for line in table.parts[0].transpose().tolist()]
    for q in candidates:
        require(len(q) > 1 and q[-1], "candidate-degree", "a candidate is constant, or ends in 0")
        require(
            all(_quotient(f, q) is not None for f in parts), "candidate-listed", "a root of a candidate is not listed"
        )
    # A common root of the charts has a primitive minimal polynomial. Modulo p it keeps its degree, and divides each.
    rests = [[_without_factors(f, candidates) for f in chart] for chart in determinants]
    first = rests[:1] and all(f and f[-1] % p for f in rests[0])
    products = [reduce(lambda f, g: _times(f, _trimmed(g, p), p), chart, [1]) for chart in rests]
    require(first and len(reduce(lambda f, g: _gcd(f, g, p), products)) == 1, "covered", reason)
