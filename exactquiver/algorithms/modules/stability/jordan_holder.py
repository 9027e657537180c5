"""Jordan-Hoelder filtrations, with isomorphic factors in equal matrices and a proof that the others differ."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ....proofs.factors import Characters
from ....proofs.modules import Bijection, BlockForm
from ....quivers.maps import composed, side_by_side
from ....quivers.module import Exact, Module
from ...search import Search
from ...unlucky_primes import Unlucky
from ..factors.words import Elements, Words
from ..hom.comparison import compare
from ..parts import block_form
from .polystable import Piece, as_pieces, pieces, split
from .series import Series, by_structure, socle_series
from .weighted import Weighted


class Triangular(NamedTuple):
    form: BlockForm
    pieces: list[Piece]  # one for each of its blocks


def by_layers(X: Weighted, series: Series) -> list[Piece]:
    """The summands of the layers, from the lowest up. Their copies are maps of spaces that give a basis of V."""
    found = []
    for lower, upper, layer in zip([X.V.zero(), *series.steps], series.steps, series.layers(X)):
        columns = [a.layer(b)[0].T for a, b in zip(lower, upper)]
        found += [piece._replace(copies=[composed(columns, f) for f in piece.copies]) for piece in pieces(layer, split)]
    return found


def assembled(V: Exact, found: Sequence[Piece], search: Search) -> Triangular:
    basis = side_by_side(V, [f for piece in found for f in piece.copies])
    module = Module(V.field, V.dims, [(t, h, basis[h].solve(m @ basis[t])) for t, h, m in V.maps])
    different = {piece.X: piece for piece in found}
    numbers = {own: k for k, own in enumerate(different)}
    sequence = [numbers[piece.X] for piece in found for _ in piece.copies]
    form = block_form(V, basis, module, [own.V for own in different], sequence, search)
    return Triangular(form, list(different.values()))


def jordan_holder(X: Weighted) -> tuple[Triangular, Characters | None]:
    """A composition series modulo a prime is not canonical, so in characteristic 0 the socle filtration is refined."""
    series, traces = by_structure(X), _Traces(X)
    if series is None and X.V.field.characteristic:
        factors = as_pieces(X, X.home.factors)
    else:
        factors = _identified(by_layers(X, series or socle_series(X)), traces)
    found = assembled(X.V, factors, X.search)
    return found, traces.separating(found.form.blocks)


class _Traces:
    """Traces of words in the arrows and their inverses. They differ for non-isomorphic simple or polystable modules."""

    def __init__(self, X: Weighted) -> None:
        self.X, self.words = X, Words(X.search.rng, X.V.field.order or 2**60)
        self.elements = cache(self._elements)

    def _elements(self, U: Exact) -> Elements:
        inverses = self.X.inverses.shared_with(U)
        if inverses is None or (total := inverses(U, inverses.field)) is None:
            raise Unlucky
        return Elements(total, self.words)

    def __call__(self, U: Exact, count: int) -> tuple[object, ...]:
        return U.dims, *(self.elements(U)[k].trace() for k in range(count))

    def separating(self, blocks: Sequence[Exact]) -> Characters | None:
        """None if the dimension vectors differ."""
        counts = Counter(U.dims for U in blocks)
        if not (alike := [U for U in blocks if counts[U.dims] > 1]):
            return None
        for count in range(1, 64 + self.X.V.size):  # once the words are long, each tells a pair apart half the time
            if len({self(U, count) for U in alike}) == len(alike):
                return Characters(self.X.inverses.field, self.X.inverses.plans, self.elements(alike[0]).program(count))
        raise Unlucky


def _identified(found: Sequence[Piece], traces: _Traces) -> list[Piece]:
    """Each piece as copies of the first that is isomorphic to it."""
    kept: dict[tuple[int, ...], list[Piece]] = {}

    def first_like(piece: Piece) -> Piece:
        U, others = piece.X.V, kept.setdefault(piece.X.V.dims, [])
        if equal := next((other for other in others if other.X.V.maps == U.maps), None):
            return equal._replace(copies=piece.copies)
        for other in (other for other in others if traces(other.X.V, 2) == traces(U, 2)):
            if isinstance(proof := compare(other.X.V, U, piece.X.search, piece.X.short), Bijection):
                return other._replace(copies=[composed(f, proof.map) for f in piece.copies])
        others.append(piece)
        return piece

    return list(map(first_like, found))
