"""Further arrows, made of an inverse. With them, the submodules are the subrepresentations of weight 0.

They commute with all homomorphisms between semistable representations, so they leave Hom as it is, with far fewer
generators to spin.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any

from ... import limits
from ...linalg.fields import finite_field
from ...linalg.finite import FiniteField, FiniteMatrix
from ...linalg.subspace import Subspace
from ...linalg.working import SMALLEST_SIZE
from ...proofs import Doubling, Plan
from ...proofs.modules import AnyPlan
from ...quivers.module import Exact, Modular, Module, Sub, reduced
from ...quivers.weight import Integers, Rational, primitive
from ..king import doubling
from ..king.ladder import MULTIPLES, plans
from ..search import Search, Semistable
from .plans import cheap_plans, run, starts_of
from .unlucky_primes import itself, smallest_fields

SHORT_PRIME = 24  # the total dimension from which a prime of half a word repays finding it


class Enlargement:
    """Plans for one weight that succeed on the modules over `field`. The weight 0 needs none."""

    def __init__(self, modules: Sequence[Exact], field: FiniteField, ladder: Iterator[AnyPlan], search: Search) -> None:
        self.modules, self.field, self.search = modules, field, search
        self.plans: list[AnyPlan] = []
        self._ladder = ladder
        self._runs: dict[tuple[int, FiniteField, int, int], list[FiniteMatrix] | None] = {}

    def fields(self) -> Iterator[FiniteField]:
        """`field` and, in characteristic 0, the further primes for lifting."""
        if self.modules[0].field.characteristic:
            return iter([self.field])
        return chain([self.field], (F for F in self.search.fields(*self.modules) if F.p != self.field.p))

    def arrows(self, V: Exact, field: FiniteField) -> list[FiniteMatrix] | None:
        """Square matrices on the total space, or None if a plan fails over this field."""
        found: list[FiniteMatrix] = []
        for k, plan in enumerate(self.plans):
            if (key := (id(V), field, field.root, k)) not in self._runs:
                self._runs[key] = run(V, field, plan)
            if (arrows := self._runs[key]) is None:
                return None
            found += arrows
        return found

    def __call__(self, V: Exact, field: FiniteField) -> Modular | None:
        """The total space of V, as a module with one vertex."""
        arrows = self.arrows(V, field)
        return None if arrows is None else on_total_space(reduced(V, field), arrows)

    def shared_with(self, V: Exact) -> Enlargement | None:
        """The same plans for one more module, if they succeed on it. The runs so far are not repeated."""
        if any(m.den % self.field.p == 0 for _, _, m in V.maps):
            return None
        shared = Enlargement([*self.modules, V], self.field, self._ladder, self.search)
        shared.plans, shared._runs = list(self.plans), dict(self._runs)
        return None if shared.arrows(V, self.field) is None else shared

    def moved_to(self, V: Exact, sigma: Integers) -> Enlargement | None:
        """The same runs of doubling for V alone, if they succeed on it."""
        moved = Enlargement([V], self.field, plans(V, sigma, self.search), self.search)
        moved.plans = [plan for plan in self.plans if isinstance(plan, Plan)]
        reducible = all(m.den % self.field.p for _, _, m in V.maps)
        return moved if moved.plans and reducible and moved.arrows(V, self.field) is not None else None

    def try_next_plan(self) -> bool:
        """Add the next plan of the ladder, if it succeeds."""
        self.plans.append(next(self._ladder))
        if all(self.arrows(V, self.field) is not None for V in self.modules):
            return True
        self.plans.pop()
        self._runs = {key: arrows for key, arrows in self._runs.items() if key[-1] < len(self.plans)}
        return False

    def widen(self) -> None:
        """For when the arrows so far leave too many submodules."""
        while not self.try_next_plan():
            pass


def enlargement(
    modules: Sequence[Exact], weight: Sequence[Rational], search: Search, attempts: int | None = None
) -> Enlargement | None:
    """For modules on one quiver. With no bound on the attempts, they must be semistable."""
    limits.enforce(max(V.size for V in modules) ** 2, limits.ENTRIES, "the size of a matrix on the total space")
    both = modules[0] if len(modules) == 1 else modules[0].direct_sum(modules[1])
    sigma = primitive(weight, both.dims)
    if not any(sigma):
        return Enlargement(modules, next(smallest_fields(search, *modules)), iter(()), search)
    ladder: Iterator[AnyPlan] = chain(cheap_plans(both, sigma, search), plans(both, sigma, search))
    for field in islice(search.fields(*modules), attempts):
        if (found := Enlargement(modules, field, ladder, search)).try_next_plan():
            return found
    return None


def quick_enlargement(
    V: Exact, weight: Sequence[Rational], search: Search, known: Enlargement | None = None
) -> Enlargement:
    """Of a semistable V. A smaller working field than usual is tried first, where it makes a long run much cheaper.

    V may be a factor of a module whose enlargement is `known`. Its plans then spare the failures on lower rungs.
    """
    K, sigma = V.field, primitive(weight, V.dims)
    if any(sigma) and V.size <= limits.BLOWUP and next(cheap_plans(V, sigma, search), None) is None:
        if known and (shared := known.moved_to(V, sigma)):
            return shared
        ladder, tries = plans(V, sigma, search), 0
        if K.degree == 1 and 2 < K.characteristic < SMALLEST_SIZE:
            # Over the prime field itself, a run with more ports succeeds about every other time.
            firsts = (next(plans(V, sigma, search)) for _ in range(4 * doubling.TRIES_IN_THE_PRIME_FIELD))
            ladder = chain((plan._replace(ports=plan.ports + 4) for plan in firsts), ladder)
            field, tries = itself(K), doubling.TRIES_IN_THE_PRIME_FIELD
        elif V.size >= SHORT_PRIME and not K.characteristic:
            field, tries = _without_blas(next(search.fields(V, large=True))), len(MULTIPLES)
        for _ in range(tries):
            if (found := Enlargement([V], field, ladder, search)).try_next_plan():
                return found
    usual = enlargement([V], weight, search)
    assert usual is not None, "the attempts are not bounded"
    return usual


def continued(V: Exact, outcome: Semistable, search: Search) -> Enlargement | None:
    """From the run of doubling that showed V to be semistable, if one did."""
    if not isinstance(outcome.proof, Doubling) or outcome.inverse_arrows is None:
        return None
    field, plan = _without_blas(outcome.proof.field), outcome.proof.plan
    found = Enlargement([V], field, plans(V, primitive(plan.weight), search), search)
    found.plans = [plan]
    found._runs[id(V), field, field.root, 0] = [m.over(field) for m in outcome.inverse_arrows()]
    return found


def _without_blas(field: FiniteField) -> FiniteField:
    return finite_field(field.p, field.modulus).with_root(field.root)


def on_total_space(V: Modular, further: Sequence[FiniteMatrix]) -> Modular:
    """Few matrices that generate the same algebra as the vertex idempotents, the arrows and the further matrices.

    Diagonal matrices spell the number of each vertex, and so generate the idempotents. These cut a sum of arrows
    apart again, as long as no two of them are parallel.
    """
    field: Any = V.field
    starts, maps, place = starts_of(V.dims), [], 1
    while place < len(V.dims):
        maps.append(field.diagonal([field.identity(n) * (v // place % field.size) for v, n in enumerate(V.dims)]))
        place *= field.size
    sums: dict[int, list[tuple[int, int, FiniteMatrix]]] = {}
    seen: Counter[tuple[int, int]] = Counter()
    for t, h, m in V.maps:
        sums.setdefault(seen[t, h], []).append((starts[h], starts[t], m))
        seen[t, h] += 1
    maps += [field.placed(V.size, V.size, blocks) for blocks in sums.values()]
    return Module(field, [V.size], [(0, 0, m) for m in (*maps, *further)])


def by_vertices(space: Subspace[Any], dims: Sequence[int]) -> Sub[Any]:
    """A submodule of the total space. Each row of its echelon basis lies at one vertex."""
    starts, parts = starts_of(dims), []
    for start, stop in zip(starts, starts[1:]):
        rows = [k for k, j in enumerate(space.pivots) if start <= j < stop]
        basis = space.basis.take_rows(rows).take_cols(range(start, stop))
        parts.append(Subspace(basis, tuple(space.pivots[k] - start for k in rows)))
    return tuple(parts)
