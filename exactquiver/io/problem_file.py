"""Problem files. docs/files.md specifies the format."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from copy import deepcopy
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from .. import typeset
from ..entries.aliases import FieldLike, WeightLike
from ..entries.fields import DEFAULT, Field
from ..errors import ExactQuiverError, InputError, brief, located, suggestion
from ..files import PathLike, write_atomically
from ..frozen import Frozen
from ..quivers.algebras.algebra import Algebra
from ..quivers.arguments import as_representation
from ..quivers.quiver import Quiver
from ..quivers.representation import Representation, over_field
from ..quivers.weight import Weight, as_weight, named
from . import json_text
from .plain_data import plain_data
from .text import read_bytes, unpacked, warn_of_rounding

if TYPE_CHECKING:
    from ..families.family import Family

FORMAT = "exactquiver/1"
LATER_FORMAT = "exactquiver/3"  # of a file with one of these keys, which an older release must not pass over
LATER_KEYS = ["relations", "parameters", "values"]
EXAMPLES = os.path.join(os.path.dirname(os.path.dirname(__file__)), "examples")


def is_family(x: Any) -> bool:
    """Without loading that class."""
    return hasattr(x, "_denominators")


class Problem(Frozen, typeset.Described):
    """What a problem file holds: a representation, and perhaps weights.

    Attributes:
        representation: The representation, or the `Family` of a file with a parameter.
        sigma: The weight, or None.
        tau: The denominator of the slope, or None.
    """

    representation: Representation
    sigma: Weight | None
    tau: Weight | None
    _meta: Any

    def __init__(
        self,
        representation: Representation | Family,
        sigma: WeightLike | None = None,
        tau: WeightLike | None = None,
        meta: Any = None,
    ) -> None:
        if not is_family(representation):
            representation = as_representation(representation, kronecker=sigma is not None)
        quiver = representation.quiver
        given = {"sigma": sigma, "tau": tau}
        weights = {name: None if w is None else Weight(quiver, as_weight(quiver, w, name)) for name, w in given.items()}
        self._set(representation=representation, _meta=deepcopy(meta), **weights)

    @property
    def meta(self) -> Any:
        """A fresh copy of the JSON data under "meta", which is kept and never interpreted."""
        return deepcopy(self._meta)

    def save(self, path: PathLike) -> None:
        """Write a problem file, atomically. Vertices are written as their text."""
        V = self.representation
        arrows = [
            {"name": a.name, "tail": str(a.tail), "head": str(a.head), "matrix": V.maps[a.name]}
            for a in V.quiver.arrows
        ]
        head = {"format": FORMAT, "field": None if V.field == DEFAULT else V.field, "dimensions": V.dimension_vector}
        if is_family(V):
            from .families import family_keys

            head, arrows = head | family_keys(V), [x | {"matrix": V.maps[x["name"]].tolist()} for x in arrows]
        relations = None if is_family(V) else _relations_of(V)
        head["format"] = LATER_FORMAT if relations or is_family(V) else FORMAT
        data = plain_data(head | {"arrows": arrows, "relations": relations, "sigma": self.sigma, "tau": self.tau})
        data["meta"] = self._meta
        write_atomically(path, json_text.layout({key: x for key, x in data.items() if x is not None}) + "\n")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self.__dict__ == other.__dict__

    def __hash__(self) -> int:
        return hash((self.representation, self.sigma, self.tau))

    def _describe(self) -> tuple[str, list[tuple[str, object]]]:
        headline, items = self.representation._describe()
        weights = [
            (name, named(w.quiver, w.values()))
            for name, w in (("sigma", self.sigma), ("tau", self.tau))
            if w is not None
        ]
        return headline, [*weights, *items]


def _relations_of(V: Representation) -> tuple[str, ...] | None:
    """As they are read in the field of the file, which calls its generator a."""
    return Algebra._of(V.quiver, Field(V.field._exact), V._relations).relations if V._relations else None


def _keys(data: Any, place: str, needed: list[str], optional: list[str]) -> None:
    if not isinstance(data, dict):
        raise InputError(f"{place} must be a JSON object, not {brief(data)}")
    for key in data:
        if key not in needed + optional:
            raise InputError(f"{place} has the unknown key {key!r}; {suggestion(key, needed + optional)}")
    for key in needed:
        if key not in data:
            raise InputError(f"{place} lacks the key {key!r}")


def _name(value: Any, place: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | Decimal):
        raise InputError(f"{place} must be a string or a number, not {brief(value)}")
    return typeset.digits(value) if isinstance(value, int) else str(value)


def _meta(value: Any) -> Any:
    """Decimals become floats where that loses nothing."""
    if isinstance(value, dict):
        return {key: _meta(x) for key, x in value.items()}
    if isinstance(value, list):
        return list(map(_meta, value))
    return float(value) if isinstance(value, Decimal) and Decimal(repr(float(value))) == value else value


def _require_layout(data: Any) -> None:
    """The format, the keys, and the JSON type under each."""
    version = data.get("format", FORMAT) if isinstance(data, dict) else FORMAT
    if version not in (FORMAT, LATER_FORMAT):
        known = f"this release reads {FORMAT!r} and {LATER_FORMAT!r}"
        hint = "this is a certificate: use verify" if "certificate" in str(version) else known
        raise InputError(f"unknown format {brief(version)}; {hint}")
    if isinstance(data, list):
        raise InputError(
            "the problem must be a JSON object; a bare list of matrices suits ncrank, dm and load_matrices"
        )
    optional = ["format", "field", "sigma", "theta", "tau", "meta", *LATER_KEYS]
    _keys(data, "the problem", ["dimensions", "arrows"], optional)
    for key in LATER_KEYS:
        if key in data and data.get("format") == FORMAT:
            raise InputError(f"a problem with {key!r} has the format {LATER_FORMAT!r}, not {FORMAT!r}")
    if not isinstance(data.get("relations"), list | None):
        raise InputError("'relations' must be a JSON list of texts, such as \"a*b-c*d\"")
    if data.get("sigma") is not None and data.get("theta") is not None:
        raise InputError("'theta' is another name for 'sigma'; give only one of them")
    if not isinstance(own := data.get("field"), str | None):
        raise InputError(f"'field' must be the name of a field, such as \"GF(2)\", not {brief(own)}")
    if not isinstance(data["dimensions"], dict):
        raise InputError("'dimensions' must be a JSON object from vertex names to dimensions")
    if not isinstance(data["arrows"], list):
        raise InputError("'arrows' must be a JSON list")


def _edges(arrows: list[Any]) -> list[tuple[str, str, str | None]]:
    edges = []
    for k, arrow in enumerate(arrows, 1):
        place = f"arrow {brief(arrow['name']) if isinstance(arrow, dict) and 'name' in arrow else k}"
        _keys(arrow, place, ["tail", "head", "matrix"], ["name"])
        name = None if arrow.get("name") is None else _name(arrow["name"], f"the name of arrow {k}")
        tail = _name(arrow["tail"], f"the tail of {place}")
        head = _name(arrow["head"], f"the head of {place}")
        edges.append((tail, head, name))
    return edges


def from_data(data: Any, field: Any = None) -> Problem:
    _require_layout(data)
    quiver = Quiver(_edges(data["arrows"]), data["dimensions"])
    matrices = [arrow["matrix"] for arrow in data["arrows"]]
    own = data.get("field")
    V: Representation | Family
    if "parameters" in data or "values" in data:
        from .families import family_from_data

        V = family_from_data(quiver, data, field)
    else:
        V = Representation(quiver, matrices, data["dimensions"], field=field if own is None else own)
        if data.get("relations"):
            V = Algebra(quiver, data["relations"], V.field).representation(V)
        V = over_field(V, field)
    sigma = data.get("theta") if data.get("sigma") is None else data["sigma"]
    problem = Problem(V, sigma, data.get("tau"), _meta(data.get("meta")))
    warn_of_rounding(_decimals(quiver, matrices, {"sigma": sigma, "tau": data.get("tau")}))
    return problem


def _decimals(quiver: Quiver, matrices: list[Any], weights: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """With their places. An entry in quotes was written on purpose, and is left out."""
    for arrow, matrix in zip(quiver.arrows, matrices):
        if isinstance(matrix, str):
            yield from (
                (f"arrow {arrow.name!r}", word) for word in re.findall(r"[0-9.]{15,}(?:[eE][-+]?[0-9]+)?", matrix)
            )
            continue
        for i, row in enumerate(matrix or (), 1):
            if Decimal in set(map(type, row)):
                place = f"arrow {arrow.name!r}, row {i}, column"
                yield from ((f"{place} {j}", str(x)) for j, x in enumerate(row, 1) if isinstance(x, Decimal))
    for name, weight in weights.items():
        values = weight.values() if isinstance(weight, dict) else weight or ()
        yield from ((name, str(x)) for x in values if isinstance(x, Decimal))


def example_names() -> list[str]:
    return sorted(name.removesuffix(".json") for name in os.listdir(EXAMPLES) if name.endswith(".json"))


def resolved(path: PathLike) -> PathLike:
    """The file behind "example:NAME"; any other path as it is."""
    if not isinstance(path, str) or not path.startswith("example:") or os.path.exists(path):
        return path
    name = path.removeprefix("example:")
    if name not in example_names():
        raise InputError(f"there is no such example; {suggestion(name, example_names())}")
    return os.path.join(EXAMPLES, name + ".json")


def from_bytes(data: bytes, field: Any = None) -> Problem:
    return from_data(json_text.parse(data), field)


def load(path: PathLike, *, field: FieldLike | None = None) -> Problem:
    """Read a problem file. "example:NAME" is a bundled example, and "-" standard input.

    With `field`, the entries are read in that field. If the file names another, this is `change_field`.

    >>> load("example:pencil").sigma
    {'1': 1, '2': -1}
    """
    try:
        return from_bytes(unpacked(read_bytes(resolved(path))), field)
    except ExactQuiverError as error:
        raise located(error, str(path)) from None
