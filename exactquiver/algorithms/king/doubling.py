"""Semistability by doubling: a ladder of ever more generous plans, each run over a working field.

A run that ends is a proof. A run that meets a kernel usually shows a destabilizing subrepresentation. That a modest
plan does one or the other is observed and not proved, so the ladder takes turns with the dense blow-up.

Each `yield` reports work to turns.py, and is no part of the mathematics.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial
from itertools import islice
from typing import Any, NamedTuple

from ... import proofs
from ...linalg.finite import FiniteField, FiniteMatrix
from ...linalg.working import SMALLEST_SIZE, extension
from ...proofs import Plan
from ...quivers.module import Exact, ExactSub, Modular, ModularSub, annihilator, dims_of, reduced
from ...quivers.weight import Integers, dot
from ..search import Choices, Destabilized, Outcome, Search, Semistable
from ..turns import CALL, PROMISING, Method, answer_of, in_turns, promising
from . import hensel
from .horner import Quotient, Run
from .ladder import ladder, work_of_a_quotient

LARGE = 40  # the total dimension from which BLAS is quicker than FLINT
TRIES = 5  # of one plan over a small field
SPARE_PORTS = 4  # over a small field, with which the ports are far likelier to span a state


def inverse_arrows(V: Modular, plan: Plan) -> list[FiniteMatrix] | None:
    """Maps on the total space whose blocks preserve each subrepresentation of weight 0. None if the run fails."""
    run = Run(V, plan)
    for quotient in run:
        if quotient.nullity:
            return None
    return None if dot(plan.weight, V.dims) else _inverse_arrows(run, quotient)


def _inverse_arrows(run: Run, last: Quotient) -> list[FiniteMatrix]:
    return [m.T if run.plan.dual else m for m in run.back_arrows(last)]


class Witness(NamedTuple):
    """A canonical subrepresentation of positive weight over a working field, and the shortest plan known to show it."""

    sub: ModularSub
    plan: Plan
    quotients: int  # that the run took


class Singular:
    """A run failed only at its end, which may be bad luck."""


def _attempt(V: Exact, field: FiniteField, plan: Plan) -> Method[Semistable | Witness | Singular]:
    """None if the plan is too poor to decide."""
    work = work_of_a_quotient(V, plan)
    yield work + CALL * plan.ports * (3 * len(plan.order) + 5 * len(V.dims))
    run = Run(reduced(V, field), plan)
    for quotients, quotient in enumerate(run, 1):
        yield work
        if quotient.nullity:
            return (yield from _witness(V, run, quotient, quotients))
    return Semistable(proofs.Doubling(field, plan), cache(partial(_inverse_arrows, run, quotient)))


def _witness(V: Exact, run: Run, quotient: Quotient, quotients: int) -> Method[Witness | Singular]:
    """From a map psi with a kernel.

    At each vertex, 2^j times the weight of its level is at most sigma. So a subrepresentation that is positive for the
    level is positive for sigma.
    """
    plan = run.plan
    if (sub := run.limit(quotient)) is not None:
        return Witness(annihilator(sub) if plan.dual else sub, plan, quotients)
    level = tuple(-w if plan.dual else w for w in quotient.weight)
    if level == plan.weight:
        return Singular()
    # An inner level may take no copy of some source, and then misses W there. A last level takes every source.
    found = yield from _attempt(V, run.field, plan._replace(weight=level))
    return found if isinstance(found, Witness) else None


def _replayed(V: Exact, plan: Plan, field: FiniteField) -> ModularSub | None:
    found = answer_of(_attempt(V, field, plan))
    return found.sub if isinstance(found, Witness) else None


def _by_remainders(
    V: Exact, field: FiniteField, first: Witness, fields: Iterator[FiniteField], search: Choices
) -> Method[ExactSub]:
    """Lift a witness by replaying its plan modulo further primes. None as soon as one of them does not show it."""
    lifting, found = search.lifting(V), first
    while True:
        spaces = lifting.add(field, found.sub, partial(_replayed, V, first.plan))
        if spaces is not None and search.preserves(V, tuple(spaces)):
            return tuple(spaces)
        if (following := next(fields, None)) is None:
            return None
        field = following
        again = yield from promising(_attempt(V, field, first.plan))
        if not isinstance(again, Witness):
            return None
        found = again


def _by_digits(V: Exact, witness: Witness, search: Search) -> Method[ExactSub]:
    """Lift a witness p-adically. That has a fixed cost, which the first few remainders may well save."""
    yield 3 * work_of_a_quotient(V, witness.plan) * witness.quotients // PROMISING
    return (yield from hensel.lifted(V, dims_of(witness.sub), partial(_replayed, V, witness.plan), search))


def _decided(
    V: Exact, plan: Plan, field: FiniteField, others: Iterator[FiniteField], search: Choices
) -> Method[Outcome | Singular]:
    """One run, and the lift of its witness with the help of other fields."""
    found = yield from _attempt(V, field, plan)
    if not isinstance(found, Witness):
        return found
    lifts = [_by_remainders(V, field, found, others, search)]
    if V.field.characteristic == 0 and isinstance(search, Search):  # this one has no bound
        lifts.append(_by_digits(V, found, search))
    sub = yield from in_turns(lifts)
    return Destabilized(sub) if sub else Singular()


def _in_a_small_field(V: Exact, plan: Plan, search: Choices) -> Method[Outcome]:
    """An extension of degree k costs k to k^2 times as much, so a small field gets a few tries of its own first.

    With more ports, only the square last step needs luck. It has it every other time, unless V has many factors.
    """
    K: Any = V.field
    if not K.characteristic or K.size >= SMALLEST_SIZE:
        return None
    field = extension(K, 2 if K.size == 2 else 1)  # the scalars of a run are not 0, which leaves GF(2) no choice
    for (seed,) in search.scalars(TRIES, 1, 32):
        generous = plan._replace(ports=plan.ports + SPARE_PORTS, seed=seed)
        found = yield from _decided(V, generous, field, iter(()), search)
        if not isinstance(found, Singular):
            return found
    return None


def by_doubling(V: Exact, sigma: Integers, search: Choices, rungs: int | None = None) -> Method[Outcome]:
    """For a balanced weight. It gives up after this many rungs, or at the end of the ladder.

    A kernel on an inner level is the fault of the plan. Only a singular last step calls for a larger finite field.
    """
    fields, field = search.fields(V, large=V.size >= LARGE), None
    for plan in islice(ladder(V, sigma, search), rungs):
        if outcome := (yield from _in_a_small_field(V, plan, search)):
            return outcome
        field = field or next(fields)
        found = yield from _decided(V, plan, field, fields, search)
        if isinstance(found, Semistable | Destabilized):
            return found
        if isinstance(found, Singular) or not V.field.characteristic:
            field = None
    return None
