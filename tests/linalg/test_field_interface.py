"""Every kind of field against polynomial arithmetic written out here, and against the laws of linear algebra."""

import pickle
import random
from fractions import Fraction
from itertools import islice

import pytest

from exactquiver.linalg.exact import _mixing_rows
from exactquiver.linalg.extension import GaloisField
from exactquiver.linalg.fields import QI, QQ, finite_field, number_field
from exactquiver.linalg.lifting import lift
from exactquiver.linalg.modular import PrimeField
from exactquiver.linalg.subspace import Subspace
from exactquiver.linalg.working import blas_fields, working_fields

FINITE = {
    "GF(2)": finite_field(2),
    "GF(7)": finite_field(7),
    "long prime": finite_field(2**89 - 1),
    "GF(4)": finite_field(2, (1, 1, 1)),
    "GF(8)": finite_field(2, (1, 1, 0, 1)),
    "GF(256)": finite_field(2, (1, 1, 0, 1, 1, 0, 0, 0, 1)),
    "GF(2^17)": finite_field(2, (1, 0, 0, 1, *[0] * 13, 1)),
    "GF(127)": finite_field(127),
    "GF(131^2)": finite_field(131, (1, 0, 1)),
    "GF(27)": finite_field(3, (1, 2, 0, 1)),
    "square of a long prime": finite_field(2**89 - 1, (1, 0, 1)),
}
FIELDS = FINITE | {
    "Q": QQ,
    "Q(i)": QI,
    "not monic": number_field((-2, 0, 0, 3)),
    "Galois group S7": number_field((-1, -1, 0, 0, 0, 0, 0, 1)),
    "eighth roots of unity": number_field((1, 0, 0, 0, 1)),
}
each_field = pytest.mark.parametrize("K", FIELDS.values(), ids=FIELDS)


def draw(K, rng, rows, cols):
    dens = [1] if K.characteristic else [1, 1, 2, 3]
    entries = [(*(rng.randint(-4, 4) for _ in range(K.degree)), rng.choice(dens)) for _ in range(rows * cols)]
    return K.from_entries(rows, cols, entries)


def normal(K, coefficients):
    c = [*map(Fraction, coefficients), *[0] * K.degree]
    while len(c) > K.degree:
        top = c.pop()
        for j, x in enumerate(K.modulus[:-1], len(c) - K.degree):
            c[j] -= top * Fraction(x, K.modulus[-1])
    return [x % K.characteristic for x in c] if K.characteristic else c


def value(K, entry):
    return normal(K, [Fraction(c, entry[-1]) for c in entry[:-1]])


@each_field
@pytest.mark.parametrize("shape", [(2, 3, 4), (5, 2, 1), (2, 0, 3), (0, 2, 2), (2, 2, 0)])
def test_products_are_those_of_polynomials(K, shape):
    rng, (m, n, r) = random.Random(1), shape
    A, B = draw(K, rng, m, n), draw(K, rng, n, r)
    expected = []
    for i, k in ((i, k) for i in range(m) for k in range(r)):
        total = [0] * (2 * K.degree)
        for j in range(n):
            for s, x in enumerate(value(K, A.entry(i, j))):
                for t, y in enumerate(value(K, B.entry(j, k))):
                    total[s + t] += x * y
        expected.append(normal(K, total))
    assert [value(K, entry) for entry in (A @ B).entries()] == expected
    assert ((A @ B).rows, (A @ B).cols) == (m, r) and (A @ B).T == B.T @ A.T


