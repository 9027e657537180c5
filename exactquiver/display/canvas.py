"""Axes and colours that the plots share."""

from __future__ import annotations

from typing import Any

from .. import extras

BLUE, RED, GREY = "#1f66a8", "#c8402f", "#777777"


def axes(given: Any, size: tuple[float, float] = (5.5, 4), projection: str | None = None) -> Any:
    if given is not None:
        return given
    return (
        extras.require("matplotlib.pyplot", "plot")
        .figure(figsize=size, layout="constrained")
        .add_subplot(projection=projection)
    )
