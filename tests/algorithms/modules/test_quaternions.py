"""Representations whose endomorphisms form a quaternion algebra."""

import itertools
import random

import pytest
from helpers import checked, dims
from small_modules import disguised, loops

import exactquiver as eq
from exactquiver.algorithms.arithmetic import quadratic_forms
from exactquiver.algorithms.modules.summands import zero_divisors


def algebra(a, b, field="Q"):
    """Left multiplication by i and j, with i^2 = a and j^2 = b."""
    i = [[0, a, 0, 0], [1, 0, 0, 0], [0, 0, 0, a], [0, 0, 1, 0]]
    j = [[0, 0, b, 0], [0, 0, 0, f"-({b})"], [1, 0, 0, 0], [0, -1, 0, 0]]
    return loops(i, j, field=field)


def has_a_zero(a, b):
    """Of a x^2 + b y^2 - z^2. For such small a and b, there is a small one if there is any (Holzer)."""
    squares = {z * z for z in range(100)}
    return any(a * x * x + b * y * y in squares for x, y in itertools.product(range(16), repeat=2) if x or y)


@pytest.fixture
def no_heuristics(monkeypatch):
    monkeypatch.setattr(zero_divisors, "MOST_TRIES", 0)
    monkeypatch.setattr("exactquiver.algorithms.modules.hom.lattices.LARGEST_RANK", 0)


@pytest.mark.parametrize("seed", range(25))
def test_against_small_points_of_the_conic(seed, no_heuristics):
    a, b = random.Random(seed).choices([n for n in range(-15, 16) if n], k=2)
    result = checked(eq.decomposition(disguised(algebra(a, b), seed)))
    assert result.complete and result.multiplicities == ((2,) if has_a_zero(a, b) else (1,))


@pytest.mark.parametrize("d", [2, 5, -1, -2, -3, -7, -15, -19, -23, -163])
def test_hamiltons_quaternions_over_quadratic_fields(d, no_heuristics):
    """They ramify at 2 and at infinity, and stay a division algebra exactly if one of the two splits in the field."""
    V = disguised(algebra(-1, -1)).change_field(f"Q(sqrt({d}))")
    assert checked(eq.decomposition(V)).complete and V.is_indecomposable() == (d > 0 or d % 8 == 1)


@pytest.mark.parametrize("d, division", [(-1, True), (11, True), (-3, False), (3, False)])
def test_an_algebra_that_ramifies_at_two_and_five(d, division, no_heuristics):
    assert disguised(algebra(2, 5)).change_field(f"Q(sqrt({d}))").is_indecomposable() == division


def test_a_centre_that_is_larger_than_the_field():
    """The icosians: Hamilton's quaternions over Q(sqrt(5)), as a module over Q."""
    one = [[1, 0], [0, 1]]
    i, j = (m.tolist() for m in algebra(-1, -1).maps.values())
    factors = [(i, one), (j, one), ([[int(r == c) for c in range(4)] for r in range(4)], [[0, 1], [1, 1]])]
    V = loops(*([[x * y for x in r for y in s] for r in a for s in b] for a, b in factors), field="Q")
    result = checked(eq.decomposition(disguised(V)))
    assert result.complete and list(map(dims, result.absolute_type)) == [(2,)] * 4


def test_undecided_is_not_no(monkeypatch):
    monkeypatch.setattr(quadratic_forms, "FACTORED_BITS", 0)
    V = algebra(-1, (2**61 - 1) * (2**89 - 1))  # it ramifies at these two primes only
    assert not eq.decomposition(V).complete
    with pytest.raises(eq.LimitError, match="undecided"):
        V.is_indecomposable()
    assert not V.direct_sum(V).is_indecomposable() and not loops([], field="Q").is_indecomposable()
