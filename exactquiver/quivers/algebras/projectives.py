"""The projective modules of an algebra of finite dimension, with the normal paths as their bases."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from ...entries.fields import ExactField
from ...linalg.base import Entry
from ...progress import checkpoint
from ..assembly import enforce_size
from ..module import Exact, Module
from .groebner import GroebnerBasis


class Projective:
    """The span of the paths that start at v. If `mirrored`, of those that end there, over the opposite algebra.

    On both sides, the paths between two vertices come in the same order, and the trivial path is the first.
    """

    def __init__(self, K: ExactField, basis: GroebnerBasis, v: int, mirrored: bool) -> None:
        self.basis, self.mirrored = basis, mirrored
        self.paths = basis.normal_paths(v, mirrored)
        self.paths_at: list[list[str]] = [[] for _ in range(basis.vertices)]
        for word in self.paths:
            self.paths_at[ord(word[0 if mirrored else -1])].append(word)
        dims = list(map(len, self.paths_at))
        ends = [(h, t) if mirrored else (t, h) for t, h in basis.ends]
        enforce_size(dims, ends, K.degree)
        self.module: Exact = Module(K, dims, [(t, h, self._matrix(K, a, t, h)) for a, (t, h) in enumerate(ends)])

    def _matrix(self, K: ExactField, a: int, t: int, h: int) -> Any:
        extended = self.basis.preceded if self.mirrored else self.basis.followed
        row_of, cols = {word: i for i, word in enumerate(self.paths_at[h])}, len(self.paths_at[t])
        entries: list[Entry] = [(0, 1)] * (len(row_of) * cols)
        for j, word in enumerate(self.paths_at[t]):
            for path, c in self.basis.normal_form(extended(word, a)).items():
                entries[row_of[path] * cols + j] = c
        return K.from_entries(len(row_of), cols, entries)

    def images(self, V: Exact, rows: Any) -> list[list[Any]]:
        """Where each basis path, vertex by vertex, sends these row vectors of V."""
        checkpoint("mapping a projective module")
        found = dict.fromkeys(self.paths[:1], rows)
        for word in self.paths[1:]:
            shorter, last = (word[2:], word[1]) if self.mirrored else (word[:-2], word[-2])
            found[word] = found[shorter] @ V.dual.maps[self.basis.arrows(last)[0]][2]
        return [[found[word] for word in own] for own in self.paths_at]


class Projectives:
    """Those of an algebra or, if `mirrored`, of its opposite. Each is made when it is first needed."""

    def __init__(self, K: ExactField, basis: GroebnerBasis, mirror: Projectives | None = None) -> None:
        self.K, self.basis, self.mirrored = K, basis, mirror is not None
        self.mirror: Projectives = Projectives(K, basis, self) if mirror is None else mirror
        self._made: dict[int, Projective] = {}

    def __getitem__(self, v: int) -> Projective:
        if v not in self._made:
            self._made[v] = Projective(self.K, self.basis, v, self.mirrored)
        return self._made[v]


class Free:
    """The direct sum of the projectives at some vertices, which may repeat."""

    def __init__(self, projectives: Projectives, vertices: Sequence[int]) -> None:
        self.projectives, self.vertices, K = projectives, vertices, projectives.K
        parts, basis = [projectives[v].module for v in vertices], projectives.basis
        self.starts = [[0, *accumulate(P.dims[u] for P in parts)] for u in range(basis.vertices)]
        dims = [starts[-1] for starts in self.starts]
        ends = [(h, t) if projectives.mirrored else (t, h) for t, h in basis.ends]
        enforce_size(dims, ends, K.degree)
        maps = [(t, h, K.diagonal([P.maps[a][2] for P in parts])) for a, (t, h) in enumerate(ends)]
        self.module: Exact = Module(K, dims, maps)

    def places(self, k: int, u: int) -> range:
        """The coordinates of summand k at the vertex u."""
        return range(self.starts[u][k], self.starts[u][k + 1])

    def in_summand(self, k: int, x: Any) -> tuple[int, Any]:
        """A combination of the closed paths at the vertex of summand k, as a row of the sum; with that vertex."""
        v = self.vertices[k]
        return v, self.module.field.placed(1, self.module.dims[v], [(0, self.starts[v][k], x)])

    def map_to(self, V: Exact, vectors: Sequence[Any]) -> list[Any]:
        """The homomorphism that sends the generator of each summand to its row vector."""
        images = [self.projectives[v].images(V, x) for v, x in zip(self.vertices, vectors)]
        return [V.field.stack([x for own in images for x in own[u]], n).T for u, n in enumerate(V.dims)]
