//! Natural numbers of any length, with just enough arithmetic to find their digits.
//!
//! A crate for big integers would do more, but the runtime has no dependencies.

use alloc::vec::Vec;

/// The decimal digits that are parsed at once. Their value must fit a limb.
const DECIMAL_GROUP: usize = 18;

#[derive(Clone, Default)]
pub(super) struct Natural {
    /// Least significant first. The last is not zero.
    limbs: Vec<u64>,
}

impl Natural {
    pub fn from_limbs(mut limbs: Vec<u64>) -> Natural {
        while limbs.last() == Some(&0) {
            limbs.pop();
        }
        Natural { limbs }
    }

    /// `None` unless `text` is one or more decimal digits.
    pub fn parse(text: &str) -> Option<Natural> {
        if text.is_empty() {
            return None;
        }
        let mut limbs: Vec<u64> = Vec::new();
        for group in text.as_bytes().chunks(DECIMAL_GROUP) {
            let scale = 10u128.pow(group.len() as u32);
            let mut carry = parse_group(group)?;
            for limb in &mut limbs {
                let sum = u128::from(*limb) * scale + carry;
                *limb = sum as u64;
                carry = sum >> 64;
            }
            limbs.push(carry as u64);
        }
        Some(Natural::from_limbs(limbs))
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

    pub fn plus(&self, other: &Natural) -> Natural {
        self.plus_multiple(1, other)
    }

    /// `other` must not be the larger.
    pub fn minus(&self, other: &Natural) -> Natural {
        self.plus_multiple(-1, other)
    }

    fn plus_multiple(&self, factor: i128, other: &Natural) -> Natural {
        let length = self.limbs.len().max(other.limbs.len()) + 1;
        let mut limbs = Vec::with_capacity(length);
        let mut carry = 0;
        for index in 0..length {
            let sum = carry + self.limb(index) + factor * other.limb(index);
            limbs.push(sum as u64);
            carry = sum >> 64;
        }
        debug_assert!(carry == 0, "the result is negative");
        Natural::from_limbs(limbs)
    }

    fn limb(&self, index: usize) -> i128 {
        self.limbs.get(index).copied().unwrap_or(0).into()
    }

    /// Divides in place, and returns the remainder.
    pub fn divide(&mut self, divisor: u64) -> u64 {
        let divisor = u128::from(divisor);
        let mut remainder = 0;
        for limb in self.limbs.iter_mut().rev() {
            let dividend = (remainder << 64) | u128::from(*limb);
            *limb = (dividend / divisor) as u64;
            remainder = dividend % divisor;
        }
        // A divisor of one limb shortens the number by at most one.
        self.limbs.pop_if(|limb| *limb == 0);
        remainder as u64
    }
}

fn parse_group(group: &[u8]) -> Option<u128> {
    let mut value = 0;
    for &byte in group {
        let digit = char::from(byte).to_digit(10)?;
        value = value * 10 + u128::from(digit);
    }
    Some(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TWO_TO_THE_64: &str = "18446744073709551616";

    #[test]
    fn only_decimal_digits_are_parsed() {
        assert_eq!(Natural::parse(TWO_TO_THE_64).unwrap().limbs, [0, 1]);
        assert!(Natural::parse("000").unwrap().is_zero());
        assert!(Natural::parse("").is_none());
        assert!(Natural::parse("1x").is_none());
    }

    #[test]
    fn arithmetic_carries_between_limbs() {
        let one = Natural::parse("1").unwrap();
        let mut power = Natural::parse(TWO_TO_THE_64).unwrap();
        let below = power.minus(&one);
        assert_eq!(below.limbs, [u64::MAX]);
        assert!(below.is_below(&power));
        assert_eq!(below.plus(&one).limbs, [0, 1]);
        assert_eq!(power.divide(10), 6);
        assert_eq!(power.limbs, [u64::MAX / 10]);
    }
}
