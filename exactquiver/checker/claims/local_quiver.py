"""The local quiver at a point of a moduli space."""

from __future__ import annotations

from typing import Any

from ..arithmetic.base import show_all
from ..certificate import kind
from ..objects.relations import BoundProblem
from ..rejection import require
from ..syntax import array, record
from .extensions import first_ext
from .jordan_holder import stable_factors


@kind("local-quiver", "sigma relations", BoundProblem)
def local_quiver(problem: BoundProblem, claim: Any, proof: Any) -> str:
    """The factors of V satisfy the relations, as all its subquotients do."""
    _, factors, bases = record(claim, "the claim", "kind factors cocycles")
    inner, extensions = record(proof, "the proof", "factors extensions")
    splitting = stable_factors(problem.V, problem.sigma, factors, inner)
    stable = factors.get("distinct") is True and set(splitting.degrees) <= {1}
    require(stable, "factors-stable", "the factors are not shown to be stable over the closure and not isomorphic")
    simples, rows = splitting.form.blocks, []
    n = len(simples)
    for S, own, proofs in zip(simples, array(bases, "the cocycles", n), array(extensions, "the proofs", n)):
        row = zip(simples, array(own, "a row of cocycles", n), array(proofs, "a row of proofs", n))
        rows.append(show_all([first_ext(S, T, problem.relations, basis, data) for T, basis, data in row]))
    multiplicities = show_all([splitting.form.sequence.count(k) for k in range(n)])
    return (
        f"{problem.subject()} is semistable. Its stable factors have the dimension vectors "
        f"[{', '.join(show_all(S.dims) for S in simples)}] and the multiplicities {multiplicities}. As modules over "
        f"{problem.algebra()}, their spaces Ext^1 have the dimensions [{', '.join(rows)}], one row for each source."
    )
