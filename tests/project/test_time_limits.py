"""A call with a time limit runs in a process that is killed, so nothing inside it has to cooperate."""

import os
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

import pytest
from flint import fmpz
from helpers import K3

import exactquiver as eq
from exactquiver import stopping
from exactquiver.stopping import processes


@pytest.fixture(params=["fork", "spawn"])
def start(request, monkeypatch):
    if request.param == "fork" and not stopping.CAN_FORK:
        pytest.skip("this system does not fork")
    monkeypatch.setattr(stopping, "CAN_FORK", request.param == "fork")
    monkeypatch.setattr(stopping, "_is_alone", lambda: True)  # the test runner may have threads


@stopping.stoppable
def factor_for_years(*, time_limit=None):
    return fmpz((2**521 - 1) * (2**607 - 1)).factor()


@stopping.stoppable
def die(*, time_limit=None):
    os._exit(134)


@stopping.stoppable
def warn(*, time_limit=None):
    warnings.warn("rounded", UserWarning, stacklevel=1)
    return os.getpid()


def test_one_endless_call_of_flint_is_stopped(start):
    with pytest.raises(eq.LimitError, match="time limit of 0.1 s"):
        factor_for_years(time_limit=0.1)


def test_a_dying_computation_is_undecided(start):
    with pytest.raises(eq.LimitError, match="undecided"):
        die(time_limit=100)


def test_results_errors_and_warnings_come_back(start):
    V = eq.Representation.random(K3, [2, 3], gaussian=True)
    result = eq.harder_narasimhan(V, [1, 0], time_limit=100)
    assert result.representation is V and result.certificate == eq.harder_narasimhan(V, [1, 0]).certificate
    with pytest.raises(eq.InputError, match="3 values for 2 vertices"):
        eq.semistability(V, [1, 2, 3], time_limit=100)
    with pytest.warns(UserWarning, match="rounded"):
        assert warn(time_limit=100) != os.getpid()


def test_vertices_that_cannot_be_pickled(start):
    class Vertex:
        pass

    source, sink = Vertex(), Vertex()
    V = eq.Representation(eq.Quiver([(source, sink)]), [[[0]]])
    assert eq.semistability(V, [1, -1], time_limit=100).witness.dimension_vector[source] == 1


@stopping.stoppable
def imports(name, *, time_limit=None):
    was_loaded = name in sys.modules
    import_module(name)
    return was_loaded


def test_vertices_stay_the_callers_own_objects(start):
    source, sink = object(), object()
    V = eq.Representation(eq.Quiver([(source, sink)]), [[[0]]])
    for given in V, V.generated_by({source: [[1]], sink: [[1]]}):
        result = eq.semistability(V=given, sigma={source: 1, sink: -1}, time_limit=100)
        assert dict(result.witness.dimension_vector) == {source: 1, sink: 0}


def test_imports_are_not_repeated(start, monkeypatch):
    monkeypatch.delitem(sys.modules, "colorsys", raising=False)
    imports("colorsys", time_limit=100)
    assert imports("colorsys", time_limit=100)


def test_threads_never_fork_and_each_gets_its_own_answer(monkeypatch):
    monkeypatch.delattr(os, "fork", raising=False)
    spaces = [[[[1, 0], [0, k % 2]]] for k in range(12)]
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(lambda A: eq.nc_rank(A, time_limit=100).rank, spaces)) == [1, 2] * 6


def test_a_new_interpreter_ignores_modules_in_the_current_folder(tmp_path, monkeypatch):
    for name in "struct", "pickle", "flint":
        (tmp_path / f"{name}.py").write_text("raise SystemExit")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", ["", *sys.path])
    monkeypatch.setattr(stopping, "CAN_FORK", False)
    processes._close_idle()
    with pytest.warns(UserWarning):
        assert warn(time_limit=100) != os.getpid()


def test_an_idle_interpreter_follows_the_folder_and_is_replaced_if_it_dies(tmp_path, monkeypatch):
    monkeypatch.setattr(stopping, "CAN_FORK", False)
    result = eq.nc_rank([[[1]]], time_limit=100)
    monkeypatch.chdir(tmp_path)
    result.save("here.json")
    assert eq.verify("here.json", time_limit=100) == result.statement
    processes._idle[-1].stop()
    with pytest.warns(UserWarning):
        assert warn(time_limit=100) != os.getpid()


ORPHAN = """
import os, sys
from flint import fmpz
from exactquiver import stopping

def work():
    print(os.getpid(), file=sys.stderr, flush=True)
    fmpz((2**521 - 1) * (2**607 - 1)).factor()

if __name__ == "__main__":
    import orphan
    stopping.CAN_FORK = sys.argv[1] == "True"
    stopping.within(30, orphan.work, (), {})
"""


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a child ends at its next step")
def test_a_child_ends_with_its_killed_caller(start, tmp_path):
    (tmp_path / "orphan.py").write_text(ORPHAN)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, tmp_path / "orphan.py", str(stopping.CAN_FORK)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, env=environment) as caller:
        assert int(caller.stderr.readline()) != caller.pid
        caller.kill()
        caller.communicate(timeout=15)  # the child holds the same pipe for as long as it lives


@pytest.mark.skipif(not stopping.CAN_FORK, reason="this system does not fork")
def test_a_crash_leaves_no_log_in_the_current_folder(tmp_path):
    pytest.importorskip("cysignals")
    script = """
import cysignals, os, signal
from exactquiver import stopping
try:
    stopping.within(100, lambda: os.kill(os.getpid(), signal.SIGSEGV), (), {})
except stopping.DiedError:
    print("reported")
"""
    environment = os.environ | {"PYTHONPATH": os.path.dirname(os.path.dirname(eq.__file__))}
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.stdout == "reported\n" and not (tmp_path / "cysignals_crash_logs").exists()
