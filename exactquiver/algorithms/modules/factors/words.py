"""Random elements of the algebra that some loops generate, in terms that suit every module with as many loops."""

from __future__ import annotations

from random import Random
from typing import Any

from ....linalg.finite import FiniteMatrix, Polynomial
from ....progress import checkpoint
from ....quivers.module import Modular


class Words:
    """Each word is x y + z, for three random combinations of 1, the loops and the earlier words.

    The degree doubles from word to word. In the end they span the algebra, and then each is uniform in it.
    """

    def __init__(self, rng: Random, bound: int) -> None:
        self.rng, self.bound = rng, bound
        self._scalars: dict[int, list[list[int]]] = {}

    def scalars(self, terms: int) -> list[list[int]]:
        """Of x, y and z, for the word that follows so many terms."""
        if terms not in self._scalars:
            self._scalars[terms] = [[self.rng.randrange(self.bound) for _ in range(terms)] for _ in range(3)]
        return self._scalars[terms]


class Elements:
    """The matrices of the words in one module, computed as they are asked for."""

    def __init__(self, V: Modular, words: Words) -> None:
        self.V, self.words = V, words
        self.field: Any = V.field
        self.terms = [self.field.identity(V.size), *(m for _, _, m in V.maps)]
        self._charpolys: dict[int, Polynomial] = {}

    def __getitem__(self, k: int) -> FiniteMatrix:
        """The loops come before word 0."""
        while len(self.terms) <= (place := 1 + len(self.V.maps) + k):
            checkpoint(f"the MeatAxe, in dimension {self.V.size}")
            x, y, z = (self.field.combination(line, self.terms) for line in self.words.scalars(len(self.terms)))
            self.terms.append(x @ y + z)
        return self.terms[place]

    def charpoly(self, k: int) -> Polynomial:
        if k not in self._charpolys:
            self._charpolys[k] = self[k].charpoly()
        return self._charpolys[k]

    def program(self, count: int) -> list[list[list[int]]]:
        """The scalars of the first words."""
        return [self.words.scalars(1 + len(self.V.maps) + k) for k in range(count)]
