"""The Krull-Schmidt decomposition."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from typing import Any

from ..certificate import kind
from ..objects.blocks import BlockForm, show_counted
from ..objects.representation import Problem
from ..rejection import require
from ..rules.local import count_summands as count_summands
from ..syntax import array, boolean, index, indices, record
from .homomorphisms import require_verdict


class Splitting:
    """What a claim says of each block: its number of parts over the closure, and whether it has just one over K."""

    def __init__(self, form: BlockForm, degrees: Any, complete: Any) -> None:
        self.form, count = form, len(form.blocks)
        self.degrees = indices(degrees, "the degrees", length=count)
        self.complete = [boolean(x, "each of complete") for x in array(complete, "complete", count)]

    def require(self, k: int, degree: int) -> None:
        require(degree == self.degrees[k], "degree", "a block has another number of parts than is claimed")

    def absolute_type(self) -> str:
        dims = [self.form.shown(k, degree) for k, degree in enumerate(self.degrees)]
        return show_counted([dims[k] for k in self.form.sequence for _ in range(self.degrees[k])])

    def which(self, noun: str, quality: str) -> str:
        """A sentence on the blocks that are proved to have a quality over the field of the problem."""
        open_blocks = [self.form.shown(k) for k, complete in enumerate(self.complete) if not complete]
        but = f", except perhaps for those among {show_counted(open_blocks)}" if open_blocks else ""
        return f"Each {noun} is {quality} over {self.form.field.name or 'Q(i)'}{but}."


def _look_alikes(form: BlockForm) -> Iterator[tuple[int, int]]:
    """The pairs that neither the dimension vectors nor the traces of the loops tell apart."""
    classes: dict[Any, list[int]] = {}
    for k, (U, dims) in enumerate(zip(form.blocks, form.dimensions)):
        traces = (U.field.show_entry(m.trace()) for t, h, m in U.arrows if t == h and m.rows)
        classes.setdefault((*((v, n) for v, n in dims.items() if n), *traces), []).append(k)
    return (pair for members in classes.values() for pair in combinations(members, 2))


@kind("decomposition")
def decomposition(problem: Problem, claim: Any, proof: Any) -> str:
    _, data, degrees, complete = record(claim, "the claim", "kind form degrees complete")
    local, distinct = record(proof, "the proof", "blocks distinct")
    form = BlockForm(problem.V, data, supported=True)
    form.require_diagonal()
    splitting, count = Splitting(form, degrees, complete), len(form.blocks)
    for k, inner in enumerate(array(local, "the proofs for the blocks", count)):
        splitting.require(k, count_summands(form.blocks[k], splitting.complete[k], inner))
    told_apart = set()
    for i, j, inner in (array(entry, "a comparison of two blocks", 3) for entry in array(distinct, "the comparisons")):
        first, second = (form.dimensions[index(k, "a block", count)].keys() for k in (i, j))
        require(first == second, "same-support", "two blocks are compared that are given on different vertices")
        require_verdict(form.blocks[i], form.blocks[j], False, inner)
        told_apart.add((i, j))
    require(told_apart.issuperset(_look_alikes(form)), "distinct", "two blocks may be isomorphic")
    summands = ", ".join(f"{m} x " * (m > 1) + form.shown(k) for k, m in sorted(Counter(form.sequence).items()))
    return (
        f"{problem.subject()} is, in the given basis, the direct sum of copies of pairwise non-isomorphic summands: "
        f"[{summands}]. {splitting.which('summand', 'indecomposable')} Over {problem.field.closure_name()}, the "
        f"indecomposable summands of V have the dimension vectors {splitting.absolute_type()}."
    )
