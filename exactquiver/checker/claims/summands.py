"""The Krull-Schmidt decomposition, and proofs that a representation is indecomposable."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import Any

from ..arithmetic.base import show_all
from ..arithmetic.modular import FiniteField, closure
from ..certificate import kind
from ..objects.blocks import BlockForm, show_counted
from ..objects.eigenvalues import read_endomorphism, require_irreducible, require_semisimple
from ..objects.flags import read_flag
from ..objects.representation import Problem, Representation
from ..rejection import require, within
from ..syntax import array, boolean, index, indices, record, row
from .homomorphisms import HomBound, Morphism, morphism, require_verdict


def _loops(maps: list[Morphism]) -> list[Any]:
    return [(v, v, m) for f in maps for v, m in enumerate(f)]


def _generated(U: Representation, field: FiniteField, given: list[Morphism], data: Any) -> int:
    """A lower bound on the dimension of the algebra that the given maps generate with some in its radical."""
    maps, flag, vectors = record(data, "the radical", "maps flag vectors")
    nilpotent = [morphism(U, U, f) for f in array(maps, "the nilpotent maps")]
    flag = read_flag(Representation(U.field, U.dims, _loops(given + nilpotent)), flag)
    for j in range(len(flag.layers)):
        lowered = not any(m for _, _, m in flag.factor(j).arrows[len(given) * len(U.dims) :])
        require(lowered, "radical", "a map that should be nilpotent does not lower the flag")
    pairs = [array(pair, "a vector with its vertex", 2) for pair in array(vectors, "the vectors")]
    at = [index(v, "a vertex", len(U.dims)) for v, _ in pairs]
    x = [c for v, (_, given_row) in zip(at, pairs) for c in row(given_row, "a vector", U.dims[v])]
    within(len(x) ** 2 * (len(given + nilpotent) + 1), "entries")
    actions = [(0, 0, field.diagonal([field.reduce(f[v]) for v in at]).transpose()) for f in given + nilpotent]
    return closure(field, [len(x)], actions, [(0, field.matrix([x], len(x)))])


def count_summands(U: Representation, complete: bool, proof: Any) -> int:
    """The number of indecomposable summands of a nonzero U over the algebraic closure. They are conjugate.

    End(U) is shown to be K[phi] plus a nilpotent ideal, with an irreducible polynomial for phi. Then it is local, and
    the summands are the generalized eigenspaces. Unless `complete`, this is shown of the maps that commute with phi.
    """
    data, endomorphism, irreducible, radical = record(proof, "a summand", "bound", "endomorphism irreducible radical")
    bound, generators, degree, dimension = HomBound(U.field, data), [], 1, 1
    if endomorphism is not None:
        phi = read_endomorphism(U, bound.field, endomorphism)
        require_irreducible(phi.polynomial, irreducible)
        generators, degree = [phi.maps], phi.polynomial.rows - 1
        dimension = degree * phi.exponent
        if not complete:
            require_semisimple(phi)
            U = Representation(U.field, U.dims, U.arrows + _loops(generators))
    if radical is not None:
        dimension = _generated(U, bound.field, generators, radical)
    bound.require(U, U, dimension)
    return degree


class Splitting:
    """What a claim says of each block: its number of parts over the closure, and whether it has just one over K."""

    def __init__(self, form: BlockForm, degrees: Any, complete: Any) -> None:
        self.form, count = form, len(form.blocks)
        self.degrees = indices(degrees, "the degrees", length=count)
        self.complete = [boolean(x, "each of complete") for x in array(complete, "complete", count)]

    def require(self, k: int, degree: int) -> None:
        require(degree == self.degrees[k], "degree", "a block has another number of parts than is claimed")

    def absolute_type(self) -> str:
        dims = [[n // degree for n in U.dims] for U, degree in zip(self.form.blocks, self.degrees)]
        return show_counted([dims[k] for k in self.form.sequence for _ in range(self.degrees[k])])

    def which(self, noun: str, quality: str) -> str:
        """A sentence on the blocks that are proved to have a quality over the field of the problem."""
        open_blocks = [U.dims for U, complete in zip(self.form.blocks, self.complete) if not complete]
        but = f", except perhaps for those among {show_counted(open_blocks)}" if open_blocks else ""
        return f"Each {noun} is {quality} over {self.form.field.name or 'Q(i)'}{but}."


def _look_alikes(blocks: list[Representation]) -> Iterator[tuple[int, int]]:
    """The pairs that neither the dimension vectors nor the traces of the loops tell apart."""
    classes: dict[Any, list[int]] = {}
    for k, U in enumerate(blocks):
        traces = (U.field.show_entry(m.trace()) for t, h, m in U.arrows if t == h and m.rows)
        classes.setdefault((*U.dims, *traces), []).append(k)
    return (pair for members in classes.values() for pair in combinations(members, 2))


@kind("decomposition")
def decomposition(problem: Problem, claim: Any, proof: Any) -> str:
    _, data, degrees, complete = record(claim, "the claim", "kind form degrees complete")
    local, distinct = record(proof, "the proof", "blocks distinct")
    form = BlockForm(problem.V, data)
    form.require_diagonal()
    splitting, count = Splitting(form, degrees, complete), len(form.blocks)
    for k, inner in enumerate(array(local, "the proofs for the blocks", count)):
        splitting.require(k, count_summands(form.blocks[k], splitting.complete[k], inner))
    told_apart = set()
    for i, j, inner in (array(entry, "a comparison of two blocks", 3) for entry in array(distinct, "the comparisons")):
        require_verdict(form.blocks[index(i, "a block", count)], form.blocks[index(j, "a block", count)], False, inner)
        told_apart.add((i, j))
    require(told_apart.issuperset(_look_alikes(form.blocks)), "distinct", "two blocks may be isomorphic")
    copies = [form.sequence.count(k) for k in range(count)]
    summands = ", ".join(f"{m} x " * (m > 1) + show_all(U.dims) for U, m in zip(form.blocks, copies))
    return (
        f"{problem.subject()} is, in the given basis, the direct sum of copies of pairwise non-isomorphic summands: "
        f"[{summands}]. {splitting.which('summand', 'indecomposable')} Over {problem.field.closure_name()}, the "
        f"indecomposable summands of V have the dimension vectors {splitting.absolute_type()}."
    )
