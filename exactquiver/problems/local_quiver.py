"""The local quiver at a point of a moduli space."""

from __future__ import annotations

from typing import Any

from .. import typeset
from ..algorithms.extensions.cocycles import first_extensions
from ..entries.aliases import WeightLike
from ..errors import InputError
from ..quivers.quiver import Quiver
from ..quivers.representation import Representation, module_of
from ..quivers.weight import DimensionVector, Weight
from ..stopping import stoppable
from .extensions import algebra_in_words, basis_and_proof, bound_problem
from .jordan_holder import jordan_holder
from .result import Description, Proved, Result, searching, shape


class LocalQuiver(Result):
    """The quiver with a vertex for each stable factor S_i, and dim Ext^1(S_i, S_j) arrows from i to j.

    Attributes:
        representation: The representation V.
        sigma: The weight.
        simples: The stable factors S_1, S_2, ..., one from each isomorphism class.
        quiver: The local quiver, with the vertices 1, 2, ...
        dimension_vector: How often each factor occurs in V.
        adjacency: The numbers of arrows, with a row for each tail.
    """

    representation: Representation
    sigma: Weight
    simples: tuple[Representation, ...]
    quiver: Quiver
    dimension_vector: DimensionVector
    adjacency: tuple[tuple[int, ...], ...]

    def _describe(self) -> Description:
        rows = zip(self.quiver.vertices, self.simples, self.adjacency)
        items: list[tuple[str, object]] = [
            (f"vertex {v}", f"a factor of dimension {shape(S)}, with arrows {typeset.vector(row)}")
            for v, S, row in rows
        ]
        multiplicities = typeset.vector(self.dimension_vector.values())
        return f"Local quiver of dimension {multiplicities} over {algebra_in_words(self.representation)}", items

    def _summary(self) -> dict[str, Any]:
        factors = [S.dimension_vector for S in self.simples]
        return self._attributes("dimension_vector adjacency") | {"factors": factors}


@stoppable
def local_quiver(
    V: Representation, sigma: WeightLike | None = None, *, seed: int = 0, time_limit: float | None = None
) -> LocalQuiver:
    """The local quiver of a polystable V, over its algebra. For a semistable V, that of the sum of its stable factors.

    The weight is 0 by default. The factors must be stable over the algebraic closure; otherwise extend the field.

    >>> V = Representation(Quiver.loops(2), [[[1, 0], [0, 2]], [[0, 0], [0, 0]]])
    >>> local_quiver(V).adjacency
    ((2, 1), (1, 2))
    """
    found = jordan_holder(V, sigma, seed=seed)
    for S, degree in zip(found.simples, found.degrees):
        if degree > 1:
            raise InputError(
                f"a factor of dimension {shape(S)} falls into {degree} stable ones over the algebraic closure; use "
                "change_field with a field over which it splits"
            )
    with searching(V, "auto", seed, time_limit) as search:
        modules, equations = list(map(module_of, found.simples)), V.algebra._equations
        table = [[basis_and_proof(first_extensions(S, T, equations, search)) for T in modules] for S in modules]
        inner = found._proved.data
        claim = {"kind": "local-quiver", "factors": inner["claim"], "cocycles": [[x for x, _ in row] for row in table]}
        proof = {"factors": inner["proof"], "extensions": [[x for _, x in row] for row in table]}
        adjacency, vertices = tuple(tuple(len(x) for x, _ in row) for row in table), range(1, len(modules) + 1)
        return LocalQuiver(
            Proved(bound_problem(V, sigma=found.sigma.as_tuple()), claim, proof),
            representation=V,
            sigma=found.sigma,
            simples=found.simples,
            quiver=Quiver.from_adjacency(adjacency, vertices),
            dimension_vector=DimensionVector(zip(vertices, found.multiplicities)),
            adjacency=adjacency,
        )
