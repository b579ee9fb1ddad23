import _thread
import itertools
import subprocess
import sys
import threading

import numpy as np
import pytest
from walnut_prover import WalnutError

# More than a chunk, and than it takes to get tables.
MANY = 20_000


def seeded(tracks, least=0):
    """Columns of integers of every length."""
    generator = np.random.default_rng(tracks)
    numbers = generator.integers(least, 1 << 63, (tracks, MANY))
    return numbers >> generator.integers(0, 64, (tracks, MANY))


def test_a_slice_and_an_array_have_the_letters_of_their_indices(session):
    thue = session.word("T")
    letters = [n.bit_count() % 2 for n in range(MANY)]
    assert thue[:MANY] == list(itertools.islice(thue, MANY)) == letters
    assert thue[MANY - 1 :: -7] == letters[::-7]
    assert thue[list(range(MANY))] == thue[range(MANY)] == letters
    found = thue[np.arange(MANY).reshape(100, -1).T]
    assert found.dtype == np.int64 and found.T.ravel().tolist() == letters
    assert thue[np.arange(0)].shape == (0,) and thue[[]] == [] and thue[np.array(7)] == 1


@pytest.mark.parametrize("name", ["RS", "F", "SCA", "SIGN", "OWN"])
def test_the_tables_of_a_word_agree_with_single_queries(session, name):
    session.run('word SIGN[n] "?lsd_neg_3 n>5 | n%3=1"; ost s [0] [1 2];')
    session.run('word OWN[n] "?lsd_s n%3=1";')
    word = session.word(name)
    columns = seeded(len(word.systems), -(1 << 63) if name == "SIGN" else 0)
    rows = columns.T[::40].tolist()
    assert word[tuple(columns)][::40].tolist() == [word[tuple(row)] for row in rows]


@pytest.mark.parametrize("name", ["F", "SIGN", "OWN"])
@pytest.mark.parametrize("first", [0, 10**15, (1 << 63) - 3 * MANY])
def test_close_indices_agree_with_single_queries(session, name, first):
    session.run('word SIGN[n] "?lsd_neg_3 n>5 & n%3=1"; ost s [0] [1 2];')
    session.run('word OWN[n] "?lsd_s n%3=1";')
    word = session.word(name)
    indices = first + seeded(1)[0] % (3 * MANY)
    assert word[indices][::97].tolist() == [word[n] for n in indices[::97]]


@pytest.mark.parametrize("least", [0, -(1 << 63)])
@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("?msd_fib a%7=3", lambda a: a % 7 == 3),
        ("?lsd_10 a<b", lambda a, b: a < b),
        ("?msd_neg_2 a+b<c", lambda a, b, c: a + b < c),
        ("a<b & c<d", lambda a, b, c, d: a < b and c < d),
        ("a<b & c<d & e>5", lambda a, b, c, d, e: a < b and c < d and e > 5),
    ],
)
def test_a_predicate_answers_for_each_row(session, text, holds, least):
    predicate = session.automaton(text)
    columns = seeded(len(predicate.systems), least)
    if len(columns) > 4:
        columns = columns[:, :500]
    rows = columns.T.tolist()
    expected = [holds(*row) and ("neg" in text or min(row) >= 0) for row in rows]
    found = predicate(*columns)
    assert found.dtype == bool and found.tolist() == expected
    listed = predicate(*columns.tolist())
    assert listed == expected and {type(truth) for truth in listed} == {bool}


def test_arguments_are_broadcast(session):
    less, carpet, n = session.automaton("x<y"), session.word("SCA"), np.arange(90)
    assert (less(y=n, x=n[:, None]) == (n[:, None] < n)).all()
    assert less(80, n).sum() == sum(less(80, range(90))) == 9
    assert carpet[n[:, None], n].tolist() == carpet[:90, :90]
    assert carpet[:90, 4] == carpet[n, 4].tolist() == [carpet[i, 4] for i in range(90)]
    assert carpet[np.array([[1, 1], [1, 2]])].tolist() == [0, 1]
    assert carpet[np.array([1, 1])] == carpet[[1, 1]] == 0
    with pytest.raises(ValueError, match="different lengths"):
        less([1, 2], [1, 2, 3])


