"""Each lemma of docs/methods/deterministic.md, over one finite field."""

import itertools
import random

import pytest
from exterior import exterior
from helpers import K3, random_sparse

import exactquiver as eq
from exactquiver.algorithms.king.ivanyos import increment, rounding
from exactquiver.algorithms.king.ivanyos.ascent import ascent
from exactquiver.algorithms.king.ivanyos.partitioned import PartitionedMatrix, Substitution, Variable, spanning_paths
from exactquiver.algorithms.king.ivanyos.reduction import reduced_order
from exactquiver.linalg.fields import finite_field
from exactquiver.linalg.working import working_fields
from exactquiver.quivers.module import reduced
from exactquiver.quivers.weight import primitive


def space_of(V, sigma, field=None):
    module = V._module
    field = field or next(working_fields(module.field, 0))
    return PartitionedMatrix(reduced(module, field), primitive(sigma, module.dims))


def sparse_point(space, d, rng):
    """Few nonzero entries, so that the rank is far from generic."""
    variables = [
        Variable(path, b, a)
        for s, maps in space.maps.items()
        for path in maps
        for b in range(-space.sigma[path.target])
        for a in range(space.sigma[s])
    ]
    values = {x: [[int(rng.random() < 0.5 / d) for _ in range(d)] for _ in range(d)] for x in variables}
    return Substitution(space, d, values)


def test_a_million_paths_have_a_basis_of_four():
    Q = eq.Quiver([(v, v + 1) for v in range(20) for _ in range(2)], range(21))
    V = eq.Representation.random(Q, [2] * 21)
    assert [len(maps) for maps in space_of(V, [1] + [0] * 19 + [-1]).maps.values()] == [4]


@pytest.mark.parametrize("seed", range(15))
def test_the_chosen_paths_span_all_short_ones(seed):
    V, _ = random_sparse(seed, cyclic=True, largest=2)
    M = reduced(V._module, next(working_fields(V._module.field, 0)))
    source = max(range(len(M.dims)), key=M.dims.__getitem__)
    level, listed = {(source, M.field.identity(M.dims[source]))}, []
    for _ in range(min(M.size, 5)):
        listed += level
        level = {(h, m @ X) for v, X in level for t, h, m in M.maps if t == v}
    chosen = [path.target for path in spanning_paths(M, source) if len(path.arrows) < 5]
    for v, n in enumerate(M.dims):
        assert chosen.count(v) == M.field.flattened([X for end, X in listed if end == v], n * M.dims[source]).rank()


@pytest.mark.parametrize("seed", range(25))
def test_a_chain_raises_the_rank_of_the_bidiagonal_point(seed):
    rng = random.Random(seed)
    V = exterior(4, 1) if seed % 2 else eq.Representation.random(K3, [3, 2], seed=seed)
    point = sparse_point(space_of(V, [1, -1] if seed % 2 else [2, -3]), rng.randint(1, 3), rng)
    chain = increment.escaping_chain(point)
    assert (chain is None) == (point.rank == point.d * (4 if seed % 2 else 6))
    if chain is not None:
        larger = increment.bidiagonal(point, chain)
        assert larger.d == point.d * (len(chain) + 1) and larger.rank > (len(chain) + 1) * point.rank


@pytest.mark.parametrize("d", [2, 3, 4, 6])
def test_at_a_root_of_unity_the_family_holds_the_point_and_lies_in_a_division_algebra(d):
    p = 1000000009  # 1 modulo 12
    roots = (pow(g, (p - 1) // d, p) for g in itertools.count(2))
    zeta = next(z for z in roots if len({pow(z, k, p) for k in range(d)}) == d)
    space, rng = space_of(exterior(6, 1, "Q"), [1, -1], finite_field(p)), random.Random(d)
    variables = list(sparse_point(space, d, rng).values)
    ranks = set()
    for count in [1, 1, 2, 2, 3, 4]:
        values = {x: [[0] * d for _ in range(d)] for x in variables}
        for _ in range(count):
            values[rng.choice(variables)][rng.randrange(d)][rng.randrange(d)] = 1
        point = Substitution(space, d, values)
        assert rounding.deformed(point, 1, 1, zeta).matrix == point.matrix * d
        general = rounding.deformed(point, 123456, 654321, zeta).rank
        assert general % d == 0 and general >= point.rank
        ranks.add(point.rank % d)
    assert ranks != {0}


@pytest.mark.parametrize("seed", range(20))
def test_rounding_up_and_reducing_keep_the_level(seed):
    rng = random.Random(seed)
    point = sparse_point(space_of(exterior(3, 1), [1, -1]), rng.randint(4, 9), rng)
    rounded = rounding.rounded_up(point)
    assert rounded.d == point.d and rounded.rank % point.d == 0 and rounded.rank >= point.rank
    small = reduced_order(rounded)
    assert small.rank == small.level * small.d and small.level >= rounded.level and small.d <= max(small.level, 1)


def test_the_search_goes_on_past_values_that_fail(monkeypatch):
    """At x = 0 the family averages the diagonals, and this one adds up to 0."""
    monkeypatch.setattr(rounding, "START", (0, 1, 1))
    space = space_of(eq.Representation(eq.Quiver.linear(2), [[[1]]]), [1, -1])
    (path,) = space.maps[0]
    point = Substitution(space, 3, {Variable(path, 0, 0): [[1, 0, 0], [0, space.V.field.p - 1, 0], [0, 0, 0]]})
    assert rounding.deformed(point, 0, 1, 1).rank == 0 and rounding.rounded_up(point).rank == 3


@pytest.mark.parametrize(
    ("field", "n", "k", "rank"),
    [("Q", 5, 2, 10), ("GF(2)", 5, 2, 10), *((K, n, 1, n) for K in ("Q", "GF(2)", "GF(3)") for n in (3, 4))],
)
def test_the_ascent_keeps_its_bounds(field, n, k, rank):
    space = space_of(exterior(n, k, field), [1, -1])
    points, p = list(ascent(space)), space.V.field.characteristic
    levels = [point.level for point in points]
    assert points[0].values == {} and levels == sorted(set(levels)) and levels[-1] == rank
    for point in points[1:]:
        assert point.rank == point.level * point.d and point.d % p and point.d <= point.level * (2 if p < 5 else 1)


@pytest.mark.parametrize("n, d", [(2, 1), (5, 1), (5, 2), (7, 3)])
def test_the_bound_on_the_length_of_a_chain_is_attained(n, d):
    """For a nilpotent Jordan block of rank r, and the identity as the only link, the chain has r + 1 links."""
    matrices = [[[int(j == i + shift) for j in range(n)] for i in range(n)] for shift in (1, 0)]
    space = space_of(eq.Representation(eq.Quiver.kronecker(2), matrices), [1, -1])
    jordan, _ = space.maps[0]
    point = Substitution(space, d, {Variable(jordan, 0, 0): [[int(p == q) for p in range(d)] for q in range(d)]})
    assert len(increment.escaping_chain(point)) == point.level + 1 == n
