"""GAP source for the QPA package."""

from __future__ import annotations

from .. import typeset
from ..linalg.exact import QMatrix
from ..quivers.module import is_real
from ..quivers.representation import Representation, module_of


def _entry(x: int, y: int, den: int) -> str:
    return typeset.ratio(x, den) + (f"{'+' if y > 0 else ''}{typeset.ratio(y, den)}*E(4)" if y else "")


def _matrix(m: QMatrix) -> str:
    return (
        "["
        + ", ".join("[" + ", ".join(_entry(*m.entry(i, j)) for j in range(m.cols)) + "]" for i in range(m.rows))
        + "]"
    )


def to_gap(V: Representation) -> str:
    """Source that defines the quiver `Q`, its path algebra `A` and the module `M` in GAP with QPA.

    QPA acts on row vectors, so the matrices are transposed. Vertices and arrows are numbered from 1; their own names
    appear only in comments.

    >>> print(to_gap(Representation(Quiver.linear(2), [[[1, "i"]]])).splitlines()[-2])
      ["a1", [[1], [0+1*E(4)]]]
    """
    module = module_of(V)
    arrows = ", ".join(f'[{t + 1}, {h + 1}, "a{k}"]' for k, (t, h, _) in enumerate(module.maps, 1))
    maps = [f'  ["a{k}", {_matrix(m.T)}]' for k, (_, _, m) in enumerate(module.maps, 1) if m.rows and m.cols]
    lines = [
        *(f"# vertex {k} is {str(v)!a}" for k, v in enumerate(V.quiver.vertices, 1)),
        *(f"# arrow a{k} is {arrow.name!a}" for k, arrow in enumerate(V.quiver.arrows, 1)),
        'LoadPackage("qpa");;',
        f"Q := Quiver({len(module.dims)}, [{arrows}]);;",
        f"A := PathAlgebra({'Rationals' if is_real(module) else 'GaussianRationals'}, Q);;",
        f"M := RightModuleOverPathAlgebra(A, {list(module.dims)}, [",
        ",\n".join(maps),
        "]);;",
    ]
    return "\n".join(lines) + "\n"
