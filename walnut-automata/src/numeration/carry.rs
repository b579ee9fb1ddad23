//! The integers in which the state of a linear constraint is kept.
//!
//! A constraint that is built whole has a state for each value below its coefficients, so those fit
//! an `i64`. One that is [stepped](super::stepping) may have coefficients of any size.

use std::hash::Hash;

use num_bigint::BigInt;
use num_traits::Zero;

/// Arithmetic that never wraps.
pub trait Carry: Clone + Ord + Hash + From<i64> + Zero {
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, factor: i64) -> Self;

    #[inline(always)]
    fn negated(&self) -> Self {
        Self::zero().minus(self)
    }
}

impl Carry for i64 {
    #[inline(always)]
    fn plus(&self, other: &i64) -> i64 {
        self.strict_add(*other)
    }

    #[inline(always)]
    fn minus(&self, other: &i64) -> i64 {
        self.strict_sub(*other)
    }

    #[inline(always)]
    fn times(&self, factor: i64) -> i64 {
        self.strict_mul(factor)
    }
}

impl Carry for BigInt {
    fn plus(&self, other: &BigInt) -> BigInt {
        self + other
    }

    fn minus(&self, other: &BigInt) -> BigInt {
        self - other
    }

    fn times(&self, factor: i64) -> BigInt {
        self * factor
    }
}
