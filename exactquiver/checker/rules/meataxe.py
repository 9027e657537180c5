"""Words in the arrows and the inverse arrows, over a working field: their kernels and their traces."""

from __future__ import annotations

from functools import reduce
from operator import add
from typing import Any

from ..arithmetic.base import Matrix
from ..arithmetic.modular import FiniteField, closure, evaluated
from ..rejection import require, within
from ..syntax import array, index, row, table


def words_at(loops: list[Matrix], one: Matrix, words: Any) -> list[Matrix]:
    """Each is x y + z, for three combinations of 1, the loops and the earlier words."""
    terms = [one, *loops]
    within((len(terms) + len(array(words, "the words"))) * one.rows**2, "entries")
    for word in words:
        lines = table(word, "a word", 3, len(terms))
        x, y, z = (reduce(add, [m * c for m, c in zip(terms, line) if c], one * 0) for line in lines)
        terms.append(x * y + z)
    return terms[1 + len(loops) :]


def count_eigenvalues(field: FiniteField, phi: Matrix, polynomial: Any, vector: Any) -> int:
    """A lower bound, for a matrix that is diagonalizable over the algebraic closure."""
    n, one = phi.rows, field.identity(phi.rows)
    value = derivative = field.zero(n, n)
    for c in reversed(row(polynomial, "a polynomial")):
        value, derivative = value * phi + one * c, derivative * phi + value
    simple = not value and derivative.rank() == n
    require(simple, "diagonalizable", "an eigenvalue is not a simple root of a polynomial that kills the endomorphism")
    return closure(field, [n], [(0, 0, phi.transpose())], [(0, field.matrix([row(vector, "a vector", n)], n))])


def require_norton(loops: list[Matrix], one: Matrix, words: Any, tests: Any, eigenspaces: int) -> None:
    """Kernels that generate meet each eigenspace. If they have no greater dimension, they meet each in a line."""
    field, n, elements = one.field, one.rows, words_at(loops, one, words)
    within(len(array(tests, "the tests")) * n * n, "entries")
    pairs = (array(test, "a test", 2) for test in tests)
    thetas = [evaluated(row(f, "a polynomial"), elements[index(k, "a word", len(elements))]) for k, f in pairs]
    for side in (lambda m: m, lambda m: m.transpose()):  # V, then its dual
        kernels = field.stack([side(theta).kernel() for theta in thetas], n)
        require(kernels.rows <= eigenspaces, "kernel-lines", "the kernels are larger than a line for each eigenspace")
        fan = field.beside([side(m).transpose() for m in loops or [one]], n)
        spanned = closure(field, [n], [(0, 0, fan)], [(0, kernels)])
        require(spanned == n, "kernel-spins", "the kernels do not generate the whole space")
