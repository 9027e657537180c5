import itertools
import math
import random

import pytest
import sympy
from helpers import (
    K2,
    K3,
    SKEW,
    balanced_weight,
    checked,
    dims,
    dot,
    hidden,
    pencil,
    planted,
    random_sparse,
    random_thin,
    rules,
    thin_subdimensions,
)

import exactquiver as eq
from exactquiver.linalg.fields import QI
from exactquiver.linalg.working import working_fields

HUGE = 10**15


def loops(*matrices):
    return eq.Representation(eq.Quiver.loops(len(matrices)), matrices)


def classified(V, sigma):
    result = checked(eq.stability(V, sigma))
    if result.semistable and result.witness is not None:
        assert result.sigma(result.witness) == 0 and 0 < sum(dims(result.witness)) < sum(dims(V))
    if result.endomorphism is not None:
        f = result.endomorphism
        assert all(f[a.head] @ V.maps[a.name] == V.maps[a.name] @ f[a.tail] for a in V.quiver.arrows)
    return result


@pytest.mark.parametrize("seed", range(80))
def test_thin_representations_against_enumeration(seed):
    V, rng = random_thin(seed, cyclic=seed % 2)
    sigma, subs = [0] * len(dims(V)), thin_subdimensions(V)
    for a in V.quiver.arrows:
        amount = rng.choice([0, 1, 2] if seed % 5 else [0, rng.randrange(HUGE)]) * (
            V.maps[a.name] != [[0]] or seed % 7 == 0
        )
        sigma[a.tail] += amount
        sigma[a.head] -= amount
    tight = [e for e in subs if dot(sigma, e) == 0]
    split = all(tuple(1 - x for x in e) in tight for e in tight)
    unstable = any(dot(sigma, e) > 0 for e in subs)
    expected = "unstable" if unstable else "stable" if len(tight) == 2 else "polystable" if split else "semistable"
    result = classified(V, sigma)
    assert result.classification == expected and (expected == "stable") == (result.witness is None)


def test_a_pencil_that_splits_only_over_an_extension():
    result = classified(eq.Representation(K2, [[[1, 0], [0, 1]], [[0, 2], [1, 0]]]), [1, -1])
    assert (result.stable, result.polystable, result.semistable, result.witness) == (False, True, True, None)
    assert not result.endomorphism[1].to_sympy().is_diagonal()


def test_a_real_pencil_that_splits_over_the_gaussian_rationals():
    result = classified(eq.Representation(K2, [[[1, 0], [0, 1]], [[0, -1], [1, 0]]]), [1, -1])
    assert result.classification == "polystable" and result.witness.basis(1) in ([[1, "i"]], [[1, "-i"]])


def test_jordan_blocks():
    result = classified(hidden(pencil((3, 4), (3, 1), (2, 2))), [1, -1])
    assert result.classification == "semistable" and dims(result.witness) == (3, 3)
    filtration = checked(eq.socle_filtration(result.representation, [1, -1]))
    assert list(map(dims, filtration.type)) == [(3, 3), (2, 2), (1, 1), (1, 1)]
    assert checked(eq.isomorphism(filtration.associated_polystable, pencil(*[(3, 1)] * 5, (2, 1), (2, 1))))


def test_a_quaternion_algebra_that_stays_a_division_algebra():
    """(2, 5) is ramified at 5, which splits in Q(i). Its regular representation is twice a simple one over C."""
    i = [[0, 2, 0, 0], [1, 0, 0, 0], [0, 0, 0, 2], [0, 0, 1, 0]]
    j = [[0, 0, 5, 0], [0, 0, 0, -5], [1, 0, 0, 0], [0, -1, 0, 0]]
    V = hidden(loops(i, j))
    result = classified(V, [0])
    assert result.classification == "polystable" and result.witness is None
    assert checked(eq.endomorphism_algebra(V)).dimension == 4


def test_an_extension_twisted_by_a_field_automorphism():
    """Q(sqrt 2) acts twice, joined by a map that conjugates. No kernel of an algebra element shows the submodule."""
    V = hidden(
        loops([[0, 2, 0, 0], [1, 0, 0, 0], [0, 0, 0, 2], [0, 0, 1, 0]], [[0, 0, 1, 0], [0, 0, 0, -1], [0] * 4, [0] * 4])
    )
    for seed in range(6):  # some of these primes keep 2 a non-square
        result = checked(eq.stability(V, [0], seed=seed))
        assert result.classification == "semistable" and dims(result.witness) == (2,)


