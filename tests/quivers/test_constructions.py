"""Morphisms, functors, and quivers by name."""

import pickle
import warnings

import numpy as np
import pytest
from helpers import dims, hidden
from some_algebras import SQUARE, XY

import exactquiver as eq


@pytest.mark.parametrize("field", ["Q(i)", "GF(2)", "GF(9)", "Q(zeta_5)"])
def test_morphisms_form_an_abelian_category(field):
    A = eq.Algebra(XY, ["x*y-y*x", "x^2", "y^3"], field)
    V = A.projective(0)
    one, basis = eq.Morphism.identity(V), [eq.Morphism(V, V, f) for f in eq.hom(V, V).basis]
    for f, g in zip(basis, basis[1:]):
        assert f @ (g + one) == f @ g + f and (f - f).is_zero() and 2 * f == sum([f, f]) and -f + f == f * 0
        assert (f @ f.kernel().inclusion()).is_zero() and (f.image().projection() @ f).is_zero()
        assert eq.isomorphism(f.kernel().quotient(), f.image().as_representation())
        assert dims(f.cokernel()) == dims(f.dual().kernel()) and f.is_injective() == f.is_surjective()
        assert pickle.loads(pickle.dumps(f)).kernel() == f.kernel()


def test_hom_gives_morphisms():
    A = eq.Algebra(eq.Quiver("A3"))
    (f,) = eq.hom(A.projective(2), A.injective(2)).basis
    assert [tuple(dims(X)) for X in (f.kernel(), f.image(), f.cokernel())] == [(0, 0, 1), (0, 1, 0), (1, 0, 0)]
    for call, message in [
        (lambda: f @ f, "cannot compose"),
        (lambda: f * f, "g @ f"),
        (lambda: f + eq.Morphism.identity(f.source), "cannot add"),
        (lambda: eq.Morphism(f.target, f.source, {2: [[1]]}), "do not commute with arrow 'a0'"),
        (lambda: eq.Morphism(f.source, f.target, {2: [[1, 0]]}), "vertex 2: the matrix is 1 x 2"),
    ]:
        with pytest.raises(eq.InputError, match=message):
            call()


def test_radical_and_socle_with_and_without_eigenvalues():
    for c in (0, 5):
        V = eq.Representation(eq.Quiver.loops(1), [[[c, 1, 0], [0, c, 0], [0, 0, c]]])
        assert V.radical().basis(1) == [[1, 0, 0]] and V.socle().basis(1) == [[1, 0, 0], [0, 0, 1]]
        assert V.top().maps["a0"] == [[c, 0], [0, c]]
    zero = eq.Representation(SQUARE, {}, [0] * 4)
    assert zero.top() == zero.socle().as_representation() == zero.translate() == zero


def test_tensor_products():
    jordan = eq.Representation(eq.Quiver.loops(1), [[[1, 1], [0, 1]]], field="Q")
    for V, blocks in ((jordan, [1, 3]), (jordan.change_field("GF(2)"), [2, 2])):
        assert sorted(d[1] for d in eq.decomposition(V.tensor(V)).type) == blocks
    V = eq.Algebra(XY, ["x-2"]).representation([[[2]], [[0]]])
    with pytest.raises(eq.InputError, match="tensor product violates the relation 'x-2'"):
        V.tensor(V)


@pytest.mark.parametrize("name, d", [("D4", [1, 2, 1, 1]), ("A~1", [3, 4]), ("E6", [1, 1, 2, 3, 2, 1])])
def test_reflections_compose_to_the_translate(name, d):
    V = W = hidden(eq.Representation.random(eq.Quiver(name), d))
    for v in reversed(V.quiver.vertices):
        W = W.reflect(v)
    assert W.quiver == V.quiver and dims(W) == dims(V.translate())
    for v in V.quiver.vertices:
        W = W.reflect(v)
    assert eq.isomorphism(W, V.translate().translate(-1))


def test_what_has_no_reflection():
    with pytest.raises(eq.InputError, match="neither a sink nor a source"):
        eq.Algebra(SQUARE).simple(1).reflect(2)
    with pytest.raises(eq.InputError, match="without relations"):
        eq.Algebra(SQUARE, ["a*b"]).simple(1).reflect(4)


