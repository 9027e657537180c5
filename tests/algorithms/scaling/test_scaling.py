from fractions import Fraction

import numpy as np
import pytest
import sympy
from helpers import K2, K3, balanced_weight, checked, dims, hidden, planted, random_sparse, rules

import exactquiver as eq
from exactquiver.algorithms.scaling.cholesky import normalizer


def paths(V, source, longest):
    """Each path from the source with its end and its matrix, listed one by one."""
    level = [(source, sympy.eye(V.dimension_vector[source]))]
    for _ in range(longest):
        level = [(a.head, V.maps[a.name].to_sympy() * m) for end, m in level for a in V.quiver.arrows if a.tail == end]
        yield from level


@pytest.mark.parametrize("seed", range(12))
def test_the_map_and_its_dual_against_listed_paths(seed):
    V, rng = random_sparse(seed, cyclic=seed % 3 == 0, largest=1 if seed % 3 == 0 else 2)
    sigma = {v: rng.choice([-1, 1]) * n for v, n in V.dimension_vector.items()}
    X = {v: sympy.Matrix(abs(w), abs(w), lambda i, j: rng.randint(-3, 3)) for v, w in sigma.items() if w}
    forward, backward = ({v: 0 * m for v, m in X.items() if sign * sigma[v] > 0} for sign in (-1, 1))
    for s in backward:
        for t, m in paths(V, s, sum(dims(V)) - 1):
            if t in forward:
                forward[t] += m * X[s] * m.H
                backward[s] += m.H * X[t] * m
    phi = eq.CompletelyPositiveMap(V, sigma)
    assert dict(phi({s: X[s] for s in backward})) == forward
    assert dict(phi.dual({t: X[t] for t in forward})) == backward


def test_correction_1_scaling_in_place_would_open_a_path():
    """b a = 0, but b g a is not: scaling at t in place would let s reach u, and hide the witness."""
    Q = eq.Quiver([("s", "t", "a"), ("r", "t", "c"), ("r", "t", "d"), ("t", "u", "b")], ["s", "r", "t", "u"])
    V = eq.Representation(Q, {"a": [[1], [0]], "c": [[1], [1]], "d": [[2], [1]], "b": [[0, 1]]})
    result = checked(eq.sinkhorn(V, [2, 1, -1, -1], stop_early=False))
    assert not result and dims(result.witness) == (1, 0, 1, 0) and result.iteration.stop == "capacity floor"


def test_correction_2_one_marginal_on_target_is_no_yes():
    V = eq.Representation(eq.Quiver([(1, 3), (2, 3)], [1, 2, 3]), [[[1]], [[0]]])
    assert eq.CompletelyPositiveMap(V, [1, 1, -2])({1: [[1]], 2: [[1]]}) == {3: [[1]]}
    assert dims(checked(eq.semistability(V, [1, 1, -2], algorithm="sinkhorn")).witness) == (0, 1, 0)


def test_correction_3_a_singular_marginal_gives_its_kernel():
    result = checked(eq.semistability(eq.load("example:unstable").representation, [1, -1], algorithm="sinkhorn"))
    assert result.iteration.stop == "singular marginal" and result.witness.basis(1) == [[1, -1]]


def test_correction_4_the_steps_grow_with_the_bits_of_the_entries():
    """Semistable only through its entry 1, which the others dwarf."""

    def run(c):
        V = eq.Representation(
            K3,
            [[[0, 0, c], [0, 0, 0], [c, 0, 0]], [[0, 0, 0], [0, 0, c], [0, c, 0]], [[1, 0, 0], [0, 0, 0], [0, 0, 0]]],
        )
        return eq.sinkhorn(V, [1, -1]).iteration

    small, large = run(2), run(2**200)
    assert small.stop == large.stop == "scaled" and large.steps > 10 * small.steps
    assert large.bound.iterations > small.bound.iterations


@pytest.mark.parametrize("seed", range(30))
def test_the_iteration_alone_decides_within_its_bounds(seed):
    V, rng = random_sparse(seed, cyclic=seed % 5 == 0, largest=2)
    sigma = balanced_weight(V, rng, 1)
    result = checked(eq.sinkhorn(V, sigma, stop_early=False))
    run = result.iteration
    assert result.semistable == eq.semistability(V, sigma, algorithm="wong").semistable == (run.stop == "scaled")
    assert run.bound == eq.sinkhorn_bound(V, sigma) and run.steps == len(run.distances) <= run.bound.iterations
    assert all(bits <= run.bound.bits(step) for step, bits in enumerate(run.bits, 1))
    assert not result or rules(result) == {"scaling"}


