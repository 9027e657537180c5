import io
import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from helpers import K3

import exactquiver as eq
from exactquiver import progress
from exactquiver.cli import batch, command
from exactquiver.cli.command import all_commands
from exactquiver.cli.main import main
from exactquiver.problems import result


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        return (status, *capsys.readouterr())

    return call


@pytest.mark.parametrize(
    "line, text, data",
    [
        ("semistable example:unstable", "basis at 1: [1  -1]", {"semistable": False}),
        ("semistable example:skew --algorithm sinkhorn", "Sinkhorn steps", {"semistable": True, "witness": None}),
        ("semistable example:skew --sigma -1,1", "Not semistable", {"semistable": False}),
        ("semistable example:skew --slope --sigma 1,0 --tau 1,2", "Semistable", {"semistable": True}),
        ("maximize example:unstable --sigma 2=-1/2,1=1/2", "King value 1/2", {"value": "1/2"}),
        ("hn example:filtered", "3 factors", {"slopes": ["2/3", "1/2", "1/3"]}),
        ("skyscraper example:pencil", "type at 1: (2, 2)", {}),
        ("ncrank example:skew", "Noncommutative rank 3", {"rank": 3, "shrunk_subspace": []}),
        ("dm example:skew", "blocks 3 x 3", {"blocks": [{"rows": 3, "columns": 3}]}),
        ("bl example:young", "are feasible", {"feasible": True}),
        ("bl example:young --exponents 2,0,0", "basis of U", {"violating_subspace": [[0, 1]]}),
        ("bl example:young --polytope", "(0, 1, 1)", {"vertices": [[0, 1, 1], [1, 0, 1], [1, 1, 0]]}),
        ("nullcone example:loops --algorithm raz-shpilka", "trace: 1", {"nilpotent": False, "trace": 1}),
        ("stable example:pencil", "Polystable but not stable", {"classification": "polystable"}),
        ("cone example:skew", "(1, -1)", {"rays": [{"1": 1, "2": -1}]}),
        ("cone example:skew --polytope", "(0, 3)", {}),
    ],
)
def test_each_command_answers_with_a_certificate(run, line, text, data):
    status, out, err = run(f"{line} --certificate proof.json")
    assert (status, err) == (0, "") and text in out
    status, out, _ = run(f"{line} --json")
    assert status == 0 and out.count("\n") == 1 and data.items() <= json.loads(out).items()
    status, verified, _ = run("verify proof.json")
    assert status == 0 and json.loads(out)["statement"] in verified and json.loads(out)["digest"] in verified


@pytest.mark.parametrize(
    "line, expected, message",
    [
        ("verify forged.json", 1, "[destabilizing]"),
        ("verify proof.json --problem example:pencil", 1, "another problem"),
        ("bl example:young --polytope --exponents 1,1,0", 2, "not both"),
        ("verify missing.json", 2, "No such file"),
        ("semistable proof.json", 2, "use verify"),
        ("semistable example:skwe", 2, "did you mean 'skew'"),
        ("semistable example:skew --sigma 1", 2, "1 values for 2 vertices"),
        ("semistable example:skew --tau 1,1", 2, "--slope"),
        ("semistable example:skew --algorithm submodular-flow", 2, "has rank 2"),
        ("semistable example:skew --certificate no/such/folder.json", 2, "cannot write"),
        ("semistable proof.json --certificate proof.json", 2, "overwrite"),
        ("ncrank example:young", 2, "Kronecker"),
        ("bl example:skew --exponents 1,1,1", 2, "star"),
        ("hn example:skew --jobs 0", 2, "positive integer"),
        ("frobnicate", 2, "invalid choice"),
        ("semistable example:skew --sigma 1e999999999,1", 3, "past the limit"),
        ("semistable example:skew --time-limit 1e-9", 3, "undecided"),
    ],
)
def test_exit_statuses(run, line, expected, message, tmp_path):
    run("semistable example:unstable --certificate proof.json")
    (tmp_path / "forged.json").write_text((tmp_path / "proof.json").read_text().replace('["1", "-1"]', '["-1", "1"]'))
    status, _, err = run(line)
    assert status == expected and message in err and "Traceback" not in err


def test_examples_and_standard_input(run, monkeypatch):
    assert run("examples")[1].count("example:") == 7
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(run("examples skew")[1].encode("utf-16"))))
    assert "rank 3" in run("ncrank -")[1]
    assert "PathAlgebra" in run("gap example:skew")[1]


@pytest.mark.parametrize("jobs", [1, 2])
def test_one_bad_file_loses_no_other_result(run, jobs, tmp_path):
    (tmp_path / "bad.json").write_text("{")
    status, out, err = run(
        f"semistable example:skew bad.json example:unstable --json --jobs {jobs} --certificate proofs"
    )
    assert status == 2 and "bad.json" in err
    assert [json.loads(line).get("semistable", "error") for line in out.splitlines()] == [True, "error", False]
    assert run(f"verify proofs/skew.certificate.json proofs/unstable.certificate.json --jobs {jobs}")[0] == 0


