"""GF(p^k) for odd p below 2^23, on floating-point arrays: products through BLAS are exact there, and slices are free.

An array has the shape (k, rows, cols). It holds the coefficients of 1, a, a^2, ..., as residues of about least size.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from random import Random
from typing import Any

import numpy as np

from .base import Cells, others
from .elimination import eliminated, for_flint
from .fields import finite_field
from .finite import FiniteField, FiniteMatrix, Polynomial
from .numerics import LIMB, Array, engage, limbs_of
from .subspace import BlockSpan

CHARPOLY_BY_FLINT = 100  # rows up to which the way to FLINT costs less than a Krylov chain


class ArrayField(FiniteField):
    dtype: Any

    def __init__(self, p: int, modulus: tuple[int, ...] = ()) -> None:
        super().__init__(p, modulus)
        self.k = self.degree
        # Up to these bounds a quotient by p is found so well that no residue exceeds p/2 + 2.
        self.dtype, bound = (np.float32, 2**22) if p < 128 else (np.float64, 2**53 - 2**24)
        self.inner = bound // (self.k * (p // 2 + 2) ** 2) - 2  # terms in one sum of products
        self._reciprocal, self._negative = np.array(1 / p, self.dtype), np.array(-p, self.dtype)
        # Fields are copied for each root, and the copies share these.
        self.multiplication = lru_cache(maxsize=1024)(self._multiplication)
        self.division = lru_cache(maxsize=256)(self._division)

    def reduced(self, array: Array) -> Array:
        """Residues of about least size. A multiple of p becomes exactly 0."""
        quotients = array * self._reciprocal
        np.rint(quotients, quotients)
        quotients *= self._negative
        quotients += array
        return quotients

    def zeros(self, rows: int, cols: int) -> Array:
        return np.zeros((self.k, rows, cols), self.dtype)

    @cached_property
    def _powers(self) -> Array:
        """Column j has the coefficients of a^j, for j up to 2k - 2."""
        columns = [[1] + [0] * (self.k - 1)]
        while len(columns) < 2 * self.k - 1:
            *lower, top = columns[-1]
            columns.append([(x - top * c) % self.p for x, c in zip([0, *lower], self.modulus)])
        return self.reduced(np.array(columns, self.dtype).T.copy())

    @cached_property
    def _structure(self) -> Array:
        """Entry (i, j, l) is the coefficient of a^i in a^j a^l."""
        return self._powers[:, np.add.outer(np.arange(self.k), np.arange(self.k))]

    def residue(self, n: int) -> int:
        return (n + self.p // 2) % self.p - self.p // 2

    def _multiplication(self, code: int) -> Array:
        """The k x k matrix by which an element acts on columns of coefficients."""
        coefficients = np.array([self.residue(c) for c in self.digits(code)], self.dtype)
        return coefficients[None] if self.k == 1 else self.reduced(self._structure @ coefficients)

    def _division(self, *coefficients: float) -> Array:
        """Sends the coefficients of y, as a row, to the matrix of multiplication by y over this element, as a row."""
        inverse = self.multiplication(self.inverse(self.code(coefficients)))
        return inverse if self.k == 1 else self.reduced(self._structure.reshape(-1, self.k) @ inverse).T

    def product(self, left: Array, right: Array, start: Array = None) -> Array:
        """left @ right + start."""
        engage()
        if self.k == 1 and start is None and left.shape[2] <= self.inner:
            return self.reduced(left @ right)
        for at in range(0, max(left.shape[2], 1), self.inner):
            x, y = left[:, :, at : at + self.inner], right[:, at : at + self.inner]
            total = x @ y if self.k == 1 else self._convolved(x, y)
            if start is not None:
                total += start
            start = self.reduced(total)
        return start

    def _convolved(self, left: Array, right: Array) -> Array:
        """The product as a polynomial in a, with the powers from a^k on rewritten."""
        k, rows, cols = self.k, left.shape[1], right.shape[2]
        tall = left.reshape(k * rows, left.shape[2])
        powers = np.zeros((2 * k - 1, rows * cols), self.dtype)
        for j in range(k):
            powers[j : j + k] += (tall @ right[j]).reshape(k, rows * cols)
        return (powers[:k] + np.dot(self._powers[:, k:], self.reduced(powers[k:]))).reshape(k, rows, cols)

    def _array(self, integers: Sequence[int]) -> Array:
        """The coefficients of the elements with these codes, one column each."""
        if self.size >= 2**62:
            digits = [self.digits(n % self.size) for n in integers]
            return self.reduced(np.array(digits, self.dtype).reshape(-1, self.k).T.copy())
        try:
            codes = np.fromiter(integers, np.int64, len(integers))
        except OverflowError:
            codes = np.array([n % self.size for n in integers], np.int64)
        return self.reduced(np.array([codes // self.p**j % self.p for j in range(self.k)], self.dtype))

    def matrix(self, rows: int, cols: int, integers: Sequence[int]) -> ArrayMatrix:
        return ArrayMatrix(self, self._array(integers).reshape(self.k, rows, cols))

    def random(self, rows: int, cols: int, rng: Random) -> ArrayMatrix:
        words = np.frombuffer(rng.randbytes(8 * self.k * rows * cols), "<u8") % np.uint64(self.p)
        return ArrayMatrix(self, self.reduced(words.astype(self.dtype)).reshape(self.k, rows, cols))

    def sparse(self, rows: int, cols: int, ones: Sequence[tuple[int, int]] = ()) -> ArrayMatrix:
        array = self.zeros(rows, cols)
        if ones:
            array[0].put([i * cols + j for i, j in ones], 1)
        return ArrayMatrix(self, array)

    def assemble(
        self, rows: int, cols: int, parts: Sequence[Any], arrange: Callable[[list[Cells]], Cells]
    ) -> ArrayMatrix:
        cells = [arrange([part.array[j].ravel().tolist() for part in parts]) for j in range(self.k)]
        return ArrayMatrix(self, np.array(cells, self.dtype).reshape(self.k, rows, cols))

    def stack(self, parts: Sequence[Any], cols: int) -> ArrayMatrix:
        return ArrayMatrix(self, np.concatenate([m.array for m in parts if m.rows] or [self.zeros(0, cols)], 1))

    def beside(self, parts: Sequence[Any], rows: int) -> ArrayMatrix:
        return ArrayMatrix(self, np.concatenate([m.array for m in parts if m.cols] or [self.zeros(rows, 0)], 2))

    def flattened(self, parts: Sequence[Any], size: int) -> ArrayMatrix:
        return self.stack([part.reshaped(1, size) for part in parts], size)

    def placed(self, rows: int, cols: int, blocks: Sequence[tuple[int, int, Any]]) -> ArrayMatrix:
        array = self.zeros(rows, cols)
        for top, left, block in blocks:
            array[:, top : top + block.rows, left : left + block.cols] = block.array
        return ArrayMatrix(self, array)

    def combination(self, scalars: Sequence[int], matrices: Sequence[Any]) -> ArrayMatrix:
        rows, cols = matrices[0].rows, matrices[0].cols
        total: Array = None
        for at in range(0, len(matrices), self.inner):
            some = matrices[at : at + self.inner]
            factors = np.concatenate([self.multiplication(c % self.size) for c in scalars[at : at + len(some)]], 1)
            terms = np.dot(factors, np.concatenate([m.array for m in some]).reshape(self.k * len(some), rows * cols))
            total = self.reduced(terms if total is None else terms + total)
        return ArrayMatrix(self, total.reshape(self.k, rows, cols))

    def span(self, n: int) -> BlockSpan[FiniteMatrix]:
        return BlockSpan(self, n)

    def reduce(self, matrix: Any) -> FiniteMatrix:
        if isinstance(matrix, ArrayMatrix) and matrix.field.k == 1:
            return self._of_prime_field(matrix.array[0])
        if isinstance(matrix, FiniteMatrix) or self.dtype is np.float32:
            return super().reduce(matrix)
        if hasattr(matrix, "powers"):
            *lower, value = map(self.reduce, matrix.powers)
        else:
            *lower, value = map(self._of_limbs, limbs_of(matrix))
        for part in reversed(lower):
            value = value * self.root + part
        return value if hasattr(matrix, "powers") or matrix.den == 1 else value * pow(matrix.den, -1, self.p)

    def _of_prime_field(self, residues: Array) -> ArrayMatrix:
        if self.k == 1:
            return ArrayMatrix(self, residues[None])
        return ArrayMatrix(self, np.concatenate([residues[None], self.zeros(*residues.shape)[1:]]))

    def _of_limbs(self, layers: Array) -> FiniteMatrix:
        if len(layers) == 1:
            return self._of_prime_field(self.reduced(self.reduced(layers[0])))
        prime: Any = finite_field(self.p)
        units = prime.matrix(1, len(layers), [pow(2, LIMB * j, self.p) for j in range(len(layers))])
        total = prime.product(units.array, self.reduced(layers).reshape(1, len(layers), -1))
        return self._of_prime_field(total.reshape(layers.shape[1:]))


class ArrayMatrix(FiniteMatrix):
    __slots__ = ("array",)
    field: ArrayField

    def __init__(self, field: ArrayField, array: Array) -> None:
        self.field, self.array = field, array
        _, self.rows, self.cols = array.shape

    def _like(self, array: Array) -> ArrayMatrix:
        return ArrayMatrix(self.field, array)

    def over(self, field: Any) -> ArrayMatrix:
        return ArrayMatrix(field, self.array)

    @property
    def powers(self) -> list[ArrayMatrix]:
        """The coefficients of 1, a, a^2, ..., over the prime field."""
        prime: Any = finite_field(self.field.p)
        return [ArrayMatrix(prime, plane[None]) for plane in self.array]

    def __matmul__(self, other: ArrayMatrix) -> ArrayMatrix:
        return self._like(self.field.product(self.array, other.array))

    def __add__(self, other: ArrayMatrix) -> ArrayMatrix:
        return self._like(self.field.reduced(self.array + other.array))

    def __sub__(self, other: ArrayMatrix) -> ArrayMatrix:
        return self._like(self.field.reduced(self.array - other.array))

    def __mul__(self, scalar: int) -> ArrayMatrix:
        field = self.field
        if field.k == 1:
            return self._like(field.reduced(self.array * field.residue(scalar)))
        return field.combination([scalar], [self])

    def __bool__(self) -> bool:
        return bool(self.array.any())

    @property
    def T(self) -> ArrayMatrix:
        return self._like(self.array.transpose(0, 2, 1))

    @property
    def is_rational(self) -> bool:
        return not self.array[1:].any()

    def integers(self) -> list[int]:
        field = self.field
        *lower, codes = (self.array.astype(np.int64) % field.p).astype(np.int64 if field.size < 2**62 else object)
        for digits in reversed(lower):
            codes = codes * field.p + digits
        return codes.ravel().tolist()

    def coefficients(self) -> list[Sequence[int]]:
        planes, p = self.array.astype(np.int32) % self.field.p, self.field.p
        return [plane.astype(np.uint8).tobytes() if p < 256 else plane.ravel().tolist() for plane in planes]

    def code(self, i: int, j: int) -> int:
        return self.field.code(self.array[:, i, j].tolist())

    def nonzero(self) -> list[bool]:
        return self.array.any(0).ravel().tolist()

    def reshaped(self, rows: int, cols: int) -> ArrayMatrix:
        return self._like(self.array.reshape(self.field.k, rows, cols))

    def split_rows(self, height: int = 1) -> list[Any]:
        return [self._like(self.array[:, i : i + height]) for i in range(0, self.rows, height)]

    def take_rows(self, indices: Sequence[int]) -> ArrayMatrix:
        return self._like(_taken(self.array, indices, 1))

    def take_cols(self, indices: Sequence[int]) -> ArrayMatrix:
        return self._like(_taken(self.array, indices, 2))

    def spread_rows(self, indices: Sequence[int], rows: int) -> ArrayMatrix:
        array = self.field.zeros(rows, self.cols)
        array[:, list(indices)] = self.array
        return self._like(array)

    def echelon(self) -> tuple[ArrayMatrix, tuple[int, ...]]:
        rows, pivots = eliminated(self.field, self.array)
        return self._like(rows.take(sorted(range(len(pivots)), key=pivots.__getitem__), 1)), tuple(sorted(pivots))

    def kernel(self) -> ArrayMatrix:
        rows, pivots = eliminated(self.field, self.array)
        free = others(pivots, self.cols)
        basis = self.field.zeros(len(free), self.cols)
        basis[0, range(len(free)), free] = 1
        basis[:, :, pivots] = -rows.take(free, 2).transpose(0, 2, 1)
        return self._like(basis)

    def rank(self) -> int:
        return len(eliminated(self.field, self.array if self.rows <= self.cols else self.T.array)[1])

    def charpoly(self) -> Polynomial:
        if self.field.k == 1 and self.rows <= CHARPOLY_BY_FLINT:
            return for_flint(self.field, self.array).charpoly()
        return super().charpoly()


def _taken(array: Array, indices: Sequence[int], axis: int) -> Array:
    """Rows or columns. `take` would first copy all of a transposed array."""
    if isinstance(indices, range) and indices.step == 1:
        return array[:, indices.start : indices.stop] if axis == 1 else array[:, :, indices.start : indices.stop]
    if array.strides[2] > array.strides[1]:
        return array.transpose(0, 2, 1).take(indices, 3 - axis).transpose(0, 2, 1)
    return array.take(indices, axis)
