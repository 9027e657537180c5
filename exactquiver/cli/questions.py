"""Answer one file."""

from __future__ import annotations

import json
from argparse import Namespace
from fractions import Fraction
from typing import Any, NamedTuple

import exactquiver as eq

from ..checker import CertificateError, CertificateLimitError
from ..errors import ExactQuiverError, InputError, LimitError
from ..io import problem_file
from ..io.plain_data import plain_data
from ..typeset import name as printable

ANSWERED, REJECTED, BAD_INPUT, LIMIT, INTERNAL = range(5)


class Task(NamedTuple):
    options: Namespace
    path: str
    certificate: str | None  # where to write it


class Report(NamedTuple):
    status: int
    output: str
    error: str


def _values(text: str, option: str) -> Any:
    items = [item.strip() for item in text.strip().removeprefix("[").removesuffix("]").split(",")]
    if text.strip()[:1] == "(" and text.strip()[-1:] == ")" and text.count("(") == 1:
        items = [item.strip("() ") for item in items]
    if not any("=" in item for item in items):
        return items
    pairs = {key.strip(): value for key, _, value in (item.rpartition("=") for item in items)}
    if len(pairs) < len(items) or not all("=" in item for item in items):
        raise InputError(f"--{option}: name each vertex once, as in x=1,y=-1")
    return pairs


def _weight(problem: problem_file.Problem, options: Namespace, name: str) -> Any:
    text = getattr(options, name, None)
    weight = getattr(problem, name) if text is None else _values(text, name)
    if weight is None and name == "sigma":
        raise InputError('no weight: give --sigma, or put "sigma" in the file')
    return weight


def _exponents(problem: problem_file.Problem, options: Namespace) -> Any:
    if options.exponents is not None:
        return _values(options.exponents, "exponents")
    arrows, sigma = problem.representation.quiver.arrows, problem.sigma
    if sigma is None or not arrows or sigma[arrows[0].tail] <= 0:
        raise InputError('no exponents: give --exponents, or a "sigma" in the file that is positive at the centre')
    return [-Fraction(sigma[a.head]) / sigma[arrows[0].tail] for a in arrows]


def _answer(problem: problem_file.Problem, options: Namespace) -> Any:
    V, command = problem.representation, options.command
    common = {"algorithm": options.algorithm, "seed": options.seed, "time_limit": options.time_limit}
    if command == "hn" or getattr(options, "slope", False):
        name = {"hn": "harder_narasimhan", "semistable": "slope_semistability", "stable": "slope_stability"}[command]
        return getattr(eq, name)(V, _weight(problem, options, "sigma"), _weight(problem, options, "tau"), **common)
    if getattr(options, "tau", None) is not None:
        raise InputError("--tau goes with --slope")
    if command in ("semistable", "maximize", "stable"):
        name = {"semistable": "semistability", "maximize": "king_maximizers", "stable": "stability"}[command]
        return getattr(eq, name)(V, _weight(problem, options, "sigma"), **common)
    if getattr(options, "polytope", False):
        if getattr(options, "exponents", None) is not None:
            raise InputError("give --exponents or --polytope, not both")
        return (eq.brascamp_lieb_polytope if command == "bl" else eq.subdimension_polytope)(V, **common)
    if command == "bl":
        return eq.brascamp_lieb(V, _exponents(problem, options), **common)
    name = {
        "skyscraper": "skyscraper",
        "ncrank": "nc_rank",
        "dm": "coarse_dm",
        "nullcone": "null_cone",
        "cone": "king_cone",
    }[command]
    return getattr(eq, name)(V, **common)


def _run(task: Task) -> tuple[dict[str, Any], str, Any]:
    options = task.options
    if options.command == "verify":
        statement = eq.verify(task.path, options.problem)
        about = "" if options.problem is None else f"\nIt is about the problem in {printable(options.problem)}."
        text = f"Verified. {statement}\nProblem digest: {statement.digest}{about}"
        return {"verified": True, "statement": statement, "digest": statement.digest}, text, None
    result = _answer(problem_file.load(task.path), options)
    statement = result.statement
    if options.json:
        return plain_data(result._summary()) | {"statement": statement, "digest": statement.digest}, "", result
    text = repr(result)
    return {}, text + ("\n(Abridged: --json prints everything.)" if "..." in text else ""), result


def failure(error: BaseException) -> tuple[int, str]:
    if isinstance(error, LimitError | CertificateLimitError):
        return LIMIT, str(error)
    if isinstance(error, MemoryError):
        return LIMIT, "out of memory; the question is undecided"
    if isinstance(error, CertificateError):
        return REJECTED, f"certificate rejected: {error}"
    if isinstance(error, ExactQuiverError):
        return BAD_INPUT, str(error)
    return INTERNAL, f"internal error, please report it: {error!r}"


def failed(task: Task, status: int, message: str, data: dict[str, Any] | None = None) -> Report:
    message = message.removeprefix(f"{task.path}: ")
    line = json.dumps({"file": task.path, **(data or {}), "error": message, "status": status})
    return Report(
        status, line if task.options.json else "", f"exactquiver: {printable(task.path)}: {printable(message)}"
    )


def run(task: Task) -> Report:
    """Whatever goes wrong stays with this file."""
    try:
        data, text, result = _run(task)
    except Exception as error:
        return failed(task, *failure(error))
    if len(task.options.files) > 1:
        text = f"{printable(task.path)}: {text}"
    if task.certificate is not None:
        try:
            result.save(task.certificate)
        except InputError as error:
            report = failed(task, *failure(error), data)
            return report if task.options.json else report._replace(output=text)
        data["certificate"] = task.certificate
        text += f"\nCertificate checked and written to {printable(task.certificate)}"
    return Report(ANSWERED, json.dumps({"file": task.path, **data}) if task.options.json else text, "")
