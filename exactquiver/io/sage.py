"""To and from Sage. Its quiver representations act on row vectors, so every matrix is transposed on the way."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable
from itertools import chain
from typing import Any

from .. import extras
from ..entries.elements import FieldElement
from ..entries.fields import ExactField, Field, cyclotomic_order
from ..entries.gaussian import GaussianRational
from ..entries.matrix import Matrix
from ..errors import InputError, brief
from ..linalg.base import Entry, Mat
from ..linalg.fields import QI, QQ
from ..quivers.arguments import is_sage_module, of_sage
from ..quivers.quiver import Quiver
from ..quivers.representation import Representation, module_of
from ..quivers.subrepresentation import Subrepresentation


def _sage(module: str) -> Any:
    if "sage.all" not in sys.modules:
        for part in ("modules", "graphs", "flint"):
            extras.require(f"sage.all__sagemath_{part}", "sage")
    return extras.require(f"sage.{module}", "sage")


def _field(K: ExactField, matrices: Iterable[Mat]) -> Any:
    """Sage's form of K. For Q(i) it is QQ where that holds the matrices."""
    rationals = _sage("rings.rational_field").QQ
    if K == QQ or K == QI and all(m.is_rational for m in matrices):
        return rationals
    if K.modulus and K != QI:
        extras.require("sage.libs.pari", "sage")
    if p := K.characteristic:
        finite = _sage("rings.finite_rings.finite_field_constructor").GF
        return finite(K.order, "a", modulus=finite(p)["x"](list(K.modulus))) if K.modulus else finite(p)
    fields = _sage("rings.number_field.number_field")
    if K == QI:
        return fields.QuadraticField(-1, "I")
    if n := cyclotomic_order(K):
        return fields.CyclotomicField(n, "a")
    if K.modulus[1:] == (0, 1):  # with the root that we take too
        return fields.QuadraticField(-K.modulus[0], "a")
    return fields.NumberField(rationals["x"](list(K.modulus)), "a")


def _our_generator(field: Any) -> Any:
    """Sage's generator may be embedded as a conjugate of ours: the other square root, or another root of unity."""
    K, gen = Field(field), field.gen()
    if K.characteristic:
        return gen
    conjugates = (gen**k for k in range(1, cyclotomic_order(K._exact))) if K.degree > 2 else [gen.trace() - gen]
    return next(x for x in chain([gen], conjugates) if K(x) == K.generator)


def _matrix(m: Mat, field: Any) -> Any:
    def element(entry: Entry) -> Any:
        *coefficients, den = entry
        terms = (c * generator**k for k, c in enumerate(coefficients) if c)
        return sum(terms, field(0)) / den

    entries, generator = m.entries(), field(1) if m.is_rational else _our_generator(field)
    elements = {entry: element(entry) for entry in set(entries)}
    return _sage("matrix.constructor").matrix(field, m.rows, m.cols, [elements[entry] for entry in entries])


def _labels(quiver: Quiver) -> tuple[list[int], list[str]]:
    """Sage needs integer vertices, and arrow names that are identifiers. Where ours are not, all are numbered."""
    texts, names = [str(v) for v in quiver.vertices], [arrow.name for arrow in quiver.arrows]
    numbered = all(re.fullmatch("0|[1-9][0-9]{0,17}", text) for text in texts)
    named = all(re.fullmatch("(?!e_)[A-Za-z][A-Za-z0-9_]*", name) for name in names)
    vertices = list(map(int, texts)) if numbered else list(range(1, len(texts) + 1))
    if not named:
        names = [f"a{k}" for k in range(len(names))]
    return vertices, names


def _digraph(quiver: Quiver) -> Any:
    vertices, names = _labels(quiver)
    at = dict(zip(quiver.vertices, vertices))
    edges = [(at[a.tail], at[a.head], name) for a, name in zip(quiver.arrows, names)]
    return _sage("graphs.digraph").DiGraph([vertices, edges], format="vertices_and_edges", multiedges=True, loops=True)


def _target(K: ExactField, matrices: Iterable[Mat], given: Any) -> Any:
    """Sage tells fields apart by the name of the generator, so the user may bring their own."""
    own = _field(K, matrices)
    if given is None:
        return own
    if not hasattr(given, "gen") or Field(given)._exact not in (K, Field(own)._exact):
        raise InputError(f"field= takes a field of Sage with the polynomial of {Field(K)}, not {brief(given)}")
    return given


def _span(basis: Mat, field: Any) -> Any:
    return (field**basis.cols).subspace(_matrix(basis, field).rows(), check=False, already_echelonized=True)


def to_sage(
    item: Quiver | Representation | Subrepresentation | Matrix | Field | FieldElement | GaussianRational,
    *,
    field: Any = None,
) -> Any:
    """Convert an object to Sage's own.

    A `Quiver` becomes a DiGraph, and a `Representation` a QuiverRep, which acts on rows. A `Subrepresentation` becomes
    a dict from our vertices to Sage's subspaces. A `Matrix`, a `Field` or a `FieldElement` becomes the same in Sage.

    Unless all vertices are nonnegative integers, they become 1, 2, ... in order. Unless all names of arrows are
    identifiers, they become a0, a1, ...

    Args:
        item: The object.
        field: The field of Sage to use, if you have one with the same polynomial. Otherwise one is made, with the
            generator a. Rational entries of the default field Q(i) go to QQ.
    """
    if isinstance(item, Quiver):
        return _digraph(item)
    if isinstance(item, Field):
        return to_sage(Matrix([[item.generator]], item), field=field).base_ring()
    if isinstance(item, FieldElement | GaussianRational):
        return to_sage(Matrix([[item]]), field=field)[0, 0]
    if isinstance(item, Matrix):
        return _matrix(item._exact, _target(item._field, [item._exact], field))
    if isinstance(item, Subrepresentation):
        module, bases = module_of(item.ambient), [space.basis for space in item._spaces]
        field = _target(module.field, [*(m for _, _, m in module.maps), *bases], field)
        return {v: _span(basis, field) for v, basis in zip(item.ambient.quiver.vertices, bases)}
    if not isinstance(item, Representation):
        raise InputError(
            f"to_sage takes a Quiver, Representation, Subrepresentation, Matrix, Field or element, not {brief(item)}"
        )
    module = module_of(item)
    vertices, names = _labels(item.quiver)
    field = _target(module.field, (m for _, _, m in module.maps), field)
    spaces = {v: field**n for v, n in zip(vertices, module.dims)}
    maps = {
        (vertices[t], vertices[h], name): spaces[vertices[t]].hom(_matrix(m.T, field), spaces[vertices[h]])
        for (t, h, m), name in zip(module.maps, names)
    }
    return _digraph(item.quiver).path_semigroup().representation(field, spaces, maps)


def from_sage(representation: Any) -> Representation:
    """A Sage QuiverRep in the bases of its spaces, with the vertices in increasing order.

    It keeps its field, except that QQ and QQbar become the default Q(i).
    """
    if is_sage_module(representation):
        return of_sage(representation)
    if hasattr(representation, "get_map"):
        raise InputError(
            "from_sage takes a module, and this is a morphism; convert its .domain() and .codomain(), or its "
            ".kernel(), .image() or .cokernel(). Its matrix at the vertex v, on columns, is Matrix(f.get_matrix(v)).T"
        )
    raise InputError(f"from_sage takes a Sage QuiverRep, not {brief(representation)}; Quiver and Matrix read the rest")
