//! The numbers that begin with some digits, and have so many more, form an interval.

use std::ops::Range;

use walnut_automata::automata::{Alphabet, Dfa, Edge, StateId, Symbol};
use walnut_automata::numeration::System;

use super::number::Number;

/// The intervals of an msd system.
pub(super) struct Numbering<N = i128> {
    /// The valid strings.
    valid: Dfa,
    is_signed: bool,
    /// For each length and state of `valid`, how many strings it accepts.
    sizes: Vec<Vec<N>>,
    /// For each length, the least number that fits.
    least: Vec<N>,
}

/// The numbers that go on from a prefix with so many more digits.
#[derive(Clone, Copy)]
pub(super) struct Interval<N = i128> {
    /// Where the prefix leads the automaton of valid strings.
    pub state: StateId,
    pub digits: usize,
    pub start: N,
}

impl<N: Number> Numbering<N> {
    /// For numbers of fewer than `most_digits`.
    pub fn new(system: &System, most_digits: usize) -> Self {
        let everything = || Dfa::everything(Alphabet::single(system.radix()));
        let valid = system.counted_strings().cloned().unwrap_or_else(everything);
        let empty_strings = valid
            .labels()
            .iter()
            .map(|&label| i64::from(label).into())
            .collect();
        let mut numbering = Numbering {
            valid,
            is_signed: system.has_negatives(),
            sizes: vec![empty_strings],
            least: vec![0.into()],
        };
        for digits in 0..most_digits {
            numbering.lengthen(digits);
        }
        numbering
    }

    /// Adds the length after `digits`.
    fn lengthen(&mut self, digits: usize) {
        let shorter = &self.sizes[digits];
        let total = |edges: &[Edge]| {
            let sizes = edges.iter().map(|edge| &shorter[edge.target]);
            sizes.fold(N::from(0), |sum, size| sum + size)
        };
        let size_of = |state| total(self.valid.row(state)).capped();
        let sizes = self.valid.state_ids().map(size_of).collect();
        let mut least = self.least[digits].clone();
        if self.counts_negatively(digits) {
            least = least - &total(&self.valid.row(StateId::START)[1..]);
        }
        self.sizes.push(sizes);
        self.least.push(least);
    }

    fn counts_negatively(&self, place: usize) -> bool {
        self.is_signed && place % 2 == 1
    }

    pub fn radix(&self) -> u32 {
        self.valid.alphabet().size()
    }

    /// How many digits spell both numbers; `None` if that is too many.
    pub fn digits_for(&self, least: &N, most: &N) -> Option<usize> {
        (0..self.least.len()).find(|&digits| {
            let numbers = self.numbers(&self.all(digits));
            numbers.contains(least) && numbers.contains(most)
        })
    }

    /// The interval of all the numbers that fit so many digits.
    pub fn all(&self, digits: usize) -> Interval<N> {
        Interval {
            state: StateId::START,
            digits,
            start: self.least[digits].clone(),
        }
    }

    #[inline]
    pub fn numbers(&self, interval: &Interval<N>) -> Range<N> {
        let size = &self.sizes[interval.digits][interval.state];
        interval.start.clone()..interval.start.clone() + size
    }

    /// The parts of an interval in increasing order, each with its next digit.
    #[inline]
    pub fn parts(&self, whole: &Interval<N>) -> impl Iterator<Item = (Symbol, Interval<N>)> {
        let digits = whole.digits - 1;
        let row = self.valid.row(whole.state);
        let is_descending = self.counts_negatively(digits);
        let mut start = whole.start.clone();
        (0..row.len()).map(move |position| {
            let edge = row[if is_descending {
                row.len() - 1 - position
            } else {
                position
            }];
            let end = start.clone() + &self.sizes[digits][edge.target];
            let part = Interval {
                state: edge.target,
                digits,
                start: std::mem::replace(&mut start, end),
            };
            (edge.symbol, part)
        })
    }

    /// The part that begins with `digit`, which must be valid there.
    pub fn part_after(&self, whole: &Interval<N>, digit: Symbol) -> Interval<N> {
        let found = self.parts(whole).find(|(first, _)| *first == digit);
        found.expect("the digit is valid").1
    }

    /// The part that has `number`, which must be in `whole`.
    #[inline]
    pub fn part_with(&self, whole: &Interval<N>, number: &N) -> (Symbol, Interval<N>) {
        let found = self
            .parts(whole)
            .find(|(_, part)| *number < self.numbers(part).end);
        found.expect("the parts cover the whole")
    }
}
