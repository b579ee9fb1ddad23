//! The integers in which a guess computes. As a rule they are machine words, which is several times
//! as fast, and long terms need integers of any size.

use std::hash::Hash;
use std::ops::{Add, Sub};

use num_bigint::BigInt;

/// Sizes stop growing here, far above any short term, so that their sums cannot overflow.
const HUGE: i128 = 1 << 96;

pub(super) trait Number:
    Clone
    + Ord
    + Hash
    + From<i64>
    + TryFrom<BigInt>
    + TryInto<i32>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
{
    /// The type in which a list of terms stores such a number.
    type Term: Clone + Into<Self>;

    /// A system that needs more digits for its terms is no use.
    const MOST_DIGITS: usize;

    /// A size, held below the point where it could overflow.
    fn capped(self) -> Self;
}

impl Number for i128 {
    type Term = i64;
    const MOST_DIGITS: usize = 256;

    fn capped(self) -> i128 {
        self.min(HUGE)
    }
}

impl Number for BigInt {
    type Term = BigInt;
    const MOST_DIGITS: usize = 1024;

    fn capped(self) -> BigInt {
        self
    }
}
