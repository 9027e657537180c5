"""Arithmetic that one expects of vectors, submodules and spaces, and the advice where there is none."""

from fractions import Fraction

import numpy
import pytest

import exactquiver as eq

A = eq.Algebra(eq.Quiver([(1, 2, "a"), (2, 3, "b"), (3, 1, "c")]), ["a*b*c", "b*c*a", "c*a*b"])
P, S = A.projective(1), [A.simple(v) for v in (1, 2, 3)]


def test_weights_and_dimension_vectors_add_and_scale():
    g = [X.g_vector for X in (P, S[0])]
    assert (g[0] + g[1], g[0] - g[1], -g[1], 2 * g[1], sum(g)) == (
        (2, -1, 0),
        (0, 1, 0),
        (-1, 1, 0),
        (2, -2, 0),
        (2, -1, 0),
    )
    assert (g[1] * Fraction(1, 2))(S[0]) == Fraction(1, 2)
    assert sum(X.dimension_vector for X in S) == P.dimension_vector
    assert eq.semistability(P, 2 * S[0].dimension_vector - S[1].dimension_vector - S[2].dimension_vector)
    assert (g[1] + numpy.array([1, 1, 1])).tolist() == [2, 0, 1] and (g[1] * numpy.array([2, 3, 4])).tolist() == [
        2,
        -3,
        0,
    ]
    with pytest.raises(eq.InputError, match="same vertices"):
        g[0] + eq.Weight(eq.Quiver.linear(2), [1, 1])


def test_powers_of_the_radical_and_quotients():
    assert P.radical().radical() == P.socle() == P.radical().socle()
    assert (P / P.socle()).dimension_vector == (1, 1, 0) and (P / P.radical()).algebra == A


def test_a_space_is_false_if_it_is_zero():
    assert [bool(eq.ext(S[0], X)) for X in S] == [False, True, False]
    assert eq.ext(S[0], S[0]) == 0 and eq.ext(S[0], S[1]) == 1 and eq.ext(S[0], S[1]) != 0


@pytest.mark.parametrize(
    "call, advice",
    [
        (lambda: eq.Representation(A, {}), r"A\.representation"),
        (lambda: eq.Representation.random(A, [1, 1, 1]), r"A\.quiver"),
        (lambda: eq.decomposition(A), "simple or projective"),
        (lambda: eq.plot(A), "a list of its modules"),
        (lambda: eq.decomposition(eq.PersistenceModule([(0, 0)], [])), r"\.restriction"),
        (lambda: eq.Representation(eq.Quiver.loops(1), [[["t"]]]), "use Family"),
    ],
)
def test_the_advice(call, advice):
    with pytest.raises(eq.InputError, match=advice):
        call()
