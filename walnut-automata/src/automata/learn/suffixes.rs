//! The suffixes that a learner knows, each stored as the set of states from which it is accepted.
//!
//! The set of the empty suffix is the accepting states. A suffix grows at its front: `av` is
//! accepted from the states that have a transition on `a` into the set of `v`. So these are the
//! sets of the subset construction on the reversed automaton, but only the few that the learner
//! asks for are built.
//!
//! The sets are usually dense, so one pass over all the transitions on `a` is faster than visiting
//! the members. For that pass a set is expanded to *flags*, one byte of 0 or 1 for each state, so
//! that a transition needs no shift and no branch. Many suffixes at once are lengthened by [bit
//! slicing](crate::automata::stepper::sliced).

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::suffix_strings::{StringId, SuffixStrings};
use crate::automata::bit_set::{BitWord, WORD_BITS};
use crate::automata::intern::SliceTable;
use crate::automata::square::{Square, transpose};
use crate::automata::stepper::compact::meets;
use crate::automata::{Nfa, StateId, Symbol, cost, tuning};
use crate::meter::{Meter, MeteredResult};

/// Suffixes are numbered in the order in which they are found. Strings with equal sets count as one
/// suffix.
pub(super) type SuffixId = u32;

/// The suffix of no symbols, whose set is the accepting states.
pub(super) const EMPTY_SUFFIX: SuffixId = 0;

/// A suffix that prefixes are tested with, in either of its forms.
#[derive(Clone, Copy)]
pub(super) enum Test {
    Set(SuffixId),
    String(StringId),
}

#[derive(Clone, Copy)]
struct Transition {
    source: StateId,
    target: StateId,
}

pub(super) struct Suffixes {
    sets: SliceTable,
    pub strings: SuffixStrings,
    /// The transitions on each symbol.
    by_symbol: Vec<Vec<Transition>>,
    /// The results of [`Suffixes::prepend`] so far.
    longer: FxHashMap<(SuffixId, Symbol), SuffixId>,
    /// The flags of the suffix `flagged`, kept while it is lengthened by each symbol in turn.
    target_flags: Vec<u8>,
    flagged: Option<SuffixId>,
    /// The flags of the set being worked out; all 0 between two calls.
    source_flags: Vec<u8>,
    /// The same set as bits.
    sources: Vec<BitWord>,
    /// The steps taken that the learner has not yet paid for.
    pub unpaid_steps: usize,
}

impl Suffixes {
    pub fn new(nfa: &Arc<Nfa>, accepting: &[BitWord]) -> Self {
        let mut by_symbol = vec![Vec::new(); nfa.alphabet.size() as usize];
        for source in nfa.state_ids() {
            for edge in nfa.row(source) {
                let target = edge.target;
                by_symbol[edge.symbol].push(Transition { source, target });
            }
        }
        let mut sets = SliceTable::new();
        let first = sets.intern(accepting);
        debug_assert_eq!(first, EMPTY_SUFFIX);
        Suffixes {
            sets,
            strings: SuffixStrings::new(nfa.clone()),
            by_symbol,
            longer: FxHashMap::default(),
            target_flags: vec![0; WORD_BITS * accepting.len()],
            flagged: None,
            source_flags: vec![0; WORD_BITS * accepting.len()],
            sources: vec![0; accepting.len()],
            unpaid_steps: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        self.sets.bytes()
    }

    /// The number of suffixes found so far.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.sets.len()
    }

    #[inline(always)]
    pub fn set(&self, suffix: SuffixId) -> &[BitWord] {
        self.sets.get(suffix)
    }

    /// Whether the suffix of `test` is accepted from a compact set. Adds the steps taken to
    /// `steps`.
    #[inline(always)]
    pub fn passes(&self, set: &[u64], test: Test, steps: &mut usize) -> bool {
        match test {
            Test::Set(suffix) => {
                *steps += cost::tree_test(set.len(), self.sources.len());
                meets(set, self.set(suffix))
            }
            Test::String(suffix) => self.strings.accepts(set, self.strings.get(suffix), steps),
        }
    }

    /// The suffix `symbol` followed by `suffix`.
    #[inline(always)]
    pub fn prepend(
        &mut self,
        symbol: Symbol,
        suffix: SuffixId,
        meter: &Meter,
    ) -> MeteredResult<SuffixId> {
        if let Some(&known) = self.longer.get(&(suffix, symbol)) {
            self.unpaid_steps += cost::KNOWN_SUFFIX;
            return Ok(known);
        }
        if self.flagged != Some(suffix) {
            spread(self.sets.get(suffix), &mut self.target_flags);
            self.flagged = Some(suffix);
        }
        let transitions = &self.by_symbol[symbol];
        flag_sources(transitions, &self.target_flags, &mut self.source_flags);
        gather_and_clear(&mut self.source_flags, &mut self.sources);
        self.unpaid_steps += cost::new_suffix(transitions.len(), self.sources.len());
        self.keep_sources(symbol, suffix, meter)
    }

