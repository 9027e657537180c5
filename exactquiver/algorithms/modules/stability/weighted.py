"""A semistable module, as the MeatAxe sees it: its total space with inverse arrows, over one field after another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from ....linalg.finite import FiniteField
from ....proofs import Combination
from ....quivers.module import Exact
from ....quivers.total_space import dimensions_at
from ....quivers.weight import Rational, dot, primitive
from ...king.deciding import decide
from ...king.walls import is_off_all_walls, roundings
from ...search import Search, Semistable
from ...turns import finished
from ...unlucky_primes import Unlucky, smallest_fields
from ..factors.meataxe import Factor, composition_series
from ..factors.socle import Socle, socle_series
from ..factors.words import Elements, Words
from ..inverse_arrows import InverseArrows, inverting


class Chopped(NamedTuple):
    elements: Elements
    factors: list[Factor]

    @property
    def absolute_length(self) -> int:
        """The number of factors over the algebraic closure."""
        return sum(factor.simple.degree for factor in self.factors)

    def socles(self) -> Iterator[Socle]:
        return socle_series(self.elements, self.factors)

    def summands(self) -> list[Factor]:
        """Of a module that was seen to be semisimple."""
        socle = next(self.socles())
        if len(socle.summands) < len(self.factors):
            raise Unlucky
        return socle.summands


class Weighted:
    """V is semistable for the weight. The search that `proved` this may have found the inverse arrows already.

    If it wrote the weight as a combination, the sum of the terms is a `short` weight with the same subobjects.
    """

    def __init__(self, V: Exact, weight: Sequence[Rational], search: Search, proved: Semistable | None = None) -> None:
        self.V, self.weight, self.short, self.search = V, weight, weight, search
        self.sigma = primitive(weight, V.dims)
        self._proved = proved if search.is_first else None
        if proved and isinstance(proved.proof, Combination):
            self.short = list(map(sum, zip(*(term.weight for term in proved.proof.terms))))

    def subquotient(self, U: Exact) -> Weighted:
        """One of weight 0, which is semistable too."""
        found = self if U is self.V else Weighted(U, self.weight, self.search)
        found.short = self.short
        return found

    @cached_property
    def inverses(self) -> InverseArrows:
        found = self._proved and InverseArrows.continuing(self.V, self._proved, self.search)
        return found or finished(inverting([self.V], self.short, self.search))

    def fields(self) -> Iterator[FiniteField]:
        """A finite field serves for itself, whatever extension its inverse arrows came from."""
        return smallest_fields(self.search, self.V) if self.V.field.characteristic else self.inverses.fields()

    @cached_property
    def home(self) -> Chopped:
        """Over the first field."""
        chopped = self._chop(next(self.fields()))
        assert chopped is not None, "the plans succeed there"
        return chopped

    def over(self, field: FiniteField) -> Chopped | None:
        """The composition factors, which all have weight 0. None if there are no inverse arrows modulo this prime."""
        first = next(self.fields())
        if (field, field.root) == (first, first.root):
            return self.home
        chopped = (self if self.V.field.characteristic else self._lighter)._chop(field)
        if chopped and any(dot(self.sigma, dims) for dims in self._type(chopped)):
            raise Unlucky
        return chopped

    def _type(self, chopped: Chopped) -> list[list[int]]:
        return [dimensions_at(factor.places, self.V.dims) for factor in chopped.factors]

    def _chop(self, field: FiniteField) -> Chopped | None:
        while (total := self.inverses(self.V, field)) is not None:
            elements = Elements(total, Words(self.search.rng, field.size))
            chopped = Chopped(elements, list(composition_series(elements)))
            if not any(dot(self.sigma, dims) for dims in self._type(chopped)):
                return chopped
            self.inverses.widen()
            self.__dict__.pop("home", None)
        return None

    @cached_property
    def _lighter(self) -> Weighted:
        """A rounded weight for which the factors stay stable has the same submodules. Each prime costs its length."""
        for rounded in roundings(self.sigma, self._type(self.home)):
            if isinstance(outcome := decide(self.V, rounded, self.search), Semistable):
                other = Weighted(self.V, rounded, self.search, outcome)
                if other.home.absolute_length == self.home.absolute_length:
                    return other
        return self

    @cached_property
    def has_no_smaller_solution(self) -> bool:
        return is_off_all_walls(self.sigma, self.V.dims)
