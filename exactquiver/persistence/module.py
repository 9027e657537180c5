"""The persistence module that users see."""

from __future__ import annotations

import operator
import os
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

from .. import typeset
from ..algorithms.search import Search
from ..entries.aliases import FieldLike, VectorLike
from ..entries.containers import as_list
from ..entries.fields import Field, as_field
from ..entries.scalars import as_count, as_rational
from ..errors import ExactQuiverError, InputError, brief, located
from ..files import PathLike
from ..frozen import Frozen
from ..io import signatures
from ..io.text import decoded, read_bytes, unpacked
from ..problems.result import Description
from ..progress import watched
from ..proofs import Json
from ..quivers.representation import Representation
from ..quivers.weight import DimensionVector, Rational
from ..stopping import stoppable
from . import formats
from .grids import GridLike, axes, items_of, warn_of_near_misses
from .invariant import Invariant, encoded_module, invariant
from .presentation import Free, Point, Presentation, shown
from .restriction import OnGrid
from .results import SkyscraperAtPoint, SkyscraperOnGrid, lines_of
from .vectors import Terms

Combination = Iterable[int] | Mapping[int, int]  # indices, or a coefficient for each


class PersistenceModule(Frozen, typeset.Described):
    """A finitely presented module over the plane.

    Args:
        generators: The grade (x, y) of each generator.
        relations: For each relation, its grade, and the indices of the generators whose sum vanishes there. In place of
            the indices it may have a mapping from indices to integer coefficients.
        boundaries: For the homology of a chain complex, the boundary of each generator, written in the same way.
        field: The field of the coefficients.

    Attributes:
        field: The field of the coefficients.
        bounds: The least and the greatest grades, coordinate by coordinate; or None if there are none.

    >>> M = PersistenceModule([(0, 0), (0, 0)], [((1, 0), [0]), ((0, 2), [1]), ((3, 3), [0, 1])])
    >>> M.skyscraper_at((0, 0)).factors
    (Factor(dimension=1, slope=Fraction(1, 3)), Factor(dimension=1, slope=Fraction(1, 6)))
    """

    field: Field
    bounds: tuple[Point, Point] | None  # the least and the greatest coordinates of the grades, if there is a grade
    _presentation: Presentation

    def __init__(
        self,
        generators: Iterable[VectorLike],
        relations: Iterable[tuple[VectorLike, Combination]] = (),
        *,
        boundaries: Iterable[Combination] | None = None,
        field: FieldLike = "GF(2)",
    ) -> None:
        K = _field(field)
        listed = items_of(generators, "the generators", "a list of grades")
        grades = [_point(grade, f"generator {g}") for g, grade in enumerate(listed)]
        images = [()] * len(grades) if boundaries is None else items_of(boundaries, "the boundaries", "a list")
        if len(images) != len(grades):
            raise InputError(f"there are {len(grades)} generators but {len(images)} boundaries")
        born = tuple(Free(grade, _terms(images[g], f"boundary {g}", 2**53)) for g, grade in enumerate(grades))
        pairs = as_list(relations, "the relations", "a list of pairs (grade, generators)")
        killed = tuple(_relation(pair, f"relation {r}", len(grades)) for r, pair in enumerate(pairs))
        presentation = Presentation(born, killed)
        presentation.validate(K.characteristic, lambda r: f"relation {r}")
        self._set(field=K, bounds=_bounds(presentation.grades()), _presentation=presentation)

    @classmethod
    def load(cls, path: PathLike, *, field: FieldLike = "GF(2)", degree: int | None = None) -> PersistenceModule:
        """Read scc2020, scc2020sum, or RIVET's firep or minimal presentation. `degree` picks from a longer complex."""
        K = _field(field)
        chosen = None if degree is None else as_count(degree, "the degree")
        try:
            presentation, grades = formats.read(_text(path), K.characteristic, chosen)
        except ExactQuiverError as error:
            raise located(error, str(path) if isinstance(path, str | os.PathLike) else brief(path)) from None
        module = cls.__new__(cls)
        module._set(field=K, bounds=_bounds(grades), _presentation=presentation)
        return module

    @property
    def generators(self) -> tuple[Point, ...]:
        """The grades of the generators."""
        return tuple(element.grade for element in self._presentation.generators)

    @property
    def relations(self) -> tuple[tuple[Point, dict[int, int]], ...]:
        """The grade of each relation, with its coefficients by the index of the generator."""
        return tuple((grade, dict(terms)) for grade, terms in self._presentation.relations)

    @property
    def boundaries(self) -> tuple[dict[int, int], ...]:
        """The coefficients of the boundary of each generator. They are empty unless the module is given as homology."""
        return tuple(dict(element.terms) for element in self._presentation.generators)

    @stoppable
    def skyscraper_at(
        self, point: VectorLike, corner: VectorLike | None = None, *, seed: int = 0, time_limit: float | None = None
    ) -> SkyscraperAtPoint:
        """The Harder-Narasimhan factors of what the fibre at the point generates, for the slope dimension/area.

        The module is cut off at `corner`, by default the greatest grades. A point not below it has no factors.
        """
        x, y = _point(point, "the point")
        warn_of_near_misses(self._presentation, [x], [y])
        end = self._corner(corner)
        found = self._invariant([x], [y], end, seed, time_limit)
        return SkyscraperAtPoint(
            found.proved, point=(x, y), corner=end, factors=found.factors[0][0], _lines=lines_of(found)
        )

    @stoppable
    def skyscraper(
        self, shape: GridLike, corner: VectorLike | None = None, *, seed: int = 0, time_limit: float | None = None
    ) -> SkyscraperOnGrid:
        """The factors on a grid: (nx, ny) points from the least to the greatest grades, or two lists (xs, ys)."""
        xs, ys = axes(shape, self._presentation, self.bounds)
        end = self._corner(corner)
        found = self._invariant(xs, ys, end, seed, time_limit)
        return SkyscraperOnGrid(found.proved, xs=xs, ys=ys, corner=end, factors=found.factors)

    @stoppable
    def hilbert_function(self, grid: GridLike, *, time_limit: float | None = None) -> DimensionVector:
        """The dimension at each point (x, y) of a grid, which is given as for `skyscraper`. No corner cuts it off.

        >>> PersistenceModule([(0, 0)], [((1, 1), [0])]).hilbert_function(([0, 1], [0, 1]))
        {(0, 0): 1, (0, 1): 1, (1, 0): 1, (1, 1): 0}
        """
        return self._on_grid(grid).dimensions()

    @stoppable
    def restriction(self, grid: GridLike, *, time_limit: float | None = None) -> Representation:
        """The module on a grid, as a representation whose vertices are the points (x, y).

        From the point in column i and row j, counted from 0, the arrow `xi_j` goes right and `yi_j` goes up.

        >>> V = PersistenceModule([(0, 0), (0, 0)], [((1, 0), [0, 1])]).restriction(([0, 1], [0]))
        >>> V.maps["x0_0"]
        [1  1]
        """
        return self._on_grid(grid).representation()

    def _on_grid(self, grid: Any) -> OnGrid:
        xs, ys = (sorted(set(axis)) for axis in axes(grid, self._presentation, self.bounds))
        return OnGrid(self._presentation, self.field, xs, ys)

    def _corner(self, corner: Any) -> Point:
        if corner is not None:
            return _point(corner, "the corner")
        return self.bounds[1] if self.bounds else (0, 0)

    def _invariant(
        self, xs: Sequence[Rational], ys: Sequence[Rational], corner: Point, seed: Any, time_limit: Any
    ) -> Invariant:
        if not hasattr(seed, "__index__"):
            raise InputError(f"the seed must be an integer, not {brief(seed)}")
        with watched(time_limit):
            search = Search("auto", operator.index(seed))
            return invariant(self._presentation, self.field.characteristic, xs, ys, corner, search)

    def _encoded(self) -> Json:
        """As the problem of a certificate holds it."""
        return encoded_module(self._presentation, self.field.characteristic)

    def __eq__(self, other: object) -> bool:
        return self.__dict__ == other.__dict__ if isinstance(other, PersistenceModule) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._presentation)

    def _describe(self) -> Description:
        generators, relations = self._presentation
        items: list[tuple[str, object]] = [("generators", str(len(generators))), ("relations", str(len(relations)))]
        if any(element.terms for element in generators):
            items[0] = ("generators", f"the cycles among {len(generators)}")
        if self.bounds:
            items.append(("grades", f"from {shown(self.bounds[0])} to {shown(self.bounds[1])}"))
        return f"Persistence module over {self.field}", items


