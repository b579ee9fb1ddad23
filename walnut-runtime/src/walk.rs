//! Lists the accepted tuples of `u64`s in order, by a depth-first walk down their digits.
//!
//! The walk enters only states from which the remaining places can lead to acceptance, so it does
//! not visit the tuples in between.

use crate::encode::Digits;
use crate::integer::Integer;
use crate::layout::{MOST_DIGITS_64, START};
use crate::ordered::Ordered;

/// The path to the tuple that was found last. Places count from the least significant.
#[derive(Clone)]
pub(crate) struct Walk<const N: usize> {
    /// At each place, the state after its symbol. Above the highest place stands the start.
    states: [u32; MOST_DIGITS_64 + 1],
    digits: [[u16; MOST_DIGITS_64]; N],
    /// The digits of `u64::MAX`, which no track may exceed.
    limits: [Digits; N],
    /// For each track, the place from which on its digits equal those of its limit.
    at_limit_from: [usize; N],
    /// From this place on, every digit so far has been zero and need not be decoded.
    zeros_from: usize,
    has_started: bool,
}

impl<const N: usize> Walk<N> {
    pub fn new(ordered: &Ordered<N>) -> Option<Self> {
        let largest = Integer::unsigned(u64::MAX.into());
        let limits = ordered.machine.spell([largest; N])?;
        Some(Walk {
            states: [START as u32; MOST_DIGITS_64 + 1],
            digits: [[0; MOST_DIGITS_64]; N],
            limits: limits.tracks,
            at_limit_from: [ordered.length; N],
            zeros_from: 0,
            has_started: false,
        })
    }

    /// The next tuple. It must not be called again after it has returned `None`.
    pub fn advance(&mut self, ordered: &Ordered<N>) -> Option<[u64; N]> {
        let highest_place = ordered.length - 1;
        let mut place = highest_place;
        let mut first_untried = 0;
        if self.has_started {
            place = 0;
            first_untried = self.symbol_at(ordered, place) + 1;
        }
        self.has_started = true;

        loop {
            let mut untried = first_untried..ordered.machine.symbols;
            let has_entered = untried.any(|symbol| self.try_enter(ordered, place, symbol));
            if has_entered {
                if place == 0 {
                    return Some(self.tuple(ordered));
                }
                place -= 1;
                first_untried = 0;
            } else {
                if place == highest_place {
                    return None;
                }
                place += 1;
                first_untried = self.symbol_at(ordered, place) + 1;
            }
        }
    }

    /// Puts `symbol` at `place`, unless that rules out acceptance or passes `u64::MAX`.
    fn try_enter(&mut self, ordered: &Ordered<N>, place: usize, symbol: usize) -> bool {
        let state = self.states[place + 1] as usize;
        let next = ordered.machine.step(state, symbol);
        if !ordered.accepts_any(place, next) {
            return false;
        }
        let mut rest = symbol;
        for track in (0..N).rev() {
            // What is left for the first track is its digit, which saves a division.
            let mut digit = rest;
            if track > 0 {
                let radix = ordered.machine.codecs[track].radix;
                digit = rest % radix;
                rest /= radix;
            }
            if !self.try_set_digit(track, place, digit as u16) {
                return false;
            }
        }
        self.states[place] = next as u32;
        if symbol != 0 {
            self.zeros_from = self.zeros_from.max(place + 1);
        }
        true
    }

    /// Sets one digit, unless that takes its track past `u64::MAX`.
    #[inline(always)]
    fn try_set_digit(&mut self, track: usize, place: usize, digit: u16) -> bool {
        // Once a higher digit is below the limit's, the lower ones are free.
        let is_at_limit_above = self.at_limit_from[track] <= place + 1;
        if is_at_limit_above {
            let limit = self.limits[track].by_place[place];
            if digit > limit {
                return false;
            }
            self.at_limit_from[track] = if digit == limit { place } else { place + 1 };
        }
        self.digits[track][place] = digit;
        true
    }

    #[inline]
    fn symbol_at(&self, ordered: &Ordered<N>, place: usize) -> usize {
        let mut symbol = 0;
        for (digits, codec) in self.digits.iter().zip(&ordered.machine.codecs) {
            symbol = symbol * codec.radix + usize::from(digits[place]);
        }
        symbol
    }

    #[inline]
    fn tuple(&self, ordered: &Ordered<N>) -> [u64; N] {
        core::array::from_fn(|track| {
            let digits = &self.digits[track][..self.zeros_from];
            ordered.machine.codecs[track].decode_u64(digits)
        })
    }
}
