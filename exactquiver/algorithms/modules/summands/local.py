"""Proofs that an endomorphism algebra is local: one element and some nilpotent ones generate it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import cycle
from typing import Any

from ....linalg.finite import FiniteField
from ....proofs.modules import Generated, Radical
from ....quivers.maps import Morphism
from ....quivers.module import Exact, Map, Module, dims_of, reduced
from ....quivers.pieces import Layer, layers_of
from ...arithmetic.polynomials import eigenvalue_factors, evaluated, with_norm
from ...programs.nilpotent import NotNilpotent
from ...unlucky_primes import Unlucky, reduce, smallest_fields
from ..eigenspaces import Primary, minimal_polynomial
from ..flags import lifted_flag
from ..hom.lattices import generic_coordinates
from ..hom.space import Hom


def with_loops(V: Exact, maps: Sequence[Morphism], arrows: Sequence[Map[Any]] = ()) -> Exact:
    """The spaces of V with these arrows, and with each map as a loop at every vertex."""
    return Module(V.field, V.dims, [*arrows, *((v, v, m) for f in maps for v, m in enumerate(f))])


class Generators:
    """Endomorphisms that did not split V, collected until they generate End(V).

    Over the working field an endomorphism is known by its values on a few vectors. The values of a basis of the
    algebra so far are kept, with a matrix for each vector, so that a new element costs only its own products.
    """

    def __init__(self, End: Hom) -> None:
        self.End, self.elements = End, list[Primary]()
        self.dimension = 1  # of the algebra that they generate
        self._single: Primary | None = None  # one that generates it alone
        self._actions: list[list[Any]] = []  # of each element, on the rows at the vertex of each vector
        self._basis: list[Any] = []

    @property
    def widest(self) -> Primary:
        """One with the most eigenvalues."""
        return self._single or max(self.elements, key=lambda element: element.degree)

    @cached_property
    def _vectors(self) -> list[tuple[int, list[int]]]:
        """Vectors at vertices that no nonzero endomorphism kills all at once."""
        End, field, chosen = self.End, self.End.field, []
        killers = field.identity(End.dimension)
        for v in cycle(sorted((v for v, n in enumerate(End.V.dims) if n), key=lambda v: -End.V.dims[v])):
            if not killers.rows:
                break
            x = [End.search.rng.randrange(min(field.size, 2**16)) for _ in range(End.V.dims[v])]
            if images := killers @ End.home.images(v, field.matrix(1, len(x), x)):
                killers = images.left_kernel() @ killers
                chosen.append((v, x))
        return chosen

    def add(self, element: Primary) -> None:
        End, before = self.End, self.dimension
        if End.dimension <= End.V.size and minimal_polynomial(End.field, element.maps).degree() == End.dimension:
            self._single, self.elements, self.dimension = element, [element], End.dimension
            return
        wider = not self.elements or element.degree > self.widest.degree
        if self.dimension < End.dimension:
            self._close([reduce(End.field, element.maps[v]).T for v, _ in self._vectors])
        if wider or self.dimension > before:
            self.elements.append(element)

    def _close(self, action: list[Any]) -> None:
        field, width = self.End.field, sum(len(x) for _, x in self._vectors)
        if not self._basis:
            self._basis = [field.matrix(1, len(x), x) for _, x in self._vectors]
            self._span = field.span(width)
            self._span.add(field.beside(self._basis, 1))
        self._actions.append(action)
        queue = [(self._basis, [action])]
        for values, actions in queue:  # the queue grows
            products = [field.stack([x @ own[k] for own in actions], x.cols) for k, x in enumerate(values)]
            if new := self._span.select(field.beside(products, products[0].rows)):
                found = [x.take_rows(new) for x in products]
                self._basis = [field.stack(pair, pair[0].cols) for pair in zip(self._basis, found)]
                queue.append((found, self._actions))
        if self.dimension == self._span.dim:
            self._actions.pop()
        self.dimension = self._span.dim

    def proof(self, phi: Primary | None = None) -> Generated | None:
        """None unless they generate End(V), and phi, by default the widest, generates it modulo its radical."""
        End, radical = self.End, None
        if self.dimension < End.dimension:
            return None
        phi = phi or self.widest
        if phi is not self._single:
            nilpotent = _nilpotent_parts(End.V, phi, [g for g in self.elements if g is not phi])
            if nilpotent is None:
                return None
            loops, ideal = (with_loops(End.V, maps) for maps in ([phi.maps, *nilpotent], nilpotent))
            try:
                steps = lifted_flag(loops, smallest_fields(End.search, loops), partial(_powers, loops, ideal), ideal)
            except NotNilpotent:
                return None
            radical = Radical(nilpotent, loops, steps, self._vectors)
        irreducible = with_norm(End.V.field, phi.polynomial) if phi.degree > 1 else None
        return Generated(End.bound, True, phi.proved(End.field, End.search), irreducible, radical)


def _nilpotent_parts(V: Exact, phi: Primary, others: Sequence[Primary]) -> list[Morphism] | None:
    """Each of the others minus the polynomial in phi that it equals modulo the radical, if End(V) is local.

    That polynomial is read off a vector on which the radical vanishes. There all are semisimple and commute with phi.
    """
    if all(g.degree == 1 for g in others):
        return [[evaluated(g.polynomial, m) for m in g.maps] for g in others]
    K, v = V.field, min((v for v, n in enumerate(V.dims) if n), key=V.dims.__getitem__)
    a, n = phi.maps[v], V.dims[v]
    radical = [evaluated(g.polynomial, g.maps[v]) for g in (phi, *others)]
    radical += [a @ g.maps[v] - g.maps[v] @ a for g in others]
    action = Module(K, [n], [(0, 0, g.maps[v]) for g in (phi, *others)])
    killed = action.dual.generated((0, m) for m in radical)[0].equations()
    if not killed.rows:
        return None
    powers = [killed.take_rows([0])]
    while len(powers) < phi.degree:
        powers.append(powers[-1] @ a.T)
    parts: list[Morphism] = []
    for g in others:
        relation = K.stack([*powers, powers[0] @ g.maps[v].T], n).left_kernel()  # -h(phi) x + g x = 0
        if not relation.rows:
            return None
        parts.append([m + evaluated(relation.take_cols(range(phi.degree)), b) for m, b in zip(g.maps, phi.maps)])
    return parts


def _powers(loops: Exact, ideal: Exact, field: FiniteField) -> list[Layer]:
    """The layers of ... < J^2 V < J V < V, for the ideal J that some of the loops generate."""
    V, J = reduced(loops, field), reduced(ideal, field)
    members = [V.full()]
    while any(dims_of(last := members[-1])):
        members.append(V.generated((v, last[v].basis @ m) for v, _, m in J.dual.maps if last[v].dim))
        if dims_of(members[-1]) == dims_of(last):
            raise NotNilpotent
    return layers_of(V, members[-2::-1])


def generic_elements(End: Hom) -> Iterator[Morphism]:
    return map(End.element, generic_coordinates(End))


def over_the_closure(End: Hom, phi: Primary) -> Generated:
    """The eigenspaces of a generic semisimple endomorphism are indecomposable: its centralizer is a local algebra."""
    V = with_loops(End.V, [phi.maps], End.V.maps)
    generators = Generators(centralizer := Hom(V, V, End.search))
    generators.add(phi)
    others = generic_elements(centralizer)
    while generators.dimension < centralizer.dimension:
        factors = eigenvalue_factors(V.field, f := next(others), End.search)
        if len(factors) > 1:
            raise Unlucky
        generators.add(Primary(f, factors[0]))
    if (proof := generators.proof(phi)) is None:
        raise Unlucky
    return replace(proof, complete=False)