def _text(path: PathLike) -> str:
    """Only comments and labels can hold more than ASCII, so their code page does not matter."""
    data = unpacked(read_bytes(path))
    try:
        return decoded(data)
    except InputError:
        if signatures.of_bytes(data):
            raise
        return data.decode("ascii", errors="replace")


def _field(given: Any) -> Field:
    return as_field("GF(2)" if given is None else given)


def _point(given: Any, place: str) -> Point:
    coordinates = as_list(given, place, "a pair (x, y)")
    if len(coordinates) != 2:
        raise InputError(f"{place}: expected a pair (x, y), got {brief(given)}")
    return as_rational(coordinates[0], place), as_rational(coordinates[1], place)


def _relation(given: Any, place: str, count: int) -> Free:
    pair = as_list(given, place, "a pair (grade, generators)")
    if len(pair) != 2:
        raise InputError(f"{place}: expected a pair (grade, generators), got {brief(given)}")
    return Free(_point(pair[0], f"the grade of {place}"), _terms(pair[1], place, count))


def _terms(given: Any, place: str, stop: int) -> Terms:
    if isinstance(given, Mapping):
        pairs = list(given.items())
    else:
        indices = given if isinstance(given, Set) else as_list(given, place, "indices, or {index: coefficient}")
        pairs = [(j, 1) for j in indices]
    terms: dict[int, int] = {}
    for key, value in pairs:
        j, c = as_count(key, place), as_rational(value, place)
        if j >= stop:
            raise InputError(f"{place}: the index {brief(j)} is out of range: there are {stop}, counted from 0")
        if j in terms:
            raise InputError(f"{place}: the index {j} occurs twice; give coefficients as {{index: coefficient}}")
        if not isinstance(c, int):
            raise InputError(f"{place}: the coefficient {brief(value)} is not an integer; clear the denominators")
        terms[j] = c
    return tuple((j, c) for j, c in sorted(terms.items()) if c)


def _bounds(grades: Sequence[Point]) -> tuple[Point, Point] | None:
    xs, ys = [x for x, _ in grades], [y for _, y in grades]
    return ((min(xs), min(ys)), (max(xs), max(ys))) if grades else None
