import signal

import pytest
import walnut_prover


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # Pictures must not depend on whether Graphviz is installed.
    monkeypatch.setenv("WALNUT_DOT", "")


@pytest.fixture(autouse=True)
def usual_interrupts():
    """A shell's `&` has Ctrl-C ignored, and Sage's handler does not heed a simulated one."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def session():
    session = walnut_prover.Session()
    session.run('def same "Ak k<n => T[i+k]=T[j+k]";')
    return session


@pytest.fixture
def endless():
    """A sentence whose automaton has a state for each of 10^12 remainders."""
    return "An n%1000003=0 => Em m>n & m%999983=1 & m%9973=5 & T[m]=RS[n]"


@pytest.fixture
def partial(session, tmp_path):
    """The word whose letter is the last binary digit, but which has none at 0."""
    file = tmp_path / "Word Automata Library" / "PARTIAL.txt"
    file.parent.mkdir()
    states = "0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 2\n1 -> 1\n2 0\n0 -> 2\n1 -> 1\n"
    file.write_text(f"msd_2\n{states}# walnut: no letter in states 0\n")
    return session.word("PARTIAL")
