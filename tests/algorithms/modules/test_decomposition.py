import itertools
import math
import pickle
import random

import pytest
from helpers import K2, K3, checked, dims, hidden, pencil, rules
from small_modules import FIELDS, Lattice, disguised, jordan, loops, random_small, regular, total

import exactquiver as eq
from exactquiver.algorithms.modules import inverse_arrows
from exactquiver.algorithms.modules.hom import comparison, equations, lattices, modular
from exactquiver.algorithms.modules.hom import space as homomorphisms
from exactquiver.algorithms.modules.hom.space import Hom
from exactquiver.algorithms.search import Search
from exactquiver.linalg.working import working_fields


def decomposed(V, **options):
    """The result, after a test of its parts through the public arithmetic."""
    result = checked(eq.decomposition(V, **options))
    blocks = [U for U, m in zip(result.indecomposables, result.multiplicities) for _ in range(m)]
    if blocks:
        assert total(blocks) == result.block_diagonal and total(blocks).change_basis(result.adapted_basis) == V
        assert dims(sum(result.summands[1:], result.summands[0])) == dims(V)
    assert list(map(dims, result.summands)) == list(map(dims, result.type)) == list(map(dims, blocks))
    return result


def types(vectors):
    return sorted(map(dims, vectors))


def sizes(vectors):
    return sorted(sum(dims(d)) for d in vectors)


@pytest.mark.parametrize("seed", range(40))
def test_against_all_subrepresentations(seed):
    p = 2 + (seed % 3 == 0)
    V, maps, _ = random_small(seed, p, 7 - p - 1)
    result = decomposed(disguised(V, seed))
    assert result.complete and types(result.type) == Lattice(V, maps, p).summands()
    # Every residue field has a degree of at most 4, which divides 12.
    assert types(result.absolute_type) == types(eq.decomposition(V.change_field(f"GF({p}^12)")).type)


E6 = eq.Quiver([(1, 0), (2, 1), (0, 3), (4, 3), (5, 0)], range(6))
E6_ROOTS = [
    (3, 2, 1, 2, 1, 2),
    (3, 2, 1, 2, 1, 1),
    (2, 1, 0, 1, 0, 1),
    (2, 2, 1, 1, 1, 1),
    (1, 1, 1, 1, 0, 0),
    (1, 0, 0, 0, 0, 0),
]


def indecomposable(quiver, root, field):
    """A representation of a real root with only scalar endomorphisms is the indecomposable one."""
    candidates = (eq.Representation.random(quiver, root, seed=seed, field=field) for seed in itertools.count())
    return next(U for U in candidates if eq.hom(U, U).dimension == 1)


@pytest.mark.parametrize("field", ["Q", "Q(sqrt(5))", "GF(5)", "GF(8)"])
def test_hidden_sums_of_dynkin_indecomposables(field):
    copies = [2, 1, 1, 1, 1, 3]
    parts = [indecomposable(E6, root, field) for root in E6_ROOTS]
    result = decomposed(disguised(total([U for U, m in zip(parts, copies) for _ in range(m)])))
    assert result.complete and result.absolute_type == result.type
    assert dict(zip(map(dims, result.indecomposables), result.multiplicities)) == dict(zip(E6_ROOTS, copies))


def tube(n, eigenvalue, field):
    """Four subspaces: both axes, the diagonal, and the graph of a Jordan block."""
    zero = [[0] * n] * n
    one = [[int(i == j) for j in range(n)] for i in range(n)]
    maps = [one + zero, zero + one, one + one, one + jordan(n, eigenvalue)]
    return eq.Representation(eq.Quiver([(v, 0) for v in range(1, 5)], range(5)), maps, field=field)


@pytest.mark.parametrize("field", ["Q", "GF(2)", "GF(3)"])
def test_tubes(field):
    parts = [tube(n, x, field) for n, x in ((2, 0), (2, 0), (2, 1), (1, 0), (3, 1))]
    result = decomposed(disguised(total(parts)))
    assert result.complete and sizes(result.absolute_type) == [6, 12, 12, 12, 18]
    assert sorted(result.multiplicities) == [1, 1, 1, 2]
    for U, m in zip(result.indecomposables, result.multiplicities):
        assert sum(bool(eq.isomorphism(U, part)) for part in parts) == m


