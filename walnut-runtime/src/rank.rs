//! Counts and selects the members of a set, each in one walk down the digits.
//!
//! Strings sort as their numbers do. So the members below a number are those that first differ from
//! it by a smaller digit, and the table of counts says how many of those there are at each place.

use crate::layout::{MOST_DIGITS_64, START};
use crate::ordered::Ordered;

/// A digit to put at a place, with the state that the higher places lead to.
#[derive(Clone, Copy)]
struct Choice {
    state: usize,
    place: usize,
    digit: usize,
}

impl Ordered<'_, 1> {
    /// The number of members below `bound`. Needs the counts.
    pub const fn count_below(&self, bound: u64) -> u64 {
        let digits = self.digits_of(bound);
        let mut total = 0;
        let mut state = START;
        let mut place = self.length;
        while place > 0 {
            place -= 1;
            let digit = digits.by_place[place] as usize;
            let mut smaller = 0;
            while smaller < digit {
                // These members are all below `bound`, so their count has not saturated.
                total += self.count(place, self.machine.step(state, smaller));
                smaller += 1;
            }
            state = self.machine.step(state, digit);
        }
        total
    }

    /// The member with `rank` smaller ones. Needs the counts.
    pub const fn nth(&self, mut rank: u64) -> Option<u64> {
        // A saturated count then still compares as the true one would.
        debug_assert!(rank < u64::MAX);
        if self.count(self.length, START) <= rank {
            return None;
        }
        let mut digits = [0; MOST_DIGITS_64];
        let mut state = START;
        let mut place = self.length;
        while place > 0 {
            place -= 1;
            let mut digit = 0;
            loop {
                let members = self.count(place, self.machine.step(state, digit));
                if rank < members {
                    break;
                }
                rank -= members;
                digit += 1;
            }
            digits[place] = digit as u16;
            state = self.machine.step(state, digit);
        }
        self.value_of(&digits)
    }

    /// The least member from `start` on.
    ///
    /// Unless that is `start`, it keeps as many leading digits of `start` as it can, then has a
    /// larger digit, and then the least digits that lead to acceptance.
    pub const fn next_from(&self, start: u64) -> Option<u64> {
        let mut digits = self.digits_of(start).by_place;
        let mut lowest_increase = None;
        let mut state = START;
        let mut place = self.length;
        while place > 0 {
            place -= 1;
            let digit = digits[place] as usize;
            if let Some(increase) = self.least_choice(state, place, digit + 1) {
                lowest_increase = Some(increase);
            }
            state = self.machine.step(state, digit);
        }
        if self.machine.accepts(state) {
            return Some(start);
        }

        let mut next_choice = lowest_increase;
        while let Some(choice) = next_choice {
            digits[choice.place] = choice.digit as u16;
            if choice.place == 0 {
                return self.value_of(&digits);
            }
            let state = self.machine.step(choice.state, choice.digit);
            next_choice = self.least_choice(state, choice.place - 1, 0);
        }
        None
    }

    /// The least digit from `digit` on with which the lower places can still lead to acceptance.
    #[inline]
    const fn least_choice(&self, state: usize, place: usize, mut digit: usize) -> Option<Choice> {
        while digit < self.machine.symbols {
            if self.accepts_any(place, self.machine.step(state, digit)) {
                return Some(Choice {
                    state,
                    place,
                    digit,
                });
            }
            digit += 1;
        }
        None
    }
}
