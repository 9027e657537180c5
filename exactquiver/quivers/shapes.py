"""Lists of matrices as representations of a Kronecker quiver or of a star."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from numbers import Number
from typing import Any

from ..entries.containers import as_list, is_matrix
from ..entries.fields import Field
from ..entries.matrix import size
from ..entries.reading import read_matrices
from ..errors import InputError
from .module import Module
from .quiver import Quiver
from .representation import Representation, over_field


def _reordered(V: Representation, vertices: Sequence[Hashable]) -> Representation:
    return V._in_order_of(Quiver(V.quiver.arrows, vertices))


def _is_plain_row(x: Any) -> bool:
    return isinstance(x, list | tuple) and not is_matrix(x) and len(x) > 0 and isinstance(x[0], Number | str)


def _space(A: Any, field: Any) -> tuple[Field, list[Any]]:
    """One matrix, whatever its container, is a matrix of affine forms; its constant term is one more of the space."""
    if isinstance(A, str):
        from ..entries import pasted

        A = pasted.matrices(A)
    if is_matrix(A):
        from ..entries.forms import read_forms

        field, shape, forms = read_forms(A, "the matrix", field)
        return field, list(forms.values()) or [field._exact.sparse(*shape)]
    given = as_list(A, "matrix space", "a list of matrices, a matrix of affine forms or a Kronecker representation")
    if given and all(map(_is_plain_row, given)):
        raise InputError("matrix space: these are the rows of one matrix A; give a list of matrices, such as [A]")
    return read_matrices(((f"matrix {k}", m) for k, m in enumerate(given, 1)), field)


def as_kronecker(A: Any, field: Any = None) -> Representation:
    """A matrix space as a representation whose arrows all run from the first vertex to the second."""
    if isinstance(A, Representation):
        A = over_field(A, field)
        ends = {(t, h) for t, h, _ in A._module.maps}
        if len(A._module.dims) != 2 or ends not in (set(), {(0, 1)}, {(1, 0)}):
            raise InputError(
                "a matrix space is a Kronecker representation: two vertices, all arrows from one to the other"
            )
        if ends != {(1, 0)}:
            return A
        return _reordered(A, A.quiver.vertices[::-1])
    field, matrices = _space(A, field)
    if not matrices:
        raise InputError("a matrix space needs at least one matrix")
    for k, m in enumerate(matrices, 1):
        if size(m) != size(matrices[0]):
            raise InputError(f"matrix {k} is {size(m)} but matrix 1 is {size(matrices[0])}")
    module = Module(field._exact, (matrices[0].cols, matrices[0].rows), [(0, 1, m) for m in matrices])
    return Representation._of(Quiver.kronecker(len(matrices)), module)


def as_star(maps: Any, field: Any = None) -> Representation:
    """Maps from one space, as a representation of the star with its centre first and its leaves in arrow order."""
    if isinstance(maps, Representation):
        maps = over_field(maps, field)
        arrows, vertices = maps.quiver.arrows, maps.quiver.vertices
        order = [*{a.tail for a in arrows}, *(a.head for a in arrows)]
        if not arrows or not len(arrows) + 1 == len(order) == len(set(order)) == len(vertices):
            raise InputError("a Brascamp-Lieb datum is a star: one arrow from the centre to each other vertex")
        return _reordered(maps, order)
    if is_matrix(maps):
        raise InputError("maps: this is one matrix; give a list with a matrix for each map")
    given = as_list(maps, "maps", "a list of matrices")
    field, matrices = read_matrices(((f"map {k}", m) for k, m in enumerate(given, 1)), field)
    if not matrices:
        raise InputError("a Brascamp-Lieb datum needs at least one map")
    n = next((m.cols for m in matrices if m.rows or m.cols), 0)
    for k, m in enumerate(matrices, 1):
        if m.cols != n and (m.rows or m.cols):
            hint = "; it fits when transposed (matrices act on columns)" if m.rows == n else ""
            raise InputError(f"map {k} has {m.cols} columns but the first has {n}{hint}")
    K = field._exact
    dims = [n, *(m.rows for m in matrices)]
    arms = [(0, k, m if m.rows else K.sparse(0, n)) for k, m in enumerate(matrices, 1)]
    return Representation._of(Quiver.star(len(matrices)), Module(K, dims, arms))
