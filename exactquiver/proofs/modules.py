"""The rules about homomorphisms, summands and stability. docs/certificates/ says why each is a proof."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, NamedTuple

from ..linalg.finite import FiniteField
from ..quivers.maps import Morphism
from ..quivers.module import Exact, ExactSub
from ..quivers.weight import Rational
from . import encoding
from .bounds import Plan, Point, Proof, Table
from .encoding import Json, matrices, matrix, row, rows
from .flags import flag

Word = tuple[int, int]  # an arrow, and the number of the basis vector at its tail to which it is applied


def morphisms(maps: Sequence[Morphism]) -> list[Any]:
    return [matrices(f) for f in maps]


def optional(**parts: Any) -> Json:
    """The keys whose proofs are not None."""
    return {key: part.json() for key, part in parts.items() if part is not None}


class InvertedPoint(NamedTuple):
    """A point A of the blow-up. Each pair of rows of scalars combines the blocks of A^-1 into a further matrix."""

    weight: Sequence[int]
    point: Point
    left: Table
    right: Table

    def json(self) -> Json:
        scalars = {"left": rows(self.left), "right": rows(self.right)}
        return {"weight": row(self.weight), "point": self.point.json(), **scalars}


class InvertedFlow(NamedTuple):
    """An amount for each arrow, whose net outflow is the weight. The arrows that carry any are invertible."""

    amounts: Sequence[int]

    def json(self) -> Json:
        return {"flow": row(self.amounts)}


AnyPlan = Plan | InvertedPoint | InvertedFlow  # each gives further arrows, as matrices on the total space


class Generator(NamedTuple):
    """A vector, the words that continue the basis from it, and some words that do not."""

    vertex: int
    vector: Sequence[int]
    polynomial: Sequence[int] | None  # in the element of the presentation; it kills the vector
    words: list[Word]
    relations: list[Word]

    def json(self) -> list[Any]:
        steps = (row(x for word in words for x in word) for words in (self.words, self.relations))
        return [self.vertex, row(self.vector), self.polynomial and row(self.polynomial), *steps]


class Presentation(NamedTuple):
    """A standard basis over the working field, with the few relations that bound Hom."""

    generators: Sequence[Generator]
    element: Table

    def json(self) -> Json:
        return {"generators": [generator.json() for generator in self.generators], "element": rows(self.element)}


class HomBound(NamedTuple):
    """Hom is no larger than over the working field, where the arrows of the plans make it quick to compute."""

    field: FiniteField
    plans: Sequence[AnyPlan]
    presentation: Presentation | None = None

    def json(self) -> Json:
        plans = {"plans": [plan.json() for plan in self.plans]} if self.plans else {}
        return {"field": encoding.field(self.field), **plans, **optional(presentation=self.presentation)}


class Comparison(Proof):
    """A proof that two representations are isomorphic, or that they are not."""


@dataclass(frozen=True)
class Bijection(Comparison):
    map: Morphism

    def json(self) -> Json:
        return {"rule": "map", "map": matrices(self.map)}


@dataclass(frozen=True)
class DimensionsDiffer(Comparison):
    def json(self) -> Json:
        return {"rule": "dimensions"}


@dataclass(frozen=True)
class NoMaps(Comparison):
    """Hom(V, W) = 0."""

    bound: HomBound

    def json(self) -> Json:
        return {"rule": "no-maps", "bound": self.bound.json()}


@dataclass(frozen=True)
class Probe(Comparison):
    """The module has more homomorphisms to one side, 0 for V and 1 for W, than to the other."""

    module: Exact
    side: int
    maps: Sequence[Morphism]
    bound: HomBound

    def json(self) -> Json:
        return {
            "rule": "probe",
            "dimensions": list(self.module.dims),
            "matrices": matrices(m for _, _, m in self.module.maps),
            "side": self.side,
            "maps": morphisms(self.maps),
            "bound": self.bound.json(),
        }


@dataclass(frozen=True)
class Shrinking(Comparison):
    """All homomorphisms together send a subspace at a vertex into one of smaller dimension."""

    basis: Sequence[Morphism]
    bound: HomBound
    vertex: int
    subspace: Any

    def json(self) -> Json:
        place = {"vertex": self.vertex, "subspace": matrix(self.subspace)}
        return {"rule": "shrunk", "basis": morphisms(self.basis), "bound": self.bound.json(), **place}


class Irreducible(NamedTuple):
    """The polynomial f divides norm(x + shift), which is irreducible over the prime field and of the right degree."""

    polynomial: Any
    shift: Any
    norm: Sequence[int]

    def json(self) -> Json:
        return {"shift": matrix(self.shift), "norm": row(self.norm)}


class Endomorphism(NamedTuple):
    """A power of the polynomial kills the vectors, which generate each space under the map."""

    maps: Morphism
    polynomial: Any
    vectors: Sequence[Any]

    def json(self) -> Json:
        return {"maps": matrices(self.maps), "polynomial": matrix(self.polynomial.T), "vectors": matrices(self.vectors)}


class Radical(NamedTuple):
    """Endomorphisms that lower a flag of `loops`. The algebra that they help to generate is seen on the vectors."""

    maps: Sequence[Morphism]
    loops: Exact
    steps: Sequence[ExactSub]
    vectors: Sequence[tuple[int, Sequence[int]]]

    def json(self) -> Json:
        vectors = [[v, row(x)] for v, x in self.vectors]
        return {"maps": morphisms(self.maps), "flag": flag(self.loops, self.steps), "vectors": vectors}


class Local(Proof):
    """A proof that a module is indecomposable or, unless `complete`, of how it splits over the algebraic closure."""

    complete = True
    endomorphism: Endomorphism | None = None  # its generalized eigenspaces are the summands over the closure
    radical: Radical | None = None

    @property
    def degree(self) -> int:
        """The number of summands over the algebraic closure."""
        return 1 if self.endomorphism is None else self.endomorphism.polynomial.cols - 1


@dataclass(frozen=True)
class Generated(Local):
    """End is generated by the endomorphism and the radical. Unless `complete`, its centralizer in End is."""

    bound: HomBound
    complete: bool = True
    endomorphism: Endomorphism | None = None
    irreducible: Irreducible | None = None
    radical: Radical | None = None

    def json(self) -> Json:
        parts = optional(endomorphism=self.endomorphism, irreducible=self.irreducible, radical=self.radical)
        return {"bound": self.bound.json(), **parts}


@dataclass(frozen=True)
class Linked(Local):
    """The module is thin, and each of these nonzero arrows leads from the vertices so far to a new one."""

    arrows: Sequence[int]

    def json(self) -> Json:
        return {"linked": row(self.arrows)}


@dataclass(frozen=True)
class Graded(Local):
    """Images and preimages define a flag at each vertex, and the representation on its layers is indecomposable."""

    inner: Local
    field: FiniteField
    layers: Sequence[Sequence[int]]
    functionals: Sequence[Any]
    shifts: Any
    lifts: Sequence[Any]

    def json(self) -> Json:
        flags = {"layers": list(map(list, self.layers)), "functionals": matrices(self.functionals)}
        arrows = {"shifts": matrix(self.shifts), "lifts": matrices(self.lifts)}
        return {"graded": self.inner.json(), "field": encoding.field(self.field), **flags, **arrows}


@dataclass(frozen=True)
class Quaternions(Local):
    """End is the algebra (a, b) over Q[z]/(g), and its Hilbert symbol is -1 at the place."""

    bound: HomBound
    maps: Sequence[Morphism]  # z, i and j
    polynomials: Sequence[Sequence[int]]  # g, a and b
    place: Sequence[Rational]  # a prime or 0, a number near a root of g, and for 0 its distance from it
    endomorphism: Endomorphism | None = None

    def json(self) -> Json:
        algebra = {"quaternions": morphisms(self.maps), "polynomials": list(map(row, self.polynomials))}
        return {**algebra, "place": encoding.numbers(self.place), "hom": self.bound.json()}


class BlockForm(NamedTuple):
    """`module` is V in the basis of the columns of `basis`. Its k-th diagonal block is `blocks[sequence[k]]`."""

    basis: Morphism
    module: Exact
    blocks: Sequence[Exact]
    sequence: Sequence[int]
    field: FiniteField  # over which the basis stays a basis
    supports: Sequence[Sequence[int] | None] = ()  # of the blocks that are given on a full subquiver

    def _dimensions(self, block: Exact, support: Sequence[int] | None) -> list[int] | Json:
        whole = support is None or len(support) == len(self.basis)
        return list(block.dims) if whole else {"support": row(support or ()), "dimensions": row(block.dims)}

    def json(self) -> Json:
        return {
            "basis": matrices(self.basis),
            "matrices": matrices(m for _, _, m in self.module.maps),
            "blocks": [self._dimensions(*pair) for pair in zip_longest(self.blocks, self.supports)],
            "sequence": list(self.sequence),
            "field": encoding.field(self.field),
        }

    def carried(self, inner: Json) -> Json:
        """A flag of `module`, as one of V."""
        own = self.json()
        return {"isomorphism": own["basis"], "matrices": own["matrices"], "field": own["field"], "flag": inner}


def distinctions(proofs: Mapping[tuple[int, int], Comparison]) -> list[Any]:
    return [[i, j, proof.json()] for (i, j), proof in proofs.items()]
