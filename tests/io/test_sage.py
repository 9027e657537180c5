import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

import exactquiver as eq

pytest.importorskip("sage.all__sagemath_modules", reason="Sage is not installed; add the 'sage' extra")

PRELUDE = """
from sage.all__sagemath_modules import *
from sage.all__sagemath_graphs import *
from sage.all__sagemath_flint import *
import exactquiver as eq
"""


@pytest.fixture(scope="module")
def sage():
    """Runs lines as Sage's prompt would, and returns the value of the last."""
    from sage.repl.preparse import preparse

    scope = {}
    exec(PRELUDE, scope)

    def run(text):
        *lines, last = (preparse(line.strip()) for line in text.strip().splitlines())
        exec("\n".join(lines), scope)
        return eval(last, scope)

    return run


def test_from_sage_transposes(sage):
    """In Sage the row vector (1, -1) is killed; a missed transpose would give (2, -1)."""
    result = sage("""
        P = DiGraph({1: {2: ['a']}}).path_semigroup()
        M = P.representation(QQ, {1: QQ^2, 2: QQ^2}, {(1, 2, 'a'): matrix([[1, 2], [1, 2]])})
        r = eq.semistability(eq.from_sage(M), {1: 1, 2: -1})
        r
    """)
    assert result.witness.basis(1) == [[1, -1]]
    assert sage("eq.to_sage(r.witness)[1] == M.get_map((1, 2, 'a')).kernel()")
    assert sage("M.submodule(spaces=eq.to_sage(r.witness)).dimension_vector() == (1, 0)")


def test_to_sage_transposes(sage):
    image = sage("""
        V = eq.Representation(eq.Quiver([(1, 2, 'a')]), [[[1, 2], [3, 4]]])
        list(eq.to_sage(V).get_map((1, 2, 'a'))(vector([1, 0])))
    """)
    assert image == [1, 3]


@pytest.mark.parametrize("gaussian", [False, True])
def test_round_trip(gaussian):
    Q = eq.Quiver([(1, 1, "l"), (1, 2, "a"), (1, 2, "b"), (2, 3, "c")], [1, 2, 3, 4])
    V = eq.Representation.random(Q, [2, 2, 0, 1], gaussian=gaussian).change_basis({1: [[2, 0], [0, 3]]})
    assert eq.from_sage(eq.to_sage(V)) == V and eq.Matrix(eq.to_sage(V.maps["a"])) == V.maps["a"]
    assert set(eq.Quiver(eq.to_sage(Q)).arrows) == set(Q.arrows)


def test_names_that_sage_cannot_take_are_numbered():
    V = eq.Representation(eq.Quiver([("x", "y", "x-y")]), [[[1]]])
    assert eq.from_sage(eq.to_sage(V)).quiver == eq.Quiver([(1, 2, "a0")])


def test_sage_hom_agrees():
    V, W = (eq.Representation.random(eq.Quiver.kronecker(2), d, bound=1) for d in ([1, 2], [3, 3]))
    assert eq.hom(V, W).dimension == eq.to_sage(V).Hom(eq.to_sage(W)).dimension() > 0


def test_numbers(sage):
    assert sage("""
        K.<j> = QuadraticField(-1)
        eq.Matrix([[3/4, 2^70, 1/2 + j, K(5), j^3]])
    """) == [["3/4", 2**70, "1/2+i", 5, "-i"]]
    assert sage("eq.rationalize(matrix(RR, [[0.5, 0.1]]), decimals=3), eq.rationalize(CC(0.5, 1), binary=True)") == (
        [[0.5, eq.Matrix([["1/10"]])[0, 0]]],
        0.5 + 1j,
    )
    for bad, message in (
        ("0.5", "float"),
        ("QuadraticField(2, embedding=False).gen()", "not a number of"),
        ("QuadraticField(-2, embedding=False).gen()", "not a number of"),
        ("GF(5)(2)", "not a number of"),
    ):
        with pytest.raises(eq.InputError, match=message):
            sage(f"eq.Matrix([[{bad}]], field='Q(i)')")


