"""Scalings: matrix products alone bound the King value."""

from __future__ import annotations

from fractions import Fraction
from math import floor, gcd, isqrt
from typing import Any

from ..arithmetic.base import Matrix, show, show_all
from ..arithmetic.fast import dense, diagonal_sum, floor_of_multiple, sum_of_squares
from ..certificate import kind
from ..objects.matrices import matrix
from ..objects.representation import Problem, Representation
from ..rejection import require
from ..syntax import array, indices, rational, rationals, record, register
from .bounds import RULES

Blocks = dict[int, Matrix]
Steps = list[tuple[int, int, Matrix]]
PLACES = 48  # binary ones, to which a long operator is rounded so that its entries fit a word
FEW_PLACES = 24  # so that the entries of the marginals do too


def adjoint(m: Matrix) -> Matrix:
    real, *imaginary = m.transpose().parts
    return Matrix(m.field, m.cols, m.rows, [real, *(x * -1 for x in imaginary)], m.den)


def norm_squared(m: Matrix) -> Fraction:
    """Of the Frobenius norm."""
    return Fraction(sum(map(sum_of_squares, m.parts)), m.den**2)


def _propagated(start: Blocks, steps: Steps, wanted: Blocks) -> Blocks:
    X = dict(start)
    for t, h, m in steps:
        if t in X:
            term = m * X[t] * adjoint(m)
            X[h] = X[h] + term if h in X else term
    return {v: X[v] if v in X else m.field.zero(m.rows, m.rows) for v, m in wanted.items()}


def _read(V: Representation, signs: list[Any], data: Any) -> tuple[Steps, Blocks, Blocks]:
    """The listed arrows times their scalars, and the matrices g and h."""
    conjugation = V.field.p == 0 and V.field.polynomial in ((0, 1), (1, 0, 1))
    require(conjugation, "scaling-field", "a scaling needs the field Q or Q(i)")
    order, scalars, gs, hs = record(data, "a scaling", "order scalars g h")
    arrows = [V.arrows[a] for a in indices(order, "the order of a scaling", len(V.arrows))]
    steps = [(t, h, m * c) for (t, h, m), c in zip(arrows, rationals(scalars, "the scalars", len(arrows)))]

    def blocks(given: Any, what: str, sign: int) -> Blocks:
        places = [(v, n) for v, n in enumerate(V.dims) if sign * signs[v] > 0]
        return {v: matrix(V.field, m, what, n, n) for (v, n), m in zip(places, array(given, what, len(places)))}

    return steps, blocks(gs, "g", -1), blocks(hs, "h", 1)


def _are_single_arrows(steps: Steps, g: Blocks, h: Blocks) -> bool:
    return all(s in h and t in g for s, t, _ in steps)


def _marginals_of(operators: Steps, g: Blocks, h: Blocks) -> tuple[Blocks, Blocks]:
    """The sums of K* K and of K K*. If each path is a single arrow, it is quickest to form the K = g V(a) h."""
    A, B = ({v: m.field.zero(m.rows, m.rows) for v, m in side.items()} for side in (h, g))
    for s, t, K in operators:
        A[s] += adjoint(K) * K
        B[t] += K * adjoint(K)
    return A, B


def marginals(steps: Steps, g: Blocks, h: Blocks) -> tuple[Blocks, Blocks]:
    """A_s = h* Phi*(g* g) h at the positive vertices and B_t = g Phi(h h*) g* at the negative ones."""
    if _are_single_arrows(steps, g, h):
        return _marginals_of([(s, t, g[t] * m * h[s]) for s, t, m in steps], g, h)
    X = _propagated({s: m * adjoint(m) for s, m in h.items()}, steps, g)
    Y = _propagated({t: adjoint(m) * m for t, m in g.items()}, [(b, a, adjoint(m)) for a, b, m in steps[::-1]], h)
    return {s: adjoint(m) * Y[s] * m for s, m in h.items()}, {t: m * X[t] * adjoint(m) for t, m in g.items()}


def _spread_squared(actual: Blocks, targets: Blocks) -> Fraction:
    """The dimension times the squared Frobenius distance. Its root bounds the distance in trace norm."""
    return sum(m.rows for m in actual.values()) * sum(
        (norm_squared(m - targets[v]) for v, m in actual.items()), Fraction(0)
    )


