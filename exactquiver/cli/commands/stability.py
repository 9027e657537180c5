"""Stability, and filtrations with stable or polystable factors."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import exactquiver as eq

from ..command import keywords, question, read_matrices
from ..weights import WEIGHT, WEIGHT_OR_SLOPE, sigma, tau, wants_slope


def stable(problem: eq.Problem, options: Namespace) -> Any:
    V = problem.representation
    if wants_slope(options):
        return eq.slope_stability(V, sigma(problem, options), tau(problem, options), **keywords(options))
    return eq.stability(V, sigma(problem, options), **keywords(options))


def _weight_or_zero(problem: eq.Problem, options: Namespace) -> Any:
    return None if options.sigma is None and problem.sigma is None else sigma(problem, options)


def jordan_holder(problem: eq.Problem, options: Namespace) -> Any:
    return eq.jordan_holder(problem.representation, _weight_or_zero(problem, options), **keywords(options))


def socle(problem: eq.Problem, options: Namespace) -> Any:
    return eq.socle_filtration(problem.representation, _weight_or_zero(problem, options), **keywords(options))


def radical(problem: eq.Problem, options: Namespace) -> Any:
    return eq.radical_filtration(problem.representation, _weight_or_zero(problem, options), **keywords(options))


def fine_dm(problem: eq.Problem, options: Namespace) -> Any:
    return eq.fine_dm(problem.representation, **keywords(options))


COMMANDS = {
    "stable": question(
        "stable, polystable, semistable or unstable, over the algebraic closure", stable, WEIGHT_OR_SLOPE
    ),
    "jordan-holder": question(
        "the composition factors; with a weight, the stable factors", jordan_holder, WEIGHT, algorithms=()
    ),
    "socle": question("the socle series, for the weight 0 unless one is given", socle, WEIGHT, algorithms=()),
    "radical": question("the radical series, for the weight 0 unless one is given", radical, WEIGHT, algorithms=()),
    "fine-dm": question(
        "the fine Dulmage-Mendelsohn decomposition of a space of matrices", fine_dm, algorithms=(), read=read_matrices
    ),
}
