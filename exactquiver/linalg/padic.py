"""Dixon's method: the solution of a linear system over a number field, digit by digit from solutions modulo p."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import Any

from ..progress import checkpoint
from .exact import fmpz_mat
from .fields import from_parts
from .finite import FiniteField, FiniteMatrix
from .reconstruction import fractions_of
from .working import coefficients_modulo_p

Linear = Callable[[list[Any]], list[Any]]  # from the matrices of the unknowns to those of the equations
Solver = Callable[[list[FiniteMatrix]], Sequence[FiniteMatrix]]  # back, over one residue field


def with_residues(K: Any, fields: Sequence[FiniteField], images: Sequence[Sequence[FiniteMatrix]]) -> list[Any]:
    """Integral matrices over K with these images: in all residue fields above p, or in one if they are rational."""
    by_matrix = list(map(list, zip(*images)))
    if len(fields) > 1:
        by_matrix = coefficients_modulo_p(fields, by_matrix)
    return [from_parts(K, [fmpz_mat(m.rows, m.cols, m.integers()) for m in powers], 1) for powers in by_matrix]


def fractions(K: Any, matrices: Sequence[Any], modulus: int, lattice: bool = True) -> list[Any] | None:
    """Matrices that are congruent to the given integral ones, if there are some with short enough fractions."""
    found = []
    for m in matrices:
        if (parts := fractions_of(m.parts, modulus, lattice) if m else (m.parts, 1)) is None:
            return None
        found.append(from_parts(K, *parts))
    return found


def dixon(
    K: Any, left_side: Linear, right_side: list[Any], solvers: Sequence[tuple[FiniteField, Solver]]
) -> Iterator[list[Any]]:
    """Candidates for the one solution, which the caller must check. They end if there is none whose denominator is
    prime to p.

    With k digits known, the right side minus the left side is p^k times a residual, which stays short.
    """
    fields, p = [field for field, _ in solvers], solvers[0][0].p
    residuals, next_try = right_side, 1
    known: list[Any] = []
    for k in count(1):
        checkpoint(f"lifting, digit {k}")
        if any(r.den % p == 0 for r in residuals):
            return
        digit = with_residues(K, fields, [solve([field.reduce(r) for r in residuals]) for field, solve in solvers])
        known = [x + d * p ** (k - 1) for x, d in zip(known, digit)] or digit
        if k == next_try:
            next_try = k + 1 + k // 4
            if (candidate := fractions(K, known, p**k)) is not None:
                yield candidate
        residuals = [(r - value).divided_by(p) for r, value in zip(residuals, left_side(digit))]
