"""Lattices, products and liftings with long entries, against FLINT's own routines and planted values."""

import random
from itertools import islice
from math import prod

import pytest
from flint import fmpz_mat

from exactquiver.checker.arithmetic import fast
from exactquiver.linalg.exact import QI, QQ, QMatrix
from exactquiver.linalg.fields import finite_field
from exactquiver.linalg.hermite import lattice_of, with_integer_rows
from exactquiver.linalg.lifting import lift
from exactquiver.linalg.numerics import remainders
from exactquiver.linalg.panels import Elimination
from exactquiver.linalg.subspace import Subspace
from exactquiver.linalg.working import blas_fields, working_fields


def table(rng, rows, cols, bits):
    return fmpz_mat(rows, cols, [rng.randint(-(2**bits), 2**bits) for _ in range(rows * cols)])


def hermite(rows, den):
    """Of the lattice of den times the rows."""
    return [line for line in (rows * den).re.hnf().tolist() if any(line)]


@pytest.mark.parametrize("seed", range(40))
def test_lattices(seed):
    rng = random.Random(seed)
    n, den = rng.randint(1, 6), rng.choice([1, 12, 64, 210, 10**30 + 57])
    rows = QMatrix(table(rng, rng.randint(0, 9), n, rng.choice([1, 4, 99])) * rng.choice([1, 2, 6]), None, den)
    assert (with_integer_rows(rows) * den).re.tolist() == hermite(QQ.stack([rows, QQ.identity(n)], n), den)
    basis = lattice_of(rows)
    assert basis is None if rows.rank() < n else hermite(basis, den) == hermite(rows, den)


def test_products_with_one_long_factor():
    rng = random.Random(0)
    short, long, other = table(rng, 35, 37, 4), table(rng, 37, 34, 3000), table(rng, 37, 34, 3000)
    assert fast.convolution([short], [long]) == [short * long]
    assert fast.convolution([long.transpose()], [short.transpose()]) == [(short * long).transpose()]
    den = 3**1900
    assert QMatrix(short) @ QMatrix(long, other, den) == QMatrix(short * long, short * other, den)


def lifted(wanted, spoiled):
    """The line through (1, wanted), of which the primes with these numbers see another; and how many were used."""
    used = []

    def compute(field):
        used.append(field)
        return [Subspace.graph((0,), field.reduce(wanted) * (2 if len(used) in spoiled else 1))]

    def accept(lines):
        return lines[0] if lines[0].basis.take_cols(lines[0].free) == wanted else None

    lift(QQ, islice(working_fields(QQ, 0), 999), compute, accept, rational=True, patience=4)
    return len(used)


def test_a_long_lifting_keeps_its_primes_and_survives_an_unlucky_one():
    wanted = QMatrix(table(random.Random(0), 1, 20, 6000), None, 3**3700)
    assert lifted(wanted, spoiled=()) < 2 * 6000 // 62
    assert lifted(wanted, spoiled=range(1, 100, 2)) < 999


def test_a_few_long_entries_among_many_short_ones():
    cells = [5**20] * 500
    cells[77] = 7**900
    assert lifted(QQ.matrix(1, 500, cells), spoiled=()) < 3 * 2527 // 62


@pytest.mark.parametrize("count", [1, 3, 40])
def test_remainders_on_arrays(count):
    rng, fields = random.Random(count), list(islice(blas_fields(QQ, 0), count))
    half = prod(field.p for field in fields) // 2
    wanted = [0, 1, -1, *(rng.randint(-half, half) >> rng.randint(1, 99) for _ in range(997))]
    arrays = [[F.matrix(25, 20, part).array for part in (wanted[:500], wanted[500:])] for F in fields]
    primes = [field.p for field in fields]
    assert remainders(arrays, primes, 1, 1) == wanted
    assert remainders(arrays, primes, -1, 7) == [-x for x in wanted[::7]]


def test_a_large_matrix_whose_rows_have_their_own_denominators():
    """The first few samples miss most of them."""
    rng = random.Random(0)
    wanted = QQ.stack([QMatrix(table(rng, 1, 300, 40), None, rng.getrandbits(9) + 1) for _ in range(30)], 300)

    def accept(items):
        return items if items[1] == wanted else None

    found = lift(QQ, islice(blas_fields(QQ, 0), 99), lambda F: [("as", "it is"), F.reduce(wanted)], accept, True)
    assert found[0] == ("as", "it is")


@pytest.mark.parametrize("misleading", [False, True])
def test_the_conjugates_are_spared_while_the_items_seem_rational(misleading):
    """If misleading, the imaginary part vanishes modulo the first prime."""
    rng, p, used = random.Random(0), next(working_fields(QI, 0)).p, []
    wanted = QMatrix(table(rng, 2, 9, 400), table(rng, 2, 9, 300) * p * misleading)

    def compute(field):
        used.append(field.p)
        return [field.reduce(wanted)]

    lift(QI, islice(working_fields(QI, 0), 99), compute, lambda items: items[0] == wanted or None, False, patience=16)
    assert len(used) > len(set(used)) + 5 if misleading else len(used) == len(set(used)) + 1


@pytest.mark.parametrize("seed", range(20))
def test_an_elimination_by_panels_is_replayed_on_a_right_side(seed):
    rng, F = random.Random(seed), finite_field([2, 5, 2**61 - 1][seed % 3])
    widths, systems = [rng.randint(1, 5) for _ in range(4)], []
    for rows in (rng.randint(1, 4) for _ in range(5)):
        systems.append(({k: F.random(rows, widths[k], rng) for k in rng.sample(range(4), 2)}, range(rows)))

    def left_side(values):
        terms = ([m @ values[k] for k, m in blocks.items()] for blocks, _ in systems)
        return F.stack([a + b for a, b in terms], 1)

    elimination, planted = Elimination(F, widths), [F.random(n, 1, rng) for n in widths]
    for batch in (systems[:2], systems[2:]):
        list(elimination.add((dict(blocks), names) for blocks, names in batch))
    free = F.stack([x.take_rows(own) for x, own in zip(planted, elimination.free)], 1)
    assert elimination.solutions(free.T, left_side(planted)) == planted
