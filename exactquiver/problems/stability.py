"""Stable and polystable representations, the socle filtration and S-equivalence."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

from .. import proofs, typeset
from ..algorithms.king import deciding
from ..algorithms.modules.stability import classification, polystable
from ..algorithms.modules.stability.classification import Projection
from ..algorithms.modules.stability.series import socle_series
from ..algorithms.modules.stability.weighted import Weighted
from ..algorithms.modules.summands.isomorphism import isomorphism
from ..algorithms.search import Search, Semistable
from ..algorithms.unlucky_primes import persistently
from ..entries.aliases import WeightLike
from ..entries.fields import over
from ..errors import InputError
from ..linalg.subspace import Coordinates, has_long_minors
from ..proofs import Json
from ..proofs.factors import PolystableSum
from ..proofs.modules import Bijection, optional
from ..quivers.maps import Morphism
from ..quivers.module import Exact, ExactSub, annihilator, direct_sum
from ..quivers.morphism import Morphism as PublicMorphism
from ..quivers.representation import Representation, module_of, same_quiver
from ..quivers.subrepresentation import Subrepresentation
from ..quivers.weight import Rational, Weight, as_weight, dot
from ..stopping import stoppable
from .flags import Filtered, members
from .homomorphisms import map_items
from .king import decided, slope_weight, verdict_claim
from .result import Description, Proved, Result, bases, encoded_problem, searching, shape
from .short_copy import Model, ShortModel, model_of


class Stability(Result):
    """How stable a representation is, over the algebraic closure. The result is true in an `if` only if stable.

    Attributes:
        representation: The representation V that was asked about.
        sigma: The weight.
        classification: The strongest word that applies, of "stable", "polystable" and "semistable"; or "unstable".
        witness: If unstable, as for `semistability`. If semistable and not stable, a subrepresentation of weight 0
            other than 0 and V, or None if none was found over the field of V.
    """

    representation: Representation
    sigma: Weight
    classification: str
    witness: Subrepresentation | None
    _endomorphism: Morphism | Projection | None

    @cached_property
    def endomorphism(self) -> PublicMorphism | None:
        """If V is polystable, and neither stable nor 0, an endomorphism that is not a scalar."""
        phi = self._endomorphism.maps() if isinstance(self._endomorphism, Projection) else self._endomorphism
        return None if phi is None else PublicMorphism._of(self.representation, self.representation, phi)

    @property
    def stable(self) -> bool:
        """Whether V is semistable and not 0, and only 0 and V have weight 0."""
        return self.classification == "stable"

    @property
    def polystable(self) -> bool:
        """Whether V is a direct sum of stable representations."""
        return self.classification in ("stable", "polystable")

    @property
    def semistable(self) -> bool:
        """Whether V has weight 0, and no subrepresentation has more."""
        return self.classification != "unstable"

    def __bool__(self) -> bool:
        return self.stable

    def _describe(self) -> Description:
        verdict = {"polystable": "Polystable but not stable", "semistable": "Semistable but not polystable"}
        word = verdict.get(self.classification, self.classification.capitalize())
        field = over(module_of(self.representation).field).replace(" over ", " over the algebraic closure of ")
        headline = f"{word}{field} for sigma = {typeset.vector(self.sigma.values())}"
        if self.witness is not None:
            weight = typeset.number(self.sigma(self.witness))
            reason = f"a subrepresentation of dimension {shape(self.witness)} has weight {weight}"
            return f"{headline}: {reason}", bases(self.witness)
        if self.endomorphism is not None:
            return f"{headline}: it has a non-scalar endomorphism", map_items(self.endomorphism, "endomorphism")
        total = self.sigma(self.representation)
        return headline + (f": sigma(dim V) = {typeset.number(total)} is not 0" if total else ""), []

    def _summary(self) -> dict[str, Any]:
        return self._attributes("classification stable polystable semistable witness endomorphism")


class _Verdict(NamedTuple):
    name: str
    claim: Json
    proof: Json
    witness: ExactSub | None
    endomorphism: Morphism | Projection | None = None


def _classified(model: Model, weight: Sequence[Rational], semistable: Semistable, search: Search) -> _Verdict:
    V = model.module
    found = classification.classify(Weighted(V, weight, search, semistable), semistable.proof)
    if isinstance(found, classification.NotPolystable):
        claim: Json = {"kind": "not-polystable", "flag": model.flag([found.socle, found.larger, V.full()])}
        proof = {"semistable": model.bound(semistable.proof).json(), "attached": found.proof.json()}
        return _Verdict("semistable", claim, proof, model.sub(found.socle))
    reason, phi, summand = found
    if isinstance(reason, PolystableSum) and isinstance(phi, Projection):  # as always in a short model
        phi = Projection(*map(model.embedding, phi))
        own = reason.semistable and model.bound(reason.semistable)
        form = model.form(reason.form, search)
        reason = PolystableSum(form, reason.blocks, own)
        if any(has_long_minors(m.T) for m in phi.inclusion) or isinstance(model, ShortModel):
            model = ShortModel(form.module, form)
            summand = tuple(Coordinates(V.field, tuple(range(e)), n) for e, n in zip(form.blocks[0].dims, V.dims))
    name = "stable" if phi is None and V.size else "polystable"
    claim = {"kind": name} | ({"flag": model.flag([summand, V.full()])} if summand else {})
    return _Verdict(name, claim, reason.json(), summand and model.sub(summand), phi)


@stoppable
def stability(
    V: Representation, sigma: WeightLike, *, algorithm: str = "auto", seed: int = 0, time_limit: float | None = None
) -> Stability:
    """Classify V over the algebraic closure of its field.

    Stable means semistable, not 0, and with no other subrepresentation of weight 0 than 0 and V. `algorithm` decides
    semistability, the first step. This pencil splits over Q(sqrt 2) only:

    >>> result = stability(Representation(Quiver.kronecker(2), [[[1, 0], [0, 1]], [[0, 2], [1, 0]]]), [1, -1])
    >>> result.classification, result.witness
    ('polystable', None)
    """
    module = module_of(V)
    weight = as_weight(V.quiver, sigma, "sigma")
    with searching(V, algorithm, seed, time_limit) as search:
        model = Model(module) if dot(weight, module.dims) else model_of(module, search)
        outcome = None if dot(weight, module.dims) else deciding.decide(model.module, weight, search)
        if isinstance(outcome, Semistable):
            verdict = persistently(search, partial(_classified, model, weight, outcome))
        else:
            destabilizing = None if outcome is None else model.sub(outcome.sub)
            verdict = _Verdict("unstable", *verdict_claim(model, outcome), destabilizing)
        name, claim, proof, witness, endomorphism = verdict
        return Stability(
            Proved(encoded_problem(V, sigma=weight), claim, proof),
            representation=V,
            sigma=Weight(V.quiver, weight),
            classification=name,
            witness=None if witness is None else Subrepresentation._of(V, witness),
            _endomorphism=endomorphism,
        )


@stoppable
def slope_stability(
    V: Representation,
    sigma: WeightLike,
    tau: WeightLike | None = None,
    *,
    algorithm: str = "auto",
    seed: int = 0,
    time_limit: float | None = None,
) -> Stability:
    """Classify V for the slope sigma/tau. This is `stability` for the weight sigma - slope(V) tau."""
    return stability(V, slope_weight(V, sigma, tau), algorithm=algorithm, seed=seed, time_limit=time_limit)


class Loewy(Filtered):
    """A filtration with polystable factors, and as few of them as possible."""

    sigma: Weight
    _title: str

    @cached_property
    def associated_polystable(self) -> Representation:
        """The direct sum of the factors: the associated polystable representation, unique up to isomorphism."""
        V = self.representation
        return V._like(direct_sum(module_of(V), [module_of(factor) for factor in self.factors]))

    def _describe(self) -> Description:
        items: list[tuple[str, object]] = [
            (f"layer {k}", f"dimension {typeset.vector(d.values())}") for k, d in enumerate(self.type, 1)
        ]
        field = over(module_of(self.representation).field)
        return f"{self._title}{field} for sigma = {typeset.vector(self.sigma.values())}", items

    def _summary(self) -> dict[str, Any]:
        return self._attributes("type filtration")


class SocleFiltration(Loewy):
    """A chain in which each factor is the sum of the stable subrepresentations of weight 0 in V modulo those below.

    Attributes:
        representation: The representation V.
        sigma: The weight.
        filtration: The members, from 0 to V, both included.
    """

    _title = "Socle filtration"


class RadicalFiltration(Loewy):
    """A chain in which each member is the radical of the next: the least one with a polystable quotient of weight 0.

    Attributes:
        representation: The representation V.
        sigma: The weight.
        filtration: The members, from 0 to V, both included. So `filtration[-2]` is the radical of V, and `factors[-1]`
            its top.
    """

    _title = "Radical filtration, from the bottom up,"


def weight_or_zero(V: Representation, sigma: WeightLike | None) -> Sequence[Rational]:
    return [0] * len(module_of(V).dims) if sigma is None else as_weight(V.quiver, sigma, "sigma")


def require_semistable(V: Representation, weight: Sequence[Rational], search: Search, name: str) -> Semistable:
    outcome = None if dot(weight, module_of(V).dims) else deciding.decide(module_of(V), weight, search)
    if not isinstance(outcome, Semistable):
        raise InputError(f"{name} is not semistable: {decided(V, weight, outcome).reason}")
    return outcome


def _socle_series(
    V: Exact, weight: Sequence[Rational], semistable: Semistable, search: Search
) -> tuple[list[ExactSub], Json]:
    """Above the socle, the layers are split, since each summand is attached to the layer below by few maps."""
    X = Weighted(V, weight, search, semistable)
    series = socle_series(X)
    if series.nilpotent:
        return series.steps, {"rule": "nilpotent"}
    flag, factors, attached, inherited = [V.zero(), *series.steps], [], [], None
    for j, layer in enumerate(series.layers(X)):
        found = polystable.pieces(layer, partial(polystable.split, thorough=False) if j else polystable.unsplit)
        factors.append(polystable.joined(layer, found))
        inherited = semistable.proof if polystable.needs_semistability(found) else inherited
        if j:
            own = [proof.json() for proof in classification.attached(X, flag[j - 1 : j + 2], [U.X.V for U in found])]
            attached.append(own if isinstance(factors[-1], PolystableSum) else own[0])
    proof = {"factors": [proof.json() for proof in factors], "attached": attached}
    return series.steps, proof | optional(semistable=inherited)


@stoppable
def socle_filtration(
    V: Representation, sigma: WeightLike | None = None, *, seed: int = 0, time_limit: float | None = None
) -> SocleFiltration:
    """The socle series of V. With a weight, V must be semistable, and the series is that among such representations.

    >>> jordan = Representation(Quiver.loops(1), [[[5, 1], [0, 5]]])
    >>> socle_filtration(jordan).associated_polystable.maps["a0"] == [[5, 0], [0, 5]]
    True
    """
    module, weight = module_of(V), weight_or_zero(V, sigma)
    with searching(V, "auto", seed, time_limit) as search:
        semistable = require_semistable(V, weight, search, "the representation")
        steps, proof = persistently(search, partial(_socle_series, module, weight, semistable))
        proved = Proved(encoded_problem(V, sigma=weight), {"kind": "socle", "flag": proofs.flag(module, steps)}, proof)
        return SocleFiltration(proved, representation=V, sigma=Weight(V.quiver, weight), filtration=members(V, steps))


@stoppable
def radical_filtration(
    V: Representation, sigma: WeightLike | None = None, *, seed: int = 0, time_limit: float | None = None
) -> RadicalFiltration:
    """The radical series of V, from 0 up. With a weight, V must be semistable, as for `socle_filtration`.

    >>> V = Representation(Quiver.loops(1), [[[0, 1, 0], [0, 0, 0], [0, 0, 0]]])
    >>> [d.as_tuple() for d in radical_filtration(V).type], [d.as_tuple() for d in socle_filtration(V).type]
    ([(1,), (2,)], [(2,), (1,)])
    """
    dual, weight = module_of(V).dual, weight_or_zero(V, sigma)
    opposite = [-w for w in weight]
    with searching(V, "auto", seed, time_limit) as search:
        outcome = None if dot(weight, dual.dims) else deciding.decide(dual, opposite, search)
        if not isinstance(outcome, Semistable):
            require_semistable(V, weight, search, "the representation")
        assert isinstance(outcome, Semistable), "the dual is semistable for the opposite weight if V is semistable"
        steps, proof = persistently(search, partial(_socle_series, dual, opposite, outcome))
        proved = Proved(encoded_problem(V, sigma=weight), {"kind": "radical", "dual": proofs.flag(dual, steps)}, proof)
        powers = [annihilator(W) for W in reversed([dual.zero(), *steps][:-1])]
        return RadicalFiltration(
            proved, representation=V, sigma=Weight(V.quiver, weight), filtration=members(V, powers)
        )


class SEquivalence(Result):
    """Whether two representations are the same point of the moduli space. The result is true in an `if` exactly if so.

    Attributes:
        equivalent: The answer.
        associated_polystable: The associated polystable representation of each of the two.
    """

    equivalent: bool
    associated_polystable: tuple[Representation, Representation]

    def __bool__(self) -> bool:
        return self.equivalent

    def _describe(self) -> Description:
        return "S-equivalent: the same point of the moduli space" if self else "Not S-equivalent", []

    def _summary(self) -> dict[str, Any]:
        return self._attributes("equivalent")


@stoppable
def s_equivalence(
    V: Representation, W: Representation, sigma: WeightLike, *, seed: int = 0, time_limit: float | None = None
) -> SEquivalence:
    """Whether two semistable representations have isomorphic associated polystable ones. Both answers are proved.

    >>> jordan, scalar = (Representation(Quiver.loops(1), [[[5, c], [0, 5]]]) for c in (1, 0))
    >>> s_equivalence(jordan, scalar, [0]).equivalent
    True
    """
    same_quiver(V, W)
    weight = as_weight(V.quiver, sigma, "sigma")
    with searching(V, "auto", seed, time_limit) as search:
        sides = (("first", V), ("second", W))
        semistable = [require_semistable(U, weight, search, f"the {key} representation") for key, U in sides]
        proof: Json = {"semistable": [inner.proof.json() for inner in semistable]}
        graded = []
        for (key, U), outcome in zip(sides, semistable):
            proof[key], sum_of_layers = persistently(search, partial(_graded, module_of(U), weight, outcome))
            graded.append(sum_of_layers)
        A, B = graded
        comparison = persistently(search, lambda own: isomorphism(A, B, own, weight))
        claim = {"kind": "s-equivalence", "equivalent": isinstance(comparison, Bijection)}
        return SEquivalence(
            Proved(encoded_problem(V, W, sigma=weight), claim, proof | {"comparison": comparison.json()}),
            equivalent=claim["equivalent"],
            associated_polystable=(V._like(A), V._like(B)),
        )


def _graded(V: Exact, weight: Sequence[Rational], semistable: Semistable, search: Search) -> tuple[list[Any], Exact]:
    """The socle filtration with the proofs that its layers are polystable; and their direct sum."""
    X = Weighted(V, weight, search, semistable)
    series = socle_series(X)
    layers = series.layers(X)
    reasons = [polystable.joined(layer, polystable.pieces(layer, polystable.unsplit)).json() for layer in layers]
    return [proofs.flag(V, series.steps), reasons], direct_sum(V, [layer.V for layer in layers])