    /// Keeps `sources` as the set of `symbol` followed by `suffix`.
    #[inline(always)]
    fn keep_sources(
        &mut self,
        symbol: Symbol,
        suffix: SuffixId,
        meter: &Meter,
    ) -> MeteredResult<SuffixId> {
        self.sets.make_room(1, meter)?;
        let longer = self.sets.intern(&self.sources);
        self.longer.insert((suffix, symbol), longer);
        Ok(longer)
    }

    /// Computes each of `suffixes` with each symbol in front.
    #[inline(always)]
    pub fn prepend_every_symbol(
        &mut self,
        suffixes: &[SuffixId],
        meter: &Meter,
    ) -> MeteredResult<()> {
        for suffixes in suffixes.chunks(WORD_BITS) {
            if suffixes.len() >= tuning::LEAST_SLICED_SUFFIXES {
                self.prepend_sliced(suffixes, meter)?;
                continue;
            }
            for &suffix in suffixes {
                for symbol in Symbol::first(self.by_symbol.len()) {
                    self.prepend(symbol, suffix, meter)?;
                }
            }
        }
        Ok(())
    }

    /// Lengthens up to 64 suffixes by bit slicing. Each state gets a word whose bit `k` says
    /// whether suffix `k` contains it, so one instruction follows a transition for all the
    /// suffixes.
    #[inline(always)]
    fn prepend_sliced(&mut self, suffixes: &[SuffixId], meter: &Meter) -> MeteredResult<()> {
        let words = self.sources.len();
        let mut targets: Vec<Square> = vec![[0; WORD_BITS]; words];
        let mut sources = targets.clone();
        for (lane, &suffix) in suffixes.iter().enumerate() {
            for (square, &word) in targets.iter_mut().zip(self.sets.get(suffix)) {
                square[lane] = word;
            }
        }
        for square in &mut targets {
            transpose(square);
        }
        let by_target = targets.as_flattened();
        for symbol in Symbol::first(self.by_symbol.len()) {
            let transitions = &self.by_symbol[symbol];
            self.unpaid_steps += cost::sliced_batch(transitions.len(), words);
            let by_source = sources.as_flattened_mut();
            by_source.fill(0);
            for transition in transitions {
                by_source[transition.source] |= by_target[transition.target];
            }
            for square in &mut sources {
                transpose(square);
            }
            for (lane, &suffix) in suffixes.iter().enumerate() {
                for (word, square) in self.sources.iter_mut().zip(&sources) {
                    *word = square[lane];
                }
                self.unpaid_steps += cost::new_suffix(0, words);
                self.keep_sources(symbol, suffix, meter)?;
            }
        }
        Ok(())
    }
}

/// Flags the source of each transition whose target is flagged.
#[inline(always)]
fn flag_sources(transitions: &[Transition], target_flags: &[u8], source_flags: &mut [u8]) {
    for transition in transitions {
        source_flags[transition.source] |= target_flags[transition.target];
    }
}

/// The flags of the eight states that share a byte of a set.
type EightFlags = [u8; 8];

/// Writes a flag for each bit of `set`.
#[inline(always)]
fn spread(set: &[BitWord], flags: &mut [u8]) {
    let (flags_by_word, _) = flags.as_chunks_mut::<WORD_BITS>();
    for (word, flags) in set.iter().zip(flags_by_word) {
        let (flags_by_byte, _) = flags.as_chunks_mut();
        for (byte, flags) in word.to_le_bytes().into_iter().zip(flags_by_byte) {
            *flags = flags_of_byte(byte);
        }
    }
}

/// Writes a bit of `set` for each flag, and resets the flags to 0.
#[inline(always)]
fn gather_and_clear(flags: &mut [u8], set: &mut [BitWord]) {
    let (flags_by_word, _) = flags.as_chunks_mut::<WORD_BITS>();
    for (word, flags) in set.iter_mut().zip(flags_by_word) {
        let (flags_by_byte, _) = flags.as_chunks();
        let bytes = std::array::from_fn(|index| byte_of_flags(flags_by_byte[index]));
        *word = BitWord::from_le_bytes(bytes);
        *flags = [0; WORD_BITS];
    }
}

