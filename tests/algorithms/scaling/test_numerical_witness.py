"""Scaling alone finds planted subrepresentations, whatever NumPy's settings are."""

from fractions import Fraction

import numpy as np
import pytest
import threadpoolctl
from helpers import K3, dims, planted

import exactquiver as eq
from exactquiver.algorithms.scaling.method import by_scaling
from exactquiver.algorithms.search import Search
from exactquiver.algorithms.turns import finished
from exactquiver.problems.king import decided


def by_scaling_alone(V, sigma):
    return decided(V, sigma, finished(by_scaling(V._module, tuple(sigma), Search())))


@pytest.mark.parametrize("gaussian", [False, True])
def test_close_slopes(gaussian):
    assert dims(by_scaling_alone(planted(K3, [(8, 7), (9, 8)], gaussian=gaussian), [15, -17]).witness) == (8, 7)


def test_a_witness_with_long_entries():
    V = planted(K3, [(4, 3), (3, 4)])
    g = [[int(i == j) + Fraction(i + 2 * j, 3**90 + 5 * i + j) for j in range(7)] for i in range(7)]
    W = by_scaling_alone(V.change_basis({1: g}), [1, -1]).witness
    assert dims(W) == (4, 3) and W.basis(1)[0, 6].denominator > 10**100


def test_pivots_that_are_not_the_first_columns():
    V = planted(K3, [(4, 3), (3, 4)])
    triangular = eq.harder_narasimhan(V, [1, 0]).block_triangular
    reverse = [[int(i + j == 6) for j in range(7)] for i in range(7)]
    W = by_scaling_alone(triangular.change_basis({1: reverse, 2: reverse}), [1, -1]).witness
    assert W.basis(1) == reverse[3::-1] and W.basis(2) == reverse[2::-1]


def test_through_a_vertex_of_weight_zero():
    V = planted(eq.Quiver([(1, 2), (1, 2), (2, 3), (2, 3)]), [(4, 4, 3), (3, 4, 4)])
    assert dims(by_scaling_alone(V, [1, 0, -1]).witness) == (4, 4, 3)


def test_floating_point_errors_stay_inside():
    V = eq.Representation(eq.Quiver.kronecker(1), [[[1, 2**600], [0, 1]]])
    with np.errstate(all="raise"):
        assert eq.scale(V, [1, -1], "1/100").error <= Fraction(1, 100)
        assert np.geterr()["under"] == "raise"


def test_blas_has_one_thread_during_a_call_only(monkeypatch):
    def threads():
        return {pool["num_threads"] for pool in threadpoolctl.threadpool_info() if "numpy" in pool["filepath"]}

    seen, cholesky = [], np.linalg.cholesky
    monkeypatch.setattr(np.linalg, "cholesky", lambda M: seen.append(threads()) or cholesky(M))
    with threadpoolctl.threadpool_limits(2):
        before = threads()
        eq.scale(planted(K3, [(2, 2)]), [1, -1], "1/100")
        assert seen and all(during <= {1} for during in seen) and threads() == before
