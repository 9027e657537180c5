"""Results of each shape that the export has to prove, by name."""

import random
from fractions import Fraction

from helpers import K2, K3, SKEW, balanced_weight, dims, hidden, pencil, planted, random_sparse

import exactquiver as eq

H = 10**40
FIELDS = [
    "Q",
    "Q[a]/(a^4 + 1)",
    "Q[a]/(2*a^3 - 3)",
    "GF(2)",
    "GF(3)",
    "GF(4)",
    "GF(9)",
    "GF(101)",
    f"GF({2**89 - 1})",
]
LINES = eq.Representation(
    eq.Quiver([(j, 4) for j in range(4)], range(5)), [[[1], [0]], [[0], [1]], [[1], [1]], [[1], [3]]]
)
SQUARE = eq.Quiver([(0, 1), (0, 1), (1, 2), (1, 2), (0, 2)])


def _semistable(V, sigma):
    result = eq.semistability(V, sigma)
    assert result.semistable
    return result


def semistable():
    skew = [eq.Matrix(m) for m in SKEW]
    unstable, noise = planted(K3, [(3, 2), (2, 3)]), eq.Representation.random(K3, [5, 5])
    through = eq.Quiver([(0, 1), (1, 2), (2, 3)])
    doubled = eq.Quiver([(j, j + 1) for j in range(5) for _ in range(2)])
    cases = {
        "Kronecker (20, 21)": (eq.Representation.random(K3, [20, 21], gaussian=True), [21, -20]),
        "skew": (eq.Representation(K3, SKEW), ["1/7", "-1/7"]),
        "Jordan block": (hidden(pencil((1, 8))), [1, -1]),
        "irrational summands": (eq.Representation(K2, [[[1, 0], [0, 1]], [[0, 2], [1, 0]]], field="Q"), [H, -H]),
        "six layers": (planted(K3, [(2, 3)] * 6), [3, -2]),
        "nearly equal arrows": (eq.Representation(K3, [skew[0] * H + m for m in skew]), [1, -1]),
        "nearly unstable": (eq.Representation(K3, [unstable.maps[a] * H + noise.maps[a] for a in noise.maps]), [1, -1]),
        "zero maps": (eq.Representation(K2, [[[0, 0]], [[0, 0]]]), [0, 0]),
        "a zero map beside another": (eq.Representation(K2, [[[0]], [["i/3"]]]), [1, -1]),
        "weight where V is 0": (eq.Representation(eq.Quiver.linear(2), [[]], [2, 0]), [0, 5]),
        "no vertices": (eq.Representation(eq.Quiver([], []), [], []), []),
        "through weight 0": (eq.Representation.random(through, [2, 3, 3, 2]), [1, 0, 0, -1]),
        "through weighted vertices": (eq.Representation.random(through, [2] * 4), [2, -1, 1, -2]),
        "many paths": (eq.Representation.random(doubled, [1, 2, 4, 7, 10, 13]), [13, 0, 0, 0, 0, -1]),
        "around a loop": (eq.Representation.random(eq.Quiver([(0, 1), (1, 1), (1, 2)]), [1, 6, 6]), [6, 0, -1]),
        "around a cycle": (eq.Representation.random(eq.Quiver.cyclic(3), [2, 2, 2]), [-1, -1, 2]),
    }
    return {name: _semistable(*case) for name, case in cases.items()}


