"""The checker's fields against schoolbook arithmetic on coefficient lists, and its tests of fields against SymPy."""

import random
from fractions import Fraction
from math import gcd

import pytest
import sympy
from forging import field, matrix

from exactquiver.checker.arithmetic import fast, modular, polynomials
from exactquiver.checker.arithmetic.extension import ExtensionField
from exactquiver.checker.arithmetic.packed import PackedField
from exactquiver.checker.objects import fields, matrices

FIELDS = {
    "Q": (0,),
    "Q(i)": (0, 1, 0, 1),
    "not monic": (0, -2, 1, 0, 3),
    "GF(2)": (2,),
    "GF(7)": (7,),
    "long prime": (2**127 - 1,),
    "GF(4)": (2, 1, 1, 1),
    "GF(2^8)": (2, 1, 1, 0, 1, 1, 0, 0, 0, 1),
    "GF(2^9)": (2, 1, 1, *[0] * 7, 1),
    "GF(2^64)": (2, 1, 1, 0, 1, 1, *[0] * 59, 1),
    "GF(27)": (3, 1, 2, 0, 1),
    "long square": (2**127 - 1, 1, 0, 1),
}


@pytest.fixture(params=[True, False], ids=["flint", "plain"])
def backend(request):
    with fast.using_flint(request.param):
        yield


def schoolbook(K, xs, ys):
    """The sum of the products of pairs of elements."""
    total = [Fraction(0)] * (2 * K.degree - 1)
    for x, y in zip(xs, ys):
        for i, b in enumerate(x):
            for j, c in enumerate(y if b else ()):
                total[i + j] += b * c
    while len(total) > K.degree:
        top = total.pop() / K.polynomial[-1]
        for k, c in enumerate(K.polynomial[:-1], len(total) - K.degree):
            total[k] -= top * c if c else 0
    return tuple(c % K.p if K.p else c for c in total)


@pytest.mark.parametrize("name", FIELDS)
def test_products_and_elimination(name, backend):
    K, rng = fields.named_field({"field": field(*FIELDS[name])}), random.Random(name)

    def entries(rows, cols):
        def number():
            return rng.randrange(K.p) if K.p else Fraction(rng.randint(-5, 5), rng.randint(1, 3))

        return [[tuple(number() for _ in range(K.degree)) for _ in range(cols)] for _ in range(rows)]

    def read(lines, cols):
        return matrices.matrix(K, matrix(lines), "a matrix", len(lines), cols)

    for m, r, n in [(3, 2, 4), (4, 3, 3), (1, 1, 1), (2, 0, 3), (0, 2, 2), (2, 2, 0)]:
        a, b = entries(m, r), entries(r, n)
        A, B = read(a, r), read(b, n)
        C = A * B
        assert read([[schoolbook(K, x, [y[j] for y in b]) for j in range(n)] for x in a], n) == C
        assert C.transpose() == B.transpose() * A.transpose() and not C + -C
        assert K.beside([C.select(range(m), [j]) for j in range(n)], m) == C == C.reshape(1, m * n).reshape(m, n)
        R, pivots = C.echelon()
        assert C.rank() == len(pivots) == R.rows <= r and C.select(range(m), pivots) * R == C
        assert R.select(range(R.rows), pivots) == K.identity(R.rows)
        kernel = C.kernel()
        assert not C * kernel.transpose() and kernel.rank() == n - len(pivots)
        if K.p:
            assert K.matrix(C.lines(), n) == C and C.times(K.matrix([[77]], 1)) == C * 77
    S = read(entries(3, 3), 3)
    assert S.inverse() is None if S.rank() < 3 else S * S.inverse() == K.identity(3)
    assert S.trace() == S.select([0], [0]) + S.select([1], [1]) + S.select([2], [2])


@pytest.mark.parametrize(
    "source, target, order",
    [
        ("not monic", (5, 1, 1, 0, 1), 125),
        ("Q(i)", (3, 1, 0, 1), 9),
        ("GF(4)", FIELDS["GF(2^8)"], 256),
        ("GF(4)", FIELDS["GF(4)"], 4),
        ("GF(2)", FIELDS["GF(2^9)"], 1),
        ("GF(27)", (3, 2, 2, 1, 0, 2, 0, 1), 729),
    ],
)
def test_reduction_is_a_homomorphism(source, target, order, backend):
    K, rng = fields.named_field({"field": field(*FIELDS[source])}), random.Random(1)
    lines = [[tuple(rng.randrange(9) for _ in range(K.degree)) for _ in range(3)] for _ in range(3)]
    A, roots = matrices.matrix(K, matrix(lines), "a matrix", 3, 3), 0
    for root in range(order):
        try:
            F = modular.working_field(K, field(*target) | {"root": str(root)})
        except ValueError:
            continue
        roots += 1
        assert F.reduce(A * A + A.transpose()) == F.reduce(A) * F.reduce(A) + F.reduce(A).transpose()
    assert 0 < roots <= K.degree


