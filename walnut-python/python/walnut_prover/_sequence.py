"""What words and counts share: indexing and slicing like an endless list."""

import itertools
import operator
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from typing import Any, Generic, NoReturn, SupportsIndex, TypeVar, overload

from ._elementwise import (
    MOST_TERMS,
    Column,
    Query,
    column_of,
    entries_of,
    has_entries,
    has_negative,
    is_array,
)
from ._errors import WalnutError

Term = TypeVar("Term")

TERMS_SHOWN = 10
# Values are fetched in batches that double, so that the first ones are cheap and all are fast.
FIRST_BATCH = 16
LARGEST_BATCH = 1 << 16


def bare(entries: tuple[Any, ...]) -> Any:
    """A tuple of one stands for its entry."""
    return entries[0] if len(entries) == 1 else entries


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def batch_sizes() -> Iterator[int]:
    size = FIRST_BATCH
    while True:
        yield size
        size = min(2 * size, LARGEST_BATCH)


class EndlessSequence(ABC, Generic[Term]):
    systems: tuple[str, ...]
    """The number system of each index, such as `msd_2`."""

    @abstractmethod
    def _query(self) -> Query: ...

    @overload
    def __getitem__(self, key: SupportsIndex | tuple[SupportsIndex, ...]) -> Term: ...
    @overload
    def __getitem__(self, key: slice) -> list[Term]: ...
    @overload
    def __getitem__(self, key: Collection[Any]) -> Any: ...
    def __getitem__(self, key: Any) -> Any:
        keys = self._keys_in(key)
        if len(keys) != len(self.systems):
            form = ", ".join(["..."] * len(self.systems))
            raise TypeError(f"this has {counted(len(self.systems), 'argument')}: write [{form}]")
        if any(isinstance(key, slice) for key in keys):
            return self._sliced([], keys)
        return self._query()(list(map(_column, keys, self.systems)))

    def _keys_in(self, key: Any) -> tuple[Any, ...]:
        """Where several indices are needed, a vector holds them, as does each row of a table."""
        if isinstance(key, tuple):
            return key
        if len(self.systems) == 1 or not has_entries(key):
            return (key,)
        if is_array(key) and key.ndim > 1:
            return tuple(key[..., track] for track in range(key.shape[-1]))
        entries = entries_of(key)
        if not any(map(has_entries, entries)):
            return entries if entries else ([],) * len(self.systems)
        rows = [entries_of(row) if has_entries(row) else (row,) for row in entries]
        if len(set(map(len, rows))) > 1:
            raise TypeError("the rows of indices have different lengths")
        return tuple(map(list, zip(*rows, strict=True)))

    def _sliced(self, chosen: list[Column], keys: tuple[Any, ...]) -> Any:
        """Nested lists, with a level for each slice."""
        if not keys:
            return self._query()(chosen)
        system = self.systems[len(chosen)]
        key, rest = keys[0], keys[1:]
        if not isinstance(key, slice):
            return self._sliced([*chosen, _index(key, system)], rest)
        if any(isinstance(later, slice) for later in rest):
            return [self._sliced([*chosen, index], rest) for index in _range(key, system)]
        return self._sliced([*chosen, _range(key, system)], rest)

    def __iter__(self) -> Iterator[Term]:
        if len(self.systems) != 1:
            raise TypeError("only a sequence with one index can be iterated; slice this one")
        query = self._query()
        if query.automaton is None:
            return (query.at([index]) for index in itertools.count())
        bounds = itertools.pairwise(itertools.accumulate(batch_sizes(), initial=0))
        return itertools.chain.from_iterable(self[start:stop] for start, stop in bounds)

    def __bool__(self) -> bool:
        return True

    # Without these two, `list` and `in` would never end.
    def __len__(self) -> NoReturn:
        raise OverflowError("this sequence is infinite; take a slice of it, such as [:10]")

    def __contains__(self, term: object) -> NoReturn:
        raise TypeError("this sequence is infinite; ask `Session.decide` whether a term occurs")

    def _beginning(self) -> str:
        """For `repr`. It is empty unless the terms form a row."""
        if len(self.systems) != 1:
            return ""
        try:
            return ": " + ", ".join(map(str, self[:TERMS_SHOWN])) + ", ..."
        except WalnutError:
            return ""


def _index(key: SupportsIndex, system: str) -> int:
    index = operator.index(key)
    _check_signs(index, system)
    return index


def _column(key: Any, system: str) -> Column:
    column = column_of(key)
    _check_signs(column, system)
    return column


def _check_signs(indices: Column, system: str) -> None:
    if has_negative(indices) and not system.partition("_")[2].startswith("neg_"):
        raise IndexError(f"{system} has no negative numbers, and the sequence has no end")


def _range(key: slice, system: str) -> range:
    step = 1 if key.step is None else operator.index(key.step)
    far_end = key.start if step < 0 else key.stop
    if far_end is None:
        raise ValueError("this sequence is infinite, so a slice needs an end, as in [:10]")
    start = 0 if key.start is None else _index(key.start, system)
    stop = -1 if key.stop is None else _index(key.stop, system)
    indices = range(start, stop, step)
    if indices[MOST_TERMS:]:
        raise OverflowError("this slice has more terms than a list can hold")
    return indices
