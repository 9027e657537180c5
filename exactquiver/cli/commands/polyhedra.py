"""The King cone and Brascamp-Lieb inequalities."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import exactquiver as eq

from ...errors import InputError
from ..command import keywords, option, question, read_matrices
from ..weights import values


def read_exponents(problem: eq.Problem, options: Namespace) -> Any:
    from fractions import Fraction

    if options.exponents is not None:
        return values(options.exponents, "--exponents")
    arrows, sigma = problem.representation.quiver.arrows, problem.sigma
    if sigma is None or not arrows or sigma[arrows[0].tail] <= 0:
        raise InputError('no exponents: give --exponents, or a "sigma" in the file that is positive at the centre')
    return [-Fraction(sigma[a.head]) / sigma[arrows[0].tail] for a in arrows]


def bl(problem: eq.Problem, options: Namespace) -> Any:
    if not options.polytope:
        return eq.brascamp_lieb(problem.representation, read_exponents(problem, options), **keywords(options))
    if options.exponents is not None:
        raise InputError("give --exponents or --polytope, not both")
    return eq.brascamp_lieb_polytope(problem.representation, **keywords(options))


def cone(problem: eq.Problem, options: Namespace) -> Any:
    ask = eq.subdimension_polytope if options.polytope else eq.king_cone
    return ask(problem.representation, **keywords(options))


COMMANDS = {
    "bl": question(
        "Brascamp-Lieb feasibility for a list of maps or a representation of a star",
        bl,
        [
            option(
                "--exponents",
                metavar="LIST",
                help="one for each arrow, such as 2/3,2/3,2/3; by default -sigma(leaf)/sigma(centre)",
            ),
            option("--polytope", action="store_true", help="the polytope of all feasible exponents instead"),
        ],
        read=lambda path, options: read_matrices(path, options, "star"),
    ),
    "cone": question(
        "the King cone: all weights for which the representation is semistable",
        cone,
        [option("--polytope", action="store_true", help="the subdimension polytope instead")],
    ),
}
