"""The words that the properties are asked of."""

import random
from dataclasses import dataclass

# Fewer letters give the well-known words, and more give answers that are large in any phrasing.
RANDOM_LETTERS = 4


@dataclass(frozen=True)
class Word:
    name: str
    family: str
    """Its number system, without the direction."""
    setup: str = ""


BUILT_IN = [
    Word("T", "2"),
    Word("MW", "3"),
    Word("F", "fib"),
    Word("TR", "trib"),
    Word("NA", "nara"),
    Word("PI", "pisot4"),
]


def random_word(seed: int) -> Word:
    """The fixed point of a morphism whose images have two letters."""
    chooser = random.Random(seed)
    rules = [f"0->0{chooser.randrange(1, RANDOM_LETTERS)}"]
    for letter in range(1, RANDOM_LETTERS):
        image = "".join(str(chooser.randrange(RANDOM_LETTERS)) for _ in range(2))
        rules.append(f"{letter}->{image}")
    return Word("RANDOM", "2", f'morphism m "{" ".join(rules)}"; promote RANDOM m;')
