"""Charts for stability. With the inverses of points as further arrows, a stable representation is a simple one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import reduce
from itertools import accumulate, count, product
from math import gcd
from typing import Any

from ..problems.stability import stability
from ..progress import checkpoint
from ..proofs import Json
from ..quivers.quiver import Quiver
from ..quivers.representation import Representation
from ..quivers.weight import Rational, primitive
from .bases import Base, Probe, Unlucky
from .blowups import TRIES, Chart, Point, mixed, points, rank
from .matrices import PolyMat, flattened
from .members import Element, Member, Paths, ShortPaths, Word, written
from .polynomials import Poly

SUMS = 200_000  # weights of half of the vertices that are worth listing
EIGENVALUE = 10_000  # a residue up to this size is taken for an integer
PLAIN = 3  # the dimension up to which the powers of X are short enough as they are
CLOSED = 40  # closed paths whose eigenvalues are tried


def _only_trivial_solutions(sigma: Sequence[Rational], dims: Sequence[int]) -> bool:
    """Whether it is quick to see that no dimension vector strictly between 0 and dims has weight 0."""
    halves = [Counter([0]), Counter([0])]
    for w, n in zip(primitive(sigma, dims), dims):
        halves.sort(key=len)
        if len(halves[0]) * (n + 1) > SUMS:
            return False
        sums: Counter[int] = Counter()
        for e, (total, ways) in product(range(n + 1), halves[0].items()):
            sums[total + w * e] += ways
        halves[0] = sums
    return sum(ways * halves[1][-total] for total, ways in halves[0].items()) == 2


def _blocks(dims: Sequence[int], point: Point, G: PolyMat) -> list[tuple[int, int, PolyMat]]:
    """An arrow for each block of an inverse of the point."""
    sources, sinks = point.ends(dims)
    strips = ((s, G.block(rows)) for s, rows in sources)
    return [(t, s, strip.block(range(strip.rows), cols)) for s, strip in strips for t, cols in sinks]


def _is_simple(V: Member) -> bool:
    """Under a probe."""
    quiver = Quiver([(t, h) for t, h, _ in V.arrows], vertices=range(len(V.dims)))
    return stability(Representation._of(quiver, V.at(0)), [0] * len(V.dims)).stable


def _needed(V: Member, found: Sequence[Point], matrices: Sequence[PolyMat], probe: Probe) -> list[int]:
    """The fewest of the smallest points whose inverses make V simple under the probe."""
    order, E = sorted(range(len(found)), key=lambda j: matrices[j].rows), V.under(probe)
    for k, j in enumerate(order):
        if _is_simple(E):
            return order[:k]
        inverse = PolyMat.constant(E.K, probe(matrices[j]).term(0).inverse())
        E = E._replace(arrows=[*E.arrows, *_blocks(V.dims, found[j], inverse)])
    return order


def _enlarged(
    base: Base, V: Member, found: Sequence[Point], matrices: Sequence[PolyMat], needed: Sequence[int]
) -> tuple[Member, list[Any], Poly]:
    """V with the blocks of the inverses, the inverses as a certificate has them, and their denominator.

    For an inverse that is not needed, the multiple 0 is taken.
    """
    arrows, inverses, den = list(V.arrows), [], Poly.of(V.K, [(1, 1)])
    for j, (point, A) in enumerate(zip(found, matrices)):

        def sample(t: int, A: PolyMat = A) -> list[Any] | None:
            return None if (inverse := A.at(t).inverse()) is None else [inverse]

        G, d = base.lifted(sample)[0] if j in needed else (A * 0, PolyMat(V.K, 1, 1))
        arrows += _blocks(V.dims, point, G)
        inverses.append([d.json(base.variables), G.json(base.variables)])
        den = den * d.entry(0, 0) if d else den
    return V._replace(arrows=arrows), inverses, den


def _rank_one(base: Base, E: Member, v: int) -> list[Element] | None:
    """Factors c - lambda, for closed paths c with integer eigenvalues, whose product has rank one."""
    if E.dims[v] == 1:
        return []
    short, n = ShortPaths(E.under(base.probe())), E.dims[v]
    F: Any = short.V.K
    words = short.between(v, v, 1)[1:] or short.between(v, v, 2)[1:]
    words = base.rng.sample(words, min(len(words), CLOSED))
    maps = [([(1, word)], short.paths[v].path(word).term(0)) for word in words]
    singular = []
    for element, m in maps:
        for root in (min(int(x), int(x) - F.p, key=abs) for x, _ in m.charpoly().roots()):
            if abs(root) <= EIGENVALUE:
                singular.append((element + [(-root, ())] * bool(root), m - F.identity(n) * root))
    theta, least = F.identity(n), n
    factors: list[Element] = []
    while least > 1:
        for moved, start in [([], theta), *(([element], m @ theta) for element, m in maps)]:
            checkpoint("looking for an element of rank one")
            products = [(x.rank(), element, x) for element, m in singular if (x := m @ start)]
            if products and (best := min(products, key=lambda item: item[0]))[0] < least:
                least, theta, factors = best[0], best[2], [*factors, *moved, best[1]]
                break
        else:
            return None
    return factors


def _spanning(base: Base, E: Member, v: int, x: PolyMat, probe: Probe, effort: int) -> Chart:
    """For each vertex, elements that take the column x to a basis there. Beyond the first effort they are mixed."""
    reduced, exact = Paths(E.under(probe), v, probe(x)), Paths(E, v, x)
    spun = [item for level in reduced.spun() for item in level]
    matrices, lists = [], []
    for w, n in enumerate(E.dims):
        basis, rest = ([word for word, new in spun if new == kind and reduced.end(word) == w] for kind in (True, False))
        if len(basis) < n:
            raise Unlucky
        for attempt in range(TRIES + 1):
            most = min(effort, 3) * (attempt < TRIES)
            elements = [[(1, word), *mixed(base.rng, rest, attempt, most)] for word in basis]
            if rank(flattened(probe.field, [reduced.element(element, w) for element in elements], n)) == n:
                break
        matrices.append(flattened(E.K, [exact.element(element, w) for element in elements], n))
        lists.append(list(map(written, elements)))
    return Chart(matrices, lists)


def _by_rank_one(base: Base, E: Member, v: int, probe: Probe, effort: int) -> Chart | None:
    """Norton's test. None if no element of rank one is found that the probe leaves nonzero."""
    if (factors := _rank_one(base, E, v)) is None:
        return None
    paths, n = Paths(E, v), E.dims[v]
    theta = paths.path(())
    for factor in factors:
        theta = paths.element(factor, v) @ theta
    places = [divmod(k, n) for k, there in enumerate(probe(theta).term(0).nonzero()) if there]
    if not places:
        return None
    base.rng.shuffle(places)
    i, j = places[0] if effort else min(places[: 4 * n], key=lambda at: theta.entry(*at).degree)
    columns = _spanning(base, E, v, theta.block(range(n), [j]), probe, effort)
    rows = _spanning(base, E.dual(), v, theta.block([i]).T, probe, effort)
    data = {"factors": list(map(written, factors)), "entry": [i, j], "columns": columns.json, "rows": rows.json}
    return Chart(columns.matrices + rows.matrices, {"rule": "rank-one", **data})


