"""What words and counts share: indexing and slicing like an endless list."""

import itertools
import operator
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, Generic, NoReturn, SupportsIndex, TypeVar, overload

from ._errors import WalnutError

Term = TypeVar("Term")

TERMS_SHOWN = 10
# A list of more would take over 16 GB.
MOST_TERMS = 1 << 31


def bare(entries: tuple[Any, ...]) -> Any:
    """A tuple of one stands for its entry."""
    return entries[0] if len(entries) == 1 else entries


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


class EndlessSequence(ABC, Generic[Term]):
    systems: tuple[str, ...]
    """The number system of each index, such as `msd_2`."""

    @abstractmethod
    def _at(self, indices: list[int]) -> Term: ...

    @overload
    def __getitem__(self, key: SupportsIndex | tuple[SupportsIndex, ...]) -> Term: ...
    @overload
    def __getitem__(self, key: slice) -> list[Term]: ...
    @overload
    def __getitem__(self, key: tuple[SupportsIndex | slice, ...]) -> Any: ...
    def __getitem__(self, key: Any) -> Any:
        keys = key if isinstance(key, tuple) else (key,)
        if len(keys) != len(self.systems):
            form = ", ".join(["..."] * len(self.systems))
            raise TypeError(f"this has {counted(len(self.systems), 'argument')}: write [{form}]")
        return self._select([], keys)

    def _select(self, chosen: list[int], keys: tuple[Any, ...]) -> Any:
        if not keys:
            return self._at(chosen)
        system = self.systems[len(chosen)]
        key, rest = keys[0], keys[1:]
        if not isinstance(key, slice):
            return self._select([*chosen, _index(key, system)], rest)
        return [self._select([*chosen, index], rest) for index in _range(key, system)]

    def __iter__(self) -> Iterator[Term]:
        if len(self.systems) != 1:
            raise TypeError("only a sequence with one index can be iterated; slice this one")
        return (self._at([index]) for index in itertools.count())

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
    has_negatives = system.partition("_")[2].startswith("neg_")
    if index < 0 and not has_negatives:
        raise IndexError(f"{system} has no negative numbers, and the sequence has no end")
    return index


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
