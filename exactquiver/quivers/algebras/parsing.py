"""Read a relation from text, by recursive descent. Nothing is evaluated as code."""

from __future__ import annotations

import re
from collections import defaultdict

from ... import limits
from ...entries.elements import FieldElement
from ...entries.fields import Field
from ...entries.scalars import MOST_BITS, as_entry
from ...errors import ExactQuiverError, InputError, brief, located, suggestion
from ...linalg.base import Entry
from ...progress import checkpoint
from ..assembly import ends_of
from ..quiver import Quiver
from .relations import Path, Relation, equation

LETTERS = 1_000_000  # in one relation, once it is multiplied out. Each term counts as ten more

_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_NAME = r"[^\W\d]\w*(?:\(\s*-?[0-9]+(?:\^[0-9]+)?\s*\))?"  # also sqrt(2), E(3), Z(2^2)
_TOKEN = re.compile(rf"{_NUMBER}|(?:e_)?'(?:[^']|'')*'|\{{[^{{}}]*\}}|{_NAME}|\*\*|\S")
_SIGNS = {"\u2212": "-", "\u2013": "-", "\u00b7": "*", "\u22c5": "*", "**": "^"}

Term = tuple[int, int, Path]  # tail, head and arrows
CONSTANT: Term = (-1, -1, ())  # a scalar that is not yet tied to a vertex
Sum = dict[Term, FieldElement]


