"""Representations whose subrepresentations have long echelon bases are answered on a block diagonal copy."""

import itertools
import pickle
import random

import pytest
from helpers import K2, K3, checked, dims, everything_long, hidden, is_subrepresentation, pencil, planted

import exactquiver as eq
from exactquiver.linalg.fields import QI
from exactquiver.linalg.working import working_fields

TRIANGLE, SQUARE = eq.Quiver([(0, 1), (1, 2), (0, 2)]), eq.Quiver([(0, 1), (0, 3), (2, 1), (2, 3)], range(4))


def generic(quiver, d, **options):
    return eq.Representation.random(quiver, d, seed=1, **options)


def with_a_zero_arrow(V):
    return eq.Representation(K3, [V.maps["a0"], V.maps["a0"] * 0, V.maps["a1"]])


UNSTABLE = {
    "tall pencil": generic(K2, [7, 9]),
    "wide pencil": generic(K2, [11, 8]),
    "reversed pencil": generic(eq.Quiver([(1, 0)] * 2, range(2)), [9, 7]),
    "pencil and a zero arrow": with_a_zero_arrow(generic(K2, [5, 7])),
    "pencil of all kinds": hidden(pencil(("wide", 1), ("wide", 3), (2, 2), ("tall", 1), ("tall", 2))),
    "complex pencil": planted(K2, [(7, 5)], gaussian=True),
    "visible sum": generic(K2, [5, 7]).direct_sum(generic(K2, [2, 2]), generic(K2, [5, 7])),
    "three arrows": generic(K3, [14, 5]),
    "triangle": generic(TRIANGLE, [4, 5, 6]),
    "complex triangle": planted(TRIANGLE, [(4, 5, 6)], gaussian=True),
    "square": generic(SQUARE, [7, 5, 7, 5]),
    "number field": generic(TRIANGLE, [2, 3, 4], field="Q(sqrt(5))"),
}


def is_carried(result):
    return "isomorphism" in result.certificate["claim"]["flag"]


@pytest.mark.parametrize("name", UNSTABLE)
def test_the_answers_are_those_of_the_wong_sequence(name):
    V = UNSTABLE[name]
    sigma = eq.canonical_weight(V) if any(eq.canonical_weight(V).values()) else [1, -1]
    with everything_long():
        results = [ask(V, sigma) for ask in (eq.semistability, eq.stability, eq.king_maximizers, eq.harder_narasimhan)]
    first, second, maximizers, filtration = map(checked, results)
    assert all(map(is_carried, results))
    assert all(verdict.sigma(verdict.witness) > 0 for verdict in (first, second))
    assert name == "number field" or is_subrepresentation(first.witness)
    expected = eq.king_maximizers(V, sigma, algorithm="wong")
    assert (maximizers.smallest, maximizers.largest) == (expected.smallest, expected.largest)
    assert filtration.filtration == eq.harder_narasimhan(V, sigma, algorithm="wong").filtration
    assert filtration.minimizers(0) == (expected.smallest, expected.largest)
    assert filtration.block_triangular.change_basis(filtration.adapted_basis) == V
    assert eq.isomorphism(filtration.factors[0], filtration.filtration[1].as_representation())


@pytest.mark.parametrize("name", UNSTABLE)
def test_the_summands_are_those_found_without_the_shortcut(name):
    V = UNSTABLE[name]
    with everything_long():
        result = checked(eq.decomposition(V))
        summands = result.summands
    assert result.complete and result.block_diagonal.change_basis(result.adapted_basis) == V
    assert sorted(map(dims, result.type)) == sorted(map(dims, eq.decomposition(V).type))
    assert dims(sum(summands[1:], summands[0])) == dims(V)


def test_a_representation_of_such_a_dimension_need_not_be_rigid():
    V = hidden(generic(TRIANGLE, [1, 1, 1]).direct_sum(generic(TRIANGLE, [3, 4, 5])))
    with everything_long():
        result = checked(eq.harder_narasimhan(V, eq.canonical_weight(V)))
    assert not is_carried(result)
    assert result.filtration == eq.harder_narasimhan(V, eq.canonical_weight(V), algorithm="wong").filtration


