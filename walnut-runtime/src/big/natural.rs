//! Natural numbers of any length, with just enough arithmetic to find their digits.
//!
//! A crate for big integers would do more, but the runtime has no dependencies.

use alloc::vec::Vec;

/// The decimal digits that are parsed at once. Their value must fit a limb.
pub(super) const DECIMAL_GROUP: usize = 19;

#[derive(Clone, Default)]
pub(super) struct Natural {
    /// Least significant first. The last is not zero.
    limbs: Vec<u64>,
}

impl Natural {
    pub fn from_limbs(limbs: &[u64]) -> Natural {
        let mut natural = Natural {
            limbs: limbs.to_vec(),
        };
        natural.trim();
        natural
    }

    pub fn from_decimal(digits: &[u8]) -> Natural {
        let mut limbs: Vec<u64> = Vec::new();
        for group in digits.chunks(DECIMAL_GROUP) {
            let scale = 10u64.pow(group.len() as u32);
            let mut carry = decimal_value(group);
            for limb in &mut limbs {
                (*limb, carry) = limb.carrying_mul(scale, carry);
            }
            if carry != 0 {
                limbs.push(carry);
            }
        }
        Natural { limbs }
    }

    pub fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    pub fn is_zero(&self) -> bool {
        self.limbs.is_empty()
    }

    pub fn is_below(&self, other: &Natural) -> bool {
        if self.limbs.len() != other.limbs.len() {
            return self.limbs.len() < other.limbs.len();
        }
        self.limbs.iter().rev().lt(other.limbs.iter().rev())
    }

    pub fn add(&mut self, other: &Natural) {
        if self.is_zero() {
            return self.limbs.clone_from(&other.limbs);
        }
        self.limbs
            .resize(self.limbs.len().max(other.limbs.len()), 0);
        let (low, high) = self.limbs.split_at_mut(other.limbs.len());
        let mut carry = false;
        for (limb, &added) in low.iter_mut().zip(&other.limbs) {
            (*limb, carry) = limb.carrying_add(added, carry);
        }
        for limb in high {
            (*limb, carry) = limb.carrying_add(0, carry);
        }
        if carry {
            self.limbs.push(1);
        }
    }

    /// `other` must not be the larger.
    pub fn subtract(&mut self, other: &Natural) {
        let (low, high) = self.limbs.split_at_mut(other.limbs.len());
        let mut borrow = false;
        for (limb, &taken) in low.iter_mut().zip(&other.limbs) {
            (*limb, borrow) = limb.borrowing_sub(taken, borrow);
        }
        for limb in high {
            (*limb, borrow) = limb.borrowing_sub(0, borrow);
        }
        debug_assert!(!borrow, "the result is negative");
        self.trim();
    }

    /// Divides in place, and returns the remainder.
    pub fn divide(&mut self, divisor: u64) -> u64 {
        let mut remainder = 0;
        for limb in self.limbs.iter_mut().rev() {
            let dividend = (u128::from(remainder) << u64::BITS) | u128::from(*limb);
            *limb = (dividend / u128::from(divisor)) as u64;
            remainder = (dividend as u64).wrapping_sub(limb.wrapping_mul(divisor));
        }
        self.trim();
        remainder
    }

    fn trim(&mut self) {
        while self.limbs.pop_if(|limb| *limb == 0).is_some() {}
    }
}

/// The value of a few ASCII digits, which must fit a `u64`.
pub(super) fn decimal_value(digits: &[u8]) -> u64 {
    let mut value = 0;
    for digit in digits {
        value = value * 10 + u64::from(digit - b'0');
    }
    value
}

#[cfg(test)]
mod tests {
    use super::*;

    const TWO_TO_THE_64: &[u8] = b"18446744073709551616";

    #[test]
    fn decimal_digits_fill_limbs() {
        assert_eq!(Natural::from_decimal(TWO_TO_THE_64).limbs, [0, 1]);
        assert!(Natural::from_decimal(b"000").is_zero());
    }

    #[test]
    fn arithmetic_carries_between_limbs() {
        let one = Natural::from_decimal(b"1");
        let mut power = Natural::from_decimal(TWO_TO_THE_64);
        let mut near = power.clone();
        near.subtract(&one);
        assert_eq!(near.limbs, [u64::MAX]);
        assert!(near.is_below(&power));
        near.add(&one);
        assert_eq!(near.limbs, [0, 1]);
        assert_eq!(power.divide(10), 6);
        assert_eq!(power.limbs, [u64::MAX / 10]);
    }
}
