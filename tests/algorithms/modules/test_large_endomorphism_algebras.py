"""String, band and monomial modules, and quivers with many vertices."""

import itertools
import random

import pytest
from helpers import checked, dims
from small_modules import disguised, loops, total

import exactquiver as eq
from exactquiver.algorithms.modules.summands import splitting
from exactquiver.algorithms.modules.summands.invariant_flags import by_invariant_flags
from exactquiver.algorithms.search import Search
from exactquiver.algorithms.turns import finished

FIELDS = ["Q", "Q(sqrt(2))", "GF(2)", "GF(9)", f"GF({2**89 - 1})"]


def walk(directions, closed=False, size=1, unipotent=False, field="Q"):
    """The letters x and y alternate along a string or a band. A band has a Jordan block on its last letter."""
    n = len(directions) + (not closed)
    maps = [[[int(unipotent and i == j) for j in range(n * size)] for i in range(n * size)] for _ in "xy"]
    for k, forward in enumerate(directions):
        head, tail = ((k + 1) % n, k) if forward else (k, (k + 1) % n)
        for i, j in itertools.product(range(size), repeat=2):
            maps[k % 2][head * size + i][tail * size + j] += i == j or closed and k == n - 1 and j == i + 1
    return loops(*maps, field=field)


def word(length, seed):
    rng = random.Random(seed)
    return [rng.randrange(2) for _ in range(length)]


@pytest.fixture
def flags_first(monkeypatch):
    """Small modules then take the route of large ones. The other methods follow if that gives up."""

    def in_order(methods):
        for method in reversed(methods):
            if outcome := (yield from method):
                return outcome

    monkeypatch.setattr(splitting, "in_turns", in_order)


def forms(result):
    return {key for proof in result.certificate["proof"]["blocks"] for key in proof}


@pytest.mark.parametrize("field", FIELDS)
@pytest.mark.parametrize("unipotent", [False, True])
def test_a_string_is_indecomposable(field, unipotent, flags_first):
    result = checked(eq.decomposition(disguised(walk(word(13, 1), unipotent=unipotent, field=field))))
    assert result.complete and list(map(dims, result.absolute_type)) == [(14,)] and "graded" in forms(result)


@pytest.mark.parametrize("field", FIELDS)
def test_bands(field, flags_first):
    """A band that goes round twice splits by the square roots of 1, which coincide in characteristic 2."""
    once = [1, 1, 0, 1, 0, 0]
    result = checked(eq.decomposition(disguised(walk(once, closed=True, size=2, field=field))))
    assert len(result.absolute_type) == 1 and "graded" in forms(result)
    twice = checked(eq.decomposition(disguised(walk(once * 2, closed=True, field=field))))
    assert twice.multiplicities == ((1,) if field == "GF(2)" else (1, 1))


@pytest.mark.parametrize("field", FIELDS)
def test_hidden_sums_of_strings(field, flags_first):
    parts = [walk(word(length, length), field=field) for length in (3, 5, 6)]
    V = disguised(total([*parts, parts[1]]))
    result = checked(eq.decomposition(V))
    assert result.multiplicities == (1, 2, 1) and all(map(eq.isomorphism, result.indecomposables, parts))
    assert result.block_diagonal.change_basis(result.adapted_basis) == V


@pytest.mark.parametrize("unipotent", [False, True])
@pytest.mark.parametrize("field, value", [("Q", "-5/3"), ("Q(sqrt(2))", "a+1")])
def test_a_hidden_sum_of_strings_and_bands_is_split_by_its_model(field, value, unipotent):
    def band(directions, size):
        """Its Jordan block has the eigenvalue `value`, and not 1."""
        V = walk(directions, closed=True, size=size, field=field)
        x, y = V.maps.values()
        n = x.shape[0]
        scaling = [[(value if i < size else 1) if i == j else 0 for j in range(n)] for i in range(n)]
        shift = walk(directions, True, size, unipotent, field).maps["a0"] - x
        return loops(x + shift, eq.Matrix(scaling, field=field) @ y + shift, field=field)

    string = walk(word(6, 1), unipotent=unipotent, field=field)
    parts = [string, band([1, 0, 0, 1], 2), *[band([1, 1, 0, 0, 0, 1], 1)] * 2]
    V = disguised(total(parts), 3)
    found = finished(by_invariant_flags(V._module, Search(), decide=None))
    assert sorted((part.module.size, len(part.copies)) for part in found) == [(6, 2), (7, 1), (8, 1)]
    result = checked(eq.decomposition(V))
    assert result.multiplicities == (2, 1, 1)
    assert all(eq.isomorphism(U, parts[k]) for U, k in zip(result.indecomposables, (2, 0, 1)))


