"""What a command has to say."""

from . import _native
from ._automata import Predicate, Word, automaton_of
from ._errors import WalnutError, error_of

# A value is a tuple of digits where its track is not known to spell integers.
Assignment = dict[str, int | tuple[int, ...]]


class Report:
    """The outcome of one command. That of a sentence is true or false, as the sentence is."""

    def __init__(self, native: _native.Report) -> None:
        automaton = native.automaton()
        errors = [error_of(found) for found in native.diagnostics() if found.is_failure]
        self.command: str = native.text()
        """The command as it was written."""
        self.output: str = native.output()
        """What the `walnut` command prints for it. The wording may change."""
        self.name: str | None = native.name()
        """The name that it has defined."""
        self.verdict: bool | None = native.verdict()
        """The truth of a sentence; `None` for any other command."""
        self.counterexample: Assignment | None = native.counterexample()
        """The least values of its leading variables that refute a sentence, if one choice does."""
        self.witness: Assignment | None = native.witness()
        """Likewise the values that bear out a true sentence."""
        self.states: int | None = native.states()
        """The states of the automaton that it has made."""
        self.automaton: Predicate | Word | None = automaton and automaton_of(automaton)
        """That automaton, if it is small enough to draw. Ask the session for a larger one."""
        self.seconds: float = native.seconds()
        """How long it took."""
        self.error: WalnutError | None = errors[0] if errors else None
        """Why it failed, in a run with `keep_going`."""

    def __bool__(self) -> bool:
        if self.error is not None:
            raise self.error
        if self.verdict is None:
            raise TypeError("only a sentence is true or false, and this command has no verdict")
        return self.verdict

    def __str__(self) -> str:
        return self.output.rstrip() if self.error is None else f"error: {self.error}"

    def __repr__(self) -> str:
        return f"<Report: {'; '.join(line.strip() for line in str(self).splitlines())}>"
