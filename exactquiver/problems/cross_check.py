"""Hold the floating-point output of another tool against the truth."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from math import inf, isqrt
from typing import Any

import numpy as np

from ..algorithms.scaling.cp_map import Blocks, CPMap
from ..algorithms.search import Destabilized, Semistable
from ..checker import CertificateError
from ..entries.aliases import FloatsLike, RationalLike, StarLike, WeightLike
from ..entries.floats import rationalize
from ..entries.matrix import as_matrix
from ..entries.scalars import as_rational
from ..errors import InputError, brief
from ..linalg.exact import QMatrix
from ..linalg.numerics import engage
from ..progress import watched
from ..quivers.arguments import as_representation
from ..quivers.module import ExactSub, dims_of
from ..quivers.representation import Representation, module_of
from ..quivers.weight import Rational, as_weight, dot, primitive, sides
from ..stopping import stoppable
from . import capacity as constants
from .harder_narasimhan import harder_narasimhan
from .king import Semistability, decided, semistability
from .result import Description, Result, require_complex, searching
from .sinkhorn import as_blocks


class CrossCheck(Result):
    """The verdict on the output of a numerical tool. The result is true in an `if` only if the output is confirmed.

    Attributes:
        status: "confirmed", "refuted", or "inconclusive" if the tool's verdict is right but its output proves nothing.
        reason: The ground for the status, in words.
        truth (Semistability | Capacity | BrascampLiebConstant): The true answer, whose certificate is this result's. If
            matrices or a subspace were confirmed, the certificate is made from them.
    """

    status: str
    reason: str
    truth: Any

    def __bool__(self) -> bool:
        return self.status == "confirmed"

    def _describe(self) -> Description:
        headline, items = self.truth._describe()
        return f"{self.status.capitalize()}: {self.reason}", [("truth", headline), *items]

    def _summary(self) -> dict[str, Any]:
        return self._attributes("status reason") | {"truth": self.truth._summary()}


@stoppable
def cross_check(
    V: Representation | StarLike,
    sigma: WeightLike | None = None,
    *,
    semistable: bool | None = None,
    g: Mapping[Any, FloatsLike] | FloatsLike | None = None,
    h: Mapping[Any, FloatsLike] | FloatsLike | None = None,
    subspace: Mapping[Any, FloatsLike] | None = None,
    capacity: RationalLike | float | None = None,
    brascamp_lieb_constant: RationalLike | float | None = None,
    tolerance: RationalLike | float = 1e-6,
    seed: int = 0,
    time_limit: float | None = None,
) -> CrossCheck:
    """Hold the output of a numerical tool against the truth. Give exactly one kind of output.

    Args:
        V: The exact representation. With `brascamp_lieb_constant`, the maps.
        sigma: The exact weight. With `brascamp_lieb_constant`, the exponents.
        semistable: The tool's bare verdict.
        g: The left factor of a scaling g V(P) h, which claims "semistable". It has a matrix for each vertex of negative
            weight. Its overall scale does not matter.
        h: The right factor, with a matrix for each vertex of positive weight.
        subspace: Spanning rows at some vertices, which claim that a destabilizing subrepresentation is near.
        capacity: The tool's value of the capacity.
        brascamp_lieb_constant: The tool's value of that constant, which may be `math.inf`.
        tolerance: For a value, the error allowed, relative to the true one. For a subspace, the distance allowed, in
            the operator norm of the difference of the orthogonal projections.

    >>> V = Representation(Quiver.kronecker(2), [[[1, 1], [0, 0]], [[0, 0], [1, 1]]])
    >>> cross_check(V, [1, -1], subspace={1: [[0.70710678, -0.70710679]]}).status
    'confirmed'
    >>> cross_check(V, [1, -1], semistable=True).status
    'refuted'
    """
    outputs = [semistable, g, subspace, capacity, brascamp_lieb_constant]
    if (g is None) != (h is None) or sum(x is not None for x in outputs) != 1:
        raise InputError(
            "give exactly one of: semistable=, both g= and h=, subspace=, capacity=, brascamp_lieb_constant="
        )
    allowed = Fraction(as_rational(rationalize(tolerance, binary=True), "tolerance"))
    if not 0 < allowed < 1:
        raise InputError("the tolerance must lie between 0 and 1")
    if capacity is not None or brascamp_lieb_constant is not None:
        name = "capacity" if capacity is not None else "brascamp_lieb_constant"
        value = _as_value(capacity if capacity is not None else brascamp_lieb_constant, name)
        with watched(time_limit):
            return _judged(value, partial(getattr(constants, name), V, sigma, seed=seed), allowed)
    V, distance = as_representation(V), float(allowed)
    if semistable is None:
        require_complex(V, "checking floating-point output")
    weight = as_weight(V.quiver, sigma, "sigma")
    if semistable is not None and semistable not in (True, False):
        raise InputError(f"semistable must be True or False, not {brief(semistable)}")
    if subspace is not None and not V.quiver._by_vertex(subspace, "subspace"):
        raise InputError("the subspace names no vertex")
    with searching(V, "auto", seed, time_limit):
        engage()
        if g is not None and (truth := _proved_by_scaling(V, weight, g, h)) is not None:
            return _verdict("confirmed", "the scaling, taken at its exact binary value, proves semistability", truth)
        approximate = None if subspace is None else _orthonormal(V, subspace, distance)
        truth = semistability(V, weight, seed=seed)
        claimed = bool(semistable) if semistable is not None else g is not None
        if claimed != truth.semistable:
            return _verdict(
                "refuted", f"the output claims {'' if claimed else 'not '}semistable, which is false", truth
            )
        if semistable is not None:
            return _verdict("confirmed", "the verdict is right", truth)
        if approximate is None:
            return _verdict("inconclusive", "the scaling is too rough to prove anything", truth)
        for sub in _candidates(V, weight, approximate, truth, seed):
            if dot(weight, dims_of(sub)) > 0 and _is_near(sub, approximate, distance):
                return _verdict(
                    "confirmed",
                    "an exact destabilizing subrepresentation lies within the tolerance",
                    decided(V, weight, Destabilized(sub)),
                )
        return _verdict("inconclusive", "no exact destabilizing subrepresentation was found near the subspace", truth)


def _verdict(status: str, reason: str, truth: Result) -> CrossCheck:
    return CrossCheck(truth._proved, status=status, reason=reason, truth=truth)


def _as_value(value: Any, place: str) -> Fraction | float:
    """Exactly, or infinity."""
    could_be_infinite = isinstance(value, str | numbers.Number) and not isinstance(value, numbers.Rational)
    if could_be_infinite and str(value).lower().lstrip("+") in ("inf", "infinity", "oo"):
        return inf
    return Fraction(as_rational(rationalize(value, binary=True), place))


def _judged(value: Fraction | float, enclose: Callable[[Fraction], Any], tolerance: Fraction) -> CrossCheck:
    """The value is right if |value - x| <= tolerance x. The interval narrows until all its x agree on that."""
    for bits in (10, 60, 300):
        truth = enclose(tolerance / 2**bits)
        if not truth or value == inf:  # 0 and infinity allow no error
            right = value == truth.lower
            reason = "the value is right" if right else f"the true value is {truth.decimal}"
            return _verdict("confirmed" if right else "refuted", reason, truth)
        least, greatest = value / (1 + tolerance), value / (1 - tolerance)
        if least <= truth.lower and truth.upper <= greatest:
            return _verdict("confirmed", "the relative error of the value is within the tolerance", truth)
        if truth.upper < least or greatest < truth.lower:
            side = "great" if truth.upper < least else "small"
            return _verdict("refuted", f"the value is too {side}, by more than the tolerance", truth)
    return _verdict("inconclusive", "the error of the value is too close to the tolerance to tell", truth)


def _proved_by_scaling(V: Representation, weight: Sequence[Rational], g: Any, h: Any) -> Semistability | None:
    sigma = primitive(weight, module_of(V).dims)
    phi = CPMap(module_of(V), sigma)
    left: Blocks = as_blocks(V, rationalize(g, binary=True), phi.sinks, "g")
    right = as_blocks(V, rationalize(h, binary=True), phi.sources, "h")
    total = sum(Fraction(m.trace()[0], m.den) for m in phi.marginals(left, right)[0].values())
    if total:  # bring the total mass to N
        ratio = sides(sigma, module_of(V).dims)[0] / total
        shift = 40 + max(sides(sigma, module_of(V).dims)).bit_length() + int(1 / ratio).bit_length()
        left = {t: m.times((isqrt(int(ratio * 4**shift)), 0, 1 << shift)) for t, m in left.items()}
    try:
        return decided(V, weight, Semistable(phi.proof(left, right)))
    except CertificateError:
        return None


def _floats(m: QMatrix) -> Any:
    size = max(m.bits(), 1)
    cells = [complex(x / 2**size, y / 2**size) for x, y, _ in m.entries()]
    return np.array(cells).reshape(m.rows, m.cols)


def _row_space(m: QMatrix, tolerance: float) -> Any:
    if not m:
        return np.zeros((0, m.cols))
    _, values, rows = np.linalg.svd(np.vstack([_floats(line) for line in m.split_rows()]), full_matrices=False)
    return rows[values > tolerance * values[0]]


def _orthonormal(V: Representation, subspace: Any, tolerance: float) -> dict[int, Any]:
    return {v: _row_space(rows, tolerance) for v, rows in V._seeds(rationalize(subspace, binary=True)).items()}


def _is_near(sub: ExactSub, approximate: dict[int, Any], tolerance: float) -> bool:
    """Compared at the vertices that the tool spoke of, by the norm of the difference of the projections."""
    for v, rows in approximate.items():
        exact = _row_space(sub[v].basis, 0)
        if (
            len(exact) != len(rows)
            or len(rows)
            and np.linalg.norm(exact.conj().T @ exact - rows.conj().T @ rows, 2) > tolerance
        ):
            return False
    return True


def _echelon(rows: Any) -> Any:
    """With complete pivoting, which keeps the entries and their errors small."""
    rows = rows.astype(complex)
    for i in range(len(rows)):
        k, j = np.unravel_index(abs(rows[i:]).argmax(), rows[i:].shape)
        pivot = rows[i + k] / rows[i + k, j]
        rows[i + k] = rows[i]
        rows -= np.outer(rows[:, j], pivot)
        rows[i] = pivot
    return rows


def _candidates(
    V: Representation, weight: Sequence[Rational], approximate: dict[int, Any], truth: Semistability, seed: int
) -> Iterator[ExactSub]:
    """Roundings of the subspace to ever larger denominators, then the canonical destabilizing subrepresentations."""
    echelon = {v: _echelon(rows) for v, rows in approximate.items() if len(rows)}
    for digits in range(1, 9):
        rounded = {
            v: as_matrix(rationalize(rows, max_denominator=10**digits), "subspace") for v, rows in echelon.items()
        }
        yield module_of(V).generated(rounded.items())
    if truth.witness is not None:
        yield truth.witness._spaces
    yield from (W._spaces for W in harder_narasimhan(V, weight, seed=seed).filtration)
