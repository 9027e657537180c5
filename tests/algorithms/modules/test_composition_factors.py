import json

import pytest
from helpers import K2, K3, checked, dims, hidden, pencil, planted, rules
from small_modules import FIELDS, Lattice, disguised, jordan, loops, random_small, regular, total

import exactquiver as eq
from exactquiver.algorithms.modules.hom import lattices
from exactquiver.algorithms.modules.stability import polystable
from exactquiver.checker.objects.flags import read_flag
from exactquiver.checker.objects.representation import Problem
from exactquiver.cli.main import main


def grouped(V, sigma=None):
    """The dimension, the multiplicity and the degree of each class."""
    result = checked(eq.jordan_holder(V, sigma))
    assert result.block_triangular.change_basis(result.adapted_basis) == V
    assert result.factors == tuple(result.simples[k] for k in result.classes)
    assert "pairwise non-isomorphic" in str(result.statement)
    return sorted(zip((sum(dims(S)) for S in result.simples), result.multiplicities, result.degrees))


@pytest.mark.parametrize(
    "group, field, expected",
    [  # each simple module occurs as often as the dimension of its projective cover, over its endomorphisms
        ("S3", "GF(3)", [(1, 3, 1)] * 2),
        ("S4", "GF(2)", [(1, 8, 1), (2, 8, 1)]),
        ("S4", "GF(9)", [(1, 3, 1)] * 2 + [(3, 3, 1)] * 2),
        ("A4", "GF(2)", [(1, 4, 1), (2, 4, 2)]),
        ("A4", "GF(4)", [(1, 4, 1)] * 3),
        ("C7", "GF(2)", [(1, 1, 1)] + [(3, 1, 3)] * 2),
        ("D5", "Q", [(1, 1, 1)] * 2 + [(4, 2, 2)]),
        ("S3", "Q(i)", [(1, 1, 1)] * 2 + [(2, 2, 1)]),
    ],
)
def test_the_classes_in_a_group_algebra(group, field, expected):
    assert grouped(disguised(regular(group, field))) == expected


@pytest.mark.parametrize("field", FIELDS)
def test_classes_that_only_the_inverse_arrows_tell_apart(field):
    """No closed path has a trace. Over GF(2) and GF(3), each combination of the two arrows is singular."""
    V = pencil((0, 2), (1, 3), (1, 1), (-1, 1)).change_field(field)
    V = V.direct_sum(eq.Representation(K2, [[[0]], [[1]]], field=field))
    expected = [1, 2, 5] if V.field.characteristic == 2 else [1, 1, 2, 4]
    assert grouped(disguised(V), [1, -1]) == [(2, m, 1) for m in expected]


def test_isomorphic_factors_in_different_layers_and_bases():
    S, T = (eq.Representation.random(K3, [2, 3], seed=seed) for seed in (1, 2))
    above = hidden(S, 5)
    maps = [
        [[*row, a + i, 1] for i, row in enumerate(S.maps[name].tolist())]
        + [[0, 0, *row] for row in above.maps[name].tolist()]
        for a, name in enumerate(S.maps)
    ]
    V = hidden(eq.Representation(K3, maps).direct_sum(T))
    assert len(eq.socle_filtration(V, [3, -2]).type) == 2
    assert grouped(V, [3, -2]) == [(5, 1, 1), (5, 2, 1)]


@pytest.mark.parametrize("seed", range(24))
def test_the_radical_is_the_intersection_of_the_maximal_submodules(seed):
    p = 2 + (seed % 3 == 0)
    V, maps, _ = random_small(seed, p, 7 - p - 1)
    lattice = Lattice(V, maps, p)
    powers = [lattice.members[-1]]
    while proper := lattice.below(powers[-1])[:-1]:
        maximal = [U for U in proper if sum(U in lattice.below(W) for W in proper) == 1]
        powers.append(tuple(frozenset.intersection(*spaces) for spaces in zip(*maximal)))
    result = checked(eq.radical_filtration(V))
    assert [dims(W) for W in result.filtration] == [lattice.dimensions(W) for W in reversed(powers)]
    assert len(result.type) == len(eq.socle_filtration(V).type)


