"""A number is read as the very number that its system means."""

from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
import scipy.sparse
import sympy
from sympy import QQ, I, sqrt
from sympy import AlgebraicNumber as AN
from sympy.polys.matrices import DomainMatrix

import exactquiver as eq
from exactquiver.entries import conjugates

x = sympy.Symbol("x")
CUBIC = [sympy.CRootOf(x**3 - 3 * x + 1, k) for k in range(3)]


@pytest.fixture(autouse=True)
def no_roots_yet(monkeypatch):
    monkeypatch.setattr(conjugates, "_last", {})


@pytest.mark.parametrize(
    "u, v", [(0, sqrt(2)), (0, I), (sympy.S.Half, sqrt(5) / 3), (-1, sqrt(-3) / 2), (10**30, sqrt(2))]
)
def test_the_two_roots_of_a_quadratic(u, v):
    norm = sympy.expand((u + v) * (u - v))
    assert eq.nc_rank([[[AN(u + v), 1], [norm, AN(u - v)]]]).rank == 1
    assert eq.nc_rank([[[AN(u + v), 1], [norm, AN(u + v)]]]).rank == 2
    assert sympy.expand(eq.Matrix([[AN(u - v)]]).to_sympy()[0] - (u - v)) == 0


def test_each_root_of_unity():
    roots = [AN((x**4 + x**3 + x**2 + x + 1, sympy.exp(2 * sympy.pi * I * k / 5))) for k in range(1, 5)]
    assert eq.Matrix([roots]) == eq.Matrix([["a", "a^2", "a^3", "a^4"]], "Q(zeta_5)")


def test_a_domain_tells_the_root_of_its_elements():
    K = QQ.algebraic_field(-sqrt(2))
    root, expected = K.from_sympy(sqrt(2)), eq.Matrix([["sqrt(2)"]], "Q(sqrt(2))")
    assert eq.Matrix(DomainMatrix([[root]], (1, 1), K)) == eq.Matrix([[K[x](root)]]) == expected
    form = DomainMatrix([[K[x](root) * K[x].gens[0]]], (1, 1), K[x])
    assert eq.nc_rank(form).representation.maps["a0"] == expected
    with pytest.warns(eq.InputWarning, match="DomainMatrix"):
        eq.Field(K)
    assert eq.Matrix([[AN(sympy.Rational(3, 2))]]) == [["3/2"]]


def test_other_fields_have_one_root_at_a_time():
    with pytest.raises(eq.InputError, match="column 2: .* two different generators, -1.879.* and 0.347"):
        eq.Matrix([[AN(CUBIC[0]), AN(CUBIC[1])]])
    with pytest.warns(eq.InputWarning, match="two different generators"):
        A = eq.Matrix([[AN(CUBIC[2]), AN(CUBIC[2], [1, 0, 0])]])
    assert abs(A.to_sympy()[0] - CUBIC[2]).evalf() < 1e-10 and A[0, 0] ** 2 == A[0, 1]


@pytest.mark.parametrize(
    "matrix",
    [
        np.eye(2),
        np.eye(2, dtype=np.float16),
        np.eye(2, dtype=complex),
        scipy.sparse.identity(2),
        [[1.0, -0.0], [0j, np.float32(1)]],
        [[sympy.Float(1), gmpy2.mpfr(0)], [0, mpmath.mpf(1)]],
    ],
)
def test_whole_floats_are_integers(matrix):
    assert eq.Matrix(matrix).tolist() == [[1, 0], [0, 1]] and eq.Matrix(matrix, "GF(4)").rank() == 2


@pytest.mark.parametrize(
    "value", [2.0**53, np.float32(2**24), float("inf"), float("nan"), 1 + 0.5j, sympy.Float(1001, 1), 1 + 2**-52]
)
def test_floats_that_may_have_been_rounded(value):
    for matrix in [[value]], np.array([[value]]):
        with pytest.raises(eq.InputError, match="is a float"):
            eq.Matrix(matrix)


def test_the_advice_for_a_float_cures_it():
    young = [[[1, 0]], [[0, 1]], [[1, -1]]]
    with pytest.raises(eq.InputError, match=r"If you mean 2/3.*max_denominator=1000"):
        eq.brascamp_lieb(young, [2 / 3] * 3)
    assert eq.brascamp_lieb(young, eq.rationalize([2 / 3] * 3, max_denominator=1000)).feasible


def test_polynomials_as_flint_prints_them():
    assert eq.Field("Q[a]/(a^2 + (-2))") == eq.Field("Q(sqrt(2))")
    assert eq.Field("Q[x]/((-1)*x^3 + (-1/2)*x + (-3))").polynomial == (6, 1, 0, 2)
    with pytest.raises(eq.InputError, match="cannot read the polynomial"):
        eq.Field("Q[a]/(a^2 + 2(3))")


def test_answers_equal_what_they_print():
    V = eq.Representation.random(eq.Quiver.linear(3), [1, 2, 1])
    assert V.dimension_vector == (1, 2, 1) == V.dimension_vector and V.dimension_vector == [1, 2, 1]
    assert V.dimension_vector != (1, 2, 2) and V.dimension_vector == {1: 1, 2: 2, 3: 1}
    assert V.dimension_vector in {(1, 2, 1)} and eq.Weight(V.quiver, [1, "1/2", 0]) == (1, Fraction(1, 2), 0)
    rank = eq.nc_rank([np.eye(3)])
    assert rank == 3 == int(rank) and rank != 2 and rank == eq.nc_rank([2 * np.eye(3)])