@each_field
def test_elimination(K):
    rng = random.Random(2)
    hide = K.stack([draw(K, rng, 2, 3), K.identity(3)], 3)
    echelon = Subspace.graph((0, 1, 3), K.beside([K.sparse(3, 1), draw(K, rng, 3, 2)], 3))
    A = hide @ echelon.basis
    assert A.echelon() == (echelon.basis, (0, 1, 3)) and A.rank() == 3
    assert A.kernel() == echelon.equations() and not A @ A.kernel().T
    square = K.identity(4) + K.placed(4, 4, [(0, 2, draw(K, rng, 2, 2))])
    right = draw(K, rng, 4, 2)
    assert (square.T @ square) @ (square.T @ square).solve(right) == right
    assert (A @ A.T).solve(K.identity(5)) is None and K.sparse(0, 3).kernel() == K.identity(3)


@each_field
def test_scalars_traces_and_pickling(K):
    rng = random.Random(3)
    A, B, c = draw(K, rng, 3, 2), draw(K, rng, 2, 3), draw(K, rng, 1, 1)
    assert A.times(c.entry(0, 0)) == K.diagonal([c] * 3) @ A
    assert K.diagonal([K.matrix(1, 1, [11])] * 3) @ A == A * 11
    assert value(K, (A @ B).trace()) == value(K, (B @ A).trace())
    assert pickle.loads(pickle.dumps(A)) == A == K.stack(A.split_rows(), 2) and hash(A + A - A) == hash(A)
    with pytest.raises(ValueError, match="degree"):
        K.from_entries(1, 1, [(*[0] * (K.degree + 1), 1, 1)])


@pytest.mark.parametrize("K", FINITE.values(), ids=FINITE)
def test_characteristic_and_minimal_polynomials(K):
    f, g = K.polynomial([1, 1, 0, 1]), K.polynomial([K.size - 1, 1])

    def companion(h):
        n = h.degree()
        return K.units(range(1, n), n).spread_rows(range(n - 1), n) - K.matrix(1, n, K.codes(h)[:-1]).spread_rows(
            [n - 1], n
        )

    change = K.identity(10) + K.placed(10, 10, [(5, 0, draw(K, random.Random(4), 5, 5))])
    A = change.solve(K.diagonal([companion(f), companion(f * g), companion(f)]) @ change)
    assert A.charpoly() == f**3 * g and A.minpoly() == f * g and not A.evaluate(f * g) and A.evaluate(f)
    row = draw(K, random.Random(8), 1, 10)
    order, chain = A.krylov(row)
    assert not A.applied(order, row) and chain.rank() == order.degree() and A.applied(f, row) == row @ A.evaluate(f)
    product = (f * g) ** 3 * K.polynomial([*K.random(1, 12, random.Random(9)).integers(), 1])
    found = list(K.factors(product))
    assert sorted(map(K.codes, found)) == sorted(K.codes(h) for h, _ in product.factor()[1])
    assert [h.degree() for h in found] == sorted(h.degree() for h in found)


@each_field
def test_growing_spans_and_kronecker_products(K):
    rng = random.Random(7)
    a, b, c = (K.beside([K.units([j], 3), draw(K, rng, 1, 2)], 1) for j in (2, 0, 1))
    rows, span = K.stack([a, a - a, a + a + a, b, a - b], 5), K.span(5)
    assert rows.independent_rows() == (0, 3) and rows.left_kernel() == rows.T.kernel()
    assert list(span.select(rows)) == [0, 3] and span.add(rows) is None and not span.residual(rows)
    assert span.residual(c + a) == c and span.add(c + b).rows == 1 and span.dim == 3
    assert span.subspace().basis == K.stack([b, c, a], 5)
    assert list(span.select(K.identity(5).take_rows([4, 3, 2]))) == [0, 1] and span.is_full
    A, B, X = draw(K, rng, 2, 3), draw(K, rng, 4, 5), draw(K, rng, 3, 5)
    assert A.kron(B) @ X.reshaped(15, 1) == (A @ X @ B.T).reshaped(8, 1)


