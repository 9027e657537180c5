"""NumPy, under settings that a search can rely on, and FLINT's integer matrices as its arrays."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import pairwise
from math import prod
from threading import Lock
from typing import Any

import numpy as np
from threadpoolctl import ThreadpoolController

from ..progress import until_the_call_ends
from .exact import QMatrix, fmpz_mat

Array = Any
LIMB = 16  # bits
CACHED = 2**19  # limbs that are worked on together

_controller = cache(ThreadpoolController)
_lock = Lock()
_limiters: list[Any] = []  # one for each running call; the number of threads is a setting of the whole process


@contextmanager
def _settings() -> Iterator[None]:
    with _lock:
        _limiters.append(_limiters[0] if _limiters else _controller().limit(limits=1, user_api="blas"))
    try:
        with np.errstate(all="ignore"):
            yield
    finally:
        with _lock:
            limiter = _limiters.pop()
            if not _limiters:
                limiter.restore_original_limits()


def engage() -> None:
    """For the rest of the user's call, overflow is no error and BLAS has one thread.

    A search notices overflow itself. On a busy machine, more threads more than double the time.
    """
    until_the_call_ends(_settings)


def limbs_of(matrix: QMatrix) -> list[Array]:
    """Of the real and any imaginary part of the numerator. Leaving FLINT is slow, so the matrix keeps them."""
    if matrix.limbs is None:
        matrix.limbs = [_limbs(part) for part in matrix.parts]
    return matrix.limbs


def _limbs(integers: Any) -> Array:
    """Doubles x[0], x[1], ... such that the matrix is the sum of x[k] 2^(LIMB k). One layer may hold up to 2^52."""
    shape, cells = (integers.nrows(), integers.ncols()), list(map(int, integers.entries()))
    bits = max(max(cells, default=0), -min(cells, default=0)).bit_length()
    if bits <= 52:
        return np.array(cells, dtype=float).reshape(1, *shape)
    count = bits // LIMB + 1
    data = b"".join([x.to_bytes(2 * count, "little", signed=True) for x in cells])
    layers = np.frombuffer(data, "<u2").reshape(-1, count).T.astype(float)
    layers[-1] -= (layers[-1] >= 2 ** (LIMB - 1)) * 2.0**LIMB  # the top limb carries the sign
    return layers.reshape(count, *shape)


def integer_matrix(array: Array) -> Any:
    """FLINT's matrix with these whole numbers below 2^63."""
    return fmpz_mat(*array.shape, array.astype(np.int64).ravel().tolist())


def remainders(residues: Sequence[Sequence[Array]], primes: Sequence[int], factor: int, step: int) -> list[int]:
    """The Chinese remainder theorem on arrays, some for each prime: every `step`-th entry times the factor.

    With M the product of the primes, the least such integer is the sum of y M/p minus M times the integer nearest to
    the sum of y/p, for the right residues y. That is one product of doubles with the limbs of these numbers.
    """
    engage()
    modulus, moduli = prod(primes), np.array(primes, float)[:, None]
    count, found = modulus.bit_length() // LIMB + 2, []
    multiples = b"".join((modulus // p).to_bytes(2 * count, "little") for p in (*primes, 1))
    limbs = np.frombuffer(multiples, "<u2").reshape(-1, count).T.astype(float)
    scales = np.array([factor % p * pow(modulus // p % p, -1, p) % p for p in primes], float)[:, None]
    table = np.stack([np.concatenate([x.ravel() for x in arrays])[::step] for arrays in residues])
    for at in range(0, table.shape[1], width := 1 + CACHED // count):
        y = table[:, at : at + width] * scales
        y -= np.rint(y / moduli) * moduli
        sums = (limbs @ np.vstack([y, -np.rint((y / moduli).sum(0))])).astype(np.int64)
        for lower, higher in pairwise(sums):
            higher += lower >> LIMB
        data = sums.T.astype("<u2", order="C").view(f"V{2 * count}").ravel().tolist()
        found += [int.from_bytes(x, "little", signed=True) for x in data]
    return found
