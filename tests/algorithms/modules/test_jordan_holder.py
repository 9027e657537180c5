import itertools
import random

import pytest
from helpers import K3, checked, dims, hidden, pencil, planted, rules
from small_modules import Lattice, disguised, jordan, loops, random_small, regular, total

import exactquiver as eq
from exactquiver.algorithms.modules import inverse_arrows


def filtered(V, sigma):
    result = checked(eq.jordan_holder(V, sigma))
    assert result.block_triangular.change_basis(result.adapted_basis) == V
    assert all(U < W and result.sigma(W) == 0 for U, W in itertools.pairwise(result.filtration))
    assert dims(result.filtration[-1]) == dims(V) and len(result.filtration) == len(result.factors) + 1
    return result


def types(vectors):
    return sorted(map(dims, vectors))


@pytest.mark.parametrize("seed", range(50))
def test_against_all_subrepresentations(seed):
    p = 2 + (seed % 3 == 0)
    V, maps, rng = random_small(seed, p, 7 - p - 1)
    lattice = Lattice(V, maps, p)
    weights = (
        w for w in itertools.product(range(-3, 4), repeat=len(dims(V))) if not lattice.weight(w, lattice.members[-1])
    )
    sigma = rng.choice([w for w in weights if all(lattice.weight(w, W) <= 0 for W in lattice.members)])
    V = disguised(V, seed)
    result = filtered(V, sigma)
    assert result.complete and types(result.type) == lattice.factors(sigma)

    weightless = [W for W in lattice.members[1:] if not lattice.weight(sigma, W)]
    simple = [W for W in weightless if sum(U in weightless for U in lattice.below(W)) == 1]
    socle = min((W for W in weightless if all(U in lattice.below(W) for U in simple)), key=lambda W: sum(map(len, W)))
    assert dims(checked(eq.socle_filtration(V, sigma)).filtration[1]) == lattice.dimensions(socle)
    verdict = checked(eq.stability(V, sigma))
    assert verdict.polystable == (socle == lattice.members[-1]) and verdict.stable == (len(result.absolute_type) == 1)


@pytest.mark.parametrize(
    "group, field, own, absolute",
    [  # the Brauer characters, each as often as the dimension of its projective cover
        ("S3", "GF(2)", [1, 1, 2, 2], None),
        ("S3", "GF(3)", [1] * 6, None),
        ("A4", "GF(2)", [1] * 4 + [2] * 4, [1] * 12),
        ("A4", "GF(4)", [1] * 12, None),
        ("A4", "GF(3)", [1, 1, 1, 3, 3, 3], None),
        ("S4", "GF(2)", [1] * 8 + [2] * 8, None),
        ("D5", "Q", [1, 1, 4, 4], [1, 1, 2, 2, 2, 2]),
        ("D5", "Q(sqrt(5))", [1, 1, 2, 2, 2, 2], None),
    ],
)
def test_composition_factors_of_group_algebras(group, field, own, absolute):
    result = filtered(disguised(regular(group, field)), [0])
    assert result.complete and types(result.type) == [(n,) for n in own]
    assert types(result.absolute_type) == [(n,) for n in absolute or own]


def test_a_factor_that_is_a_division_algebra():
    result = filtered(regular("Q8", "Q"), [0])
    assert result.complete and types(result.absolute_type) == [(1,)] * 4 + [(2,)] * 2


def test_planted_factors_at_a_huge_weight():
    Q, block, rng = eq.Quiver.star(5), (2, 1, 1, 1, 1, 1), random.Random(0)
    costs = [10**20 + rng.randrange(10**19) for _ in range(5)]
    V = planted(Q, [block, [2 * n for n in block], block])
    result = eq.jordan_holder(V, [sum(costs), *(-2 * c for c in costs)])
    assert [sum(dims(d)) for d in result.absolute_type] == [7, 14, 7]


def test_what_is_not_semistable_is_refused():
    with pytest.raises(eq.InputError, match="not semistable"):
        eq.jordan_holder(pencil(("wide", 1), ("tall", 1)), [1, -1])
    assert filtered(eq.Representation.random(K3, [0, 0]), [1, -1]).factors == ()


