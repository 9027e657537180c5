"""Tensor products and reflection functors."""

from __future__ import annotations

from collections.abc import Hashable
from itertools import accumulate
from typing import Any

from ..errors import InputError, brief
from .assembly import ends_of, enforce_size
from .module import Module
from .quiver import Quiver
from .representation import Representation, module_of, same_algebra

_FORGET = "Algebra(V.quiver, field=V.field).representation(V) forgets the relations"


def tensor(V: Representation, W: Representation) -> Representation:
    B, A = same_algebra(V, W), module_of(V)
    dims = [m * n for m, n in zip(A.dims, B.dims)]
    enforce_size(dims, ends_of(V.quiver), A.field.degree)
    product = Module(A.field, dims, [(t, h, a.kron(b)) for (t, h, a), (_, _, b) in zip(A.maps, B.maps)])
    if V._relations and (violation := V.algebra._violation(product)) is not None:
        raise InputError(f"the tensor product violates {violation}. {_FORGET}")
    return V._like(product)


def reflected(V: Representation, vertex: Hashable) -> Representation:
    """Bernstein, Gelfand and Ponomarev's functor. At a source it is the dual of that at a sink."""
    module, v = module_of(V), V.quiver._index(vertex, "reflection")
    if V._relations:
        raise InputError(f"reflection functors are for quivers without relations. {_FORGET}")
    if any(t == v for t, _, _ in module.maps):
        if any(h == v for _, h, _ in module.maps):
            raise InputError(f"vertex {brief(vertex)} is neither a sink nor a source, so it has no reflection")
        return reflected(V.dual(), vertex).dual()
    arriving = [a for a, (_, h, _) in enumerate(module.maps) if h == v]
    kernel: Any = module.field.beside([module.maps[a][2] for a in arriving], module.dims[v]).kernel()
    arrows, maps = list(V.quiver.arrows), list(module.maps)
    for a, start in zip(arriving, accumulate((module.maps[a][2].cols for a in arriving), initial=0)):
        t, arrow = module.maps[a][0], arrows[a]
        maps[a] = v, t, kernel.take_cols(range(start, start + module.dims[t])).T
        arrows[a] = arrow._replace(tail=arrow.head, head=arrow.tail)
    dims = [kernel.rows if u == v else n for u, n in enumerate(module.dims)]
    return Representation._of(Quiver(arrows, V.quiver.vertices), Module(module.field, dims, maps))
