"""What a command is. Each module of `commands/` lists its own in a dict `COMMANDS`.

All those modules load at every start, so they reach the library only through `exactquiver.NAME`, which is lazy.
"""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Callable, Sequence
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

# As in problems/result.py, which is too slow to load before the arguments are read.
KING_ALGORITHMS = ("auto", "wong", "wong-exact", "doubling", "ivanyos", "sinkhorn", "submodular-flow")


class Option(NamedTuple):
    """The arguments of argparse's `add_argument`."""

    flag: str
    settings: dict[str, Any]


def option(flag: str, **settings: Any) -> Option:
    return Option(flag, settings)


FIELD = option("--field", metavar="NAME", help="read the entries in this field, such as Q, 'GF(2)' or 'Q(zeta_7)'")


class Answer(NamedTuple):
    data: dict[str, Any]  # for --json
    text: str
    result: Any = None  # what --certificate saves and --plot draws


class Batch(NamedTuple):
    """A command that treats each of its files by itself, with --json, --jobs and --time-limit."""

    help: str
    run: Callable[[str, Namespace], Answer]
    options: Sequence[Option] = ()
    files: str = "FILE"


class Tool(NamedTuple):
    """A command that runs once and prints for itself."""

    help: str
    run: Callable[[Namespace], None]
    options: Sequence[Option] = ()


def read_problem(path: str, options: Namespace) -> Any:
    from ..io.matrix_files import load_problem

    return load_problem(path, options.field)


def read_matrices(path: str, options: Namespace, shape: str = "kronecker") -> Any:
    """A problem file, or a file of matrices as a problem on a Kronecker quiver or, by `shape`, on a star."""
    from ..io.matrix_files import load_either
    from ..io.problem_file import Problem
    from ..quivers.shapes import as_kronecker, as_star

    found = load_either(path, options.field)
    if isinstance(found, Problem):
        return found
    return Problem((as_star if shape == "star" else as_kronecker)(found, found[0].field))


def question(
    help: str,
    answer: Callable[[Any, Namespace], Any],
    options: Sequence[Option] = (),
    *,
    algorithms: Sequence[str] = KING_ALGORITHMS,
    read: Callable[[str, Namespace], Any] = read_problem,
    field: bool = True,
) -> Batch:
    """A command whose `answer` turns what `read` finds in a file into a `Result`.

    It gains --certificate, --plot, --seed, --algorithm unless `algorithms` is empty, and --field if `field`.
    """

    def run(path: str, given: Namespace) -> Answer:
        subject = read(path, given)
        result = answer(subject, given)
        statement = result.statement  # a polyhedron is computed only now
        named = _field_name(subject)
        if given.json:
            return _as_json(result, statement, named)
        return _as_text(result, named, _listed_weights(subject, given))

    shared = [
        option("--certificate", metavar="OUT", help="write the certificate; with several files, into this folder"),
        option("--seed", type=int, default=0, help="changes the certificate, never the answer"),
        option("--plot", metavar="OUT", help="draw the answer into a .png, .pdf or .svg file"),
        option("--plot-kind", metavar="KIND", help="for an answer that has several pictures"),
    ]
    if field:
        shared.append(FIELD)
    if algorithms:
        shared.append(
            option("--algorithm", default="auto", choices=algorithms, metavar="NAME", help=", ".join(algorithms))
        )
    return Batch(help, run, [*options, *shared])


def _field_name(subject: Any) -> str | None:
    """Of a problem, unless it is the default. An answer's entries mean nothing without it."""
    field = getattr(getattr(subject, "representation", None), "field", "Q(i)")
    return None if field == "Q(i)" else str(field)


def _listed_weights(subject: Any, options: Namespace) -> list[str]:
    """Lines that tie to the vertices each weight that the command line gave in vertex order."""
    from ..quivers.weight import as_weight, named
    from .weights import values

    lines = []
    for name in ("sigma", "tau"):
        text = getattr(options, name, None)
        if text not in (None, "canonical") and "=" not in str(text):
            quiver = subject.representation.quiver
            lines.append(f"  {name}: {named(quiver, as_weight(quiver, values(str(text), name), name))}")
    return lines


def _as_json(result: Any, statement: Any, field: str | None) -> Answer:
    from ..io.plain_data import plain_data

    data = plain_data(result._summary()) | ({"field": field} if field else {})
    return Answer(data | {"statement": statement, "digest": statement.digest}, "", result)


def _as_text(result: Any, field: str | None, weights: list[str]) -> Answer:
    text = repr(result)
    text = "\n".join([text, *(line for line in weights if line not in text)])
    if field and f"over {field}" not in text and f"field: {field}" not in text:
        text += f"\n  field: {field}"
    return Answer({}, text + ("\n(Abridged: --json prints everything.)" if "..." in text else ""), result)


def keywords(options: Namespace) -> dict[str, Any]:
    """The options of a question that the library's calls take as keywords."""
    return {name: getattr(options, name) for name in ("algorithm", "seed", "time_limit") if name in options}


@cache
def all_commands() -> dict[str, Batch | Tool]:
    """The questions first, then the tools."""
    files = sorted(os.listdir(os.path.join(os.path.dirname(__file__), "commands")))
    families = [name.removesuffix(".py") for name in files if name.endswith(".py") and not name.startswith("_")]
    families.sort(key=lambda name: (name != "king", name == "tools"))
    modules = [import_module(f"{__package__}.commands.{name}") for name in families]
    return {name: command for module in modules for name, command in module.COMMANDS.items()}
