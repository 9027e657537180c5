import json
import math
import pickle
import random
from decimal import Context, Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from helpers import K2, K3, balanced_weight, checked, hidden, planted, random_sparse

import exactquiver as eq
from exactquiver.algorithms.scaling import balancing, floating
from exactquiver.checker.objects.representation import Problem
from exactquiver.checker.rules import scaling
from exactquiver.cli.main import main

YOUNG = [[[1, 0]], [[0, 1]], [[1, -1]]]
WIDE = Context(prec=150)


def encloses(result, value, epsilon=Fraction(1, 10**12), power=1):
    checked(result)
    return result.lower**power <= value <= result.upper**power and result.upper <= (1 + epsilon) * result.lower


def beckner(exponents):
    """The square of the constant is the product of the (1 - p)^(1 - p) / p^p."""
    total = Fraction(0)
    for x, sign in [(1 - p, 1) for p in exponents] + [(p, -1) for p in exponents]:
        total += sign * x * Fraction(WIDE.ln(WIDE.divide(x.numerator, x.denominator))) if x else 0
    return Fraction(WIDE.exp(WIDE.divide(total.numerator, 2 * total.denominator)))


@pytest.mark.parametrize(
    "first, second, attained",
    [
        ("2/3", "2/3", True),
        ("999/1000", "7/10", True),
        ("1", "3/5", False),
        ("1", "1", True),
        (1 - Fraction(1, 10**40), "1/3", True),
        (1 - Fraction(1, 10**20), 1 - Fraction(1, 10**25 + 13), True),
    ],
)
def test_beckners_constant(first, second, attained):
    p, epsilon = [Fraction(first), Fraction(second)], Fraction(1, 10**100)
    p.append(2 - sum(p))
    result = eq.brascamp_lieb_constant(YOUNG, p, epsilon)
    assert encloses(result, beckner(p), epsilon) and result.attained is attained
    shown = Decimal(result.decimal).as_tuple()
    assert len(shown.digits) >= 97 and 2 * abs(Fraction(result.decimal) - beckner(p)) <= Fraction(10) ** shown.exponent


def test_hoelder_and_loomis_whitney_after_a_substitution():
    g = [[2, 1, 0], [0, 3, 1], [1, 0, 5]]
    assert encloses(eq.brascamp_lieb_constant([g] * 3, ["1/7", "2/7", "4/7"]), Fraction(1, 31))
    assert encloses(eq.brascamp_lieb_constant([g[:k] + g[k + 1 :] for k in range(3)], ["1/2"] * 3), Fraction(1, 31))


@pytest.mark.parametrize("exponents", [(2, 3, 3, 0), (4, 2, 2, 0), (1, 2, 2, 3)])
def test_the_gaussians_reach_the_lower_bound(exponents):
    maps = [sympy.Matrix(m) for m in [*YOUNG, [[3, 7]]]]
    result = eq.brascamp_lieb_constant(maps, [Fraction(k, 4) for k in exponents], "1e-9")
    A = [m.to_sympy() for m in result.gaussians]
    form = sum((k * B.T * a * B / 4 for k, B, a in zip(exponents, maps, A)), sympy.zeros(2))
    eighth_power = math.prod(a.det() ** k for a, k in zip(A, exponents)) / form.det() ** 4
    assert result.lower**8 <= Fraction(eighth_power.p, eighth_power.q) <= result.upper**8


def test_infinite_constants_and_the_capacity_zero():
    for exponents in ([1, 1, 1], ["1/4", "1/4", "3/2"]):
        result = checked(eq.brascamp_lieb_constant(YOUNG, exponents))
        assert not result and result.lower == float(result) == math.inf and result.attained is None
    assert result.witness.violating_subspace == [[1, 1]]
    result = checked(eq.capacity(eq.load("example:unstable").representation, [1, -1]))
    assert not result and result.upper == 0 and result.witness.basis(1) == [[1, -1]]
    assert checked(eq.capacity([[[1]]], [1, -2])).upper == 0


@pytest.mark.parametrize("size", [1, 10**40])
def test_a_change_of_basis_multiplies_by_determinants(size):
    V = eq.Representation.random(K3, [2, 3], gaussian=True)
    g, h = eq.Matrix([[size, 1, 0], [size, 2, 0], [5, "i", "1+i"]]), eq.Matrix([[1, size], [0, Fraction(1, 7)]])
    before, after = eq.capacity(V, [3, -2], "1e-30"), eq.capacity([g @ m @ h for m in V.maps.values()], [3, -2])
    assert encloses(after, before.lower * (2 * size**2) ** 2 / 7**6)
    assert encloses(eq.capacity(V, [1, "-2/3"]), before.lower, power=3)
    X = before.minimizer[1]
    ratio = eq.CompletelyPositiveMap(V, [3, -2])({1: X})[2].to_sympy().det() ** 2 / X.to_sympy().det() ** 3
    assert before.lower <= Fraction(str(sympy.expand(ratio))) <= before.upper


