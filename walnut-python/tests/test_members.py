import bisect
import copy
import random

import pytest
from walnut_prover import BudgetError, Session, WalnutError

FAMILIES = ["2", "10", "fib", "trib", "pell", "s", "neg_2", "neg_3", "neg_fib"]
SETS = {
    "n%7=3": lambda n: n % 7 == 3,
    "n<40 & n%3!=0": lambda n: n < 40 and n % 3 != 0,
    "n=0 | n=77": lambda n: n in (0, 77),
    "n!=n": lambda n: False,
}


@pytest.mark.parametrize("direction", ["msd", "lsd"])
@pytest.mark.parametrize("family", FAMILIES)
def test_the_ordered_queries_agree_with_a_list(session, direction, family):
    session.run("ost s [0] [1 2];")
    least = -100 if family.startswith("neg") else 0
    for text, holds in SETS.items():
        predicate = session.automaton(f"?{direction}_{family} {text}")
        members = [n for n in range(least, 200) if holds(n)]
        natural = [n for n in members if n >= 0]
        for n in range(-60, 90):
            assert predicate.count_below(n) == bisect.bisect_left(natural, n)
            assert predicate.next_from(n) == next((m for m in members if m >= n), None)
        assert [predicate.nth(rank) for rank in range(28)] == (natural + [None] * 28)[:28]


@pytest.mark.parametrize("system", ["msd_2", "lsd_3", "lsd_fib", "msd_neg_2", "lsd_neg_fib"])
def test_integers_may_have_any_size(session, system):
    predicate = session.automaton(f"?{system} n%7=3")
    seeded = random.Random(1)
    for bits in [63, 64, 65, 300]:
        rank = seeded.getrandbits(bits)
        member = 7 * rank + 3
        assert predicate.nth(rank) == member == predicate.next_from(member - 6)
        assert (predicate.count_below(member), predicate.count_below(member + 1)) == (
            rank,
            rank + 1,
        )


def test_a_sparse_set_is_not_searched(session):
    # This pattern accepts no padding.
    session.run('reg power msd_2 "10*";')
    powers = session.automaton("$power")
    assert powers.nth(3000) == 1 << 3000 == copy.deepcopy(powers).next_from((1 << 2999) + 1)


def test_a_member_that_is_too_long_meets_the_budget():
    with pytest.raises(BudgetError):
        Session(timeout=0.2).automaton("P2[n]=1").nth(10**20)


def test_what_has_no_order_is_refused(session):
    session.run('reg signs {-1,1} "1*";')
    with pytest.raises(WalnutError, match="not known to spell integers"):
        session.automaton("$signs").nth(0)
    with pytest.raises(TypeError, match="1 argument, not 2"):
        session.automaton("x<y").count_below(3)
    with pytest.raises(ValueError, match="negative"):
        session.automaton("n>0").nth(-1)