@pytest.mark.parametrize(
    "line",
    [
        "eq.semistability(V, vector([3, -2]), seed=5, time_limit=600).semistable",
        "eq.king_maximizers(V, {1: 1/2, 2: -1/3}).largest.basis(2)[0, 0] == 1",
        "eq.harder_narasimhan(V, (1, 0), [1, 2]).minimizers(1/9)[0].dimension_vector[1] == 2",
        "1/2 == eq.king_maximizers(V, [1/4, 0]).value == 1/2",
        "1/3 < 1 - eq.harder_narasimhan(V, [1, 0]).slopes[0] * 1",
        "eq.skyscraper(V).types[1][0][2] == 3",
        "eq.nc_rank([matrix([[1, 2], [2, 4]]), matrix(QQ, 2, 2)]).rank == 1",
        "eq.coarse_dm(V).blocks == ((3, 2),)",
        "eq.brascamp_lieb([matrix([[1, 0]]), [[0, 1]], [vector([1, -1])]], [2/3, 2/3, 2/3]).feasible",
        "eq.brascamp_lieb_polytope([[[1]], [[2]]]).contains([1/3, 2/3])",
        "eq.king_cone(V).contains([3, -2]) and eq.subdimension_polytope(V).contains([1/2, 2])",
        "eq.stability(V, [3, -2]).stable and eq.s_equivalence(V, V, [3, -2], seed=1).equivalent",
        "eq.scale(V, [3, -2], 1/1000).error < 1 and eq.scale(V, [3, -2], 1e-3).error < 1",
        "eq.scale_operator(V, [2/3, 1/3], [1/3, 1/3, 1/3], 1/10).error < 1",
        "eq.sinkhorn_bound(V, [3, -2]).bits(2) > 0 and eq.sinkhorn(V, [3, -2]).semistable",
        "eq.cross_check(V, [3, -2], subspace={1: [[1.0, 0.5]]}, tolerance=1e-3).status == 'refuted'",
        "eq.null_cone(V).one_parameter_subgroup(1/2)[2][0, 0] == 1/2",
        "(2 * eq.BranchingProgram.variable('x')^2 * (1/2) + 1).coefficient('xx') == 1",
        "eq.trace_program(V, 3).identity_test().zero",
        "eq.euler_form(V.quiver, [2, 3], vector([2, 3])) == -5",
        "eq.Quiver.from_adjacency(matrix([[0, 2], [0, 0]])) == eq.Quiver([(0, 1), (0, 1)])",
        "len(eq.Quiver(DiGraph([(1, 2), (1, 2)], multiedges=True)).arrows) == 2",
        "eq.GaussianRational(1/2, 3) * 2 + 1/2 == eq.Matrix([['3/2+6i']])[0, 0]",
        "'array' in latex(V) and V.generated_by({1: [vector([1, 1/2])]}).basis(1) == matrix([[1, 1/2]])",
    ],
)
def test_calls_under_the_preparser(sage, line):
    assert sage("V = eq.Representation.random(eq.Quiver.kronecker(3), [2, 3], seed=1, bound=20)\n" + line)


needs_pari = pytest.mark.skipif(not find_spec("cypari2"), reason="passagemath-pari is not installed")


def test_sages_vector_takes_the_values(sage):
    sage("V = eq.Representation.random(eq.Quiver.kronecker(3), [5, 7])\nV")
    assert sage("vector(V.dimension_vector) == vector(GF(11), V.dimension_vector).lift() == vector([5, 7])")
    assert sage("vector(eq.Weight(V.quiver, [1/2, -3])) == vector([1/2, -3])")


@pytest.mark.parametrize(
    "space, rank",
    [
        ("matrix(GF(3), [[1, 2], [2, 1]])", 1),
        ("[matrix(Zmod(3), [[1, 2], [2, 1]], sparse=True)]", 1),
        ("matrix([[1, 2], [2, 1]])", 2),
        ("matrix([[0, x, y], [-x, 0, w], [-y, -w, 0]])", 3),
        ("matrix([[x + 1, 2*x + 2], [y/3, 2*y/3]])", 1),
        ("matrix(GF(3)['t'], [[1, 2], [2, 1]]) * GF(3)['t'].gen()", 1),
        ("eq.rationalize(matrix([[x, 1/3], [3*x, 1]]), decimals=1)", 1),
        ("eq.rationalize(matrix(RR['u,v'], [[1/3, 1], [1, 3]]) * RR['u,v'].gen(), max_denominator=9)", 1),
        ("[matrix([[QQbar(I), 1], [-1, QQbar(I)]])]", 1),
    ],
)
def test_matrix_spaces(sage, space, rank):
    assert sage(f"R.<x, y, w> = QQ[]\neq.nc_rank({space}).rank") == rank


@needs_pari
@pytest.mark.parametrize(
    "field",
    [
        "GF(2)",
        "GF(9, 'b')",
        "GF(2^20)",
        "GF(9, 'b', modulus=[1, 0, 1])",
        "GF(2^89 - 1)",
        "QuadraticField(5)",
        "CyclotomicField(7)",
        "NumberField(2*polygen(QQ)^3 - 3, 'c')",
    ],
)
def test_fields_go_both_ways(sage, field):
    """The products and the kernel are computed by Sage."""
    assert sage(f"""
        K = {field}
        g = K.gen()
        A = matrix(K, [[1, g + 1, g^2], [g^5, g^6 + g^5, g^7]])
        M = DiGraph({{1: {{2: ['f']}}}}).path_semigroup().representation(K, {{1: K^2, 2: K^3}}, {{(1, 2, 'f'): A}})
        V = eq.from_sage(M)
        V.field == eq.Field(K) == eq.Field(eq.to_sage(V.field)) and eq.from_sage(eq.to_sage(V)) == V
    """)
    assert sage("eq.to_sage(V.maps['f'], field=K) == A.transpose() and eq.to_sage(V.field.generator, field=K) == g")
    assert sage("eq.to_sage(V.generated_by({1: [[1, g]]}), field=K)[1].basis()[0] == vector([1, g])")
    assert sage("V.maps['f'] @ eq.Matrix(A) == A.transpose() * A")
    assert sage("eq.king_maximizers(V, [1, -5]).smallest.basis(1) == A.left_kernel().basis_matrix()")


