"""A random representation of an acyclic quiver by generators and relations, and its homomorphisms to another."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ....progress import checkpoint
from ....proofs.modules import Morphism
from ....quivers.module import Exact, Module
from ....quivers.weight import Integers
from ...search import Search
from ..total_space import starts_of


class Word(NamedTuple):
    """A path, applied to a generator."""

    generator: int
    path: tuple[int, ...] = ()

    def followed_by(self, arrow: int) -> Word:
        return Word(self.generator, (*self.path, arrow))


class Presented:
    """A representation `module` on the nonzero arrows of V, with a basis of words.

    At each vertex, the words that arrive come first in the basis. If there are too few, new generators complete it.
    If there are too many, each of the others is set equal to a random combination of the basis.
    """

    def __init__(self, V: Exact, order: Sequence[int], dims: Integers, top: int, search: Search) -> None:
        """`order` lists tails before heads, and `top` bounds the random coefficients."""
        self.generators: list[int] = []  # their vertices
        self.basis: list[list[Word]] = [[] for _ in dims]
        self.relations: list[tuple[int, Word]] = []  # each with its vertex
        self.coordinates: dict[Word, list[int]] = {}
        for v in order:
            entering = [(a, t) for a, (t, h, m) in enumerate(V.maps) if h == v and m]
            words = [word.followed_by(a) for a, t in entering for word in self.basis[t]]
            while len(words) < dims[v]:
                words.append(Word(len(self.generators)))
                self.generators.append(v)
            self.basis[v] = words[: dims[v]]
            for k, word in enumerate(self.basis[v]):
                self.coordinates[word] = [int(j == k) for j in range(dims[v])]
            for word in words[dims[v] :]:
                self.coordinates[word] = [search.rng.randint(-top, top) for _ in range(dims[v])]
                self.relations.append((v, word))
        maps = []
        for a, (t, h, _) in enumerate(V.maps):
            images = [c for word in self.basis[t] for c in self.coordinates.get(word.followed_by(a), [0] * dims[h])]
            maps.append((t, h, V.field.matrix(dims[t], dims[h], images).T))
        self.module = Module(V.field, dims, maps)


class MapsFrom:
    """A basis of Hom(R, V), from one linear system: the images of the generators must obey the relations."""

    def __init__(self, R: Presented, V: Module[Any]) -> None:
        self.R, self.V = R, V
        self._starts = starts_of([V.dims[v] for v in R.generators])
        self._paths: dict[tuple[int, tuple[int, ...]], Any] = {}
        blocks, height = [], 0
        for v, word in R.relations:
            checkpoint("solving for homomorphisms")
            shares = {word.generator: self._matrix(word) * -1}
            for other, c in zip(R.basis[v], R.coordinates[word]):
                g, term = other.generator, self._matrix(other) * c
                shares[g] = shares[g] + term if g in shares else term
            blocks += [(height, self._starts[g], share) for g, share in shares.items()]
            height += V.dims[v]
        self._solutions = V.field.placed(height, self._starts[-1], blocks).kernel()
        self.dimension: int = self._solutions.rows

    def _matrix(self, word: Word) -> Any:
        """Of its path in V."""
        g, path = word
        if (key := (self.R.generators[g], path)) not in self._paths:
            if path:
                self._paths[key] = self.V.maps[path[-1]][2] @ self._matrix(Word(g, path[:-1]))
            else:
                self._paths[key] = self.V.field.identity(self.V.dims[key[0]])
        return self._paths[key]

    def on_generator(self, g: int) -> Any:
        """Its image under each element of the basis, as rows."""
        return self._solutions.take_cols(range(self._starts[g], self._starts[g + 1]))

    def homomorphism(self, k: int) -> Morphism:
        """A multiple of element k of the basis."""
        solution = self._solutions.take_rows([k]).T
        solution *= solution.den
        values = [solution.take_rows(range(*ends)) for ends in zip(self._starts, self._starts[1:])]
        images = ([self._matrix(word) @ values[word.generator] for word in words] for words in self.R.basis)
        return [self.V.field.beside(columns, n) for columns, n in zip(images, self.V.dims)]
