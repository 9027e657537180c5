"""Large exceptional summands in characteristic 0, split off by homomorphisms and not by subspaces.

A generic representation with an open orbit is a sum of exceptional ones. In dimension n, the echelon basis of such a
summand has entries of about n^3 digits. A homomorphism from a copy R with short entries has n^2, by Cramer's rule. An
exceptional representation is the general one of its dimension, so R can be drawn at random.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import count

from ...quivers.maps import composed
from ...quivers.module import Exact, Module, is_real, reduced
from ...quivers.roots import Isotypic, euler_form, rigid_decomposition
from ...quivers.weight import Integers, Rational, dot
from ..search import Search
from ..turns import answer_of
from .hom.embedding import embedded
from .hom.space import Hom
from .parts import Part, visible_parts
from .pencils.blocks import as_pencil, coarse_blocks, parts_of_pencil
from .pencils.chains import chains

LARGE = 16  # the dimension at one vertex from which echelon bases may be long
LARGE_ROOT = 3  # the same for a summand
MOST_UNKNOWNS = 1300  # of the system for a homomorphism
LARGEST = 300  # total dimension


def short_summands(V: Exact, search: Search, weight: Sequence[Rational]) -> list[Part]:
    """The visible summands of V, each split into `exceptional_parts` if it can be.

    With a `weight`, there are none unless it tells them apart by its sign.
    """
    if not _is_suitable(V) or not as_pencil(V) and euler_form(_quiver(V)[0], V.dims, V.dims) <= 1:
        return []
    visible = visible_parts(V)
    parts = [] if visible else exceptional_parts(V, search, weight)
    for U, copies, _ in visible:
        inner = exceptional_parts(U, search)
        parts += [Part(R, [composed(g, f) for g in copies for f in own]) for R, own, _ in inner] or [Part(U, copies)]
    return parts if _is_told_apart([part.module.dims for part in parts], weight) else []


def exceptional_parts(V: Exact, search: Search, weight: Sequence[Rational] = ()) -> list[Part]:
    """Summands with short matrices that add up to V, if it is of this kind.

    They are not looked for if a given `weight` will have the same sign on all of them.
    """
    if not _is_suitable(V):
        return []
    arrows, order = _quiver(V)
    if pencil := as_pencil(V):
        wanted = _is_told_apart(_singular_blocks(pencil, search), [weight[v] for v in arrows[0] if weight])
        return parts_of_pencil(V, coarse_blocks(pencil, search)) if wanted else []
    types = rigid_decomposition(arrows, order, V.dims) if euler_form(arrows, V.dims, V.dims) > 1 else None
    if not types or not _is_told_apart([root for root, _ in types], weight):
        return []
    if _unknowns(V, types) > MOST_UNKNOWNS:
        return []
    return answer_of(embedded(V, [(_exceptional(V, root, search), copies) for root, copies in types], search)) or []


def _quiver(V: Exact) -> tuple[list[tuple[int, int]], list[int]]:
    """The nonzero arrows, and the vertices with tails before heads."""
    arrows = [V.maps[a][:2] for a in V.arrow_order[0]]
    return arrows, list(dict.fromkeys([*(t for t, _ in arrows), *range(len(V.dims))]))


def _unknowns(V: Exact, types: Sequence[Isotypic]) -> int:
    """Over Q, in the largest system for the maps from a summand. They are the images of its top."""
    arrows, degree = _quiver(V)[0], 1 if is_real(V) else V.field.degree
    tops = ([max(n - sum(d[t] for t, h in arrows if h == v), 0) for v, n in enumerate(d)] for d, _ in types)
    return degree * max(int(dot(top, V.dims)) for top in tops)


def _is_suitable(V: Exact) -> bool:
    if V.field.characteristic or max(V.dims) < LARGE or V.size > LARGEST:
        return False
    nonzero_arrows, cyclic = V.arrow_order
    return bool(nonzero_arrows) and not cyclic


def _is_told_apart(roots: Sequence[Integers], weight: Sequence[Rational]) -> bool:
    if not any(max(root) >= LARGE_ROOT for root in roots):
        return False
    return not weight or len({(dot(weight, root) > 0, dot(weight, root) < 0) for root in roots}) > 1


def _singular_blocks(pencil: Exact, search: Search) -> list[Integers]:
    """The dimension vectors of the right blocks if there are several, and likewise of the left ones."""
    found = chains(reduced(pencil, next(search.fields(pencil))))
    numbers, excess = Counter(kind for kind, _ in found), {"right": -1, "left": 1}
    return [(x.rows, x.rows + excess[kind]) for kind, x in found if kind in excess and numbers[kind] > 1]


def _drawn(V: Exact, dims: Integers, top: int, search: Search) -> Exact:
    """A general module on the nonzero arrows of V. Those into one vertex, side by side, begin with an identity matrix.

    Its other entries go up to `top`.
    """
    maps, filled = [], [0] * len(dims)
    for t, h, m in V.maps:
        places = range(filled[h], filled[h] + dims[t])
        cells = [i == k if k < dims[h] else search.rng.randint(-top, top) for i in range(dims[h]) for k in places]
        maps.append((t, h, V.field.matrix(dims[h], dims[t], [c * bool(m) for c in cells])))
        filled[h] += dims[t] * bool(m)
    return Module(V.field, dims, maps)


def _exceptional(V: Exact, root: Integers, search: Search) -> Exact:
    """Draw until the only endomorphisms are the scalars. The general representation of a real Schur root is so."""
    draws = (_drawn(V, root, top, search) for top in count(2))
    return next(R for R in draws if Hom(R, R, search).dimension == 1)
