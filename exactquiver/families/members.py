"""A representation over the base, the maps of its paths, and its flags."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import Any, NamedTuple

from .. import proofs
from ..entries.fields import ExactField
from ..progress import checkpoint
from ..proofs import Json
from ..quivers.module import Exact, ExactSub, Module, dims_of
from .bases import Base, Probe, Unlucky
from .matrices import PolyMat, stacked

Word = tuple[int, ...]  # arrows, in the order in which they act
Element = list[tuple[int, Word]]  # paths with their coefficients


class Member(NamedTuple):
    """Dimensions, and arrows (tail, head, matrix) without denominators."""

    K: ExactField
    dims: tuple[int, ...]
    arrows: Sequence[tuple[int, int, PolyMat]]

    def at(self, t: int) -> Exact:
        return Module(self.K, self.dims, [(tail, head, m.at(t)) for tail, head, m in self.arrows])

    def under(self, probe: Probe) -> Member:
        return Member(probe.field, self.dims, [(t, h, probe(m)) for t, h, m in self.arrows])

    def dual(self) -> Member:
        return Member(self.K, self.dims, [(h, t, m.T) for t, h, m in self.arrows])


def written(element: Element) -> list[str]:
    return [proofs.row((c, *word)) for c, word in element]


class _Rows:
    """Independent rows. Unlike a `GrowingSpan`, this holds no square matrix of their length."""

    def __init__(self, rows: Any) -> None:
        self.rows = rows

    def select(self, rows: Any) -> list[int]:
        """Add the rows; return the indices of those that are new."""
        known = self.rows.rows
        if known == rows.cols:
            return []
        both = rows.field.stack([self.rows, rows], rows.cols)
        self.rows = both.take_rows(chosen := both.independent_rows())
        return [k - known for k in chosen[known:]]


class Paths:
    """The maps of the paths from one vertex, or their values on a given matrix."""

    def __init__(self, V: Member, start: int, on: PolyMat | None = None) -> None:
        self.V, self.start = V, start
        self.known: dict[Word, PolyMat] = {(): PolyMat.constant(V.K, V.K.identity(V.dims[start])) if on is None else on}
        self.width = self.known[()].cols

    def end(self, word: Word) -> int:
        return self.V.arrows[word[-1]][1] if word else self.start

    def path(self, word: Word) -> PolyMat:
        for k in range(1, len(word) + 1) if word not in self.known else ():
            if word[:k] not in self.known:
                self.known[word[:k]] = self.V.arrows[word[k - 1]][2] @ self.known[word[: k - 1]]
        return self.known[word]

    def element(self, element: Element, end: int) -> PolyMat:
        return sum((self.path(word) * c for c, word in element), PolyMat(self.V.K, self.V.dims[end], self.width))

    def spun(self, spans: Sequence[Any] | None = None) -> Iterator[list[tuple[Word, bool]]]:
        """Under a probe: for each length the words that extend a new one, and whether each is new in its turn."""
        V = self.V
        spans = spans or [_Rows(V.K.sparse(0, n * self.width)) for n in V.dims]
        leaving: list[list[int]] = [[] for _ in V.dims]
        for a, (t, _, _) in enumerate(V.arrows):
            leaving[t].append(a)
        words: list[Word] = [()]
        while words:
            checkpoint("following paths")
            level = []
            for v, group in groupby(sorted(words, key=self.end), self.end):
                own = list(group)
                chosen = set(
                    spans[v].select(V.K.flattened([self.path(w).term(0) for w in own], V.dims[v] * self.width))
                )
                level += [(word, k in chosen) for k, word in enumerate(own)]
            yield level
            words = [(*word, a) for word, new in level if new for a in leaving[self.end(word)]]


class ShortPaths:
    """Under a probe: words whose maps are independent, and span those of all paths up to a length."""

    def __init__(self, V: Member) -> None:
        self.V, self.paths = V, [Paths(V, v) for v in range(len(V.dims))]
        self._levels = [paths.spun() for paths in self.paths]
        self._found: list[list[list[Word]]] = [[] for _ in V.dims]

    def between(self, start: int, end: int, length: int) -> list[Word]:
        found = self._found[start]
        while len(found) <= length:
            found.append([word for word, new in next(self._levels[start], []) if new])
        return [word for level in found[: length + 1] for word in level if self.paths[start].end(word) == end]

    def exhausted(self, length: int) -> bool:
        """Whether longer paths add nothing, from the vertices that were asked about."""
        return not any(found[-1] for found in self._found if len(found) > length)


class Flag(NamedTuple):
    """At each vertex a basis, layer after layer, and its dual basis. Both have their entries in the base."""

    layers: list[tuple[int, ...]]
    bases: list[PolyMat]
    duals: list[PolyMat]

    def _spans(self, v: int) -> list[range]:
        return [range(*ends) for ends in pairwise([0, *accumulate(layer[v] for layer in self.layers)])]

    def factors(self, V: Member) -> list[Member] | None:
        """None if some arrow does not preserve the flag."""
        arrows: list[list[Any]] = [[] for _ in self.layers]
        for t, h, m in V.arrows:
            m = self.duals[h] @ m @ self.bases[t].T
            for own, rows, cols in zip(arrows, self._spans(h), self._spans(t)):
                if m.block(rows, range(cols.start)):
                    return None
                own.append((t, h, m.block(rows, cols)))
        return [Member(V.K, layer, own) for layer, own in zip(self.layers, arrows)]

    def members(self) -> list[list[PolyMat]]:
        """The bases of those between the first and the last."""
        stops = [[span.stop for span in self._spans(v)] for v in range(len(self.bases))]
        return [[P.block(range(at[j])) for P, at in zip(self.bases, stops)] for j in range(len(self.layers) - 1)]

    def json(self, base: Base) -> Json:
        bases, duals = ([m.json(base.variables) for m in side] for side in (self.bases, self.duals))
        return {"layers": list(map(list, self.layers)), "bases": bases, "duals": duals}


def _completed(base: Base, dims: Sequence[int], members: Sequence[Sequence[PolyMat]]) -> Flag:
    """The flag with these members between 0 and the whole, each given by independent rows."""
    K, bases, duals = base.K, [], []
    for v, n in enumerate(dims):
        P = Q = PolyMat.constant(K, K.identity(n))
        done = 0
        for rows in (member[v] for member in members):
            if done < rows.rows < n:
                lower, upper = range(done), range(done, n)
                new, dual = base.completed(rows @ Q.block(upper).T, rows.rows - done)
                P, Q = (stacked(K, [M.block(lower), x @ M.block(upper)], n) for M, x in ((P, new), (Q, dual)))
            done = rows.rows
        bases.append(P)
        duals.append(Q)
    steps = [[0] * len(dims), *([m.rows for m in member] for member in members), dims]
    return Flag([tuple(b - a for a, b in zip(*pair)) for pair in pairwise(steps)], bases, duals)


def constant_flag(base: Base, V: Member, steps: Sequence[ExactSub]) -> Flag | None:
    """The flag with these members between 0 and V, if they are subrepresentations for every t."""
    for sub in steps:
        if not all(sub[h].contains(sub[t].basis @ x.T) for t, h, m in V.arrows for x in m.terms):
            return None
    rows = [[PolyMat.constant(V.K, space.basis * space.basis.den) for space in sub] for sub in steps]
    return _completed(base, V.dims, rows)


def generic_flag(base: Base, V: Member, canonical: Callable[[Exact], Sequence[ExactSub] | None]) -> Flag:
    """The flag of the generic fibre, from a canonical one of other fibres: where its shape stays, it is the limit."""
    good = canonical(V.at(base.good))
    if good is None:
        raise Unlucky
    if flag := constant_flag(base, V, good):
        return flag

    def shape(steps: Sequence[ExactSub]) -> list[Any]:
        return [(dims_of(sub), [space.pivots for space in sub]) for sub in steps]

    def sample(t: int) -> list[Any] | None:
        steps = good if t == base.good else canonical(V.at(t))
        return None if steps is None or shape(steps) != shape(good) else [space.basis for sub in steps for space in sub]

    rows = iter(base.lifted(sample))
    flag = _completed(base, V.dims, [[next(rows)[0] for _ in V.dims] for _ in good])
    if flag.factors(V) is None:
        raise Unlucky
    return flag
