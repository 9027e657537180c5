"""The package on its own: all workloads, small calls, growth, and `auto` against the named algorithms."""

from __future__ import annotations

import subprocess
import sys
from functools import partial
from typing import Any

import exactquiver as eq

from . import families, mathieu, modules_and_fields
from .measuring import best_time, isolated, measure, print_header, print_row, timed, yardstick


def workloads(seed: int, pattern: str = "") -> None:
    print_header("Workloads", "problem", "search s", "check s", "yardsticks", "peak MB", "certificate kB")
    for name, family in (families.WORKLOADS | modules_and_fields.WORKLOADS | mathieu.WORKLOADS).items():
        if pattern in name:
            if (m := measure(family, seed)) is None:
                print_row([name, "limit", "", "", "", ""])
            else:
                times = [m.seconds - m.checking, m.checking, m.seconds / yardstick()]
                print_row([name, *times, round(m.megabytes), round(m.certificate / 1000)])


def small(seed: int) -> None:
    print_header("Small calls", "call", "ms")
    sweep = [eq.Representation.random(families.K3, [3, 3], seed=seed + k) for k in range(1000)]
    milliseconds = best_time(lambda: [eq.semistability(V, [1, -1]) for V in sweep])  # the seconds of a thousand
    print_row(["`semistability` of a (3, 3) Kronecker representation, with its check", milliseconds])
    for label, arguments in (
        ('python -c "import flint"', ["-c", "import flint"]),
        ("exactquiver semistable example:unstable", ["-m", "exactquiver", "semistable", "example:unstable"]),
    ):
        command = partial(subprocess.run, [sys.executable, "-I", *arguments], check=True, capture_output=True)
        print_row([f"`{label}`", 1000 * best_time(command, 15)])


def _coprime(seed: int, n: int) -> families.Case:
    return families.semistable(seed, [(n, n + 1)])


Curve = tuple[str, Any, str, list[int]]  # its name, the family, its parameter and the values of that
GROWTH: dict[str, list[Curve]] = {
    "dimension": [
        ("nc-rank", families.shrunk, "n", [40, 80, 160, 280, 400]),
        ("semistable (n, n + 1)", _coprime, "n", [40, 80, 160, 280, 400]),
    ],
    "digits of an entry": [("nc-rank, 40 x 40", partial(families.shrunk, n=40), "digits", [1, 30, 300, 1000, 3000])],
    "digits of a weight": [
        ("flow, 50 covectors", partial(families.frame, n=10, count=50), "digits", [3, 15, 30, 75, 150]),
        ("scaling, star (12; 3 x 12)", partial(families.star, dims=[12, *[3] * 12]), "digits", [3, 15, 30, 75, 150]),
    ],
    "length of the quiver": [("doubled arrows, dimension 10", families.chain, "length", [20, 200, 500, 1000, 2000])],
}


def growth(seed: int, picture: str | None) -> None:
    print_header("Growth", "along", "family", "size: seconds")
    curves = []
    for axis, lines in GROWTH.items():
        for name, family, parameter, values in lines:
            points = [(x, m.seconds) for x in values if (m := measure(partial(family, **{parameter: x}), seed))]
            print_row([axis, name, ", ".join(f"{x}: {y:.2g}" for x, y in points)])
            curves.append((axis, name, points))
    if picture:
        from matplotlib.figure import Figure

        figure = Figure(figsize=(11, 3), layout="constrained")
        panels = dict(zip(GROWTH, figure.subplots(1, len(GROWTH), sharey=True)))
        for axis, name, points in curves:
            panels[axis].loglog(*zip(*points), "o-", label=name)
            panels[axis].set_xlabel(axis)
            panels[axis].legend(fontsize=8, loc="upper left")
            panels[axis].tick_params(which="minor", labelbottom=False)
        panels["dimension"].set_ylabel("seconds, check included")
        figure.savefig(picture, dpi=100)


CONTESTS = {
    "semistable (3, 3)": partial(families.semistable, layers=[(3, 3)]),
    "semistable (40, 40)": partial(families.semistable, layers=[(40, 40)]),
    "semistable (11, 12)": partial(families.semistable, layers=[(11, 12)]),
    "semistable (15, 16)": partial(families.semistable, layers=[(15, 16)]),
    "semistable (24, 25)": partial(families.semistable, layers=[(24, 25)]),
    "strictly semistable, 4 x (6, 7)": partial(families.semistable, layers=[(6, 7)] * 4),
    "strictly semistable, 10 x (7, 8)": partial(families.semistable, layers=[(7, 8)] * 10),
    "unstable (12, 13)": partial(families.semistable, layers=[(7, 6), (5, 7)], expected=False),
    "unstable (15, 13), close slopes": partial(families.semistable, layers=[(7, 6), (8, 7)], expected=False),
    "star (4; 2 x 5), 2-digit weights": partial(families.star, dims=[4, *[2] * 5], digits=1),
    "star (4; 2 x 5), 15-digit weights": partial(families.star, dims=[4, *[2] * 5], digits=15),
    "maximizers, 12 covectors, 1-digit weights": partial(families.frame, n=4, count=12, digits=1),
    "maximizers, 24 covectors, 2-digit weights": partial(families.frame, n=6, count=24, digits=2),
    "maximizers (25, 25) for (7, -8)": partial(families.maximizers, layers=families.SMALL_FLAG, sigma=[7, -8]),
    "maximizers (25, 25) for (31, -29)": partial(families.maximizers, layers=families.SMALL_FLAG, sigma=[31, -29]),
    "nc-rank, 40 x 40": partial(families.shrunk, n=40),
    "Harder-Narasimhan (25, 25)": partial(families.filtration, layers=families.SMALL_FLAG),
    "nilpotent, dimension 8": partial(families.null_cone, n=8, nilpotent=True),
    "not nilpotent, dimension 8": partial(families.null_cone, n=8, nilpotent=False),
}
NAMED = ["wong", "wong-exact", "doubling", "ivanyos", "sinkhorn", "submodular-flow", "raz-shpilka"]


def _contest(family: Any, seed: int) -> list[float | str]:
    """Milliseconds for each algorithm. They take turns, so that a slow spell of the machine hits all alike.

    Only the first turn has a time limit, which costs a process.
    """
    call, is_right = family(seed)
    cells: dict[str, float | str] = {}
    for turn in range(7):
        for name in ("auto", *NAMED):
            best = cells.get(name, float("inf"))
            if isinstance(best, str) or turn and best > 1000:
                continue
            try:
                seconds, result = timed(partial(call, algorithm=name, time_limit=None if turn else 5))
            except eq.ExactQuiverError as error:
                cells[name] = "..." if isinstance(error, eq.LimitError) else "-"
                continue
            if not is_right(result):
                raise AssertionError(f"wrong answer: {result}")
            cells[name] = min(best, 1000 * seconds)
    return list(cells.values())


def algorithms(seed: int) -> None:
    title = "`auto` against the named algorithms (ms; - does not apply, ... over 5 s or a limit)"
    print_header(title, "problem", "auto", *NAMED, "auto / best")
    for name, family in CONTESTS.items():
        cells = isolated(_contest, family, seed, patience=300) or ["..."] * (1 + len(NAMED))
        named = [c for c in cells[1:] if isinstance(c, float)]
        ratio = cells[0] / min(named) if named and isinstance(cells[0], float) else ""
        print_row([name, *(round(c) if isinstance(c, float) and c >= 100 else c for c in cells), ratio])
