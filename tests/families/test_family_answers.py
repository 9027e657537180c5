"""Answers for whole families, against theorems, planted places, and enumeration in every small fibre."""

import itertools
import random
from fractions import Fraction

import pytest
import sympy
from known_families import K1, K3, L1, L2, burau, degenerating, points, t

import exactquiver as eq
from exactquiver.families import bases, places


def places_of(result):
    return set(result.exceptions)


def factors(polynomial):
    return {str(f.monic().as_expr()).replace("**", "^") for f, _ in sympy.Poly(polynomial, t).factor_list()[1]}


@pytest.mark.parametrize("n", [3, 6, 8])
def test_burau_is_reducible_at_the_roots_of_unity(n):
    result = burau(n).stability()
    assert result.generic is True and places_of(result) == factors(t * sum(t**k for k in range(n)))
    assert not result and not any(result.exceptions.values())


def test_places_are_irreducible_over_the_field_of_the_family():
    assert places_of(burau(4, field="Q(i)").stability()) == {"t", "t + 1", "t - i", "t + i"}
    result = eq.Family(K1, [[["t^2 - a", 0], [0, "t^3 - 3/2"]]], field="Q[a]/(2a^3-3)").nc_rank()
    assert places_of(result) == {"t^2 - a", "t - a", "t^2 + a*t + a^2"}
    assert sorted(r.representation.field.degree for r in result.exceptions.values()) == [3, 6, 6]


def test_the_conjugate_of_an_exception_or_a_pole_is_neither():
    result = eq.Family(K1, [[["(t - i)/(t + i)"]]]).semistability([1, -1])
    assert (places_of(result), result.poles, result.certificate["proof"]["fibres"]) == ({"t - i"}, ("t + i",), [])


@pytest.mark.parametrize("n", [4, 7, 15])
def test_the_standard_module_is_reducible_where_p_divides_n(n):
    result = burau(n).at(1).reductions().stability()
    assert result.generic and places_of(result) == set(sympy.primefactors(n))
    assert all(r.representation.field.order == p for p, r in result.exceptions.items())


def test_four_lines_and_their_cross_ratio():
    F = points((1, 0), (0, 1), (1, 1), (1, "t"))
    assert places_of(F.stability([-2, 1, 1, 1, 1])) == {"t", "t - 1"}
    assert F.semistability([-2, 1, 1, 1, 1]) and F.hom(F).generic == 1 and not F.hom(F).exceptions
    assert places_of(F.hom(F.at(3))) == {"t - 3"}


def test_long_weights():
    """The last two points outweigh half of all, but only together."""
    F, n = points((1, 0), (0, 1), (1, 1), (1, "t^2"), (1, 2)), 10**30
    weights = [n, n, n + 1, 2 * n + 3, 2 * n]
    sigma = [-Fraction(sum(weights), 2), *weights]
    assert places_of(F.semistability(sigma)) == places_of(F.stability(sigma)) == {"t^2 - 2"}


def test_a_long_weight_on_a_wall():
    F, n = points((1, 0), (0, 1), (1, 1), (1, "t")), 10**20
    sigma = [-2 * n - 1, n, n + 1, n + 1, n]
    assert places_of(F.stability(sigma)) == {"t - 1"} and F.semistability(sigma)  # the last two lines weigh half


@pytest.mark.parametrize(
    "lower, upper, sigma, question",
    [((2, 1), (1, 3), [4, -3], "semistability"), ((2, 2), (2, 2), [1, -1], "stability")],
)
def test_planted_places(lower, upper, sigma, question):
    polynomial = (3 * t - 1) * (t**2 + t + 1)
    result = getattr(degenerating(lower, upper, polynomial), question)(sigma)
    assert result.generic and places_of(result) == factors(polynomial)
    assert all(r.witness.dimension_vector.as_tuple() == lower for r in result.exceptions.values())


def is_subrepresentation(F, W, value):
    spans = {v: W.basis(v).to_sympy().subs(t, value) for v in F.quiver.vertices if W.dimension_vector[v]}
    return F.at(value).subrepresentation(spans).dimension_vector == W.dimension_vector


@pytest.mark.parametrize("lower, upper", [((2, 1), (1, 2)), ((2, 2), (1, 1))], ids=["unstable", "semistable"])
def test_a_generic_subrepresentation_moves_with_the_parameter(lower, upper):
    F = degenerating(lower, upper, 0)
    result = F.stability([1, -1])
    (W,) = result.subrepresentations
    assert result.generic is False and not result.exceptions and W.dimension_vector.as_tuple() == lower
    assert "t" in str(W.basis(1).tolist()) and all(is_subrepresentation(F, W, x) for x in range(-2, 3))


