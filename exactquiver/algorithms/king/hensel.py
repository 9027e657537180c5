"""Lift an isolated subrepresentation p-adically, from one search modulo p.

Write W as the graph of a matrix X at each vertex, and split each arrow, acting on rows, into blocks [[S, C], [B, Q]].
Then W is a subrepresentation exactly if

    C + X[tail] Q - (S + X[tail] B) X[head] = 0

for every arrow. The derivative of these equations at X has the kernel Hom(W, V/W), which is 0 for a smallest
maximizer. So by Hensel's lemma a solution modulo p has at most one lift, and one inverse modulo p gives all its digits.

Each `yield` reports work to turns.py, and is no part of the mathematics.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from ...linalg.base import Cells, others
from ...linalg.exact import fmpz, fmpz_mat
from ...linalg.fields import from_parts
from ...linalg.finite import FiniteField, FiniteMatrix
from ...linalg.padic import fractions, with_residues
from ...linalg.subspace import Subspace
from ...linalg.working import conjugates
from ...progress import checkpoint
from ...quivers.module import Exact, ExactSub, ModularSub, is_real
from ...quivers.weight import Integers
from ..search import Search
from ..turns import CALL, PROMISING, Method

MOST_DIGITS = 24  # of one round; within a round, no number is longer than that
MOST_ENTRIES = 10**7  # of the derivative


class SplitArrow(NamedTuple):
    tail: int
    head: int
    S: Any
    C: Any
    B: Any
    Q: Any

    def change(self, D: Sequence[Any], new: Sequence[Any], old: Sequence[Any]) -> Any:
        """Of the left side of its equation from `old` to `new` = old + c D, divided by c. For c = 0, the derivative."""
        t, h, S, _, B, Q = self
        if B.rows < B.cols:  # the long factors meet along the shorter side of B
            return D[t] @ (Q - B @ old[h]) - S @ D[h] - new[t] @ (B @ D[h])
        return D[t] @ Q - (D[t] @ B) @ old[h] - (S + new[t] @ B) @ D[h]


def _split_arrows(V: Exact, pivots: Sequence[Sequence[int]]) -> list[SplitArrow]:
    """Of the arrows that impose a condition."""
    parts = [(own, others(own, n)) for own, n in zip(pivots, V.dims)]
    return [
        SplitArrow(t, h, *(m.numerator.T.take_rows(rows).take_cols(cols) for rows in parts[t] for cols in parts[h]))
        for t, h, m in V.maps
        if parts[t][0] and parts[h][1]
    ]


class _Solver:
    """Inverts the derivative D -> D[tail] (Q - B X[head]) - (S + X[tail] B) D[head] over one residue field."""

    def __init__(self, field: FiniteField, arrows: Sequence[SplitArrow], X: Sequence[FiniteMatrix]) -> None:
        self.field, self.shapes = field, [(x.rows, x.cols) for x in X]
        self.starts = [0, *accumulate(x.rows * x.cols for x in X)]
        columns = []
        for t, h, *blocks in arrows:
            S, _, B, Q = map(field.reduce, blocks)
            right, left = Q - B @ X[h], (S + X[t] @ B).T
            by_tail = field.placed(self.starts[-1], left.cols * right.cols, self._diagonal(t, right))
            columns.append(by_tail - self._spread(h, left, right.cols))
        derivative = field.beside(columns, self.starts[-1])
        self.equations = derivative.echelon()[1]  # an independent set of them
        self.inverse = derivative.take_cols(self.equations).solve(field.identity(self.starts[-1]))

    def _diagonal(self, v: int, right: FiniteMatrix) -> list[tuple[int, int, FiniteMatrix]]:
        """Multiplication from the right acts on each row of D[v] alike."""
        return [(self.starts[v] + i * right.rows, i * right.cols, right) for i in range(self.shapes[v][0])]

    def _spread(self, v: int, left: FiniteMatrix, width: int) -> FiniteMatrix:
        """Multiplication from the left acts on each of the `width` columns of D[v] alike."""
        cols = left.cols * width

        def arrange(cells: list[Cells]) -> Cells:
            out: Cells = [0] * (self.starts[-1] * cols)
            for k in range(left.rows * width):
                (i, j), at = divmod(k, width), (self.starts[v] + k) * cols
                out[at + j : at + cols : width] = cells[0][i * left.cols : (i + 1) * left.cols]
            return out

        return self.field.assemble(self.starts[-1], cols, [left], arrange)

    def correction(self, residuals: Sequence[Any]) -> list[FiniteMatrix]:
        """The D whose derivative is minus the residuals."""
        assert self.inverse is not None
        codes = [code for r in residuals for code in self.field.reduce(r * -1).integers()]
        right_side = self.field.matrix(1, len(self.equations), [codes[j] for j in self.equations])
        solution = (right_side @ self.inverse).integers()
        return [
            self.field.matrix(*shape, solution[a:b]) for shape, a, b in zip(self.shapes, self.starts, self.starts[1:])
        ]


def lifted(
    V: Exact, dims: Integers, find: Callable[[FiniteField], ModularSub | None], search: Search
) -> Method[ExactSub]:
    """`find` gives the subrepresentation, of these dimensions, over a residue field. None if the prime is unlucky."""
    unknowns = sum(e * (n - e) for e, n in zip(dims, V.dims))
    equations = sum(dims[t] * (V.dims[h] - dims[h]) for t, h, _ in V.maps)
    if unknowns * equations > MOST_ENTRIES:
        return None
    field = next(search.fields(V))
    fields = [field] if is_real(V) else [field, *conjugates(V.field, field)]
    yield sum(F.degree**3 for F in fields) * unknowns * equations * (unknowns + 1500) // PROMISING
    subs = [sub for F in fields if (sub := find(F)) is not None]
    patterns = {tuple(space.pivots for space in sub) for sub in subs}
    if len(subs) < len(fields) or len(patterns) > 1:
        return None
    (pivots,) = patterns
    arrows = _split_arrows(V, pivots)
    solutions = [[space.basis.take_cols(space.free) for space in sub] for sub in subs]
    solvers = [_Solver(F, arrows, X) for F, X in zip(fields, solutions)]
    if any(solver.inverse is None for solver in solvers):
        return None
    return (yield from _newton(V, pivots, arrows, solvers, with_residues(V.field, fields, solutions), search))


def _newton(
    V: Exact,
    pivots: Sequence[Integers],
    arrows: list[SplitArrow],
    solvers: list[_Solver],
    first: list[Any],
    search: Search,
) -> Method[ExactSub]:
    """Each round replaces X by X + p^known D, where D has as many digits as are known, up to a limit.

    The left side of each equation is kept as p^known times a residual.
    """
    K, p = V.field, solvers[0].field.p
    X = short = [K.sparse(len(own), n - len(own)) for own, n in zip(pivots, V.dims)]
    residuals = [arrow.C for arrow in arrows]
    entries = sum(r.rows * r.cols for r in residuals) * len(solvers) ** 2
    inner = max((min(arrow.B.rows, arrow.B.cols) for arrow in arrows), default=0)
    D, digits, known, next_try = first, 1, 0, 2
    while True:
        checkpoint(f"lifting, digit {known}")
        following = [x + d * p**known for x, d in zip(X, D)]
        residuals = [(r + a.change(D, following, X)).divided_by(p**digits) for a, r in zip(arrows, residuals)]
        if any(r.den % p == 0 for r in residuals):  # the solution modulo p does not lift
            return None
        X, short = following, following if known < MOST_DIGITS else short
        known += digits
        if known >= next_try:
            next_try = known + 1 + known // 4
            if (sub := _recognized(V, pivots, X, p**known, search)) is not None:
                return sub
        digits = min(known, MOST_DIGITS)
        yield digits * (20 * CALL * len(arrows) + entries * (3000 + known * inner)) // PROMISING**2
        D = _dixon(K, arrows, solvers, digits, [_modulo(K, r, p**digits) for r in residuals], short)


def _dixon(
    K: Any, arrows: list[SplitArrow], solvers: list[_Solver], digits: int, residuals: list[Any], X: list[Any]
) -> list[Any]:
    """The D on which the derivative at X is minus the residuals, to this many digits, one digit at a time."""
    fields, p = [solver.field for solver in solvers], solvers[0].field.p
    D: list[Any] = []
    for k in range(digits):
        digit = with_residues(K, fields, [solver.correction(residuals) for solver in solvers])
        D = [x + d * p**k for x, d in zip(D, digit)] if k else digit
        residuals = [(r + a.change(digit, X, X)).divided_by(p) for a, r in zip(arrows, residuals)]
        if any(r.den % p == 0 for r in residuals):  # the system has no solution, as the caller will notice
            break
    return D


def _modulo(K: Any, m: Any, modulus: int) -> Any:
    """A congruent matrix with short integral entries."""
    parts, M = (part * pow(m.den, -1, modulus) for part in m.parts), fmpz(modulus)
    return from_parts(K, [fmpz_mat(m.rows, m.cols, [x % M for x in part.entries()]) for part in parts], 1)


def _recognized(V: Exact, pivots: Sequence[Integers], X: list[Any], modulus: int, search: Search) -> ExactSub | None:
    if (found := fractions(V.field, X, modulus, search.uses_floats)) is None:
        return None
    spaces = tuple(map(Subspace.graph, pivots, found))
    return spaces if search.preserves(V, spaces) else None