@needs_pari
def test_numbers_of_other_rings(sage):
    i = eq.GaussianRational(0, 1)
    assert sage("eq.Matrix([[CyclotomicField(8).gen()^2]])[0, 0]") == i
    assert sage("eq.Matrix([[CyclotomicField(8).gen()^2 + 1/2]], field='Q(i)')") == [["1/2+i"]]
    assert sage(
        "eq.Matrix([[QuadraticField(-1, embedding=CC(0, -1)).gen(), 1 - QQbar(-4).sqrt(), AA(2).sqrt()^2]])"
    ) == [[-i, 1 - 2 * i, 2]]
    assert sage("eq.Matrix(pari('[1, 2; 3/4, I]'))").tolist() == eq.Matrix("[1 2; 3/4 i]").tolist()
    assert sage("eq.Matrix(pari('[1, 2; 2, 1] * Mod(1, 3)')).rank()") == 1
    assert sage("eq.rationalize(pari('[1, 0.25; -1e10, 0.1*I]'), decimals=2)") == eq.Matrix("[1 1/4; -1e10 i/10]")
    for bad, message in (
        ("eq.Matrix([[CyclotomicField(8).gen()]], field='Q(i)')", "is an element of"),
        ("eq.Matrix([[QQbar(2).sqrt()]])", "not a number of"),
        ("eq.Matrix(matrix(Zmod(4), [[1]]))", "4 is not a prime"),
        ("eq.Matrix([[polygen(QQ)]])", "not a number of"),
        ("eq.rationalize(Qp(5)(1/3), binary=True)", "p-adic"),
        ("eq.rationalize(matrix(Qp(5), [[1]]), binary=True)", "p-adic"),
        ("eq.rationalize(pari('1 + O(5^3)'), binary=True)", "p-adic"),
    ):
        with pytest.raises(eq.InputError, match=message):
            sage(bad)


def test_the_session_of_the_manual_runs_at_the_prompt(tmp_path):
    session = (Path(__file__).parents[2] / "docs/sage.md").read_text().split("```")[1].splitlines()[1:]
    typed = "".join(line.removeprefix("sage: ") + "\n" for line in session if line.startswith("sage: "))
    prompt = Path(sys.executable).with_name("sage")
    if not prompt.exists():
        pytest.skip("this Python has no sage command")
    environment = os.environ | {"DOT_SAGE": str(tmp_path), "PYTHONPATH": str(Path(eq.__file__).parents[1])}
    shown = subprocess.run([prompt, "-q"], input=typed, capture_output=True, text=True, env=environment).stdout
    assert "Error" not in shown and all(line in shown for line in session if not line.startswith("sage: "))


@pytest.mark.parametrize("polynomial", ["t^2 - 2", "t^2 + 1", "3*t^2 + t + 5", "t^4 + t^3 + t^2 + t + 1"])
def test_embedded_fields_keep_their_roots(polynomial, sage):
    sage(f"""
        t = polygen(QQ)
        f = {polynomial}
        fields = [NumberField(f, 'b', embedding=root) for root in f.roots(CDF, multiplicities=False)]
        roots = eq.Matrix([[K.gen() for K in fields]])
        0
    """)
    assert sage("len(set(roots[0])) == f.degree() and sum(roots[0]) == -f[f.degree() - 1] / f.leading_coefficient()")
    assert sage("all(eq.to_sage(x, field=K) == K.gen() for x, K in zip(roots[0], fields))")
    if not polynomial.startswith("3"):  # for which Sage's own field has no embedding
        assert sage("all(abs(CDF(eq.to_sage(x)) - CDF(K.gen())) < 1e-9 for x, K in zip(roots[0], fields))")


def test_two_cube_roots_are_not_mixed(sage):
    with pytest.raises(eq.InputError, match="two different generators"):
        sage("""
            f = polygen(QQ)^3 - 5
            eq.Matrix([[NumberField(f, 'b', embedding=root).gen() for root in f.roots(CDF, multiplicities=False)]])
        """)


def test_modules_morphisms_and_whole_floats(sage):
    result = sage("""
        P = DiGraph({1: {2: ['a']}}).path_semigroup()
        M = P.representation(QQ, {1: QQ^2, 2: QQ^2}, {(1, 2, 'a'): matrix([[1, 2], [1, 2]])})
        eq.semistability(M, [1, -1], time_limit=100)
    """)
    assert result.witness.basis(1) == [[1, -1]] and sage("eq.hom(M, M).dimension == M.Hom(M).dimension()")
    assert sage("eq.nc_rank(M) == 1 and eq.from_sage(M).dimension_vector == vector([2, 2])")
    assert sage("eq.Matrix([[1.0, RDF(2), CC(0, 3)]]) == [[1, 2, '3i']]")
    with pytest.raises(eq.InputError, match="this is a morphism"):
        sage("eq.from_sage(M.Hom(M).gens()[0])")
