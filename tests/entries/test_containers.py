"""Objects of other systems are read with their true values, or refused."""

from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import scipy.sparse
import sympy
from helpers import K2
from sympy.abc import x, y, z
from sympy.polys.matrices import DomainMatrix

import exactquiver as eq

ROWS = [[1, 2, 0], [0, 1, 0], [0, 0, 1]]
SINGULAR_MODULO_3 = [[1, 2], [2, 1]]
SPARSE = [
    getattr(scipy.sparse, f"{form}_{kind}")
    for form in ("csr", "csc", "coo", "lil", "dok", "dia", "bsr")
    for kind in ("matrix", "array")
]
CONTAINERS = [*SPARSE, np.array, np.matrix, sympy.Matrix, sympy.SparseMatrix, flint.fmpz_mat, flint.fmpq_mat, eq.Matrix]
CONTAINERS.append(lambda rows: DomainMatrix.from_Matrix(sympy.Matrix(rows)))


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize("container", CONTAINERS)
def test_one_matrix_never_passes_for_a_list(container):
    A = container(np.array(ROWS) if container in SPARSE else ROWS)
    assert eq.Matrix(A) == ROWS and eq.nc_rank(A).rank == eq.nc_rank([A]).rank == 3
    for call in (
        lambda: eq.Representation(eq.Quiver.kronecker(3), A),
        lambda: eq.brascamp_lieb(A, [1, 1, 1]),
        lambda: eq.scale_operator(A, [1] * 3, [3], "1/10"),
        lambda: eq.BranchingProgram(A),
        lambda: eq.Representation(eq.Quiver.linear(3), [[[1]], [[1]]]).change_basis(A),
    ):
        with pytest.raises(eq.InputError):
            call()


def test_repeated_places_of_a_sparse_matrix_add_up_without_overflow():
    A = scipy.sparse.coo_matrix((np.array([100, 100], dtype=np.int8), ([0, 0], [1, 1])), shape=(1, 2))
    assert eq.Matrix(A).tolist() == [[0, 200]] and eq.Matrix(A, "GF(9)") == [[0, 2]]


def residues():
    ring, extension = flint.fmpz_mod_ctx(3), flint.fq_default_ctx(3, 2)
    yield flint.nmod_mat(SINGULAR_MODULO_3, 3)
    yield flint.fmpz_mod_mat(SINGULAR_MODULO_3, ring)
    yield DomainMatrix.from_Matrix(sympy.Matrix(SINGULAR_MODULO_3)).convert_to(sympy.GF(3))
    for element in (ring, extension, sympy.GF(3), lambda n: flint.nmod(n, 3), lambda n: sympy.Poly(n, x, modulus=3)):
        yield [list(map(element, row)) for row in SINGULAR_MODULO_3]


@pytest.mark.parametrize("A", list(residues()), ids=range(8))
def test_residues_bring_their_field(A):
    assert eq.Matrix(A).field.characteristic == 3 and eq.Matrix(A).rank() == eq.nc_rank([A]).rank == 1
    assert eq.Matrix(eq.rationalize(A, binary=True)).rank() == 1


def test_arrays_of_galois():
    GF = pytest.importorskip("galois").GF(3, compile="python-calculate")
    A = GF(SINGULAR_MODULO_3)
    for space in (A, [A], GF([SINGULAR_MODULO_3]), [list(A)], [[list(row) for row in A]]):
        assert eq.nc_rank(space).rank == 1
    with pytest.raises(eq.InputError, match=r"1 is a residue in GF\(3\)"):
        eq.Weight(K2, A[0])


class Residue(int):
    def __add__(self, other):
        return Residue((int(self) + other) % 3)


class Indexed:
    numerator = denominator = 1

    def __index__(self):
        return 1


class Array(np.ndarray):
    pass


class Listed:
    shape = (1, 1)

    def tolist(self):
        return [[1]]


@pytest.mark.parametrize(
    "unknown",
    [
        [[Residue(1)]],
        [[Indexed()]],
        np.array([[1]]).view(Array),
        [np.array([1]).view(Array)],
        Listed(),
        np.array([[1]], dtype="datetime64[ns]"),
        [[np.timedelta64(1)]],
        np.ma.array([[1, 2]], mask=[[0, 1]]),
        flint.nmod_mat([[1]], 4),
        flint.arb_mat([[1]]),
        mpmath.matrix([[0.5]]),
        [flint.nmod_poly([1, 2], 3)],
    ],
    ids=range(12),
)
def test_types_not_known_to_be_exact_are_refused(unknown):
    with pytest.raises(eq.InputError):
        eq.Matrix(unknown)


