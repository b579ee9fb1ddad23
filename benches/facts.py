#!/usr/bin/env python3
"""Times the facts of benches/scripts/linear-facts.txt beside SMT solvers, as a Markdown table.

    pip install z3-solver cvc5
    benches/facts.py target/release/walnut [--limit SECONDS]

Each fact is given to the solvers in linear integer arithmetic, with its definitions written out.
All times are without the start of the process. Ours include finding the least counterexample.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

SCRIPT = Path(__file__).resolve().parent / "scripts" / "linear-facts.txt"
RUNS = 3
# Ours counts as keeping up within this factor of the faster solver, plus these seconds.
FACTOR = 2
ALLOWANCE = 0.02

# Each reads a query on standard input, and prints its answer and the seconds that it took.
SOLVERS = {
    "Z3": """
import sys, time, z3
text = sys.stdin.read()
solver = z3.Solver()
start = time.perf_counter()
solver.from_string(text)
print(solver.check(), time.perf_counter() - start)
""",
    "cvc5": """
import sys, time, cvc5
solver = cvc5.Solver(cvc5.TermManager())
parser = cvc5.InputParser(solver)
parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, sys.stdin.read(), "fact")
start = time.perf_counter()
while not (command := parser.nextCommand()).isNull():
    command.invoke(solver, parser.getSymbolManager())