def test_early_stop_and_capacity_floor():
    V = planted(K3, [(2, 1), (1, 2)])
    assert eq.sinkhorn(V, [1, -1]).iteration.stop == "witness"
    assert eq.sinkhorn(V, [1, -1], stop_early=False).iteration.stop == "capacity floor"


def test_rounding_keeps_the_iterates_short():
    run = eq.sinkhorn(planted(K3, [(2, 3)] * 3, bound=3), [3, -2]).iteration
    assert run.stop == "scaled" and run.steps > 50 and max(run.bits) < 120


@pytest.mark.parametrize("scale", [Fraction(1, 10**30), 1, 10**30])
def test_the_rounded_normalizer_meets_its_error(scale):
    A = eq.Representation.random(K2, [4, 4], gaussian=True).maps["a0"]
    M, target, delta = A @ A.H * scale, [9, 4, 1, Fraction(1, 4)], Fraction(1, 10**4)
    G = eq.Matrix(normalizer(M._exact, target, delta))
    roots = np.sqrt(np.array(target, dtype=float))
    error = np.array(G @ M @ G.H, dtype=complex) / np.outer(roots, roots) - np.eye(4)
    assert 0 < np.linalg.norm(error, 2) <= delta and not np.triu(np.array(G, dtype=complex), 1).any()


def trace_norm(difference):
    return abs(np.linalg.eigvalsh(np.array(difference, dtype=complex))).sum()


def total(matrices):
    first, *rest = matrices
    return sum(rest, first)


@pytest.mark.parametrize("epsilon", [Fraction(1, 100), 1e-8, Fraction(1, 10**40)])
def test_scaling_a_representation(epsilon):
    V = eq.Representation(K3, [m * "1/7" for m in eq.Representation.random(K3, [2, 3], gaussian=True).maps.values()])
    result = checked(eq.scale(V, [3, -2], epsilon))
    scaled = [result.g[2] @ m @ result.h[1] for m in V.maps.values()]
    assert trace_norm(total(K @ K.H for K in scaled) - sympy.eye(3) / 3) <= result.error <= epsilon
    assert trace_norm(total(K.H @ K for K in scaled) - sympy.eye(2) / 2) <= result.error


def test_scaling_strictly_semistable_input_and_longer_paths():
    assert checked(eq.scale(planted(K3, [(2, 2)] * 2), [1, -1], 1e-9)).error <= 1e-9
    V = eq.Representation.random(eq.Quiver([(1, 2), (1, 2), (2, 3), (2, 3)]), [2, 2, 2])
    assert checked(eq.scale(V, [2, -1, -1], "1/1000")).error <= Fraction(1, 1000)


def test_an_unstable_representation_cannot_be_scaled():
    with pytest.raises(eq.NotScalableError) as caught:
        eq.scale(eq.load("example:unstable").representation, [1, -1], "1/10")
    assert checked(caught.value.result).witness.basis(1) == [[1, -1]]


@pytest.mark.parametrize("source, target", [((3, 2, 1), (4, 2)), ((5, 1, 0), (3, 3)), ((2, 2, 2), (6, 0))])
def test_kraus_operators_with_specified_marginals(source, target):
    kraus = list(eq.Representation.random(K3, [3, 2], gaussian=True).maps.values())
    result = checked(eq.scale_operator(kraus, source, target, "1e-5"))
    scaled = [result.g @ A @ result.h for A in kraus]
    assert trace_norm(total(K @ K.H for K in scaled) - sympy.diag(*target)) <= result.error <= 1e-5
    assert trace_norm(total(K.H @ K for K in scaled) - sympy.diag(*source)) <= result.error
    assert result.g.to_sympy().is_lower and result.h.to_sympy().is_upper


def test_one_kraus_operator_keeps_its_spectrum():
    assert eq.scale_operator([[[1, 2], [3, 4]]], [2, 1], [2, 1], "1/100").error <= Fraction(1, 100)
    with pytest.raises(eq.NotScalableError):
        eq.scale_operator([[[1, 2], [3, 4]]], [2, 1], ["3/2", "3/2"], "1/100")
    with pytest.raises(eq.InputError, match="nonincreasing"):
        eq.scale_operator([[[1, 2], [3, 4]]], [1, 2], [2, 1], "1/100")


