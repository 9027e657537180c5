"""Words for Norton's test, as the checker applies it: their kernels have one line in each absolutely simple factor."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count
from math import prod

from ....linalg.finite import Polynomial
from .meataxe import Simple


def tests(simples: Iterable[Simple]) -> list[tuple[int, Polynomial]]:
    """Pairs of a word and a polynomial, for pairwise non-isomorphic modules.

    The kernel of f(b) is a line over End(S) if f has that degree and divides the characteristic polynomial once. It
    misses the other modules if it does not divide theirs. For one module, about every other word has such a factor.
    """
    everything = list(simples)
    waiting, found = everything, []
    for k in count():
        if not waiting:
            break
        charpoly, chosen = prod(S.elements.charpoly(k) for S in everything), {}
        for S in waiting:
            for f in S.elements.field.factors(S.elements.charpoly(k)):
                if f.degree() == S.degree and charpoly % (f * f) != 0:
                    chosen[S] = f
                if S in chosen or f.degree() > S.degree:
                    break
        if chosen:
            found.append((k, prod(chosen.values())))
            waiting = [S for S in waiting if S not in chosen]
    return found
