"""The part of a representation that its completely positive map sees."""

from __future__ import annotations

from collections.abc import Sequence

from ...quivers.module import Exact, ExactSub, annihilator, image
from ...quivers.weight import Rational


def _generated(V: Exact, weight: Sequence[Rational]) -> ExactSub:
    return V.generated((v, V.field.identity(n)) for v, n in enumerate(V.dims) if n and weight[v])


def core_flag(V: Exact, weight: Sequence[Rational]) -> tuple[ExactSub, ExactSub]:
    """What the vertices of nonzero weight generate; and before it, its largest submodule that is 0 at those."""
    if all(w for w, n in zip(weight, V.dims) if n):
        return V.zero(), V.full()
    upper = _generated(V, weight)
    return image(upper, annihilator(_generated(V.restricted(upper).dual, weight))), upper


def core(V: Exact, weight: Sequence[Rational]) -> Exact:
    """It has the spaces of V at the vertices of nonzero weight, and the same path maps between them."""
    return V if all(w for w, n in zip(weight, V.dims) if n) else V.factor(*core_flag(V, weight))
