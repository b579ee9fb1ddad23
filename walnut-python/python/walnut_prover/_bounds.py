"""Exact bounds, and plots."""

import importlib
import math
from fractions import Fraction
from typing import Any, NamedTuple

from ._assignment import Assignment, restored_assignment, stored_assignment
from ._errors import error_saying
from ._stored import Fields, Storable


class Bound(Storable):
    """A real algebraic number or an infinity, or else a proved enclosure of a number.

    `float`, `sympy.sympify` and Sage's `AA` take it. The last two lose nothing.
    """

    __module__ = "walnut_prover"

    def __init__(self, native: Fields) -> None:
        root, enclosure = native["root"], native["enclosure"]
        self._value: float = native["value"]
        self._root: tuple[list[int], int] | None = root and (list(root[0]), root[1])
        self.exact: str | None = native["exact"]
        """As a predicate reads it, or `inf` or `-inf`. It is `None` for an enclosure."""
        self.enclosure: tuple[Fraction, Fraction] | None = enclosure and (
            Fraction(enclosure[0]),
            Fraction(enclosure[1]),
        )
        """Two numbers between which it lies, if it is not exact."""
        self.attained: Assignment | None = native["attained"]
        """A tuple that attains it. That of a limit is `None`."""
        self.family: list[Assignment] = native["family"]
        """The first of some tuples that approach it, if none attains it."""

    def __float__(self) -> float:
        return self._value

    def _sympy_(self) -> Any:
        sympy = importlib.import_module("sympy")
        if self.exact in ("inf", "-inf"):
            return sympy.oo if self._value > 0 else -sympy.oo
        coefficients, place = self._least_polynomial()
        polynomial = sympy.Poly(coefficients[::-1], sympy.Symbol("x"))
        return polynomial.root(place, radicals=True)

    def _algebraic_(self, field: Any) -> Any:
        """Sage's `AA` and `QQbar` call this."""
        coefficients, place = self._least_polynomial()
        reals = importlib.import_module("sage.rings.qqbar").AA
        integers = importlib.import_module("sage.rings.integer_ring").ZZ
        return field(sorted(integers["x"](coefficients).roots(reals, multiplicities=False))[place])

    def _least_polynomial(self) -> tuple[list[int], int]:
        """Its coefficients with the constant first, and how many of its real roots are smaller."""
        if self._root is None and math.isinf(self._value):
            raise error_saying("this bound is infinite")
        if self._root is None:
            raise error_saying("this bound is only enclosed", "its `enclosure` has two fractions")
        return self._root

    def _fields(self) -> Fields:
        return {
            "value": self._value.hex(),
            "exact": self.exact,
            "root": self._root and [[hex(each) for each in self._root[0]], self._root[1]],
            "enclosure": self.enclosure and [str(end) for end in self.enclosure],
            "attained": stored_assignment(self.attained),
            "family": [stored_assignment(member) for member in self.family],
        }

    def _restore(self, fields: Fields) -> None:
        root = fields["root"]
        native = {
            **fields,
            "value": float.fromhex(fields["value"]),
            "root": root and ([int(each, 16) for each in root[0]], root[1]),
            "attained": restored_assignment(fields["attained"]),
            "family": [restored_assignment(member) for member in fields["family"]],
        }
        Bound.__init__(self, native)

    def __eq__(self, other: object) -> bool:
        """Two exact bounds are equal if their numbers are. So are a rational one and its number."""
        return self._key() == (other._key() if isinstance(other, Bound) else other)

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> object:
        match self._root:
            case None:
                return self.enclosure or self._value
            case ([constant, factor], _):
                return Fraction(-constant, factor)
            case (coefficients, place):
                return (*coefficients, place)

    def __str__(self) -> str:
        return self.exact or f"about {self._value}"

    def __repr__(self) -> str:
        return f"<Bound: {self}>"


class Bounds(NamedTuple):
    """A limit is `None` if there are too few tuples for one, and a density has only limits."""

    inf: Bound | None
    liminf: Bound | None
    limsup: Bound | None
    sup: Bound | None


Bounds.__module__ = "walnut_prover"


class Plot(str):
    """The text of an SVG file, which a notebook draws."""

    __module__ = "walnut_prover"
    __slots__ = ()

    def _repr_svg_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return "<Plot>"


def stored_bounds(bounds: Bounds | None) -> list[Fields | None] | None:
    return None if bounds is None else [each._fields() if each else None for each in bounds]


def restored_bounds(stored: list[Fields | None] | None) -> Bounds | None:
    def restored(fields: Fields) -> Bound:
        bound = object.__new__(Bound)
        bound._restore(fields)
        return bound

    return (
        None if stored is None else Bounds(*(restored(each) if each else None for each in stored))
    )
