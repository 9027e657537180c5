"""A quiver with its dimensions, and a subrepresentation marked."""

from __future__ import annotations

from cmath import exp, pi
from collections.abc import Hashable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any

from .. import extras, typeset
from ..quivers.quiver import Arrow, Quiver
from .canvas import BLUE, GREY, RED, axes

RADIUS = 0.17
Dimensions = Mapping[Hashable, int] | None


def _positions(quiver: Quiver) -> dict[Hashable, complex]:
    """Columns by the longest path that leads to a vertex; with longer cycles, a circle."""
    before = {v: [a.tail for a in quiver.arrows if a.head == v != a.tail] for v in quiver.vertices}
    depth: dict[Hashable, int] = {}
    try:
        for v in TopologicalSorter(before).static_order():
            depth[v] = 1 + max((depth[u] for u in before[v]), default=-1)
    except CycleError:
        n = len(before)
        return {v: max(0.8, n / 5) * exp(1j * pi * (1 - 2 * k / n)) for k, v in enumerate(before)}
    columns = {d: [v for v in before if depth[v] == d] for d in set(depth.values())}
    return {v: complex(1.5 * d, 0.75 * ((len(vs) - 1) / 2 - k)) for d, vs in columns.items() for k, v in enumerate(vs)}


def _curve(start: complex, end: complex, k: int, count: int, detour: bool, outward: complex) -> list[complex]:
    """The k-th of `count` arrows between two places, as points outside the two discs."""
    times = [t / 80 for t in range(81)]
    if start == end:
        out = outward * exp(1j * pi * (k - (count - 1) / 2) * min(0.5, 2 / count))
        points = [start + out * 0.28 * (1 - exp(2j * pi * t)) * (0.85 if count > 1 else 1) for t in times]
    else:
        bend = (k + 1 if detour else (count - 1) / 2 - k) * min(0.55, 2 / count) * 1j * (end - start) / abs(end - start)
        points = [start + t * (end - start) + 2 * t * (1 - t) * bend * (1.6 if detour else 1) for t in times]
    return [z for z in points if min(abs(z - start), abs(z - end)) > RADIUS * 1.15]


def draw(quiver: Quiver, dims: Dimensions, marked: Dimensions, ax: Any) -> Any:
    at = _positions(quiver)
    width, height = (
        max(map(part, at.values()), default=0) - min(map(part, at.values()), default=0) + 1.5
        for part in (lambda z: z.real, lambda z: z.imag)
    )
    ax, patches = (
        axes(ax, (min(max(1.7 * width, 4), 16), min(1.7 * height + 0.3, 12))),
        extras.require("matplotlib.patches", "plot"),
    )
    groups: dict[frozenset[Hashable], list[Arrow]] = {}
    for arrow in quiver.arrows:
        groups.setdefault(frozenset(arrow[:2]), []).append(arrow)
    for group in groups.values():
        start, end = at[group[0].tail], at[group[0].head]
        detour = any(
            z not in (start, end) and abs(z - start) + abs(z - end) < abs(end - start) + 0.03 for z in at.values()
        )
        away = start - sum(at.values()) / len(at)  # loops point away from the rest
        outward = away / abs(away) if abs(away) > 0.1 else 1j
        for k, arrow in enumerate(group):
            points = _curve(start, end, k, len(group), detour, outward)[:: 1 if arrow.tail == group[0].tail else -1]
            ax.plot([z.real for z in points[:-1]], [z.imag for z in points[:-1]], color=GREY, linewidth=1.2)
            tip, back, middle = ((z.real, z.imag) for z in (points[-1], points[-3], points[len(points) // 2]))
            ax.annotate("", tip, back, arrowprops={"arrowstyle": "-|>", "color": GREY, "shrinkA": 0, "shrinkB": 0})
            ax.text(
                *middle,
                typeset.name(arrow.name),
                ha="center",
                va="center",
                parse_math=False,
                bbox={"color": "white", "pad": 1},
            )
    for v, z in at.items():
        colour = RED if marked and marked[v] else BLUE
        ax.add_patch(patches.Circle((z.real, z.imag), RADIUS, facecolor=colour + "28", edgecolor=colour))
        inside = typeset.name(v) if dims is None else f"{marked[v]}/{dims[v]}" if marked else str(dims[v])
        ax.text(z.real, z.imag, inside, ha="center", va="center", parse_math=False)
        if dims is not None:
            ax.text(
                z.real, z.imag - RADIUS * 1.25, typeset.name(v), ha="center", va="top", color=GREY, parse_math=False
            )
    if dims is not None:
        ax.set_title("dim W / dim V" if marked else "dim V", fontsize=10)
    ax.update_datalim([(z.real + d, z.imag + d) for z in at.values() for d in (-0.4, 0.4)])
    ax.autoscale_view()
    ax.set_aspect("equal")
    ax.axis("off")
    return ax
