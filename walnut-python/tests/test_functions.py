import pickle
from math import isqrt

import numpy as np
import pytest
from walnut_prover import WalnutError


def test_a_guessed_function_is_called_as_in_the_language(session):
    def wythoff(n):
        return (n + isqrt(5 * n * n)) // 2

    function = session.guess("$a", wythoff, system="msd_fib")
    assert function(10**20) == function(n=10**20) == wythoff(10**20)
    assert pickle.loads(pickle.dumps(function))(10**200) == wythoff(10**200)
    assert function(np.arange(99)).tolist() == function(range(99)) == list(map(wythoff, range(99)))
    assert function(1, 1) is True and function(1, value=2) is False


@pytest.mark.parametrize("system", ["msd_2", "lsd_3", "lsd_fib", "msd_s", "msd_neg_2"])
def test_a_value_may_be_longer_than_its_arguments_or_missing(session, system):
    session.run("ost s [0] [1 2];")
    function = session.automaton(f"?{system} 2*z = 3*x + y + 20")
    for x in [-30, -1, 0, 1, 2, 77, 10**25]:
        for y in range(4):
            exists = (x + y) % 2 == 0 and (x >= 0 or "neg" in system)
            assert function(x, y=y) == ((3 * x + y + 20) // 2 if exists else None)


def test_a_predicate_of_one_argument_is_a_constant(session):
    assert session.automaton("3*n=12")() == 4 and session.automaton("3*n=13")() is None


def test_a_relation_is_refused_with_two_values(session):
    # It has one value at 0, but that must not be given.
    relation = session.automaton("y=x | (x>=100 & y=2*x)")
    for _ in range(2):
        with pytest.raises(WalnutError, match=r"both \(100, 100\) and \(100, 200\)"):
            relation(0)


def test_only_the_last_argument_of_a_call_may_be_left_out(session):
    total = session.automaton("x+y=z")
    for call in [lambda: total(1), lambda: total(x=1, z=3), lambda: (1, 2) in total]:
        with pytest.raises(TypeError, match="argument"):
            call()


def test_a_value_must_be_an_integer(session):
    session.run('reg signs msd_2 {-1,1} "[0,1]*";')
    with pytest.raises(WalnutError, match="not known to spell integers"):
        session.automaton("$signs")(0)
