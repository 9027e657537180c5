"""check.py, the one-file checker of a supplement."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import K2, K3, planted, rules
from samples import results

import exactquiver as eq
from exactquiver.display.script import assembled

SAVED = [json.loads(line) for line in (Path(__file__).parent.parent / "format_1/certificates.jsonl").open()]


def run(script, certificate, folder):
    (folder / "check.py").write_text(script, "utf-8")
    (folder / "certificate.json").write_text(json.dumps(certificate))
    command = [sys.executable, "-I", "-S", "check.py", "certificate.json"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def in_process(script):
    names = {"__name__": "check"}
    exec(script, names)
    return names


def undefined_names(script):
    import builtins
    import symtable

    top = symtable.symtable(script, "check.py", "exec")
    defined = {x.get_name() for x in top.get_symbols() if x.is_assigned() or x.is_imported() or x.is_namespace()}
    tables, used = [top], set()
    for table in tables:
        used |= {x.get_name() for x in table.get_symbols() if x.is_global() and x.is_referenced()}
        tables += table.get_children()
    return used - defined - set(dir(builtins))


@pytest.mark.parametrize("name", results())
def test_it_proves_the_same_statement(name):
    certificate = results()[name].certificate
    statement, script = assembled(certificate)
    names = in_process(script)
    assert names["statement_of"](certificate) == statement == results()[name].statement
    assert names["digest_of"](certificate["problem"]) == statement.digest
    assert not undefined_names(script) and "flint" not in script


@pytest.mark.parametrize("saved", SAVED[::4], ids=lambda saved: saved["certificate"]["claim"]["kind"])
def test_certificates_of_the_first_format(saved):
    statement, script = assembled(saved["certificate"])
    assert in_process(script)["statement_of"](saved["certificate"]) == statement


def test_it_runs_isolated_and_rejects_a_changed_certificate(tmp_path):
    result = eq.semistability(eq.load("example:skew").representation, [1, -1])
    certificate = result.certificate
    script = assembled(certificate)[1]
    done = run(script, certificate, tmp_path)
    assert done.returncode == 0 and result.statement in done.stdout and result.statement.digest in done.stdout
    certificate["problem"]["matrices"] = [{"re": ["1 0 0", "0 0 0", "0 0 0"]}] * 3
    done = run(script, certificate, tmp_path)
    assert done.returncode == 1 and done.stderr.startswith("not verified") and not done.stdout
    other = run(script, results()["nilpotent"].certificate, tmp_path)
    assert other.returncode == 1 and "[known-name]" in other.stderr


def test_it_rejects_what_the_checker_rejects():
    """Each forgery, against the check.py of each genuine certificate of its kind."""
    sys.path.insert(0, str(Path(__file__).parent.parent / "checker"))
    from forging import all_forgeries

    scripts = {}
    for result in results().values():
        if result.statement.kind in ("semistable", "unstable", "maximizers", "harder-narasimhan", "scaled"):
            scripts.setdefault(result.statement.kind, []).append(in_process(assembled(result.certificate)[1]))
    forged = [build() for step, build in all_forgeries() if step != "version"]
    pairs = [(names, x) for x in forged for names in scripts.get(x["claim"]["kind"], [])]
    assert len(pairs) > 100
    for names, certificate in pairs:
        with pytest.raises(ValueError):
            names["statement_of"](certificate)


@pytest.mark.parametrize("algorithm", ["auto", "doubling", "sinkhorn", "wong"])
def test_its_length(algorithm, tmp_path):
    V = planted(K3, [(3, 2), (2, 3)], gaussian=True)
    for result in (
        eq.semistability(planted(K3, [(4, 5)], gaussian=True), [5, -4], algorithm=algorithm),
        eq.semistability(V, [1, -1], algorithm=algorithm),
        eq.harder_narasimhan(V, [1, 0], algorithm=algorithm),
    ):
        folder = tmp_path / result.statement.kind
        eq.write_supplement(result, folder)
        assert len((folder / "check.py").read_text().splitlines()) <= 800, rules(result)


def test_a_path_that_the_terminal_cannot_show(tmp_path):
    eq.write_supplement(results()["unstable"], tmp_path / "s")
    (tmp_path / "s/certificate.json").rename(tmp_path / "s/σ.json")
    command = [sys.executable, "-S", "-m", "checker", "--no-flint", "σ.json"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run(command, cwd=tmp_path / "s", capture_output=True, text=True, env=environment)
    assert done.returncode == 0 and done.stdout.startswith("\\u03c3.json: verified")


def test_a_time_limit_leaves_no_folder(tmp_path):
    with pytest.raises(eq.LimitError):
        eq.write_supplement(results()["harder-narasimhan"], tmp_path / "late", coq=True, time_limit=1e-4)
    eq.write_supplement(results()["unstable"], tmp_path / "s", time_limit=600)
    assert [path.name for path in tmp_path.iterdir()] == ["s"] and (tmp_path / "s/check.py").exists()


@pytest.mark.parametrize("field", ["Q", "GF(2)", "GF(4)", "GF(9)", "GF(101)", f"GF({2**89 - 1})", "Q[a]/(3*a^3-2)"])
def test_other_fields(field):
    a = "a" if field in ("GF(4)", "GF(9)", "Q[a]/(3*a^3-2)") else 1
    V = eq.Representation(K2, [[[1, a, 0], [0, 1, 0], [0, 0, 0]], [[a, 0, 1], [1, 0, 0], [0, 0, 0]]], field=field)
    S = eq.Representation(K2, [[[1, 0], [0, 1]], [[0, a], [1, 1]]], field=field)
    for result in (
        eq.harder_narasimhan(V, [1, 0]),
        eq.king_maximizers(V, [1, -1]),
        eq.king_maximizers(S, [1, -1]),
        eq.semistability(S, [1, -1], algorithm="doubling"),
        eq.stability(S, [1, -1]),
        eq.isomorphism(S, S),
    ):
        script = assembled(result.certificate)[1]
        assert in_process(script)["statement_of"](result.certificate) == result.statement
        assert not undefined_names(script)


def test_a_proof_about_a_copy_is_replaced_within_that_copy(tmp_path, monkeypatch):
    monkeypatch.setattr("exactquiver.display.supplement.READABLE", 0)
    result = results()["filtration in a copy"]
    eq.write_supplement(result, tmp_path / "s")
    written = json.loads((tmp_path / "s" / "certificate.json").read_text())
    assert written["claim"] == result.certificate["claim"] and eq.verify(written) == result.statement
    assert {proof["rule"] for proof in written["proof"]["factors"]} == {"doubling"} != rules(result)


def test_a_proof_by_several_methods_is_replaced_by_one_that_reads_in_800_lines(tmp_path):
    result = eq.harder_narasimhan(planted(K3, [(2, 1), (13, 12), (3, 5)]), [1, 0])
    assert len(rules(result)) > 1 and len(assembled(result.certificate)[1].splitlines()) > 800
    eq.write_supplement(result, tmp_path / "s")
    statement = eq.verify(tmp_path / "s" / "certificate.json")
    assert (statement, statement.digest) == (result.statement, result.statement.digest)
    assert len((tmp_path / "s" / "check.py").read_text().splitlines()) <= 800
