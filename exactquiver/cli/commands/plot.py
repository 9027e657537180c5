"""The command that draws a problem."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import exactquiver as eq

from ...errors import InputError
from ..command import FIELD, Tool, option, read_problem
from ..weights import TAU, WEIGHT, sigma, tau

_KINDS = ("quiver", "witness", "polygon", "blocks", "cone", "polytope", "convergence", "loewy", "walls")


def _subject(problem: eq.Problem, options: Namespace) -> tuple[Any, str]:
    """What to draw, and the kind of plot that `eq.plot` knows it by."""
    V, kind = problem.representation, options.kind
    if kind in ("quiver", "loewy"):
        return V, kind
    if kind == "witness":
        return eq.semistability(V, sigma(problem, options)), "quiver"
    if kind == "convergence":
        return eq.sinkhorn(V, sigma(problem, options)), kind
    if kind in ("polygon", "blocks"):
        return eq.harder_narasimhan(V, sigma(problem, options), tau(problem, options)), kind
    return (eq.king_cone if kind == "cone" else eq.subdimension_polytope)(V), "polyhedron"


def plot(options: Namespace) -> None:
    from pathlib import Path

    from ...files import write_atomically
    from ..pictures import drawn, format_of

    ending = format_of(options.out)
    if options.kind == "walls":
        item, kind = {Path(path).stem: read_problem(path, options).representation for path in options.files}, "walls"
        if len(item) < len(options.files):
            raise InputError("walls are labelled by the names of their files, so these must differ")
    elif len(options.files) > 1:
        raise InputError("only --kind walls draws several files")
    else:
        item, kind = _subject(read_problem(options.files[0], options), options)
    write_atomically(options.out, drawn(item, kind, ending))
    print(f"Wrote {options.out}")


COMMANDS = {
    "plot": Tool(
        "draw the quiver, a filtration, Loewy layers, the King cone or walls",
        plot,
        [
            option("files", nargs="+", metavar="FILE"),
            option("out", metavar="OUT", help="a .png, .pdf or .svg file"),
            option("--kind", choices=_KINDS, default="quiver", metavar="KIND", help=", ".join(_KINDS)),
            *WEIGHT,
            TAU,
            FIELD,
        ],
    ),
}
