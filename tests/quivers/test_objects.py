import pickle
from fractions import Fraction

import pytest
import sympy
from helpers import K2, K3, dims, hidden, is_subrepresentation, random_sparse

import exactquiver as eq


def test_named_quivers():
    ends = lambda Q: [a[:2] for a in Q.arrows]  # noqa: E731
    assert ends(eq.Quiver.kronecker(3)) == [(1, 2)] * 3
    assert ends(eq.Quiver.star(2)) == [(0, 1), (0, 2)]
    assert ends(eq.Quiver.linear(3)) == [(1, 2), (2, 3)]
    assert ends(eq.Quiver.cyclic(3)) == [(1, 2), (2, 3), (3, 1)]
    assert ends(eq.Quiver.loops(2)) == [(1, 1)] * 2


def test_generated_names_avoid_given_ones():
    assert [a.name for a in eq.Quiver([(1, 2), (1, 2, "a0"), (2, 1)]).arrows] == ["a1", "a0", "a2"]


def test_integer_vertices_are_sorted_and_the_same_as_their_text():
    Q = eq.Quiver([(1, 3), (2, 3)])
    assert Q.vertices == (1, 2, 3) and eq.Quiver([("t", "s")]).vertices == ("t", "s")
    V, W = (eq.Representation(P, [[[1]], [[1]]]) for P in (Q, eq.Quiver([("1", "3"), ("2", "3")], ["1", "2", "3"])))
    assert V.is_semistable([1, 1, -2]) and V == W and hash(V) == hash(W) and eq.isomorphism(V, W)
    assert V.dimension_vector["1"] == W.dimension_vector[1] == 1 and 4 not in V.dimension_vector


def test_isolated_vertices_and_zero_dimensions():
    Q = eq.Quiver([("x", "y", "a"), ("y", "x", "b")], ["z", "x", "y"])
    V = eq.Representation(Q, {"a": [], "b": [[], []]}, {"z": 3})
    assert V.dimension_vector == {"z": 3, "x": 2, "y": 0}
    assert V.maps["a"].shape == (0, 2)
    assert eq.king_maximizers(V, ["1/2", -1, 7]).value == Fraction(3, 2)


def test_the_empty_quiver():
    V = eq.Representation(eq.Quiver([]), [])
    assert eq.semistability(V, []) and eq.null_cone(V) and eq.king_maximizers(V, []).value == 0
    assert eq.harder_narasimhan(V, []).type == ()


def test_objects_are_immutable_and_keep_no_callers_list():
    rows = [[1, 2]]
    V = eq.Representation(eq.Quiver.linear(2), [rows])
    rows[0][0] = 9
    assert V.maps["a0"] == [[1, 2]]
    result = eq.semistability(V, [1, -2])
    for item, name in ((V, "quiver"), (V.quiver, "arrows"), (result, "semistable"), (result.witness, "ambient")):
        with pytest.raises(AttributeError):
            setattr(item, name, None)
    with pytest.raises(TypeError):
        V.dimension_vector[1] = 5
    result.certificate["claim"]["kind"] = "semistable"
    assert result.certificate["claim"]["kind"] == "unstable"


@pytest.mark.parametrize("seed", range(6))
def test_objects_pickle_and_hash(seed):
    V, _ = random_sparse(seed, cyclic=True)
    W = V.generated_by({0: [[1] * dims(V)[0]]})
    for item in (V.quiver, V, W, V.maps["a0"], eq.Weight(V.quiver, ["1/2"] * len(dims(V))), eq.Problem(V, dims(V))):
        copy = pickle.loads(pickle.dumps(item))
        assert copy == item and hash(copy) == hash(item)


@pytest.mark.parametrize("seed", range(25))
def test_the_lattice_of_subrepresentations(seed):
    V, rng = random_sparse(seed, cyclic=seed % 3 == 0, largest=4)
    V = hidden(V, seed, gaussian=seed % 4 == 0)

    def generated():
        v = rng.choice(V.quiver.vertices)
        return V.generated_by({v: [[rng.randint(-1, 1) for _ in range(V.dimension_vector[v])]]})

    U, W = generated(), generated()
    assert all(map(is_subrepresentation, (U, U + W, U & W)))
    assert U & W <= U <= U + W and not U < U
    assert [a + b for a, b in zip(dims(U), dims(W))] == [a + b for a, b in zip(dims(U + W), dims(U & W))]
    assert [a + b for a, b in zip(dims(U.as_representation()), dims(U.quotient()))] == list(dims(V))
    for v in V.quiver.vertices:
        basis = (U + W).basis(v).to_sympy()
        assert basis == basis.rref(pivots=False, simplify=True)


def test_restriction_and_quotient_have_the_expected_matrices():
    V = eq.Representation(eq.Quiver.loops(1), [[[2, 1], [1, 2]]])
    W = V.subrepresentation({1: [[3, 3]]})
    assert W.as_representation().maps["a0"] == [[3]] and V.quotient(W).maps["a0"] == [[1]]
    with pytest.raises(eq.InputError, match="arrow 'a0' leaves"):
        V.subrepresentation({1: [[1, 0]]})


