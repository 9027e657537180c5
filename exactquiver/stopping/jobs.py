"""A call for another process to make, and the messages by which that process reports on it."""

from __future__ import annotations

import io
import os
import pickle
import signal
import sys
import warnings
from collections.abc import Callable, Sequence
from time import monotonic
from typing import IO, Any, NamedTuple

from ..progress import out_of_time, watched

GRACE = 0.5  # seconds in which the search may notice the limit itself, and say where it was

# A message is one of these letters, the length of its content, and the content. So nobody waits for a pipe to close.
JOB, STARTED, DECLINED, ACTIVITY, IMPORTS, REPLY, ENDED = b"j", b"s", b"d", b"a", b"i", b"r", b""


def send(stream: IO[bytes], kind: bytes, content: bytes = b"") -> None:
    stream.write(kind + len(content).to_bytes(8, "big"))
    stream.write(content)
    stream.flush()


def receive(stream: IO[bytes]) -> tuple[bytes, bytes]:
    head = stream.read(9)
    size = int.from_bytes(head[1:], "big")
    content = stream.read(size) if len(head) == 9 else b""
    return (head[:1], content) if len(head) == 9 and len(content) == size else (ENDED, b"")


class StandIn:
    """In a new interpreter, a vertex that is an object of the caller. Only its identity and its text matter."""

    def __init__(self, text: str, representation: str) -> None:
        self.text, self.representation = text, representation

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return self.representation


def _is_plain(vertex: Any) -> bool:
    return all(map(_is_plain, vertex)) if type(vertex) is tuple else type(vertex) in (int, str)


def _dumps(value: Any, shared: Sequence[Any]) -> bytes:
    """The shared objects are written as their positions."""
    positions, buffer = {id(item): k for k, item in enumerate(shared)}, io.BytesIO()

    class Writer(pickle.Pickler):
        def persistent_id(self, item: Any) -> int | None:
            return positions.get(id(item))

    Writer(buffer, pickle.HIGHEST_PROTOCOL).dump(value)
    return buffer.getvalue()


def _loads(data: bytes, shared: Sequence[Any]) -> Any:
    """Only of what this process or its own child wrote into their pipe."""

    class Reader(pickle.Unpickler):
        def persistent_load(self, position: int) -> Any:
            return shared[position]

    return Reader(io.BytesIO(data)).load()


class Job(NamedTuple):
    function: Callable[..., Any]
    args: tuple[Any, ...]
    options: dict[str, Any]
    limit: float

    def _own_objects(self) -> list[Any]:
        """The arguments that are objects of this package, with the representations and quivers that they belong to."""
        found = [x for x in (*self.args, *self.options.values()) if type(x).__module__.startswith("exactquiver.")]
        for name in ("representation", "ambient", "quiver"):
            found += [getattr(x, name) for x in found if name in getattr(x, "__dict__", ())]
        return found

    def _vertices(self) -> list[Any]:
        return [v for x in self._own_objects() if type(x).__name__ == "Quiver" for v in x.vertices]

    def _shared(self) -> list[Any]:
        """What both processes hold, in the same order. A reply names these, and does not copy them."""
        objects = self._own_objects()
        modules = [x._module for x in objects if type(x).__name__ == "Representation"]
        return [*objects, *self._vertices(), *modules, *(m for module in modules for _, _, m in module.maps)]

    def packed(self) -> bytes | None:
        """For a new interpreter. None if the job means nothing outside this process."""
        paths = [os.fspath(x) for x in (*self.args, *self.options.values()) if isinstance(x, str | os.PathLike)]
        if any(path == "-" or str(path).startswith(("/dev/", "/proc/self/")) for path in paths):
            return None
        objects = [v for v in self._vertices() if not _is_plain(v)]
        try:
            stand_ins = [StandIn(str(v), repr(v)) for v in objects]
            return pickle.dumps((os.getcwd(), dict(os.environ), stand_ins, _dumps(self, objects)))
        except Exception:  # an object decides for itself how it refuses to be pickled
            return None

    @staticmethod
    def unpacked(data: bytes) -> Job:
        folder, environment, stand_ins, job = _loads(data, [])
        os.chdir(folder)
        os.environ.clear()
        os.environ.update(environment)
        return _loads(job, stand_ins)

    def run(self, report: Callable[[str], None] | None = None) -> Any:
        with watched(self.limit, report):
            return self.function(*self.args, **self.options)

    def answer(self, requests: int, replies: IO[bytes]) -> None:
        """In the child: send the result or the error, with the warnings that were raised.

        The caller holds the other end of the pipe `requests`, and writes nothing into it meanwhile.
        """

        def report(activity: str) -> None:
            try:
                send(replies, ACTIVITY, activity.encode())
            except OSError:  # the caller has died
                os._exit(0)

        shared, loaded = self._shared(), set(sys.modules)
        _end_with_the_caller(requests, True)
        end_after(min(self.limit, 1e8) + 10 * GRACE)
        send(replies, STARTED)
        deadline = monotonic() + self.limit + GRACE
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                value, error = self.run(report), None
            except Exception as raised:
                value, error = None, raised
        finished = monotonic()
        reply = _dumps((value, error, [(w.message, w.category) for w in caught]), shared)
        if 2 * monotonic() - finished > deadline:  # reading the reply would take as long again
            reply = _dumps((None, out_of_time(self.limit, "handing over the answer"), []), [])
        _end_with_the_caller(requests, False)
        send(replies, IMPORTS, " ".join(name for name in sys.modules if name not in loaded).encode())
        send(replies, REPLY, reply)

    def result(self, reply: bytes) -> Any:
        """In the caller."""
        value, error, caught = _loads(reply, self._shared())
        for message, category in caught:
            warnings.warn(message, category, stacklevel=5)
        if error is not None:
            raise error
        return value


def end_after(seconds: float) -> None:
    if hasattr(signal, "setitimer"):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_REAL, seconds)


def _end_with_the_caller(pipe: int, wanted: bool) -> None:
    """Linux sends SIGIO when the other end of the pipe closes, which ends this process even inside a call of FLINT."""
    if sys.platform == "linux":
        import fcntl

        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(pipe, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(pipe, fcntl.F_SETFL, os.O_ASYNC if wanted else 0)
