"""Semistability by doubling: a ladder of ever more generous plans, each run over a working field.

A run that ends is a proof. A run that meets a kernel usually shows a destabilizing subrepresentation. That a modest
plan does one or the other is observed and not proved, so the ladder takes turns with the dense blow-up.

Each `yield` reports work to turns.py, and is no part of the mathematics.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial
from itertools import islice, repeat
from typing import Any, NamedTuple

from ... import proofs
from ...linalg.finite import FiniteField, FiniteMatrix
from ...linalg.working import SMALLEST_SIZE, on_blas
from ...proofs import Plan
from ...quivers.module import Exact, ExactSub, Modular, ModularSub, annihilator, dims_of, reduced
from ...quivers.weight import Integers, dot
from ..search import Choices, Destabilized, Outcome, Search, Semistable
from ..turns import CALL, PROMISING, Method, answer_of, in_turns, promising
from . import hensel
from .horner import Quotient, Run
from .ladder import ladder, work_of_a_quotient

LARGE = 40  # the total dimension from which BLAS is quicker than FLINT
TRIES_IN_THE_PRIME_FIELD = 5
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


def _attempt(V: Exact, field: FiniteField, plan: Plan) -> Method[Semistable | Witness]:
    """None if the plan is too poor to decide."""
    work = work_of_a_quotient(V, plan)
    yield work + CALL * plan.ports * (3 * len(plan.order) + 5 * len(V.dims))
    run = Run(reduced(V, field), plan)
    for quotients, quotient in enumerate(run, 1):
        yield work
        if quotient.nullity:
            return (yield from _witness(V, run, quotient, quotients))
    return Semistable(proofs.Doubling(field, plan), cache(partial(_inverse_arrows, run, quotient)))


def _witness(V: Exact, run: Run, quotient: Quotient, quotients: int) -> Method[Witness]:
    """From a map psi with a kernel.

    At each vertex, 2^j times the weight of its level is at most sigma. So a subrepresentation that is positive for the
    level is positive for sigma.
    """
    plan = run.plan
    if (sub := run.limit(quotient)) is not None:
        return Witness(annihilator(sub) if plan.dual else sub, plan, quotients)
    level = tuple(-w if plan.dual else w for w in quotient.weight)
    if level == plan.weight:
        return None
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
        field = next(fields)
        again = yield from promising(_attempt(V, field, first.plan))
        if not isinstance(again, Witness):
            return None
        found = again


def _by_digits(V: Exact, witness: Witness, search: Search) -> Method[ExactSub]:
    """Lift a witness p-adically. That has a fixed cost, which the first few remainders may well save."""
    yield 3 * work_of_a_quotient(V, witness.plan) * witness.quotients // PROMISING
    return (yield from hensel.lifted(V, dims_of(witness.sub), partial(_replayed, V, witness.plan), search))


def _by_homomorphisms(
    V: Exact, field: FiniteField, witness: Witness, sigma: Integers, search: Search
) -> Method[ExactSub]:
    """Embed a rigid witness by a linear system. The part that the sources generate has at least the same weight."""
    if search.rigid_lift is None:
        return None
    yield 3 * work_of_a_quotient(V, witness.plan) * witness.quotients // PROMISING
    sub = reduced(V, field).generated((v, witness.sub[v].basis) for v, w in enumerate(sigma) if w > 0)
    return (yield from search.rigid_lift(V, dims_of(sub), search))


def _attempts(
    V: Exact, sigma: Integers, search: Choices, rungs: int | None
) -> Iterator[tuple[Plan, Iterator[FiniteField]]]:
    """Each plan with the working fields to run it over.

    An extension of degree k costs k^2 times as much as a small odd prime field. Over that field itself a run with more
    ports succeeds about every other time, unless V has many factors, so it gets a few tries first.
    """
    large = V.size >= LARGE
    if V.field.degree == 1 and 2 < V.field.characteristic < SMALLEST_SIZE:
        own: Any = on_blas(V.field) if large and search.uses_floats else V.field
        for _ in range(TRIES_IN_THE_PRIME_FIELD):
            if first := next(ladder(V, sigma, search), None):
                yield first._replace(ports=first.ports + SPARE_PORTS), repeat(own)
    fields = search.fields(V, large=large)
    for plan in islice(ladder(V, sigma, search), rungs):
        yield plan, fields


def by_doubling(V: Exact, sigma: Integers, search: Choices, rungs: int | None = None) -> Method[Outcome]:
    """For a balanced weight. It gives up after this many rungs, or at the end of the ladder."""
    for plan, fields in _attempts(V, sigma, search, rungs):
        field = next(fields)
        match (yield from _attempt(V, field, plan)):
            case Semistable() as proved:
                return proved
            case Witness() as witness:
                lifts = [_by_remainders(V, field, witness, fields, search)]
                if V.field.characteristic == 0 and isinstance(search, Search):  # these two have no bound
                    lifts += [_by_homomorphisms(V, field, witness, sigma, search), _by_digits(V, witness, search)]
                if sub := (yield from in_turns(lifts)):
                    return Destabilized(sub)
    return None
