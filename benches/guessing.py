#!/usr/bin/env python3
"""Measures how many terms `guess` needs for random automata in base 2.

Usage: benches/guessing.py [WALNUT]
"""

import json
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

STATES = [10, 100, 1000]
TRIALS = 9
TERMS = 10_000_000
# Smaller automata need far fewer, and the file takes longest to write.
TERMS_PER_STATE_SQUARED = 400


def random_automaton(states: int, rng: random.Random) -> tuple[list[list[int]], list[int]]:
    """Its transitions and letters. Only the states that can be reached count."""
    # Four fifths of the states of a random automaton can be reached.
    drawn = round(states / 0.8)
    rows = [[rng.randrange(drawn), rng.randrange(drawn)] for _ in range(drawn)]
    rows[0][0] = 0
    return rows, [rng.randrange(2) for _ in range(drawn)]


def write_files(home: Path, rows: list[list[int]], letters: list[int], terms: int) -> None:
    reached = [0]
    for n in range(1, terms):
        reached.append(rows[reached[n >> 1]][n & 1])
    (home / "terms.txt").write_text(",".join(str(letters[state]) for state in reached))
    library = home / "Word Automata Library"
    library.mkdir()
    lines = [f"{q} {letters[q]}\n0 -> {row[0]}\n1 -> {row[1]}\n" for q, row in enumerate(rows)]
    (library / "W.txt").write_text("msd_2\n" + "".join(lines))


def trial(walnut: str, states: int, seed: int) -> tuple[int, float] | None:
    """The terms that it inferred from, and its seconds; None if it refused."""
    rows, letters = random_automaton(states, random.Random(seed))
    with tempfile.TemporaryDirectory() as folder:
        write_files(Path(folder), rows, letters, min(TERMS, TERMS_PER_STATE_SQUARED * states**2))
        script = 'guess G msd_2 "terms.txt"; eval "An G[n]=W[n]";'
        command = [walnut, "--json", "--home-dir", folder]
        done = subprocess.run(command, input=script, capture_output=True, text=True, check=False)
    guess, comparison = (json.loads(line) for line in done.stdout.splitlines())
    if guess["status"] != "ok":
        return None
    if not comparison["verdict"]:
        print(f"A wrong guess for {states} states and seed {seed}", file=sys.stderr)
        return None
    return guess["terms"]["inferred"], guess["time"]


def main() -> None:
    walnut = sys.argv[1] if len(sys.argv) > 1 else "walnut"
    print("| States | Found | Inferred from: least | Median | Most | Seconds, median |")
    print("|---|---|---|---|---|---|")
    for states in STATES:
        found = [result for seed in range(TRIALS) if (result := trial(walnut, states, seed))]
        terms = sorted(terms for terms, _ in found) or [0]
        seconds = statistics.median([seconds for _, seconds in found] or [0.0])
        spread = f"{terms[0]:,} | {statistics.median_low(terms):,} | {terms[-1]:,}"
        print(f"| {states:,} | {len(found)} of {TRIALS} | {spread} | {seconds:.2f} |")


if __name__ == "__main__":
    main()
