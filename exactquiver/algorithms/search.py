"""What the searches of one call share, and the two things a search can find."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from ..linalg.fields import QI
from ..linalg.finite import FiniteField, FiniteMatrix
from ..linalg.lifting import Lifting
from ..linalg.working import blas_fields, working_fields
from ..proofs import Proof
from ..quivers.module import Exact, ExactSub, is_real


@dataclass(frozen=True)
class Semistable:
    """No subrepresentation has positive weight. A run of doubling can go on to give the arrows of its inverse."""

    proof: Proof
    inverse_arrows: Callable[[], list[FiniteMatrix]] | None = None


@dataclass(frozen=True)
class Destabilized:
    """A subrepresentation of positive weight."""

    sub: ExactSub


Outcome = Semistable | Destabilized


class Maximizers(NamedTuple):
    smallest: ExactSub
    largest: ExactSub
    proof: Proof


class Choices(ABC):
    """The algorithm asked for, and a supply of working fields and scalars.

    The deterministic algorithms run code that takes this type. It has no generator of random numbers, so a method that
    needs one takes a `Search`, and the type checker keeps it out of their way.
    """

    algorithm: str
    seed = 0
    uses_floats = False  # for exact products through BLAS, and in lattice reduction

    def lifting(self, V: Exact) -> Lifting:
        return Lifting(V.field, is_real(V), self.uses_floats)

    def preserves(self, V: Exact, sub: ExactSub) -> bool:
        """Whether to accept lifted subspaces as a subrepresentation."""
        return V.escaping_arrow(sub) is None

    def fields(self, *modules: Exact, large: bool = False) -> Iterator[FiniteField]:
        """Working fields for modules over one field, Q(i) by default, in which no denominator vanishes.

        `large` says that the work repays loading NumPy. Such fields serve linear algebra only.
        """
        denominators = {m.den for module in modules for _, _, m in module.maps}
        supply = blas_fields if large and self.uses_floats else working_fields
        fields = supply(modules[0].field if modules else QI, self.seed)
        return (field for field in fields if all(den % field.p for den in denominators))

    @abstractmethod
    def scalars(self, rows: int, cols: int, bits: int = 24) -> list[list[int]]:
        """Positive integers, as good as generic."""


class Search(Choices):
    """Choices at random, from a seed."""

    uses_floats = True
    is_first = True  # false in a new attempt after bad luck, which must not reuse the primes of the first

    def __init__(self, algorithm: str = "auto", seed: int = 0) -> None:
        self.algorithm, self.seed, self.rng = algorithm, seed, Random(seed)

    def preserves(self, V: Exact, sub: ExactSub) -> bool:
        return V.seems_to_preserve(sub)

    def scalars(self, rows: int, cols: int, bits: int = 24) -> list[list[int]]:
        draw = self.rng.getrandbits
        return [[draw(bits) + 1 for _ in range(cols)] for _ in range(rows)]
