"""What all questions about a family share: from the generic answer to the exceptions and the checked certificate."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import TYPE_CHECKING, Any

from .. import proofs, typeset
from ..errors import InputError, LimitError, brief
from ..problems.result import Proved
from ..progress import checkpoint, watched
from ..proofs import Json
from ..quivers.module import Exact
from ..quivers.representation import Representation
from ..quivers.weight import Rational
from .bases import Base, Integers, Polynomials, Probe, Unlucky
from .blowups import Chart
from .covering import Cover, cover
from .matrices import PolyMat
from .members import Flag, Member
from .results import ByPlace, FamilyResult, key_of, name_of
from .views import Subfamily

if TYPE_CHECKING:
    from .family import Family

ATTEMPTS = 8


@dataclass
class Generic:
    """The generic answer with its witness. Without charts, the witness proves it at every place."""

    answer: Any
    words: str  # for the answer False, those for True
    claim: Json
    chart: Callable[[Probe, int], Chart] | None = None
    flag: Flag | None = None
    attributes: dict[str, Any] = field(default_factory=dict)  # further ones of the result
    members: Sequence[Member] = ()  # what the charts are about, if not the numerators


@dataclass
class Question:
    """One question about one family or two, whose fibres `ask` decides. `read` takes the answer from its result."""

    kind: str
    families: Sequence[Family]
    weights: dict[str, Sequence[Rational]]
    ask: Callable[..., Any]
    read: Callable[[Any], Any]

    def named(self, module: Exact) -> Representation:
        return Representation._of(self.families[0].quiver, module)

    def at(self, t: int) -> Any:
        """The result for the numerators at an integer."""
        return self.ask(*(self.named(F._member.at(t)) for F in self.families))


def _encoded(question: Question) -> Json:
    """The problem of a certificate."""
    F, *others = question.families
    variables = int(F.parameter is not None)

    def spaces(G: Family) -> Json:
        pairs = zip(G._member.arrows, G._denominators)
        matrices = [[m.json(variables), PolyMat.scalar(d).json(variables)] for (_, _, m), d in pairs]
        return {"dimensions": list(G._member.dims), "matrices": matrices}

    return {
        "base": "Z" if F.parameter is None else [F.parameter],
        "vertices": [str(v) for v in F.quiver.vertices],
        "arrows": [[t, h, arrow.name] for (t, h, _), arrow in zip(F._member.arrows, F.quiver.arrows)],
        **proofs.problem_field(F._member.K),
        **spaces(F),
        **{name: proofs.numbers(weight) for name, weight in question.weights.items()},
        **({"other": spaces(others[0])} if others else {}),
    }


def _covered(question: Question, base: Base, generic: Generic) -> Cover:
    def is_generic(probe: Probe) -> bool:
        fibres = (question.named(V.under(probe).at(0)) for V in generic.members or [question.families[0]._member])
        return bool(question.read(question.ask(*fibres)) == generic.answer)

    if generic.chart is None:
        return Cover([], [], {})
    return cover(base, generic.chart, is_generic, [d for F in question.families for d in F._denominators])


def _result(question: Question, base: Base, generic: Generic, covered: Cover) -> FamilyResult:
    F, exceptions, undecided = question.families[0], [], []
    fibres: dict[bool, list[Json]] = {True: [], False: []}
    for place in covered.places:
        if any(G._has_pole(place) for G in question.families):
            continue
        checkpoint("deciding a special fibre")
        try:
            result = None if place.field is None else question.ask(*(G._fibre(place) for G in question.families))
        except LimitError:
            checkpoint()  # a time limit ends the whole question
            result = None
        if result is None:
            undecided.append(place)
            continue
        differs = question.read(result) != generic.answer
        fibres[differs].append(place.json() | {key: result._proved.data[key] for key in ("claim", "proof")})
        exceptions += [(place, result)] * differs
    left = [PolyMat.scalar(place.element).json(base.variables) for place in undecided]
    claim = {"kind": f"family-{question.kind}", **generic.claim, "exceptions": fibres[True], "undecided": left}
    proof = {"charts": covered.charts, "candidates": covered.candidates, "fibres": fibres[False]}
    poles = [place for G in question.families for place in G._poles]
    places = [*(place for place, _ in exceptions), *poles, *undecided]
    members = generic.flag.members() if generic.flag else []
    return FamilyResult(
        Proved(_encoded(question), claim, proof),
        family=F,
        generic=generic.answer,
        exceptions=ByPlace((key_of(place, F.parameter), result) for place, result in exceptions),
        poles=tuple(dict.fromkeys(key_of(place, F.parameter) for place in poles)),
        undecided=tuple(key_of(place, F.parameter) for place in undecided),
        subrepresentations=tuple(Subfamily(F.quiver, bases, F.parameter) for bases in members),
        _families=tuple(question.families),
        _answer=generic.words,
        _weights=", ".join(f"{name} = {typeset.vector(w)}" for name, w in question.weights.items()),
        _names={key_of(place, F.parameter): name_of(place, F.parameter) for place in places},
        **generic.attributes,
    )


def answered(question: Question, find: Callable[[Base], Generic], seed: Any, time_limit: Any) -> FamilyResult:
    """`find` gives the generic answer. Should a random value turn out special, all is drawn again."""
    if not hasattr(seed, "__index__"):
        raise InputError(f"the seed must be an integer, not {brief(seed)}")
    F, rng = question.families[0], Random(seed.__index__())
    with watched(time_limit):
        for _ in range(ATTEMPTS):
            base = (Integers if F.parameter is None else Polynomials)(F._member.K, rng)
            try:
                generic = find(base)
                covered = _covered(question, base, generic)
            except Unlucky:
                continue
            return _result(question, base, generic, covered)
    raise LimitError("no proof for the generic fibre was found; the question is undecided")