def test_the_capacity_is_the_product_over_the_layers(monkeypatch):
    calls, by_layers = [], balancing._by_layers
    monkeypatch.setattr(balancing, "_by_layers", lambda *given: calls.append(1) or by_layers(*given))
    rng, epsilon = random.Random(1), Fraction(1, 10**60)
    matrices = [[[rng.randint(1, 9) * (i <= j) for j in range(5)] for i in range(5)] for _ in range(3)]
    result = eq.capacity(hidden(eq.Representation(K3, matrices), gaussian=True), [1, -1], epsilon)
    assert encloses(result, math.prod(sum(m[i][i] ** 2 for m in matrices) for i in range(5)), epsilon)
    assert result.attained is False and calls


def test_a_tiny_entry_makes_the_infimum_attained():
    """For 1 and the matrix with 1 and d off the diagonal, the capacity is (1 + d)^2."""
    d, epsilon = Fraction(1, 10**30), Fraction(1, 10**50)
    result = eq.capacity([[[1, 0], [0, 1]], [[0, 1], [d, 0]]], epsilon=epsilon)
    assert encloses(result, (1 + d) ** 2, epsilon) and result.attained


def test_parts_at_vertices_of_weight_zero_do_not_count():
    V = eq.Representation(eq.Quiver([(1, 2), (2, 3), (3, 4)]), [[[2], [1]], [[1, 1]], [[1]]])
    assert not eq.stability(V, [1, 0, -1, 0]).polystable
    assert encloses(result := eq.capacity(V, [1, 0, -1, 0]), 9) and result.attained
    assert encloses(eq.capacity(V, [0] * 4), 1) and encloses(eq.capacity(eq.Representation.random(K2, [0, 0])), 1)


@pytest.mark.parametrize("seed", range(40))
def test_sparse_representations_of_random_quivers(seed):
    """The dual has the same infimum, up to the constants that the weights contribute."""
    V, rng = random_sparse(seed)
    sigma = next(
        (w for w in (balanced_weight(V, rng, 2) for _ in range(30)) if any(w) and eq.semistability(V, w)), None
    )
    sigma = sigma or [0] * len(V.quiver.vertices)
    assert checked(eq.scale(V, sigma, "1e-25")).error <= Fraction(1, 10**25)
    arrows = [(a.head, a.tail, a.name) for a in V.quiver.arrows]
    dual = eq.Representation(
        eq.Quiver(arrows, V.quiver.vertices), {a: m.T for a, m in V.maps.items()}, V.dimension_vector
    )
    ours, theirs = eq.capacity(V, sigma, "1e-25"), eq.capacity(dual, [-w for w in sigma])
    factor = math.prod(Fraction(abs(w)) ** (w * n) for w, n in zip(sigma, V.dimension_vector.values()))
    assert encloses(theirs, ours.lower * factor) and ours.attained == theirs.attained


@pytest.mark.parametrize("marginals", [(None, None), ([5, 2, 2, 0], None), (None, ["1/2", "1/4", "1/8", "1/8"])])
def test_default_marginals_and_tiny_errors(marginals):
    kraus = np.random.default_rng(0).integers(-9, 9, (3, 4, 4))
    result = checked(eq.scale_operator(kraus, *marginals, epsilon=1e-100))
    K = [np.array(result.g @ eq.Matrix(A) @ result.h, dtype=float) for A in kraus]
    uniform = sum(k.T @ k for k in K) if marginals[0] is None else sum(k @ k.T for k in K)
    assert result.error <= 1e-100 and np.allclose(uniform, np.eye(4) * (9 if marginals[0] else 1) / 4)


def test_operators_on_the_boundary():
    kraus = list(planted(K3, [(2, 2), (1, 1), (2, 2)]).maps.values())
    assert checked(eq.scale_operator(kraus, epsilon="1e-60")).error <= Fraction(1, 10**60)
    assert checked(eq.scale_operator([[[1, 2], [0, 3]]], [2, 1], [2, 1], "1e-60")).error <= Fraction(1, 10**60)


