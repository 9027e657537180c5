"""Stable, polystable or neither; and the socle filtration with the proofs for its layers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ...linalg.finite import FiniteField
from ...linalg.lifting import lift
from ...linalg.subspace import Subspace, with_basis
from ...proofs.modules import Attached, Morphism, Polystability, PolystableSum
from ...quivers.module import Exact, ExactSub, dims_of, is_real
from ...quivers.weight import Rational, dot
from ..search import Search, Semistable
from . import socle
from .closed_paths import closed_path
from .eigenspaces import Primary, short_primary_part
from .enlargement import Enlargement, by_vertices
from .parts import visible_parts
from .plans import starts_of
from .polynomials import factored, with_eigenvalues
from .polystable import Piece, attached, joined, needs_semistability, pieces, proof_of_piece
from .summands.splitting import summands
from .unlucky_primes import PATIENCE, Unlucky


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


def classify(V: Exact, weight: Sequence[Rational], proved: Semistable, search: Search) -> Polystable | NotPolystable:
    series = socle.series(V, weight, search, length=2, proved=proved if search.is_first else None)
    if len(series.steps) == 2:
        lower, upper = series.steps
        if not series.stable[1]:  # one summand of the second layer is enough, and has few homomorphisms
            first = summands(V.factor(lower, upper), search, weight, thorough=False)[0].copies[0]
            upper = _extended(lower, upper, first)
        (proof,) = attached(V, [V.zero(), lower, upper], [V.factor(lower, upper)], weight, search, series.enlarge)
        return NotPolystable(lower, upper, proof)
    if series.enlarge and not any(series.stable) and (tame := _by_closed_path(V, weight, series.enlarge, search)):
        return tame
    found = pieces(V, weight, search, any(series.stable), series.enlarge)
    polystable = joined(V, found, search, proved.proof)
    if not V.size:
        return Polystable(polystable)
    if not isinstance(polystable, PolystableSum):
        local = found[0].local
        phi = local and local.endomorphism and local.endomorphism.maps
        if local and not local.complete and series.enlarge:  # one vector may still generate less than all copies
            part = generated(V, min((v for v, n in enumerate(V.dims) if n), key=V.dims.__getitem__), series.enlarge)
            return Polystable(polystable, phi, None if dims_of(part) == V.dims or dot(weight, dims_of(part)) else part)
        return Polystable(polystable, phi)
    first = found[0].copies[0]
    return Polystable(polystable, Projection(first, polystable.form.basis), spanned(first))


def _by_closed_path(V: Exact, weight: Sequence[Rational], enlarge: Enlargement, search: Search) -> Polystable | None:
    """For a polystable V of a tame family. One endomorphism has the stable summands as its eigenspaces."""
    if V.field.characteristic or visible_parts(V) or (phi := closed_path(V, search)) is None:
        return None
    polynomial = with_eigenvalues(V.field, phi, search)
    proof = proof_of_piece(V, Primary(phi, polynomial), weight, search, enlarge)
    factors = factored(V.field, polynomial, search)
    summand = short_primary_part(V, phi, factors, search) if len(factors) > 1 else None
    if summand and not 0 < sum(dims_of(summand)) < V.size:
        raise Unlucky
    return Polystable(proof, phi, summand)


def _extended(lower: ExactSub, upper: ExactSub, f: Morphism) -> ExactSub:
    """`lower` together with the image of a map to upper/lower."""
    return tuple(a + Subspace.spanned(m.T @ a.layer(b)[0]) for a, b, m in zip(lower, upper, f))


class Layers(NamedTuple):
    steps: list[ExactSub]
    enlarge: Enlargement | None
    modules: list[Exact]
    pieces: list[list[Piece]]
    proofs: list[Polystability]

    @property
    def needs_semistability(self) -> bool:
        return any(map(needs_semistability, self.pieces))


def layers(V: Exact, series: socle.Series, weight: Sequence[Rational], search: Search) -> Layers:
    modules = [socle.layer_of(V, series.steps, j) for j in range(len(series.steps))]
    found = [pieces(U, weight, search, stable, series.enlarge) for U, stable in zip(modules, series.stable)]
    return Layers(
        series.steps, series.enlarge, modules, found, [joined(U, own, search) for U, own in zip(modules, found)]
    )


def attachments(V: Exact, found: Layers, weight: Sequence[Rational], search: Search) -> list[list[Attached]]:
    """For each layer but the lowest, one proof for each of its pieces."""
    members = [V.zero(), *found.steps]
    return [
        attached(V, members[j : j + 3], [piece.module for piece in own], weight, search, found.enlarge)
        for j, own in enumerate(found.pieces[1:])
    ]


def generated(V: Exact, v: int, enlarge: Enlargement) -> ExactSub:
    """By a random vector at v, under the further arrows too."""
    start = starts_of(V.dims)[v]
    vector = [0] * V.size
    vector[start : start + V.dims[v]] = [1, *(enlarge.search.rng.randrange(2) for _ in range(V.dims[v] - 1))]

    def compute(field: FiniteField) -> ExactSub | None:
        E = enlarge(V, field)
        return None if E is None else by_vertices(E.generated([(0, field.matrix(1, V.size, vector))])[0], V.dims)

    def accept(spaces: list[Subspace[Any]]) -> ExactSub | None:
        return tuple(spaces) if V.escaping_arrow(tuple(spaces)) is None else None

    return lift(V.field, enlarge.fields(), compute, accept, is_real(V), PATIENCE)
