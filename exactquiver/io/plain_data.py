"""The package's objects as plain JSON data, with numbers as a problem file writes them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..entries.fields import ExactField, Field, entry_text
from ..entries.matrix import Matrix
from ..entries.scalars import as_entry
from ..linalg.base import Entry
from ..linalg.fields import QI
from ..quivers.subrepresentation import Subrepresentation
from .json_text import SAFE_INTEGER


def _entry(entry: Entry, K: ExactField) -> int | str:
    x, *others, den = entry
    return x // den if not any(others) and x % den == 0 and abs(x // den) < SAFE_INTEGER else entry_text(entry, K)


def plain_data(value: Any) -> Any:
    if value is None or isinstance(value, bool | str) or type(value) is int and abs(value) < SAFE_INTEGER:
        return value
    if isinstance(value, Field):
        return value.name
    if isinstance(value, Matrix):
        (rows, cols), entries = value.shape, value._exact.entries()
        written = {entry: _entry(entry, value._field) for entry in set(entries)}
        cells = [written[entry] for entry in entries]
        return [cells[i * cols : (i + 1) * cols] for i in range(rows)]
    if isinstance(value, Subrepresentation):
        dims = value.dimension_vector
        return plain_data({"dimensions": dims, "bases": {v: value.basis(v) for v in dims}})
    if hasattr(value, "_asdict"):
        return plain_data(value._asdict())
    if isinstance(value, Mapping):
        return {str(key): plain_data(x) for key, x in value.items()}
    if isinstance(value, list | tuple):
        return list(map(plain_data, value))
    K = getattr(value, "_field", QI)
    return _entry(as_entry(value, K), K)
