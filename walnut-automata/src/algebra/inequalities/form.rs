//! An affine form, such as `2x - y + 5`. As an inequality it says that its value is at least zero.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use crate::algebra::lattice::{STEPS_PER_PRODUCT, Vector};
use crate::narrowing::narrow;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form {
    /// One for each variable. A [`Tableau`](super::Tableau) takes the missing ones to be zero.
    pub coefficients: Vector,
    pub constant: BigInt,
}

impl Form {
    /// The variable of this `index`, among so many `variables`.
    pub(super) fn variable(index: usize, variables: usize) -> Form {
        let mut coefficients = vec![BigInt::ZERO; variables];
        coefficients[index] = BigInt::one();
        Form {
            coefficients,
            constant: BigInt::ZERO,
        }
    }

    pub(super) fn negated(&self) -> Form {
        Form {
            coefficients: self.coefficients.iter().map(|entry| -entry).collect(),
            constant: -&self.constant,
        }
    }

    pub(super) fn shifted(mut self, by: BigInt) -> Form {
        self.constant += by;
        self
    }

    pub(super) fn is_constant(&self) -> bool {
        self.coefficients.iter().all(BigInt::is_zero)
    }

    /// Divides an inequality by the common factor of its coefficients. The constant is rounded
    /// down, which loses no integer solution: `2x - 3 >= 0` becomes `x - 2 >= 0`.
    pub(super) fn tighten(&mut self) {
        let mut factor = BigInt::ZERO;
        for coefficient in &self.coefficients {
            if coefficient.magnitude().is_one() || factor.is_one() {
                return;
            }
            factor = factor.gcd(coefficient);
        }
        if factor > BigInt::one() {
            for coefficient in &mut self.coefficients {
                *coefficient /= &factor;
            }
            self.constant = self.constant.div_floor(&factor);
        }
    }

    /// About what it costs to multiply the form by a number as long as its own, and to add it to
    /// another.
    pub(super) fn steps(&self) -> usize {
        let numbers = self.coefficients.iter().chain([&self.constant]);
        numbers.map(steps_to_multiply).sum()
    }
}

/// About what it costs to multiply `number` by one of its length.
pub(super) fn steps_to_multiply(number: &BigInt) -> usize {
    if number.is_zero() {
        return 1;
    }
    let limbs = narrow::<usize>(number.bits().div_ceil(u64::BITS.into()));
    STEPS_PER_PRODUCT.saturating_add(limbs.saturating_mul(limbs))
}

/// The integer nearest to the quotient.
pub(super) fn rounded_quotient(numerator: &BigInt, denominator: &BigInt) -> BigInt {
    (numerator * 2u8 + denominator).div_floor(&(denominator * 2u8))
}
