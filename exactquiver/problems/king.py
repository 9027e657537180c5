"""Semistability and the maximizers of King's criterion."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from .. import typeset
from ..algorithms.king import deciding, filtration
from ..algorithms.search import Destabilized, Maximizers, Outcome, Search, Semistable
from ..entries.aliases import WeightLike
from ..errors import InputError, brief
from ..proofs import Json
from ..quivers.module import dims_of
from ..quivers.representation import Representation, module_of
from ..quivers.subrepresentation import Subrepresentation
from ..quivers.weight import Rational, Weight, as_weight, balanced, dot, plain, primitive
from ..stopping import stoppable
from .result import Description, Proved, Result, bases, encoded_problem, searching, shape
from .short_copy import Model, model_of

if TYPE_CHECKING:
    from ..algorithms.scaling.sinkhorn import SinkhornRun
    from .flow import FlowSolution


class Semistability(Result):
    """Whether a representation is semistable. The result is true in an `if` exactly if it is.

    Attributes:
        representation: The representation V that was asked about.
        sigma: The weight that was tested.
        semistable: The answer.
        witness: A subrepresentation of positive weight. It is None if V is semistable, or if sigma(V) is not 0.
        iteration: The record of `algorithm="sinkhorn"`; otherwise None.
        flow: The record of `algorithm="submodular-flow"`; otherwise None.
    """

    representation: Representation
    sigma: Weight
    semistable: bool
    witness: Subrepresentation | None
    iteration: SinkhornRun | None = None
    flow: FlowSolution | None = None

    def __bool__(self) -> bool:
        return self.semistable

    @property
    def reason(self) -> str:
        """The ground for the answer, in words."""
        if self.semistable:
            return "no subrepresentation has positive weight"
        if self.witness is None:
            return f"sigma(dim V) = {typeset.number(self.sigma(self.representation))} is not 0"
        weight = typeset.number(self.sigma(self.witness))
        return f"a subrepresentation of dimension {shape(self.witness)} has weight {weight} > 0"

    def _describe(self) -> Description:
        verdict = "Semistable" if self.semistable else "Not semistable"
        items = bases(self.witness) if self.witness else []
        items += [
            (name, record._describe()[0])
            for name in ("iteration", "flow")
            if (record := getattr(self, name)) is not None
        ]
        return f"{verdict} for sigma = {typeset.vector(self.sigma.values())}: {self.reason}", items

    def _summary(self) -> dict[str, Any]:
        return self._attributes("semistable reason witness")


class KingMaximizers(Result):
    """The subrepresentations of greatest weight. All of them lie between the smallest and the largest.

    Attributes:
        representation: The representation V that was asked about.
        sigma: The weight.
        value: The greatest weight of a subrepresentation, which is never negative.
        smallest: The intersection of all subrepresentations of that weight. It has that weight itself.
        largest: Their sum, which has that weight too.
    """

    representation: Representation
    sigma: Weight
    value: Rational
    smallest: Subrepresentation
    largest: Subrepresentation

    def _describe(self) -> Description:
        headline = f"King value {typeset.number(self.value)} for sigma = {typeset.vector(self.sigma.values())}"
        named = (
            [("only", self.smallest)]
            if self.smallest.dimension_vector == self.largest.dimension_vector
            else [("smallest", self.smallest), ("largest", self.largest)]
        )
        return headline, [
            item for name, W in named for item in ((f"{name} maximizer", f"dimension {shape(W)}"), *bases(W, "  "))
        ]

    def _summary(self) -> dict[str, Any]:
        return self._attributes("value smallest largest")


@stoppable
def semistability(
    V: Representation, sigma: WeightLike, *, algorithm: str = "auto", seed: int = 0, time_limit: float | None = None
) -> Semistability:
    """Decide whether sigma(V) = 0 and sigma(W) <= 0 for every subrepresentation W. This is King's criterion.

    Here sigma(W) is the sum of sigma(v) dim W(v) over the vertices, and W may lie over the algebraic closure.

    >>> V = Representation(Quiver.kronecker(2), [[[1, 1], [0, 0]], [[0, 0], ["1+i", "1+i"]]])
    >>> result = semistability(V, [1, -1])
    >>> result.semistable, result.witness.basis(1)
    (False, [1  -1])
    """
    module = module_of(V)
    weight = as_weight(V.quiver, sigma, "sigma")
    with searching(V, algorithm, seed, time_limit) as search:
        if dot(weight, module.dims):
            return decided(V, weight, None)
        if algorithm == "sinkhorn":
            return by_sinkhorn(V, weight, search, stop_early=True)
        if algorithm == "submodular-flow":
            from .flow import FlowInstance

            outcome, solution = FlowInstance(V, weight)._solved(search)
            return decided(V, weight, outcome, flow=solution)
        model = model_of(module, search, weight)
        return decided(V, weight, deciding.decide(model.module, weight, search), model)


def by_sinkhorn(V: Representation, weight: Sequence[Rational], search: Search, stop_early: bool) -> Semistability:
    from ..algorithms.scaling import sinkhorn

    outcome, run = sinkhorn.outcome(module_of(V), primitive(weight, module_of(V).dims), stop_early)
    return decided(V, weight, outcome, iteration=run)


def verdict_claim(model: Model, outcome: Outcome | None) -> tuple[Json, Json]:
    """The claim and the proof. None stands for sigma(dim V) != 0."""
    if outcome is None:
        return {"kind": "unbalanced"}, {}
    if isinstance(outcome, Semistable):
        return {"kind": "semistable"}, model.bound(outcome.proof).json()
    return {"kind": "unstable", "flag": model.flag([outcome.sub, model.module.full()])}, {}


def decided(
    V: Representation, weight: Sequence[Rational], outcome: Outcome | None, model: Model | None = None, **records: Any
) -> Semistability:
    """The outcome is about the model, if there is one."""
    model = model or Model(module_of(V))
    return Semistability(
        Proved(encoded_problem(V, sigma=weight), *verdict_claim(model, outcome)),
        representation=V,
        sigma=Weight(V.quiver, weight),
        semistable=isinstance(outcome, Semistable),
        witness=Subrepresentation._of(V, model.sub(outcome.sub)) if isinstance(outcome, Destabilized) else None,
        **records,
    )


def slope_weights(V: Representation, sigma: Any, tau: Any) -> tuple[tuple[Rational, ...], tuple[Rational, ...]]:
    dims = module_of(V).dims
    top, bottom = (
        as_weight(V.quiver, sigma, "sigma"),
        as_weight(V.quiver, [1] * len(dims) if tau is None else tau, "tau"),
    )
    for vertex, t, n in zip(V.quiver.vertices, bottom, dims):
        if n and t <= 0:
            raise InputError(
                f"tau must be positive on the support of V, but it is {typeset.number(t)} at vertex {brief(vertex)}"
            )
    return top, bottom


def slope_weight(V: Representation, sigma: Any, tau: Any) -> Sequence[Rational]:
    top, bottom = slope_weights(V, sigma, tau)
    return balanced(top, bottom, module_of(V).dims) if module_of(V).size else top


@stoppable
def slope_semistability(
    V: Representation,
    sigma: WeightLike,
    tau: WeightLike | None = None,
    *,
    algorithm: str = "auto",
    seed: int = 0,
    time_limit: float | None = None,
) -> Semistability:
    """Decide whether no subrepresentation W has a greater slope sigma(W)/tau(W) than V.

    `tau` is 1 at every vertex unless given, and must be positive wherever V is not 0. The result is that of
    `semistability` for the weight sigma - slope(V) tau.

    >>> slope_semistability(Representation(Quiver.linear(2), [[[1]]]), [1, 0]).sigma
    {1: 1/2, 2: -1/2}
    """
    return semistability(V, slope_weight(V, sigma, tau), algorithm=algorithm, seed=seed, time_limit=time_limit)


def extremes_flag(model: Model, found: Maximizers) -> Json:
    return model.flag([found.smallest, found.largest, model.module.full()])


def maximizers_claim(model: Model, weight: Sequence[Rational], found: Maximizers) -> Json:
    return {
        "kind": "maximizers",
        "value": typeset.number(dot(weight, dims_of(found.smallest))),
        "flag": extremes_flag(model, found),
    }


@stoppable
def king_maximizers(
    V: Representation, sigma: WeightLike, *, algorithm: str = "auto", seed: int = 0, time_limit: float | None = None
) -> KingMaximizers:
    """Find the greatest weight of a subrepresentation, with the smallest and the largest one that attain it.

    The weight of V itself need not be 0.

    >>> V = Representation(Quiver.linear(2), [[[1, 0], [0, 0]]])
    >>> result = king_maximizers(V, [1, -1])
    >>> result.value, result.smallest.dimension_vector, result.largest.dimension_vector
    (1, {1: 1, 2: 0}, {1: 2, 2: 1})
    """
    module = module_of(V)
    weight = as_weight(V.quiver, sigma, "sigma")
    with searching(V, algorithm, seed, time_limit) as search:
        model = model_of(module, search, weight)
        found = filtration.maximizers(model.module, weight, search)
        claim, proof = maximizers_claim(model, weight, found), model.bound(found.proof)
        return KingMaximizers(
            Proved(encoded_problem(V, sigma=weight), claim, proof.json()),
            representation=V,
            sigma=Weight(V.quiver, weight),
            value=plain(dot(weight, dims_of(found.smallest))),
            smallest=Subrepresentation._of(V, model.sub(found.smallest)),
            largest=Subrepresentation._of(V, model.sub(found.largest)),
        )
