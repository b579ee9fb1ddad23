"""Draws random formulas, with no meaning in mind: nested ranges, sums, differences and letters."""

import random

FREE = ["a", "b", "n"]
BOUND = ["t", "u", "v"]
CONNECTIVES = ["&", "&", "&", "|", "=>", "<=>"]
COMPARISONS = ["=", "=", "!=", "<", "<="]
CONSTANTS = ["1", "1", "2", "3", "5", "12"]


class Drawer:
    """Draws formulas about one word."""

    def __init__(self, word: str, seed: str) -> None:
        self.word = word
        self.random = random.Random(seed)

    def formula(self) -> str:
        free = self.random.sample(FREE, self.random.randint(1, len(FREE)))
        body = self.compound(free, self.random.randint(1, len(BOUND)))
        if self.random.random() < 0.2:
            return f"{self.random.choice('AE')}{','.join(free)} {body}"
        return body

    def compound(self, scope: list[str], depth: int) -> str:
        if depth == 0:
            return self.atom(scope)
        if self.random.random() < 0.6:
            return self.quantified(scope, depth)
        left = self.compound(scope, self.random.randrange(depth))
        right = self.compound(scope, depth - 1)
        return f"({left} {self.random.choice(CONNECTIVES)} {right})"

    def quantified(self, scope: list[str], depth: int) -> str:
        variable = next(name for name in BOUND if name not in scope)
        upper = f"{variable}<{self.term(scope)}"
        lower = f"{variable}>={self.term(scope)}"
        scaled = f"2*{upper}"
        guard = self.random.choice([upper, upper, upper, lower, scaled, f"{lower} & {upper}"])
        # The newest variable is the likeliest to be used.
        body = self.compound([*scope, variable, variable], depth - 1)
        if self.random.random() < 0.5:
            return f"(E{variable} {guard} & {body})"
        return f"(A{variable} ({guard}) => {body})"

    def atom(self, scope: list[str]) -> str:
        comparison = self.random.choice(COMPARISONS)
        letter = f"{self.word}[{self.term(scope)}]"
        match self.random.choice(["letters", "letters", "letters", "letter", "numbers"]):
            case "letters":
                return f"{letter}{comparison}{self.word}[{self.term(scope)}]"
            case "letter":
                return f"{letter}{comparison}@1"
            case _:
                return f"{self.term(scope)}{comparison}{self.term(scope)}"

    def term(self, scope: list[str]) -> str:
        x, y, z = self.random.choices(scope, k=3)
        constant = self.random.choice(CONSTANTS)
        plain = [x, x, f"{x}+{y}", f"{x}+{y}", f"{x}+{constant}"]
        rare = [f"{x}-{y}", f"({x}+{y})-{z}", f"{x}-{constant}", f"2*{x}", f"{x}/2", constant]
        return self.random.choice([*plain, *plain, *rare])
