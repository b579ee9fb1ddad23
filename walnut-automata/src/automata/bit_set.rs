//! Sets of small integers, mostly states, as slices of 64-bit words.
//!
//! Member `m` is bit `m % 64` of word `m / 64`. For example, `{0, 2, 64}` is `[0b101, 0b1]`. A
//! union or an inclusion test then handles 64 states with one instruction, or 256 with a vector
//! instruction.
//!
//! Most of this module is functions on plain slices. The subset construction keeps millions of sets
//! end to end in one vector, and a type that held its words would need an allocation for each.

use super::StateId;
use crate::narrowing::narrow;

pub(super) type BitWord = u64;

pub(super) const WORD_BITS: usize = BitWord::BITS as usize;

/// The words of one cache line. A comparison combines that many with vector instructions before it
/// tests the result, so a long set can still stop early.
const CHUNK_WORDS: usize = 8;

/// The words of a set whose members are below `bound`.
pub(super) fn words_for(bound: usize) -> usize {
    bound.div_ceil(WORD_BITS)
}

pub(super) fn from_states(states: impl IntoIterator<Item = StateId>, words: usize) -> Vec<BitWord> {
    let mut set = vec![0; words];
    for state in states {
        insert(&mut set, state.index());
    }
    set
}

#[inline(always)]
pub(super) fn insert(set: &mut [BitWord], member: usize) {
    set[member / WORD_BITS] |= 1 << (member % WORD_BITS);
}

#[inline(always)]
pub(super) fn remove(set: &mut [BitWord], member: usize) {
    set[member / WORD_BITS] &= !(1 << (member % WORD_BITS));
}

#[inline(always)]
pub(super) fn contains(set: &[BitWord], member: usize) -> bool {
    (set[member / WORD_BITS] >> (member % WORD_BITS)) & 1 == 1
}

/// Visits, in order, the members that `word` holds as word number `index` of a set.
#[inline(always)]
pub(super) fn for_each_in_word(index: usize, mut word: BitWord, visit: &mut impl FnMut(usize)) {
    while word != 0 {
        visit(index * WORD_BITS + word.trailing_zeros() as usize);
        // Clears the lowest bit.
        word &= word - 1;
    }
}

#[inline(always)]
pub(super) fn for_each_member(set: &[BitWord], mut visit: impl FnMut(usize)) {
    for (index, &word) in set.iter().enumerate() {
        for_each_in_word(index, word, &mut visit);
    }
}

#[inline(always)]
pub(super) fn size(set: &[BitWord]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

/// Looks at every word, which for a short set is faster than a branch on each.
#[inline(always)]
pub(super) fn is_empty(set: &[BitWord]) -> bool {
    let mut bits = 0;
    for word in set {
        bits |= word;
    }
    bits == 0
}

#[inline(always)]
pub(super) fn add_all(set: &mut [BitWord], other: &[BitWord]) {
    for (word, added) in set.iter_mut().zip(other) {
        *word |= added;
    }
}

#[inline(always)]
pub(super) fn remove_all(set: &mut [BitWord], other: &[BitWord]) {
    for (word, removed) in set.iter_mut().zip(other) {
        *word &= !removed;
    }
}

/// Whether the sets have a member in common.
#[inline(always)]
pub(super) fn meet(left: &[BitWord], right: &[BitWord]) -> bool {
    any_bit(left, right, |left, right| left & right)
}

#[inline(always)]
pub(super) fn is_subset(part: &[BitWord], whole: &[BitWord]) -> bool {
    !any_bit(part, whole, |part, whole| part & !whole)
}

/// Whether `combine` leaves a bit in any pair of words.
#[inline(always)]
fn any_bit(
    left: &[BitWord],
    right: &[BitWord],
    combine: impl Fn(BitWord, BitWord) -> BitWord,
) -> bool {
    debug_assert_eq!(left.len(), right.len());
    let (left_chunks, left_rest) = left.as_chunks::<CHUNK_WORDS>();
    let (right_chunks, right_rest) = right.as_chunks::<CHUNK_WORDS>();
    for (left, right) in left_chunks.iter().zip(right_chunks) {
        if any_bit_in_chunk(left, right, &combine) {
            return true;
        }
    }
    any_bit_in_chunk(left_rest, right_rest, &combine)
}

#[inline(always)]
fn any_bit_in_chunk(
    left: &[BitWord],
    right: &[BitWord],
    combine: &impl Fn(BitWord, BitWord) -> BitWord,
) -> bool {
    let mut bits = 0;
    for (&left, &right) in left.iter().zip(right) {
        bits |= combine(left, right);
    }
    bits != 0
}

/// One non-zero word of a bit set, with its index. A list of these is the sparse form of the set.
///
/// The struct is packed because alignment would otherwise waste a quarter of it.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub(super) struct IndexedWord {
    pub index: u32,
    pub bits: BitWord,
}