@pytest.mark.skipif(
    sys.platform != "linux" or sys.version_info >= (3, 14), reason="the patch reaches only forked workers"
)
def test_a_killed_worker_loses_no_other_result(run, monkeypatch):
    monkeypatch.setattr(eq, "nc_rank", lambda V, real=eq.nc_rank, **options: real(V) if "x" in V.maps else os._exit(9))
    status, out, err = run("ncrank example:pencil example:skew --jobs 2")
    assert status == 3 and "rank 3" in out and "example:pencil: its process was killed" in err


@pytest.mark.skipif(os.name != "posix", reason="needs SIGINT")
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_stops_cleanly(jobs, tmp_path):
    eq.Problem(eq.Representation.random(K3, [150, 151]), [151, -150]).save(tmp_path / "slow.json")
    command = [
        "semistable",
        "example:young",
        "slow.json",
        "--algorithm",
        "sinkhorn",
        "--json",
        "--jobs",
        jobs,
        "--certificate",
        "out",
    ]
    process = subprocess.Popen(
        [sys.executable, "-m", "exactquiver", *command],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert json.loads(process.stdout.readline())["semistable"]
    os.killpg(process.pid, signal.SIGINT)
    assert (process.communicate()[1], process.returncode) == ("exactquiver: interrupted\n", 130)
    assert os.listdir(tmp_path / "out") == ["young.certificate.json"]


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_on_a_terminal_only(terminal, monkeypatch):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    eq.nc_rank(eq.load("example:skew").representation)
    assert (
        ("exactquiver: " in stream.getvalue() and stream.getvalue().endswith(" \r"))
        if terminal
        else not stream.getvalue()
    )


def test_import_and_the_main_job_load_no_heavy_package():
    job = "eq.verify(eq.semistability(eq.load('example:unstable').representation, [1, -1]))"
    code = f"import sys, exactquiver as eq; {job}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "flint" in loaded and not {"sympy", "matplotlib", "sage", "numpy"} & set(loaded)


def test_the_command_offers_the_algorithms_of_the_library():
    assert command.KING_ALGORITHMS == result.KING_ALGORITHMS


SQUARE = "scc2020\n2\n1 1 0\n1 1 ; 0\n0 0 ;\n"


@pytest.mark.parametrize(
    "question, field, own, other",
    [
        ("pattern", "", "1,0\n1,1\n", "1,1\n0,1\n"),
        ("persistence --at 0,0", "", SQUARE, SQUARE.replace("1 1 ;", "1 2 ;")),
        ("persistence --at 0,0", "--field GF(3)", SQUARE, SQUARE.replace("1 1 ;", "1 2 ;")),
        ("bl --exponents 1,1", "", "[[[1, 0]], [[0, 1]]]", "[[[1, 0]], [[1, 1]]]"),
        ("bl --polytope", "--field GF(2)", "[[[1, 0]], [[0, 1]]]", "[[[1, 0]], [[1, 1]]]"),
    ],
)
def test_a_certificate_is_about_the_file_that_it_came_from(run, tmp_path, question, field, own, other):
    if "--polytope" in question:
        pytest.importorskip("ppl")
    (tmp_path / "own").write_text(own)
    (tmp_path / "other").write_text(other)
    assert run(f"{question} own {field} --certificate proof.json")[0] == 0
    assert run(f"verify proof.json --problem own {field}")[0] == 0
    status, _, error = run(f"verify proof.json --problem other {field}")
    assert status == 1 and "another problem" in error


def test_files_of_matrices(run, tmp_path):
    (tmp_path / "a.csv").write_text("1,2\n2,1\n")
    (tmp_path / "b.json").write_text("[[[1, 0]], [[0, 1]], [[1, -1]]]")
    assert "rank 2" in run("ncrank a.csv")[1] and "rank 1" in run("ncrank {{1,2},{2,4}}")[1]
    assert "rank 1" in run("ncrank a.csv,a.csv --field GF(3) --certificate proof.json")[1]
    assert "GF(3)" in run("verify proof.json --no-flint --time-limit 60")[1]
    assert [run(f"verify proof.json --problem a.csv,a.csv --field {F}")[0] for F in ("GF(3)", "GF(5)")] == [0, 1]
    assert run("dm a.csv --field F_3")[1].count("GF(3)") == 1
    assert '"field": "GF(3)"' in run("dm a.csv --field F_3 --json")[1]
    assert "blocks 1 x 2" in run("dm b.json")[1] and "are feasible" in run("bl b.json --exponents 2/3,2/3,2/3")[1]
    assert "overwrite" in run("ncrank a.csv,b.json --certificate b.json")[2]
    assert "suits ncrank" in run("semistable b.json")[2]


def test_a_rounded_decimal_is_answered_with_a_warning(run, tmp_path):
    (tmp_path / "third.json").write_text(json.dumps([[1 / 3, 1], [1, 3]]))
    for limit in ("", "--time-limit 60"):
        status, out, err = run(f"ncrank third.json --json {limit}")
        assert (status, json.loads(out)["rank"], len(json.loads(out)["warnings"])) == (0, 2, 1)
        assert err.startswith("exactquiver: third.json: warning: matrix 1, row 1, column 1: 0.3333333333333333 looks")


def test_other_spellings_of_the_weight(run):
    eq.Problem(eq.Representation.random(K3, [2, 3])).save("V.json")
    assert run("semistable V.json --sigma canonical --json") == run("semistable V.json --theta 9,-6 --json")
    assert run("semistable V.json --sigma 9,-6")[1].count("sigma: 9 at 1, -6 at 2") == 1


def test_questions_about_two_files(run):
    V = eq.Representation.random(K3, [2, 3])
    eq.Problem(V).save("V.json")
    eq.Problem(eq.Representation(eq.Quiver(K3.arrows[::-1], [2, 1]), V.maps)).save("reordered.json")
    eq.Problem(V.direct_sum(V)).save("twice.json")
    assert json.loads(run("hom V.json twice.json --json")[1])["dimension"] == 2
    answers = run("isomorphism V.json twice.json reordered.json --json")[1].splitlines()
    assert [json.loads(line)["isomorphic"] for line in answers] == [True, False]
    assert "overwrite" in run("hom V.json twice.json --certificate twice.json")[2]


def test_pictures(run, tmp_path):
    assert run("plot example:filtered hn.svg --kind polygon")[0] == 0 and "(3, 2)" in (tmp_path / "hn.svg").read_text()
    assert run("hn example:filtered --plot blocks.pdf --plot-kind blocks")[0] == 0
    assert (tmp_path / "blocks.pdf").read_bytes().startswith(b"%PDF")
    status, out, err = run("ncrank example:skew --plot none.png")
    assert status == 2 and "rank 3" in out and "there is no plot" in err
    assert run("plot example:skew picture.txt")[0] == 2 and not (tmp_path / "picture.txt").exists()


def test_windows_gets_at_most_61_workers(monkeypatch):
    monkeypatch.setattr(batch, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(batch, "_parallel", lambda work, jobs: jobs)
    assert batch.reports([None] * 100, 80) == 61


def test_the_manual_names_every_command_and_option():
    manual = (Path(__file__).parents[2] / "docs/command-line.md").read_text(encoding="utf-8")
    flags = {flag for command in all_commands().values() for flag, _ in command.options if flag.startswith("--")}
    assert [name for name in [*all_commands(), *flags] if f"`{name}" not in manual] == []


def test_verify_compares_the_second_representation_or_says_that_it_does_not(run):
    for name, entry in (("v", 1), ("w", 2), ("x", 3)):
        eq.Problem(eq.Representation(K3, [[[1]], [[entry]], [[0]]])).save(f"{name}.json")
    assert run("hom v.json w.json --certificate c.json")[0] == 0
    status, out, _ = run("verify c.json --problem v.json")
    assert status == 0 and "The second was not compared" in out and "It is about" not in out
    assert "with the second representation in w.json" in run("verify c.json --problem v.json --other w.json")[1]
    status, _, error = run("verify c.json --problem v.json --other x.json")
    assert status == 1 and "in the second representation" in error


def test_walls_of_several_files(run):
    assert run("plot example:pencil example:unstable walls.svg --kind walls")[0] == 0
    assert "example:unstable" in Path("walls.svg").read_text()
    assert "only --kind walls" in run("plot example:pencil example:unstable both.svg")[2]


def test_generators_of_the_meataxe_in_files_of_their_own(run):
    Path("g.m1").write_text("matrix field=2 rows=2 cols=2\n01\n10\n")
    Path("g.m2").write_text("matrix field=2 rows=2 cols=2\n01\n11\n")
    assert "by commas" in run("jordan-holder g.m1")[2] and not run("jordan-holder g.m1,g.m2")[2]
    assert eq.load_meataxe(["g.m1", "g.m2"]) == eq.load_meataxe("g.m1", "g.m2")
    for question in ("jordan-holder", "summands", "ncrank"):
        run(f"{question} g.m1,g.m2 --certificate proof.json")
        assert run("verify proof.json --problem g.m1,g.m2")[0] == 0
        assert run("verify proof.json --problem g.m2,g.m1")[0] == 1
    assert "no file 'g.m3'" in run("jordan-holder g.m1,g.m3")[2]
