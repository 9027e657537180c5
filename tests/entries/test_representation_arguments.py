"""What a question accepts in place of a Representation."""

import numpy as np
import pytest

import exactquiver as eq

PENCIL = [[[1, 1], [0, 0]], [[0, 0], [1, 1]]]  # with the common kernel (1, -1)


@pytest.mark.parametrize("given", [PENCIL, tuple(map(np.array, PENCIL)), np.array(PENCIL)])
def test_matrices_with_a_weight_are_a_kronecker_representation(given):
    assert eq.semistability(given, [1, -1]).witness.basis(1) == [[1, -1]]
    assert eq.harder_narasimhan(V=given, sigma=[1, 0]).representation.quiver == eq.Quiver.kronecker(2)


def test_square_matrices_without_a_weight_could_be_loops():
    for question in eq.null_cone, eq.decomposition, eq.endomorphism_algebra:
        with pytest.raises(eq.InputError, match=r"Quiver.loops\(2\).*Quiver.kronecker\(2\)"):
            question(PENCIL)
    assert eq.endomorphism_algebra([[[1, 0]], [[0, 1]]]).dimension == 1


def test_a_subrepresentation_stands_for_itself_and_not_for_its_ambient():
    V = eq.Representation(eq.Quiver.kronecker(2), [[[1, 0], [0, 1]], [[1, 0], [0, 2]]])
    W = V.generated_by({1: [[1, 0]]})
    assert eq.stability(W, [1, -1]).stable and not eq.stability(V, [1, -1]).stable
    assert (eq.hom(W, V).dimension, eq.hom(V, W=W).dimension, eq.nc_rank(W).rank) == (1, 1, 1)
    eq.verify(eq.semistability(W, [1, -1]), W)


def test_a_path_is_not_a_representation():
    with pytest.raises(eq.InputError, match=r"load\(path\).representation"):
        eq.semistability("example:pencil", [1, -1])
