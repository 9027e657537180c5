"""Short certificates that ask for much are refused before the work is done."""

import random

import pytest
from forging import ISO, blowup, field, forged, loops, matrix, rep, semistable

import exactquiver as eq
from exactquiver.checker import budget
from exactquiver.checker.objects.fields import named_field
from exactquiver.checker.objects.matrices import matrix as read_matrix

PENCIL = rep([(0, 1), (0, 1)], [[1, 0], [0, 1]], [[0, 1], [0, 0]])


def empty_point(d, extremes):
    return blowup(extremes=extremes) | {"point": {"d": d, "sweeps": {"order": [], "scalars": []}, "blocks": []}}


def long_path():
    return forged(loops([[10**2000, 1], [1, 0]]), {"kind": "not-nilpotent", "path": [0] * 2000}, {})


def long_scaling():
    one = matrix([[1]])
    scaling = {"order": [0] + [1] * 3000, "scalars": ["1"] * 3001, "g": [one], "h": [one]}
    return semistable(rep([(0, 1), (1, 1)], [[1]], [[10**2000]]), [1, -1], {"rule": "scaling", "scaling": scaling})


@pytest.mark.parametrize("flint", [True, False])
@pytest.mark.parametrize(
    "certificate",
    [
        semistable(PENCIL, [1, -1], empty_point(2500, True)),
        forged(ISO, {"kind": "nilpotent", "flag": {"count": 10**12, "levels": [0, 0], "blocks": []}}, {}),
        forged(rep([(0, 0)], {"cells": ["0 1 1"]}, dims=[1500]), {"kind": "not-nilpotent", "path": [0] * 50}, {}),
        forged(loops([[1]], field=field(0, *range(1, 300))), {"kind": "not-nilpotent", "path": [0]}, {}),
    ],
    ids=["blow-up", "layers", "sparse loop", "degree"],
)
def test_it_is_refused_at_once(certificate, flint, monkeypatch):
    monkeypatch.setattr(budget, "TIME", 2 * 10**9)
    with pytest.raises(eq.CertificateLimitError):
        eq.verify(certificate, flint=flint)


@pytest.mark.parametrize("build", [long_path, long_scaling])
def test_growing_numbers_are_charged_for(build, monkeypatch):
    monkeypatch.setattr(budget, "TIME", 10**8)
    monkeypatch.setattr(budget, "TIME_PER_BYTE", 0)
    with pytest.raises(eq.CertificateLimitError, match="work"):
        eq.verify(build())


def test_copies_of_a_sparse_matrix_are_counted(monkeypatch):
    monkeypatch.setattr(budget, "WORDS", 10**7)
    proof = {"rule": "signs"}
    for _ in range(50):
        proof = {"rule": "dual", "proof": proof}
    with pytest.raises(eq.CertificateLimitError, match="memory"):
        eq.verify(semistable(rep([(0, 1)], {"cells": []}, dims=[1000, 1000]), [1, -1], proof))


def test_a_large_empty_point_is_simply_singular():
    with pytest.raises(eq.CertificateError, match=r"\[semistable\]"):
        eq.verify(semistable(PENCIL, [1, -1], empty_point(2500, False)))


def test_the_time_limit():
    with pytest.raises(eq.LimitError, match="time limit"):
        eq.verify(long_scaling(), flint=False, time_limit=0.2)
    assert eq.verify(semistable(ISO, [1, -1], blowup()), time_limit=60).digest.startswith("sha256:")
    with pytest.raises(eq.CertificateError) as caught:
        eq.verify(semistable(ISO, [-1, 1], blowup()), time_limit=60)
    assert caught.value.step


def test_an_elimination_is_charged_by_the_length_of_its_answer(monkeypatch):
    """Over Q(zeta_41) a 6 x 6 inverse is an elimination of rank 240. Its minors could be long, and only some are."""
    monkeypatch.setattr(budget, "TIME", 5 * 10**9)
    K, rng = named_field({"field": field(0, *[1] * 41)}), random.Random(0)

    def drawn(keep):
        cells = [[[rng.randint(-3, 3) * keep(i, j) for _ in range(40)] for j in range(6)] for i in range(6)]
        return read_matrix(K, matrix([list(map(tuple, line)) for line in cells]), "a matrix", 6, 6)

    short, long = K.identity(6) + drawn(lambda i, j: i < j), drawn(lambda i, j: 10**9)
    with budget.budgeted({}):
        assert short.inverse() * short == K.identity(6)
        with pytest.raises(eq.CertificateLimitError, match="work"):
            long.inverse()
