"""The capacity and the Brascamp-Lieb constant."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import exactquiver as eq

from ..command import keywords, option, question, read_matrices
from ..weights import WEIGHT, sigma
from .polyhedra import read_exponents


def _judged(V: eq.Representation, weight: Any, options: Namespace, name: str) -> Any:
    """The number, or the verdict on the value of --compare."""
    if options.compare is not None:
        given = {name: options.compare, "tolerance": options.epsilon or "1e-6"}
        return eq.cross_check(V, weight, **given, **keywords(options))
    return getattr(eq, name)(V, weight, options.epsilon or "1e-12", **keywords(options))


def capacity(problem: eq.Problem, options: Namespace) -> Any:
    given = options.sigma is not None or problem.sigma is not None
    return _judged(problem.representation, sigma(problem, options) if given else None, options, "capacity")


def bl_constant(problem: eq.Problem, options: Namespace) -> Any:
    return _judged(problem.representation, read_exponents(problem, options), options, "brascamp_lieb_constant")


_ACCURACY = [
    option("--epsilon", metavar="NUMBER", help="the relative error allowed: by default 1e-12, and 1e-6 for --compare"),
    option("--compare", metavar="VALUE", help="confirm or refute the value that another tool found"),
]
_EXPONENTS = option(
    "--exponents", metavar="LIST", help="one for each arrow, such as 2/3,2/3,2/3; by default -sigma(leaf)/sigma(centre)"
)

COMMANDS = {
    "capacity": question(
        "the capacity of a representation or a list of matrices, within a certified interval",
        capacity,
        [*WEIGHT, *_ACCURACY],
        algorithms=(),
        read=read_matrices,
    ),
    "bl-constant": question(
        "the Brascamp-Lieb constant, within a certified interval",
        bl_constant,
        [_EXPONENTS, *_ACCURACY],
        algorithms=(),
        read=lambda path, options: read_matrices(path, options, "star"),
    ),
}
