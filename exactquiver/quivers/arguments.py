"""What may stand for a representation: a subrepresentation, a module of Sage, or the matrices of a Kronecker quiver."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar

from ..entries.containers import is_listlike
from ..entries.fields import DEFAULT, Field
from ..entries.matrix import as_matrix
from ..entries.number_with_field import origin
from ..errors import InputError
from .quiver import Quiver
from .representation import Representation, module_of
from .shapes import as_kronecker
from .subrepresentation import Subrepresentation

P = ParamSpec("P")
R = TypeVar("R")

_ONLY_REPRESENTATIONS = re.compile(r"Representation( \| None)?")
_ALSO_REPRESENTATIONS = re.compile(r"(.* \| )?(Representation|RepresentationLike|MatrixSpaceLike|StarLike)( \| .*)?")


def is_sage_module(x: Any) -> bool:
    return origin(x) == "sage" and hasattr(x, "get_map") and hasattr(x, "get_space")


def of_sage(M: Any) -> Representation:
    """Sage's modules act on rows, so each matrix is transposed."""
    ring = M.base_ring()
    named = ring.characteristic() or hasattr(ring, "absolute_polynomial") and ring.absolute_degree() > 1
    field = Field(ring) if named else DEFAULT
    edges, vertices = M.quiver().edges(sort=True), M.quiver().vertices(sort=True)
    maps = [as_matrix(M.get_map(edge).matrix(), f"arrow {edge[2]!r}", field).T for edge in edges]
    dimensions = [M.get_space(v).dimension() for v in vertices]
    return Representation(Quiver(list(edges), vertices), maps, dimensions, field=field)


def _unwrapped(x: Any) -> Any:
    """A subrepresentation or a module of Sage as a representation. Anything else stays as it is."""
    if isinstance(x, Subrepresentation):
        return x.as_representation()
    return of_sage(x) if is_sage_module(x) else x


def as_representation(x: Any, *, kronecker: bool = True) -> Representation:
    """Square matrices could be loops too, so they are taken only if `kronecker` says that two vertices are meant."""
    x = _unwrapped(x)
    if isinstance(x, str) and not re.search(r"[\[{]", x):
        raise InputError("expected a Representation, got a str; for a problem file, pass load(path).representation")
    if isinstance(x, Representation) or not (isinstance(x, str) or is_listlike(x)):
        module_of(x)
        return x
    V = as_kronecker(x)
    columns, rows = module_of(V).dims
    if rows == columns and not kronecker:
        m = len(V.quiver.arrows)
        raise InputError(
            "expected a Representation, got square matrices, which could act on one space or map one space to "
            f"another; pass Representation(Quiver.loops({m}), matrices) or "
            f"Representation(Quiver.kronecker({m}), matrices)"
        )
    return V


@cache
def _annotations(function: Callable[..., Any]) -> dict[str, str]:
    return {name: str(p.annotation) for name, p in inspect.signature(function).parameters.items()}


def converted(
    function: Callable[..., Any], args: tuple[Any, ...], options: dict[str, Any]
) -> tuple[tuple[Any, ...], dict[str, Any]]:
    """The arguments of a call, with a Representation wherever the annotations of the function ask for one."""
    annotations = _annotations(function)
    given = dict(zip(annotations, args)) | options
    has_weight = given.get("sigma") is not None  # its two values then say that there are two vertices

    def read(name: str, x: Any) -> Any:
        wanted = annotations.get(name, "")
        if x is None or isinstance(x, Representation):
            return x
        if _ONLY_REPRESENTATIONS.fullmatch(wanted):
            return as_representation(x, kronecker=has_weight)
        return _unwrapped(x) if _ALSO_REPRESENTATIONS.fullmatch(wanted) and "Subrepresentation" not in wanted else x

    positional = (*map(read, annotations, args), *args[len(annotations) :])
    return positional, {name: read(name, x) for name, x in options.items()}


def reads_representations(function: Callable[P, R]) -> Callable[P, R]:
    """For a function without a time limit. `stoppable` does the same for the others."""

    @wraps(function)
    def reading(*args: P.args, **options: P.kwargs) -> R:
        positional, named = converted(function, args, options)
        return function(*positional, **named)

    return reading
