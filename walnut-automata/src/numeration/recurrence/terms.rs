//! A sequence that obeys a recurrence, held as its first terms.
//!
//! Sums and multiples of such sequences obey it too, so they are computed term by term. The array
//! has a fixed length, so that a state needs no allocation.

use std::array;
use std::ops::{Add, Mul, Neg, Sub};

use crate::numeration::carry::Carry;

/// The order of the longest built-in recurrence, that of `pisot4`.
pub(super) const MOST_ORDER: usize = 4;

/// As many terms as the order of the recurrence, and then zeros.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::numeration) struct Terms<Number = i64> {
    pub values: [Number; MOST_ORDER],
}

impl Terms {
    pub fn new(first: &[i64]) -> Terms {
        let mut terms = Terms::zero();
        terms.values[..first.len()].copy_from_slice(first);
        terms
    }

    #[inline]
    pub fn times<Number: Carry>(self, factor: &Number) -> Terms<Number> {
        let values = self.values.map(|value| factor.times(value));
        Terms { values }
    }
}

impl<Number: Carry> Terms<Number> {
    #[inline]
    pub fn zero() -> Self {
        let values = array::from_fn(|_| Number::zero());
        Terms { values }
    }

    /// The term that applies if no digit is to come.
    #[inline]
    pub fn first(&self) -> &Number {
        &self.values[0]
    }
}

impl<Number: Carry> Add for Terms<Number> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let values = array::from_fn(|index| self.values[index].plus(&other.values[index]));
        Terms { values }
    }
}

impl<Number: Carry> Sub for Terms<Number> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        let values = array::from_fn(|index| self.values[index].minus(&other.values[index]));
        Terms { values }
    }
}

impl<Number: Carry> Neg for Terms<Number> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Terms::zero() - self
    }
}

impl Mul<i64> for Terms {
    type Output = Terms;

    #[inline]
    fn mul(self, factor: i64) -> Terms {
        self.times(&factor)
    }
}
