"""Claims that a polytope or a cone is described completely."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import gcd
from typing import Any

from ..arithmetic.base import RATIONALS, show_all
from ..budget import spend
from ..certificate import kind
from ..objects.flags import read_flag
from ..objects.representation import Problem
from ..rejection import require, within
from ..rules.bounds import bound, require_semistable
from ..syntax import array, record, table

Vector = tuple[int, ...]


def _meet(x: Vector, s: int, y: Vector, t: int) -> Vector:
    """Given the values s at x and t < 0 at y of a form: x plus a multiple of y where it is 0, in coprime integers."""
    z = [s * q - t * p for p, q in zip(x, y)]
    common = gcd(*z)
    return tuple(c // common for c in z)


def _double_description(inequalities: Sequence[Sequence[int]], n: int) -> Iterator[tuple[int, dict[Vector, int]]]:
    """For {x : a(x) <= 0}, with more and more of the a: the number of independent lines, and the extreme rays.

    Each ray comes with the set of the inequalities that are tight on it, as bits.
    """
    within(n * n, "entries")
    lines = [tuple(int(i == j) for j in range(n)) for i in range(n)]
    rays: dict[Vector, int] = {}
    yield n, rays
    for k, a in enumerate(inequalities):
        spend(150 * n * (len(lines) + len(rays)), 2 * n * len(rays))
        terms = [(j, c) for j, c in enumerate(a) if c]
        value = {x: sum(c * x[j] for j, c in terms) for x in (*lines, *rays)}
        if cut := next((line for line in lines if value[line]), None):
            lines.remove(cut)
            y, t = (cut, value[cut]) if value[cut] < 0 else (tuple(-c for c in cut), -value[cut])
            lines = [_meet(x, value[x], y, t) if value[x] else x for x in lines]
            rays = {_meet(x, value[x], y, t) if value[x] else x: tight | 1 << k for x, tight in rays.items()}
            rays[y] = (1 << k) - 1
        else:
            kept = {x: tight | (value[x] == 0) << k for x, tight in rays.items() if value[x] <= 0}
            fewest = n - len(lines) - 2  # inequalities that are tight on a face of dimension 2
            for x in (x for x in rays if value[x] > 0):
                close = [(y, both) for y, tight in rays.items() if (both := rays[x] & tight).bit_count() >= fewest]
                spend(100 * (len(rays) + len(close) ** 2), 2 * n * len(kept))
                for y, both in close:  # x and y span a face when no third ray is tight wherever both are
                    if value[y] < 0 and not any(both & t == both and z is not x and z is not y for z, t in close):
                        kept[_meet(x, value[x], y, value[y])] = both | 1 << k
            rays = kept
        yield len(lines), rays


def _is_generated(inequalities: list[list[int]], points: list[list[int]], n: int) -> bool:
    """Whether the nonnegative combinations of the points, which solve the inequalities, are all solutions.

    By polarity the two lists may change places. A conversion can swell on its way, depending on its direction and its
    order. So four of them take turns, the least swollen going first.
    """
    sides = sorted([(inequalities, points), (points, inequalities)], key=lambda side: len(side[1]))
    searches = [_finds_all(*side, n, by_tightness) for side in sides for by_tightness in (True, False)]
    sizes = [0] * len(searches)
    while not isinstance(step := next(searches[smaller := sizes.index(min(sizes))]), bool):
        sizes[smaller] = step
    return step


def _finds_all(inequalities: list[list[int]], points: list[list[int]], n: int, by_tightness: bool) -> Iterator[int]:
    """Yields after each step by how many the rays outnumber the points, and at last the answer for `_is_generated`.

    The inequalities are taken in lexicographic order, or first those that are tight on the most points.
    """
    spend(n * len(inequalities) * len(points), 8 * len(inequalities) * len(points))
    values = RATIONALS.matrix(inequalities, n) * RATIONALS.matrix(points, n).transpose()
    slack: list[set[int]] = [set() for _ in inequalities]
    for i, j in values.nonzero():
        slack[i].add(j)
    order = sorted(range(len(inequalities)), key=lambda i: (by_tightness * len(slack[i]), inequalities[i]))
    tight = [sum(1 << k for k, i in enumerate(order) if j not in slack[i]) for j in range(len(points))]
    for lines, rays in _double_description([inequalities[i] for i in order], n):  # noqa: B007
        yield max(len(rays) - len(points), 0)
    flat = [x for x, bits in zip(points, tight) if bits.bit_count() == len(order)]
    *_, (others, beyond) = _double_description(flat, n)  # the cone of these is a subspace if its polar cone is one
    yield set(rays.values()) <= set(tight) and not beyond and others == n - lines


def _are_extreme(points: list[list[int]], inequalities: list[list[int]], n: int) -> bool:
    """For points that generate the solutions modulo their lines: no point lies on all walls that hold another."""
    values = RATIONALS.matrix(points, n) * RATIONALS.matrix(inequalities, n).transpose()
    slack = [0] * len(points)
    for i, j in values.nonzero():
        slack[i] |= 1 << j
    spend(100 * len(points) ** 2)
    return all(slack) and all(sum(own | other == own for other in slack) == 1 for own in slack)


def _subdimensions(problem: Problem, flags: Any) -> list[list[int]]:
    return [read_flag(problem.V, flag, 2).step(1) for flag in array(flags, "the subrepresentations")]


@kind("polytope")
def polytope(problem: Problem, claim: Any, proof: Any) -> str:
    """The hull of the points lies in the polytope, which lies in the solution set; these two have the same vertices."""
    _, flags, rows = record(claim, "the claim", "kind vertices inequalities")
    V, n = problem.V, len(problem.V.dims)
    points, rows = _subdimensions(problem, flags), table(rows, "the inequalities", None, n + 1)
    for (*weight, value), inner in zip(rows, array(record(proof, "the proof", "bounds")[0], "the bounds", len(rows))):
        require(bound(V, weight, inner).value <= value, "facet-valid", "the proof does not give the stated inequality")
    walls = [[0] * n + [-1], *([*weight, -value] for *weight, value in rows)]
    corners = [[*point, 1] for point in points]
    complete = _is_generated(walls, corners, n + 1) and _are_extreme(corners, walls, n + 1)
    require(complete, "polytope-complete", "the vertices of the solution set are not the given points")
    return (
        f"{problem.subject()} has a subdimension polytope with exactly the {len(points)} given vertices, "
        f"cut out by the {len(rows)} given inequalities."
    )


@kind("king-cone")
def king_cone(problem: Problem, claim: Any, proof: Any) -> str:
    """The generated cone lies in the King cone, which lies in the solution set; these two have the same generators."""
    _, flags, rays, lines = record(claim, "the claim", "kind inequalities rays lines")
    V, n = problem.V, len(problem.V.dims)
    rays, lines = table(rays, "the rays", None, n), table(lines, "the lines", None, n)
    weights = rays + lines + [[-w for w in line] for line in lines]
    for weight, inner in zip(weights, array(record(proof, "the proof", "weights")[0], "the proofs", len(weights))):
        require_semistable(V, weight, inner)
    points = _subdimensions(problem, flags)
    inequalities = [V.dims, [-d for d in V.dims], *points]
    kernel = [list(map(int, x)) for x in RATIONALS.matrix(inequalities, n).kernel().parts[0].tolist()]
    basis = RATIONALS.matrix(lines, n).rank() == len(lines) == len(kernel)
    require(basis, "cone-lines", "the lines are not a basis of those of the solution set")
    generators = rays + kernel + [[-w for w in line] for line in kernel]
    complete = _is_generated(inequalities, generators, n) and _are_extreme(rays, inequalities, n)
    require(complete, "cone-rays", "the rays are not the extreme rays of the solution set")
    return (
        f"{problem.subject()} is semistable exactly for the weights in the cone "
        f"with rays [{', '.join(map(show_all, rays))}] and lines [{', '.join(map(show_all, lines))}], "
        f"which sigma(dim V) = 0 and the {len(points)} given inequalities cut out."
    )
