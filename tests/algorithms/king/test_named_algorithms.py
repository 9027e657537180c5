"""Every named algorithm, on every question that takes one and over every kind of field, against planted answers."""

import inspect
import random

import pytest
from helpers import K2, checked, dims

import exactquiver as eq
from exactquiver.algorithms.king.ivanyos.fixed import DENSE_ROWS
from exactquiver.problems.result import KING_ALGORITHMS

FIELDS = ["Q", "Q(i)", "Q[a]/(a^3-2)", "GF(2)", "GF(3)", "GF(9)", "GF(65521)"]
RUNS = [(a, K) for a in KING_ALGORITHMS for K in FIELDS if a != "sinkhorn" or K in ("Q", "Q(i)")]
GENERAL_RUNS = [run for run in RUNS if run[0] != "submodular-flow"]


def hidden(V, seed=0):
    """By unitriangular matrices whose entries generate the field."""
    rng = random.Random(seed)
    values = [0, 0, 1, {"Q(i)": "i", "Q[a]/(a^3-2)": "a", "GF(3)[a]/(a^2+2*a+2)": "a"}.get(V.field.name, -1)]
    return V.change_basis(
        {
            v: [[1 if i == j else rng.choice(values) if i == j + 1 else 0 for j in range(n)] for i in range(n)]
            for v, n in V.dimension_vector.items()
        }
    )


def chains(field, *lengths):
    """The sum of the indecomposable pencils of dimensions (k, k + 1)."""
    shifts = [[[[int(i == j + s) for j in range(k)] for i in range(k + 1)] for s in (0, 1)] for k in lengths]
    first, *others = (eq.Representation(K2, maps, field=field) for maps in shifts)
    return hidden(first.direct_sum(*others))


def covectors(field):
    """On a plane, with one of them twice."""
    return eq.Representation(eq.Quiver.star(4), [[[1, 0]], [[1, 0]], [[0, 1]], [[1, 1]]], field=field)


def rank_one_space(field):
    """Its nc-rank is 2: the first two columns go into the first row."""
    units = [[[int((i, j) == at) for j in range(3)] for i in range(3)] for at in ((0, 0), (0, 1), (1, 2), (2, 2))]
    return hidden(eq.Representation(eq.Quiver.kronecker(4), units, field=field))


BALANCED, HEAVY = [2, -1, -1, -1, -1], [13, -2, -4, -9, -11]
QUESTIONS = {  # the arguments, how to read the result, and the truth
    "semistability": (covectors, [HEAVY], bool, True),
    "slope_semistability": (covectors, [[0, -9, -9, -1, -1]], bool, False),
    "stability": (covectors, [HEAVY], lambda r: r.classification, "stable"),
    "slope_stability": (covectors, [BALANCED], lambda r: r.classification, "semistable"),
    "king_maximizers": (covectors, [[13, -11, -9, -2, -4]], lambda r: r.value, 7),
    "harder_narasimhan": (rank_one_space, [[1, 0]], lambda r: list(map(dims, r.type)), [(2, 1), (1, 2)]),
    "skyscraper": (rank_one_space, [], lambda r: list(map(dims, r.types[1])), [(2, 1), (1, 2)]),
    "nc_rank": (rank_one_space, [], lambda r: r.rank, 2),
    "coarse_dm": (rank_one_space, [], lambda r: list(map(dims, r.type)), [(2, 1), (1, 2)]),
    "brascamp_lieb": (covectors, [["2/3", "2/3", "1/3", "1/3"]], bool, False),
    "subdimension_polytope": (rank_one_space, [], lambda r: len(r.vertices), 4),
    "king_cone": (covectors, [], lambda r: len(r.rays), 5),
    "brascamp_lieb_polytope": (covectors, [], lambda r: len(r.vertices), 5),
}


def test_no_question_is_left_out():
    functions = {name: getattr(eq, name) for name in eq.__all__ if inspect.isfunction(getattr(eq, name))}
    named = {name for name, f in functions.items() if "algorithm" in inspect.signature(f).parameters}
    assert named - {"null_cone", "scale", "scale_operator"} == QUESTIONS.keys()  # those three have names of their own


@pytest.mark.parametrize("algorithm, field", RUNS)
def test_every_question(algorithm, field):
    for name, (build, arguments, read, truth) in QUESTIONS.items():
        if not name.startswith("brascamp_lieb") or field in ("Q", "Q(i)"):
            assert read(checked(getattr(eq, name)(build(field), *arguments, algorithm=algorithm))) == truth, name


@pytest.mark.parametrize("algorithm, field", [run for run in GENERAL_RUNS if run[0] != "wong-exact"])
def test_a_weight_past_the_dense_blow_up(algorithm, field):
    assert DENSE_ROWS < 16 * 13
    result = checked(eq.semistability(chains(field, 4, 4, 5), [16, -13], algorithm=algorithm))
    assert dims(result.witness) == (5, 6) or algorithm in ("auto", "doubling") and not result


@pytest.mark.parametrize("algorithm, field", [run for run in GENERAL_RUNS if run[0] != "sinkhorn"])
def test_dimensions_past_the_other_thresholds(algorithm, field):
    V = chains(field, *[1] * 10, *[2] * 5)
    result = checked(eq.king_maximizers(V, [7, -4] if algorithm != "wong-exact" else [2, -1], algorithm=algorithm))
    assert dims(result.smallest) == (10, 15)


@pytest.mark.parametrize("algorithm", ["ivanyos", "sinkhorn"])
def test_a_generic_pencil_with_a_long_witness_draws_nothing(algorithm, monkeypatch):
    V = eq.Representation.random(K2, [13, 16], bound=2)
    for name in ("random", "getrandbits"):
        monkeypatch.setattr(random.Random, name, None)
    assert dims(eq.semistability(V, [16, -13], algorithm=algorithm).witness) == (5, 6)
