"""Block triangular forms with stable blocks: Jordan-Hoelder filtrations and the fine DM decomposition."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise
from typing import Any

from ..arithmetic.base import show_all
from ..arithmetic.modular import working_field
from ..certificate import kind
from ..objects.blocks import BlockForm
from ..objects.representation import Problem, Representation
from ..rejection import require
from ..rules.inverse_arrows import on_total_space, planned
from ..rules.meataxe import words_at
from ..rules.polystability import is_proved_semistable, require_polystable, require_weightless
from ..syntax import array, boolean, choice, indices, record
from .summands import Splitting, count_summands


def _require_simple(splitting: Splitting, weights: list[list[Any]], proofs: Any, semistable: bool) -> None:
    """A polystable block is simple over K if it is indecomposable, and its summands over the closure are stable."""
    for k, proof in enumerate(array(proofs, "the proofs for the blocks", len(weights))):
        U, (polystable, local) = splitting.form.blocks[k], record(proof, "a block", "polystable", "summands")
        stable = require_polystable(U, weights[k], polystable, semistable).stable
        require(stable or local is not None, "block-stable", "a block is only proved polystable")
        splitting.require(k, 1 if local is None else count_summands(U, splitting.complete[k], local))


def _characters(U: Representation, proof: Any) -> list[int]:
    """An isomorphism conjugates the arrows and the inverse arrows, and so keeps the trace of each word."""
    _, prime, plans, words = record(proof, "the traces", "rule field plans words")
    field = working_field(U.field, prime)
    loops = [m for _, _, m in on_total_space(field.reduction(U), planned(field, U, plans)[1]).arrows]
    return [m.trace().elements()[0] for m in words_at(loops, field.identity(U.size), words)]


def _require_distinct(blocks: list[Representation], proof: Any) -> None:
    traces = proof is not None and choice(proof, "rule", {"characters": _characters}, "the proof of distinctness")
    counts = Counter(tuple(U.dims) for U in blocks)
    marks = {(*U.dims, *(traces(U, proof) if traces and counts[tuple(U.dims)] > 1 else ())) for U in blocks}
    require(len(marks) == len(blocks), "traces-differ", "two blocks may be isomorphic")


def stable_factors(V: Representation, sigma: list[Any], claim: Any, proof: Any) -> Splitting:
    """The check of a claim of the kind "jordan-holder"."""
    _, data, degrees, complete, distinct = record(claim, "the claim", "kind form degrees complete", "distinct")
    proofs, semistable, traces = record(proof, "the proof", "blocks", "semistable distinct")
    form = BlockForm(V, data)
    splitting = Splitting(form, degrees, complete)
    require_weightless(sigma, [U.dims for U in form.blocks])
    _require_simple(splitting, [sigma] * len(form.blocks), proofs, is_proved_semistable(V, sigma, semistable))
    if distinct is not None and boolean(distinct, "distinct") or traces is not None:
        _require_distinct(form.blocks, traces)
    return splitting


@kind("jordan-holder", "sigma")
def jordan_holder(problem: Problem, claim: Any, proof: Any) -> str:
    splitting = stable_factors(problem.V, problem.sigma, claim, proof)
    blocks, sequence = splitting.form.blocks, splitting.form.sequence
    factors = ", ".join(show_all(blocks[k].dims) for k in sequence)
    classes = ", ".join(f"{m} x " * (m > 1) + show_all(blocks[k].dims) for k, m in Counter(sequence).items())
    grouped = f"They are copies of pairwise non-isomorphic ones: [{classes}]. " if claim.get("distinct") else ""
    return (
        f"{problem.subject()} is semistable, and the given basis is adapted to a filtration with polystable factors "
        f"[{factors}]. {grouped}{splitting.which('factor', 'without a proper subrepresentation of weight 0')} Over "
        f"{problem.field.closure_name()}, the stable factors of V have the dimension vectors "
        f"{splitting.absolute_type()}."
    )


def _require_partial_order(pairs: set[tuple[int, ...]], count: int) -> None:
    require(all(i < j for i, j in pairs), "order-acyclic", "the order puts a block below itself or an earlier one")
    below = [0] * count  # sets, as bits
    for i, j in pairs:
        below[j] |= 1 << i
    require(not any(below[i] & ~below[j] for i, j in pairs), "order-transitive", "the order is not transitive")


@kind("fine-dm")
def fine_dm(problem: Problem, claim: Any, proof: Any) -> str:
    """Runs of blocks of one shape make up semistable factors of decreasing slope: the coarse decomposition."""
    _, data, degrees, complete, order = record(claim, "the claim", "kind form degrees complete order")
    kronecker = problem.count == 2 and all(ends == (0, 1) for ends in problem.ends)
    require(kronecker, "kronecker", "the quiver is not a Kronecker quiver")
    form = BlockForm(problem.V, data)
    splitting, shapes = Splitting(form, degrees, complete), [form.blocks[k].dims for k in form.sequence]
    narrowing = all(a[0] * b[1] >= b[0] * a[1] for a, b in pairwise(shapes))
    require(narrowing, "block-shapes", "the blocks do not run from the widest to the tallest")
    weights = [[U.dims[1], -U.dims[0]] for U in form.blocks]
    _require_simple(splitting, weights, record(proof, "the proof", "blocks")[0], semistable=False)
    pairs = {tuple(indices(pair, "a pair of blocks", len(shapes), 2)) for pair in array(order, "the order")}
    _require_partial_order(pairs, len(shapes))
    require(form.links <= pairs, "block-order", "a block off the diagonal is not 0, and the order does not list it")
    blocks = ", ".join(f"{rows} x {cols}" for cols, rows in shapes)
    return (
        f"{problem.subject()} is block upper triangular in the given bases, with diagonal blocks [{blocks}] that "
        "refine its coarse Dulmage-Mendelsohn decomposition; any other block is 0 unless the given order lists it. "
        f"{splitting.which('diagonal block', 'without a smaller block of its shape')} Over "
        f"{problem.field.closure_name()}, the stable blocks have the dimension vectors {splitting.absolute_type()}."
    )
