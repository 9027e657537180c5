"""Stable, polystable or neither; and the proofs that no part of a socle layer splits off the one below."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ....linalg.finite import FiniteField, FiniteMatrix
from ....linalg.subspace import with_basis
from ....proofs import Proof
from ....proofs.factors import Attached, Polystability, PolystableSum
from ....quivers.layers import subquotient
from ....quivers.maps import Morphism
from ....quivers.module import Exact, ExactSub, dims_of
from ....quivers.pieces import Layer
from ....quivers.total_space import by_vertices, dimensions_at, starts_of
from ....quivers.weight import dot
from ...arithmetic.polynomials import eigenvalue_factors
from ...unlucky_primes import Unlucky
from ..eigenspaces import primary_parts
from ..flags import lifted_flag
from ..hom.space import Hom
from ..summands.splitting import split_once
from .polystable import joined, pieces, unsplit
from .series import socle_series
from .weighted import Chopped, Weighted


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
    if not found or not (phi := found[0].endomorphism):
        return Polystable(polystable)
    return Polystable(polystable, phi, None if found[0].local else _summand(X, phi))


def _summand(X: Weighted, phi: Morphism) -> ExactSub | None:
    """A witness over K, which the proof does not need. Only copies of conjugate factors call for a zero divisor."""
    V, kinds = X.V, _kinds(X, X.home)
    if len(set(kinds)) > 1:
        return _generated(X, lambda own: [f.rows for f, k in zip(own.summands(), _kinds(X, own)) if k == min(kinds)])
    if kinds[0][-1] == 1:  # no factor is repeated, so phi generates End(V)
        factors = eigenvalue_factors(V.field, phi, X.search)
        return primary_parts(V, phi, factors, X.search)[0] if len(factors) > 1 else None
    if isinstance(parts := split_once(V, X.search, X.short, thorough=False), list):
        if (first := next(part for part in parts if part.module.size)).module.size == V.size:
            raise Unlucky
        return spanned(first.copies[0])
    start = starts_of(V.dims)[V.dims.index(min(filter(None, V.dims)))]
    return _generated(X, lambda own: [own.elements.field.units([start], V.size)])


def _kinds(X: Weighted, chopped: Chopped) -> list[tuple[int, ...]]:
    """For each summand, the dimension vector and multiplicity of its conjugate summands over the algebraic closure."""
    summands = chopped.summands()
    copies = Counter(S for S, _, _ in summands)
    return [(*(n // S.degree for n in dimensions_at(places, X.V.dims)), copies[S]) for S, _, places in summands]


def _generated(X: Weighted, seeds: Callable[[Chopped], list[FiniteMatrix]]) -> ExactSub | None:
    """The submodule that some rows generate at each prime, if it is proper."""

    def compute(field: FiniteField) -> list[Layer] | None:
        if (chopped := X.over(field)) is None:
            return None
        (space,) = chopped.elements.V.generated((0, rows) for rows in seeds(chopped))
        return [by_vertices(space, X.V.dims)]

    (sub,) = lifted_flag(X.V, X.fields(), compute)
    return sub if 0 < sum(dims_of(sub)) < X.V.size and not dot(X.sigma, dims_of(sub)) else None


def attached(X: Weighted, members: Sequence[ExactSub], uppers: Sequence[Exact]) -> list[Attached]:
    """For three consecutive members of a flag, and summands of the upper layer: none of them splits off."""
    V, search, weight = X.V, X.search, X.short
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
