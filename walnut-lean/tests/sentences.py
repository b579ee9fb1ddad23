"""Seeded random sentences, with ranges, differences and letters in every position."""

import random

WORDS = {
    "msd_2": ["T", "PD", "RS"],
    "lsd_2": ["PR"],
    "msd_3": ["MW", "SC"],
    "msd_fib": ["F"],
    "lsd_fib": ["Reversed"],
}
PRELUDE = "reverse Reversed F;\n"
COMPARISONS = ["=", "!=", "<", "<=", ">", ">="]


class Generator:
    def __init__(self, seed, system):
        self.random = random.Random(seed)
        self.system = system

    def pick(self, *choices):
        return self.random.choice(choices)

    def number(self, names):
        name, other, small = self.pick(*names), self.pick(*names), self.random.randint(1, 3)
        return self.pick(
            name,
            name,
            f"{name}+{small}",
            f"{name}+{other}",
            f"{name}-{other}",
            f"{name}-{small}",
            f"2*{name}",
            f"{name}/2",
            f"{name}%{small + 1}",
        )

    def term(self, names, depth):
        """It may mix variables, letters and constants under the functions of the language."""
        if depth == 0:
            letter = self.letter(self.pick(*names))
            return self.pick(self.number(names), letter, str(self.random.randint(0, 3)))
        left, right = (self.term(names, self.random.randrange(depth)) for _ in range(2))
        return self.pick(
            f"{self.pick('min', 'max')}({left},{right})",
            f"max(({left})-({right}),0)",
            f"abs(({left})-({right}))",
            f"abs((({left})-2)/2)",
            f"if({self.atom(names)},{left},{right})",
            f"({left})+({right})",
            f"({left})*2**{self.letter(self.pick(*names))}",
        )

    def with_functions(self, names):
        return f"{self.term(names, 2)}{self.pick(*COMPARISONS)}{self.term(names, 0)}"

    def letter(self, index):
        return f"{self.pick(*WORDS[self.system])}[{index}]"

    def atom(self, names):
        first, second = self.number(names), self.number(names)
        left, right = self.pick(
            (first, second),
            (first, str(self.random.randint(0, 9))),
            (self.letter(first), self.letter(second)),
            (self.letter(first), f"1-{self.letter(self.pick(*names))}"),
            (f"{self.letter(first)}+{self.pick(*names)}", second),
        )
        return f"{left}{self.pick(*COMPARISONS)}{right}"

    def along_a_range(self, names):
        i, j, n = (self.pick(*names) for _ in range(3))
        word = self.pick(*WORDS[self.system])
        variables, bounds, places = self.pick(
            ("t", f"t<{n}", (f"{i}+t", f"{j}+t")),
            ("t", f"t<={n} & t>=1", (f"{i}+t", f"({j}+{n})-t")),
            ("t", f"t<{n}", (f"{i}+t", f"{j}-t")),
            ("t", f"t<{n} & t<{j}+2", ("t", f"{i}+t")),
            ("t", f"2*t<{n}", ("2*t", f"{i}+t")),
            ("u,v", f"u>={i} & u<{i}+{n} & u+{j}=v+{i}", ("u", "v")),
        )
        test = f"{word}[{places[0]}]{self.pick('=', '=', '!=', '<=')}{word}[{places[1]}]"
        return self.pick(
            f"(A{variables} ({bounds}) => {test})", f"(E{variables} {bounds} & {test})"
        )

    def formula(self, names, depth):
        if depth == 0:
            return self.pick(self.atom, self.with_functions, self.along_a_range)(names)
        left, right = (self.formula(names, self.random.randrange(depth)) for _ in range(2))
        negation = "~" if self.random.random() < 0.2 else ""
        return f"{negation}({left} {self.pick('&', '|', '=>', '<=>', '^')} {right})"

    def sentence(self):
        names = ["x", "y"][: self.random.randint(1, 2)]
        prefix = " ".join(self.pick("A", "E", "A", "E", "I") + name for name in names)
        used = " & ".join(f"{name}>=0" for name in names)
        return f"?{self.system} {prefix} {used} & {self.formula(names, self.random.randint(0, 2))}"


def script(system, seeds):
    lines = (f'eval seed{seed} "{Generator(seed, system).sentence()}";\n' for seed in seeds)
    return (PRELUDE if system == "lsd_fib" else "") + "".join(lines)
