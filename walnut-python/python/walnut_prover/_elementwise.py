"""Queries whose arguments are lists, vectors or arrays, and so have many answers.

NumPy is optional, and is imported only by a call that has been given one of its arrays.
"""

import array
import operator
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native

if TYPE_CHECKING:
    from numpy.typing import NDArray

# So many rows stay in the processor's cache, and Ctrl-C is noticed between two chunks.
CHUNK = 1 << 14
# A smaller batch is not worth the thread that it may need.
FEWEST_IN_BATCH = 64
# A list of more would take over 16 GB.
MOST_TERMS = 1 << 31
# These have entries, but not integers in an order.
NO_VECTORS = (str, bytes, Mapping, AbstractSet)

Column: TypeAlias = "int | Sequence[int] | NDArray[Any]"


def is_array(value: object) -> bool:
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(value, numpy.ndarray) and value.ndim > 0


def has_entries(value: Any) -> bool:
    """Whether it is several integers rather than one. An endless sequence raises, as in `len`."""
    if isinstance(value, range):
        return True
    try:
        operator.index(value)
    except TypeError:
        # Some of Sage's vectors have no `__iter__`, and are iterated by their indices.
        can_iterate = isinstance(value, Iterable) or hasattr(value, "__getitem__")
        return can_iterate and isinstance(value, Sized) and len(value) >= 0
    return False


def entries_of(vector: Any) -> tuple[Any, ...]:
    """The entries of something that `has_entries`, as long as they have an order."""
    if isinstance(vector, NO_VECTORS):
        raise TypeError(f"a {type(vector).__name__} cannot stand for a tuple of integers")
    _check_size(vector)
    return tuple(vector)


def _check_size(entries: Any) -> None:
    """A range or a broadcast array takes no memory, however long it is."""
    if isinstance(entries, range):
        is_too_long = bool(entries[MOST_TERMS:])
    else:
        is_too_long = is_array(entries) and entries.size > MOST_TERMS
    if is_too_long:
        raise OverflowError("there would be more answers than a list can hold")


def column_of(argument: Any) -> Column:
    """One integer or many, with their types checked."""
    if type(argument) is int:
        return argument
    _check_size(argument)
    if is_array(argument):
        if argument.dtype.kind not in "iuO":
            raise TypeError(f"an array of arguments must hold integers, not {argument.dtype}")
        if getattr(argument, "mask", None) is not None and argument.mask.any():
            raise TypeError("an array of arguments cannot have masked entries")
        return sys.modules["numpy"].asarray(argument)  # type: ignore[no-any-return]
    if isinstance(argument, range):
        return argument
    if has_entries(argument) and not isinstance(argument, NO_VECTORS):
        return list(map(operator.index, argument))
    return operator.index(argument)


def has_negative(column: Column) -> bool:
    if isinstance(column, int):
        return column < 0
    if isinstance(column, range):
        return bool(column) and min(column[0], column[-1]) < 0
    if isinstance(column, Sequence):
        return min(column, default=0) < 0
    return bool(column.min(initial=0) < 0)


@dataclass(frozen=True)
class Query:
    """A function of integers, to be applied to each row of some columns."""

    at: Callable[[list[int]], Any]
    """The answer for one row."""
    automaton: _native.Automaton | None = None
    """Gives the same answers for many rows at once, if their integers have 64 bits."""
    dtype: str = "int64"
    """That of an array of answers, if they all fit."""

    def __call__(self, columns: list[Column]) -> Any:
        """An array if a column is one, else a list if a column has entries, else one answer."""
        if all(isinstance(column, int) for column in columns):
            return self.at(columns)  # type: ignore[arg-type]
        if any(map(is_array, columns)):
            return self._on_arrays(columns)
        return self._on_sequences(columns)

    def _on_sequences(self, columns: list[Any]) -> list[Any]:
        lengths = sorted({len(column) for column in columns if not isinstance(column, int)})
        if len(lengths) > 1:
            raise ValueError(f"the arguments have different lengths: {lengths}")
        answers: list[Any] = []
        for start in range(0, lengths[0], CHUNK):
            parts = [
                column if isinstance(column, int) else column[start : start + CHUNK]
                for column in columns
            ]
            answers += self._listed(parts, min(CHUNK, lengths[0] - start))
        return answers

    def _listed(self, parts: list[Any], length: int) -> list[Any]:
        if self.automaton is not None and length >= FEWEST_IN_BATCH:
            try:
                packed = [_packed(part) for part in parts]
            except OverflowError:
                pass
            else:
                return self.automaton.listed_outputs(packed, length)
        full = [[part] * length if isinstance(part, int) else part for part in parts]
        return [self.at(list(row)) for row in zip(*full, strict=True)]

    def _on_arrays(self, columns: list[Any]) -> "NDArray[Any]":
        import numpy

        arrays = [column if is_array(column) else array_of(column) for column in columns]
        arrays = list(numpy.broadcast_arrays(*arrays))
        _check_size(arrays[0])
        flat = [entries.reshape(-1) for entries in arrays]
        answers = numpy.empty(arrays[0].size, self.dtype)
        for start in range(0, answers.size, CHUNK):
            chunk = slice(start, start + CHUNK)
            found = self._on_flat_arrays([entries[chunk] for entries in flat])
            if found.dtype == object:
                answers = answers.astype(object, copy=False)
            answers[chunk] = found
        return answers.reshape(arrays[0].shape)

    def _on_flat_arrays(self, parts: "list[NDArray[Any]]") -> "NDArray[Any]":
        import numpy

        length = len(parts[0])
        if self.automaton is not None and length >= FEWEST_IN_BATCH and all(map(_fits, parts)):
            packed = [part.astype(numpy.int64, copy=False).tobytes() for part in parts]
            outputs = self.automaton.packed_outputs(packed, length)
            if outputs is not None:
                return numpy.frombuffer(outputs, numpy.int32)
        integers = [list(map(operator.index, part.tolist())) for part in parts]
        return array_of(self._listed(integers, length))


def array_of(entries: Any) -> "NDArray[Any]":
    """Of `int64` if all entries fit, and else of objects. NumPy's own choice may be floats."""
    import numpy

    try:
        return numpy.array(entries, numpy.int64)
    except (OverflowError, TypeError):
        return numpy.array(entries, object)


def _fits(entries: "NDArray[Any]") -> bool:
    """Whether an array can be cast to `int64`."""
    kind = entries.dtype.kind
    return kind == "i" or (kind == "u" and int(entries.max()).bit_length() < 64)


def _packed(part: int | Sequence[int]) -> bytes | tuple[int, int]:
    """The column for the native side. Raises `OverflowError` if an entry needs over 64 bits."""
    if isinstance(part, int):
        return array.array("q", [part])[0], 0
    if isinstance(part, range):
        first, step, _last = array.array("q", [part[0], part.step, part[-1]])
        return first, step
    return array.array("q", part).tobytes()
