"""Families in problem files and in certificates."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from ..checker import syntax
from ..checker.arithmetic.parametric import Parametric
from ..checker.objects.family import Family as StatedFamily
from ..entries.fields import ExactField, Field
from ..errors import InputError, brief
from ..families.family import Family
from ..families.matrices import PolyMat
from ..families.views import FamilyMatrix
from ..linalg.fields import from_parts, number_field
from ..quivers.quiver import Quiver


def family_from_data(quiver: Quiver, data: Any, field: Any) -> Family:
    """Of a problem file with the key "parameters"."""
    names, own = data.get("parameters"), data.get("field")
    if not isinstance(names, list) or not names or not all(isinstance(name, str) for name in names):
        raise InputError(f"'parameters' must be a JSON list with a name, such as [\"t\"], not {brief(names)}")
    if data.get("relations"):
        raise InputError("a family with a parameter has no relations; they do not change any answer about it")
    if not isinstance(data.get("values"), dict | None):
        raise InputError("'values' must be a JSON object from further names to their values")
    if own is not None and field is not None and Field(own) != Field(field) and Field(own).degree > 1:
        raise InputError(f"the family is over {Field(own)}, and cannot be read over {Field(field)}")
    matrices: Any = [arrow["matrix"] for arrow in data["arrows"]]
    named, parameter = own if field is None else field, ",".join(names)
    return Family(quiver, matrices, data["dimensions"], parameter, field=named, values=data.get("values"))


def family_keys(F: Any) -> dict[str, Any]:
    """Those that a problem file has for a family."""
    if F.parameter is None:
        raise InputError("a family over the primes has no file of its own; save the representation that it reduces")
    return {"parameters": [F.parameter], "field": F.field}


def stated_family(problem: Any) -> StatedFamily:
    """The problem of a certificate that has passed the checker, as the checker reads it."""
    return StatedFamily(problem, " ".join(key for key in ("sigma", "tau", "other") if key in problem))


def field_of(stated: StatedFamily) -> ExactField:
    return number_field(stated.field.polynomial)


def decoded(stated: StatedFamily, m: Parametric, denominator: Parametric | None = None) -> FamilyMatrix:
    K = field_of(stated)

    def converted(M: Parametric) -> PolyMat:
        return PolyMat(K, M.rows, M.cols, [from_parts(K, x.parts, x.den) for x in M.terms])

    return FamilyMatrix(
        converted(m), stated.parameter, None if denominator is None else converted(denominator).entry(0, 0)
    )


def difference_of_families(problem: Any, F: Any, sigma: Any = None, tau: Any = None) -> str | None:
    """What tells a certificate's family from the user's, if anything. A representation stands for its reductions."""
    if "base" not in problem:
        return "it is about one representation, not about a family"
    stated, names = stated_family(problem), problem["vertices"]
    if not isinstance(F, Family):
        if (
            stated.parameter is not None
            or F.field.characteristic
            or not all(m._exact.is_rational for m in F.maps.values())
        ):
            return "it is about a family"
        F = Family._of_reductions(F)
    if (stated.parameter, field_of(stated)) != (F.parameter, F.field._exact):
        return "the parameters or the fields differ"
    if dict(zip(names, stated.V.dims)) != {str(v): n for v, n in F.dimension_vector.items()}:
        return "the vertices or their dimensions differ"
    if {(names[t], names[h], a) for t, h, a in problem["arrows"]} != {
        (str(t), str(h), a) for t, h, a in F.quiver.arrows
    }:
        return "the arrows differ"
    poles = dict(zip((arrow.name for arrow in F.quiver.arrows), F._denominators))
    for name, (_, _, m), d in zip(stated.arrow_names, stated.member.arrows, stated.denominators):
        matrix = decoded(stated, m, d)  # a further factor in the denominator would hide places from the statement
        if matrix != F.maps[name] or matrix._denominator.coefficients() != poles[name].coefficients():
            return f"the matrix of arrow {name!r} differs, or has another denominator"
    tau = dict.fromkeys(names, 1) if tau is None and sigma is not None else tau
    for key, weight in (("sigma", sigma), ("tau", tau)):
        own = None if weight is None else {str(v): Fraction(x) for v, x in weight.items()}
        if key in problem and own is not None and dict(zip(names, syntax.rationals(problem[key], key))) != own:
            return f"{key} differs"
    return None
