"""Unlucky primes. A search trusts its working field until an exact check contradicts it, and then starts again."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count
from typing import Any, TypeVar

from ..linalg.finite import FiniteField, FiniteMatrix
from ..linalg.working import working_fields
from ..quivers.module import Exact
from .search import Search

R = TypeVar("R")
PATIENCE = 32  # primes after which a lifting first doubts them


class Unlucky(Exception):
    """What was seen modulo a prime is not true over the field of the problem."""


def persistently(search: Search, attempt: Callable[[Search], R]) -> R:
    """The result of the first attempt that is not unlucky. Each has primes and random choices of its own."""
    for seed in count(search.seed):
        try:
            own = Search("auto", seed)
            own.is_first = seed == search.seed
            return attempt(own)
        except Unlucky:
            continue
    raise AssertionError("the seeds are endless")


def reduce(field: FiniteField, matrix: Any) -> FiniteMatrix:
    if matrix.den % field.p == 0:
        raise Unlucky
    return field.reduce(matrix)


def itself(K: Any) -> FiniteField:
    """A finite field as its own working field."""
    return K.with_root(K.p if K.degree > 1 else 0)


def smallest_fields(search: Search, *modules: Exact) -> Iterator[FiniteField]:
    """Working fields for a computation that needs no generic scalars: a finite field needs no extension then."""
    K = modules[0].field
    return iter([itself(K)]) if K.characteristic else search.fields(*modules)


def fields_for(K: Any, search: Search, *matrices: Any, aside: bool = False) -> Iterator[FiniteField]:
    """The same for bare matrices. `aside` asks for primes far from those that the search uses otherwise."""
    if K.characteristic:
        return iter([itself(K)])
    return (F for F in working_fields(K, search.seed + 2**23 * aside) if all(m.den % F.p for m in matrices))