@pytest.mark.parametrize(
    "group, field, own, absolute",
    [  # from the character tables, and from the decomposition matrices in bad characteristic
        ("S3", "Q", [1, 1, 2, 2], None),
        ("S3", "GF(2)", [2, 2, 2], None),
        ("S3", "GF(3)", [3, 3], None),
        ("C3", "GF(2)", [1, 2], [1] * 3),
        ("C3", "GF(4)", [1] * 3, None),
        ("C4", "Q", [1, 1, 2], [1] * 4),
        ("C4", "Q(i)", [1] * 4, None),
        ("C7", "GF(2)", [1, 3, 3], [1] * 7),
        ("C7", "Q(sqrt(-7))", [1, 3, 3], [1] * 7),
        ("C7", "Q(zeta_7)", [1] * 7, None),
        ("V4", "GF(2)", [4], None),
        ("D4", "GF(2)", [8], None),
        ("Q8", "GF(4)", [8], None),
        ("Q8", "GF(3)", [1, 1, 1, 1, 2, 2], None),
        ("Q8", "Q(i)", [1, 1, 1, 1, 2, 2], None),
        ("Q8", "Q(sqrt(-3))", [1, 1, 1, 1, 2, 2], None),
        ("D5", "Q", [1, 1, 4, 4], [1, 1, 2, 2, 2, 2]),
        ("D5", "GF(2)", [2, 4, 4], [2] * 5),
        ("D5", "GF(5)", [5, 5], None),
        ("A4", "Q", [1, 2, 3, 3, 3], [1, 1, 1, 3, 3, 3]),
        ("A4", "GF(2)", [4, 8], [4, 4, 4]),
        ("A4", "GF(3)", [3] * 4, None),
        ("S4", "Q", [1, 1, 2, 2] + [3] * 6, None),
        ("S4", "GF(2)", [8] * 3, None),
        ("S4", "GF(3)", [3] * 8, None),
    ],
)
def test_regular_representations(group, field, own, absolute):
    result = decomposed(disguised(regular(group, field)))
    assert result.complete and sizes(result.type) == own and sizes(result.absolute_type) == (absolute or own)


def test_a_quaternion_algebra_is_proved_to_be_a_division_algebra():
    result = decomposed(disguised(regular("Q8", "Q")))
    assert result.complete and sizes(result.type) == [1, 1, 1, 1, 4]
    assert sizes(result.absolute_type) == [1, 1, 1, 1, 2, 2]


def test_a_division_algebra_with_a_radical():
    """The quaternions with a central nilpotent: over C, two copies of a self-extension of the simple module."""
    (H,) = (U for U in eq.decomposition(regular("Q8", "Q")).indecomposables if dims(U) == (4,))
    doubled = [m.tolist() for m in H.direct_sum(H).maps.values()]
    result = decomposed(disguised(loops(*doubled, [[int(j == i + 4) for j in range(8)] for i in range(8)], field="Q")))
    assert not result.complete and sizes(result.type) == [8] and sizes(result.absolute_type) == [4, 4]
    assert "(8) may split over Q" in repr(result) and "except perhaps for those among [(8)]" in result.statement


@pytest.mark.parametrize("field, square", [("Q", 2), ("GF(3)", 2), ("GF(5)", 3)])
def test_a_local_algebra_whose_radical_conjugates_its_residue_field(field, square):
    root = [[0, square, 0, 0], [1, 0, 0, 0], [0, 0, 0, square], [0, 0, 1, 0]]
    twist = [[0, 0, 1, 0], [0, 0, 0, -1], [0] * 4, [0] * 4]
    result = decomposed(disguised(loops(root, twist, field=field)))
    assert result.complete and sizes(result.type) == [4] and sizes(result.absolute_type) == [2, 2]


@pytest.mark.parametrize("field", FIELDS)
def test_jordan_blocks_of_one_matrix(field):
    blocks = [(3, 1), (3, 1), (1, 1), (2, 0), (3, 0), (4, 0)]
    result = decomposed(disguised(total([loops(jordan(*block), field=field) for block in blocks])))
    assert sizes(result.absolute_type) == [1, 2, 3, 3, 3, 4] and sorted(result.multiplicities) == [1, 1, 1, 1, 2]


@pytest.mark.parametrize("field", ["Q", "GF(2)"])
@pytest.mark.parametrize("kind", ["simple", "stable", "pencil", "nilpotent"])
def test_many_copies(kind, field):
    U = {
        "simple": lambda: loops([[0, 1], [0, 0]], [[0, 0], [1, 0]], field=field),
        "stable": lambda: eq.Representation(K3, [[[1], [0]], [[0], [1]], [[1], [1]]], field=field),
        "pencil": lambda: eq.Representation(K2, [[[1, 0]], [[0, 1]]], field=field),
        "nilpotent": lambda: loops([[0, 1], [0, 0]], [[0, 1], [0, 0]], field=field),
    }[kind]()
    result = decomposed(disguised(total([U] * 13)))
    assert result.multiplicities == (13,) and eq.isomorphism(result.indecomposables[0], U)


