"""Feasibility of Brascamp-Lieb data."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from .. import typeset
from ..algorithms.king import deciding, filtration
from ..algorithms.search import Destabilized, Semistable
from ..entries.aliases import FieldLike, StarLike, VectorLike
from ..entries.containers import as_list
from ..entries.matrix import Matrix
from ..entries.sage_fractions import fraction
from ..entries.scalars import as_rational
from ..errors import InputError
from ..quivers.module import dims_of
from ..quivers.representation import Representation, module_of
from ..quivers.shapes import as_star
from ..quivers.weight import Rational, dot, plain
from ..stopping import stoppable
from .king import maximizers_claim, verdict_claim
from .result import Description, Proved, Result, encoded_problem, searching
from .short_copy import Model


class BrascampLieb(Result):
    """Whether a Brascamp-Lieb constant is finite. The result is true in an `if` exactly if it is.

    Attributes:
        representation: The maps B_i, as a representation of a star.
        exponents: The exponents p_i.
        feasible: The answer.
        scaling_defect: n minus the sum of p_i n_i. Feasible exponents make it 0.
        violation: The greatest value of dim U minus the sum of p_i dim B_i U. It is None if the exponents are
            feasible, or if the scaling defect is not 0.
        violating_subspace: A basis, in rows, of the smallest U with that value; or None with it.
    """

    representation: Representation
    exponents: tuple[Fraction, ...]
    feasible: bool
    scaling_defect: Rational
    violating_subspace: Matrix | None
    violation: Rational | None

    def __bool__(self) -> bool:
        return self.feasible

    def _describe(self) -> Description:
        headline = f"Brascamp-Lieb exponents {typeset.vector(self.exponents)} are {'' if self else 'not '}feasible"
        if self.scaling_defect:
            n = module_of(self.representation).dims[0]
            return f"{headline}: the sum of p_i n_i is {typeset.number(n - self.scaling_defect)}, not n = {n}", []
        if self.violation is None:
            return headline, []
        return f"{headline}: dim U exceeds the sum of p_i dim B_i U by {typeset.number(self.violation)}", [
            ("basis of U", self.violating_subspace)
        ]

    def _summary(self) -> dict[str, Any]:
        return self._attributes("feasible scaling_defect violation violating_subspace")


def as_exponents(V: Representation, exponents: Any) -> Sequence[Rational]:
    given = as_list(exponents, "exponents", "a list of rational numbers")
    if len(given) != len(V.quiver.arrows):
        raise InputError(f"{len(given)} exponents for {len(V.quiver.arrows)} maps")
    return [as_rational(p, f"exponent {k}") for k, p in enumerate(given, 1)]


@stoppable
def brascamp_lieb(
    maps: StarLike,
    exponents: VectorLike,
    *,
    field: FieldLike | None = None,
    algorithm: str = "auto",
    seed: int = 0,
    time_limit: float | None = None,
) -> BrascampLieb:
    """Decide whether n is the sum of p_i n_i, and dim U is at most the sum of p_i dim B_i U for all subspaces U.

    By Bennett, Carbery, Christ and Tao, that is when the integral of the product of the (f_i o B_i)^p_i is bounded by a
    constant times the product of the (integral of f_i)^p_i. The example is Young's inequality.

    Args:
        maps: The matrices B_i, of size n_i x n.
        exponents: A rational number p_i >= 0 for each map.
        field: The field of the entries. By default it is the one that they carry, or else Q(i).

    >>> brascamp_lieb([[[1, 0]], [[0, 1]], [[1, -1]]], ["2/3", "2/3", "2/3"]).feasible
    True
    """
    V = as_star(maps, field)
    module, p = module_of(V), as_exponents(V, exponents)
    for k, x in enumerate(p, 1):
        if x < 0:
            raise InputError(f"exponent {k} is negative")
    sigma = [1, *(-x for x in p)]
    defect, subspace, violation = plain(dot(sigma, module.dims)), None, None
    with searching(V, algorithm, seed, time_limit) as search:
        outcome = None if defect else deciding.decide(module, sigma, search)
        if isinstance(outcome, Destabilized):
            found = filtration.maximizers(module, sigma, search)
            claim, proof = maximizers_claim(Model(module), sigma, found), found.proof.json()
            subspace, violation = V._matrix(found.smallest[0].basis), plain(dot(sigma, dims_of(found.smallest)))
        else:
            claim, proof = verdict_claim(Model(module), outcome)
        return BrascampLieb(
            Proved(encoded_problem(V, sigma=sigma), {"kind": "brascamp-lieb", "star": claim}, proof),
            representation=V,
            exponents=tuple(map(fraction, p)),
            feasible=isinstance(outcome, Semistable),
            scaling_defect=defect,
            violating_subspace=subspace,
            violation=violation,
        )
