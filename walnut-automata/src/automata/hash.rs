//! Fast hash functions for integers and for short slices of them.
//!
//! Hashing a set of states is in the innermost loop of the subset construction, so these favour
//! speed over quality. No result depends on them: whatever has equal hashes is also compared
//! exactly.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::narrowing::low_half;

/// The first bits of the fractional part of pi. Without an offset, the common input 0 would hash to
/// 0.
const OFFSET: u64 = 0x243f_6a88_85a3_08d3;
/// 2^64 over the golden ratio, whose multiples are evenly spread.
const MULTIPLIER: u128 = 0x9e37_79b9_7f4a_7c15;
/// An odd number with irregular bits, whose multiples tell the positions of a slice apart.
const SALT_STEP: u64 = 0xd1b5_4a32_d192_ed03;

/// Multiplies, and folds the high half of the product onto the low, so that every bit of the input
/// bears on every part of the result.
#[inline(always)]
#[expect(clippy::cast_possible_truncation, reason = "both halves are used")]
pub(super) fn mix(value: u64) -> u64 {
    let product = u128::from(value ^ OFFSET) * MULTIPLIER;
    (product >> 64) as u64 ^ product as u64
}

#[inline(always)]
pub(super) fn hash_value(value: &impl Hash) -> u32 {
    low_half(mix(FxBuildHasher.hash_one(value)))
}

/// A sum of independent terms, which the processor can work on at the same time.
#[inline(always)]
pub(super) fn hash_slice(values: &[u64]) -> u32 {
    let mut salt = 0u64;
    let mut sum = 0u64;
    for &value in values {
        salt = salt.wrapping_add(SALT_STEP);
        sum = sum.wrapping_add(mix(value ^ salt));
    }
    (mix(sum) >> 32) as u32
}
