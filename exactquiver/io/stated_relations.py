"""The relations of a certificate, held against those of a user's representation."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..quivers.algebras.relations import equation
from ..quivers.representation import Representation, module_of


def same_relations(stated: Any, V: Representation, read_row: Callable[[Any, int], Any]) -> bool:
    """Up to order and scalars. The vertices and arrows are known to have the same names, perhaps in another order.

    `read_row` reads a matrix of the certificate with one row of a given length.
    """
    K, quiver = module_of(V).field, V.quiver
    vertices = [quiver._positions[name] for name in stated["vertices"]]
    positions = {arrow.name: a for a, arrow in enumerate(quiver.arrows)}
    arrows = [positions[name] for _, _, name in stated["arrows"]]
    found = set()
    for relation in stated["relations"]:
        paths = [tuple(arrows[int(a)] for a in word.split()) for word in relation["words"]]
        tail, head = (vertices[v] for v in relation["ends"])
        own = equation(tail, head, zip(paths, read_row(relation["coefficients"], len(paths)).entries()))
        if own.terms:
            found.add(own.monic(K))
    return found == {own.monic(K) for own in V.algebra._equations}