@pytest.mark.parametrize("start", [(1 << 63) - 100, (1 << 63) - 50, 1 << 63, 1 << 64, 10**30])
def test_no_index_wraps(session, start):
    indices = range(start, start + 100)
    by_three = session.automaton("n%3=0")
    array = np.array(indices, np.uint64 if start < 1 << 64 else object)
    assert by_three(array).tolist() == by_three(indices) == [n % 3 == 0 for n in indices]
    assert session.word("T")[start : start + 100] == [n.bit_count() % 2 for n in indices]
    assert session.automaton("x<y")(start + 9, array).sum() == 90


@pytest.mark.parametrize("dtype", ["int8", "uint16", ">i4", ">i8", "uint64"])
def test_any_type_of_integers_will_do(session, dtype):
    assert session.word("RS")[np.arange(100).astype(dtype)].tolist() == session.word("RS")[:100]


def test_what_does_not_fit_makes_an_array_of_objects(session, partial):
    letters = partial[np.arange(MANY)[::-1]]
    assert letters.tolist()[::-1] == partial[:MANY] == [None] + [n % 2 for n in range(1, MANY)]
    square = session.count("n", "i<n & j<n")
    assert square[np.arange(4)].dtype == np.int64 and square[[3, 4]] == [9, 16]
    assert square[np.array([3, 3 << 30])].tolist() == [9, 9 << 60]


def test_a_finite_predicate_is_an_array_of_its_tuples(session):
    def array(text):
        return np.array(session.automaton(text))

    assert array("x+2*y=4").tolist() == [[0, 2], [2, 1], [4, 0]]
    assert array("n<3").tolist() == [0, 1, 2] and array("n<3").dtype == np.int64
    assert array("x<y & y<x").shape == (0, 2) and array("1=1").shape == (1, 0)
    assert array(f"n=1 | n={(1 << 63) + 1}").tolist() == [1, (1 << 63) + 1]
    assert np.array(session.automaton("n<3"), dtype=float).dtype == float
    assert np.array([2, 1]) in session.automaton("x+2*y=4")
    for endless in ["n>3", f"n<{1 << 40}"]:
        with pytest.raises(OverflowError):
            array(endless)
    session.run('reg signs {-1,1} "11";')
    with pytest.raises(WalnutError, match="integers"):
        array("$signs")


@pytest.mark.parametrize(
    ("indices", "error"),
    [
        (np.array([1, -1]), IndexError),
        ([1, -1], IndexError),
        (range(3, -2, -1), IndexError),
        (np.array([1.0]), TypeError),
        (np.array([True]), TypeError),
        (np.array([1, 0.5], object), TypeError),
        (np.ma.array([1, 2], mask=[True, False]), TypeError),
        ([0.5], TypeError),
        ({1, 2}, TypeError),
        ("", TypeError),
    ],
)
def test_bad_indices_are_refused(session, indices, error):
    with pytest.raises(error):
        session.word("T")[indices]


def test_a_long_batch_can_be_interrupted(session):
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        session.word("F")[1 << 62 : (1 << 62) + (1 << 30)]


def test_numpy_is_optional():
    program = """import sys, walnut_prover
assert sum(walnut_prover.Session().word("T")[:4096]) == 2048 and "numpy" not in sys.modules"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_list_of_tuples_is_read_by_rows_as_an_array_is(session):
    between = session.count(["a", "b"], "a<=x & x<b")
    rows = [(1, 5), (2, 9)]
    assert between[rows] == between[np.array(rows)].tolist() == [4, 7]
    assert between[[]] == []
    assert between[np.array([1, 10**30], dtype=object)] == 10**30 - 1
    with pytest.raises(TypeError, match="different lengths"):
        between[[(1, 5), 2]]


def test_a_set_is_no_tuple(session):
    with pytest.raises(TypeError, match="a set cannot"):
        assert {1, 8} in session.automaton("x<y")


def test_indices_that_take_no_memory_are_refused_if_their_answers_cannot_fit(session):
    thue = session.word("T")
    for indices in [range(10**30), np.broadcast_to(np.int8(1), (10**6, 10**6))]:
        with pytest.raises(OverflowError, match="more answers"):
            thue[indices]


def test_the_tuples_of_mixed_directions_are_not_listed_once_for_each_padding(session):
    mixed = session.automaton("x=3 & (?lsd_2 y=5)")
    assert repr(mixed).startswith("<Predicate(x, y), ")
    for query in [mixed.size, lambda: mixed.first(3)]:
        with pytest.raises(WalnutError, match="msd and lsd"):
            query()
