"""Intervals for the capacity and the Brascamp-Lieb constant, and whether the extremum is attained."""

from __future__ import annotations

import re
from copy import copy
from decimal import Decimal
from fractions import Fraction
from math import gcd, lcm, prod
from typing import Any

from ..arithmetic.base import Matrix, Rational, show_all
from ..arithmetic.logarithms import sum_of_logarithms
from ..certificate import KINDS, kind
from ..objects.flags import read_flag
from ..objects.representation import Problem, Representation
from ..rejection import require, within
from ..rules.scaling import marginals_of_all_paths, norm_squared, require_error
from ..syntax import boolean, choice, index, rational, record
from .brascamp_lieb import exponents_of


def _decimal(data: Any, what: str) -> Decimal:
    match = isinstance(data, str) and re.fullmatch(r"[0-9]+(\.[0-9]+)?(e-?[0-9]{1,9})?", data)
    require(match and Decimal(data) > 0, "decimal", f'{what} must be a positive decimal such as "0.25" or "1.5e-40"')
    within(len(data), "digits")
    return Decimal(data)


def _determinant_squared(m: Matrix) -> Any:
    """The square of its absolute value."""
    places = m.nonzero()
    triangular = all(i <= j for i, j in places) or all(i >= j for i, j in places)
    require(triangular, "triangular", "a matrix of the scaling is not triangular")
    return prod(norm_squared(m.select([i], [i])) for i in range(m.rows))


def _require_interval(problem: Problem, low: tuple[int, Decimal], high: tuple[int, Decimal], proof: Any) -> None:
    """x^k <= capacity for low = (k, x), and likewise for high. docs/certificates/capacity.md proves that

    log c - N theta/(1 - theta)  <=  log capacity  <=  log c + error,  where theta = 2 error/unit < 1.
    """
    V, sigma = problem.V, [w if n else 0 for w, n in zip(problem.sigma, problem.V.dims)]
    error, digits = rational(proof["error"], "the error"), index(proof["digits"], "the digits", 10**6, 2)
    A, B, g, h = marginals_of_all_paths(V, sigma, proof["scaling"])
    require_error(A, B, {v: V.field.identity(V.dims[v]) * abs(sigma[v]) for v in (*A, *B)}, error)

    den = lcm(*(w.denominator for w in sigma))
    unit = Fraction(gcd(*(int(w * den) for w in sigma)) or 1, den)  # every weight is a multiple of this
    theta, N = 2 * error / unit, sum(sigma[s] * V.dims[s] for s in A)
    require(theta < 1, "capacity-error", "the error is not below half the unit of the weights")

    # Now sigma(V) = 0, as A and B have the same trace. They are invertible, and so are g and h.
    log_c: list[tuple[Rational, Any]] = [(-sigma[t] * V.dims[t], -sigma[t]) for t in g]
    log_c += [(-abs(sigma[v]), _determinant_squared(m)) for v, m in (g | h).items()]
    value, rounding = sum_of_logarithms(log_c, digits)
    (below, slack_below), (above, slack_above) = (sum_of_logarithms([end], digits) for end in (low, high))
    holds = below + slack_below <= value - rounding - N * theta / (1 - theta)
    require(holds, "capacity-above", "the scaling does not show that the capacity is as great as stated")
    holds = value + rounding + error <= above - slack_above
    require(holds, "capacity-below", "the scaling does not show that the capacity is as small as stated")


def _require_minimal(V: Representation, sigma: list[Any]) -> None:
    """No subrepresentation or quotient but 0 lives at the vertices of weight 0."""
    for W in (V, V.dual()):
        leaving: list[list[Matrix]] = [[] for _ in W.dims]
        for t, _, m in W.arrows:
            leaving[t].append(m)
        full = all(w or not n or W.field.stack(maps, n).rank() == n for w, n, maps in zip(sigma, W.dims, leaving))
        require(full, "core-minimal", "the core has a subrepresentation or a quotient at vertices of weight 0")


def _require_attainment(problem: Problem, attained: Any, proof: Any) -> None:
    """The infimum is attained exactly if the core is polystable."""
    core = copy(problem)
    if "core" in proof:
        flag = read_flag(problem.V, proof["core"], 3)
        outside = any(problem.sigma[v] for j in (0, 2) for v in flag.supports[j])
        require(not outside, "core-weighted", "the core lacks a part of a space of nonzero weight")
        core.V = flag.factor(1)
    _require_minimal(core.V, core.sigma)
    claim = proof["claim"]
    checks = {name: KINDS[name][0] for name in KINDS if name in ("stable", "polystable", "not-polystable")}
    choice(claim, "kind", checks, "the claim about the core")(core, claim, proof["proof"])
    agrees = boolean(attained, "attained") == (claim["kind"] != "not-polystable")
    require(agrees, "attainment", "the claim about the core gives the other answer on attainment")


def _interval(problem: Problem, claim: Any, proof: Any, power: int) -> str:
    """Of the number whose given power is the capacity."""
    _, lower, upper, attained = record(claim, "the claim", "kind lower upper attained")
    record(proof, "the proof", "scaling error digits claim proof", "core")
    ends = [(power, _decimal(lower, "the lower bound")), (power, _decimal(upper, "the upper bound"))]
    low, high = ends if power > 0 else ends[::-1]
    _require_interval(problem, low, high, proof)
    _require_attainment(problem, attained, proof)
    return f"between {lower} and {upper}, which is {'' if attained else 'not '}attained"


@kind("capacity", "sigma")
def capacity(problem: Problem, claim: Any, proof: Any) -> str:
    return f"{problem.subject()} has a capacity {_interval(problem, claim, proof, 1)}."


@kind("brascamp-lieb-constant", "sigma")
def brascamp_lieb_constant(problem: Problem, claim: Any, proof: Any) -> str:
    """By Lieb's theorem, the capacity for sigma = (1, -p) is the constant to the power -2."""
    p, interval = exponents_of(problem), _interval(problem, claim, proof, -2)
    return f"The Brascamp-Lieb datum with exponents {show_all(p)} has a constant {interval} by Gaussians."
