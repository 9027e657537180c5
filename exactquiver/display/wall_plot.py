"""The walls of several modules together: for each, the weights for which it is semistable."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from .. import extras, limits, typeset
from ..errors import InputError
from ..problems.cone import KingCone, king_cone
from ..quivers.arguments import as_representation
from ..quivers.representation import Representation, module_of
from ..quivers.subrepresentation import Subrepresentation
from .canvas import GREY, axes

WALLS = 200
STEPS = 60  # points on the piece of a wall between two of its corners
Corners = tuple[tuple[float, ...], ...]


def applies(item: Any) -> bool:
    given = list(item.values()) if isinstance(item, dict) else item if isinstance(item, list | tuple) else [item]
    return bool(given) and all(isinstance(V, Representation | Subrepresentation | KingCone) for V in given)


def _cones(modules: Any) -> list[tuple[str, KingCone]]:
    """With their labels: the keys of a mapping, or else the dimension vectors."""
    modules = modules if isinstance(modules, dict | list | tuple) else [modules]
    pairs = list(modules.items()) if isinstance(modules, dict) else [(None, V) for V in modules]
    limits.enforce(len(pairs), WALLS, "the number of walls")
    cones = [V if isinstance(V, KingCone) else king_cone(as_representation(V)) for _, V in pairs]
    vertices = {tuple(map(str, cone.representation.quiver.vertices)) for cone in cones}
    if len(vertices) > 1:
        raise InputError("walls are drawn for modules of one quiver, and these have different vertices")
    if (count := len(vertices.pop())) not in (2, 3):
        raise InputError(f"walls can be drawn for two or three vertices, and the quiver has {count}")
    dims = [module_of(cone.representation).dims for cone in cones]
    labels = [typeset.vector(d) if key is None else typeset.name(key) for (key, _), d in zip(pairs, dims)]
    for label, d in zip(labels, dims):
        if not any(d):
            raise InputError(f"the module {label} is 0, which is semistable for every weight, so it has no wall")
    return list(zip(labels, cones))


def _unit(weight: Any, sign: int = 1) -> tuple[float, ...]:
    largest = max(map(abs, weight.values()))  # which keeps long integers from overflowing
    x = [float(sign * c / largest) for c in weight.values()]
    return tuple(round(c / sum(c * c for c in x) ** 0.5, 12) for c in x)


def pieces(cone: KingCone) -> tuple[Corners, ...]:
    """The cone's trace on the unit sphere: single points, or chains of corners that short arcs join."""
    rays, lines = [_unit(ray) for ray in cone.rays], [(_unit(line), _unit(line, -1)) for line in cone.lines]
    if len(lines) == 2:
        (a, opposite_a), (b, opposite_b) = lines
        return ((a, b, opposite_a, opposite_b, a),)
    if lines:
        return ((lines[0][0], rays[0], lines[0][1]),) if rays else ((lines[0][0],), (lines[0][1],))
    return (tuple(sorted(rays)),) if rays else ()


def _projected(points: Any) -> Any:
    """Stereographically from (-1, -1, -1). No wall passes there, since that weight is negative on each module."""
    import numpy as np

    unit = points / np.linalg.norm(points, axis=1, keepdims=True)
    frame = np.array([[-1, 1, 0] / np.sqrt(2), [-1, -1, 2] / np.sqrt(6), [1, 1, 1] / np.sqrt(3)])
    x, y, height = frame @ unit.T
    return np.stack([x, y], axis=1) / (1 + height)[:, None]


def _curve(corners: Corners) -> Any:
    """The points of a piece, in the plane of the picture."""
    import numpy as np

    points, t = np.array(corners), np.linspace(0, 1, STEPS)[:, None]
    if points.shape[1] == 2:
        return t * points[0]
    arcs = []
    for a, b in pairwise(points):
        angle = np.arccos(np.clip(a @ b, -1, 1))
        arcs.append(np.sin((1 - t) * angle) * a + np.sin(t * angle) * b if angle > 1e-6 else a[None, :])
    return _projected(np.concatenate(arcs or [points]))


def _distances(points: Any, others: Any, box: tuple[float, float]) -> Any:
    """From each point to the nearest of the others, in units of a label's width and height."""
    import numpy as np

    return np.abs((points[:, None] - np.array(others)[None]) / box).max(2).min(1, initial=np.inf)


