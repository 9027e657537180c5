"""The rules about stable factors. docs/certificates/stability.md says why each is a proof."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..linalg.finite import FiniteField
from ..quivers.maps import Morphism
from . import encoding
from .bounds import Proof, Table
from .encoding import Json, matrices, row, rows
from .modules import AnyPlan, BlockForm, HomBound, morphisms, optional


class Polystability(Proof):
    """A proof that a representation is a direct sum of stable ones over the algebraic closure."""


@dataclass(frozen=True)
class FewDimensions(Polystability):
    """No smaller dimension vector has weight 0. Semistability may be left to the proof around this one."""

    semistable: Proof | None

    def json(self) -> Json:
        return {"rule": "dimensions", **optional(semistable=self.semistable)}


@dataclass(frozen=True)
class Connected(Polystability):
    """A thin module has a flow for the weight whose residual graph is strongly connected."""

    amounts: Sequence[int]

    def json(self) -> Json:
        return {"rule": "connected", "flow": row(self.amounts)}


def _words(field: FiniteField, plans: Sequence[AnyPlan], words: Sequence[Table]) -> Json:
    return {"field": encoding.field(field), "plans": [plan.json() for plan in plans], "words": list(map(rows, words))}


class Separator(NamedTuple):
    """An endomorphism. Over the working field, the polynomial is its minimal one, and the order of the vector."""

    maps: Morphism
    polynomial: Sequence[int]
    vector: Sequence[int]

    def json(self) -> Json:
        return {"maps": matrices(self.maps), "polynomial": row(self.polynomial), "vector": row(self.vector)}


@dataclass(frozen=True)
class MeatAxe(Polystability):
    """Norton's test shows the module stable, or else each eigenspace of the endomorphism."""

    field: FiniteField
    plans: Sequence[AnyPlan]
    words: Sequence[Table]
    tests: Sequence[tuple[int, Sequence[int]]]  # a word and a polynomial
    endomorphism: Separator | None

    def json(self) -> Json:
        tests = [[word, row(polynomial)] for word, polynomial in self.tests]
        words = _words(self.field, self.plans, self.words)
        return {"rule": "meataxe", **words, "tests": tests, **optional(endomorphism=self.endomorphism)}


@dataclass(frozen=True)
class PolystableSum(Polystability):
    """A block diagonal form with polystable blocks."""

    form: BlockForm
    blocks: Sequence[Polystability]
    semistable: Proof | None

    def json(self) -> Json:
        blocks = [proof.json() for proof in self.blocks]
        return {"rule": "sum", "form": self.form.json(), "blocks": blocks, **optional(semistable=self.semistable)}


class Attached(NamedTuple):
    """Every homomorphism from a summand of the upper layer to the two layers is one of these, to the lower layer."""

    maps: Sequence[Morphism]
    bound: HomBound

    def json(self) -> Json:
        return {"maps": morphisms(self.maps), **self.bound.json()}


class Characters(NamedTuple):
    """Words whose traces tell apart any two blocks of one dimension vector."""

    field: FiniteField
    plans: Sequence[AnyPlan]
    words: Sequence[Table]

    def json(self) -> Json:
        return {"rule": "characters", **_words(self.field, self.plans, self.words)}
