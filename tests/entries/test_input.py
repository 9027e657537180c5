import json
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import flint
import gmpy2
import networkx as nx
import numpy as np
import pytest
import scipy.sparse
import sympy
from helpers import K2
from hypothesis import given
from hypothesis import strategies as st

import exactquiver as eq

G = eq.GaussianRational
HALF = Fraction(1, 2)


def entry(x):
    return eq.Matrix([[x]])[0, 0]


@pytest.mark.parametrize(
    "value, spellings",
    [
        (
            G(2, 3),
            [
                "2+3i",
                "2 + 3*I",
                "(2+3j)",
                "3im + 2",
                "2+3*E(4)",
                "2 + 3 i",
                "+2+i*3",
                "2.0+30e-1i",
                2 + 3 * sympy.I,
                sympy.QQ_I(2, 3),
            ],
        ),
        (
            G(HALF, HALF),
            ["(1+i)/2", "1/2+1/2*i", "1/2+i/2", "1/2+1/2i", "1//2 + 1//2*im", "1/(1-i)", ".5+.5I", 1 / (1 - sympy.I)],
        ),
        (G(0, -1), ["-i", "\u2212i", "E(4)^3", "i**-1", "0-i", "0-1i", "\u00a0-I "]),
        (
            -4,
            [
                -4,
                "-4",
                "\u22124",
                "-2^2",
                "-04",
                np.int8(-4),
                gmpy2.mpz(-4),
                flint.fmpz(-4),
                sympy.Integer(-4),
                "-4e0",
                "(1+i)^4",
            ],
        ),
        (
            Fraction(1, 10),
            [
                "0.1",
                "1e-1",
                "1/10",
                Decimal("0.1"),
                gmpy2.mpq(1, 10),
                flint.fmpq(1, 10),
                sympy.Rational(1, 10),
                "1/5/2",
            ],
        ),
        (2**64 - 1, [np.uint64(2**64 - 1), "2^64-1"]),
    ],
)
def test_spellings(value, spellings):
    for spelling in spellings:
        assert entry(spelling) == value and isinstance(entry(spelling), type(value)), spelling


@pytest.mark.parametrize(
    "bad, message",
    [
        ("sqrt(2)", "'sqrt' is not allowed"),
        (sympy.sqrt(2), r"sqrt\(2\) is not a number of Q\(i\)"),
        (sympy.Symbol("t"), "t is not a number"),
        ("E(3)", "'E' is not allowed"),
        ("2^(1/2)", "exponents must be integers"),
        ("__import__('os')", "unexpected"),
        ("1/0", "divides by zero"),
        ("3/4j", "ambiguous"),
        ("1,5", "with a point"),
        ("1 000", "unexpected '000'"),
        ("2\u00b2", "unexpected|not allowed"),
        ("", "ends too early"),
        ("(1", "ends too early"),
        (True, "not a number"),
        (None, "not a number"),
        ([1], "not a number"),
        (Decimal("NaN"), "not allowed"),
    ],
)
def test_refused_entries(bad, message):
    with pytest.raises(eq.InputError, match=f"row 1, column 1: .*({message})"):
        entry(bad)


@pytest.mark.parametrize(
    "large",
    [
        "1e999999999",
        "1e-999999999",
        "9^999999999",
        "(9^9999)^9999",
        "1" * 100_001,
        "(" * 5000,
        Decimal("1e999999999"),
        1 << 400_000,
    ],
    ids=range(8),
)
def test_oversized_entries(large):
    with pytest.raises(eq.LimitError):
        entry(large)


@given(st.fractions(), st.fractions())
def test_printed_numbers_read_back(real, imag):
    assert entry(repr(G(real, imag))) == G(real, imag)


@given(st.text("0123456789+-*/^(). eEiIjm_,\u2212", max_size=14) | st.text(max_size=8))
def test_fuzzed_entries_are_read_or_refused(text):
    try:
        value = entry(text)
    except eq.ExactQuiverError as error:
        assert "row 1, column 1" in str(error)
    else:
        assert entry(f"2*({text})") == 2 * value


