"""The paper's submodular-flow instance for a rank-one representation, open to inspection."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from .. import typeset
from ..algorithms.flows.rank_one import Digraph
from ..algorithms.search import Outcome, Search, Semistable
from ..entries.aliases import WeightLike
from ..entries.matrix import Matrix
from ..errors import InputError, brief
from ..frozen import Frozen, FrozenMap
from ..quivers.arguments import reads_representations
from ..quivers.representation import Representation, module_of
from ..quivers.weight import Weight, as_weight, primitive, sides
from .result import Description, require_rank_one


class Node(NamedTuple):
    """A node of the digraph D[V]. The matrix of an arrow of rank one is a multiple of a column v times a row f.

    Attributes:
        kind: "v" for the column, or "f" for the row.
        arrow: The name of the arrow.
    """

    kind: str
    arrow: str

    def __repr__(self) -> str:
        return f"{self.kind}_{typeset.name(self.arrow)}"


class LinearMatroid(Frozen, typeset.Described):
    """The matroid of a list of vectors.

    Attributes:
        ground_set: Its elements.
        vectors: A row for each element, in the same order.
    """

    ground_set: tuple[Node, ...]
    vectors: Matrix

    def __init__(self, ground_set: Iterable[Node], vectors: Matrix) -> None:
        self._set(ground_set=tuple(ground_set), vectors=vectors)

    def rank(self, nodes: Iterable[Node] | None = None) -> int:
        """The rank of the given nodes, or by default of all. Nodes outside the ground set do not count."""
        chosen = set(self.ground_set if nodes is None else nodes)
        return self.vectors._exact.take_rows([k for k, x in enumerate(self.ground_set) if x in chosen]).rank()

    def _describe(self) -> Description:
        return (
            f"Linear matroid of rank {self.rank()} on {typeset.listed(list(map(repr, self.ground_set))) or 'nothing'}",
            [],
        )


class FlowSolution(Frozen, typeset.Described):
    """What the flow algorithm ends with: a flow if the representation is semistable, and otherwise a violated set.

    Attributes:
        instance: The flow problem, with its weight.
        amounts: The integral flow on each arc. If semistable, its boundary is the sum of the `bases` at the positive
            vertices minus that at the negative ones.
        bases: At each vertex, bases of its matroid with their multiplicities.
        lower_set: A lower set whose inequality is violated, or None if semistable.
        steps: The number of steps made.
    """

    instance: FlowInstance
    amounts: Mapping[Hashable, int]
    bases: Mapping[Hashable, Mapping[Hashable, int]]
    lower_set: frozenset[Node] | None
    steps: int

    def __init__(self, **attributes: Any) -> None:
        self._set(**attributes)

    def _describe(self) -> Description:
        if self.lower_set is not None:
            return (
                f"violated lower set {{{typeset.listed(sorted(map(repr, self.lower_set)))}}} after {self.steps} steps",
                [],
            )
        items: list[tuple[str, object]] = [
            (f"base at {typeset.name(v)}", f"{typeset.digits(count)} x {base}")
            for v, at in self.bases.items()
            for base, count in at.items()
        ]
        return f"integral flow on {len(self.amounts)} arcs after {self.steps} steps", items


class FlowInstance(Frozen, typeset.Described):
    """The digraph D[V] with its matroids, for a representation whose arrows have rank at most one.

    Zero arrows give no nodes. Every arc has capacity from 0 to infinity.

    Attributes:
        representation: The representation V.
        sigma: The weight, scaled to coprime integers.

    >>> V = Representation(Quiver.linear(3), [[[1]], [[2]]])
    >>> FlowInstance(V, [1, 0, -1]).arcs
    ((f_a0, v_a0), (f_a1, v_a1), (v_a0, f_a1))
    """

    representation: Representation
    sigma: Weight
    _digraph: Digraph

    @reads_representations
    def __init__(self, V: Representation, sigma: WeightLike) -> None:
        module = module_of(V)
        require_rank_one(V)
        weight = primitive(as_weight(V.quiver, sigma, "sigma"), module.dims)
        self._set(representation=V, sigma=Weight(V.quiver, weight), _digraph=Digraph(module))

    def _node(self, x: int) -> Node:
        return Node("fv"[x % 2], self.representation.quiver.arrows[x // 2].name)

    @property
    def nodes(self) -> tuple[Node, ...]:
        """Two nodes for each arrow of rank one."""
        return tuple(map(self._node, self._digraph.vectors))

    @property
    def arcs(self) -> tuple[tuple[Node, Node], ...]:
        """The arcs, as pairs (from, to)."""
        return tuple((self._node(x), self._node(y)) for x, y in self._digraph.arcs)

    def _matroid(self, vertex: Hashable, nodes: list[list[int]]) -> LinearMatroid:
        v = self.representation.quiver._index(vertex, "matroid")
        return LinearMatroid(
            map(self._node, nodes[v]), Matrix._of(self._digraph.rows(nodes[v], v), self._digraph.V.field)
        )

    def outgoing_matroid(self, vertex: Hashable) -> LinearMatroid:
        """The paper's M+: the covectors of the arrows that leave."""
        return self._matroid(vertex, self._digraph.leaving)

    def incoming_matroid(self, vertex: Hashable) -> LinearMatroid:
        """The paper's M-: the vectors of the arrows that enter."""
        return self._matroid(vertex, self._digraph.entering)

    def submodular_function(self, nodes: Iterable[Node]) -> int:
        """The paper's f_V(X) = sum of sigma+ r+(X) + sigma- r-(complement of X), minus N+."""
        inside, everything = set(nodes or ()), set(self.nodes)
        for x in inside - everything:
            raise InputError(f"{brief(x)} is not a node of the digraph")
        weight = [int(w) for w in self.sigma.values()]
        ranks = (
            w * self.outgoing_matroid(v).rank(inside)
            if w > 0
            else -w * self.incoming_matroid(v).rank(everything - inside)
            for v, w in zip(self.sigma, weight)
        )
        return sum(ranks) - sides(weight, module_of(self.representation).dims)[0]

    def _solved(self, search: Search) -> tuple[Outcome, FlowSolution]:
        outcome, flow = self._digraph.decide(tuple(map(int, self.sigma.values())), search)
        node, vertices = self._node, self.representation.quiver.vertices
        return outcome, FlowSolution(
            instance=self,
            amounts=FrozenMap(((node(x), node(y)), amount) for (x, y), amount in flow.amounts.items()),
            bases=FrozenMap(
                (vertices[v], FrozenMap((tuple(map(node, base)), count) for base, count in at.items()))
                for v, at in flow.bases.items()
            ),
            lower_set=None if isinstance(outcome, Semistable) else frozenset(map(node, flow.lower_set)),
            steps=flow.steps,
        )

    def _describe(self) -> Description:
        return f"Submodular-flow instance with {len(self.nodes)} nodes and {len(self.arcs)} arcs", []
