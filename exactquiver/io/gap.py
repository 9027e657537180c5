"""GAP source for the QPA package."""

from __future__ import annotations

from itertools import groupby

from .. import typeset
from ..entries.constants import GAP_ORDER
from ..entries.fields import ExactField, cyclotomic_order, galois_field
from ..linalg.base import Entry, Mat, coefficients_of
from ..linalg.fields import QI, QQ
from ..quivers.algebras.relations import Path, summed
from ..quivers.arguments import reads_representations
from ..quivers.module import is_real
from ..quivers.representation import Representation, module_of


def _field(K: ExactField) -> list[str]:
    """Source that defines the field `K` and, in an extension, the generator `a`."""
    p = K.characteristic
    ground = f"GF({typeset.digits(p)})" if p else "Rationals"
    if not K.modulus:
        return [f"K := {ground};;"]
    if n := cyclotomic_order(K):
        return [f"K := CF({n});;", f"a := E({n});;"]
    polynomial = f"UnivariatePolynomial({ground}, One({ground}) * [{', '.join(map(typeset.digits, K.modulus))}])"
    if K.order and K.order <= GAP_ORDER:
        conway = galois_field(p, K.degree) == K
        root = f"Z({K.order})" if conway else f"First(K, x -> IsZero(Value({polynomial}, x)))"
        return [f"K := GF({K.order});;", f"a := {root};;"]
    monic = polynomial if K.modulus[-1] == 1 else f"{polynomial} / {typeset.digits(K.modulus[-1])}"
    return [f"K := AlgebraicExtension({ground}, {monic});;", "a := RootOfDefiningPolynomial(K);;"]


def _entry(entry: Entry, K: ExactField) -> str:
    if K in (QI, QQ):
        (x, y), den = coefficients_of(entry, 2), entry[-1]
        return typeset.ratio(x, den) + (f"{'+' if y > 0 else ''}{typeset.ratio(y, den)}*E(4)" if y else "")
    text = typeset.polynomial(entry[:-1], entry[-1])
    return text + "*a^0" if K.characteristic and entry[0] and any(entry[1:-1]) else text  # GAP may not add an integer


def _matrix(m: Mat, K: ExactField) -> str:
    cells = [_entry(entry, K) for entry in m.entries()]
    rows = "[" + ", ".join("[" + ", ".join(cells[i * m.cols : (i + 1) * m.cols]) + "]" for i in range(m.rows)) + "]"
    return rows if K in (QI, QQ) else f"InK({rows})"


def _algebra(V: Representation, name: str) -> list[str]:
    """Source that defines `A`."""
    if not V._relations:
        return [f"A := PathAlgebra({name}, Q);;"]
    K = module_of(V).field

    def word(start: int, path: Path) -> str:
        runs = ((a + 1, len(list(run))) for a, run in groupby(path))
        return "*".join(f"KQ.a{a}" + f"^{n}" * (n > 1) for a, n in runs) or f"KQ.v{start + 1}"

    def scalar(c: Entry) -> str:
        return text if (text := _entry(c, K)) in ("1", "-1") else f"(({text})*One(K))"

    relations = ", ".join(summed([equation], word, scalar) for equation in V.algebra._equations)
    return [f"KQ := PathAlgebra({name}, Q);;", f"relations := [{relations}];;", "A := KQ / relations;;"]


@reads_representations
def to_gap(V: Representation) -> str:
    """Source that defines the field `K`, the quiver `Q`, the algebra `A` and the module `M` in GAP with QPA.

    QPA acts on row vectors, so the matrices are transposed. Vertices and arrows are numbered from 1; their own names
    appear only in comments. With relations, `A` is the quotient of the path algebra `KQ` by the list `relations`.
    QPA seeks a Gröbner basis for that, and most of its functions need an admissible ideal.

    >>> print(to_gap(Representation(Quiver.linear(2), [[[1, "i"]]])).splitlines()[-2])
      ["a1", [[1], [0+1*E(4)]]]
    """
    module = module_of(V)
    K = module.field
    if K in (QI, QQ):
        imaginary = any(any(c[1:-1]) for equation in V.algebra._equations for _, c in equation.terms)
        name = "Rationals" if is_real(module) and not imaginary else "GaussianRationals"
        field = [f"K := {name};;"]
    else:
        name, field = "K", [*_field(K), "InK := rows -> List(rows, row -> List(row, x -> x * One(K)));;"]
    arrows = ", ".join(f'[{t + 1}, {h + 1}, "a{k}"]' for k, (t, h, _) in enumerate(module.maps, 1))
    maps = [f'  ["a{k}", {_matrix(m.T, K)}]' for k, (_, _, m) in enumerate(module.maps, 1) if m.rows and m.cols]
    lines = [
        *(f"# vertex {k} is {str(v)!a}" for k, v in enumerate(V.quiver.vertices, 1)),
        *(f"# arrow a{k} is {arrow.name!a}" for k, arrow in enumerate(V.quiver.arrows, 1)),
        'LoadPackage("qpa");;',
        *field,
        f"Q := Quiver({len(module.dims)}, [{arrows}]);;",
        *_algebra(V, name),
        f"M := RightModuleOverPathAlgebra(A, {list(module.dims)}, [",
        ",\n".join(maps),
        "]);;",
    ]
    return "\n".join(lines) + "\n"
