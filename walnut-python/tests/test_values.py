import itertools
from xml.etree import ElementTree

import pytest


def thue_morse(n):
    return n.bit_count() % 2


class ForeignInteger:
    """Like those of Sage and NumPy."""

    def __index__(self):
        return 6


def test_a_predicate_is_a_set_of_integers_of_any_size(session):
    orders = session.automaton("n>0 & Ei $same(i,i+n,n)")
    assert 3 << 200 in orders and 5 << 200 not in orders and -3 not in orders
    assert ForeignInteger() in orders
    assert orders.first(6) == [1, 2, 3, 4, 6, 8] and orders.size() is None
    assert repr(orders).startswith("<Predicate(n), 3 states in msd_2: {1, 2, 3, 4, 6,")
    with pytest.raises(OverflowError, match="infinite"):
        list(orders)
    for wrong in [2.0, "2", (1, 2)]:
        with pytest.raises(TypeError):
            assert wrong in orders


@pytest.mark.parametrize("system", ["msd_2", "lsd_3", "msd_fib", "lsd_fib"])
def test_iteration_goes_on_over_many_batches(session, system):
    multiples = session.automaton(f"?{system} n%7=3")
    assert list(itertools.islice(multiples, 3000)) == list(range(3, 21000, 7))


def test_tuples_follow_the_order_of_the_arguments(session):
    pairs = session.automaton("y+2*x=40")
    assert pairs.arguments == ("x", "y") and len(pairs) == 21
    assert sorted(pairs) == [(x, 40 - 2 * x) for x in range(21)]
    assert (1, 38) in pairs and pairs(y=38, x=1) and pairs(1, y=38) and not pairs(38, 1)
    with pytest.raises(TypeError, match="x, y"):
        pairs(x=1, z=38)
    assert range(1, 39, 37) in pairs
    session.run('reg power msd_2 "0*10*";')
    with pytest.raises(TypeError, match="no names"):
        session.automaton("$power")(n=1)


def test_two_sets_are_never_said_to_differ_unproved(session):
    even, also_even = session.automaton("n%2=0"), session.automaton("Ek n=2*k")
    assert even in {even, also_even} and even != 2
    with pytest.raises(TypeError, match="decide a sentence"):
        assert even == also_even


def test_a_predicate_is_true_if_it_has_a_value(session):
    truths = [bool(session.automaton(text)) for text in ["n<0", "n>9", "1=2", "1=1"]]
    assert truths == [False, True, False, True]
    assert list(session.automaton("1=1")) == [()]


def test_a_word_indexes_and_slices(session):
    word = session.word("T")
    terms = [thue_morse(n) for n in range(50)]
    for part in [slice(50), slice(7, 40, 3), slice(9, None, -1), slice(30, 4, -2), slice(5, 2)]:
        assert word[part] == terms[part]
    assert word[10**40] == thue_morse(10**40)
    assert list(itertools.islice(word, 50)) == terms
    assert word.transitions() == {(0, 0): 0, (0, 1): 1, (1, 0): 1, (1, 1): 0}


@pytest.mark.parametrize(
    ("use", "error"),
    [
        (lambda word: word[-1], IndexError),
        (lambda word: word[:-1], IndexError),
        (lambda word: word[3:], ValueError),
        (lambda word: word[::-1], ValueError),
        (lambda word: word[1, 2], TypeError),
        (lambda word: 2 in word, TypeError),
        (list, OverflowError),
        (lambda word: word[: 10**30], OverflowError),
    ],
)
def test_what_needs_an_end_is_refused(session, use, error):
    with pytest.raises(error):
        use(session.word("T"))


def test_indices_may_be_several_or_negative(session):
    assert session.word("SCA")[:3, :3] == [[1, 1, 1], [1, 0, 1], [1, 1, 1]]
    session.run('word SIGN[n] "?msd_neg_2 n>0";')
    assert session.word("SIGN")[-2:3] == [0, 0, 0, 1, 1]


def test_the_matrices_of_a_count_give_its_values(session):
    factors = session.count("n", "Aj j<i => ~$same(i,j,n)")
    assert factors[:8] == [1, 2, 4, 6, 10, 12, 16, 20]
    n = 10**30
    row = factors.initial
    for digit in f"{n:b}":
        columns = zip(*factors.matrices[int(digit)], strict=True)
        row = [sum(map(int.__mul__, row, column)) for column in columns]
    assert sum(map(int.__mul__, row, factors.terminal)) == factors[n]


def test_a_count_may_be_saved_or_have_two_parameters(session):
    session.run('count below n "i<n";')
    assert session.saved_count("below")[1 << 70] == 1 << 70
    assert session.count("a, b", "a<=i & i<b")[3, 10] == 7


def test_pictures_show_each_state(session):
    same = session.automaton("$same")
    texts = {element.text for element in ElementTree.fromstring(same._repr_svg_()).iter()}
    assert {str(state) for state in range(14)} <= texts
    assert same.tikz().count(r"\node[state") == 14
    assert session.automaton("?msd_10 n%23=0")._repr_svg_() is None
    large = session.automaton("n%1001=0")
    assert large._repr_svg_() is None and "1000 -> " in large.graphviz()