def test_the_radical_at_a_weight():
    V = hidden(pencil((3, 3), (3, 1), (2, 2)))
    result = checked(eq.radical_filtration(V, [1, -1]))
    assert list(map(dims, result.type)) == [(1, 1), (2, 2), (3, 3)]
    assert all(eq.stability(layer, [1, -1]).polystable for layer in result.factors)
    assert eq.radical_filtration(eq.Representation.random(K2, [0, 0])).type == ()
    with pytest.raises(eq.InputError, match="not semistable"):
        eq.radical_filtration(pencil(("wide", 1), ("tall", 1)), [1, -1])


@pytest.mark.parametrize("seed", range(4))
def test_a_self_extension_that_no_kernel_shows(seed):
    """GF(4) acts twice, joined by a map that conjugates."""
    V = loops(
        [[0, 1, 0, 0], [1, 1, 0, 0], [0, 0, 0, 1], [0, 0, 1, 1]],
        [[0, 0, 1, 1], [0, 0, 0, 1], [0] * 4, [0] * 4],
        field="GF(2)",
    )
    assert checked(eq.jordan_holder(disguised(V, seed), seed=seed)).multiplicities == (2,)


@pytest.mark.parametrize("field", ["Q", "Q[a]/(a^3-2)"])
@pytest.mark.parametrize("group", ["S3", "D5", "Q8"])
def test_polystable_is_proved_without_a_decomposition(group, field, monkeypatch):
    monkeypatch.setattr(polystable, "summands", None)
    V = disguised(regular(group, field))
    result = checked(eq.stability(V, [0]))
    assert result.classification == "polystable" and rules(result) == {"meataxe"}
    assert 0 < dims(result.witness)[0] < dims(V)[0] and len(checked(eq.socle_filtration(V)).type) == 1


@pytest.mark.parametrize(("length", "n"), [(2, 14), (5, 8)])
def test_the_endomorphism_of_a_generic_tame_representation_is_short(length, n, monkeypatch):
    """Even past the reach of lattice reduction. A random element of End has a Krylov determinant as denominator."""
    monkeypatch.setattr(lattices, "LARGEST_RANK", 0)
    V = eq.Representation.random(eq.Quiver([*((v, v + 1) for v in range(length - 1)), (0, length - 1)]), [n] * length)
    result = checked(eq.socle_filtration(V, eq.canonical_weight(V)))
    (proof,) = result.certificate["proof"]["factors"]
    assert max(map(len, json.dumps(proof["endomorphism"]["maps"]).split())) < 100


@pytest.mark.parametrize("algorithm", ["ivanyos", "sinkhorn", "wong", "doubling"])
def test_each_named_algorithm_leads_to_the_same_classification(algorithm):
    S = eq.Representation.random(K3, [2, 2])
    cases = {"stable": S, "polystable": hidden(total([S, S])), "semistable": planted(K3, [(1, 1), (2, 2)])}
    for expected, V in cases.items():
        assert checked(eq.stability(V, [1, -1], algorithm=algorithm)).classification == expected


@pytest.mark.parametrize("field", ["Q[a]/(a^3-2)", "GF(4)"])
def test_the_dual_basis_of_a_flag_in_the_checker(field):
    certificate = eq.socle_filtration(
        disguised(loops(jordan(4, 1), field=field).direct_sum(loops([[1]], field=field)))
    ).certificate
    flag = read_flag(Problem(certificate["problem"], "sigma").V, certificate["claim"]["flag"])
    assert flag.blocks and flag.dual_basis(0) == flag.basis(0).transpose().inverse()


@pytest.mark.parametrize("command", ["jordan-holder", "socle", "radical"])
def test_the_commands_take_the_weight_zero_unless_one_is_given(command, tmp_path, capsys):
    eq.Problem(pencil((1, 2))).save(tmp_path / "V.json")
    for flags, expected in (([], "sigma = (0, 0)"), (["--sigma", "1,-1"], "sigma = (1, -1)")):
        assert main([command, str(tmp_path / "V.json"), *flags]) == 0
        assert expected in capsys.readouterr().out
