#!/usr/bin/env python3
"""Times the scripts in benches/scripts as whole processes, beside any peers, and prints a Markdown table.

    benches/run.py [PREFIX ...] [--peer NAME=COMMAND ...] [--home DIR]

A peer gets each script on standard input and `--session-dir=DIR`, in a copy of the home. Words that a script makes
from a morphism are made beforehand and put into that home, so every prover starts from the same files.
"""

import argparse
import os
import shlex
import shutil
import statistics
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass
class Timing:
    seconds: float
    verdicts: list[str]


def once(command: list[str], script: str, home: Path, limit: float) -> Timing | None:
    with tempfile.TemporaryDirectory() as session, tempfile.TemporaryFile("w+") as source, tempfile.TemporaryFile("w+") as out:
        source.write(script)
        source.seek(0)
        start = time.perf_counter()
        child = subprocess.Popen([*command, f"--session-dir={session}/"], stdin=source, stdout=out, stderr=out, cwd=home)
        timer = threading.Timer(limit, child.kill)
        timer.start()
        status = child.wait()
        seconds = time.perf_counter() - start
        timer.cancel()
        out.seek(0)
        text = out.read()
    # Some peers report a failure only in words.
    failed = status != 0 or any(line.startswith(("ERR", "error")) for line in text.splitlines())
    return None if failed else Timing(seconds, [line for line in text.splitlines() if line in ("TRUE", "FALSE")])


def measure(command: list[str], script: str, home: Path, limit: float) -> Timing | None:
    """The median of nine runs, or of as many as three seconds allow."""
    runs: list[Timing] = []
    while len(runs) < 9 and sum(run.seconds for run in runs) < 3:
        if (run := once(command, script, home, limit)) is None:
            return None
        runs.append(run)
    return Timing(statistics.median(run.seconds for run in runs), runs[0].verdicts)


def prepared(walnut: list[str], path: Path, home: Path) -> str:
    """Runs the lines that make words, and returns the others."""
    lines = [line for line in path.read_text().splitlines(keepends=True) if not line.startswith("#")]
    setup = [line for line in lines if line.startswith(("morphism", "promote", "image", "reverse", "word"))]
    subprocess.run(walnut, input="".join(setup), text=True, cwd=home, check=True, stdout=subprocess.DEVNULL)
    return "".join(line for line in lines if line not in setup)


def resolved(command: str) -> list[str]:
    program, *options = shlex.split(command)
    return [os.path.abspath(program) if "/" in program else program, *options]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("prefixes", nargs="*", default=[""], help="run only the scripts whose names start so")
    parser.add_argument("--peer", action="append", default=[], metavar="NAME=COMMAND")
    parser.add_argument("--home", type=Path, help="a Walnut home with the words and systems that the peers need")
    parser.add_argument("--walnut", help="our command (default: build it in release mode)")
    parser.add_argument("--limit", type=float, default=10, help="seconds for one run")
    args = parser.parse_args()
    if args.walnut is None:
        subprocess.run(["cargo", "build", "--release", "-p", "walnut-cli"], cwd=ROOT, check=True)
    walnut = resolved(args.walnut or str(ROOT / "target/release/walnut"))
    peers = {name: resolved(command) for name, command in (peer.split("=", 1) for peer in args.peer)}
    columns = ["Script", "Ours", "Ours, one thread", *peers, *(["Faster than the best"] if peers else [])]
    print("| " + " | ".join(columns) + " |\n" + "|---" * len(columns) + "|")
    ratios: list[float] = []
    for path in sorted((ROOT / "benches/scripts").glob("*.txt")):
        if not path.stem.startswith(tuple(args.prefixes)):
            continue
        with tempfile.TemporaryDirectory() as scratch:
            if args.home:
                shutil.copytree(args.home, scratch, dirs_exist_ok=True)
            script = prepared(walnut, path, Path(scratch))
            commands = [walnut, [*walnut, "--threads=1"], *peers.values()]
            ours, *others = timings = [measure(command, script, Path(scratch), args.limit) for command in commands]
        cells = [f"{1000 * timing.seconds:,.0f}" if timing else "-" for timing in timings]
        finished = [timing for timing in others[1:] if timing]
        if ours and finished:
            ratios.append(min(timing.seconds for timing in finished) / ours.seconds)
            disagrees = any(timing.verdicts not in ([], ours.verdicts) for timing in finished)
            cells.append(f"{ratios[-1]:.1f}x" + (", BUT A VERDICT DIFFERS" if disagrees else ""))
        elif peers:
            cells.append("")
        print("| " + " | ".join([f"`{path.stem}`", *cells]) + " |", flush=True)
    print(f"\nTimes are in milliseconds; - failed or took over {args.limit:g} s.")
    if ratios:
        print(f"Geometric mean over the fastest peer, where one finished: {statistics.geometric_mean(ratios):.0f}x.")


if __name__ == "__main__":
    main()
