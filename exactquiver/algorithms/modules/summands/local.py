"""Proofs that an endomorphism algebra is local: one element and some nilpotent ones generate it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import cycle
from typing import Any

from ....linalg.subspace import Subspace
from ....proofs.modules import Local, Morphism, Radical
from ....quivers.module import Exact, ExactSub, Module, dims_of
from ..eigenspaces import Primary, minimal_polynomial
from ..hom.space import Hom
from ..polynomials import evaluated, with_norm
from ..unlucky_primes import reduce


def with_loops(V: Exact, maps: Sequence[Morphism], keep_arrows: bool) -> Exact:
    loops = [(v, v, m) for f in maps for v, m in enumerate(f)]
    return Module(V.field, V.dims, [*V.maps, *loops] if keep_arrows else loops)


class Generators:
    """Endomorphisms that did not split V, collected until they generate End(V)."""

    def __init__(self, End: Hom) -> None:
        self.End, self.elements = End, list[Primary]()
        self.dimension = 1  # of the algebra that they generate, over the working field
        self._single: Primary | None = None  # one that generates it alone

    @property
    def widest(self) -> Primary:
        """One with the most eigenvalues."""
        return self._single or max(self.elements, key=lambda element: element.degree)

    def add(self, element: Primary) -> None:
        End = self.End
        if minimal_polynomial(End.field, element.maps).degree() == End.dimension:
            self._single, self.elements, self.dimension = element, [element], End.dimension
            return
        wider = not self.elements or element.degree > self.widest.degree
        dimension = self._spanned([*self.elements, element]) if self.dimension < End.dimension else self.dimension
        if wider or dimension > self.dimension:
            self.elements.append(element)
            self.dimension = dimension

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
                killers = images.T.kernel() @ killers
                chosen.append((v, x))
        return chosen

    def _spanned(self, elements: Sequence[Primary]) -> int:
        field, row = self.End.field, [c for _, x in self._vectors for c in x]
        maps = [(0, 0, field.diagonal([reduce(field, f.maps[v]) for v, _ in self._vectors])) for f in elements]
        return Module(field, [len(row)], maps).generated([(0, field.matrix(1, len(row), row))])[0].dim

    def proof(self, phi: Primary | None = None) -> Local | None:
        """None unless they generate End(V), and phi, by default the widest, generates it modulo its radical."""
        End, radical = self.End, None
        if self.dimension < End.dimension:
            return None
        phi = phi or self.widest
        if phi is not self._single:
            nilpotent = _nilpotent_parts(End.V, phi, [g for g in self.elements if g is not phi])
            loops = with_loops(End.V, [phi.maps, *(nilpotent or ())], keep_arrows=False)
            if nilpotent is None or (steps := _lowered_flag(loops, nilpotent)) is None:
                return None
            radical = Radical(nilpotent, loops, steps, self._vectors)
        irreducible = with_norm(End.V.field, phi.polynomial) if phi.degree > 1 else None
        return Local(End.bound, True, phi.proved(End.field, End.search), irreducible, radical)


def _nilpotent_parts(V: Exact, phi: Primary, others: Sequence[Primary]) -> list[Morphism] | None:
    """Each of the others minus the polynomial in phi that it equals modulo the radical, if End(V) is local.

    That polynomial is read off a vector on which the radical vanishes. There all are semisimple and commute with phi.
    """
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
        relation = K.stack([*powers, powers[0] @ g.maps[v].T], n).T.kernel()  # -h(phi) x + g x = 0
        if not relation.rows:
            return None
        parts.append([m + _combination(relation.entries()[:-1], b) for m, b in zip(g.maps, phi.maps)])
    return parts


def _combination(coefficients: Sequence[Any], m: Any) -> Any:
    one = m.field.identity(m.rows)
    value = one * 0
    for c in reversed(coefficients):
        value = value @ m + one.times(c)
    return value


def _lowered_flag(loops: Exact, nilpotent: Sequence[Morphism]) -> list[ExactSub] | None:
    """V > J V > J^2 V > ... from the lowest nonzero member up, for the ideal J of the maps; None if it stalls."""
    members: list[tuple[Subspace[Any], ...]] = [loops.full()]
    while any(dims_of(members[-1])):
        images = ((v, space.basis @ f[v].T) for f in nilpotent for v, space in enumerate(members[-1]) if space.dim)
        members.append(loops.generated(images))
        if dims_of(members[-1]) == dims_of(members[-2]):
            return None
    return members[-2::-1]