def near_walls():
    """Semistable for huge weights whose leading part lies on a wall."""
    star = eq.Representation.random(eq.Quiver([(j, 0) for j in range(1, 6)], range(6)), [3, 1, 1, 1, 1, 1])
    line = eq.Representation(eq.Quiver.linear(8), [[[1]]] * 7)
    flow = [0, *(H ** (j % 3) + j for j in range(7)), 0]
    huge = H**10
    return {
        "subspaces": _semistable(star, [-H, H - 1, H // 2, H // 2 + 1, H // 2 - 1, H // 2 + 1]),
        "line": _semistable(line, [after - before for before, after in zip(flow, flow[1:])]),
        "400 digits": _semistable(eq.Representation.random(SQUARE, [2, 3, 2]), [huge + 3, 2, -huge - 6]),
    }


def filtered():
    cases = {
        "pencils": (hidden(pencil(("wide", 1), ("wide", 2), (0, 2), (0, 1), ("tall", 2), ("tall", 2))), [1, -1]),
        "planted": (planted(K3, [(4, 1), (2, 3), (2, 3), (1, 4)], gaussian=True), ["3/5", "-2/5"]),
        "zero": (eq.Representation(K2, [[], []], [0, 0]), [1, -1]),
        "no arrows": (eq.Representation(eq.Quiver([], range(4)), [], [2, 1, 1, 3]), [1, 0, -H, 1]),
    }
    return {
        f"{name}, {ask.__name__}": ask(V, sigma)
        for name, (V, sigma) in cases.items()
        for ask in (eq.semistability, eq.king_maximizers, eq.harder_narasimhan)
    }


def sparse(count):
    """Every claim for small representations with many subrepresentations, cycles among them."""
    results = {}
    for seed in range(count):
        V, _ = random_sparse(seed, cyclic=seed % 3 == 0)
        rng = random.Random(seed)
        size = rng.choice([1, 10**7, H])
        sigma = [size * rng.randint(-2, 2) + rng.choice([0, 1, Fraction(-1, 3)]) for _ in dims(V)]
        tau = [rng.choice([1, 2, Fraction(size + 1, 5)]) for _ in dims(V)]
        results[f"verdict {seed}"] = eq.slope_semistability(V, sigma, tau)
        results[f"maximizers {seed}"] = eq.king_maximizers(V, sigma)
        results[f"filtration {seed}"] = eq.harder_narasimhan(V, sigma, tau)
    return results


def long_weights_over_small_fields():
    """The points (1, x, x^2) of a conic and (0, 0, 1) are in general position, and so are three points of a line."""
    conic = [[[1], [x], [y]] for x, y in [(0, 0), (1, 1), ("a", "a^2"), ("a^2", "a")]] + [[[0], [0], [1]]]
    five = eq.Representation(eq.Quiver([(j, 0) for j in range(1, 6)], range(6)), conic, field="GF(4)")
    three = eq.Representation(eq.Quiver([(j, 3) for j in range(3)], range(4)), [[[1], [0]], [[0], [1]], [[1], [1]]])
    N = 10**6
    return {
        "five points, GF(4)": eq.stability(five, [-N, N - 1, N // 2, N // 2 + 1, N // 2 - 1, N // 2 + 1]),
        "three points, GF(2)": eq.stability(three.change_field("GF(2)"), [N - 1, N - 2, 3, -N]),
        "three points, GF(3)": _semistable(three.change_field("GF(3)"), [N, N - 3, 3, -N]),
    }


def stable():
    shift = eq.Representation(eq.Quiver.loops(2), [[[0, 1], [0, 0]], [[0, 0], [1, 0]]])
    units = [[[int(i == j) for i in range(15)]] for j in range(15)]
    cases = {
        "four lines": (LINES, [1, 1, 1, 1, -2]),
        "four lines, GF(5)": (LINES.change_field("GF(5)"), [1, 1, 1, 1, -2]),
        "skew": (eq.Representation(K3, SKEW), ["1/7", "-1/7"]),
        "Kronecker (8, 12)": (eq.Representation.random(K3, [8, 12], gaussian=True), [3, -2]),
        "two nilpotent loops": (shift, [0]),
        "arrows of rank one": (eq.Representation(eq.Quiver.kronecker(15), units, field="GF(3)"), [1, -15]),
        "a heavy source": (eq.Representation(eq.Quiver.kronecker(15), units).dual(), [-1, 15]),
        "a point": (eq.Representation(eq.Quiver.linear(2), [[]], [1, 0]), [0, 5]),
        "a long cycle": (eq.Representation(eq.Quiver.cyclic(9), [[[1]]] * 9, field="GF(2)"), [0] * 9),
        "through weight 0": (eq.Representation.random(SQUARE, [2, 3, 2]), [1, 0, -1]),
    }
    results = {name: eq.stability(*case) for name, case in cases.items()}
    assert all(results.values())
    return results


def not_stable():
    results = {
        "a double line": eq.stability(LINES.change_field("GF(2)"), [1, 1, 1, 1, -2]),
        "a Jordan block": eq.stability(hidden(pencil((1, 3))), [1, -1]),
        "a direct sum": eq.stability(hidden(pencil((1, 1), (2, 1), (2, 1))), [1, -1]),
    }
    assert all(result.semistable and result.witness is not None for result in results.values())
    return results


def over(field, seed):
    """Each question about a small sparse representation, whose entries involve the generator if there is one."""
    rng = random.Random(seed)
    values = [0, 0, 1, -1, "1/5"] + ["a", "a^2/7 + 1"] * ("a" in field or field in ("GF(4)", "GF(9)"))
    field = field.replace("Q[a]/(a^4 + 1)", "Q[a]/(a^4 + a^3 + a^2 + a + 1)")

    def matrices(count, rows, cols):
        return [[[rng.choice(values) for _ in range(cols)] for _ in range(rows)] for _ in range(count)]

    V = eq.Representation(K3, matrices(3, 3, 2), field=field)
    W = eq.Representation(SQUARE, matrices(2, 3, 2) + matrices(2, 2, 3) + matrices(1, 2, 2), field=field)
    wide = [[[*row, 0, 0] for row in m[:2]] + m2 for m, m2 in zip(matrices(2, 2, 1), matrices(2, 1, 3))]
    results = {
        "stability": eq.stability(V, [3, -2]),
        "semistability": eq.semistability(W, balanced_weight(W, rng)),
        "maximizers": eq.king_maximizers(W, [2, -3, 1]),
        "filtration": eq.harder_narasimhan(W, [1, -2, 0]),
        "rank": eq.nc_rank(wide, field=field),
    }
    return {f"{name} over {field}": result for name, result in results.items()}
