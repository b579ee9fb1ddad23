"""Decides first-order statements about automatic sequences.

>>> session = Session()
>>> session.decide("An n>5 => Ex,y n=4*x+7*y").counterexample
{'n': 6}
"""

import sys

from . import _native
from ._automata import Automaton, Predicate, Word
from ._bounds import Bound, Bounds, Plot
from ._count import Count
from ._errors import BudgetError, WalnutError, WalnutWarning
from ._magic import load_ipython_extension
from ._report import Report
from ._session import Session

__all__ = [
    "Automaton",
    "Bound",
    "Bounds",
    "BudgetError",
    "Count",
    "Plot",
    "Predicate",
    "Report",
    "Session",
    "WalnutError",
    "WalnutWarning",
    "Word",
    "load_ipython_extension",
]

__version__ = _native.VERSION

# In a notebook, importing the package is enough to get `%%walnut`.
if "IPython" in sys.modules and (_shell := sys.modules["IPython"].get_ipython()) is not None:
    load_ipython_extension(_shell)
