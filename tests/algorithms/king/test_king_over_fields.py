"""King's criterion over tiny fields, where listing every subrepresentation is a complete oracle; and number fields."""

import itertools
import random
import subprocess
import sys
from fractions import Fraction
from functools import cache

import pytest
from helpers import K3, answer, checked, dims, dot, enumerated_maximizers, planted, random_quiver, rules

import exactquiver as eq
from exactquiver.algorithms.king.deciding import decide
from exactquiver.algorithms.king.short_weights import by_short_weights
from exactquiver.algorithms.king.walls import in_rays
from exactquiver.algorithms.search import Search, Semistable
from exactquiver.algorithms.turns import answer_of
from exactquiver.quivers.module import dims_of
from exactquiver.quivers.weight import primitive

# Elements are 0, ..., q - 1. In GF(4) they are 0, 1, a, a + 1.
TIMES_4 = [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]


def plus(q, x, y):
    return x ^ y if q == 4 else (x + y) % q


def times(q, x, y):
    return TIMES_4[x][y] if q == 4 else x * y % q


def combination(q, scalars, vectors, n):
    total = (0,) * n
    for c, vector in zip(scalars, vectors):
        total = tuple(plus(q, x, times(q, c, y)) for x, y in zip(total, vector))
    return total


@cache
def subspaces(q, n):
    """Each as the set of its vectors, with its dimension."""
    found = {frozenset([(0,) * n]): 0}
    for dimension in range(1, n + 1):
        for U, x in itertools.product(list(found), itertools.product(range(q), repeat=n)):
            found.setdefault(frozenset(combination(q, (1, c), (u, x), n) for u in U for c in range(q)), dimension)
    return found


def subdimensions(q, sizes, arrows):
    def is_invariant(W):
        return all(combination(q, x, list(zip(*m)), sizes[h]) in W[h] for t, h, m in arrows for x in W[t])

    families = itertools.product(*(subspaces(q, n) for n in sizes))
    return {tuple(subspaces(q, n)[U] for n, U in zip(sizes, W)) for W in families if is_invariant(W)}


def polygon(subs, sigma, whole):
    """The Harder-Narasimhan type: each step has the greatest slope from the one before, then the greatest dimension."""
    last, layers = (0,) * len(whole), []
    while last != whole:
        steps = [tuple(x - y for x, y in zip(e, last)) for e in subs if sum(e) > sum(last)]
        layers.append(max(steps, key=lambda d: (Fraction(dot(sigma, d), sum(d)), sum(d))))
        last = tuple(x + y for x, y in zip(last, layers[-1]))
    return layers


@pytest.mark.parametrize("q", [2, 3, 4])
@pytest.mark.parametrize("seed", range(14))
def test_against_all_subrepresentations(q, seed):
    rng = random.Random(f"{q} {seed}")
    Q = random_quiver(rng, 3, rng.randint(2, 5), cyclic=seed % 2)
    sizes = tuple(rng.randint(1, 3 if q == 2 else 2) for _ in range(3))
    arrows = [
        (t, h, [[rng.choice([0, *range(q)]) for _ in range(sizes[t])] for _ in range(sizes[h])]) for t, h, _ in Q.arrows
    ]
    names = ["0", "1", "a", "a+1"] if q == 4 else range(q)
    V = eq.Representation(Q, [[[names[x] for x in row] for row in m] for _, _, m in arrows], sizes, field=f"GF({q})")
    subs, small = subdimensions(q, sizes, arrows), [rng.randint(-3, 3) for _ in sizes]
    large = [w * 10**6 + rng.randint(-2, 2) for w in small]
    for sigma, algorithm in [(small, "wong"), (small, "wong-exact"), (small, "doubling"), (large, "auto")]:
        assert answer(checked(eq.king_maximizers(V, sigma, algorithm=algorithm))) == enumerated_maximizers(subs, sigma)
    assert list(map(dims, checked(eq.harder_narasimhan(V, large)).type)) == polygon(subs, large, sizes)


@pytest.mark.parametrize("seed", range(40))
def test_short_weights_against_all_subrepresentations(seed):
    """Half the weights are positive combinations of short ones that work, and the others are moved off those."""
    rng = random.Random(seed)
    Q, sizes = eq.Quiver([(0, 1), (0, 1), (1, 2), (1, 2), (0, 2), (3, 2), (3, 1)], range(4)), (2, 2, 2, 1)
    arrows = [(t, h, [rng.choices((0, 1), k=sizes[t]) for _ in range(sizes[h])]) for t, h, _ in Q.arrows]
    V, subs = eq.Representation(Q, [m for _, _, m in arrows], sizes, field="GF(2)"), subdimensions(2, sizes, arrows)
    balanced = [w for w in itertools.product(range(-4, 5), repeat=4) if any(w) and not dot(w, sizes)]
    chosen = rng.choices([w for w in balanced if all(dot(w, e) <= 0 for e in subs)], k=3)
    chosen += rng.choices(balanced, k=seed % 2)
    amounts = [rng.randrange(10**39, 10**40) for _ in chosen]
    sigma = primitive([dot(amounts, column) for column in zip(*chosen)], sizes)

    def for_ray(ray):
        yield 1
        return decide(V._module, ray, Search())

    outcome = answer_of(by_short_weights(V._module, sigma, for_ray))
    if max(map(abs, sigma)) <= 4:
        assert outcome is None
    elif isinstance(outcome, Semistable):
        terms = outcome.proof.terms
        assert all(c > 0 and max(dot(ray, e) for e in subs) == 0 for c, ray, _ in terms)
        assert tuple(sum(c * ray[v] for c, ray, _ in terms) for v in range(4)) == sigma
    else:
        assert dims_of(outcome.sub) in subs and dot(sigma, dims_of(outcome.sub)) > 0


