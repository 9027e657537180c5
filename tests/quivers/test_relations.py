"""Reading relations, and keeping them."""

import json
import pickle

import pytest
from helpers import hidden
from some_algebras import S3, SQUARE, TWO_CYCLE, XY

import exactquiver as eq


@pytest.mark.parametrize(
    "quiver, field, first, second",
    [
        (SQUARE, None, "a*b = c*d", "2*c*d - a * b/0.5"),
        (SQUARE, None, "(a+c)*(b-d)", "e_1*a*b*e_4 \u2212 c*d"),
        (SQUARE, None, "a*b-i*c*d", "{i}*a*b+c*d"),
        (SQUARE, "GF(4)", "a*b-{a}*c*d", "Z(4)^2*a*b+c*d"),
        (SQUARE, "Q(sqrt(2))", "sqrt(2)*a*b-c*d", "2*'a'*b-{a}*c*d"),
        (XY, "Q", "(x-1)*(x+1)", "x**2-e_0"),
        (XY, "GF(2)", "(x+y)^2", "x*x+x*y+y*x+y*y+2*x"),
        (TWO_CYCLE, "Q", "a*b-1", "a*b-e_1"),
        (TWO_CYCLE, "Q", "(b*a-2)^2", "b*a*b*a-4*b*a+4*e_'2'"),
        (TWO_CYCLE, "Q", "a*b-b*a-3", "a*b-3*e_1-b*a-3*e_2"),
    ],
)
def test_two_spellings_of_one_relation(quiver, field, first, second):
    A = eq.Algebra(quiver, [first], field)
    assert A == eq.Algebra(quiver, second, field) != eq.Algebra(quiver, field=field)
    assert eq.Algebra(A.quiver.opposite(), A.opposite().relations, field) == A.opposite()
    assert pickle.loads(pickle.dumps(A.opposite())).opposite() == A and A.relations == (first,)


@pytest.mark.parametrize(
    "relation, message",
    [
        ("b*a", "ends at vertex 4 and the next starts at 1; paths run from left to right"),
        ("ab", r"write a\*b"),
        ("a b", r"write \* between"),
        ("a*z", "'z' is no arrow"),
        ("a-1", "a constant needs closed paths"),
        ("1", "a constant needs closed paths"),
        ("1-e_1", "a constant needs closed paths"),
        ("e_7", "unknown vertex"),
        ("a^-1", "only scalars have inverses"),
        ("a/0", "divides by zero"),
        ("a^b", "an exponent"),
        ("(a*b", "ends too early"),
        ("", "ends too early"),
        ("a*b, c*d", "a list of relations"),
        ("__import__('os').getcwd()", "is no arrow"),
        (7, "a relation is text"),
    ],
)
def test_bad_relations(relation, message):
    with pytest.raises(eq.InputError, match=message):
        eq.Algebra(SQUARE, [relation])


@pytest.mark.parametrize(
    "relation", ["((x^9999)^9999)^9999", "x^100000", "(" * 99 + "x" + ")" * 99, "((9^9999)^9999)*x"]
)
def test_huge_relations(relation):
    with pytest.raises(eq.LimitError):
        eq.Algebra(XY, [relation])


def test_a_violated_relation_is_named():
    A = eq.Algebra(SQUARE, ["a*b-c*d"])
    with pytest.raises(eq.InputError, match=r"violate the relation 'a\*b-c\*d': from vertex 1 to 4 it has 1 in row 1"):
        A.representation({"a": [[1]], "b": [[1]]}, [1, 1, 1, 1])
    # a*b is a followed by b
    B, e, f = eq.Algebra(XY, ["x*y"]), [[1, 0], [0, 0]], [[0, 1], [0, 0]]
    assert B.representation([e, f]).algebra == B
    with pytest.raises(eq.InputError, match="violate"):
        B.representation([f, e])


def test_a_constant_stays_at_its_vertex():
    A = eq.Algebra(TWO_CYCLE, ["a*b-1"], "Q")
    assert A.dimension == 5 and A.representation([[[1], [0]], [[1, 0]]]).dimension_vector == {1: 1, 2: 2}
    with pytest.raises(eq.InputError, match="no simple module of its own"):
        A.simple(1)


def found_in(item, depth=0):
    """All representations that the public attributes of a result lead to."""
    if isinstance(item, eq.Representation):
        yield item
    elif isinstance(item, eq.Subrepresentation):
        yield from (item.as_representation(), item.quotient())
    elif isinstance(item, eq.Morphism):
        yield from (item.source, item.target, item.cokernel())
    elif isinstance(item, tuple | list):
        for inner in item:
            yield from found_in(inner)
    elif isinstance(item, eq.Result) and not depth:
        for name in dir(item):
            if not name.startswith("_") and name != "certificate":
                yield from found_in(getattr(item, name), 1)