@pytest.mark.parametrize("seed", range(30))
def test_flags_against_endomorphisms(seed, monkeypatch, request):
    rng, Q = random.Random(seed), eq.Quiver([(0, 0), (0, 1), (0, 1), (1, 0)])
    sizes = [rng.randint(2, 5), rng.randint(1, 4)]
    shapes = [(range(sizes[a.head]), range(sizes[a.tail])) for a in Q.arrows]
    maps = [[[int(rng.random() < 0.25) for _ in cols] for _ in rows] for rows, cols in shapes]
    V = disguised(eq.Representation(Q, maps, sizes, field=["Q", "GF(2)", "GF(3)"][seed % 3]), seed)
    with monkeypatch.context() as patch:
        patch.setattr(splitting, "in_turns", lambda methods: methods[0])
        expected = eq.decomposition(V)
    request.getfixturevalue("flags_first")
    result = checked(eq.decomposition(V))
    assert sorted(map(dims, result.absolute_type)) == sorted(map(dims, expected.absolute_type))


def test_a_square_of_the_maximal_ideal_needs_no_endomorphism():
    monomials = [m for degree in (1, 2) for m in itertools.combinations_with_replacement(range(5), degree)]
    V = loops(*([[int(sorted((*m, k)) == list(n)) for m in monomials] for n in monomials] for k in range(5)), field="Q")
    assert V.is_indecomposable() and not V.direct_sum(V).is_indecomposable()
    assert eq.hom(V, V).dimension == 1 + 5 * 15


@pytest.mark.parametrize("field", ["Q", "GF(2)"])
def test_summands_are_written_on_their_supports(field):
    bars = [(k, k + length) for k in range(0, 110, 10) for length in (3, 12)] + [(50, 53)]
    at = [[bar for bar, (a, b) in enumerate(bars) if a <= v <= b] for v in range(120)]
    maps = [[[int(i == j) for j in at[v]] for i in at[v + 1]] for v in range(119)]
    Q = eq.Quiver([(v, v + 1) for v in range(119)])
    V = disguised(eq.Representation(Q, maps, list(map(len, at)), field=field))
    result = checked(eq.decomposition(V))
    supports = [[v for v, n in enumerate(dims(W)) if n] for W in result.summands]
    assert sorted((own[0], own[-1]) for own in supports) == sorted(bars)
    assert all("support" in block for block in result.certificate["claim"]["form"]["blocks"])
    assert "2 x {50: 1, 51: 1, 52: 1, 53: 1}" in result.statement
    copies = [U for U, m in zip(result.indecomposables, result.multiplicities) for _ in range(m)]
    assert total(copies).change_basis(result.adapted_basis) == V


@pytest.mark.parametrize("field", ["GF(2)", "GF(3)", "GF(4)", "Q"])
def test_homomorphisms_of_a_permutation_module_count_orbitals(field):
    """The symmetric group has three orbits on the pairs of 2-subsets. The proof needs few of the 22 relations."""
    pairs = list(map(set, itertools.combinations(range(7), 2)))
    generators = [(1, 0, 2, 3, 4, 5, 6), (1, 2, 3, 4, 5, 6, 0)]
    V = loops(*([[int({g[k] for k in x} == y) for x in pairs] for y in pairs] for g in generators), field=field)
    result = checked(eq.hom(disguised(V, 1), disguised(V, 2)))
    named = result.certificate["proof"]["presentation"]["generators"]
    assert result.dimension == 3 and sum(len(generator[-1].split()) // 2 for generator in named) < 15
    assert "path algebra" in repr(result) and "path algebra" in result.statement


def test_ext_of_modules_with_relations_is_not_that_of_the_path_algebra():
    A = eq.Algebra(eq.Quiver([(0, 0, "x")]), ["x^2"])
    result = eq.hom(P := A.representation([[[0, 1], [0, 0]]]), P)
    assert (result.dimension, result.ext_dimension) == (2, 0) and "Ext" not in repr(result) + result.statement
    assert result == 2 and not eq.hom(loops([[0]]), loops([[1]]))
