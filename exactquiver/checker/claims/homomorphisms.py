"""Claims about homomorphisms: exhibited ones bound Hom below, and a working field bounds it above."""

from __future__ import annotations

from itertools import accumulate
from random import Random
from typing import Any

from ..arithmetic.base import Field, Matrix, dot, show_all
from ..arithmetic.modular import FiniteField, working_field
from ..certificate import kind
from ..objects.matrices import matrix
from ..objects.representation import Problem, Representation
from ..rejection import require, within
from ..rules.inverse_arrows import enlarged, on_total_space, planned
from ..rules.spinning import hom_is_at_most
from ..syntax import array, boolean, choice, index, indices, record, register

Morphism = list[Matrix]


def morphism(V: Representation, W: Representation, data: Any) -> Morphism:
    f = [
        matrix(V.field, m, "a homomorphism", rows, cols)
        for m, rows, cols in zip(array(data, "a homomorphism", len(V.dims)), W.dims, V.dims)
    ]
    commutes = not any(f[h] * a - b * f[t] for (t, h, a), (_, _, b) in zip(V.arrows, W.arrows))
    require(commutes, "commutes", "a map does not commute with the arrows")
    return f


def on_same_quiver(V: Representation, dims: list[int], matrices: Any) -> Representation:
    given = zip(V.arrows, array(matrices, "the matrices", len(V.arrows)))
    within(max(dims, default=0), "dimension")
    within(sum(n * n for n in dims) + sum(dims[t] * dims[h] for t, h, _ in V.arrows), "entries")
    arrows = [(t, h, matrix(V.field, m, "the matrix of an arrow", dims[h], dims[t])) for (t, h, _), m in given]
    return Representation(V.field, dims, arrows)


def _flat(K: Field, f: Morphism) -> Matrix:
    starts = [0, *accumulate(m.rows * m.cols for m in f)]
    return K.placed(1, starts[-1], [(0, at, m.reshape(1, m.rows * m.cols)) for at, m in zip(starts, f)])


def _rank_on_vectors(field: FiniteField, V: Representation, W: Representation, maps: list[Morphism], count: int) -> int:
    """Of the values on so many vectors at each vertex, or on a basis. Few vectors are quicker, and mostly enough."""
    draw = Random(0).randrange
    vectors = [
        field.matrix([[draw(field.p) for _ in range(count)] for _ in range(n)], count) if n > count else None
        for n in V.dims
    ]
    values = [_flat(field, [m if x is None else m * x for m, x in zip(f, vectors)]) for f in maps]
    return field.stack(values, dot([min(n, count) for n in V.dims], W.dims)).rank()


def independent(V: Representation, W: Representation, data: Any, field: FiniteField) -> list[Morphism]:
    within(len(array(data, "the homomorphisms")) * dot(V.dims, W.dims), "entries")
    maps = [morphism(V, W, f) for f in data]
    reduced = [[field.reduce(m) for m in f] for f in maps]
    counts = [*(count for count in (2, 8, 32) if count < max(V.dims, default=0)), V.size]
    found = any(_rank_on_vectors(field, V, W, reduced, count) == len(maps) for count in counts)
    require(found, "independent", "the homomorphisms are dependent")
    return maps


FURTHER_ARROWS: dict[str, Any] = {}  # each turns the reduction E of V into a larger representation


@register(FURTHER_ARROWS, "points")
def _with_points(field: FiniteField, V: Representation, E: Representation, points: Any) -> Representation:
    return enlarged(field, V, points)


@register(FURTHER_ARROWS, "plans")
def _with_plans(field: FiniteField, V: Representation, E: Representation, plans: Any) -> Representation:
    return on_total_space(E, planned(field, V, plans)[1])


class HomBound:
    """A way to bound Hom: a working field, where the equations can only lose rank, and perhaps further arrows."""

    def __init__(self, K: Field, data: Any, beside: str = "") -> None:
        keys = beside + " field", "points plans presentation"
        field, _, _, self.presentation = record(data, "a bound on Hom", *keys)[-4:]
        self.field = working_field(K, field)
        self.further = [(add, data[key]) for key, add in FURTHER_ARROWS.items() if data.get(key, []) != []]

    def _enlarged(self, V: Representation) -> Representation:
        E = self.field.reduction(V)
        for add, data in self.further:
            E = add(self.field, V, E, data)
        return E

    def require(self, V: Representation, W: Representation, k: int) -> None:
        """dim Hom(V, W) <= k."""
        source = self._enlarged(V)
        few = hom_is_at_most(source, source if W is V else self._enlarged(W), k, self.presentation)
        require(few, "hom-complete", "over the working field there are more homomorphisms than were given")


def _basis(V: Representation, W: Representation, maps: Any, proof: Any) -> list[Morphism]:
    bound = HomBound(V.field, proof)
    basis = independent(V, W, maps, bound.field)
    bound.require(V, W, len(basis))
    return basis


