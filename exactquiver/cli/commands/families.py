"""Questions about all fibres of a family."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import exactquiver as eq

from ...errors import InputError
from ..command import keywords, option, question, read_matrices
from ..weights import TAU, WEIGHT, sigma, tau

QUESTIONS = ("semistable", "stable", "hn", "ncrank", "hom")


def _family(problem: eq.Problem, options: Namespace) -> Any:
    V = problem.representation
    if isinstance(V, eq.Family) == options.primes:
        wanted = "a file without parameters" if options.primes else '"parameters" in the file, or --primes'
        raise InputError(f"{'--primes' if options.primes else 'a family'} needs {wanted}")
    return V.reductions() if options.primes else V


def family(problem: eq.Problem, options: Namespace) -> Any:
    F, asked, given = _family(problem, options), options.ask, keywords(options)
    for flag, value, wanted in (
        ("--sigma", options.sigma, QUESTIONS[:3]),
        ("--tau", options.tau, ["hn"]),
        ("--to", options.to, ["hom"]),
    ):
        if value is not None and asked not in wanted:
            raise InputError(f"{flag} does not go with --ask {asked}")
    if asked == "ncrank":
        return F.nc_rank(**given)
    if asked == "hom":
        return F.hom(F if options.to is None else read_matrices(options.to, options).representation, **given)
    weight: Any
    if options.sigma == "canonical":
        weight = eq.canonical_weight(F._fibre_of_zeros())
    else:
        weight = None if asked == "stable" and options.sigma is problem.sigma is None else sigma(problem, options)
    if asked == "hn":
        return F.harder_narasimhan(weight, tau(problem, options), **given)
    return (F.stability if asked == "stable" else F.semistability)(weight, **given)


OPTIONS = [
    option(
        "--ask",
        default="stable",
        choices=QUESTIONS,
        metavar="QUESTION",
        help=", ".join(QUESTIONS) + "; by default stable",
    ),
    option("--primes", action="store_true", help="take the reductions of a rational representation modulo all primes"),
    option("--to", metavar="OTHER", help="for hom, the problem file of the target; by default FILE itself"),
    *WEIGHT,
    TAU,
]
COMMANDS = {
    "family": question(
        "answer for all values of a parameter, or in every characteristic",
        family,
        OPTIONS,
        algorithms=(),
        read=read_matrices,
    )
}