def test_zero_maps_may_be_left_out():
    V = eq.Representation(SQUARE, {"a": [[1], [2]]}, [1, 2, 0, 1], field="GF(9)")
    assert eq.Representation(SQUARE, [[[1], [2]], [[0, 0]], [], [[]]], field="GF(9)") == V
    assert eq.Representation(SQUARE, [[[1], [2]], None, None, None], [1, 2, 0, 1], field="GF(9)") == V
    with pytest.raises(eq.InputError, match="arrow 'b' has no matrix; for a zero map"):
        eq.Representation(SQUARE, {"a": [[1]]}, {1: 1, 2: 1})


@pytest.mark.parametrize(
    "name, determinant", [("A1", 2), ("A5", 6), ("D4", 4), ("D7", 4), ("E6", 3), ("E7", 2), ("E8", 1)]
)
def test_diagrams_by_their_cartan_matrices(name, determinant):
    def eigenvalues(Q):
        units = np.eye(len(Q.vertices), dtype=int).tolist()
        form = np.array([[eq.euler_form(Q, d, e) for e in units] for d in units], dtype=float)
        return np.linalg.eigvalsh(form + form.T)

    assert eq.Quiver(name) == eq.Quiver.dynkin(name) and eigenvalues(eq.Quiver(name)).prod() == pytest.approx(
        determinant
    )
    extended = eq.Quiver.euclidean(name)
    assert eigenvalues(extended)[0] == pytest.approx(0, abs=1e-9) and eigenvalues(extended)[1] > 0.01
    assert {eq.Quiver(text) for text in ("~" + name, name + "~", name + "^(1)", f"{name[0]}\u0303{name[1]}")} == {
        extended
    }


def test_doubled_and_framed():
    Q = eq.Quiver([(1, 2, "a")])
    assert Q.doubled() == eq.Quiver([(1, 2, "a"), (2, 1, "a_star")])
    assert Q.framed({2: 2}, "w") == eq.Quiver([(1, 2, "a"), ("w", 2), ("w", 2)], [1, 2, "w"])
    with pytest.raises(eq.InputError, match="already"):
        Q.framed([1, 0], 2)


@pytest.mark.parametrize(
    "given",
    [
        *["B3", "a3", "E9", "A2xA2", "A3,A2", "kronecker", "3-Kronecker", "Jordan", "quiver.json", "[(1,2),(2,3)]"],
        *["1\u21922", "1\u20132", "a:1-2", "1-2;2-3", "[[0,3],[0,0]]"],
        *([[0, 3], [0, 0]], [[0, 0], [2, 0]], [[0, 2], [2, 0]], [[0, 1, 0], [0, 0, 1], [0, 0, 0]], [[2]]),
        *([[0, 1, 2], [0, 0, 1], [0, 0, 0]], list(np.array([[0, 3], [0, 0]])), [[0] * 4] * 4, [[0.0, 3.0], [0.0, 0.0]]),
    ],
    ids=str,
)
def test_what_is_no_list_of_arrows_is_refused(given):
    with pytest.raises(eq.InputError, match="from_adjacency|a name such as|no diagram"):
        eq.Quiver(given)


def test_lists_of_arrows_are_read_as_before():
    for doubtful in ([[0, 1], [0, 0]], [[1, 1], [0, 1]], ((0, 3), (0, 0))):
        with pytest.warns(eq.InputWarning, match="from_adjacency"):
            assert len(eq.Quiver(doubtful).arrows) == 2
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for pairs in ([[1, 2], [2, 3]], [[0, 1], [0, 1]], [[0, 1], [1, 0]], [(0, 0), (0, 1)], [[10, 20], [20, 10]]):
            assert [list(arrow[:2]) for arrow in eq.Quiver(pairs).arrows] == list(map(list, pairs))
        assert eq.Quiver([[0, 3], [0, 0]], range(4)).vertices == (0, 1, 2, 3)
    assert [eq.Quiver(text).vertices for text in ("v", "a,b", "A1-A2", "P(1)-x'")] == [
        ("v",),
        ("a", "b"),
        ("A1", "A2"),
        ("P(1)", "x'"),
    ]
    assert eq.Quiver("A3", ["A3"]).vertices == ("A3",)
