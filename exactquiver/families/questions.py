"""The five questions about a family. Each finds the generic answer in a good fibre, and lifts its witness."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from ..entries.aliases import WeightLike
from ..errors import InputError
from ..frozen import FrozenMap
from ..problems import harder_narasimhan as filtrations
from ..problems import homomorphisms, king, matrix_spaces
from ..problems import stability as stabilities
from ..proofs import Json
from ..quivers.module import Exact, ExactSub
from ..quivers.subrepresentation import Subrepresentation
from ..quivers.weight import Rational, as_weight, balanced, dot
from ..stopping import stoppable
from .answering import Generic, Question, answered
from .bases import Base, Probe, Unlucky
from .blowups import Chart, points, rank_chart
from .matrices import PolyMat
from .members import Flag, Member, constant_flag, generic_flag
from .presentations import hom_chart
from .results import FamilyResult, type_text
from .simplicity import stable_chart
from .views import FamilyMatrix

if TYPE_CHECKING:
    from .family import Family


def _spaces(W: Subrepresentation) -> ExactSub:
    return W._spaces


def _maximizer(base: Base, question: Question, V: Member, sigma: Sequence[Rational]) -> Flag:
    """The smallest subrepresentation of greatest weight."""
    return generic_flag(base, V, lambda U: [_spaces(king.king_maximizers(question.named(U), sigma).smallest)])


def _generic_homomorphisms(base: Base, question: Question, V: Member, W: Member, most: int | None = None) -> Any:
    """The first so many of the echelon basis of Hom, without their denominators."""
    K, sizes = V.K, [m * n for m, n in zip(W.dims, V.dims)]

    def echelon(t: int) -> tuple[Any, tuple[int, ...]]:
        basis = homomorphisms.hom(question.named(V.at(t)), question.named(W.at(t))).basis
        rows = [K.beside([m._exact.reshaped(1, size) for m, size in zip(f.values(), sizes)], 1) for f in basis]
        return K.stack(rows, sum(sizes)).echelon()

    good = echelon(base.good)

    def sample(t: int) -> list[Any] | None:
        rows, pivots = good if t == base.good else echelon(t)
        return rows.split_rows()[:most] if pivots == good[1] else None

    maps = []
    for row, _ in base.lifted(sample):
        at, f = 0, []
        for m, n in zip(W.dims, V.dims):
            f.append(row.block([0], range(at, at := at + m * n)).reshaped(m, n))
        if any(f[h] @ a - b @ f[t] for (t, h, a), (_, _, b) in zip(V.arrows, W.arrows)):
            raise Unlucky
        maps.append(f)
    return maps


def _exhibited(base: Base, F: Family, maps: list[list[PolyMat]]) -> tuple[Json, dict[str, Any]]:
    """Homomorphisms for the certificate and for the result."""
    shown = tuple(FrozenMap(zip(F.quiver.vertices, (FamilyMatrix(m, F.parameter) for m in f))) for f in maps)
    written = [[m.json(base.variables) for m in f] for f in maps]
    return {"at": base.good * base.variables, "maps": written}, {"homomorphisms": shown}


def _violated(base: Base, words: str, flag: Flag) -> Generic:
    return Generic(False, words, {"generic": False, "flag": flag.json(base)}, flag=flag)


@stoppable
def semistability(F: Family, sigma: WeightLike, *, seed: int, time_limit: float | None) -> FamilyResult:
    V, weight = F._member, as_weight(F.quiver, sigma, "sigma")
    question = Question("semistability", [F], {"sigma": weight}, partial(king.semistability, sigma=weight), bool)

    def find(base: Base) -> Generic:
        if dot(weight, V.dims):
            return Generic(False, "Semistable", {"generic": False})
        if not question.at(base.good):
            return _violated(base, "Semistable", _maximizer(base, question, V, weight))
        return Generic(True, "Semistable", {"generic": True}, lambda *at: points(base, V, weight, *at)[1])

    return answered(question, find, seed, time_limit)


@stoppable
def stability(F: Family, sigma: WeightLike, *, seed: int, time_limit: float | None) -> FamilyResult:
    V, weight = F._member, as_weight(F.quiver, sigma, "sigma")
    question = Question("stability", [F], {"sigma": weight}, partial(stabilities.stability, sigma=weight), bool)

    def socle(U: Exact) -> list[ExactSub] | None:
        if not king.semistability(question.named(U), weight):
            return None
        return [_spaces(stabilities.socle_filtration(question.named(U), weight).filtration[1])]

    def find(base: Base) -> Generic:
        if dot(weight, V.dims) or not any(V.dims):
            return Generic(False, "Stable", {"generic": False})
        good = question.at(base.good)
        if good.stable:
            return Generic(True, "Stable", {"generic": True}, partial(stable_chart, base, V, weight))
        if good.witness is not None and (flag := constant_flag(base, V, [_spaces(good.witness)])):
            return _violated(base, "Stable", flag)
        if not good.semistable:
            return _violated(base, "Stable", _maximizer(base, question, V, weight))
        if not good.polystable:
            return _violated(base, "Stable", generic_flag(base, V, socle))
        written, shown = _exhibited(base, F, _generic_homomorphisms(base, question, V, V, 2))
        return Generic(False, "Stable", {"generic": False, "endomorphisms": written}, attributes=shown)

    return answered(question, find, seed, time_limit)


@stoppable
def harder_narasimhan(
    F: Family, sigma: WeightLike, tau: WeightLike | None, *, seed: int, time_limit: float | None
) -> FamilyResult:
    V = F._member
    top, bottom = king.slope_weights(F._fibre_of_zeros(), sigma, tau)
    ask = partial(filtrations.harder_narasimhan, sigma=top, tau=bottom)
    question = Question("harder-narasimhan", [F], {"sigma": top, "tau": bottom}, ask, lambda result: result.type)

    def find(base: Base) -> Generic:
        flag = generic_flag(base, V, lambda U: list(map(_spaces, ask(question.named(U)).filtration[1:-1])))
        flag = flag if any(V.dims) else flag._replace(layers=[])
        factors = flag.factors(V) or []

        def chart(probe: Probe, effort: int) -> Chart:
            own = [points(base, U, balanced(top, bottom, U.dims), probe, effort)[1] for U in factors]
            return Chart([m for part in own for m in part.matrices], [part.json for part in own])

        layers = tuple(map(F._fibre_of_zeros()._vector, flag.layers))
        return Generic(layers, f"Harder-Narasimhan type {type_text(layers)}", {"generic": flag.json(base)}, chart, flag)

    return answered(question, find, seed, time_limit)


@stoppable
def nc_rank(F: Family, *, seed: int, time_limit: float | None) -> FamilyResult:
    V = F._member
    if len(V.dims) != 2 or any((t, h) != (0, 1) for t, h, _ in V.arrows):
        raise InputError("a family of matrix spaces has two vertices, and all arrows from the first to the second")
    question = Question("nc-rank", [F], {}, matrix_spaces.nc_rank, lambda result: result.rank)

    def find(base: Base) -> Generic:
        flag = _maximizer(base, question, V, (1, -1))
        rank = V.dims[0] - dot((1, -1), flag.layers[0])
        chart, shown = partial(rank_chart, base, V, rank), flag if any(flag.layers[0]) else None
        return Generic(rank, f"Noncommutative rank {rank}", {"generic": flag.json(base)}, chart, shown)

    return answered(question, find, seed, time_limit)


@stoppable
def hom(F: Family, G: Family, *, seed: int, time_limit: float | None) -> FamilyResult:
    """Both arrows are multiplied by both denominators, which keeps Hom away from the poles."""
    V, W = (
        U._member._replace(
            arrows=[(t, h, m.times(PolyMat.scalar(d))) for (t, h, m), d in zip(U._member.arrows, other._denominators)]
        )
        for U, other in ((F, G), (G, F))
    )
    question = Question("hom", [F, G], {}, homomorphisms.hom, lambda result: result.dimension)

    def find(base: Base) -> Generic:
        maps = _generic_homomorphisms(base, question, V, W)
        (written, shown), k = _exhibited(base, F, maps), len(maps)
        chart = partial(hom_chart, base, V, W, k)
        return Generic(k, f"dim Hom = {k}", {"generic": written}, chart, attributes=shown, members=[V, W])

    return answered(question, find, seed, time_limit)
