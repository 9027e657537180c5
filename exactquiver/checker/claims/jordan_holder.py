"""Block triangular forms with stable blocks: Jordan-Hoelder filtrations and the fine DM decomposition."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from ..arithmetic.base import show_all
from ..certificate import kind
from ..objects.blocks import BlockForm
from ..objects.representation import Problem
from ..rejection import require
from ..rules.polystability import is_proved_semistable, require_polystable, require_weightless
from ..syntax import array, indices, record
from .summands import Splitting, count_summands


def _require_simple(splitting: Splitting, weights: list[list[Any]], proofs: Any, semistable: bool) -> None:
    """A polystable block is simple over K if it is indecomposable, and its summands over the closure are stable."""
    for k, proof in enumerate(array(proofs, "the proofs for the blocks", len(weights))):
        U, (polystable, local) = splitting.form.blocks[k], record(proof, "a block", "polystable", "summands")
        stable = require_polystable(U, weights[k], polystable, semistable).stable
        require(stable or local is not None, "block-stable", "a block is only proved polystable")
        splitting.require(k, 1 if local is None else count_summands(U, splitting.complete[k], local))


@kind("jordan-holder", "sigma")
def jordan_holder(problem: Problem, claim: Any, proof: Any) -> str:
    _, data, degrees, complete = record(claim, "the claim", "kind form degrees complete")
    proofs, semistable = record(proof, "the proof", "blocks", "semistable")
    form, sigma = BlockForm(problem.V, data), problem.sigma
    splitting = Splitting(form, degrees, complete)
    require_weightless(sigma, [U.dims for U in form.blocks])
    _require_simple(splitting, [sigma] * len(form.blocks), proofs, is_proved_semistable(problem.V, sigma, semistable))
    factors = ", ".join(show_all(form.blocks[k].dims) for k in form.sequence)
    return (
        f"{problem.subject()} is semistable, and the given basis is adapted to a filtration with polystable factors "
        f"[{factors}]. {splitting.which('factor', 'without a proper subrepresentation of weight 0')} Over "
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
