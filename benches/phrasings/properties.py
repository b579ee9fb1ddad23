"""Textbook properties of the factor of length `n` at position `i`, or of the length alone."""

from collections.abc import Callable

from phraser import Phraser

Property = Callable[[Phraser], str]

PROPERTIES: dict[str, Property] = {}


def listed(function: Property) -> Property:
    PROPERTIES[function.__name__] = function
    return function


@listed
def equal_factors(p: Phraser) -> str:
    return p.same("i", "j", "n")


@listed
def square(p: Phraser) -> str:
    return p.all_of(p.less("0", "n"), p.same("i", "i+n", "n"))


@listed
def square_order(p: Phraser) -> str:
    return p.exists("i", square(p))


@listed
def overlap_order(p: Phraser) -> str:
    return p.exists("i", p.less("0", "n"), p.same("i", "i+n", "n+1"))


@listed
def cube_order(p: Phraser) -> str:
    return p.exists("i", p.less("0", "n"), p.same("i", "i+n", "2*n"))


@listed
def antisquare(p: Phraser) -> str:
    letters_differ = f"{p.letter('i+t')}!={p.letter('i+n+t')}"
    return p.for_all("t", [p.less("t", "n")], letters_differ)


def has_period(p: Phraser, period: str) -> str:
    is_repeated = p.same("i", f"i+{period}", f"n-{period}")
    return p.all_of(p.less("0", period), p.at_most(period, "n"), is_repeated)


@listed
def period(p: Phraser) -> str:
    return has_period(p, "q")


@listed
def least_period(p: Phraser) -> str:
    none_smaller = p.for_all("r", [p.less("r", "q")], f"~{has_period(p, 'r')}")
    return p.all_of(has_period(p, "q"), none_smaller)


@listed
def border(p: Phraser) -> str:
    return p.all_of(p.less("0", "b"), p.less("b", "n"), p.same("i", "(i+n)-b", "b"))


@listed
def unbordered(p: Phraser) -> str:
    return f"~{p.exists('b', border(p))}"


@listed
def unbordered_length(p: Phraser) -> str:
    return p.exists("i", unbordered(p))


def is_rotation(p: Phraser, other: str) -> str:
    """Moving `s` letters from the front to the back gives the factor at `other`."""
    return p.all_of(p.same("i+s", other, "n-s"), p.same("i", f"({other}+n)-s", "s"))


@listed
def conjugate(p: Phraser) -> str:
    return p.exists("s", p.at_most("s", "n"), is_rotation(p, "j"))


@listed
def primitive(p: Phraser) -> str:
    return "~" + p.exists("s", p.less("0", "s"), p.less("s", "n"), is_rotation(p, "i"))


@listed
def palindrome(p: Phraser) -> str:
    return p.mirrored("i", "i", "n")


@listed
def palindrome_length(p: Phraser) -> str:
    return p.exists("i", palindrome(p))


@listed
def reversal_occurs(p: Phraser) -> str:
    return p.exists("j", p.mirrored("i", "j", "n"))


@listed
def first_occurrence(p: Phraser) -> str:
    return p.for_all("j", [p.less("j", "i")], f"~{p.same('i', 'j', 'n')}")


@listed
def recurs(p: Phraser) -> str:
    return p.exists("j", p.less("i", "j"), p.same("i", "j", "n"))


@listed
def occurs_within(p: Phraser) -> str:
    return p.exists("k", p.at_most("k+n", "m"), p.same("i", "j+k", "n"))


@listed
def appearance(p: Phraser) -> str:
    """Every factor of length `n` starts at `m` or before."""
    starts_early = p.exists("j", p.at_most("j", "m"), p.same("i", "j", "n"))
    return p.for_all("i", ["i=i"], starts_early)


@listed
def right_special(p: Phraser) -> str:
    return p.exists("j", p.same("i", "j", "n"), f"{p.letter('i+n')}!={p.letter('j+n')}")


@listed
def left_special(p: Phraser) -> str:
    occurrences = [p.same("i", "j+1", "n"), p.same("i", "k+1", "n")]
    return p.exists("j,k", *occurrences, f"{p.letter('j')}!={p.letter('k')}")


@listed
def return_word(p: Phraser) -> str:
    """The factor next occurs `d` letters later."""
    between = [p.less("0", "e"), p.less("e", "d")]
    none_between = p.for_all("e", between, f"~{p.same('i', 'i+e', 'n')}")
    return p.all_of(p.less("0", "d"), p.same("i", "i+d", "n"), none_between)


def differs_downwards(p: Phraser) -> str:
    """The factors at `i` and `j` first differ after `k` letters, and that at `i` is the less."""
    return p.all_of(p.same("i", "j", "k"), f"{p.letter('i+k')}<{p.letter('j+k')}")


@listed
def factor_order(p: Phraser) -> str:
    return p.exists("k", p.less("k", "n"), differs_downwards(p))


@listed
def suffix_order(p: Phraser) -> str:
    return p.exists("k", differs_downwards(p))
