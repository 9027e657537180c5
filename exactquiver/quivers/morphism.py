"""Homomorphisms between representations."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..entries.aliases import MatricesLike, ScalarLike
from ..entries.matrix import Matrix, as_matrix, size
from ..entries.scalars import as_entry
from ..errors import InputError, brief
from ..frozen import FrozenMap
from ..linalg.subspace import Subspace
from .representation import Representation, module_of, same_quiver
from .subrepresentation import Subrepresentation


class Morphism(FrozenMap[Matrix]):
    """A homomorphism of representations, as a mapping from each vertex to its matrix.

    `g @ f` applies f and then g, as for matrices. `f + g`, `f - g` and `3 * f` work too.

    Args:
        source: The representation V where it starts.
        target: The representation W where it ends.
        matrices: A mapping from vertices, or a list in their order, with `f[head] V(a) = W(a) f[tail]` for each arrow.
            Vertices that are left out get the zero matrix.

    Attributes:
        source: The representation where it starts.
        target: The representation where it ends.

    >>> V = Representation(Quiver.loops(1), [[[0, 1], [0, 0]]])
    >>> f = Morphism(V, V, [V.maps["a0"]])
    >>> f.kernel() == f.image(), f.cokernel().dimension_vector, (f @ f).is_zero()
    (True, {1: 1}, True)
    """

    source: Representation
    target: Representation

    def __init__(self, source: Representation, target: Representation, matrices: MatricesLike) -> None:
        W, V = same_quiver(source, target), module_of(source)
        f = [V.field.sparse(rows, cols) for rows, cols in zip(W.dims, V.dims)]
        for v, data in source.quiver._by_vertex(matrices, "morphism").items():
            place = f"morphism at vertex {brief(source.quiver.vertices[v])}"
            m = as_matrix(data, place, source.field)
            if m.rows or f[v].rows:  # [] does not tell its width
                if size(m) != size(f[v]):
                    raise InputError(f"{place}: the matrix is {size(m)} but must be {size(f[v])}")
                f[v] = m
        for arrow, (t, h, a), (_, _, b) in zip(source.quiver.arrows, V.maps, W.maps):
            if f[h] @ a != b @ f[t]:
                raise InputError(f"not a homomorphism: the matrices do not commute with arrow {arrow.name!r}")
        self._set(**self._of(source, target, f).__dict__)

    @classmethod
    def _of(cls, source: Representation, target: Representation, matrices: Iterable[Any]) -> Morphism:
        f = cls.__new__(cls)
        f._set(source=source, target=target, _items=dict(zip(source.quiver.vertices, map(source._matrix, matrices))))
        return f

    @classmethod
    def identity(cls, V: Representation) -> Morphism:
        """The identity of V."""
        module = module_of(V)
        return cls._of(V, V, map(module.field.identity, module.dims))

    @property
    def _exact_matrices(self) -> list[Any]:
        return [m._exact for m in self.values()]

    def kernel(self) -> Subrepresentation:
        """The subrepresentation of the source that is sent to 0."""
        return Subrepresentation._of(self.source, tuple(Subspace.spanned(m.kernel()) for m in self._exact_matrices))

    def image(self) -> Subrepresentation:
        """The subrepresentation of the target that is reached."""
        return Subrepresentation._of(self.target, tuple(Subspace.spanned(m.T) for m in self._exact_matrices))

    def cokernel(self) -> Representation:
        """The target modulo the image."""
        return self.image().quotient()

    def dual(self) -> Morphism:
        """The transposed matrices, from the dual of the target to that of the source."""
        return self._of(self.target.dual(), self.source.dual(), (m.T for m in self._exact_matrices))

    def is_zero(self) -> bool:
        """Whether all matrices are zero."""
        return not any(self._exact_matrices)

    def is_injective(self) -> bool:
        """Whether the kernel is 0."""
        return all(m.rank() == m.cols for m in self._exact_matrices)

    def is_surjective(self) -> bool:
        """Whether the cokernel is 0."""
        return all(m.rank() == m.rows for m in self._exact_matrices)

    def __matmul__(self, first: Morphism) -> Morphism:
        if not isinstance(first, Morphism):
            return NotImplemented
        if first.target != self.source:
            raise InputError("cannot compose: g @ f applies f first, so the target of f must be the source of g")
        return self._of(first.source, self.target, (g @ f for g, f in zip(self._exact_matrices, first._exact_matrices)))

    def __add__(self, other: Morphism) -> Morphism:
        if not isinstance(other, Morphism):
            return NotImplemented
        if (self.source, self.target) != (other.source, other.target):
            raise InputError("cannot add morphisms with different sources or targets")
        return self._of(self.source, self.target, (f + g for f, g in zip(self._exact_matrices, other._exact_matrices)))

    def __radd__(self, other: int) -> Morphism:
        """`sum` starts with 0."""
        return self if isinstance(other, int) and not other else NotImplemented

    def __neg__(self) -> Morphism:
        return self * -1

    def __sub__(self, other: Morphism) -> Morphism:
        return self + -other if isinstance(other, Morphism) else NotImplemented

    def __mul__(self, scalar: ScalarLike) -> Morphism:
        if isinstance(scalar, Morphism):
            raise InputError("* multiplies by a scalar; g @ f is the morphism that applies f and then g")
        entry = as_entry(scalar, self.source.field)
        return self._of(self.source, self.target, (m.times(entry) for m in self._exact_matrices))

    __rmul__ = __mul__
