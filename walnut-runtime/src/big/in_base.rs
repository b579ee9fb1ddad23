//! The digits of an integer of any length in a base, which may be negative.
//!
//! That takes linear time if the digits are groups of those that were given, and quadratic time
//! otherwise.

use alloc::vec::Vec;

use super::integer::{BigInteger, Magnitude};
use super::natural::{Natural, decimal_value};
use super::numerals::{Numerals, Spend};

/// The places that a negative base may need beyond the positive one, for the last carry to die out.
const CARRY_PLACES: usize = 3;
/// Dividing a limb costs as much as this many additions.
const PASSES_PER_DIVISION: usize = 8;

pub(super) fn digits<Stop>(
    numerals: &Numerals,
    value: BigInteger,
    spend: Spend<Stop>,
) -> Result<Vec<u32>, Stop> {
    let radix = numerals.radix;
    let is_power_of_ten = 10u32.pow(radix.ilog10()) == radix;
    let mut digits = match value.magnitude {
        Magnitude::Decimal(decimal) if is_power_of_ten => by_grouping(decimal, radix),
        magnitude if radix.is_power_of_two() => by_shifting(magnitude.to_natural().limbs(), radix),
        magnitude => by_dividing(magnitude.to_natural(), radix.into(), spend)?,
    };
    if numerals.is_signed {
        make_base_negative(numerals, &mut digits, value.is_negative);
    }
    while digits.pop_if(|digit| *digit == 0).is_some() {}
    Ok(digits)
}

fn by_grouping(decimal: &[u8], radix: u32) -> Vec<u32> {
    let groups = decimal.rchunks(radix.ilog10() as usize);
    groups.map(|group| decimal_value(group) as u32).collect()
}

fn by_shifting(limbs: &[u64], radix: u32) -> Vec<u32> {
    let digit_bits = radix.ilog2();
    let mut digits = Vec::new();
    let mut unused: u128 = 0;
    let mut unused_bits = 0;
    for &limb in limbs {
        unused |= u128::from(limb) << unused_bits;
        unused_bits += u64::BITS;
        while unused_bits >= digit_bits {
            digits.push(unused as u32 & (radix - 1));
            unused >>= digit_bits;
            unused_bits -= digit_bits;
        }
    }
    digits.push(unused as u32);
    digits
}

fn by_dividing<Stop>(mut rest: Natural, radix: u64, spend: Spend<Stop>) -> Result<Vec<u32>, Stop> {
    // A long division is slow, so each one splits off as many digits as fit a limb.
    let group_length = u64::MAX.ilog(radix);
    let mut digits = Vec::new();
    while !rest.is_zero() {
        spend(PASSES_PER_DIVISION * rest.limbs().len())?;
        let mut group = rest.divide(radix.pow(group_length));
        for _ in 0..group_length {
            digits.push((group % radix) as u32);
            group /= radix;
        }
    }
    Ok(digits)
}

/// Takes the digits of the magnitude, negates those whose place has the wrong sign, and carries.
fn make_base_negative(numerals: &Numerals, digits: &mut Vec<u32>, is_negative: bool) {
    let radix = i64::from(numerals.radix);
    digits.extend([0; CARRY_PLACES]);
    let mut carry = 0;
    for (place, digit) in digits.iter_mut().enumerate() {
        let sum = if numerals.has_negative_weight(place) == is_negative {
            carry + i64::from(*digit)
        } else {
            carry - i64::from(*digit)
        };
        *digit = sum.rem_euclid(radix) as u32;
        // The next place has the opposite sign.
        carry = -sum.div_euclid(radix);
    }
}
