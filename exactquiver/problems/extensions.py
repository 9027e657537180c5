"""Ext over an algebra with relations."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any

from .. import limits, proofs, typeset
from ..algorithms.extensions.cocycles import Classes, first_extensions
from ..algorithms.extensions.resolutions import resolution
from ..entries.aliases import ScalarLike
from ..entries.containers import as_list
from ..entries.matrix import Matrix
from ..entries.scalars import as_count, as_entry
from ..errors import InputError
from ..frozen import FrozenMap
from ..proofs import Json, encoding
from ..proofs import extensions as written
from ..quivers.algebras.algebra import Algebra
from ..quivers.module import Module
from ..quivers.representation import Representation, module_of, same_algebra
from ..stopping import stoppable
from .homomorphisms import hom
from .result import Description, Proved, Space, encoded_problem, searching


class Ext(Space):
    """The space Ext^n(V, W) over the algebra of V and W.

    Attributes:
        source: The representation V.
        target: The representation W.
        degree: The number n.
        syzygy: For n = 1 this is V. For greater n it is an (n - 1)-th syzygy U of V, so that the space is Ext^1(U, W).
        dimension: The dimension of the space.
    """

    source: Representation
    target: Representation
    degree: int
    syzygy: Representation
    dimension: int
    _options: dict[str, Any]

    @cached_property
    def basis(self) -> tuple[Mapping[Hashable, Matrix], ...]:
        """Cocycles whose classes are a basis. In degree 0 they are morphisms.

        Each maps every arrow to a matrix from `syzygy` at its tail to W at its head. Without relations the dimension
        needs none, so they are found and checked when first asked for, within the same time limit.
        """
        return _by_cocycles(self.source, self.target, 1, **self._options).basis if self.dimension else ()

    @property
    def algebra(self) -> Algebra:
        """The algebra over which the extensions are taken."""
        return self.source.algebra

    def extension(self, coordinates: Sequence[ScalarLike] | None = None) -> Representation:
        """The module with the matrices `[[W(a), f(a)], [0, V(a)]]`, for the combination f of the `basis`.

        Its first coordinates span W, and the quotient is V; in higher degrees, `syzygy`. The coordinates may be left
        out if the dimension is 1.
        """
        if not self.degree:
            raise InputError("an element of Ext^0 is a morphism, and has no extension")
        if coordinates is None and self.dimension != 1:
            raise InputError(f"Ext has dimension {self.dimension}, so give that many coordinates of a class")
        given = [1] if coordinates is None else as_list(coordinates, "coordinates", "a list of scalars")
        if len(given) != self.dimension:
            raise InputError(f"{len(given)} coordinates for a basis of {self.dimension} classes")
        scalars = [as_entry(x, self.source.field) for x in given]
        V, W, maps = module_of(self.syzygy), module_of(self.target), []
        dims = [m + n for m, n in zip(W.dims, V.dims)]
        for arrow, (t, h, v), (_, _, w) in zip(self.source.quiver.arrows, V.maps, W.maps):
            terms = (f[arrow.name]._exact.times(c) for f, c in zip(self.basis, scalars))
            blocks = [(0, 0, w), (0, w.cols, sum(terms, V.field.sparse(w.rows, v.cols))), (w.rows, w.cols, v)]
            maps.append((t, h, V.field.placed(dims[h], dims[t], blocks)))
        return self.source._like(Module(V.field, dims, maps))

    def _describe(self) -> Description:
        return f"dim Ext{self.degree} = {self.dimension} over {algebra_in_words(self.source)}", []

    def _summary(self) -> dict[str, Any]:
        relations = self.algebra.relations
        return self._attributes("degree dimension" + " basis" * bool(relations)) | {"relations": relations}


def algebra_in_words(V: Representation) -> str:
    relations = typeset.listed([relation.shown for relation in V._relations], 6)
    return "the path algebra" + (relations and f" modulo {relations}")


def bound_problem(V: Representation, other: Representation | None = None, **weights: Any) -> Json:
    """The problem of a claim that depends on the relations."""
    relations = written.relations(module_of(V).field, V.algebra._equations)
    return encoded_problem(V, other, **weights) | {"relations": relations}


def basis_and_proof(classes: Classes) -> tuple[list[Any], Json]:
    proof: Json = {"field": encoding.field(classes.field), "maps": list(map(proofs.matrices, classes.maps))}
    proof["tested"] = classes.tested
    return list(map(proofs.matrices, classes.basis)), proof


@stoppable
def ext(
    V: Representation, W: Representation, degree: int = 1, *, seed: int = 0, time_limit: float | None = None
) -> Ext:
    """Find a basis of Ext(V, W) over the algebra of V and W: of the sequences 0 -> W -> E -> V -> 0, in degree 1.

    Degree 1 takes any relations. Higher degrees need an algebra of finite dimension, or no relations.

    >>> A = Algebra(Quiver([(0, 0, "x")]), ["x^2"])
    >>> S = A.simple(0)
    >>> ext(S, S).extension().maps["x"], ext(S, S, degree=5).dimension
    ([0  1]
    [0  0], 1)
    """
    same_algebra(V, W)
    degree = as_count(degree, "the degree")
    limits.enforce(degree, limits.EXPONENT, "the degree")
    if V._relations and degree:
        return _by_cocycles(V, W, degree, seed=seed, time_limit=time_limit)
    found: dict[str, Any] = {"source": V, "target": W, "degree": degree, "syzygy": V}
    if degree > 1:  # a path algebra is hereditary
        source = module_of(V)
        euler, found = [], found | {"dimension": 0, "basis": (), "syzygy": V._like(source.restricted(source.zero()))}
    else:
        maps = hom(V, W, seed=seed)
        if not degree:
            return Ext(maps._proved, dimension=maps.dimension, basis=maps.basis, **found)
        euler = [maps._proved.data["claim"]["basis"], maps._proved.data["proof"]]
        found |= {"dimension": maps.ext_dimension, "_options": {"seed": seed, "time_limit": time_limit}}
    claim = {"kind": "ext", "degree": degree, "dimension": found["dimension"]}
    return Ext(Proved(bound_problem(V, W), claim, {"euler": euler}), **found)


@stoppable
def _by_cocycles(V: Representation, W: Representation, degree: int, *, seed: int, time_limit: float | None) -> Ext:
    with searching(V, "auto", seed, time_limit) as search:
        source, algebra = module_of(V), V.algebra
        if degree > 1:
            algebra._groebner(patient=time_limit is not None)
            steps = resolution(source, algebra._projectives, degree - 1, search.rng)
            source = steps[-1].kernel
        classes = first_extensions(source, module_of(W), algebra._equations, search)
        cocycles, proof = basis_and_proof(classes)
        if degree > 1:
            proof = {"resolution": written.resolution(algebra._projectives, steps), "first": proof}
        names = [arrow.name for arrow in V.quiver.arrows]
        return Ext(
            Proved(bound_problem(V, W), {"kind": "ext", "degree": degree, "basis": cocycles}, proof),
            source=V,
            target=W,
            degree=degree,
            dimension=len(cocycles),
            syzygy=V if degree == 1 else V._like(source),
            basis=tuple(FrozenMap(zip(names, map(V._matrix, f))) for f in classes.basis),
        )
