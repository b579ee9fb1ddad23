"""The session."""

import errno
import operator
import os
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, SupportsFloat, SupportsIndex, overload

from . import _native
from ._automata import Predicate, Word, automaton_of
from ._bounds import Bounds, Plot
from ._count import Count
from ._errors import error_saying, warn, warn_of
from ._report import Report
from ._terms import terms_of

# More than any machine has, and no more than the native side can hold.
MOST_BYTES = (1 << 63) - 1


class Session:
    """Runs Walnut commands, and keeps their definitions for those that follow.

    With a `home`, it reads and writes Walnut's libraries in that folder. Without one it reads
    those of the current folder, and writes nothing.

    `timeout` bounds each command, in seconds or as in `"10m"`. `max_memory` bounds the whole
    process, in bytes or as in `"2G"`; by default it is three quarters of what is available.
    `literal` follows each formula as it is written, with no planner and no learner.
    """

    def __init__(
        self,
        home: str | os.PathLike[str] | None = None,
        *,
        timeout: SupportsFloat | str | None = None,
        max_memory: SupportsFloat | str | None = None,
        threads: SupportsIndex | None = None,
        literal: bool = False,
    ) -> None:
        self._home = None if home is None else _existing_folder(home)
        seconds = _amount("timeout", timeout, _native.parse_seconds)
        memory = _amount("max_memory", max_memory, _native.parse_bytes)
        if threads is not None and operator.index(threads) < 1:
            raise ValueError("threads must be at least 1")
        self._native = _native.Session(
            self._home,
            seconds,
            None if memory is None else int(min(memory, MOST_BYTES)),
            None if threads is None else operator.index(threads),
            literal,
        )

    def run(self, script: str, *, keep_going: bool = False) -> list[Report]:
        """Runs a script, and reports on each command.

        The first command that fails raises its error, and those before it stay in effect. With
        `keep_going` the script goes on, and the error is in the report.
        """
        natives: list[_native.Report] = []
        try:
            self._native.run(script, keep_going, natives.append)
        finally:
            reports = [self._received(native) for native in natives]
        if reports and reports[-1].error is not None and not keep_going:
            raise reports[-1].error
        return [report for report in reports if report.command or report.error]

    def _received(self, native: _native.Report) -> Report:
        warn_of(native.diagnostics())
        report = Report(native)
        if self._home is None and report.error is None and report.command.startswith("export"):
            warn("nothing was exported, since this session has no home to write to")
        return report

    def decide(self, sentence: str) -> Report:
        """Decides a sentence. The report is true or false, and may have a counterexample."""
        native = self._native.decide(sentence)
        warn_of(native.diagnostics())
        return Report(native)

    def automaton(self, predicate: str) -> Predicate:
        """The values for which a predicate holds. `$name` alone gives a saved one."""
        return Predicate(self._native.automaton(predicate))

    def word(self, name: str) -> Word:
        """A word that is defined or built in."""
        return Word(self._native.word(name))

    @overload
    def define(self, name: str, automaton: Predicate) -> Predicate: ...
    @overload
    def define(self, name: str, automaton: Word) -> Word: ...
    def define(self, name: str, automaton: Predicate | Word) -> Predicate | Word:
        """Gives a predicate or a word a name, as `def` or `word` does, and returns it.

        It may come from another session, if its number systems are the same in this one.
        """
        if not isinstance(name, str) or not isinstance(automaton, (Predicate, Word)):
            raise TypeError('give a name and a Predicate or a Word, as in define("both", p & q)')
        return automaton_of(self._native.define(name, automaton._native))

    def count(self, parameters: str | Sequence[str], predicate: str) -> Count:
        """For each value of the `parameters`, as in `"n"` or `"i, n"`, the number of values of the
        other free variables for which the predicate holds."""
        if isinstance(parameters, str):
            parameters = parameters.replace(",", " ").split()
        return Count(self._native.count(parameters, predicate))

    def saved_count(self, name: str) -> Count:
        """A count that a command has defined."""
        return Count(self._native.saved_count(name))

    def bounds(self, expression: str, predicate: str | None = None) -> Bounds:
        """The infimum, the two limits and the supremum of an expression, over a predicate's tuples.

        The expression is linear, or a quotient of two linear ones, as in `"n/p"`.
        """
        return self._bounds_of(f"bounds {_quoted(expression, predicate)};")

    def density(self, predicate: str) -> Bounds:
        """The lower and the upper density of a predicate's numbers, as `liminf` and `limsup`."""
        return self._bounds_of(f"density {_quoted(predicate)};")

    def _bounds_of(self, command: str) -> Bounds:
        report = self.run(command)[0]
        if report.bounds is None:
            raise error_saying(" ".join(report.output.splitlines()))
        return report.bounds

    def plot(
        self, what: str, predicate: str | None = None, *, points: SupportsIndex | None = None
    ) -> Plot:
        """Draws a word, a count or a `$function` by its name, or an expression with its bounds."""
        is_name = predicate is None and re.fullmatch(r"\$?[A-Za-z]\w*", what)
        subject = what if is_name else _quoted(what, predicate)
        how_many = "" if points is None else operator.index(points)
        return Plot(self.run(f"plot {subject} {how_many};")[0].plot)

    def guess(
        self,
        name: str,
        terms: Iterable[SupportsIndex] | Callable[[int], SupportsIndex],
        *,
        system: str | None = None,
        first: SupportsIndex = 0,
        length: SupportsIndex | None = None,
    ) -> Any:
        """Guesses a word `W`, or a function `$f(n, value)`, and defines it under that `name`.

        The `terms` start at the index `first`. Of a function or an endless iterator, `length` are
        taken, by default 10,000. `system` is as in `"msd_fib"`, or for a function's index and value
        `"msd_4 msd_2"`; without it the built-in ones are tried.

        It returns a `Word`, or a `Predicate` for a function. That is a guess, not a theorem.
        Prove it with `decide`.
        """
        if not isinstance(name, str):
            raise TypeError('the name comes first, as in guess("W", terms) or guess("$f", terms)')
        start = operator.index(first)
        head = name if system is None else f"{name} {system}"
        native = self._native.guess(head, start, terms_of(terms, start, length))
        warn_of(native.diagnostics())
        if name.lstrip().startswith("$"):
            return self.automaton(f"${native.name()}")
        return self.word(str(native.name()))

    def standalone(self, language: Literal["c", "rust"], *items: str) -> str:
        """The source of a function for each item, as in `"is_evil(n): T[n]=0"`. It needs no
        library."""
        if not items:
            raise TypeError("give at least one predicate, word or $automaton after the language")
        code, warnings = self._native.standalone(language, items)
        warn_of(warnings)
        return code

    def __repr__(self) -> str:
        return "<Session>" if self._home is None else f"<Session in {self._home}>"


def _quoted(*texts: str | None) -> str:
    """The arguments of a command. Nothing in them may end it."""
    given = [text for text in texts if text is not None]
    if any(re.search('["“”„;]', text) for text in given):
        raise error_saying("an expression or a predicate has no quote and no semicolon")
    return " ".join(f'"{text}"' for text in given)


def _existing_folder(path: str | os.PathLike[str]) -> str:
    folder = os.path.abspath(os.path.expanduser(path))
    if not os.path.isdir(folder):
        raise FileNotFoundError(errno.ENOENT, "there is no such folder", folder)
    return folder


def _amount(
    name: str, value: SupportsFloat | str | None, parse: Callable[[str], float]
) -> float | None:
    if value is None:
        return None
    amount = parse(value) if isinstance(value, str) else float(value)
    if not amount > 0:
        raise ValueError(f"{name} must be positive")
    return amount
