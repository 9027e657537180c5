"""Why a family has no exception beside the listed places."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from math import gcd, prod
from operator import add, mul
from typing import Any

from ..arithmetic.base import Matrix
from ..arithmetic.fast import dense
from ..arithmetic.modular import working_field
from ..arithmetic.parametric import Parametric, constant, determinant
from ..arithmetic.polynomials import gcd_modulo, product_of, trimmed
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


def _divided(f: Matrix, q: list[int], cofactor: Parametric) -> Matrix | None:
    """A rational multiple of f times the cofactor over q, if that is a polynomial. f is a row of coefficients."""
    K, length = f.field, f.cols + len(cofactor.terms) - 1
    product = reduce(add, [K.placed(1, length, [(0, k, f.times(c))]) for k, c in enumerate(cofactor.terms)])
    parts = [_quotient(list(map(int, x.entries())), q) for x in product.parts]
    if length < len(q) or None in parts:
        return None
    return Matrix(K, 1, length - len(q) + 1, [dense(1, len(x), x, 0) for x in parts if x])


def _rest(f: Matrix, candidates: list[tuple[list[int], Parametric]]) -> Matrix:
    """Without the roots of the candidates, and with no zeros at its end unless it is 0."""
    f = f.select([0], range(max([j for _, j in f.nonzero()], default=0) + 1))
    for candidate in candidates:
        while (quotient := _divided(f, *candidate)) is not None:
            f = quotient
    return f


def integer(m: Matrix) -> int:
    return int(m.parts[0].entries()[0])


def require_no_other(
    family: Family, charts: Sequence[Sequence[Parametric]], listed: list[Parametric], data: Any
) -> None:
    """Each place at which every chart has a singular matrix is a pole, or divides one of the listed elements."""
    K, reason = family.field, "all charts vanish at a place that is not listed"
    determinants = [[determinant(M) for M in chart] for chart in charts]
    product = reduce(mul, listed + family.denominators, constant(K.identity(1)))
    if family.parameter is None:
        record(data, "the candidates over Z", "")
        common = gcd(*(prod(map(integer, chart)) for chart in determinants))
        require(common and _without_primes(common, integer(product.term(0))) == 1, "covered", reason)
        return
    prime, given = record(data, "the candidates", "field polynomials")
    row(prime, "the prime with its root", 2)
    field, candidates = working_field(K, prime), []
    for multiple, other in (array(pair, "a candidate", 2) for pair in array(given, "the candidates")):
        q, cofactor = row(multiple, "the multiple of a candidate"), family.nonzero(other, "a cofactor")
        require(len(q) > len(cofactor.terms) and q[-1], "candidate-degree", "a candidate has no positive degree")
        divides = _divided(K.beside(product.terms, 1), q, cofactor) is not None
        require(divides, "candidate-listed", "a root of a candidate is not listed")
        candidates.append((q, cofactor))
    # A common root of the charts is integral at the prime, since the first chart keeps its degree. So it reduces.
    p, rests = field.p, [[field.reduce(_rest(f, candidates)).elements() for f in chart] for chart in determinants]
    first = rests[:1] and all(f[-1] for f in rests[0])
    products = [reduce(lambda f, g: product_of(f, trimmed(g, p), p), chart, [1]) for chart in rests]
    require(first and len(reduce(lambda f, g: gcd_modulo(f, g, p), products)) == 1, "covered", reason)
