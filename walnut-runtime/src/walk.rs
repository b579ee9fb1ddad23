//! Lists the accepted tuples of `u64`s in order, by a depth-first walk down their digits.
//!
//! The walk takes only digits with which some member begins, so it does not visit the tuples in
//! between. To pass over members, it counts whole branches without entering them.

use core::array::from_fn;

use crate::layout::MOST_DIGITS_64;
use crate::ordered::{Ordered, Path, Places};
use crate::tuning::FEW_TUPLES;

/// The path to the tuple that was found last. Places count from the least significant.
#[derive(Clone)]
pub(crate) struct Walk<const N: usize> {
    path: Path,
    digits: [Places; N],
    /// The digits of `u64::MAX`, which no track may exceed.
    limits: [Places; N],
    /// For each track, the place from which on its digits equal those of its limit.
    at_limit_from: [usize; N],
    /// From this place on, every digit so far has been zero and need not be decoded.
    zeros_from: usize,
    has_started: bool,
}

impl<const N: usize> Walk<N> {
    pub fn new(ordered: &Ordered<N>) -> Self {
        let limits: [Places; N] = from_fn(|track| ordered.digits_of(track, u64::MAX));
        let at_limit_from = from_fn(|track| {
            let largest_digit = ordered.machine.codecs[track].radix as u32 - 1;
            let mut digits = limits[track][..ordered.length].iter();
            // As in base 2, where no string spells too large a number.
            let is_no_limit = digits.all(|&digit| digit == largest_digit);
            if is_no_limit || ordered.has_only_u64s {
                usize::MAX
            } else {
                ordered.length
            }
        });
        Walk {
            path: Path::EMPTY,
            digits: [[0; MOST_DIGITS_64]; N],
            limits,
            at_limit_from,
            zeros_from: 0,
            has_started: false,
        }
    }

    /// Passes over `to_pass` tuples, and returns the next. If they run out, `to_pass` is left at
    /// the number that was lacking, and the walk must not be used again.
    #[inline]
    pub fn advance(&mut self, ordered: &Ordered<N>, to_pass: &mut u64) -> Option<[u64; N]> {
        let highest_place = ordered.length - 1;
        let mut place = highest_place;
        let mut first_untried = 0;
        if self.has_started {
            place = 0;
            first_untried = self.path.symbols[place] as usize + 1;
        }
        self.has_started = true;

        loop {
            let mut untried = first_untried..ordered.machine.symbols;
            let has_entered = untried.any(|symbol| {
                self.try_enter(ordered, place, symbol) && !self.try_pass(ordered, place, to_pass)
            });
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
                first_untried = self.path.symbols[place] as usize + 1;
            }
        }
    }

    /// The last of all the tuples, by the same walk from the other side.
    pub fn last(ordered: &Ordered<N>) -> Option<[u64; N]> {
        let mut walk = Walk::new(ordered);
        let mut place = ordered.length - 1;
        let mut untried = ordered.machine.symbols;
        loop {
            let mut symbols = (0..untried).rev();
            if symbols.any(|symbol| walk.try_enter(ordered, place, symbol)) {
                if place == 0 {
                    return Some(walk.tuple(ordered));
                }
                place -= 1;
                untried = ordered.machine.symbols;
            } else {
                place += 1;
                if place == ordered.length {
                    return None;
                }
                untried = walk.path.symbols[place] as usize;
            }
        }
    }

    /// Puts `symbol` at `place`, unless that rules out acceptance or passes `u64::MAX`.
    #[inline]
    fn try_enter(&mut self, ordered: &Ordered<N>, place: usize, symbol: usize) -> bool {
        ordered.put(&mut self.path, place, symbol);
        if !ordered.has_members(&self.path, place) {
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
            if !self.try_set_digit(track, place, digit as u32) {
                return false;
            }
        }
        if symbol != 0 {
            self.zeros_from = self.zeros_from.max(place + 1);
        }
        true
    }

    /// Passes over the branch that was just entered, if all its tuples are to be passed.
    #[inline]
    fn try_pass(&mut self, ordered: &Ordered<N>, place: usize, to_pass: &mut u64) -> bool {
        if *to_pass == 0 {
            return false;
        }
        if place == 0 {
            *to_pass -= 1;
            return true;
        }
        // The counts include the numbers beyond `u64::MAX`.
        let may_pass_limit = self.at_limit_from.iter().any(|&from| from <= place);
        let steps_faster = *to_pass <= FEW_TUPLES && !ordered.counts_at_once();
        if may_pass_limit || steps_faster {
            return false;
        }
        let members = ordered.members(&mut self.path, place);
        let is_passed = members <= *to_pass && members < u64::MAX;
        if is_passed {
            *to_pass -= members;
        }
        is_passed
    }

    /// Sets one digit, unless that takes its track past `u64::MAX`.
    #[inline(always)]
    fn try_set_digit(&mut self, track: usize, place: usize, digit: u32) -> bool {
        // Once a higher digit is below the limit's, the lower ones are free.
        let is_at_limit_above = self.at_limit_from[track] <= place + 1;
        if is_at_limit_above {
            let limit = self.limits[track][place];
            if digit > limit {
                return false;
            }
            self.at_limit_from[track] = if digit == limit { place } else { place + 1 };
        }
        self.digits[track][place] = digit;
        true
    }

    #[inline]
    fn tuple(&self, ordered: &Ordered<N>) -> [u64; N] {
        from_fn(|track| {
            let value = ordered.value_of(track, &self.digits[track][..self.zeros_from]);
            value.expect("the digits are within the limit")
        })
    }
}
