"""Exact endomorphisms: one whose eigenspaces are stable, and the subrepresentations that others reveal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from math import lcm
from typing import Any

import flint

from ...linalg.exact import QI, QMatrix, fmpz_mat
from ...linalg.subspace import Subspace
from ...progress import checkpoint
from ...quivers.module import Exact, ExactSub, dims_of
from ..search import Search
from .homomorphisms import Hom, Morphism, commutes, unflattened

REDUCE_UP_TO = 40  # the rank of a lattice of endomorphisms that LLL still reduces in a moment
TRIED = 60  # small endomorphisms looked at for a rational eigenspace


def integral(f: Morphism) -> Morphism:
    den = lcm(*(m.den for m in f))
    return [m * den for m in f]


def minimal_polynomial(f: Morphism) -> Any:
    """Over Q, of an endomorphism with Gaussian integer entries."""
    result: Any = flint.fmpz_poly([1])
    for m in f:
        if m.rows:
            # The characteristic polynomial is quick; if it is squarefree it is the minimal one.
            raw = m.re if m.im is None else m.realified()
            p = raw.charpoly()
            p = p if p.gcd(p.derivative()).degree() == 0 else raw.minpoly()
            result = result * p // result.gcd(p)
    return result


def evident(V: Exact, search: Search) -> Morphism | None:
    """A generic endomorphism read off the arrows, for commuting loops and pencils.

    There End(V) can be as large as V, with an echelon basis of enormous entries.
    """
    support = [v for v, n in enumerate(V.dims) if n]
    maps = [(t, h, m) for t, h, m in V.maps if m]
    if len({(t, h) for t, h, _ in maps}) != 1 or set(maps[0][:2]) != set(support):
        return None
    t, h, _ = maps[0]
    A, *rest = (m for _, _, m in maps)

    def combined(matrices: list[QMatrix]) -> QMatrix:
        (scalars,) = search.scalars(1, len(matrices), 8 * (len(matrices) > 1))
        return sum((m * c for m, c in zip(matrices, scalars)), matrices[0] * 0)

    f = [QI.identity(n) for n in V.dims]
    if t == h:
        f[t] = combined([A, *rest])
    elif rest:
        A = A if A.rank() == A.rows else combined([A, *rest])
        if (inverse := A.solve(QI.identity(A.rows))) is not None:
            B = combined(rest)
            f[t], f[h] = inverse @ B, B @ inverse
    return integral(f) if commutes(f, V, V) else None


def small_basis(V: Exact, End: Hom) -> QMatrix:
    """Short integral endomorphisms that span End(V), flattened. Short ones tend to have rational eigenvalues."""
    rows = End.rows.numerator
    lattice = rows.re if rows.im is None else rows.realified()
    k = lattice.nrows()
    if not 1 < k <= REDUCE_UP_TO:
        return QI.stack([line.numerator for line in End.rows.split_rows()], rows.cols)
    hermite = fmpz_mat(k, k, lattice.transpose().hnf().entries()[: k * k])
    cells = hermite.transpose().solve(lattice).numer_denom()[0].lll().entries()  # all integer points of the span
    if rows.im is None:
        return QI.matrix(k, rows.cols, cells)
    return QMatrix(fmpz_mat(k, rows.cols, cells[::2]), fmpz_mat(k, rows.cols, cells[1::2]))


def generic(V: Exact, basis: QMatrix, search: Search) -> Morphism:
    (scalars,) = search.scalars(1, basis.rows, 6 + 2 * V.size.bit_length())
    return unflattened(QI.matrix(1, basis.rows, scalars) @ basis, V, V)[0]


def short(V: Exact, basis: QMatrix) -> Iterator[Morphism]:
    lines = basis.split_rows()
    sums = (a + b * sign for a, b in combinations(lines, 2) for sign in (1, -1))
    for line in (*lines[:TRIED], *islice(sums, TRIED)):
        yield unflattened(line, V, V)[0]


def _evaluated(polynomial: Sequence[int], m: QMatrix) -> QMatrix:
    one = QI.identity(m.rows)
    value = one * 0
    for c in reversed(polynomial):
        value = value @ m + one * int(c)
    return value


def rational_eigenspace(V: Exact, f: Morphism) -> ExactSub | None:
    """The kernel of a proper factor over Q(i) of the minimal polynomial. Adding i shows factors that Q does not."""
    for shift in (0, 1):
        checkpoint("looking for a rational eigenspace")
        shifted = [m + QI.identity(m.rows).times((0, shift, 1)) for m in f]
        factors = minimal_polynomial(shifted).factor()[1]
        if sum(multiplicity for _, multiplicity in factors) > 1:
            factor = min((p for p, _ in factors), key=lambda p: p.degree())
            kernel = tuple(Subspace.spanned(_evaluated(factor.coeffs(), m).kernel()) for m in shifted)
            if 0 < sum(dims_of(kernel)) < V.size:
                return kernel
    return None
