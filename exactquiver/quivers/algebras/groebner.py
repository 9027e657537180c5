"""A Gröbner basis of an ideal in a path algebra, by Buchberger's algorithm, and the paths that it leaves.

A path is a string here, whose letters are its vertices and its arrows in turn. So a path runs through another exactly
if that is a substring, even a trivial one. Paths are ordered by length, and then as strings.
"""

from __future__ import annotations

from bisect import insort
from collections.abc import Callable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import Any, NamedTuple

import flint
from gmpy2 import mpq

from ...entries.elements import FieldElement
from ...entries.fields import ExactField
from ...errors import LimitError
from ...linalg.base import Entry
from ...progress import checkpoint
from .relations import Equation, Path

Polynomial = dict[str, Any]  # the coefficient of each path


class WorkSpentError(LimitError):
    """Buchberger's algorithm has not ended within the work allowed."""


class Multiple(NamedTuple):
    """c u f w, for the polynomial f with this number. The strings lack the vertices at which they meet f."""

    coefficient: Any
    left: str
    number: int
    right: str


class Scalars(NamedTuple):
    """The quickest type that holds the coefficients, and the cost of an operation with one."""

    of: Callable[[Entry], Any]
    entry: Callable[[Any], Entry]
    cost: Callable[[Any], int]


def _scalars(K: ExactField, equations: Sequence[Equation]) -> Scalars:
    if any(any(c[1:-1]) for equation in equations for _, c in equation.terms):
        return Scalars(lambda c: FieldElement._of(c, K), FieldElement._entry, lambda x: 5 + _words(*x._entry()))
    if K.characteristic:
        ring: Any = flint.fmpz_mod_ctx(K.characteristic)
        return Scalars(lambda c: ring(c[0]) / c[-1], lambda x: (int(x), 1), lambda _: 1)
    return Scalars(
        lambda c: mpq(c[0], c[-1]),
        lambda x: (int(x.numerator), int(x.denominator)),
        lambda x: 1 + _words(x.numerator, x.denominator),
    )


def _words(*numbers: int) -> int:
    return sum(n.bit_length() for n in numbers) // 64


