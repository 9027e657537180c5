"""Relations between the paths of a quiver, and their values in a module."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from itertools import groupby
from typing import Any, NamedTuple

from ... import typeset
from ...entries.elements import FieldElement
from ...entries.fields import ExactField, entry_text
from ...linalg.base import Entry
from ..module import Exact
from ..quiver import Quiver

Path = tuple[int, ...]  # the numbers of its arrows, in the order in which it takes them


class Equation(NamedTuple):
    """A combination of paths from one vertex to one vertex, which must vanish. The longest path comes first."""

    tail: int
    head: int
    terms: tuple[tuple[Path, Entry], ...]

    def opposite(self) -> Equation:
        return equation(self.head, self.tail, ((path[::-1], c) for path, c in self.terms))

    def monic(self, K: ExactField) -> Equation:
        first = FieldElement._of(self.terms[0][1], K)
        return self._replace(terms=tuple((path, (FieldElement._of(c, K) / first)._entry()) for path, c in self.terms))

    def value(self, V: Exact) -> Any:
        total = V.field.sparse(V.dims[self.head], V.dims[self.tail])
        for path, c in self.terms:
            total += along(V, self.tail, path).times(c)
        return total


class Relation(NamedTuple):
    """What a user wrote. It falls into one equation for each pair of vertices between which it has paths."""

    text: str
    equations: tuple[Equation, ...]

    @property
    def shown(self) -> str:
        return typeset.name(self.text if len(self.text) <= 60 else self.text[:57] + "...")


def equation(tail: int, head: int, terms: Iterable[tuple[Path, Entry]]) -> Equation:
    nonzero = ((path, c) for path, c in terms if any(c[:-1]))
    return Equation(tail, head, tuple(sorted(nonzero, key=lambda term: (-len(term[0]), term[0]))))


def along(V: Exact, start: int, path: Path) -> Any:
    """The matrix of a path. A run of one loop is taken by repeated squaring."""
    product = None
    for a, run in groupby(path):
        power = m = V.maps[a][2]
        for bit in bin(len(list(run)))[3:]:
            power = power @ power @ m if bit == "1" else power @ power
        product = power if product is None else power @ product
    return V.field.identity(V.dims[start]) if product is None else product


def spelt(equations: Iterable[Equation], quiver: Quiver, K: ExactField) -> str:
    """Text that is read back as these equations."""
    names = {arrow.name for arrow in quiver.arrows}

    def scalar(c: Entry) -> str:
        text = entry_text(c, K)
        if not any(c[1:-1]):
            return text
        return f"{{{text}}}" if names & {"a", "i"} or "i" in text else f"({text})"

    return summed(equations, lambda start, path: path_text(quiver, start, path), scalar)


def summed(equations: Iterable[Equation], word: Callable[[int, Path], str], scalar: Callable[[Entry], str]) -> str:
    """The sum of all terms, with the given spelling of paths and of coefficients."""
    text = ""
    for tail, _, terms in equations:
        for path, c in terms:
            factor = {"1": "", "-1": "-"}.get(coefficient := scalar(c), coefficient + "*")
            text += ("" if factor.startswith("-") else "+") + factor + word(tail, path)
    return text.removeprefix("+")


def path_text(quiver: Quiver, start: int, path: Path) -> str:
    if not path:
        name = str(quiver.vertices[start])
        is_free = re.fullmatch(r"\w+", name) and all(arrow.name != f"e_{name}" for arrow in quiver.arrows)
        return "e_" + (name if is_free else _quoted(name))
    runs = ((quiver.arrows[a].name, len(list(run))) for a, run in groupby(path))
    names = ((name if re.fullmatch(r"[^\W\d]\w*", name) else _quoted(name), n) for name, n in runs)
    return "*".join(name if n == 1 else f"{name}^{n}" for name, n in names)


def _quoted(name: str) -> str:
    return "'" + name.replace("'", "''") + "'"