def test_dual_sum_and_change_of_basis():
    V = eq.Representation(K2, [[[1, "i"]], [[2, 3]]])
    assert V.dual().maps["a0"] == [[1], ["i"]] and V.dual().dual() == V
    assert V.direct_sum(V).maps["a1"] == [[2, 3, 0, 0], [0, 0, 2, 3]]
    assert V.change_basis({1: [[1, 1], [0, 1]], 2: [[2]]}).maps["a1"] == [[4, 2]]


def test_random_is_seeded():
    first, again, other = (eq.Representation.random(K3, [3, 2], seed=s, gaussian=True) for s in (1, 1, 2))
    assert first == again != other


def test_matrices_agree_with_sympy():
    A, B = (eq.Representation.random(K2, [4, 4], seed=s, gaussian=True).maps["a0"] * "1/6" for s in (1, 2))
    a, b = A.to_sympy(), B.to_sympy()
    assert (A @ B - A.H).to_sympy() == (a * b - a.H).expand()
    assert (A.inverse().to_sympy() * a).expand() == sympy.eye(4)
    assert sympy.Matrix(A) == a and A[1:3, ::2].to_sympy() == a[1:3, ::2]


def test_gaussian_rationals_are_a_field():
    z = eq.GaussianRational(Fraction(1, 2), 3)
    assert z / z == 1 and z * z.conjugate() == Fraction(37, 4) and 1 - z + z == 1 and z**-2 * z**2 == 1
    assert z == 0.5 + 3j and hash(z) == hash(0.5 + 3j) and hash(z - z + 2) == hash(2)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: eq.Quiver([(1, 2, "a"), (2, 1, "a")]), "two arrows are named 'a'"),
        (lambda: eq.Quiver([(1, 2)], [1, "1", 2]), "vertex '1' is listed twice"),
        (lambda: eq.Quiver([(1, 3, "a")], [1, 2]), "arrow 'a': unknown vertex 3"),
        (lambda: eq.Quiver([(1,)]), "arrow 1: expected"),
        (lambda: eq.Representation(K2, {"a0": [[1]]}), "arrow 'a1' has no matrix"),
        (lambda: eq.Representation(K2, {"a0": [[1]], "a1": [[1]], "b": [[1]]}), "unknown arrow 'b'"),
        (lambda: eq.Representation(K2, [[[1, 2]], [[1], [2]]]), "arrow 'a1'.*2 x 1.*1 x 2.*transposed"),
        (lambda: eq.Representation(K2, [[[1, 2], [3]], [[1]]]), "arrow 'a0': row 2 has 1 entries"),
        (lambda: eq.Representation(K2, [[[1, "x"]], [[1, 2]]]), "arrow 'a0', row 1, column 2"),
        (lambda: eq.Representation(K2, [[], []]), "dimension of vertex 1"),
        (lambda: eq.Representation(K2, [[[1]], [[1]]], {1: -1}), "vertex 1.*nonnegative"),
        (lambda: eq.semistability(eq.Representation.random(K2, [1, 1]), {1: 1}), "sigma: no value for vertex 2"),
        (lambda: eq.semistability(eq.Representation.random(K2, [1, 1]), [1]), "1 values for 2 vertices"),
        (lambda: eq.semistability(eq.Representation.random(K2, [1, 1]), [1, "i"]), "sigma at vertex 2.*not real"),
        (lambda: eq.semistability(eq.Representation.random(K2, [1, 1]), [1, -1], algorithm="x"), "choose from"),
        (lambda: eq.semistability(eq.Representation.random(K2, [1, 1]), "canonical"), r"canonical_weight\(V\)"),
        (lambda: eq.nc_rank([[1, 2], [2, 1]]), r"rows of one matrix A.*\[A\]"),
        (lambda: eq.semistability(eq.load("example:skew"), [1, -1]), r"\.representation"),
        (lambda: eq.Representation.random(K2, [1, 1]).change_basis({1: [[0]]}), "vertex 1: the matrix is singular"),
    ],
)
def test_errors_name_the_place(call, message):
    with pytest.raises(eq.InputError, match=message):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: eq.Representation.random(K2, [10**9, 1]),
        lambda: eq.Representation.random(eq.Quiver.kronecker(50), [5000, 5000]),
        lambda: eq.Quiver.star(10**12),
        lambda: eq.Quiver.from_adjacency([[10**12]]),
        lambda: eq.semistability(eq.Representation.random(K3, [200, 201]), [201, -200], algorithm="wong"),
    ],
)
def test_limits_refuse_before_memory_is_taken(call):
    with pytest.raises(eq.LimitError, match="past the limit"):
        call()


def test_equal_dimension_vectors_hash_alike_in_any_order_of_the_vertices():
    d, e = (eq.Representation(eq.Quiver([(1, 2)], order), [[[1, 0]]]).dimension_vector for order in ([1, 2], [2, 1]))
    assert d == e and {d} == {e} and (2, 1) in {d}