def test_polystable_but_not_split():
    result = eq.Family(L1, [[[0, "t"], [1, 0]]]).stability()
    assert result.generic is False and not result.subrepresentations and len(result.homomorphisms) == 2
    assert repr(result).startswith("Stable for no t")


def test_a_type_that_jumps():
    F = eq.Family(K1, [[["t", "t^2", 0], [1, "t", 0], [0, 0, "(t^2 - 2)/(t - 1)"]]])
    result = F.harder_narasimhan([1, 0])
    assert [d.as_tuple() for d in result.generic] == [(1, 0), (2, 2), (0, 1)] and result.poles == ("t - 1",)
    assert [d.as_tuple() for d in result.exceptions["t^2-2"].type] == [(2, 0), (1, 1), (0, 2)]
    assert all(is_subrepresentation(F, W, x) for W in result.subrepresentations for x in (0, 2))


def test_a_rank_that_needs_a_blow_up():
    skew = [
        [[0, 1, 0], [-1, 0, 0], [0, 0, 0]],
        [[0, 0, 1], [0, 0, 0], [-1, 0, 0]],
        [[0, 0, 0], [0, 0, "t"], [0, "-t", 0]],
    ]
    result = eq.Family(K3, skew).nc_rank()
    assert (result.generic, {key: r.rank for key, r in result.exceptions.items()}) == (3, {"t": 2})


def test_hom_sees_the_denominators_and_the_zero_spaces():
    V, W = eq.Family(L1, [[["1/t"]]]), eq.Family(L1, [[["(t + 1)/(t - 1)"]]])
    result = V.hom(W)
    assert (result.generic, places_of(result), result.poles) == (0, {"t^2 + 1"}, ("t", "t - 1"))
    assert places_of(eq.Family(K1, [[]], [1, 0]).hom(eq.Family(K1, [[["t"]]]))) == {"t"}


def test_zero_and_unbalanced_families():
    zero = eq.Family(K1, [[]], [0, 0])
    assert zero.semistability([1, -1]) and not zero.stability() and zero.harder_narasimhan([1, 0]).generic == ()
    assert zero.nc_rank().generic == zero.hom(zero).generic == 0
    assert eq.Family(K1, [[["t"]]]).semistability([1, 1]).generic is False


def test_huge_primes_and_poles():
    p, q = 2**61 - 1, 2**89 - 1
    result = eq.Representation(K1, [[[p**2 * q, 0], [1, "35/3"]]]).reductions().nc_rank()
    assert (list(result.exceptions), result.poles, result.complete) == ([5, 7, p, q], (3,), True)


def test_what_cannot_be_factored_is_undecided(monkeypatch):
    monkeypatch.setattr(places, "SMOOTH_BITS", 16)
    n = (2**107 - 1) * (2**127 - 1)
    result = eq.Representation(K1, [[[n]]]).reductions().semistability([1, -1])
    assert (result.undecided, dict(result.exceptions), result.complete) == ((n,), {}, False)
    assert "undecided at the prime factors of" in repr(result) and f"prime factors of {n}" in result.statement
    with pytest.raises(eq.LimitError, match="undecided"):
        bool(result)


def test_a_place_of_too_high_a_degree_is_undecided():
    result = eq.Family(K1, [[["(t^131 - 2)t"]]]).nc_rank()
    assert (result.undecided, places_of(result)) == (("t^131 - 2",), {"t"})


@pytest.mark.parametrize("question", ["semistability", "stability", "harder_narasimhan"])
def test_the_good_value_may_be_an_exception(question):
    good = bases.Polynomials(None, random.Random(0)).good
    result = getattr(eq.Family(K1, [[[f"t - {good}"]]]), question)([1, -1])
    assert places_of(result) == {f"t - {good}"}


# Enumeration, in plain integers.


def subspaces(n, p):
    found, vectors = [frozenset([(0,) * n])], list(itertools.product(range(p), repeat=n))
    for space in found:
        for x in (x for x in vectors if x not in space):
            larger = frozenset(tuple((a + c * b) % p for a, b in zip(y, x)) for y in space for c in range(p))
            found += [larger] * (larger not in found)
    return found


