//! Builds the LEVELs with which the runtime cuts a number into chunks in a counted system.
//!
//! The numbers that begin with one chunk form a range. The runtime finds the range of a number,
//! subtracts its start, and goes on to the next level with the rest.

use num_bigint::BigUint;
use walnut_runtime::internal::{GUESSES, MOST_RANGES};

use super::chunks::Chunks;
use crate::codegen::codec::Codec;

/// The index of the start among the states of the automaton of valid strings.
const START: usize = 0;

/// Whether the chunks of a counted system can be found without knowing what came before them.
///
/// A level has one table, made for the start state. It is right after other digits too if each
/// digit is worth the same there, and if the rest of the number is one that could follow the start.
pub(super) fn can_serve(codec: &Codec) -> bool {
    codec.radix <= MOST_RANGES && places_have_weights(codec) && start_allows_most(codec)
}

/// Whether in every state each allowed digit is worth its multiple of the weight of its place.
///
/// A digit is worth the number of valid strings that it skips: those that have a smaller digit.
fn places_have_weights(codec: &Codec) -> bool {
    for counts in codec.counts.iter().take(codec.length_64 + 1) {
        let weight = &counts[START];
        for row in codec.valid_rows() {
            let mut skipped = BigUint::ZERO;
            for (digit, &next) in row.iter().enumerate() {
                let continuations = &counts[next as usize];
                let is_allowed = *continuations != BigUint::ZERO;
                if is_allowed && skipped != weight * digit {
                    return false;
                }
                skipped += continuations;
            }
        }
    }
    true
}

/// Whether no state has more continuations than the start. The rest of a number is below its
/// state's count, so it then has a spelling from the start too.
fn start_allows_most(codec: &Codec) -> bool {
    let start_is_largest =
        |counts: &Vec<BigUint>| counts.iter().all(|count| *count <= counts[START]);
    codec.counts.iter().all(start_is_largest)
}

/// The LEVELs for all the chunks of a `u64`; `None` if some guess could be off by more than one.
pub(super) fn levels(codec: &Codec, chunks: &Chunks) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    for chunks_below in (0..chunks.per_number(codec)).rev() {
        let ranges = Ranges::new(codec, chunks, chunks_below * chunks.length());
        ranges.push_level(&mut bytes)?;
    }
    Some(bytes)
}

/// The ranges of the numbers that begin with each chunk, if they are not empty and reach a `u64`.
struct Ranges {
    /// Increasing from zero.
    starts: Vec<u64>,
    /// The index of each range's chunk.
    chunks: Vec<u8>,
    /// The end of the last range, or `u64::MAX` if that is less.
    largest_number: u64,
}

impl Ranges {
    fn new(codec: &Codec, chunks: &Chunks, digits_below: usize) -> Ranges {
        debug_assert!(chunks.count() <= MOST_RANGES);
        let mut starts = Vec::new();
        let mut indices = Vec::new();
        let mut total = BigUint::ZERO;
        for (index, chunk) in chunks.iter().enumerate() {
            let size = &codec.counts[digits_below][codec.state_after(chunk) as usize];
            if *size != BigUint::ZERO
                && let Ok(start) = u64::try_from(&total)
            {
                starts.push(start);
                indices.push(index as u8);
            }
            total += size;
        }
        Ranges {
            starts,
            chunks: indices,
            largest_number: u64::try_from(total - 1u8).unwrap_or(u64::MAX),
        }
    }

    fn range_of(&self, number: u64) -> usize {
        self.starts.partition_point(|&start| start <= number) - 1
    }

    /// Appends a LEVEL; `None` if the numbers that share a guess span more than two ranges.
    fn push_level(&self, bytes: &mut Vec<u8>) -> Option<()> {
        // The shift leaves just enough top bits to index the guesses.
        let significant_bits = u64::BITS - self.largest_number.leading_zeros();
        let shift = significant_bits.saturating_sub(GUESSES.ilog2());
        bytes.push(shift as u8);

        let low_bits = (1 << shift) - 1;
        for top_bits in 0..GUESSES as u64 {
            let least = top_bits << shift;
            let guess = self.range_of(least);
            if self.range_of(least + low_bits) > guess + 1 {
                return None;
            }
            bytes.push(guess as u8);
        }
        for range in 0..=MOST_RANGES {
            let bound = match self.starts.get(range) {
                Some(start) => start.wrapping_sub(1),
                // No number exceeds this, so none is taken to lie past the last range.
                None => u64::MAX,
            };
            bytes.extend(bound.to_le_bytes());
        }
        for range in 0..MOST_RANGES {
            bytes.push(self.chunks.get(range).copied().unwrap_or(0));
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn level(starts: [u64; 3]) -> Option<Vec<u8>> {
        let ranges = Ranges {
            starts: starts.to_vec(),
            chunks: vec![0, 1, 2],
            largest_number: 4 * GUESSES as u64 - 1,
        };
        let mut bytes = Vec::new();
        ranges.push_level(&mut bytes)?;
        Some(bytes)
    }

    #[test]
    fn a_guess_is_the_range_of_the_least_number_that_shares_it() {
        let bytes = level([0, 5, 8]).unwrap();
        let (shift, guesses) = bytes.split_first().unwrap();
        assert_eq!(*shift, 2);
        assert_eq!(guesses[..4], [0, 0, 2, 2]);
    }

    #[test]
    fn a_guess_that_could_be_off_by_two_is_refused() {
        assert_eq!(level([0, 5, 7]), None);
    }
}
