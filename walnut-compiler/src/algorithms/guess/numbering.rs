//! The numbers that begin with some digits, and have so many more, form an interval.

use std::ops::Range;

use crate::automata::{Alphabet, Dfa, StateId, Symbol};
use crate::numeration::System;

/// Sizes stop growing here, far above any term, so that their sums cannot overflow.
const HUGE: i128 = 1 << 96;
/// A system that needs more digits for its terms is no use.
const MOST_DIGITS: usize = 256;

/// The intervals of an msd system.
pub(super) struct Numbering {
    /// The valid strings.
    valid: Dfa,
    is_signed: bool,
    /// For each length and state of `valid`, how many strings it accepts.
    sizes: Vec<Vec<i128>>,
    /// For each length, the least number that fits.
    least: Vec<i128>,
}

/// The numbers that go on from a prefix with so many more digits.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    /// Where the prefix leads the automaton of valid strings.
    pub state: StateId,
    pub digits: usize,
    pub start: i128,
}

impl Numbering {
    pub fn new(system: &System) -> Numbering {
        let everything = || Dfa::everything(Alphabet::single(system.radix()));
        let valid = system.counted_strings().cloned().unwrap_or_else(everything);
        let empty_strings = valid.labels().iter().map(|&label| label.into()).collect();
        let mut numbering = Numbering {
            valid,
            is_signed: system.has_negatives(),
            sizes: vec![empty_strings],
            least: vec![0],
        };
        for digits in 0..MOST_DIGITS {
            numbering.lengthen(digits);
        }
        numbering
    }

    /// Adds the length after `digits`.
    fn lengthen(&mut self, digits: usize) {
        let shorter = &self.sizes[digits];
        let size_of = |state| {
            let sizes = self
                .valid
                .row(state)
                .iter()
                .map(|edge| shorter[edge.target]);
            sizes.sum::<i128>().min(HUGE)
        };
        let sizes = self.valid.state_ids().map(size_of).collect();
        let mut least = self.least[digits];
        if self.counts_negatively(digits) {
            let others = self.valid.row(StateId::START).iter().skip(1);
            least -= others.map(|edge| shorter[edge.target]).sum::<i128>();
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
    pub fn digits_for(&self, least: i128, most: i128) -> Option<usize> {
        (0..MOST_DIGITS).find(|&digits| {
            let numbers = self.numbers(self.all(digits));
            numbers.contains(&least) && numbers.contains(&most)
        })
    }

    /// All that fit so many digits.
    pub fn all(&self, digits: usize) -> Interval {
        Interval {
            state: StateId::START,
            digits,
            start: self.least[digits],
        }
    }

    #[inline]
    pub fn numbers(&self, interval: Interval) -> Range<i128> {
        interval.start..interval.start + self.sizes[interval.digits][interval.state]
    }

    /// The parts of an interval in increasing order, each with its next digit.
    #[inline]
    pub fn parts(&self, whole: Interval) -> impl Iterator<Item = (Symbol, Interval)> {
        let digits = whole.digits - 1;
        let row = self.valid.row(whole.state);
        let is_descending = self.counts_negatively(digits);
        let mut start = whole.start;
        (0..row.len()).map(move |position| {
            let edge = row[if is_descending {
                row.len() - 1 - position
            } else {
                position
            }];
            let part = Interval {
                state: edge.target,
                digits,
                start,
            };
            start += self.sizes[digits][edge.target];
            (edge.symbol, part)
        })
    }

    /// The part that begins with `digit`, which must be valid there.
    pub fn part_after(&self, whole: Interval, digit: Symbol) -> Interval {
        let found = self.parts(whole).find(|&(own, _)| own == digit);
        found.expect("the digit is valid").1
    }

    /// The part that has `number`, which must be in `whole`.
    #[inline]
    pub fn part_with(&self, whole: Interval, number: i128) -> (Symbol, Interval) {
        let found = self
            .parts(whole)
            .find(|&(_, part)| number < self.numbers(part).end);
        found.expect("the parts cover the whole")
    }
}
