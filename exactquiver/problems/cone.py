"""The subdimension polytope, the King cone and the Brascamp-Lieb polytope."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from .. import proofs, typeset
from ..algorithms.polyhedra import cones as polyhedra
from ..algorithms.polyhedra.cones import Cone
from ..algorithms.polyhedra.oracle import negated
from ..entries.aliases import FieldLike, StarLike, VectorLike, WeightLike
from ..entries.sage_fractions import fraction
from ..errors import InputError
from ..proofs import Json
from ..quivers.arguments import reads_representations
from ..quivers.module import dims_of
from ..quivers.representation import Representation, module_of
from ..quivers.shapes import as_star
from ..quivers.subrepresentation import Subrepresentation
from ..quivers.weight import DimensionVector, Weight, as_weight, dot
from ..stopping import stoppable
from .brascamp_lieb import as_exponents, brascamp_lieb
from .king import semistability
from .result import Description, Proved, Result, encoded_problem, searching


class Inequality(NamedTuple):
    """A linear inequality: the sum of the coefficients times the coordinates is at most the bound.

    Attributes:
        coefficients: One for each coordinate, in order.
        bound: The right side.
    """

    coefficients: tuple[int, ...]
    bound: int

    def __repr__(self) -> str:
        return f"{typeset.vector(self.coefficients)} . x <= {self.bound}"


def _items(label: str, vectors: Any) -> list[tuple[str, object]]:
    return [(f"{label} ({len(vectors)})", typeset.listed([typeset.vector(x) for x in vectors], 24))] if vectors else []


class SubdimensionPolytope(Result):
    """The convex hull of the dimension vectors of all subrepresentations.

    Attributes:
        representation: The representation V.
        subrepresentations: For each of the `vertices`, a subrepresentation with that dimension vector.
        inequalities: The facets, and each equation of the affine hull in both directions.
    """

    representation: Representation
    subrepresentations: tuple[Subrepresentation, ...]
    inequalities: tuple[Inequality, ...]

    @property
    def vertices(self) -> tuple[DimensionVector, ...]:
        """The vertices of the polytope."""
        return tuple(W.dimension_vector for W in self.subrepresentations)

    def contains(self, point: WeightLike) -> bool:
        """Whether the point lies in the polytope."""
        x = as_weight(self.representation.quiver, point, "point")
        return all(dot(a, x) <= b for a, b in self.inequalities)

    __contains__ = contains

    def _describe(self) -> Description:
        inequalities: list[tuple[str, object]] = [("inequality", repr(row)) for row in self.inequalities]
        return "Subdimension polytope", _items("vertices", [v.values() for v in self.vertices]) + inequalities

    def _summary(self) -> dict[str, Any]:
        return self._attributes("vertices inequalities")


@stoppable
def subdimension_polytope(
    V: Representation, *, algorithm: str = "auto", seed: int = 0, time_limit: float | None = None
) -> SubdimensionPolytope:
    """The convex hull of the dimension vectors of the subrepresentations over the algebraic closure.

    It needs the `polyhedra` extra.

    >>> subdimension_polytope(Representation(Quiver.linear(2), [[[1]]])).vertices
    ({1: 0, 2: 0}, {1: 0, 2: 1}, {1: 1, 2: 1})
    """
    module = module_of(V)
    with searching(V, algorithm, seed, time_limit) as search:
        vertices, rows = polyhedra.subdimension_polytope(module, search)
        claim = {
            "kind": "polytope",
            "vertices": [proofs.subrepresentation(module, sub) for sub in vertices],
            "inequalities": [proofs.row((*weight, value)) for weight, value, _ in rows],
        }
        return SubdimensionPolytope(
            Proved(encoded_problem(V), claim, {"bounds": [proof.json() for _, _, proof in rows]}),
            representation=V,
            subrepresentations=tuple(Subrepresentation._of(V, sub) for sub in vertices),
            inequalities=tuple(Inequality(weight, value) for weight, value, _ in rows),
        )


@stoppable
def _described(V: Representation, of_a_star: bool, **options: Any) -> tuple[Cone, Proved]:
    with searching(V, **options) as search:
        cone = polyhedra.king_cone(module_of(V), search)
        claim: Json = {
            "kind": "king-cone",
            "inequalities": [proofs.subrepresentation(module_of(V), sub) for sub in cone.inequalities],
            "rays": list(map(proofs.row, cone.rays)),
            "lines": list(map(proofs.row, cone.lines)),
        }
        if of_a_star:
            claim = {"kind": "brascamp-lieb-polytope", "star": claim}
        weights = [cone.proofs[w].json() for w in (*cone.rays, *cone.lines, *map(negated, cone.lines))]
        return cone._replace(proofs={}), Proved(encoded_problem(V), claim, {"weights": weights})


class _LazyCone(Result):
    """The description is computed, and its certificate checked, when first asked for."""

    representation: Representation
    _options: dict[str, Any]
    _of_a_star = False

    def __init__(self, V: Representation, **options: Any) -> None:
        with searching(V, **options):  # refuse bad options now
            self._set(representation=V, _options=options)

    @cached_property
    def _described(self) -> tuple[Cone, Proved]:
        return _described(self.representation, self._of_a_star, **self._options)

    @property
    def _proved(self) -> Proved:  # type: ignore[override]
        return self._described[1]

    @property
    def _is_described(self) -> bool:
        return "_described" in self.__dict__

    @property
    def subrepresentations(self) -> tuple[Subrepresentation, ...]:
        """The subrepresentations whose inequalities cut out the King cone."""
        return tuple(Subrepresentation._of(self.representation, sub) for sub in self._described[0].inequalities)

    def _holds(self, sigma: Any) -> bool:
        points = map(dims_of, self._described[0].inequalities)
        return dot(sigma, module_of(self.representation).dims) == 0 and all(dot(sigma, e) <= 0 for e in points)


class KingCone(_LazyCone):
    """All weights for which V is semistable: the span of `lines` plus the nonnegative combinations of `rays`.

    The description is computed, and its certificate checked, when first asked for.

    Attributes:
        representation: The representation V.
    """

    @property
    def rays(self) -> tuple[Weight, ...]:
        """The extreme rays, modulo the lines."""
        return tuple(Weight(self.representation.quiver, ray) for ray in self._described[0].rays)

    @property
    def lines(self) -> tuple[Weight, ...]:
        """A basis of the largest linear space in the cone."""
        return tuple(Weight(self.representation.quiver, line) for line in self._described[0].lines)

    @property
    def inequalities(self) -> tuple[DimensionVector, ...]:
        """The dimension vectors e such that sigma(e) <= 0 and sigma(V) = 0 describe the cone. None can be left out."""
        return tuple(W.dimension_vector for W in self.subrepresentations)

    def contains(self, sigma: WeightLike) -> bool:
        """Whether V is semistable for this weight. It does not need the description of the cone."""
        if self._is_described:
            return self._holds(as_weight(self.representation.quiver, sigma, "sigma"))
        return semistability(self.representation, sigma, **self._options).semistable

    __contains__ = contains

    def _describe(self) -> Description:
        if not self._is_described:
            return "King cone, not yet described: ask for its rays, lines or inequalities", []
        cone = self._described[0]
        items = _items("rays", cone.rays) + _items("lines", cone.lines)
        items += _items("sigma(e) <= 0 for e", [dims_of(sub) for sub in cone.inequalities])
        headline = f"King cone in the hyperplane sigma{typeset.vector(module_of(self.representation).dims)} = 0"
        return headline + ("" if cone.rays or cone.lines else ": only sigma = 0"), items

    def _summary(self) -> dict[str, Any]:
        return self._attributes("rays lines inequalities")


@reads_representations
def king_cone(
    V: Representation, *, algorithm: str = "auto", seed: int = 0, time_limit: float | None = None
) -> KingCone:
    """The cone of weights for which V is semistable. Anything but `contains` needs the `polyhedra` extra.

    >>> cone = king_cone(Representation(Quiver.linear(3), [[[1]], [[1]]]))
    >>> cone.contains([2, -1, -1]), cone.rays
    (True, ({1: 0, 2: 1, 3: -1}, {1: 1, 2: -1, 3: 0}))
    """
    module_of(V)
    return KingCone(V, algorithm=algorithm, seed=seed, time_limit=time_limit)


class BrascampLiebPolytope(_LazyCone):
    """All feasible exponents. The description is computed, and its certificate checked, when first asked for.

    Attributes:
        representation: The maps, as a representation of a star.
    """

    _of_a_star = True

    @property
    def vertices(self) -> tuple[tuple[Fraction, ...], ...]:
        """The vertices of the polytope."""
        return tuple(sorted(tuple(fraction(-c, d) for c in leaves) for d, *leaves in self._described[0].rays))

    @property
    def inequalities(self) -> tuple[Inequality, ...]:
        """A complete description of the polytope. The first two together are the scaling condition."""
        whole = module_of(self.representation).dims
        points = [negated(whole), whole, *map(dims_of, self._described[0].inequalities)]
        return tuple(Inequality(negated(e[1:]), -e[0]) for e in points)

    def contains(self, exponents: VectorLike) -> bool:
        """Whether these exponents are feasible. It does not need the description of the polytope."""
        p = as_exponents(self.representation, exponents)
        if self._is_described:
            return self._holds([1, *(-x for x in p)])
        return min(p) >= 0 and brascamp_lieb(self.representation, p, **self._options).feasible

    __contains__ = contains

    def _describe(self) -> Description:
        if not self._is_described:
            return "Brascamp-Lieb polytope, not yet described: ask for its vertices or inequalities", []
        return "Brascamp-Lieb polytope" + ("" if self.vertices else ": empty"), _items("vertices", self.vertices)

    def _summary(self) -> dict[str, Any]:
        return self._attributes("vertices inequalities")


@reads_representations
def brascamp_lieb_polytope(
    maps: StarLike,
    *,
    field: FieldLike | None = None,
    algorithm: str = "auto",
    seed: int = 0,
    time_limit: float | None = None,
) -> BrascampLiebPolytope:
    """The polytope of feasible exponents. Anything but `contains` needs the `polyhedra` extra. Loomis-Whitney:

    >>> brascamp_lieb_polytope([[[1, 0, 0], [0, 1, 0]], [[1, 0, 0], [0, 0, 1]], [[0, 1, 0], [0, 0, 1]]]).vertices
    ((Fraction(1, 2), Fraction(1, 2), Fraction(1, 2)),)
    """
    V = as_star(maps, field)
    for k, n in enumerate(module_of(V).dims[1:], 1):
        if not n:
            raise InputError(f"map {k} has no rows, so its exponent is unbounded and there is no polytope")
    return BrascampLiebPolytope(V, algorithm=algorithm, seed=seed, time_limit=time_limit)
