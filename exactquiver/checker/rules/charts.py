"""Charts: square matrices over the base such that a fibre has some property if none of them is singular there."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from operator import mul
from typing import Any

from ..arithmetic.base import Rational
from ..arithmetic.parametric import Parametric, constant, flattened, placed
from ..objects.family import Family, Member
from ..objects.representation import Representation
from ..rejection import require, within
from ..syntax import array, choice, index, indices, rational, record, register, row, table
from .bounds import require_combination
from .polystability import require_polystable

STABLE_CHARTS: dict[str, Any] = {}
Block = tuple[int, int, Parametric, range, range]  # the tail, the head, and some rows and columns of a matrix


class Paths:
    """The maps of paths, or their values on a given matrix. An arrow is a block, cut out only if it is used."""

    def __init__(self, V: Member, arrows: list[Block] | None = None, on: Parametric | None = None) -> None:
        self.V, self.on = V, on
        self.arrows = [(t, h, m, range(m.rows), range(m.cols)) for t, h, m in V.arrows] if arrows is None else arrows
        self.known: dict[tuple[int, ...], Parametric] = {}

    def path(self, start: int, word: Sequence[int], end: int) -> Parametric:
        """The arrows are listed in the order in which they act."""
        steps = [self.arrows[index(a, "an arrow of a path", len(self.arrows))] for a in word]
        joined = [start, *(step[1] for step in steps)] == [*(step[0] for step in steps), end]
        require(joined, "chart-path", "the arrows are no path between the two vertices")
        within(len(word) ** 2, "entries")
        value = self.on
        for k, (_, _, m, rows, cols) in enumerate(steps, 1):
            if (key := tuple(word[:k])) not in self.known:
                self.known[key] = m.select(rows, cols) if value is None else m.select(rows, cols) * value
            value = self.known[key]
        return constant(self.V.field.identity(self.V.dims[start])) if value is None else value

    def element(self, start: int, data: Any, end: int, through: int | None = None) -> Parametric:
        """A sum of paths, each after its integer coefficient."""
        total = Parametric(self.V.field, self.V.dims[end], self.V.dims[start] if self.on is None else self.on.cols, [])
        for term in (row(text, "a term of an element") for text in array(data, "an element")):
            index(len(term), "the length of a term", start=1)
            total += self.path(start, term[1:], end) * term[0]
            passes = through in (None, start, *(self.arrows[a][1] for a in term[1:]))
            require(passes, "chart-link", "a path of a link avoids the chosen vertex")
        return total


def _copies(dims: list[int], weight: Sequence[int]) -> tuple[list[tuple[int, range]], int]:
    """The vertex and the coordinates of each copy at the positive vertices, and the number of coordinates."""
    within(size := sum(w * n for w, n in zip(weight, dims) if w > 0), "blow-up size")
    vertices = [v for v, w in enumerate(weight) if w > 0 and dims[v] for _ in range(w)]
    return [(v, range(end - dims[v], end)) for v, end in zip(vertices, accumulate(dims[v] for v in vertices))], size


def point(paths: Paths, weight: Sequence[int], blocks: Any) -> Parametric:
    """A point of the blow-up: an element from each copy of a source to each copy of a sink."""
    (sources, width), (sinks, height) = _copies(paths.V.dims, weight), _copies(paths.V.dims, [-w for w in weight])
    found = []
    for (t, rows), line in zip(sinks, array(blocks, "the blocks of a point", len(sinks))):
        for (s, cols), data in zip(sources, array(line, "a row of blocks", len(sources))):
            found.append((rows.start, cols.start, paths.element(s, data, t)))
    return placed(paths.V.field, height, width, found)


def semistable_chart(V: Member, sigma: Sequence[Rational], terms: Any) -> list[Parametric]:
    """A point for each weight of a positive combination that gives sigma."""
    given = [array(term, "a term", 3) for term in array(terms, "the terms")]
    weights = [(rational(c, "a coefficient"), row(w, "a weight", len(V.dims))) for c, w, _ in given]
    require_combination(Representation(V.field, V.dims, []), sigma, weights)
    paths = Paths(V)
    points = [point(paths, weight, term[2]) for (_, weight), term in zip(weights, given)]
    require(all(A.rows == A.cols for A in points), "chart-square", "a weight does not vanish on the family")
    return points


def compressed(M: Parametric, size: int, left: Any, right: Any) -> Parametric:
    """Where this is not singular, M has at least this rank."""
    K = M.field
    L, R = table(left, "the left scalars", size, M.rows), table(right, "the right scalars", size, M.cols)
    return constant(K.matrix(L, M.rows)) * M * constant(K.matrix(R, M.cols).transpose())


def stable_chart(family: Family, chart: Any) -> list[Parametric]:
    return choice(chart, "rule", STABLE_CHARTS, "a chart of stability")(family, chart)


@register(STABLE_CHARTS, "counting")
def _by_counting(family: Family, chart: Any) -> list[Parametric]:
    """If no smaller dimension vector has weight 0, semistable is stable."""
    points = semistable_chart(family.member, family.sigma, record(chart, "a chart", "rule terms")[1])
    counted = require_polystable(family.V, family.sigma, {"rule": "dimensions"}, semistable=True)
    assert counted.stable
    return points


def _enlarged(family: Family, terms: Any, inverses: Any) -> tuple[list[Parametric], Paths]:
    """The points, and further arrows: the blocks of multiples of their inverses, which preserve each W of weight 0."""
    V = family.member
    points, paths = semistable_chart(V, family.sigma, terms), Paths(V)
    for A, term, given in zip(points, terms, array(inverses, "the inverses", len(points))):
        scalar, data = array(given, "an inverse", 2)
        G, d = family.read(data, "an inverse", A.rows, A.rows), family.read(scalar, "its multiple", 1, 1)
        scalars = constant(V.field.identity(A.rows)).times(d)
        require(not A * G - scalars, "chart-inverse", "a matrix is no multiple of the inverse of its point")
        sources, sinks = (_copies(V.dims, [sign * w for w in row(term[1], "a weight")])[0] for sign in (1, -1))
        within(len(paths.arrows) + len(sources) * len(sinks), "arrows")
        paths.arrows += [(t, s, G, rows, cols) for s, rows in sources for t, cols in sinks]
    return points, paths


def _by_steps(family: Family, X: Parametric, steps: Any) -> tuple[list[Parametric], list[Parametric]]:
    """Matrices, and scalars c. Where no c vanishes, the matrices are polynomials in X of the degrees 1, 2, ..."""
    one = constant(X.field.identity(X.rows))
    found, divisors = [one], []
    for c, e, P in (array(step, "a step", 3) for step in array(steps, "the steps", X.rows - 1)):
        divisors.append(family.read(c, "a divisor", 1, 1))
        expected = X * found[-1] + one.times(family.read(e, "a constant term", 1, 1))
        found.append(family.read(P, "a polynomial in X", X.rows, X.rows))
        require(not found[-1].times(divisors[-1]) - expected, "chart-step", "a matrix is no polynomial in X")
    return found[1:], divisors


@register(STABLE_CHARTS, "commutators")
def _by_commutators(family: Family, chart: Any) -> list[Parametric]:
    """If W(v) is proper, some f(X) of degree below n is central on W(v) + V(v)/W(v), so the traces are dependent.

    A link factors through v. So it kills W if W(v) = 0, and lands in W if W(v) = V(v).
    """
    keys = "rule terms inverses vertex elements links"
    _, terms, inverses, v, elements, links, steps = record(chart, "a chart", keys, "steps")
    K, (points, paths) = family.field, _enlarged(family, terms, inverses)
    n = family.V.dims[index(v, "the vertex", family.count)]
    X, Y, Z = (paths.element(v, data, v) for data in array(elements, "the elements", 3))
    within(n**3 * len(X.terms), "entries")
    powers, divisors = (list(accumulate([X] * (n - 1), mul)), []) if steps is None else _by_steps(family, X, steps)
    left = flattened(K, [P * Y - Y * P for P in powers], n * n)
    right = flattened(K, [(P * Z - Z * P).transpose() for P in powers], n * n)
    linked = [paths.element(w, data, w, through=v) for w, data in enumerate(array(links, "the links", family.count))]
    return [*points, left * right.transpose(), *linked, *divisors]


@register(STABLE_CHARTS, "rank-one")
def _by_rank_one(family: Family, chart: Any) -> list[Parametric]:
    """Norton's test. If x y preserves W(v), then W(v) holds the column x, or the row y kills it."""
    keys = "rule terms inverses vertex factors entry columns rows"
    _, terms, inverses, v, factors, entry, columns, rows = record(chart, "a chart", keys)
    K, dims, (found, paths) = family.field, family.V.dims, _enlarged(family, terms, inverses)
    n = dims[index(v, "the vertex", family.count)]
    theta, (i, j) = constant(K.identity(n)), indices(entry, "the entry", n, 2)
    for data in array(factors, "the factors"):
        theta = paths.element(v, data, v) * theta
    x, y = theta.select(range(n), [j]), theta.select([i], range(n))
    require(not x * y - theta.times(theta.select([i], [j])), "chart-rank-one", "the element does not have rank one")
    transposed = {id(m): m.transpose() for m in {id(arrow[2]): arrow[2] for arrow in paths.arrows}.values()}
    dual = [(h, t, transposed[id(m)], right, left) for t, h, m, left, right in paths.arrows]
    for side, given in ((Paths(paths.V, paths.arrows, x), columns), (Paths(paths.V, dual, y.transpose()), rows)):
        for w, (m, own) in enumerate(zip(dims, array(given, "the spanning elements", len(dims)))):
            found.append(flattened(K, [side.element(v, data, w) for data in array(own, "the elements", m)], m))
    return found