trees = st.recursive(
    st.sampled_from([(str(n), sympy.Integer(n)) for n in range(1, 8)] + [("I", sympy.I)]),
    lambda inner: st.tuples(inner, inner).flatmap(
        lambda p: st.sampled_from(
            [
                (f"({p[0][0]}+{p[1][0]})", p[0][1] + p[1][1]),
                (f"(-{p[0][0]}*{p[1][0]}-3)", -p[0][1] * p[1][1] - 3),
                (f"({p[0][0]}/7*{p[1][0]}^2)", p[0][1] / 7 * p[1][1] ** 2),
            ]
        )
    ),
    max_leaves=6,
)


@given(trees)
def test_the_parser_agrees_with_sympys_arithmetic(tree):
    assert sympy.sympify(entry(tree[0])) == tree[1].expand()


def test_matrices_of_each_kind():
    rows = [[1, 2, 0], [4, 5, 6]]
    kinds = [
        tuple(map(tuple, rows)),
        sympy.Matrix(rows),
        np.array(rows),
        np.array(rows, dtype=object),
        flint.fmpz_mat(rows),
    ]
    kinds += [flint.fmpq_mat(rows), scipy.sparse.csr_matrix(rows), [np.array(row) for row in rows]]
    assert all(eq.Matrix(kind).tolist() == rows for kind in kinds)
    for empty in (np.zeros((0, 3), dtype=int), sympy.zeros(0, 3), flint.fmpz_mat(0, 3)):
        assert eq.Representation(K2, [empty, []]).dimension_vector == {1: 3, 2: 0}
    for bad in (np.zeros(3, dtype=int), np.eye(2) / 2, "[[1]]", [1, 2], {1: [2]}):
        with pytest.raises(eq.InputError):
            eq.Matrix(bad)


def test_quivers_of_each_kind():
    ends = [(0, 1), (0, 1), (1, 2)]
    graph = nx.MultiDiGraph(ends)
    for Q in (
        eq.Quiver(graph),
        eq.Quiver("0--1-2"),
        eq.Quiver("0-1, 0-1-2"),
        eq.Quiver.from_adjacency(nx.to_numpy_array(graph)),
    ):
        assert eq.Quiver(ends) == Q
    graph = nx.DiGraph([("x", "y", {"name": "f"})])
    graph.add_node("alone")
    assert eq.Quiver(graph) == eq.Quiver([("x", "y", "f")], ["x", "y", "alone"])
    theirs = SimpleNamespace(
        adjacency_matrix=lambda: [[0, 2], [0, 0]], vertices=lambda: ["a", "b"]
    )  # as QuiverTools has
    assert eq.Quiver(theirs) == eq.Quiver("a--b")
    for bad in (nx.Graph(ends), "a->b", "a--", 5, np.array([[0, 3], [0, 0]])):
        with pytest.raises(eq.InputError):
            eq.Quiver(bad)


def test_arrays_of_weights_hold_the_values():
    assert np.array(eq.Weight(K2, [5, -7])).tolist() == [5, -7]


def test_forms_in_indexed_variables_and_with_floats():
    a, t = sympy.IndexedBase("a"), sympy.Symbol("t")
    assert eq.nc_rank(sympy.Matrix([[a[0], a[1]], [2 * a[0], 2 * a[1]]])).rank == 1
    assert eq.nc_rank(sympy.Matrix(sympy.MatrixSymbol("M", 2, 2))).rank == 2
    assert eq.rationalize(sympy.Matrix([[0.1 * t, 1]]), decimals=2) == sympy.Matrix([[t / 10, 1]])


CLEAN = {
    "dimensions": {"1": 2, "\u03b1\u00e9": 1},
    "arrows": [{"name": "\u7bad", "tail": "1", "head": "\u03b1\u00e9", "matrix": [[1, "1/10"]]}],
    "sigma": {"1": 1, "\u03b1\u00e9": -2},
}
TEXT = json.dumps(CLEAN, ensure_ascii=False, indent=1)


