"""Splitting by Fitting's lemma: V is the direct sum of the generalized eigenspaces of any endomorphism.

Endomorphisms are drawn until one splits V, or until they generate End(V) and show it to be local. Over a finite field
one of the two soon happens, since a finite division ring is a field. Over a number field End(V) modulo its radical
may also be a simple algebra, which needs a zero divisor or a proof that it has none.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, combinations, islice

from ....proofs.modules import Generated, Local, Quaternions
from ....quivers.maps import Morphism, composed
from ....quivers.module import Exact, ExactSub
from ....quivers.weight import Rational
from ...arithmetic.lattices import LARGEST_RANK
from ...arithmetic.polynomials import eigenvalue_factors
from ...arithmetic.quadratic_forms import ramified_place
from ...search import Search
from ...turns import CALL, Method, finished
from ...unlucky_primes import Unlucky
from ..eigenspaces import Primary, fitting_parts, primary_parts
from ..hom.lattices import short_coordinates
from ..hom.modular import solving
from ..hom.space import Hom
from ..parts import Part, part_of, visible_parts
from ..pencils.blocks import as_pencil
from . import quaternions, zero_divisors
from .classes import Sketch, complement, separated
from .closed_paths import closed_paths
from .copies import without_copies
from .local import Generators, generic_elements, over_the_closure

Outcome = list[Part] | Local


def _tried(End: Hom, phi: Morphism) -> list[Part] | Primary:
    """The generalized eigenspaces, unless there is only one."""
    V, K = End.V, End.V.field
    if K.characteristic:
        (codes, _), *rest = found = fitting_parts(V, phi).items()
        return [part_of(V, sub) for _, sub in found] if rest else Primary(phi, K.matrix(1, len(codes), list(codes)))
    if len(factors := eigenvalue_factors(K, phi, End.search)) == 1:
        return Primary(phi, factors[0])
    return [part_of(V, sub) for sub in primary_parts(V, phi, factors, End.search)]


def by_endomorphisms(
    V: Exact, search: Search, weight: Sequence[Rational] = (), thorough: bool = True
) -> Method[Outcome]:
    if (home := (yield from solving(V, V, search, weight))) is None:
        return None
    End = Hom(V, V, search, home=home)
    if End.dimension == 1:
        return Generated(End.bound)
    work = sum(10 * CALL * n + (10 * n + End.dimension) * n * n for n in V.dims)  # on one endomorphism
    if not V.field.characteristic:
        return (yield from _over_number_field(End, work, thorough))
    generators = Generators(End)
    for phi in generic_elements(End):
        if not isinstance(outcome := _tried(End, phi), Primary):
            return outcome
        yield work
        generators.add(outcome)
        if proof := generators.proof():
            return proof
    raise AssertionError("the supply is endless")


def _over_number_field(End: Hom, work: int, thorough: bool) -> Method[Outcome]:
    """A generic endomorphism splits the centre of End(V) modulo its radical. Shorter ones are tried first."""
    sketch = Sketch(End, End.home)
    count = sketch.count  # of the summands over the algebraic closure
    if classes := separated(End, sketch):
        return classes
    primes = End.dimension if count > 1 else 4  # a rough count of those that an element takes
    yield (work := work * primes) + 20 * End.home.solutions.elimination.work
    if not thorough and _is_hard_to_split(End, sketch):
        outcome = _tried(End, End.element(End.random_coordinates(3)))
        if isinstance(outcome, Primary) and outcome.degree < count:
            raise Unlucky
        return over_the_closure(End, outcome) if isinstance(outcome, Primary) else outcome
    if sketch.has_copies and (sub := (yield from zero_divisors.proper_summand(End))):
        return _around(End, sub)
    generators = Generators(End)
    for phi in chain(
        closed_paths(End),
        map(End.element, short_coordinates(End)) if count > 1 else (),
        generic_elements(End),
    ):
        if not isinstance(outcome := _tried(End, phi), Primary):
            return outcome
        generators.add(outcome)
        if generators.dimension == End.dimension and generators.widest.degree >= count:
            break
        yield work
    if proof := generators.proof():
        return proof
    yield 100 * work
    if End.dimension == 2 * count and (decided := _as_quaternions(End, generators)):
        return decided
    for phi in zero_divisors.short(End):
        if not isinstance(outcome := _tried(End, phi), Primary):
            return outcome
        yield work
    return over_the_closure(End, generators.widest.semisimple_part())


def _around(End: Hom, sub: ExactSub) -> list[Part]:
    """From a proper summand. A small one has short maps to V, so all copies of a piece of it are split off first."""
    V, search = End.V, End.search
    U = (part := part_of(V, sub)).module
    while True:
        outcome: Outcome = visible_parts(U) or finished(by_endomorphisms(U, search))
        if isinstance(outcome, Local):
            break
        U = min((inner.module for inner in outcome if inner.module.size), key=lambda module: module.size)
    return without_copies(V, U, search, ()) or [part, complement(End, sub, V.full())]


def _is_hard_to_split(End: Hom, sketch: Sketch) -> bool:
    """A matrix algebra too large for lattice reduction, on a module in which one vector generates several copies."""
    large = End.dimension == sketch.count**2 > LARGEST_RANK and len(sketch.classes) == 1
    return large and not as_pencil(End.V) and min(filter(None, End.V.dims)) >= 3 * sketch.count


def _as_quaternions(End: Hom, generators: Generators) -> Outcome | None:
    V, search = End.V, End.search
    elements = chain((element.maps for element in generators.elements), islice(generic_elements(End), 4))
    pairs = (quaternions.generated(V, f, g, End.dimension * V.field.degree // 4) for f, g in combinations(elements, 2))
    if (H := next(filter(None, pairs), None)) is None:
        return None
    if place := ramified_place(H.g, H.a, H.b):
        polynomials = [list(map(int, f.coeffs())) for f in H[3:]]
        return Quaternions(End.bound, H[:3], polynomials, place, generators.widest.proved(End.field, search))
    phi = quaternions.zero_divisor(V.field, H, search.rng)
    if phi is not None and isinstance(outcome := _tried(End, phi), Primary):  # it is nilpotent
        outcome = _tried(End, composed(phi, End.element(End.random_coordinates(20))))
    return None if phi is None or isinstance(outcome, Primary) else outcome
