"""Planted representations and independent oracles. Nothing here calls the solver's searches."""

import itertools
import json
import random
from contextlib import ExitStack, contextmanager
from fractions import Fraction
from unittest.mock import patch

import sympy

import exactquiver as eq

K2, K3 = eq.Quiver.kronecker(2), eq.Quiver.kronecker(3)
SKEW = [[[0, 1, 0], [-1, 0, 0], [0, 0, 0]], [[0, 0, 1], [0, 0, 0], [-1, 0, 0]], [[0, 0, 0], [0, 0, 1], [0, -1, 0]]]


def dims(item):
    return tuple(getattr(item, "dimension_vector", item).values())


def dot(xs, ys):
    return sum(x * y for x, y in zip(xs, ys, strict=True))


def checked(result):
    """The certificate verifies after a trip through JSON."""
    assert eq.verify(json.loads(json.dumps(result.certificate))) == result.statement
    return result


def rules(result):
    """The names of the rules that a proof uses."""
    text = json.dumps(result.certificate["proof"])
    return {part.split('"')[0] for part in text.split('"rule": "')[1:]}


def unimodular(n, rng, gaussian=False):
    """A product of two unitriangular matrices."""
    if not n:
        return []

    def entry():
        return f"{rng.randint(-1, 1)}{rng.randint(-1, 1):+}i" if gaussian else rng.randint(-2, 2)

    lower, upper = ([[1 if i == j else entry() if i > j else 0 for j in range(n)] for i in range(n)] for _ in range(2))
    return eq.Matrix(lower) @ eq.Matrix(upper).T


def hidden(V, seed=0, gaussian=False):
    rng = random.Random(seed)
    return V.change_basis({v: unimodular(n, rng, gaussian) for v, n in V.dimension_vector.items()})


def planted(quiver, blocks, seed=0, gaussian=False, bound=50, strict=False):
    """A random representation with a flag whose factors have the dimension vectors `blocks`, in a hidden basis."""
    rng = random.Random(seed)
    level = {v: [k for k, b in enumerate(blocks) for _ in range(b[at])] for at, v in enumerate(quiver.vertices)}

    def entry():
        return (
            f"{rng.randint(-bound, bound)}{rng.randint(-bound, bound):+}i" if gaussian else rng.randint(-bound, bound)
        )

    maps = [[[entry() if i + strict <= j else 0 for j in level[a.tail]] for i in level[a.head]] for a in quiver.arrows]
    return hidden(eq.Representation(quiver, maps, [len(x) for x in level.values()]), seed, gaussian)


def random_quiver(rng, vertices, arrows, cyclic):
    ends = [(rng.randrange(vertices), rng.randrange(vertices)) for _ in range(arrows)]
    return eq.Quiver(ends if cyclic else [sorted(e) for e in ends if e[0] != e[1]], range(vertices))


def random_sparse(seed, cyclic=False, largest=3, rank_one=False):
    """A small representation with many zeros, so with many subrepresentations."""
    rng = random.Random(seed)
    Q = random_quiver(rng, rng.randint(2, 4), rng.randint(1, 7), cyclic)
    n = [rng.randint(0 if rng.random() < 0.2 else 1, largest) for _ in Q.vertices]
    values = [0, 0, 0, 1, -1, 2, Fraction(1, 2)] + [eq.GaussianRational(0, 1)] * (seed % 2)

    def matrix(rows, cols):
        if not rank_one:
            return [[rng.choice(values) for _ in range(cols)] for _ in range(rows)]
        v, f = ([rng.choice(values[2:]) for _ in range(k)] for k in (rows, cols))
        return [[x * y for y in f] for x in v]

    return eq.Representation(Q, [matrix(n[a.head], n[a.tail]) for a in Q.arrows], n), rng


def balanced_weight(V, rng, size=3):
    raw, n = [rng.randint(-size, size) for _ in V.quiver.vertices], dims(V)
    return [sum(n) * w - dot(raw, n) for w in raw]


def random_thin(seed, cyclic):
    rng = random.Random(seed)
    Q = random_quiver(rng, rng.randint(1, 6), rng.randint(0, 10), cyclic)
    return eq.Representation(Q, [[[rng.choice([0, 1, -2, "i", "1/3"])]] for _ in Q.arrows], [1] * len(Q.vertices)), rng


def thin_subdimensions(V):
    """All subrepresentations of a thin representation: the sets of vertices that no nonzero arrow leaves."""
    arcs = [(a.tail, a.head) for a in V.quiver.arrows if V.maps[a.name][0, 0] != 0]
    return [e for e in itertools.product((0, 1), repeat=len(V.quiver.vertices)) if all(e[t] <= e[h] for t, h in arcs)]


def enumerated_maximizers(subdimensions, sigma):
    value = max(dot(sigma, e) for e in subdimensions)
    best = [e for e in subdimensions if dot(sigma, e) == value]
    return value, min(best, key=sum), max(best, key=sum)


def answer(result):
    return result.value, dims(result.smallest), dims(result.largest)


def is_subrepresentation(W):
    """Judged by SymPy."""
    V = W.ambient
    for a in V.quiver.arrows:
        head, image = W.basis(a.head).to_sympy(), W.basis(a.tail).to_sympy() * V.maps[a.name].to_sympy().T
        if sympy.Matrix.vstack(head, image.expand()).rank(simplify=True) != head.rows:
            return False
    return True


@contextmanager
def everything_long():
    """Small representations then take the routes of those whose echelon bases have thousands of digits."""
    thresholds = ["linalg.subspace.LONG_BITS", "problems.short_copy.SMALL"]
    thresholds += [f"algorithms.modules.exceptional.{name}" for name in ("LARGE", "LARGE_ROOT")]
    with ExitStack() as stack:
        for name in thresholds:
            stack.enter_context(patch(f"exactquiver.{name}", 1))
        yield


def pencil(*blocks):
    """In Kronecker normal form: ("wide", k) is k x (k + 1), ("tall", k) its transpose, (x, k) a Jordan block."""
    parts = []
    for kind, k in blocks:
        rows, cols = (k, k + 1) if kind == "wide" else (k + 1, k) if kind == "tall" else (k, k)
        one = [[int(i == j) for j in range(cols)] for i in range(rows)]
        shift, value = (-1, 0) if kind == "tall" else (1, 0) if kind == "wide" else (1, kind)
        other = [[1 if j == i + shift else value if i == j else 0 for j in range(cols)] for i in range(rows)]
        parts.append(eq.Representation(K2, [one, other], [cols, rows]))
    return parts[0].direct_sum(*parts[1:])
