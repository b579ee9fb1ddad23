//! A sequence that obeys a recurrence, held as its first terms.
//!
//! Sums and multiples of such sequences obey it too, so they are computed term by term. The array
//! has a fixed length, so that a state needs no allocation.

use std::array;
use std::ops::{Add, Mul, Neg, Sub};

/// The order of the longest built-in recurrence, that of `pisot4`.
pub(super) const MOST_ORDER: usize = 4;

/// As many terms as the order of the recurrence, and then zeros.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Terms {
    pub values: [i64; MOST_ORDER],
}

impl Terms {
    pub const ZERO: Terms = Terms {
        values: [0; MOST_ORDER],
    };

    pub fn new(first: &[i64]) -> Terms {
        let mut terms = Terms::ZERO;
        terms.values[..first.len()].copy_from_slice(first);
        terms
    }

    /// The term that applies if no digit is to come.
    #[inline]
    pub fn first(self) -> i64 {
        self.values[0]
    }
}

impl Add for Terms {
    type Output = Terms;

    #[inline]
    fn add(self, other: Terms) -> Terms {
        let values = array::from_fn(|index| self.values[index].strict_add(other.values[index]));
        Terms { values }
    }
}

impl Sub for Terms {
    type Output = Terms;

    #[inline]
    fn sub(self, other: Terms) -> Terms {
        let values = array::from_fn(|index| self.values[index].strict_sub(other.values[index]));
        Terms { values }
    }
}

impl Neg for Terms {
    type Output = Terms;

    #[inline]
    fn neg(self) -> Terms {
        Terms::ZERO - self
    }
}

impl Mul<i64> for Terms {
    type Output = Terms;

    #[inline]
    fn mul(self, factor: i64) -> Terms {
        let values = array::from_fn(|index| self.values[index].strict_mul(factor));
        Terms { values }
    }
}
