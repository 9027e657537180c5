"""The Euler form of an acyclic quiver, and the summands of a general representation that has no moduli."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .module import Exact
from .weight import Integers, dot

Arrows = Sequence[tuple[int, int]]


class Isotypic(NamedTuple):
    """Copies of the exceptional representation of a dimension vector."""

    root: Integers
    multiplicity: int


def euler_form(arrows: Arrows, d: Integers, e: Integers) -> int:
    """dim Hom - dim Ext, for any representations of the dimensions d and e."""
    return int(dot(d, e)) - sum(d[t] * e[h] for t, h in arrows)


def canonical_weight(V: Exact) -> list[int]:
    """e -> <d, e> - <e, d> for the Euler form and d = dim V."""
    weight = [0] * len(V.dims)
    for t, h, _ in V.maps:
        weight[t] += V.dims[h]
        weight[h] -= V.dims[t]
    return weight


def rigid_decomposition(arrows: Arrows, order: Sequence[int], dims: Integers) -> list[Isotypic] | None:
    """The summands of the representation with an open orbit, or None if there is none. `order` lists tails first.

    This is the algorithm of Derksen and Weyman, for real roots only. It keeps an exceptional sequence, in which maps
    and extensions lead only from later members to earlier ones, and mutates pairs until no extension is left.
    """
    sequence = [Isotypic(tuple(int(u == v) for u in range(len(dims))), dims[v]) for v in reversed(order) if dims[v]]
    while pair := _closest_extension(arrows, sequence):
        i, j = pair
        before: list[Isotypic] = []
        after = [sequence[i]]
        for between in sequence[i + 1 : j]:  # the members that map to i must stay behind it
            maps = any(euler_form(arrows, between.root, member.root) for member in after)
            (after if maps else before).append(between)
        if (mutated := _mutated(arrows, sequence[i], sequence[j])) is None:
            return None
        sequence[i : j + 1] = [*before, *mutated, *after[1:]]
    return sequence


def _closest_extension(arrows: Arrows, sequence: Sequence[Isotypic]) -> tuple[int, int] | None:
    pairs = ((i, i + gap) for gap in range(1, len(sequence)) for i in range(len(sequence) - gap))
    return next(((i, j) for i, j in pairs if euler_form(arrows, sequence[j].root, sequence[i].root) < 0), None)


def _mutated(arrows: Arrows, sink: Isotypic, source: Isotypic) -> list[Isotypic] | None:
    """The two are the simple representations of a Kronecker quiver with r arrows, whose general summands replace them.

    These are neighbours among the preprojective or the preinjective ones, which obey X_(k+1) = r X_k - X_(k-1).
    """
    r, x, y = -euler_form(arrows, source.root, sink.root), source.multiplicity, sink.multiplicity
    if x * x + y * y <= r * x * y:  # an imaginary root
        return None
    preprojective = y >= x
    (lower, m), (other, n) = (sink, source) if preprojective else (source, sink)
    upper = tuple(b + r * a for a, b in zip(lower, other))
    m -= r * n
    while m < 0:
        lower, upper = upper, tuple(r * b - a for a, b in zip(lower, upper))
        m, n = n + r * m, -m
    pair = [Isotypic(upper, n), Isotypic(lower, m)]
    return [member for member in (pair if preprojective else pair[::-1]) if member.multiplicity]
