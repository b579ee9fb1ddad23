//! From valid digits, least significant first, back to the integer that they spell.
//!
//! Each method starts at the most significant digit, and gives up before its sum could overflow.

use crate::codec::Codec;
use crate::integer::Integer;
use crate::layout::{Encoding, START};

impl Codec<'_> {
    /// `None` if the value is far beyond 128 bits.
    pub const fn decode(&self, digits: &[u16]) -> Option<Integer> {
        match self.encoding {
            Encoding::Base | Encoding::NegativeBase => from_base(self, digits),
            Encoding::Counted => by_counting(self, digits),
            Encoding::NegativeFibonacci => from_negative_fibonacci(digits),
        }
    }

    /// [`Codec::decode`] for digits that are known to spell a `u64`.
    #[inline]
    pub fn decode_u64(&self, digits: &[u16]) -> u64 {
        if self.encoding == Encoding::Base {
            let mut value = 0;
            for &digit in digits.iter().rev() {
                value = value * self.radix as u64 + u64::from(digit);
            }
            return value;
        }
        let value = self.decode(digits).and_then(Integer::to_unsigned);
        value.unwrap_or(0) as u64
    }
}

/// Horner's rule, in a positive or a negative base.
const fn from_base(codec: &Codec, digits: &[u16]) -> Option<Integer> {
    let mut value = Integer::ZERO;
    let mut place = digits.len();
    while place > 0 {
        place -= 1;
        let digit = Integer::unsigned(digits[place] as u128);
        let shifted = value.times(codec.radix as u32);
        value = match codec.encoding {
            Encoding::NegativeBase => digit.minus(shifted),
            _ => digit.plus(shifted),
        };
        if value.is_huge() {
            return None;
        }
    }
    Some(value)
}

/// Horner's rule for weights that are each the one two places down minus the one just below.
const fn from_negative_fibonacci(digits: &[u16]) -> Option<Integer> {
    let mut value = Integer::ZERO;
    // What the digits so far would be worth if each stood one place lower.
    let mut shifted_down = Integer::ZERO;
    let mut place = digits.len();
    while place > 0 {
        place -= 1;
        let shifted_up = shifted_down.minus(value);
        shifted_down = value;
        value = shifted_up.plus(Integer::unsigned(digits[place] as u128));
        if value.is_huge() {
            return None;
        }
    }
    Some(value)
}

/// Counts the valid strings before this one: those that first differ from it by a smaller digit.
///
/// The sum cannot overflow, since it has fewer than `radix` terms a place, each below `2^128`.
const fn by_counting(codec: &Codec, digits: &[u16]) -> Option<Integer> {
    let mut rank = Integer::ZERO;
    let mut state = START;
    let mut place = digits.len();
    while place > 0 {
        place -= 1;
        let digit = digits[place] as usize;
        let mut smaller = 0;
        while smaller < digit {
            // The counts end at this length, where the values pass 128 bits.
            if place > codec.length_128 {
                return None;
            }
            let Some(count) = codec.count(place, codec.step(state, smaller)) else {
                return None;
            };
            rank = rank.plus(Integer::unsigned(count));
            smaller += 1;
        }
        state = codec.step(state, digit);
    }
    Some(rank)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(encoding: Encoding, radix: usize, digits: &[u16]) -> Option<i128> {
        let value = Codec::without_tables(encoding, radix).decode(digits)?;
        Some(value.to_signed().unwrap())
    }

    #[test]
    fn digits_are_weighed_least_significant_first() {
        assert_eq!(decoded(Encoding::Base, 10, &[0, 2, 1]), Some(120));
        assert_eq!(decoded(Encoding::NegativeBase, 10, &[7, 1]), Some(-3));
        let fibonacci = Encoding::NegativeFibonacci;
        assert_eq!(decoded(fibonacci, 2, &[1, 0, 0, 1]), Some(-2));
    }

    #[test]
    fn a_value_far_beyond_128_bits_is_refused() {
        assert_eq!(decoded(Encoding::Base, 10, &[9; 100]), None);
    }
}
