//! The weights of a system's places, and what its recurrence says of any sequence that obeys it.

use num_bigint::BigInt;

use super::terms::Terms;
use crate::automata::{Alphabet, Dfa, tuples_of};
use crate::meter::{Meter, MeteredResult};
use crate::numeration::carry::Carry;
use crate::numeration::tuning;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::numeration) enum Signs {
    Positive,
    /// The weights at odd places are negative, so that every integer has a representation.
    Alternating,
}

/// A system in which place `n` is worth `w(n)`, or `-w(n)`, for a sequence `w` with a recurrence.
///
/// All bounds rest on one fact about the last `n` digits of a valid string. With positive signs
/// they spell from 0 to `w(n) - 1`, and with alternating signs from `-w(n)` to `w(n)` at most.
#[derive(Clone)]
pub(in crate::numeration) struct Recurrence {
    pub radix: u32,
    pub signs: Signs,
    /// Most significant digit first; `None` if every string is valid.
    pub valid: Option<Dfa>,
    /// The sequence `w`, which has no signs.
    pub(super) weights: Terms,
    /// A term is the sum of the ones before it, nearest first, times these. None is negative, and
    /// not all are zero.
    pub(super) factors: Vec<i64>,
}

impl Recurrence {
    pub fn base(base: u32) -> Recurrence {
        Recurrence {
            radix: base,
            signs: Signs::Positive,
            valid: None,
            weights: Terms::new(&[1]),
            factors: vec![base.into()],
        }
    }

    /// Base `-base`.
    pub fn negative_base(base: u32) -> Recurrence {
        Recurrence {
            signs: Signs::Alternating,
            ..Recurrence::base(base)
        }
    }

    /// How many terms determine the next.
    #[inline]
    pub fn order(&self) -> usize {
        self.factors.len()
    }

    /// What each place is worth, from the least significant on, without end.
    pub fn signed_weights(&self) -> impl Iterator<Item = BigInt> {
        let first = &self.weights.values[..self.order()];
        let mut window: Vec<BigInt> = first.iter().map(|&weight| weight.into()).collect();
        (0..).map(move |place: usize| {
            let nearest_first = window.iter().rev().zip(&self.factors);
            let next = nearest_first.map(|(term, factor)| term * factor).sum();
            window.push(next);
            let weight = window.remove(0);
            if self.signs == Signs::Alternating && place % 2 == 1 {
                -weight
            } else {
                weight
            }
        })
    }

    /// The same sequence from its second term on.
    #[inline]
    pub(super) fn shifted<Number: Carry>(&self, terms: Terms<Number>) -> Terms<Number> {
        let last = self.order() - 1;
        let mut next_term = Number::zero();
        for (back, &factor) in self.factors.iter().enumerate() {
            next_term = terms.values[last - back].times(factor).plus(&next_term);
        }
        let [_, second, third, fourth] = terms.values;
        let mut values = [second, third, fourth, Number::zero()];
        values[last] = next_term;
        Terms { values }
    }

    /// Whether no term of the sequence, however late, is below `least`. The answer may be `false`
    /// when that is not known.
    #[inline]
    pub(super) fn stays_at_least<Number: Carry>(
        &self,
        mut terms: Terms<Number>,
        least: &Number,
    ) -> bool {
        for _ in 0..tuning::MOST_LOOKAHEAD {
            let window = &terms.values[..self.order()];
            let lowest = window.iter().min().expect("the order is positive");
            if lowest < least {
                return false;
            }
            // No factor is negative and one is at least 1. So if no term of the window is negative,
            // the next is at least the lowest of them, and by induction so is every later one.
            if *lowest >= Number::zero() {
                return true;
            }
            terms = self.shifted(terms);
        }
        false
    }

    /// The strings of this many tracks that are valid on each.
    pub(super) fn valid_tuples(&self, tracks: usize, meter: &Meter) -> MeteredResult<Dfa> {
        let everything = Dfa::everything(Alphabet::single(self.radix));
        let valid = self.valid.as_ref().unwrap_or(&everything);
        tuples_of(std::iter::repeat_n(valid, tracks), meter)
    }
}