@pytest.mark.parametrize("field", ["Q[a]/(a^3-2)", "GF(2)", "GF(3)", "GF(4)"])
def test_stability_socles_and_s_equivalence_over_every_field(field):
    skew = [[[(i, j) == pair for j in range(3)] for i in range(3)] for pair in ((0, 1), (0, 2), (1, 2))]
    S = eq.Representation(K3, [[[m[i][j] - m[j][i] for j in range(3)] for i in range(3)] for m in skew], field=field)
    one = [[1, 0], [0, 1]]
    J, D = (eq.Representation(K3, [one, m, one], field=field) for m in (jordan(2, 1), one))
    cases = [S, S.direct_sum(S), S.direct_sum(D), S.direct_sum(J)]
    found = [checked(eq.stability(disguised(V), [1, -1])).classification for V in cases]
    assert found == ["stable", "polystable", "polystable", "semistable"]
    assert types(checked(eq.socle_filtration(disguised(cases[3]), [1, -1])).type) == [(1, 1), (4, 4)]
    assert checked(eq.s_equivalence(disguised(cases[2]), disguised(cases[3], 1), [1, -1]))
    assert not checked(eq.s_equivalence(disguised(cases[1]), disguised(total([D, J, J])), [1, -1]))


def test_stable_means_stable_over_the_closure():
    V = loops([[0, 1], [1, 1]], field="GF(2)")
    result = checked(eq.stability(V, [0]))
    assert result.classification == "polystable" and result.witness is None and "algebraic closure" in repr(result)
    assert checked(eq.stability(V.change_field("GF(4)"), [0])).witness is not None


@pytest.mark.parametrize("seed", range(10))
def test_the_socle_of_a_nilpotent_representation_is_that_of_any_other(seed):
    """A shift of every loop by the identity changes no subrepresentation, and leaves the nilpotent case."""
    rng, n = random.Random(seed), 6
    maps = [[[rng.choice([0, 0, 1, -1]) * (i < j) for j in range(n)] for i in range(n)] for _ in range(2)]
    shifted = [[[x + (i == j) for j, x in enumerate(line)] for i, line in enumerate(m)] for m in maps]
    quick, general = (checked(eq.socle_filtration(hidden(loops(*m), seed), [0])) for m in (maps, shifted))
    assert rules(quick) == {"nilpotent"} and "nilpotent" not in rules(general)
    assert [W.basis(*W.ambient.quiver.vertices) for W in quick.filtration] == [
        W.basis(*W.ambient.quiver.vertices) for W in general.filtration
    ]


def fine(A, **options):
    """The result, after a test of its zeros."""
    result = checked(eq.fine_dm(A, **options))
    rows, columns = ([k for k, block in enumerate(result.blocks) for _ in range(block[side])] for side in (0, 1))
    for m in result.representation.maps.values():
        reduced = (result.left @ m @ result.right).tolist()
        places = {(rows[i], columns[j]) for i, line in enumerate(reduced) for j, x in enumerate(line) if x != 0}
        assert places <= {*result.order, *((k, k) for k in range(len(result.blocks)))}
    return result


@pytest.mark.parametrize("seed", range(16))
def test_a_hidden_pattern_has_its_classical_blocks_and_order(seed):
    rng, n = random.Random(seed), 5
    arcs = {(i, i) for i in range(n)} | {(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(2, 7))}
    units = [[[int((i, j) == arc) for j in range(n)] for i in range(n)] for arc in sorted(arcs)]
    V = eq.Representation(eq.Quiver.kronecker(len(units)), units, field=["Q", "GF(2)"][seed % 2])
    for k, i, j in itertools.product(range(n), repeat=3):  # the transitive closure
        arcs |= {(i, j)} if {(i, k), (k, j)} <= arcs else set()
    classes = {frozenset(j for j in range(n) if {(i, j), (j, i)} <= arcs) for i in range(n)}
    order = [(len(a), len(b)) for a, b in itertools.permutations(classes, 2) if (min(a), min(b)) in arcs]
    result = fine(disguised(V, seed))
    assert sorted(result.blocks) == sorted((len(c), len(c)) for c in classes)
    assert sorted((result.blocks[i].rows, result.blocks[j].rows) for i, j in result.order) == sorted(order)


