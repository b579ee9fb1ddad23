//! Asks whether a prefix meets each of 256 suffixes, in one pass over the prefix.

use std::ops::Range;

use super::intern::SliceTable;
use super::sets::{for_each_member, vectorized};
use crate::base::parallel::map_chunks;

pub(super) const PROBE_WIDTH: usize = 256;
/// This many lookups outweigh starting a thread.
const PARALLEL_LOOKUPS: usize = 1 << 18;

/// One bit for each suffix. Aligned, so that a lookup never straddles two cache lines.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Answers([u64; 4]);

impl Answers {
    #[inline(always)]
    fn with(self, other: &Answers) -> Answers {
        let left = self.0;
        let right = other.0;
        Answers([
            left[0] | right[0],
            left[1] | right[1],
            left[2] | right[2],
            left[3] | right[3],
        ])
    }

    #[inline(always)]
    pub fn bit(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn first_difference(&self, other: &Answers) -> Option<usize> {
        let word =
            (self.0 != other.0).then(|| (0..4).find(|&word| self.0[word] != other.0[word]))??;
        Some(64 * word + (self.0[word] ^ other.0[word]).trailing_zeros() as usize)
    }
}

pub(super) struct Probe {
    /// For each state, the suffixes that contain it.
    by_state: Vec<Answers>,
    /// The same for each value of each byte of a set, which pays when the prefixes are many and the sets short.
    by_byte: Vec<[Answers; 256]>,
}

impl Probe {
    /// Returns the steps spent too. `prefixes` is about how many will be asked.
    #[inline(always)]
    pub fn new<'a>(
        suffixes: impl Iterator<Item = &'a [u64]>,
        words: usize,
        prefixes: usize,
    ) -> (Probe, usize) {
        let mut by_state = vec![Answers::default(); 64 * words];
        let mut steps = 0;
        for (bit, suffix) in suffixes.enumerate() {
            for_each_member(suffix, |state| {
                by_state[state].0[bit / 64] |= 1 << (bit % 64);
                steps += 1;
            });
        }
        let mut by_byte = vec![
            [Answers::default(); 256];
            if prefixes < 512 || words > 16 {
                0
            } else {
                8 * words
            }
        ];
        for (table, states) in by_byte.iter_mut().zip(by_state.chunks_exact(8)) {
            for byte in 1..256usize {
                table[byte] =
                    table[byte & (byte - 1)].with(&states[byte.trailing_zeros() as usize]);
            }
        }
        (Probe { by_state, by_byte }, steps / 2)
    }

    /// Appends the answers of the prefixes in `range`, and returns the steps spent.
    pub fn ask(
        &self,
        prefixes: &SliceTable,
        range: Range<usize>,
        threads: usize,
        answers: &mut Vec<Answers>,
    ) -> usize {
        let words = self.by_state.len() / 64;
        let threads = if range.len() * 8 * words < PARALLEL_LOOKUPS {
            1
        } else {
            threads
        };
        let parts = map_chunks(range, threads, |part| {
            vectorized(
                #[inline(always)]
                || self.ask_part(prefixes, part),
            )
        });
        parts
            .iter()
            .for_each(|part| answers.extend_from_slice(&part.0));
        parts.iter().map(|part| part.1).sum()
    }

    #[inline(always)]
    fn ask_part(&self, prefixes: &SliceTable, range: Range<usize>) -> (Vec<Answers>, usize) {
        let mut answers = vec![Answers::default(); range.len()];
        let mut lookups = 0;
        if self.by_byte.is_empty() {
            for (answer, prefix) in answers.iter_mut().zip(range) {
                let set = prefixes.get(prefix as u32);
                let mut sum = Answers::default();
                for_each_member(
                    set,
                    #[inline(always)]
                    |state| (sum, lookups) = (sum.with(&self.by_state[state]), lookups + 1),
                );
                (*answer, lookups) = (sum, lookups + set.len() + 6);
            }
            return (answers, lookups / 3);
        }
        for (answer, prefix) in answers.iter_mut().zip(range) {
            for (&word, tables) in prefixes
                .get(prefix as u32)
                .iter()
                .zip(self.by_byte.as_chunks::<8>().0)
            {
                let mut sum = *answer;
                for (byte, table) in tables.iter().enumerate() {
                    sum = sum.with(&table[usize::from((word >> (8 * byte)) as u8)]);
                }
                *answer = sum;
            }
        }
        let steps = answers.len() * (2 + self.by_byte.len() / 3);
        (answers, steps)
    }
}
