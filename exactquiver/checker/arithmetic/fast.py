"""The functions of plain.py, on FLINT's matrices where FLINT is present. The results are the same.

This is also where each costly operation is charged to the budget.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache, reduce
from itertools import count
from math import gcd
from operator import add, mul
from typing import Any, TypeVar

from ..budget import UNTRACKED, hold, spend
from . import plain

flint: Any
try:
    import flint
except ImportError:
    flint = None

T = TypeVar("T")

LISTED = 4_000_000  # entries that may pass through a Python list at once, at about 7 words each
ENTRY = 700  # nanoseconds to move one entry through Python, in which FLINT multiplies about as many pairs of residues
SLICE = 16  # rows that FLINT still multiplies entry by entry
FRACTION_FREE = 105  # above this rank, an echelon form over Q costs FLINT by its own length and not by that of minors
THREADED, MOST_THREADS = 200**3, 4  # multiplications, from which a product repays starting threads
PROBE_PRIME = 2**61 - 1
_DIGITS = bytes.maketrans(b"0123456789", bytes(range(10)))
_WANTED = ContextVar("whether FLINT may be used", default=True)


@contextmanager
def using_flint(wanted: bool) -> Iterator[None]:
    token = _WANTED.set(wanted and _WANTED.get())
    try:
        yield
    finally:
        _WANTED.reset(token)


def enabled() -> bool:
    return flint is not None and _WANTED.get()


def track(owner: T, words: int) -> T:
    """Count this memory as taken while the owner lives, unless it is little."""
    return hold(owner, words) if words > UNTRACKED else owner


def from_digits(text: str) -> int:
    return int(text) if len(text) < 600 else int(flint.fmpz(text)) if enabled() else plain.from_digits(text)


@lru_cache(maxsize=16)
def _long_modulus(p: int) -> Any:
    return flint.fmpz_mod_ctx(p)


def _made(p: int, *arguments: Any) -> Any:
    if not p:
        return flint.fmpz_mat(*arguments)
    return flint.nmod_mat(*arguments, p) if p < 2**64 else flint.fmpz_mod_mat(*arguments, _long_modulus(p))


def dense(rows: int, cols: int, cells: Sequence[Any], p: int) -> Any:
    spend(1000 + 400 * rows * cols)
    return _made(p, rows, cols, cells) if enabled() else plain.dense(rows, cols, cells, p)


def sparse(rows: int, cols: int, cells: Mapping[tuple[int, int], int], p: int) -> Any:
    if not enabled():
        spend(1000 + 150 * rows * cols, 2 * rows * cols)
        return plain.sparse(rows, cols, cells, p)
    spend(1000 + rows * cols, rows * cols)
    table = _made(p, rows, cols)
    for place, x in cells.items():
        table[place] = x
    return table


class _ByteTable(plain.Table):
    """Integers from 0 to 255 on their way to a packed field."""

    def __init__(self, rows: int, cols: int, cells: Any) -> None:
        self.rows, self.cols, self.cells, self.p = rows, cols, cells, 0


def _is_packed(field: Any) -> bool:
    return hasattr(field, "lane")


def of_digits(field: Any, texts: list[Any], cols: int) -> Any:
    """The table of integers for `field.from_parts`, if these are rows of so many single digits."""
    if not all(type(x) is str and x.isascii() and len(x) == 2 * cols - 1 for x in texts):
        return None
    text = " ".join(texts).encode()
    if not text[::2].isdigit() or text[1::2].strip(b" "):
        return None
    cells = text[::2].translate(_DIGITS)
    return _ByteTable(len(texts), cols, cells) if _is_packed(field) else dense(len(texts), cols, list(cells), 0)


def of_cells(field: Any, rows: int, cols: int, cells: Mapping[tuple[int, int], int]) -> Any:
    """Likewise, from the entries that are not 0."""
    if not _is_packed(field) or not all(0 <= x < 256 for x in cells.values()):
        return sparse(rows, cols, cells, 0)
    spend(1000 + rows * cols, rows * cols // 4)
    data = bytearray(rows * cols)
    for (i, j), x in cells.items():
        data[i * cols + j] = x
    return _ByteTable(rows, cols, data)


def modulo(table: Any, p: int) -> Any:
    if isinstance(table, plain.Table):
        return plain.modulo(table, p)
    return _made(p, table) if isinstance(table, flint.fmpz_mat) else table


def is_zero(table: Any) -> bool:
    return plain.is_zero(table) if isinstance(table, plain.Table) else not table


def _is_word_sized(table: Any) -> bool:
    return flint is not None and type(table) is flint.nmod_mat


def _pace(p: int) -> float:
    """Nanoseconds for each pair of residues in one of FLINT's products. It packs short residues into a word."""
    return min(max(p.bit_length() / 32, 0.1), 1)


