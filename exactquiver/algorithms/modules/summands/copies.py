"""All copies of a known summand at once. In characteristic 0 that spares a search for zero divisors."""

from __future__ import annotations

from collections.abc import Sequence

from ....linalg.subspace import Subspace
from ....progress import checkpoint
from ....quivers.module import Exact
from ....quivers.weight import Rational
from ...search import Search
from ...unlucky_primes import fields_for
from ..hom.space import Hom
from ..parts import Part, part_of


def without_copies(V: Exact, U: Exact, search: Search, weight: Sequence[Rational]) -> list[Part]:
    """The copies of an indecomposable U in V, and a complement; nothing if there is no copy.

    A map f: U -> V splits if some g f is invertible, which shows at any vertex where U is not 0. Then the search goes
    on in the kernel of g, as in Gaussian elimination. Bases of the two spaces of maps suffice, as End(U) is local.
    """
    if any(a > b for a, b in zip(U.dims, V.dims)) or not (inward := Hom(U, V, search, weight)).dimension:
        return []
    there = inward.basis()
    back = [[m.T for m in g] for g in Hom(U.dual, V.dual, search, [-w for w in weight]).basis()]
    v = min((v for v, n in enumerate(U.dims) if n), key=U.dims.__getitem__)
    field = next(fields_for(V.field, search, *(f[v] for f in (*there, *back))))
    unused = {k: field.reduce(g[v]) for k, g in enumerate(back)}
    projection, copies, retractions = field.identity(V.dims[v]), [], []
    for f in there:
        checkpoint("splitting off copies of a summand")
        image = projection @ field.reduce(f[v])
        if (k := next((k for k, g in unused.items() if (g @ image).rank() == U.dims[v]), None)) is not None:
            g = unused.pop(k)
            projection -= image @ (g @ image).solve(g @ projection)  # type: ignore[operator]
            copies.append(f)
            retractions.append(back[k])
    if not copies:
        return []
    rest = (Subspace.spanned(V.field.stack([g[u] for g in retractions], n).kernel()) for u, n in enumerate(V.dims))
    return [Part(U, copies), part_of(V, tuple(rest))]
