"""Claims about homomorphisms and isomorphisms."""

from __future__ import annotations

from typing import Any

from ..arithmetic.base import Field, dot, show_all
from ..certificate import kind
from ..objects.matrices import matrix
from ..objects.morphisms import Morphism, morphism, on_same_quiver
from ..objects.representation import Problem, Representation
from ..rejection import require, within
from ..rules.hom_bounds import HomBound, as_row, independent
from ..syntax import array, boolean, choice, index, indices, record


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
    transposed = [as_row(K, [m.transpose() for m in g]) for g in back]
    return (K.stack([as_row(K, f) for f in there], size) * K.stack(transposed, size).transpose()).rank()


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
