"""Unipotent flags against a change of basis by the whole matrix."""

import random

import pytest
from forging import field, matrix

from exactquiver.checker import CertificateError
from exactquiver.checker.objects import fields, flags
from exactquiver.checker.objects.matrices import matrix as read
from exactquiver.checker.objects.representation import Representation


@pytest.mark.parametrize("given", [(0, 1, 0, 1), (0, -2, 0, 3), (3,), (2, 1, 1, 1), (3, 1, 0, 1)], ids=str)
@pytest.mark.parametrize("seed", range(6))
def test_the_factors_are_the_diagonal_blocks(given, seed):
    K, rng, count = fields.named_field({"field": field(*given)}), random.Random(seed), 4
    levels = [[rng.randrange(count) for _ in range(n)] for n in (5, 4, 0)]

    def entry():
        return tuple(f"{rng.randint(-4, 4)}/{rng.choice([1, 5])}" for _ in range(K.degree))

    blocks, bases = [], []
    for v, own in enumerate(levels):
        filled = {j for j in own if seed and rng.random() < 0.7}
        rows = [
            [entry() if k > j and j in filled else int(i == c) for c, k in enumerate(own)] for i, j in enumerate(own)
        ]
        for j in filled:
            block = [[x for x, k in zip(row, own) if k > j] for row, level in zip(rows, own) if level == j]
            blocks.append([v, j, matrix(block)])
        bases.append(
            read(K, matrix([row for _, row in sorted(zip(own, rows), key=lambda x: x[0])]), "", None, len(own))
        )

    def planted(t, h, spoiled=None):
        rows = [
            [entry() if j <= k else int((i, c) == spoiled) for c, k in enumerate(sorted(levels[t]))]
            for i, j in enumerate(sorted(levels[h]))
        ]
        triangular = read(K, matrix(rows), "", len(levels[h]), len(levels[t]))
        return triangular, (t, h, bases[h].transpose() * triangular * bases[t].transpose().inverse())

    data, dims = {"count": count, "levels": levels, "blocks": blocks}, list(map(len, levels))
    triangular, arrows = zip(*(planted(t, h) for t, h in [(0, 1), (1, 0), (0, 0), (2, 1), (1, 2)]))
    flag = flags.read_flag(Representation(K, dims, arrows), data)
    assert all(flag.basis(v) == basis for v, basis in enumerate(bases))
    for j in range(count):
        spans = [range(low, high) for low, high in zip(flag.step(j), flag.step(j + 1))]
        for whole, (t, h, m), (_, _, same) in zip(triangular, flag.factor(j).arrows, flag.subquotient(j, 1).arrows):
            assert m == whole.select(spans[h], spans[t]) == same
    for i, j in enumerate(sorted(levels[1])):
        for c in (c for c, k in enumerate(sorted(levels[0])) if j > k):
            with pytest.raises(CertificateError, match="flag-invariant"):
                flags.read_flag(Representation(K, dims, [planted(0, 1, (i, c))[1]]), data)
