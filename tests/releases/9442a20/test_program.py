"""A program that uses each public name of the release's Python package."""

import itertools
from pathlib import Path

import pytest
import walnut_prover
from walnut_prover import (
    Automaton,
    BudgetError,
    Count,
    Predicate,
    Report,
    Session,
    WalnutError,
    WalnutWarning,
    Word,
)


@pytest.fixture
def session(tmp_path):
    return Session(tmp_path, timeout=600, max_memory="4G", threads=1, literal=False)


def test_reports_have_their_facts(session, tmp_path):
    less, faulty = session.run('def less "b<a"; eval "RSS[0]=0";', keep_going=True)
    assert isinstance(less, Report)
    assert (less.command, less.name, less.states) == ('def less "b<a"', "less", 2)
    assert less.verdict is less.error is None
    assert less.output.startswith("less") and less.seconds >= 0
    assert less.automaton.arguments == ("a", "b")
    assert (tmp_path / "Automata Library" / "less.txt").exists()
    assert "RSS" in faulty.error.message and "RS" in faulty.error.hint
    assert faulty.error.location[1:] == (1, 23)

    answer = session.decide("An n>5 => Ex,y n=4*x+7*y")
    assert not answer and answer.counterexample == {"n": 6}
    assert session.decide("En 2*n=12").witness == {"n": 6}


def test_failures_raise_and_doubts_warn(session):
    with pytest.raises(WalnutError):
        session.run('eval "n=";')
    with pytest.warns(WalnutWarning):
        session.decide("Ex 1=1")
    with pytest.raises(BudgetError):
        Session(timeout=0.05).run('reg a msd_2 ".*1.{40}";')
    assert issubclass(BudgetError, WalnutError)


def test_predicates_answer(session):
    pairs = session.automaton("x + 2*y = 4")
    assert isinstance(pairs, Predicate) and isinstance(pairs, Automaton)
    assert (2, 1) in pairs and pairs(2, 1) and pairs(y=0, x=4)
    assert list(pairs) == [(0, 2), (2, 1), (4, 0)] and pairs.first(1) == [(0, 2)]
    assert pairs and len(pairs) == pairs.size() == 3
    assert pairs.systems == ("msd_2", "msd_2")
    assert 3 << 200 in session.automaton("n%3=0")


def test_words_answer(session):
    thue = session.word("T")
    assert isinstance(thue, Word) and thue.states == 2
    assert (thue[7], thue[:4]) == (1, [0, 1, 1, 0])
    assert list(itertools.islice(thue, 3)) == [0, 1, 1]
    assert thue.transitions()[0, 1] == 1 and thue.outputs() == [0, 1]
    assert "</svg>" in thue.svg() and "tikzpicture" in thue.tikz()
    assert "digraph" in thue.graphviz()
    assert session.word("SCA")[1, :3] == [1, 0, 1]


def test_counts_answer(session):
    count = session.count("n", "i<n")
    assert isinstance(count, Count) and (count[9], count[:3]) == (9, [0, 1, 2])
    assert (count.arguments, count.systems) == (("n",), ("msd_2",))
    assert count.rank == len(count.initial) == len(count.terminal) == len(count.matrices[1]) == 2
    session.run('count c n "i<2*n";')
    assert session.saved_count("c")[4] == 8


def test_guesses_and_standalone_files_are_made(session):
    third = session.guess("$f", lambda n: n // 3, system="msd_2", first=1, length=300)
    assert third(n=3000, value=1000)
    assert session.guess("W", [0, 1] * 50)[1001] == 1
    assert "is_evil" in session.standalone("c", "is_evil: T[n]=0")
    assert "fn is_evil" in session.standalone("rust", "is_evil: T[n]=0")


def test_the_stored_home_opens():
    session = Session(Path(__file__).parent / "home")
    assert list(session.automaton("$P")) == [2]
    assert session.word("BACK")[4:7] == [0, None, 1]


def test_the_package_has_its_version_and_extension():
    assert walnut_prover.__version__[0].isdigit()
    assert callable(walnut_prover.load_ipython_extension)
