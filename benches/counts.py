#!/usr/bin/env python3
"""Times the minimization of counts of growing rank, beside Sage's, as a Markdown table.

    pip install passagemath-combinat passagemath-modules passagemath-flint passagemath-pari
    benches/counts.py target/release/walnut [--limit SECONDS]

Sage gets the matrices of the predicate's automaton, as Walnut's users give them to it, and only
its method `minimized` is timed. Our time is that of the whole command `count`, on the finished
automaton. Without Sage its column stays empty. Once Sage has passed the limit, it gets no larger
automaton.
"""

import argparse
import importlib.util
import json
import math
import multiprocessing
import subprocess
import tempfile
import time
from collections import defaultdict
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path


@dataclass(frozen=True)
class Case:
    name: str
    definitions: str
    # The automaton has the tracks of the parameters first, and then that of `u`.
    parameters: list[str]
    predicate: str


def occurrences(system: str, word: str) -> Case:
    return Case(
        f"Occurrences in a window of `{word}`",
        f'def same(i,j,n) "?{system} At t<n => {word}[i+t]={word}[j+t]";',
        ["i", "j", "k", "n"],
        f"?{system} j<=u & u<=j+n & $same(i,u,k)",
    )


def progression(step: int) -> Case:
    return Case(f"Letters of `RS[{step}*u]`", "", ["n"], f"u<n & RS[{step}*u]=1")


def factors(step: int) -> Case:
    return Case(
        f"Factors of `T[{step}*n]`",
        f'word G[n] "T[{step}*n]";',
        ["n"],
        "Aj j<u => Et t<n & G[u+t]!=G[j+t]",
    )


CASES = [
    progression(3),
    progression(7),
    occurrences("msd_fib", "F"),
    progression(25),
    progression(101),
    factors(13),
    occurrences("msd_trib", "TR"),
    progression(701),
    progression(1201),
]


def run_ours(binary: Path, case: Case, home: Path) -> tuple[int, int, float]:
    """The states of the automaton, the least rank, and the seconds that finding it took."""
    arguments = ",".join([*case.parameters, "u"])
    system = case.predicate.split()[0] if case.predicate.startswith("?") else ""
    script = (
        f'{case.definitions} def p({arguments}) "{case.predicate}";'
        f'count c {" ".join(case.parameters)} "{system} $p({arguments})";'
    )
    command = [str(binary), "--json", "--home-dir", str(home)]
    output = subprocess.run(command, input=script, text=True, capture_output=True, check=True)
    *_, automaton, count = map(json.loads, output.stdout.splitlines())
    return automaton["states"], count["rank"], count["time"]


def time_sage(file: Path, results: Connection) -> None:
    """Sends the seconds that Sage takes on the automaton in `file`."""
    sage = importlib.import_module("sage.all__sagemath_combinat")
    series = importlib.import_module("sage.combinat.recognizable_series")
    entries: dict[str, dict[tuple[int, int], int]] = defaultdict(lambda: defaultdict(int))
    accepting: list[int] = []
    for line in file.read_text().splitlines():
        if "->" in line:
            digits, target = line.split("->")
            entries["".join(digits.split()[:-1])][len(accepting) - 1, int(target)] += 1
        elif line[:1].isdigit():
            accepting.append(int(line.split()[1]))
    size = len(accepting)
    matrices = [sage.matrix(sage.QQ, size, size, dict(each)) for each in entries.values()]
    space = series.RecognizableSeriesSpace(sage.QQ, range(len(matrices)))
    start = sage.vector(sage.QQ, size, {0: 1})
    count = space(matrices, start, sage.vector(sage.QQ, accepting))
    began = time.perf_counter()
    count.minimized()
    results.send(time.perf_counter() - began)


def sage_cell(file: Path, limit: float) -> str:
    if importlib.util.find_spec("sage") is None:
        return ""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.Process(target=time_sage, args=(file, sender))
    process.start()
    process.join(limit)
    if process.exitcode:
        raise RuntimeError(f"Sage has failed on {file}")
    process.kill()
    return f"{receiver.recv():.2f}" if receiver.poll() else "-"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--limit", type=float, default=60, help="seconds for Sage on one count")
    options = parser.parse_args()
    print("| Count | States | Least rank | Ours, s | Sage |")
    print("|---|---|---|---|---|")
    too_many_states = math.inf
    for case in CASES:
        with tempfile.TemporaryDirectory() as home:
            states, rank, seconds = run_ours(options.binary.resolve(), case, Path(home))
            file = Path(home, "Automata Library", "p.txt")
            peer = "-" if states >= too_many_states else sage_cell(file, options.limit)
        if peer == "-":
            too_many_states = min(too_many_states, states)
        print(f"| {case.name} | {states:,} | {rank:,} | {seconds:.3f} | {peer} |", flush=True)


if __name__ == "__main__":
    main()