def double_precision_sinkhorn(V, steps):
    """The textbook iteration for square matrices, in place. It returns its verdict, g and h."""
    K = np.array([np.array(m, dtype=float) for m in V.maps.values()])
    n = K.shape[1]
    g, h = np.eye(n), np.eye(n)
    for _ in range(steps):
        left = np.linalg.inv(np.linalg.cholesky(sum(k @ k.T for k in K)))
        K, g = left @ K, left @ g
        A = sum(k.T @ k for k in K)
        if np.linalg.norm(A - np.eye(n)) < 1e-6:
            return True, g, h
        right = np.linalg.inv(np.linalg.cholesky(A)).T
        K, h = K @ right, h @ right
    return False, g, h


def test_double_precision_sinkhorn_is_refuted():
    V = planted(K3, [(3, 2), (2, 3)])
    verdict, g, h = double_precision_sinkhorn(V, 5000)
    assert verdict  # rounding errors fill the zero block, and the iteration magnifies them
    for output in ({"semistable": verdict}, {"g": g, "h": h}):
        result = checked(eq.cross_check(V, [1, -1], **output))
        assert result.status == "refuted" and not result and dims(result.truth.witness) == (3, 2)


def test_a_good_scaling_is_confirmed_and_a_rough_one_proves_nothing():
    V = eq.Representation.random(K3, [5, 5])
    _, g, h = double_precision_sinkhorn(V, 500)
    result = checked(eq.cross_check(V, [1, -1], g=1e-20 * g, h={1: h}))
    assert result.status == "confirmed" and rules(result) == {"scaling"}
    for rough in (np.diag([1.0, 9, 1, 1, 1]), np.zeros((5, 5))):
        result = checked(eq.cross_check(V, [1, -1], g=rough, h=h))
        assert result.status == "inconclusive" and result.truth.semistable


def test_approximate_subspaces():
    V = hidden(planted(K3, [(7, 5), (5, 7)], gaussian=True), 1)
    W = eq.king_maximizers(V, [1, -1]).smallest
    rng = np.random.default_rng(0)
    rows = np.linalg.qr(np.array(W.basis(1), dtype=complex).T)[0].T
    result = checked(eq.cross_check(V, [1, -1], subspace={1: rows + 1e-9 * rng.normal(size=rows.shape)}))
    assert result.status == "confirmed" and result.truth.witness == W
    assert eq.cross_check(V, [1, -1], subspace={1: rng.normal(size=rows.shape)}).status == "inconclusive"
    generic = eq.Representation.random(K3, [12, 12])
    assert eq.cross_check(generic, [1, -1], subspace={1: rows}).status == "refuted"


def test_bare_verdicts_and_bad_output():
    V = eq.Representation.random(K3, [2, 2])
    assert [eq.cross_check(V, [1, -1], semistable=x).status for x in (np.True_, False)] == ["confirmed", "refuted"]
    for bad in (
        {},
        {"g": np.eye(2)},
        {"g": np.full((2, 2), np.nan), "h": np.eye(2)},
        {"semistable": "no"},
        {"subspace": {}},
        {"subspace": {1: [[1, 0]]}, "tolerance": -1},
    ):
        with pytest.raises(eq.InputError):
            eq.cross_check(V, [1, -1], **bad)


def test_floats_are_never_rounded_silently():
    for entry in (0.5, 3.5j, np.float32(1.5), sympy.Float(2.5)):
        with pytest.raises(eq.InputError, match=r"row 1, column 1.*never rounded silently.*rationalize"):
            eq.Representation(K2, [[[entry]], [[1]]])
    A = np.array([[0.1, 0.2], [0.3, 0.6000000000000001]])
    ranks = [
        eq.nc_rank([eq.rationalize(A, **rule)]).rank
        for rule in ({"binary": True}, {"decimals": 6}, {"max_denominator": 99})
    ]
    assert ranks == [2, 1, 1]
    assert eq.rationalize({"a": [0.5 + 0.25j, "1/3", sympy.Float(0.5)]}, binary=True) == {
        "a": [eq.GaussianRational(Fraction(1, 2), Fraction(1, 4)), Fraction(1, 3), Fraction(1, 2)]
    }
    for rule in ({}, {"binary": True, "decimals": 1}):
        with pytest.raises(eq.InputError, match="exactly one rule"):
            eq.rationalize(0.1, **rule)
