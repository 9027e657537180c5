"""The Krull-Schmidt decomposition into indecomposable summands."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import zip_longest
from typing import Any

from .. import typeset
from ..algorithms.modules.parts import diagonal_form
from ..algorithms.modules.summands.splitting import grouped, summands
from ..algorithms.search import Search
from ..algorithms.unlucky_primes import persistently
from ..entries.fields import name_of, over
from ..entries.matrix import Matrix
from ..errors import LimitError
from ..linalg.subspace import with_basis
from ..proofs import Json
from ..proofs.modules import BlockForm, Local, distinctions
from ..quivers.representation import Representation, module_of
from ..quivers.subquivers import Subquivers
from ..quivers.subrepresentation import Subrepresentation
from ..quivers.weight import DimensionVector
from ..stopping import stoppable
from .homomorphisms import by_vertex
from .result import Description, Proved, Result, encoded_problem, searching


def splitting_claim(form: BlockForm, local: Sequence[Local | None]) -> Json:
    """A block with no such proof is absolutely indecomposable for another reason."""
    return {
        "form": form.json(),
        "degrees": [1 if proof is None else proof.degree for proof in local],
        "complete": [proof is None or proof.complete for proof in local],
    }


class InBlocks(Result):
    """A representation in a basis where it is block triangular, with what is known of each diagonal block."""

    representation: Representation
    _form: BlockForm

    def _claimed(self, key: str) -> list[Any]:
        """For each diagonal block."""
        return [self._proved.data["claim"][key][k] for k in self._form.sequence]

    @cached_property
    def _dims(self) -> list[Sequence[int]]:
        """Of each block, on the whole quiver."""
        count, found = len(self._form.basis), []
        for U, support in zip_longest(self._form.blocks, self._form.supports):
            found.append([0] * count)
            for v, n in zip(support or range(count), U.dims):
                found[-1][v] = n
        return list(found)

    @cached_property
    def type(self) -> tuple[DimensionVector, ...]:
        """The dimension vectors of the diagonal blocks."""
        vectors = list(map(self.representation._vector, self._dims))
        return tuple(vectors[k] for k in self._form.sequence)

    @cached_property
    def absolute_type(self) -> tuple[DimensionVector, ...]:
        """The dimension vectors over the algebraic closure, where each block falls into conjugate parts."""
        vector, pairs = self.representation._vector, zip(self.type, self._claimed("degrees"))
        return tuple(e for d, r in pairs for e in [vector(n // r for n in d.values()) if r > 1 else d] * r)

    @property
    def complete(self) -> bool:
        """Whether it is proved that no block splits further over the field of the representation."""
        return all(self._claimed("complete"))

    @property
    def adapted_basis(self) -> Mapping[Hashable, Matrix]:
        """At each vertex a matrix P whose columns are the new basis, block after block."""
        return by_vertex(self.representation, self._form.basis)

    def _places(self) -> Iterator[list[range]]:
        """For each block, its columns in the basis at each vertex."""
        starts = [0] * len(self._form.basis)
        for k in self._form.sequence:
            places = [range(start, start + n) for start, n in zip(starts, self._dims[k])]
            yield places
            starts = [own.stop for own in places]

    def _notes(self) -> list[tuple[str, object]]:
        """What differs over the algebraic closure, and what was left open."""
        notes: list[tuple[str, object]] = []
        if len(self.absolute_type) > len(self.type):
            notes.append(("over the algebraic closure", counted(self.absolute_type)))
        if not self.complete:
            unsplit = counted([d for d, complete in zip(self.type, self._claimed("complete")) if not complete])
            field = name_of(self._form.module.field)
            notes.append(
                ("unsplit", f"{unsplit} may split over {field}: no zero divisor of a simple algebra was found")
            )
        return notes


def counted(vectors: Sequence[DimensionVector]) -> str:
    counts = Counter(typeset.vector(d.values()) for d in vectors)
    return typeset.listed([text if count == 1 else f"{count} x {text}" for text, count in counts.items()])


class Decomposition(InBlocks):
    """A representation as a direct sum of indecomposable ones.

    Unless `complete`, some of them may split further over the field of V. `absolute_type` is right in any case.

    Attributes:
        representation: The representation V.
    """

    _plots = {"blocks": "block_plot.summands"}

    @cached_property
    def indecomposables(self) -> tuple[Representation, ...]:
        """One summand from each isomorphism class."""
        V = self.representation
        subquivers = Subquivers(module_of(V))
        return tuple(V._like(subquivers.module(*pair)) for pair in zip(self._form.blocks, self._form.supports))

    @property
    def multiplicities(self) -> tuple[int, ...]:
        """How often each of the `indecomposables` occurs."""
        return tuple(Counter(self._form.sequence).values())

    @cached_property
    def summands(self) -> tuple[Subrepresentation, ...]:
        """Subrepresentations whose direct sum is V, one for each copy."""
        V, zero = self.representation, module_of(self.representation).zero()
        triples = (zip(self._form.basis, places, zero) for places in self._places())
        subs = (tuple(with_basis(P.take_cols(own).T) if own else none for P, own, none in each) for each in triples)
        return tuple(Subrepresentation._of(V, sub) for sub in subs)

    @property
    def block_diagonal(self) -> Representation:
        """The matrices `P[head]^-1 V(a) P[tail]` for the `adapted_basis` P. Copies of a summand have equal blocks."""
        return self.representation._like(self._form.module)

    def _describe(self) -> Description:
        field, count = over(self._form.module.field), len(self.type)
        if count == 1 and self.complete:
            return f"Indecomposable{field}", self._notes()
        items: list[tuple[str, object]] = [
            (f"summand {k}", f"dimension {typeset.vector(dims)}" + f", {m} copies" * (m > 1))
            for k, (dims, m) in enumerate(zip(self._dims, self.multiplicities), 1)
        ]
        kind = "indecomposable summand" if self.complete else "summand"
        return f"Direct sum of {count} {kind}{'s' * (count != 1)}{field}", items + self._notes()

    def _summary(self) -> dict[str, Any]:
        return self._attributes("type multiplicities absolute_type complete adapted_basis")


@stoppable
def decomposition(V: Representation, *, seed: int = 0, time_limit: float | None = None) -> Decomposition:
    """The indecomposable summands of V, with their multiplicities and a basis that makes V block diagonal.

    >>> result = decomposition(Representation(Quiver.loops(1), [[[2, 1, 1], [0, 2, 0], [0, 0, 2]]]))
    >>> [d.as_tuple() for d in result.absolute_type], result.complete
    ([(1,), (2,)], True)
    """
    module = module_of(V)

    def attempt(search: Search) -> tuple[BlockForm, list[Local], list[Any]]:
        found, distinct = grouped(summands(module, search, supported=True), search)
        form = diagonal_form(module, [summand.part for summand in found], search)
        return form, [summand.proof for summand in found], distinctions(distinct)

    with searching(V, "auto", seed, time_limit) as search:
        form, local, distinct = persistently(search, attempt)
        claim = {"kind": "decomposition", **splitting_claim(form, local)}
        proof = {"blocks": [inner.json() for inner in local], "distinct": distinct}
        return Decomposition(Proved(encoded_problem(V), claim, proof), representation=V, _form=form)


def is_indecomposable(V: Representation, **options: Any) -> bool:
    """Raises `LimitError` where `decomposition` neither splits V nor proves that it cannot be split."""
    result = decomposition(V, **options)
    if len(result.type) == 1 and not result.complete:
        raise LimitError(
            f"undecided: V splits over the algebraic closure, and over {name_of(module_of(V).field)} exactly if a "
            "simple algebra has a zero divisor, but none was found"
        )
    return len(result.type) == 1
