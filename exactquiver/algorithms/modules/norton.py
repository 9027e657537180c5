"""Find a proof, by Norton's test over a working field, that each eigenspace of an endomorphism is stable."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import matmul

from ...linalg.finite import FiniteMatrix, Polynomial
from ...progress import checkpoint
from ...proofs.modules import Norton
from ...quivers.module import Exact, Modular, Module, reduced
from ..search import Search
from . import unlucky_primes as luck
from .eigenspaces import Primary
from .enlargement import Enlargement
from .plans import starts_of
from .polynomials import modulo

MISSES = 16  # random elements in a row that may bring nothing; each has a usable eigenvalue about 63% of the time


class _Elements:
    """Random combinations of the endomorphism, the vertex idempotents, the arrows and the further matrices."""

    def __init__(self, V: Modular, phi: FiniteMatrix, further: Sequence[FiniteMatrix], search: Search) -> None:
        self.V, self.whole, self.search = V, [phi, *further], search
        self.blocks = [*((v, v, V.field.identity(n)) for v, n in enumerate(V.dims)), *V.maps]
        self.scalars: list[list[int]] = []
        self.matrices: list[FiniteMatrix] = []

    def draw(self, count: int) -> range:
        """The indices of so many new ones."""
        V, starts = self.V, starts_of(self.V.dims)
        for line in self.search.scalars(count, len(self.whole) + len(self.blocks)):
            sums: dict[tuple[int, int], FiniteMatrix] = {}
            for (t, h, m), c in zip(self.blocks, line[len(self.whole) :]):
                sums[t, h] = sums[t, h] + m * c if (t, h) in sums else m * c
            placed = V.field.placed(V.size, V.size, [(starts[h], starts[t], m) for (t, h), m in sums.items()])
            self.matrices.append(sum((m * c for m, c in zip(self.whole, line)), placed))
            self.scalars.append(line)
        return range(len(self.matrices) - count, len(self.matrices))

    def generate(self, vectors: Sequence[FiniteMatrix]) -> bool:
        """Whether the first vector generates the module under them, and the second its dual."""
        total = Module(self.V.field, [self.V.size], [(0, 0, m) for m in (self.whole[0], *self.matrices)])
        return all(side.generated([(0, x)])[0].dim == total.size for side, x in zip((total, total.dual), vectors))


def prove(V: Exact, phi: Primary | None, enlarge: Enlargement, search: Search) -> Norton | None:
    """With no endomorphism, the proof is that V is stable. None means only that this attempt failed."""
    field = enlarge.field if enlarge.plans else next(search.fields(V))
    shift = field.sparse(V.size, V.size) if phi is None else luck.reduce(field, V.field.diagonal(phi.maps))
    factors = (field.polynomial([0, 1]) if phi is None else modulo(field, phi.polynomial)).factor()[1]
    if any(multiplicity > 1 for _, multiplicity in factors):
        return None
    elements = _Elements(reduced(V, field), shift, enlarge.arrows(V, field) or [], search)
    tests = _tests(elements, [(f.degree(), shift.evaluate(f)) for f, _ in factors])
    if tests is None:
        return None
    thetas = [theta for _, _, theta in tests]
    zero = field.sparse(1, V.size)
    vectors = [sum((m.kernel().take_rows([0]) for m in side), zero) for side in (thetas, [m.T for m in thetas])]
    while not elements.generate(vectors):
        if len(elements.matrices) >= len(elements.scalars[0]):
            return None
        elements.draw(len(elements.matrices))
    return Norton(
        field,
        list(enlarge.plans),
        phi and phi.proved(field, search),
        elements.scalars,
        [(word, field.codes(f)) for word, f, _ in tests],
        [x.integers() for x in vectors],
    )


def _tests(
    elements: _Elements, uncovered: list[tuple[int, FiniteMatrix]]
) -> list[tuple[range, Polynomial, FiniteMatrix]] | None:
    """Words and polynomials whose kernels are one line in each eigenspace.

    Conjugate eigenspaces are covered together. Each class comes as its number and a matrix whose kernel is its sum.
    """
    tests, misses = [], 0
    while uncovered:
        checkpoint("Norton's test")
        if (misses := misses + 1) > MISSES:
            return None
        word = elements.draw(2 + misses // 2)
        b = reduce(matmul, (elements.matrices[k] for k in word))
        for f, multiplicity in b.charpoly().factor()[1]:
            if multiplicity == 1 and any(f.degree() == degree for degree, _ in uncovered):
                theta = b.evaluate(f)
                kernel = theta.kernel().T
                rest = [(degree, m) for degree, m in uncovered if degree != f.degree() or m @ kernel]
                if len(rest) < len(uncovered):
                    uncovered, misses = rest, 0
                    tests.append((word, f, theta))
    return tests
