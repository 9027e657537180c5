"""Homomorphisms, extensions and isomorphisms. Every answer here is proved; none is only probable."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .. import limits, typeset
from ..algorithms.modules.hom import space as homomorphisms
from ..algorithms.modules.summands import isomorphism as isomorphisms
from ..algorithms.search import Search
from ..algorithms.unlucky_primes import persistently
from ..entries.aliases import WeightLike
from ..entries.matrix import Matrix
from ..entries.scalars import as_scalar
from ..errors import InputError, brief
from ..frozen import FrozenMap
from ..proofs.modules import Bijection, HomBound, morphisms
from ..quivers import roots
from ..quivers.arguments import reads_representations
from ..quivers.maps import Morphism as Matrices
from ..quivers.morphism import Morphism
from ..quivers.quiver import Quiver
from ..quivers.representation import Representation, module_of, same_quiver
from ..quivers.weight import Rational, Weight, as_weight, dot, plain
from ..stopping import stoppable
from .result import Description, Proved, Result, Space, encoded_problem, searching

if TYPE_CHECKING:
    from ..entries.scalars import Scalar


def by_vertex(V: Representation, f: Matrices) -> Mapping[Hashable, Matrix]:
    return FrozenMap(zip(V.quiver.vertices, map(V._matrix, f)))


def map_items(f: Mapping[Hashable, Matrix], label: str) -> list[tuple[str, object]]:
    return [(f"{label} at {typeset.name(v)}", m) for v, m in f.items() if all(m.shape)]


def euler_form(quiver: Quiver, d: WeightLike, e: WeightLike) -> Rational:
    """The Euler form: the sum of d(v) e(v) over the vertices, minus that of d(tail) e(head) over the arrows.

    >>> euler_form(Quiver.kronecker(3), [2, 3], [2, 3])
    -5
    """
    if not isinstance(quiver, Quiver):
        raise InputError(f"expected a Quiver, got {brief(quiver)}")
    x, y = (dict(zip(quiver.vertices, as_weight(quiver, z, "dimension vector"))) for z in (d, e))
    return plain(sum(x[v] * y[v] for v in x) - sum(x[a.tail] * y[a.head] for a in quiver.arrows))


@reads_representations
def canonical_weight(V: Representation) -> Weight:
    """Schofield's weight, as in QuiverTools. Its value on e is `<d, e> - <e, d>`, for the Euler form and d = dim V.

    >>> canonical_weight(Representation.random(Quiver.kronecker(3), [2, 3]))
    {1: 9, 2: -6}
    """
    module = module_of(V)
    return Weight(V.quiver, roots.canonical_weight(module))


class Hom(Space):
    """The space of homomorphisms from one representation to another. It is false in an `if` exactly if it is 0.

    Attributes:
        source: The first representation.
        target: The second.
        dimension: The dimension of the space.
        basis: A basis of the space. Each element is a `Morphism`, with a matrix for each vertex.
    """

    source: Representation
    target: Representation
    basis: tuple[Morphism, ...]

    @property
    def _has_relations(self) -> bool:
        return bool(self.source._relations or self.target._relations)

    @cached_property
    def ext_dimension(self) -> int:
        """dim Ext^1(source, target). Over the path algebra that is dim Hom minus the Euler form.

        For modules of an algebra with relations it is over that algebra, and is found and proved by `ext`.
        """
        if self._has_relations:
            from .extensions import ext

            return ext(self.source, self.target).dimension
        return int(
            self.dimension - euler_form(self.source.quiver, self.source.dimension_vector, self.target.dimension_vector)
        )

    def _describe(self) -> Description:
        items = [item for k, f in enumerate(self.basis, 1) for item in map_items(f, f"f{k}")]
        ext = "" if self._has_relations else f", dim Ext1 = {self.ext_dimension} over the path algebra"
        return f"dim Hom = {self.dimension}{ext}", items

    def _summary(self) -> dict[str, Any]:
        return self._attributes("dimension basis" if self._has_relations else "dimension ext_dimension basis")


class EndomorphismAlgebra(Hom):
    """Hom(V, V) with its multiplication.

    Attributes:
        source: The representation V.
        target: V again.
        dimension: The dimension of the algebra.
        basis: A basis of the algebra. Each element has a matrix for each vertex.
    """

    @cached_property
    def structure_constants(self) -> tuple[tuple[tuple[Scalar, ...], ...], ...]:
        """Item `[i][j]` has the coordinates of the product that applies `basis[j]` first, and then `basis[i]`."""
        # The basis is in echelon form, so coordinates are read at the first nonzero entry of each element.
        K = module_of(self.source).field
        blocks = [K.diagonal([m._exact for m in f.values()]) for f in self.basis]
        places = [divmod(m.T.nonzero().index(True), m.rows)[::-1] for m in blocks]
        products = ([a @ b for b in blocks] for a in blocks)
        return tuple(tuple(tuple(as_scalar(m.entry(*place), K) for place in places) for m in line) for line in products)


def _hom(kind: type[Hom], V: Representation, W: Representation, seed: int, time_limit: float | None) -> Any:
    B, A = same_quiver(V, W), module_of(V)
    arrows = [(t, h) for (t, h, a), (_, _, b) in zip(A.maps, B.maps) if a or b]
    least = roots.euler_form(arrows, A.dims, B.dims)  # dim Hom is at least this
    limits.enforce(least * int(dot(A.dims, B.dims)), limits.ENTRIES, "the size of a basis of Hom")

    def attempt(search: Search) -> tuple[list[Matrices], HomBound]:
        maps = homomorphisms.Hom(A, B, search)
        return maps.basis(), maps.bound

    with searching(V, "auto", seed, time_limit) as search:
        basis, bound = persistently(search, attempt)
        claim = {"kind": "hom", "basis": morphisms(basis), **({"ext": False} if V._relations or W._relations else {})}
        proved, maps = Proved(encoded_problem(V, W), claim, bound.json()), tuple(Morphism._of(V, W, f) for f in basis)
        return kind(proved, source=V, target=W, dimension=len(maps), basis=maps)


@stoppable
def hom(V: Representation, W: Representation, *, seed: int = 0, time_limit: float | None = None) -> Hom:
    """Find a basis of the maps f with `f[head] V(a) = W(a) f[tail]` for each arrow.

    >>> V = Representation(Quiver.loops(1), [[[0, 1], [0, 0]]])
    >>> result = hom(V, V)
    >>> result.dimension, result.ext_dimension
    (2, 2)
    """
    return _hom(Hom, V, W, seed, time_limit)


@stoppable
def endomorphism_algebra(V: Representation, *, seed: int = 0, time_limit: float | None = None) -> EndomorphismAlgebra:
    """Hom(V, V) with its structure constants."""
    return _hom(EndomorphismAlgebra, V, V, seed, time_limit)


class Isomorphism(Result):
    """Whether V and W are isomorphic. The result is true in an `if` exactly if they are.

    Attributes:
        isomorphic: The answer.
        map: An invertible matrix for each vertex, such that `V.change_basis(map)` is W; or None.
    """

    isomorphic: bool
    map: Morphism | None

    def __bool__(self) -> bool:
        return self.isomorphic

    def _describe(self) -> Description:
        return ("Not isomorphic", []) if self.map is None else ("Isomorphic", map_items(self.map, "isomorphism"))

    def _summary(self) -> dict[str, Any]:
        return self._attributes("isomorphic map")


@stoppable
def isomorphism(V: Representation, W: Representation, *, seed: int = 0, time_limit: float | None = None) -> Isomorphism:
    """Whether V and W are isomorphic, over their field or, which is the same, over its algebraic closure.

    >>> jordan, scalar = (Representation(Quiver.loops(1), [[[5, c], [0, 5]]]) for c in (1, 0))
    >>> isomorphism(jordan, scalar).isomorphic
    False
    """
    B, A = same_quiver(V, W), module_of(V)
    with searching(V, "auto", seed, time_limit) as search:
        proof = persistently(search, lambda own: isomorphisms.isomorphism(A, B, own))
        f = Morphism._of(V, W, proof.map) if isinstance(proof, Bijection) else None
        proved = Proved(encoded_problem(V, W), {"kind": "isomorphism", "isomorphic": f is not None}, proof.json())
        return Isomorphism(proved, isomorphic=f is not None, map=f)