class RelationReader:
    """Reads relations for one quiver and field. A name is an arrow if it can be, and otherwise a vertex or a scalar."""

    def __init__(self, quiver: Quiver, field: Field) -> None:
        self.quiver, self.field = quiver, field
        self.arrows = {a.name: (t, h, (k,)) for k, (a, (t, h)) in enumerate(zip(quiver.arrows, ends_of(quiver)))}
        self.one = FieldElement._of((1, 1), field._exact)
        self.tokens: list[str] = []

    def read(self, text: object) -> Relation:
        if not isinstance(text, str):
            raise InputError(f'a relation is text, such as "a*b-c*d", not {brief(text)}')
        try:
            limits.enforce(len(text), 10 * LETTERS, "its length")
            self.tokens = [_SIGNS.get(token, token) for token in _TOKEN.findall(text)][::-1]
            value = self.sum(0)
            if self.takes("="):
                value = _added(value, self.scaled(self.sum(0), -self.one))
            if self.tokens:
                raise self.unexpected()
            parts: dict[tuple[int, int], list[tuple[Path, Entry]]] = defaultdict(list)
            for (t, h, path), c in self.at_vertices(value).items():
                parts[t, h].append((path, c._entry()))
        except ExactQuiverError as error:
            raise located(error, f"relation {brief(text)}") from None
        return Relation(text, tuple(equation(t, h, terms) for (t, h), terms in sorted(parts.items())))

    def at_vertices(self, value: Sum) -> Sum:
        """A constant stands for a multiple of the identity at the vertex where the other paths start and end."""
        if (c := value.pop(CONSTANT, None)) is None:
            return value
        count, ends = len(self.quiver.vertices), {(t, h) for t, h, _ in value}
        closed = {t for t, h in ends if t == h} if count > 1 else set(range(count))
        is_local = len(closed) == len(ends) == 1 and all(path for _, _, path in value)  # 1 - e_v is not meant to be 0
        if len(closed) < count and not is_local:
            example = f"e_{self.quiver.vertices[min(closed or {0})]}"
            raise InputError(
                "a constant needs closed paths of positive length at one vertex, or closed paths at every vertex; name "
                f"the trivial paths that it multiplies, such as {brief(example)}"
            )
        return _added(value, {(v, v, ()): c for v in closed})

    def peek(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def takes(self, token: str) -> bool:
        return self.peek() == token and bool(self.tokens.pop())

    def unexpected(self) -> InputError:
        token = self.peek()
        hint = "; write * between factors" if re.match(r"[\w({]|'.", token) else ""
        hint = "; give a list of relations" if token in (",", ";") else hint
        return InputError(f"unexpected {brief(token)}{hint}" if token else "it ends too early")

    def sum(self, depth: int) -> Sum:
        limits.enforce(depth, limits.NESTING, "its nesting")
        value = self.product(depth)
        letters = _letters(value)
        while self.peek() in ("+", "-"):
            more = self.product(depth)
            limits.enforce(letters := letters + _letters(more), LETTERS, "its size, multiplied out,")
            value = _added(value, more)
        return value

    def product(self, depth: int) -> Sum:
        value = self.signed(depth)
        while self.peek() in ("*", "/"):
            divided, factor = self.tokens.pop() == "/", self.signed(depth)
            value = self.times(value, self.inverse(factor) if divided else factor)
        return value

    def signed(self, depth: int) -> Sum:
        sign = self.one
        while self.peek() in ("+", "-"):
            sign = -sign if self.tokens.pop() == "-" else sign
        value = self.atom(depth)
        if self.takes("^"):
            value = self.power(self.inverse(value) if self.takes("-") else value)
        return self.scaled(value, sign)

    def power(self, base: Sum) -> Sum:
        if not re.fullmatch("[0-9]{1,18}", self.peek()):
            raise InputError("an exponent must be an integer")
        limits.enforce(n := int(self.tokens.pop()), limits.EXPONENT, "the exponent")
        value = {CONSTANT: self.one}
        for bit in bin(n)[2:]:
            value = self.times(value, value)
            value = self.times(value, base) if bit == "1" else value
        return value

    def atom(self, depth: int) -> Sum:
        if self.takes("("):
            value = self.sum(depth + 1)
            if not self.takes(")"):
                raise self.unexpected()
            return value
        if not re.match(r"\.?\w|['{].", self.peek(), re.DOTALL):
            raise self.unexpected()
        token = self.tokens.pop()
        if token[0] in "{.0123456789":
            return self.scalar(token.strip("{}"))
        if token[0] == "'":
            return {self.arrows[self.quiver.arrows[self.quiver._arrow_index(_unquoted(token))].name]: self.one}
        if token in self.arrows:
            return {self.arrows[token]: self.one}
        if token.startswith("e_"):
            v = self.quiver._index(_unquoted(token[2:]), "a trivial path")
            return {(v, v, ()): self.one}
        try:
            return self.scalar(token)
        except InputError:
            joined = len(token) > 1 and set(token) <= self.arrows.keys()
            hint = f"write {'*'.join(token)}" if joined else suggestion(token, list(self.arrows))
            raise InputError(f"{brief(token)} is no arrow, and no number of {self.field}; {hint}") from None

    def scalar(self, text: str) -> Sum:
        c = FieldElement._of(as_entry(text, self.field), self.field._exact)
        return {CONSTANT: c} if c else {}

    def scaled(self, value: Sum, c: FieldElement) -> Sum:
        return value if c is self.one else {term: c * d for term, d in value.items()}

    def inverse(self, value: Sum) -> Sum:
        if not value:
            raise InputError(f"it divides by zero in {self.field}")
        if set(value) != {CONSTANT}:
            raise InputError("only scalars have inverses; for that of x, add an arrow y with x*y-1 and y*x-1")
        return self.scalar(f"1/({value[CONSTANT]!r})")  # the reader of entries limits the size of an inverse

    def times(self, left: Sum, right: Sum) -> Sum:
        checkpoint("reading the relations")
        starting: dict[int, Sum] = defaultdict(dict)
        for term, c in right.items():
            starting[term[0]][term] = c
        product: Sum = {}
        letters = 0
        for (t, h, path), c in left.items():
            following = right if h < 0 else starting[h] | starting[-1]
            letters += _letters(following) + len(path) * len(following)
            limits.enforce(letters, LETTERS, "its size, multiplied out,")
            for (start, end, rest), d in following.items():
                _added(product, {(start if t < 0 else t, h if end < 0 else end, path + rest): _bounded(c * d)})
        if left and right and not letters:  # the product is 0, which is hardly what was meant
            first, second = (brief(self.quiver.vertices[v]) for v in (next(iter(left))[1], next(iter(right))[0]))
            raise InputError(
                f"one factor ends at vertex {first} and the next starts at {second}; paths run from left to right, so "
                "a*b is a followed by b"
            )
        return product


def _unquoted(token: str) -> str:
    return token[1:-1].replace("''", "'") if token.startswith("'") else token


def _letters(value: Sum) -> int:
    return sum(len(path) + 10 for _, _, path in value)


def _bounded(c: FieldElement) -> FieldElement:
    limits.enforce(max(x.bit_length() for x in c._entry()), MOST_BITS, "the bit length of a coefficient")
    return c


def _added(value: Sum, more: Sum) -> Sum:
    """In place."""
    for term, c in more.items():
        if total := _bounded(value.pop(term) + c) if term in value else c:
            value[term] = total
    return value