def _root_above(x: Fraction) -> Fraction:
    return Fraction(isqrt((x.numerator << 64) // x.denominator) + 1, 2**32)


def _trace(A: Blocks) -> Fraction:
    return sum((Fraction(diagonal_sum(m.parts[0]), m.den) for m in A.values()), Fraction(0))


def _terms(sigma: list[int], A: Blocks, B: Blocks) -> tuple[Fraction, list[Fraction]]:
    targets = {v: m.field.identity(m.rows) * abs(sigma[v]) for v, m in (A | B).items()}
    surplus = _trace(A) + sum(sigma[t] * m.rows for t, m in B.items())
    return surplus, [_root_above(_spread_squared(side, targets)) for side in (A, B)]


def _value(sigma: list[int], A: Blocks, B: Blocks) -> Fraction:
    surplus, spreads = _terms(sigma, A, B)
    return surplus + sum(spreads)


def _length(m: Matrix) -> int:
    """Of the numerators, to judge by the diagonal."""
    return max(int(x).bit_length() for i in range(0, m.rows, 7) for x in m.select([i], [i]).parts[0].entries())


def _rounded(m: Matrix, places: int) -> Matrix:
    """Each real and imaginary part to the nearest multiple of 2^-places."""
    common = gcd(m.den, 2**places)
    factor, den = 2**places // common, m.den // common
    halves = dense(m.rows, 1, [den // 2] * m.rows, 0) * dense(1, m.cols, [1] * m.cols, 0)
    parts = [floor_of_multiple((x if factor == 1 else x * factor) + halves, 1, den) for x in m.parts]
    return Matrix(m.field, m.rows, m.cols, parts, 2**places)


def _margin(mass: Fraction, norm: Fraction, E: Fraction, n: int) -> Fraction:
    """By how much the value moves if the operators K, taken together, move by E in the Frobenius norm.

    The trace of A is `mass`, both marginals have an operator norm of at most `norm`, and n is the greater of their
    sizes. The trace moves by at most 2 sqrt(mass) E + E^2, and a marginal by 2 sqrt(norm) E + E^2 in the
    Frobenius norm.
    """
    trace, marginal = (2 * _root_above(x) * E + E * E for x in (mass, norm))
    return trace + 2 * _root_above(Fraction(n)) * marginal + Fraction(2, 2**32)


def rounded_value(sigma: list[int], steps: Steps, g: Blocks, h: Blocks) -> int | None:
    """The value rounded down, from rounded operators; or None if their error leaves it open.

    Products are quickest while entries fit a word. So the shorter of g and h comes first, and so do fewer places.
    """
    exact = [(s, t, g[t] * m * h[s] if _length(g[t]) < _length(h[s]) else g[t] * (m * h[s])) for s, t, m in steps]
    count = sum(m.rows * m.cols * len(m.parts) for _, _, m in exact)
    n, weight = max(sum(m.rows for m in side.values()) for side in (g, h)), Fraction(max(map(abs, sigma)))
    for places in sorted({min(FEW_PLACES, PLACES), PLACES}):
        E = _root_above(Fraction(count)) / 2 ** (places + 1)
        if places < PLACES and _margin(n * weight, weight, E, n) > Fraction(1, 2):
            continue
        A, B = _marginals_of([(s, t, _rounded(m, places)) for s, t, m in exact], g, h)
        surplus, spreads = _terms(sigma, A, B)
        value, margin = surplus + sum(spreads), _margin(_trace(A), weight + max(spreads), E, n)
        if max(floor(value - margin), 0) == floor(value + margin):  # the true value bounds sigma(0) = 0
            return floor(value + margin)
    return None


def _is_worth_rounding(sigma: list[int], steps: Steps, g: Blocks, h: Blocks) -> bool:
    """The matrices are large, and the weights leave room in a word."""
    large = any(min(m.rows, m.cols) >= 50 for _, _, m in steps)
    return large and _are_single_arrows(steps, g, h) and max(map(abs, sigma)) < 2**24


@register(RULES, "scaling")
def scaling(V: Representation, sigma: list[int], proof: Any) -> tuple[int | Fraction, int, int]:
    """sigma(W) <= tr A - sigma-(V) + sqrt(n+) |A - sigma+| + sqrt(n-) |B - sigma-|. For let P project onto the
    preimages of W under h, and Q onto the complements of its images under g. Then tr PA + tr QB <= tr A."""
    given = _read(V, sigma, record(proof, "a scaling proof", "rule scaling")[1])
    if _is_worth_rounding(sigma, *given) and (value := rounded_value(sigma, *given)) is not None:
        return value, 0, V.size
    return _value(sigma, *marginals(*given)), 0, V.size


def _require_all_paths(V: Representation, order: list[int], scalars: list[str]) -> None:
    """Each nonzero arrow once and unscaled, none ending where an earlier one, or itself, starts."""
    first_out: dict[int, int] = {}
    for k, a in enumerate(order):
        first_out.setdefault(V.arrows[a][0], k)
    once = sorted(order) == [a for a, (_, _, m) in enumerate(V.arrows) if m] and set(scalars) <= {"1"}
    ordered = all(first_out.get(V.arrows[a][1], len(order)) > k for k, a in enumerate(order))
    require(once and ordered, "all-paths", "the scaling does not run over all paths of V, once each")


def marginals_of_all_paths(V: Representation, signs: list[Any], data: Any) -> tuple[Blocks, Blocks, Blocks, Blocks]:
    """A, B, g and h, for a scaling that takes each path of V once."""
    steps, g, h = _read(V, signs, data)
    _require_all_paths(V, data["order"], data["scalars"])
    return (*marginals(steps, g, h), g, h)


def require_error(A: Blocks, B: Blocks, targets: Blocks, error: int | Fraction) -> None:
    close = error >= 0 and max(_spread_squared(A, targets), _spread_squared(B, targets)) <= error**2
    require(close, "scaling-error", "a marginal is farther from its target than the stated error")


@kind("scaled")
def scaled(problem: Problem, claim: Any, proof: Any) -> str:
    """The marginals of a scaling of Phi_V are within an error of diagonal targets."""
    _, sides, diagonals, data, error = record(claim, "the claim", "kind sides targets scaling error")
    record(proof, "the proof", "")
    V, error, sides = problem.V, rational(error, "the error"), rationals(sides, "the sides", len(problem.V.dims))
    A, B, _, _ = marginals_of_all_paths(V, sides, data)
    given = zip(array(diagonals, "the targets", len(V.dims)), V.dims, sides)
    diagonals = [rationals(line, "a target", n if side else 0) for line, n, side in given]
    targets = {v: V.field.diagonal([V.field.identity(1) * x for x in diagonals[v]]) for v in (*A, *B)}
    require_error(A, B, targets, error)
    sources, sinks = (", ".join(f"{show_all(diagonals[v])} at vertex no. {v}" for v in side) for side in (A, B))
    return (
        f"{problem.subject()}, scaled by the given g and h, has its marginals within {show(error)} in trace norm "
        f"of the diagonal targets [{sources}] at the sources and [{sinks}] at the sinks."
    )
