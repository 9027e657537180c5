"""The Krull-Schmidt decomposition: split until each piece is proved indecomposable.

Fitting's lemma on endomorphisms always ends. It takes turns with a few methods that are far quicker on some families.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ....progress import checkpoint
from ....proofs.modules import Bijection, Comparison, Local
from ....quivers.maps import Morphism, composed, identity
from ....quivers.module import Exact
from ....quivers.weight import Rational
from ...search import Search
from ...turns import CALL, Method, finished, in_turns
from ...unlucky_primes import Unlucky
from ..exceptional import exceptional_parts
from ..hom.comparison import compare, invariants
from ..parts import Part, supported_parts, visible_parts
from ..pencils.blocks import as_pencil, kronecker_blocks, parts_of_pencil
from .fitting import Outcome, by_endomorphisms
from .invariant_flags import by_invariant_flags, linked


class Summand(NamedTuple):
    """A module that the search did not split, and the embeddings of its copies, as in a `Part`."""

    module: Exact
    copies: list[Morphism]
    proof: Local
    support: Sequence[int] | None = None

    @property
    def part(self) -> Part:
        return Part(self.module, self.copies, self.support)


def summands(
    V: Exact, search: Search, weight: Sequence[Rational] = (), thorough: bool = True, supported: bool = False
) -> list[Summand]:
    """Isomorphic ones may be listed apart. V may be known to be semistable for `weight`.

    Unless `thorough`, copies of a summand stay together where it would be hard to split them. If `supported`, each
    summand is given on its support.
    """
    found: dict[Sequence[int], list[Summand]] = {}
    pending = [Part(V, [identity(V)], tuple(range(len(V.dims))))] if V.size else []
    while pending:
        checkpoint("splitting into summands")
        U, copies, support = pending.pop()
        assert support is not None
        own, alike = [weight[v] for v in support if weight], found.setdefault(support, [])
        visible = supported_parts(U) if supported else visible_parts(U)
        outcome = visible or split_once(U, search, own, thorough)
        if isinstance(outcome, Local):
            alike.append(Summand(U, list(copies), outcome, support if supported else None))
            continue
        sizes = [part.module.size for part in outcome for _ in part.copies]
        if not visible and (U.size in sizes or sum(sizes) != U.size):  # only the first prime saw this splitting
            raise Unlucky
        for W, inner, places in sorted(outcome, key=lambda part: -part.module.size):
            places = range(len(support)) if places is None else places
            embeddings = inner if U is V else [composed([g[v] for v in places], f) for g in copies for f in inner]
            if W.size:
                pending.append(Part(W, embeddings, tuple(support[v] for v in places)))
    return [summand for alike in found.values() for summand in alike]


def _by_kronecker_form(V: Exact, search: Search) -> Method[Outcome]:
    if pencil := as_pencil(V):
        yield V.size * (100 * CALL + 10 * V.size**2)
        if len(blocks := kronecker_blocks(pencil, search)) > 1:
            return parts_of_pencil(V, blocks)
    return None


def _by_reduced_bases(V: Exact) -> Method[Outcome]:
    for dual_first in () if V.field.characteristic or as_pencil(V) else (True, False):
        yield 2000 * CALL + 50 * sum(n**4 for n in V.dims)
        from .reduced_bases import revealed_parts  # it loads NumPy

        if parts := revealed_parts(V, dual_first):
            return parts
    return None


def split_once(V: Exact, search: Search, weight: Sequence[Rational] = (), thorough: bool = True) -> Outcome:
    """For a module with no visible summands: smaller ones that add up to it, or the proof that there are none."""
    if max(V.dims) == 1:
        return linked(V)
    if parts := exceptional_parts(V, search):
        return parts
    methods: list[Method[Outcome]] = [
        by_endomorphisms(V, search, weight, thorough),
        _by_kronecker_form(V, search),
        _by_reduced_bases(V),
    ]
    if thorough:
        methods.append(by_invariant_flags(V, search, lambda graded: by_endomorphisms(graded, search)))
    return finished(in_turns(methods))


def grouped(
    found: Sequence[Summand], search: Search, weight: Sequence[Rational] = ()
) -> tuple[list[Summand], dict[tuple[int, int], Comparison]]:
    """Isomorphic summands together, the smallest first; and the proofs that look-alikes are not isomorphic."""

    def order(summand: Summand) -> tuple[int, list[tuple[int, int]]]:
        dims = summand.module.dims
        return summand.module.size, [(v, -n) for v, n in zip(summand.support or range(len(dims)), dims) if n]

    kept: list[Summand] = []
    alike: dict[object, list[int]] = {}
    distinct: dict[tuple[int, int], Comparison] = {}
    for new in sorted(found, key=order):
        others, proofs = alike.setdefault((new.support, invariants(new.module)), []), {}
        own = [weight[v] for v in new.support if weight] if new.support else weight
        for k in others:
            proof = proofs[k, len(kept)] = compare(kept[k].module, new.module, search, own)
            if isinstance(proof, Bijection):
                kept[k].copies.extend(composed(f, proof.map) for f in new.copies)
                break
        else:
            others.append(len(kept))
            kept.append(new._replace(copies=list(new.copies)))
            distinct |= proofs
    return kept, distinct
