"""Numbers, matrices and proofs as Coq terms. Numerals are read as BigZ, unless marked or known to be natural."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from math import lcm
from textwrap import indent
from typing import Any

from ..linalg.base import Field, Mat, coefficients_of
from ..linalg.exact import fmpz
from ..linalg.finite import FiniteField
from ..progress import checkpoint
from ..quivers.module import Exact, ExactSub
from ..quivers.weight import Rational
from .rules import ByCombination, ByFlag, BySigns, Doubling, Frame, Maximality, Proof, Step, Terms, Words

WIDTH = 100  # of a term that is kept on one line


def remark(text: str) -> str:
    """A user's text, fit for a comment: with no character that opens or closes a comment or a string."""
    return re.sub(r"[^A-Za-z0-9_ .,:+'/^-]", lambda match: f"<U+{ord(match[0]):04X}>", text)


def integer(x: int) -> str:
    return f"({fmpz(x)})" if x < 0 else str(fmpz(x))


def row(numbers: Iterable[int]) -> str:
    return _line([str(fmpz(x)) for x in numbers])


def naturals(numbers: Iterable[int]) -> str:
    return row(numbers) + "%nat"


def _line(items: Sequence[str]) -> str:
    return f"[:: {'; '.join(items)}]" if items else "[::]"


def _fits(text: str) -> bool:
    return len(text) <= WIDTH and "\n" not in text


def sequence(terms: Iterable[str]) -> str:
    items = list(terms)
    if _fits(line := _line(items)):
        return line
    return "[:: " + indent(";\n".join(items), "    ").lstrip() + "]"


def applied(name: str, *arguments: str) -> str:
    if _fits(line := " ".join([name, *arguments])):
        return f"({line})"
    return f"({name}\n" + indent("\n".join(arguments), "  ") + ")"


def definition(name: str, kind: str, term: str) -> str:
    return f"Definition {name} : {kind} :=\n{indent(term, '  ')}."


def base_field(K: Field[Any]) -> str:
    return applied("BaseField", integer(K.characteristic), row(K.modulus or (0, 1)))


def table(m: Mat) -> str:
    """The numerator of a matrix, by its coefficients of 1, a, a^2, ... up to the last that is not 0."""
    checkpoint("writing for Coq")
    cells = [[c * (m.den // entry[-1]) for c in coefficients_of(entry, m.field.degree)] for entry in m.entries()]
    parts = [[cell[k] for cell in cells] for k in range(m.field.degree)]
    while len(parts) > 1 and not any(parts[-1]):
        parts.pop()
    return sequence(sequence(row(part[i * m.cols : (i + 1) * m.cols]) for i in range(m.rows)) for part in parts)


def bases(sub: ExactSub) -> str:
    return sequence(table(space.basis) for space in sub)


def representation(V: Exact, arrow_names: Sequence[str]) -> str:
    arrows = (
        f"(* arrow {a}: {remark(name)} *)\n" + applied(f"Arrow {tail} {head}", table(m), integer(m.den))
        for a, (name, (tail, head, m)) in enumerate(zip(arrow_names, V.maps))
    )
    return applied("Representation", naturals(V.dims), sequence(arrows))


def cleared(values: Sequence[Rational]) -> tuple[tuple[int, ...], int]:
    """The numerators over the least common denominator, and that denominator."""
    denominator = lcm(*(x.denominator for x in values))
    return tuple(int(x * denominator) for x in values), denominator


def weight(values: Sequence[Rational]) -> str:
    numerators, denominator = cleared(values)
    return applied("Weight", row(numerators), integer(denominator))


def _frame(frame: Frame) -> str:
    g, h, c = frame
    return "Identity" if g.rows == g.cols else applied("Frame", table(g), table(h), integer(c))


def _working_field(field: FiniteField) -> str:
    relation = [-c % field.p for c in field.modulus[:-1]]
    while relation and not relation[-1]:  # a short one saves Coq steps
        relation.pop()
    return applied("WorkingField", integer(field.p), str(field.degree), row(relation), row(field.digits(field.root)))


def doubling(witness: Doubling) -> str:
    plan, ratio = witness.plan, witness.ratio
    weight = [-w if plan.dual else w for w in plan.weight]
    return applied(
        "Doubling",
        sequence(map(_frame, witness.frames)),
        _working_field(witness.field),
        "true" if plan.dual else "false",
        f"({integer(ratio.numerator)}, {integer(ratio.denominator)})",
        applied("Plan", row(weight), naturals(plan.order), f"{plan.ports} {plan.spare} {plan.seed}"),
    )


def proof(p: Proof) -> str:
    match p:
        case BySigns():
            return "BySigns"
        case Doubling():
            return applied("ByDoubling", doubling(p))
        case ByFlag(middle, lower, upper):
            return applied("ByFlag", bases(middle), proof(lower), proof(upper))
        case ByCombination(c, t, first, rest):
            return applied(
                "ByCombination", integer(c.denominator), integer(c.numerator), row(t), proof(first), proof(rest)
            )


def maximality(witness: Maximality) -> str:
    multiple, *bounds = witness
    return applied("Maximality", integer(multiple), *map(proof, bounds))


def words(witness: Words) -> str:
    def terms(combination: Terms) -> str:
        return _line([f"({k}%nat, {integer(c)})" for k, c in combination])

    def program(steps: Sequence[Step]) -> str:
        return sequence(f"({terms(left)}, {terms(right)})" for left, right in steps)

    return applied("Words", program(witness.preparation), program(witness.steps), row(witness.column), row(witness.row))