def subdimensions(ends, dims, matrices, p):
    def image(m, x):
        return tuple(sum(a * b for a, b in zip(line, x)) % p for line in m)

    for spaces in itertools.product(*(subspaces(n, p) for n in dims)):
        if all(image(m, x) in spaces[h] for (s, h), m in zip(ends, matrices) for x in spaces[s]):
            yield [sympy.multiplicity(p, len(space)) for space in spaces]


def endomorphisms(ends, dims, matrices, p):
    """The dimension, by counting the solutions."""

    def product(x, y):
        return [[sum(a * b for a, b in zip(line, column)) % p for column in zip(*y)] for line in x]

    squares = [list(itertools.product(itertools.product(range(p), repeat=n), repeat=n)) for n in dims]
    maps = itertools.product(*squares)
    return sympy.multiplicity(
        p, sum(all(product(f[h], m) == product(m, f[s]) for (s, h), m in zip(ends, matrices)) for f in maps)
    )


SHAPES = [
    ([(0, 1)] * 3, [2, 2], [1, -1]),
    ([(0, 0)] * 2, [2], [0]),
    ([(1, 0), (2, 0), (3, 0), (0, 1)], [2, 1, 1, 1], [-2, 2, 1, 1]),
    ([(0, 1), (0, 1), (1, 2), (0, 2)], [1, 2, 1], [3, -1, -1]),
]


@pytest.mark.parametrize("seed", range(8))
def test_every_small_characteristic(seed):
    rng, (ends, dims, sigma) = random.Random(seed), SHAPES[seed % len(SHAPES)]
    matrices = [[[rng.choice([0, 1, 2, 3, -1, 6]) for _ in range(dims[s])] for _ in range(dims[h])] for s, h in ends]
    F = eq.Representation(eq.Quiver(ends, vertices=range(len(dims))), matrices).reductions()
    semistable, stable, hom = F.semistability(sigma, seed=seed), F.stability(sigma, seed=seed), F.hom(F, seed=seed)
    for p in (2, 3):
        weights = [sum(map(int.__mul__, sigma, e)) for e in subdimensions(ends, dims, matrices, p)]
        dimension = endomorphisms(ends, dims, matrices, p)
        assert (max(weights) == 0) == (semistable.generic != (p in semistable.exceptions))
        assert (max(weights) == 0 and weights.count(0) == 2 and dimension == 1) == (
            stable.generic != (p in stable.exceptions)
        )
        assert dimension == (hom.exceptions[p].dimension if p in hom.exceptions else hom.generic)


@pytest.mark.parametrize("seed", range(8))
def test_every_small_value(seed):
    """Each fibre is asked by itself. A subrepresentation of an exceptional fibre survives modulo 2."""
    rng, (ends, dims, sigma) = random.Random(seed), SHAPES[seed % len(SHAPES)]
    pool = [sympy.S(x) for x in (0, 0, 1, t, t - 1, t + 1, t**2 - t)]
    matrices = [[[rng.choice(pool) for _ in range(dims[s])] for _ in range(dims[h])] for s, h in ends]
    F = eq.Family(eq.Quiver(ends, vertices=range(len(dims))), matrices)
    stable, filtered = F.stability(sigma, seed=seed), F.harder_narasimhan(sigma, seed=seed)
    for x in (-1, 0, 1, 2):
        (key,) = factors(t - x)
        assert (eq.stability(F.at(x), sigma).stable != stable.generic) == (key in stable.exceptions)
        assert (eq.harder_narasimhan(F.at(x), sigma).type != filtered.generic) == (key in filtered.exceptions)
        if key in filtered.exceptions:
            values = [[[int(f.subs(t, x)) for f in line] for line in m] for m in matrices]
            assert list(filtered.exceptions[key].type[0].as_tuple()) in subdimensions(ends, dims, values, 2)


def test_the_form_of_traces_where_no_eigenvalue_is_rational():
    rng = random.Random(1)
    matrices = [
        [[rng.randint(-9, 9) * (77 if i >= 2 > j else 1) for j in range(5)] for i in range(5)] for _ in range(2)
    ]
    result = eq.Representation(L2, matrices).reductions().stability()
    assert {7, 11} <= places_of(result) and {x["rule"] for x in result.certificate["proof"]["charts"]} == {
        "commutators"
    }
    for p in sympy.primerange(20):
        assert eq.stability(result.family.at(p), [0]).stable == (p not in result.exceptions)
