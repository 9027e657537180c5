"""A factor U/L of a representation, which remembers its place. Coq sees only the whole representation."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from ..quivers.module import Exact, ExactSub, Module
from .rules import Frame


def _numerator(m: Any) -> Any:
    return m * m.den


class Factor:
    def __init__(self, V: Exact, lower: ExactSub, upper: ExactSub) -> None:
        self.V, self.lower, self.upper = V, lower, upper
        self.dims = tuple(b.dim - a.dim for a, b in zip(lower, upper))

    @cached_property
    def frames(self) -> list[Frame]:
        layers = (a.layer(b) for a, b in zip(self.lower, self.upper))
        return [Frame(_numerator(g), _numerator(h).T, g.den * h.den) for h, g in layers]

    @cached_property
    def numerators(self) -> Exact:
        """The factor as library/Factors.v computes it. Each arrow is a nonzero multiple of the true one."""
        maps = ((t, h, self.frames[h].outward @ _numerator(m) @ self.frames[t].inward) for t, h, m in self.V.maps)
        return Module(self.V.field, self.dims, maps)
