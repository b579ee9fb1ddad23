//! Counts and selects the members of a set, each in one walk down the digits.
//!
//! Strings sort as their numbers do. So the members below a number are those that first differ from
//! it by a smaller digit, and the table of counts says how many of those there are at each place.

use crate::ordered::{Ordered, Path};

impl Ordered<'_, 1> {
    /// The number of members below `bound`.
    pub const fn count_below(&self, bound: u64) -> u64 {
        let digits = self.digits_of(0, bound);
        let mut path = Path::EMPTY;
        let mut total = 0;
        let mut place = self.length;
        while place > 0 {
            place -= 1;
            let digit = digits[place] as usize;
            let mut smaller = 0;
            while smaller < digit {
                self.put(&mut path, place, smaller);
                // These members are all below `bound`, so their count has not saturated.
                total += self.members(&mut path, place);
                smaller += 1;
            }
            self.put(&mut path, place, digit);
        }
        total
    }

    /// The member with `rank` smaller ones.
    pub const fn nth(&self, mut rank: u64) -> Option<u64> {
        // A saturated count then still compares as the true one would.
        debug_assert!(rank < u64::MAX);
        let mut path = Path::EMPTY;
        let mut place = self.length;
        while place > 0 {
            place -= 1;
            let mut digit = 0;
            loop {
                if digit == self.machine.symbols {
                    return None;
                }
                self.put(&mut path, place, digit);
                let members = self.members(&mut path, place);
                if rank < members {
                    break;
                }
                rank -= members;
                digit += 1;
            }
        }
        self.value_at(&path)
    }

    /// The least member from `start` on.
    ///
    /// Unless that is `start`, it keeps as many leading digits of `start` as it can, then has a
    /// larger digit, and then the least digits that lead to acceptance.
    pub const fn next_from(&self, start: u64) -> Option<u64> {
        let digits = self.digits_of(0, start);
        let mut path = Path::EMPTY;
        let mut place = self.length;
        while place > 0 {
            place -= 1;
            self.put(&mut path, place, digits[place] as usize);
        }
        if self.has_members(&path, 0) {
            return Some(start);
        }
        while !self.put_least(&mut path, place, digits[place] as usize + 1) {
            place += 1;
            if place == self.length {
                return None;
            }
        }
        while place > 0 {
            place -= 1;
            self.put_least(&mut path, place, 0);
        }
        self.value_at(&path)
    }

    /// Puts the least digit from `digit` on with which some member begins, if there is one.
    #[inline]
    const fn put_least(&self, path: &mut Path, place: usize, mut digit: usize) -> bool {
        while digit < self.machine.symbols {
            self.put(path, place, digit);
            if self.has_members(path, place) {
                return true;
            }
            digit += 1;
        }
        false
    }

    const fn value_at(&self, path: &Path) -> Option<u64> {
        self.value_of(0, path.symbols.split_at(self.length).0)
    }
}
