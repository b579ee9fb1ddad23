//! Packs two `u32` into one `u64`, so that a pair can be hashed, compared and stored as one
//! integer.

use crate::narrowing::low_half;

#[inline(always)]
pub(super) fn join(high: u32, low: u32) -> u64 {
    u64::from(high) << u32::BITS | u64::from(low)
}

#[inline(always)]
pub(super) fn high(pair: u64) -> u32 {
    (pair >> u32::BITS) as u32
}

#[inline(always)]
pub(super) fn low(pair: u64) -> u32 {
    low_half(pair)
}
