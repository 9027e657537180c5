"""Planted problems for summands, other fields, many vertices, patterns and persistence modules."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

import exactquiver as eq

from . import families
from .families import K3, Case
from .planting import Dims, disguised, filtered


def _types(vectors: Any) -> list[tuple[int, ...]]:
    return [d.as_tuple() for d in vectors]


def _over(field: str, layers: Sequence[Dims], seed: int) -> eq.Representation:
    """Random over the field, but for a flag with these layers."""
    V = eq.Representation.random(K3, list(map(sum, zip(*layers))), seed=seed, field=field)
    source, sink = ([k for k, layer in enumerate(layers) for _ in range(layer[side])] for side in (0, 1))
    maps = [[[x if i <= j else 0 for j, x in zip(source, row)] for i, row in zip(sink, m)] for m in V.maps.values()]
    return disguised(eq.Representation(K3, maps, field=field), seed)


def filtration_over(seed: int, field: str, layers: Sequence[Dims]) -> Case:
    return partial(eq.harder_narasimhan, _over(field, layers, seed), [1, 0]), lambda r: _types(r.type) == list(layers)


def stable_over(seed: int, field: str, n: int) -> Case:
    return partial(eq.stability, _over(field, [(2 * n, 2 * n + 2)], seed), [n + 1, -n]), bool


def summands(seed: int, dims: Sequence[Dims], field: str = "Q(i)") -> Case:
    """Equal dimension vectors give isomorphic summands."""
    parts = [eq.Representation.random(K3, d, seed=seed, field=field) for d in dims]
    V = disguised(parts[0].direct_sum(*parts[1:]), seed)
    return partial(eq.decomposition, V), lambda r: sorted(_types(r.absolute_type)) == sorted(dims)


def hidden_copies(seed: int, d: Dims, count: int) -> Case:
    S = eq.Representation.random(K3, d, seed=seed)
    V = disguised(disguised(S.direct_sum(*[S] * (count - 1)), seed), seed + 1)
    return partial(eq.decomposition, V), lambda r: r.complete and r.multiplicities == (count,)


def open_orbit(seed: int, arrows: Sequence[tuple[int, int]], layers: Sequence[Dims]) -> Case:
    """A random representation, whose factors for the canonical weight are its exceptional summands."""
    V = eq.Representation.random(eq.Quiver(arrows), list(map(sum, zip(*layers))), seed=seed)
    return partial(eq.harder_narasimhan, V, eq.canonical_weight(V)), lambda r: _types(r.type) == list(layers)


def composition_series(seed: int, layers: Sequence[Dims]) -> Case:
    V = filtered(K3, layers, seed)
    return partial(eq.jordan_holder, V, [1, -1]), lambda r: sorted(_types(r.absolute_type)) == sorted(layers)


def fine_blocks(seed: int, layers: Sequence[Dims]) -> Case:
    return partial(eq.fine_dm, filtered(K3, layers, seed)), lambda r: len(r.blocks) == len(layers)


def minimal_indices(seed: int, indices: Sequence[int]) -> Case:
    def block(n: int) -> eq.Representation:
        maps = [[[int(j == i + k) for j in range(n + 1)] for i in range(n)] for k in (0, 1)]
        return eq.Representation(eq.Quiver.kronecker(2), maps)

    V = disguised(block(indices[0]).direct_sum(*map(block, indices[1:])), seed)
    return partial(eq.kronecker_form, *V.maps.values()), lambda r: sorted(r.right_indices) == sorted(indices)


def thin_path(seed: int, n: int) -> Case:
    """The weights rise towards the sink, so each vertex is a factor."""
    V = eq.Representation(eq.Quiver.linear(n), [[[1]]] * (n - 1))
    return partial(eq.harder_narasimhan, V, range(n)), lambda r: len(r.slopes) == n


def pattern(seed: int, n: int, block: int) -> Case:
    """Cycles of one length on the diagonal, random entries above them, and shuffled rows and columns."""
    from scipy.sparse import coo_matrix

    rng = Random(seed)
    places = [(i, i - i % block + (i + k) % block) for i in range(n) for k in (0, 1)]
    places += [tuple(sorted((rng.randrange(n), rng.randrange(n)))) for _ in range(n)]
    rows, columns = rng.sample(range(n), n), rng.sample(range(n), n)
    matrix = coo_matrix(([1] * len(places), ([rows[i] for i, _ in places], [columns[j] for _, j in places])))
    return partial(eq.dulmage_mendelsohn, matrix), lambda r: len(r.blocks) == n // block


def rectangles(seed: int, n: int) -> Case:
    """A sum of n rectangles at the origin, in a hidden basis. Each is a factor, of slope 1/area."""
    rng = Random(seed)
    basis = [[k, *(j for j in range(k) if rng.random() < 0.5)] for k in range(n)]
    relations = [(grade, basis[k]) for k in range(n) for grade in ((k + 1, 0), (0, 3 * n - k))]
    M = eq.PersistenceModule([(0, 0)] * n, relations)
    slopes = [(1, Fraction(1, (k + 1) * (3 * n - k))) for k in range(n)]
    return partial(M.skyscraper_at, (0, 0), (3 * n, 3 * n)), lambda r: list(map(tuple, r.factors)) == slopes


FOUR = [(18, 10), (16, 13), (14, 17), (12, 20)]
WORKLOADS: dict[str, Callable[[int], Case]] = {
    "GF(2): semistable (100, 101)": partial(filtration_over, field="GF(2)", layers=[(100, 101)]),
    "GF(2): Harder-Narasimhan (60, 60)": partial(filtration_over, field="GF(2)", layers=FOUR),
    "GF(3): Harder-Narasimhan (60, 60)": partial(filtration_over, field="GF(3)", layers=FOUR),
    "GF(65521): Harder-Narasimhan (60, 60)": partial(filtration_over, field="GF(65521)", layers=FOUR),
    "Q(zeta_7): Harder-Narasimhan (25, 25)": partial(filtration_over, field="Q(zeta_7)", layers=families.SMALL_FLAG),
    "GF(3): stable (30, 32)": partial(stable_over, field="GF(3)", n=15),
    "summands, 3 x (5, 6) + 2 x (8, 7)": partial(summands, dims=[(5, 6)] * 3 + [(8, 7)] * 2),
    "GF(2): summands, 3 x (5, 6) + 2 x (8, 7)": partial(summands, dims=[(5, 6)] * 3 + [(8, 7)] * 2, field="GF(2)"),
    "summands, 10 copies of (5, 5)": partial(hidden_copies, d=(5, 5), count=10),
    "Harder-Narasimhan, generic pencil (49, 51)": partial(open_orbit, arrows=[(0, 1)] * 2, layers=[(25, 26), (24, 25)]),
    "Harder-Narasimhan, generic triangle (32, 33, 34)": partial(
        open_orbit, arrows=[(0, 1), (1, 2), (0, 2)], layers=[(16, 17, 17), (16, 16, 17)]
    ),
    "Jordan-Hölder, (30, 30)": partial(composition_series, layers=[(8, 8), (12, 12), (10, 10)]),
    "fine DM, 30 x 30": partial(fine_blocks, layers=[(7, 4), (6, 6), (9, 9), (8, 11)]),
    "Kronecker form, 36 x 40": partial(minimal_indices, indices=[3, 8, 8, 17]),
    "Harder-Narasimhan, thin path of 10,000 vertices": partial(thin_path, n=10_000),
    "Dulmage-Mendelsohn, pattern of 100,000 rows": partial(pattern, n=100_000, block=5),
    "persistence module, fibre of dimension 20": partial(rectangles, n=20),
    "large: semistable (1000, 1000)": partial(families.semistable, layers=[(1000, 1000)]),
    "large: semistable (1000, 1001)": partial(families.semistable, layers=[(1000, 1001)]),
    "large: nc-rank, 400 x 400": partial(families.shrunk, n=400),
    "large: close slopes, (100, 99) under (101, 100)": partial(
        families.semistable, layers=[(100, 99), (101, 100)], expected=False
    ),
}
