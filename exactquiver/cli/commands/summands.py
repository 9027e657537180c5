"""Taking a representation apart."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import exactquiver as eq

from ..command import keywords, question, read_matrices


def summands(problem: eq.Problem, options: Namespace) -> Any:
    return eq.decomposition(problem.representation, **keywords(options))


def kronecker(problem: eq.Problem, options: Namespace) -> Any:
    return eq.kronecker_form(problem.representation, **keywords(options))


COMMANDS = {
    "summands": question("the indecomposable summands, with their multiplicities", summands, algorithms=()),
    "kronecker": question("the Kronecker form of a pencil A - tB", kronecker, algorithms=(), read=read_matrices),
}