/// A bit set that remembers which of its words are not zero, so that reading and emptying it take
/// time in proportion to its members and not to its length.
pub(super) struct ReusableSet {
    words: Vec<BitWord>,
    /// The indices of the words that are not zero.
    filled: Vec<u32>,
}

impl ReusableSet {
    pub fn with_words(words: usize) -> ReusableSet {
        ReusableSet {
            words: vec![0; words],
            filled: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn insert(&mut self, member: usize) {
        self.insert_bit(member / WORD_BITS, member % WORD_BITS);
    }

    /// Sets one `bit` of the word at `index`. Unlike the number of a member, an index cannot
    /// overflow a 32-bit `usize`.
    #[inline(always)]
    pub fn insert_bit(&mut self, index: usize, bit: usize) {
        if self.words[index] == 0 {
            self.filled.push(narrow::<u32>(index));
        }
        self.words[index] |= 1 << bit;
    }

    #[inline(always)]
    pub fn contains(&self, member: usize) -> bool {
        contains(&self.words, member)
    }

    /// Visits the non-zero words in order, and leaves the set empty.
    #[inline(always)]
    pub fn drain(&mut self, mut visit: impl FnMut(IndexedWord)) {
        self.filled.sort_unstable();
        for index in self.filled.drain(..) {
            let bits = std::mem::take(&mut self.words[index as usize]);
            visit(IndexedWord { index, bits });
        }
    }

    pub fn clear(&mut self) {
        for index in self.filled.drain(..) {
            self.words[index as usize] = 0;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::samples::members;

    /// One whole chunk and two words more.
    fn set(states: &[u32]) -> Vec<BitWord> {
        from_states(states.iter().copied().map(StateId::new), CHUNK_WORDS + 2)
    }

    #[test]
    fn members_come_back_in_order() {
        assert_eq!([0, 1, 64, 65].map(words_for), [0, 1, 1, 2]);
        let states = set(&[600, 64, 0, 63]);
        assert_eq!(states[..2], [1 | 1 << 63, 1]);
        assert_eq!(members(&states), [0, 63, 64, 600]);
        assert_eq!(size(&states), 4);
        assert_eq!(
            [64, 65].map(|state| contains(&states, state)),
            [true, false]
        );
        assert!(!is_empty(&states) && is_empty(&set(&[])));
    }

    #[test]
    fn comparisons_see_whole_chunks_and_the_rest() {
        for state in [3, 511, 512, 639] {
            assert!(meet(&set(&[1, state]), &set(&[2, state])));
            assert!(!meet(&set(&[1, state]), &set(&[2])));
            assert!(is_subset(&set(&[state]), &set(&[1, state])));
            assert!(!is_subset(&set(&[1, state]), &set(&[1])));
        }
    }

    #[test]
    fn a_reusable_set_drains_in_order_and_is_then_empty() {
        let mut set = ReusableSet::with_words(4);
        for member in [200, 1, 3] {
            set.insert(member);
        }
        assert!(set.contains(200) && !set.contains(2));
        let mut words = Vec::new();
        set.drain(|word| words.push((word.index, word.bits)));
        assert_eq!(words, [(0, 0b1010), (3, 1 << 8)]);
        assert_eq!(set.words, [0; 4]);
    }

    #[test]
    fn sets_are_united_and_subtracted_in_place() {
        let mut states = set(&[1, 100]);
        add_all(&mut states, &set(&[100, 200]));
        assert_eq!(members(&states), [1, 100, 200]);
        remove_all(&mut states, &set(&[100, 300]));
        assert_eq!(members(&states), [1, 200]);
    }
}
