import json

import pytest
from helpers import K2, K3, dims, hidden
from some_algebras import A4, XY

import exactquiver as eq
from exactquiver.cli.main import main


def test_without_relations_it_is_given_by_the_euler_form():
    S, T = (eq.Representation.random(K3, [n, n], seed=n) for n in (1, 2))
    result = eq.local_quiver(hidden(S + T + S), [1, -1])
    found = list(map(dims, result.simples))
    expected = tuple(tuple((d == e) - eq.euler_form(K3, d, e) for e in found) for d in found)
    assert result.adjacency == expected and sorted(zip(map(tuple, found), dims(result))) == [((1, 1), 2), ((2, 2), 1)]
    assert eq.euler_form(result.quiver, dims(result), dims(result)) == eq.euler_form(K3, [4, 4], [4, 4])


def test_the_regular_module_gives_the_quiver_of_the_algebra():
    A = eq.Algebra(eq.Quiver([(1, 2, "a"), (2, 2, "b")]), ["b^2"])
    result = eq.local_quiver(A.projective(1))
    (source,) = (v for v, S in zip(result.quiver.vertices, result.simples) if S.dimension_vector[1])
    assert sorted((a.tail == source, a.head == source) for a in result.quiver.arrows) == [(False, False), (True, False)]
    group = eq.Algebra(XY, A4, "GF(2)")
    with pytest.raises(eq.InputError, match="falls into 2 stable ones"):
        eq.local_quiver(group.projective(0))
    assert eq.local_quiver(group.change_field("GF(4)").projective(0)).adjacency == ((0, 1, 1), (1, 0, 1), (1, 1, 0))


def test_unstable_and_zero_representations(tmp_path, capsys):
    V = eq.Representation(K2, [[[1]], [[2]]])
    with pytest.raises(eq.InputError, match="not semistable"):
        eq.local_quiver(V, [-1, 1])
    assert eq.local_quiver(eq.Representation(K2, {}, [0, 0])).adjacency == ()
    eq.Problem(V, [1, -1]).save(tmp_path / "V.json")
    assert not main(["local-quiver", str(tmp_path / "V.json"), "--json"])
    assert json.loads(capsys.readouterr().out)["adjacency"] == [[1]]