def _units(indices: Sequence[int], n: int, p: int) -> Any:
    """The unit vectors with these indices, as rows. A product with them is often quicker than a pass through Python."""
    table = flint.nmod_mat(len(indices), n, p)
    for place in enumerate(indices):
        table[place] = 1
    return table


def subtable(table: Any, rows: Sequence[int], cols: Sequence[int], p: int) -> Any:
    size, height, width = len(rows) * len(cols), table.nrows(), table.ncols()
    if size > 30 and _is_word_sized(table):
        all_rows, all_cols = list(rows) == list(range(height)), list(cols) == list(range(width))
        time = _pace(p) * len(rows) * width * (height * (not all_rows) + len(cols) * (not all_cols))
        if time < ENTRY * size:
            spend(5000 + time + ENTRY * (len(rows) + len(cols)), len(rows) * (height + width) + len(cols) * width)
            table = table if all_rows else _units(rows, height, p) * table
            return table if all_cols else table * _units(cols, width, p).transpose()
    spend(2000 + ENTRY * size, size)
    if isinstance(table, plain.Table):
        return plain.subtable(table, rows, cols, p)
    if size > LISTED:
        chosen = _made(p, len(rows), len(cols))
        for i, source in enumerate(rows):
            for j, k in enumerate(cols):
                chosen[i, j] = table[source, k]
        return chosen
    return _made(p, len(rows), len(cols), [table[i, j] for i in rows for j in cols])


def _time_to_place(height: int, width: int, rows: int, cols: int, p: int) -> float:
    products = height * width * cols * (width < cols) + rows * height * cols * (height < rows)
    return 5000 + ENTRY * (height + width) + 10 * rows * cols + _pace(p) * products


def _placed(block: Any, top: int, left: int, rows: int, cols: int, p: int) -> Any:
    if block.ncols() < cols:
        block = block * _units(range(left, left + block.ncols()), cols, p)
    return block if block.nrows() == rows else _units(range(top, top + block.nrows()), rows, p).transpose() * block


def assembled(rows: int, cols: int, blocks: Sequence[tuple[int, int, Any]], p: int) -> Any:
    by_entries = 1000 + 100 * rows * cols + sum(1000 + ENTRY * x.nrows() * x.ncols() for _, _, x in blocks)
    if blocks and _is_word_sized(blocks[0][2]):
        time = sum(_time_to_place(x.nrows(), x.ncols(), rows, cols, p) for _, _, x in blocks)
        if time < by_entries:
            spend(time, 4 * rows * cols)
            return reduce(add, (_placed(x, top, left, rows, cols, p) for top, left, x in blocks))
    spend(by_entries, 2 * rows * cols)
    if not enabled():
        return plain.assembled(rows, cols, blocks, p)
    if rows * cols <= LISTED:
        return _made(p, rows, cols, plain.assembled(rows, cols, blocks, 0).cells)
    table = _made(p, rows, cols)
    for top, left, block in blocks:
        for i in range(block.nrows() if block else 0):
            for j in range(block.ncols()):
                table[top + i, left + j] = block[i, j]
    return table


def interleaved(groups: Sequence[Sequence[Any]], rows: int, cols: int, p: int) -> Any:
    k = len(groups)
    if _is_word_sized(groups[0][0]) and _pace(p) * k * cols < ENTRY:
        spend(k * k * (5000 + _pace(p) * rows * cols * k * cols), k * k * cols * (cols + rows))
        spreads = [_units(range(j, k * cols, k), k * cols, p) for j in range(k)]
        strips = [reduce(add, map(mul, group, spreads)) for group in groups]
        return assembled(rows * k, cols * k, [(i * rows, 0, strip) for i, strip in enumerate(strips)], p)
    spend(200 * rows * cols * k * k, 8 * rows * cols * k * k)
    return dense(rows * k, cols * k, plain.interleaved(groups, rows, cols, 0).cells, p)


def diagonal_sum(table: Any) -> int:
    if isinstance(table, plain.Table):
        return plain.diagonal_sum(table)
    return sum(int(table[i, i]) for i in range(table.nrows()))


def cancelled(tables: Sequence[Any], den: int) -> tuple[list[Any], int]:
    if isinstance(tables[0], plain.Table):
        return plain.cancelled(tables, den)
    common = den
    for table in tables:
        if common > 1 and table.nrows() and table.ncols():  # one entry often shows that nothing cancels
            common = gcd(common, int(table[0, 0]))
        if common > 1:
            common //= int((flint.fmpq_mat(table) / common).numer_denom()[1])
    return list(tables) if common == 1 else [table / common for table in tables], den // common


