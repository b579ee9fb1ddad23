import pickle

import pytest
from walnut_prover import Session, WalnutError, WalnutWarning


def test_a_sentence_is_true_or_false_with_its_evidence(session):
    answer = session.decide("An n>5 => Ex,y n=4*x+7*y")
    assert (bool(answer), answer.counterexample, answer.witness) == (False, {"n": 6}, None)
    answer = session.decide(f"En n>{1 << 100}")
    assert (bool(answer), answer.witness) == (True, {"n": (1 << 100) + 1})


def test_a_script_reports_on_each_command(session):
    even, theorem = session.run('def even "Ek n=2*k";\neval "An $even(2*n)";')
    assert (even.name, even.states, even.automaton.first(3)) == ("even", 2, [0, 2, 4])
    assert (theorem.command, theorem.verdict) == ('eval "An $even(2*n)"', True)
    with pytest.raises(TypeError, match="no verdict"):
        bool(even)


def test_an_error_shows_its_place_and_stops_the_script(session):
    with pytest.raises(WalnutError) as caught:
        session.run('def a "n=1";\neval "$sane(0,0,0)";\ndef b "n=2";')
    error = pickle.loads(pickle.dumps(caught.value))
    assert '2 | eval "$sane(0,0,0)";' in str(error) and "^^^" in str(error)
    assert error.location[:2] == ("<script>", 2) and "same" in error.hint
    assert session.decide("$a(1)")
    with pytest.raises(WalnutError):
        session.decide("$b(2)")


def test_a_script_can_keep_going(session):
    failed, held = session.run('eval "1="; eval "1=1";', keep_going=True)
    assert isinstance(failed.error, WalnutError) and held
    with pytest.raises(WalnutError):
        bool(failed)


@pytest.mark.parametrize(
    "call",
    [
        lambda session: session.run('eval "Ex y=1";'),
        lambda session: session.decide("Ex 1=1"),
        lambda session: session.automaton("Ex y=1"),
        lambda session: session.count("n", "Ex y<n"),
        lambda session: session.standalone("c", "Ex y=1"),
    ],
)
def test_a_warning_points_at_its_caller(session, call):
    with pytest.warns(WalnutWarning, match="never used") as caught:
        call(session)
    assert [warning.filename for warning in caught] == [__file__]


def test_only_a_session_with_a_home_writes(session, tmp_path):
    with pytest.warns(WalnutWarning, match="nothing was exported"):
        session.run("export T svg;")
    assert list(tmp_path.iterdir()) == []
    Session(tmp_path).run('def seven "n=7";')
    assert list(Session(home=str(tmp_path)).automaton("$seven")) == [7]


def test_an_edited_file_is_read_again_and_definitions_stay(session, tmp_path):
    file = tmp_path / "Word Automata Library" / "W.txt"
    file.parent.mkdir()
    session.run("ost golden [0] [1];")
    for letter in [3, 44]:
        file.write_text(f"msd_2\n0 {letter}\n0 -> 0\n1 -> 0\n")
        assert session.word("W")[9] == letter
    assert session.decide("$same(0,3,2)")
    assert session.decide("?msd_golden 1+1=2")


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"home": "missing"}, FileNotFoundError),
        ({"timeout": 0}, ValueError),
        ({"timeout": float("nan")}, ValueError),
        ({"max_memory": "much"}, ValueError),
        ({"threads": 0}, ValueError),
    ],
)
def test_bad_options_are_refused(options, error):
    with pytest.raises(error):
        Session(**options)


def test_a_standalone_checker_has_its_function(session):
    assert "pub fn is_evil(n: u64) -> bool" in session.standalone("rust", "is_evil(n): T[n]=0")
