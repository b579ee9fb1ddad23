"""The cell magic `%%walnut`."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import WalnutError, WalnutWarning
from ._session import Session

if TYPE_CHECKING:
    from IPython.core.interactiveshell import InteractiveShell

DEFAULT_VARIABLE = "session"


class CellError(WalnutError):
    """Fails a cell with the text of its cause, and without a traceback through this package."""

    def _render_traceback_(self) -> list[str]:
        return f"error: {self}".splitlines()


def load_ipython_extension(shell: "InteractiveShell") -> None:
    """Registers `%%walnut`, as `%load_ext walnut_prover` does."""

    def walnut(line: str, cell: str) -> None:
        """Runs the cell as a Walnut script, and shows each answer and picture.

        `%%walnut s` runs it in the session `s`. Without a name it uses the variable `session`, or
        else the only session there is. If there is none, it makes `session`.
        """
        _run_cell(_session_for(line.strip(), shell.user_ns), cell)

    shell.register_magic_function(walnut, magic_kind="cell")


def _session_for(name: str, variables: dict[str, Any]) -> Session:
    if not name:
        name = _default_name(variables)
    if not name.isidentifier():
        raise CellError("only the name of a session may follow %%walnut; commands go below it")
    if name == DEFAULT_VARIABLE and name not in variables:
        variables[name] = Session()
    session = variables.get(name)
    if not isinstance(session, Session):
        raise CellError(f"`{name}` is no walnut_prover.Session; name one after %%walnut")
    return session


def _default_name(variables: dict[str, Any]) -> str:
    # IPython keeps earlier results under names such as `_3`.
    names = [
        name
        for name, value in variables.items()
        if isinstance(value, Session) and not name.startswith("_")
    ]
    if not names or DEFAULT_VARIABLE in names:
        return DEFAULT_VARIABLE
    if len(names) > 1:
        raise CellError(f"there are several sessions; name one, as in `%%walnut {names[0]}`")
    return names[0]


def _run_cell(session: Session, cell: str) -> None:
    from IPython.display import display

    is_interrupted = False

    def show(native: _native.Report) -> None:
        nonlocal is_interrupted
        with _printed_warnings():
            report = session._received(native)
        if report.error is not None:
            raise CellError(str(report.error))
        print(report.output, end="", flush=True)
        if report.plot is not None:
            display({"image/svg+xml": str(report.plot)}, raw=True)
        # After an interrupt, the commands that have run ahead still print, but draw nothing.
        if report.automaton is None or is_interrupted:
            return
        try:
            with _printed_warnings():
                picture = report.automaton._repr_svg_()
        except KeyboardInterrupt:
            is_interrupted = True
            raise
        if picture is not None:
            display({"image/svg+xml": picture}, raw=True)

    # The empty line stands for that of the magic, so that errors count lines as the cell does.
    session._native.run("\n" + cell, False, show)


@contextmanager
def _printed_warnings() -> Iterator[None]:
    """Python's own format would show a line of IPython as their place."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", WalnutWarning)
        yield
    for warning in caught:
        print(f"warning: {warning.message}", file=sys.stderr, flush=True)
