"""The skyscraper invariant of a persistence module, at a point and on a grid."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from ..entries.aliases import RationalLike
from ..entries.scalars import as_rational
from ..frozen import FrozenMap
from ..problems.result import Description, Result
from ..quivers.weight import Rational
from .invariant import Factor, Invariant, slope_of
from .presentation import Point, approximate, shown


class Line(NamedTuple):
    """A basis vector of the fibre, and the least grades at which it falls into the span of those before it."""

    slope: Fraction
    vector: Mapping[Any, int]
    deaths: tuple[Point, ...]


class SkyscraperAtPoint(Result):
    """The skyscraper invariant at one point.

    Attributes:
        point: That point.
        corner: The point at which the module was cut off.
        factors: The Harder-Narasimhan factors, by decreasing slope.
    """

    point: Point
    corner: Point
    factors: tuple[Factor, ...]
    _lines: tuple[Line, ...]

    _plots = {"regions": "persistence_plot.regions"}

    @property
    def bases(self) -> tuple[tuple[Mapping[Any, int], ...], ...]:
        """For each factor, the vectors {generator: coefficient} that it adds to a basis of the step before."""
        by_slope: dict[Fraction, list[Mapping[Any, int]]] = {slope: [] for _, slope in self.factors}
        for line in self._lines:
            by_slope[line.slope].append(line.vector)
        return tuple(map(tuple, by_slope.values()))

    def _describe(self) -> Description:
        items: list[tuple[str, object]] = [
            (f"factor {k}", f"dimension {n}, slope {approximate(slope)}")
            for k, (n, slope) in enumerate(self.factors, 1)
        ]
        dimension = sum(n for n, _ in self.factors)
        below = self.point[0] < self.corner[0] and self.point[1] < self.corner[1]
        fibre = f"fibre of dimension {dimension}" if below else "the point is not below the corner"
        return f"Skyscraper invariant at {shown(self.point)}, up to the corner {shown(self.corner)}: {fibre}", items

    def _summary(self) -> dict[str, Any]:
        return self._attributes("point corner factors bases")


def lines_of(found: Invariant) -> tuple[Line, ...]:
    """For a grid of one point."""
    scale, lines = found.scale, []
    for piece in found.pieces:
        basis = iter(piece.basis)
        for layer in piece.layers:
            slope = slope_of(layer, found.grid.window(0, 0), scale.x * scale.y)
            for staircase in layer.stairs:
                deaths = tuple((Fraction(x, scale.x), Fraction(y, scale.y)) for x, y, _ in staircase)
                lines.append(Line(slope, FrozenMap(found.lifted(next(basis))), deaths))
    return tuple(lines)


class SkyscraperOnGrid(Result):
    """The skyscraper invariant at each point of a grid.

    Attributes:
        xs: The first coordinates of the points.
        ys: Their second coordinates.
        corner: The point at which the module was cut off.
        factors: Item `[i][j]` has the factors at the point `(xs[i], ys[j])`, by decreasing slope.
    """

    xs: tuple[Rational, ...]
    ys: tuple[Rational, ...]
    corner: Point
    factors: tuple[tuple[tuple[Factor, ...], ...], ...]

    _plots = {
        "persistence": "persistence_plot.persistence",
        "dimension": "persistence_plot.dimension",
        "thickness": "persistence_plot.thickness",
    }

    def dimensions(self, min_area: RationalLike = 0) -> tuple[tuple[int, ...], ...]:
        """At each point, the total dimension of the factors with at least this area for each of their dimensions."""
        least = as_rational(min_area, "min_area")

        def total(factors: tuple[Factor, ...]) -> int:
            return sum(n for n, slope in factors if slope * least <= 1)

        return tuple(tuple(map(total, column)) for column in self.factors)

    def _describe(self) -> Description:
        points = [((x, y), at) for x, column in zip(self.xs, self.factors) for y, at in zip(self.ys, column) if at]
        items: list[tuple[str, object]] = [("points with a nonzero fibre", str(len(points)))]
        if points:
            place, at = min(points, key=lambda pair: pair[1][-1].slope)
            items += [
                ("greatest dimension of a fibre", str(max(map(max, self.dimensions())))),
                ("greatest dimension of a factor", str(max(n for _, at in points for n, _ in at))),
                ("least slope", f"{approximate(at[-1].slope)} at {shown(place)}"),
            ]
        size = f"{len(self.xs)} x {len(self.ys)}"
        return f"Skyscraper invariant on a {size} grid, up to the corner {shown(self.corner)}", items

    def _summary(self) -> dict[str, Any]:
        return self._attributes("xs ys corner factors")
