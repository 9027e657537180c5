"""Claims about King's criterion, the Harder-Narasimhan filtration and matrix spaces."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from ..arithmetic.base import Rational, dot, show, show_all
from ..certificate import kind
from ..objects.flags import Flag, is_on_support, read_flag
from ..objects.representation import Problem, Representation, over
from ..rejection import require
from ..rules.bounds import bound, require_semistable
from ..syntax import array, index, rational, record


@kind("semistable", "sigma")
def semistable(problem: Problem, claim: Any, proof: Any) -> str:
    record(claim, "the claim", "kind")
    require_semistable(problem.V, problem.sigma, proof)
    return f"{problem.subject()} is semistable."


@kind("unbalanced", "sigma")
def unbalanced(problem: Problem, claim: Any, proof: Any) -> str:
    record(claim, "the claim", "kind")
    record(proof, "the proof", "")
    total = dot(problem.sigma, problem.V.dims)
    require(total != 0, "unbalanced", "the weight of the whole representation is 0")
    return f"{problem.subject()} is not semistable: sigma(dim V) = {show(total)} is not 0."


@kind("unstable", "sigma")
def unstable(problem: Problem, claim: Any, proof: Any) -> str:
    dims = read_flag(problem.V, record(claim, "the claim", "kind flag")[1], 2).step(1)
    record(proof, "the proof", "")
    weight = dot(problem.sigma, dims)
    require(weight > 0, "destabilizing", "the subrepresentation does not have positive weight")
    return (
        f"{problem.subject()} is not semistable: a subrepresentation of dimension {show_all(dims)} "
        f"has weight {show(weight)} > 0."
    )


def _extremes(
    V: Representation, sigma: list[Any], value: Rational, data: Any, proof: Any
) -> tuple[list[int], list[int]]:
    """Maximizers are closed under intersection and sum, so those of least and greatest dimension are the extremes."""
    flag, proved = read_flag(V, data, 3), bound(V, sigma, proof)
    small, large = flag.step(1), flag.step(2)
    require(
        dot(sigma, small) == value == dot(sigma, large),
        "attained",
        "a subrepresentation does not have the stated value",
    )
    require(proved.value <= value, "maximal", "the proof does not bound all weights by the stated value")
    require(proved.least >= sum(small), "smallest", "the proof does not exclude a smaller maximizer")
    require(proved.most <= sum(large), "largest", "the proof does not exclude a larger maximizer")
    return small, large


@kind("maximizers", "sigma")
def maximizers(problem: Problem, claim: Any, proof: Any) -> str:
    _, value, flag = record(claim, "the claim", "kind value flag")
    value = rational(value, "the value")
    small, large = _extremes(problem.V, problem.sigma, value, flag, proof)
    return (
        f"{problem.subject()} has King value {show(value)}. The given subrepresentations of dimension "
        f"{show_all(small)} and {show_all(large)} are its smallest and its largest maximizer."
    )


def filtration(
    V: Representation, sigma: list[Any], tau: list[Any], data: Any, proof: Any
) -> tuple[Flag, list[Fraction]]:
    """A flag with semistable factors of strictly decreasing slope is the Harder-Narasimhan filtration."""
    flag = read_flag(V, data)
    require(all(t > 0 for t, n in zip(tau, V.dims) if n), "tau-positive", "tau is not positive on the support")
    require(all(flag.supports), "factor-nonzero", "a factor is 0")
    slopes = [Fraction(*(sum(w[v] * n for v, n in layer.items()) for w in (sigma, tau))) for layer in flag.supports]
    require(all(a > b for a, b in zip(slopes, slopes[1:])), "decreasing", "the slopes do not decrease strictly")
    for j, inner in enumerate(array(record(proof, "the proof", "factors")[0], "the factors", len(slopes))):
        if len(slopes) > 1 and is_on_support(inner):
            vertices, factor = flag.factor_on_support(j)
            require_semistable(factor, [sigma[v] - slopes[j] * tau[v] for v in vertices], inner)
            continue
        factor = flag.factor(j) if len(slopes) > 1 else V
        require_semistable(factor, [s - slopes[j] * t if n else 0 for s, t, n in zip(sigma, tau, factor.dims)], inner)
    return flag, slopes


@kind("harder-narasimhan", "sigma tau")
def harder_narasimhan(problem: Problem, claim: Any, proof: Any) -> str:
    flag, slopes = filtration(problem.V, problem.sigma, problem.tau, record(claim, "the claim", "kind flag")[1], proof)
    details = f"{flag.described()} with slopes {show_all(slopes)}"
    return f"{problem.subject()} has the given flag as its Harder-Narasimhan filtration, {details}."


def _matrix_space(V: Representation) -> str:
    kronecker = len(V.dims) == 2 and all((t, h) == (0, 1) for t, h, _ in V.arrows)
    require(kronecker, "kronecker", "the quiver is not a Kronecker quiver")
    return f"The space spanned by the {len(V.arrows)} matrices of size {V.dims[1]} x {V.dims[0]}{over(V.field)}"


@kind("nc-rank")
def nc_rank(problem: Problem, claim: Any, proof: Any) -> str:
    """The rank is n - max(dim U - dim AU), and that maximum is the King value for (1, -1)."""
    _, rank, flag = record(claim, "the claim", "kind rank flag")
    subject, V = _matrix_space(problem.V), problem.V
    small, large = _extremes(V, [1, -1], V.dims[0] - index(rank, "the rank"), flag, proof)
    return (
        f"{subject} has noncommutative rank {rank}. The given subspaces of dimension {small[0]} and {large[0]} "
        "are its smallest and its largest maximally shrunk subspace."
    )


@kind("coarse-dm")
def coarse_dm(problem: Problem, claim: Any, proof: Any) -> str:
    subject = _matrix_space(problem.V)
    flag, _ = filtration(problem.V, [1, 0], [1, 1], record(claim, "the claim", "kind flag")[1], proof)
    blocks = ", ".join(f"{rows} x {cols}" for cols, rows in flag.layers)
    return f"{subject} has its coarse Dulmage-Mendelsohn decomposition in the given bases, with blocks [{blocks}]."