@pytest.mark.parametrize("p", [2, 1_000_003, 2**61 - 1])
def test_flint_moves_blocks_and_finds_kernels_as_plain_python_does(p):
    def outcomes():
        F, rng = modular.FiniteField(p), random.Random(p)
        A, B = (F.matrix([[rng.randrange(p) for _ in range(n)] for _ in range(m)], n) for m, n in [(20, 9), (9, 30)])
        C, rows = A * B, [rng.randrange(20) for _ in range(25)]
        found = [C.select(rows, range(30)), C.select(range(20), rows), C.select(rows, rows[::-1]), C.kernel()]
        found += [F.stack([C, B], 30), F.beside([C, A], 20), F.placed(40, 45, [(1, 2, C), (25, 11, B)]), A.kernel()]
        return [m.lines() for m in found]

    with fast.using_flint(False):
        expected = outcomes()
    assert outcomes() == expected


def packed(*given):
    with fast.using_flint(False):
        K = fields.named_field({"field": field(*given)})
    assert isinstance(K, PackedField)
    return K


SMALL = ["GF(2)", "GF(4)", "GF(2^8)", "GF(2^9)", "GF(7)", "GF(27)"]


@pytest.mark.parametrize(
    "given", [*map(FIELDS.get, SMALL), (2, 1, 1, 0, 1), (3,), (5, 2, 0, 1), (7, 4, 0, 0, 0, 0, 0, 1)]
)
def test_packed_matrices_agree_with_tables(given):
    def outcomes(F):
        rng = random.Random(F.p)
        A, B = (F.matrix([rng.choices(range(F.p**F.degree), k=n) for _ in range(m)], n) for m, n in [(33, 5), (5, 14)])
        C, rows, span = A * B, [rng.randrange(14) for _ in range(9)], F.span(14)
        largest = F.matrix([[-1] * 150], 150)  # every digit is p - 1
        found = [C, C.select(rows, rows[::-1]), C.kernel(), C.echelon()[0], A * B.select(range(5), [3]), C * 77 - C]
        found += [
            F.placed(40, 45, [(1, 2, C), (35, 11, B)]),
            (B * B.transpose()).trace(),
            largest * largest.transpose(),
        ]
        return [m.lines() for m in found], C.echelon()[1], [span.add(m).rows for m in (B.select([1], range(14)), C, B)]

    K = packed(*given)
    assert outcomes(K) == outcomes((modular.FiniteField if K.degree == 1 else ExtensionField)(K.p, K.polynomial))


@pytest.mark.parametrize(
    "data",
    [{"re": ["1 0 9", text]} for text in ["2 3 4", "-1 10 300", "1  23", "1,0,1", "1 0 ٣", "1 0 ", " 1 01", "1 0 x", 7]]
    + [{"re": ["1 0 0"] * 2, "im": [text] * 2} for text in ["0 0 0", "0 3 0"]]
    + [{"re": ["1 2 0"] * 2, "den": den} for den in "23"]
    + [{"cells": ["1 2 " + text]} for text in ["5", "-1", "256", "1 3", "1 0"]],
)
def test_the_quick_reader_accepts_what_the_plain_one_does(data, monkeypatch):
    def outcome(F):
        try:
            return matrices.matrix(F, data, "a matrix", 2, 3).lines()
        except ValueError as error:
            return error.step

    quick = outcome(packed(3)), outcome(modular.FiniteField(3))
    monkeypatch.setattr(matrices, "of_digits", lambda *_: None)
    assert quick == (outcome(modular.FiniteField(3)),) * 2


def test_irreducibility():
    rng, x = random.Random(0), sympy.Symbol("x")

    def draw(degree):
        return sympy.Poly([rng.randint(1, 4), *(rng.randint(-4, 4) for _ in range(degree))], x)

    swinnerton_dyer = sympy.Poly(sympy.swinnerton_dyer_poly(4, x), x)
    hard = [sympy.Poly(sympy.cyclotomic_poly(n, x), x) for n in (8, 24, 60)]
    cases = [swinnerton_dyer, *hard, hard[0] * hard[1], hard[1] ** 2, *(draw(rng.randint(2, 6)) for _ in range(60))]
    for f in cases + [draw(rng.randint(1, 4)) * draw(rng.randint(1, 4)) for _ in range(60)]:
        coefficients = [int(c) for c in reversed(f.all_coeffs())]
        primitive = [c // gcd(*coefficients) for c in coefficients]
        assert polynomials.irreducible_by_zassenhaus(primitive) == f.is_irreducible, f
        assert polynomials.irreducible_over_q(primitive) == f.is_irreducible
        for p in (p for p in (2, 3, 101) if coefficients[-1] % p):
            expected = sympy.Poly(f, modulus=p).is_irreducible
            assert polynomials.irreducible_modulo(tuple(coefficients), p) == expected, (f, p)


def test_the_lucas_test():
    from sympy.ntheory.primetest import is_strong_lucas_prp

    for n in [*range(101, 6000, 2), 2**127 - 1, 2**128 + 1]:
        assert fields.passes_lucas_test(n) <= is_strong_lucas_prp(n) and fields.passes_lucas_test(n) >= sympy.isprime(n)


def test_the_threads_of_a_large_product_end_with_it(monkeypatch):
    monkeypatch.setattr(fast, "THREADED", 1)
    monkeypatch.setattr(fast.threading, "active_count", lambda: 1)
    x = fast.dense(60, 60, [pow(3, k, 2**40 + 15) for k in range(3600)], 0)
    assert fast.convolution([x], [x]) == [x * x] and fast.flint.ctx.threads == 1
