import functools
import itertools

import pytest
from walnut_prover import WalnutError


@functools.cache
def hofstadter(n):
    return n and n - hofstadter(hofstadter(n - 1))


def test_a_word_is_guessed_from_a_list(session):
    word = session.guess("W", [n.bit_count() % 2 for n in range(200)])
    assert (word.states, word.systems) == (2, ("msd_2",))
    assert session.decide("An W[n]=T[n]")


def test_a_function_is_guessed_from_a_function_and_then_proved(session):
    graph = session.guess("$g", hofstadter)
    assert graph(n=10**12, value=618033988750)
    assert session.decide("?msd_fib An,x,y ($g(n,x) & $g(x,y)) => $g(n+1,(n+1)-y)")


def test_what_can_be_called_and_iterated_is_called(session):
    class Polynomial(list):
        def __call__(self, n):
            return self[0] + self[1] * n

    assert session.guess("$f", Polynomial([1, 2]), system="msd_2", length=500)(1000, 2001)


def test_an_endless_iterator_gives_as_many_terms_as_are_asked_for(session):
    terms = (n % 3 for n in itertools.count(1))
    assert session.guess("W", terms, system="lsd_2", first=1, length=300)[:5] == [0, 1, 2, 0, 1]
    assert next(terms) == 301 % 3


def test_a_refused_guess_leaves_no_older_one(session):
    session.guess("W", [0] * 100)
    with pytest.raises(WalnutError, match="too few terms"):
        session.guess("W", [1, 2])
    with pytest.raises(WalnutError, match="definition failed"):
        session.word("W")


@pytest.mark.parametrize(
    ("name", "terms", "error", "message"),
    [
        ("W", [0, 1, 0.5], TypeError, "n = 2"),
        ("W", [1 << 63] * 100, WalnutError, "too large for a letter"),
        ("W", {0: 1, 1: 0}, TypeError, "list"),
        ("../W", [0] * 100, WalnutError, "a name"),
        ([0] * 100, "W", TypeError, "name comes first"),
    ],
)
def test_bad_input_is_named(session, name, terms, error, message):
    with pytest.raises(error, match=message):
        session.guess(name, terms)


def test_terms_may_have_any_size(session):
    session.guess("$f", lambda n: int(f"{n:b}", 36), length=20_000, system="msd_2 msd_36")
    assert (1 << 14, 36**14) in session.automaton("$f")


def test_words_are_made_from_their_definitions(session):
    session.run('series C lsd_2 64 "y = 1 + x*y^2"; beatty b "sqrt(7)";')
    session.run('morphism g "0->011 1->0 2->01"; image W g TR;')
    assert session.word("C")[:7] == [1, 1, 2, 5, 14, 42, 4]
    assert session.automaton("$b")(10**18, 2645751311064590590)
    assert session.word("W")[:4] == [0, 1, 1, 0]
