"""The benchmark families at small sizes: their planted answers are the true ones. Nothing is timed."""

import subprocess
import sys
from pathlib import Path
from random import Random
from shutil import which

import pytest

import exactquiver as eq
from benchmarks import classical, gap, mathieu, modules_and_fields, sweep, tightness
from benchmarks import families as f

ROOT = Path(sweep.__file__).parent.parent


@pytest.mark.parametrize(
    "family, arguments",
    [
        (f.semistable, [[(3, 2), (2, 4)], False]),
        (f.star, [[4, 2, 2, 2, 2, 2], 15, 2]),
        (f.maximizers, [f.SMALL_FLAG, [31, -29]]),
        (f.chain, [5]),
        (f.frame, [4, 12, 30]),
        (f.exponents, [4, 12]),
        (f.shrunk, [20, 5, True]),
        (f.skew, [2]),
        (f.filtration, [f.SMALL_FLAG]),
        (f.decomposition, [f.SMALL_FLAG]),
        (f.skyscraper, [20, 11]),
        (f.null_cone, [5, True]),
        (f.identity, [3, 4]),
        (f.scaling, [3]),
        (f.marginals, [3]),
        (f.refutation, [4]),
        (f.cone, [4]),
        (f.exponent_polytope, []),
        (f.polytope, [[(2, 1), (1, 2)]]),
        (f.stability, [[(2, 2)] * 2]),
        (f.polystable, [4, False]),
        (f.isotypic, [2, 3]),
        (f.socle, [2, 3]),
        (f.endomorphisms, [4]),
        (f.isomorphic, [3]),
        (f.s_equivalent, [4]),
        (modules_and_fields.filtration_over, ["GF(3)", f.SMALL_FLAG]),
        (modules_and_fields.stable_over, ["GF(2)", 3]),
        (modules_and_fields.summands, [[(2, 3), (2, 3), (3, 2)]]),
        (modules_and_fields.composition_series, [[(2, 2), (3, 3)]]),
        (modules_and_fields.fine_blocks, [[(3, 2), (2, 2), (3, 3)]]),
        (modules_and_fields.minimal_indices, [[1, 2, 2]]),
        (modules_and_fields.thin_path, [9]),
        (modules_and_fields.pattern, [50, 5]),
        (modules_and_fields.rectangles, [5]),
    ],
    ids=lambda x: getattr(x, "__name__", ""),
)
def test_planted_answers(family, arguments):
    call, is_right = family(0, *arguments)
    assert is_right(call())


@pytest.mark.parametrize("seed", range(12))
def test_the_sweep_draws_balanced_weights_on_which_the_methods_agree(seed):
    problem = sweep.case(seed, largest=12, field="Q(i)", planted=True)
    assert eq.Weight(problem.V.quiver, problem.sigma)(problem.V) == 0
    verdicts = {bool(eq.semistability(problem.V, problem.sigma, algorithm=name)) for name in ("auto", "doubling")}
    assert len(verdicts) == 1 and tightness.rungs(problem) <= 5


@pytest.mark.parametrize("family", classical.FAMILIES, ids=lambda family: family.__name__)
@pytest.mark.parametrize("field", ["Q(i)", "GF(2)"])
def test_a_classical_module_and_its_disguise_are_isomorphic(family, field):
    drawn = (family(Random(seed), 12, eq.Field(field)).V for seed in range(100))
    V = next(V for V in drawn if sum(V.dimension_vector.values()) <= 14)
    assert eq.isomorphism(V, sweep.disguised(V, 1))


@pytest.mark.parametrize("seed", range(8))
def test_classical_modules_satisfy_their_relations(seed):
    def maps(family):
        return list(family(Random(seed), 20, eq.Field("Q(sqrt(2))")).V.maps.values())

    x, y = maps(classical.string_or_band)
    assert x @ y == y @ x == x * 0
    for matrices in maps(classical.monomial), maps(classical.curvilinear):
        assert all(a @ b == b @ a for a in matrices for b in matrices)
    a, b, *_ = maps(classical.hecke)
    assert a @ b @ a == b @ a @ b and a != b
    a, b, *_ = maps(classical.clifford)
    assert a @ b == b @ a * -1 != a * 0


def test_the_sweep_asks_what_applies_and_gives_up_by_the_processor_time():
    problem = next(c for seed in range(99) if (c := sweep.case(seed, 12)).name.startswith("wedge"))
    assert [q for q in sweep.QUESTIONS if sweep.call_for(q, problem) is None] == ["kronecker_form"]
    arguments = ["-m", "benchmarks.sweep", "1", "1", "--questions", "decomposition", "--patience", "0.001"]
    run = subprocess.run([sys.executable, *arguments], cwd=ROOT, capture_output=True, text=True, check=True)
    assert "no answer\n1 calls, 1 with no answer" in run.stdout


@pytest.mark.skipif(which("gap") is None, reason="GAP is not installed")
def test_gap_finds_the_same_factors_on_24_points():
    expected = {1: 2, 11: 2}
    call, is_right = mathieu.factors(0, (0,), "GF(4)", expected)
    assert is_right(call()) and gap.timed(call, 120)[1] == expected
