"""Reading families, taking their fibres, and their files, commands and supplements."""

import json
import pickle
import random

import pytest
import sympy
from known_families import K1, L1, burau, points, t

import exactquiver as eq
from exactquiver.checker.arithmetic import base, fast, parametric
from exactquiver.cli.main import main
from exactquiver.display.proposition import document


def entry(x, **options):
    return eq.Family(L1, [[[x]]], **options).maps["a0"][0, 0]


@pytest.mark.parametrize(
    "given, read",
    [
        ("(t^2 - 1)/(2t + 2)", "1/2*t-1/2"),
        ("2t(t - 1) - t^-1", "(2*t^3-2*t^2-1)/t"),
        ("t**(-2)/3", "(1/3)/t^2"),
        ("-t^2", "-t^2"),
        ("0.5 t + i", "1/2*t+i"),
        ((t + sympy.I) / (t**2 + 1), "1/(t-i)"),
        (sympy.Poly(t**2 + 1, t), "t^2+1"),
        (7, "7"),
    ],
)
def test_entries_are_read_in_lowest_terms_and_read_back(given, read):
    assert entry(given) == read == entry(read)


def test_other_names_and_fields():
    assert entry("q^2 s", parameter="q", values={"s": "1/q"}) == "q"
    assert entry(sympy.sqrt(2) * t, field="Q(sqrt(2))") == "a*t"
    assert [eq.Family(L1, [[[x]]]).field for x in ("t", "t + i")] == ["Q", "Q(i)"]


@pytest.mark.parametrize(
    "given, options, message",
    [
        ("s + t", {}, r"row 1, column 1.*one parameter.*values=\{'s': 2\}"),
        ("t", {"parameter": ["t", "s"]}, "several parameters"),
        ("1/(t - t)", {}, "divides by zero"),
        ("t^(1/2)", {}, "exponents must be integers"),
        ("1/2t", {}, "ambiguous"),
        ("__import__('os')", {}, "cannot read"),
        (0.5 * t, {}, "float"),
        ("t", {"field": "GF(5)"}, "over Q or a number field"),
        (sympy.Symbol("i") * t, {}, "i is not the parameter"),
        ("2e-1", {"parameter": "e"}, "ambiguous"),
        ("i", {"parameter": "i"}, "name of a number"),
        ("t", {"values": {"t": 1}}, "names other than t"),
    ],
)
def test_bad_input(given, options, message):
    with pytest.raises(eq.InputError, match=message):
        entry(given, **options)


def test_limits():
    with pytest.raises(eq.LimitError, match="degree"):
        entry("(t^100)^100")
    with pytest.raises(eq.LimitError, match="time limit"):
        burau(12).stability(time_limit=0.01)


def test_sage_functions():
    pytest.importorskip("sage")
    import sage.all__sagemath_flint  # noqa: F401
    from sage.rings.rational_field import QQ

    x = QQ["t"].gen()
    assert [entry(f) for f in (x**2 / 2, (x + 1) / (2 * x))] == ["1/2*t^2", "(1/2*t+1/2)/t"]


def test_fibres():
    F = eq.Family(L1, [[["t^2 + 1/t"]]])
    assert F.at("1/2").maps["a0"] == [["9/4"]] and F.at("i").maps["a0"] == [["-1-i"]]
    for V in (F.at(sympy.sqrt(2)), F.at("t^2 - 2"), F.at("a", field="Q(sqrt(2))")):
        assert V.field == "Q[a]/(a^2-2)" and V.maps["a0"][0, 0] == V.field("2 + a/2")
    assert F.at(-sympy.I) == F.at("-i") and F.at(-sympy.sqrt(2)) == F.at("-a", field="Q(sqrt(2))")
    for place, message in ((0, "pole"), ("t^2 - 1", "reducible"), (0.5, "float")):
        with pytest.raises(eq.InputError, match=message):
            F.at(place)
    reductions = eq.Representation(L1, [[["5/3"]]]).reductions()
    assert reductions.at(2).maps["a0"] == [[1]] and reductions.poles == (3,)
    for place, message in ((3, "pole"), (4, "not a prime")):
        with pytest.raises(eq.InputError, match=message):
            reductions.at(place)


def test_what_does_not_fit_is_refused():
    F = eq.Family(L1, [[["t"]]])
    for call, message in (
        (lambda: eq.Representation(L1, [[["i"]]]).reductions(), "rational entries"),
        (lambda: F.hom(eq.Family(L1, [[["q"]]], parameter="q")), "different bases"),
        (lambda: F.hom(eq.Representation(L1, [[[1]]], field="GF(2)")), "GF"),
        (lambda: eq.stability(F, [0]), "its own methods"),
        (lambda: eq.Family(eq.Algebra(L1, ["a0^2"]), [[["t"]]]), "A.quiver"),
        (F.nc_rank, "two vertices"),
    ):
        with pytest.raises(eq.InputError, match=message):
            call()


