"""Questions about two representations."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import exactquiver as eq

from ..command import keywords, option, question, read_problem


def _other(problem: eq.Problem, options: Namespace) -> eq.Representation:
    """Two files may list the same vertices and arrows in different orders."""
    return read_problem(options.other, options).representation._in_order_of(problem.representation.quiver)


def hom(problem: eq.Problem, options: Namespace) -> Any:
    return eq.hom(problem.representation, _other(problem, options), **keywords(options))


def isomorphism(problem: eq.Problem, options: Namespace) -> Any:
    return eq.isomorphism(problem.representation, _other(problem, options), **keywords(options))


OTHER = option("other", metavar="OTHER", help="the problem file of the second representation")
COMMANDS = {
    "hom": question("a basis of the homomorphisms from FILE to OTHER", hom, [OTHER], algorithms=()),
    "isomorphism": question("decide whether FILE and OTHER are isomorphic", isomorphism, [OTHER], algorithms=()),
}