def _label_place(own: Any, others: Any, labels: list[Any], scale: float) -> tuple[Any, Any]:
    """The point of a wall with the most room, and where its label goes: there, or in a crowd at the nearest gap."""
    import numpy as np

    box = (scale / 8, scale / 24)
    clear, is_free = np.minimum(_distances(own, others, box), 3), _distances(own, labels, box) > 1
    point = own[(clear + 10 * is_free).argmax()]
    if is_free.any() and clear[is_free].max() > 0.15:
        return point, point
    point, ticks = own[clear.argmax()], np.linspace(-scale / 2, scale / 2, 41)
    grid = np.array([(x, y) for x in ticks for y in ticks])
    covered = (_distances(grid, labels, box) < 1) + 0.3 * (_distances(grid, [*others, *own], box) < 0.5)
    return point, grid[(np.linalg.norm(grid - point, axis=1) + scale * covered).argmin()]


def _frame(ax: Any, names: list[str]) -> list[Any]:
    """Axes for two vertices; for three, the six weights that are 0 at all but one. Returns the places taken."""
    import numpy as np

    ax.set_aspect("equal")
    if len(names) == 2:
        ax.set(xlim=(-1.2, 1.2), ylim=(-1.2, 1.2), xticks=[0], yticks=[0], title="Walls")
        ax.grid(color="#e4e4e4")
        ax.set_xlabel(f"σ({names[0]})", parse_math=False)
        ax.set_ylabel(f"σ({names[1]})", parse_math=False)
        return [np.zeros(2)]
    places = _projected(np.concatenate([np.eye(3), -np.eye(3)]))
    ax.plot(*places.T, ".", color=GREY, zorder=4)
    for place, text in zip(places, [f"{sign}e({name})" for sign in ("", "−") for name in names]):
        style = {"fontsize": 7, "color": GREY, "parse_math": False}
        ax.annotate(text, place, xytext=(4, 3), textcoords="offset points", **style)
    ax.set_title("Walls, in stereographic projection")
    ax.axis("off")
    return list(places)


def draw(modules: Any, ax: Any) -> Any:
    import numpy as np

    cones = _cones(modules)
    walls: dict[tuple[Corners, ...], list[str]] = {}
    for label, cone in cones:
        walls.setdefault(pieces(cone), []).append(label)
    without = walls.pop((), [])
    ax = axes(ax, (6.5, 6.5))
    taken = _frame(ax, [typeset.name(v) for v in cones[0][1].representation.quiver.vertices])
    curves = [list(map(_curve, wall)) for wall in walls]
    points = [np.concatenate(own) for own in curves]
    scale = 2 * np.abs(np.concatenate([np.ones((1, 2)), *points])).max()
    colours = extras.require("matplotlib", "plot").colormaps["tab10"]
    for k in sorted(range(len(walls)), key=lambda k: np.ptp(points[k], axis=0).sum()):  # short walls have least choice
        colour, text = colours(k % 10), ", ".join(dict.fromkeys(list(walls.values())[k]))
        for curve in curves[k]:
            ax.plot(*curve.T, "o" if len(curve) == 1 else "-", color=colour, linewidth=1.5, label=text)
        others = np.concatenate([np.empty((0, 2)), *points[:k], *points[k + 1 :]])
        point, place = _label_place(points[k], others[:: 1 + len(others) // 1500], taken, scale)
        taken.append(place - (0, scale / 35 * (len(curves[k][0]) == 1)))  # a wall that is one point stays visible
        box = {"facecolor": "white", "edgecolor": colour, "boxstyle": "round,pad=0.15", "linewidth": 0.6}
        leader = {"arrowstyle": "-", "color": colour, "linewidth": 0.6, "linestyle": ":", "shrinkA": 0, "shrinkB": 0}
        style = {"fontsize": 8, "ha": "center", "va": "center", "bbox": box, "zorder": 5, "parse_math": False}
        ax.annotate(text, point, xytext=taken[-1], arrowprops=None if place is point else leader, **style)
    if without:
        note = f"semistable only for σ = 0: {typeset.listed(list(dict.fromkeys(without)), 6)}"
        ax.text(0.01, 0.01, note, transform=ax.transAxes, fontsize=8, color=GREY, parse_math=False)
    return ax