def test_rays_stay_short_on_many_vertices():
    """The King cone of a thin path is spanned by its arrows, so the coefficients are the flow through them."""
    n, rng = 25, random.Random(0)
    flow = [0, *(rng.randrange(10**60) for _ in range(n - 1)), 0]
    walls = [[int(v >= k) for v in range(n)] for k in range(1, n)]
    terms = in_rays([flow[v + 1] - flow[v] for v in range(n)], [1] * n, walls)
    assert all(c > 0 and max(map(abs, ray)) == 1 and max(dot(ray, e) for e in walls) <= 0 for c, ray in terms)
    assert [sum(c * sum(ray[:k]) for c, ray in terms) for k in range(n + 1)] == flow


@pytest.mark.parametrize("nudge", [-1, 0, 1])
@pytest.mark.parametrize("field", ["GF(9)", "GF(101)"])
def test_a_combination_of_short_weights_at_a_wall(field, nudge, tmp_path):
    Q = eq.Quiver([(0, 1), (0, 1), (0, 1), (1, 2), (1, 2), (1, 2), (2, 3), (2, 3), (2, 3)])
    lower, upper = (3, 3, 3, 3), (3, 2, 2, 3)
    V = planted(Q, [lower, upper], seed=1).change_field(field)
    a, b = 3 * 10**30 + 7**30, 10**30 + 3**50
    sigma = [a + 5 * nudge, b - 6 * nudge, -b, -a]  # so sigma(lower) = -3 nudge
    result = checked(eq.semistability(V, sigma))
    assert result.semistable == (nudge >= 0) and checked(eq.stability(V, sigma)).stable == (nudge > 0)
    if nudge == 0:
        assert "combination" in rules(result)
        for filtered in (eq.jordan_holder, eq.socle_filtration):
            assert dims(checked(filtered(V, sigma)).filtration[1]) == lower
        eq.write_supplement(result, tmp_path / "paper", coq=True)
        done = subprocess.run([sys.executable, "check.py"], cwd=tmp_path / "paper", capture_output=True, text=True)
        assert done.returncode == 0 and result.statement in done.stdout


@pytest.mark.parametrize("algorithm", ["auto", "doubling"])
def test_a_pencil_that_is_singular_at_every_point_of_its_field(algorithm):
    V = eq.Representation(
        eq.Quiver.kronecker(2), [[[1, 0, 0], [0, 0, 0], [0, 0, 1]], [[0, 0, 0], [0, 1, 0], [0, 0, 1]]], field="GF(2)"
    )
    result = checked(eq.semistability(V, [1, -1], algorithm=algorithm))
    assert result.semistable and "GF(2)" in result.statement


@pytest.mark.parametrize("algorithm", ["wong", "wong-exact", "doubling"])
@pytest.mark.parametrize("field", ["Q", "Q(zeta_5)", "Q[a]/(a^5-a-1)", "Q[a]/(2*a^2-3)", "GF(27)", f"GF({2**89 - 1})"])
def test_a_filtration_hidden_by_the_generator(field, algorithm):
    V = planted(K3, [(2, 1), (2, 3)], seed=3).change_field(field)
    a = V.field.generator if V.field.degree > 1 else 7
    g = {v: [[int(i == j) + int(i > j) * (a + i - 2 * j) ** 2 for j in range(4)] for i in range(4)] for v in (1, 2)}
    before, after = (checked(eq.harder_narasimhan(U, [1, 0], algorithm=algorithm)) for U in (V, V.change_basis(g)))
    assert list(map(dims, after.type)) == [(2, 1), (2, 3)]
    moved = {v: before.filtration[1].basis(v) @ eq.Matrix(g[v], field=field).T for v in (1, 2)}
    assert after.filtration[1] == after.representation.subrepresentation(moved)


def test_the_rank_depends_on_the_field():
    assert [eq.nc_rank([[[1, 2], [2, 1]]], field=field).rank for field in ("Q", "GF(3)")] == [2, 1]
    projections = [[[1, 1, 0]], [[0, 1, 1]], [[1, 0, 1]]]
    assert [bool(checked(eq.brascamp_lieb(projections, [1, 1, 1], field=F))) for F in ("Q", "GF(2)")] == [True, False]


def test_scaling_names_the_field_that_it_refuses():
    V = eq.Representation(K3, [[[1]]] * 3, field="GF(5)")
    for call in (
        lambda: eq.scale(V, [1, -1], "1/10"),
        lambda: eq.scale_operator(V, [1], [1], "1/10"),
        lambda: eq.semistability(V, [1, 0], algorithm="sinkhorn"),
        lambda: eq.cross_check(V, [1, -1], g=[[1.0]], h=[[1.0]]),
    ):
        with pytest.raises(eq.InputError, match=r"GF\(5\)"):
            call()
