"""Copies of one summand, in a basis that shows nothing of them."""

import random

import pytest
from helpers import K3, checked, dims, hidden

import exactquiver as eq
from exactquiver.algorithms.modules.summands.reduced_bases import revealed_parts
from exactquiver.linalg.fields import QI
from exactquiver.linalg.working import working_fields
from exactquiver.quivers.representation import module_of

SUMMANDS = {
    "three arrows": (K3, [3, 3]),
    "two loops": (eq.Quiver.loops(2), [4]),
    "doubled path": (eq.Quiver([(0, 1), (1, 2)] * 2), [3, 3, 3]),
    "star": (eq.Quiver.star(5), [4, 2, 2, 2, 2, 2]),
}


def densely_hidden(V, seed):
    """By matrices whose determinants have large prime factors."""
    rng = random.Random(seed)
    return V.change_basis(
        {v: [[rng.randint(-9, 9) for _ in range(n)] for _ in range(n)] for v, n in V.dimension_vector.items()}
    )


DISGUISES = {"unimodular": hidden, "dense": densely_hidden, "complex": lambda V, seed: hidden(V, seed, gaussian=True)}


@pytest.mark.parametrize("disguise", DISGUISES)
@pytest.mark.parametrize("name", SUMMANDS)
def test_five_copies(name, disguise):
    S = eq.Representation.random(*SUMMANDS[name], seed=3)
    V = DISGUISES[disguise](S.direct_sum(*[S] * 4), 1)
    assert len(revealed_parts(module_of(V), True)) >= 4
    result = checked(eq.decomposition(V))
    assert result.complete and result.multiplicities == (5,) and eq.isomorphism(result.indecomposables[0], S)
    assert result.block_diagonal.change_basis(result.adapted_basis) == V


@pytest.mark.parametrize("scale", [1, 10**5, 10**60], ids=["as drawn", "badly scaled", "too long"])
def test_an_indecomposable_reveals_nothing(scale):
    V = eq.Representation.random(K3, [9, 9])
    stretched = V.change_basis({1: [[scale**i * (i == j) for j in range(9)] for i in range(9)]})
    assert revealed_parts(module_of(stretched), True) == []


def test_vertices_without_arrows_or_vectors():
    Q = eq.Quiver([(0, 1)] * 3 + [(1, 2), (3, 3)], range(5))
    S = eq.Representation.random(Q, [3, 3, 0, 0, 1], seed=3)
    parts = revealed_parts(module_of(hidden(S.direct_sum(S, S))), True)
    assert sorted(part.module.dims for part in parts) == [(0, 0, 0, 0, 1)] * 3 + [(3, 3, 0, 0, 0)] * 3
    assert sorted(map(dims, eq.decomposition(hidden(S.direct_sum(S, S))).type)) == sorted(p.module.dims for p in parts)


def test_summands_that_only_the_first_prime_tells_apart():
    """Modulo that prime there are Jordan blocks of two sizes. Over Q all eigenvalues are simple."""
    p = next(working_fields(QI, 0)).p
    S = eq.Representation(eq.Quiver.loops(1), [[[p, 1 + p, 2 * p], [3 * p, 0, p], [p, -p, 1]]])
    result = checked(eq.decomposition(hidden(S.direct_sum(S))))
    assert result.multiplicities == (2,) and len(result.absolute_type) == 6


def test_thousands_of_trivial_summands_are_refused_before_memory_is_taken():
    V = eq.Representation(eq.Quiver([], [1, 2]), [], [5000, 5000])
    for question, what in ((eq.decomposition, "adapted to the summands"), (eq.endomorphism_algebra, "basis of Hom")):
        with pytest.raises(eq.LimitError, match=what):
            question(V)


def test_no_polynomial_is_evaluated_exactly_for_an_eigenspace_that_is_of_no_use(monkeypatch):
    """Every eigenspace of a word in two copies of a random simple module is free over the 2 x 2 matrices."""
    monkeypatch.setattr("exactquiver.algorithms.modules.summands.zero_divisors.evaluated", None)
    S = eq.Representation.random(eq.Quiver.loops(2), [8], field="Q")
    assert [dims(d) for d in eq.decomposition(hidden(S + S)).type] == [(8,), (8,)]
