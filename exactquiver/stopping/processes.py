"""The processes that do limited calls: a fork for one call, or a new interpreter that stays for the next ones."""

from __future__ import annotations

import atexit
import faulthandler
import os
import signal
import subprocess
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from queue import Empty, SimpleQueue
from threading import Thread
from time import monotonic
from typing import IO, Any

from ..progress import checkpoint, out_of_time, watched
from . import DiedError
from .jobs import ACTIVITY, DECLINED, ENDED, GRACE, IMPORTS, JOB, REPLY, STARTED, Job, end_after, receive, send

STARTING = 60.0  # seconds for a new interpreter to load the job; the limit counts from then
IDLE = 300.0  # seconds after which an interpreter without work ends, and gives its memory back

_missing_imports: list[str] = []  # what forks had to import, and would import again
_idle: list[_Child] = []
_children: set[_Child] = set()


class _Child:
    def __init__(self, requests: IO[bytes], replies: IO[bytes], stop: Callable[[], object]) -> None:
        self.requests, self.replies, self.stop = requests, replies, stop
        self.imports: list[str] = []
        _children.add(self)

    def close(self) -> None:
        self.stop()
        _children.discard(self)
        for stream in self.requests, self.replies:
            with suppress(OSError):
                stream.close()

    def _exchange(self, request: bytes | None, messages: SimpleQueue[tuple[bytes, bytes]]) -> None:
        with suppress(OSError, ValueError):
            if request is not None:
                send(self.requests, JOB, request)
            while (message := receive(self.replies))[0] in (STARTED, ACTIVITY, IMPORTS):
                messages.put(message)
            messages.put(message)
        messages.put((ENDED, b""))

    def reply(self, limit: float, request: bytes | None = None) -> bytes | None:
        """None if the child did not start the job. Without a reply, the child is closed."""
        messages: SimpleQueue[tuple[bytes, bytes]] = SimpleQueue()
        reader = Thread(target=self._exchange, args=(request, messages), daemon=True)
        reply = None
        try:
            reader.start()
            with watched(None):  # for the progress line
                reply = self._awaited(limit, messages)
        finally:
            if reply is None:
                self.close()
            with suppress(RuntimeError):  # it may not have started
                reader.join(GRACE)
        return reply

    def _awaited(self, limit: float, messages: SimpleQueue[tuple[bytes, bytes]]) -> bytes | None:
        deadline, started = monotonic() + STARTING, False
        while monotonic() < deadline or not messages.empty():
            try:
                kind, content = messages.get(timeout=0.1)  # in short waits, which Ctrl-C ends on every system
            except Empty:
                continue
            if kind == STARTED:
                deadline, started = monotonic() + limit + GRACE, True
            elif kind == ACTIVITY:
                checkpoint(content.decode())
            elif kind == IMPORTS:
                self.imports = content.decode().split()
            elif kind == REPLY:
                return content
            elif started:
                raise DiedError("the computation died, perhaps for want of memory; the question is undecided")
            else:
                return None
        raise out_of_time(limit, "inside one long step" if started else "starting a process")


def forked(job: Job, last: bool) -> Any:
    _import_as_forks_did()
    (from_caller, to_child), (from_child, to_caller) = os.pipe(), os.pipe()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # about threads: those of BLAS are ready for a fork
        pid = os.fork()
    if not pid:
        try:
            signal.signal(signal.SIGINT, signal.SIG_IGN)  # the caller gets Ctrl-C, and kills this process
            faulthandler.disable()  # the caller reports a crash
            for crash in signal.SIGSEGV, signal.SIGBUS:  # Sage and PPL would write a log into the current folder
                signal.signal(crash, signal.SIG_DFL)
            os.close(to_child)
            os.close(from_child)
            job.answer(from_caller, open(to_caller, "wb"))  # noqa: SIM115
        finally:
            os._exit(0)
    os.close(from_caller)
    os.close(to_caller)

    def stop() -> None:
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(pid, signal.SIGKILL)
            os.waitpid(pid, 0)

    child, start = _Child(open(to_child, "wb"), open(from_child, "rb"), stop), monotonic()  # noqa: SIM115
    if (reply := child.reply(job.limit)) is None:
        return job.run()
    child.close()
    _missing_imports.extend(child.imports)
    if not last and 2 * (monotonic() - start) < job.limit:  # otherwise the next call does it
        _import_as_forks_did()
    return job.result(reply)


def _import_as_forks_did() -> None:
    while _missing_imports:
        with suppress(Exception), warnings.catch_warnings():  # not every name in sys.modules can be imported
            warnings.simplefilter("ignore")
            import_module(_missing_imports.pop(0))


def spawned(job: Job) -> Any:
    """If no interpreter can do the job, it runs in this process, where the limit is tested between steps."""
    request = job.packed()
    for find in (_idle.pop, _new_interpreter) if request else ():  # an idle one may have ended
        try:
            child = find()
        except (IndexError, OSError):
            continue
        if (reply := child.reply(job.limit, request)) is not None:
            _idle.append(child)
            return job.result(reply)
    return job.run()


# The search path is set before anything is imported, and the package is the very one that the caller has.
_START = """
import sys
package, *sys.path[:] = sys.argv[1:]
from importlib import machinery, util
spec = machinery.PathFinder.find_spec("exactquiver", [package])
sys.modules[spec.name] = util.module_from_spec(spec)
spec.loader.exec_module(sys.modules[spec.name])
from exactquiver.stopping.processes import serve
serve()
"""


def _new_interpreter() -> _Child:
    """The current folder is searched last, so that a struct.py in it does not replace Python's."""
    if not sys.executable or getattr(sys, "frozen", False):
        raise OSError("there is no interpreter to start")
    here = os.path.realpath(os.getcwd())
    path = sorted((os.path.realpath(entry) for entry in sys.path), key=lambda entry: entry == here)
    package = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
    command = [sys.executable, "-c", _START, package, *path]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)
    assert process.stdin and process.stdout

    def stop() -> None:
        process.kill()
        process.wait()

    return _Child(process.stdin, process.stdout, stop)


def serve() -> None:
    """In a new interpreter: do jobs until the caller ends. What libraries print stays out of the replies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(OSError), open(os.dup(0), "rb") as requests, open(os.dup(1), "wb") as replies:
        nothing = os.open(os.devnull, os.O_RDWR)
        os.dup2(nothing, 0)
        os.dup2(nothing, 1)
        while (message := receive(requests))[0] == JOB:
            try:
                job = Job.unpacked(message[1])
            except Exception:  # such as an object of a class that only the caller knows
                send(replies, DECLINED)
            else:
                job.answer(requests.fileno(), replies)
                del job, message
            os.chdir(os.sep)  # a folder in use cannot be removed on Windows
            end_after(IDLE)


@atexit.register
def _close_idle() -> None:
    while _idle:
        _idle.pop().close()


def _disown() -> None:
    """A fork of the caller must neither use the caller's children, nor keep them alive by holding their pipes."""
    for child in _children:
        for stream in child.requests, child.replies:
            with suppress(OSError, ValueError), open(os.devnull, "r+b") as nothing:
                os.dup2(nothing.fileno(), stream.fileno(), inheritable=False)
    _disowned.extend(_children)  # kept, since closing a stream would wait for the thread that was reading it
    _children.clear()
    _idle.clear()


_disowned: list[_Child] = []
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown)
