"""The command that draws a problem."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import exactquiver as eq

from ..command import FIELD, Tool, option, read_problem
from ..weights import TAU, WEIGHT, sigma, tau

_KINDS = ("quiver", "witness", "polygon", "blocks", "cone", "polytope", "convergence", "loewy")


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
    from ...files import write_atomically
    from ..pictures import drawn, format_of

    ending = format_of(options.out)
    write_atomically(options.out, drawn(*_subject(read_problem(options.file, options), options), ending))
    print(f"Wrote {options.out}")


COMMANDS = {
    "plot": Tool(
        "draw the quiver, a filtration or the King cone",
        plot,
        [
            option("file", metavar="FILE"),
            option("out", metavar="OUT", help="a .png, .pdf or .svg file"),
            option("--kind", choices=_KINDS, default="quiver", metavar="KIND", help=", ".join(_KINDS)),
            *WEIGHT,
            TAU,
            FIELD,
        ],
    ),
}
