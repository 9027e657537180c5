"""Proofs that a representation is indecomposable: its algebra of endomorphisms is local."""

from __future__ import annotations

from typing import Any

from ..arithmetic.modular import FiniteField, closure
from ..objects.eigenvalues import read_endomorphism, require_irreducible, require_semisimple
from ..objects.flags import read_flag
from ..objects.morphisms import Morphism, morphism
from ..objects.representation import Representation
from ..rejection import require, within
from ..syntax import array, form, index, record, register, row
from .hom_bounds import HomBound

LOCAL_PROOFS: dict[str, Any] = {}


def count_summands(U: Representation, complete: bool, proof: Any) -> int:
    """The number of indecomposable summands of a nonzero U over the algebraic closure. They are conjugate.

    If `complete`, U itself is shown to be indecomposable.
    """
    return form(proof, LOCAL_PROOFS, "the proof for a summand")(U, complete, proof)


@register(LOCAL_PROOFS, "linked")
def _by_links(U: Representation, complete: bool, proof: Any) -> int:
    """An endomorphism of a thin representation has equal scalars at the two ends of a nonzero arrow."""
    arrows = row(record(proof, "a thin summand", "linked")[0], "the links")
    reached = {next((v for v, n in enumerate(U.dims) if n), 0)}
    for t, h, m in (U.arrows[index(a, "an arrow", len(U.arrows))] for a in arrows):
        reached |= {t, h} if m and (t in reached or h in reached) else set()
    require(len(reached) == U.size, "linked", "the nonzero arrows do not link all coordinates of a thin summand")
    return 1


def _loops(maps: list[Morphism]) -> list[Any]:
    return [(v, v, m) for f in maps for v, m in enumerate(f)]


def _generated(U: Representation, field: FiniteField, given: list[Morphism], data: Any) -> int:
    """A lower bound on the dimension of the algebra that the given maps generate with some in its radical."""
    maps, flag, vectors = record(data, "the radical", "maps flag vectors")
    nilpotent = [morphism(U, U, f) for f in array(maps, "the nilpotent maps")]
    flag = read_flag(Representation(U.field, U.dims, _loops(given + nilpotent)), flag)
    for j in range(len(flag.layers)):
        lowered = not any(m for _, _, m in flag.factor(j).arrows[len(given) * len(U.dims) :])
        require(lowered, "radical", "a map that should be nilpotent does not lower the flag")
    pairs = [array(pair, "a vector with its vertex", 2) for pair in array(vectors, "the vectors")]
    at = [index(v, "a vertex", len(U.dims)) for v, _ in pairs]
    x = [c for v, (_, given_row) in zip(at, pairs) for c in row(given_row, "a vector", U.dims[v])]
    within(len(x) ** 2 * (len(given + nilpotent) + 1), "entries")
    actions = [(0, 0, field.diagonal([field.reduce(f[v]) for v in at]).transpose()) for f in given + nilpotent]
    return closure(field, [len(x)], actions, [(0, field.matrix([x], len(x)))])


@register(LOCAL_PROOFS, "bound")
def _by_endomorphisms(U: Representation, complete: bool, proof: Any) -> int:
    """End(U) is K[phi] plus a nilpotent ideal, with an irreducible polynomial for phi.

    Then it is local, and the summands are the generalized eigenspaces. Unless `complete`, this is shown of the maps
    that commute with phi.
    """
    data, endomorphism, irreducible, radical = record(proof, "a summand", "bound", "endomorphism irreducible radical")
    bound, generators, degree, dimension = HomBound(U.field, data), [], 1, 1
    if endomorphism is not None:
        phi = read_endomorphism(U, bound.field, endomorphism)
        require_irreducible(phi.polynomial, irreducible)
        generators, degree = [phi.maps], phi.polynomial.rows - 1
        dimension = degree * phi.exponent
        if not complete:
            require_semisimple(phi)
            U = Representation(U.field, U.dims, U.arrows + _loops(generators))
    if radical is not None:
        dimension = _generated(U, bound.field, generators, radical)
    bound.require(U, U, dimension)
    return degree
