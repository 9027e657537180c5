"""Bases of algebras, projectives, syzygies and translates."""

import math
import random
from itertools import product

import flint
import pytest
from helpers import dims
from some_algebras import A4, S3, SQUARE, TWO_CYCLE, XY, admissible, modules, size

import exactquiver as eq


@pytest.mark.parametrize(
    "relations, dimension",
    [
        (S3, 6),
        (["x^2-1", "y^3-1", "(x*y)^5-1"], 60),
        (["x^2-1", "y^3-1", "(x*y)^7-1", "(x*y*x*y^2)^4-1"], 168),
        (["x^500-1", "y"], 500),
        (["x*y-y*x", "x^2-y^3", "x*y"], 5),
        (["x*y-y*x-1"], math.inf),
        (["x^2-1", "y^2-1"], math.inf),
        ([], math.inf),
        (["x*y-y*x-1", "x^2"], 0),
        (["x*y+y*x-1", "x^2", "y^2"], 4),
    ],
)
def test_known_dimensions(relations, dimension):
    A = eq.Algebra(XY, relations, "Q")
    assert A.dimension == dimension
    if dimension < 100:
        assert len(A.basis()) == size(A.representation(A.projective(0))) == size(A.injective(0)) == dimension


def test_preprojective_algebras():
    """The dimension is n h (h + 1) / 6, for the Coxeter number h. A general deformation is 0."""
    found = [eq.Algebra.preprojective(eq.Quiver(name)).dimension for name in ("A1", "A4", "D5", "E6", "A~2")]
    assert found == [1, 20, 60, 156, math.inf]
    assert [eq.Algebra.preprojective(eq.Quiver("A2"), w).dimension for w in ([1, 2], [1, -1], [0, 1])] == [0, 4, 1]


@pytest.mark.parametrize("seed", range(12))
def test_the_dimension_against_linear_algebra(seed):
    """Modulo the words of length 5, the ideal is the span of all multiples of the relations."""
    rng = random.Random(seed)
    words = ["".join(w) for n in range(5) for w in product("xy", repeat=n)]
    relations = [{w: rng.randint(1, 4) for w in rng.sample(words[3:15], 3)} for _ in range(2)]
    multiples = [{u + w + v: c for w, c in r.items()} for r in relations for u in words[:7] for v in words[:7]]
    rank = flint.nmod_mat([[m.get(w, 0) for w in words] for m in multiples], 5).rank()
    texts = ["+".join(f"{c}*{'*'.join(w)}" for w, c in r.items()) for r in relations]
    assert eq.Algebra(XY, [*texts, *map("*".join, product("xy", repeat=5))], "GF(5)").dimension == len(words) - rank


def test_what_is_infinite_or_unknown_is_said(monkeypatch):
    point = eq.Algebra(XY, ["x*y-y*x"]).simple(0)
    for call in (point.syzygy, point.translate, point.algebra.basis, lambda: eq.ext(point, point, 2)):
        with pytest.raises(eq.InputError, match="infinite dimension"):
            call()
    monkeypatch.setattr("exactquiver.quivers.algebras.algebra.WORK", 100)
    A = eq.Algebra(XY, A4)
    for _ in range(2):
        with pytest.raises(eq.LimitError, match="not known whether"):
            _ = A.dimension
    assert len(A.basis(time_limit=600)) == A.dimension == 12
    with pytest.raises(eq.LimitError, match="time limit"):
        eq.Algebra(XY, ["x*y*x-y*x*y"]).basis(time_limit=0.05)


def test_the_commutative_square():
    A = eq.Algebra(SQUARE, ["a*b-c*d"])
    assert A.basis() == ("e_1", "a", "c", "a*b", "e_2", "b", "e_3", "d", "e_4")
    assert A.cartan_matrix == [[1, 1, 1, 1], [0, 1, 0, 1], [0, 0, 1, 1], [0, 0, 0, 1]]
    assert eq.isomorphism(A.projective(1), A.injective(4)) and A.simple(1).g_vector.as_tuple() == (1, -1, -1, 0)
    assert [tuple(dims(A.simple(1).syzygy(n))) for n in range(4)] == [
        (1, 0, 0, 0),
        (0, 1, 1, 1),
        (0, 0, 0, 1),
        (0,) * 4,
    ]
    assert A.simple(1).is_tau_rigid() and not (A.simple(1) + A.simple(2)).is_tau_rigid()


@pytest.mark.parametrize("name", admissible())
def test_presentations_and_translates(name):
    A = admissible()[name]
    L = list(modules(A, 3))
    for V in L:
        d, p = V.projective_presentation()
        assert eq.Morphism(d.source, d.target, d).image() == p.kernel() <= p.source.radical() and p.is_surjective()
        assert d.kernel() <= d.source.radical() and A.representation(V.translate()) == V.translate()
        envelope = V.injective_envelope()
        assert envelope.source == V and envelope.target.socle() <= envelope.image() and envelope.is_injective()
        assert eq.isomorphism(envelope.cokernel(), V.syzygy(-1))
        assert eq.isomorphism(V.translate(-1), V.dual().translate().dual())
        assert eq.isomorphism(V.translate().translate(-1).translate(), V.translate())
        for W in L:  # Auslander and Reiten, Modules determined by their composition factors
            assert V.g_vector(W) == eq.hom(V, W).dimension - eq.hom(W, V.translate()).dimension


@pytest.mark.parametrize(
    "relations, field, cover", [(S3, "GF(2)", 2), (S3, "GF(3)", 3), (A4, "GF(2)", 4), (S3, "Q", 1)]
)
def test_group_algebras(relations, field, cover):
    """The cover of the trivial module has the order of a Sylow subgroup here. The algebra is symmetric."""
    A = eq.Algebra(XY, relations, field)
    k = A.representation([[[1]], [[1]]])
    assert size(k.projective_cover().source) == size(k.injective_envelope().target) == cover
    for V in (k, k.syzygy(), k + A.projective(0).radical().as_representation()):
        assert eq.isomorphism(V.translate(), V.syzygy(2)) and eq.isomorphism(V.translate(-1), V.syzygy(-2))
    assert size(A.projective(0).syzygy()) == size(A.projective(0).translate()) == 0
    for call in (lambda: A.simple(0), lambda: A.cartan_matrix, lambda: k.g_vector):
        with pytest.raises(eq.InputError, match="not admissible|no simple module"):
            call()


def test_ideals_that_are_not_admissible():
    A = eq.Algebra(eq.Quiver([(0, 0, "x")]), ["x^3-x^2"], "Q")  # K[x]/(x^2) times K
    assert [size(V.syzygy()) for V in (A.simple(0), A.representation([[[1]]]))] == [1, 0]
    assert A.simple(0).translate() == A.simple(0)
    B = eq.Algebra(TWO_CYCLE, ["a*b-1"])  # two by two matrices, times K
    assert size(B.simple(2).syzygy()) == 0 and tuple(dims(B.projective(2))) == (1, 2)
    C = eq.Algebra(eq.Quiver([(1, 2, "a"), (2, 3, "b"), (1, 3, "c")]), ["a*b-c"])  # A3
    assert C.cartan_matrix == eq.Algebra(eq.Quiver("A3")).cartan_matrix and C.simple(1).g_vector.as_tuple() == (
        1,
        -1,
        0,
    )
    D = eq.Algebra(eq.Quiver("A3"), ["e_2"])
    assert D.basis() == ("e_1", "e_3") and size(D.simple(1).translate()) == size(D.projective(2)) == 0
