"""Verify certificates from files or data, and hold them against a problem."""

from __future__ import annotations

import os
import warnings
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

from .. import checker
from ..checker import CertificateError, Statement, syntax
from ..checker.arithmetic.base import Matrix
from ..checker.objects.flags import read_flag
from ..checker.objects.matrices import matrix
from ..checker.objects.representation import Problem as StatedProblem
from ..checker.objects.representation import field_of
from ..entries.aliases import MatrixLike
from ..errors import ExactQuiverError, InputError, InputWarning, located
from ..files import PathLike
from ..linalg.base import Field
from ..linalg.fields import QI, finite_field, from_parts, number_field
from ..problems.result import Result
from ..quivers.module import Exact, Module
from ..quivers.representation import Representation, module_of
from ..stopping import stoppable
from .problem_file import Problem, is_family, load
from .stated_relations import same_relations
from .text import read_bytes

if TYPE_CHECKING:
    from ..families.family import Family
    from ..persistence.module import PersistenceModule

CertificateLike: TypeAlias = "Result | str | os.PathLike[str] | dict[str, Any]"
"""A certificate: a result that holds one, the path of its file, or its JSON data."""


def read(certificate: Any) -> Any:
    """The JSON data of a result, a path or the data itself."""
    if isinstance(certificate, Result):
        return certificate.certificate
    if not isinstance(certificate, str | os.PathLike):
        return certificate
    try:
        data = syntax.read_bytes(read_bytes(certificate))
        if isinstance(data, dict) and "arrows" in data and "claim" not in data:
            raise CertificateError("keys", "this is a problem file; answer it with --certificate to get a certificate")
        return data
    except ExactQuiverError as error:
        raise located(error, str(certificate)) from None


def decoded_field(problem: Any) -> Field[Any]:
    """The field of the problem of a certificate that has passed the checker."""
    if "field" not in problem:
        return QI
    K = field_of(problem)
    return finite_field(K.p, K.polynomial) if K.p else number_field(K.polynomial)


def _converted(field: Field[Any], m: Matrix) -> Any:
    if not field.characteristic:
        return from_parts(field, m.parts, m.den)
    return field.matrix(m.rows, m.cols, m.elements())


def decoded_matrix(problem: Any, data: Any, rows: int | None, cols: int) -> Any:
    """A matrix of a certificate that has passed the checker, over the field of its problem."""
    return _converted(decoded_field(problem), matrix(field_of(problem), data, "a matrix", rows, cols))


def decoded_module(problem: Any) -> Exact:
    dims, ends = problem["dimensions"], (arrow[:2] for arrow in problem["arrows"])
    maps = [(t, h, decoded_matrix(problem, m, dims[h], dims[t])) for (t, h), m in zip(ends, problem["matrices"])]
    return Module(decoded_field(problem), dims, maps)


def decoded_members(problem: Any, flag: Any) -> list[list[Any]]:
    """For each member W_1, ..., W_k = V of a flag of the problem's V, and each vertex, a basis in rows.

    The basis of each member starts with that of the one before.
    """
    V = StatedProblem(problem, " ".join(key for key in ("sigma", "tau", "other") if key in problem)).V
    checked, field = read_flag(V, flag), decoded_field(problem)
    bases = [_converted(field, checked.basis(v)) for v in range(len(V.dims))]
    steps = [checked.step(j + 1) for j in range(len(checked.layers))]
    return [[basis.take_rows(range(n)) for basis, n in zip(bases, step)] for step in steps]


@stoppable
def verify(
    certificate: CertificateLike,
    problem: Problem | Representation | Family | PersistenceModule | MatrixLike | PathLike | None = None,
    *,
    other: Problem | Representation | Family | PathLike | None = None,
    flint: bool = True,
    time_limit: float | None = None,
) -> Statement:
    """Check a certificate, and return the statement that it proves.

    Args:
        certificate: Its JSON data, the path of its file, or a result.
        problem: What the certificate must be about: a problem file, a `Problem` or a `Representation`. For a pattern or
            a persistence module, give the matrix or the `PersistenceModule`.
        other: The second representation, for a claim about two such as `hom`. Without it, only the first is compared,
            with a warning.
        flint: If false, all arithmetic is done by Python's standard library, which is slower.
        time_limit: Seconds, after which `LimitError` is raised.

    Raises:
        CertificateError: The certificate proves nothing. The error names the condition that fails.

    >>> print(verify(load("example:pencil").representation.semistability([1, -1]), "example:pencil"))
    For sigma = (1, -1), the representation V of dimension (2, 2) is semistable.
    """
    data = read(certificate)
    statement = checker.check(data, flint)
    _ = statement.digest  # now, since the caller may change the data
    if problem is None and other is not None:
        raise InputError("other= goes with a problem, which is the first representation")
    if problem is not None:
        require_about(data, problem, other)
        if other is None and "other" in data["problem"]:
            message = "the certificate is about two representations, and only the first was compared; give other= too"
            warnings.warn(message, InputWarning, stacklevel=3)
    return statement


