"""Writes one meaning in the many ways that people write it.

A property is built from the methods of a `Phraser`, each of which picks one of several equivalent
forms at random. A difference has no value where it would be negative, so the forms agree only if
the property guards each difference in its arguments.
"""

import random
from collections.abc import Callable


class Phraser:
    """Phrases formulas about one word. The named helpers that it used gather in `definitions`."""

    def __init__(self, word: str, system: str, seed: str) -> None:
        self.word = word
        self.system = system
        self.random = random.Random(seed)
        self.definitions: dict[str, str] = {}
        self.names_its_helpers = self.random.random() < 0.5
        self.variables_made = 0

    def variable(self) -> str:
        self.variables_made += 1
        return f"v{self.variables_made}"

    def letter(self, index: str) -> str:
        return f"{self.word}[{index}]"

    def less(self, left: str, right: str) -> str:
        forms = [f"{left}<{right}", f"{right}>{left}", f"({left})+1<={right}"]
        return self.random.choice(forms)

    def at_most(self, left: str, right: str) -> str:
        forms = [f"{left}<={right}", f"{right}>={left}", f"{left}<({right})+1"]
        return self.random.choice(forms)

    def all_of(self, *conjuncts: str) -> str:
        shuffled = self.random.sample(conjuncts, len(conjuncts))
        return "(" + " & ".join(shuffled) + ")"

    def exists(self, variables: str, *conjuncts: str) -> str:
        body = self.all_of(*conjuncts)
        return self.random.choice([f"(E{variables} {body})", f"(~A{variables} ~{body})"])

    def for_all(self, variables: str, guards: list[str], body: str) -> str:
        implication = f"(A{variables} {self.all_of(*guards)} => {body})"
        refutation = f"(~E{variables} {self.all_of(*guards, f'~({body})')})"
        return self.random.choice([implication, refutation])

    def same(self, first: str, second: str, length: str) -> str:
        """The factors of this length at the two positions are equal."""
        return self.helper("same", self.same_written_out, first, second, length)

    def mirrored(self, first: str, second: str, length: str) -> str:
        """The factor at one position is the reversal of that at the other."""
        return self.helper("mirrored", self.mirrored_written_out, first, second, length)

    def helper(self, name: str, written_out: Callable[[str, str, str], str], *terms: str) -> str:
        if not self.names_its_helpers:
            first, second, length = (enclosed(term) for term in terms)
            return written_out(first, second, length)
        if name not in self.definitions:
            body = written_out("i", "j", "n")
            self.definitions[name] = f'def {name}(i,j,n) "?{self.system} {body}";'
        return f"${name}({','.join(terms)})"

    def same_written_out(self, first: str, second: str, length: str) -> str:
        t = self.variable()
        window = [self.at_most(first, t), self.less(t, f"{first}+{length}")]
        match self.random.choice(["offset", "from one", "position", "two positions"]):
            case "offset":
                return self.agree(t, [self.less(t, length)], f"{first}+{t}", f"{second}+{t}")
            case "from one":
                guards = [self.at_most("1", t), self.at_most(t, length)]
                return self.agree(t, guards, f"({first}+{t})-1", f"({second}+{t})-1")
            case "position":
                return self.agree(t, window, t, f"({t}+{second})-{first}")
            case _:
                u = self.variable()
                return self.agree(f"{t},{u}", [*window, f"{t}+{second}={u}+{first}"], t, u)

    def mirrored_written_out(self, first: str, second: str, length: str) -> str:
        t = self.variable()
        end = f"{second}+{length}"
        window = [self.at_most(first, t), self.less(t, f"{first}+{length}")]
        match self.random.choice(["offset", "from one", "position", "two positions"]):
            case "offset":
                return self.agree(t, [self.less(t, length)], f"{first}+{t}", f"({end})-({t}+1)")
            case "from one":
                guards = [self.at_most("1", t), self.at_most(t, length)]
                return self.agree(t, guards, f"({first}+{t})-1", f"({end})-{t}")
            case "position":
                return self.agree(t, window, t, f"({first}+{end})-({t}+1)")
            case _:
                u = self.variable()
                return self.agree(f"{t},{u}", [*window, f"{t}+{u}+1={first}+{end}"], t, u)

    def agree(self, variables: str, guards: list[str], left: str, right: str) -> str:
        """The letters at two indices are equal wherever the guards hold."""
        letters = self.random.sample([self.letter(left), self.letter(right)], 2)
        return self.for_all(variables, guards, "=".join(letters))


def enclosed(term: str) -> str:
    return term if term.isalnum() else f"({term})"
