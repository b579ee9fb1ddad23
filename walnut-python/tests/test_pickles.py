import copy
import json
import multiprocessing
import operator
import pickle
import zlib
from pathlib import Path

import pytest
from walnut_prover import BudgetError, Predicate, Session, WalnutError, WalnutWarning

SAMPLES = Path(__file__).parent / "pickles"


def reopened(value, protocol=None):
    return pickle.loads(pickle.dumps(value, protocol))


def facts(automaton):
    return type(automaton), automaton.systems, automaton.transitions(), automaton.outputs()


@pytest.mark.parametrize(
    "text", ["y=2*x", "?lsd_fib n%3=1", "?msd_neg_2 n<0", "n<0", "1=1", "1=2", "$signs", "$padded"]
)
@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
def test_a_predicate_comes_back_the_same(session, text, protocol):
    session.run('reg signs {-1,1} "1*"; reg padded msd_2 "01";')
    original = session.automaton(text)
    back = reopened(original, protocol)
    assert facts(back) == facts(original)
    assert (back.arguments, back.first(9)) == (original.arguments, original.first(9))


def test_a_word_comes_back_with_its_gaps(session, partial):
    for word in [partial, session.word("SCA"), session.word("F")]:
        assert facts(reopened(word)) == facts(word)
    assert reopened(partial)[:4] == [None, 1, 0, 1]


@pytest.mark.parametrize(
    ("parameters", "text", "index", "value"),
    [
        ("b a", "?lsd_3 a<=i & i<b", (10**30, 1), 10**30 - 1),
        ("n", "i<n & n<i", 5, 0),
        ("", "i<5", (), 5),
    ],
)
def test_a_count_comes_back_the_same(session, parameters, text, index, value):
    original = session.count(parameters, text)
    back = reopened(original)
    assert back[index] == value
    for name in ["arguments", "systems", "initial", "matrices", "terminal"]:
        assert getattr(back, name) == getattr(original, name)


def test_a_report_comes_back_the_same(session):
    script = f"""def p "n<3"; word W[n] "T[n+1]"; eval "An n!={1 << 99}"; eval "$sane(1)";
                 reg signs {{-1,1}} "11"; eval "En $signs(n)";"""
    reports = session.run(script, keep_going=True)
    reports[0].witness = {"n": -(1 << 20_000)}
    reports += Session(timeout=0.01).run('reg a msd_2 ".*1.{40}";', keep_going=True)
    for original, back in zip(reports, reopened(reports), strict=True):
        for name, value in vars(original).items():
            if name == "automaton" and value is not None:
                assert facts(back.automaton) == facts(value)
            elif name == "error" and value is not None:
                assert (repr(back.error), vars(back.error)) == (repr(value), vars(value))
            else:
                assert getattr(back, name) == value
    assert isinstance(back.error, BudgetError)


def test_a_pickle_holds_its_own_number_systems(session, tmp_path):
    session.run("ost s [0] [1 2];")
    values = session.automaton("?lsd_s y=x+7"), session.count("n", "?msd_s i<2*n")
    pickled = pickle.dumps(values)
    Session(tmp_path).run("ost s [0] [3 3];")
    plus_seven, double = pickle.loads(pickled)
    assert (10**20, 10**20 + 7) in plus_seven and double[10**20] == 2 * 10**20


def test_a_system_that_is_not_understood_stays_so(tmp_path):
    adder = tmp_path / "Custom Bases" / "msd_fib_addition.txt"
    adder.parent.mkdir()
    adder.write_text("{0,1} {0,1} {0,1}\n0 1\n0 0 0 -> 0\n0 1 1 -> 0\n1 0 1 -> 0\n1 1 0 -> 0\n")
    with pytest.warns(WalnutWarning):
        pickled = pickle.dumps(Session().automaton("?msd_fib n=1"))
    adder.unlink()
    assert list(pickle.loads(pickled)) == [(1,)]


