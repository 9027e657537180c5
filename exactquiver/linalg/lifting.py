"""Lift what depends on no choice from working fields to the field of the problem.

An *item* is a subspace, a matrix, or a tuple of plain data, which is only compared between the primes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from ..progress import checkpoint
from .base import Field, Mat
from .fields import from_parts
from .finite import FiniteField, FiniteMatrix
from .reconstruction import Residues
from .subspace import Coordinates, Subspace
from .working import coefficients_modulo_p, conjugates, descended

R = TypeVar("R")
Pattern = tuple[tuple[Any, ...], ...]  # what all lucky primes share, such as the pivots of a subspace
Compute = Callable[[FiniteField], Sequence[Any] | None]  # the items over one field


class OutOfPrimes(Exception):
    """A finite supply of fields did not suffice."""


class Lifting:
    """Collects items over working fields, until they determine items over K.

    `rational` says that the input, and so each item, is defined over the prime field. Without `lattice`,
    no floating-point lattice reduction shortens the reconstruction. A caller who will `doubt` may be `hopeful`: items
    that are rational modulo one prime are then taken to be so, which spares the conjugates of the further primes.
    """

    def __init__(self, K: Field[Any], rational: bool, lattice: bool = True, hopeful: bool = False) -> None:
        self.K, self.rational, self.lattice, self.hopeful = K, rational, lattice, hopeful
        self.seem_rational: set[Pattern] = set()
        self.groups: dict[Pattern, Residues] = {}
        self.recent: dict[Pattern, Residues] = {}  # the same, without the primes before the last doubt

    def doubt(self) -> None:
        """Some prime so far may be unlucky. The answer may also just be long, so none of them is thrown away."""
        self.recent = {pattern: Residues(self.lattice) for pattern in self.groups}
        self.seem_rational.clear()

    def add(self, field: FiniteField, items: Sequence[Any], compute: Compute) -> list[Any] | None:
        """A candidate with the same pattern, which the caller must check. `compute` serves for conjugate primes.

        Unlucky primes show other pivots than lucky ones, so residues are combined only within one pattern.
        """
        K, pattern = self.K, _pattern(items)
        if K.characteristic:
            blocks = _descended(K, items)
        elif (parts := _modulo_p(K, field, items, compute, self.rational or pattern in self.seem_rational)) is None:
            return None
        else:
            if self.hopeful and not any(m for powers in parts for m in powers[1:]):
                self.seem_rational.add(pattern)
                parts = [powers[:1] for powers in parts]
            blocks = self._reconstructed((*pattern, tuple(map(len, parts))), parts, field.p)
        return None if blocks is None else _rebuilt(K, items, blocks)

    def _reconstructed(self, pattern: Pattern, parts: list[list[FiniteMatrix]], p: int) -> list[Any] | None:
        collections = [self.groups.setdefault(pattern, Residues(self.lattice))]
        if pattern in self.recent:
            collections.insert(0, self.recent[pattern])
        for residues in collections:
            residues.add(parts, p)
        for residues in collections:
            if (fractions := residues.reconstruct()) is not None:
                return [from_parts(self.K, *block) for block in fractions]
        return None


def lift(
    K: Field[Any],
    fields: Iterable[FiniteField],
    compute: Compute,
    accept: Callable[[list[Any]], R | None],
    rational: bool,
    patience: int = 0,
    lattice: bool = True,
) -> R:
    """Run `compute` over one working field after the other, until `accept` takes the items brought back to K.

    `accept` must check exactly; it is called with the pivots of the last `compute`. Where an unlucky prime could show
    the right pivots, give a `patience`: after that many primes, doubled each time, a second lifting starts afresh.
    """
    lifting = Lifting(K, rational, lattice, hopeful=patience > 0)
    for number, field in enumerate(fields, 1):
        checkpoint(f"lifting, prime {number}")
        if number == patience:
            lifting.doubt()
            patience *= 2
        modular = compute(field)
        items = None if modular is None else lifting.add(field, modular, compute)
        if items is not None and (result := accept(items)) is not None:
            return result
    raise OutOfPrimes


def _pattern(items: Sequence[Any]) -> Pattern:
    return tuple(
        (x.ambient, x.pivots) if isinstance(x, Subspace) else (x.rows, x.cols) if isinstance(x, Mat) else x
        for x in items
    )


def _has_entries(item: Any) -> bool:
    """Whether its pattern leaves any open."""
    if isinstance(item, Subspace):
        return 0 < item.dim < item.ambient
    return isinstance(item, Mat) and item.rows * item.cols > 0


def _free_parts(items: Sequence[Any]) -> list[FiniteMatrix]:
    return [x.basis.take_cols(x.free) if isinstance(x, Subspace) else x for x in filter(_has_entries, items)]


def _descended(K: Any, items: Sequence[Any]) -> list[Any] | None:
    """A canonical subspace is fixed by the Galois group, so its echelon basis has its entries in K."""
    blocks = [descended(K, part) for part in _free_parts(items)]
    return None if any(block is None for block in blocks) else blocks


def _modulo_p(
    K: Field[Any], field: FiniteField, items: Sequence[Any], compute: Compute, rational: bool
) -> list[list[FiniteMatrix]] | None:
    """The coefficients of each free part modulo p. They are known from its images at all primes above p."""
    images: list[list[Any]] = [[part] for part in _free_parts(items)]
    if rational or not images:
        return images
    others = conjugates(K, field)
    for other in others:
        seen = compute(other)
        if seen is None or _pattern(seen) != _pattern(items):
            return None
        for known, part in zip(images, _free_parts(seen)):
            known.append(part)
    return coefficients_modulo_p([field, *others], images)


def _rebuilt(K: Field[Any], items: Sequence[Any], blocks: list[Any]) -> list[Any]:
    """Over K, from the lifts of their free parts."""
    remaining = iter(blocks)

    def rebuilt(x: Any) -> Any:
        if isinstance(x, Subspace):
            return Subspace.graph(x.pivots, next(remaining)) if _has_entries(x) else Coordinates(K, x.pivots, x.ambient)
        if isinstance(x, Mat):
            return next(remaining) if _has_entries(x) else K.sparse(x.rows, x.cols)
        return x

    return list(map(rebuilt, items))