class GroebnerBasis:
    """`polynomials` has the given equations, and then their consequences, each a sum of multiples of earlier ones.

    `leading` maps the leading paths of the basis to the numbers of its members, which are monic. The *normal* paths,
    those that run through no leading path, are a basis of the algebra.
    """

    def __init__(
        self, K: ExactField, vertices: int, ends: Sequence[tuple[int, int]], equations: Sequence[Equation], work: float
    ) -> None:
        """Raises `WorkSpentError` after so much work, since the basis may be infinite."""
        self.vertices, self.ends, self.scalars, self.work = vertices, ends, _scalars(K, equations), work
        self.one = self.scalars.of((1, 1))
        self.leaving: list[list[int]] = [[] for _ in range(vertices)]
        self.entering: list[list[int]] = [[] for _ in range(vertices)]
        for a, (t, h) in enumerate(ends):
            self.leaving[t].append(a)
            self.entering[h].append(a)
        self.polynomials = [{self.word(t, path): self.scalars.of(c) for path, c in terms} for t, _, terms in equations]
        self.derivations: dict[int, list[Multiple]] = {}
        self.leading: dict[str, int] = {}
        self._complete()
        self.work = inf

    def word(self, start: int, path: Path) -> str:
        return chr(start) + "".join(chr(self.vertices + a) + chr(self.ends[a][1]) for a in path)

    def arrows(self, letters: str) -> Path:
        return tuple(ord(x) - self.vertices for x in letters if ord(x) >= self.vertices)

    def followed(self, word: str, a: int) -> str:
        return word + chr(self.vertices + a) + chr(self.ends[a][1])

    def preceded(self, word: str, a: int) -> str:
        return chr(self.ends[a][0]) + chr(self.vertices + a) + word

    def _spend(self, work: int) -> None:
        checkpoint("seeking a basis of the algebra")
        self.work -= work
        if self.work < 0:
            raise WorkSpentError(
                "no basis of the algebra was found, so it is not known whether its dimension is finite; to search "
                "longer, call A.basis(time_limit=seconds) first"
            )

    def _complete(self) -> None:
        """Short paths are treated first, so a finite basis is found if there is one."""
        waiting: list[tuple[int, int, str, list[Multiple]]] = []
        ticket = count()
        for k, f in enumerate(self.polynomials):
            heappush(waiting, (max(map(len, f)), next(ticket), "", [Multiple(self.one, "", k, "")]))
        while waiting:
            _, _, overlap, steps = heappop(waiting)
            if overlap and self._is_redundant(overlap, steps):
                continue
            if not (f := self._reduced({}, steps)):
                continue
            lead, number = next(iter(f)), len(self.polynomials)
            inverse = self.one / f[lead]
            self.polynomials.append({word: c * inverse for word, c in f.items()})
            self.derivations[number] = [step._replace(coefficient=step.coefficient * inverse) for step in steps]
            for old in [old for old in self.leading if lead in old]:
                heappush(waiting, (0, next(ticket), "", [Multiple(self.one, "", self.leading.pop(old), "")]))
            self.leading[lead] = number
            for other in self.leading:
                for first, second in dict.fromkeys([(lead, other), (other, lead)]):
                    for overlap, steps in self._overlaps(first, second):
                        heappush(waiting, (len(overlap), next(ticket), overlap, steps))

    def _overlaps(self, first: str, second: str) -> Iterator[tuple[str, list[Multiple]]]:
        """Each path that starts with `first` and ends with `second`, sharing an arrow; and its two reductions."""
        i, j, at = self.leading[first], self.leading[second], 0
        self._spend(1)
        if len(self.polynomials[i]) + len(self.polynomials[j]) == 2 or len(second) < 3:
            return
        while (at := first.find(second[:3], at + 1)) > 0:
            self._spend(1 + len(first) // 200)
            if second.startswith(first[at:]):
                left, right = first[:at], second[len(first) - at :]
                yield first + right, [Multiple(self.one, "", i, right), Multiple(-self.one, left, j, "")]

    def _is_redundant(self, overlap: str, steps: list[Multiple]) -> bool:
        """If a leading path lies strictly inside, the overlap follows from two shorter ones: the chain criterion."""
        if any(next(iter(self.polynomials[step.number])) not in self.leading for step in steps):
            return True
        return self._divisor(overlap[2:-2]) is not None

    def _divisor(self, word: str) -> str | None:
        self._spend(1 + len(self.leading) * (30 + len(word)) // 1000)
        return next(filter(word.__contains__, self.leading), None)

    def _reduced(self, f: Polynomial, steps: list[Multiple]) -> Polynomial:
        """The normal form of f plus these multiples, leading path first. The multiples used are added to `steps`."""
        order, normal = sorted((len(word), word) for word in f), {}

        def add(step: Multiple) -> None:
            c, left, number, right = step
            self._spend(len(self.polynomials[number]) * self.scalars.cost(c))
            for middle, d in self.polynomials[number].items():
                if (word := left + middle + right) in f:
                    f[word] += c * d
                else:
                    f[word] = c * d
                    insort(order, (len(word), word))

        for step in steps:
            add(step)
        while order:
            word = order.pop()[1]
            if f[word] and (lead := self._divisor(word)) is not None:
                left, _, right = word.partition(lead)
                steps.append(Multiple(-f[word], left, self.leading[lead], right))
                add(steps[-1])
            if c := f.pop(word):
                normal[word] = c
        return normal

    def normal_form(self, word: str) -> dict[str, Entry]:
        return {path: self.scalars.entry(c) for path, c in self._reduced({word: self.one}, []).items()}

    def normal_paths(self, v: int, ending: bool = False) -> list[str]:
        """Those that start at v, or end there, in order. They must be finitely many."""
        leading = tuple(self.leading)
        found = [] if chr(v) in self.leading else [chr(v)]
        for word in found:  # the list grows
            if ending:
                longer = (self.preceded(word, a) for a in self.entering[ord(word[0])])
                found += [path for path in longer if not path.startswith(leading)]
            else:
                longer = (self.followed(word, a) for a in self.leaving[ord(word[-1])])
                found += [path for path in longer if not path.endswith(leading)]
        return sorted(found, key=lambda word: (len(word), word))

    def dimension(self) -> int | float:
        """The number of normal paths. How one can go on depends only on its longest end that begins a leading path."""
        leading = tuple(self.leading)
        trivial = [chr(v) for v in range(self.vertices) if chr(v) not in self.leading]
        states = {*trivial, *(lead[:n] for lead in leading for n in range(1, len(lead), 2))}
        moves: dict[str, list[str]] = {}
        for state in states:
            longer = (self.followed(state, a) for a in self.leaving[ord(state[-1])])
            normal = (word for word in longer if not word.endswith(leading))
            moves[state] = [next(word[k:] for k in range(0, len(word), 2) if word[k:] in states) for word in normal]
        continuations: dict[str, int] = {}
        try:
            for state in TopologicalSorter(moves).static_order():
                continuations[state] = 1 + sum(continuations[after] for after in moves[state])
        except CycleError:
            return inf
        return sum(continuations[state] for state in trivial)
