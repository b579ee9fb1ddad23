//! An integer of any length, borrowed in the form in which it was given.
//!
//! The form is converted only if it has to be, since that takes time quadratic in its length.

use super::natural::{DECIMAL_GROUP, Natural, decimal_value};

#[derive(Clone, Copy)]
pub struct BigInteger<'a> {
    /// Never set for zero.
    pub(super) is_negative: bool,
    pub(super) magnitude: Magnitude<'a>,
}

/// Neither form has zeros at its significant end.
#[derive(Clone, Copy)]
pub(super) enum Magnitude<'a> {
    /// Least significant first.
    Limbs(&'a [u64]),
    /// ASCII digits, most significant first.
    Decimal(&'a [u8]),
}

impl<'a> BigInteger<'a> {
    pub fn from_limbs(is_negative: bool, mut limbs: &'a [u64]) -> Self {
        while let [lower @ .., 0] = limbs {
            limbs = lower;
        }
        BigInteger {
            is_negative: is_negative && !limbs.is_empty(),
            magnitude: Magnitude::Limbs(limbs),
        }
    }

    /// The least remainder that is not negative.
    pub(super) fn remainder(self, modulus: u64) -> u64 {
        let append = |remainder: u64, scale: u128, digit: u64| {
            ((u128::from(remainder) * scale + u128::from(digit)) % u128::from(modulus)) as u64
        };
        let of_magnitude = match self.magnitude {
            Magnitude::Limbs(limbs) => limbs
                .iter()
                .rfold(0, |so_far, &limb| append(so_far, 1 << u64::BITS, limb)),
            Magnitude::Decimal(digits) => digits.chunks(DECIMAL_GROUP).fold(0, |so_far, group| {
                append(so_far, 10u128.pow(group.len() as u32), decimal_value(group))
            }),
        };
        if self.is_negative {
            (modulus - of_magnitude) % modulus
        } else {
            of_magnitude
        }
    }

    /// `None` unless `text` is decimal digits after at most one sign.
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let significant = digits.trim_start_matches('0');
        Some(BigInteger {
            is_negative: text.starts_with('-') && !significant.is_empty(),
            magnitude: Magnitude::Decimal(significant.as_bytes()),
        })
    }
}

impl Magnitude<'_> {
    pub fn may_fit_64_bits(self) -> bool {
        match self {
            Magnitude::Limbs(limbs) => limbs.len() <= 1,
            Magnitude::Decimal(digits) => digits.len() <= DECIMAL_GROUP + 1,
        }
    }

    pub fn to_natural(self) -> Natural {
        match self {
            Magnitude::Limbs(limbs) => Natural::from_limbs(limbs),
            Magnitude::Decimal(digits) => Natural::from_decimal(digits),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_decimal_digits_are_parsed_and_zero_has_no_sign() {
        let is_negative = |text| BigInteger::parse(text).map(|value| value.is_negative);
        let texts = ["-07", "+7", "-00", "", "-", "1x", "--1"];
        let expected = [Some(true), Some(false), Some(false), None, None, None, None];
        assert_eq!(texts.map(is_negative), expected);
    }
}
