"""Files of other programs give the matrix that the program meant, or a message that names the format."""

import gzip
import io
import pickle
import warnings
import zipfile
from fractions import Fraction

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import exactquiver as eq
from exactquiver.io.matrix_files import load_meataxe, load_problem, read_pattern

A, B = [[1, -2, 0], [4, 0, 6]], [[0, 0, 1], [7, 0, 0]]
ENTRIES = "2 3 4\n1 1 1\n2 1 4\n1 2 -2\n2 3 6\n"
pytestmark = pytest.mark.filterwarnings("error::exactquiver.errors.InputWarning")


@pytest.fixture
def file(tmp_path):
    def written(content, name="data"):
        (path := tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    return written


def saved(save, *arguments, **options):
    save(stream := io.BytesIO(), *arguments, **options)
    return stream.getvalue()


def octave(kind, keys, numbers):
    comments = "".join(f"# {line}\n" for line in ["name: A", f"type: {kind}", *keys.split(", ")])
    return f"# Created by Octave\n{comments}{numbers}\n\n\n"


def boeing(code, size, formats, *parts):
    counts = "".join(f"{n:14}" for n in [len(parts), 1, 1, len(parts) - 2])
    return "\n".join([f"{'A title':72}key", counts, f"{code:14}{size}", formats, *parts])


def spreadsheet():
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("xl/workbook.xml", "")
    return stream.getvalue()


CELLS = np.empty(2, dtype=object)
CELLS[:] = [np.array(A), scipy.sparse.csc_matrix(B, dtype=float)]
READ = {
    "sep=": ("sep=|\n1|-2|0\n4|0|6\n", [A]),
    "comments": ("#NOTE: a, b\n####\n#1,2,3\n#TODO: 2 more\n1,-2,0\n4,0,6\n", [A]),
    "comment above a banner": ("% mine\n\n%%MatrixMarket matrix coordinate integer general\n" + ENTRIES, [A]),
    "one per cent sign": ("%MatrixMarket matrix coordinate integer general\n" + ENTRIES, [A]),
    "unsigned": ("%%MatrixMarket matrix array unsigned-integer general\n1 2\n3\n4\n", [[[3, 4]]]),
    "skew": ("%%MatrixMarket matrix coordinate pattern skew-symmetric\n2 2 2\n2 1\n2 1\n", [[[0, -1], [1, 0]]]),
    "two saves": (saved(np.save, np.array(A)) + saved(np.save, np.array([B, A], dtype=float)), [A, B, A]),
    "npz": (saved(np.savez_compressed, z=np.array(A), b=np.array(B)), [A, B]),
    "sparse npz": (saved(scipy.sparse.save_npz, scipy.sparse.csr_matrix(A, dtype=float)), [A]),
    "mat": (saved(scipy.io.savemat, {"Z": np.array(A) * 1.0, "B": CELLS[1]}, do_compression=True), [A, B]),
    "mat pages": (saved(scipy.io.savemat, {"T": np.dstack([A, B])}), [A, B]),
    "mat cells": (saved(scipy.io.savemat, {"C": CELLS}), [A, B]),
    "mat problem": (saved(scipy.io.savemat, {"Problem": {"name": "b", "A": CELLS[1]}}), [B]),
    "mat complex": (saved(scipy.io.savemat, {"Z": np.array([[1 + 2j]])}), [[["1+2i"]]]),
    "octave sparse": (octave("sparse matrix", "nnz: 4, rows: 2, columns: 3", ENTRIES[6:]), [A]),
    "octave diagonal": (octave("diagonal matrix", "rows: 2, columns: 3", "5\n7"), [[[5, 0, 0], [0, 7, 0]]]),
    "octave integers": (octave("int32 matrix", "ndims: 2", " 2 3\n1\n4\n-2\n0\n0\n6"), [A]),
    "octave pages": (octave("matrix", "ndims: 3", " 1 2 2\n1\n2\n3\n4"), [[[1, 2]], [[3, 4]]]),
    "octave twice": (octave("complex matrix", "rows: 1, columns: 2", " (1,-2) (0,0)") * 2, [[["1-2i", 0]]] * 2),
    "octave columns": (octave("permutation matrix", "size: 3, orient: c", "2\n3\n1"), [np.eye(3)[:, [1, 2, 0]]]),
    "boeing": (boeing("iua", "2 3 4 0", "(4I1) (4I1) (4I2)", "1345", "1212", " 1 4-2 6"), [A]),
    "boeing skew": (
        boeing("RZA", "2 2 1 0", "(3I2) (1I2) (1P,2D9.1)", " 1 2 2", " 2", "  1.0D-01"),
        [[[0, "-0.1"], ["0.1", 0]]],
    ),
    "boeing hermitian": (
        boeing("cha", "2 2 1 0", "(3I2) (1I2) (2E7.1)", " 1 2 2", " 2", "1.0E+00-2.0+00"),
        [[[0, "1+2i"], ["1-2i", 0]]],
    ),
    "boeing pattern": (boeing("psa", "2 2 2 0", "(3I2) (2I2)", " 1 3 3", " 1 2"), [[[1, 1], [1, 0]]]),
}


@pytest.mark.parametrize("name", READ)
def test_what_is_read(name, file):
    content, matrices = READ[name]
    assert eq.load_matrices(file(content)) == list(map(eq.Matrix, matrices))


def test_harwell_boeing_as_scipy_writes_it(tmp_path):
    scipy.io.hb_write(path := str(tmp_path / "a.rua"), scipy.sparse.csc_matrix([[1, 0], [-2.5, 3]]))
    assert eq.load_matrices(path)[0] == [[1, 0], [Fraction(-5, 2), 3]]


ERRORS = ["#DIV/0!", "#N/A", "#REF!", "#NAME?", "#WERT!", "#NV", "#¡DIV/0!", "#####", "#GETTING_DATA"]
REFUSED = [
    *((f"1{d}2\n{error}{d}4\n5{d}6\n", "line 2, column 1: .* a spreadsheet shows") for error in ERRORS for d in ",\t"),
    ("1\n#N/A\n2\n", "a spreadsheet shows"),
    ("sep=;\n1,5\n2,5\n", "write decimals with a point"),
    (saved(np.save, np.array(A)) + b"more", "damaged"),
    (saved(np.savez, A=np.array(A), v=np.arange(3)), "array 'v': expected a matrix"),
    (saved(scipy.io.savemat, {"title": "text"}), "'title' is no array of numbers"),
    (saved(scipy.io.savemat, {"A": np.array(A)})[:-9], "damaged"),
    (saved(scipy.io.savemat, {"A": np.eye(1)}).replace(b"\x09\0\0\0\x08", b"\x09\xf0\0\0\x08"), "damaged"),
    (saved(scipy.io.savemat, {"A": np.array([[2 / 3]])}), "If you mean 2/3"),
    (octave("sparse matrix", "nnz: 1, rows: 2, columns: 2", "3 1 1"), "not between 1 and 2"),
    (octave("range", "base: 1", "1 3 1"), "'range' is not read"),
    (boeing("rue", "2 2 1 0", "(3I2) (1I2) (2F4.1)", " 1 2 2", " 2", " 1.0"), "'rue' is not read"),
    (boeing("rua", "2 2 1 0", "(3I2) (1I2) (2F4.1)", " 1 2 2", " 2", "  15"), "move the point"),
    (b"MATLAB 7.3 MAT-file", "-v7"),
    (spreadsheet(), "spreadsheet as CSV"),
    (pickle.dumps(A), "a pickle"),
    (b"\x02\0\0\0\x03\0\0\0\x03\0\0\0\x80\0\0\0", "MeatAxe.*zpr"),
    ("# by hand\nscc2020\n2\n0 0 0\n", "PersistenceModule.load"),
    ("matrix field=3 rows=2 cols=2\n10\n03\n", "row 2, column 2: 3 is not the number of an element of GF.3."),
    ("matrix field=6 rows=1 cols=1\n1\n", "no such field"),
    ("1 2 2 2\n10\n0\n", "announces 4 entries, but 3 follow"),
    ("1 2 2 2\n10\n01\n11\n", "line 4: expected the end of the file"),
    ("permutation degree=3\n1 1 2\n", "3 is the image of no point"),
    ("polynomial field=2 degree=1\n1 1\n", "expected the end of the file, or a header"),
]


@pytest.mark.parametrize("content, message", REFUSED, ids=range(len(REFUSED)))
def test_what_is_refused(content, message, file):
    with pytest.raises(eq.InputError, match=message):
        eq.load_matrices(file(content))


@pytest.mark.parametrize(
    "content, message",
    [("scc2020\n2\n", "command persistence"), ("1,2\n3,4", "load_matrices"), (saved(np.save, A), ".npy file")],
)
def test_what_is_no_problem_file(content, message, file):
    with pytest.raises(eq.InputError, match=message):
        eq.load(file(content))


def test_a_pattern_takes_floats_of_any_value_and_size(file):
    matrix = scipy.sparse.coo_matrix(([0.1, 0.0], ([0, 1], [9999, 1])), shape=(10000, 10000))
    assert read_pattern(file(saved(scipy.sparse.save_npz, matrix))) == (10000, 10000, [(0, 9999)])


@pytest.mark.parametrize("first", [0, 1])
def test_triplets_are_never_taken_for_three_columns_in_silence(first, file):
    lines = [f"{k + first} {(k + 1) % 20 + first} -0.5\n" for k in range(20)]
    with pytest.raises(eq.InputError, match="triplets: or table:"):
        eq.load_matrices(path := file("".join(lines)))
    expected = [[Fraction(-1, 2) * (j == (i + 1) % 20) for j in range(20)] for i in range(20)]
    assert eq.load_matrices("triplets:" + path) == eq.load_matrices(file("".join(lines), "a.triplets")) == [expected]
    assert eq.load_matrices("table:" + path)[0].shape == (20, 3)
    with pytest.warns(eq.InputWarning, match="places 'i j'"):
        assert eq.load_matrices(file("".join(lines).replace("-0.5", "1")))[0].shape == (20, 3)
    for few in "".join(lines[:5]), ENTRIES:
        with pytest.warns(eq.InputWarning, match="places 'i j'"):
            assert eq.load_matrices(file(few))[0].shape == (5, 3)


@pytest.mark.parametrize(
    "content, field, rows",
    [
        ("matrix field=3 rows=2 cols=3\n12\n0\n002 # a remark\n", "GF(3)", [[1, 2, 0], [0, 0, 2]]),
        ('MeatAxeFileInfo := "matrix field=4 nor=1 noc=4";\n0123\n', "GF(4)", [[0, 1, "Z(4)", "Z(4)^2"]]),
        ("     1     9     1     4\r\n2348\r\n", "GF(9)", [["Z(3)", "Z(9)", "Z(9)^2", "Z(9)^6"]]),
        ("2 5 2 3\n3\n1\n", "GF(5)", [[0, 0, 1], [1, 0, 0]]),
        ("3 11 1 2\n 10  7\n", "GF(11)", [[10, 7]]),
        ("5 7 1 2\n-1 15\n", "GF(7)", [[6, 1]]),
        ("6 16 1 3\n2\n3\n15\n", "GF(16)", [["Z(16)", "Z(16)^4", "Z(16)^12"]]),
        ("matrix field=25 rows=1 cols=2\n5 8\n", "GF(25)", [["Z(25)", "Z(25)^2"]]),
        ("integer matrix rows=1 cols=2\n-3 40\n", "Q(i)", [[-3, 40]]),
        ("12 1 3 1\n2\n3\n1\n", "Q(i)", [[0, 1, 0], [0, 0, 1], [1, 0, 0]]),
    ],
)
def test_the_modes_of_the_meataxe(content, field, rows, file):
    (m,) = eq.load_matrices(file(gzip.compress(content.encode())))
    assert m.field == eq.Field(field) and m == eq.Matrix(rows, field)


def test_a_header_of_the_meataxe_that_could_be_a_row(file):
    path = file("6 11 1 4\n1 2 3 10\n")
    with pytest.warns(eq.InputWarning, match="read as a header"):
        assert eq.load_matrices(path)[0].shape == (1, 4)
    assert [eq.load_matrices(name + path)[0].shape for name in ("table:", "meataxe:")] == [(2, 4), (1, 4)]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert eq.load_matrices(file("1 2 3 4\n5 6 7 8\n"))[0].shape == (2, 4)


def test_a_module_of_the_meataxe_keeps_its_submodules(file):
    """On rows, [[1, 1], [0, 1]] fixes (0, 1)."""
    paths = file("1 2 2 2\n11\n01\n", "g.m1"), file("matrix field=2 rows=2 cols=2\n10\n01\n", "g.m2")
    V = load_meataxe(*paths)
    assert load_problem(",".join(paths)).representation == V and len(V.maps) == 2
    assert V.generated_by([[[0, 1]]]).dimension_vector == (1,) and V.generated_by([[[1, 0]]]).dimension_vector == (2,)
    cycles = file("12 1 3 2\n2 3 1\n2 1 3\n")
    assert load_meataxe(cycles, field="GF(3)").maps["a0"] @ [[1], [0], [0]] == [[0], [1], [0]]
    with pytest.raises(eq.InputError, match="name no field"):
        load_meataxe(cycles)
