"""Simple extensions k[a]/(f) of a prime field k. A matrix is the list of its coefficients of 1, a, a^2, ..."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain
from math import lcm
from typing import Any, TypeVar

from .base import Cells, Entry, Field, Mat, coefficients_of
from .exact import QQ
from .fields import finite_field
from .finite import FiniteField, FiniteMatrix

E = TypeVar("E", bound="ExtensionMatrix")


class Extension(Field[Any]):
    base: Field[Any]

    def of_powers(self, powers: Sequence[Any]) -> Any:
        """The sum of powers[j] a^j, for any number of matrices over the prime field."""
        raise NotImplementedError

    def _remainder(self, powers: Sequence[Any]) -> list[Any]:
        """Divide by the modulus, from the highest power down."""
        *lower, leading = self.modulus
        result = [*powers, *[powers[0] * 0] * (self.degree - len(powers))]
        while len(result) > self.degree:
            if top := result.pop():
                for j, c in enumerate(lower, len(result) - self.degree):
                    if c:
                        result[j] = result[j] - top.times((c, leading))
        return result

    def sparse(self, rows: int, cols: int, ones: Sequence[tuple[int, int]] = ()) -> Any:
        return self.of_powers([self.base.sparse(rows, cols, ones)])

    def assemble(self, rows: int, cols: int, parts: Sequence[Any], arrange: Callable[[list[Cells]], Cells]) -> Any:
        def coefficient(j: int) -> Any:
            given = [part.powers[j] for part in parts]
            return self.base.assemble(rows, cols, given, arrange) if any(given) else self.base.sparse(rows, cols)

        return self.of_powers([coefficient(j) for j in range(self.degree)])

    def stack(self, parts: Sequence[Any], cols: int) -> Any:
        return self.of_powers([self.base.stack([part.powers[j] for part in parts], cols) for j in range(self.degree)])


class ExtensionMatrix(Mat):
    field: Any

    def __init__(self, field: Extension, powers: list[Any]) -> None:
        self.field, self.powers = field, powers
        self.rows, self.cols = powers[0].rows, powers[0].cols

    def _each(self: E, operation: Callable[[Any], Any]) -> E:
        return type(self)(self.field, [operation(part) for part in self.powers])

    def _convolved(self: E, factors: Sequence[Any], multiply: Callable[[Any, Any], Any], cols: int) -> E:
        """The product with the sum of factors[j] a^j."""
        powers = [self.field.base.sparse(self.rows, cols)] * (len(self.powers) + len(factors) - 1)
        right = [(j, y) for j, y in enumerate(factors) if y]
        for i, x in enumerate(self.powers):
            for j, y in right if x else ():
                powers[i + j] = powers[i + j] + multiply(x, y)
        return self.field.of_powers(powers)

    def __matmul__(self: E, other: E) -> E:
        return self._convolved(other.powers, lambda x, y: x @ y, other.cols)

    def times(self: E, scalar: Entry) -> E:
        coefficients = coefficients_of(scalar, self.field.degree)
        return self._convolved(coefficients, lambda x, c: x.times((c, scalar[-1])), self.cols)

    def __add__(self: E, other: E) -> E:
        return type(self)(self.field, [x + y for x, y in zip(self.powers, other.powers)])

    def __sub__(self: E, other: E) -> E:
        return type(self)(self.field, [x - y for x, y in zip(self.powers, other.powers)])

    def __bool__(self) -> bool:
        return any(self.powers)

    @property
    def T(self: E) -> E:
        return self._each(lambda part: part.T)

    @property
    def is_rational(self) -> bool:
        return not any(self.powers[1:])

    def _gathered(self: E, indices: Sequence[int]) -> E:
        return self._each(lambda part: part.take_rows(indices))

    def split_rows(self: E, height: int = 1) -> list[E]:
        runs = zip(*(part.split_rows(height) for part in self.powers))
        return [type(self)(self.field, list(powers)) for powers in runs]

    def spread_rows(self: E, indices: Sequence[int], rows: int) -> E:
        return self._each(lambda part: part.spread_rows(indices, rows))

    def _restricted(self) -> Any:
        """The rows times 1, a, a^2, ... over the prime field, each entry spelt out as its coefficients."""
        d, multiples = self.field.degree, [self]
        while len(multiples) < d:
            multiples.append(self.field.of_powers([self.powers[0] * 0, *multiples[-1].powers]))

        def interleaved(cells: list[Cells]) -> Cells:
            return list(chain.from_iterable(chain.from_iterable(zip(*cells[j : j + d])) for j in range(0, d * d, d)))

        parts = [part for multiple in multiples for part in multiple.powers]
        return self.field.base.assemble(d * self.rows, d * self.cols, parts, interleaved)

    def echelon(self: E) -> tuple[E, tuple[int, ...]]:
        """Over the prime field the pivots come in runs of d, and the first row of each run is an echelon row."""
        d = self.field.degree
        if self.is_rational:
            reduced, pivots = self.powers[0].echelon()
            return self.field.of_powers([reduced]), pivots
        reduced, pivots = self._restricted().echelon()
        firsts = reduced.take_rows(range(0, len(pivots), d))
        powers = [firsts.take_cols(range(j, d * self.cols, d)) for j in range(d)]
        return self.field.of_powers(powers), tuple(j // d for j in pivots[::d])

    def solve(self: E, right: E) -> E | None:
        if not self.is_rational or not right.cols:
            return super().solve(right)
        powers = [self.powers[0].solve(part) if part or not j else part for j, part in enumerate(right.powers)]
        return None if powers[0] is None else type(self)(self.field, powers)

    def rank(self) -> int:
        return self.powers[0].rank() if self.is_rational else self._restricted().rank() // self.field.degree


class NumberField(Extension):
    characteristic = 0
    base = QQ

    def __init__(self, modulus: tuple[int, ...]) -> None:
        self.modulus = modulus

    def of_powers(self, powers: Sequence[Any]) -> NumberMatrix:
        return NumberMatrix(self, self._remainder(powers))

    def matrix(self, rows: int, cols: int, integers: Sequence[int]) -> NumberMatrix:
        return self.of_powers([QQ.matrix(rows, cols, integers)])

    def from_entries(self, rows: int, cols: int, entries: Sequence[Entry]) -> NumberMatrix:
        den = lcm(*{entry[-1] for entry in entries})
        scaled = [(coefficients_of(entry, self.degree), den // entry[-1]) for entry in entries]
        numerators = (QQ.matrix(rows, cols, [c[j] * factor for c, factor in scaled]) for j in range(self.degree))
        return self.of_powers([part.divided_by(den) for part in numerators])


class NumberMatrix(ExtensionMatrix):
    def __init__(self, field: Extension, powers: list[Any]) -> None:
        super().__init__(field, powers)
        self.den = lcm(*(part.den for part in powers))

    def __mul__(self, scalar: int) -> NumberMatrix:
        return self._each(lambda part: part * scalar)

    @property
    def parts(self) -> list[Any]:
        """The numerator's coefficients of 1, a, a^2, ..., as FLINT's integer matrices."""
        return [part.re * (self.den // part.den) for part in self.powers]

    @property
    def numerator(self) -> NumberMatrix:
        return self * self.den

    def entry(self, i: int, j: int) -> Entry:
        return *(int(part.re[i, j]) * (self.den // part.den) for part in self.powers), self.den

    def entries(self) -> list[Entry]:
        return [(*map(int, c), self.den) for c in zip(*(part.entries() for part in self.parts))]


class GaloisField(Extension, FiniteField):
    """GF(p^k) for k > 1, where p or k is too large for `arrays` and `binary`."""

    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        FiniteField.__init__(self, p, modulus)
        self.base: FiniteField = finite_field(p)

    def of_powers(self, powers: Sequence[Any]) -> GaloisMatrix:
        return GaloisMatrix(self, self._remainder(powers))

    def matrix(self, rows: int, cols: int, integers: Sequence[int]) -> GaloisMatrix:
        codes = [n % self.size for n in integers]
        units = (self.p**j for j in range(self.degree))
        return self.of_powers([self.base.matrix(rows, cols, [n // unit for n in codes]) for unit in units])

    def of_integers(self, integers: Any) -> GaloisMatrix:
        return self.of_powers([self.base.of_integers(integers)])


class GaloisMatrix(ExtensionMatrix, FiniteMatrix):
    def over(self, field: Any) -> GaloisMatrix:
        return GaloisMatrix(field, self.powers)

    def __mul__(self, scalar: int) -> GaloisMatrix:
        return self._convolved(self.field.digits(scalar % self.field.size), lambda x, c: x * c, self.cols)

    def integers(self) -> list[int]:
        codes, p = self.powers[-1].integers(), self.field.p
        for part in reversed(self.powers[:-1]):
            codes = [code * p + digit for code, digit in zip(codes, part.integers())]
        return codes

    def code(self, i: int, j: int) -> int:
        return self.field.code([part.code(i, j) for part in self.powers])
