#!/usr/bin/env python3
"""Times equivalent phrasings of textbook properties, and checks that they give one automaton.

    benches/phrasings/compare.py WALNUT [--word NAME ...] [--property NAME ...] [--seed N]

It prints the slowest phrasing of each case that misses the goal: the slowest takes at most 3 times
the fastest, plus 50 ms. The exit status is 1 if two phrasings give different automata.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from phraser import Phraser
from properties import PROPERTIES
from words import BUILT_IN, Word, random_word

MOST_RATIO = 3
SLACK_SECONDS = 0.05
# The last phrasing of each case is in lsd.
DIRECTIONS = ["msd"] * 5 + ["lsd"]
OVER_BUDGET_STATUS = 3
DIFFERENT = "DIFFERENT AUTOMATA"
LEVEL = "level"


@dataclass
class Attempt:
    script: str
    seconds: float
    automaton: str | None
    """Its file, in msd; None if a budget ran out."""


@dataclass
class Prover:
    """Our command, in a home that holds a word and its reversal."""

    command: list[str]
    home: Path

    def run(self, script: str, folder: Path) -> bool:
        """Returns False if a budget ran out."""
        arguments = [*self.command, f"--home-dir={self.home}", f"--session-dir={folder}"]
        ran = subprocess.run(arguments, input=script, text=True, capture_output=True, check=False)
        if ran.returncode not in (0, OVER_BUDGET_STATUS):
            sys.exit(f"{script}\n{ran.stderr}")
        return ran.returncode == 0

    def attempt(self, script: str, direction: str) -> Attempt:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            start = time.perf_counter()
            is_done = self.run(script, folder)
            seconds = time.perf_counter() - start
            if is_done and direction == "lsd":
                is_done = self.run("reverse p $p;", folder)
            automaton = (folder / "Result/p.txt").read_text() if is_done else None
        return Attempt(script, seconds, automaton)


def phrase(word: Word, name: str, direction: str, seed: str) -> str:
    """A script of one line that defines the property as `p`."""
    system = f"{direction}_{word.family}"
    phraser = Phraser(word.name if direction == "msd" else "REVERSED", system, seed)
    formula = PROPERTIES[name](phraser)
    return " ".join([*phraser.definitions.values(), f'def p "?{system} {formula}";'])


def judge(attempts: list[Attempt]) -> str:
    finished = [attempt for attempt in attempts if attempt.automaton is not None]
    if len({attempt.automaton for attempt in finished}) > 1:
        return DIFFERENT
    if not finished:
        return "none finished"
    if len(finished) < len(attempts):
        return "some unfinished"
    times = [attempt.seconds for attempt in attempts]
    return LEVEL if max(times) <= MOST_RATIO * min(times) + SLACK_SECONDS else "uneven"


def compare(prover: Prover, word: Word, name: str, seed: int) -> str:
    """Runs the phrasings of one property, prints what is wrong, and returns the judgement."""
    attempts = []
    for number, direction in enumerate(DIRECTIONS):
        script = phrase(word, name, direction, f"{seed} {word.name} {name} {number}")
        attempts.append(prover.attempt(script, direction))
    judgement = judge(attempts)
    if judgement != LEVEL:
        times = " ".join(f"{1000 * attempt.seconds:.0f}" for attempt in attempts)
        print(f"{word.name} {name}: {judgement}; ms: {times}")
        slowest = max(attempts, key=lambda attempt: attempt.seconds)
        for attempt in attempts if judgement == DIFFERENT else [slowest]:
            print(f"  {word.setup}{attempt.script}", flush=True)
    return judgement


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("walnut", help="our command, built in release mode")
    word_names = [word.name for word in [*BUILT_IN, random_word(0)]]
    parser.add_argument("--word", action="append", choices=word_names)
    parser.add_argument("--property", action="append", choices=PROPERTIES, metavar="NAME")
    parser.add_argument("--seed", type=int, default=0, help="of the phrasings and the random word")
    parser.add_argument("--limit", default="2", help="seconds for one command")
    return parser.parse_args()


def main() -> int:
    options = parse_options()
    command = [options.walnut, f"--timeout={options.limit}"]
    judgements: Counter[str] = Counter()
    for word in [*BUILT_IN, random_word(options.seed)]:
        if options.word and word.name not in options.word:
            continue
        with tempfile.TemporaryDirectory() as home:
            prover = Prover(command, Path(home))
            prover.run(f"{word.setup} reverse REVERSED {word.name};", prover.home)
            for name in options.property or PROPERTIES:
                judgements[compare(prover, word, name, options.seed)] += 1
    print(", ".join(f"{count} {judgement}" for judgement, count in judgements.most_common()))
    return 1 if judgements[DIFFERENT] else 0


if __name__ == "__main__":
    sys.exit(main())