def test_visible_copies_are_proved_once():
    result = decomposed(eq.Representation(eq.Quiver([], ["v"]), [], [80]))
    assert result.multiplicities == (80,) and len(result.certificate["proof"]["blocks"]) == 1


@pytest.mark.parametrize("size, copies", [(2, 2), (3, 2), (3, 3), (4, 2)])
def test_copies_of_a_simple_module_with_no_rational_eigenvalues(size, copies):
    S, rng = eq.Representation.random(eq.Quiver.loops(2), [size], seed=3), random.Random(size)
    basis = [[rng.randint(-9, 9) for _ in range(size * copies)] for _ in range(size * copies)]
    result = decomposed(total([S] * copies).change_basis([basis]))
    assert result.complete and result.multiplicities == (copies,)


def test_the_zero_representation_and_a_single_summand():
    zero = decomposed(eq.Representation.random(K3, [0, 0]))
    assert zero.summands == zero.absolute_type == () and zero.complete
    assert repr(decomposed(pencil((1, 3)))) == "Indecomposable"
    with pytest.raises(eq.InputError, match="list of matrices"):
        eq.decomposition([[1]])


def test_primes_that_split_or_join_what_is_not():
    bad = math.prod(field.p for field in itertools.islice(working_fields(eq.Field("Q(i)")._exact, 0), 4))
    assert sizes(decomposed(loops([[0, 1], [0, bad]])).type) == [1, 1]
    assert sizes(decomposed(loops([[0, bad], [0, 0]])).type) == [2]
    assert decomposed(hidden(loops([[0, 0], [0, bad]]))).multiplicities == (1, 1)
    assert decomposed(hidden(pencil((0, 1), (bad, 1), (0, 2)))).multiplicities == (1, 1, 1)
    assert eq.hom(loops([[0]]), loops([[bad]])).dimension == 0
    assert eq.kronecker_form([[bad, 0], [0, 0]], [[0, 0], [0, bad]]).rank == 2


def test_the_result_survives_pickling_and_a_time_limit():
    V = hidden(pencil((1, 2), ("wide", 1)))
    result = eq.decomposition(V, time_limit=60)
    assert pickle.loads(pickle.dumps(result)).summands == eq.decomposition(V).summands


@pytest.mark.parametrize("field", FIELDS)
def test_isomorphism_in_every_characteristic(field):
    """Over GF(p), p copies of a summand are invisible to the trace form."""
    p = eq.Field(field).characteristic % 100 or 2

    def blocks(*sizes):
        return total([loops(jordan(n, 1), field=field) for n in sizes])

    V, W = blocks(*[1] * (2 * p)), blocks(*[2] * p)
    assert not checked(eq.isomorphism(disguised(V), disguised(W)))
    U = disguised(V.direct_sum(W, blocks(3)), 1)
    assert U.change_basis(checked(eq.isomorphism(U, disguised(U, 2))).map) == disguised(U, 2)


def test_an_isomorphism_that_no_random_map_over_two_elements_is():
    Q = eq.Quiver([(v, v + 1) for v in range(5)])

    def interval(a, b):
        n = [int(a <= v <= b) for v in range(6)]
        return eq.Representation(Q, [[[1] * n[v]] * n[v + 1] for v in range(5)], n, field="GF(2)")

    intervals = [interval(a, b) for a, b in itertools.combinations_with_replacement(range(6), 2)]
    V, W = (disguised(total(intervals), seed) for seed in (1, 2))
    assert V.change_basis(checked(eq.isomorphism(V, W)).map) == W


@pytest.mark.parametrize("field", ["Q(i)", "GF(2)"])
def test_a_shrunk_subspace_tells_any_two_apart(field, monkeypatch):
    monkeypatch.setattr(comparison, "by_probes", lambda *arguments: None)
    monkeypatch.setattr("exactquiver.algorithms.modules.summands.isomorphism.by_probes", lambda *arguments: None)
    V, W = (disguised(total([loops(jordan(n, 0), field=field) for n in sizes])) for sizes in ((3, 1), (2, 2)))
    result = checked(eq.isomorphism(V, W))
    assert not result and rules(result) == {"shrunk"}
    assert comparison.by_shrinking(Hom(V._module, disguised(V, 1)._module, Search())) is None