@pytest.mark.parametrize("copies, gaussian", [(2, False), (2, True), (3, False), (5, False)])
def test_copies_of_one_stable_representation(copies, gaussian):
    S = eq.Representation.random(K3, [2, 3], gaussian=gaussian)
    result = classified(hidden(S.direct_sum(*[S] * (copies - 1)), gaussian=gaussian), [3, -2])
    assert result.classification == "polystable" and result.witness is not None


@pytest.mark.parametrize(
    "quiver, dimensions, sigma",
    [
        (K2, [7, 7], [1, -1]),
        (eq.Quiver.loops(1), [9], [0]),
        (eq.Quiver.star(4), [12, 6, 6, 6, 6], [2, -1, -1, -1, -1]),
        (eq.Quiver.cyclic(3), [6, 6, 6], [0, 0, 0]),
    ],
)
def test_generic_tame_representations_are_polystable(quiver, dimensions, sigma):
    assert classified(eq.Representation.random(quiver, dimensions), sigma).classification == "polystable"


@pytest.mark.parametrize("gaussian", [False, True])
def test_planted_extensions(gaussian):
    V = planted(K3, [(2, 3), (4, 6), (2, 3)], gaussian=gaussian)
    result, filtration = classified(V, [3, -2]), checked(eq.socle_filtration(V, [3, -2]))
    assert result.classification == "semistable" and result.witness == filtration.filtration[1]
    assert list(map(dims, filtration.type)) == [(2, 3), (4, 6), (2, 3)]
    assert all(classified(factor, [3, -2]).stable for factor in filtration.factors)
    assert classified(filtration.associated_polystable, [3, -2]).classification == "polystable"
    assert checked(eq.s_equivalence(V, hidden(filtration.associated_polystable, 3), [3, -2]))
    assert not checked(eq.isomorphism(V, filtration.associated_polystable))
    assert not checked(eq.s_equivalence(V, planted(K3, [(2, 3), (4, 6), (2, 3)], seed=1), [3, -2]))


def test_free_cases_at_any_size_of_weight():
    assert rules(classified(eq.Representation.random(K3, [75, 76]), [76, -75])) == {"dimensions", "scaling"}
    assert classified(
        eq.Representation.random(eq.Quiver.star(3), [2, 1, 1, 1]),
        [3 * HUGE + 2, -2 * HUGE, -2 * HUGE - 1, -2 * HUGE - 3],
    )