def _pair(problem: Problem) -> str:
    return f"the representation W of dimension {show_all(problem.other.dims)}"


@kind("hom", "other")
def hom(problem: Problem, claim: Any, proof: Any) -> str:
    V, W = problem.V, problem.other
    _, basis, ext = record(claim, "the claim", "kind basis", "ext")
    k = len(_basis(V, W, basis, proof))
    euler = dot(V.dims, W.dims) - sum(V.dims[t] * W.dims[h] for t, h, _ in V.arrows)
    further = f", and dim Ext^1(V, W) = {k - euler} over the path algebra of the quiver"
    further *= ext is None or boolean(ext, "ext")
    return f"{problem.subject()} and {_pair(problem)} have dim Hom(V, W) = {k}, with the given basis{further}."


def _by_map(V: Representation, W: Representation, proof: Any) -> bool:
    f = morphism(V, W, record(proof, "an isomorphism", "rule map")[1])
    require(all(m.rows == m.cols == m.rank() for m in f), "bijective", "the homomorphism is not bijective")
    return True


def _by_dimension_vectors(V: Representation, W: Representation, proof: Any) -> bool:
    record(proof, "a proof by dimensions", "rule")
    require(V.dims != W.dims, "dimensions-differ", "the dimension vectors are equal")
    return False


def _by_no_maps(V: Representation, W: Representation, proof: Any) -> bool:
    HomBound(V.field, record(proof, "a proof by the absence of maps", "rule bound")[1]).require(V, W, 0)
    require(V.size, "source-nonzero", "the zero map is an isomorphism between zero representations")
    return False


def _by_probe(V: Representation, W: Representation, proof: Any) -> bool:
    """Isomorphic representations receive equally many homomorphisms from any third one."""
    _, dims, matrices, side, maps, data = record(proof, "a probe", "rule dimensions matrices side maps bound")
    X, bound = on_same_quiver(V, indices(dims, "the dimensions", length=len(V.dims)), matrices), HomBound(V.field, data)
    more, fewer = (W, V) if index(side, "the side", 2) else (V, W)
    bound.require(X, fewer, len(independent(X, more, maps, bound.field)) - 1)
    return False


def _by_shrunk_subspace(V: Representation, W: Representation, proof: Any) -> bool:
    """No homomorphism is injective on a subspace that all of them together send into a smaller one."""
    _, maps, bound, vertex, data = record(proof, "a shrunk subspace", "rule basis bound vertex subspace")
    basis, v = _basis(V, W, maps, bound), index(vertex, "the vertex", len(V.dims))
    X = matrix(V.field, data, "the subspace", None, V.dims[v])
    images = V.field.stack([X * f[v].transpose() for f in basis], W.dims[v])
    require(images.rank() < X.rank(), "shrinks", "the images of the subspace span no smaller one")
    return False


def _pairing_rank(K: Field, there: list[Morphism], back: list[Morphism], size: int) -> int:
    """The rank of the matrix of the traces of g f."""
    within(len(there) * len(back) * 4, "entries")
    transposed = [_flat(K, [m.transpose() for m in g]) for g in back]
    return (K.stack([_flat(K, f) for f in there], size) * K.stack(transposed, size).transpose()).rank()


def _by_traces(V: Representation, W: Representation, proof: Any) -> bool:
    """An isomorphism would make the trace pairing of Hom(V, W) with Hom(W, V) that of End(V), and of End(W)."""
    _, there, back, side, endomorphisms = record(proof, "a proof by traces", "rule there back side endomorphisms")
    there, back = _basis(V, W, *array(there, "Hom(V, W)", 2)), _basis(W, V, *array(back, "Hom(W, V)", 2))
    K, U = V.field, (V, W)[index(side, "the side", 2)]
    own = [morphism(U, U, f) for f in array(endomorphisms, "the endomorphisms")]
    larger = _pairing_rank(K, own, own, dot(U.dims, U.dims)) > _pairing_rank(K, there, back, dot(V.dims, W.dims))
    require(larger, "trace-rank", "the trace form on endomorphisms has no greater rank than the pairing")
    return False


COMPARISONS = {
    "map": _by_map,
    "dimensions": _by_dimension_vectors,
    "no-maps": _by_no_maps,
    "probe": _by_probe,
    "shrunk": _by_shrunk_subspace,
    "traces": _by_traces,
}


def require_verdict(V: Representation, W: Representation, verdict: Any, proof: Any) -> None:
    rule = choice(proof, "rule", COMPARISONS, "the comparison")
    require(verdict is rule(V, W, proof), "verdict", "the proof is for the opposite verdict")


@kind("isomorphism", "other")
def isomorphism(problem: Problem, claim: Any, proof: Any) -> str:
    _, verdict = record(claim, "the claim", "kind isomorphic")
    require_verdict(problem.V, problem.other, verdict, proof)
    return f"{problem.subject()} is {'' if verdict else 'not '}isomorphic to {_pair(problem)}."
