"""Random proofs of bounds, against all subrepresentations over a tiny field."""

import random
from fractions import Fraction
from itertools import combinations, product
from math import floor

import pytest
from forging import SIGNS, field, matrix, rep, row

from exactquiver.checker.arithmetic.base import GAUSSIAN
from exactquiver.checker.objects.matrices import matrix as read
from exactquiver.checker.objects.representation import Problem
from exactquiver.checker.rules import scaling
from exactquiver.checker.rules.bounds import bound

WORKING = {2: field(2, 1, 1, 0, 0, 1) | {"root": "0"}, 3: field(3, 1, 2, 0, 1) | {"root": "0"}}


def subspaces(p, n):
    """Each as its dimension and the set of its vectors."""
    vectors, found = list(product(range(p), repeat=n)), {}
    for k in range(n + 1):
        for basis in combinations(vectors, k):
            sums = ([sum(c * x[j] for c, x in zip(cs, basis)) for j in range(n)] for cs in product(range(p), repeat=k))
            found.setdefault(frozenset(tuple(x % p for x in vector) for vector in sums), k)
    return [(k, span) for span, k in found.items()]


def subdimensions(p, dims, arrows, matrices):
    def image(m, x):
        return tuple(sum(a * b for a, b in zip(line, x)) % p for line in m)

    return {
        tuple(k for k, _ in W)
        for W in product(*(subspaces(p, n) for n in dims))
        if all(image(m, x) in W[h][1] for (t, h), m in zip(arrows, matrices) for x in W[t][1])
    }


def blow_up(rng, p, sigma, arrows):
    def scalars(count):
        return row(rng.randrange(-50, 50) for _ in range(count))

    d, order = rng.randint(1, 2), [*range(arrows)] * 2
    pairs = [(s, t) for s, t in product(range(len(sigma)), repeat=2) if sigma[s] > 0 > sigma[t]]
    blocks = [[s, t, [scalars(3) for _ in range(-d * d * sigma[s] * sigma[t])]] for s, t in pairs]
    point = {"d": d, "sweeps": {"order": order, "scalars": [scalars(len(order)) for _ in range(3)]}, "blocks": blocks}
    return {"rule": "blow-up", "field": WORKING[p], "point": point, "extremes": True}


@pytest.mark.parametrize("p", WORKING)
def test_no_subrepresentation_escapes_a_bound(p):
    rng, exact = random.Random(p), 0
    for _ in range(60):
        dims = [rng.randint(1, 2) for _ in range(3)]
        arrows = [(rng.randrange(3), rng.randrange(3)) for _ in range(4)]
        matrices = [[[rng.randrange(p) for _ in range(dims[t])] for _ in range(dims[h])] for t, h in arrows]
        sigma = rng.sample([1, rng.randint(-2, 2), rng.randint(-2, -1)], 3)
        V = Problem(rep(arrows, *matrices, dims=dims, field=field(p)), "").V
        weighed = [(sum(w * n for w, n in zip(sigma, e)), sum(e)) for e in subdimensions(p, dims, arrows, matrices)]
        best = max(weighed)[0]
        sizes = [size for weight, size in weighed if weight == best]
        for proof in (
            blow_up(rng, p, sigma, 4),
            {"rule": "dual", "proof": blow_up(rng, p, [-w for w in sigma], 4)},
            {"rule": "support", "proof": blow_up(rng, p, sigma, sum(any(map(any, m)) for m in matrices))},
            {"rule": "dual", "proof": SIGNS},
        ):
            value, least, most = bound(V, sigma, proof)
            assert value > best or value == best and least <= min(sizes) and max(sizes) <= most
            exact += (value, least, most) == (best, min(sizes), max(sizes))
    assert exact > 120


@pytest.mark.parametrize("places", [6, 12, 48])
def test_rounded_operators_give_the_exact_value_or_none(places, monkeypatch):
    monkeypatch.setattr(scaling, "PLACES", places)
    rng, found = random.Random(places), []

    def block(rows, cols):
        lines = [
            [(f"{rng.randint(-99, 99)}/97", f"{rng.randint(-99, 99)}/89") for _ in range(cols)] for _ in range(rows)
        ]
        return read(GAUSSIAN, matrix(lines), "a matrix", rows, cols)

    for _ in range(60):
        sigma, steps = [3, -2], [(0, 1, block(3, 2) * Fraction(1, 4)) for _ in range(2)]
        g, h = {1: block(3, 3)}, {0: block(2, 2)}
        found.append(scaling.rounded_value(sigma, steps, g, h))
        assert found[-1] in (None, floor(scaling._value(sigma, *scaling.marginals(steps, g, h))))
    assert (None in found) == (places < 48) and (places == 6 or found.count(None) < 30)
