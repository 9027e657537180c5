"""Immutable objects."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

T = TypeVar("T", covariant=True)


class Frozen:
    """Attributes are set once, by `_set`. `functools.cached_property` and pickling still work."""

    def _set(self, **attributes: Any) -> None:
        self.__dict__.update(attributes)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")


class FrozenMap(Frozen, Mapping[Hashable, T]):
    """A hashable mapping that keeps its order and equals the dict with the same items."""

    _items: dict[Hashable, T]

    def __init__(self, items: Iterable[tuple[Hashable, T]]) -> None:
        self._set(_items=dict(items))

    def __getitem__(self, key: Hashable) -> T:
        """As everywhere, a vertex can be asked for by its text: 1 and "1" are the same."""
        if key in self._items:
            return self._items[key]
        return self._items[next((own for own in self._items if str(own) == str(key)), key)]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def __repr__(self) -> str:
        return repr(self._items)
