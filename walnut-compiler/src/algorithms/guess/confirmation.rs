//! Checks a guess against all the terms.

use walnut_automata::automata::{Dfa, Label, StateId, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::label_of;

use super::number::Number;
use super::sample::{Level, Sample};
use super::support::Uses;

/// A guess that misses more terms is just wrong.
const MOST_MISSES: usize = 8;
/// So many first terms may be as irregular as they like.
const IRREGULAR_START: usize = 32;
/// An irregular stretch is real if one in so many of the terms up to its end belongs to it.
const SPARSEST_IRREGULARITY: usize = 4;
/// What it costs to read one digit of a term.
const STEPS_PER_DIGIT: usize = 4;

pub(super) enum Finding {
    /// With the fewest times that the terms use a transition.
    Confirmed(usize),
    /// The guess gives all the terms but those at these indices.
    Misses(Vec<usize>),
    /// The guess gives this term only by ending in a state that no unseen term confirms.
    Exception(usize),
    Wrong,
}

/// `sample` has all the terms. The terms from `unseen` on played no part in the guess.
pub(super) fn confirm<N: Number>(
    guess: &Dfa,
    sample: &Sample<N>,
    unseen: usize,
    meter: &Meter,
) -> MeteredResult<Finding> {
    let mut reader = Reader::new(guess, sample);
    let mut is_confirmed = vec![false; guess.states()];
    let mut misses = Vec::new();
    let mut unconfirmed = Vec::new();
    for index in (unseen..sample.end).chain(sample.first..unseen) {
        let state = reader.state_at(index, meter)?;
        let expected = match sample.values {
            Some(_) => Label::from(true),
            None => label_of(narrow(sample.term(index))),
        };
        if state == StateId::NONE || guess.label(state) != expected {
            misses.push(index);
        } else if index >= unseen {
            is_confirmed[state] = true;
        } else if !is_confirmed[state] {
            unconfirmed.push(index);
        }
        if misses.len() > MOST_MISSES {
            return Ok(Finding::Wrong);
        }
    }
    if !misses.is_empty() {
        misses.sort_unstable();
        return Ok(Finding::Misses(misses));
    }
    let is_isolated = |&last: &usize| {
        let before = last - sample.first;
        before >= IRREGULAR_START && unconfirmed.len() * SPARSEST_IRREGULARITY < before
    };
    let exception = unconfirmed.last().copied().filter(is_isolated);
    reader.leave(0);
    Ok(match exception {
        None => Finding::Confirmed(reader.uses.fewest()),
        // Many such terms are no slips, but the first signs of states that more terms would confirm.
        Some(_)
            if unconfirmed
                .iter()
                .filter(|&&index| index >= sample.first + IRREGULAR_START)
                .count()
                > MOST_MISSES =>
        {
            Finding::Wrong
        }
        Some(index) => Finding::Exception(index),
    })
}

/// Runs the guess on the string of each term. Consecutive strings share a long prefix, so the
/// reader keeps its path and resumes where the next string differs.
struct Reader<'a, N: Number> {
    guess: &'a Dfa,
    sample: &'a Sample<'a, N>,
    /// The level and the state before the first symbol, and after each symbol.
    path: Vec<(Level<N>, StateId)>,
    /// Each symbol of the path, and how many terms had been read before it.
    symbols: Vec<(Symbol, usize)>,
    terms_read: usize,
    uses: Uses<'a>,
}

impl<'a, N: Number> Reader<'a, N> {
    fn new(guess: &'a Dfa, sample: &'a Sample<N>) -> Self {
        let path = vec![(sample.level(sample.length), StateId::START)];
        Reader {
            guess,
            sample,
            path,
            symbols: Vec::new(),
            terms_read: 0,
            uses: Uses::new(guess),
        }
    }

    /// Cuts the path back to so many symbols, and counts the terms that have used the others.
    fn leave(&mut self, length: usize) {
        for ((symbol, terms_before), (_, state)) in
            self.symbols.drain(length..).zip(&self.path[length..])
        {
            self.uses
                .add(*state, symbol, self.terms_read - terms_before);
        }
        self.path.truncate(length + 1);
    }

    fn state_at(&mut self, index: usize, meter: &Meter) -> MeteredResult<StateId> {
        let Sample {
            indices, values, ..
        } = *self.sample;
        let term = self.sample.term(index);
        let index = index as i128;
        let has_term = |(level, _): &(Level<N>, StateId)| {
            indices.numbers(&level.indices).contains(&index)
                && values.is_none_or(|values| values.numbers(&level.values).contains(&term))
        };
        let shared = self
            .path
            .iter()
            .rposition(has_term)
            .expect("every term fits the length");
        self.leave(shared);
        let (mut level, mut state) = self.path[shared].clone();
        meter.spend(STEPS_PER_DIGIT * (1 + level.indices.digits))?;
        while level.indices.digits > 0 {
            let index_digit;
            let mut value_digit = Symbol::FIRST;
            (index_digit, level.indices) = indices.part_with(&level.indices, &index);
            if let Some(values) = values {
                (value_digit, level.values) = values.part_with(&level.values, &term);
            }
            let symbol = self.sample.symbol(index_digit, value_digit);
            if state != StateId::NONE {
                state = self.guess.next(state, symbol);
            }
            self.symbols.push((symbol, self.terms_read));
            self.path.push((level.clone(), state));
        }
        self.terms_read += 1;
        Ok(state)
    }
}
