"""Time one case in a process of its own, so that its peak memory is its own."""

from __future__ import annotations

import json
import multiprocessing
import resource
import statistics
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from random import Random
from time import perf_counter
from typing import Any, NamedTuple

from flint import nmod_mat

import exactquiver as eq
from exactquiver import checker

from .families import Case

SHORT = 0.3  # seconds; a call under this is repeated, and its best time counts


class Measurement(NamedTuple):
    seconds: float  # the whole call
    checking: float  # the checker's part of it
    megabytes: float  # the peak of the process, with the input
    certificate: int  # bytes


def timed(call: Callable[[], Any]) -> tuple[float, Any]:
    start = perf_counter()
    result = call()
    return perf_counter() - start, result


def best_time(call: Callable[[], Any], repeats: int = 5) -> float:
    return min(timed(call)[0] for _ in range(repeats))


@cache
def yardstick() -> float:
    """The seconds that FLINT takes for the rank of a random 1000 x 1000 matrix modulo 2^61 - 1."""
    rng, p = Random(0), 2**61 - 1
    square = nmod_mat(1000, 1000, [rng.getrandbits(61) for _ in range(1000**2)], p)
    return statistics.median(timed(square.rank)[0] for _ in range(5))


def _peak_megabytes() -> float:
    if sys.platform == "linux":  # there `getrusage` would count the parent's peak too
        status = Path("/proc/self/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def _measure(family: Callable[[int], Case], seed: int) -> Measurement:
    call, is_right = family(seed)
    eq.semistability(eq.Representation.random(eq.Quiver.kronecker(3), [25, 26]), [26, -25])  # loads the modules
    check, spent = checker.check, []

    def timed_check(certificate: Any) -> checker.Statement:
        seconds, statement = timed(lambda: check(certificate))
        spent.append(seconds)
        return statement

    checker.check = timed_check
    runs: list[tuple[float, float]] = []
    while not runs or len(runs) < 5 and runs[0][0] < SHORT:
        spent.clear()
        seconds, result = timed(call)
        runs.append((seconds, sum(spent)))
    peak = _peak_megabytes()
    if not is_right(result):
        raise AssertionError(f"wrong answer: {result}")
    return Measurement(*min(runs), peak, len(json.dumps(result.certificate)))


def isolated(function: Callable[..., Any], *arguments: Any, patience: float) -> Any:
    """None if there is no answer in time."""
    with multiprocessing.get_context("spawn").Pool(1) as pool, suppress(multiprocessing.TimeoutError):
        return pool.apply_async(function, arguments).get(patience)
    return None


def measure(family: Callable[[int], Case], seed: int) -> Measurement | None:
    """None at a limit. A wrong answer raises."""
    with suppress(eq.LimitError):
        return isolated(_measure, family, seed, patience=300)
    return None


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(f"{c:.3g}" if isinstance(c, float) else str(c) for c in cells) + " |", flush=True)


def print_header(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    print_row(columns)
    print("|" + "---|" * len(columns))
