"""Filtrations with stable factors: Jordan-Hoelder for a weight, and the fine Dulmage-Mendelsohn decomposition."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import cached_property
from typing import Any

from .. import typeset
from ..algorithms.king import filtration
from ..algorithms.king.deciding import decide
from ..algorithms.modules.stability import fine_dm as refining
from ..algorithms.modules.stability import jordan_holder as chopping
from ..algorithms.modules.stability.classification import spanned
from ..algorithms.modules.stability.polystable import Piece, needs_semistability, proof_of
from ..algorithms.modules.stability.weighted import Weighted
from ..algorithms.search import Search, Semistable
from ..algorithms.unlucky_primes import persistently
from ..entries.aliases import FieldLike, MatrixSpaceLike, WeightLike
from ..entries.fields import over
from ..entries.matrix import Matrix
from ..proofs import Json
from ..proofs.factors import FewDimensions, Polystability
from ..proofs.modules import BlockForm, optional
from ..quivers.representation import Representation, module_of
from ..quivers.shapes import as_kronecker
from ..quivers.subrepresentation import Subrepresentation
from ..quivers.weight import Weight
from ..stopping import stoppable
from .decomposition import InBlocks, splitting_claim
from .flags import members
from .matrix_spaces import Block
from .result import Description, Proved, encoded_problem, searching
from .short_copy import model_of
from .stability import require_semistable, weight_or_zero


class Refined(InBlocks):
    """A filtration whose factors have been split as far as possible."""

    _plots = {"blocks": "block_plot.factors"}

    @cached_property
    def filtration(self) -> tuple[Subrepresentation, ...]:
        """The members, from 0 to V, both included."""
        ends = ([span.stop for span in places] for places in self._places())
        steps = [spanned([P.take_cols(range(n)) for P, n in zip(self._form.basis, dims)]) for dims in ends]
        return members(self.representation, steps)

    @cached_property
    def factors(self) -> tuple[Representation, ...]:
        """The quotient of each member by the one before."""
        V = self.representation
        blocks = [V._like(U) for U in self._form.blocks]
        return tuple(blocks[k] for k in self._form.sequence)

    @property
    def block_triangular(self) -> Representation:
        """The matrices `P[head]^-1 V(a) P[tail]` for the `adapted_basis` P. The factors stand on their diagonal."""
        return self.representation._like(self._form.module)


def _encoded(found: chopping.Triangular, prove: Callable[[Piece], Polystability]) -> tuple[Json, Json]:
    claim = splitting_claim(found.form, [piece.local for piece in found.pieces])
    return claim, {"blocks": [optional(polystable=prove(piece), summands=piece.local) for piece in found.pieces]}


class JordanHolder(Refined):
    """A filtration of a semistable representation, with polystable factors.

    If `complete`, no factor has a proper subrepresentation of weight 0 over the field of V. In any case `absolute_type`
    has the dimension vectors of the stable factors over the algebraic closure.

    Attributes:
        representation: The representation V.
        sigma: The weight.
    """

    sigma: Weight

    @cached_property
    def simples(self) -> tuple[Representation, ...]:
        """One factor from each isomorphism class, in the order in which they first occur."""
        return tuple(map(self.representation._like, self._form.blocks))

    @property
    def multiplicities(self) -> tuple[int, ...]:
        """How often each of the `simples` occurs."""
        return tuple(Counter(self._form.sequence).values())

    @property
    def classes(self) -> tuple[int, ...]:
        """For each of the `factors`, its index among the `simples`. The two have the same matrices."""
        return tuple(self._form.sequence)

    @property
    def degrees(self) -> tuple[int, ...]:
        """For each of the `simples`, the number of its conjugate stable summands over the algebraic closure."""
        return tuple(self._proved.data["claim"]["degrees"])

    def _describe(self) -> Description:
        items: list[tuple[str, object]] = [
            (f"factor {k}", f"dimension {typeset.vector(U.dims)}" + f", {m} times" * (m > 1))
            for k, (U, m) in enumerate(zip(self._form.blocks, self.multiplicities), 1)
        ]
        if len(self.classes) > len(self.simples) > 1:
            items.append(("from the bottom up", "factors " + ", ".join(str(k + 1) for k in self.classes)))
        field, sigma = over(self._form.module.field), typeset.vector(self.sigma.values())
        return f"Jordan-Hölder filtration{field} for sigma = {sigma}", items + self._notes()

    def _summary(self) -> dict[str, Any]:
        return self._attributes("type classes multiplicities absolute_type complete adapted_basis")


@stoppable
def jordan_holder(
    V: Representation, sigma: WeightLike | None = None, *, seed: int = 0, time_limit: float | None = None
) -> JordanHolder:
    """A composition series of V. With a weight, V must be semistable, and the factors are stable ones.

    >>> V = Representation(Quiver.loops(1), [[[5, 1, 1], [0, 0, 2], [0, 1, 0]]])
    >>> result = jordan_holder(V)
    >>> sorted(d.as_tuple() for d in result.type), len(result.absolute_type)
    ([(1,), (2,)], 3)
    """
    module = module_of(V)
    weight = weight_or_zero(V, sigma)
    with searching(V, "auto", seed, time_limit) as search:
        semistable = require_semistable(V, weight, search, "the representation")

        def attempt(own: Search) -> tuple[BlockForm, Json, Json]:
            found, traces = chopping.jordan_holder(Weighted(module, weight, own, semistable))
            claim, proof = _encoded(found, proof_of)
            inherited = semistable.proof if needs_semistability(found.pieces) else None
            return found.form, claim, proof | optional(semistable=inherited, distinct=traces)

        form, claim, proof = persistently(search, attempt)
        proved = Proved(encoded_problem(V, sigma=weight), {"kind": "jordan-holder", **claim, "distinct": True}, proof)
        return JordanHolder(proved, representation=V, sigma=Weight(V.quiver, weight), _form=form)


class FineDM(Refined):
    """A finest form in which `left @ A @ right` is block upper triangular, for every matrix A of a space.

    Attributes:
        representation: The space, as a representation of a Kronecker quiver.
        order: A partial order on the diagonal blocks: the pairs (i, j) such that a chain of nonzero blocks leads from
            block row i to block column j.
    """

    order: tuple[tuple[int, int], ...]

    @property
    def blocks(self) -> tuple[Block, ...]:
        """The sizes of the diagonal blocks, from the widest to the tallest."""
        return tuple(Block(*reversed(dims.as_tuple())) for dims in self.type)

    @cached_property
    def left(self) -> Matrix:
        """The invertible matrix that acts on the rows."""
        P = self._form.basis[1]
        return self.representation._matrix(P.solve(P.field.identity(P.rows)))

    @property
    def right(self) -> Matrix:
        """The invertible matrix that acts on the columns."""
        return self.representation._matrix(self._form.basis[0])

    def _describe(self) -> Description:
        blocks = typeset.listed([f"{rows} x {cols}" for rows, cols in self.blocks]) or "none"
        order = typeset.listed([f"{i} < {j}" for i, j in self.order]) or "no relations"
        items: list[tuple[str, object]] = [("order", order), *self._notes(), ("left", self.left), ("right", self.right)]
        return f"Fine Dulmage-Mendelsohn decomposition{over(self._form.module.field)} with blocks {blocks}", items

    def _summary(self) -> dict[str, Any]:
        return self._attributes("blocks order absolute_type complete left right")


@stoppable
def fine_dm(
    A: MatrixSpaceLike, *, field: FieldLike | None = None, seed: int = 0, time_limit: float | None = None
) -> FineDM:
    """The coarse Dulmage-Mendelsohn decomposition of a matrix space, with each block refined into stable ones.

    >>> result = fine_dm([[[1, 0], [0, 1]], [[0, 1], [0, 0]]])
    >>> result.blocks, result.order
    ((Block(rows=1, columns=1), Block(rows=1, columns=1)), ((0, 1),))
    """
    V = as_kronecker(A, field)
    with searching(V, "auto", seed, time_limit) as search:
        model = model_of(module_of(V), search)
        coarse = filtration.harder_narasimhan(model.module, (1, 0), (1, 1), search)

        def attempt(own: Search) -> tuple[BlockForm, list[set[int]], Json, Json]:
            found, below = refining.fine_dm(model.module, coarse, own)
            form = model.form(found.form, own)
            return form, below, *_encoded(found._replace(form=form), _with_own_weight)

        form, below, claim, proof = persistently(search, attempt)
        order = sorted((i, j) for j, earlier in enumerate(below) for i in earlier)
        proved = Proved(encoded_problem(V), {"kind": "fine-dm", **claim, "order": list(map(list, order))}, proof)
        return FineDM(proved, representation=V, order=tuple(order), _form=form)


def _with_own_weight(piece: Piece) -> Polystability:
    """The fine blocks have different weights, so each needs its own proof of semistability."""
    if not needs_semistability([piece]):
        return proof_of(piece)
    outcome = decide(piece.X.V, piece.X.weight, piece.X.search)
    assert isinstance(outcome, Semistable), "it is a factor of a semistable module"
    return FewDimensions(outcome.proof)
