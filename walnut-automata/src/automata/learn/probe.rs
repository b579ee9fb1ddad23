//! Answers 256 membership queries in one pass over a prefix.
//!
//! A prefix followed by a suffix is accepted if their sets of states intersect. To test many
//! suffixes at once, we transpose them: each state gets 256 bits, which say which suffixes contain
//! it. The answers for a prefix are the OR of those bits over its members, at one vector
//! instruction for each member.
//!
//! For a small automaton there is a faster way still. The OR is tabulated for all 256 values of
//! each byte of a set, so one lookup handles eight states (the method of the Four Russians).

use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::tree::PrefixId;
use crate::automata::bit_set::{self, BitWord, WORD_BITS};
use crate::automata::intern::SliceTable;
use crate::automata::square::transpose;
use crate::automata::stepper::compact;
use crate::automata::{cost, tuning};
use crate::narrowing::narrow;
use crate::parallel::fill_chunks;
use crate::vectorized::vectorized;

/// The most suffixes of one probe: the bits of a vector register.
pub(super) const PROBE_WIDTH: usize = 256;
const ANSWER_WORDS: usize = PROBE_WIDTH / WORD_BITS;
const BYTES_PER_WORD: usize = size_of::<BitWord>();
const BYTE_BITS: usize = u8::BITS as usize;
const BYTE_VALUES: usize = 1 << BYTE_BITS;

/// One bit for each suffix. Aligned, so that a lookup never straddles two cache lines.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Answers {
    bits: [BitWord; ANSWER_WORDS],
}

impl Answers {
    /// Written out and by value, so that a running union stays in one register.
    #[inline(always)]
    fn union(self, other: &Answers) -> Answers {
        let bits = [
            self.bits[0] | other.bits[0],
            self.bits[1] | other.bits[1],
            self.bits[2] | other.bits[2],
            self.bits[3] | other.bits[3],
        ];
        Answers { bits }
    }

    /// Whether the prefix meets the suffix at `index` of the probe.
    #[inline(always)]
    pub fn meets(&self, index: usize) -> bool {
        bit_set::contains(&self.bits, index)
    }

    /// The index of the first suffix on which the answers differ.
    #[inline(always)]
    pub fn first_difference(&self, other: &Answers) -> Option<usize> {
        // Most answers are equal, which one comparison of the whole shows.
        if self.bits == other.bits {
            return None;
        }
        let word = (0..ANSWER_WORDS).find(|&word| self.bits[word] != other.bits[word])?;
        let differences = self.bits[word] ^ other.bits[word];
        Some(word * WORD_BITS + differences.trailing_zeros() as usize)
    }
}

/// The answers for each value of one byte of a set.
type ByteTable = [Answers; BYTE_VALUES];

pub(super) struct Probe {
    /// The number of words in a set.
    words: usize,
    /// For each state, the suffixes that contain it.
    by_state: Vec<Answers>,
    /// For each byte of a set, the suffixes that contain any of its states. Empty if these tables
    /// do not pay.
    by_byte: Vec<ByteTable>,
    /// The steps that it took to set up.
    pub setup_steps: usize,
}

