"""Permutation modules of the Mathieu group M24 in a random basis: the daily work of a MeatAxe."""

from __future__ import annotations

from collections import Counter
from functools import partial
from random import Random
from typing import Any

from flint import nmod_mat

import exactquiver as eq

from .classical import on_an_orbit
from .families import Case

PAIRS, ORDERED_PAIRS, TRIPLES = frozenset({0, 1}), (0, 1), frozenset({0, 1, 2})


def generators() -> list[list[int]]:
    """On the projective line over GF(23), with 23 for infinity: t + 1, and -1/t followed by Conway's cubic map."""
    inversion = [23, *(-pow(t, -1, 23) % 23 for t in range(1, 23)), 0]
    cubic = [t**3 * pow(9, -1 if pow(t, 11, 23) == 1 else 1, 23) % 23 for t in range(23)] + [23]
    return [[*range(1, 23), 0, 23], [cubic[t] for t in inversion]]


def module(seed: int, start: Any, field: str) -> eq.Representation:
    """Its entries lie in the prime field."""
    p, rng = eq.Field(field).characteristic, Random(seed)
    V = on_an_orbit(generators(), start, eq.Field(f"GF({p})"))
    n = V.dimension_vector[0]
    while (g := nmod_mat(n, n, rng.choices(range(p), k=n * n), p)).rank() < n:
        pass
    return V.change_basis({0: g}).change_field(field)


def _sizes(result: Any) -> dict[int, int]:
    return Counter(sum(d.as_tuple()) for d in result.type)


def factors(seed: int, start: Any, field: str, expected: dict[int, int]) -> Case:
    return partial(eq.jordan_holder, module(seed, start, field), [0]), lambda r: _sizes(r) == expected


def summands(seed: int, start: Any, field: str, expected: dict[int, int]) -> Case:
    return partial(eq.decomposition, module(seed, start, field)), lambda r: _sizes(r) == expected


def homomorphisms(seed: int, start: Any, field: str, expected: int) -> Case:
    """They count the orbits on pairs of points of the orbit."""
    return partial(eq.hom, *(module(seed + k, start, field) for k in (0, 1))), lambda r: r.dimension == expected


MOD_2, MOD_3 = {1: 2, 11: 6, 44: 2, 120: 1}, {1: 2, 22: 1, 252: 1}
WORKLOADS: dict[str, partial[Case]] = {
    f"M24 on {points}, {field}: {question.__name__}": partial(question, start=start, field=field, expected=expected)
    for question, points, start, field, expected in [
        (factors, "276 pairs", PAIRS, "GF(2)", MOD_2),
        (factors, "276 pairs", PAIRS, "GF(3)", MOD_3),
        (factors, "276 pairs", PAIRS, "GF(4)", MOD_2),
        (factors, "276 pairs", PAIRS, "GF(9)", MOD_3),
        (factors, "552 ordered pairs", ORDERED_PAIRS, "GF(2)", {1: 4, 11: 12, 44: 4, 120: 2}),
        (factors, "2024 triples", TRIPLES, "GF(2)", {1: 6, 11: 14, 44: 10, 120: 4, 220: 2, 252: 2}),
        (summands, "276 pairs", PAIRS, "GF(2)", {276: 1}),
        (summands, "276 pairs", PAIRS, "GF(3)", {24: 1, 252: 1}),
        (homomorphisms, "276 pairs", PAIRS, "GF(3)", 3),
        (homomorphisms, "552 ordered pairs", ORDERED_PAIRS, "GF(2)", 7),
    ]
}