@pytest.mark.parametrize("copier", [copy.copy, copy.deepcopy])
def test_a_copy_is_its_own_object(session, copier):
    pairs = session.automaton("y=2*x")
    copied = copier(pairs)
    copied.arguments = ("a", "b")
    assert copied(a=1, b=2) and pairs(x=1, y=2)
    assert copier(session.word("T"))[7] == 1 and copier(session.count("n", "i<n"))[7] == 7
    answer = session.decide("An n<3")
    assert copier(answer).counterexample == {"n": 3}
    assert (copier(answer).counterexample is answer.counterexample) == (copier is copy.copy)


WORKER = """
from walnut_prover import Session

def work(k):
    session = Session()
    session.run(f'ost s [0] [{k} 2];')
    (report,) = session.run(f'def p "?msd_s n%{k}=0";')
    return report, session.automaton("$p"), session.word("T"), session.count("n", f"i<{k}*n")
"""


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_pool_returns_and_takes_them(method, tmp_path, monkeypatch):
    (tmp_path / "pool_worker.py").write_text(WORKER)
    monkeypatch.syspath_prepend(tmp_path)
    from pool_worker import work

    with multiprocessing.get_context(method).Pool(2) as pool:
        results = pool.map_async(work, [2, 3]).get(timeout=300)
        for k, (report, multiples, word, count) in enumerate(results, 2):
            assert report.automaton.first(3) == multiples.first(3) == [0, k, 2 * k]
            assert (word[7], count[10]) == (1, 10 * k)
        assert pool.apply_async(operator.contains, (multiples, 3**50)).get(timeout=300)


def test_the_pickles_of_each_format_open():
    """These files are as users have them. Never write them again."""
    stored = pickle.loads((SAMPLES / "format_1.pickle").read_bytes())
    assert stored["predicate"].arguments == ("x", "y") and (10**9, 10**9 + 7) in stored["predicate"]
    assert stored["word"][:4] == [None, 1, 0, 1]
    assert (stored["count"][10**9], stored["constant"][()]) == (2 * 10**9, 5)
    defined, refuted, failed = stored["reports"]
    assert (defined.name, list(defined.automaton)) == ("p", [0, 1, 2])
    assert not refuted and refuted.counterexample == {"n": 1 << 70}
    assert "unknown" in failed.error.message and failed.error.location[1] == 1

    unnumbered = pickle.loads((SAMPLES / "unnumbered_report.pickle").read_bytes())
    assert not unnumbered and unnumbered.counterexample == {"n": 3}


def opened(state):
    predicate = object.__new__(Predicate)
    predicate.__setstate__(state)
    return predicate


def test_a_later_format_asks_for_an_upgrade():
    with pytest.raises(WalnutError, match="format 2, which is from a later release; upgrade"):
        opened((2, "anything", "at all"))


def test_damage_never_opens_as_another_predicate(session):
    original = session.automaton("n%3=0")
    format, data = original.__getstate__()
    for place in range(len(data)):
        for damaged in [data[:place], data[:place] + bytes([data[place] ^ 4]) + data[place + 1 :]]:
            try:
                assert facts(opened((format, damaged))) == facts(original)
            except WalnutError as error:
                assert error.message == "this pickled Predicate is damaged"


@pytest.mark.parametrize(
    "change",
    [
        lambda fields: fields.pop("text"),
        lambda fields: fields.update(text="msd_s\n0 1\n0 -> 9\n"),
        lambda fields: fields.update(systems=[]),
        lambda fields: fields.update(arguments=["n", "m"]),
        lambda fields: fields["systems"][0].update(adder="true"),
        lambda fields: fields["systems"][0].update(valid="msd_s\n0 1\n"),
    ],
)
def test_faulty_fields_are_damage(session, change):
    session.run("ost s [0] [1 2];")
    format, data = session.automaton("?msd_s n<5").__getstate__()
    fields = json.loads(zlib.decompress(data))
    change(fields)
    with pytest.raises(WalnutError, match="is damaged"):
        opened((format, zlib.compress(json.dumps(fields).encode())))
