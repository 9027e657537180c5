"""The capacity and the Brascamp-Lieb constant, within certified intervals."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from math import inf, prod
from sys import float_info
from typing import Any, NamedTuple

from .. import proofs, typeset
from ..algorithms.scaling import decimals
from ..algorithms.scaling.core import core, core_flag
from ..algorithms.scaling.cp_map import Blocks, CPMap
from ..entries.aliases import MatrixSpaceLike, RationalLike, StarLike, VectorLike, WeightLike
from ..entries.matrix import Matrix
from ..entries.sage_fractions import fraction
from ..linalg.exact import QI, QMatrix
from ..quivers.arguments import as_representation
from ..quivers.representation import Representation, module_of
from ..quivers.shapes import as_star
from ..quivers.subrepresentation import Subrepresentation
from ..quivers.weight import Rational, Weight, dot, on_support, primitive
from ..stopping import stoppable
from .brascamp_lieb import BrascampLieb, brascamp_lieb
from .king import Semistability, semistability
from .result import Description, Proved, Result, encoded_problem, require_complex, searching
from .scaling import as_tolerance, exact_error, scalar_targets, scaling_of, weight_to_scale
from .sinkhorn import named_blocks
from .stability import stability

WIDEST = Fraction(1, 100)  # relative width of an interval, so that a first digit is known


class Enclosed(Result):
    """A real number between two rational bounds. `float` gives their midpoint."""

    representation: Representation
    lower: Fraction | float
    upper: Fraction | float
    decimal: str
    attained: bool | None

    def __float__(self) -> float:
        if 0 < self.lower < inf and not float_info.min <= self.lower <= self.upper <= float_info.max:
            raise OverflowError(f"{self.decimal} is outside the range of floats; use lower, upper or decimal")
        return float((self.lower + self.upper) / 2)

    def _bounds(self) -> dict[str, Any]:
        ends = {end: self._proved.data["claim"].get(end, self.decimal) for end in ("lower", "upper")}
        return ends | self._attributes("decimal attained")


class Capacity(Enclosed):
    """The capacity of a representation. The result is true in an `if` exactly if it is positive.

    Attributes:
        representation: The representation V that was asked about.
        sigma: The weight.
        lower: A rational lower bound.
        upper: A rational upper bound, at most 1 + epsilon times the lower one.
        decimal: The capacity, correctly rounded to as many digits as the bounds determine.
        attained: Whether the infimum is attained. It is None if the capacity is 0.
        minimizer: A positive definite matrix X at each vertex of positive weight, for which the ratio that defines the
            capacity is at most `upper`. It is None if the capacity is 0.
        witness: If the capacity is 0, a subrepresentation of positive weight; or None, if sigma(V) is not 0.
    """

    sigma: Weight
    minimizer: Mapping[Hashable, Matrix] | None
    witness: Subrepresentation | None = None
    _unstable: Semistability | None = None

    def __bool__(self) -> bool:
        return self._unstable is None

    def _describe(self) -> Description:
        headline = f"Capacity {self.decimal} for sigma = {typeset.vector(self.sigma.values())}"
        if self._unstable is not None:
            return f"{headline}: {self._unstable.reason}", self._unstable._describe()[1]
        return f"{headline}, {'' if self.attained else 'not '}attained", []

    def _summary(self) -> dict[str, Any]:
        return self._bounds() | self._attributes("minimizer witness")


class BrascampLiebConstant(Enclosed):
    """The best constant of a Brascamp-Lieb inequality. The result is true in an `if` exactly if it is finite.

    If it is not, `lower` and `upper` are `math.inf`.

    Attributes:
        representation: The maps B_i, as a representation of a star.
        exponents: The exponents p_i.
        lower: A rational lower bound.
        upper: A rational upper bound, at most 1 + epsilon times the lower one.
        decimal: The constant, correctly rounded to as many digits as the bounds determine.
        attained: Whether some Gaussians attain the constant. It is None if the constant is infinite.
        gaussians: A positive definite matrix A_i for each map. With the functions exp(-<A_i x, x>), the inequality
            fails for every constant below `lower`. It is None if the constant is infinite.
        witness: If the constant is infinite, the result of `brascamp_lieb` that says why; otherwise None.
    """

    exponents: tuple[Fraction, ...]
    gaussians: tuple[Matrix, ...] | None
    witness: BrascampLieb | None = None

    def __bool__(self) -> bool:
        return self.witness is None

    def _describe(self) -> Description:
        if self.witness is not None:
            headline, items = self.witness._describe()
            return f"Infinite constant. {headline}", items
        attained = f"{'' if self.attained else 'not '}attained"
        return (
            f"Brascamp-Lieb constant {self.decimal} for the exponents {typeset.vector(self.exponents)}, {attained}",
            [],
        )

    def _summary(self) -> dict[str, Any]:
        witness = None if self.witness is None else self.witness._summary()
        return self._bounds() | self._attributes("gaussians") | {"witness": witness}


class _Found(NamedTuple):
    proved: Proved
    attributes: dict[str, Any]
    g: Blocks
    h: Blocks


def _determinant(m: QMatrix) -> Fraction:
    """Of a triangular matrix with a real diagonal."""
    return Fraction(prod(m.entry(i, i)[0] for i in range(m.rows)), m.den**m.rows)


def _attainment(V: Representation, weight: Sequence[Rational], seed: int) -> tuple[bool, proofs.Json]:
    """The infimum is attained exactly if the core is polystable."""
    module = module_of(V)
    part = core(module, weight)
    verdict = stability(V._of(V.quiver, part), weight, seed=seed)
    proof = {key: verdict._proved.data[key] for key in ("claim", "proof")}
    if part is not module:
        proof["core"] = proofs.flag(module, [*core_flag(module, weight), module.full()])
    return verdict.polystable, proof


def _enclosed(V: Representation, sigma: Sequence[Rational], epsilon: Fraction, seed: int, kind: str) -> _Found:
    """For a semistable V. The bounds lie at the relative distance `margin` from the value c of the scaling."""
    module, margin = module_of(V), min(epsilon, WIDEST) / 32
    weight = list(map(Fraction, on_support(sigma, module.dims)))
    # The logarithm of the capacity is within about 2 error N/unit of that of c, and 2N/unit is this sum.
    tolerance = margin / 4 / max(dot(map(abs, primitive(weight)), module.dims), 1)
    tolerance *= min([Fraction(1), *(abs(w) for w in weight if w)])
    phi, (g, h) = CPMap(module, weight), scaling_of(V, weight, tolerance, seed)
    error = exact_error(phi, scalar_targets(module, weight), g, h, tolerance)

    c = [(-weight[t] * m.rows, -weight[t]) for t, m in g.items()]
    c += [(-2 * abs(weight[v]), _determinant(m)) for v, m in (g | h).items()]
    size = sum(abs(w) * (x.numerator.bit_length() + x.denominator.bit_length()) for w, x in c)
    digits = decimals.digits_of((1 + size) / margin) + 4
    ends = decimals.enclosure(c if kind == "capacity" else [(Fraction(-w, 2), x) for w, x in c], margin, digits)

    attained, proof = _attainment(V, sigma, seed)
    claim = {"kind": kind, "lower": decimals.text(ends[0]), "upper": decimals.text(ends[1]), "attained": attained}
    proof |= {"scaling": phi.scaled(g, h).json(), "error": typeset.number(error), "digits": digits}
    lower, upper = (fraction(decimals.exact(end)) for end in ends)
    attributes = {"lower": lower, "upper": upper, "decimal": decimals.common_rounding(*ends), "attained": attained}
    return _Found(Proved(encoded_problem(V, sigma=sigma), claim, proof), attributes, g, h)


@stoppable
def capacity(
    V: MatrixSpaceLike,
    sigma: WeightLike | None = None,
    epsilon: RationalLike | float = "1e-12",
    *,
    seed: int = 0,
    time_limit: float | None = None,
) -> Capacity:
    """Enclose the infimum of det Phi(X) / det X over positive definite X, each vertex to the power |sigma(v)|.

    Phi is the `CompletelyPositiveMap`. The capacity is positive exactly if V is semistable.

    Args:
        V: A representation over Q or Q(i) of a quiver without cycles, or the matrices of a Kronecker representation.
        sigma: The weight. For m x n matrices it is by default (1, -n/m), which gives Gurvits' capacity if m = n.
        epsilon: The relative width allowed.

    >>> capacity([[[1, 0], [0, 1]], [[0, 2], [1, 0]]], [1, -1], "1e-6")
    Capacity 9.000000 for sigma = (1, -1), attained
    """
    V, epsilon = as_representation(V), as_tolerance(epsilon)
    weight = weight_to_scale(V, sigma, "the capacity")
    asked = {"representation": V, "sigma": Weight(V.quiver, weight)}
    with searching(V, "auto", seed, time_limit):
        if not (verdict := semistability(V, weight, seed=seed)):
            zero = {"lower": fraction(0), "upper": fraction(0), "decimal": "0", "attained": None, "minimizer": None}
            return Capacity(verdict._proved, witness=verdict.witness, _unstable=verdict, **zero, **asked)
        proved, attributes, _, h = _enclosed(V, weight, epsilon, seed, "capacity")
        return Capacity(proved, minimizer=named_blocks(V, {s: m @ m.H for s, m in h.items()}), **attributes, **asked)


@stoppable
def brascamp_lieb_constant(
    maps: StarLike,
    exponents: VectorLike,
    epsilon: RationalLike | float = "1e-12",
    *,
    seed: int = 0,
    time_limit: float | None = None,
) -> BrascampLiebConstant:
    """Enclose the best constant C in the inequality of `brascamp_lieb`. By Lieb's theorem, Gaussians determine it.

    Args:
        maps: The matrices B_i, of size n_i x n, over Q or Q(i). For complex ones, the inequality on C^n has the
            constant C^2.
        exponents: A rational number p_i >= 0 for each map.
        epsilon: The relative width allowed.

    >>> brascamp_lieb_constant([[[1, 0]], [[0, 1]], [[1, -1]]], ["2/3", "2/3", "2/3"], "1e-6")
    Brascamp-Lieb constant 0.8660254 for the exponents (2/3, 2/3, 2/3), attained
    """
    V, epsilon = as_star(maps), as_tolerance(epsilon)
    require_complex(V, "the Brascamp-Lieb constant")
    with searching(V, "auto", seed, time_limit):
        verdict = brascamp_lieb(V, exponents, seed=seed)
        p = verdict.exponents
        asked = {"representation": V, "exponents": p}
        if not verdict:
            infinite = {"lower": inf, "upper": inf, "decimal": "inf", "attained": None, "gaussians": None}
            return BrascampLiebConstant(verdict._proved, witness=verdict, **infinite, **asked)
        proved, attributes, g, _ = _enclosed(V, [1, *(-x for x in p)], epsilon, seed, "brascamp-lieb-constant")
        gaussians = tuple(
            Matrix((g[t].H @ g[t]).times((x.denominator, 0, x.numerator)) if t in g else QI.identity(n))
            for t, (x, n) in enumerate(zip(p, module_of(V).dims[1:]), 1)
        )
        return BrascampLiebConstant(proved, gaussians=gaussians, **attributes, **asked)
