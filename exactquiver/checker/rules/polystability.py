"""Proofs that a representation is a direct sum of stable ones over the algebraic closure."""

from __future__ import annotations

from functools import reduce
from itertools import accumulate
from math import gcd, lcm
from typing import Any, NamedTuple

from ..arithmetic.base import RATIONALS, Matrix, dot
from ..arithmetic.modular import FiniteField, closure, evaluated, working_field
from ..objects.blocks import BlockForm
from ..objects.eigenvalues import Endomorphism, applied, read_endomorphism, require_semisimple
from ..objects.morphisms import morphism
from ..objects.representation import Representation
from ..rejection import require, within
from ..syntax import array, choice, indices, rationals, record, register, row, table
from .bounds import require_combination, require_semistable, terms_of
from .inverse_arrows import enlarged, on_total_space, planned
from .meataxe import count_eigenvalues, require_norton

POLYSTABILITY: dict[str, Any] = {}


class Polystable(NamedTuple):
    """What a proof shows beside polystability."""

    stable: bool  # or 0
    splits: bool = False  # it has a non-scalar endomorphism
    blocks: list[Representation] | None = None  # it is a direct sum of copies of these


def _coprime(weight: list[Any], dims: list[int]) -> list[int]:
    """The positive multiple of a weight that is coprime integers, and 0 where the representation is."""
    den = lcm(*(w.denominator for w in weight))
    whole = [int(w * den) if n else 0 for w, n in zip(weight, dims)]
    unit = gcd(*whole) or 1
    return [w // unit for w in whole]


def require_weightless(sigma: list[Any], layers: list[list[int]]) -> None:
    require(not any(dot(sigma, dims) for dims in layers), "layer-weight", "a layer has nonzero weight")


def is_proved_semistable(V: Representation, sigma: list[Any], proof: Any) -> bool:
    """For an optional proof. The subquotients of weight 0 of a semistable representation are semistable too."""
    if proof is not None:
        require_semistable(V, sigma, proof)
    return proof is not None


@register(POLYSTABILITY, "dimensions")
def _by_dimensions(V: Representation, sigma: list[Any], proof: Any, semistable: bool) -> Polystable:
    """If only 0 and dim V solve sigma(e) = 0, semistable is stable. The solutions are counted from two halves."""
    own = record(proof, "a proof by dimensions", "rule", "semistable")[1]
    require(is_proved_semistable(V, sigma, own) or semistable, "known-semistable", "semistability is not proved")
    halves: list[dict[int, int]] = [{0: 1}, {0: 1}]  # for each sum, the number of ways to reach it
    for w, n in (pair for pair in zip(_coprime(sigma, V.dims), V.dims) if pair[1]):
        halves.sort(key=len)
        within(5 * len(halves[0]) * (n + 1), "entries")
        sums: dict[int, int] = {}
        for step in (w * e for e in range(n + 1)):
            for total, ways in halves[0].items():
                sums[total + step] = sums.get(total + step, 0) + ways
        halves[0] = sums
    solutions = sum(ways * halves[1].get(-total, 0) for total, ways in halves[0].items())
    require(solutions <= 2, "no-solution", "a smaller dimension vector has weight 0")
    return Polystable(stable=True)


@register(POLYSTABILITY, "interior")
def _by_interior(V: Representation, sigma: list[Any], proof: Any, semistable: bool) -> Polystable:
    """A subrepresentation of weight 0 has weight 0 for each term. If those span enough, it is a multiple of dim V."""
    weights = []
    for _, weight, inner in terms_of(V, sigma, proof):
        require_semistable(V, weight, inner)
        weights.append(_coprime(weight, V.dims))
    spanning = RATIONALS.matrix(weights, len(V.dims)).rank() == sum(map(bool, V.dims)) - 1
    require(spanning, "interior", "the weights do not span the hyperplane of balanced weights")
    require(gcd(*V.dims) == 1, "indivisible", "the dimension vector is a multiple of a smaller one")
    return Polystable(stable=True)


@register(POLYSTABILITY, "connected")
def _by_connectivity(V: Representation, sigma: list[Any], proof: Any, semistable: bool) -> Polystable:
    """No flow enters a subrepresentation of weight 0, so the reverse of an arrow with flow preserves it too."""
    _, flow = record(proof, "a proof by connectivity", "rule flow")
    require(max(V.dims, default=0) <= 1, "connected-thin", "the representation is not thin")
    require_semistable(V, sigma, {"rule": "thin", "flow": flow})
    arcs = [(t, h) for t, h, m in V.arrows if m]
    arcs += [(h, t) for (t, h, _), amount in zip(V.arrows, row(flow, "the flow")) if amount]
    lines = [v for v, n in enumerate(V.dims) if n]
    for pairs in (arcs, [(h, t) for t, h in arcs]):
        following: dict[int, list[int]] = {}
        for t, h in pairs:
            following.setdefault(t, []).append(h)
        reached = lines[:1]
        for v in reached:
            reached += following.pop(v, [])
        require(set(reached) == set(lines), "connected", "the residual graph is not strongly connected")
    return Polystable(stable=True)


def _inverse_arrows(field: FiniteField, V: Representation, sigma: list[Any], plans: Any) -> list[Matrix]:
    """They show V semistable, and preserve the reduction of each subrepresentation of weight 0."""
    weights, further = planned(field, V, plans)
    ray = _coprime(sigma, V.dims)
    same = all(_coprime(weight, V.dims) == ray for weight in weights or [[0] * len(ray)])
    require(same, "plan-weight", "a plan is missing, or is for another weight")
    return further


@register(POLYSTABILITY, "meataxe")
def _by_meataxe(V: Representation, sigma: list[Any], proof: Any, semistable: bool) -> Polystable:
    """The eigenvalues with one residue have as their generalized eigenspace a summand whose reduction is simple."""
    _, prime, plans, words, tests, data = record(proof, "Norton's test", "rule field plans words tests", "endomorphism")
    field, eigenspaces = working_field(V.field, prime), 1
    total = on_total_space(field.reduction(V), _inverse_arrows(field, V, sigma, plans))
    if data is not None:
        maps, polynomial, vector = record(data, "the endomorphism", "maps polynomial vector")
        phi = field.diagonal([field.reduce(m) for m in morphism(V, V, maps)])
        eigenspaces = count_eigenvalues(field, phi, polynomial, vector)
    require_norton([m for _, _, m in total.arrows], field.identity(V.size), words, tests, eigenspaces)
    return Polystable(stable=data is None, splits=eigenspaces > 1)


def _diagonalizable(field: FiniteField, phi: Endomorphism) -> Matrix:
    """The reduction, as one matrix, of an endomorphism whose eigenvalues stay simple roots of its polynomial."""
    require_semisimple(phi)
    f, reduced = field.reduce(phi.polynomial), field.diagonal([field.reduce(m) for m in phi.maps])
    derivative = field.stack([f.select([k], [0]) * (k % field.p) for k in range(1, f.rows)], 1)
    simple = applied(derivative, field.identity(reduced.rows), reduced).rank() == reduced.rows
    require(simple, "simple-roots", "an eigenvalue is a multiple root over the working field")
    return reduced


def _is_scalar(phi: Endomorphism) -> bool:
    blocks = [m for m in phi.maps if m.rows]
    return all(m == m.field.identity(m.rows).times(blocks[0].select([0], [0])) for m in blocks)


def _norton(field: Any, E: Representation, further: list[Matrix], phi: Endomorphism | None, proof: Any) -> Polystable:
    """Norton's test shows that each eigenspace of phi is a simple module over every extension of the working field."""
    elements, tests, n = array(proof["elements"], "the elements"), array(proof["tests"], "the tests"), E.size
    within(n * n * (len(elements) + len(tests) + 1), "entries")
    shift = field.zero(n, n) if phi is None else _diagonalizable(field, phi)

    # Elements of the algebra, on the total space: combinations of phi, further matrices, idempotents and arrows.
    starts, whole = [0, *accumulate(E.dims)], [shift, *further]
    parts = [(v, v, field.identity(d)) for v, d in enumerate(E.dims)] + E.arrows
    algebra = []
    for scalars in table(elements, "the elements", None, len(whole) + len(parts)):
        blocks: dict[tuple[int, int], Matrix] = {}
        for (t, h, m), c in zip(parts, scalars[len(whole) :]):
            blocks[t, h] = blocks[t, h] + m * c if (t, h) in blocks else m * c
        placed = field.placed(n, n, [(starts[h], starts[t], m) for (t, h), m in blocks.items()])
        algebra.append(sum((m * c for m, c in zip(whole, scalars)), placed))
    thetas = []
    for test in tests:
        word, polynomial = array(test, "a test", 2)
        product = reduce(lambda x, k: x * algebra[k], indices(word, "a word", len(algebra)), field.identity(n))
        thetas.append(evaluated(row(polynomial, "a polynomial"), product))

    sides = (lambda m: m, lambda m: m.transpose())  # V, then its dual
    for side, vector in zip(sides, table(proof["vectors"], "the two vectors", 2, n)):
        kernels = [x for theta in thetas for x in side(theta).kernel().lines()]
        maps = [(0, 0, side(m).transpose()) for m in (shift, *algebra)]
        alone, together = (
            closure(field, [n], maps[:1], [(0, field.matrix(rows, n))]) for rows in ([vector], [vector, *kernels])
        )
        require(alone == together, "kernel-thin", "the kernels meet an eigenspace in more than a line")
        spanned = closure(field, [n], maps, [(0, field.matrix(kernels, n))])
        require(spanned == n, "kernel-generates", "the kernels do not generate the whole space")
    return Polystable(stable=phi is None, splits=phi is not None and not _is_scalar(phi))


@register(POLYSTABILITY, "eigenspaces")
def _by_eigenspaces(V: Representation, sigma: list[Any], proof: Any, semistable: bool) -> Polystable:
    """Norton's test with the arrows of runs of doubling."""
    _, prime, plans, *_, data = record(
        proof, "Norton's test", "rule field plans elements tests vectors", "endomorphism"
    )
    field = working_field(V.field, prime)
    further = _inverse_arrows(field, V, sigma, plans)
    phi = None if data is None else read_endomorphism(V, field, data)
    return _norton(field, field.reduction(V), further, phi, proof)


@register(POLYSTABILITY, "norton")
def _by_norton(V: Representation, sigma: list[Any], proof: Any, semistable: bool) -> Polystable:
    """Norton's test with the arrows of inverted points."""
    keys = "rule field points coefficients endomorphism elements tests vectors"
    _, prime, points, coefficients, data, *_ = record(proof, "Norton's test", keys)
    field = working_field(V.field, prime)
    E = enlarged(field, V, points)
    weights = [row(point["weight"], "a weight") for point in points]
    require_combination(V, sigma, list(zip(rationals(coefficients, "the coefficients", len(points)), weights)))
    return _norton(field, E, [], None if data is None else read_endomorphism(V, field, data, integral=True), proof)


@register(POLYSTABILITY, "sum")
def _by_sum(V: Representation, sigma: list[Any], proof: Any, semistable: bool) -> Polystable:
    """Each block is proved polystable once, however many copies it has."""
    _, data, proofs, own = record(proof, "a direct sum", "rule form blocks", "semistable")
    form, semistable = BlockForm(V, data), is_proved_semistable(V, sigma, own) or semistable
    form.require_diagonal()
    require_weightless(sigma, [U.dims for U in form.blocks])
    for U, inner in zip(form.blocks, array(proofs, "the proofs for the blocks", len(form.blocks))):
        require_polystable(U, sigma, inner, semistable)
    return Polystable(stable=False, splits=len(form.sequence) > 1, blocks=form.blocks)


def require_polystable(V: Representation, sigma: list[Any], proof: Any, semistable: bool = False) -> Polystable:
    """`semistable` says that this much is known already."""
    return choice(proof, "rule", POLYSTABILITY, "a proof of polystability")(V, sigma, proof, semistable)
