//! Counts and selects the members of a set by walking down the digits, with a table of path counts.

use crate::codec::{Digits, MOST_DIGITS_64};
use crate::integer::Integer;
use crate::machine::Ordered;

impl Ordered<'_, 1> {
    const fn count(&self, length: usize, state: usize) -> u64 {
        self.counts.get_u64(length * self.machine.states + state)
    }

    pub const fn digits(&self, value: u64) -> Digits {
        match self.machine.codecs[0].encode(Integer::unsigned(value as u128)) {
            Some(digits) => digits,
            None => Digits::ZERO,
        }
    }

    const fn value(&self, digits: &[u16]) -> Option<u64> {
        let Some(value) = self.machine.codecs[0].decode(digits.split_at(self.length).0) else {
            return None;
        };
        match value.to_unsigned() {
            Some(value) if value <= u64::MAX as u128 => Some(value as u64),
            _ => None,
        }
    }

    /// Needs the counts.
    pub const fn count_below(&self, bound: u64) -> u64 {
        let digits = self.digits(bound);
        let mut total = 0;
        let mut state = 0;
        let mut place = self.length;
        while place > 0 {
            place -= 1;
            let mut digit = 0;
            while digit < digits.digits[place] as usize {
                total = total + self.count(place, self.machine.step(state, digit));
                digit = digit + 1;
            }
            state = self.machine.step(state, digit);
        }
        total
    }

    /// Needs the counts, and a `rank` below `u64::MAX`, where they saturate.
    pub const fn nth(&self, mut rank: u64) -> Option<u64> {
        if self.count(self.length, 0) <= rank {
            return None;
        }
        let mut digits = [0; MOST_DIGITS_64];
        let mut state = 0;
        let mut place = self.length;
        while place > 0 {
            place -= 1;
            let mut digit = 0;
            while self.count(place, self.machine.step(state, digit)) <= rank {
                rank = rank - self.count(place, self.machine.step(state, digit));
                digit = digit + 1;
            }
            (digits[place], state) = (digit as u16, self.machine.step(state, digit));
        }
        self.value(&digits)
    }

    /// The least digit from `digit` on after which `place` more can lead to acceptance.
    const fn first_live(&self, state: usize, mut digit: usize, place: usize) -> Option<usize> {
        while digit < self.machine.symbols {
            if self.reaches(place, self.machine.step(state, digit)) {
                return Some(digit);
            }
            digit += 1;
        }
        None
    }

    /// The least member from `start` on keeps as many of its leading digits as it can.
    pub const fn next_from(&self, start: u64) -> Option<u64> {
        let mut digits = self.digits(start).digits;
        let mut turn = None;
        let mut state = 0;
        let mut place = self.length;
        while place > 0 {
            place -= 1;
            if let Some(larger) = self.first_live(state, digits[place] as usize + 1, place) {
                turn = Some((state, larger, place));
            }
            state = self.machine.step(state, digits[place] as usize);
        }
        if self.machine.labels.get(state) != 0 {
            return Some(start);
        }
        while let Some((state, digit, place)) = turn {
            digits[place] = digit as u16;
            if place == 0 {
                return self.value(&digits);
            }
            let state = self.machine.step(state, digit);
            let Some(least) = self.first_live(state, 0, place - 1) else {
                break;
            };
            turn = Some((state, least, place - 1));
        }
        None
    }
}
