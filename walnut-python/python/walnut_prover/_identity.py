"""Equality for objects that stand for infinite things."""


class Incomparable:
    """Python's default would say that two equal sets differ, so `==` is an error instead."""

    def __eq__(self, other: object) -> bool:
        if other is self:
            return True
        if not isinstance(other, Incomparable):
            return NotImplemented
        raise TypeError('to compare these, decide a sentence such as "An $a(n) <=> $b(n)"')

    def __hash__(self) -> int:
        return id(self)
