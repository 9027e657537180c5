"""Time limits that hold whatever runs: the work is done in a process that can be killed.

A single call of FLINT or PPL cannot be interrupted, and may abort the process when memory runs out.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from ..errors import LimitError
from ..progress import is_watched, seconds, watched

P = ParamSpec("P")
R = TypeVar("R")

CAN_FORK = sys.platform == "linux"  # elsewhere, the system's libraries do not survive a fork


class DiedError(LimitError):
    """The other process ended without an answer."""


def stoppable(function: Callable[P, R]) -> Callable[P, R]:
    """For a function with the keyword `time_limit`. Without a limit, or inside another call, it simply runs.

    Every question passes here, so this is also where its arguments become representations: see quivers/arguments.py.
    """

    @wraps(function)
    def limited(*args: P.args, **options: P.kwargs) -> R:
        from ..quivers.arguments import converted

        positional, named = converted(function, args, options)
        limit = seconds(options.get("time_limit"))
        if limit == float("inf") or is_watched():
            with watched(None):
                return function(*positional, **named)
        return within(limit, limited, positional, named)

    return limited


def within(
    limit: float, function: Callable[..., R], args: tuple[Any, ...], options: dict[str, Any], last: bool = False
) -> R:
    """Call the function in another process. `last` says that no call follows, so none is prepared for."""
    from . import processes
    from .jobs import Job

    job = Job(function, args, options, limit)
    return processes.forked(job, last) if CAN_FORK and _is_alone() else processes.spawned(job)


def _is_alone() -> bool:
    """A fork copies the locks that other threads hold, such as that of an import, and none of the threads."""
    flint = sys.modules.get("flint")
    return len(sys._current_frames()) == 1 and (flint is None or flint.ctx.threads == 1)