@pytest.mark.parametrize(
    "value, status",
    [(9.000008, "confirmed"), ("8.99999", "refuted"), (9.00001, "refuted"), (0, "refuted"), (math.inf, "refuted")]
    + [pytest.param(Fraction(10**5000), "refuted", id="long")]
    + [("9.000009", "inconclusive"), ("9.00000899999999", "confirmed")],
)
def test_a_tools_capacity(value, status):
    result = checked(
        eq.cross_check(eq.load("example:pencil").representation, [1, -1], capacity=value, tolerance="1e-6")
    )
    assert result.status == status and result.truth.lower < 9 < result.truth.upper


def test_a_tools_constant():
    def status(exponents, value):
        return checked(eq.cross_check(YOUNG, exponents, brascamp_lieb_constant=value)).status

    assert [status(["2/3"] * 3, x) for x in (np.sqrt(0.75), 0.75, np.inf)] == ["confirmed", "refuted", "refuted"]
    assert [status([2, 0, 0], x) for x in (np.inf, 1e300)] == ["confirmed", "refuted"]
    with pytest.raises(eq.InputError):
        status(["2/3"] * 3, np.nan)


def test_bad_input_and_limits():
    with pytest.raises(eq.InputError, match="without cycles"):
        eq.capacity(eq.load("example:loops").representation, [0])
    with pytest.raises(eq.InputError, match="Q or Q"):
        eq.capacity(eq.Representation(K2, [[[1]], [[1]]], field="GF(5)"))
    with pytest.raises(eq.InputError, match="sigma is missing"):
        eq.capacity(eq.Representation.random(eq.Quiver.linear(3), [1, 1, 1]))
    with pytest.raises(eq.InputError, match="positive"):
        eq.brascamp_lieb_constant(YOUNG, ["2/3"] * 3, 0)
    with pytest.raises(eq.LimitError, match="dividing sigma"):
        eq.capacity([[[2]]], [10**18, -(10**18)])


def test_huge_and_tiny_values_print_as_decimals():
    assert eq.capacity([[[10]]], [5000, -5000], "1e-4").decimal == "1.0000e10000"
    result = eq.capacity([[["1/30"]]], epsilon=100)
    assert result.decimal.startswith("0.00111") and pickle.loads(pickle.dumps(result)).upper == result.upper


@pytest.mark.parametrize("entry", ["1e-200", "1e200"])
def test_a_float_never_turns_a_positive_capacity_into_zero_or_infinity(entry):
    with pytest.raises(OverflowError, match="range of floats"):
        float(eq.capacity([[[entry]]]))
    assert float(eq.capacity([[[0]]])) == 0 and float(eq.capacity([[[3]]])) == pytest.approx(9)


def test_the_commands(capsys, tmp_path):
    proof = str(tmp_path / "proof.json")
    assert main(["bl-constant", "example:young", "--json", "--certificate", proof]) == 0
    assert json.loads(capsys.readouterr().out)["decimal"].startswith("0.866025403784")
    assert main(["verify", proof, "--problem", "example:young", "--no-flint"]) == 0
    assert main(["capacity", "example:pencil", "--epsilon", "1e-3"]) == 0
    assert "Capacity 9.000 " in capsys.readouterr().out
    assert main(["capacity", "example:pencil", "--compare", "9.1", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["status"] == "refuted"


@pytest.mark.parametrize("gaussian", [False, True])
def test_long_cholesky_factors_by_halves(gaussian, monkeypatch):
    monkeypatch.setattr(floating, "BY_ROWS", 2)
    A = eq.Representation.random(K2, [7, 7], gaussian=gaussian).maps["a0"]
    h = eq.Matrix(balancing.upper_root((A @ A.H)._exact, 100)).to_sympy()
    unit = np.linalg.solve(np.array(h, dtype=complex), np.array(A, dtype=complex))
    assert h.is_upper and np.allclose(unit @ unit.conj().T, np.eye(7), atol=1e-11)


def test_a_large_scaling_is_checked_alike_with_and_without_rounding():
    V = eq.Representation.random(K3, [50, 51])
    certificate = eq.scale(V, [51, -50], "1e-6").certificate
    operators, problem = certificate["claim"]["scaling"], Problem(certificate["problem"], "")
    for factor in ("505/10", "50497/1000", "50502/1000", "501/10"):  # the square root of N is 50.4975...
        given = scaling._read(problem.V, [51, -50], operators | {"scalars": [factor] * 3})
        assert scaling.rounded_value([51, -50], *given) == math.floor(
            scaling._value([51, -50], *scaling.marginals(*given))
        )
