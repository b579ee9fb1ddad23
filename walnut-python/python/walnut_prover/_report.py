"""What a command has to say."""

from typing import Any

from . import _native
from ._assignment import Assignment, restored_assignment, stored_assignment
from ._automata import Predicate, Word, automaton_of
from ._bounds import Bound, Bounds, Plot, restored_bounds, stored_bounds
from ._errors import BudgetError, WalnutError, error_of
from ._stored import Fields, Storable

PLAIN_FIELDS = ("command", "output", "name", "verdict", "states", "seconds")


class Report(Storable):
    """The outcome of one command. That of a sentence is true or false, as the sentence is."""

    __module__ = "walnut_prover"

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
        bounds, plot = native.bounds(), native.plot()
        self.bounds: Bounds | None = (
            Bounds(*(Bound(each) if each else None for each in bounds)) if bounds else None
        )
        """What `bounds` or `density` has found."""
        self.plot: Plot | None = Plot(plot) if plot else None
        """What `plot` has drawn."""
        self.seconds: float = native.seconds()
        """How long it took."""
        self.error: WalnutError | None = errors[0] if errors else None
        """Why it failed, in a run with `keep_going`."""

    def _fields(self) -> Fields:
        return {
            **{name: getattr(self, name) for name in PLAIN_FIELDS},
            "counterexample": stored_assignment(self.counterexample),
            "witness": stored_assignment(self.witness),
            "automaton": _stored_automaton(self.automaton),
            "bounds": stored_bounds(self.bounds),
            "plot": self.plot,
            "error": _stored_error(self.error),
        }

    def _restore(self, fields: Fields) -> None:
        for name in PLAIN_FIELDS:
            setattr(self, name, fields[name])
        self.counterexample = restored_assignment(fields["counterexample"])
        self.witness = restored_assignment(fields["witness"])
        self.automaton = _restored_automaton(fields["automaton"])
        # The first pickles have neither of these two.
        self.bounds = restored_bounds(fields.get("bounds"))
        self.plot = Plot(fields["plot"]) if fields.get("plot") else None
        self.error = _restored_error(fields["error"])

    def __setstate__(self, state: Any) -> None:
        # A pickle without a number for its format holds the attributes themselves.
        if isinstance(state, dict):
            self.__dict__.update({"bounds": None, "plot": None, **state})
        else:
            super().__setstate__(state)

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


def _stored_automaton(automaton: Predicate | Word | None) -> Fields | None:
    if automaton is None:
        return None
    return {**automaton._fields(), "is_word": isinstance(automaton, Word)}


def _restored_automaton(fields: Fields | None) -> Predicate | Word | None:
    if fields is None:
        return None
    automaton = object.__new__(Word) if fields["is_word"] else object.__new__(Predicate)
    automaton._restore(fields)
    return automaton


def _stored_error(error: WalnutError | None) -> Fields | None:
    if error is None:
        return None
    return {
        "is_over_budget": isinstance(error, BudgetError),
        "text": str(error),
        "message": error.message,
        "hint": error.hint,
        "location": error.location,
    }


def _restored_error(fields: Fields | None) -> WalnutError | None:
    if fields is None:
        return None
    kind = BudgetError if fields["is_over_budget"] else WalnutError
    error = kind(fields["text"])
    error.message = fields["message"]
    error.hint = fields["hint"]
    error.location = fields["location"] and tuple(fields["location"])
    return error
