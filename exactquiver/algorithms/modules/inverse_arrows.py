"""How a weight enters: as further arrows, made of the inverse of a map that proves semistability.

That map is invertible on each subrepresentation of weight 0 too. So with enough such arrows, the submodules are exactly
these subrepresentations. They also commute with all homomorphisms, so they leave Hom as it is, with fewer generators.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from typing import Any

from ... import limits
from ...linalg.finite import FiniteField, FiniteMatrix
from ...linalg.working import descended
from ...proofs import Doubling
from ...proofs.modules import AnyPlan
from ...quivers.module import Exact, Modular, reduced
from ...quivers.total_space import on_total_space
from ...quivers.weight import Rational, primitive
from ..king.doubling import by_doubling
from ..king.invertible_maps import Ladder, blocks_of_inverse, blowups, flows, varied
from ..search import Search, Semistable
from ..turns import Method, in_turns
from ..unlucky_primes import smallest_fields

SHORT_PRIMES = 160  # the total dimension from which products through BLAS repay the greater number of primes


class InverseArrows:
    """Plans for one weight that succeed on the modules over `field`. The weight 0 needs none."""

    def __init__(self, modules: Sequence[Exact], field: FiniteField, plans: Sequence[AnyPlan], search: Search) -> None:
        self.modules, self.field, self.plans, self.search = modules, field, list(plans), search
        self._runs: dict[tuple[Exact, FiniteField, int, int], list[FiniteMatrix] | None] = {}

    @staticmethod
    def continuing(V: Exact, outcome: Semistable, search: Search) -> InverseArrows | None:
        """From the run of doubling that showed V to be semistable, if one did."""
        if not isinstance(outcome.proof, Doubling) or outcome.inverse_arrows is None:
            return None
        found = InverseArrows([V], field := outcome.proof.field, [outcome.proof.plan], search)
        found._runs[V, field, field.root, 0] = outcome.inverse_arrows()
        return found

    def fields(self) -> Iterator[FiniteField]:
        """`field` and, in characteristic 0, the further primes for lifting."""
        if self.modules[0].field.characteristic:
            return iter([self.field])
        others = self.search.fields(*self.modules, large=self.field.p < 2**32)  # as short as the first
        return chain([self.field], (F for F in others if F.p != self.field.p))

    def arrows(self, V: Exact, field: FiniteField) -> list[FiniteMatrix] | None:
        """Square matrices on the total space, or None if a plan fails. The field may also be the finite one of V."""
        if V.field.characteristic and field != self.field:
            above = self.arrows(V, self.field)
            return above and [_trace(m, field) for m in above]
        found: list[FiniteMatrix] = []
        for k, plan in enumerate(self.plans):
            if (key := (V, field, field.root, k)) not in self._runs:
                self._runs[key] = blocks_of_inverse(reduced(V, field), plan)
            if (arrows := self._runs[key]) is None:
                return None
            found += arrows
        return found

    def __call__(self, V: Exact, field: FiniteField) -> Modular | None:
        """The total space of V, with its arrows and these."""
        arrows = self.arrows(V, field)
        return None if arrows is None else on_total_space(reduced(V, field), arrows)

    def shared_with(self, V: Exact) -> InverseArrows | None:
        """The same plans for one more module, if they succeed on it. The runs so far are not repeated."""
        if any(m.den % self.field.p == 0 for _, _, m in V.maps):
            return None
        shared = InverseArrows([*self.modules, V], self.field, self.plans, self.search)
        shared._runs = dict(self._runs)
        return shared if shared.succeeds else None

    @property
    def succeeds(self) -> bool:
        return all(self.arrows(V, self.field) is not None for V in self.modules)

    def widen(self) -> None:
        """One more plan, for when the arrows so far leave a submodule of nonzero weight."""
        while True:
            plan = varied(self.plans[0], self.search)
            if InverseArrows(self.modules, self.field, [plan], self.search).succeeds:
                return self.plans.append(plan)


def _trace(m: FiniteMatrix, K: FiniteField) -> Any:
    """Entry by entry, from an extension to K. This is linear over K, so it preserves what m does of the K-subspaces."""
    F, codes, traces = m.field, m.integers(), {}
    for c in set(codes):
        x = F.scalars(F.digits(c))
        traces[c] = F.code(sum((x ** (K.size**k) for k in range(1, F.degree // K.degree)), x).to_list())
    return descended(K, F.matrix(m.rows, m.cols, [traces[c] for c in codes]))


def inverting(modules: Sequence[Exact], weight: Sequence[Rational], search: Search) -> Method[InverseArrows]:
    """For one or two modules of weight 0. Unless they are semistable, it gives up, at the latest at the size limits."""
    if (size := max(V.size for V in modules)) ** 2 > limits.ENTRIES:
        return None
    both = modules[0] if len(modules) == 1 else modules[0].direct_sum(modules[1])
    sigma, fields = primitive(weight, both.dims), search.fields(both, large=size >= SHORT_PRIMES)
    smallest = next(smallest_fields(search, both) if both.field.characteristic else fields)
    if not any(sigma):
        return InverseArrows(modules, smallest, [], search)

    def climbing(ladder: Ladder, fields: Iterator[FiniteField]) -> Method[InverseArrows]:
        for rung in ladder:
            if not isinstance(rung, AnyPlan):
                yield rung
            elif (found := InverseArrows(modules, next(fields), [rung], search)).succeeds:
                return found
        return None

    def doubling() -> Method[InverseArrows]:
        outcome = yield from by_doubling(both, sigma, search)
        found = InverseArrows.continuing(both, outcome, search) if isinstance(outcome, Semistable) else None
        return found if found is None or len(modules) == 1 else InverseArrows(modules, found.field, found.plans, search)

    by_flow = climbing(flows(both, sigma, smallest), repeat(smallest))
    return (yield from in_turns([by_flow, climbing(blowups(both, sigma, search), fields), doubling()]))