def test_the_fine_blocks_refine_the_coarse_ones():
    V = hidden(pencil(("wide", 0), ("wide", 1), ("wide", 1), (3, 2), (4, 1), ("tall", 2), ("tall", 0)))
    result = fine(V)
    assert result.blocks == ((0, 1), (1, 2), (1, 2), (1, 1), (1, 1), (1, 1), (3, 2), (1, 0))
    assert eq.coarse_dm(V).blocks == ((0, 1), (2, 4), (3, 3), (3, 2), (1, 0))
    assert [result.blocks[k] for pair in result.order for k in pair] == [(1, 1), (1, 1)]


def test_a_block_that_splits_only_over_a_larger_field():
    space = [[[1, 0], [0, 1]], [[0, 2], [1, 0]]]
    assert fine(space).blocks == ((2, 2),) and types(fine(space).absolute_type) == [(1, 1)] * 2
    assert fine(space, field="GF(7)").blocks == ((1, 1), (1, 1))


def test_a_socle_with_long_entries_is_lifted_with_a_shorter_weight(monkeypatch):
    Q, block, rng = eq.Quiver.star(5), (2, 1, 1, 1, 1, 1), random.Random(0)
    costs = [10**20 + rng.randrange(10**19) for _ in range(5)]
    V = planted(Q, [block, block])
    V = V.change_basis(
        {v: [[rng.getrandbits(70) for _ in range(n)] for _ in range(n)] for v, n in V.dimension_vector.items()}
    )
    lengths, run = [], inverse_arrows.blocks_of_inverse
    monkeypatch.setattr(inverse_arrows, "blocks_of_inverse", lambda U, x: lengths.append(max(x.weight)) or run(U, x))
    assert dims(eq.stability(V, [sum(costs), *(-2 * c for c in costs)]).witness) == block
    assert 0 < max(lengths) < 10**10  # the one long run is that which decided semistability


@pytest.mark.parametrize("field", ["GF(3)", "GF(2)", "Q(i)"])
def test_a_blow_up_too_large_to_invert(field):
    """The Kronecker module of dimension (10, 11) is stable, and has no extensions of itself."""
    P = pencil(("tall", 10)).change_field(field)
    result = eq.jordan_holder(disguised(P.direct_sum(P)), [11, -10])
    assert types(result.absolute_type) == [(10, 11)] * 2


@pytest.mark.parametrize("field", ["Q", "GF(2)"])
def test_a_long_path_of_invertible_arrows(field):
    """The weight is the net outflow of these amounts. An arrow with none is a wall."""
    rng, Q = random.Random(0), eq.Quiver([(v, v + 1) for v in range(29)])
    V = eq.Representation(Q, [[[1]]] * 29, field=field)
    for walls, expected in (((), [30]), ((9, 14), [15, 5, 10])):
        flow = [0, *(rng.randrange(1, 10**20) * (a not in walls) for a in range(29)), 0]
        sigma = [b - a for a, b in itertools.pairwise(flow)]
        assert [sum(dims(d)) for d in filtered(V, sigma).type] == expected
    assert eq.stability(V.direct_sum(V), [1] + [0] * 28 + [-1]).classification == "polystable"
    wider = eq.Representation(Q, [[[1, 1], [0, 1]]] * 29, field=field)
    assert sorted(sum(dims(d)) for d in filtered(wider, sigma).type) == [5, 5, 10, 10, 15, 15]


def test_copies_that_are_hard_to_split_are_proved_polystable_together(monkeypatch):
    monkeypatch.setattr("exactquiver.algorithms.modules.stability.classification.split_once", lambda *_, **__: None)
    V = hidden(total([eq.Representation.random(K3, [3, 3])] * 4))
    result = checked(eq.stability(V, [1, -1]))
    assert result.polystable and rules(result) == {"meataxe"} and dims(result.witness) == (9, 9)
    assert len(checked(eq.socle_filtration(V, [1, -1])).type) == 1 and filtered(V, [1, -1]).complete
