"""A weight among the walls sigma(e) = 0 of the dimension vectors e below dim V. No matrix is looked at."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...linalg.fields import QQ

MOST_SUMS = 2**16  # kept while looking for dimension vectors of weight 0
FIRST_BITS = 10  # of a rounded weight


def is_off_all_walls(sigma: Sequence[int], dims: Sequence[int]) -> bool:
    """Whether 0 and dim V are known to be the only e <= dim V with sigma(e) = 0. Two halves meet in the middle."""
    small, large = {0: 1}, {0: 1}
    for w, n in zip(sigma, dims):
        if len(small) * (n + 1) > MOST_SUMS or small[0] > 2:
            return False
        if n:
            sums: dict[int, int] = {}
            for total, ways in small.items():
                for e in range(n + 1):
                    sums[total + e * w] = sums.get(total + e * w, 0) + ways
            small, large = sorted((sums, large), key=len)
    return sum(ways * large.get(-total, 0) for total, ways in small.items()) <= 2


def roundings(sigma: Sequence[int], walls: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    """Ever closer weights, of at most half the length, on the same given walls. They may cross others that are near."""
    bits, kept = max(map(abs, sigma)).bit_length(), FIRST_BITS
    kernel = QQ.matrix(len(walls), len(sigma), [n for dims in walls for n in dims]).kernel()
    free = [max(j for j, nonzero in enumerate(line.nonzero()) if nonzero) for line in kernel.split_rows()]
    while 2 * (kept + kernel.den.bit_length()) < bits:
        coordinates = QQ.matrix(1, len(free), [(sigma[j] >> (bits - kept - 1)) + 1 >> 1 for j in free])
        yield [entry[0] for entry in (coordinates @ kernel).entries()]
        kept *= 2