def require_about(certificate: Any, problem: Any, other: Any = None) -> None:
    """Hold the data of a certificate that has passed the checker against the user's problem."""
    difference = _difference(certificate, problem)
    if difference is None and other is not None:
        difference = _difference_of_seconds(certificate["problem"], other)
    if difference is not None:
        raise CertificateError("same-problem", f"the certificate is valid, but about another problem: {difference}")


def _as_problem(given: Any) -> Problem:
    if isinstance(given, Representation) or is_family(given):
        return Problem(given)
    return given if isinstance(given, Problem) else load(given)


def _difference_of_seconds(stated: Any, other: Any) -> str | None:
    """The weights in the file of a second representation play no part in a question."""
    if "other" not in stated:
        return "it has no second representation"
    W = Problem(_as_problem(other).representation)
    difference = _difference_of_representations(stated | stated["other"], W, scaled=False)
    return difference and f"in the second representation, {difference}"


def _difference(certificate: Any, problem: Any) -> str | None:
    """What tells the problem of a certificate from the user's, if anything."""
    stated = certificate["problem"]
    if "pattern" in stated and not isinstance(problem, Problem | Representation):
        from ..entries.pattern import as_pattern, of_places
        from ..problems.pattern import encoded_pattern
        from .matrix_files import read_pattern

        if isinstance(problem, str | os.PathLike):
            rows, columns, places = read_pattern(problem)
            problem = of_places((rows, columns), places)
        return None if encoded_pattern(as_pattern(problem)) == stated else "the patterns differ"
    if "generators" in stated and hasattr(problem, "_encoded"):
        return None if problem._encoded().items() <= stated.items() else "the presentations differ"
    if "vertices" not in stated:
        subjects = {"pattern": "a pattern", "generators": "a persistence module", "variables": "a branching program"}
        return "it is about " + next((what for key, what in subjects.items() if key in stated), "no representation")
    exponents = certificate["claim"]["kind"] in ("brascamp-lieb", "brascamp-lieb-constant")
    return _difference_of_representations(stated, _as_problem(problem), exponents)


def _difference_of_representations(stated: Any, problem: Problem, scaled: bool) -> str | None:
    """Vertices and arrows are matched by name. A weight is compared where both sides have it.

    If `scaled`, the certificate has divided sigma by its value at the first vertex, to get exponents.
    """
    V = problem.representation
    if "base" in stated or is_family(V):
        from .families import difference_of_families

        return difference_of_families(stated, V, problem.sigma, problem.tau)
    if decoded_field(stated) != module_of(V).field:
        return "the fields differ"
    names, dims = stated["vertices"], stated["dimensions"]
    if dict(zip(names, dims)) != {str(v): n for v, n in V.dimension_vector.items()}:
        return "the vertices or their dimensions differ"
    stated_arrows = {(names[t], names[h], name) for t, h, name in stated["arrows"]}
    if stated_arrows != {(str(t), str(h), name) for t, h, name in V.quiver.arrows}:
        return "the arrows differ"
    for (t, h, name), data in zip(stated["arrows"], stated["matrices"]):
        if decoded_matrix(stated, data, dims[h], dims[t]) != V.maps[name]._exact:
            return f"the matrix of arrow {name!r} differs"
    if "relations" in stated and not same_relations(stated, V, lambda data, n: decoded_matrix(stated, data, 1, n)):
        return "the relations differ"
    tau: Any = problem.tau
    if tau is None and problem.sigma is not None:
        tau = dict.fromkeys(names, 1)  # the default
    for key, weight in (("sigma", problem.sigma), ("tau", tau)):
        if key in stated and weight is not None:
            own = {str(v): Fraction(x) for v, x in weight.items()}
            if scaled and own[names[0]] > 0:
                own = {v: x / own[names[0]] for v, x in own.items()}
            if dict(zip(names, syntax.rationals(stated[key], key))) != own:
                return f"{key} differs"
    return None
