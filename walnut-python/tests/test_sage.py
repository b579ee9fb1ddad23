"""With Sage's own words and integers, from `passagemath-combinat`."""

import pytest
from walnut_prover import WalnutWarning


@pytest.fixture
def sage():
    """Imported late, since its memory would count against the budgets of other tests."""
    return pytest.importorskip("sage.all__sagemath_combinat")


def test_an_infinite_word_is_guessed_from_its_beginning(session, sage):
    assert session.guess("W", sage.words.ThueMorseWord()).states == 2
    assert session.decide("An W[n]=T[n]")
    session.guess("W", sage.words.FibonacciWord(), length=sage.Integer(500))
    assert session.decide("?msd_fib An W[n]=F[n]")


def test_a_finite_word_is_taken_whole(session, sage):
    # Only the terms after the first 10,000 tell this word from the one of zeros.
    terms = sage.Word([0] * (1 << 14) + [1] * (1 << 16))
    with pytest.warns(WalnutWarning, match="of the 81920 terms"):
        session.guess("W", terms, system="msd_2")
    assert session.decide("An W[n]=1 <=> n>=16384")


class Vector:
    """What matters here of Sage's vectors, which need a far larger package."""

    def __init__(self, entries):
        self.entries = list(entries)

    def __len__(self):
        return len(self.entries)

    def __getitem__(self, index):
        return self.entries[index]

    def __call__(self, *arguments):
        return Vector(entry(*arguments) for entry in self)

    def dot_product(self, other):
        return sum(left * right for left, right in zip(self, other, strict=True))


@pytest.fixture(params=["imitated", "real"])
def vector(request, sage):
    if request.param == "real":
        return pytest.importorskip("sage.all__sagemath_modules").vector
    return lambda entries: Vector(map(sage.Integer, entries))


def test_a_vector_is_a_tuple_or_many_arguments(session, sage, vector):
    double = session.automaton("y=2*x")
    assert vector([3, 6]) in double and vector([6, 3]) not in double
    assert double(vector([1, 2]), vector([2, 5])) == [True, False]
    assert session.word("T")[vector([1, 3, 1 << 70])] == [1, 0, 1]
    assert session.word("SCA")[vector([1, 1])] == 0
    assert session.guess("W", vector([0, 1] * 50))[sage.Integer(1001)] == 1


def test_a_bound_is_one_of_sages_algebraic_numbers(session, sage):
    reals = pytest.importorskip("sage.all__sagemath_flint").AA
    assert reals(session.density("?msd_fib F[n]=1").liminf) == (3 - reals(5).sqrt()) / 2
