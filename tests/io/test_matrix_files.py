import gzip
import io
import json
import warnings
from fractions import Fraction

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import exactquiver as eq
from exactquiver.io.matrix_files import read_pattern

A, B = [[1, -2, 0], [4, 5, 6]], [[0, 0, 1], [7, 0, 0]]
MARKET = "%%MatrixMarket matrix coordinate "


@pytest.fixture
def file(tmp_path):
    def written(content):
        (path := tmp_path / "data").write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return written


def saved(save, *arguments, **options):
    save(stream := io.BytesIO(), *arguments, **options)
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(A),
        json.dumps([A], indent=1),
        "1,-2,0\n4,5,6\n",
        "1,-2,0\r\r\n4,5,6\r\r\n",
        '\ufeffsep=;\r\n1;"-2";0;\r\n4; 5 ;6;\r\n;;;\r\n',
        "1\t\u22122\t0\r4\t5\t6".encode("utf-16"),
        "# a comment\n 1 -2  0\n 4  5  6\n\n",
        "[1 -2 0; 4 5 6]",
        saved(np.savetxt, A),
        saved(np.save, np.array(A, dtype=">i2", order="F")),
        saved(np.save, np.array(A, dtype=float)),
        saved(scipy.io.mmwrite, np.array(A)),
        gzip.compress(saved(scipy.io.mmwrite, scipy.sparse.coo_matrix(A, dtype=float))),
    ],
    ids=range(13),
)
def test_one_matrix(content, file):
    with warnings.catch_warnings():
        warnings.simplefilter("error", eq.InputWarning)
        assert [m.tolist() for m in eq.load_matrices(file(content))] == [A]
    assert read_pattern(file(content))[:2] == (2, 3)
    assert sorted(read_pattern(file(content))[2]) == [(0, 0), (0, 1), (1, 0), (1, 1), (1, 2)]


@pytest.mark.parametrize(
    "content",
    [
        json.dumps([A, B]),
        json.dumps(["[1 -2 0; 4 5 6]", B]),
        "{{{1,-2,0},{4,5,6}},{{0,0,1},{7,0,0}}}",
        "A = [1 -2 0; 4 5 6];\nB = [0 0 1\n7 0 0]\n",
        "{[1 -2 0; 4 5 6], [0 0 1; 7 0 0]}",
        "[ 1 -2  0]\n[ 4  5  6]\n\n[0 0 1]\n[7 0 0]\n",
        str(np.array([A, B])),
        "1,-2,0\n4,5,6\n\n0,0,1\n7,0,0",
        saved(np.save, np.array([A, B])),
    ],
    ids=range(9),
)
def test_several_matrices(content, file):
    assert [m.tolist() for m in eq.load_matrices(file(content))] == [A, B]


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize(
    "symmetry, rows",
    [
        ("symmetric", [[1, 2j, 3], [2j, 0, -5], [3, -5, 6]]),
        ("skew-symmetric", [[0, 2 + 1j, 3], [-2 - 1j, 0, -5], [-3, 5, 0]]),
        ("hermitian", [[1, 2 - 0.5j, 3], [2 + 0.5j, 0, 5j], [3, -5j, 6]]),
    ],
)
def test_symmetries_as_scipy_writes_them(sparse, symmetry, rows, file):
    matrix = scipy.sparse.coo_matrix(rows) if sparse else np.array(rows)
    (read,) = eq.load_matrices(file(saved(scipy.io.mmwrite, matrix, symmetry=symmetry)))
    assert read == eq.rationalize(rows, binary=True)


def test_matrix_market_is_exact_and_stays_sparse(file):
    path = file(MARKET + f"real general\n1 4 5\n1 1 1e-400\n1 2 {10**30 + 1}\n1 3 0.1\n1 3 -0.1\n1 4 0\n")
    assert eq.load_matrices(path)[0].tolist() == [[Fraction(1, 10**400), 10**30 + 1, 0, 0]]
    assert read_pattern(path) == (1, 4, [(0, 0), (0, 1)]) and len(read_pattern(path, keep_zeros=True)[2]) == 4
    path = file(MARKET + "pattern symmetric\n99999999 99999999 2\n2 1\n2 1\n")
    assert read_pattern(path) == (99999999, 99999999, [(1, 0), (0, 1)])
    with pytest.raises(eq.LimitError):
        eq.load_matrices(path)


