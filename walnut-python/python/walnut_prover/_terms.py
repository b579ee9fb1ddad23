"""The terms for a guess, from whatever yields them."""

import itertools
import operator
from collections.abc import Callable, Iterable, Mapping, Sized
from typing import SupportsIndex, TypeGuard

from ._automata import Predicate
from ._sequence import EndlessSequence

# Enough for most automata of some dozens of states.
DEFAULT_LENGTH = 10_000


def terms_of(
    source: Iterable[SupportsIndex] | Callable[[int], SupportsIndex],
    first: int,
    length: SupportsIndex | None,
) -> list[int]:
    if first < 0:
        raise ValueError("the first index cannot be negative")
    if isinstance(source, (str, bytes, Mapping, set, frozenset)):
        raise TypeError("the terms must be a list of integers, an iterator or a function of n")
    most = DEFAULT_LENGTH if length is None else operator.index(length)
    terms: Iterable[SupportsIndex]
    if isinstance(source, EndlessSequence):
        terms = source[first : first + most]
    elif isinstance(source, Predicate):
        terms = itertools.islice(source, most)
    elif _is_vector(source):
        terms = itertools.islice(source, None if length is None else most)
    elif callable(source):
        terms = map(source, range(first, first + most))
    elif length is None and _has_length(source):
        terms = source
    else:
        terms = itertools.islice(source, most)
    return [_checked(term, index) for index, term in enumerate(terms, first)]


def _is_vector(source: object) -> TypeGuard[Iterable[SupportsIndex]]:
    """A call of one of Sage's vectors is no look-up, but calls each entry."""
    return hasattr(source, "dot_product")


def _has_length(source: object) -> bool:
    """Sage's infinite words have a `__len__`, which raises."""
    try:
        return isinstance(source, Sized) and len(source) >= 0
    except (TypeError, OverflowError, NotImplementedError):
        return False


def _checked(term: SupportsIndex, index: int) -> int:
    try:
        # NumPy's truth values are no integers, but Python's are.
        return operator.index(term.item() if hasattr(term, "item") else term)
    except TypeError:
        raise TypeError(f"the term at n = {index} is {term!r}, which is no integer") from None
