"""Questions about modules over an algebra with relations."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import exactquiver as eq

from ..command import keywords, option, question, read_problem
from ..weights import WEIGHT, sigma


def ext(problem: eq.Problem, options: Namespace) -> Any:
    V = problem.representation
    W = read_problem(options.other, options).representation
    return eq.ext(V, W._in_order_of(V.quiver), options.degree, **keywords(options))


def local_quiver(problem: eq.Problem, options: Namespace) -> Any:
    weight = None if options.sigma is None and problem.sigma is None else sigma(problem, options)
    return eq.local_quiver(problem.representation, weight, **keywords(options))


OPTIONS = [
    option("other", metavar="OTHER", help="the problem file of the second module; FILE again for self-extensions"),
    option("--degree", type=int, default=1, metavar="N", help="the degree, by default 1"),
]
COMMANDS = {
    "ext": question("Ext(FILE, OTHER) over the algebra with their relations", ext, OPTIONS, algorithms=()),
    "local-quiver": question("the stable factors and the Ext between them", local_quiver, WEIGHT, algorithms=()),
}