@lru_cache(maxsize=64)
def _probe(n: int) -> Any:
    return flint.fmpz_mat(n, 1, [pow(7, k + 20, 65537) % 256 + 1 for k in range(n)])


def _words(x: Any, p: int) -> int:
    """About how many words the longest entry takes. A large table is probed, which is quicker than reading it."""
    if p or isinstance(x, int):
        return (p or x).bit_length() // 65 + 1
    if isinstance(x, plain.Table):
        return max(map(int.bit_length, x.cells), default=0) // 64 + 1
    if x.nrows() * x.ncols() > 16:
        x = _probe(x.nrows()).transpose() * (x * _probe(x.ncols()))
    return max([entry.bit_length() for entry in x.entries()], default=0) // 96 + 1


def charge_product(rows: int, cols: int, xs: Sequence[Any], ys: Sequence[Any], p: int) -> int:
    """Spend the cost of `convolution(xs, ys)`. Returns the words that long entries will take outside its tables."""
    if len(xs) == 1 == len(ys) and 0 < p < 2**64:
        steps = rows * cols * (1 if type(ys[0]) is int else ys[0].nrows())
        spend(5000 + steps * (80 if type(xs[0]) is plain.Table else 1), rows * cols)
        return 0
    a, b = max([_words(x, p) for x in xs]), max([_words(y, p) for y in ys])
    inner = 1 if isinstance(ys[0], int) else ys[0].nrows()
    multiplication = max(a, b) * min(a, b) ** 0.6  # of two entries
    if isinstance(xs[0], plain.Table):
        each = inner * (60 + 15 * multiplication) + 100
    else:  # FLINT multiplies large tables modulo many primes
        each = min(inner * multiplication, inner * (a + b) + 20 * multiplication) + 10
    words = rows * cols * max(len(xs), len(ys)) * (0 if a + b == 2 else a + b + 3)
    spend(len(xs) * len(ys) * (3000 + rows * cols * each), 2 * words + rows * cols * (len(xs) + len(ys)))
    return words


def combination(scalars: Sequence[int], matrices: Sequence[Any]) -> Any:
    """Over a finite field. It adds the tables for each digit of the scalars first, and only then multiplies by a."""
    first, field = matrices[0], matrices[0].field
    if _is_packed(field) or not _is_word_sized(first.parts[0]):
        return plain.combination(scalars, matrices)
    size = first.rows * first.cols
    spend(len(matrices) * field.degree**2 * (2000 + 3 * size), 4 * size * field.degree)
    sums: dict[int, Any] = {0: _made(field.p, first.rows, first.cols)}
    for scalar, m in zip(scalars, matrices, strict=True):
        assert (m.rows, m.cols) == (first.rows, first.cols)
        for i, c in enumerate(field.digits(scalar)):
            for k, x in enumerate(m.parts if c else (), i):
                term = x if c == 1 else x * c
                sums[k] = sums[k] + term if k in sums else term
    parts = [sums[k] if k in sums else sums[0] * 0 for k in range(max(sums) + 1)]
    return field.remainder(first.rows, first.cols, parts, 1)


