"""Relations and resolutions as docs/certificates/extensions.md has them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..linalg.base import Field
from ..quivers.algebras.groebner import GroebnerBasis
from ..quivers.algebras.projectives import Projectives
from ..quivers.algebras.relations import Equation
from ..quivers.module import Exact
from .encoding import Json, matrices, matrix, row


def relations(K: Field[Any], equations: Sequence[Equation]) -> list[Json]:
    def written(t: int, h: int, terms: Any) -> Json:
        coefficients = K.from_entries(1, len(terms), [c for _, c in terms])
        return {"ends": [t, h], "words": [row(path) for path, _ in terms], "coefficients": matrix(coefficients)}

    return [written(*equation) for equation in equations]


def module(V: Exact) -> Json:
    return {"dimensions": list(V.dims), "matrices": matrices(m for _, _, m in V.maps)}


class Syzygy(NamedTuple):
    """The kernel of a surjection from the sum of the projectives at these vertices, with its inclusion."""

    vertices: Sequence[int]
    onto: Sequence[Any]
    kernel: Exact
    into: Sequence[Any]

    def json(self) -> Json:
        maps = {"onto": matrices(self.onto), "into": matrices(self.into)}
        return {"generators": list(self.vertices), "kernel": module(self.kernel), **maps}


def _consequences(K: Field[Any], basis: GroebnerBasis) -> list[Json]:
    """Those that lead to the Gröbner basis, numbered anew after the relations."""
    needed = set(basis.leading.values())
    for k in reversed(basis.derivations):
        if k in needed:
            needed.update(step.number for step in basis.derivations[k])
    kept = [k for k in range(len(basis.polynomials)) if k in needed or k not in basis.derivations]
    numbers = {k: number for number, k in enumerate(kept)}

    def written(steps: Sequence[Any]) -> Json:
        coefficients = K.from_entries(1, len(steps), [basis.scalars.entry(step.coefficient) for step in steps])
        multiples = [[row(basis.arrows(u)), numbers[k], row(basis.arrows(w))] for _, u, k, w in steps]
        return {"multiples": multiples, "coefficients": matrix(coefficients)}

    return [written(basis.derivations[k]) for k in kept if k in basis.derivations]


def resolution(projectives: Projectives, steps: Sequence[Syzygy]) -> Json:
    used = sorted({v for step in steps for v in step.vertices})
    return {
        "consequences": _consequences(projectives.K, projectives.basis),
        "projectives": [[v, module(projectives[v].module)] for v in used],
        "syzygies": [step.json() for step in steps],
    }
