"""Cancelled pairs, the Hilbert function and the restriction to a grid, against ranks of the presentation as given."""

import pickle
import random
import warnings
from fractions import Fraction
from itertools import combinations, product

import pytest
from persistence_oracle import (
    area,
    below,
    direct_sum,
    enumerated,
    fibre,
    module,
    rank,
    regions,
    relations_at,
    scrambled,
)

import exactquiver as eq

BIG = 101  # the ranks of these small complexes over Q are those modulo this prime


def random_complex(seed, p, degree):
    """The homology of a random bifiltration of the full triangle complex on four vertices, with many equal grades."""
    rng, grade = random.Random(seed), {}
    cells = [list(combinations(range(4), k)) for k in range(degree, degree + 3)]
    for cell in (cell for k in (1, 2, 3) for cell in combinations(range(4), k)):
        faces = [grade.get(face, (0, 0)) for face in combinations(cell, len(cell) - 1)]
        grade[cell] = tuple(max(at[k] for at in faces) + (rng.random() < 0.3) for k in (0, 1))

    def boundary(cell, faces):
        return {faces.index(cell[:k] + cell[k + 1 :]): (-1) ** k for k in range(len(cell))}

    return eq.PersistenceModule(
        [grade[cell] for cell in cells[1]],
        [(grade[cell], boundary(cell, cells[1])) for cell in cells[2]],
        boundaries=[boundary(cell, cells[0]) for cell in cells[1]] if degree else None,
        field=f"GF({p})" if p else "Q",
    )


@pytest.mark.parametrize("p, degree", [(2, 0), (2, 1), (3, 0), (3, 1)])
def test_cancelling_changes_no_factor_and_bases_are_in_the_given_generators(p, degree):
    kinds = set()
    for seed, point in product(range(8), [(1, 1), (1, 2)]):
        M = random_complex(seed, p, degree)
        result = M.skyscraper_at(point, (4, 5))
        assert result.factors == enumerated(M, point, (4, 5))
        eq.verify(result, M, flint=False)
        kinds |= {key for key, pairs in result.certificate["proof"].get("cancelled", {}).items() if pairs}
        vectors, total = [], 0
        for basis, (n, slope) in zip(result.bases, result.factors):
            for v in basis:
                assert all(below(M.generators[g], point) for g in v)
                assert not any(sum(c * M.boundaries[g].get(f, 0) for g, c in v.items()) % p for f in range(4))
                vectors.append(tuple(v.get(g, 0) for g in range(len(M.generators))))
            total += n / slope
            assert area(vectors, regions(M, point, (4, 5)), p) == total
    assert kinds == ({"relations", "faces"} if degree else {"relations"})


@pytest.mark.parametrize("degree", [0, 1])
def test_cancelling_over_the_rationals(degree):
    for seed in range(8):
        over_q, modulo_p = (random_complex(seed, p, degree).skyscraper((4, 4), (5, 5)) for p in (0, BIG))
        assert over_q.factors == modulo_p.factors


def test_a_pair_with_a_coefficient_that_is_no_unit():
    M = eq.PersistenceModule([(0, 0)] * 2, [((0, 0), {0: 2, 1: 3}), ((1, 0), {0: 4, 1: 6})], field="Q")
    assert M.skyscraper_at((0, 0), (2, 2)).factors == ((1, Fraction(1, 4)),)
    assert M.restriction(([0, 1], [0])).maps["x0_0"] == [[1]]


@pytest.mark.parametrize("p, degree, seed", list(product([2, 3], [0, 1], range(4))))
def test_the_restriction_commutes_and_has_the_ranks_of_the_module(p, degree, seed):
    M, axis = random_complex(seed, p, degree), range(4)
    V = M.restriction((axis, axis))
    assert (
        V.dimension_vector == M.hilbert_function((axis, axis)) == {at: len(fibre(M, at)) for at in product(axis, axis)}
    )
    for i, j in product(range(3), repeat=2):
        diagonal = V.maps[f"y{i + 1}_{j}"] @ V.maps[f"x{i}_{j}"]
        assert diagonal == V.maps[f"x{i}_{j + 1}"] @ V.maps[f"y{i}_{j}"]
        killed = relations_at(M, (i + 1, j + 1))
        assert diagonal.rank() == rank(killed + fibre(M, (i, j)), p) - rank(killed, p)


@pytest.mark.parametrize("p", [0, 2, 5])
def test_hidden_summands_are_found_on_a_grid(p):
    rectangles = [([(0, 0)], [((a, 0), {0: 1}), ((0, b), {0: 1})]) for a, b in [(1, 3), (2, 2), (3, 1)]]
    V = module(scrambled(random.Random(p), *direct_sum(*rectangles)), p).restriction((4, 4))
    assert pickle.loads(pickle.dumps(V)) == V
    assert sorted(sum(W.dimension_vector.values()) for W in eq.decomposition(V).summands) == [3, 3, 4]
    assert eq.endomorphism_algebra(V).dimension == 3


def test_grids_by_counts_and_by_coordinates():
    M = eq.PersistenceModule([(0, 0)], [((1, 1), [0])])
    assert repr(M.hilbert_function((3, [1]))) == "{(0, 1): 1, (1/2, 1): 1, (1, 1): 0}"
    assert M.skyscraper((["1/2"], [0]), (2, 2)).factors == ((M.skyscraper_at(("1/2", 0), (2, 2)).factors,),)
    assert eq.PersistenceModule([]).restriction((2, 2)).dimension_vector == {(0, 0): 0}
    with pytest.raises(eq.InputError, match="do not increase"):
        M.restriction(([1, 0], 2))


@pytest.mark.parametrize("grade", [Fraction(0.1), "0.10000000000000001", Fraction(13421773, 2**27)])
def test_a_point_just_before_a_float(grade):
    M = eq.PersistenceModule([(grade, 0)], [((1, 1), [0])])
    with pytest.warns(eq.InputWarning, match=f"x-coordinate 1/10 .* give {Fraction(grade)}"):
        assert M.skyscraper_at(("0.1", 0)).factors == ()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert len(M.skyscraper_at((grade, 0)).factors) == 1 and not M.skyscraper_at(("0.09", 0)).factors


@pytest.mark.parametrize("degree", [1, 2])
@pytest.mark.parametrize("sizes, syzygy", [("1 2 1", "2 2 ; 0 1\n"), ("2 1", "")])
def test_a_resolution_of_homology_in_its_degree(sizes, syzygy, degree, tmp_path):
    (path := tmp_path / "h.scc").write_text(f"scc2020\n2\n{sizes}{' 0' * degree}\n{syzygy}2 0 ; 0\n0 2 ; 0\n0 0 ;\n")
    with pytest.warns(eq.InputWarning, match="presents one module"):
        M = eq.PersistenceModule.load(path, degree=degree)
    assert M.skyscraper_at((0, 0)).factors == ((1, Fraction(1, 4)),)


def test_a_tree_has_no_homology_in_degree_one(tmp_path):
    (path := tmp_path / "h.scc").write_text("scc2020\n2\n1 2 0\n1 1 ; 0 1\n0 0 ;\n0 0 ;\n")
    with pytest.warns(eq.InputWarning, match="degree 1 is 0"):
        assert not any(eq.PersistenceModule.load(path, degree=1).hilbert_function((2, 2)).values())
