"""Relations between paths, and a problem whose representations satisfy them."""

from __future__ import annotations

import json
from typing import Any, NamedTuple

from ..arithmetic.base import Field, Matrix
from ..rejection import require
from ..syntax import array, index, indices, record, row
from .matrices import matrix
from .representation import Problem, Representation

Path = tuple[int, ...]  # its arrows, in the order in which it takes them


class Relation(NamedTuple):
    """A combination of paths from the tail to the head. Each coefficient is a 1 x 1 matrix."""

    tail: int
    head: int
    terms: list[tuple[Path, Matrix]]


def scalars(K: Field, data: Any, count: int) -> list[Matrix]:
    given = matrix(K, data, "the coefficients", 1, count)
    return [given.select([0], [j]).lowest_terms() for j in range(count)]


def products(V: Representation, start: int, path: Path) -> list[Matrix]:
    """The matrices of all beginnings of the path, from the trivial one to itself."""
    found = [V.field.identity(V.dims[start])]
    for a in path:
        found.append(V.arrows[a][2] * found[-1])
    return found


def satisfies(V: Representation, relations: list[Relation]) -> bool:
    for t, h, terms in relations:
        value = V.field.zero(V.dims[h], V.dims[t])
        for path, c in terms if value.rows and value.cols else []:
            value += products(V, t, path)[-1].times(c)
        if value:
            return False
    return True


class BoundProblem(Problem):
    """A problem with relations, which all its representations satisfy."""

    def __init__(self, data: Any, needs: str) -> None:
        Problem.__init__(self, data, needs)
        self.relations = list(map(self._relation, array(data["relations"], "the relations")))
        for V in [self.V, self.other] if "other" in data else [self.V]:
            self.require_module(V)

    def require_module(self, V: Representation) -> None:
        require(satisfies(V, self.relations), "relations-hold", "a representation violates a relation")

    def path(self, data: Any) -> Path:
        return tuple(index(a, "an arrow of a path", len(self.ends)) for a in row(data, "a path"))

    def require_path(self, tail: int, path: Path, head: int) -> None:
        joined = [tail, *(self.ends[a][1] for a in path)] == [*(self.ends[a][0] for a in path), head]
        require(joined, "path-joined", "the arrows of a path do not lead from its start to its end")

    def _relation(self, data: Any) -> Relation:
        ends, words, coefficients = record(data, "a relation", "ends words coefficients")
        tail, head = indices(ends, "the ends of a relation", self.count, 2)
        paths = list(map(self.path, array(words, "the paths of a relation")))
        for path in paths:
            self.require_path(tail, path, head)
        return Relation(tail, head, list(zip(paths, scalars(self.field, coefficients, len(paths)))))

    def algebra(self) -> str:
        """In words. Relations are spelt out if they are short, with paths from left to right."""
        if not self.relations:
            return "the path algebra"
        if sum(len(path) + 3 for relation in self.relations for path, _ in relation.terms) > 150:
            return "the path algebra modulo the given relations"
        return "the path algebra modulo " + ", ".join(map(self._spelt, self.relations))

    def _spelt(self, relation: Relation) -> str:
        text = ""
        for path, c in relation.terms:
            names = [self.arrow_names[a] for a in path]
            word = "*".join(name if name.isascii() and name.isidentifier() else json.dumps(name) for name in names)
            entry = self.field.show_entry(c)
            factor = {"1": "", "-1": "-"}.get(entry, f"{entry}*" if entry.lstrip("-").isdigit() else f"{{{entry}}}*")
            sign, factor = (" - ", factor[1:]) if factor.startswith("-") else (" + ", factor)
            text += sign + (factor + word if word else factor.removesuffix("*") or "1")
        return ("-" * text.startswith(" - ") + text[3:]) or "0"
