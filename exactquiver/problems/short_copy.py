"""The module on which a question about subrepresentations is answered: V itself, or a better copy of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .. import proofs
from ..algorithms.search import Search
from ..linalg.subspace import has_long_minors, with_basis
from ..proofs import Json, Proof
from ..quivers.module import Exact, ExactSub
from ..quivers.weight import Rational

if TYPE_CHECKING:
    from ..proofs.modules import BlockForm
    from ..quivers.maps import Morphism

SMALL = 50  # the total dimension below which all echelon bases are short enough


@dataclass(frozen=True)
class Model:
    """V itself. Each method turns something about `module` into the same about V."""

    module: Exact

    def sub(self, sub: ExactSub) -> ExactSub:
        return sub

    def flag(self, steps: Sequence[ExactSub]) -> Json:
        return self.written_flag(proofs.flag(self.module, steps))

    def written_flag(self, flag: Json) -> Json:
        return flag

    def bound(self, proof: Proof) -> Proof:
        return proof

    def embedding(self, f: Morphism) -> Morphism:
        return f

    def functionals(self, v: int, rows: Any) -> Any:
        return rows

    def form(self, form: BlockForm, search: Search) -> BlockForm:
        return form


@dataclass(frozen=True)
class ShortModel(Model):
    """V in a basis where it is block diagonal with short entries, and so are its subrepresentations."""

    diagonal: BlockForm

    def sub(self, sub: ExactSub) -> ExactSub:
        pairs = zip(sub, self.diagonal.basis)
        return tuple(with_basis(space.basis @ P.T) if 0 < space.dim < space.ambient else space for space, P in pairs)

    def written_flag(self, flag: Json) -> Json:
        return self.diagonal.carried(flag)

    def bound(self, proof: Proof) -> Proof:
        return proofs.Carried(self.flag([self.module.full()]), proof)

    def embedding(self, f: Morphism) -> Morphism:
        return [P @ m for P, m in zip(self.diagonal.basis, f)]

    def functionals(self, v: int, rows: Any) -> Any:
        return self.diagonal.basis[v].T.solve(rows.T).T

    def form(self, form: BlockForm, search: Search) -> BlockForm:
        from ..algorithms.modules.parts import block_form

        return block_form(self.module, self.embedding(form.basis), form.module, form.blocks, form.sequence, search)


def model_of(V: Exact, search: Search, weight: Sequence[Rational] = ()) -> Model:
    """For the subrepresentations of greatest `weight`, or for any."""
    if V.size < SMALL or V.field.characteristic or search.algorithm != "auto":
        return Model(V)
    from ..algorithms.modules.exceptional import short_summands
    from ..algorithms.modules.parts import diagonal_form
    from ..algorithms.unlucky_primes import persistently

    def attempt(own: Search) -> Model:
        parts = short_summands(V, own, weight)
        if not any(has_long_minors(m.T) for part in parts for m in part.copies[0]):
            return Model(V)
        diagonal = diagonal_form(V, parts, own)
        return ShortModel(diagonal.module, diagonal)

    return persistently(search, attempt)
