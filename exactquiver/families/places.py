"""The places of Z and of K[t], each with its residue field."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate, count
from typing import Any

import flint

from .. import limits, proofs
from ..entries.fields import ExactField
from ..linalg.base import Entry
from ..linalg.exact import fmpz, fmpz_mat
from ..linalg.fields import QQ, finite_field, from_parts, number_field
from ..progress import checkpoint
from ..proofs import Json
from .matrices import PolyMat
from .polynomials import Poly, entry_of, fmpq_poly

fmpq_mat: Any = flint.fmpq_mat
SMOOTH_BITS = 48  # of the primes that elliptic curves look for
SIEVED_BITS = 180  # of a number that is always factored, in a few seconds


@dataclass(frozen=True)
class Place:
    """A prime or a monic polynomial. Its residue field is None if it is out of reach, or not known to be a field."""

    element: Poly
    field: ExactField | None = None
    generator: Entry = (0, 1)  # the image of the generator of K
    root: Entry = (0, 1)  # the image of the parameter

    def value(self, M: PolyMat) -> Any:
        L: Any = self.field
        if L.characteristic:
            return L.reduce(M.term(0))
        modulus, (a, t) = (
            fmpq_poly(list(L.modulus or (0, 1))),
            (fmpq_poly(list(x[:-1]), x[-1]) for x in (self.generator, self.root)),
        )
        power, images, tables = fmpq_poly([1]), [], []
        for m in M.terms or [M.term(0)]:
            checkpoint("computing a fibre")
            for j, part in enumerate(m.parts):
                image = power * a**j % modulus / m.den
                images += [image[k] for k in range(L.degree)]
                tables.append(part.entries())
            power = power * t % modulus
        cells = [x for table in tables for x in table]
        scalars, den = fmpq_mat(len(tables), L.degree, images).transpose().numer_denom()
        parts = (scalars * fmpz_mat(len(tables), M.rows * M.cols, cells)).tolist()
        return from_parts(L, [fmpz_mat(M.rows, M.cols, line) for line in parts], int(den))

    def inverse(self, f: Poly) -> Entry | None:
        """Of the value of a polynomial, or None if that is 0."""
        L: Any = self.field
        if not (value := self.value(PolyMat.scalar(f))):
            return None
        if L.characteristic:
            return pow(value.entry(0, 0)[0], -1, L.characteristic), 1
        return Poly.of(L, [value.entry(0, 0)]).leading_inverse().coefficients()[0]

    def divides(self, f: Poly) -> bool:
        if self.element.degree:
            return not divmod(f, self.element)[1]
        return f.coefficients()[0][0] % self.element.coefficients()[0][0] == 0

    def json(self) -> Json:
        L: Any = self.field
        written: Json = {"place": PolyMat.scalar(self.element).json(self.element.degree > 0)}
        if not L.characteristic:
            written["field"] = {"characteristic": "0", "polynomial": proofs.row(L.modulus)}
            written["generator"] = proofs.matrix(L.from_entries(1, 1, [self.generator]))
            written["root"] = proofs.matrix(L.from_entries(1, 1, [self.root]))
        return written


def _factors(n: Any) -> set[int]:
    """The prime factors, but for those of a long composite number, which stands for them."""
    checkpoint("factoring an integer")
    if n == 1 or n.is_probable_prime():
        return {int(n)} - {1}
    if n.is_perfect_power():
        return _factors(next(root for k in count(2) if (root := n.root(k)) ** k == n))
    for bits in (16, 32, SMOOTH_BITS):
        if bits == 16 or n.bit_length() <= limits.ORDER_BITS:
            found = n.factor() if bits > 16 and n.bit_length() <= SIEVED_BITS else n.factor_smooth(bits)
            if len(found) > 1 or found[0][1] > 1:
                return {p for factor, _ in found for p in _factors(factor)}
    return {int(n)}


def prime(p: int) -> Place:
    known = p.bit_length() <= limits.ORDER_BITS and fmpz(p).is_probable_prime()
    return Place(Poly.of(QQ, [(p, 1)]), finite_field(p) if known else None)


def primes_of(n: int, hints: Sequence[int] = ()) -> list[Place]:
    """The places of an integer other than 0. The hints are numbers that may share some of its factors."""
    pieces, known = [abs(fmpz(n))], list(hints)
    while known:  # refine the pieces until each is prime to, or made of the primes of, each hint and each other piece
        hint = known.pop()
        for k, piece in enumerate(pieces):
            common = piece.gcd(hint)
            if 1 < common < piece:
                while not piece % common:
                    piece //= common
                pieces[k : k + 1] = [common, piece]
                known += [common, piece, hint]
                break
    return [prime(p) for p in sorted({p for piece in set(pieces) for p in _factors(piece)})]


def _primitive_element(P: Poly) -> tuple[Poly, Any, Any, Any]:
    """A generator b = t + s a of K[t]/(P) over Q, its polynomial, and a and t as polynomials in b."""
    K, n, a = P.K, P.degree * P.K.degree, Poly.of(P.K, [(0, 1, 1)])
    for s in count():
        checkpoint("factoring over the number field")
        b = Poly.of(K, [(0, s, 1), (1, 1)])
        powers = list(accumulate([b] * n, lambda x, y: x * y % P, initial=Poly.of(K, [(1, 1)])))
        lines = [
            [x[k] for x in (f.parts + [fmpq_poly()] * K.degree)[: K.degree] for k in range(P.degree)]
            for f in [*powers, a]
        ]
        try:
            top, generator = fmpq_mat(lines[:n]).transpose().solve(fmpq_mat(lines[n:]).transpose()).transpose().tolist()
        except ZeroDivisionError:
            continue
        break
    return b, fmpq_poly([-c for c in top] + [1]), fmpq_poly(generator), fmpq_poly([0, 1]) - s * fmpq_poly(generator)


def _with_field(P: Poly, g: Any, a: Any, t: Any) -> Place:
    """The place P, whose residue field Q[b]/(g) has these images of the generator and the parameter."""
    if P.degree == 1:
        return Place(P, P.K, (0, 1, 1) if P.K.modulus else (0, 1), (-P).coefficients()[0])
    if g.degree() > limits.FIELD_DEGREE or g.height_bits() > limits.MODULUS_BITS:
        return Place(P)
    return Place(P, number_field(tuple(map(int, g.coeffs()))), entry_of(a), entry_of(t))


def places_of(P: Poly) -> list[Place]:
    """The factors over K of a monic polynomial that divides an irreducible one over Q. This is Trager's method."""
    K = P.K
    if K.degree == 1 or P.degree == 1:
        return [_with_field(P, P.parts[0].numer(), fmpq_poly(), fmpq_poly([0, 1]))]
    if P.degree * K.degree > 2 * limits.FIELD_DEGREE:
        return [Place(P)]
    b, norm, a, t = _primitive_element(P)
    factors, places = irreducible_factors(norm.numer()), []
    for g in factors:
        value = Poly.of(K, [])
        for c in reversed(g.coeffs()) if len(factors) > 1 else ():
            value = (value * b + Poly.of(K, [(int(c), 1)])) % P
        places.append(_with_field(value.gcd(P), g, a % fmpq_poly(g), t % fmpq_poly(g)))
    return places


def common_part(q: Any, polynomials: Sequence[Poly]) -> Poly:
    """The monic gcd over K of a polynomial over Z and at least one further polynomial."""
    common = Poly(polynomials[0].K, [fmpq_poly(q)])
    rests = [f % common for f in polynomials]
    return reduce(lambda g, f: f.gcd(g), rests, common)


def places_dividing(f: Poly) -> list[Place]:
    """Of a polynomial other than 0."""
    return [place for q in irreducible_factors(f.norm()) for place in places_of(common_part(q, [f]))]


def irreducible_factors(f: Any) -> list[Any]:
    """Of a polynomial over Z other than 0, in a fixed order."""
    checkpoint("factoring a polynomial")
    return sorted((q for q, _ in f.factor()[1]), key=lambda q: (q.degree(), [(abs(c), c > 0) for c in q.coeffs()]))
