"""The Harder-Narasimhan filtration and the principal partition."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from .. import limits, typeset
from ..algorithms.king import filtration
from ..algorithms.king.filtration import Factor
from ..entries.aliases import RationalLike, WeightLike
from ..entries.sage_fractions import fraction
from ..entries.scalars import as_rational
from ..proofs import Json
from ..proofs.flags import flag_of_layers
from ..quivers import pieces
from ..quivers.module import ExactSub
from ..quivers.pieces import Layer
from ..quivers.representation import Representation, module_of
from ..quivers.subrepresentation import Subrepresentation
from ..quivers.weight import Weight, balanced
from ..stopping import stoppable
from .flags import LISTED, Filtered, members
from .king import slope_weights
from .result import Description, Proved, bases, encoded_problem, searching, shape
from .short_copy import model_of

DESCRIBED = 10_000  # factors times vertices, up to which the members are shown


class HarderNarasimhan(Filtered):
    """The filtration whose factors are semistable, with strictly decreasing slopes.

    Attributes:
        representation: The representation V.
        sigma: The numerator of the slope.
        tau: Its denominator.
        slopes: The slope of each factor.
    """

    sigma: Weight
    tau: Weight
    slopes: tuple[Fraction, ...]
    _layers: Sequence[Layer]

    @property
    def _length(self) -> int:
        """Of a list with an item for each factor and vertex."""
        return len(self._layers) * len(module_of(self.representation).dims)

    @cached_property
    def _steps(self) -> Sequence[ExactSub]:
        limits.enforce(self._length, LISTED, "the number of subspaces in all members (`minimizers` gives any one)")
        return list(pieces.members(self._model.module, self._layers))

    @cached_property
    def filtration(self) -> tuple[Subrepresentation, ...]:  # type: ignore[override]
        """The members, from 0 to V, both included."""
        return members(self.representation, list(map(self._model.sub, self._steps)))

    @property
    def critical_values(self) -> tuple[Fraction, ...]:
        """The values of lambda at which lambda tau - sigma has more than one minimizer. They are the slopes."""
        return self.slopes

    def minimizers(self, parameter: RationalLike) -> tuple[Subrepresentation, Subrepresentation]:
        """The smallest and the largest minimizer of lambda tau(dim W) - sigma(dim W) at lambda = parameter."""
        value = as_rational(parameter, "lambda")
        return self._member(sum(mu > value for mu in self.slopes)), self._member(sum(mu >= value for mu in self.slopes))

    def _member(self, k: int) -> Subrepresentation:
        member = pieces.member(self._model.module, self._layers[:k])
        return Subrepresentation._of(self.representation, self._model.sub(member))

    def _describe(self) -> Description:
        short = self._length <= DESCRIBED
        if short:
            sizes = [f"dimension {typeset.vector(dims.values())}" for dims in self.type]
        else:
            sizes = [f"total dimension {sum(space.dim for space in layer.values())}" for layer in self._layers]
        items: list[tuple[str, object]] = [
            (f"factor {k}", f"{size}, slope {typeset.number(mu)}")
            for k, (size, mu) in enumerate(zip(sizes, self.slopes), 1)
        ]
        for k, W in enumerate(self.filtration[1:-1] if short else (), 1):
            items += [(f"W{k}", f"dimension {shape(W)}"), *bases(W, "  ")]
        weights = f"sigma = {typeset.vector(self.sigma.values())}, tau = {typeset.vector(self.tau.values())}"
        length = "slope semistable" if len(self.slopes) < 2 else f"{len(self.slopes)} factors"
        return f"Harder-Narasimhan filtration for {weights}: {length}", items

    def _summary(self) -> dict[str, Any]:
        return self._attributes("type slopes filtration")


def encoded_factors(dims: Sequence[int], factors: Sequence[Factor]) -> tuple[Json, Json]:
    """The flag and the proof."""
    return flag_of_layers(dims, [f.layer for f in factors]), {"factors": [f.proof.json() for f in factors]}


@stoppable
def harder_narasimhan(
    V: Representation,
    sigma: WeightLike,
    tau: WeightLike | None = None,
    *,
    algorithm: str = "auto",
    seed: int = 0,
    time_limit: float | None = None,
) -> HarderNarasimhan:
    """Compute the Harder-Narasimhan filtration for the slope sigma/tau.

    `tau` is 1 at every vertex unless given, and must be positive wherever V is not 0.

    >>> V = Representation(Quiver.linear(2), [[[1, 0], [0, 0]]])
    >>> harder_narasimhan(V, [1, 0]).type
    ({1: 1, 2: 0}, {1: 1, 2: 1}, {1: 0, 2: 1})
    """
    top, bottom = slope_weights(V, sigma, tau)
    module = module_of(V)
    with searching(V, algorithm, seed, time_limit) as search:
        model = model_of(module, search, balanced(top, bottom, module.dims) if module.size else top)
        factors = filtration.factors(model.module, top, bottom, search)
        flag, proof = encoded_factors(model.module.dims, factors)
        claim = {"kind": "harder-narasimhan", "flag": model.written_flag(flag)}
        return HarderNarasimhan(
            Proved(encoded_problem(V, sigma=top, tau=bottom), claim, proof),
            representation=V,
            sigma=Weight(V.quiver, top),
            tau=Weight(V.quiver, bottom),
            _model=model,
            _layers=[factor.layer for factor in factors],
            slopes=tuple(fraction(factor.slope) for factor in factors),
        )