@pytest.mark.parametrize(
    "content, message",
    [
        ("", "holds no matrix"),
        ("1,2\n3\n", "line 2 has 1 entries but line 1 has 2"),
        (",0,1\n0,5,6\n", "line 1, column 1: the cell is empty"),
        ("x,y\n1,2\n", "row 1, column 1: 'x' is not a number"),
        ("1,5;2\n3;4\n", "write decimals with a point"),
        ("1.234;2\n3;4\n", "could separate thousands"),
        ("1,01/02/2024\n", "looks like a date"),
        ("1,(2)\n", "for a negative number"),
        ("```json\n[[1]]\n```", "Markdown fence"),
        ("1 -2,3\n", "could be several entries"),
        ("1,2\n\n3,4\n", "could be one matrix or several"),
        (MARKET + "integer general\n2 2 2\n1 1 5\n", "announces 2 entries but has 1"),
        (MARKET + "integer general\n2 2 1\n0 1 5\n", "line 3: this matrix has no entry in row 0"),
        (MARKET + "integer symmetric\n2 2 2\n2 1 5\n1 2 5\n", "mirror image"),
        (MARKET + "real general\n1 1 1\n1 1 nan\n", "line 3: 'nan' is not a value"),
        (saved(np.save, np.array([[1, 0.1]])), "row 1, column 2: 0.1 is a float"),
        (saved(np.save, np.array([[2**24 + 1]], dtype=np.float32)), "is a float"),
        (saved(np.save, np.array([[Fraction(1, 2)]])), "type object is not read"),
        (saved(np.save, np.array(A)).replace(b"(2, 3), }    ", b"(4000, 4000)}"), "cut short"),
        (saved(np.savez, np.array(A))[:-9], "zip archive is damaged"),
        (gzip.compress(b"1,2")[:-4], "damaged"),
    ],
    ids=range(21),
)
def test_bad_files(content, message, file):
    with pytest.raises(eq.InputError, match=f"data: .*{message}"):
        eq.load_matrices(file(content))


def test_a_small_archive_cannot_fill_the_memory(file):
    with pytest.raises(eq.LimitError, match="unpacked size"):
        eq.load_matrices(file(gzip.compress(b"0," * 9_000_000)))


@pytest.mark.filterwarnings("ignore::exactquiver.errors.InputWarning")
@given(st.sampled_from(["[", "{", "1", "[["]), st.text('[]{},; \n"12-/a=:', max_size=14))
def test_fuzzed_text_is_read_or_refused(tmp_path_factory, start, text):
    (path := tmp_path_factory.getbasetemp() / "fuzzed").write_text(start + text)
    try:
        assert all(m.rank() <= min(m.shape) for m in eq.load_matrices(path))
    except eq.ExactQuiverError as error:
        assert "fuzzed: " in str(error)


def problem(matrix, **more):
    return json.dumps({"dimensions": {"1": 2, "2": 2}, "arrows": [{"tail": 1, "head": 2, "matrix": matrix}], **more})


@pytest.mark.parametrize(
    "content, place",
    [
        (problem([[1 / 3, 1], [1, 3]]), "arrow 'a0', row 1, column 1"),
        (problem([[1, 1], [1, -(2**0.5) * 1e-9]]), "row 2, column 2"),
        (problem("[1 1; 0.30000000000000004 1]"), "arrow 'a0'"),
        (problem([[1, 0], [0, 1]], theta=[2 / 3, -2 / 3]), "sigma"),
        (saved(np.savetxt, [[1, 0.1]]), "row 1, column 2"),
        ("1,0.333333333333333", "row 1, column 2"),
        ("0,1\n5,6\n7,8\n", "line 1"),
        ("1,2\n\n3,4\n5,6\n", "above line 3"),
    ],
    ids=range(8),
)
def test_warnings(content, place, file):
    with pytest.warns(eq.InputWarning, match=f"{place}.* looks like a") as caught:
        eq.load_matrices(file(content))
    assert len(caught) == 1


def test_decimals_stay_exact_and_deliberate_ones_pass_in_silence(file):
    with pytest.warns(eq.InputWarning):
        assert eq.load_matrices(file(problem([[1 / 3, 1], [1, 3]])))[0][0, 0] == Fraction(3333333333333333, 10**16)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        eq.load(file(problem([[0.1, 1e22], ["0.3333333333333333", 12345678901234567]], meta=[1 / 3])))


def test_theta_is_sigma(file):
    assert eq.load(file(problem("{{1,0},{0,1}}", theta=[1, -1]))).sigma == {"1": 1, "2": -1}
    with pytest.raises(eq.InputError, match="only one"):
        eq.load(file(problem("{{1,0},{0,1}}", theta=[1, -1], sigma=[1, -1])))
