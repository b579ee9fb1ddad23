//! The value of a string in a system in which each place has a weight.

use num_bigint::{BigInt, BigUint};

use super::cost::steps_per_pass;
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;
use crate::numeration::tuning;

/// What a digit costs, in passes over a number: to find the next weight, and to add it.
const PASSES_TO_DECODE: usize = 2;

/// The sum of `digits` times `weights`, which are listed from the least significant place on.
pub(super) fn decode(
    digits: &[u32],
    weights: impl Iterator<Item = BigInt>,
    meter: &Meter,
) -> MeteredResult<BigInt> {
    let mut value = BigInt::ZERO;
    for (digit, weight) in digits.iter().rev().zip(weights) {
        meter.spend(PASSES_TO_DECODE * steps_per_pass(weight.bits()))?;
        value += weight * digit;
    }
    Ok(value)
}

/// Works by halves, since digit by digit is quadratic on the longest strings.
pub(super) fn decode_in_base(digits: &[u32], base: u32, meter: &Meter) -> MeteredResult<BigUint> {
    if digits.len() <= tuning::FEW_DIGITS {
        let mut value = BigUint::ZERO;
        for digit in digits {
            value = value * base + digit;
        }
        return Ok(value);
    }
    let (high_digits, low_digits) = digits.split_at(digits.len() / 2);
    let high = decode_in_base(high_digits, base, meter)?;
    let shifted = high * BigUint::from(base).pow(narrow::<u32>(low_digits.len()));
    meter.spend(digits.len())?;
    Ok(shifted + decode_in_base(low_digits, base, meter)?)
}
