"""Writing numbers, matrices, flags and the composite rules in the certificate format of docs/certificates.md."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from ..linalg.exact import QI, QMatrix
from ..linalg.modular import PrimeField
from ..quivers.module import Exact, ExactSub, Module
from ..quivers.weight import Rational, primitive
from ..typeset import digits, number

Json = dict[str, Any]
Layer = list[tuple[QMatrix, QMatrix]]  # at each vertex, a basis and its dual functionals, as rows


def row(values: Iterable[int]) -> str:
    return " ".join(map(digits, values))


def rows(table: Iterable[Iterable[int]]) -> list[str]:
    """For integers of a few words at most."""
    return [" ".join(map(str, line)) for line in table]


def numbers(values: Iterable[Rational]) -> list[str]:
    return [number(x) for x in values]


def matrix(m: QMatrix) -> Json:
    data: Json = {"re": rows(m.re.tolist())}
    if m.im is not None:
        data["im"] = rows(m.im.tolist())
    if m.den != 1:
        data["den"] = digits(m.den)
    return data


def matrices(blocks: Iterable[QMatrix]) -> list[Json]:
    return [matrix(m) for m in blocks]


def field(F: PrimeField) -> str:
    return f"{F.p} {F.root}"


def layers(V: Exact, steps: Sequence[ExactSub]) -> list[Layer]:
    """The layers of the flag 0 <= steps[0] <= ... <= steps[-1] = V."""
    return [[a.layer(b) for a, b in zip(lower, upper)] for lower, upper in zip([V.zero(), *steps], steps)]


def adapted(V: Exact, parts: Sequence[Layer]) -> tuple[list[QMatrix], list[QMatrix]]:
    """At each vertex, the bases of consecutive layers as columns, and their functionals as rows."""
    bases, duals = ([QI.stack([layer[v][side] for layer in parts], n) for v, n in enumerate(V.dims)] for side in (0, 1))
    return [basis.T for basis in bases], duals


def subquotient(V: Exact, parts: Sequence[Layer]) -> Exact:
    """Consecutive layers in the adapted basis."""
    bases, duals = adapted(V, parts)
    return Module(QI, [basis.cols for basis in bases], [(t, h, duals[h] @ m @ bases[t]) for t, h, m in V.maps])


def flag(V: Exact, steps: Sequence[ExactSub]) -> Json:
    parts = layers(V, steps)
    return {
        "layers": [[basis.rows for basis, _ in layer] for layer in parts],
        "bases": [matrices(layer[v][0] for layer in parts) for v in range(len(V.dims))],
        "duals": [matrices(layer[v][1] for layer in parts) for v in range(len(V.dims))],
    }


def subrepresentation(V: Exact, sub: ExactSub) -> Json:
    return flag(V, [sub, V.full()])


def by_signs() -> Json:
    return {"rule": "signs"}


def by_flag(V: Exact, steps: Sequence[ExactSub], factors: Sequence[Json]) -> Json:
    return factors[0] if len(steps) == 1 else {"rule": "flag", "flag": flag(V, steps), "factors": list(factors)}


def encoded_terms(terms: Iterable[tuple[Rational, Sequence[Rational], Json]], unit: Rational = 1) -> list[Any]:
    return [[number(unit * c), numbers(weight), proof] for c, weight, proof in terms]


def by_combination(
    sigma: Sequence[Rational], dims: Sequence[int], terms: Sequence[tuple[Rational, Sequence[Rational], Json]]
) -> Json:
    """`terms` holds (coefficient, weight, proof) and adds up to sigma. A rule sees the primitive multiple of sigma."""
    unit = next((Fraction(p) / s for p, s in zip(primitive(sigma, dims), sigma) if p), 1)
    return {"rule": "combination", "terms": encoded_terms(terms, unit)}
