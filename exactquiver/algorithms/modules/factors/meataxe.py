"""Composition factors, after Parker, and Holt and Rees (Testing modules for irreducibility, 1994). Vectors are rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count, islice
from typing import NamedTuple

from ....linalg.finite import FiniteMatrix, Polynomial
from ....quivers.module import Modular, ModularSub, annihilator
from ...turns import finished
from ..hom.equations import Solutions
from ..hom.standard_basis import StandardBasis, spin
from .words import Elements

CHOICES = 3  # factors of a characteristic polynomial, from the least degree up, of which one is used


class Simple:
    """A simple module, with a standard basis spun from a vector that the polynomial of one word kills.

    A homomorphism sends that vector to one with the same property, which leaves few unknowns.
    """

    def __init__(self, elements: Elements, word: int, polynomial: Polynomial, kernel: FiniteMatrix) -> None:
        self.elements, self.word, self.polynomial, self.kernel = elements, word, polynomial, kernel
        self.size = elements.V.size

    @cached_property
    def _basis(self) -> StandardBasis:
        return spin(self.elements.V, (0, self.kernel.take_rows([0])))

    def images(self, V: Modular, candidates: FiniteMatrix) -> FiniteMatrix:
        """A basis of the vectors, in the span of these rows, to which a homomorphism sends the first vector."""
        solutions = finished(Solutions(self._basis, V, {0: candidates}).solving(self.elements.words.rng))
        return solutions.on_vector(0, self.kernel.take_rows([0]))

    def homomorphism(self, V: Modular, image: FiniteMatrix) -> FiniteMatrix:
        """For one of the `images`. It acts on rows."""
        return self._basis.inverses[0] @ V.field.stack(self._basis.walk(V, [image])[0], V.size)

    def isomorphism_to(self, other: Elements) -> FiniteMatrix | None:
        """For a module of the same dimension."""
        kernel = other[self.word].evaluate(self.polynomial).kernel()
        if kernel.rows != self.kernel.rows or not (images := self.images(other.V, kernel)):
            return None
        return self.homomorphism(other.V, images.take_rows([0]))

    @cached_property
    def own_images(self) -> FiniteMatrix:
        return self.kernel if self.kernel.rows == 1 else self.images(self.elements.V, self.kernel)

    @property
    def degree(self) -> int:
        """That of its field of endomorphisms: the number of its conjugate summands over the algebraic closure."""
        return self.own_images.rows


def _generated(V: Modular, rows: FiniteMatrix) -> ModularSub | None:
    """The submodule, unless it is 0 or V."""
    sub = V.generated([(0, rows)])
    return sub if 0 < sub[0].dim < V.size else None


def primary_part(f: Polynomial, polynomial: Polynomial) -> Polynomial:
    """The greatest power of an irreducible f that divides the polynomial."""
    return polynomial.gcd(f.pow_mod(polynomial.degree(), polynomial))


def _split(elements: Elements) -> ModularSub | Simple:
    """A proper submodule, or the proof that there is none."""
    V = elements.V
    for k in count():
        b, charpoly = elements[k], elements.charpoly(k)
        powers = ((f, primary_part(f, charpoly)) for f in islice(elements.field.factors(charpoly), CHOICES))
        f, power = min(powers, key=lambda pair: pair[1].degree())
        theta = b.evaluate(f)
        kernel = theta.kernel()
        vector = kernel.take_rows([0])
        if sub := _generated(V, vector):
            copies = min(kernel.rows, V.size // (2 * sub[0].dim))  # many copies are split near the middle
            return copies > 1 and _generated(V, kernel.take_rows(range(copies))) or sub
        if sub := _generated(V.dual, theta.left_kernel().take_rows([0])):
            return annihilator(sub)
        if kernel.rows == f.degree():  # Norton's test
            return Simple(elements, k, f, kernel)
        # A self-extension may hide from all kernels. A commutator falls into its radical (Ivanyos and Lux, 2000).
        c = elements[k + 1].T
        if sub := _generated(V, b.T.applied(charpoly // power, vector @ c @ b.T - vector @ b.T @ c)):
            return sub
    raise AssertionError("the words are endless")


class Factor(NamedTuple):
    """A factor of V. Its simple module is isomorphic to it, by sending the unit vectors to the rows."""

    simple: Simple
    rows: FiniteMatrix
    places: Sequence[int]  # as many coordinates of V; if V is a total space, they lie at the vertices of the rows


def composition_series(whole: Elements) -> Iterator[Factor]:
    """From the lowest factor up. Isomorphic factors have the same `simple`."""
    V = whole.V
    known: dict[tuple[int, ...], list[Simple]] = {}  # by the characteristic polynomial of the first word
    pending = [(V, V.field.identity(V.size), list(range(V.size)))] if V.size else []
    while pending:
        module, rows, places = pending.pop()
        elements = whole if module is V else Elements(module, whole.words)
        alike = known.setdefault(tuple(elements.field.codes(elements.charpoly(0))), [])
        if copy := next(((S, f) for S in alike if (f := S.isomorphism_to(elements))), None):
            yield Factor(copy[0], copy[1] @ rows, places)
        elif isinstance(found := _split(elements), Simple):
            alike.append(found)
            yield Factor(found, rows, places)
        else:
            (space,) = found
            pending.append((module.quotient(found), rows.take_rows(space.free), [places[j] for j in space.free]))
            pending.append((module.restricted(found), space.basis @ rows, [places[j] for j in space.pivots]))