@each_field
def test_reduction_is_a_homomorphism_and_lifting_undoes_it(K):
    rng = random.Random(5)
    A, B = draw(K, rng, 3, 6), draw(K, rng, 6, 2)
    for field in islice(working_fields(K, 1), 3):
        assert field.size >= 80 and field.reduce(A @ B) == field.reduce(A) @ field.reduce(B)

    def accept(spaces):
        return spaces[0] if spaces[0].contains(A) else None

    found = lift(K, working_fields(K, 0), lambda field: [Subspace.spanned(field.reduce(A))], accept, K == QQ)
    assert found.basis == A.echelon()[0]


@each_field
def test_runs_of_rows_and_systems_with_rational_coefficients(K):
    A = draw(K, random.Random(7), 6, 4)
    assert A.split_rows(3) == [A.take_rows(range(3)), A.take_rows(range(3, 6))]
    P = K.identity(6) + K.sparse(6, 6, [(0, 3), (1, 2), (3, 4)])
    assert P.solve(P @ A) == A and K.sparse(6, 6, [(0, 0)]).solve(A) is None


def on_flint(K):
    """The same field with all arithmetic done by FLINT."""
    if K.degree == 1:
        return PrimeField(K.p)
    plain = GaloisField(K.p, K.modulus)
    plain.base = PrimeField(K.p)
    return plain


@pytest.mark.parametrize("shape", [(40, 25, 45), (70, 70, 70), (270, 9, 3), (3, 1, 2), (0, 0, 4), (5, 0, 3)])
@pytest.mark.parametrize("name", ["GF(2)", "GF(4)", "GF(8)", "GF(7)", "GF(27)", "GF(127)", "GF(131^2)"])
def test_packed_rows_and_arrays_agree_with_flint(name, shape):
    K, rng, (m, rank, n) = FINITE[name], random.Random(6), shape
    tables = [rng.choices(range(K.size), k=size) for size in (m * rank, rank * n)]
    columns = rng.sample(range(n + 9), n)

    def answers(F):
        A = F.matrix(m, rank, tables[0]) @ F.matrix(rank, n, tables[1]).T.spread_rows(columns, n + 9).T
        span = F.span(A.cols)
        chosen = [at + i for at in range(0, m, 13) for i in span.select(A.take_rows(range(at, min(at + 13, m))))]
        assert span.subspace().basis == A.echelon()[0] and tuple(chosen) == A.independent_rows()
        matrices = A, A.echelon()[0], A.kernel(), A.take_cols(columns), span.residual(F.identity(A.cols))
        return [x.integers() for x in matrices], chosen, A.echelon()[1], A.rank()

    assert answers(K) == answers(on_flint(K))


@pytest.mark.parametrize("K", [QI, FIELDS["not monic"], FIELDS["Galois group S7"]])
@pytest.mark.parametrize("scale", [1, -(7**40)])
def test_short_primes_receive_every_number_field(K, scale):
    quick, A = next(blas_fields(K, 0)), draw(K, random.Random(6), 5, 7).times((scale, 1))
    assert quick.p < 2**23 and quick.reduce(A).integers() == on_flint(quick).with_root(quick.root).reduce(A).integers()


@pytest.mark.parametrize("p, n", [(3, 2_000_001), (127, 5001), (2**23 - 15, 5001)])
def test_the_longest_sums_of_the_largest_residues_stay_exact(p, n):
    field, half = finite_field(p), p // 2
    product = field.matrix(1, n, [half] * n) @ field.matrix(n, 1, [half] * (n - 1) + [half - 1])
    assert product.code(0, 0) == (n * half * half - half) % p


def test_lowest_terms_are_exact_where_combinations_of_the_rows_mislead():
    hidden = QQ.matrix(2, 9, list(map(int, _mixing_rows(9).entries()))).kernel().numerator.T
    for m in hidden, hidden * 0 + QQ.sparse(9, 7, [(8, 6)]):
        assert (m * 6).divided_by(-4 * 10007) == QQ.from_entries(9, 7, [(-3 * x, 20014) for x, _, _ in m.entries()])
        assert m.divided_by(10007).den == 10007 and (m * 10007).divided_by(10007).den == 1
