"""Short vectors over Z[a], for the generator a of a number field, by lattice reduction."""

from __future__ import annotations

from typing import Any

from ...linalg.base import coefficients_of
from ...linalg.exact import QMatrix, fmpz_mat
from ...linalg.hermite import with_integer_rows
from ...linalg.subspace import Subspace
from ...progress import checkpoint

LARGEST_RANK = 64  # of a lattice that is still reduced in a moment


def reduced_graph(table: list[int], k: int, count: int, degree: int, root: int, modulus: int) -> list[list[int]]:
    """Of the (x, y) over Z[a] with x table = y modulo (M, a - root). Each element takes `degree` integers."""
    size = (k + count) * degree
    lattice = fmpz_mat(size, size)
    for row in range(size):
        i, power = divmod(row, degree)
        lattice[row, row] = modulus if i >= k and not power else 1
        if i < k:
            for j in range(count):
                lattice[row, (k + j) * degree] = table[i * count + j] * root**power % modulus
        elif power:
            lattice[row, i * degree] = -(root**power) % modulus
    return [list(map(int, vector)) for vector in lattice.lll(delta=0.75).tolist()]


def short_basis(space: Subspace[Any]) -> Any:
    """Rows that span a subspace. If it is small, they come from a reduced basis of its points over Z[a]."""
    rows, K, n = space.basis, space.basis.field, space.ambient
    degree = 1 if K.characteristic or rows.is_rational else K.degree
    if K.characteristic or (r := space.dim * degree) > LARGEST_RANK or space.dim in (0, n):
        return rows
    checkpoint("reducing a basis")
    multiples = K.stack([rows.times((*[0] * j, 1, 1)) for j in range(degree)], n)
    integers = fmpz_mat(r, n * degree, [c for x in multiples.entries() for c in coefficients_of(x, degree)])
    if multiples.den > 1:
        columns = with_integer_rows(QMatrix(integers.transpose(), None, multiples.den))
        integers = columns.re.transpose().solve(integers).numer_denom()[0]
    cells = list(map(int, integers.lll().entries()))
    short = K.from_entries(r, n, [(*cells[at : at + degree], 1) for at in range(0, len(cells), degree)])
    return short if degree == 1 else short.take_rows(short.T.echelon()[1])
