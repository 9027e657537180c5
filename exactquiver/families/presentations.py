"""Charts for Hom(V, W). A homomorphism is a choice of images for generators of V that satisfy its relations."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, zip_longest
from typing import Any

from .. import proofs
from ..linalg.subspace import GrowingSpan
from .bases import Base, Probe, Unlucky, degrees
from .blowups import TRIES, Chart, compressed, mixing, rank, scalar
from .matrices import PolyMat, flattened, placed, stacked
from .members import Member, Paths, Word

Spelling = tuple[int, Word]  # a generator, and a path that is applied to it
UNKNOWNS = 300  # of a linear system for relations of low degree, beyond which interpolation is quicker
SPARE = 20  # words beyond those needed. The more there are, the lower is the degree of the relations


class _Presentation:
    """Generators of V, each a vertex with a vector, and the maps of their words in V and in W."""

    def __init__(self, V: Member, W: Member, generators: list[tuple[int, list[int]]]) -> None:
        self.V, self.W = V, W
        self.source = [Paths(V, v, PolyMat.of_integers(V.K, [x], len(x)).T) for v, x in generators]
        self.target = {v: Paths(W, v) for v, _ in generators}
        self.starts = [0, *accumulate(W.dims[v] for v, _ in generators)]

    def vectors(self, v: int, words: list[Spelling]) -> PolyMat:
        return flattened(self.V.K, [self.source[g].path(word) for g, word in words], self.V.dims[v])

    def equations(self, v: int, words: list[Spelling], relations: PolyMat) -> PolyMat:
        """What relations among the words ask of the images of the generators."""
        K, m, blocks = self.V.K, self.W.dims[v], []
        for g in {g for g, _ in words}:
            used, paths = [k for k, word in enumerate(words) if word[0] == g], self.target[self.source[g].start]
            maps = flattened(K, [paths.path(words[k][1]) for k in used], m * paths.width)
            sums = relations.block(range(relations.rows), used) @ maps
            blocks.append((0, self.starts[g], sums.reshaped(relations.rows * m, paths.width)))
        return placed(K, relations.rows * m, self.starts[-1], blocks)

    def sufficient(self, words: list[list[Spelling]], relations: list[PolyMat], probe: Probe) -> list[list[int]]:
        """At each vertex, the relations that ask more than those of lower degree do."""
        span, reduced = GrowingSpan(self.V.K, self.starts[-1]), list(map(probe, relations))
        chosen: list[list[int]] = [[] for _ in words]
        for _, v, k in sorted((d, v, k) for v, R in enumerate(relations) for k, d in enumerate(R.row_degrees())):
            if span.add(self.equations(v, words[v], reduced[v].block([k])).term(0)) is not None:
                chosen[v].append(k)
        return list(map(sorted, chosen))

    def system(self, words: list[list[Spelling]], relations: list[PolyMat]) -> PolyMat:
        """The equations of all vertices."""
        return stacked(self.V.K, [self.equations(v, words[v], R) for v, R in enumerate(relations)], self.starts[-1])


def _relations(base: Base, vectors: PolyMat, needed: int) -> Iterator[PolyMat]:
    """Ever more relations between the rows: those of low degree, and at last one for each needed row too."""
    n = vectors.cols
    for degree in degrees():
        yield (found := base.relations(vectors, degree))
        if found.rows == vectors.rows - n or (degree + 1) * vectors.rows > UNKNOWNS:
            break

    def sample(t: int) -> list[Any] | None:
        value = vectors.at(t)
        solved = value.take_rows(range(n)).T.solve(value.take_rows(range(n, n + needed)).T)
        return None if solved is None else solved.T.split_rows()

    rows = base.lifted(sample) if found.rows < vectors.rows - n else []
    blocks = [x for k, (c, d) in enumerate(rows) for x in ((k, 0, c * -1), (k, n + k, d))]
    yield stacked(base.K, [found, placed(base.K, len(rows), vectors.rows, blocks)], vectors.rows)


def _generated(
    base: Base, V: Member, effort: int
) -> tuple[list[tuple[int, list[int]]], list[list[Spelling]], list[Any]]:
    """Under a probe: random generators, the words of a basis at each vertex, and the other words with their ends."""
    spans = [GrowingSpan(V.K, n) for n in V.dims]
    generators: list[tuple[int, list[int]]] = []
    basis: list[list[Spelling]] = [[] for _ in V.dims]
    further, heads = [], {h for t, h, m in V.arrows if m and t != h}
    for v in sorted(range(len(V.dims)), key=heads.__contains__):
        while not spans[v].is_full:
            x = [scalar(base.rng, 1 + effort // 2) for _ in range(V.dims[v])]
            if spans[v].residual(V.K.matrix(1, len(x), x)):
                paths = Paths(V, v, PolyMat.of_integers(V.K, [x], len(x)).T)
                for word, new in (item for level in paths.spun(spans) for item in level):
                    if new:
                        basis[paths.end(word)].append((len(generators), word))
                    else:
                        further.append((paths.end(word), (len(generators), word)))
                generators.append((v, x))
    return generators, basis, further


def hom_chart(base: Base, V: Member, W: Member, dimension: int, probe: Probe, effort: int) -> Chart:
    """Under the probe, Hom has this dimension."""
    rng, source = base.rng, V.under(probe)
    generators, basis, further = _generated(base, source, effort)
    reduced, exact = _Presentation(source, W.under(probe), generators), _Presentation(V, W, generators)
    size = exact.starts[-1] - dimension
    span = GrowingSpan(probe.field, exact.starts[-1])
    needed: list[list[Spelling]] = [[] for _ in V.dims]
    spare: list[list[Spelling]] = [[] for _ in V.dims]
    for v, word in sorted(further, key=lambda item: (len(item[1][1]), rng.random())):
        new = None
        if span.dim < size:
            words = [*basis[v], word]
            relation = PolyMat.constant(probe.field, reduced.vectors(v, words).term(0).T.kernel())
            new = span.add(reduced.equations(v, words, relation).term(0))
        (spare if new is None else needed)[v].append(word)
    if span.dim != size:
        raise Unlucky

    words_at = [own + needed[v] + spare[v][: SPARE * bool(needed[v])][: len(own)] for v, own in enumerate(basis)]
    vectors = [exact.vectors(v, words) for v, words in enumerate(words_at)]
    kernels: list[Any] = [None] * len(vectors)
    for more in zip_longest(*(_relations(base, M, len(own)) for M, own in zip(vectors, needed))):
        kernels = [old if new is None else new for old, new in zip(kernels, more)]
        if rank(reduced.system(words_at, list(map(probe, kernels)))) == size:
            break
    chosen = reduced.sufficient(words_at, kernels, probe)
    for attempt in range(2 * TRIES):
        tables = (mixing(rng, R.row_degrees(), own, attempt) for R, own in zip(kernels, chosen))
        relations = [PolyMat.of_integers(V.K, table, R.rows) @ R for table, R in zip(tables, kernels)]
        if rank(reduced.system(words_at, list(map(probe, relations)))) == size:
            break
    system = exact.system(words_at, relations)
    square, scalars = compressed(system, size, probe, rng)
    data = {
        "generators": [[v, proofs.row(x)] for v, x in generators],
        "words": [[proofs.row((g, *word)) for g, word in words] for words in words_at],
        "relations": [[R.block([k]).json(base.variables) for k in range(R.rows)] for R in relations],
    }
    return Chart([*(M.block(range(M.cols)) for M in vectors), square], data | scalars)