def test_sympys_polynomials_and_algebraic_numbers():
    skew = sympy.Matrix([[0, x, y], [-x, 0, z], [-y, -z, 0]])
    assert eq.nc_rank(DomainMatrix.from_Matrix(skew)).rank == 3
    polynomials = np.empty((2, 2), dtype=object)
    polynomials[:] = [[sympy.Poly(c * (x + y), x, y, modulus=3) for c in row] for row in SINGULAR_MODULO_3]
    assert eq.nc_rank(polynomials).rank == 1
    polynomials[:] = [[sympy.Poly(x + y, x), sympy.Poly(2 * x + 2 * y, y)], [sympy.Poly(1, x), 2]]
    assert eq.nc_rank(polynomials).rank == 1
    with pytest.raises(eq.InputError, match="row 1, column 1: .* is not linear"):
        eq.nc_rank(DomainMatrix.from_Matrix(sympy.Matrix([[x * y]])))
    root = sympy.sqrt(2)
    A = eq.Matrix(DomainMatrix.from_Matrix(sympy.Matrix([[1, root], [root, 2]]), extension=True))
    assert (A.field, A.rank(), A.to_sympy()[0, 1]) == ("Q[a]/(a^2-2)", 1, root)
    assert eq.Matrix([[sympy.AlgebraicNumber(root, [3, 1])]]) == eq.Matrix([["3*a+1"]], A.field)


def test_rationalize_takes_mpmath_at_its_full_precision():
    with mpmath.workprec(100):
        third = mpmath.mpf(1) / 3
        pair = mpmath.matrix([[-third, mpmath.mpc(0.5, 2)]])
    assert abs(eq.rationalize(third, binary=True) - Fraction(1, 3)) == Fraction(1, 3 * 2**101)
    assert eq.rationalize(pair, max_denominator=10) == [[Fraction(-1, 3), eq.GaussianRational(Fraction(1, 2), 2)]]
    with pytest.raises(eq.InputError, match="finite"):
        eq.rationalize(mpmath.inf, binary=True)
    with pytest.raises(eq.LimitError):
        eq.rationalize(mpmath.mpf("1e999999999999"), binary=True)


def test_vectors_have_a_tuple_form_and_show_their_vertices():
    V = eq.Representation.random(eq.Quiver([(2, 1)], vertices=[2, 1]), [7, 5])
    assert V.dimension_vector.as_tuple() == (7, 5) and eq.Weight(V.quiver, {1: -7, 2: 5}).as_tuple() == (5, -7)
    assert "sigma: 5 at 2, -7 at 1" in repr(eq.Problem(V, [5, -7]))


@pytest.mark.parametrize(
    "text, rows",
    [
        ("{{1,2},{3,4}}", [[1, 2], [3, 4]]),
        ("m = {{1 + 2 I, -1/2},\n {0, 3 I}};", [["1+2i", "-1/2"], [0, "3i"]]),
        ("[1 2; 3 4]", [[1, 2], [3, 4]]),
        ("A = [1, 2\n     3, 4;];", [[1, 2], [3, 4]]),
        ("[1 -2, 3; 1 - 2 (1 -2) 2 * 3]", [[1, -2, 3], [-1, -1, 6]]),
        ("[1//2 2+3im]", [["1/2", "2+3i"]]),
        ("[1; 2]", [[1], [2]]),
        ("[ 1 -2]\n[ 3  4]", [[1, -2], [3, 4]]),
        ("[[1 2\n  3]\n [4 5\n  6]]", [[1, 2, 3], [4, 5, 6]]),
        ("[ [ 1, E(4) ], [ 0, 1/2 ] ]", [[1, "i"], [0, "1/2"]]),
    ],
)
def test_pasted_matrices(text, rows):
    assert eq.Matrix(text).tolist() == eq.Matrix(rows).tolist()


@pytest.mark.parametrize(
    "text", ["[1 2; 3]", "{{1,2},{3,4}", "[1 2}", "[1,,2]", "{{1,2},3}", "[1 2], [3 4]", "2*[1 2]", "[1 2]'"]
)
def test_bad_pasted_matrices(text):
    with pytest.raises(eq.InputError):
        eq.Matrix(text)


def test_a_few_letters_cannot_fill_the_memory():
    with pytest.raises(eq.LimitError, match="size in bytes of all numbers"):
        eq.Matrix([["9^9999*9^9999"] * 1000] * 1000)
    with pytest.raises(eq.LimitError, match="over a common denominator"):
        eq.Matrix([["1e-10000"] + [1] * 299, *[[1] * 300] * 299])
    with pytest.raises(eq.LimitError, match="number of matrix entries"):
        eq.nc_rank([scipy.sparse.coo_matrix((5000, 5000), dtype=int)] * 1000)


def test_the_labels_of_pandas_count():
    pandas = pytest.importorskip("pandas")
    assert eq.Weight(K2, pandas.Series({2: -7, 1: 5})) == eq.Weight(K2, pandas.Series([5, -7])) == {1: 5, 2: -7}
    assert eq.Matrix(pandas.DataFrame(ROWS)).tolist() == ROWS and eq.nc_rank(pandas.DataFrame(ROWS)).rank == 3
