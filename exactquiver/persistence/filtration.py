"""The Harder-Narasimhan filtration of a fibre, by improving an ordered basis.

A basis gives a polygon: the lower convex hull of the points (k, area of the first k vectors). Its edges are the layers
of a flag whose slopes do not increase. If a layer is not semistable, a new basis of that layer lowers the polygon or
gives it another vertex. So the process ends, and then all layers are semistable.
"""

from __future__ import annotations

from itertools import accumulate, pairwise
from typing import NamedTuple

from gmpy2 import mpq

from ..algorithms.search import Search
from .factors import Basis, FactorProof, layers, quick_split, settle
from .staircases import Fibre, Grade, Staircase, Window, area
from .vectors import Vector


class Layer(NamedTuple):
    """Basis vectors of a fibre, with their staircases."""

    basis: tuple[Vector, ...]
    stairs: tuple[Staircase, ...]

    def area(self, window: Window) -> int:
        return sum(area(staircase, *window) for staircase in self.stairs)


class Filtered(NamedTuple):
    layers: tuple[Layer, ...]
    proofs: list[FactorProof | None]  # a layer of dimension 1 needs none


class Filterer:
    """Filters one fibre at many points, none of them below `start`."""

    def __init__(self, fibre: Fibre, start: Grade, search: Search) -> None:
        self.fibre = fibre
        self._summands = [
            Improver(summand, list(map(fibre.K.unit, members)), start, search) for members, summand in fibre.split()
        ]

    def at(self, window: Window) -> Filtered:
        """The layers of all summands by nonincreasing slope. The sort is stable, so each summand keeps its order."""
        found = [pair for summand in self._summands for pair in zip(*summand.at(window))]
        found.sort(key=lambda pair: mpq(pair[0].area(window), len(pair[0].basis)))
        return Filtered(tuple(layer for layer, _ in found), [proof for _, proof in found])


class Improver:
    """Filters one summand, whose coordinates stand for the vectors `units`. It begins where it last ended."""

    def __init__(self, fibre: Fibre, units: list[Vector], start: Grade, search: Search) -> None:
        self.fibre, self.units, self.start, self.search = fibre, units, start, search
        self.basis = tuple(map(fibre.K.unit, range(fibre.dimension)))
        self.rewritten = fibre  # in that basis

    def at(self, window: Window) -> Filtered:
        if len(self.basis) == 1:
            return Filtered((Layer((self.units[0],), self.fibre.stairs),), [None])
        self._sort(window)
        guessed: set[tuple[Staircase, ...]] = set()  # the factors that have no quick split
        proofs: dict[tuple[Staircase, ...], FactorProof] = {}
        while True:
            ranges = pairwise([0, *accumulate(layers(self.rewritten.areas(window)))])
            factors = {start: self.rewritten.factor(start, stop) for start, stop in ranges}
            thick = {start: factor for start, factor in factors.items() if factor.dimension > 1}
            changes: dict[int, Basis] = {}
            for start, factor in thick.items():
                if factor.stairs not in guessed and (basis := quick_split(factor, window)):
                    changes[start] = basis
                else:
                    guessed.add(factor.stairs)
            for start, factor in thick.items():
                if not changes and factor.stairs not in proofs:
                    if isinstance(found := settle(factor, window, self.search), list):
                        changes[start] = found
                    else:
                        proofs[factor.stairs] = found
            if not changes:
                flag = tuple(self._layer(start, factor) for start, factor in factors.items())
                return Filtered(flag, [proofs.get(factor.stairs) for factor in factors.values()])
            self._change(changes)

    def _sort(self, window: Window) -> None:
        """A cheap start: put the vectors of least area first, for as long as that gives more layers."""
        areas = self.rewritten.areas(window)
        while len(layers(areas)) < len(areas):
            basis = tuple(self.fibre.K.independent(v for _, v in sorted(zip(areas, self.basis))))
            rewritten = self.fibre.in_basis(basis, self.start)
            if len(layers(new := rewritten.areas(window))) <= len(layers(areas)):
                return
            self.basis, self.rewritten, areas = basis, rewritten, new

    def _layer(self, start: int, factor: Fibre) -> Layer:
        vectors = self.basis[start : start + factor.dimension]
        return Layer(tuple(self.fibre.K.combination(v, self.units) for v in vectors), factor.stairs)

    def _change(self, changes: dict[int, Basis]) -> None:
        """Give the layers that start at these places new bases, which are in their own coordinates."""
        K, basis = self.fibre.K, list(self.basis)
        for start, new in changes.items():
            layer = slice(start, start + len(new))
            basis[layer] = [K.combination(v, self.basis[layer]) for v in new]
        self.basis = tuple(K.independent(basis))
        self.rewritten = self.fibre.in_basis(self.basis, self.start)
