"""Representations of quivers."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING, Any

from .. import typeset
from ..entries.aliases import DimensionsLike, FieldLike, MatricesLike, ScalarLike
from ..entries.fields import AnyField, Field, as_field, over
from ..entries.matrix import Matrix, as_matrix, as_vectors, changed_field, size
from ..entries.reading import read_matrices
from ..entries.scalars import as_count
from ..errors import InputError, brief
from ..frozen import Frozen, FrozenMap
from ..linalg.base import Mat
from ..linalg.fields import QI
from ..linalg.subspace import Subspace
from .assembly import by_arrow, ends_of, enforce_size, fitted, random_matrix, read_dimensions
from .module import Exact, Module
from .quiver import Quiver
from .shortcuts import Shortcuts
from .subrepresentation import Subrepresentation
from .weight import DimensionVector

if TYPE_CHECKING:
    from ..families.family import Family
    from .algebras.algebra import Algebra
    from .algebras.relations import Relation


class Representation(Shortcuts, Frozen, typeset.Described):
    """A vector space at each vertex of a quiver, and a matrix for each arrow.

    Matrices act on columns, so that of an arrow has dim(head) rows and dim(tail) columns. For a module that
    satisfies relations, use `Algebra.representation`. `V + W` is the direct sum.

    Args:
        quiver: The quiver.
        maps: The matrices, as a mapping from the names of the arrows or a list in their order.
        dimensions: The dimensions at some or all vertices. They are needed where no matrix shows them. An arrow
            between two of these vertices may be left out, or be None, and is then zero.
        field: The field of the entries. By default it is the one that they carry, or else Q(i).

    Attributes:
        quiver: The quiver.

    >>> V = Representation(Quiver.kronecker(2), [[[1, 0]], [[0, "i"]]])
    >>> V.dimension_vector, V.maps["a1"]
    ({1: 2, 2: 1}, [0  i])
    """

    quiver: Quiver
    _module: Exact

    def __init__(
        self,
        quiver: Quiver,
        maps: MatricesLike,
        dimensions: DimensionsLike | None = None,
        *,
        field: FieldLike | None = None,
    ) -> None:
        known = read_dimensions(quiver, {} if dimensions is None else dimensions, complete=False)
        field, matrices = read_matrices(by_arrow(quiver, maps, known), field)
        self._set(quiver=quiver, field=field, _module=fitted(quiver, field, matrices, known))

    @classmethod
    def _of(cls, quiver: Quiver, module: Exact) -> Representation:
        V = cls.__new__(cls)
        V._set(quiver=quiver, _module=module)
        return V

    def _like(self, module: Exact) -> Representation:
        """A subquotient, a sum of such, or a copy in another basis. It has the same quiver and relations."""
        return self.algebra._module(module) if "algebra" in self.__dict__ else self._of(self.quiver, module)

    @classmethod
    def random(
        cls,
        quiver: Quiver,
        dimensions: DimensionsLike,
        *,
        seed: int = 0,
        bound: int = 9,
        gaussian: bool = False,
        field: FieldLike | None = None,
    ) -> Representation:
        """Entries are uniform integers from -bound to bound, and so are their imaginary parts if `gaussian`.

        Over another number field each coefficient is such an integer. Over a finite field the entries are uniform.
        """
        K = as_field(field)._exact
        if gaussian and K != QI:
            raise InputError(f"gaussian=True goes with the field Q(i), not with {as_field(field)}")
        dims = list(read_dimensions(quiver, dimensions, complete=True).values())
        ends = ends_of(quiver)
        enforce_size(dims, ends, K.degree)
        rng, bound = Random(as_count(seed, "seed")), as_count(bound, "bound")
        powers = 1 if K == QI and not gaussian else K.degree
        maps = [(t, h, random_matrix(K, dims[h], dims[t], rng, bound, powers)) for t, h in ends]
        return cls._of(quiver, Module(K, dims, maps))

    @cached_property
    def field(self) -> Field:
        """The field of the entries."""
        return Field(self._module.field)

    @cached_property
    def algebra(self) -> Algebra:
        """The algebra over which this is a module: the path algebra, unless an `Algebra` made it."""
        from .algebras.algebra import Algebra

        return Algebra(self.quiver, field=self.field)

    @property
    def _relations(self) -> tuple[Relation, ...]:
        return self.algebra._relations if "algebra" in self.__dict__ else ()

    def change_field(self, field: FieldLike, generator: ScalarLike | None = None) -> Representation:
        """The same matrices over an extension of the field, or reduced at a prime.

        `generator` is the image of this field's generator. It is needed only to choose among several primes.

        >>> V = Representation(Quiver.loops(1), [[["i", "1/2"], [0, 7]]])
        >>> V.change_field("GF(5)", generator=2).maps["a0"]
        [2  3]
        [0  2]
        """
        module = self._module
        given: dict[str, Mat] = {f"arrow {a.name!r}": m for a, (_, _, m) in zip(self.quiver.arrows, module.maps)}
        target, matrices = changed_field(given, module.field, field, generator)
        V = self._of(self.quiver, fitted(self.quiver, target, matrices, dict(enumerate(module.dims))))
        V._set(field=target)
        return self.algebra.change_field(target, generator).representation(V) if self._relations else V

    def _in_order_of(self, quiver: Quiver) -> Representation:
        """On that quiver, if it only lists the same vertices and arrows in another order."""
        own = self.quiver
        if quiver == own or (set(quiver.vertices), set(quiver.arrows)) != (set(own.vertices), set(own.arrows)):
            return self
        from .algebras.algebra import Algebra

        return Algebra(quiver, self.algebra.relations, self.field).representation(self.maps, self.dimension_vector)

    def reductions(self) -> Family:
        """The family of the reductions modulo all primes, without any relations. The entries must be rational.

        >>> Representation(Quiver.kronecker(1), [[[2, 1], [1, 8]]]).reductions().nc_rank().exceptions.keys() == {3, 5}
        True
        """
        from ..families.family import Family

        return Family._of_reductions(self)

    def _matrix(self, exact: Mat) -> Matrix:
        """The public form of a matrix over this field."""
        return Matrix._of(exact, self._module.field)

    @cached_property
    def dimension_vector(self) -> DimensionVector:
        """The dimension at each vertex."""
        return self._vector(self._module.dims)

    def _vector(self, dims: Iterable[int]) -> DimensionVector:
        return DimensionVector(zip(self.quiver.vertices, dims))

    @cached_property
    def maps(self) -> Mapping[Hashable, Matrix]:
        """The matrix of each arrow, by name."""
        return FrozenMap((a.name, self._matrix(m)) for a, (_, _, m) in zip(self.quiver.arrows, self._module.maps))

    def dual(self) -> Representation:
        """The transposed matrices, on the opposite quiver, with the relations reversed."""
        if self._relations:
            return self.algebra.opposite()._module(self._module.dual)
        return self._of(self.quiver.opposite(), self._module.dual)

    def direct_sum(self, *others: Representation) -> Representation:
        """The direct sum with other representations of the same algebra."""
        from .arguments import as_representation

        module = self._module
        for other in others:
            module = module.direct_sum(same_algebra(self, as_representation(other, kronecker=False)))
        return self._like(module)

    def __add__(self, other: Representation) -> Representation:
        return self.direct_sum(other) if isinstance(other, Representation) else NotImplemented

    def __truediv__(self, sub: Subrepresentation) -> Representation:
        return self.quotient(sub)

    def __radd__(self, other: int) -> Representation:
        """`sum` starts with 0."""
        return self if isinstance(other, int) and not other else NotImplemented

    def tensor(self, other: Representation) -> Representation:
        """The tensor product at each vertex and arrow. It must satisfy the relations, as it does those of a group."""
        from .arguments import as_representation
        from .functors import tensor

        return tensor(self, as_representation(other, kronecker=False))

    def reflect(self, vertex: Hashable) -> Representation:
        """The reflection functor at a sink or a source. The arrows there are reversed, and keep their names."""
        from .functors import reflected

        return reflected(self, vertex)

    def change_basis(self, g: MatricesLike) -> Representation:
        """The representation with the matrices `g[head] V(a) g[tail]^-1`. Vertices left out of `g` keep their basis."""
        dims, K = self._module.dims, self._module.field
        forward = [K.identity(n) for n in dims]
        backward = list(forward)
        for v, data in self.quiver._by_vertex(g, "change of basis").items():
            place = f"change of basis at vertex {brief(self.quiver.vertices[v])}"
            forward[v] = as_square(data, dims[v], place, self.field)
            if (inverse := forward[v].solve(backward[v])) is None:
                raise InputError(f"{place}: the matrix is singular")
            backward[v] = inverse
        maps = [(t, h, forward[h] @ m @ backward[t]) for t, h, m in self._module.maps]
        return self._like(Module(K, dims, maps))

    def _seeds(self, vectors: Any) -> dict[int, Any]:
        return {
            v: as_vectors(rows, self._module.dims[v], f"vectors at vertex {brief(self.quiver.vertices[v])}", self.field)
            for v, rows in self.quiver._by_vertex(vectors, "vectors").items()
        }

    def generated_by(self, vectors: MatricesLike) -> Subrepresentation:
        """The smallest subrepresentation that holds the vectors, given as {vertex: list of vectors}."""
        return Subrepresentation._of(self, self._module.generated(self._seeds(vectors).items()))

    def subrepresentation(self, vectors: MatricesLike) -> Subrepresentation:
        """The spans of the vectors, given as {vertex: list of vectors}. An arrow that leaves them is an error."""
        spaces = list(self._module.zero())
        for v, rows in self._seeds(vectors).items():
            spaces[v] = Subspace.spanned(rows)
        if (k := self._module.escaping_arrow(tuple(spaces))) is not None:
            raise InputError(f"not a subrepresentation: arrow {self.quiver.arrows[k].name!r} leaves the subspaces")
        return Subrepresentation._of(self, tuple(spaces))

    def quotient(self, sub: Subrepresentation) -> Representation:
        """`V / W`, in the coordinates at which the echelon bases of W have no pivot."""
        return self._like(self._module.quotient(Subrepresentation._inside(self, sub)))

    def __eq__(self, other: object) -> bool:
        return self is other or isinstance(other, Representation) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        base = self.algebra if self._relations else self.quiver
        return base, self._module.field, self._module.dims, self._module.maps

    def _describe(self) -> tuple[str, list[tuple[str, object]]]:
        name = typeset.name
        headline = f"Representation of dimension {typeset.vector(self._module.dims)}{over(self._module.field)}"
        relations = typeset.listed([relation.shown for relation in self._relations], 6)
        return headline + (relations and f" with the relations {relations}"), [
            (f"{name(a.name)} ({name(a.tail)} -> {name(a.head)})", self.maps[a.name]) for a in self.quiver.arrows
        ]


def module_of(V: Any) -> Exact:
    """The dimensions and matrices of a representation, in the form that the searches take."""
    if not isinstance(V, Representation):
        hint = "; pass its .representation" if hasattr(V, "representation") else ""
        if hasattr(V, "poles") and not hint:
            hint = "; use its own methods or the command 'family', or take one fibre with its method at"
        elif hasattr(V, "restriction"):
            hint = "; pass its .restriction(grid)"
        elif hasattr(V, "relations"):
            hint = "; make a module with its methods, such as representation, simple or projective"
        raise InputError(f"expected a Representation, got a {type(V).__name__}{hint}")
    return V._module


def same_quiver(V: Representation, other: Representation) -> Exact:
    """The module of `other`, which must live on the quiver of V and over its field."""
    module_of(V)
    module = module_of(other)
    if V.quiver != other.quiver:
        raise InputError("the two representations are of different quivers (vertices, arrows, names or their order)")
    if V.field != other.field:
        raise InputError(f"mixed fields: the representations are over {V.field} and {other.field}; use change_field")
    return module


def same_algebra(V: Representation, other: Representation) -> Exact:
    """The module of `other`, which must also have the relations of V."""
    module = same_quiver(V, other)
    if (V._relations or other._relations) and V.algebra != other.algebra:
        first, second = (brief(list(U.algebra.relations)) for U in (V, other))
        raise InputError(
            f"mixed algebras: the relations are {first} and {second}; A.representation(V) makes V a module over A"
        )
    return module


def over_field(V: Representation, field: Any) -> Representation:
    """V as a `field=` argument asks for it. None leaves its field as it is."""
    return V if field is None or V.field == Field(field) else V.change_field(field)


def as_square(data: Any, n: int, place: str, field: AnyField = QI) -> Any:
    matrix = as_matrix(data, place, field)
    if (matrix.rows, matrix.cols) != (n, n):
        raise InputError(f"{place}: the matrix is {size(matrix)} but must be {n} x {n}")
    return matrix
