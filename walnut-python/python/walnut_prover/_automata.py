"""Predicates and words."""

import functools
import itertools
import operator
from collections.abc import Iterator, Sequence
from typing import Any, SupportsIndex

from . import _native
from ._elementwise import MOST_TERMS, Query, array_of, column_of, entries_of, has_entries
from ._errors import WalnutError, warn_of
from ._identity import Incomparable
from ._sequence import TERMS_SHOWN, EndlessSequence, bare, batch_sizes, counted
from ._stored import Fields, Storable, new_session

# A larger picture takes long, and cannot be read in the width of a notebook.
MOST_STATES_SHOWN = 40
MOST_ARROWS_SHOWN = 100


class Automaton(Incomparable):
    """A minimal automaton. State 0 is the start, and a notebook draws it."""

    def __init__(self, native: _native.Automaton) -> None:
        warn_of(native.warnings())
        self._native = native
        self.states: int = native.states()
        """How many states it has, without a dead one."""
        self.systems: tuple[str, ...] = tuple(native.systems())
        """The number system of each track, such as `msd_2`."""

    def transitions(self) -> dict[tuple[int, Any], int]:
        """The target for each state and digit. With several tracks the digits are a tuple."""
        transitions = self._native.transitions()
        return {(source, bare(tuple(digits))): target for source, digits, target in transitions}

    def outputs(self) -> list[int | None]:
        """For each state a word's letter, or a predicate's 1 to accept and 0 to reject."""
        return self._native.outputs()

    def svg(self) -> str:
        """A picture, which Graphviz's `dot` lays out if it is installed."""
        return self._draw("svg")

    def tikz(self) -> str:
        """A figure for LaTeX."""
        return self._draw("tikz")

    def graphviz(self) -> str:
        """Source for Graphviz, of an automaton of any size."""
        return self._draw("gv")

    def _draw(self, format: str) -> str:
        text, note = self._native.draw(format)
        warn_of([note] if note else [])
        return text

    def _repr_svg_(self) -> str | None:
        if self.states > MOST_STATES_SHOWN:
            return None
        arrows = {(source, target) for source, _, target in self._native.transitions()}
        if len(arrows) > MOST_ARROWS_SHOWN:
            return None
        try:
            return self.svg()
        except WalnutError:
            return None

    def _size_text(self) -> str:
        systems = " ".join(dict.fromkeys(self.systems))
        return counted(self.states, "state") + (f" in {systems}" if systems else "")