print(solver.checkSat(), time.perf_counter() - start)
""",
}

TOKEN = re.compile(r"[AE]|\$?[a-z]\w*|\d+|<=>|=>|<=|>=|!=|\*\*|\S")
# The operators from the loosest to the tightest, with their names in SMT-LIB.
LEVELS = [
    {"<=>": "="},
    {"=>": "=>"},
    {"&": "and", "|": "or"},
    {"=": "=", "!=": "distinct", "<": "<", "<=": "<=", ">": ">", ">=": ">="},
    {"+": "+", "-": "-"},
    {"*": "*", "/": "div", "%": "mod"},
]


class Translator:
    """Writes a predicate in SMT-LIB. No subtraction in it may go below zero."""

    def __init__(self, text: str) -> None:
        self.tokens: list[str] = [*TOKEN.findall(text), ""]

    def take(self, wanted: str) -> bool:
        is_next = self.tokens[0] == wanted
        if is_next:
            self.tokens.pop(0)
        return is_next

    def names(self) -> list[str]:
        names = [self.tokens.pop(0)]
        while self.take(","):
            names.append(self.tokens.pop(0))
        return names

    def expression(self, level: int = 0) -> str:
        if level == len(LEVELS):
            return self.operand()
        left = self.expression(level + 1)
        while self.tokens[0] in LEVELS[level]:
            operator = LEVELS[level][self.tokens.pop(0)]
            right = self.expression(level + 1)
            # A solver takes a product to be linear only if a factor is a numeral.
            if left.isdigit() and right.isdigit() and operator in "*-":
                left = str(int(left) * int(right) if operator == "*" else int(left) - int(right))
            else:
                left = f"({operator} {left} {right})"
        return left

    def operand(self) -> str:
        token = self.tokens.pop(0)
        if token in ("A", "E"):
            names = self.names()
            bound = " ".join(f"({name} Int)" for name in names)
            kind, link = ("forall", "=>") if token == "A" else ("exists", "and")
            return f"({kind} ({bound}) ({link} {are_natural(names)} {self.expression()}))"
        if token == "~":
            return f"(not {self.operand()})"
        if token == "(":
            return self.arguments()
        if self.take("("):
            name = "ite" if token == "if" else token.removeprefix("$")
            return f"({name} {self.arguments()})"
        if self.take("**"):
            return str(int(token) ** int(self.tokens.pop(0)))
        return token

    def arguments(self) -> str:
        """Reads up to the closing parenthesis."""
        arguments = [self.expression()]
        while self.take(","):
            arguments.append(self.expression())
        self.tokens.pop(0)
        return " ".join(arguments)


def are_natural(names: list[str]) -> str:
    return "(and true " + " ".join(f"(>= {name} 0)" for name in names) + ")"


@dataclass
class Fact:
    name: str
    query: str
    """Is satisfiable exactly if there is a witness, or else a counterexample."""
    is_true_if_satisfiable: bool


def read_facts() -> list[Fact]:
    """A definition has one parameter, or else is a function `result=term` of one."""
    facts = []
    definitions = "(set-logic ALL)"
    pattern = r'^(def|eval) (\w+)(?:\((\w+)(,\w+)?\))? "(.*)";$'
    for kind, name, parameter, result, text in re.findall(
        pattern, SCRIPT.read_text(), re.MULTILINE
    ):
        if kind == "def":
            sort, body = ("Int", text.partition("=")[2]) if result else ("Bool", text)
            body = Translator(body).expression()
            definitions += f"(define-fun {name} (({parameter} Int)) {sort} {body})"
            continue
        # The outermost variables become constants, as a user of a solver would write them.
        translator = Translator(text)
        is_existential = translator.tokens.pop(0) == "E"
        names = translator.names()
        body = translator.expression()
        declarations = "".join(f"(declare-const {name} Int)" for name in names)
        goal = body if is_existential else f"(not {body})"
        query = f"{definitions}{declarations}(assert {are_natural(names)})(assert {goal})"
        facts.append(Fact(name, query, is_existential))
    return facts


@dataclass(order=True)
class Answer:
    seconds: float
    verdict: bool


def ask_solver(program: str, fact: Fact, limit: float) -> Answer | None:
    """The fastest of a few runs; None if the solver gives up or takes too long."""
    answers = []
    for _ in range(RUNS):
        try:
            output = subprocess.run(
                [sys.executable, "-c", program],
                input=fact.query,
                stdout=subprocess.PIPE,
                text=True,
                timeout=limit,
                check=True,
            ).stdout.split()
        except subprocess.TimeoutExpired:
            return None
        if output[0] not in ("sat", "unsat"):
            return None
        verdict = (output[0] == "sat") == fact.is_true_if_satisfiable
        answers.append(Answer(float(output[-1]), verdict))
        if answers[-1].seconds > 1:
            break
    return min(answers)


def ask_walnut(binary: str, limit: float) -> dict[str, Answer]:
    answers: dict[str, Answer] = {}
    for _ in range(RUNS):
        with tempfile.TemporaryDirectory() as home:
            command = [binary, "--json", f"--timeout={limit}s", f"--home-dir={home}", str(SCRIPT)]
            output = subprocess.run(command, capture_output=True, text=True, check=False).stdout
        for report in map(json.loads, output.splitlines()):
            if report["verdict"] is not None:
                answer = Answer(report["time"], report["verdict"])
                answers[report["name"]] = min(answer, answers.get(report["name"], answer))
    return answers


def remark(ours: Answer | None, theirs: list[Answer]) -> str:
    if ours is None:
        return "UNFINISHED"
    if any(answer.verdict != ours.verdict for answer in theirs):
        return "A VERDICT DIFFERS"
    if theirs and ours.seconds > FACTOR * min(theirs).seconds + ALLOWANCE:
        return "SLOWER"
    return ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--limit", type=float, default=10, help="seconds for one fact")
    options = parser.parse_args()
    all_ours = ask_walnut(options.binary, options.limit)
    print(f"| Fact | Ours, ms | {' | '.join(SOLVERS)} | |")
    print("|---" * (len(SOLVERS) + 3) + "|")
    for fact in read_facts():
        ours = all_ours.get(fact.name)
        theirs = [ask_solver(program, fact, options.limit) for program in SOLVERS.values()]
        cells = [f"{1000 * each.seconds:,.1f}" if each else "-" for each in [ours, *theirs]]
        finished = [answer for answer in theirs if answer]
        print(f"| `{fact.name}` | {' | '.join(cells)} | {remark(ours, finished)} |", flush=True)


if __name__ == "__main__":
    main()