def test_huge_weights_on_too_many_vertices_to_count():
    rng = random.Random(0)
    costs = [HUGE + rng.randrange(HUGE // 2) for _ in range(44)]
    V = eq.Representation.random(eq.Quiver.star(44), [2] + [1] * 44, bound=999)
    result = eq.stability(V, [sum(costs), *(-2 * c for c in costs)])
    assert result.stable and rules(result) == {"meataxe"}


def test_huge_weights_with_smaller_solutions():
    Q, block, rng = eq.Quiver.star(5), (2, 1, 1, 1, 1, 1), random.Random(0)
    costs = [HUGE + rng.randrange(HUGE // 10) for _ in range(5)]
    sigma = [sum(costs), *(-2 * c for c in costs)]
    S, T = (eq.Representation.random(Q, block, seed=s, bound=99) for s in (1, 2))
    cases = planted(Q, [[2 * n for n in block]]), hidden(S.direct_sum(T)), planted(Q, [block, block])
    assert [classified(V, sigma).classification for V in cases] == ["stable", "polystable", "semistable"]


def test_skew_symmetric_matrices_slopes_and_the_zero_representation():
    assert classified(eq.Representation(K3, SKEW), [1, -1]).stable
    assert checked(eq.slope_stability(eq.Representation.random(K3, [4, 6]), [1, 0], [1, 5])).stable
    zero = eq.Representation.random(K3, [0, 0])
    assert (
        classified(zero, [1, -1]).classification == "polystable"
        and checked(eq.socle_filtration(zero, [1, -1])).type == ()
    )
    assert classified(eq.Representation.random(K3, [1, 2]), [1, -1]).classification == "unstable"
    with pytest.raises(eq.InputError, match="not semistable"):
        eq.socle_filtration(eq.load("example:unstable").representation, [1, -1])


def test_primes_that_split_or_join_what_is_not():
    bad = math.prod(field.p for field in itertools.islice(working_fields(QI, 0), 4))
    assert classified(loops([[0, 1], [0, bad]]), [0]).classification == "polystable"
    assert classified(loops([[0, bad], [0, 0]]), [0]).classification == "semistable"
    assert classified(loops([[0, 1], [0, 0]], [[0, 0], [bad, 0]]), [0]).classification == "stable"
    swapped = loops([[0, 1, 0, 0], [0, bad, 0, 0], [0, 0, 1, bad], [0, 0, 0, 1]])
    assert list(map(dims, checked(eq.socle_filtration(hidden(swapped), [0])).type)) == [(3,), (1,)]


def algebra_and_radical(V):
    """The dimensions of the algebra that loops generate and of the kernel of its trace form, by SymPy."""
    basis = [sympy.eye(dims(V)[0])]
    for b in basis:
        for m in V.maps.values():
            if sympy.Matrix([list(x) for x in (*basis, b * m.to_sympy())]).rank() > len(basis):
                basis.append(b * m.to_sympy())
    return len(basis), len(basis) - sympy.Matrix([[(a * b).trace() for a in basis] for b in basis]).rank()


@pytest.mark.parametrize("seed", range(40))
def test_weight_zero_is_simplicity_and_semisimplicity(seed):
    rng = random.Random(seed)
    n = rng.randint(2, 4)
    V = loops(
        *([[rng.choice([0, 0, 0, 0, 1, 2]) for _ in range(n)] for _ in range(n)] for _ in range(rng.randint(1, 2)))
    )
    size, radical = algebra_and_radical(V)
    result = classified(hidden(V, seed), [0])
    assert (result.stable, result.polystable) == (size == n * n, radical == 0)


@pytest.mark.parametrize("seed", range(40))
def test_classification_is_invariant_under_duality(seed):
    V, rng = random_sparse(seed, cyclic=seed % 2)
    sigma = balanced_weight(V, rng, 1)
    for factor in eq.harder_narasimhan(V, sigma).factors:
        own = checked(eq.slope_stability(factor, sigma))
        dual = classified(hidden(factor.dual(), seed), {v: -w for v, w in own.sigma.items()})
        assert own.semistable and own.classification == dual.classification
        assert (len(checked(eq.socle_filtration(factor, own.sigma)).type) == 1) == own.polystable


def hom_dimension_by_sympy(V, W):
    f = {v: sympy.Matrix(W.dimension_vector[v], n, lambda i, j: sympy.Dummy()) for v, n in V.dimension_vector.items()}
    unknowns = [u for m in f.values() for u in m]
    equations = [
        e
        for a in V.quiver.arrows
        for e in f[a.head] * V.maps[a.name].to_sympy() - W.maps[a.name].to_sympy() * f[a.tail]
    ]
    system = sympy.Matrix(len(equations), len(unknowns), lambda i, j: equations[i].diff(unknowns[j]))
    rank = system.to_DM(sympy.QQ_I).rank()
    return len(unknowns) - rank, len(equations) - rank


@pytest.mark.parametrize("seed", range(25))
def test_hom_and_ext_against_the_full_linear_system(seed):
    V, rng = random_sparse(seed, cyclic=seed % 2, largest=2)
    W = hidden(
        V.direct_sum(eq.Representation.random(V.quiver, [rng.randint(0, 1) for _ in dims(V)], seed=seed, bound=1)), seed
    )
    for source, target in ((V, W), (W, V)):
        result = checked(eq.hom(source, target))
        assert (result.dimension, result.ext_dimension) == hom_dimension_by_sympy(source, target)


def test_structure_constants_multiply_the_basis():
    End = checked(eq.endomorphism_algebra(hidden(pencil((1, 2), (1, 1), ("wide", 1)), gaussian=True)))
    for (i, f), (j, g) in itertools.product(enumerate(End.basis), repeat=2):
        for v in (1, 2):
            terms = [h[v] * c for h, c in zip(End.basis, End.structure_constants[i][j])]
            assert f[v] @ g[v] == sum(terms[1:], terms[0])


def test_isomorphisms_are_returned_and_their_absence_is_proved():
    V = eq.Representation.random(K3, [16, 16], gaussian=True)
    W = hidden(V, 1)
    assert V.change_basis(checked(eq.isomorphism(V, W)).map) == W
    first, second = hidden(pencil((1, 1), (1, 1), (2, 1))), hidden(pencil((1, 1), (2, 1), (2, 1)), 1)
    assert rules(checked(eq.isomorphism(first, second))) == {"probe"}
    assert not checked(eq.isomorphism(first, pencil((1, 2))))
    with pytest.raises(eq.InputError, match="different quivers"):
        eq.hom(first, V)


def test_the_euler_form_and_the_canonical_weight():
    assert eq.euler_form(K3, [1, 0], [0, 1]) == -3 and eq.euler_form(K3, [0, 1], [1, 0]) == 0
    assert eq.canonical_weight(eq.Representation.random(K3, [2, 3])) == {1: 9, 2: -6}
