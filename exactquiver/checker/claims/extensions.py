"""Claims about Ext: exhibited cocycles bound it below, and a working field bounds it above."""

from __future__ import annotations

from typing import Any

from ..arithmetic.base import Matrix, dot, show_all
from ..arithmetic.modular import working_field
from ..arithmetic.systems import Terms, linear_map, nonzero_entries, rank_of_rows
from ..certificate import kind
from ..objects.matrices import matrix
from ..objects.relations import BoundProblem, Relation, products
from ..objects.representation import Representation
from ..rejection import require, within
from ..rules.hom_bounds import HomBound, independent
from ..rules.resolutions import syzygy
from ..syntax import array, form, index, indices, record, register

PROOFS: dict[str, Any] = {}


def _coboundaries(V: Representation, W: Representation) -> Terms:
    """The map from (g_v) to (W(a) g_tail - g_head V(a))."""
    terms: Terms = {}
    for a, ((t, h, v), (_, _, w)) in enumerate(zip(V.arrows, W.arrows)):
        if v.cols and w.rows:
            terms.setdefault((t, a), []).append((w, V.field.identity(v.cols)))
            terms.setdefault((h, a), []).append((-V.field.identity(w.rows), v))
    return terms


def _corners(V: Representation, W: Representation, relations: list[Relation]) -> Terms:
    """The map from (f_a) to the upper right corners of the relations, on the matrices [[W(a), f_a], [0, V(a)]].

    The corner of a path is the sum over its arrows a of W(the later arrows) f_a V(the earlier arrows).
    """
    terms: Terms = {}
    dual = W.dual()
    for r, (t, h, own) in enumerate(relations):
        for path, c in own if V.dims[t] and W.dims[h] else []:
            earlier, later = products(V, t, path), products(dual, h, path[::-1])
            for a, R, L in zip(path, earlier, reversed(later[:-1])):
                if L and R:
                    terms.setdefault((a, r), []).append((L.transpose().times(c), R))
    return terms


def _cocycle(V: Representation, W: Representation, corners: Terms, data: Any) -> list[Matrix]:
    given = zip(V.arrows, array(data, "a cocycle", len(V.arrows)))
    f = [matrix(V.field, m, "a cocycle", W.dims[h], V.dims[t]) for (t, h, _), m in given]
    values: dict[int, Matrix] = {}
    for (a, r), pairs in corners.items():
        for L, R in pairs if f[a] else []:
            values[r] = values[r] + L * f[a] * R if r in values else L * f[a] * R
    require(not any(values.values()), "cocycle", "an extension violates a relation")
    return f


def first_ext(V: Representation, W: Representation, relations: list[Relation], basis: Any, proof: Any) -> int:
    """The dimension of Ext^1(V, W), of which these cocycles must give a basis."""
    field, maps, numbers = record(proof, "a proof about Ext", "field maps tested")
    F, tested = working_field(V.field, field), set(indices(numbers, "the relations tested", len(relations)))
    at_arrows, k = [(W.dims[h], V.dims[t]) for t, h, _ in V.arrows], len(array(basis, "the cocycles"))
    within((k + 10) * sum(m * n for m, n in at_arrows), "entries")
    corners = _corners(V, W, relations)
    cocycles = [nonzero_entries(F, _cocycle(V, W, corners, f)) for f in basis]
    coboundaries = linear_map(F, _coboundaries(V, W), list(zip(W.dims, V.dims)), at_arrows)
    rank, homomorphisms = rank_of_rows(F, coboundaries), len(independent(V, W, maps, F))
    chosen = {(a, r): pairs for (a, r), pairs in corners.items() if r in tested}
    equations = linear_map(F, chosen, at_arrows, [(W.dims[h], V.dims[t]) for t, h, _ in relations])
    few = len(equations) - rank_of_rows(F, equations) <= rank + k
    require(few, "ext-complete", "over the working field there are more extensions than were given")
    if k:  # the classes stay independent over K if the coboundaries have no greater rank there
        same_rank = V.field.p or rank + homomorphisms >= dot(V.dims, W.dims)
        require(same_rank, "coboundary-rank", "the coboundaries may lose rank over the working field")
        is_basis = rank_of_rows(F, coboundaries + cocycles) == rank + k
        require(is_basis, "classes-independent", "a combination of the cocycles is a coboundary")
    return k


@register(PROOFS, "tested")
def _by_cocycles(problem: BoundProblem, claim: Any, proof: Any) -> int:
    _, degree, basis = record(claim, "the claim", "kind degree basis")
    index(degree, "the degree", 2, start=1)
    return first_ext(problem.V, problem.other, problem.relations, basis, proof)


@register(PROOFS, "resolution")
def _by_syzygy(problem: BoundProblem, claim: Any, proof: Any) -> int:
    """Ext^n(V, W) is Ext^1 from any (n - 1)-th syzygy of V."""
    _, degree, basis = record(claim, "the claim", "kind degree basis")
    resolution, first = record(proof, "the proof", "resolution first")
    U = syzygy(problem, resolution, index(degree, "the degree", start=2) - 1)
    return first_ext(U, problem.other, problem.relations, basis, first)


@register(PROOFS, "euler")
def _by_euler_form(problem: BoundProblem, claim: Any, proof: Any) -> int:
    """A path algebra has no Ext beyond the first, and dim Hom - dim Ext^1 is the Euler form."""
    _, degree, dimension = record(claim, "the claim", "kind degree dimension")
    require(not problem.relations, "hereditary", "the algebra has relations")
    V, W, k = problem.V, problem.other, 0
    is_first = index(degree, "the degree", start=1) == 1
    if given := array(record(proof, "the proof", "euler")[0], "the basis of Hom with its bound", 2 * is_first):
        bound = HomBound(V.field, given[1])
        bound.require(V, W, count := len(independent(V, W, given[0], bound.field)))
        k = count - dot(V.dims, W.dims) + sum(V.dims[t] * W.dims[h] for t, h, _ in V.arrows)
    require(index(dimension, "the dimension") == k, "euler-form", "the Euler form gives another dimension")
    return k


@kind("ext", "other relations", BoundProblem)
def ext(problem: BoundProblem, claim: Any, proof: Any) -> str:
    k = form(proof, PROOFS, "the proof")(problem, claim, proof)
    return (
        f"{problem.subject()} and the representation W of dimension {show_all(problem.other.dims)} have "
        f"dim Ext^{claim['degree']}(V, W) = {k} as modules over {problem.algebra()}."
    )
