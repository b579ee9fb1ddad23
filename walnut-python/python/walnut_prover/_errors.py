"""Diagnostics as exceptions and warnings."""

import inspect
import warnings
from collections.abc import Iterable

from . import _native


class WalnutError(Exception):
    """A command or a predicate has failed. Its text shows the line, with carets under the place."""

    __module__ = "walnut_prover"

    message: str = ""
    """The cause, in one line."""
    hint: str | None = None
    """What to write instead."""
    location: tuple[str, int, int] | None = None
    """The file, line and column, counted from 1."""


class BudgetError(WalnutError):
    """The time or the memory budget has run out."""

    __module__ = "walnut_prover"


class WalnutWarning(UserWarning):
    """A command has succeeded, but may not mean what was intended."""

    __module__ = "walnut_prover"


def error_of(diagnostic: _native.Diagnostic) -> WalnutError:
    kind = BudgetError if diagnostic.is_over_budget else WalnutError
    error = kind(diagnostic.text)
    error.message = diagnostic.message
    error.hint = diagnostic.hint
    error.location = diagnostic.location
    return error


def error_saying(message: str, hint: str | None = None) -> WalnutError:
    error = WalnutError(message if hint is None else f"{message}; {hint}")
    error.message = message
    error.hint = hint
    return error


def warn_of(diagnostics: Iterable[_native.Diagnostic]) -> None:
    for diagnostic in diagnostics:
        if not diagnostic.is_failure:
            warn(diagnostic.text)


def warn(text: str) -> None:
    """Warns at the line that has called into this package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level += 1
        frame = frame.f_back
    warnings.warn(text, WalnutWarning, stacklevel=level)
