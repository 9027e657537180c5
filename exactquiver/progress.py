"""Time limits and the progress line. Searches call `checkpoint` between steps."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import Any

from .errors import InputError, LimitError, brief

QUIET_SECONDS = 2.0  # short calls show nothing
REFRESH_SECONDS = 0.5


class _Run:
    def __init__(self, limit: float, report: Callable[[str], None] | None) -> None:
        self.start = monotonic()
        self.limit = limit
        self.report = report
        self.next_line = REFRESH_SECONDS if report else QUIET_SECONDS
        self.width = 0
        self.settings = ExitStack()
        self.entered: set[object] = set()
        self.activity = "starting"

    def show(self, line: str) -> None:
        sys.stderr.write("\r" + line.ljust(self.width) + ("" if line else "\r"))
        sys.stderr.flush()
        self.width = len(line)


_current: ContextVar[_Run | None] = ContextVar("run", default=None)


def _has_audience() -> bool:
    if os.environ.get("EXACTQUIVER_PROGRESS") == "0" or sys.stderr is None:
        return False
    return sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel")


def seconds(time_limit: Any) -> float:
    """A user's time limit; infinity for None."""
    try:
        limit = float("inf" if time_limit is None else time_limit)
    except (TypeError, ValueError):
        limit = 0
    if not limit > 0:
        raise InputError(f"the time limit must be a positive number of seconds, not {brief(time_limit)}")
    return limit


def out_of_time(limit: float, activity: str) -> LimitError:
    return LimitError(f"the time limit of {limit:g} s was reached ({activity}); the question is undecided")


def is_watched() -> bool:
    """Whether a user's call is already running."""
    return _current.get() is not None


@contextmanager
def watched(time_limit: Any, report: Callable[[str], None] | None = None) -> Iterator[None]:
    """The extent of one user's call. A nested call shares the outer clock. `report` replaces the progress line."""
    if is_watched():
        yield
        return
    run = _Run(seconds(time_limit), report)
    token = _current.set(run)
    try:
        with run.settings:
            yield
    finally:
        _current.reset(token)
        if run.width:
            run.show("")


def until_the_call_ends(settings: Callable[[], AbstractContextManager[None]]) -> None:
    """Enter these settings, unless the running call has them already."""
    run = _current.get()
    if run is not None and settings not in run.entered:
        run.entered.add(settings)
        run.settings.enter_context(settings())


def checkpoint(activity: str = "") -> None:
    """Without an activity, the last one named goes on."""
    run = _current.get()
    if run is None:
        return
    activity = run.activity = activity or run.activity
    elapsed = monotonic() - run.start
    if elapsed > run.limit:
        raise out_of_time(run.limit, activity)
    if elapsed >= run.next_line:
        run.next_line = elapsed + REFRESH_SECONDS
        if run.report:
            run.report(activity)
        elif _has_audience():
            run.show(f"exactquiver: {activity} ({elapsed:.0f} s)")