@pytest.mark.parametrize(("sigma", "expected"), [([3, -2], "polystable"), ([0, 0], "semistable")])
def test_stability_of_copies(sigma, expected):
    V = generic(K2, [6, 9])
    with everything_long():
        result = checked(eq.stability(V, sigma))
    assert result.classification == expected and is_carried(result)
    assert is_subrepresentation(result.witness) and result.sigma(result.witness) == 0
    if expected == "polystable":
        phi = result.endomorphism
        assert all(phi[2] @ m == m @ phi[1] for m in V.maps.values()) and phi[1].rank() == 2


def test_matrix_spaces():
    V = generic(K2, [9, 7])
    with everything_long():
        coarse, fine = checked(eq.coarse_dm(V)), checked(eq.fine_dm(V))
    assert is_carried(coarse) and coarse.blocks == fine.blocks == ((3, 4), (4, 5))
    for result, m in itertools.product((coarse, fine), V.maps.values()):
        triangular = result.left @ m @ result.right
        assert all(triangular[i, j] == 0 for i in range(3, 7) for j in range(4))


def test_a_generic_pencil_at_the_real_thresholds():
    result = pickle.loads(pickle.dumps(checked(eq.semistability(generic(K2, [25, 27]), [27, -25]))))
    assert is_carried(result) and dims(result.witness) == (13, 14) and "short basis at 1" in repr(result)
    assert result.witness.basis(1).shape == (13, 25) and result.witness.basis(1)[0, 0] == 1


def test_the_first_prime_may_show_other_blocks():
    """Modulo that prime the pencil is unstable. Over Q it is generic."""
    p = next(working_fields(QI, 0)).p
    special, noise = pencil(("tall", 2), ("tall", 4)), generic(K2, [6, 8])
    V = eq.Representation(K2, [a + b * p for a, b in zip(special.maps.values(), noise.maps.values())])
    with everything_long():
        assert [dims(d) for d in checked(eq.harder_narasimhan(V, [1, 0])).type] == [(6, 8)]
        assert checked(eq.coarse_dm(V)).blocks == ((8, 6),)


def test_short_answers_keep_their_echelon_bases():
    V = hidden(pencil(("tall", 14), ("tall", 15)))
    assert not is_carried(checked(eq.semistability(V, [31, -29])))


@pytest.mark.parametrize("field", ["Q", "GF(2)", "GF(9)"])
@pytest.mark.parametrize("kind", ["wide", "tall"])
@pytest.mark.parametrize("seed", range(8))
def test_minimal_indices_of_one_kind(seed, kind, field):
    rng = random.Random(seed)
    indices = sorted([rng.randint(1, 9), *(rng.randint(0, 5) for _ in range(rng.randint(0, 3)))])
    V = hidden(pencil(*((kind, k) for k in indices)), seed)
    result = checked(eq.kronecker_form(*([list(map(str, row)) for row in m] for m in V.maps.values()), field=field))
    assert list(result.right_indices if kind == "wide" else result.left_indices) == indices


@pytest.mark.parametrize("kind", ["wide", "tall"])
def test_one_long_chain_among_many_short_ones(kind):
    result = checked(eq.kronecker_form(hidden(pencil((kind, 20), *[(kind, 0)] * 20))))
    assert result.right_indices + result.left_indices == (*[0] * 20, 20)


@pytest.mark.parametrize("quiver", [K2, TRIANGLE, eq.Quiver.loops(1), eq.Quiver.cyclic(2)], ids=range(4))
@pytest.mark.parametrize("parts", [(7,), (3, 4)])
def test_one_closed_path_proves_a_tame_representation_polystable(quiver, parts):
    V = planted(quiver, [[n] * len(quiver.vertices) for n in parts])
    result = checked(eq.stability(V, eq.canonical_weight(V)))
    assert result.classification == "polystable" and result.certificate["proof"]["rule"] == "meataxe"
    assert result.witness is None if len(parts) == 1 else dims(result.witness)[0] in parts
