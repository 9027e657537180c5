"""What all questions share: their options, the certificate, and its check before anything is returned."""

from __future__ import annotations

import json
import operator
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from numbers import Number
from typing import Any

from .. import checker, proofs, typeset
from ..algorithms.search import Search
from ..entries.matrix import Matrix
from ..errors import InputError, InputWarning, LimitError, brief
from ..files import PathLike, write_atomically
from ..frozen import Frozen
from ..linalg.fields import QI, QQ
from ..progress import checkpoint, watched
from ..proofs import Json
from ..quivers.representation import Representation, module_of
from ..quivers.subrepresentation import Subrepresentation
from ..quivers.weight import Rational, Weight, named

KING_ALGORITHMS = ("auto", "wong", "wong-exact", "doubling", "ivanyos", "sinkhorn", "submodular-flow")
Description = tuple[str, list[tuple[str, object]]]


@contextmanager
def searching(
    V: Representation, algorithm: str, seed: Any, time_limit: Any, allowed: Sequence[str] = KING_ALGORITHMS
) -> Iterator[Search]:
    if algorithm not in allowed:
        choices = [name for name in allowed if name != "sinkhorn" or module_of(V).field in (QQ, QI)]
        raise InputError(f"algorithm {brief(algorithm)} does not apply here; choose from {', '.join(choices)}")
    if not hasattr(seed, "__index__"):
        raise InputError(f"the seed must be an integer, not {brief(seed)}")
    if algorithm == "submodular-flow":
        require_rank_one(V)
    if algorithm == "sinkhorn":
        require_complex(V, "Sinkhorn's iteration")
    with watched(time_limit):
        yield Search(algorithm, operator.index(seed))


def require_complex(V: Representation, what: str) -> None:
    if module_of(V).field not in (QQ, QI):
        raise InputError(
            f"{what} needs complex conjugation, so a representation over Q or Q(i), not over {V.field.name}"
        )


def require_rank_one(V: Representation) -> None:
    from ..algorithms.flows.rank_one import higher_rank_arrow

    if (a := higher_rank_arrow(module_of(V))) is not None:
        name, rank = V.quiver.arrows[a].name, module_of(V).maps[a][2].rank()
        raise InputError(f"submodular flow needs arrows of rank at most one, and arrow {name!r} has rank {rank}")


def encoded_problem(V: Representation, other: Representation | None = None, **weights: Sequence[Rational]) -> Json:
    def spaces(W: Representation) -> Json:
        return {"dimensions": list(module_of(W).dims), "matrices": proofs.matrices(m for _, _, m in module_of(W).maps)}

    return {
        "vertices": [str(v) for v in V.quiver.vertices],
        "arrows": [[t, h, arrow.name] for (t, h, _), arrow in zip(module_of(V).maps, V.quiver.arrows)],
        **proofs.problem_field(module_of(V).field),
        **spaces(V),
        **{name: proofs.numbers(weight) for name, weight in weights.items()},
        **({} if other is None else {"other": spaces(other)}),
    }


class Proved(Frozen):
    """A certificate that has passed the checker."""

    data: Json
    statement: checker.Statement

    def __init__(self, problem: Json, claim: Json, proof: Json) -> None:
        checkpoint("checking the certificate")
        data = {"format": checker.FORMAT, "problem": problem, "claim": claim, "proof": proof}
        try:
            self._set(data=data, statement=checker.check(data))
        except checker.CertificateLimitError as error:
            raise LimitError(f"the certificate is too large to check: {error}") from None


class Result(Frozen, typeset.Described):
    """An immutable answer whose certificate has been checked."""

    _proved: Proved

    def __init__(self, proved: Proved, **attributes: Any) -> None:
        self._set(_proved=proved, **attributes)

    @property
    def certificate(self) -> Json:
        """Plain JSON data, as a fresh copy."""
        return json.loads(proofs.dumps(self._proved.data))

    @property
    def statement(self) -> checker.Statement:
        """What the checker confirmed."""
        return self._proved.statement

    def save(self, path: PathLike) -> None:
        """Write the certificate, atomically."""
        write_atomically(path, proofs.dumps(self._proved.data) + "\n")

    def __eq__(self, other: object) -> bool:
        """A yes or no equals True or False. Another plain value is never equal, which is seldom what was meant."""
        if isinstance(other, bool) and hasattr(self, "__bool__"):
            return bool(self) == other
        if isinstance(other, Number | str | tuple | list):
            message = f"this {type(self).__name__} is a result and never equals {brief(other)}; compare an attribute"
            warnings.warn(message, InputWarning, stacklevel=2)
        return NotImplemented

    __hash__ = object.__hash__

    def _shown(self) -> Description:
        """A headline lists a weight in vertex order. The first items give the field, and each value's vertex."""
        headline, items = super()._shown()
        sigma = self.__dict__.get("sigma")
        if isinstance(sigma, Weight) and not _is_counted(sigma.quiver.vertices):
            items.insert(0, ("sigma", named(sigma.quiver, sigma.values())))
        V = self.__dict__.get("representation")
        if V is not None and module_of(V).field != QI and V.field.name not in headline:
            items.insert(0, ("field", V.field))
        return headline, items

    def _summary(self) -> dict[str, Any]:
        """The answer, for the command line to write as JSON."""
        raise NotImplementedError

    def _attributes(self, names: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names.split()}


class Space(Result):
    """A result that is a vector space. It is false if it is 0, and compares with a number as its dimension."""

    dimension: int

    def __bool__(self) -> bool:
        return self.dimension > 0

    def __eq__(self, other: object) -> bool:
        if hasattr(other, "__index__") and not isinstance(other, bool):
            return operator.index(other) == self.dimension
        return super().__eq__(other)

    def __hash__(self) -> int:
        return hash(self.dimension)


def _is_counted(vertices: Sequence[object]) -> bool:
    """Whether the vertices are 0, 1, 2, ... or 1, 2, 3, ..., so that a list of values speaks for itself."""
    return any(all(str(v) == str(k) for k, v in enumerate(vertices, first)) for first in (0, 1))


def bases(sub: Subrepresentation, prefix: str = "") -> list[tuple[str, object]]:
    """The display items of a subrepresentation."""
    return [(prefix + label, item) for label, item in sub._describe()[1]]


def shape(item: Representation | Subrepresentation) -> str:
    return typeset.vector(item.dimension_vector.values())


def subspace_item(label: str, basis: Matrix) -> tuple[str, object]:
    return label, "0" if not len(basis) else "the whole space" if len(basis) == basis.shape[1] else basis
