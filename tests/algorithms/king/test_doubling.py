"""Doubling on the inputs that defeat a single point of the blow-up, and the rule for taking turns."""

import itertools
import random
from itertools import combinations

import pytest
from helpers import K3, SKEW, checked, dims, dot, hidden, pencil, planted, rules

import exactquiver as eq
from exactquiver import checker
from exactquiver.algorithms.king import doubling, hensel, ladder
from exactquiver.algorithms.search import Search, Semistable
from exactquiver.algorithms.turns import answer_of, finished, in_turns
from exactquiver.checker.arithmetic.modular import working_field
from exactquiver.checker.objects.representation import Problem
from exactquiver.checker.rules.doubling import inverse_arrows
from exactquiver.linalg.subspace import Subspace
from exactquiver.problems.result import encoded_problem
from exactquiver.proofs import field as written
from exactquiver.quivers.module import reduced


def wedge(n, p):
    source, target = list(combinations(range(n), p)), list(combinations(range(n), p + 1))
    maps = [[[(-1) ** sum(x < k for x in s) * (set(t) == {*s, k}) for s in source] for t in target] for k in range(n)]
    return eq.Representation(eq.Quiver.kronecker(n), maps), [len(target), -len(source)]


@pytest.mark.parametrize("n, p", [(3, 1), (4, 1), (5, 1), (5, 2), (6, 2)])
def test_exterior_multiplication_is_semistable(n, p):
    result = checked(eq.semistability(*wedge(n, p), algorithm="doubling"))
    assert result.semistable and rules(result) == {"doubling"}


def test_the_ladder_ends_in_the_dense_blow_up(monkeypatch):
    def never_tight(V, field, plan):
        yield ladder.work_of_a_quotient(V, plan)

    monkeypatch.setattr(doubling, "_attempt", never_tight)
    assert rules(checked(eq.semistability(eq.Representation(K3, SKEW), [1, -1], algorithm="doubling"))) == {"blow-up"}


@pytest.mark.parametrize("gaussian", [False, True])
def test_close_slopes(gaussian):
    V = planted(K3, [(13, 12), (14, 13)], gaussian=gaussian)
    assert dims(checked(eq.semistability(V, [25, -27], algorithm="doubling")).witness) == (13, 12)


def test_a_long_wong_sequence():
    V = hidden(pencil(("tall", 9), ("tall", 10)))
    assert list(map(dims, checked(eq.harder_narasimhan(V, [1, 0], algorithm="doubling")).type)) == [(10, 11), (9, 10)]


@pytest.mark.parametrize("nudge", [-1, 0, 1])
def test_thirty_digits_at_a_wall(nudge):
    """The planted (2; 1, 1, 1, 1, 0) has weight 2 (fifth cost - sixth cost)."""
    V = planted(eq.Quiver.star(6), [(2, 1, 1, 1, 1, 0, 1), (2, 1, 1, 1, 1, 1, 0)], seed=1)
    costs = [10**30 + 7**k for k in (31, 32, 33, 34)] + [10**30 + nudge, 10**30]
    sigma = [2 * sum(costs[:4]) + sum(costs[4:]), *(-4 * c for c in costs)]
    result = checked(eq.semistability(V, sigma, algorithm="doubling"))
    assert result.semistable == (nudge <= 0) and len(str(result.certificate["proof"])) < 1000


@pytest.mark.parametrize("dual", [False, True])
@pytest.mark.parametrize("field", ["Q(i)", "GF(2)", "GF(3)"])
def test_inverse_arrows_preserve_what_has_weight_zero(field, dual):
    V = planted(K3, [(2, 3), (2, 3)], seed=2)
    W = eq.stability(V, [3, -2]).witness
    V, W = V.change_field(field), {v: W.basis(v) for v in (1, 2)}
    search, module = Search(), V._module
    F, plan = next(search.fields(module)), next(ladder.plans(module, (3, -2), search))._replace(dual=dual)
    arrows = doubling.inverse_arrows(reduced(module, F), plan)
    if field == "Q(i)":
        basis = F.diagonal([F.reduce(m._exact) for m in W.values()])
        assert all(m and F.stack([basis, basis @ m.T], 10).rank() == 5 for m in arrows)
    stated = Problem(encoded_problem(V), "").V
    _, theirs = inverse_arrows(working_field(stated.field, written(F)), stated, plan.json())
    assert [m.integers() for m in arrows] == [m.elements() for m in theirs] and len(arrows) == plan.ports
    with pytest.raises(checker.CertificateError, match="balanced"):
        weight = (30, -1) if dual else (1, -30)
        inverse_arrows(working_field(stated.field, written(F)), stated, plan._replace(weight=weight).json())