@pytest.mark.parametrize("seed", range(30))
def test_hom_and_isomorphism_against_all_linear_maps(seed):
    V, maps, rng = random_small(seed, 2, 3)
    other = [[[x ^ (rng.random() < 0.15) for x in line] for line in m] for m in maps]
    W = eq.Representation(V.quiver, other, dims(V), field="GF(2)")

    def product(a, b):
        return [[sum(x * y for x, y in zip(line, column)) % 2 for column in zip(*b)] for line in a]

    def injective(m):
        return all(any(map(any, product(m, list(zip(x))))) for x in list(itertools.product((0, 1), repeat=len(m)))[1:])

    squares = [list(itertools.product(itertools.product((0, 1), repeat=n), repeat=n)) for n in dims(V)]
    homs = [
        f
        for f in itertools.product(*squares)
        if all(product(f[a.head], m) == product(n, f[a.tail]) for a, m, n in zip(V.quiver.arrows, maps, other))
    ]
    assert 2 ** checked(eq.hom(V, W)).dimension == len(homs)
    assert checked(eq.isomorphism(V, disguised(W))).isomorphic == any(all(map(injective, f)) for f in homs)


def test_homomorphisms_to_a_module_that_the_weight_does_not_see(monkeypatch):
    """Doubling must give W as many further arrows as V, though W is 0 at every sink."""
    monkeypatch.setattr(modular, "in_turns", lambda methods: methods[-1])
    monkeypatch.setattr(inverse_arrows, "blowups", lambda *_: iter(()))
    Q = eq.Quiver([(0, 1)] * 3, [0, 1, 2])
    V, W = eq.Representation.random(Q, [9, 10, 10]), eq.Representation.random(Q, [0, 0, 18])
    result = eq.hom(V, W)
    assert result.dimension == 180 and "ports" in result.certificate["proof"]["plans"][0]


@pytest.mark.parametrize(
    "a, b, splits",
    [(13, 17, True), (1009, 1234**2 - 1009 * 77**2, True), (-163, 20**2 + 163 * 31**2, True), (2, 5, False)],
)
def test_a_quaternion_algebra_splits_if_its_conic_has_a_point(a, b, splits):
    i = [[0, a, 0, 0], [1, 0, 0, 0], [0, 0, 0, a], [0, 0, 1, 0]]
    j = [[0, 0, b, 0], [0, 0, 0, -b], [1, 0, 0, 0], [0, -1, 0, 0]]
    result = decomposed(disguised(loops(i, j, field="Q")))
    assert (result.complete, result.multiplicities) == ((True, (2,)) if splits else (True, (1,)))


def test_copies_of_a_summand_with_a_radical_need_no_short_vector(monkeypatch):
    monkeypatch.setattr(lattices, "LARGEST_RANK", 0)
    U = eq.Representation(eq.Quiver([(0, 1), (1, 1)]), [[[1], [0], [0]], list(zip(*jordan(3, 0)))], field="Q")
    assert decomposed(disguised(total([U.dual()] * 2))).multiplicities == (2,)
    assert decomposed(disguised(total([loops(jordan(3, 0), jordan(3, 1), field="Q")] * 2))).multiplicities == (2,)


def test_a_matrix_algebra_whose_short_elements_are_all_invertible():
    K = eq.Field("Q[a]/(2*a^2-3)")
    Q, a = eq.Quiver([(0, 1), (1, 2)]), K.generator
    U = eq.Representation(Q, [[[a]], [[a + 1]]], field=K)
    for seed in range(8):
        rng = random.Random(seed)
        g = [[[rng.randint(-50, 50) * a + rng.randint(-50, 50) for _ in range(2)] for _ in range(2)] for _ in range(3)]
        assert decomposed(U.direct_sum(U).change_basis(g)).multiplicities == (2,)


@pytest.mark.parametrize("field", ["Q", "GF(2)"])
def test_a_pencil_with_many_blocks(field):
    kinds = [("wide", 0), ("wide", 1), (1, 1), (1, 2), ("tall", 0), ("tall", 1)]
    result = decomposed(disguised(pencil(*kinds * 3).change_field(field)))
    assert result.multiplicities == (3,) * 6 and sizes(result.indecomposables) == [1, 1, 2, 3, 3, 4]


@pytest.mark.parametrize("field", ["Q", "Q(i)"])
def test_the_route_for_large_systems_gives_the_same_summands(field, monkeypatch):
    V = disguised(total([indecomposable(E6, root, field) for root in E6_ROOTS[2:] + E6_ROOTS[-1:] * 6]))
    usual = eq.decomposition(V)
    for module in (equations, modular, homomorphisms):
        monkeypatch.setattr(module, "PANEL", 3)
    assert Hom(V._module, V._module, Search()).field.p < 2**23 and decomposed(V).type == usual.type
