#!/usr/bin/env python3
"""Times the scripts in benches/scripts as whole processes, beside any peers, as a Markdown table.

    benches/run.py [PREFIX ...] [--peer NAME=COMMAND ...] [--home DIR]

A peer gets each script on standard input and `--session-dir=DIR`, in a copy of the home. Words that
a script makes from a morphism are made beforehand and put into that home, so every prover starts
from the same files. If several peers have one name, their column has the best of them.
"""

import argparse
import contextlib
import os
import shlex
import shutil
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass, replace
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# The median of this many runs is hardly moved by a few that something disturbs.
MOST_RUNS = 9
# No new run starts after this long, since a slow script varies little and costs much.
SECONDS_FOR_ALL_RUNS = 3
# The commands that make words. They are run beforehand, and not timed.
SETUP_COMMANDS = ("morphism", "promote", "image", "reverse", "word", "numeration")
# Some peers report a failure only in a line that starts so, and not in their exit status.
ERROR_PREFIXES = ("ERR", "error")

Command = list[str]


def kill_group(leader: int) -> None:
    """A peer may be a wrapper, whose children would run on and disturb the next timings."""
    with contextlib.suppress(ProcessLookupError):
        os.killpg(leader, signal.SIGKILL)


@dataclass
class Timing:
    seconds: float
    verdicts: list[str]


@dataclass
class Benchmark:
    """A script without its setup, and the home in which that setup has been run."""

    script: str
    home: Path
    seconds_for_one_run: float

    def measure_best(self, commands: list[Command]) -> Timing | None:
        """Each is stopped once it has taken longer than the best before it."""
        best = None
        for command in commands:
            limit = self.seconds_for_one_run if best is None else best.seconds
            best = replace(self, seconds_for_one_run=limit).measure(command) or best
        return best

    def measure(self, command: Command) -> Timing | None:
        """The median of several runs, or None if one fails."""
        timings: list[Timing] = []
        seconds_spent = 0.0
        while len(timings) < MOST_RUNS and seconds_spent < SECONDS_FOR_ALL_RUNS:
            timing = self.run_once(command)
            if timing is None:
                return None
            timings.append(timing)
            seconds_spent += timing.seconds
        median = statistics.median(timing.seconds for timing in timings)
        return Timing(median, timings[0].verdicts)

    def run_once(self, command: Command) -> Timing | None:
        """None if it fails or takes too long."""
        # With files for its input and output, the prover never waits for this process.
        with (
            tempfile.TemporaryDirectory() as session,
            tempfile.TemporaryFile("w+") as source,
            tempfile.TemporaryFile("w+") as output,
        ):
            source.write(self.script)
            source.seek(0)
            arguments = [*command, f"--session-dir={session}/"]
            start = time.perf_counter()
            child = subprocess.Popen(
                arguments,
                stdin=source,
                stdout=output,
                stderr=output,
                cwd=self.home,
                start_new_session=True,
            )
            # A `wait` with a timeout polls, which would blur short times.
            killer = threading.Timer(self.seconds_for_one_run, kill_group, [child.pid])
            killer.start()
            try:
                status = child.wait()
                seconds = time.perf_counter() - start
            finally:
                killer.cancel()
                kill_group(child.pid)
            output.seek(0)
            lines = output.read().splitlines()
        if status != 0 or any(line.startswith(ERROR_PREFIXES) for line in lines):
            return None
        verdicts = [line for line in lines if line in ("TRUE", "FALSE")]
        return Timing(seconds, verdicts)


