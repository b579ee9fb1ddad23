//! Finds the leading chunk of a number in a system such as Fibonacci's, where division cannot.
//!
//! The numbers that begin with one chunk form a range. A table guesses the range from the top bits
//! of the number, and the compiler has checked that each guess is right or one too small. So one
//! comparison settles it, and there is no branch to mispredict.

use crate::array::bytes_at;
use crate::layout::{GUESSES, MOST_RANGES};

// Where the fields of a LEVEL of the layout begin.
const SHIFT_OFFSET: usize = 0;
const GUESSES_OFFSET: usize = SHIFT_OFFSET + 1;
const BOUNDS_OFFSET: usize = GUESSES_OFFSET + GUESSES;
const CHUNKS_OFFSET: usize = BOUNDS_OFFSET + BOUND_SIZE * (MOST_RANGES + 1);
const LEVEL_SIZE: usize = CHUNKS_OFFSET + MOST_RANGES;
const BOUND_SIZE: usize = size_of::<u64>();

/// The next chunk of a number that has lost `taken` chunks. Subtracts its worth from `rest`.
#[inline(always)]
pub(crate) const fn take_chunk(levels: &[u8], taken: usize, rest: &mut u64) -> usize {
    // A level has a fixed size, and the remainders below change no value: both only let rustc drop
    // the bounds checks.
    let (_, later_levels) = levels.split_at(taken * LEVEL_SIZE);
    let (level, _) = later_levels.split_at(LEVEL_SIZE);

    let top_bits = (*rest >> level[SHIFT_OFFSET]) as usize % GUESSES;
    let guess = level[GUESSES_OFFSET + top_bits] as usize;
    let guessed_bound = bound(level, guess);
    let next_bound = bound(level, guess + 1);
    let is_in_next = *rest > next_bound;

    // Selects the bound of the right range with a mask, in place of a branch.
    let mask = (is_in_next as u64).wrapping_neg();
    let own_bound = guessed_bound ^ ((guessed_bound ^ next_bound) & mask);
    // A bound is `start - 1`, so its complement is `-start`.
    *rest = rest.wrapping_add(!own_bound);

    let range = (guess + is_in_next as usize) % MOST_RANGES;
    level[CHUNKS_OFFSET + range] as usize
}

/// Where a range starts, less one.
#[inline(always)]
const fn bound(level: &[u8], range: usize) -> u64 {
    u64::from_le_bytes(bytes_at(level, BOUNDS_OFFSET + BOUND_SIZE * range))
}
