"""Hunt for input on which doubling is not tight: python -m benchmarks.tightness FIRST LAST

It takes the planted problems of `benchmarks.sweep`, and counts the rungs of the ladder until one decides semistability.
"""

from __future__ import annotations

import argparse
from collections import Counter

from exactquiver.algorithms.king.doubling import by_doubling
from exactquiver.algorithms.search import Search
from exactquiver.algorithms.turns import answer_of
from exactquiver.quivers.weight import primitive

from .sweep import Case, case

MOST = 8


def rungs(problem: Case) -> int | None:
    """None if `MOST` rungs do not suffice."""
    module = problem.V._module
    sigma = primitive(problem.sigma, module.dims)
    return next((k for k in range(1, MOST + 1) if answer_of(by_doubling(module, sigma, Search(), rungs=k))), None)


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.tightness", description=__doc__)
    parser.add_argument("first", type=int)
    parser.add_argument("last", type=int)
    parser.add_argument("--field", default="Q(i)")
    parser.add_argument("--dimension", type=int, default=40, help="the greatest total dimension")
    options = parser.parse_args()
    counts: Counter[int | None] = Counter()
    for seed in range(options.first, options.last + 1):
        problem = case(seed, options.dimension, options.field, planted=True)
        counts[needed := rungs(problem)] += 1
        if needed is None or needed > 2:
            print(f"rung {needed}  seed {seed}: {problem.name}", flush=True)
    print("problems by rung:", dict(counts.most_common()))


if __name__ == "__main__":
    main()
