"""Certificates written by hand, with no help from the solver.

Each file forgeries_NAME.py registers, for each condition of the checker, certificates that only this condition rejects.
Most of them claim something false.
"""

import importlib
from fractions import Fraction
from math import lcm
from pathlib import Path

FORGERIES = []
PRECONDITIONS = set()
FIELD = "13 5"
SIGNS = {"rule": "signs"}
JORDAN = [[0, 1], [0, 0]]


def forgery(step, alone=True):
    """With alone=False, later steps cannot even be computed without the condition, so it is not switched off."""

    def register(build):
        FORGERIES.append((step, build))
        if not alone:
            PRECONDITIONS.add(build)
        return build

    return register


def all_forgeries():
    """Pairs of a condition and a function that builds a certificate."""
    for path in sorted(Path(__file__).parent.glob("forgeries_*.py")):
        importlib.import_module(path.stem)
    return FORGERIES


def row(numbers):
    return " ".join(map(str, numbers))


def field(characteristic, *polynomial):
    return {"characteristic": str(characteristic), "polynomial": row(polynomial)}


def matrix(rows):
    """An entry is a rational, or a tuple of them for c0 + c1 a + ...; "i" is (0, 1)."""
    cells = [[(0, 1) if x == "i" else x if isinstance(x, tuple) else (x,) for x in line] for line in rows]
    count = max((len(x) for line in cells for x in line), default=1)
    den = lcm(*(Fraction(c).denominator for line in cells for x in line for c in x))
    parts = [[row(Fraction(x[k]) * den if x[k:] else 0 for x in line) for line in cells] for k in range(count)]
    return (dict(zip(["re", "im"], parts)) if count <= 2 else {"powers": parts}) | (
        {"den": str(den)} if den > 1 else {}
    )


def rep(arrows, *matrices, dims=None, field=None):
    """A problem without weights. Arrows are pairs of vertices, which count from 0."""
    if dims is None:
        sizes = {v: n for (t, h), m in zip(arrows, matrices) for v, n in ((t, len(m[0])), (h, len(m)))}
        dims = [sizes[v] for v in range(len(sizes))]
    return {
        "vertices": [str(v) for v in range(len(dims))],
        "arrows": [[t, h, f"a{k}"] for k, (t, h) in enumerate(arrows)],
        "dimensions": list(dims),
        "matrices": [m if isinstance(m, dict) else matrix(m) for m in matrices],
    } | ({"field": field} if field else {})


def loops(*matrices, field=None):
    return rep([(0, 0)] * len(matrices), *matrices, field=field)


ISO, ZERO = rep([(0, 1)], [[1]]), rep([(0, 1)], [[0]])  # stable and unstable for (1, -1)
HALF = rep([(0, 1)], [[1, 0], [0, 0]])


def forged(V, claim, proof, other=None, **weights):
    problem = V | {name: [str(w) for w in weight] for name, weight in weights.items()}
    if other is not None:
        problem["other"] = {key: other[key] for key in ("dimensions", "matrices")}
    return {"format": "exactquiver-certificate/3", "problem": problem, "claim": claim, "proof": proof}


def flag(*layers):
    """Spanned by the unit vectors, in order."""
    levels = [[j for j, size in enumerate(sizes) for _ in range(size)] for sizes in zip(*layers)]
    return {"count": len(layers), "levels": levels, "blocks": []}


def flag_with_duals(*layers):
    """The same flag, in the form with two bases."""
    blocks = []
    for sizes in zip(*layers):
        units = iter([[int(i == j) for j in range(sum(sizes))] for i in range(sum(sizes))])
        blocks.append([matrix([next(units) for _ in range(size)]) for size in sizes])
    return {"layers": list(map(list, layers)), "bases": blocks, "duals": [list(b) for b in blocks]}


def semistable(V, sigma, proof):
    return forged(V, {"kind": "semistable"}, proof, sigma=sigma)


def blowup(field=FIELD, extremes=False):
    """The point is the matrix of arrow 0, from vertex 0 to vertex 1."""
    point = {"d": 1, "sweeps": {"order": [0], "scalars": ["1"]}, "blocks": [[0, 1, ["1"]]]}
    return {"rule": "blow-up", "field": field, "point": point, "extremes": extremes}