def floor_of_multiple(table: Any, factor: int, den: int) -> Any:
    """Each entry times factor/den, rounded down."""
    spend(300 * table.nrows() * table.ncols() * _words(table, 0), 14 * table.nrows() * table.ncols())
    divisor = flint.fmpz(den) if enabled() else den
    multiple = table if factor == 1 else table * factor
    return dense(table.nrows(), table.ncols(), [x // divisor for x in multiple.entries()], 0)


def sum_of_squares(table: Any) -> int:
    spend(300 * table.nrows() * table.ncols(), 7 * table.nrows() * table.ncols())
    if isinstance(table, plain.Table):
        return plain.sum_of_squares(table)
    cells = list(map(int, table.entries()))
    return sum(map(mul, cells, cells))


def _product(x: Any, y: Any) -> Any:
    """From about 40 rows, FLINT multiplies modulo many primes. That is slow if just one factor has long entries."""
    if not enabled() or type(x) is not flint.fmpz_mat or type(y) is not flint.fmpz_mat:
        return x * y
    rows, inner = x.nrows(), x.ncols()
    if min(rows, inner, y.ncols()) > 2 * SLICE and rows <= 8 * SLICE:
        short, long = sorted((_words(x, 0), _words(y, 0)))
        if long > inner // 2 * short:
            lines = x.tolist()
            slices = (flint.fmpz_mat(lines[at : at + SLICE]) * y for at in range(0, rows, SLICE))
            return flint.fmpz_mat([line for part in slices for line in part.tolist()])
    return x * y if rows * inner * y.ncols() < THREADED else _in_threads(x, y)


def _in_threads(x: Any, y: Any) -> Any:
    """FLINT's workers end with the product, so no later fork inherits a pool without its threads.

    The pool is shared by the process. It is left alone if the user has set it up, or if other threads may use it.
    """
    if flint.ctx.threads != 1 or threading.active_count() > 1:
        return x * y
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    try:
        flint.ctx.threads = min(cores, MOST_THREADS)
        return x * y
    finally:
        flint.ctx.threads = 1


def convolution(xs: Sequence[Any], ys: Sequence[Any]) -> list[Any]:
    if len(xs) == 1 or len(ys) == 1:
        return [_product(x, y) for x in xs for y in ys]
    if len(xs) == 2 == len(ys) and not isinstance(ys[0], int):  # Karatsuba's three products
        low, high = _product(xs[0], ys[0]), _product(xs[1], ys[1])
        return [low, _product(xs[0] + xs[1], ys[0] + ys[1]) + (low + high) * -1, high]
    return plain.convolution(xs, ys)


def _charge_elimination(table: Any, rank: int, words: int) -> None:
    size = table.nrows() * table.ncols()
    step = (100 if isinstance(table, plain.Table) else 0.5 if words == 1 else 3) * words**1.5
    spend(3000 + size * rank * step, 2 * size * words)


def _pivots(reduced: Any, rank: int) -> list[int]:
    pivots, j = [], 0
    for i in range(rank):
        while reduced[i, j] == 0:
            j += 1
        pivots.append(j)
    return pivots


def echelon_modulo(table: Any, p: int) -> tuple[Any, list[int]]:
    if is_zero(table):
        return table, []
    _charge_elimination(table, min(table.nrows(), table.ncols()), _words(table, p))
    if isinstance(table, plain.Table):
        return plain.echelon_modulo(table, p)
    reduced, rank = table.rref()
    return reduced, _pivots(reduced, rank)


def null_space(m: Any) -> Any:
    """The table of `Matrix.kernel`, or None if FLINT has no quicker way. A packed matrix has no tables at hand."""
    if _is_packed(m.field) or m.field.degree > 1 or not (_is_word_sized(table := m.parts[0]) and table):
        return None
    _charge_elimination(table, min(table.nrows(), table.ncols()), 1)
    spend(0, table.ncols() ** 2)
    columns, nullity = table.nullspace()
    return subtable(columns.transpose(), range(nullity), range(table.ncols()), int(table.modulus()))


def rank_modulo(table: Any, p: int) -> int:
    if is_zero(table):
        return 0
    _charge_elimination(table, min(table.nrows(), table.ncols()), _words(table, p))
    return plain.rank_modulo(table, p) if isinstance(table, plain.Table) else table.rank()


def _likely_rank(table: Any) -> int:
    """The rank modulo one prime, which is at most that over Q."""
    return rank_modulo(modulo(table, PROBE_PRIME), PROBE_PRIME)


def _is_short_fraction(x: int, modulus: int) -> bool:
    """Whether the continued fraction of x/modulus has a far longer term than chance would give."""
    while x and modulus < x << 30:
        modulus, x = x, modulus % x
    return modulus > 1


def _words_of_echelon_form(table: Any, most: int) -> int:
    """About those of its entries, which are often far shorter than the minors. One combination stands for them all."""
    x, modulus = 0, 1
    primes = (p for p in count(PROBE_PRIME, -2) if flint.fmpz(p).is_prime())
    for words, p in zip(range(1, most // 4 + 1), primes):
        reduced, _ = echelon_modulo(modulo(table, p), p)
        left, right = (modulo(_probe(n), p) for n in (table.nrows(), table.ncols()))
        x += modulus * ((int((left.transpose() * reduced * right)[0, 0]) - x) * pow(modulus, -1, p) % p)
        modulus *= p
        if _is_short_fraction(x, modulus):
            return words
    return most


def echelon_over_q(table: Any) -> tuple[Any, list[int], int]:
    if is_zero(table):
        return table, [], 1
    if isinstance(table, plain.Table):
        return plain.echelon_over_q(table)
    rank = _likely_rank(table)
    words = 1 + rank * _words(table, 0) // 4  # the entries are minors
    if rank > FRACTION_FREE:
        words = _words_of_echelon_form(table, words)
    _charge_elimination(table, rank, words)
    reduced, den, rank = table.rref()
    return reduced, _pivots(reduced, rank), int(den)


def rank_over_q(table: Any) -> int:
    full = min(table.nrows(), table.ncols())
    return full if _likely_rank(table) == full else len(echelon_over_q(table)[1])


def factors_over_z(f: Sequence[int]) -> int | None:
    """How many irreducible factors a polynomial has, with repetition; or None without FLINT."""
    return sum(multiplicity for _, multiplicity in flint.fmpz_poly(list(f)).factor()[1]) if enabled() else None
