"""The Loewy layers of a module, from its top down."""

from __future__ import annotations

from collections import Counter
from string import ascii_lowercase
from typing import Any, NamedTuple

from .. import limits, typeset
from ..problems.decomposition import decomposition
from ..problems.homomorphisms import isomorphism
from ..problems.stability import radical_filtration
from ..quivers.module import Exact, ExactSub, dims_of
from ..quivers.radicals import arrow_image, is_nilpotent, top_generators
from ..quivers.representation import Representation, module_of
from .canvas import BLUE, GREY, axes

WIDE = 16  # simple factors in a layer, from which equal ones are shown once with their number
NAMED = 40  # lines, up to which they bear the names of their arrows


class Layer(NamedTuple):
    labels: list[str]
    lines: list[tuple[int, int, int]]  # a factor of the layer above, one of this, and an arrow that joins them


def _by_paths(V: Exact) -> list[tuple[list[int], list[tuple[int, int, int]]]]:
    """For a nilpotent module: the vertices of a basis of each layer, made of images of the one above; and lines."""
    K, series = V.field, [V.full()]
    while any(dims_of(series[-1])):
        series.append(arrow_image(V, series[-1]))

    def below(lower: ExactSub, above: list[tuple[int, Any]]) -> tuple[Any, Any]:
        images = [
            (i, a, h, x @ m) for i, (v, x) in enumerate(above) for a, (h, t, m) in enumerate(V.dual.maps) if t == v
        ]
        chosen, entries = [], []
        for v in {h for _, _, h, _ in images}:
            own = [k for k, image in enumerate(images) if image[2] == v]
            reduced, pivots = lower[v].residual(K.stack([images[k][3] for k in own], V.dims[v])).T.echelon()
            chosen += [own[j] for j in pivots]
            cells = (divmod(place, len(own)) for place, is_there in enumerate(reduced.nonzero()) if is_there)
            entries += [(own[j], own[pivots[row]]) for row, j in cells]
        parents = {j: [images[k][0] for k, own in entries if own == j] for j in chosen}
        chosen.sort(key=lambda j: (sum(parents[j]) / len(parents[j]), j))  # below its parents, so that few lines cross
        return [images[k][2:] for k in chosen], [(images[k][0], chosen.index(j), images[k][1]) for k, j in entries]

    basis = top_generators(V)
    layers: list[Any] = [([v for v, _ in basis], [])] if V.size else []
    for lower in series[2:]:
        basis, lines = below(lower, basis)
        layers.append(([v for v, _ in basis], lines))
    return layers


def _by_factors(V: Representation) -> list[Layer]:
    """A simple module is named by its dimension, and a letter for its isomorphism class."""
    names: dict[Representation, str] = {}

    def name(S: Representation) -> str:
        dims = module_of(S).dims
        alike = [T for T in names if module_of(T).dims == dims]
        if (same := next((T for T in alike if isomorphism(S, T)), None)) is not None:
            return names[same]
        letter = ascii_lowercase[len(alike)] if len(alike) < 26 else f"_{len(alike)}"
        return names.setdefault(S, (str(dims[0]) if len(dims) == 1 else typeset.vector(dims)) + letter)

    layers = []
    for factor in reversed(radical_filtration(V).factors):
        found = decomposition(factor)
        pairs = zip(map(name, found.indecomposables), found.multiplicities)
        layers.append(Layer([label + "?" * (not found.complete) for label, n in sorted(pairs) for _ in range(n)], []))
    return layers


def layers(V: Representation) -> list[Layer]:
    module = module_of(V)
    limits.enforce(module.size, limits.PLOTTED, "the dimension of a module in a picture")
    if not is_nilpotent(module):
        return _by_factors(V)
    names = [typeset.name(v) for v in V.quiver.vertices]
    return [Layer([names[v] for v in vertices], lines) for vertices, lines in _by_paths(module)]


def draw(item: Any, ax: Any) -> Any:
    V = item if isinstance(item, Representation) else item.as_representation()
    rows = layers(V)
    if any(len(row.labels) > WIDE for row in rows):
        rows = [Layer([f"{n} × {x}" if n > 1 else x for x, n in Counter(row.labels).items()], []) for row in rows]
    width = max((len(row.labels) for row in rows), default=1)
    step = 0.5 + 0.07 * max((len(label) for row in rows for label in row.labels), default=0)
    ax = axes(ax, (min(max(2.5, 1 + step * width), 14), min(1 + 0.65 * len(rows), 14)))
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
    centred = {"ha": "center", "va": "center", "parse_math": False}
    is_named = sum(len(row.lines) for row in rows) <= NAMED

    def x(depth: int, k: int) -> float:
        return k - (len(rows[depth].labels) - 1) / 2

    for depth, row in enumerate(rows):
        for k, label in enumerate(row.labels):
            ax.text(x(depth, k), -depth, label, fontsize=12, color=BLUE, bbox=box, zorder=4, **centred)
        arrows: dict[tuple[int, int], list[str]] = {}
        for i, j, a in row.lines:
            arrows.setdefault((i, j), []).append(typeset.name(V.quiver.arrows[a].name))
        for (i, j), names in arrows.items():
            start, end = x(depth - 1, i), x(depth, j)
            ax.plot([start, end], [1 - depth, -depth], color=GREY, linewidth=0.8)
            if is_named:
                place = 0.55 * start + 0.45 * end, 0.55 - depth
                ax.text(*place, ", ".join(names), fontsize=7, color=GREY, bbox=box | {"pad": 0.3}, **centred)
    ax.set(xlim=(-width / 2 - 0.2, width / 2 + 0.2), ylim=(0.5 - max(len(rows), 1), 0.5))
    ax.set_title("Loewy layers" if rows else "Loewy layers: none")
    ax.axis("off")
    return ax
