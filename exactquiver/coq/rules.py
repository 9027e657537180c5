"""The witnesses that the library checks. A proof bounds an integer weight on the subrepresentations of a factor U/L."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..linalg.base import Mat
from ..linalg.finite import FiniteField
from ..proofs import Plan
from ..quivers.module import ExactSub
from ..quivers.weight import Integers


class Frame(NamedTuple):
    """At one vertex, maps without denominators to and from the factor. On U/L their product is the multiplier."""

    outward: Mat
    inward: Mat
    multiplier: int


@dataclass(frozen=True)
class BySigns:
    """The bound is the positive part of the weight, taken at U/L."""


@dataclass(frozen=True)
class Doubling:
    """The bound is 0: the plan passes over the field. On the factor, the weight is `ratio` times the plan's."""

    frames: list[Frame]
    field: FiniteField
    ratio: Fraction
    plan: Plan


@dataclass(frozen=True)
class ByFlag:
    """The bound is the sum of those for middle/L and U/middle."""

    middle: ExactSub
    lower: Proof
    upper: Proof


@dataclass(frozen=True)
class ByCombination:
    """For the weight s and the coefficient a/c: `first` bounds t, and `rest` bounds c s - a t."""

    coefficient: Fraction
    weight: Integers
    first: Proof
    rest: Proof


Proof = BySigns | Doubling | ByFlag | ByCombination


class Maximality(NamedTuple):
    """For maximizers S and T: bounds for M s - dim on S, for s on T/S, and for M s + dim on V/T."""

    multiple: int
    below: Proof
    middle: Proof
    above: Proof


Terms = list[tuple[int, int]]  # a combination of matrices: the position of each in a list, and the code of its scalar
Step = tuple[Terms, Terms]  # puts the product of two combinations in front of the list


class Words(NamedTuple):
    """The preparation ends in a matrix for which the column and the row are cyclic, and the steps in their product."""

    preparation: list[Step]
    steps: list[Step]
    column: list[int]
    row: list[int]
