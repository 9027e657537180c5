"""Composition factors and the socle of a module with one vertex over a finite field, after Parker, Holt and Rees."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count
from random import Random
from typing import Any, NamedTuple

from ...linalg.finite import FiniteMatrix, Polynomial
from ...linalg.subspace import Subspace
from ...progress import checkpoint
from ...quivers.module import Modular, Sub, annihilator
from ..search import Search
from ..turns import finished
from .enlargement import by_vertices, on_total_space
from .hom.equations import Solutions
from .hom.standard_basis import StandardBasis, spin

Recipe = Sequence[Sequence[int]]  # an element of the algebra, in terms that suit every module with these generators


class Simple(NamedTuple):
    """A simple module, spun from a vector that the polynomial of the element kills."""

    spun: StandardBasis
    recipe: Recipe
    polynomial: Polynomial

    def maps_to(self, V: Modular) -> Solutions:
        """A homomorphism sends that vector to one with the same property, which leaves few unknowns."""
        starts = {0: element(V, self.recipe).evaluate(self.polynomial).kernel()}
        return finished(Solutions(self.spun, V, starts).solving(Random(0)))


def element(V: Modular, recipe: Recipe) -> FiniteMatrix:
    """(x1 x2 + x3) x4 + x5 and so on, each x a combination of 1 and the generators. Products alone lose rank."""
    one = V.field.identity(V.size)
    value, *rest = (sum((m * c for (_, _, m), c in zip(V.maps, line[1:])), one * line[0]) for line in recipe)
    for factor, term in zip(rest[::2], rest[1::2]):
        value = value @ factor + term
    return value


def _recipe(V: Modular, products: int, search: Search) -> Recipe:
    return search.scalars(1 + 2 * products, 1 + len(V.maps), 60)


def _half(field: Any, factors: Sequence[tuple[Polynomial, int]], size: int) -> Polynomial:
    """A divisor of the characteristic polynomial of at most half its degree."""
    product = field.polynomial([1])
    for f, multiplicity in factors:
        product *= f ** min(multiplicity, (size // 2 - product.degree()) // f.degree())
    return product


def _split(V: Modular, search: Search) -> Sub[FiniteMatrix] | Simple:
    """A proper submodule, or the proof that there is none."""
    for products in count(1):
        checkpoint(f"splitting a module of dimension {V.size}")
        recipe = _recipe(V, products, search)
        b = element(V, recipe)
        charpoly = b.charpoly()
        factors = sorted(charpoly.factor()[1], key=lambda pair: pair[0].degree() * pair[1])
        f, multiplicity = factors[0]
        theta = b.evaluate(f)
        kernel = theta.kernel()
        vector = kernel.take_rows([0])
        if (sub := V.generated([(0, vector)]))[0].dim < V.size:
            return sub if 4 * sub[0].dim > V.size else _larger(V, sub, b, factors, kernel)
        if (sub := V.dual.generated([(0, theta.T.kernel().take_rows([0]))]))[0].dim < V.size:
            return annihilator(sub)
        if kernel.rows == f.degree():  # Norton's criterion
            return Simple(spin(V, (0, vector)), recipe, f)
        # A self-extension twisted by a field automorphism hides from kernels; a commutator falls into its radical.
        c, project = element(V, _recipe(V, products, search)), b.evaluate(charpoly // f**multiplicity)
        if 0 < (sub := V.generated([(0, vector @ (project @ (b @ c - c @ b)).T)]))[0].dim < V.size:
            return sub
    raise AssertionError("the products are endless")


def _larger(
    V: Modular, small: Sub[FiniteMatrix], b: FiniteMatrix, factors: Sequence[Any], kernel: FiniteMatrix
) -> Sub[FiniteMatrix]:
    """Splitting near the middle keeps a module with many factors from costing a large elimination for each."""

    def seeds() -> Iterator[FiniteMatrix]:
        yield kernel.take_rows(range(min(kernel.rows, V.size // (2 * small[0].dim))))
        yield b.evaluate(_half(V.field, factors, V.size)).kernel()

    for rows in seeds():
        if small[0].dim < (sub := V.generated([(0, rows)]))[0].dim < V.size:
            return sub
    return small


class Factor(NamedTuple):
    simple: Simple
    dims: list[int]
    multiplicity: int


def composition_factors(V: Modular, dims: Sequence[int], sigma: Sequence[int], search: Search) -> list[Factor] | None:
    """Of a total space, up to isomorphism. The answer is None as soon as a submodule has nonzero weight."""
    classes: dict[Any, list[Factor]] = {}  # by dimension and traces
    pending = [(V, [v for v, n in enumerate(dims) for _ in range(n)])]  # with the vertex of each coordinate
    while pending:
        module, vertices = pending.pop()
        if sum(sigma[v] for v in vertices):
            return None
        alike = classes.setdefault((module.size, *(m.trace() for _, _, m in module.maps)), [])
        if (k := next((k for k, factor in enumerate(alike) if _is_copy(factor.simple, module)), None)) is not None:
            alike[k] = alike[k]._replace(multiplicity=alike[k].multiplicity + 1)
        elif isinstance(found := _split(module, search), Simple):
            counts = Counter(vertices)
            alike.append(Factor(found, [counts[v] for v in range(len(dims))], 1))
        else:
            pending.append((module.restricted(found), [vertices[j] for j in found[0].pivots]))
            pending.append((module.quotient(found), [vertices[j] for j in found[0].free]))
    return [factor for alike in classes.values() for factor in alike]


def graded_factors(V: Modular, search: Search) -> Iterator[Modular]:
    """The composition factors of a module on any quiver, as modules on that quiver, with repetition."""
    pending = [V] if V.size else []
    while pending:
        module = pending.pop()
        if isinstance(found := _split(on_total_space(module, []), search), Simple):
            yield module
        else:
            sub = by_vertices(found[0], module.dims)
            pending += [module.restricted(sub), module.quotient(sub)]


def _is_copy(simple: Simple, V: Modular) -> bool:
    """For a module with the same dimension and traces."""
    return V.size == 1 or simple.maps_to(V).dimension > 0


def socle_series(V: Modular, factors: Sequence[Factor]) -> Iterator[tuple[Subspace[FiniteMatrix], bool]]:
    """The members of the socle filtration from the lowest up, each with whether its layer is absolutely simple."""
    left = {k: factor.multiplicity for k, factor in enumerate(factors)}
    below: Subspace[FiniteMatrix] = Subspace.zero(V.field, V.size)
    while sum(left.values()) > 1:
        images, total = [], 0
        for k in list(left):
            simple = factors[k].simple
            if (maps := simple.maps_to(V)).dimension:
                images.append(Subspace.spanned(maps.transposes(maps.field.identity(maps.dimension))[0]).basis)
                total += maps.dimension
                left[k] -= images[-1].rows // simple.spun.V.size
                if not left[k]:
                    del left[k]
        socle = Subspace.spanned(V.field.stack(images, V.size))
        below, V = below.preimage(socle), V.quotient((socle,))
        yield below, total == 1
    for simple in (factors[k].simple for k in left):
        yield Subspace.full(V.field, below.ambient), simple.polynomial.degree() == 1 or simple.maps_to(V).dimension == 1
