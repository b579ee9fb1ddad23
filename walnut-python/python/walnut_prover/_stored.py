"""Pickling and copying. Users keep pickles, so their format is permanent; see `docs/formats.md`."""

import copy
import json
import zlib
from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import BudgetError, WalnutError, error_saying

if TYPE_CHECKING:
    from typing_extensions import Self

FORMAT = 1
# Higher levels take several times as long, and a pickle is most often just sent to another process.
COMPRESSION_LEVEL = 1

Fields = dict[str, Any]


class Storable(ABC):
    """Its pickle holds the number of the format, and its fields as compressed JSON.

    The checksum of the compression keeps a damaged pickle from opening as another automaton.
    """

    @abstractmethod
    def _fields(self) -> Fields: ...

    @abstractmethod
    def _restore(self, fields: Fields) -> None:
        """Takes the place of `__init__`."""

    def __getstate__(self) -> tuple[int, bytes]:
        return FORMAT, zlib.compress(json.dumps(self._fields()).encode(), COMPRESSION_LEVEL)

    def __setstate__(self, state: Any) -> None:
        subject = f"this pickled {type(self).__name__}"
        match state:
            case (int(format), *_) if format > FORMAT:
                raise error_saying(
                    f"{subject} has the format {format}, which is from a later release",
                    f"upgrade walnut_prover; {_native.VERSION} reads the formats up to {FORMAT}",
                )
            case (1, bytes(compressed)):
                try:
                    self._restore(json.loads(zlib.decompress(compressed)))
                except BudgetError:
                    raise
                except (zlib.error, WalnutError, LookupError, TypeError, ValueError) as error:
                    raise error_saying(f"{subject} is damaged") from error
            case _:
                raise error_saying(f"{subject} is damaged")

    def __copy__(self) -> "Self":
        """The copy shares the native objects, whose answers never change, and their budgets."""
        copied = object.__new__(type(self))
        copied.__dict__.update(self.__dict__)
        return copied

    def __deepcopy__(self, memo: dict[int, Any]) -> "Self":
        copied = memo[id(self)] = object.__new__(type(self))
        for name, value in self.__dict__.items():
            is_native = type(value).__module__ == "walnut_prover._native"
            copied.__dict__[name] = value if is_native else copy.deepcopy(value, memo)
        return copied


def new_session() -> _native.Session:
    """What is unpickled has the default budgets of this one."""
    return _native.Session(home=None, seconds=None, max_memory=None, threads=None, literal=False)
