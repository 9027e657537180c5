"""The completely positive map of a representation, and Sinkhorn's decision procedure with its bound."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from .. import typeset
from ..algorithms.scaling import sinkhorn as iteration
from ..algorithms.scaling.cp_map import Blocks, CPMap, propagate
from ..algorithms.scaling.sinkhorn import SinkhornBound
from ..entries.aliases import MatrixLike, WeightLike
from ..entries.matrix import Matrix
from ..errors import InputError, brief
from ..frozen import Frozen, FrozenMap
from ..quivers.arguments import reads_representations
from ..quivers.representation import Representation, as_square, module_of
from ..quivers.weight import as_weight, dot, primitive
from ..stopping import stoppable
from .king import Semistability, by_sinkhorn, decided
from .result import Description, require_complex, searching


def as_blocks(V: Representation, data: Any, vertices: Sequence[int], place: str) -> Blocks:
    """Square matrices at exactly these vertices, from a mapping; for one vertex, from the matrix alone."""
    names = V.quiver.vertices
    if not isinstance(data, Mapping):
        if len(vertices) != 1:
            raise InputError(
                f"{place}: expected a mapping from the vertices {brief([names[v] for v in vertices])} to matrices"
            )
        data = {names[vertices[0]]: data}
    given = {v: m for v, m in V.quiver._by_vertex(data, place).items() if v in vertices or module_of(V).dims[v]}
    for v in sorted(given.keys() ^ set(vertices)):
        raise InputError(f"{place}: vertex {brief(names[v])} {'takes no' if v in given else 'needs a'} matrix")
    return {v: as_square(given[v], module_of(V).dims[v], f"{place} at vertex {brief(names[v])}") for v in vertices}


def named_blocks(V: Representation, blocks: Blocks) -> Mapping[Hashable, Matrix]:
    return FrozenMap((V.quiver.vertices[v], Matrix(m)) for v, m in sorted(blocks.items()))


class CompletelyPositiveMap(Frozen, typeset.Described):
    """The map Phi from matrices at the vertices of positive weight to matrices at those of negative weight.

    At a vertex t, Phi(X) is the sum of `V(P) X[s] V(P)*` over all paths P from a positive vertex s to t. On a quiver
    with cycles the sum is over the paths shorter than dim V. The arithmetic is exact.

    Attributes:
        representation: The representation V.

    >>> phi = CompletelyPositiveMap(Representation(Quiver.linear(3), [[[2]], [["i"]]]), [1, 0, -1])
    >>> phi({1: [[1]]}), phi.dual({3: [["1/2"]]})
    ({3: [4]}, {1: [2]})
    """

    representation: Representation
    _phi: CPMap

    def __init__(self, V: Representation, sigma: WeightLike) -> None:
        module = module_of(V)
        require_complex(V, "the completely positive map")
        self._set(representation=V, _phi=CPMap(module, primitive(as_weight(V.quiver, sigma, "sigma"), module.dims)))

    def __call__(self, X: Mapping[Any, MatrixLike] | MatrixLike) -> Mapping[Hashable, Matrix]:
        """Phi(X), for a square matrix at each vertex of positive weight."""
        return self._applied(X, dual=False)

    def dual(self, Y: Mapping[Any, MatrixLike] | MatrixLike) -> Mapping[Hashable, Matrix]:
        """The adjoint of Phi, for a square matrix at each vertex of negative weight. It sums `V(P)* Y[t] V(P)`."""
        return self._applied(Y, dual=True)

    def _applied(self, data: Any, dual: bool) -> Mapping[Hashable, Matrix]:
        V, phi = self.representation, self._phi
        start, end = (phi.sinks, phi.sources) if dual else (phi.sources, phi.sinks)
        X = total = as_blocks(V, data, start, "Y" if dual else "X")
        if not phi.V.arrow_order[1]:
            return named_blocks(V, phi.dual(X) if dual else phi(X))
        steps = [(h, t, m.H) if dual else (t, h, m) for t, h, m in phi.V.maps]
        for _ in range(phi.V.size - 1):
            total = propagate(X, steps, source=total)
        return named_blocks(V, phi.at(end, total))

    def _describe(self) -> Description:
        names = self.representation.quiver.vertices
        start, end = (
            typeset.listed([typeset.name(names[v]) for v in side]) for side in (self._phi.sources, self._phi.sinks)
        )
        return f"Completely positive map from the vertices {start} to the vertices {end}", []


@reads_representations
def sinkhorn_bound(V: Representation, sigma: WeightLike) -> SinkhornBound:
    """The iteration bound and working precision of `algorithm="sinkhorn"`, without running it.

    >>> sinkhorn_bound(Representation(Quiver.kronecker(2), [[[1]], [[2]]]), [1, -1]).iterations
    649
    """
    module = module_of(V)
    require_complex(V, "Sinkhorn's iteration")
    weight = primitive(as_weight(V.quiver, sigma, "sigma"), module.dims)
    return iteration.bound(iteration.integral_map(module, weight), weight)


@stoppable
def sinkhorn(
    V: Representation, sigma: WeightLike, *, stop_early: bool = True, seed: int = 0, time_limit: float | None = None
) -> Semistability:
    """Decide semistability by Sinkhorn's iteration in rational arithmetic, over Q or Q(i).

    This is `semistability` with `algorithm="sinkhorn"`. The seed has no effect.

    Args:
        stop_early: Whether a witness found on the side may end the iteration. If not, only the iteration itself says
            no. `iteration.decided_by` of the result tells which it was.
    """
    module = module_of(V)
    weight = as_weight(V.quiver, sigma, "sigma")
    with searching(V, "sinkhorn", seed, time_limit) as search:
        return decided(V, weight, None) if dot(weight, module.dims) else by_sinkhorn(V, weight, search, stop_early)
