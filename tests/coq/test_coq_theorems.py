"""Coq accepts what the export writes, and refuses it once the statement is false."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import coq_cases
import pytest
from batches import HEADER, compile_text, require_all
from helpers import K2

import exactquiver as eq
from exactquiver.coq import development
from exactquiver.coq.claims import THEOREMS

PACKAGE = Path(eq.__file__).parent / "coq"
NEEDED = ["Bignums", "mathcomp/field", "mathcomp/zify"]


def is_installed():
    if not (shutil.which("coqc") and shutil.which("make")):
        return False
    home = subprocess.run(["coqc", "-where"], capture_output=True, text=True).stdout.strip()
    return all(Path(home, "user-contrib", name).is_dir() for name in NEEDED)


pytestmark = pytest.mark.skipif(not is_installed(), reason="Coq with MathComp is not installed; see docs/coq.md")


@pytest.fixture(scope="session")
def library(tmp_path_factory, request):
    """The compiled library. Parallel workers take turns, so that only the first compiles it."""
    import fcntl

    root = tmp_path_factory.getbasetemp()
    root = root.parent if hasattr(request.config, "workerinput") else root
    with open(root / "coq.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (root / "coq").exists():
            shutil.copytree(PACKAGE, root / "coq")
        subprocess.run(["make", "compiled-library"], cwd=root / "coq", check=True)
    return root / "coq" / "library"


def exported(results):
    return {name: development(result.certificate) for name, result in results.items()}


def test_make_prints_the_theorem_and_assumes_only_primitive_integers(library, tmp_path):
    problem = eq.load("example:filtered")
    eq.write_supplement(eq.harder_narasimhan(problem.representation, problem.sigma), tmp_path / "s", coq=True)
    run = subprocess.run(["make", "-s", f"LIBRARY={library}"], cwd=tmp_path / "s/coq", capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
    assumptions, theorem = run.stdout.split("Axioms:\n")[1].split("\nmain\n")
    assert {name.split(".")[0] for name in re.findall(r"(?m)^\S+", assumptions)} == {"PrimInt63", "Uint63"}
    assert " ".join(theorem.split()) == (
        ": well_formed K V && weight_fits V sigma && weight_fits V tau && all (vectors_fit V) [:: W1; W2; W3] /\\ "
        "(forall F : extension K, "
        "[seq dimension_vector (spanned F V B) | B <- [:: W1; W2; W3]] = [:: [:: 2; 1]; [:: 3; 2]; [:: 4; 4]] /\\ "
        "harder_narasimhan sigma tau [seq spanned F V B | B <- [:: W1; W2; W3]])"
    )


def test_semistable_representations_and_huge_weights_near_walls(library, tmp_path):
    results = coq_cases.semistable() | coq_cases.near_walls() | coq_cases.long_weights_over_small_fields()
    require_all(exported(results), library, tmp_path)


def test_each_claim_and_each_kind_of_field(library, tmp_path):
    results = coq_cases.filtered() | coq_cases.sparse(30) | coq_cases.stable() | coq_cases.not_stable()
    for seed, field in enumerate(coq_cases.FIELDS):
        results |= coq_cases.over(field, seed)
    assert {result.statement.kind for result in results.values()} == set(THEOREMS)
    require_all(exported(results), library, tmp_path)


def test_certificates_of_the_first_format(library, tmp_path):
    lines = (Path(__file__).parent.parent / "format_1/certificates.jsonl").read_text().splitlines()
    certificates = [json.loads(line)["certificate"] for line in lines]
    claims = [data["claim"] for data in certificates]
    provable = [claim["kind"] in THEOREMS and claim != {"kind": "polystable"} for claim in claims]
    known = {k: development(data) for k, data in enumerate(certificates) if provable[k]}
    assert len(known) >= len(THEOREMS)
    require_all(known, library, tmp_path)


def test_the_data_mean_the_matrix_and_the_weight_of_the_user(library, tmp_path):
    """Rows, columns, signs and denominators, read through the definitions and not through the checker."""
    V = eq.Representation(eq.Quiver([("*)", '"', "(*")]), [[[0, 0], [0, 0], [0, "1/2 - 3/2*i"]]])
    problem = development(eq.semistability(V, ["5/3", 1]).certificate)["Problem.v"]
    meaning = """
        From mathcomp Require Import ssrint zmodp poly matrix.
        Local Open Scope ring_scope.
        Goal value sigma 0 = 5%:R / 3%:R. Proof. by []. Qed.
        Goal forall (C : numClosedFieldType) a, arrows V = [:: a] ->
          exists (i : 'I_(dim V (head a))) (j : 'I_(dim V (tail a))),
          [/\\ i = 2%N :> nat, j = 1%N :> nat
            & matrix_of (Fields.gaussian_rationals C) V a i j = (- 3%:R * 'i + 1) / 2%:R :> C].
        Proof.
        move=> C a [<-]; exists ord_max, ord_max.
        by rewrite mxE /entry /evaluate horner_Poly /= GRing.mul0r GRing.add0r.
        Qed.
        Goal extension (BaseField 5 [:: 0; 1]%bigZ).
        Proof. by apply: (Fields.in_characteristic [fieldType of 'F_5]); apply: (@char_Fp 5). Qed.
    """
    run = compile_text(HEADER + problem + "Import Num.Theory." + meaning, library, tmp_path)
    assert run.returncode == 0, run.stderr


def changed(result, *replacements):
    files = development(result.certificate)
    for name, old, new in replacements:
        text = re.sub(r"(?<!\.)\n\s+", " ", files[name]) if name != "Main.v" else files[name]
        assert text.count(old) == 1, (old, text)
        files[name] = text.replace(old, new)
    return files


def misshapen():
    """Each would be true if lists were cut or filled with zeros."""
    unstable = eq.semistability(eq.Representation(eq.Quiver.linear(2), [[[1, 0], [0, 0]]]), [1, -1])
    changes = {
        "a long row": ("[:: 1; 0]; [:: 0; 0]", "[:: 1; 0; 7]; [:: 0; 0]"),
        "a short row": ("[:: 1; 0]; [:: 0; 0]", "[:: 1]; [:: 0; 0]"),
        "a further row": ("[:: 1; 0]; [:: 0; 0]", "[:: 1; 0]; [:: 0; 0]; [:: 7; 7]"),
        "a short imaginary part": ("[:: 0; 0]]] 1", "[:: 0; 0]]; [:: [:: 0; 0]]] 1"),
        "a vertex that is none": ("Arrow 0 1 [:: [:: [:: 1; 0]; [:: 0; 0]]]", "Arrow 0 2 [::]"),
        "a divisor 0": ("]]] 1)", "]]] 0)"),
        "a long weight": ("[:: 1; -1] 1", "[:: 1; -1; 7] 1"),
        "a long vector": ("[:: 0; 1]", "[:: 0; 1; 7]"),
    }
    return {name: changed(unstable, ("Problem.v", *change)) for name, change in changes.items()}


def false_in_other_ways():
    """Over another field, or about stability or rank."""
    arrow, sigma, data = eq.Quiver.linear(2), [1, 1, 1, 1, -2], "Problem.v"
    rational = eq.semistability(eq.Representation(arrow, [[[1, 2], [2, 1]]], field="Q"), [1, -1])
    root = eq.semistability(eq.Representation(arrow, [[["a", 3], [1, "a"]]], field="Q[a]/(a^2 - 2)"), [1, -1])
    finite = eq.semistability(eq.Representation(arrow, [[["a", 1], [1, "a"]]], field="GF(4)"), [1, -1])
    stable, double = (eq.stability(V, sigma) for V in (coq_cases.LINES, coq_cases.LINES.change_field("GF(2)")))
    rank = eq.nc_rank([[[1, 0], [0, 0]]])
    return {
        "another characteristic": changed(rational, (data, "BaseField 0", "BaseField 3")),
        "another number field": changed(root, (data, "[:: -2; 0; 1]", "[:: -3; 0; 1]")),
        "singular over GF(4)": changed(finite, (data, "[:: [:: 0; 1]; [:: 1; 0]]", "[:: [:: 0; 1]; [:: 1; 1]]")),
        "a double line": changed(stable, (data, "[:: 1]; [:: 3]", "[:: 1]; [:: 1]")),
        "a weight on a wall": changed(stable, (data, "[:: 1; 1; 1; 1; -2]", "[:: 3; 1; 1; 1; -3]")),
        "a witness of another weight": changed(double, (data, "[:: 1; 1; 1; 1; -2]", "[:: 2; 2; 1; 1; -3]")),
        "a greater rank": changed(rank, ("Main.v", "nc_rank F V 1", "nc_rank F V 2")),
        "a smaller rank": changed(rank, ("Main.v", "nc_rank F V 1", "nc_rank F V 0")),
    }


def test_false_statements_are_refused(library, tmp_path):
    identity = eq.Representation(eq.Quiver.linear(2), [[[1, 0], [0, 1]]])
    corner = eq.Representation(eq.Quiver.linear(2), [[[1, 0], [0, 0]]])
    twisted = eq.Representation(K2, [[[1, "i"]], [[1, "-i"]]])
    semistable, unstable = eq.semistability(identity, [1, -1]), eq.semistability(corner, [1, -1])
    maximizers, filtration = eq.king_maximizers(corner, [1, -1]), eq.harder_narasimhan(corner, [1, -1])
    data, singular, regular = "Problem.v", "[:: [:: 1; 0]; [:: 0; 0]]", "[:: [:: 1; 0]; [:: 0; 1]]"
    forgeries = {
        "a singular matrix": changed(semistable, (data, regular, singular)),
        "a division by 0": changed(semistable, (data, "]]] 1)", "]]] 0)")),
        "a reversed arrow": changed(semistable, (data, "Arrow 0 1", "Arrow 1 0")),
        "the opposite weight": changed(semistable, (data, "[:: 1; -1] 1", "[:: -1; 1] 1")),
        "a negative denominator": changed(semistable, (data, "[:: 1; -1] 1", "[:: 1; -1] (-1)")),
        "an unbalanced weight": changed(semistable, (data, "[:: 1; -1] 1", "[:: 1; -2] 1")),
        "a conjugated entry": changed(eq.semistability(twisted, [1, -2]), (data, "[:: 0; -1]", "[:: 0; 1]")),
        "a balanced weight": changed(eq.semistability(identity, [1, -2]), (data, "[:: 1; -2]", "[:: 1; -1]")),
        "no subrepresentation": changed(unstable, (data, singular, regular)),
        "a weightless witness": changed(unstable, (data, "[:: 1; -1] 1", "[:: 0; 0] 1")),
        "another value": changed(maximizers, ("Main.v", "fraction 1%bigZ", "fraction 2%bigZ")),
        "not the largest": changed(maximizers, ("Main.v", "(spanned F V largest)", "(spanned F V smallest)")),
        "not the smallest": changed(maximizers, ("Main.v", "(spanned F V smallest)", "(spanned F V largest)")),
        "other dimensions": changed(maximizers, ("Main.v", "[:: 2; 1]", "[:: 2; 2]")),
        "increasing slopes": changed(filtration, (data, "[:: 1; -1] 1", "[:: -1; 1] 1")),
        "a negative tau": changed(filtration, (data, "[:: 1; 1] 1", "[:: 1; -1] 1")),
        "an unstable factor": changed(filtration, (data, singular, "[:: [:: 0; 0]; [:: 0; 0]]")),
        "a missing step": changed(filtration, ("Main.v", "[:: W1; W2; W3]].", "[:: W1; W3]].")),
        "a missing end": changed(filtration, ("Main.v", "[:: W1; W2; W3]].", "[:: W1; W2]].")),
    }
    require_all(forgeries | misshapen() | false_in_other_ways(), library, tmp_path, false=True)
    with pytest.raises(AssertionError, match="has not failed"):
        require_all({"the truth": changed(semistable)}, library, tmp_path, false=True)
