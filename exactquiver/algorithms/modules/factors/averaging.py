"""The Reynolds operator of a semisimple module: the projection of all matrices onto its endomorphisms.

It is orthogonal for the form tr(XY), and for a finite group it is the average of the conjugates. It depends on no
choice, so its values modulo all primes are those of one endomorphism in characteristic 0, with entries not much longer
than those of a basis in which the module falls apart.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import product
from typing import Any

from ....linalg.base import others
from ....linalg.finite import FiniteMatrix, Polynomial
from .meataxe import Factor, Simple


def _over_endomorphisms(S: Simple) -> tuple[Polynomial, FiniteMatrix]:
    """The minimal polynomial of an x that generates End(S), and a basis of S in chains v, v x, v x^2, ..."""
    V, field, rng = S.elements.V, S.elements.field, S.elements.words.rng
    while True:
        x = S.homomorphism(V, field.random(1, S.degree, rng) @ S.own_images)
        if (polynomial := x.order_of(field.units([0], S.size))).degree() == S.degree:
            break
    span, chains = field.span(S.size), []
    while not span.is_full:
        chains.append(x.krylov(field.units(others(span.pivots, S.size)[:1], S.size))[1])
        span.add(chains[-1])
    return polynomial, field.stack(chains, S.size)


class Averaging:
    """For a large characteristic. Matrices act on rows.

    In the basis of chains, a matrix consists of linear maps Y on the field End(S). The multiplication nearest to Y is
    that by the sum of the Y(x^k) times the dual basis of the x^k, which is known from the polynomial of x (Euler).
    """

    def __init__(self, summands: Sequence[Factor]) -> None:
        self.field: Any = summands[0].rows.field
        self.copies = Counter(summand.simple for summand in summands)
        self.models = {S: _over_endomorphisms(S) for S in self.copies}
        self.basis = self.field.stack([self.models[S][1] @ rows for S, rows, _ in summands], summands[0].rows.cols)
        self.inverse: Any = self.basis.inverse()

    @property
    def shape(self) -> Counter[tuple[int, int]]:
        """How many simple modules over the algebraic closure have each dimension and multiplicity."""
        return Counter((S.size // S.degree, m) for S, m in self.copies.items() for _ in range(S.degree))

    def __call__(self, X: FiniteMatrix, central: bool = False) -> FiniteMatrix:
        """The projection onto the endomorphisms, or onto their centre; on each isotypic part times its dimensions."""
        field, n, x = self.field, X.rows, self.field.polynomial([0, 1])
        cells, averaged, corner = (self.basis @ X @ self.inverse).integers(), [0] * (n * n), 0
        for S, m in self.copies.items():
            d, e, f = S.size, S.degree, self.models[S][0]
            duals, scale = [f // x ** (k + 1) for k in range(e)], f.derivative().xgcd(f)[1]
            blocks = [[(i, i) for i in range(m)]] if central else [[pair] for pair in product(range(m), repeat=2)]
            for pairs in blocks:  # each is summed over its diagonal, and gets the multiplication by the sum there
                starts = [(corner + i * d + r) * n + corner + j * d + r for i, j in pairs for r in range(0, d, e)]
                rows = [(at + k * n, k) for at in starts for k in range(e)]
                total = sum(field.polynomial(cells[at : at + e]) * duals[k] for at, k in rows) * scale
                multiples = [field.codes(total * x**k % f) for k in range(e)]
                for at, k in rows:
                    averaged[at : at + len(multiples[k])] = multiples[k]
            corner += m * d
        return self.inverse @ field.matrix(n, n, averaged) @ self.basis
