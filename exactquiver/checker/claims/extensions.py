"""Claims about Ext: exhibited cocycles bound it below, and a working field bounds it above."""

from __future__ import annotations

from itertools import accumulate
from typing import Any

from ..arithmetic.base import Matrix, dot, show_all
from ..arithmetic.modular import FiniteField, working_field
from ..budget import spend
from ..certificate import kind
from ..objects.matrices import matrix
from ..objects.relations import BoundProblem, Relation, products, satisfies
from ..objects.representation import Representation
from ..rejection import require, within
from ..rules.resolutions import syzygy
from ..syntax import array, form, index, indices, record, register
from .homomorphisms import independent

HIGHER: dict[str, Any] = {}
Shapes = list[tuple[int, int]]
Terms = dict[tuple[int, int], list[tuple[Matrix, Matrix]]]  # for an unknown X and a value: the pairs in sum L X R


def _linear_map(F: FiniteField, terms: Terms, unknowns: Shapes, values: Shapes) -> Matrix:
    """A row for each entry of the unknown matrices, and a column for each entry of the values."""
    tops, lefts = ([0, *accumulate(m * n for m, n in shapes)] for shapes in (unknowns, values))
    within(tops[-1] * lefts[-1], "entries")
    spend(100 * tops[-1] * lefts[-1], 2 * tops[-1] * lefts[-1])
    lines = [[0] * lefts[-1] for _ in range(tops[-1])]
    for (x, y), pairs in terms.items():
        (rows, cols), (height, width) = unknowns[x], values[y]
        if rows and cols and height and width:
            firsts = F.matrix([L.elements() for L, _ in pairs], height * rows).transpose()
            sums = (firsts * F.matrix([R.elements() for _, R in pairs], cols * width)).lines()
            for i, k, m in ((i, k, m) for i in range(height) for k in range(rows) for m in range(cols)):
                at = lefts[y] + i * width  # X[k, m] enters the entry (i, j) of L X R with the factor L[i, k] R[m, j]
                lines[tops[x] + k * cols + m][at : at + width] = sums[i * rows + k][m * width : (m + 1) * width]
    return F.matrix(lines, lefts[-1])


def _coboundaries(F: FiniteField, V: Representation, W: Representation, at_arrows: Shapes) -> Matrix:
    """The map from (g_v) to (W(a) g_tail - g_head V(a))."""
    terms: Terms = {}
    for a, ((t, h, v), (_, _, w)) in enumerate(zip(V.arrows, W.arrows)):
        terms.setdefault((t, a), []).append((w, F.identity(V.dims[t])))
        terms.setdefault((h, a), []).append((-F.identity(W.dims[h]), v))
    return _linear_map(F, terms, list(zip(W.dims, V.dims)), at_arrows)


def _corners(
    F: FiniteField, V: Representation, W: Representation, at_arrows: Shapes, relations: list[Relation]
) -> Matrix:
    """The map from (f_a) to the upper right corners of the relations, on the matrices [[W(a), f_a], [0, V(a)]]."""
    terms: Terms = {}
    dual = W.dual()
    for r, (t, h, own) in enumerate(relations):
        for path, c in own if V.dims[t] and W.dims[h] else []:
            earlier, later, scalar = products(V, t, path), products(dual, h, path[::-1]), F.reduce(c)
            for k, a in enumerate(path):
                terms.setdefault((a, r), []).append((later[len(path) - 1 - k].transpose().times(scalar), earlier[k]))
    return _linear_map(F, terms, at_arrows, [(W.dims[h], V.dims[t]) for t, h, _ in relations])


def _cocycle(V: Representation, W: Representation, relations: list[Relation], data: Any) -> list[Matrix]:
    K, given = V.field, zip(V.arrows, array(data, "a cocycle", len(V.arrows)))
    f = [matrix(K, m, "a cocycle", W.dims[h], V.dims[t]) for (t, h, _), m in given]
    if relations:
        dims = [m + n for m, n in zip(W.dims, V.dims)]
        arrows = [
            (t, h, K.placed(dims[h], dims[t], [(0, 0, w), (0, w.cols, m), (w.rows, w.cols, v)]))
            for (t, h, v), (_, _, w), m in zip(V.arrows, W.arrows, f)
        ]
        require(satisfies(Representation(K, dims, arrows), relations), "cocycle", "an extension violates a relation")
    return f


def first_ext(V: Representation, W: Representation, relations: list[Relation], basis: Any, proof: Any) -> int:
    """The dimension of Ext^1(V, W), of which these cocycles must give a basis."""
    field, maps, numbers = record(proof, "a proof about Ext", "field maps tested")
    tested = [relations[r] for r in sorted(set(indices(numbers, "the relations tested", len(relations))))]
    F, at_arrows = working_field(V.field, field), [(W.dims[h], V.dims[t]) for t, h, _ in V.arrows]
    A, B, k = F.reduction(V), F.reduction(W), len(array(basis, "the cocycles"))
    coboundaries = _coboundaries(F, A, B, at_arrows)
    within(k * coboundaries.cols, "entries")
    cocycles = [[x for m in _cocycle(V, W, relations, f) for x in F.reduce(m).elements()] for f in basis]
    rank, homomorphisms = coboundaries.rank(), len(independent(V, W, maps, F))
    few = coboundaries.cols - _corners(F, A, B, at_arrows, tested).rank() <= rank + k
    require(few, "ext-complete", "over the working field there are more extensions than were given")
    if k:  # the classes stay independent over K if the coboundaries have no greater rank there
        same_rank = V.field.p or rank + homomorphisms >= dot(V.dims, W.dims)
        require(same_rank, "coboundary-rank", "the coboundaries may lose rank over the working field")
        both = F.stack([coboundaries, F.matrix(cocycles, coboundaries.cols)], coboundaries.cols)
        require(both.rank() == rank + k, "classes-independent", "a combination of the cocycles is a coboundary")
    return k


@register(HIGHER, "resolution")
def _by_syzygy(problem: BoundProblem, degree: int, basis: Any, proof: Any) -> int:
    """Ext^n(V, W) is Ext^1 from any (n - 1)-th syzygy of V."""
    resolution, first = record(proof, "the proof", "resolution first")
    return first_ext(syzygy(problem, resolution, degree - 1), problem.other, problem.relations, basis, first)


@kind("ext", "other relations", BoundProblem)
def ext(problem: BoundProblem, claim: Any, proof: Any) -> str:
    _, degree, basis = record(claim, "the claim", "kind degree basis")
    if index(degree, "the degree", start=1) == 1:
        k = first_ext(problem.V, problem.other, problem.relations, basis, proof)
    elif problem.relations:
        k = form(proof, HIGHER, "the proof")(problem, degree, basis, proof)
    else:  # a path algebra is hereditary
        record(proof, "the proof", "")
        k = len(array(basis, "the cocycles", 0))
    return (
        f"{problem.subject()} and the representation W of dimension {show_all(problem.other.dims)} have "
        f"dim Ext^{degree}(V, W) = {k} as modules over {problem.algebra()}."
    )