def test_files_and_pickles(tmp_path):
    F = eq.Family(K1, [[["(a q + 1)/(q - a)", 0], ["1/2", "q^3"]]], parameter="q", field="Q(sqrt(5))")
    eq.Problem(F, [1, -1]).save(tmp_path / "f.json")
    data, loaded = json.loads((tmp_path / "f.json").read_text()), eq.load(tmp_path / "f.json").representation
    assert (data["format"], data["parameters"]) == ("exactquiver/3", ["q"])
    assert loaded.maps == F.maps and loaded.field == F.field and pickle.loads(pickle.dumps(F)) == F


def test_a_certificate_is_held_against_the_family():
    F, V = eq.Family(K1, [[["t"]]]), eq.Representation(K1, [[[6]]])
    result, by_primes = F.semistability([1, -1]), V.reductions().semistability([1, -1])
    assert eq.verify(result, F) and eq.verify(by_primes, V)
    hidden = result.certificate  # t^2/t has a pole in place of the exception
    hidden["problem"]["matrices"] = [[[["2", {"re": ["1"]}]], [["1", {"re": ["1"]}]]]]
    hidden["claim"]["exceptions"] = []
    for certificate, other, message in (
        (result, eq.Family(K1, [[["2t"]]]), "matrix of arrow"),
        (hidden, F, "another denominator"),
        (result, eq.Problem(F, [2, -2]), "sigma differs"),
        (result, V, "about a family"),
        (by_primes, F, "parameters"),
        (V.semistability([1, -1]), F, "one representation"),
    ):
        with pytest.raises(eq.CertificateError, match=message):
            eq.verify(certificate, other)


def test_the_command(tmp_path, capsys):
    proof = str(tmp_path / "proof.json")
    assert main(["family", "example:four-lines", "--certificate", proof]) == 0
    assert "Stable for all t except t = 0 and t = 1" in capsys.readouterr().out
    assert main(["verify", proof, "--problem", "example:four-lines"]) == 0
    capsys.readouterr()
    for ask in ("semistable", "hn", "hom"):
        assert main(["family", "example:four-lines", "--ask", ask, "--json"]) == 0
        assert json.loads(capsys.readouterr().out)["complete"]
    assert main(["family", "example:skew", "--primes", "--ask", "ncrank", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["generic"] == 3
    assert main(["family", "example:skew"]) == main(["stable", "example:four-lines"]) == 2
    assert "--primes" in (errors := capsys.readouterr().err) and "'family'" in errors


def test_the_proposition_shows_the_polynomial():
    result = points((1, 0), (0, 1), (1, 1), (1, "t")).stability([-2, 1, 1, 1, 1])
    text = document(result.certificate, result.statement).replace(" ", "")
    assert r"ifandonlyif$t\ne0$and$t\ne1$" in text and r"\[t(t-1).\]" in text and "Chevalley" not in text


@pytest.mark.parametrize("flint", [True, False])
@pytest.mark.parametrize("polynomial", [(0, 1), (1, 0, 1), (-3, 0, 0, 2)])
def test_the_products_and_determinants_of_the_checker(polynomial, flint):
    rng, K, a = random.Random(0), base.Field(0, polynomial), sympy.Symbol("a")
    modulus = sum(c * a**k for k, c in enumerate(polynomial))

    def expression(M):
        def term(m):
            return sum(
                (
                    sympy.Matrix(m.rows, m.cols, list(map(int, x.entries()))) * a**j / m.den
                    for j, x in enumerate(m.parts)
                ),
                sympy.zeros(m.rows, m.cols),
            )

        return sum((term(m) * t**k for k, m in enumerate(M.terms)), sympy.zeros(M.rows, M.cols))

    def drawn():
        def table():
            return fast.dense(2, 2, [rng.randint(-255, 255) for _ in range(4)], 0)

        return parametric.Parametric(
            K, 2, 2, [base.Matrix(K, 2, 2, [table() for _ in range(K.degree)], d) for d in (1, 6)]
        )

    def reduced(f):
        return sympy.rem(sympy.expand(f), modulus, a).expand()

    with fast.using_flint(flint):
        X, Y = drawn(), drawn()
        product, row = X * Y, parametric.determinant(X)
        found = expression(parametric.Parametric(K, 1, 1, [row.select([0], [k]) for k in range(row.cols)]))[0, 0]
    assert (expression(product) - expression(X) * expression(Y)).applyfunc(reduced).is_zero_matrix
    assert sympy.cancel(found / reduced(expression(X).det())).is_positive
