"""What the export writes and refuses. These tests do not need Coq."""

import re
import time

import pytest
from helpers import K2, K3

import exactquiver as eq
from exactquiver.coq import development
from exactquiver.progress import watched

PENCIL = eq.Representation(K2, [[[1, 0], [0, 1]], [[0, 2], [1, 0]]])


def test_the_problem_is_written_as_given():
    V = eq.Representation(eq.Quiver([("y", "x", "f")], ["x", "y"]), [[["1/2", "-i", "2+i/3"]]])
    text = development(eq.harder_narasimhan(V, ["-1/4", 3], [2, "1/3"]).certificate)["Problem.v"]
    flat = " ".join(text.split())
    assert "vertex 0: x vertex 1: y" in flat
    assert "[:: 1; 3]%nat [:: (* arrow 0: f *) (Arrow 1 0 [:: [:: [:: 3; 0; 12]]; [:: [:: 0; -6; 2]]] 6)]" in flat
    assert "K : base_field := (BaseField 0 [:: 1; 0; 1])." in flat
    assert "sigma : weight := (Weight [:: -1; 12] 4)." in flat
    assert "tau : weight := (Weight [:: 6; 1] 3)." in flat


def test_the_problem_carries_its_field_and_its_digest():
    result = eq.nc_rank([[["a", 2]]], field="GF(3)[a]/(a^2 + 2*a + 2)")
    flat = " ".join(development(result.certificate)["Problem.v"].split())
    assert f"problem digest: {eq.verify(result).digest} " in flat
    assert "(BaseField 3 [:: 2; 2; 1])" in flat and "[:: [:: [:: 0; 2]]; [:: [:: 1; 0]]] 1" in flat


def test_names_stay_inside_their_comments():
    def problem(tail, head, arrow):
        V = eq.Representation(eq.Quiver([(tail, head, arrow)]), [[[1]]])
        return development(eq.semistability(V, [1, -1]).certificate)["Problem.v"]

    def without_comments(text):
        return re.sub(r"\(\*.*?\*\)", "", text, flags=re.S)

    odd = problem("*) Axiom a : False. (*", 'é"\n{0}', "(*")
    assert odd.isascii() and '"' not in odd and odd.count("(*") == odd.count("*)") == 2
    assert without_comments(odd) == without_comments(problem("s", "t", "a"))


def test_nothing_is_admitted_and_the_makefile_knows_each_file():
    files = development(eq.semistability(PENCIL, [1, -1]).certificate)
    for name, text in files.items():
        assert not re.search(r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture|Unset \w+ Checking)\b", text), name
    known = set(re.findall(r"\$\(LIBRARY\)/(\w+\.v)o", files["Makefile"]))
    assert {f"library/{name}" for name in known} == {name for name in files if "/" in name}


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: eq.null_cone(PENCIL), "no theorem for a claim of kind 'nilpotent', only for semistable"),
        (lambda: eq.stability(PENCIL, [1, -1]), "has none over its field"),
        (lambda: eq.BranchingProgram.variable("x").identity_test(), "kind 'program-nonzero'"),
        (lambda: eq.decomposition(PENCIL), "kind 'decomposition'"),
    ],
)
def test_other_claims_are_refused_and_nothing_is_written(ask, message, tmp_path):
    with pytest.raises(eq.InputError, match=message):
        eq.write_supplement(ask(), tmp_path / "supplement", coq=True)
    assert not any(tmp_path.iterdir())


def test_the_search_keeps_the_running_time_limit():
    certificate = eq.semistability(eq.Representation.random(K3, [4, 5]), [5, -4]).certificate
    with watched(0.001), pytest.raises(eq.LimitError, match="time limit"):
        time.sleep(0.01)
        development(certificate)