class Predicate(Automaton, Storable):
    """The integers, or the tuples of integers, for which a predicate holds.

    It supports `in`, iteration, `len` if it is finite, and `bool` for whether it has any.
    """

    __module__ = "walnut_prover"

    @property
    def arguments(self) -> tuple[str, ...]:
        """The free variables, in the order of a tuple. One from a file or a pattern has none."""
        return tuple(self._native.arguments())

    @arguments.setter
    def arguments(self, names: Sequence[str]) -> None:
        self._native = self._native.with_arguments(names)

    def _fields(self) -> Fields:
        return {**self._native.stored(), "arguments": self.arguments}

    def _restore(self, fields: Fields) -> None:
        Automaton.__init__(self, new_session().restored_predicate(fields))
        self.arguments = fields["arguments"]

    def __contains__(self, item: Any) -> bool:
        arguments = entries_of(item) if has_entries(item) else (item,)
        self._check_arity(len(arguments))
        return self._holds([operator.index(n) for n in arguments])

    def __call__(self, /, *arguments: Any, **by_name: Any) -> Any:
        """Whether it holds for these arguments, given in order or by name.

        Without its last argument it is a function, and returns that argument, or `None` if there
        is none. It is first proved to have at most one.

        An argument may be a list, a vector or an array, and then so is the answer.
        """
        if by_name:
            if len(self.arguments) != len(self.systems):
                raise TypeError("this predicate has no names for its arguments; give them in order")
            names = self.arguments[len(arguments) :][: len(by_name)]
            if set(by_name) != set(names):
                listed = ", ".join(self.arguments)
                raise TypeError(f"the arguments are ({listed}), and only the last may be left out")
            arguments += tuple(by_name[name] for name in names)
        if len(arguments) == len(self.systems) - 1:
            query = Query(self._native.value_at)
        else:
            self._check_arity(len(arguments))
            query = Query(self._holds, self._native, "bool")
        return query(list(map(column_of, arguments)))

    def _check_arity(self, given: int) -> None:
        if given != len(self.systems):
            arity = counted(len(self.systems), "argument")
            raise TypeError(f"this predicate has {arity}, not {given}")

    def _holds(self, arguments: list[int]) -> bool:
        return self._native.output_at(arguments) == 1

    def __iter__(self) -> Iterator[Any]:
        """Those with fewer digits come first, so natural numbers come in their order."""
        self._check_directions()
        listing = self._native.listing()
        for batch in itertools.takewhile(bool, map(listing.take, batch_sizes())):
            yield from map(bare, batch)

    def _mixes_directions(self) -> bool:
        return {"msd", "lsd"} <= {system.partition("_")[0] for system in self.systems}

    def _check_directions(self) -> None:
        """In msd and lsd at once, each length of padding would count as another tuple."""
        if self._mixes_directions():
            self._holds([0] * len(self.systems))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """The values of a finite predicate. With several arguments, each row is a tuple."""
        if copy is False:
            raise ValueError("a predicate holds no array, so one must be made")
        if len(self) > MOST_TERMS:
            raise OverflowError("this set has more values than a list can hold")
        arity = len(self.systems)
        # Only this query fails for a track that spells no integers.
        self._holds([0] * arity)
        values = list(self)
        entries = array_of(values).reshape(len(values), *([] if arity == 1 else [arity]))
        return entries if dtype is None else entries.astype(dtype)

    def first(self, most: SupportsIndex) -> list[Any]:
        """Its first values, or all if it has no more than that."""
        if operator.index(most) < 0:
            raise ValueError("the number of values cannot be negative")
        return list(itertools.islice(self, operator.index(most)))

    def size(self) -> int | None:
        """How many values it has; `None` for infinitely many."""
        self._check_directions()
        return self._native.size()

    def nth(self, rank: SupportsIndex) -> int | None:
        """The member that has `rank` smaller ones from 0 on; `None` if there are too few."""
        if operator.index(rank) < 0:
            raise ValueError("a rank cannot be negative; the least member is `nth(0)`")
        return self._members.nth(operator.index(rank))

    def next_from(self, start: SupportsIndex) -> int | None:
        """The least member that is at least `start`; `None` if there is none."""
        return self._members.next_from(operator.index(start))

    def count_below(self, bound: SupportsIndex) -> int:
        """The number of members from 0 up to but not including `bound`."""
        return self._members.count_below(operator.index(bound))

    @functools.cached_property
    def _members(self) -> _native.Members:
        if len(self.systems) != 1:
            raise TypeError(f"this needs a predicate with 1 argument, not {len(self.systems)}")
        return self._native.members()

    def __and__(self, other: "Predicate") -> "Predicate":
        """Arguments are matched by name, as in a formula, or in order if one side has no names."""
        if not isinstance(other, Predicate):
            return NotImplemented
        return Predicate(self._native.intersection(other._native))

    def __or__(self, other: "Predicate") -> "Predicate":
        if not isinstance(other, Predicate):
            return NotImplemented
        return Predicate(self._native.union(other._native))

    def __invert__(self) -> "Predicate":
        return Predicate(self._native.complement())

    def __len__(self) -> int:
        size = self.size()
        if size is None:
            raise OverflowError("this set is infinite; iterate over it, or take `.first(10)`")
        return size

    def __bool__(self) -> bool:
        return bool(self._native.listing().take(1))

    def __repr__(self) -> str:
        arguments = f"({', '.join(self.arguments)})" if self.arguments else ""
        if self._mixes_directions():
            return f"<Predicate{arguments}, {self._size_text()}>"
        values = [repr(value) for value in self.first(TERMS_SHOWN + 1)]
        if len(values) > TERMS_SHOWN:
            values[-1] = "..."
        return f"<Predicate{arguments}, {self._size_text()}: {{{', '.join(values)}}}>"


# With `None` in place of `Any`, every sum of letters would need a cast.
class Word(Automaton, EndlessSequence[int | Any], Storable):
    """An automatic sequence: `word[n]`, `word[:10]` or `word[i, j]`. A missing letter is `None`."""

    __module__ = "walnut_prover"

    def _fields(self) -> Fields:
        return self._native.stored()

    def _restore(self, fields: Fields) -> None:
        Automaton.__init__(self, new_session().restored_word(fields))

    def _query(self) -> Query:
        return Query(self._native.output_at, self._native)

    def __repr__(self) -> str:
        return f"<Word, {self._size_text()}{self._beginning()}>"


def automaton_of(native: _native.Automaton) -> Predicate | Word:
    return Word(native) if native.is_word() else Predicate(native)
