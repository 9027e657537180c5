"""The modules that mathematicians type, each in its natural basis.

A family takes a source of chance, a dimension to aim at and a field. It may overshoot; the caller then draws again.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import partial
from itertools import combinations, combinations_with_replacement, product
from math import comb, isqrt, perm
from random import Random
from typing import Any, NamedTuple

import exactquiver as eq

Action = Callable[[Any], Mapping[Any, Any]]  # a basis vector's image. Terms outside the basis count as 0
Arrow = tuple[int, int, Action]


class Named(NamedTuple):
    name: str
    V: eq.Representation


def _graded(bases: Sequence[Sequence[Hashable]], arrows: Iterable[Arrow], field: eq.Field) -> eq.Representation:
    ends, maps = [], []
    for tail, head, action in arrows:
        images = [action(x) for x in bases[tail]]
        ends.append((tail, head))
        maps.append([[image.get(y, 0) for image in images] for y in bases[head]])
    return eq.Representation(eq.Quiver(ends, range(len(bases))), maps, list(map(len, bases)), field=field)


def _loops(basis: Iterable[Hashable], actions: Iterable[Action], field: eq.Field) -> eq.Representation:
    return _graded([list(basis)], [(0, 0, action) for action in actions], field)


def _scalar(rng: Random, field: eq.Field) -> Any:
    """Not 0. Over an extension it is often the generator."""
    return field.generator if field.degree > 1 and rng.random() < 0.6 else rng.choice([1, -1, 11])


def _jordan(value: Any, k: int) -> dict[int, Any]:
    return {k: value, k + 1: 1}


def string_or_band(rng: Random, n: int, field: eq.Field) -> Named:
    """Over K[x, y]/(xy): the letters are x and the inverse of y. A band closes up through a Jordan block."""
    size = rng.choice([0, 0, 1, 2, 5])
    length = max(n // max(size, 1), 2)
    word, value = ["x", *rng.choices("xy", k=length - 2), "y"], _scalar(rng, field)

    def x(place: tuple[int, int]) -> dict[Any, Any]:
        return {(place[0] + 1, place[1]): 1} if word[place[0]] == "x" else {}

    def y(place: tuple[int, int]) -> dict[Any, Any]:
        if place[0] == 0:
            return {(length - 1, k): c for k, c in _jordan(value, place[1]).items()} if size else {}
        return {(place[0] - 1, place[1]): 1} if word[place[0] - 1] == "y" else {}

    V = _loops(product(range(length), range(max(size, 1))), [x, y], field)
    return Named(f"band with a Jordan block of size {size}" if size else "string", V)


def _raised(k: int, monomial: tuple[int, ...]) -> dict[Any, int]:
    return {tuple(sorted((*monomial, k))): 1}


def monomial(rng: Random, n: int, field: eq.Field) -> Named:
    """A polynomial ring modulo a monomial ideal, or the maximal ideal of that."""
    count, basis = rng.randint(2, 6), [()]
    if rng.random() < 0.5:
        top = max(d for d in range(1, n + 1) if d == 1 or comb(count + d, d) <= n + 1)
        basis = [m for d in range(top + 1) for m in combinations_with_replacement(range(count), d)]
        name = f"polynomials in {count} variables up to degree {top}"
    else:
        while len(basis) < n:
            (m,) = _raised(rng.randrange(count), rng.choice(basis))
            if m not in basis and all(m[:k] + m[k + 1 :] in basis for k in range(len(m))):
                basis.append(m)
        name = f"monomial algebra in {count} variables"
    ideal = rng.random() < 0.4
    V = _loops(basis[ideal:], [partial(_raised, k) for k in range(count)], field)
    return Named("maximal ideal of " * ideal + name, V)


def curvilinear(rng: Random, n: int, field: eq.Field) -> Named:
    """A few fat points on a curve in space, as K[t]/(t^m) with three polynomials in t."""
    points, lowest = rng.choice([1, 1, 2, 3]), rng.choice([(1, 2, 3), (1, 1, 1), (2, 3, 4), (3, 4, 5)])

    def coordinate(start: int) -> Action:
        terms = {start: 1, start + 1: rng.randint(-3, 3), start + 3: _scalar(rng, field)}
        return lambda x: {x: x[0], **{(x[0], x[1] + d): c for d, c in terms.items()}}

    basis = product(range(points), range(max(n // points, 1)))
    return Named(f"{points} curvilinear points of the orders {lowest}", _loops(basis, map(coordinate, lowest), field))


def _affine(m: int, factor: int) -> list[list[int]]:
    return [[(x + 1) % m for x in range(m)], [factor * x % m for x in range(m)]]


def _linear(p: int, *matrices: tuple[int, int, int, int]) -> list[list[int]]:
    points = list(product(range(p), repeat=2))
    return [[(a * x + b * y) % p * p + (c * x + d * y) % p for x, y in points] for a, b, c, d in matrices]


def _symmetric(m: int) -> list[list[int]]:
    return [[1, 0, *range(2, m)], [*range(1, m), 0]]


GROUPS = {
    **{f"C{m}": _affine(m, 1)[:1] for m in (8, 27, 30, 64)},
    **{f"D{m}": _affine(m, -1) for m in (4, 6, 9, 16, 25)},
    **{f"F{m * order}": _affine(m, factor) for m, factor, order in ((5, 2, 4), (7, 2, 3), (11, 3, 5))},
    "Q8": _linear(3, (0, 2, 1, 0), (1, 1, 1, 2)),
    "SL(2,3)": _linear(3, (1, 1, 0, 1), (1, 0, 1, 1)),
    "GL(2,3)": _linear(3, (1, 1, 0, 1), (0, 1, 1, 0)),
    "A4": [[1, 2, 0, 3], [1, 0, 3, 2]],
    "A5": [[1, 2, 0, 3, 4], [1, 2, 3, 4, 0]],
    "S3": _symmetric(3),
    "S4": _symmetric(4),
}


def _permuted(g: Sequence[int], points: Any) -> dict[Any, int]:
    return {type(points)(g[k] for k in points): 1}


def on_an_orbit(group: Sequence[Sequence[int]], start: Any, field: eq.Field) -> eq.Representation:
    orbit, seen = [start], {start}
    for x in orbit:
        for g in group:
            if (y := type(x)(g[k] for k in x)) not in seen:
                orbit.append(y)
                seen.add(y)
    return _loops(orbit, [partial(_permuted, g) for g in group], field)


def group_algebra(rng: Random, n: int, field: eq.Field) -> Named:
    name, group = rng.choice(list(GROUPS.items()))
    return Named(f"group algebra of {name}", on_an_orbit(group, tuple(range(len(group[0]))), field))


def permutation_module(rng: Random, n: int, field: eq.Field) -> Named:
    k, ordered = rng.randint(1, 3), rng.random() < 0.4
    m = max(m for m in range(k + 1, 15) if m == k + 1 or (perm if ordered else comb)(m, k) <= n)
    V = on_an_orbit(_symmetric(m), (tuple if ordered else frozenset)(range(k)), field)
    return Named(f"S{m} on {k}-{'tuples' if ordered else 'subsets'}", V)


def hecke(rng: Random, n: int, field: eq.Field) -> Named:
    """The q-permutation module of a partition. For (1, 1, ...) it is the algebra itself."""
    shape = rng.choice([(1, 1, 1), (1, 1, 1, 1), (2, 2), (3, 2), (2, 1, 1), (3, 3), (2, 2, 1), (4, 3), (2, 2, 2)])
    q, letters = rng.choice([0, -1, 2, _scalar(rng, field)]), range(len(shape))
    words = [w for w in product(letters, repeat=sum(shape)) if tuple(map(w.count, letters)) == shape]

    def T(k: int, w: tuple[int, ...]) -> dict[Any, Any]:
        swapped = (*w[:k], w[k + 1], w[k], *w[k + 2 :])
        return {w: q} if swapped == w else {swapped: 1} if w < swapped else {swapped: q, w: q - 1}

    V = _loops(words, [partial(T, k) for k in range(sum(shape) - 1)], field)
    return Named(f"Hecke module of {shape} at q = {q}", V)


def tensor_product(rng: Random, n: int, field: eq.Field) -> Named:
    """Of two Weyl modules of sl2, of two unipotent Jordan blocks, or of a permutation module with itself."""
    a = rng.randint(2, max(isqrt(n), 2))
    b, kind = max(n // a, 1), rng.choice(["sl2", "Jordan", "permutation"])
    if kind == "permutation":
        actions = [partial(_permuted, g) for g in _symmetric(a)]
        return Named(f"tensor square of S{a} on {a} points", _loops(product(range(a), repeat=2), actions, field))

    def e(x: tuple[int, int]) -> dict[Any, int]:
        return {(x[0] - 1, x[1]): a - x[0], (x[0], x[1] - 1): b - x[1]}

    def f(x: tuple[int, int]) -> dict[Any, int]:
        return {(x[0] + 1, x[1]): x[0] + 1, (x[0], x[1] + 1): x[1] + 1}

    def unipotent(x: tuple[int, int]) -> dict[Any, int]:
        return dict.fromkeys(product(_jordan(1, x[0]), _jordan(1, x[1])), 1)

    V = _loops(product(range(a), range(b)), [e, f] if kind == "sl2" else [unipotent], field)
    return Named(f"{kind} tensor product {a} x {b}", V)


def _times_generator(k: int, square: int, subset: tuple[int, ...]) -> dict[Any, int]:
    return {tuple(sorted({*subset} ^ {k})): (-1) ** sum(x < k for x in subset) * (square if k in subset else 1)}


def clifford(rng: Random, n: int, field: eq.Field) -> Named:
    squares = rng.choices(rng.choice([[-1], [1, -1], [0], [0, 1, -1], [2, -3, 5]]), k=max(n.bit_length() - 1, 1))
    basis = [s for size in range(len(squares) + 1) for s in combinations(range(len(squares)), size)]
    V = _loops(basis, [partial(_times_generator, k, square) for k, square in enumerate(squares)], field)
    return Named(f"Clifford algebra with the squares {squares}", V)


def tube(rng: Random, n: int, field: eq.Field) -> Named:
    """Regular modules of a tame quiver: Jordan blocks with one eigenvalue, or a uniserial module on a cycle."""
    kind, value, blocks = rng.choice(["Kronecker", "four subspaces", "cycle"]), _scalar(rng, field), rng.randint(1, 3)
    if kind == "cycle":
        rank = rng.randint(2, 7)
        arrows = [(v, (v + 1) % rank, lambda k: {k + 1: 1}) for v in range(rank)]
        return Named(f"uniserial on {rank} vertices", _graded([range(v, n, rank) for v in range(rank)], arrows, field))
    size = max(n // (2 if kind == "Kronecker" else 6), 1)
    ends = {size - 1, *rng.choices(range(size), k=blocks - 1)}

    def J(k: int) -> dict[int, Any]:
        return {k: value} if k in ends else _jordan(value, k)

    if kind == "Kronecker":
        V = _graded([range(size)] * 2, [(0, 1, lambda k: {k: 1}), (0, 1, J)], field)
    else:
        lines: list[Action] = [lambda k: {k: 1}, lambda k: {~k: 1}, lambda k: {k: 1, ~k: 1}, lambda k: {~k: 1, **J(k)}]
        arrows = [(v, 0, line) for v, line in enumerate(lines, 1)]
        V = _graded([range(-size, size), *[range(size)] * 4], arrows, field)
    return Named(f"{kind}, {len(ends)} Jordan blocks at {value}", V)


def preprojective_module(rng: Random, n: int, field: eq.Field) -> Named:
    """Multiplication of forms by the variables. With two, these are the preprojectives of the Kronecker quiver."""
    count, steps = rng.choice([2, 2, 3, 4]), rng.randint(1, 2)
    low = max(d for d in range(n) if d == 0 or sum(comb(count - 1 + d + k, d + k) for k in range(steps + 1)) <= n)
    bases = [list(combinations_with_replacement(range(count), low + k)) for k in range(steps + 1)]
    arrows = [(v, v + 1, partial(_raised, k)) for v in range(steps) for k in range(count)]
    return Named(f"forms in {count} variables of the degrees {low} to {low + steps}", _graded(bases, arrows, field))


def preprojective_algebra(rng: Random, n: int, field: eq.Field) -> Named:
    """Of type A, or some of its projectives. That of the vertex k is a rectangle of steps up and down."""
    rank = rng.randint(2, max(m for m in range(2, 12) if m == 2 or comb(m + 1, 3) <= n))
    tops = range(rank) if comb(rank + 2, 3) <= n else rng.sample(range(rank), (rank + 1) // 2)
    cells = [(k, i, j) for k in tops for i in range(rank - k) for j in range(k + 1)]
    bases = [[x for x in cells if x[0] + x[1] - x[2] == v] for v in range(rank)]
    up = [(v, v + 1, lambda x: {(x[0], x[1] + 1, x[2]): 1}) for v in range(rank - 1)]
    down = [(v + 1, v, lambda x: {(x[0], x[1], x[2] + 1): 1}) for v in range(rank - 1)]
    return Named(f"{len(tops)} projectives of the preprojective algebra A{rank}", _graded(bases, up + down, field))


def wedge(rng: Random, n: int, field: eq.Field) -> Named:
    count = rng.randint(3, 7)
    k = rng.randint(1, count - 2)
    bases = [list(combinations(range(count), size)) for size in (k, k + 1)]
    V = _graded(bases, [(0, 1, partial(_times_generator, j, 0)) for j in range(count)], field)
    return Named(f"wedge from degree {k} on {count} generators", V)


def transvectant(rng: Random, n: int, field: eq.Field) -> Named:
    """Binary forms of degree a, under their transvectants of order r with each monomial of degree b."""
    a, b = max(n // 2 - 3, 3), rng.randint(2, 6)
    r = rng.randint(1, min(b, 3))

    def with_monomial(j: int, i: int) -> dict[int, int]:
        terms = (comb(r, k) * perm(i, r - k) * perm(a - i, k) * perm(j, k) * perm(b - j, r - k) for k in range(r + 1))
        return {i + j - r: sum((-1) ** k * term for k, term in enumerate(terms))}

    arrows = [(0, 1, partial(with_monomial, j)) for j in range(b + 1)]
    return Named(f"transvectant ({a}, {b})_{r}", _graded([range(a + 1), range(a + b - 2 * r + 1)], arrows, field))


FAMILIES = [
    string_or_band,
    monomial,
    curvilinear,
    group_algebra,
    permutation_module,
    hecke,
    tensor_product,
    clifford,
    tube,
    preprojective_module,
    preprojective_algebra,
    wedge,
    transvectant,
]
