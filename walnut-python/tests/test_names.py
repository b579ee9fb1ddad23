import pickle

import pytest
from walnut_prover import Session, WalnutError


def test_a_predicate_or_word_can_be_given_a_name(session, tmp_path):
    odd_gap = session.automaton("x<y") & ~session.automaton("Ek y=x+2*k")
    other = Session(tmp_path)
    assert other.define("gap", odd_gap)(x=1, y=4)
    assert other.define("W", session.word("RS"))[3] == 1
    other.define("$sure", session.automaton("1=1"))
    assert other.automaton("$gap").arguments == ("x", "y")
    assert Session(tmp_path).decide("An $gap(n, n+3) & ~$gap(n, n+2) & W[n]=RS[n]")
    assert list(other.automaton("$sure")) == [()]


def test_a_custom_system_must_be_the_same_in_the_session(session):
    session.run("ost s [0] [1 2];")
    small = pickle.loads(pickle.dumps(session.automaton("?lsd_s n<9")))
    session.define("small", small)
    assert session.decide("?lsd_s An $small(n) <=> n<=8")

    other = Session()
    with pytest.raises(WalnutError, match="system"):
        other.define("small", small)
    other.run('ost s [0] [2 1]; def small "n=0";')
    with pytest.raises(WalnutError, match="both called lsd_s"):
        other.define("small", small)
    with pytest.raises(WalnutError, match="definition failed"):
        other.automaton("$small")


def test_only_a_name_and_an_automaton_will_do(session):
    for name, automaton in [("../p", session.automaton("n=1")), ("$W", session.word("T"))]:
        with pytest.raises(WalnutError, match="a name"):
            session.define(name, automaton)
    for wrong in ["n=1", session.count("n", "i<n")]:
        with pytest.raises(TypeError, match="a Predicate or a Word"):
            session.define("p", wrong)


def test_a_definition_keeps_its_argument_names(session):
    assert session.automaton("$same")(n=2, i=0, j=3)
    session.run('def p(y, x) "y=2*x"; word p[k] "T[k]";')
    assert session.automaton("$p").arguments == ("y", "x")
    session.run('def p "b=2*a";')
    assert session.automaton("$p").arguments == ("a", "b")
    session.run('reg p msd_2 msd_2 "[0,0]*";')
    assert session.automaton("$p").arguments == ()
    session.guess("$f", lambda n: n // 2, length=200, system="msd_2")
    assert session.automaton("$f").arguments == ("n", "value")


def test_an_edited_file_loses_the_names_and_the_others_keep_theirs(tmp_path):
    session = Session(tmp_path)
    session.run('def p "x<y"; def q "a=b";')
    Session(tmp_path).run('def p(y, x) "x+10<y";')
    assert session.automaton("$p").arguments == ()
    assert session.automaton("$q").arguments == ("a", "b")
