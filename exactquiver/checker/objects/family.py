"""Families of representations over Z or K[t], their flags, and their fibres."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

from ..arithmetic.base import Field, Matrix, show_all, show_polynomial
from ..arithmetic.parametric import Parametric, constant, coordinates, powers
from ..rejection import require, within
from ..syntax import array, index, indices, names, record, row
from .fields import named_field
from .matrices import matrix
from .representation import Problem, Representation

Substitution = Callable[[Parametric], Matrix]


class Member(NamedTuple):
    """Dimensions, and arrows (tail, head, matrix) over the base."""

    field: Field
    dims: list[int]
    arrows: list[tuple[int, int, Parametric]]


class Fractions(NamedTuple):
    """Each arrow of the numerator is to be divided by its denominator."""

    numerator: Member
    denominators: list[Parametric]


class Family(Problem):
    """A problem whose matrices are fractions over the base. `parameter` is None if the base is Z."""

    def __init__(self, data: Any, needs: str) -> None:
        base = record(data, "the problem", "base vertices arrows dimensions matrices " + needs, "field")[0]
        self.parameter = None if base == "Z" else names(array(base, "the parameters", 1), "the parameters")[0]
        self.given: list[Fractions] = []  # V, and then the other representation if there is one
        super().__init__(data, "base " + needs)
        K = self.field
        self.generator = "" if K.degree == 1 else "a" if K.name else "i"
        known = K.polynomial == (0, 1) if base == "Z" else base[0].isidentifier() and base[0] != self.generator
        require(known and not K.p, "base", "the base is neither Z in Q nor polynomials in characteristic 0")
        self.member = self.given[0].numerator
        self.denominators = [d for side in self.given for d in side.denominators]

    def representation(self, dimensions: Any, matrices: Any) -> Representation:
        """Only the dimensions are returned. The matrices go to `given`."""
        dims, arrows, denominators = indices(dimensions, "the dimensions", length=self.count), [], []
        within(max(dims, default=0), "dimension")
        within(sum(n * n for n in dims) + sum(dims[t] * dims[h] for t, h in self.ends), "entries")
        for (t, h), pair in zip(self.ends, array(matrices, "the matrices", len(self.ends))):
            numerator, denominator = array(pair, "a numerator with its denominator", 2)
            arrows.append((t, h, self.read(numerator, "the numerator of an arrow", dims[h], dims[t])))
            denominators.append(self.nonzero(denominator, "a denominator"))
        self.given.append(Fractions(Member(self.field, dims, arrows), denominators))
        return Representation(self.field, dims, [])

    def read(self, data: Any, what: str, rows: int, cols: int) -> Parametric:
        """A matrix over the base: a sum of terms, each with an exponent for each parameter."""
        K = self.field
        terms: list[Matrix] = []
        for exponents, given in (array(term, f"a term of {what}", 2) for term in array(data, what)):
            power = index(
                sum(row(exponents, "the exponents", int(self.parameter is not None))), "a power", start=len(terms)
            )
            within((power + 1) * (rows * cols + 500), "entries")
            terms += [K.zero(rows, cols)] * (power - len(terms)) + [matrix(K, given, what, rows, cols).lowest_terms()]
            require(self.parameter is not None or terms[-1].den == 1, "integral", f"{what} has an entry outside Z")
        return Parametric(K, rows, cols, terms)

    def nonzero(self, data: Any, what: str) -> Parametric:
        element = self.read(data, what, 1, 1)
        require(element, "element-nonzero", f"{what} is 0")
        return element

    def factors(self, data: Any, length: int | None = None) -> list[Member]:
        """The factors of a flag. Its bases are invertible over the base, so it is a flag in every fibre."""
        given, bases, duals = record(data, "a flag", "layers bases duals")
        V, K, P, Q = self.member, self.field, [], []
        layers = [indices(x, "a layer", length=self.count) for x in array(given, "the layers", length)]
        within(len(layers) * (self.count + len(V.arrows)) * 100, "entries")
        starts = [[0, *accumulate(layer[v] for layer in layers)] for v in range(self.count)]
        require([s[-1] for s in starts] == V.dims, "family-layers", "the layers do not add up to the dimension vector")
        for n, basis, dual in zip(V.dims, array(bases, "the bases", self.count), array(duals, "the duals", self.count)):
            P.append(self.read(basis, "a basis", n, n).transpose())
            Q.append(self.read(dual, "a dual basis", n, n))
            require(not Q[-1] * P[-1] - constant(K.identity(n)), "family-basis", "two bases are not dual")
        factors = [Member(K, layer, []) for layer in layers]
        for t, h, m in V.arrows:
            m = Q[h] * m * P[t]
            for j, factor in enumerate(factors):
                rows, cols = range(*starts[h][j : j + 2]), range(*starts[t][j : j + 2])
                require(
                    not m.select(rows, range(cols.start)), "family-invariant", "an arrow does not preserve the flag"
                )
                factor.arrows.append((t, h, m.select(rows, cols)))
        return factors

    def _modulo(self, place: Parametric, data: Any) -> tuple[Field, Substitution]:
        record(data, "a fibre", "place claim proof")
        L: Any = named_field({"field": {"characteristic": self.shown(place), "polynomial": ""}})
        return L, lambda m: L.reduce(m.term(0))

    def _at_root(self, place: Parametric, data: Any) -> tuple[Field, Substitution]:
        """A number field L, with a root of the polynomial of K and a root of the place."""
        _, _, _, _, a, t = record(data, "a fibre", "place claim proof field generator root")
        K, L, degree = self.field, named_field(data), len(place.terms) - 1
        require(not L.p, "fibre-field", "the field of a fibre is finite")
        a, t = matrix(L, a, "the generator", 1, 1), matrix(L, t, "the root", 1, 1)

        def substituted(M: Parametric) -> Matrix:
            lifted = [[Matrix(L, M.rows, M.cols, [x], m.den) for x in m.parts] for m in M.terms or [M.term(0)]]
            return _value([_value(parts, a) for parts in lifted], t)

        roots = not _value([L.matrix([[c]], 1) for c in K.polynomial], a) and not substituted(place)
        require(roots, "fibre-roots", "the generator or the parameter is sent to no root")
        basis = [x * y for x in powers(a, K.degree) for y in powers(t, min(degree, L.degree))]
        least = coordinates(L.stack(basis, 1)).rank() == K.degree * degree
        require(least, "place-irreducible", "the place is not the minimal polynomial of its root")
        return L, substituted

    def fibre(self, data: Any) -> tuple[Parametric, Problem]:
        """A place, and the ordinary problem there."""
        place = self.nonzero(data.get("place") if isinstance(data, dict) else None, "a place")
        problem, sides = copy(self), []
        problem.field, substituted = (self._modulo if self.parameter is None else self._at_root)(place, data)
        for V, denominators in self.given:
            inverses = [substituted(d).inverse() for d in denominators]
            require(all(x is not None for x in inverses), "pole", "a fibre is taken at a pole")
            arrows = [(t, h, substituted(m).times(x).lowest_terms()) for (t, h, m), x in zip(V.arrows, inverses) if x]
            sides.append(Representation(problem.field, V.dims, arrows))
        problem.V, problem.other = sides[0], sides[-1]
        return place, problem

    def shown(self, element: Parametric) -> str:
        """An integer or a polynomial."""
        text = ""
        for k, m in reversed(list(enumerate(element.terms))):
            if m:
                c = show_polynomial([Fraction(int(x.entries()[0]), m.den) for x in m.parts]).replace(
                    "a", self.generator
                )
                power = "" if k == 0 else f"{self.parameter}^{k}".removesuffix("^1")
                c = f"({c})" if "+" in c or "-" in c[1:] else c
                sign, size = ("-", c[1:]) if c[0] == "-" else ("+", c)
                text += sign + (size if not power else power if size == "1" else f"{size}*{power}")
        return text.removeprefix("+")

    def described(self) -> str:
        weights = [f"{name} = {show_all(w)}" for name, w in (("sigma", self.sigma), ("tau", self.tau)) if w]
        start = "For " + " and ".join(weights) + ", the" if weights else "The"
        base = "Z" if self.parameter is None else f"{self.field.name or 'Q(i)'}[{self.parameter}]"
        return f"{start} family V of dimension {show_all(self.V.dims)} over {base}"


def _value(coefficients: Sequence[Matrix], x: Matrix) -> Matrix:
    """Horner's rule at the entry of a 1 x 1 matrix."""
    value, *lower = reversed(coefficients)
    for m in lower:
        value = value.times(x).lowest_terms() + m
    return value