impl Probe {
    /// `prefixes` is about how many will be asked.
    #[inline(always)]
    pub fn new<'a>(
        suffixes: impl Iterator<Item = &'a [BitWord]>,
        words: usize,
        prefixes: usize,
    ) -> Probe {
        let mut by_state = vec![Answers::default(); words * WORD_BITS];
        let suffixes: Vec<&[BitWord]> = suffixes.collect();
        for (part, suffixes) in suffixes.chunks(WORD_BITS).enumerate() {
            for (word, states) in by_state.chunks_exact_mut(WORD_BITS).enumerate() {
                let mut square = [0; WORD_BITS];
                for (row, suffix) in square.iter_mut().zip(suffixes) {
                    *row = suffix[word];
                }
                transpose(&mut square);
                for (answers, bits) in states.iter_mut().zip(square) {
                    answers.bits[part] = bits;
                }
            }
        }
        let mut by_byte = Vec::new();
        if prefixes >= tuning::LEAST_PREFIXES_FOR_BYTE_TABLES
            && words <= tuning::MOST_WORDS_FOR_BYTE_TABLES
        {
            by_byte = byte_tables(&by_state);
        }
        Probe {
            words,
            by_state,
            by_byte,
            setup_steps: cost::transpose(words * suffixes.len().div_ceil(WORD_BITS)),
        }
    }

    /// Appends the answers of the prefixes in `range`, and returns the steps taken.
    pub fn ask(
        &self,
        prefixes: &SliceTable,
        range: Range<usize>,
        threads: usize,
        answers: &mut Vec<Answers>,
    ) -> usize {
        let lookups = range.len() * prefixes.average_length() * BYTES_PER_WORD;
        let threads = if cost::light_pass(lookups) < tuning::PARALLEL_STEPS {
            1
        } else {
            threads
        };
        let first = answers.len();
        answers.resize(first + range.len(), Answers::default());
        let steps = AtomicUsize::new(0);
        fill_chunks(&mut answers[first..], threads, |offset, answers| {
            let part = range.start + offset..range.start + offset + answers.len();
            let taken = vectorized(
                #[inline(always)]
                || {
                    if self.by_byte.is_empty() {
                        self.ask_by_member(prefixes, part, answers)
                    } else {
                        self.ask_by_byte(prefixes, part, answers)
                    }
                },
            );
            steps.fetch_add(taken, Relaxed);
        });
        steps.into_inner()
    }

    #[inline(always)]
    fn ask_by_member(
        &self,
        prefixes: &SliceTable,
        range: Range<usize>,
        answers: &mut [Answers],
    ) -> usize {
        let mut members = 0;
        for (answer, prefix) in answers.iter_mut().zip(range) {
            let mut union = Answers::default();
            compact::for_each_member(
                prefixes.get(narrow::<PrefixId>(prefix)),
                self.words,
                #[inline(always)]
                |state| {
                    union = union.union(&self.by_state[state]);
                    members += 1;
                },
            );
            *answer = union;
        }
        cost::probe_by_member(
            answers.len(),
            answers.len() * prefixes.average_length(),
            members,
        )
    }

    #[inline(always)]
    fn ask_by_byte(
        &self,
        prefixes: &SliceTable,
        range: Range<usize>,
        answers: &mut [Answers],
    ) -> usize {
        let (tables_by_word, _) = self.by_byte.as_chunks::<BYTES_PER_WORD>();
        for (answer, prefix) in answers.iter_mut().zip(range) {
            let set = prefixes.get(narrow::<PrefixId>(prefix));
            if set.len() < self.words {
                let add = |state: usize| *answer = answer.union(&self.by_state[state]);
                compact::for_each_member(set, self.words, add);
                continue;
            }
            for (&word, tables) in set.iter().zip(tables_by_word) {
                let mut union = *answer;
                for (index, table) in tables.iter().enumerate() {
                    let byte = word.to_le_bytes()[index];
                    union = union.union(&table[usize::from(byte)]);
                }
                *answer = union;
            }
        }
        cost::probe_by_byte(answers.len(), self.by_byte.len())
    }
}

#[inline(always)]
fn byte_tables(by_state: &[Answers]) -> Vec<ByteTable> {
    let mut tables = vec![[Answers::default(); BYTE_VALUES]; by_state.len() / BYTE_BITS];
    for (table, states) in tables.iter_mut().zip(by_state.chunks_exact(BYTE_BITS)) {
        for byte in 1..BYTE_VALUES {
            // The byte without its lowest bit is smaller, so its entry is already filled.
            let lowest_bit = byte.trailing_zeros() as usize;
            let other_bits = byte & (byte - 1);
            table[byte] = table[other_bits].union(&states[lowest_bit]);
        }
    }
    tables
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::automata::StateId;

    #[test]
    fn both_ways_of_asking_tell_whether_the_sets_meet() {
        let mut rng = Rng::with_seed(0);
        let mut random_set =
            || bit_set::from_states((0..9).map(|_| StateId::new(rng.u32(..128))), 2);
        let suffixes: Vec<_> = (0..PROBE_WIDTH).map(|_| random_set()).collect();
        let mut prefixes = SliceTable::new();
        for _ in 0..20 {
            prefixes.intern(&random_set());
        }
        for (expected_prefixes, tables) in [(20, 0), (tuning::LEAST_PREFIXES_FOR_BYTE_TABLES, 16)] {
            let probe = Probe::new(suffixes.iter().map(Vec::as_slice), 2, expected_prefixes);
            assert_eq!(probe.by_byte.len(), tables);
            let mut answers = Vec::new();
            probe.ask(&prefixes, 0..20, 1, &mut answers);
            assert_eq!(answers.len(), 20);
            for (prefix, answer) in (0..).zip(&answers) {
                for (index, suffix) in suffixes.iter().enumerate() {
                    assert_eq!(
                        answer.meets(index),
                        bit_set::meet(prefixes.get(prefix), suffix)
                    );
                }
            }
        }
    }

    #[test]
    fn the_first_difference_may_be_in_any_word() {
        let one = Answers {
            bits: [5, 0, 0b1100, 1],
        };
        let other = Answers {
            bits: [5, 0, 0b0100, 0],
        };
        assert_eq!(one.first_difference(&other), Some(131));
        assert_eq!(one.first_difference(&one), None);
    }
}
