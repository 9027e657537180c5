"""Homomorphisms lifted digit by digit, against planted ones and against those lifted prime by prime."""

import random

import pytest
from helpers import checked
from small_modules import disguised, jordan, loops, total

import exactquiver as eq
from exactquiver.algorithms.modules.hom import equations, modular
from exactquiver.algorithms.modules.hom.space import Hom
from exactquiver.algorithms.search import Search
from exactquiver.algorithms.unlucky_primes import Unlucky
from exactquiver.linalg.working import working_fields
from exactquiver.quivers.maps import defects

FIELDS = ["Q", "Q(i)", "Q(zeta_5)", "Q[a]/(3*a^3-2)", "Q[a]/(a^5-a-1)"]
QUIVER = eq.Quiver([(0, 1), (1, 1), (1, 2), (2, 0)])


def pair(field, seed):
    """Both hold two copies of one summand."""
    S, T, U = (eq.Representation.random(QUIVER, d, seed=seed, field=field) for d in ([1, 2, 1], [2, 1, 0], [0, 2, 3]))
    return disguised(total([S, S, T]), seed)._module, disguised(total([U, S, S]), seed + 1)._module


@pytest.mark.parametrize("panel", [2, 256])
@pytest.mark.parametrize("field", FIELDS)
def test_digits_and_remainders_give_the_same_map(field, panel, monkeypatch):
    for module in (equations, modular):
        monkeypatch.setattr(module, "PANEL", panel)
    monkeypatch.setattr(modular, "in_turns", lambda methods: methods[0])
    V, W = pair(field, panel)
    space, K, rng = Hom(V, W, Search()), V.field, random.Random(0)
    entries = [(*(rng.randint(-(10**20), 10**20) for _ in range(K.degree)), 7) for _ in range(space.dimension)]
    x = K.from_entries(1, space.dimension, entries)
    f = space.element(x)
    assert space.dimension >= 4 and not any(defects(f, V, W))
    by_primes = space.lift(
        lambda reduction: reduction.morphism(reduction.field.reduce(x)),
        lambda g: None if any(defects(g, V, W)) else g,
        rational=False,
    )
    assert list(f) == by_primes


@pytest.mark.parametrize("power", [1, 5])
def test_a_map_that_exists_only_modulo_a_power_of_the_first_prime(power):
    V = loops(jordan(3, 0), field="Q")
    p = next(working_fields(V._module.field, 0)).p
    W = loops([[0, 1, 0], [0, 0, 1], [3**40 * p**power, 0, 0]], field="Q")
    space = Hom(V._module, W._module, Search())
    with pytest.raises(Unlucky):
        space.element(space.random_coordinates(30))
    assert space.dimension == 3 and checked(eq.hom(V, W)).dimension == 0
    assert not checked(eq.isomorphism(V, W))


def test_an_isomorphism_of_long_strings_in_dense_bases():
    rng = random.Random(1)
    word = rng.choices([0, 1], k=39)
    x = [[int(i == j + 1 and word[j] == 0) for j in range(40)] for i in range(40)]
    y = [[int(j == i + 1 and word[i] == 1) for j in range(40)] for i in range(40)]
    V, W = (disguised(loops(x, y, field="Q"), seed) for seed in (1, 2))
    assert V.change_basis(checked(eq.isomorphism(V, W)).map) == W


@pytest.mark.parametrize("field", ["Q", "GF(2)"])
def test_maps_that_only_a_whole_basis_tells_apart(field):
    """The checker tries a few vectors first."""
    V, W = (eq.Representation(eq.Quiver([], [0]), [], [n], field=field) for n in (40, 1))
    assert checked(eq.hom(V, W)).dimension == 40