def hom_chart(family: Family, V: Member, W: Member, dimension: int, chart: Any) -> list[Parametric]:
    """A homomorphism is determined by the images of generators of V, and these satisfy the relations."""
    given, words, relations, left, right = record(chart, "a chart", "generators words relations left right")
    K, target, found, blocks, height = family.field, Paths(W), [], [], 0
    pairs = [array(pair, "a generator", 2) for pair in array(given, "the generators")]
    homes = [index(v, "a vertex", family.count) for v, _ in pairs]
    vectors = [constant(K.matrix([row(x, "a generator", V.dims[v])], V.dims[v]).transpose()) for v, x in pairs]
    sources, starts = [Paths(V, on=u) for u in vectors], [0, *accumulate(W.dims[v] for v in homes)]
    lists = zip(array(words, "the words", family.count), array(relations, "the relations", family.count))
    for v, (texts, own) in enumerate(lists):
        n, m, spelt = V.dims[v], W.dims[v], [row(text, "a word") for text in array(texts, "the words")]
        roots = [index(word[0] if word else None, "the generator of a word", len(homes)) for word in spelt]
        images = flattened(K, [sources[g].path(homes[g], word[1:], v) for g, word in zip(roots, spelt)], n)
        found.append(images.select(range(index(n, "the dimension, for so few words,", len(spelt) + 1)), range(n)))
        for data in array(own, "the relations"):
            relation = family.read(data, "a relation", 1, len(spelt))
            require(not relation * images, "chart-relation", "a relation does not hold")
            for g in set(roots):
                used, width = [k for k, root in enumerate(roots) if root == g], W.dims[homes[g]]
                maps = flattened(K, [target.path(homes[g], spelt[k][1:], v) for k in used], m * width)
                blocks.append((height, starts[g], (relation.select([0], used) * maps).reshape(m, width)))
            height += m
            within(height * starts[-1], "entries")
    return [*found, compressed(placed(K, height, starts[-1], blocks), starts[-1] - dimension, left, right)]
