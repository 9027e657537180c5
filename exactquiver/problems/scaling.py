"""Scaling as a tool: rational scalings to a given error."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from .. import proofs, typeset
from ..algorithms.scaling.cp_map import Blocks, CPMap, Targets, root_above, spread_squared
from ..algorithms.scaling.decimals import above
from ..entries.aliases import MatrixSpaceLike, RationalLike, VectorLike, WeightLike
from ..entries.containers import as_list
from ..entries.floats import rationalize
from ..entries.matrix import Matrix
from ..entries.scalars import as_rational
from ..errors import InputError
from ..linalg.exact import QI, QMatrix
from ..quivers.arguments import as_representation
from ..quivers.module import Exact, ExactSub
from ..quivers.quiver import Quiver
from ..quivers.representation import Representation, module_of
from ..quivers.shapes import as_kronecker
from ..quivers.weight import Rational, as_weight, dot, plain
from ..stopping import stoppable
from .king import Semistability, semistability
from .result import Description, Proved, Result, encoded_problem, require_complex, searching
from .sinkhorn import named_blocks


class NotScalableError(InputError):
    """No scaling comes close to the marginals.

    Attributes:
        result (Semistability | None): The answer "not semistable" that proves it.
    """

    def __init__(self, message: str, result: Semistability | None = None) -> None:
        super().__init__(message)
        self.result = result


class Scaling(Result):
    """Rational changes of basis that bring both marginals of the operators g V(P) h close to their targets.

    Attributes:
        representation: The representation V that was scaled.
        g (Mapping[Hashable, Matrix] | Matrix): The left factor. From `scale` it has a matrix for each vertex of
            negative weight, and from `scale_operator` it is one matrix.
        h (Mapping[Hashable, Matrix] | Matrix): The right factor, likewise for the vertices of positive weight.
        error: An exact upper bound on the distance of each marginal from its target, in the trace norm.
    """

    representation: Representation
    g: Any
    h: Any
    error: Fraction

    def _describe(self) -> Description:
        items: list[tuple[str, object]] = []
        for name, side in (("g", self.g), ("h", self.h)):
            items += (
                [(name, side)]
                if isinstance(side, Matrix)
                else [(f"{name} at {typeset.name(v)}", m) for v, m in side.items()]
            )
        return f"Scaling with both marginals within {above(self.error, 3)} of their targets", items


def as_tolerance(value: Any, place: str = "epsilon") -> Fraction:
    """A tolerance may be a float: its binary value is as good a tolerance."""
    epsilon = Fraction(as_rational(rationalize(value, binary=True), place))
    if epsilon <= 0:
        raise InputError(f"{place} must be positive")
    return epsilon


def weight_to_scale(V: Representation, sigma: Any, what: str) -> tuple[Rational, ...]:
    """Checks that V has a completely positive map. On a Kronecker quiver, the weight is by default (1, -n/m)."""
    module = module_of(V)
    require_complex(V, what)
    if module.arrow_order[1]:
        raise InputError(f"{what} needs a quiver without cycles, since the marginals sum over all paths")
    if sigma is not None:
        return as_weight(V.quiver, sigma, "sigma")
    ends = {(t, h) for t, h, _ in module.maps}
    if len(module.dims) != 2 or ends not in ({(0, 1)}, {(1, 0)}):
        raise InputError("sigma is missing; only a Kronecker representation has a default")
    ((s, t),) = ends
    weight = {s: 1, t: plain(Fraction(-module.dims[s] or -1, module.dims[t] or 1))}
    return weight[0], weight[1]


def scaling_of(V: Representation, weight: Sequence[Rational], tolerance: Fraction, seed: int) -> tuple[Blocks, Blocks]:
    """The triangular g and h that bring the marginals of a semistable V within the tolerance of |weight|."""
    from ..algorithms.scaling.balancing import balanced

    def socle_series(part: Exact) -> list[ExactSub]:
        from .stability import socle_filtration

        return [W._spaces for W in socle_filtration(V._of(V.quiver, part), weight, seed=seed).filtration[1:]]

    return balanced(module_of(V), weight, tolerance, socle_series)


def scalar_targets(V: Exact, weight: Sequence[Rational]) -> Targets:
    return {v: [max(w, -w)] * n for v, (w, n) in enumerate(zip(weight, V.dims)) if w and n}


def exact_error(phi: CPMap, targets: Targets, g: Blocks, h: Blocks, tolerance: Fraction) -> Fraction:
    error = root_above(max(spread_squared(side, targets) for side in phi.marginals(g, h)))
    if error > tolerance:
        raise AssertionError("the scaling that was found misses the error asked for")
    return error


def _require_scalable(result: Semistability, what: str) -> None:
    if not result:
        raise NotScalableError(f"{what}: {result.reason}", result)


def _certified(V: Representation, phi: CPMap, targets: Targets, g: Blocks, h: Blocks, error: Fraction) -> Proved:
    count = len(phi.V.dims)
    claim = {
        "kind": "scaled",
        "sides": proofs.numbers((v in h) - (v in g) for v in range(count)),
        "targets": [proofs.numbers(targets.get(v, ())) for v in range(count)],
        "scaling": phi.scaled(g, h).json(),
        "error": typeset.number(error),
    }
    return Proved(encoded_problem(V), claim, {})


@stoppable
def scale(
    V: MatrixSpaceLike,
    sigma: WeightLike | None = None,
    epsilon: RationalLike | float = "1e-12",
    *,
    seed: int = 0,
    time_limit: float | None = None,
) -> Scaling:
    """Scale a semistable representation until its marginal at each vertex v is close to the scalar |sigma(v)|/N.

    Args:
        V: A representation over Q or Q(i) of a quiver without cycles, or the matrices of a Kronecker representation.
        sigma: The weight. N is the sum of sigma(v) dim V(v) over the vertices where it is positive. A Kronecker
            representation needs none.
        epsilon: The distance allowed, in the trace norm.

    Raises:
        NotScalableError: V is not semistable.

    >>> V = Representation(Quiver.kronecker(2), [[[1, 2], [3, 4]], [[0, 1], [1, 1]]])
    >>> scale(V, [1, -1], "1e-30").error < Fraction(1, 10**30)
    True
    """
    V, epsilon = as_representation(V), as_tolerance(epsilon)
    module, given = module_of(V), weight_to_scale(V, sigma, "scaling")
    with searching(V, "auto", seed, time_limit):
        _require_scalable(semistability(V, given, seed=seed), "the representation is not semistable")
        N = dot((max(w, 0) for w in given), module.dims)
        weight = [Fraction(w, N) if w and n else 0 for w, n in zip(given, module.dims)]
        phi, targets = CPMap(module, weight), scalar_targets(module, weight)
        g, h = scaling_of(V, weight, epsilon, seed)
        error = exact_error(phi, targets, g, h, epsilon)
        return Scaling(
            _certified(V, phi, targets, g, h, error),
            representation=V,
            g=named_blocks(V, g),
            h=named_blocks(V, h),
            error=error,
        )


def _marginal(values: Any, n: int, place: str) -> list[Rational]:
    b = [as_rational(x, f"{place}, entry {k}") for k, x in enumerate(as_list(values, place, "a list of numbers"), 1)]
    if len(b) != n:
        raise InputError(f"{place}: {len(b)} entries for dimension {n}")
    if any(x < y for x, y in zip(b, [*b[1:], 0])):
        raise InputError(f"{place}: the entries must be nonnegative and nonincreasing")
    return b


def _marginals(dims: Sequence[int], given: Sequence[Any]) -> Targets:
    """One that is left out is uniform, with the trace of the other, or else with the trace 1."""
    names = ("source marginal", "target marginal")
    read = {v: _marginal(given[v], dims[v], names[v]) for v in (0, 1) if given[v] is not None}
    trace = next((sum(b) for b in read.values()), int(any(dims)))
    for v in (0, 1):
        if v not in read and trace and not dims[v]:
            raise NotScalableError(f"a space of dimension 0 has no {names[v]} of the trace {typeset.number(trace)}")
    return {v: read[v] if v in read else [Fraction(trace, n) for _ in range(n)] for v, n in enumerate(dims)}


def _with_flags(V: Exact, targets: Targets) -> tuple[Representation, list[Rational]]:
    """The quiver whose King criterion is Franks's condition: standard flags into the source and out of the target.

    The span of the first j coordinates has the weight by which the marginal drops after them.
    """
    arrows: list[tuple[str, str]] = [("source", "target")] * len(V.maps)
    maps, dims = [m for _, _, m in V.maps], dict(zip(("source", "target"), V.dims))
    weight: list[Rational] = [min(targets[0], default=0), -min(targets[1], default=0)]
    for side, name in enumerate(("source", "target")):
        b = targets[side]
        for j in (j for j in range(1, len(b)) if b[j - 1] > b[j]):
            first, drop = QI.units(range(j), len(b)), b[j - 1] - b[j]
            dims[leg := f"{name} flag {j}"] = j
            arrows.append((name, leg) if side else (leg, name))
            maps.append(first if side else first.T)
            weight.append(-drop if side else drop)
    return Representation(Quiver(arrows, dims), maps, dims), weight


def _merged(factors: Sequence[QMatrix], n: int, bits: int) -> QMatrix:
    """The upper triangular h of size n for which h h* is the sum of the m m*, each m in the top left corner."""
    from ..algorithms.scaling.balancing import upper_root

    if not (rank := max((m.rows for m in factors), default=0)):
        return QI.sparse(n, n)
    X = sum((QI.placed(rank, rank, [(0, 0, m @ m.H)]) for m in factors), QI.sparse(rank, rank))
    return QI.placed(n, n, [(0, 0, upper_root(X, bits))])


@stoppable
def scale_operator(
    kraus: MatrixSpaceLike,
    source_marginal: VectorLike | None = None,
    target_marginal: VectorLike | None = None,
    epsilon: RationalLike | float = "1e-12",
    *,
    seed: int = 0,
    time_limit: float | None = None,
) -> Scaling:
    """Scale Kraus operators A to given marginals, as K = g A h with g lower and h upper triangular.

    Args:
        kraus: The matrices A, over Q or Q(i).
        source_marginal: The diagonal of the target for the sum of the `K* K`, nonincreasing and not negative. By
            default it is uniform, with the trace of the other marginal, or else with the trace 1.
        target_marginal: The same for the sum of the `K K*`.
        epsilon: The distance allowed, in the trace norm.

    Raises:
        NotScalableError: No triangular scaling comes arbitrarily close to these marginals.

    >>> result = scale_operator([[[1, 2], [3, 4]], [[0, 1], [1, 1]]], ["2/3", "1/3"], ["1/2", "1/2"], "1/1000")
    >>> result.error < Fraction(1, 1000), result.g[0, 1], result.h[1, 0]
    (True, 0, 0)
    """
    V, epsilon = as_kronecker(kraus), as_tolerance(epsilon)
    require_complex(V, "scaling")
    module = module_of(V)
    targets = _marginals(module.dims, (source_marginal, target_marginal))
    with searching(V, "auto", seed, time_limit):
        W, weight = _with_flags(module, targets)
        feasible = semistability(W, weight, seed=seed)
        _require_scalable(feasible, "no triangular scaling has these marginals; in the quiver with the standard flags")

        # Relative errors of at most delta at the members of the flags move the marginals by O(delta N log n).
        delta = min(epsilon / (sum(targets[0]) or 1), Fraction(1)) / (16 * (module.size + 1) ** 2)
        least = min((max(w, -w) for w in weight if w), default=0) * sum(targets[0])
        left, right = scaling_of(W, weight, delta * root_above(Fraction(least)), seed)
        bits = int(1 / delta).bit_length()
        g = {1: _merged([m.H for m in left.values()], module.dims[1], bits).H}
        h = {0: _merged(list(right.values()), module.dims[0], bits)}
        phi = CPMap(module, (1, -1))
        error = exact_error(phi, targets, g, h, epsilon)
        return Scaling(
            _certified(V, phi, targets, g, h, error), representation=V, g=Matrix(g[1]), h=Matrix(h[0]), error=error
        )
