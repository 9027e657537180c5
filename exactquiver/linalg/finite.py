"""What all finite fields share. An integer n is the code of the element whose coefficients are its base-p digits."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from copy import copy
from functools import cached_property
from itertools import count
from math import isqrt
from random import Random
from typing import Any, TypeVar

import flint

from ..progress import checkpoint
from .base import Entry, Field, Mat, coefficients_of, others

F = TypeVar("F", bound="FiniteMatrix")
Polynomial = Any  # one of FLINT's, over the field


class FiniteField(Field["FiniteMatrix"]):
    """GF(p^k). As a working field, it receives the problem's field by sending its generator to `root`."""

    def __init__(self, p: int, modulus: tuple[int, ...] = ()) -> None:
        self.p = self.characteristic = p
        self.modulus, self.root = modulus, 0
        self.size: int = p**self.degree

    @property
    def generator(self) -> int:
        """The code of a; 0 in a prime field, which has no generator."""
        return self.p if self.degree > 1 else 0

    def with_root(self, root: int) -> FiniteField:
        field = copy(self)
        field.root = root
        return field

    def __copy__(self) -> FiniteField:
        field = object.__new__(type(self))
        field.__dict__.update(self.__dict__)
        return field

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.p, self.modulus), {"root": self.root}

    def digits(self, code: int) -> list[int]:
        """The coefficients of 1, a, a^2, ... of an element."""
        return [code // self.p**k % self.p for k in range(self.degree)]

    def code(self, coefficients: Sequence[Any]) -> int:
        value = 0
        for c in reversed(coefficients):
            value = value * self.p + int(c) % self.p
        return value

    def inverse(self, code: int) -> int:
        if self.degree == 1:
            return pow(code, -1, self.p)
        return self.code(self.scalars(self.digits(code)).inverse().to_list())

    def code_of(self, entry: Entry) -> int:
        inverse = 1 if entry[-1] == 1 else pow(entry[-1], -1, self.p)
        return self.code([c * inverse for c in coefficients_of(entry, self.degree)])

    def from_entries(self, rows: int, cols: int, entries: Sequence[Entry]) -> FiniteMatrix:
        codes = {entry: self.code_of(entry) for entry in set(entries)}
        return self.matrix(rows, cols, [codes[entry] for entry in entries])

    def random(self, rows: int, cols: int, rng: Random) -> FiniteMatrix:
        """With independent uniform entries."""
        return self.matrix(rows, cols, [rng.randrange(self.size) for _ in range(rows * cols)])

    @cached_property
    def scalars(self) -> Any:
        """FLINT's form of an extension field."""
        ring: Any = flint.fmpz_mod_poly_ctx(self.p)
        return flint.fq_default_ctx(modulus=ring(list(self.modulus)), check_modulus=False)

    def polynomial(self, codes: Sequence[int]) -> Polynomial:
        """With these coefficients, the constant first."""
        if self.degree == 1:
            return flint.nmod_poly(list(codes), self.p) if self.p < 2**64 else self._polynomials(list(codes))
        elements = {c: self.scalars(self.digits(c)) for c in set(codes)}
        return self._polynomials([elements[c] for c in codes])

    @cached_property
    def _polynomials(self) -> Any:
        return flint.fmpz_mod_poly_ctx(self.p) if self.degree == 1 else flint.fq_default_poly_ctx(self.scalars)

    def codes(self, polynomial: Polynomial) -> list[int]:
        if self.degree == 1:
            return list(map(int, polynomial.coeffs()))
        return [self.code(c.to_list()) for c in polynomial.coeffs()]

    def factors(self, f: Polynomial) -> Iterator[Polynomial]:
        """The distinct monic irreducible factors by increasing degree. The first cost far less than factoring f.

        Those of degree d are the ones that divide x^(q^d) - x, once the lower ones are gone.
        """
        x = power = self.polynomial([0, 1])
        for d in count(1):
            checkpoint()
            n = f.degree()  # past log n a degree seldom has a factor, and over a large field each step is dear
            if n < 2 * d or d > n.bit_length() or (d - 1) * self.size.bit_length() > n:
                yield from sorted((g for g, _ in f.factor()[1]), key=lambda g: g.degree())
                return
            power = (power % f).pow_mod(self.size, f)
            common = f.gcd(power - x)
            yield from (g for g, _ in common.factor()[1])
            while common.degree() > 0:
                f //= common
                common = f.gcd(common * common)

    def of_integers(self, integers: Any) -> FiniteMatrix:
        """The image of one of FLINT's integer matrices."""
        return self.matrix(integers.nrows(), integers.ncols(), [int(x) % self.p for x in integers.entries()])

    def reduce(self, matrix: Any) -> FiniteMatrix:
        """The image of a matrix over the problem's field, whose denominator p must not divide."""
        if isinstance(matrix, FiniteMatrix):
            return self._embedded(matrix)
        *lower, value = map(self.of_integers, matrix.parts)
        for part in reversed(lower):
            value = value * self.root + part
        return value if matrix.den == 1 else value * pow(matrix.den, -1, self.p)

    def _embedded(self, matrix: FiniteMatrix) -> FiniteMatrix:
        K, shape = matrix.field, (matrix.rows, matrix.cols)
        if self == K and self.root == self.generator:
            return matrix.over(self)
        codes = matrix.integers()
        if K.degree == 1:
            return self.matrix(*shape, codes)
        root = self.scalars(self.digits(self.root))
        images = {c: self.code(self.polynomial(K.digits(c))(root).to_list()) for c in set(codes)}
        return self.matrix(*shape, [images[c] for c in codes])


class FiniteMatrix(Mat):
    __slots__ = ("field",)
    field: FiniteField
    den = 1

    @abstractmethod
    def integers(self) -> list[int]:
        """The codes of the entries, row by row."""

    @abstractmethod
    def code(self, i: int, j: int) -> int: ...

    @abstractmethod
    def over(self: F, field: Any) -> F:
        """The same matrix, with an equal field that may know another root."""

    def coefficients(self) -> list[Sequence[int]]:
        """For each power of the generator, its coefficients in the entries, row by row. They may come as bytes."""
        codes, p = self.integers(), self.field.p
        return [[c // p**k % p for c in codes] for k in range(self.field.degree)] if self.field.degree > 1 else [codes]

    def entry(self, i: int, j: int) -> Entry:
        return *self.field.digits(self.code(i, j)), 1

    def entries(self) -> list[Entry]:
        codes = self.integers()
        entries = {c: (*self.field.digits(c), 1) for c in set(codes)}
        return [entries[c] for c in codes]

    def nonzero(self) -> list[bool]:
        return list(map(bool, self.integers()))

    def __reduce__(self) -> tuple[Any, ...]:
        return self.field.matrix, (self.rows, self.cols, self.integers())

    def split_rows(self, height: int = 1) -> list[Any]:
        codes, n = self.integers(), self.cols
        return [self.field.matrix(height, n, codes[i * n : (i + height) * n]) for i in range(0, self.rows, height)]

    def times(self: F, scalar: Entry) -> F:
        return self * self.field.code_of(scalar)

    @property
    def is_rational(self) -> bool:
        return self.field.degree == 1 or max(self.integers(), default=0) < self.field.p

    def evaluate(self, polynomial: Polynomial) -> FiniteMatrix:
        """A polynomial at this square matrix, by Horner's scheme in a power of it (Paterson and Stockmeyer)."""
        codes = self.field.codes(polynomial) or [0]
        step = isqrt(len(codes))
        powers = [self.field.identity(self.rows), self]
        while len(powers) <= step:
            powers.append(powers[-1] @ self)
        pieces = (codes[at : at + step] for at in reversed(range(0, len(codes), step)))
        value, *lower = (self.field.combination(piece, powers[: len(piece)]) for piece in pieces)
        for term in lower:
            value = value @ powers[step] + term
        return value

    def applied(self, polynomial: Polynomial, rows: FiniteMatrix) -> FiniteMatrix:
        """rows @ f(self), by Horner's scheme on the rows alone."""
        value, *lower = (rows * c for c in reversed(self.field.codes(polynomial) or [0]))
        for term in lower:
            value = value @ self + term
        return value

    def order_of(self, row: FiniteMatrix) -> Polynomial:
        """The least monic f with row @ f(self) = 0. It divides the minimal polynomial."""
        return self.krylov(row)[0]

    def krylov(self, row: FiniteMatrix, modulo: Any = None) -> tuple[Polynomial, FiniteMatrix]:
        """The order f of a row x modulo an invariant `GrowingSpan`, and the deg f rows x, x A, x A^2, ..."""
        field, chain = self.field, [row]
        while True:
            checkpoint()
            for _ in range(min(3 * len(chain), self.cols + 1 - len(chain))):
                chain.append(chain[-1] @ self)
            rows = field.stack(chain, self.cols)
            relations = (rows if modulo is None else modulo.residual(rows)).left_kernel()
            if relations.rows:  # the first relation involves the fewest powers, and is monic
                order = field.polynomial(relations.take_rows([0]).integers())
                return order, rows.take_rows(range(order.degree()))

    def charpoly(self) -> Polynomial:
        """The product of the orders of unit vectors, each modulo the invariant subspace that the earlier ones span."""
        product, span = self.field.polynomial([1]), self.field.span(self.cols)
        while not span.is_full:
            order, chain = self.krylov(self.field.units(others(span.pivots, self.cols)[:1], self.cols), span)
            product *= order
            span.add(chain)
        return product

    def minpoly(self) -> Polynomial:
        """For a divisor f, the order of any row in the image of f(self) divides the rest of the minimal polynomial."""
        field, rng = self.field, Random(0)
        product, image = field.polynomial([1]), field.identity(self.rows)
        while image:
            order = self.order_of(field.random(1, self.rows, rng) @ image)
            product *= order
            if product.degree() == self.rows:
                break
            image = image @ self.evaluate(order)
        return product
