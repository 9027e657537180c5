"""Pictures, with matplotlib."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from importlib import import_module
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from .. import extras, typeset
from ..errors import InputError, brief
from ..problems.cone import BrascampLiebPolytope, KingCone, SubdimensionPolytope
from ..problems.flags import Filtered
from ..problems.harder_narasimhan import HarderNarasimhan
from ..problems.king import KingMaximizers, Semistability
from ..problems.stability import Stability
from ..quivers.algebras.algebra import Algebra
from ..quivers.quiver import Quiver
from ..quivers.representation import Representation, module_of
from ..quivers.subrepresentation import Subrepresentation
from ..quivers.weight import dot
from . import loewy_plot, polyhedron_plot, quiver_plot, wall_plot
from .canvas import BLUE, GREY, RED, axes

if TYPE_CHECKING:
    from ..problems.result import Result


def _quiver(item: Any, ax: Any) -> Any:
    sub = item if isinstance(item, Subrepresentation) else getattr(item, "witness", getattr(item, "smallest", None))
    V = sub.ambient if sub is not None else getattr(item, "representation", item)
    if isinstance(V, Quiver):
        return quiver_plot.draw(V, None, None, ax)
    marked, sigma = None if sub is None else sub.dimension_vector, getattr(item, "sigma", None)
    ax = quiver_plot.draw(V.quiver, V.dimension_vector, marked, ax, sigma)
    if sigma is not None:
        ax.set_title(_verdict(item, sub) + "\n" + ax.get_title(), fontsize=10)
    return ax


def _verdict(result: Any, sub: Subrepresentation | None) -> str:
    """With the weight of the subrepresentation that is drawn."""
    if isinstance(result, KingMaximizers):
        verdict = "The smallest maximizer W"
    elif not result.semistable:
        verdict = "Not semistable"
    else:
        verdict = getattr(result, "classification", "semistable").capitalize()
        verdict += ", not stable" * (isinstance(result, Stability) and not result.stable)
    letter, shown = ("V", result.representation) if sub is None else ("W", sub)
    weight = typeset.shortened(typeset.number(result.sigma(shown.dimension_vector)))
    return verdict if sub is None and result.semistable else f"{verdict}: σ({letter}) = {weight}"


def _polygon(result: HarderNarasimhan, ax: Any) -> Any:
    ax = axes(ax)
    dims = [list(W.dimension_vector.values()) for W in result.filtration]
    xs, ys = ([float(dot(weight.values(), d)) for d in dims] for weight in (result.tau, result.sigma))
    ax.fill(xs, ys, color=BLUE, alpha=0.15)
    ax.plot([0, xs[-1]], [0, ys[-1]], "--", color=GREY)
    ax.plot(xs, ys, "o-", color=BLUE)
    for k, (x, y, d) in enumerate(zip(xs, ys, dims)):
        # The polygon is concave, so the corner above a vertex and away from the peak is free.
        side = -1 if k == 0 else 1 if k == len(dims) - 1 or y < ys[k - 1] else -1 if y < ys[k + 1] else 0
        align = ("right", "center", "left")[side + 1]
        label = typeset.vector(d) if k else "0"
        ax.annotate(label, (x, y), xytext=(4 * side, 4), textcoords="offset points", ha=align, va="bottom")
    ax.margins(0.08, 0.12)
    ax.set_xlim(right=(xs[-1] or 1) * (1.1 + 0.025 * len(label)))
    ax.set(xlabel=r"$\tau(\dim W)$", ylabel=r"$\sigma(\dim W)$", title="Harder–Narasimhan polygon")
    return ax


def _blocks(result: Filtered, ax: Any) -> Any:
    """The arrows side by side, each with its nonzero entries and the outlines of its diagonal blocks."""
    import numpy as np

    ax, V = axes(ax, size=(7, 3.2)), result.block_triangular
    matrices = [m for _, _, m in module_of(V).maps]
    colours = extras.require("matplotlib.colors", "plot").ListedColormap(["#f2f2f2", BLUE])
    gap, left = max(1, max(V.dimension_vector.values(), default=0) // 6), 0
    for arrow, m in zip(V.quiver.arrows[: typeset.SHOWN], matrices):
        if m.rows and m.cols:
            pattern = np.array(m.nonzero()).reshape(m.rows, m.cols)
            ax.imshow(
                pattern, cmap=colours, vmin=0, vmax=1, extent=(left, left + m.cols, m.rows, 0), interpolation="none"
            )
        xs, ys = ([0, *accumulate(d[v] for d in result.type)] for v in (arrow.tail, arrow.head))
        for x0, x1, y0, y1 in zip(xs, xs[1:], ys, ys[1:]):
            ax.plot([left + x for x in (x0, x1, x1, x0, x0)], [y0, y0, y1, y1, y0], color=RED)
        ax.annotate(
            typeset.name(arrow.name),
            (left + m.cols / 2, 0),
            xytext=(0, 5),
            textcoords="offset points",
            ha="center",
            parse_math=False,
        )
        left += m.cols + gap
    height = max((m.rows for m in matrices), default=1)
    ax.set(xlim=(-gap, max(left, 1)), ylim=(height + gap / 2, -gap / 2), aspect="equal")
    ax.set_title("Block-triangular form" + (" (first arrows)" if len(V.maps) > typeset.SHOWN else ""), pad=18)
    ax.axis("off")
    return ax


def _convergence(result: Semistability, ax: Any) -> Any:
    ax, run = axes(ax), result.iteration
    assert run is not None
    ax.semilogy(
        range(1, run.steps + 1), [float(d) or float("nan") for d in run.distances], ".-", color=BLUE, label="distance"
    )
    ax.axhline(float(run.bound.epsilon), linestyle="--", color=RED, label=r"$\varepsilon = 1/(6N)$")
    ax.xaxis.get_major_locator().set_params(integer=True)
    ax.set(xlabel="step", ylabel="distance to the target marginal", title=f"Sinkhorn iteration: {run.stop}")
    ax.legend()
    return ax


def _own_painters(item: Any) -> dict[str, Any]:
    """A class brings plots of its own as `_plots = {kind: "module.function"}`, for a module beside this one.

    The function takes the item and the axes, or None, and returns the axes.
    """
    painters = {}
    for kind, place in getattr(item, "_plots", {}).items():
        module, _, function = place.rpartition(".")
        painters[kind] = getattr(import_module(f"{__package__}.{module}"), function)
    return painters


def plot(
    item: Quiver
    | Representation
    | Subrepresentation
    | Result
    | Sequence[Representation]
    | Mapping[Any, Representation],
    kind: str | None = None,
    *,
    ax: Any = None,
) -> Any:
    """Draw an object or a result, on matplotlib's axes `ax` or a new figure, and return the axes.

    It needs the `plot` extra. The kinds, of which the first that applies is the default:

    - "convergence": a result of `algorithm="sinkhorn"`
    - "polygon": a Harder-Narasimhan filtration
    - "blocks": a filtration, a decomposition into summands, a Kronecker form, or any DM decomposition
    - "polyhedron": a King cone or a polytope with at most three free coordinates
    - "quiver": a quiver, representation or subrepresentation, or a result with a witness or a smallest maximizer
    - "loewy": the Loewy layers of a representation or subrepresentation
    - "walls": a list of representations with two or three vertices, or a dict from their labels to them
    - "regions": a skyscraper invariant at a point
    - "persistence", "dimension", "thickness": a skyscraper invariant on a grid
    """
    drawable = Quiver | Representation | Subrepresentation | Semistability | KingMaximizers | Stability
    painters = {
        "convergence": getattr(item, "iteration", None) is not None and _convergence,
        "polygon": isinstance(item, HarderNarasimhan) and _polygon,
        "blocks": isinstance(item, Filtered) and _blocks,
        "polyhedron": isinstance(item, KingCone | BrascampLiebPolytope | SubdimensionPolytope) and polyhedron_plot.draw,
        "quiver": isinstance(item, drawable) and _quiver,
        "loewy": isinstance(item, Representation | Subrepresentation) and loewy_plot.draw,
        "walls": wall_plot.applies(item) and wall_plot.draw,
    }
    possible: dict[str, Any] = _own_painters(item) | {name: painter for name, painter in painters.items() if painter}
    if not possible:
        remedy = "plot its .representation" if hasattr(item, "representation") else "help(plot) lists what can be drawn"
        if isinstance(item, Algebra):
            raise InputError("an Algebra has no plot; plot its .quiver, or a list of its modules for their walls")
        raise InputError(f"there is no plot for a {type(item).__name__}; {remedy}")
    if kind not in (None, *possible):
        raise InputError(
            f"there is no {brief(kind)} plot for a {type(item).__name__}; its kinds are: {', '.join(possible)}"
        )
    return possible[kind or next(iter(possible))](item, ax)
