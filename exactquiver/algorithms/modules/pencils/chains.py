"""The chains of a pencil A - tB over a working field.

Vectors are rows here. Each block of the Kronecker form is a chain x_0, x_1, ... in the source with A x_i = B x_(i+1).
The blocks of the finite eigenvalues stay together, as their polynomials depend on the field.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from ....linalg.subspace import Subspace
from ....progress import checkpoint
from ....quivers.module import Modular

LONGEST = 8  # a Krylov sequence, in rows for each dimension of the source


class Chain(NamedTuple):
    kind: str
    rows: Any


def chains(V: Modular) -> list[Chain]:
    """Together they are a basis of the source."""
    return krylov_chains(V) or _ByWongSequences(V).found


def krylov_chains(V: Modular) -> list[Chain]:
    """Of a pencil with only right and finite blocks, as in control theory, or only left ones. Others give none."""
    (_, _, A), (_, _, B) = V.maps
    if A.rows == A.cols or B.rank() < min(V.dims):
        return []
    return _right_chains(A, B) if A.rows < A.cols else _left_chains(A, B)


def _krylov(start: Any, step: Any, test: Any) -> tuple[Any, Any, tuple[int, ...]] | None:
    """The rows of start, start step, start step^2, ... until the last of these add nothing to the span under `test`.

    Also the echelon form that has their images as its columns, and its pivots. None if the sequence grows too
    long, as it does for one long chain among many short ones.
    """
    powers = start
    while powers.rows <= LONGEST * start.cols:
        checkpoint("following a chain")
        reduced, pivots = (powers @ test).T.echelon()
        if max(pivots, default=-1) < powers.rows - start.rows:
            return powers, reduced, pivots
        powers = start.field.stack([powers, powers @ step], start.cols)
        step = step @ step
    return None


def _right_chains(A: Any, B: Any) -> list[Chain]:
    """For a surjective B. Then x_(i+1) = x_i F + u_(i+1), where F is fixed and B kills u_(i+1) and x_0 = u_0.

    So the last condition, A x_n = 0, is a relation in a Krylov sequence. The first relation for each basis vector of
    the kernel of B gives a minimal basis (Popov's form).
    """
    field, kernel = A.field, B.kernel()
    sequence = _krylov(kernel, combinations(B.T, A.T), A.T)
    if sequence is None:
        return []
    powers, reduced, pivots = sequence
    width, found = kernel.rows, []
    lengths = Counter(j % width for j in pivots)
    for g in range(width):
        dependent = lengths[g] * width + g
        earlier = reduced.take_cols([dependent]).spread_rows(pivots, powers.rows).T
        codes = (field.units([dependent], powers.rows) - earlier).integers()
        shifts = [c for i in reversed(range(lengths[g] + 1)) for c in codes[i * width :] + [0] * (i * width)]
        found.append(Chain("right", field.matrix(lengths[g] + 1, powers.rows, shifts) @ powers))
    if len(pivots) < A.rows:
        rest = Subspace.spanned(field.stack([rows for _, rows in found], A.cols)).free
        found.append(Chain("finite", _finite(A, B, field.units(rest, A.cols), found)))
    return found


def _left_chains(A: Any, B: Any) -> list[Chain]:
    """For an injective B. A chain goes on from x to F x, for a fixed F, as long as G x = 0.

    The independent rows of G, G F, G F^2, ... are a basis of the dual space. The last of them that comes from each row
    of G has a dual vector, and the chains begin at these (Luenberger's form).
    """
    field, n = A.field, A.cols
    independent = B.T.echelon()[1]
    F = B.take_rows(independent).solve(A.take_rows(independent))
    G = B.T.kernel() @ A
    sequence = _krylov(G, F, field.identity(n))
    if sequence is None or len(sequence[2]) < n:
        return []
    powers, _, pivots = sequence
    last = {j % G.rows: k for k, j in enumerate(pivots)}
    vectors, step = powers.take_rows(pivots).solve(field.units(list(last.values()), n).T).T, F.T
    while vectors.rows * G.rows < len(last) * powers.rows:
        vectors = field.stack([vectors, vectors @ step], n)
        step = step @ step
    lengths = [pivots[k] // G.rows + 1 for k in last.values()]
    return [Chain("left", vectors.take_rows(range(c, size * len(last), len(last)))) for c, size in enumerate(lengths)]


def combinations(rows: Any, wanted: Any) -> Any:
    """Some C with C rows = wanted, where there is one."""
    reduced, pivots = rows.field.stack([rows, wanted], rows.cols).T.echelon()
    return reduced.take_cols(range(rows.rows, reduced.cols)).spread_rows(pivots, rows.rows).T


def _beyond(rows: Any, known: Subspace[Any]) -> Any:
    """Those of the rows that form a basis of their span modulo a subspace."""
    return rows.take_rows(known.residual(rows).T.echelon()[1])


def wong_sequence(start: Subspace[Any], forward: Any, backward: Any) -> list[Subspace[Any]]:
    """X, backward^-1(forward X), and so on while that changes."""
    members = [start]
    while True:
        checkpoint("running a Wong sequence")
        image = Subspace.spanned(members[-1].basis @ forward.T)
        following = Subspace.spanned((image.equations() @ backward).kernel())
        if following.dim == members[-1].dim:
            return members
        members.append(following)


def _lengths(W: Sequence[Subspace[Any]]) -> list[int]:
    """The lengths of the chains that a Wong sequence runs along. Each changes the dimension by 1 until it ends."""
    changes = [abs(b.dim - a.dim) for a, b in pairwise(W)]
    return [n for n, (before, after) in enumerate(pairwise([*changes, 0]), 1) if before > after]


def _chains(tops: Any, spaces: Sequence[Subspace[Any]], given: Any, sought: Any) -> list[list[Any]]:
    """From each row x, through the spaces: the next vector y lies in the next space, with sought y = given x."""
    if not tops.rows:
        return []
    levels = [tops]
    for space in spaces:
        checkpoint("following a chain")
        levels.append(combinations(space.basis @ sought.T, levels[-1] @ given.T) @ space.basis)
    return [list(chain) for chain in zip(*(level.split_rows() for level in levels))]


def _finite(A: Any, B: Any, X: Any, found: Sequence[Chain]) -> Any:
    """Rows Y with Y A^T = T Y B^T for some T, from a complement X of the right blocks in the right and finite ones.

    X has this up to a term in the targets of the right blocks, which their chains cancel one after the other.
    """
    field, right = A.field, [rows for kind, rows in found if kind == "right"]
    targets = [rows.take_rows(range(rows.rows - 1)) @ A.T for rows in right]
    images = combinations(field.stack([X @ B.T, *targets], A.rows), X @ A.T)
    T, at = images.take_cols(range(X.rows)), X.rows
    for rows in right:
        columns = [field.sparse(X.rows, 1)]
        for i in reversed(range(rows.rows - 1)):
            columns.append(T @ columns[-1] - images.take_cols([at + i]))
        X += field.beside(columns[::-1], X.rows) @ rows
        at += rows.rows - 1
    return X


class _ByWongSequences:
    """The kinds are found in an order in which each new chain spans a summand."""

    def __init__(self, V: Modular) -> None:
        self.field, (self.n, self.m) = V.field, V.dims
        self.A, self.B = (matrix for _, _, matrix in V.maps)
        self.span = Subspace.zero(self.field, self.n)  # of the chains so far
        self.found: list[Chain] = []
        # The first sequence grows to the right and infinite blocks; the second shrinks to the right and finite ones.
        growing = wong_sequence(self.span, self.A, self.B)
        shrinking = wong_sequence(Subspace.full(self.field, self.n), self.B, self.A)
        self._right(growing)
        self._infinite(growing)
        if (X := _beyond(shrinking[-1].basis, self.span)).rows:
            self._keep("finite", [_finite(self.A, self.B, X, self.found)])
        self._left(shrinking)

    def _keep(self, kind: str, vectors: Sequence[Any]) -> None:
        rows = self.field.stack(vectors, self.n)
        self.found.append(Chain(kind, rows))
        self.span += Subspace.spanned(rows)

    def _right(self, W: Sequence[Subspace[Any]]) -> None:
        """B kills the first vector and A the last."""
        kernel = Subspace.spanned(self.A.kernel())
        for n in _lengths(W):
            for chain in _chains(_beyond((W[n] & kernel).basis, W[n - 1]), W[n - 1 : 0 : -1], self.B, self.A):
                self._keep("right", chain[::-1])

    def _infinite(self, W: Sequence[Subspace[Any]]) -> None:
        """B kills the first vector, and the chain cannot go on."""
        for n in reversed(_lengths(W)):
            for chain in _chains(_beyond(W[n].basis, W[n - 1] + self.span), W[n - 1 : 0 : -1], self.B, self.A):
                self._keep("infinite", chain[::-1])

    def _left(self, W: Sequence[Subspace[Any]]) -> None:
        """Neither end of the chain is killed."""
        for n in reversed(_lengths(W)):
            for chain in _chains(_beyond(W[n - 1].basis, self.span), W[: n - 1][::-1], self.A, self.B):
                self._keep("left", chain)