def _steps(base: Base, X: PolyMat, den: Poly) -> tuple[list[PolyMat], list[tuple[PolyMat, PolyMat]]]:
    """Polynomials in X of the degrees 1 to n - 1, with the scalars of the recurrence c P' = X P + e.

    They are the coefficients of the adjugate of x - X, by Le Verrier's method. If X is den times a matrix of
    fractions, they are divisible by most of the powers of den that those of X carry along.
    """
    K, n = X.K, X.rows
    one = PolyMat.constant(K, K.identity(n))
    found, scalars = [one], []
    for k in range(1, n):
        product = X @ found[-1]
        e = PolyMat(K, 1, 1, [K.from_entries(1, 1, [m.trace()]).times((-1, k)) for m in product.terms])
        e = e if base.variables else e * e.term(0).den
        entries = (product + one.times(e)).polynomials()
        if base.variables:
            c = reduce(lambda g, f: (f % g).gcd(g), entries, den)
        else:
            c = Poly.of(K, [(gcd(*(int(f.norm()[0]) for f in [den, *entries])), 1)])
        found.append(PolyMat.of(K, n, n, [f // c for f in entries]))
        scalars.append((PolyMat.scalar(c), e))
    return found[1:], scalars


def _trace_form(paths: Paths, elements: Sequence[Element], powers: Sequence[PolyMat] = ()) -> PolyMat:
    """The matrix of the traces of [X^i, Y][X^j, Z] for 0 < i, j < n, perhaps with other polynomials for the powers."""
    X, Y, Z = (paths.element(element, paths.start) for element in elements)
    powers = powers or list(accumulate([X] * (X.rows - 1), lambda P, Q: P @ Q))
    left = flattened(X.K, [P @ Y - Y @ P for P in powers], X.rows**2)
    return left @ flattened(X.K, [(P @ Z - Z @ P).T for P in powers], X.rows**2).T


def _link(base: Base, short: ShortPaths, v: int, w: int, effort: int) -> Element:
    """An element at w that is invertible under the probe, and made of paths through v."""
    n = short.V.dims[w]
    if w == v or not n:
        return [(1, ())] * (w == v)
    for length in count(1 + effort // 2):
        there, back = short.between(w, v, length), short.between(v, w, length)
        for attempt in range(TRIES if there and back else 0):
            pairs = {
                base.rng.choice(there) + base.rng.choice(back) for _ in range((4 << attempt) * n // short.V.dims[v])
            }
            element = mixed(base.rng, sorted(pairs), attempt)
            if rank(short.paths[w].element(element, w)) == n:
                return element
        if short.exhausted(length):
            break
    raise Unlucky


def _triple(base: Base, short: ShortPaths, v: int, effort: int) -> list[Element]:
    """X, Y and Z for which the form of traces is invertible under the probe. X is the costly one, so it stays short."""
    n, rng = short.V.dims[v], base.rng
    for length in count(1 + effort // 2):
        words: list[Word] = short.between(v, v, length)[1:]
        for attempt in range(TRIES if words or n == 1 else 0):
            checkpoint("drawing elements of the algebra")
            X = mixed(rng, words, attempt)
            f = short.paths[v].element(X, v).term(0).charpoly()
            if f.gcd(f.derivative()).degree() == 0:
                longer = short.between(v, v, length + attempt // 2)[1:]
                elements = [X, mixed(rng, longer, attempt), mixed(rng, longer, attempt)]
                if rank(_trace_form(short.paths[v], elements)) == n - 1:
                    return elements
        if short.exhausted(length):
            break
    raise Unlucky


def _by_commutators(base: Base, E: Member, v: int, den: Poly, probe: Probe, effort: int) -> Chart:
    short, paths = ShortPaths(E.under(probe)), Paths(E, v)
    elements, links = _triple(base, short, v, effort), [_link(base, short, v, w, effort) for w in range(len(E.dims))]
    data: Json = {"elements": list(map(written, elements)), "links": list(map(written, links))}
    linked = [Paths(E, w).element(link, w) for w, link in enumerate(links)]
    powers: list[PolyMat] = []
    if E.dims[v] > PLAIN and (den.degree or den.bits() > 8):
        powers, scalars = _steps(base, paths.element(elements[0], v), den)
        data["steps"] = [[m.json(base.variables) for m in (*pair, P)] for pair, P in zip(scalars, powers)]
    # The divisors of the steps divide the determinants of the points, so they vanish at no further place.
    return Chart([_trace_form(paths, elements, powers), *linked], {"rule": "commutators", **data})


def stable_chart(base: Base, V: Member, sigma: Sequence[Rational], probe: Probe, effort: int) -> Chart:
    """V is stable under the probe."""
    found, semistable = points(base, V, sigma, probe, effort)
    if _only_trivial_solutions(sigma, V.dims):
        return Chart(semistable.matrices, {"rule": "counting", "terms": semistable.json})
    needed = _needed(V, found, semistable.matrices, probe) if effort < 2 else range(len(found))
    E, inverses, den = _enlarged(base, V, found, semistable.matrices, needed)
    smallest = min(filter(None, V.dims))
    v = base.rng.choice([v for v, n in enumerate(V.dims) if n == smallest])
    simple = _by_rank_one(base, E, v, probe, effort) or _by_commutators(base, E, v, den, probe, effort)
    data = simple.json | {"terms": semistable.json, "inverses": inverses, "vertex": v}
    return Chart(semistable.matrices + simple.matrices, data)
