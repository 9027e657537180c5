"""Spaces of matrices: the noncommutative rank and the coarse Dulmage-Mendelsohn decomposition."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..algorithms.king import filtration
from ..entries.aliases import FieldLike, MatrixSpaceLike
from ..entries.matrix import Matrix
from ..quivers.representation import Representation, module_of
from ..quivers.shapes import as_kronecker
from ..stopping import stoppable
from .flags import Filtered, members
from .king import extremes_flag
from .result import Description, Proved, Result, encoded_problem, searching, subspace_item
from .short_copy import Model, model_of


class NoncommutativeRank(Result):
    """The noncommutative rank of a space A of matrices with n columns.

    Attributes:
        representation: The space, as a representation of a Kronecker quiver.
        rank: The least value of n - dim U + dim AU over the subspaces U.
        shrunk_subspace: A basis, in rows, of the smallest U that attains it. It has no rows if the rank is n.
        largest_shrunk_subspace: A basis of the largest such U.
    """

    representation: Representation
    rank: int
    shrunk_subspace: Matrix
    largest_shrunk_subspace: Matrix

    def __int__(self) -> int:
        return self.rank

    def __eq__(self, other: object) -> bool:
        """It compares as its rank."""
        return bool(self.rank == (other.rank if isinstance(other, NoncommutativeRank) else other))

    def __hash__(self) -> int:
        return hash(self.rank)

    def _describe(self) -> Description:
        cols, rows = module_of(self.representation).dims
        return f"Noncommutative rank {self.rank} of a space of {rows} x {cols} matrices", [
            subspace_item("smallest U that shrinks most", self.shrunk_subspace),
            subspace_item("largest U that shrinks most", self.largest_shrunk_subspace),
        ]

    def _summary(self) -> dict[str, Any]:
        return self._attributes("rank shrunk_subspace largest_shrunk_subspace")


class Block(NamedTuple):
    """The size of a diagonal block.

    Attributes:
        rows: Its number of rows.
        columns: Its number of columns.
    """

    rows: int
    columns: int


class CoarseDM(Filtered):
    """A form in which `left @ A @ right` is block upper triangular, for every matrix A of a space.

    Common zero columns are a first block with no rows, and common zero rows a last block with no columns.

    Attributes:
        representation: The space, as a representation V of a Kronecker quiver.
        filtration: The subrepresentations that the first blocks span, from 0 to V, both included.
    """

    @property
    def blocks(self) -> tuple[Block, ...]:
        """The sizes of the diagonal blocks, from the widest to the tallest."""
        return tuple(Block(*reversed(list(dims.values()))) for dims in self.type)

    @property
    def left(self) -> Matrix:
        """The invertible matrix that acts on the rows."""
        return self.representation._matrix(self._model.functionals(1, self._adapted[1][1]))

    @property
    def right(self) -> Matrix:
        """The invertible matrix that acts on the columns."""
        return self.representation._matrix(self._model.embedding(self._adapted[0])[0])

    def _describe(self) -> Description:
        blocks = ", ".join(f"{rows} x {cols}" for rows, cols in self.blocks) or "none"
        return f"Coarse Dulmage-Mendelsohn decomposition with blocks {blocks}", [
            ("left", self.left),
            ("right", self.right),
        ]

    def _summary(self) -> dict[str, Any]:
        return self._attributes("blocks left right")


@stoppable
def nc_rank(
    A: MatrixSpaceLike,
    *,
    field: FieldLike | None = None,
    algorithm: str = "auto",
    seed: int = 0,
    time_limit: float | None = None,
) -> NoncommutativeRank:
    """Compute the rank of a matrix of linear forms whose variables do not commute.

    Args:
        A: The matrix of forms, or the list of its coefficient matrices. A constant term counts as one more variable.
        field: The field of the entries. By default it is the one that they carry, or else Q(i).

    >>> from sympy import Matrix, symbols
    >>> x, y, z = symbols("x y z")
    >>> nc_rank(Matrix([[0, x, y], [-x, 0, z], [-y, -z, 0]])).rank
    3
    """
    V = as_kronecker(A, field)
    with searching(V, algorithm, seed, time_limit) as search:
        found = filtration.maximizers(module_of(V), (1, -1), search)
        rank = module_of(V).dims[0] - found.smallest[0].dim + found.smallest[1].dim
        claim = {"kind": "nc-rank", "rank": rank, "flag": extremes_flag(Model(module_of(V)), found)}
        return NoncommutativeRank(
            Proved(encoded_problem(V), claim, found.proof.json()),
            representation=V,
            rank=rank,
            shrunk_subspace=V._matrix(found.smallest[0].basis),
            largest_shrunk_subspace=V._matrix(found.largest[0].basis),
        )


@stoppable
def coarse_dm(
    A: MatrixSpaceLike,
    *,
    field: FieldLike | None = None,
    algorithm: str = "auto",
    seed: int = 0,
    time_limit: float | None = None,
) -> CoarseDM:
    """Compute Hirai and Sakabe's coarse Dulmage-Mendelsohn decomposition of a space of matrices.

    `A` and `field` are as for `nc_rank`.

    >>> coarse_dm([[[1, 0, 0], [0, 0, 0]], [[0, 1, 0], [0, 0, 0]]]).blocks
    (Block(rows=0, columns=1), Block(rows=1, columns=2), Block(rows=1, columns=0))
    """
    V = as_kronecker(A, field)
    with searching(V, algorithm, seed, time_limit) as search:
        columns, rows = module_of(V).dims
        model = model_of(module_of(V), search, (rows, -columns))
        steps = filtration.harder_narasimhan(model.module, (1, 0), (1, 1), search)
        subs = [step.sub for step in steps]
        claim, proof = {"kind": "coarse-dm", "flag": model.flag(subs)}, {"factors": [s.proof.json() for s in steps]}
        return CoarseDM(
            Proved(encoded_problem(V), claim, proof),
            representation=V,
            filtration=members(V, list(map(model.sub, subs))),
            _model=model,
            _steps=subs,
        )
