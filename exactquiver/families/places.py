"""The places of Z and of K[t], each with its residue field."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import flint

from .. import limits, proofs
from ..entries.fields import ExactField
from ..linalg.base import Entry
from ..linalg.exact import fmpz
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
        terms = [[from_parts(L, [part], m.den) for part in m.parts] for m in M.terms or [M.term(0)]]
        return _horner([_horner(parts, self.generator) for parts in terms], self.root)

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


def _horner(coefficients: Sequence[Any], x: Entry) -> Any:
    value, *lower = reversed(coefficients)
    for m in lower:
        value = value.times(x) + m
    return value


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


def _companion(f: Sequence[Any]) -> list[list[Any]]:
    n = len(f) - 1
    return [[-flint.fmpq(f[i], f[n]) if j == n - 1 else int(i == j + 1) for j in range(n)] for i in range(n)]


def _coordinates(vectors: Sequence[Sequence[Any]], target: Sequence[Any]) -> list[Any]:
    """Of a vector in a basis."""
    return fmpq_mat(list(map(list, vectors))).transpose().solve(fmpq_mat(len(target), 1, list(target))).entries()


def _primitive_element(f: Sequence[int], q: Any) -> tuple[int, Any, Any]:
    """A generator b = t + s a of Q[a, t]/(f, q): the integer s, the polynomial of b, and a as a polynomial in b."""
    A, T = _companion(f), _companion(q.coeffs())
    pairs = [(i, j) for i in range(len(A)) for j in range(len(T))]
    for s in count(1):
        checkpoint("factoring over the number field")
        b = fmpq_mat([[T[j][y] * (i == x) + s * A[i][x] * (j == y) for x, y in pairs] for i, j in pairs])
        if (g := b.charpoly()).gcd(g.derivative()) == 1:
            break
    powers = [fmpq_mat([[int(pair == (0, 0))] for pair in pairs])]
    while len(powers) < len(pairs):
        powers.append(b * powers[-1])
    return s, g, fmpq_poly(_coordinates([x.entries() for x in powers], [int(pair == (1, 0)) for pair in pairs]))


def _with_field(P: Poly, g: Any, a: Any, t: Any) -> Place:
    """The place P, whose residue field Q[b]/(g) has these images of the generator and the parameter."""
    if P.degree == 1:
        return Place(P, P.K, (0, 1, 1) if P.K.modulus else (0, 1), (-P).coefficients()[0])
    if g.degree() > limits.FIELD_DEGREE or g.height_bits() > limits.MODULUS_BITS:
        return Place(P)
    return Place(P, number_field(tuple(map(int, g.coeffs()))), entry_of(a), entry_of(t))


def places_above(K: ExactField, q: Any) -> list[Place]:
    """The factors over K of an irreducible polynomial over Z. This is Trager's method."""
    whole = Poly(K, [fmpq_poly(q) / q.leading_coefficient()])
    if K.degree == 1 or q.degree() == 1:
        return [_with_field(whole, q, fmpq_poly(), fmpq_poly([0, 1]))]
    if q.degree() > limits.FIELD_DEGREE:
        return [Place(whole)]
    s, norm, generator = _primitive_element(K.modulus, q)
    places = []
    for g, _ in norm.numer().factor()[1]:
        modulus, n = fmpq_poly(g), g.degree()
        a, degree = generator % modulus, n // K.degree
        t = (fmpq_poly([0, 1]) - s * a) % modulus
        powers = [a**i % modulus for i in range(K.degree)]
        while len(powers) <= n:
            powers.append(powers[-K.degree] * t % modulus)
        *basis, top = ([x[k] for k in range(n)] for x in powers)
        lower = _coordinates(basis, top)  # of t^degree, in the basis of the a^i t^j
        P = Poly(
            K, [fmpq_poly([-lower[j * K.degree + i] for j in range(degree)] + [int(not i)]) for i in range(K.degree)]
        )
        places.append(_with_field(P, g, a, t))
    return places


def irreducible_factors(f: Any) -> list[Any]:
    """Of a polynomial over Z other than 0, in a fixed order."""
    checkpoint("factoring a polynomial")
    return sorted((q for q, _ in f.factor()[1]), key=lambda q: (q.degree(), [(abs(c), c > 0) for c in q.coeffs()]))