def test_every_result_hands_the_relations_on():
    A = eq.Algebra(eq.Quiver([(2, 1, "x"), (2, 1, "y"), (2, 1, "z")]), ["x+y-z"])
    x, y = eq.Matrix([[1, 0, 0], [0, 1, 0], [0, 0, 1]]), eq.Matrix([[2, 1, 0], [0, 2, 0], [0, 0, 3]])
    V = hidden(A.representation([x, y, x + y]))
    U, sigma = V + A.simple(2), [-1, 1]
    results = [
        *(ask(V, sigma) for ask in (eq.stability, eq.socle_filtration, eq.radical_filtration, eq.jordan_holder)),
        *(ask(U, sigma) for ask in (eq.semistability, eq.king_maximizers, eq.harder_narasimhan)),
        *(ask(U) for ask in (eq.decomposition, eq.null_cone, eq.endomorphism_algebra, eq.coarse_dm, eq.fine_dm)),
        *(ask(V, V) for ask in (eq.hom, eq.isomorphism, eq.ext)),
        eq.s_equivalence(V, V, sigma),
        eq.decomposition(U, time_limit=600),
    ]
    found = [W for result in results for W in found_in(result)]
    assert len(found) > 100 and {W.algebra.relations for W in found} == {("x+y-z",)}


def test_relations_survive_constructions():
    A = eq.Algebra(XY, S3, "Q")
    V = A.representation([[[0, 1], [1, 0]], [[1, -1], [0, -1]]])
    made = [V + V, sum([V, V]), V.tensor(V), V.dual().dual(), hidden(V), V.top(), pickle.loads(pickle.dumps(V))]
    assert {W.algebra for W in made} == {A} and V.dual().algebra == A.opposite()
    assert V.change_field("GF(3)").algebra == eq.Algebra(XY, S3, "GF(3)") == A.change_field("GF(3)")
    plain = eq.Representation(XY, V.maps)
    assert plain != V == A.representation(plain) and eq.hom(plain, V).dimension == 1
    for mixed in (plain.direct_sum, plain.tensor, lambda W: eq.ext(plain, W)):
        with pytest.raises(eq.InputError, match="mixed algebras"):
            mixed(V)


def test_a_change_of_field_carries_the_coefficients():
    V = eq.Algebra(SQUARE, ["a*b-i*c*d"]).representation([[["i"]], [[1]], [[1]], [[1]]])
    for root in (2, 3):
        W = V.change_field("GF(5)", generator=root)
        assert (
            W.algebra
            == eq.Algebra(SQUARE, [f"a*b-{root}*c*d"], "GF(5)")
            == eq.Algebra(SQUARE, W.algebra.relations, "GF(5)")
        )
    with pytest.raises(eq.InputError, match="relation 'a/5'.*denominator"):
        eq.Algebra(SQUARE, ["a/5"]).change_field("GF(5)")


@pytest.mark.parametrize("field, scalar", [("GF(2)[w]/(w^2+w+1)", "w"), (None, "i"), ("Q", "1/3")])
def test_files(field, scalar, tmp_path):
    quiver = eq.Quiver([("it's", "it's", "a"), ("it's", "it's", "a*")])
    A = eq.Algebra(quiver, [f"a*'a*'-{scalar}*'a*'*a", "a^2", "'a*'^2"], field)
    for V in (A.projective("it's"), A.projective("it's").dual()):
        eq.Problem(V).save(path := tmp_path / "V.json")
        assert eq.load(path).representation == V
    data = json.loads(path.read_text())
    assert data["format"] == "exactquiver/3"
    for change, message in [({"format": "exactquiver/1"}, "has the format"), ({"relations": ["a"]}, "violate")]:
        path.write_text(json.dumps(data | change))
        with pytest.raises(eq.InputError, match=message):
            eq.load(path)
    eq.Problem(eq.Algebra(quiver).simple("it's")).save(path)
    assert json.loads(path.read_text())["format"] == "exactquiver/1"


def test_gap_gets_the_relations():
    V = eq.Algebra(TWO_CYCLE, ["a*b-i", "b*a-i"]).representation([[["i"]], [[1]]])
    assert "relations := [KQ.a1*KQ.a2+((0-1*E(4))*One(K))*KQ.v1, KQ.a2*KQ.a1+" in eq.to_gap(V)
