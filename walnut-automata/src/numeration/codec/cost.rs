//! What arithmetic on long integers spends from the meter.

use crate::narrowing::narrow;

/// Even the shortest number has to be allocated.
const STEPS_PER_NUMBER: usize = 4;
/// A step is counted for every two blocks of 64 bits.
const BITS_PER_STEP: usize = 128;

/// The cost of one pass over a number of this many bits.
pub(super) fn steps_per_pass(bits: u64) -> usize {
    STEPS_PER_NUMBER + narrow::<usize>(bits) / BITS_PER_STEP
}
