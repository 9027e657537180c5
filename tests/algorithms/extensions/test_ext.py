"""Ext against enumeration, formulas and published values."""

import json
import pickle
import random
from itertools import product

import numpy as np
import pytest
from helpers import dims, hidden
from some_algebras import A4, S3, SQUARE, TWO_CYCLE, XY, admissible, modules

import exactquiver as eq
from exactquiver.cli.main import main


@pytest.mark.parametrize("seed", range(4))
def test_against_counting_extensions_over_two_elements(seed):
    """There are |Ext| |B| triangular modules, and |B| is the number of all linear maps over that of homomorphisms."""
    pairs = [np.array(bits).reshape(2, 2, 2) for bits in product((0, 1), repeat=8)]

    def holds(x, y):
        return not ((x @ x @ y + y @ x + (seed % 2) * np.eye(len(x), dtype=int) + (seed // 2) * x) % 2).any()

    A = eq.Algebra(XY, [f"y*x*x+x*y+{seed % 2}+{seed // 2}*x"], "GF(2)")
    rng, good = random.Random(seed), [pair for pair in pairs if holds(*pair)]
    for v, w in [rng.choices(good, k=2) for _ in range(3)] + [[rng.choice(good)] * 2]:
        count = sum(holds(*(np.block([[b, c], [0 * c, a]]) for a, b, c in zip(v, w, f))) for f in pairs)
        maps = sum(not ((g @ v - w @ g) % 2).any() for g, _ in pairs[::16])
        assert 2 ** eq.ext(A.representation(v.tolist()), A.representation(w.tolist())).dimension * 16 == count * maps


def rank(maps, field):
    rows = [[x for m in f.values() for row in m for x in row] for f in maps]
    return eq.Matrix(rows, field).rank() if rows else 0


@pytest.mark.parametrize("name", admissible())
def test_the_auslander_reiten_formula_and_duality(name):
    A = admissible()[name]
    V, W = modules(A, 2, seed=1)
    for M, N in [(V, W), (W, V), (W, A.simple(A.quiver.vertices[-1]))]:
        envelope, translate = N.injective_envelope(), M.translate()
        through = [
            eq.Morphism(envelope.target, translate, f) @ envelope for f in eq.hom(envelope.target, translate).basis
        ]
        first, second = eq.ext(M, N).dimension, eq.ext(M, N, 2).dimension
        assert first == eq.hom(N, translate).dimension - rank(through, A.field) == eq.ext(N.dual(), M.dual()).dimension
        assert second == eq.ext(N.dual(), M.dual(), 2).dimension == eq.ext(M, N.syzygy(-1)).dimension


@pytest.mark.parametrize("relations", [[], ["a*b-c*d"], ["a*b", "c*d"]])
def test_the_euler_form(relations):
    A = eq.Algebra(SQUARE, relations, "Q")
    for V, W in product([A.simple(1), *map(hidden, modules(A, 2))], [A.simple(4), A.injective(2)]):
        form = eq.Matrix([dims(V)]) @ A.cartan_matrix.inverse() @ eq.Matrix([dims(W)]).T
        assert sum((-1) ** n * eq.ext(V, W, n).dimension for n in range(4)) == form[0, 0]


@pytest.mark.parametrize(
    "relations, field, cohomology",
    [
        (S3, "GF(2)", [1, 1, 1, 1, 1]),
        (S3, "GF(9)", [1, 0, 0, 1, 1]),
        (S3, "Q", [1, 0, 0]),
        (A4, "GF(2)", [1, 0, 1, 2, 1]),
        (["x^2-1", "y^2-1", "x*y-y*x"], "GF(2)", [1, 2, 3, 4, 5]),
        (["x^4-1", "x^2-y^2", "x*y*x-y"], "GF(2)", [1, 2, 2, 1, 1, 2]),
        (["x^2-1", "y^3-1", "(x*y)^5-1"], "GF(2)", [1, 0, 1]),
    ],
)
def test_the_cohomology_of_groups(relations, field, cohomology):
    k = eq.Algebra(XY, relations, field).representation([[[1]], [[1]]])
    assert [eq.ext(k, k, n).dimension for n in range(len(cohomology))] == cohomology


@pytest.mark.parametrize("field", ["Q", "GF(2)", "Q(zeta_3)"])
def test_the_tangent_space_at_a_fat_point(field):
    quiver, commuting = eq.Quiver([(0, 0, x) for x in "xyz"]), ["x*y-y*x", "x*z-z*x", "y*z-z*y"]
    point = eq.Algebra(quiver, [*commuting, "(x+y+z)*x", "y^2", "y*z", "z^2", "x*y", "x*z"], field).projective(0)
    A = eq.Algebra(quiver, commuting, field)
    for V in (hidden(A.representation(point)), hidden(A.opposite().representation(point.dual()), seed=2)):
        result = eq.ext(V, V)
        assert result.dimension == 18 and "modulo" in result.statement
        E = result.extension(range(1, 19))
        assert V.algebra.representation(E) == E and not eq.isomorphism(E, V + V)
        assert result.extension([0] * 18) == V + V


@pytest.mark.parametrize("field", ["Q(i)", "GF(4)"])
def test_a_basis_without_relations(field):
    V, W = (eq.Representation.random(eq.Quiver.kronecker(3), d, field=field) for d in ([3, 2], [2, 3]))
    result = pickle.loads(pickle.dumps(eq.ext(V, W)))
    assert len(result.basis) == result.dimension == eq.hom(V, W).dimension + 15
    assert not eq.isomorphism(result.extension([1] * result.dimension), W + V)


def test_constant_terms_on_two_vertices():
    """The simple modules of a deformed preprojective algebra of type A~1 form a smooth surface."""
    A = eq.Algebra.preprojective(eq.Quiver.kronecker(2), [1, -1], "Q")
    V, W = (A.representation([[[1]], [[t]], [[1]], [[0]]]) for t in (0, 1))
    assert [eq.ext(V, X).dimension for X in (V, W)] == [2, 0]
    B = eq.Algebra(TWO_CYCLE, ["a*b-1"])
    assert eq.ext(B.simple(2), B.projective(1), 2).dimension == 0


def test_a_prime_that_divides_an_entry_is_passed_over():
    A = eq.Algebra(XY, ["y"], "Q")
    zero = A.simple(0)
    p = int(eq.ext(zero, zero).certificate["proof"]["field"].split()[0])
    assert eq.ext(zero, A.representation([[[p]], [[0]]])).dimension == 0
    for relation, dimension in ((f"{p}*x", 1), (f"x/{p}", 1), (f"{p}*x-y", 1)):
        S = eq.Algebra(XY, [relation], "Q").simple(0)
        assert eq.ext(S, S).dimension == dimension


def test_the_result_and_its_certificate(tmp_path, capsys):
    A = eq.Algebra(SQUARE, ["a*b-c*d"])
    V, W = A.simple(1), A.simple(4)
    result = pickle.loads(pickle.dumps(eq.ext(V, W, degree=2, time_limit=600)))
    assert repr(result) == "dim Ext2 = 1 over the path algebra modulo a*b-c*d" and result.algebra == A
    assert tuple(dims(result.extension())) == (0, 1, 1, 2)
    shuffled = eq.Quiver(SQUARE.arrows[::-1], [4, 2, 3, 1])
    B = eq.Algebra(shuffled, ["2*c*d-2*a*b"])
    assert eq.verify(result, B.simple(1), other=B.simple(4), flint=False).kind == "ext"
    for other in (["a*b+c*d"], ["a*b", "c*d"], []):
        with pytest.raises(eq.CertificateError, match="the relations differ"):
            eq.verify(result, eq.Algebra(SQUARE, other).simple(1))
    for call in (lambda: result.extension([1, 2]), lambda: eq.ext(V, W, -1), eq.ext(V, W).extension):
        with pytest.raises(eq.InputError):
            call()
    eq.Problem(V).save(tmp_path / "V.json")
    eq.Problem(eq.Algebra(shuffled, A.relations).simple(4)).save(tmp_path / "W.json")
    assert not main(["ext", str(tmp_path / "V.json"), str(tmp_path / "W.json"), "--degree", "2", "--json"])
    assert json.loads(capsys.readouterr().out)["dimension"] == 1
