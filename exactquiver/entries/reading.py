"""From users' matrices to exact ones over one field, which is given or taken from the entries."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm
from typing import Any

from .. import limits
from ..errors import ExactQuiverError, InputError, located
from ..linalg.base import Entry, Mat
from ..linalg.exact import fmpz_mat
from ..linalg.fields import QI, QQ, from_parts
from ..progress import checkpoint
from .conjugates import one_root_each
from .containers import Table, tabulated
from .fields import DEFAULT, ExactField, Field, as_field, name_of
from .foreign import carried
from .number_with_field import Carried, NoNumberError
from .scalars import INTEGER_BOUND, as_entry, is_text

Source = Table | tuple[Mat, ExactField]  # cells still to read, or a matrix of ours with its field
TINY = 4  # rows or columns
OVERHEAD = 128  # entries that take as much memory as a matrix without any
CHUNK = 256  # cells between two looks at the clock and the memory, unless one has more bits than this


@one_root_each()
def read_matrices(given: Iterable[tuple[str, Any]], field: Any = None) -> tuple[Field, list[Any]]:
    """The common field and the matrices, each given with the name of its place."""
    sources: list[tuple[str, Source]] = []
    positions, entries = [], 0  # of each matrix among the sources
    met: dict[Any, int] = {}  # equal tiny matrices are read once, and share one object
    for place, data in given:
        checkpoint("reading the input")
        key = _tiny(data)
        position = len(sources) if key is None else met.setdefault(key, len(sources))
        if position == len(sources):
            sources.append((place, _source(data, place)))
        entries += _count(sources[position][1])
        limits.enforce(entries, limits.ENTRIES, "the number of matrix entries")
        positions.append(position)
    if field is None:
        sources = [(place, _with_fields(source, place)) for place, source in sources]
        field = _common_field(sources)
    reader = _Reader(as_field(field))
    if reader.field.degree > 3:  # a matrix is held as one for each power of the generator
        stored = sum(max(_count(source), OVERHEAD) for _, source in sources) * (reader.field.degree // 2)
        limits.enforce(stored, limits.ENTRIES, "the number of coefficients of entries")
    matrices = [reader.matrix(source, place) for place, source in sources]
    return reader.field, [matrices[position] for position in positions]


def _count(source: Source) -> int:
    shaped = source if isinstance(source, Table) else source[0]
    return shaped.rows * shaped.cols


def _tiny(data: Any) -> tuple[Any, ...] | None:
    """The rows, if this is a nested list of a few integers or strings."""
    if type(data) is not list or len(data) > TINY:
        return None
    for row in data:
        if type(row) is not list or len(row) > TINY or not set(map(type, row)) <= {int, str}:
            return None
    return tuple(map(tuple, data))


def _source(data: Any, place: str) -> Source:
    if isinstance(data, Mat):
        return data, data.field
    if isinstance(getattr(data, "_exact", None), Mat):
        return data._exact, data._field
    return tabulated(data, place)


def _with_fields(source: Source, place: str) -> Source:
    """Each object among the cells as a number with its field. What has none is left to the reader."""
    if not isinstance(source, Table) or set(map(type, source.cells)) <= {int, str, Fraction}:
        return source
    cells = list(source.cells)
    for k, cell in enumerate(cells):
        if type(cell) is not int and not is_text(cell):
            try:
                cells[k] = carried(cell)
            except NoNumberError:
                continue
            except ExactQuiverError as error:
                raise located(error, f"{place}, {source.where(k)}") from None
    return source._replace(cells=cells)


def _common_field(sources: Sequence[tuple[str, Source]]) -> Field:
    """Integers, fractions and text fit any field. A matrix over the rationals fits any of characteristic 0."""
    named: dict[ExactField, str] = {}  # each field that was met, with its first place
    rational: dict[ExactField, str] = {}
    for place, source in sources:
        if isinstance(source, Table):
            K, is_rational = source.field, True
            for own in dict.fromkeys(cell.field for cell in source.cells if type(cell) is Carried and cell.field):
                named.setdefault(own, place)
        else:
            K, is_rational = source[1], source[0].is_rational
        if K is not None:
            group = rational if is_rational and K in (QI, QQ) else named
            group.setdefault(K, place)
    if named.pop(QQ, None) is not None:
        rational.setdefault(QI, "an entry")
    met = list(named.items())
    if met and met[0][0].characteristic:
        met += [(QQ, place) for place in rational.values()]
    if len(met) > 1:
        (K, first), (L, second) = met[:2]
        raise InputError(
            f"mixed fields: {first} has entries in {name_of(K)}, but {'it' if first == second else second} has some in "
            f"{name_of(L)}; write all entries in one field, with one generator"
        )
    if met:
        return Field(met[0][0])
    return Field(QQ) if list(rational) == [QQ] else DEFAULT


class _Reader:
    """Counts the memory that the numbers take. A few letters, as in 1e10000, can stand for thousands of bytes."""

    def __init__(self, field: Field) -> None:
        self.field, self.bits = field, 0
        self.exact: Any = field._exact

    def matrix(self, source: Source, place: str) -> Mat:
        checkpoint("reading the input")
        K = self.exact
        if not isinstance(source, Table):
            m, own = source
            if own == K or own in (QI, QQ) and K in (QI, QQ) and m.is_rational:
                return m
            source = Table(m.rows, m.cols, [Carried(own, entry) for entry in m.entries()], own)
        if source.field is not None and source.field.characteristic not in (0, K.characteristic):
            raise InputError(f"{place}: the matrix is over {name_of(source.field)}, not over {name_of(K)}")
        cells = source.cells
        if source.places is None and set(map(type, cells)) <= {int} and max(map(abs, cells), default=0) < INTEGER_BOUND:
            p = K.characteristic
            return K.matrix(source.rows, source.cols, [n % p for n in cells] if p and K.modulus else cells)
        entries = self._entries(source, place)
        den = self._denominator(entries, place)
        if source.places is None:
            return K.from_entries(source.rows, source.cols, entries)
        return self._sparse(source, source.places, entries, den)

    def _entries(self, table: Table, place: str) -> list[Entry]:
        known: dict[Any, tuple[Entry, int]] = {}
        entries: list[Entry] = []
        try:
            for k, cell in enumerate(table.cells):
                repeatable = type(cell) in (int, str, Carried)
                if not repeatable or (found := known.get(cell)) is None:
                    entry = as_entry(cell, self.field)
                    found = entry, sum(map(int.bit_length, entry))
                    if repeatable:
                        known[cell] = found
                entries.append(found[0])
                self.bits += found[1]
                if not k % CHUNK or found[1] > CHUNK:
                    checkpoint("reading the input")
                    self._enforce(0, "the size in bytes of all numbers")
        except ExactQuiverError as error:
            raise located(error, f"{place}, {table.where(k)}") from None
        return entries

    def _enforce(self, more: int, what: str) -> None:
        limits.enforce((self.bits + more) // 8, limits.NUMBER_BYTES, what)

    def _denominator(self, entries: list[Entry], place: str) -> int:
        """A matrix is stored over one denominator, which many different ones could make enormous."""
        common = 1
        for den in {entry[-1] for entry in entries}:
            common = lcm(common, den)
            self._enforce(len(entries) * common.bit_length(), f"{place}: the size in bytes over a common denominator")
        self.bits += len(entries) * (common.bit_length() - 1)
        return common

    def _sparse(self, table: Table, places: list[tuple[int, int]], entries: list[Entry], den: int) -> Mat:
        K = self.exact
        used = max((k for entry in set(entries) for k, c in enumerate(entry[:-1]) if c), default=0)
        parts = [fmpz_mat(table.rows, table.cols) for _ in range(used + 1)]
        for at, entry in zip(places, entries):
            for part, c in zip(parts, entry):
                if c:
                    part[at] += c * (den // entry[-1])
        if not K.characteristic:
            return from_parts(K, parts, den)
        total = K.of_integers(parts[0])
        for k, part in enumerate(parts[1:], 1):
            total += K.of_integers(part).times((*[0] * k, 1, 1))
        return total
