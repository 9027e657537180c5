"""The endomorphism that a closed path gives, where the closed paths at a vertex commute and generate End(V).

That is so for a pencil and the other tame families, once inverses count as arrows. There End(V) has an echelon basis of
enormous entries, while this one element stays short.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice

from ....linalg.finite import FiniteField
from ....linalg.lifting import lift
from ....proofs.modules import InvertedPoint
from ....quivers.maps import Morphism, commutes
from ....quivers.module import is_real, reduced
from ....quivers.roots import canonical_weight, euler_form
from ....quivers.total_space import blocks_of, starts_of
from ....quivers.weight import primitive, sides
from ...king.invertible_maps import blowups
from ...unlucky_primes import PATIENCE
from ..factors.words import Elements, Words
from ..hom.space import Hom
from ..hom.standard_basis import spin
from ..inverse_arrows import InverseArrows

SHORT_BITS = 4  # of the random scalars in a closed path
SMALL_END = 4  # up to this dimension, lattice reduction finds shorter endomorphisms


def closed_paths(End: Hom) -> Iterator[Morphism]:
    """The loops that commute with all others, and then perhaps a longer path."""
    V = End.V
    yield from ([m] for _, _, m in V.maps if len(V.dims) == 1 and commutes([m], V, V))
    tame = not euler_form([V.maps[a][:2] for a in V.arrow_order[0]], V.dims, V.dims)
    if tame and SMALL_END < End.dimension == min(filter(None, V.dims)) and (phi := _generator(End)):
        yield phi


def _generator(End: Hom) -> Morphism | None:
    """It agrees with a closed path on one vector at a smallest vertex. The path is a word in arrows and inverses."""
    V, search, n = End.V, End.search, End.dimension
    start = starts_of(V.dims)[v := V.dims.index(n)]
    sigma = primitive(canonical_weight(V), V.dims)
    rungs = islice(blowups(V, sigma, search, SHORT_BITS), 2 if 0 < max(sides(sigma, V.dims)) <= 4 * V.size else 0)
    inverses = InverseArrows([V], End.field, [rung for rung in rungs if isinstance(rung, InvertedPoint)], search)
    words, (vector,) = Words(search.rng, 2**SHORT_BITS), search.scalars(1, n)

    def agreeing(k: int, field: FiniteField) -> Morphism | None:
        """With word k. If the vector generates V, a standard basis carries its image to all others."""
        if (total := inverses(V, field)) is None:
            return None
        x, at_v = field.matrix(1, n, vector), field.units(range(start, start + n), V.size)
        image = x @ at_v @ Elements(total, words)[k].T @ at_v.T
        basis = spin(total, (0, x @ at_v))
        if len(basis.seeds) > 1:
            return None
        phi = basis.inverses[0] @ field.stack(basis.walk(total, [image @ at_v])[0], V.size)
        return blocks_of(phi.T, V.dims, V.dims)

    def accept(phi: Morphism) -> Morphism | None:
        return phi if commutes(phi, V, V) else None

    home = reduced(V, End.field)
    for k in range(len(V.dims).bit_length() + 1):  # the length doubles from word to word
        if (seen := agreeing(k, End.field)) and commutes(seen, home, home) and seen[v].minpoly().degree() == n:
            return lift(V.field, End.fields(), partial(agreeing, k), accept, is_real(V), PATIENCE)
    return None
