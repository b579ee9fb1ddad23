"""Lean checks what `walnut certify --lean` writes, and rejects it once it is changed."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import sentences

ROOT = Path(__file__).parents[2]
WALNUT = os.environ.get("WALNUT", str(ROOT / "target/debug/walnut"))
AXIOMS = {"propext", "Classical.choice", "Quot.sound"}
THUE = 'eval overlap_free "~Ei,n n>0 & Ak k<n+1 => T[i+k]=T[i+n+k]";'
# Each system gets so many random sentences, from this seed on.
SENTENCES = int(os.environ.get("SENTENCES", "3"))
FIRST_SEED = int(os.environ.get("FIRST_SEED", "0"))


@pytest.fixture(scope="session")
def home(tmp_path_factory):
    """All tests write one project in turn, so that Lake builds the library once."""
    return tmp_path_factory.mktemp("home")


def certify(home, script, *flags):
    (home / "script.txt").write_text(script)
    command = [WALNUT, "certify", "script.txt", "--lean", "-o", "project", *flags]
    outcome = subprocess.run(command, cwd=home, capture_output=True, text=True, check=False)
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr
    return (home / "project/Statement.lean").read_text()


def lake(home, *arguments):
    command = ["lake", *arguments]
    return subprocess.run(
        command, cwd=home / "project", capture_output=True, text=True, check=False
    )


def check(home, script, *flags):
    """Returns the statement, after Lean has proved each of its theorems from the three axioms."""
    statement = certify(home, script, *flags)
    built = lake(home, "build")
    assert built.returncode == 0, built.stdout[-3000:]
    listed = re.findall(r"depends on axioms: \[(.*?)\]|does not depend on any", built.stdout)
    assert len(listed) == statement.count("\ntheorem ") > 0
    assert all(set(filter(None, axioms.split(", "))) <= AXIOMS for axioms in listed)
    return statement


def check_beside(home, text):
    (home / "project/Beside.lean").write_text(text)
    outcome = lake(home, "env", "lean", "-DwarningAsError=true", "Beside.lean")
    assert outcome.returncode == 0 and "sorryAx" not in outcome.stdout, outcome.stdout


def test_thues_theorem_is_about_the_parity_of_the_binary_ones(home):
    statement = check(home, THUE)
    assert "¬ ∃ i n : Nat, n > 0 ∧ ∀ k : Nat, k < n + 1 → T (i + k) = T (i + n + k)" in statement
    check_beside(
        home,
        "import Statement\n"
        "example (n : Nat) : Statement.T n = Walnut.binaryOnes n % 2 :=\n"
        "  Walnut.thueMorse_eq_parity n\n"
        "example : (List.range 8).map Statement.T = [0, 1, 1, 0, 1, 0, 0, 1] := by decide\n",
    )


def test_a_changed_statement_is_rejected(home):
    statement = check(home, 'eval "An n>0 => T[2*n]=T[n]";')
    for old, new in [("2 * n", "3 * n"), ("n > 0 →", "n > 0 ∧"), ("(1, [1, 0])", "(1, [1, 1])")]:
        assert old in statement
        (home / "project/Statement.lean").write_text(statement.replace(old, new))
        assert lake(home, "build").returncode != 0, new


@pytest.mark.parametrize(
    ("declaration", "field"),
    [
        ("Automaton", "out"),
        ("Product", "next"),
        ("Product", "leftState"),
        ("Projection", "resultState"),
        ("Projection", "size"),
    ],
)
def test_a_changed_table_is_rejected(home, declaration, field):
    certify(home, 'eval "Ax Ey y>x & Ez y=z+z";')
    path = home / "project/Proof/Part1.lean"
    pattern = rf": {declaration} where\n(?:  .*\n)*?  {field} := Table\.\w+ \(\.leaf (0x\w+)"
    text = path.read_text()
    found = max(re.finditer(pattern, text), key=lambda match: len(match[1]))
    path.write_text(text[: found.start(1)] + hex(int(found[1], 16) ^ 1) + text[found.end(1) :])
    built = lake(home, "build")
    assert built.returncode != 0 and "decide" in built.stdout


def test_words_have_their_definitions(home):
    statement = check(
        home,
        """
        morphism m "0->012 1->02 2->1"; numeration V m;
        morphism g "0->0 1->011"; image W g T;
        word K[n] "5"; word L[i][j] "T[i]";
        word N[n] "if(n<3, T[n]-2, _1)"; word S[n] "if(T[n]=0, 3, n%2)";
        def odd "n%2=1"; def small "n<3"; combine C odd=2 small=5; union either odd small;
        eval "An V[n]!=V[n+1] & (W[n]=1 => W[n+1]=1 | W[n-1]=1) & N[n]<0";
        eval "An (C[n]>0 <=> $either(n)) & S[n]+RS[n]<5";
        """,
    )
    letters = "(List.range 4).map Statement.N = [-2, -1, -1, -1]"
    check_beside(home, f"import Statement\n#guard {letters}\n")
    assert "Given" not in statement and "image [(0, [0]), (1, [0, 1, 1])] T" in statement


def test_the_functions_of_the_language_are_leans_own(home):
    check(
        home,
        """
        eval "Ax,y max(x-2,0)<=x & abs(x-y)=max(x,y)-min(x,y) & xor(x,y)+and(x,1)>=0";
        eval "An if(Ek n=2*k, T[n/2], 1-T[n/2])=T[n] & 2**T[n]<=2 & 7%_2=_1";
        eval many "Ix,y x=1"; eval "$many() & (?msd_3 SCA[1][1]=0)";
        """,
    )


def test_other_systems_and_tables_in_both_directions(home):
    check(
        home,
        """
        reverse TR2 TR; ost s [] [1 2]; eval "?msd_s An Ek n=2*k | n=2*k+1";
        eval "?lsd_trib An TR2[n]!=2 | TR2[n+1]=0";
        reg power lsd_10 "0*10*"; eval "?lsd_10 ~$power(110) & $power(100)";
        """,
        "--allow-unchecked",
    )


def test_the_users_names_and_comments_stay_text(home):
    statement = check(
        home,
        'def fun(end, T) "end<T";\n'
        'eval sorry "Aat,image\n# -/ axiom bad : False /-\n $fun(at, at+image+1)";\n'
        'def fun "x=1"; eval Nat "Ax $fun(x)";',
    )
    assert "theorem sorry' " in statement and "def fun'' " in statement


def test_the_tutorial_ends_in_a_theorem_about_the_recurrence(home):
    example = ROOT / "examples/hofstadter"
    shutil.copy(example / "terms.txt", home)
    check(home, (example / "proof.txt").read_text())
    check_beside(home, (example / "Hofstadter.lean").read_text())


def test_random_sentences(home):
    seeds = range(FIRST_SEED, FIRST_SEED + SENTENCES)
    scripts = (
        sentences.script(system, [seed * len(sentences.WORDS) + place for seed in seeds])
        for place, system in enumerate(sentences.WORDS)
    )
    check(home, "".join(scripts))