def test_no_method_strands_another():
    steps = {"endless": 0, "slow": 0}

    def method(name, work, count):
        while steps[name] != count:
            yield work
            steps[name] += 1
        return name

    def useless():
        yield 1

    assert finished(in_turns([method("endless", 1, None), useless(), method("slow", 10, 5)])) == "slow"
    assert steps == {"endless": 50, "slow": 5}
    with pytest.raises(eq.LimitError, match="undecided"):
        finished(in_turns([useless()]))


@pytest.mark.parametrize("seed", range(20))
def test_the_first_rungs_find_witnesses_at_long_weights(seed):
    """An inner level leaves out the sources whose binary digit is 0."""
    rng = random.Random(seed)
    V = planted(eq.Quiver.star(4).opposite(), [(1, 1, 1, 0, 0), (2, 0, 1, 1, 1)], seed=seed)
    costs = [3 * rng.randrange(10**20, 2 * 10**20) for _ in range(4)]
    sigma = (-(sum(costs) + costs[1]) // 3, *costs)
    subs = doubling.by_doubling(V._module, sigma, Search(seed=seed), rungs=1)
    assert dot(sigma, [space.dim for space in finished(subs).sub]) > 0


@pytest.mark.parametrize("field", ["Q", "Q(i)", "Q[a]/(2*a^3-a-3)"])
@pytest.mark.parametrize("arrows", [[(1, 2)] * 3, [(1, 2), (2, 1), (2, 2)]])
def test_one_prime_lifts_long_entries(field, arrows):
    V, rng = planted(eq.Quiver(arrows), [(2, 1), (1, 2)], seed=5).change_field(field), random.Random(7)
    a = V.field.generator if V.field.degree > 1 else 1
    g = {v: [[rng.randrange(10**150) + a * rng.randrange(9) for _ in range(3)] for _ in range(3)] for v in (1, 2)}
    W = eq.king_maximizers(V, [1, -1]).smallest
    moved = V.change_basis(g).subrepresentation({v: W.basis(v) @ eq.Matrix(g[v], field=field).T for v in (1, 2)})
    primes = set()

    def find(F):
        primes.add(F.p)
        return tuple(Subspace.spanned(F.reduce(space.basis)) for space in moved._spaces)

    found = finished(hensel.lifted(moved.ambient._module, (2, 1), find, Search()))
    assert [space.basis for space in found] == [space.basis for space in moved._spaces] and len(primes) == 1


def test_a_subrepresentation_of_an_unlucky_prime_does_not_lift():
    U = planted(K3, [(2, 1), (1, 2)], seed=5)
    F = next(Search().fields(U._module))
    noise = eq.Representation.random(K3, [3, 3], seed=1)
    V = eq.Representation(K3, [m + n * F.p**2 for m, n in zip(U.maps.values(), noise.maps.values())])
    W = tuple(Subspace.spanned(F.reduce(space.basis)) for space in eq.king_maximizers(U, [1, -1]).smallest._spaces)
    assert answer_of(hensel.lifted(V._module, (2, 1), lambda _: W, Search())) is None
    assert checked(eq.semistability(V, [1, -1], algorithm="doubling")).semistable


@pytest.mark.parametrize("multiple", [1, 53])
def test_exterior_multiplication_is_tight_on_the_third_rung(multiple):
    threes, fours = (list(itertools.combinations(range(7), k)) for k in (3, 4))

    def entry(x, source, target):
        return (-1) ** target.index(x) if {x, *source} == set(target) else 0

    maps = [[[entry(x, source, target) for source in threes] for target in fours] for x in range(7)]
    V = eq.Representation(eq.Quiver.kronecker(7), maps, field="GF(65521)")
    assert isinstance(answer_of(doubling.by_doubling(V._module, (multiple, -multiple), Search(), rungs=3)), Semistable)
