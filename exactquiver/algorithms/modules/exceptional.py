"""Large exceptional summands in characteristic 0, split off by homomorphisms and not by subspaces.

A generic representation with an open orbit is a sum of exceptional ones. In dimension n, the echelon basis of such a
summand has entries of about n^3 digits. A homomorphism from a copy R with short entries has n^2, by Cramer's rule. An
exceptional representation is the general one of its dimension, so R can be drawn at random.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import count, islice
from typing import Any

from ...linalg.finite import FiniteField
from ...linalg.lifting import OutOfPrimes, lift
from ...linalg.subspace import Subspace
from ...quivers.module import Exact, ExactSub, dims_of, is_real, reduced
from ...quivers.roots import Isotypic, euler_form, rigid_decomposition
from ...quivers.weight import Integers, Rational, dot
from ..search import Search
from ..turns import PROMISING, Method
from ..unlucky_primes import reduce
from .hom.presented import MapsFrom, presented
from .hom.space import composed
from .hom.standard_basis import StandardBasis
from .parts import Part, visible_parts
from .pencils.blocks import as_pencil, coarse_blocks, parts_of_pencil
from .pencils.chains import chains

LARGE = 16  # the dimension at one vertex from which echelon bases may be long
LARGE_ROOT = 3  # the same for a summand
MOST_VERTICES = 30
MOST_UNKNOWNS = 1300  # of the exact system for a homomorphism
MOST_PRIMES = 10_000  # for one echelon basis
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
    return _of_rigid(V, order, types, search)


def rigid_subrepresentation(V: Exact, dims: Integers, search: Search) -> Method[ExactSub]:
    """A subrepresentation W of this dimension, as the trace of its summands: for a rigid W with Hom(W, V/W) = 0."""
    if not _is_suitable(V):
        return None
    arrows, order = _quiver(V)
    types = rigid_decomposition(arrows, order, dims)
    if not types or (unknowns := _unknowns(V, order, types, search)) > MOST_UNKNOWNS:
        return None
    yield 4 * len(types) * unknowns**2 * (unknowns + 500) // PROMISING
    field = next(search.fields(V))
    models = [_exceptional(V, order, root, field, search) for root, _ in types]
    if [rows.rows for rows in _trace(models, reduced(V, field), field)] != list(dims):
        return None
    bases = _trace(models, V, field)
    if [rows.rows for rows in bases] != list(dims):
        return None

    def echelon(F: FiniteField) -> list[Subspace[Any]]:
        """Prime by prime, since the minors that an exact elimination meets may be far longer than their quotients."""
        return [Subspace.spanned(F.reduce(rows.numerator)) for rows in bases]

    def accept(spaces: list[Subspace[Any]]) -> ExactSub | None:
        return tuple(spaces) if dims_of(tuple(spaces)) == dims and search.preserves(V, tuple(spaces)) else None

    with suppress(OutOfPrimes):
        return lift(V.field, islice(search.fields(V), MOST_PRIMES), echelon, accept, is_real(V))
    return None


def _trace(models: Sequence[StandardBasis], V: Exact, field: FiniteField) -> list[Any]:
    """At each vertex, a basis of the sum of the images of all homomorphisms, as far as the working field sees it."""
    spaces = [MapsFrom(R, V) for R in models]
    maps = [space.homomorphism(x) for space in spaces for x in space.solutions.split_rows()]
    images = (V.field.stack([f[v].T for f in maps], n) for v, n in enumerate(V.dims))
    return [rows.take_rows(field.reduce(rows * rows.den).T.echelon()[1]) for rows in images]


def _quiver(V: Exact) -> tuple[list[tuple[int, int]], list[int]]:
    """The nonzero arrows, and the vertices with tails before heads."""
    arrows = [V.maps[a][:2] for a in V.arrow_order[0]]
    return arrows, list(dict.fromkeys([*(t for t, _ in arrows), *range(len(V.dims))]))


def _unknowns(V: Exact, order: Sequence[int], types: Sequence[Isotypic], search: Search) -> int:
    """Over Q, in the largest system for the maps from a summand."""
    degree = 1 if is_real(V) else V.field.degree
    models = (presented(V, order, root, 0, search) for root, _ in types)
    return degree * max(sum(V.dims[seed.vertex] for seed in R.seeds) for R in models)


def _is_suitable(V: Exact) -> bool:
    if V.field.characteristic or max(V.dims) < LARGE or V.size > LARGEST or len(V.dims) > MOST_VERTICES:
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


def _exceptional(V: Exact, order: Sequence[int], root: Integers, field: FiniteField, search: Search) -> StandardBasis:
    """Draw until the only endomorphisms are the scalars. The general representation of a real Schur root is so."""
    for top in count(2):
        R = presented(V, order, root, top, search)
        if MapsFrom(R, reduced(R.V, field)).solutions.rows == 1:
            return R
    raise AssertionError("the draws are endless")


def _of_rigid(V: Exact, order: Sequence[int], types: Sequence[Isotypic], search: Search) -> list[Part]:
    """None of them unless V is the representation with these summands, which is seen modulo a prime first."""
    if _unknowns(V, order, types, search) > MOST_UNKNOWNS:
        return []
    field = next(search.fields(V))
    models = [_exceptional(V, order, root, field, search) for root, _ in types]
    return _embedded(models, types, reduced(V, field), field) and _embedded(models, types, V, field)


def _embedded(models: Sequence[StandardBasis], types: Sequence[Isotypic], V: Exact, field: FiniteField) -> list[Part]:
    """Maps lead only from later summands to earlier ones. Modulo these, a map that is not 0 embeds a copy."""
    spans, parts = [Subspace.zero(field, n) for n in V.dims], []
    for R, (_, multiplicity) in zip(models, types):
        maps, v = MapsFrom(R, V), R.seeds[0].vertex
        new = spans[v].residual(reduce(field, maps.on_seed(0))).T.echelon()[1]
        if len(new) != multiplicity:
            return []
        copies = [maps.homomorphism(maps.solutions.take_rows([k])) for k in new]
        images = (field.stack([reduce(field, f[v]).T for f in copies], n) for v, n in enumerate(V.dims))
        spans = [span + Subspace.spanned(rows) for span, rows in zip(spans, images)]
        parts.append(Part(R.V, copies))
    return parts if dims_of(tuple(spans)) == V.dims else []
