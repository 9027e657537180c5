"""The Krull-Schmidt decomposition: split by endomorphisms until each piece is proved indecomposable."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from ....linalg.finite import FiniteField
from ....progress import checkpoint
from ....proofs.modules import Bijection, BlockForm, Comparison, HomBound, Local, Morphism
from ....quivers.module import Exact, Module
from ....quivers.weight import Rational
from ...search import Search
from ..closed_paths import closed_path
from ..eigenspaces import Primary, primary_parts
from ..exceptional import exceptional_parts
from ..hom.comparison import compare, invariants
from ..hom.lattices import LARGEST_RANK, generic_coordinates, short_coordinates
from ..hom.space import Hom, composed, identity
from ..hom.spinning import Crowded
from ..pencils.blocks import as_pencil, kronecker_blocks, parts_of_pencil
from ..polynomials import eigenvalue_factors
from ..unlucky_primes import Unlucky, fields_for, smallest_fields
from . import zero_divisors as endomorphisms
from .classes import Sketch, separated
from .copies import Part, cyclic_submodules, part_of, visible_parts, without_copies
from .local import Generators, with_loops

MOST_UNKNOWNS = 1500  # in the system for Hom; past that, copies are split off first
MOST_MAPS = 4  # the same for dim Hom, per dimension of the representation
WORTH_REDUCING = 16  # total dimension


class Summand(NamedTuple):
    """A module that the search did not split, and the embeddings of its copies."""

    module: Exact
    copies: list[Morphism]
    proof: Local


def modest_hom(V: Exact, W: Exact, search: Search, weight: Sequence[Rational]) -> Hom | None:
    """Hom(V, W), unless it is large, as it is for many copies of a summand."""
    most = 0 if as_pencil(V) else MOST_UNKNOWNS  # the Kronecker form is always at hand
    try:
        maps = Hom(V, W, search, weight, max(most, MOST_MAPS * V.size))
    except Crowded:
        return None
    return maps if maps.dimension <= MOST_MAPS * V.size else None


def summands(V: Exact, search: Search, weight: Sequence[Rational] = (), thorough: bool = True) -> list[Summand]:
    """Isomorphic ones may be listed apart. V may be known to be semistable for `weight`.

    Unless `thorough`, copies of a summand stay together where it would be hard to split them.
    """
    found: list[Summand] = []
    pending = [Part(V, [identity(V)])] if V.size else []
    while pending:
        checkpoint(f"splitting into summands, {len(found)} found")
        U, copies = pending.pop()
        outcome = visible_parts(U) or _known_copies(U, found, search, weight) or _split(U, search, weight, thorough)
        if isinstance(outcome, Local):
            found.append(Summand(U, list(copies), outcome))
            continue
        if any(part.module.size == U.size for part in outcome):  # only the first prime saw a splitting
            raise Unlucky
        for part, inner in sorted(outcome, key=lambda part: -part.module.size):
            embeddings = list(inner) if U is V else [composed(g, f) for g in copies for f in inner]
            if known := next((summand for summand in found if summand.module is part), None):
                known.copies.extend(embeddings)
            elif part.size:
                pending.append(Part(part, embeddings))
    return found


def _known_copies(V: Exact, found: Sequence[Summand], search: Search, weight: Sequence[Rational]) -> list[Part]:
    """Copies of a summand that was found before. This spares a search for zero divisors."""
    for U, _, proof in reversed(found):
        multiple = U.size < V.size and all(a * V.size == b * U.size for a, b in zip(U.dims, V.dims))
        if multiple and proof.complete and (parts := without_copies(V, U, search, weight)):
            return parts
    return []


def _frequent_copies(V: Exact, search: Search, weight: Sequence[Rational]) -> list[Part]:
    """The blocks of a pencil or of a single matrix, or else the copies of a summand of a small submodule."""
    if (pencil := as_pencil(V)) and len(blocks := kronecker_blocks(pencil, search)) > 1:
        return parts_of_pencil(V, blocks)
    for C in cyclic_submodules(V, search, weight):
        for U, _, _ in sorted(summands(C, search), key=lambda summand: -summand.module.size):
            if parts := without_copies(V, U, search, weight):
                return parts
    return []


def _revealed(V: Exact) -> list[Part]:
    """By lattice reduction. A small module is split sooner by its endomorphisms than NumPy is loaded."""
    if V.field.characteristic or V.size < WORTH_REDUCING or as_pencil(V):
        return []
    from .reduced_bases import revealed_parts

    return revealed_parts(V)


def _split(V: Exact, search: Search, weight: Sequence[Rational], thorough: bool) -> list[Part] | Local:
    """Smaller summands that add up to V, or the proof that there are none."""
    if V.size == 1:
        return Local(HomBound(next(smallest_fields(search, V)), []))
    if parts := exceptional_parts(V, search):
        return parts
    modest = modest_hom(V, V, search, weight)
    if modest is None and (parts := _revealed(V) or _frequent_copies(V, search, weight)):
        return parts
    End = modest or Hom(V, V, search, weight)
    if End.dimension == 1:
        return Local(End.bound)
    if V.field.characteristic:
        return _over_finite_field(End)
    sketch = Sketch(End, End.home)
    if classes := separated(End, sketch):
        return classes
    if sketch.count > 1 and End.dimension >= 2 * sketch.count and (parts := _revealed(V)):
        return parts
    if not thorough and _is_hard_to_split(End, sketch):
        outcome = _tried(End, End.element(End.random_coordinates(3)))
        if isinstance(outcome, Primary) and outcome.degree < sketch.count:
            raise Unlucky
        return _unsplit(End, outcome) if isinstance(outcome, Primary) else outcome
    repeated = sketch.count > 1 and End.dimension > (sketch.count if as_pencil(V) else V.size)
    if modest and repeated and (parts := _frequent_copies(V, search, weight)):
        return parts
    return _over_number_field(End, sketch.count)


def _is_hard_to_split(End: Hom, sketch: Sketch) -> bool:
    """A matrix algebra too large for lattice reduction, on a module in which one vector generates several copies."""
    large = End.dimension == sketch.count**2 > LARGEST_RANK and len(sketch.classes) == 1
    return large and not as_pencil(End.V) and min(filter(None, End.V.dims)) >= 3 * sketch.count


def _tried(End: Hom, phi: Morphism) -> list[Part] | Primary:
    V = End.V
    factors = eigenvalue_factors(V.field, phi, End.search)
    if len(factors) == 1:
        return Primary(phi, factors[0])
    return [part_of(V, sub) for sub in primary_parts(V, phi, factors, End.search)]


def _closed_paths(End: Hom) -> Iterator[Morphism]:
    if End.dimension in End.V.dims and (phi := closed_path(End.V, End.search)):
        yield phi


def _generic(End: Hom) -> Iterator[Morphism]:
    return map(End.element, generic_coordinates(End))


def _over_finite_field(End: Hom) -> list[Part] | Local:
    """A finite division ring is a field. So random endomorphisms soon split V, or prove that End(V) is local."""
    generators = Generators(End)
    for phi in _generic(End):
        if not isinstance(outcome := _tried(End, phi), Primary):
            return outcome
        generators.add(outcome)
        if proof := generators.proof():
            return proof
    raise AssertionError("the supply is endless")


def _over_number_field(End: Hom, count: int) -> list[Part] | Local:
    """V has so many summands over the algebraic closure.

    A generic endomorphism splits the centre of End(V) modulo its radical. A simple algebra needs a zero divisor.
    """
    generators, subspaces = Generators(End), endomorphisms.from_subspaces(End)
    for phi in chain(
        endomorphisms.central_loops(End.V),
        _closed_paths(End),
        map(End.element, short_coordinates(End)) if count > 1 else (),
        subspaces if 1 < count < End.dimension else (),
        _generic(End),
    ):
        if not isinstance(outcome := _tried(End, phi), Primary):
            return outcome
        generators.add(outcome)
        if generators.dimension == End.dimension and generators.widest.degree >= count:
            break
    if proof := generators.proof():
        return proof
    for phi in chain(subspaces, endomorphisms.short(End)):  # the subspaces that the first loop did not reach
        if not isinstance(outcome := _tried(End, phi), Primary):
            return outcome
    return _unsplit(End, generators.widest.semisimple_part())


def _unsplit(End: Hom, phi: Primary) -> Local:
    """The eigenspaces of a generic semisimple endomorphism are indecomposable: its centralizer is a local algebra."""
    V = with_loops(End.V, [phi.maps], keep_arrows=True)
    generators = Generators(centralizer := Hom(V, V, End.search))
    generators.add(phi)
    others = _generic(centralizer)
    while generators.dimension < centralizer.dimension:
        if not isinstance(outcome := _tried(centralizer, next(others)), Primary):
            raise Unlucky
        generators.add(outcome)
    if (proof := generators.proof(phi)) is None:
        raise Unlucky
    return proof._replace(complete=False)


def grouped(
    found: Sequence[Summand], search: Search, weight: Sequence[Rational] = ()
) -> tuple[list[Summand], dict[tuple[int, int], Comparison]]:
    """Isomorphic summands together, the smallest first; and the proofs that look-alikes are not isomorphic."""
    kept: list[Summand] = []
    alike: dict[object, list[int]] = {}
    distinct: dict[tuple[int, int], Comparison] = {}
    for new in sorted(found, key=lambda summand: (summand.module.size, [-n for n in summand.module.dims])):
        others, proofs = alike.setdefault(invariants(new.module), []), {}
        for k in others:
            proof = proofs[k, len(kept)] = compare(kept[k].module, new.module, search, weight)
            if isinstance(proof, Bijection):
                kept[k].copies.extend(composed(f, proof.map) for f in new.copies)
                break
        else:
            others.append(len(kept))
            kept.append(new._replace(copies=list(new.copies)))
            distinct |= proofs
    return kept, distinct


def direct_sum(V: Exact, parts: Sequence[Exact]) -> Exact:
    """Of modules on the quiver of V."""
    maps = [(t, h, V.field.diagonal([U.maps[a][2] for U in parts])) for a, (t, h, _) in enumerate(V.maps)]
    return Module(V.field, [sum(U.dims[v] for U in parts) for v in range(len(V.dims))], maps)


def side_by_side(V: Exact, maps: Sequence[Morphism]) -> Morphism:
    """The map from the direct sum of their sources to V."""
    return [V.field.beside([f[v] for f in maps if f[v].cols], n) for v, n in enumerate(V.dims)]


def field_of_bases(K: Any, bases: Morphism, search: Search) -> FiniteField:
    """A working field over which the matrices are invertible."""
    for field in islice(fields_for(K, search, *bases), 8):
        if all(field.reduce(m).rank() == m.rows for m in bases):
            return field
    raise Unlucky


def block_form(
    V: Exact, basis: Morphism, module: Exact, blocks: Sequence[Exact], sequence: Sequence[int], search: Search
) -> BlockForm:
    return BlockForm(basis, module, blocks, sequence, field_of_bases(V.field, basis, search))


def diagonal_form(V: Exact, found: Sequence[Part | Summand], search: Search) -> BlockForm:
    blocks = [summand.module for summand in found]
    sequence = [k for k, summand in enumerate(found) for _ in summand.copies]
    basis = side_by_side(V, [f for summand in found for f in summand.copies])
    return block_form(V, basis, direct_sum(V, [blocks[k] for k in sequence]), blocks, sequence, search)
