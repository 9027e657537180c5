"""Flows for representations whose arrows have rank at most one."""

from __future__ import annotations

from typing import Any

from ..arithmetic.base import Matrix
from ..arithmetic.modular import working_field
from ..objects.representation import Representation
from ..rejection import require
from ..syntax import array, index, indices, record, register, row
from .bounds import RULES


def _factors(m: Matrix) -> tuple[Matrix, Matrix]:
    """A column v and a row f of the matrix, through its first nonzero entry. V(a) must be a multiple of v f."""
    if not m:
        return m.field.zero(m.rows, 1), m.field.zero(1, m.cols)
    require(m.rank() == 1, "rank-one", "an arrow has rank above one")
    i, j = m.nonzero()[0]
    return m.select(range(m.rows), [j]), m.select([i], range(m.cols))


@register(RULES, "flow")
def flow(V: Representation, sigma: list[int], proof: Any) -> tuple[int, int, int]:
    """sigma(W) <= N+ - supply + the sum of the positive excesses. Node 2a is f_a and node 2a + 1 is v_a."""
    _, prime, arcs, bases = record(proof, "a flow proof", "rule field flow bases")
    field, factors = working_field(V.field, prime), [_factors(m) for _, _, m in V.arrows]
    excess = [0] * (2 * len(factors))
    for arc in array(arcs, "the flow"):
        x, y, amount = array(arc, "an arc of the flow", 3)
        x, y, (amount,) = index(x, "a node", len(excess)), index(y, "a node", len(excess)), row(amount, "an amount", 1)
        a, b = x // 2, y // 2
        if x % 2:  # from v_a to f_b, when f_b(v_a) is not 0
            allowed = y % 2 == 0 and V.arrows[a][1] == V.arrows[b][0] and bool(factors[b][1] * factors[a][0])
        else:
            allowed = y == x + 1
        require(allowed, "flow-arc", f"there is no arc from node {x} to node {y}")
        require(amount >= 0, "flow-sign", "the flow is negative on an arc")
        excess[x] -= amount
        excess[y] += amount
    bound = sum(w * n for w, n in zip(sigma, V.dims) if w > 0)
    vectors = [field.reduce(part).elements() for v, f in factors for part in (f, v)]
    for vertex, (w, given) in enumerate(zip(sigma, array(bases, "the bases", len(sigma)))):
        end, total = int(w < 0), 0  # sources take covectors of arrows that leave, sinks vectors of arrows that enter
        for pair in array(given, "the bases at a vertex"):
            chosen, count = array(pair, "a base with its multiplicity", 2)
            chosen, (count,) = indices(chosen, "a base", len(factors)), row(count, "a multiplicity", 1)
            require(
                all(V.arrows[a][end] == vertex for a in chosen), "base-place", "a base holds an arrow of another vertex"
            )
            n = V.dims[vertex]
            free = len(chosen) <= n and field.matrix([vectors[2 * a + end] for a in chosen], n).rank() == len(chosen)
            require(free, "base-independent", f"a base at vertex {vertex} is dependent")
            require(count >= 0, "base-sign", "a multiplicity is negative")
            total += count
            for a in chosen:
                excess[2 * a + end] += -count if end else count
            bound -= 0 if end else count * len(chosen)
        require(total == abs(w), "base-count", f"the multiplicities at vertex {vertex} do not add up to its weight")
    return bound + sum(x for x in excess if x > 0), 0, V.size