/// Flag `i` is bit `i` of `byte`. The eight are worked out at once, as the bytes of one `u64`.
#[inline(always)]
fn flags_of_byte(byte: u8) -> EightFlags {
    const ONE_IN_EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    const BIT_I_IN_BYTE_I: u64 = 0x8040_2010_0804_0201;
    // Every byte becomes a copy of `byte`.
    let copies = u64::from(byte) * ONE_IN_EACH_BYTE;
    // Byte `i` keeps only bit `i`, so it is 0 or a power of two up to 0x80.
    let isolated = copies & BIT_I_IN_BYTE_I;
    // Adding 0x7f sets the top bit of a byte unless the byte was 0. The sum is at most 0xff, so
    // nothing carries into the next byte.
    let in_top_bits = isolated + 0x7f * ONE_IN_EACH_BYTE;
    // Each top bit moves to the bottom of its byte, and the other bits are cleared.
    let flags = (in_top_bits >> 7) & ONE_IN_EACH_BYTE;
    flags.to_le_bytes()
}

/// The inverse of [`flags_of_byte`], by one multiplication.
///
/// In the `u64` of the flags, flag `i` is bit `8i`. The multiplier has the bits `56 - 7j`, for `j`
/// from 0 to 7, so the product has a copy of flag `i` at each bit `56 + 8i - 7j`. No two copies
/// fall on one bit, so nothing carries. For `j = i` the bit is `56 + i`; for a greater `j` it is
/// below 56, and for a smaller one beyond 63. So the top byte holds just the flags, in order.
#[inline(always)]
fn byte_of_flags(flags: EightFlags) -> u8 {
    const BITS_56_MINUS_7J: u64 = 0x0102_0408_1020_4080;
    let copies = u64::from_le_bytes(flags).wrapping_mul(BITS_56_MINUS_7J);
    (copies >> 56) as u8
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::bit_set;
    use crate::automata::samples::{members, nth_from_end, random_nfa};

    #[test]
    fn every_byte_becomes_its_flags_and_comes_back() {
        for byte in 0..=u8::MAX {
            let flags = std::array::from_fn(|bit| (byte >> bit) & 1);
            assert_eq!(flags_of_byte(byte), flags);
            assert_eq!(byte_of_flags(flags), byte);
        }
    }

    #[test]
    fn many_suffixes_at_once_are_lengthened_as_one_by_one() -> MeteredResult<()> {
        let meter = Meter::default();
        let nfa = Arc::new(random_nfa(&mut fastrand::Rng::with_seed(1), 3, 150));
        let accepting = bit_set::from_states(nfa.accepting(), 3);
        let [mut sliced, mut plain] = [(); 2].map(|()| Suffixes::new(&nfa, &accepting));
        // Each suffix, as the one and the other numbers it.
        let mut layer = vec![(EMPTY_SUFFIX, EMPTY_SUFFIX)];
        for _ in 0..5 {
            let shorter: Vec<_> = layer.iter().map(|&(in_sliced, _)| in_sliced).collect();
            sliced.prepend_every_symbol(&shorter, &meter)?;
            for (in_sliced, in_plain) in std::mem::take(&mut layer) {
                for symbol in Symbol::first(3) {
                    let longer = sliced.longer[&(in_sliced, symbol)];
                    let expected = plain.prepend(symbol, in_plain, &meter)?;
                    assert_eq!(sliced.set(longer), plain.set(expected));
                    layer.push((longer, expected));
                }
            }
        }
        Ok(())
    }

    #[test]
    fn a_longer_suffix_is_accepted_from_the_predecessors() {
        let meter = Meter::default();
        let accepting = bit_set::from_states([StateId::new(70)], 2);
        let mut suffixes = Suffixes::new(&nth_from_end(70).into(), &accepting);
        let [zero, one] = [0, 1].map(Symbol::new);
        let mut suffix = EMPTY_SUFFIX;
        for state in (1..70).rev() {
            let after_zero = suffixes.prepend(zero, suffix, &meter).unwrap();
            assert_eq!(members(suffixes.set(after_zero)), [state]);
            assert_eq!(suffixes.prepend(one, suffix, &meter), Ok(after_zero));
            suffix = after_zero;
        }
        // Only a 1 leads from state 0 to state 1.
        let [after_zero, after_one] =
            [zero, one].map(|symbol| suffixes.prepend(symbol, suffix, &meter));
        assert_eq!(suffixes.set(after_zero.unwrap()), [0, 0]);
        assert_eq!(members(suffixes.set(after_one.unwrap())), [0]);

        suffixes.unpaid_steps = 0;
        assert_eq!(suffixes.prepend(zero, EMPTY_SUFFIX, &meter), Ok(1));
        assert_eq!(suffixes.unpaid_steps, cost::KNOWN_SUFFIX);
    }
}
