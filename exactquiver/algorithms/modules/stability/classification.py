"""Stable, polystable or neither; and the proofs that no part of a socle layer splits off the one below."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ....linalg.finite import FiniteField
from ....linalg.subspace import with_basis
from ....proofs import Proof
from ....proofs.factors import Attached, Polystability, PolystableSum
from ....proofs.modules import Morphism
from ....quivers.layers import subquotient
from ....quivers.module import Exact, ExactSub, dims_of
from ....quivers.pieces import Layer
from ....quivers.total_space import by_vertices, starts_of
from ....quivers.weight import dot
from ...arithmetic.polynomials import eigenvalue_factors
from ...unlucky_primes import Unlucky
from ..eigenspaces import short_primary_part
from ..flags import lifted_flag
from ..hom.space import Hom
from ..summands.splitting import split_once
from .polystable import Piece, joined, pieces, unsplit
from .series import socle_series
from .weighted import Weighted


class Projection(NamedTuple):
    """Onto the first summand of a basis adapted to a direct sum. It is computed on demand, as its entries are long."""

    inclusion: Morphism
    basis: Morphism

    def maps(self) -> Morphism:
        """The inclusion after the first rows of the inverse of the basis."""
        firsts = (P.T.solve(P.field.units(range(f.cols), P.rows).T).T for f, P in zip(self.inclusion, self.basis))
        return [f @ rows for f, rows in zip(self.inclusion, firsts)]


class Polystable(NamedTuple):
    """`endomorphism` is None for a stable or zero module. `summand` is proper, if one was found over K."""

    proof: Polystability
    endomorphism: Morphism | Projection | None = None
    summand: ExactSub | None = None


class NotPolystable(NamedTuple):
    """The socle does not split off the larger submodule."""

    socle: ExactSub
    larger: ExactSub
    proof: Attached


def spanned(f: Morphism) -> ExactSub:
    """The image of an injective homomorphism."""
    return tuple(with_basis(m.T) for m in f)


def classify(X: Weighted, semistable: Proof) -> Polystable | NotPolystable:
    steps = socle_series(X, brief=True).steps
    if len(steps) == 2:
        (proof,) = attached(X, [X.V.zero(), *steps], [X.V.factor(*steps)])
        return NotPolystable(steps[0], steps[1], proof)
    found = pieces(X, unsplit) if steps else []
    polystable = joined(X, found, semistable)
    if found and isinstance(polystable, PolystableSum):
        first = found[0].copies[0]
        return Polystable(polystable, Projection(first, polystable.form.basis), spanned(first))
    if not found or not found[0].endomorphisms:
        return Polystable(polystable)
    return Polystable(polystable, found[0].endomorphisms[-1], None if found[0].local else _summand(found[0]))


def _summand(piece: Piece) -> ExactSub | None:
    """A witness over K, which the proof does not need: from the centre, from a zero divisor, or from one vector."""
    X, V, (centre, *others) = piece.X, piece.X.V, piece.endomorphisms
    if len(factors := eigenvalue_factors(V.field, centre, X.search)) > 1:
        return short_primary_part(V, centre, factors, X.search)
    if not others:
        return None
    if isinstance(parts := split_once(V, X.search, X.weight, thorough=False), list):
        if (first := next(part for part in parts if part.module.size)).module.size == V.size:
            raise Unlucky
        return spanned(first.copies[0])
    start = starts_of(V.dims)[V.dims.index(min(filter(None, V.dims)))]

    def generated(field: FiniteField) -> list[Layer] | None:
        if (total := X.inverses(V, field)) is None:
            return None
        return [by_vertices(total.generated([(0, field.units([start], V.size))])[0], V.dims)]

    (sub,) = lifted_flag(V, X.fields(), generated)
    return None if dims_of(sub) == V.dims or dot(X.sigma, dims_of(sub)) else sub


def attached(X: Weighted, members: Sequence[ExactSub], uppers: Sequence[Exact]) -> list[Attached]:
    """For three consecutive members of a flag, and summands of the upper layer: none of them splits off."""
    V, search, weight = X.V, X.search, X.weight
    layers = [[a.layer(b) for a, b in zip(lower, upper)] for lower, upper in zip(members, members[1:])]
    lower, both, proofs = subquotient(V, layers[:1]), subquotient(V, layers), []
    # Where the two layers are all of V, its inverse arrows are at hand, and differ only by a change of basis.
    whole = any(X.sigma) and max(V.dims) > 1 and both.dims == V.dims
    for U in uppers:
        bound = Hom(U, V, search, weight, known=X.inverses) if whole else Hom(U, both, search, weight)
        if any(space.basis.den % bound.field.p == 0 for member in members for space in member):
            raise Unlucky
        maps = Hom(U, lower, search, weight).basis() if bound.dimension else []
        if len(maps) < bound.dimension or any(m.den % bound.field.p == 0 for f in maps for m in f):
            raise Unlucky
        proofs.append(Attached(maps, bound.bound))
    return proofs