@dataclass
class Row:
    """The timings of one script. None stands for a prover that did not finish."""

    name: str
    ours: Timing | None
    ours_on_one_thread: Timing | None
    peers: list[Timing | None]

    def finished_peers(self) -> list[Timing]:
        return [timing for timing in self.peers if timing is not None]

    def speedup(self) -> float | None:
        """How many times faster we are than the fastest peer."""
        if self.ours is None or not self.finished_peers():
            return None
        fastest = min(timing.seconds for timing in self.finished_peers())
        return fastest / self.ours.seconds

    def comparison(self) -> str:
        speedup = self.speedup()
        if self.ours is None or speedup is None:
            return ""
        for peer in self.finished_peers():
            # A peer that prints no verdict at all cannot be compared.
            if peer.verdicts and peer.verdicts != self.ours.verdicts:
                return f"{speedup:.1f}x, BUT A VERDICT DIFFERS"
        return f"{speedup:.1f}x"

    def cells(self) -> list[str]:
        cells = [f"`{self.name}`"]
        for timing in [self.ours, self.ours_on_one_thread, *self.peers]:
            cells.append("-" if timing is None else f"{1000 * timing.seconds:,.0f}")
        if self.peers:
            cells.append(self.comparison())
        return cells


def run_setup(walnut: Command, script_file: Path, home: Path) -> str:
    """Runs the lines that make words, and returns the others without the comments."""
    setup = ""
    rest = ""
    for line in script_file.read_text().splitlines(keepends=True):
        if line.startswith(SETUP_COMMANDS):
            setup += line
        elif not line.startswith("#"):
            rest += line
    subprocess.run(walnut, input=setup, text=True, cwd=home, check=True, stdout=subprocess.DEVNULL)
    return rest


def measure_script(
    script_file: Path, walnut: Command, peers: list[list[Command]], options: argparse.Namespace
) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        if options.home:
            shutil.copytree(options.home, home, dirs_exist_ok=True)
        script = run_setup(walnut, script_file, home)
        benchmark = Benchmark(script, home, options.limit)
        return Row(
            name=script_file.stem,
            ours=benchmark.measure(walnut),
            ours_on_one_thread=benchmark.measure([*walnut, "--threads=1"]),
            peers=[benchmark.measure_best(peer) for peer in peers],
        )


def parse_command(text: str) -> Command:
    """Makes a path to the program absolute, since it will run in another folder."""
    program, *arguments = shlex.split(text)
    if "/" in program:
        program = os.path.abspath(program)
    return [program, *arguments]


def parse_peers(definitions: list[str]) -> dict[str, list[Command]]:
    peers: dict[str, list[Command]] = {}
    for definition in definitions:
        name, command = definition.split("=", 1)
        peers.setdefault(name, []).append(parse_command(command))
    return peers


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "prefixes", nargs="*", default=[""], help="run only the scripts whose names start so"
    )
    parser.add_argument("--peer", action="append", default=[], metavar="NAME=COMMAND")
    parser.add_argument(
        "--home", type=Path, help="a Walnut home with the words and systems that the peers need"
    )
    parser.add_argument("--walnut", help="our command (default: build it in release mode)")
    parser.add_argument("--limit", type=float, default=10, help="seconds for one run")
    return parser.parse_args()


def build_walnut() -> Command:
    subprocess.run(["cargo", "build", "--release", "-p", "walnut-cli"], cwd=ROOT, check=True)
    return [str(ROOT / "target/release/walnut")]


def print_row(cells: list[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_header(peer_names: list[str]) -> None:
    columns = ["Script", "Ours", "Ours, one thread", *peer_names]
    if peer_names:
        columns.append("Faster than the best")
    print_row(columns)
    print("|---" * len(columns) + "|")


def main() -> None:
    options = parse_options()
    walnut = build_walnut() if options.walnut is None else parse_command(options.walnut)
    peers = parse_peers(options.peer)
    print_header(list(peers))
    speedups = []
    for script_file in sorted((ROOT / "benches/scripts").glob("*.txt")):
        if not script_file.stem.startswith(tuple(options.prefixes)):
            continue
        row = measure_script(script_file, walnut, list(peers.values()), options)
        print_row(row.cells())
        speedup = row.speedup()
        if speedup is not None:
            speedups.append(speedup)
    print(f"\nTimes are in milliseconds; - failed or took over {options.limit:g} s.")
    if speedups:
        mean = statistics.geometric_mean(speedups)
        print(f"Geometric mean over the fastest peer, where one finished: {mean:.0f}x.")


if __name__ == "__main__":
    main()
