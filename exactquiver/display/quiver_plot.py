"""A quiver with its dimensions, and a subrepresentation marked."""

from __future__ import annotations

from cmath import exp, phase, pi
from collections.abc import Hashable, Mapping
from math import sin
from typing import Any

from .. import extras, limits, typeset
from ..quivers.quiver import Arrow, Quiver
from .canvas import BLUE, GREY, RED, axes
from .quiver_layout import Positions, passes_over, positions

RADIUS, LOOP = 0.17, 0.62  # of a vertex's disc, and the length of a loop
Dimensions = Mapping[Hashable, int] | None


TIMES = [t / 80 for t in range(81)]


def _arc(start: complex, end: complex, k: int, count: int, detour: bool) -> list[complex]:
    """The k-th of `count` arrows between two places."""
    bend = (k + 1 if detour else (count - 1) / 2 - k) * min(0.55, 2 / count) * 1j * (end - start) / abs(end - start)
    return [start + t * (end - start) + 2 * t * (1 - t) * bend * (1.6 if detour else 1) for t in TIMES]


def _loop(centre: complex, k: int, count: int, taken: list[complex]) -> list[complex]:
    """The k-th of `count` petals, each in its own part of the widest gap between the directions that are taken."""
    angles = sorted(phase(z) for z in taken) or [-pi / 2]
    gap, first = max((after - before, before) for before, after in zip(angles, [*angles[1:], angles[0] + 2 * pi]))
    share = min(0.8 * gap / count, 1.9)
    middle = first + gap / 2 - (k - (count - 1) / 2) * share
    return [centre + LOOP * sin(pi * t) ** 0.6 * exp(1j * (middle + (0.5 - t) * share * 0.85)) for t in TIMES[1:-1]]


def curves(quiver: Quiver, at: Positions, labelled: bool) -> dict[Arrow, list[complex]]:
    """Each arrow as points outside the discs of its ends. Loops avoid the other arrows, and a label below."""
    groups: dict[frozenset[Hashable], list[Arrow]] = {}
    for arrow in quiver.arrows:
        groups.setdefault(frozenset(arrow[:2]), []).append(arrow)
    found = {}
    for ends, group in groups.items():
        start, end = at[group[0].tail], at[group[0].head]
        if len(ends) == 1:
            taken = [at[v] - start for other in groups if ends < other for v in other - ends] + [-1j] * labelled
            paths = [_loop(start, k, len(group), taken) for k in range(len(group))]
        else:
            detour = any(passes_over(start, end, z) for z in at.values())
            paths = [_arc(start, end, k, len(group), detour) for k in range(len(group))]
        for arrow, path in zip(group, paths):
            outside = [z for z in path if min(abs(z - start), abs(z - end)) > RADIUS * 1.15]
            found[arrow] = outside if arrow.tail == group[0].tail else outside[::-1]
    return found


def draw(
    quiver: Quiver, dims: Dimensions, marked: Dimensions, ax: Any, sigma: Mapping[Hashable, Any] | None = None
) -> Any:
    limits.enforce(
        len(quiver.vertices) + len(quiver.arrows), limits.PLOTTED, "the number of vertices and arrows to draw"
    )
    at = positions(quiver)
    xs, ys = [z.real for z in at.values()], [z.imag for z in at.values()]
    width = max(xs, default=0) - min(xs, default=0) + 1.5
    height = max(ys, default=0) - min(ys, default=0) + 1.5
    inches = min(max(1.7 * width, 4), 16), min(1.7 * height + 0.3, 12)
    ax = axes(ax, inches)
    patches = extras.require("matplotlib.patches", "plot")
    for arrow, points in curves(quiver, at, labelled=dims is not None).items():
        ax.plot([z.real for z in points[:-1]], [z.imag for z in points[:-1]], color=GREY, linewidth=1.2)
        tip, back, middle = ((z.real, z.imag) for z in (points[-1], points[-3], points[len(points) // 2]))
        ax.annotate("", tip, back, arrowprops={"arrowstyle": "-|>", "color": GREY, "shrinkA": 0, "shrinkB": 0})
        box = {"color": "white", "pad": 1}
        ax.text(*middle, typeset.name(arrow.name), ha="center", va="center", parse_math=False, bbox=box)
    for v, z in at.items():
        colour = RED if marked and marked[v] else BLUE
        ax.add_patch(patches.Circle((z.real, z.imag), RADIUS, facecolor=colour + "28", edgecolor=colour))
        inside = typeset.name(v) if dims is None else f"{marked[v]} of {dims[v]}" if marked else str(dims[v])
        size = 10 if dims is None else min(10, 54 / len(inside))
        ax.text(z.real, z.imag, inside, ha="center", va="center", fontsize=size, parse_math=False)
        if dims is not None:
            below = (
                typeset.name(v)
                if sigma is None
                else f"σ({typeset.name(v)}) = {typeset.shortened(typeset.number(sigma[v]))}"
            )
            box = {"color": "white", "pad": 0.5, "alpha": 0.8}
            ax.text(
                z.real, z.imag - RADIUS * 1.25, below, ha="center", va="top", color=GREY, parse_math=False, bbox=box
            )
    if dims is not None:
        ax.set_title("dim W of dim V" if marked else "dim V", fontsize=10)
    ax.update_datalim([(z.real + d, z.imag + d) for z in at.values() for d in (-0.4, 0.4)])
    ax.autoscale_view()
    ax.set_aspect("equal")
    ax.axis("off")
    return ax
