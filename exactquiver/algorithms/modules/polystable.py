"""Proofs about the layers of the socle filtration: each is polystable, and no part of it splits off the one below."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...proofs import Proof
from ...proofs.modules import Attached, Connected, FewDimensions, Local, Morphism, Polystability, PolystableSum
from ...quivers.layers import subquotient
from ...quivers.module import Exact, ExactSub
from ...quivers.weight import Rational
from ..search import Search
from . import norton, socle, thin
from .eigenspaces import Primary, minimal_polynomial
from .enlargement import Enlargement, enlargement, quick_enlargement
from .hom.space import Hom, identity
from .parts import Part, diagonal_form
from .summands.splitting import summands
from .unlucky_primes import Unlucky, fields_for


class Piece(NamedTuple):
    """A summand of a layer that the search did not split. A stable one needs no `local` proof."""

    module: Exact
    copies: Sequence[Morphism]
    proof: Polystability
    local: Local | None


def pieces(
    V: Exact,
    weight: Sequence[Rational],
    search: Search,
    stable: bool,
    enlarge: Enlargement | None,
    thorough: bool = False,
) -> list[Piece]:
    """Of a polystable V, which may have been seen to be stable. Its semistability is left to the caller to prove."""
    if stable:
        return [Piece(V, [identity(V)], proof_of_piece(V, None, weight, search, enlarge), None)]
    found = []
    for U, copies, local, _ in summands(V, search, weight, thorough):
        phi = local.endomorphism and Primary(local.endomorphism.maps, local.endomorphism.polynomial)
        if local.radical or phi and (phi.degree == 1 or not _is_semisimple(U, phi, search)):
            raise Unlucky
        found.append(Piece(U, copies, proof_of_piece(U, phi, weight, search, enlarge), local if phi else None))
    return found


def _is_semisimple(V: Exact, phi: Primary, search: Search) -> bool:
    field = next(fields_for(V.field, search, *phi.maps, aside=True))
    return minimal_polynomial(field, phi.maps).degree() == phi.degree


def proof_of_piece(
    V: Exact, phi: Primary | None, weight: Sequence[Rational], search: Search, enlarge: Enlargement | None
) -> Polystability:
    """That V is stable, or that each eigenspace of phi is."""
    if socle.only_trivial_solutions(weight, V.dims):
        return FewDimensions(None)
    if max(V.dims) == 1:
        return Connected(thin.flow(V, weight))
    own = enlarge if enlarge and V is enlarge.modules[0] else quick_enlargement(V, weight, search, enlarge)
    if proof := norton.prove(V, phi, own, search):
        return proof
    usual = enlargement([V], weight, search)
    assert usual is not None, "the attempts are not bounded"
    while (proof := norton.prove(V, phi, usual, search)) is None:
        before = len(usual.plans)
        socle.stable_factors(V, weight, usual, usual.field)
        if len(usual.plans) == before:  # it was not for want of arrows
            raise Unlucky
    return proof


def joined(V: Exact, found: Sequence[Piece], search: Search, semistable: Proof | None = None) -> Polystability:
    """The proof that V is polystable, from its pieces."""
    if found and found[0].module is V:
        return FewDimensions(semistable) if isinstance(found[0].proof, FewDimensions) else found[0].proof
    form = diagonal_form(V, [Part(piece.module, piece.copies) for piece in found], search)
    return PolystableSum(form, [piece.proof for piece in found], semistable if needs_semistability(found) else None)


def needs_semistability(found: Sequence[Piece]) -> bool:
    return any(isinstance(piece.proof, FewDimensions) for piece in found)


def attached(
    V: Exact,
    members: Sequence[ExactSub],
    uppers: Sequence[Exact],
    weight: Sequence[Rational],
    search: Search,
    enlarge: Enlargement | None = None,
) -> list[Attached]:
    """For three consecutive members of a flag, and summands of the upper layer: none of them splits off."""
    layers = [[a.layer(b) for a, b in zip(lower, upper)] for lower, upper in zip(members, members[1:])]
    lower, both, proofs = subquotient(V, layers[:1]), subquotient(V, layers), []
    # Where the two layers are all of V, its enlargement is at hand, and differs only by a change of basis.
    whole = enlarge and enlarge.plans and both.dims == V.dims
    for U in uppers:
        bound = Hom(U, V, search, weight, known=enlarge) if whole else Hom(U, both, search, weight)
        if any(space.basis.den % bound.field.p == 0 for member in members for space in member):
            raise Unlucky
        maps = Hom(U, lower, search, weight).basis() if bound.dimension else []
        if len(maps) < bound.dimension or any(m.den % bound.field.p == 0 for f in maps for m in f):
            raise Unlucky
        proofs.append(Attached(maps, bound.bound))
    return proofs