def loaded(tmp_path, data):
    path = tmp_path / "problem.json"
    path.write_bytes(
        data if isinstance(data, bytes) else data.encode() if isinstance(data, str) else json.dumps(data).encode()
    )
    return eq.load(path)


@pytest.mark.parametrize(
    "variant",
    [
        *(TEXT.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32")),
        TEXT.replace("\n", "\r\n"),
        TEXT.replace('"tail": "1"', '"tail": 1'),
        TEXT.replace('"1/10"', "0.1"),
        TEXT.replace('"1": 2', '"1": "2"'),
        TEXT.replace('"1": 2', '"1": 2.0'),
        CLEAN | {"sigma": [1, -2]},
        CLEAN | {"sigma": ["1", "\u22122"], "tau": None, "format": "exactquiver/1"},
    ],
    ids=range(12),
)
def test_files_as_people_save_them(variant, tmp_path):
    assert loaded(tmp_path, variant) == loaded(tmp_path, CLEAN)


@pytest.mark.parametrize(
    "bad, message",
    [
        (CLEAN | {"sigam": 1}, "unknown key 'sigam'; did you mean 'sigma'"),
        (TEXT.replace('"head"', '"haed"'), "arrow '\u7bad' has the unknown key 'haed'"),
        (TEXT.replace('"tail": "1"', '"tail": "2"'), "arrow '\u7bad': unknown vertex '2'"),
        (TEXT.replace('"tail": "1"', '"tail": "1", "tail": "1"'), "'tail' appears twice"),
        (CLEAN | {"arrows": CLEAN["arrows"] * 2}, "two arrows are named"),
        (CLEAN | {"sigma": {"1": 1, "x": 1}}, "sigma: unknown vertex 'x'"),
        (CLEAN | {"format": "exactquiver/2"}, "unknown format"),
        (TEXT.replace('"1/10"', "NaN"), "NaN"),
        (TEXT.replace('"1/10"', "true"), "row 1, column 2"),
        (TEXT[:-9], "not valid JSON at line"),
        (TEXT.encode("latin-1", "replace"), "line 4 is not UTF-8"),
        ({"dimensions": {}}, "lacks the key 'arrows'"),
        ([], "must be a JSON object"),
        ("", "not valid JSON"),
    ],
    ids=range(14),
)
def test_bad_files_name_the_place(bad, message, tmp_path):
    with pytest.raises(eq.InputError, match=f"problem.json: .*{message}"):
        loaded(tmp_path, bad)


@pytest.mark.parametrize(
    "large",
    [
        TEXT.replace('"1/10"', "1e999999999"),
        TEXT.replace('"1/10"', "1e" + "9" * 30),
        TEXT.replace('"1/10"', "1" * 100_001),
        TEXT.replace('"1": 2', '"1": 1000000000'),
        "[" * 100_000,
        TEXT[:-1] + ', "meta": ' + "[" * 80 + "]" * 80 + "}",
    ],
    ids=range(6),
)
def test_oversized_files(large, tmp_path):
    with pytest.raises(eq.LimitError):
        loaded(tmp_path, large)


def test_saving_loses_nothing(tmp_path):
    meta = ', "meta": {"x": [0.1, 0.12345678901234567890123, null, ' + "7" * 5000 + "]}}"
    problem = loaded(tmp_path, TEXT.replace('"1/10"', "9" * 5000)[:-1] + meta)
    problem.save(tmp_path / "again.json")
    assert eq.load(tmp_path / "again.json") == problem
    assert problem.meta["x"][:2] == [0.1, Decimal("0.12345678901234567890123")]
    assert problem.representation.maps["\u7bad"][0, 0:2] == [[1, 10**5000 - 1]]


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    path, result = tmp_path / "proof.json", eq.null_cone(eq.load("example:loops").representation)
    path.write_text("old")

    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(eq.InputError, match="No space left"):
        result.save(path)
    assert path.read_text() == "old" and list(tmp_path.iterdir()) == [path]
