"""From the matrices and dimensions that a user gives to a module whose shapes fit its quiver."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from random import Random
from typing import Any

from .. import limits
from ..entries.containers import Table, as_list, is_matrix
from ..entries.fields import Field
from ..entries.matrix import size
from ..entries.scalars import as_count
from ..errors import InputError, brief
from ..linalg.exact import fmpz_mat
from ..linalg.fields import from_parts
from .module import Exact, Module
from .quiver import Quiver

_ENTRIES = "the number of matrix entries"


def ends_of(quiver: Quiver) -> list[tuple[int, int]]:
    """The positions of the tail and the head of each arrow."""
    return [(quiver._positions[a.tail], quiver._positions[a.head]) for a in quiver.arrows]


def read_dimensions(quiver: Quiver, dimensions: Any, complete: bool) -> dict[int, int]:
    """By the position of the vertex. If `complete`, no vertex may be left out."""
    if not isinstance(quiver, Quiver):
        if hasattr(quiver, "relations"):
            raise InputError("expected a Quiver, got an Algebra A; use A.representation(matrices), or pass A.quiver")
        raise InputError(f"expected a Quiver, got {brief(quiver)}")
    dims = {}
    for v, n in quiver._by_vertex(dimensions, "dimensions", complete).items():
        place = f"the dimension of vertex {brief(quiver.vertices[v])}"
        dims[v] = as_count(n, place)
        limits.enforce(dims[v], limits.DIMENSION, place)
    return dims


def enforce_size(dims: list[int], ends: list[tuple[int, int]], degree: int) -> None:
    """Each vertex counts as a square matrix, since a basis of it may be needed."""
    entries = sum(n * n for n in dims) + sum(dims[t] * dims[h] for t, h in ends)
    limits.enforce(entries, limits.ENTRIES, _ENTRIES)
    limits.enforce(entries * max(degree // 2, 1), limits.ENTRIES, "the number of coefficients of entries")


def random_matrix(K: Any, rows: int, cols: int, rng: Random, bound: int, powers: int) -> Any:
    """Uniform over a finite field. Otherwise so many powers of the generator have integer coefficients."""
    cells = range(rows * cols)
    if order := K.order:
        return K.matrix(rows, cols, [rng.randrange(order) for _ in cells])
    return from_parts(K, [fmpz_mat(rows, cols, [rng.randint(-bound, bound) for _ in cells]) for _ in range(powers)], 1)


def by_arrow(quiver: Quiver, maps: Any, known: Mapping[int, int] | None = None) -> list[tuple[str, Any]]:
    """The matrices in arrow order, each with the name of its place.

    An arrow between vertices of `known` dimension may be left out or be None. It gets the zero matrix.
    """
    names = [arrow.name for arrow in quiver.arrows]
    if is_matrix(maps):
        raise InputError("maps: this is one matrix; give a list with a matrix for each arrow")
    if isinstance(maps, Mapping):
        given = {str(name): data for name, data in maps.items()}
        for name in sorted(given.keys() - set(names)):
            quiver._arrow_index(name)
        listed = [given.get(name) for name in names]
    else:
        listed = as_list(maps, "maps", "a mapping from arrow names or a list of matrices")
        if len(listed) != len(names):
            raise InputError(f"{len(listed)} matrices for {len(names)} arrows")
    missing = [(a, t, h) for a, (t, h) in enumerate(ends_of(quiver)) if listed[a] is None]
    limits.enforce(sum(known.get(t, 0) * known.get(h, 0) for _, t, h in missing if known), limits.ENTRIES, _ENTRIES)
    for a, t, h in missing:
        if not known or t not in known or h not in known:
            hint = "" if known is None else "; for a zero map, give the dimensions at its ends in dimensions="
            raise InputError(f"arrow {names[a]!r} has no matrix{hint}")
        listed[a] = Table(known[h], known[t], [], places=[])
    return [(f"arrow {name!r}", data) for name, data in zip(names, listed)]


def fitted(quiver: Quiver, field: Field, matrices: list[Any], known: dict[int, int]) -> Exact:
    """Read the missing dimensions off the shapes, and hold each shape against them."""
    maps = []
    for arrow, (t, h), m in zip(quiver.arrows, ends_of(quiver), matrices):
        fits = known.setdefault(h, m.rows) == m.rows
        if fits and (m.rows or m.cols):  # [] does not tell its width
            fits = known.setdefault(t, m.cols) == m.cols
        if not fits:
            rows, cols = known[h], known.get(t, "?")
            hint = "; it fits when transposed (matrices act on columns)" if (rows, cols) == (m.cols, m.rows) else ""
            raise InputError(
                f"arrow {arrow.name!r} from {brief(arrow.tail)} to {brief(arrow.head)}: the matrix is {size(m)} but "
                f"must be dim(head) x dim(tail) = {rows} x {cols}{hint}"
            )
        maps.append((t, h, m))
    for v, vertex in enumerate(quiver.vertices):
        if v not in known:
            raise InputError(f"no matrix tells the dimension of vertex {brief(vertex)}; give it in dimensions=")
    dims = [known[v] for v in range(len(known))]
    K = field._exact
    enforce_size(dims, ends_of(quiver), K.degree)
    empty = cache(lambda cols: K.sparse(0, cols))
    return Module(K, dims, [(t, h, m if m.rows else empty(dims[t])) for t, h, m in maps])
