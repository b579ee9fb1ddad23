import itertools
import pickle

import pytest
from walnut_prover import Session, WalnutError

TEXTS = ["x%3=1", "y>2", "x+1=y", "z<y", "x+y=z"]


def facts(predicate):
    return predicate.arguments, predicate.systems, predicate.transitions(), predicate.outputs()


@pytest.mark.parametrize("system", ["msd_2", "lsd_3", "msd_fib", "lsd_pell", "msd_neg_2", "msd_s"])
def test_the_operators_give_the_automata_of_the_formulas(session, system):
    session.run("ost s [0] [1 2];")
    predicates = {text: session.automaton(f"?{system} {text}") for text in TEXTS}
    for (left, p), (right, q) in itertools.product(predicates.items(), repeat=2):
        assert facts(p & q) == facts(session.automaton(f"?{system} ({left}) & ({right})"))
        assert facts(p | ~q) == facts(session.automaton(f"?{system} ({left}) | ~({right})"))


def test_a_sentence_leaves_the_arguments_as_they_are(session):
    small, true = session.automaton("?msd_fib n<3"), session.automaton("1=1")
    assert facts(small & true) == facts(~true | small) == facts(small)
    assert facts(true | small) == facts(session.automaton("?msd_fib n=n"))
    assert facts(small & ~true) == facts(session.automaton("?msd_fib n!=n"))
    assert [list(p) for p in [true & true, true & ~true, ~true | true]] == [[()], [], [()]]


def test_a_side_that_has_all_the_names_gives_their_order(session):
    (report,) = session.run('def half(y, x) "y=2*x";')
    small = session.automaton("x<2")
    for both in [report.automaton & small, small & report.automaton]:
        assert (both.arguments, list(both)) == (("y", "x"), [(0, 0), (2, 1)])


def test_without_names_arguments_match_in_order(session):
    session.run('reg power msd_2 "10*";')
    power, small = session.automaton("$power"), session.automaton("n<6")
    assert ((power & small).arguments, list(power & small)) == (("n",), [1, 2, 4])
    assert list(small & ~power) == [0, 3, 5]
    assert (power | session.automaton("1=2")).first(3) == [1, 2, 4]
    with pytest.raises(WalnutError, match="1 argument and the other 2 arguments"):
        power & session.automaton("x<y")


def test_predicates_of_two_sessions_combine_if_their_systems_agree():
    def below(bound, period):
        session = Session()
        session.run(f"ost s [0] [{period}];")
        return pickle.loads(pickle.dumps(session.automaton(f"?msd_s n<{bound}")))

    assert list(below(5, "1 2") & ~below(3, "1 2")) == [3, 4]
    with pytest.raises(WalnutError, match="both called msd_s"):
        below(5, "1 2") | below(5, "2 1")


def test_what_does_not_fit_is_refused(session):
    binary = session.automaton("n<5")
    with pytest.raises(WalnutError, match="`n` is in msd_2 on the left, but in msd_fib"):
        binary & session.automaton("?msd_fib n<5")
    with pytest.raises(WalnutError, match="lsd order"):
        binary | session.automaton("?lsd_2 m<5")
    for other in [session.word("T"), {1}, 1]:
        with pytest.raises(TypeError):
            binary & other
