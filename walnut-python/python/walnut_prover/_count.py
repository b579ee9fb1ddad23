"""Counts."""

from typing import Any

from . import _native
from ._elementwise import Query
from ._errors import warn_of
from ._identity import Incomparable
from ._sequence import EndlessSequence, bare
from ._stored import Fields, Storable, new_session


class Count(Incomparable, EndlessSequence[int], Storable):
    """A function to the integers: `count[n]`, `count[:10]` or `count[i, j]`.

    Its value is the `initial` row, times the matrix of each digit in the order of reading, times
    the `terminal` column.
    """

    __module__ = "walnut_prover"

    def __init__(self, native: _native.Count) -> None:
        warn_of(native.warnings())
        self._native = native
        self.systems = tuple(native.systems())
        self.arguments: tuple[str, ...] = tuple(native.arguments())
        """The names of its indices."""
        self.rank: int = native.rank()
        """The length of its vectors, which is the least possible."""

    @property
    def initial(self) -> list[int]:
        """The row vector."""
        return self._native.initial()

    @property
    def terminal(self) -> list[int]:
        """The column vector."""
        return self._native.terminal()

    @property
    def matrices(self) -> dict[Any, list[list[int]]]:
        """The rows of each digit's matrix. With several indices the digits are a tuple."""
        return {bare(tuple(digits)): rows for digits, rows in self._native.matrices()}

    def _fields(self) -> Fields:
        return {**self._native.stored(), "arguments": self.arguments}

    def _restore(self, fields: Fields) -> None:
        Count.__init__(self, new_session().restored_count(fields, bool(fields["arguments"])))

    def _query(self) -> Query:
        return Query(self._native.value)

    def __repr__(self) -> str:
        return f"<Count({', '.join(self.arguments)}), rank {self.rank}{self._beginning()}>"
