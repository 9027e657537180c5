"""The answer for a whole family."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .. import typeset
from ..entries.scalars import as_scalar
from ..errors import LimitError
from ..frozen import FrozenMap
from ..problems.pencils import Polynomial
from ..problems.result import Description, Result
from .places import Place
from .polynomials import Poly
from .views import FamilyMatrix, Subfamily

if TYPE_CHECKING:
    from .family import Family

Key = int | Polynomial


def key_of(place: Place, parameter: str | None) -> Key:
    """A place as users see it."""
    f = place.element
    if parameter is None:
        return f.coefficients()[0][0]
    key = Polynomial(f.text(parameter, spaced=True))
    key.coefficients = tuple(as_scalar(c, f.K) for c in f.coefficients())
    return key


def name_of(place: Place, parameter: str | None) -> str:
    """A place as a sentence has it."""
    f = place.element
    if parameter is None:
        return "the prime factors of " * (place.field is None) + typeset.digits(f.coefficients()[0][0])
    if f.degree == 1:
        return f"{parameter} = {Poly.of(f.K, (-f).coefficients()[:1]).text(parameter)}"
    return f"the roots of {f.text(parameter, spaced=True)}"


def in_words(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [typeset.listed(names[:-1], 2 * typeset.SHOWN), *names[-1:]]))


class ByPlace(FrozenMap[Any]):
    """Spaces do not matter in a key."""

    def __getitem__(self, key: Hashable) -> Any:
        bare = str(key).replace(" ", "") if isinstance(key, str) else None
        return self._items[
            next((own for own in self._items if isinstance(own, str) and own.replace(" ", "") == bare), key)
        ]


class FamilyResult(Result):
    """A generic answer, and exactly the places where the answer is another.

    A place is a prime, or a monic irreducible polynomial in the parameter, which stands for each of its roots. For
    semistability and stability, the result is true in an `if` only if that holds in every fibre.

    Attributes:
        family: The family that was asked about.
        generic: The answer at every place that is no exception, no pole and not undecided.
        exceptions: For each place where the answer differs, the ordinary result for its fibre.
        poles: The places where an entry is not defined. They have no fibre, and so no answer.
        undecided: What was too large to factor, or to compute in. Nothing is claimed at the places that divide it.
        subrepresentations: Those that show the generic answer: one that violates stability or semistability, the
            members of the filtration between 0 and the whole, or one that shrinks most.
        homomorphisms: A basis of the generic Hom, each with a matrix for each vertex. For `stability` these are
            independent endomorphisms, where no subrepresentation is given.
    """

    family: Family
    generic: Any
    exceptions: Mapping[Any, Result]
    poles: tuple[Key, ...]
    undecided: tuple[Key, ...]
    subrepresentations: tuple[Subfamily, ...] = ()
    homomorphisms: tuple[Mapping[Hashable, FamilyMatrix], ...] = ()
    _answer: str  # the generic one, in words
    _weights: str
    _names: Mapping[Key, str]

    @property
    def complete(self) -> bool:
        """Whether nothing is undecided."""
        return not self.undecided

    def __bool__(self) -> bool:
        holds = not isinstance(self.generic, bool) or self.generic and not self.exceptions
        if holds and self.generic is True and self.undecided:
            raise LimitError("whether this holds in every fibre is undecided; see the attribute undecided")
        return holds

    def _describe(self) -> Description:
        parameter = self.family.parameter
        exceptions, poles, undecided = (
            in_words([typeset.shortened(self._names[key]) for key in keys])
            for keys in (self.exceptions, self.poles, self.undecided)
        )
        where = (
            ("in no characteristic", f"for no {parameter}")
            if self.generic is False
            else ("in every characteristic", f"for all {parameter}")
        )
        headline = f"{self._answer} {where[parameter is not None]}"
        headline += f" except {exceptions}" * bool(exceptions)
        headline += f"; not defined at {poles}" * bool(poles) + f"; undecided at {undecided}" * bool(undecided)
        items: list[tuple[str, object]] = [("weight", self._weights)] * bool(self._weights)
        if self.family.field.degree > 1:
            items.append(("field", self.family.field))
        for key, result in self.exceptions.items():
            name = typeset.shortened(self._names[key]).replace("the roots", "a root")
            items.append((f"modulo {name}" if parameter is None else f"at {name}", _line(result)))
        for k, W in enumerate(self.subrepresentations, 1):
            items.append((f"W{k}", f"dimension {typeset.vector(W.dimension_vector.values())}"))
            items += [(f"  {label}", item) for label, item in W._describe()[1]]
        return headline, items

    def _summary(self) -> dict[str, Any]:
        exceptions = {
            typeset.digits(k) if isinstance(k, int) else str(k): r._summary() for k, r in self.exceptions.items()
        }
        bases = [{str(v): m.tolist() for v, m in W._bases.items()} for W in self.subrepresentations]
        maps = [{str(v): m.tolist() for v, m in f.items()} for f in self.homomorphisms]
        rest = {"exceptions": exceptions, "subrepresentations": bases, "homomorphisms": maps}
        return self._attributes("generic poles undecided complete") | rest


def type_text(layers: Sequence[Any]) -> str:
    return "[" + typeset.listed([typeset.vector(d.values()) for d in layers]) + "]"


def _line(result: Any) -> str:
    """The answer for one fibre."""
    if hasattr(result, "slopes"):
        return f"type {type_text(result.type)}"
    if hasattr(result, "rank"):
        return f"noncommutative rank {result.rank}"
    if hasattr(result, "dimension"):
        return f"dim Hom = {result.dimension}"
    word = getattr(result, "classification", "unstable")
    word = {"unstable": "not semistable", "semistable": "semistable but not polystable"}.get(word, word)
    if (W := result.witness) is None:
        return word
    sizes, weight = typeset.vector(W.dimension_vector.values()), typeset.number(result.sigma(W))
    return f"{word}, with a subrepresentation of dimension {sizes} and weight {weight}"
