"""The socle filtration of a semistable representation: found over working fields, and lifted."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from ...linalg.fields import QQ
from ...linalg.finite import FiniteField, FiniteMatrix
from ...linalg.lifting import lift
from ...linalg.subspace import Subspace
from ...progress import checkpoint
from ...quivers.module import Exact, ExactSub, Modular, dims_of, is_real
from ...quivers.weight import Rational, dot, primitive
from ..king.ladder import MULTIPLES
from ..search import Search, Semistable
from . import meataxe, thin
from .enlargement import Enlargement, by_vertices, continued, enlargement, quick_enlargement
from .unlucky_primes import PATIENCE, Unlucky

MOST_SUMS = 2**16  # kept while looking for dimension vectors of weight 0
FIRST_BITS = 10  # of a rounded weight


class Series(NamedTuple):
    """The nonzero members of the filtration, or the first few."""

    steps: list[ExactSub]
    stable: list[bool]  # for each layer, whether it was seen to be stable
    enlarge: Enlargement | None = None  # of the whole module, if that was needed
    nilpotent: bool = False  # whether the weight and all long paths vanish


def only_trivial_solutions(weight: Sequence[Rational], dims: Sequence[int]) -> bool:
    """Whether 0 and dim V are known to be the only e <= dim V with sigma(e) = 0. Two halves meet in the middle."""
    small, large = {0: 1}, {0: 1}
    for w, n in zip(primitive(weight, dims), dims):
        if len(small) * (n + 1) > MOST_SUMS or small[0] > 2:
            return False
        if n:
            sums: dict[int, int] = {}
            for total, ways in small.items():
                for e in range(n + 1):
                    sums[total + e * w] = sums.get(total + e * w, 0) + ways
            small, large = sorted((sums, large), key=len)
    return sum(ways * large.get(-total, 0) for total, ways in small.items()) <= 2


def series(
    V: Exact, weight: Sequence[Rational], search: Search, length: int | None = None, proved: Semistable | None = None
) -> Series:
    """Of a semistable V, up to so many members. The search that `proved` it semistable may have done some work."""
    if not V.size:
        return Series([], [])
    if only_trivial_solutions(weight, V.dims):
        return Series([V.full()], [True])
    if not any(primitive(weight, V.dims)) and (steps := _kernels_of_paths(V, length)):
        return Series(steps, [False] * len(steps), nilpotent=True)
    if max(V.dims) == 1:
        members = list(islice(thin.socle_series(V, weight), length))
        return Series([sub for sub, _ in members], [simple for _, simple in members])
    enlarge = proved and continued(V, proved, search) or quick_enlargement(V, weight, search)
    first = _reduced_series(V, weight, enlarge, enlarge.field, length)
    assert first is not None, "the plans succeed over their own field"
    lighter = cache(lambda: _lighter(V, weight, first, enlarge, length))

    def compute(field: FiniteField) -> list[Subspace[FiniteMatrix]] | None:
        at_home = (field, field.root) == (enlarge.field, enlarge.field.root)
        found = first if at_home else _reduced_series(V, *lighter(), field, length)
        if found is None:
            return None
        if any(dot(weight, dims) for dims in found.factors):  # the first prime misled the choice of a shorter weight
            raise Unlucky
        stable[:] = found.stable
        return [space for member in found.members for space in by_vertices(member, V.dims)]

    def accept(spaces: list[Subspace[Any]]) -> Series | None:
        steps = [tuple(spaces[at : at + len(V.dims)]) for at in range(0, len(spaces), len(V.dims))]
        nested = all(b.contains(a.basis) for lower, upper in zip(steps, steps[1:]) for a, b in zip(lower, upper))
        return Series(steps, stable, enlarge) if nested and all(V.escaping_arrow(W) is None for W in steps) else None

    stable: list[bool] = []
    return lift(V.field, enlarge.fields(), compute, accept, is_real(V), PATIENCE)


class _Reduced(NamedTuple):
    """The filtration of the total space over a working field."""

    members: list[Subspace[FiniteMatrix]]
    stable: list[bool]
    factors: list[list[int]]  # the dimension vectors of the composition factors


def _reduced_series(
    V: Exact, weight: Sequence[Rational], enlarge: Enlargement, field: FiniteField, length: int | None
) -> _Reduced | None:
    if (found := stable_factors(V, weight, enlarge, field)) is None:
        return None
    members, stable = zip(*islice(meataxe.socle_series(*found), length))
    return _Reduced(list(members), list(stable), [factor.dims for factor in found[1]])


def _lighter(
    V: Exact, weight: Sequence[Rational], first: _Reduced, enlarge: Enlargement, length: int | None
) -> tuple[Sequence[Rational], Enlargement]:
    """A shorter weight that gives the same filtration at the first prime. Each further prime costs its length."""
    for rounded in _roundings(primitive(weight, V.dims), first.factors):
        short = enlargement([V], rounded, enlarge.search, attempts=len(MULTIPLES))
        found = short and _reduced_series(V, rounded, short, enlarge.field, length)
        if short and found and [W.basis for W in found.members] == [W.basis for W in first.members]:
            return rounded, short
    return weight, enlarge


def _roundings(sigma: Sequence[int], factors: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    """Ever closer weights, of at most half the length, that vanish on the factors. Near a wall they may cross it."""
    bits = max(map(abs, sigma)).bit_length()
    kernel = QQ.matrix(len(factors), len(sigma), [n for dims in factors for n in dims]).kernel()
    free = [max(j for j, nonzero in enumerate(line.nonzero()) if nonzero) for line in kernel.split_rows()]
    kept = FIRST_BITS
    while 2 * (kept + kernel.den.bit_length()) < bits:
        coordinates = QQ.matrix(1, len(free), [(sigma[j] >> (bits - kept - 1)) + 1 >> 1 for j in free])
        yield [entry[0] for entry in (coordinates @ kernel).entries()]
        kept *= 2


def stable_factors(
    V: Exact, weight: Sequence[Rational], enlarge: Enlargement, field: FiniteField
) -> tuple[Modular, list[meataxe.Factor]] | None:
    """The enlarged module and its composition factors. Arrows are added until these all have weight 0."""
    while (E := enlarge(V, field)) is not None:
        if (factors := meataxe.composition_factors(E, V.dims, primitive(weight, V.dims), enlarge.search)) is not None:
            return E, factors
        enlarge.widen()
    return None


def _kernels_of_paths(V: Exact, length: int | None) -> list[ExactSub] | None:
    """The vectors that all paths of length j kill, for j = 1, 2, ..., if these exhaust V."""
    steps: list[ExactSub] = []
    equations: dict[int, Subspace[Any]] = {}
    spaces = list(V.zero())
    for changed in _annihilators(V):
        equations |= changed
        if length is None or len(steps) < length:
            for v, space in changed.items():
                spaces[v] = space.annihilator()
            steps.append(tuple(spaces))
    return steps if all(v in equations and not equations[v].dim for v, n in enumerate(V.dims) if n) else None


def _annihilators(V: Exact) -> Iterator[dict[int, Subspace[Any]]]:
    """Those of the kernels, where they change. A vertex is looked at only after one of its successors has changed."""
    leaving: list[list[tuple[int, Any]]] = [[] for _ in V.dims]
    entering: list[set[int]] = [set() for _ in V.dims]
    for t, h, m in V.maps:
        if m:
            leaving[t].append((h, m))
            entering[h].add(t)
    equations, waiting = list(V.full()), set(range(len(V.dims)))
    while True:
        checkpoint("following the paths")
        found = {
            v: Subspace.spanned(V.field.stack([equations[h].basis @ m for h, m in leaving[v]], V.dims[v]))
            for v in waiting
        }
        if not (changed := {v: space for v, space in found.items() if space.dim < equations[v].dim}):
            return
        for v, space in changed.items():
            equations[v] = space
        waiting = {t for v in changed for t in entering[v]}
        yield changed


def layer_of(V: Exact, steps: Sequence[ExactSub], j: int) -> Exact:
    """A single layer is V itself, for which some work may have been done already."""
    return V if not j and dims_of(steps[0]) == V.dims else V.factor(steps[j - 1] if j else V.zero(), steps[j])
