"""The pieces of a polystable module, and the proofs that they are polystable."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ....linalg.finite import Polynomial
from ....proofs import Proof
from ....proofs.factors import Connected, FewDimensions, MeatAxe, Polystability, PolystableSum, Separator
from ....proofs.modules import Local
from ....quivers.maps import Morphism, composed, identity
from ....quivers.total_space import blocks_of, dimensions_at, on_quiver
from ...flows import residual
from ...unlucky_primes import Unlucky, reduce
from ..eigenspaces import is_squarefree, minimal_polynomial
from ..factors import norton
from ..factors.meataxe import Factor, Simple
from ..hom.lattices import first_with
from ..hom.space import Hom
from ..parts import Part, diagonal_form, visible_parts
from ..summands.closed_paths import closed_paths
from ..summands.splitting import summands
from .weighted import Chopped, Weighted


class Piece(NamedTuple):
    """A polystable module, with maps from its copies. It is stable, or the endomorphism has stable eigenspaces."""

    X: Weighted
    copies: Sequence[Morphism]
    endomorphism: Morphism | None = None
    local: Local | None = None  # the proof that it is indecomposable, if that was asked for


Splitting = Callable[[Weighted], list[Piece]]  # what is done in characteristic 0 with a module that is not stable


def unsplit(X: Weighted) -> list[Piece]:
    """With a generic endomorphism, as short as can be found."""
    End = Hom(X.V, X.V, X.search, X.short, known=X.inverses if any(X.sigma) else None)

    def separates(f: Morphism) -> bool:
        return _has_simple_roots(minimal_polynomial(End.field, f), X.home.absolute_length)

    if not (phi := next(filter(separates, closed_paths(End)), None) or first_with(End, separates)):
        raise Unlucky
    return [Piece(X, [identity(X.V)], phi)]


def _has_simple_roots(f: Polynomial, count: int) -> bool:
    return f.degree() == count and is_squarefree(f)


def split(X: Weighted, thorough: bool = True) -> list[Piece]:
    """Unless `thorough`, copies of a summand stay together where it would be hard to separate them."""
    return [
        Piece(X.subquotient(U), copies, local.endomorphism.maps, local)
        if local.endomorphism
        else Piece(X.subquotient(U), copies)
        for U, copies, local, _ in summands(X.V, X.search, X.short, thorough)
    ]


def pieces(X: Weighted, splitting: Splitting) -> list[Piece]:
    """Of a nonzero polystable module. Over a finite field they are its simple summands."""
    V = X.V
    plain = max(V.dims) == 1 or not any(m for _, _, m in V.maps)
    if X.has_no_smaller_solution:
        return [Piece(X, [identity(V)])]
    if parts := visible_parts(V) if plain or not V.field.characteristic else []:
        return [
            piece._replace(copies=[composed(g, f) for g in embeddings for f in piece.copies])
            for U, embeddings, _ in parts
            for piece in pieces(X.subquotient(U), splitting)
        ]
    if plain or X.home.absolute_length == 1:
        return [Piece(X, [identity(V)])]
    if not V.field.characteristic:
        return splitting(X)
    classes: dict[Weighted, Piece] = {}
    for piece in as_pieces(X, X.home.summands()):
        classes[piece.X] = (
            piece._replace(copies=[*classes[piece.X].copies, *piece.copies]) if piece.X in classes else piece
        )
    return list(classes.values())


def as_pieces(X: Weighted, factors: Sequence[Factor]) -> list[Piece]:
    """Over a finite field, one for each factor. Isomorphic ones share their module."""
    V, known, found = X.V, dict[Simple, Piece](), []
    for S, rows, places in factors:
        dims = dimensions_at(places, V.dims)
        if S not in known:
            own = X if S.size == V.size else X.subquotient(on_quiver(S.elements.V, V, dims))
            if not any(X.sigma):  # there are no inverse arrows, so it need not be chopped again
                own.home = Chopped(S.elements, [Factor(S, V.field.identity(S.size), range(S.size))])
            known[S] = Piece(own, [identity(own.V)]) if S.degree == 1 else split(own)[0]
        columns = [m.T for m in blocks_of(rows, dims, V.dims)]
        found.append(known[S]._replace(copies=[composed(columns, f) for f in known[S].copies]))
    return found


def proof_of(piece: Piece) -> Polystability:
    """A proof by few dimension vectors leaves semistability to the caller."""
    X, V = piece.X, piece.X.V
    if X.has_no_smaller_solution:
        return FewDimensions(None)
    if max(V.dims) == 1:
        return Connected(residual.flow(V, X.weight))
    X = X if X.short is X.weight else Weighted(V, X.weight, X.search)  # the checker takes plans for no other
    field = X.inverses.field
    chopped, separator = X.over(field), None
    assert chopped is not None, "the plans succeed over their own field"
    if piece.endomorphism:
        phi = field.diagonal([reduce(field, m) for m in piece.endomorphism]).T
        if not _has_simple_roots(polynomial := phi.minpoly(), chopped.absolute_length):
            raise Unlucky
        while phi.order_of(vector := field.random(1, V.size, X.search.rng)) != polynomial:
            pass
        separator = Separator(piece.endomorphism, field.codes(polynomial), vector.integers())
    elif chopped.absolute_length > 1:
        raise Unlucky
    tests = norton.tests(dict.fromkeys(factor.simple for factor in chopped.factors))
    words = chopped.elements.program(tests[-1][0] + 1)
    return MeatAxe(field, list(X.inverses.plans), words, [(k, field.codes(f)) for k, f in tests], separator)


def joined(X: Weighted, found: Sequence[Piece], semistable: Proof | None = None) -> Polystability:
    """The proof that the module is polystable, from its pieces."""
    proofs = [proof_of(piece) for piece in found]
    if found and found[0].X is X:
        return FewDimensions(semistable) if isinstance(proofs[0], FewDimensions) else proofs[0]
    form = diagonal_form(X.V, [Part(piece.X.V, piece.copies) for piece in found], X.search)
    return PolystableSum(form, proofs, semistable if needs_semistability(found) else None)


def needs_semistability(found: Sequence[Piece]) -> bool:
    return any(piece.X.has_no_smaller_solution for piece in found)
