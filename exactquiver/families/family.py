"""A representation that depends on a parameter, or on a prime."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from math import lcm
from typing import Any

from .. import typeset
from ..entries.aliases import DimensionsLike, FieldLike, MatricesLike, ScalarLike, WeightLike
from ..entries.fields import Field, over
from ..errors import InputError, brief
from ..frozen import Frozen, FrozenMap
from ..linalg.fields import QQ
from ..quivers.assembly import by_arrow, fitted, read_dimensions
from ..quivers.module import Module
from ..quivers.quiver import Quiver
from ..quivers.representation import Representation, module_of
from ..quivers.weight import DimensionVector
from . import questions
from .matrices import PolyMat
from .members import Member
from .places import Place, places_dividing, primes_of
from .polynomials import Poly
from .reading import read_functions, read_parameter
from .results import FamilyResult, Key, key_of
from .specializing import place_of
from .views import FamilyMatrix


class Family(Frozen, typeset.Described):
    """A representation whose entries are rational functions of one parameter.

    `V.reductions()` makes the other kind of family, whose fibres are the reductions of V modulo the primes.

    Args:
        quiver: The quiver.
        matrices: As for a `Representation`. An entry is a number, text such as "(t^2 + 1)/(t - 1)", or a rational
            function of SymPy or Sage.
        dimensions: The dimensions at some or all vertices. They are needed where no matrix shows them.
        parameter: The name of the parameter.
        field: The number field of the coefficients. By default it is the one that they carry, or else Q or Q(i).
        values: A number, or a function of the parameter, for each further name in the entries.

    Attributes:
        quiver: The quiver.
        field: The field of the coefficients.
        parameter: The name of the parameter, or None for a family over the primes.

    >>> F = Family(Quiver.kronecker(1), [[["t", 1], [2, "t"]]])
    >>> F.nc_rank()
    Noncommutative rank 2 for all t except the roots of t^2 - 2
      at a root of t^2 - 2: noncommutative rank 1
    """

    quiver: Quiver
    field: Field
    parameter: str | None
    _member: Member  # the numerators
    _denominators: Sequence[Poly]

    def __init__(
        self,
        quiver: Quiver,
        matrices: MatricesLike,
        dimensions: DimensionsLike | None = None,
        parameter: str = "t",
        *,
        field: FieldLike | None = None,
        values: Mapping[str, Any] | None = None,
    ) -> None:
        if isinstance(getattr(quiver, "quiver", None), Quiver):
            raise InputError(
                "a family takes a quiver, as in Family(A.quiver, ...); relations change none of its answers"
            )
        known = read_dimensions(quiver, {} if dimensions is None else dimensions, complete=False)
        name = read_parameter(parameter)
        own, fractions = read_functions(by_arrow(quiver, matrices), field, name, values)
        K = own._exact
        shape = fitted(quiver, own, [K.sparse(m.rows, m.cols) for m, _ in fractions], known)
        arrows = [(t, h, PolyMat(K, z.rows, z.cols, m.terms)) for (t, h, z), (m, _) in zip(shape.maps, fractions)]
        member, denominators = Member(K, shape.dims, arrows), [d for _, d in fractions]
        self._set(quiver=quiver, field=own, parameter=name, _member=member, _denominators=denominators)

    @classmethod
    def _of_reductions(cls, V: Representation) -> Family:
        module = module_of(V)
        if module.field.characteristic or not all(m.is_rational for _, _, m in module.maps):
            raise InputError(f"the reductions modulo all primes need rational entries, not those of {V.field}")
        rational = [
            (t, h, QQ.from_entries(m.rows, m.cols, [(x[0], x[-1]) for x in m.entries()])) for t, h, m in module.maps
        ]
        arrows = [(t, h, PolyMat.constant(QQ, m * m.den)) for t, h, m in rational]
        F, denominators = cls.__new__(cls), [Poly.of(QQ, [(m.den, 1)]) for _, _, m in rational]
        member = Member(QQ, module.dims, arrows)
        F._set(quiver=V.quiver, field=Field(QQ), parameter=None, _member=member, _denominators=denominators)
        return F

    @cached_property
    def dimension_vector(self) -> DimensionVector:
        """The dimension at each vertex."""
        return DimensionVector(zip(self.quiver.vertices, self._member.dims))

    @cached_property
    def maps(self) -> Mapping[Hashable, FamilyMatrix]:
        """The matrix of each arrow, by name."""
        arrows = zip(self.quiver.arrows, self._member.arrows, self._denominators)
        return FrozenMap((a.name, FamilyMatrix(m, self.parameter, d)) for a, (_, _, m), d in arrows)

    @cached_property
    def _poles(self) -> list[Place]:
        if self.parameter is None:
            numbers = [d.coefficients()[0][0] for d in self._denominators]
            return primes_of(lcm(*numbers), list(set(numbers)))
        distinct = {d.text("t"): d for d in self._denominators}.values()
        return list({place.element.text("t"): place for d in distinct for place in places_dividing(d)}.values())

    @property
    def poles(self) -> tuple[Key, ...]:
        """The places where some entry is not defined."""
        return tuple(key_of(place, self.parameter) for place in self._poles)

    def _has_pole(self, place: Place) -> bool:
        return any(map(place.divides, self._denominators))

    def _fibre(self, place: Place) -> Representation:
        L: Any = place.field
        maps = []
        for arrow, (t, h, m), d in zip(self.quiver.arrows, self._member.arrows, self._denominators):
            if (inverse := place.inverse(d)) is None:
                raise InputError(f"arrow {arrow.name!r} has a pole there, so the family has no fibre")
            maps.append((t, h, place.value(m).times(inverse)))
        return Representation._of(self.quiver, Module(L, self._member.dims, maps))

    def _fibre_of_zeros(self) -> Representation:
        """It stands in where only the quiver and the dimensions matter."""
        K, dims, arrows = self._member
        return Representation._of(
            self.quiver, Module(K, dims, [(t, h, K.sparse(m.rows, m.cols)) for t, h, m in arrows])
        )

    def at(self, place: ScalarLike, *, field: FieldLike | None = None) -> Representation:
        """The fibre at a value of the parameter, at a root of an irreducible polynomial in it, or at a prime.

        `field` is a larger number field for the value to lie in. A quadratic irrational of SymPy or Sage needs none.

        >>> F = Family(Quiver.loops(1), [[["t", "1/(t - 1)"], [0, 1]]])
        >>> F.at(3).maps["a0"], F.at("t^2 - 2").maps["a0"][0, 1]
        ([3  1/2]
        [0    1], a+1)
        """
        return self._fibre(place_of(place, self.field, self.parameter, field))

    def __eq__(self, other: object) -> bool:
        return self is other or isinstance(other, Family) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        return self.quiver, self.field, self.parameter, self._member.dims, tuple(self.maps.values())

    def _describe(self) -> tuple[str, list[tuple[str, object]]]:
        name, sizes = typeset.name, typeset.vector(self._member.dims)
        base = (
            "over the primes"
            if self.parameter is None
            else f"in {self.parameter}{over(self._member.K) or ' over Q(i)'}"
        )
        items: list[tuple[str, object]] = [
            (f"{name(a.name)} ({name(a.tail)} -> {name(a.head)})", self.maps[a.name]) for a in self.quiver.arrows
        ]
        return f"Family of dimension {sizes} {base}", items

    def semistability(self, sigma: WeightLike, *, seed: int = 0, time_limit: float | None = None) -> FamilyResult:
        """Where the fibres are semistable. The generic answer is a boolean."""
        return questions.semistability(self, sigma, seed=seed, time_limit=time_limit)

    def stability(
        self, sigma: WeightLike | None = None, *, seed: int = 0, time_limit: float | None = None
    ) -> FamilyResult:
        """Where the fibres are stable, over the algebraic closure. For the default weight 0 that means simple."""
        weight = [0] * len(self._member.dims) if sigma is None else sigma
        return questions.stability(self, weight, seed=seed, time_limit=time_limit)

    def harder_narasimhan(
        self, sigma: WeightLike, tau: WeightLike | None = None, *, seed: int = 0, time_limit: float | None = None
    ) -> FamilyResult:
        """The Harder-Narasimhan type of the fibres for the slope sigma/tau: the dimension vectors of the factors."""
        return questions.harder_narasimhan(self, sigma, tau, seed=seed, time_limit=time_limit)

    def nc_rank(self, *, seed: int = 0, time_limit: float | None = None) -> FamilyResult:
        """The noncommutative rank of the fibres, on a Kronecker quiver."""
        return questions.nc_rank(self, seed=seed, time_limit=time_limit)

    def hom(self, other: Family | Representation, *, seed: int = 0, time_limit: float | None = None) -> FamilyResult:
        """The dimension of Hom from each fibre to that of the other family. A representation is a constant family."""
        return questions.hom(self, self._beside(other), seed=seed, time_limit=time_limit)

    def _beside(self, other: Any) -> Family:
        """The other family, over the same base."""
        if not isinstance(other, Family | Representation):
            raise InputError(f"expected a Family or a Representation, got {brief(other)}")
        if self.quiver != other.quiver:
            raise InputError("the two families are of different quivers (vertices, arrows, names or their order)")
        if isinstance(other, Representation):
            if self.parameter is None:
                return Family._of_reductions(other)
            return Family(self.quiver, other.maps, other.dimension_vector, self.parameter, field=self.field)
        if (self.parameter, self.field) != (other.parameter, other.field):
            first, second = (F._describe()[0].rpartition(") ")[2] for F in (self, other))
            raise InputError(f"the two families have different bases: one is {first}, and the other {second}")
        return other
