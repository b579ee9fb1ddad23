"""With Sage's own words and integers, from `passagemath-combinat`."""

import pytest

sage = pytest.importorskip("sage.all__sagemath_combinat")


def test_an_infinite_word_is_guessed_from_its_beginning(session):
    assert session.guess("W", sage.words.ThueMorseWord()).states == 2
    assert session.decide("An W[n]=T[n]")
    session.guess("W", sage.words.FibonacciWord(), length=sage.Integer(500))
    assert session.decide("?msd_fib An W[n]=F[n]")


def test_a_finite_word_is_taken_whole(session):
    # Only the terms after the first 10,000 tell this word from the one of zeros.
    terms = sage.Word([0] * (1 << 14) + [1] * (1 << 16))
    session.guess("W", terms, system="msd_2")
    assert session.decide("An W[n]=1 <=> n>=16384")
