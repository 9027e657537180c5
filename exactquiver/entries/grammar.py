"""The grammar of entries: sums, products, powers and parentheses, read by recursive descent and never as code."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Generic, TypeVar

from .. import limits
from ..errors import InputError

T = TypeVar("T")
NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"


class Grammar(ABC, Generic[T]):
    """A subclass says what the values are, and how its numbers, names and exponents are written."""

    operators: Sequence[str] = ("*", "/")  # of a product

    def read(self, tokens: Sequence[str]) -> T:
        self.tokens = list(reversed(tokens))
        value = self._sum(0)
        if self.tokens:
            raise self.unexpected()
        return value

    def peek(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def sign(self) -> int:
        sign = 1
        while self.peek() in ("+", "-"):
            sign *= -1 if self.tokens.pop() == "-" else 1
        return sign

    def _sum(self, depth: int) -> T:
        limits.enforce(depth, limits.NESTING, "the nesting of an entry")
        value = self._product(depth)
        while self.peek() in ("+", "-"):
            value = self.plus(value, self._product(depth))
        return value

    def _product(self, depth: int) -> T:
        value, divided = self._signed(depth), False
        while (token := self.peek()) in self.operators or self.is_factor(token, divided):
            if token in self.operators:
                self.tokens.pop()
            divided, factor = token[0] == "/", self._signed(depth)
            value = self.times(value, self.inverse(factor) if divided else factor)
        return value

    def _signed(self, depth: int) -> T:
        sign, value = self.sign(), self._atom(depth)
        if self.peek() in ("^", "**"):
            self.tokens.pop()
            value = self.power(value)
        return value if sign > 0 else self.negative(value)

    def _atom(self, depth: int) -> T:
        if self.peek() != "(":
            return self.word()
        self.tokens.pop()
        value = self._sum(depth + 1)
        if self.peek() != ")":
            raise self.unexpected()
        self.tokens.pop()
        return value

    @abstractmethod
    def word(self) -> T:
        """Take a number or a name."""

    @abstractmethod
    def power(self, base: T) -> T:
        """Take the exponent."""

    @abstractmethod
    def is_factor(self, token: str, divided: bool) -> bool:
        """Whether a product goes on here without its sign. After a division that may be ambiguous, and an error."""

    @abstractmethod
    def unexpected(self) -> InputError: ...

    @abstractmethod
    def plus(self, x: T, y: T) -> T: ...

    @abstractmethod
    def times(self, x: T, y: T) -> T: ...

    @abstractmethod
    def negative(self, x: T) -> T: ...

    @abstractmethod
    def inverse(self, x: T) -> T: ...
