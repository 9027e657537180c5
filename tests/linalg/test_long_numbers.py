"""Lattices, products and liftings with long entries, against FLINT's own routines and planted values."""

import random
from itertools import islice

import pytest
from flint import fmpz_mat

from exactquiver.checker.arithmetic import fast
from exactquiver.linalg.exact import QQ, QMatrix
from exactquiver.linalg.hermite import lattice_of, with_integer_rows
from exactquiver.linalg.lifting import lift
from exactquiver.linalg.subspace import Subspace
from exactquiver.linalg.working import working_fields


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
