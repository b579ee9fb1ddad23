#!/usr/bin/env python3
"""Times random formulas with the planner and with `--literal`, and lists where planning loses.

Planning loses if it takes over twice as long, plus 20 ms. A formula that `--literal` does not
finish within the limit is not counted. The exit status is 1 if the two automata ever differ.
"""

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path

from compare import DIFFERENT, Attempt, Prover
from formulas import Drawer
from words import BUILT_IN, Word, random_word

MOST_RATIO = 2
SLACK_SECONDS = 0.02
# One formula in this many is in lsd.
LSD_PERIOD = 4


def best_of_two(prover: Prover, script: str) -> Attempt:
    """A loss is timed again, since one run of a few milliseconds can be unlucky."""
    attempts = [prover.attempt(script, "msd") for _ in range(2)]
    return min(attempts, key=lambda attempt: attempt.seconds)


def judge(planned: Prover, literal: Prover, word: Word, script: str) -> str:
    reference = literal.attempt(script, "msd")
    if reference.automaton is None:
        return "not counted"
    most_seconds = MOST_RATIO * reference.seconds + SLACK_SECONDS
    attempt = planned.attempt(script, "msd")
    if attempt.automaton is not None and attempt.seconds > most_seconds:
        attempt = best_of_two(planned, script)
    if attempt.automaton not in (None, reference.automaton):
        judgement = DIFFERENT
    elif attempt.automaton is None or attempt.seconds > most_seconds:
        judgement = "lost"
    else:
        return "kept up"
    times = f"{1000 * attempt.seconds:.0f} ms against {1000 * reference.seconds:.0f}"
    print(f"{judgement}, {times}: {word.setup}{script}", flush=True)
    return judgement


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("walnut", help="our command, built in release mode")
    parser.add_argument("--count", type=int, default=100, help="formulas for each word")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--limit", type=float, default=0.5, help="seconds for --literal")
    return parser.parse_args()


def main() -> int:
    options = parse_options()
    literal_command = [options.walnut, "--literal", f"--timeout={options.limit}"]
    planned_command = [options.walnut, f"--timeout={2 * MOST_RATIO * options.limit}"]
    judgements: Counter[str] = Counter()
    for word in [*BUILT_IN, random_word(options.seed)]:
        with tempfile.TemporaryDirectory() as home:
            planned = Prover(planned_command, Path(home))
            literal = Prover(literal_command, Path(home))
            planned.run(f"{word.setup} reverse REVERSED {word.name};", planned.home)
            for number in range(options.count):
                is_lsd = number % LSD_PERIOD == 0
                system = f"{'lsd' if is_lsd else 'msd'}_{word.family}"
                drawer = Drawer(
                    "REVERSED" if is_lsd else word.name, f"{options.seed} {word.name} {number}"
                )
                script = f'def p "?{system} {drawer.formula()}";'
                judgements[judge(planned, literal, word, script)] += 1
    print(", ".join(f"{count} {judgement}" for judgement, count in judgements.most_common()))
    return 1 if judgements[DIFFERENT] else 0


if __name__ == "__main__":
    sys.exit(main())
