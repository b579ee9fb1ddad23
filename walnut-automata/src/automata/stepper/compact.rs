//! The *compact* form of a set of states, and how to step it.
//!
//! A bit set over a million states takes 125 KB even if it has three members. So a set is stored as
//! a *list* of its members whenever that is less than half as long as its bits. The list is sorted,
//! and holds two members in each `u64`, the first in the low half. Each member is stored plus one,
//! so that 0 can fill an unused half. For example, `{0, 64, 699}` is `[65 << 32 | 1, 700]`.
//!
//! No tag is needed, because a list is always shorter than a bit set. Each set has exactly one
//! compact form, so equal sets are equal slices and can be hashed as they are. An automaton with
//! few states uses no lists at all, nor does one whose tables in `patterns.rs` are dense.

use super::Stepper;
use super::patterns::{Patterns, SparsePatterns};
use crate::automata::bit_set::{self, BitWord, WORD_BITS};
use crate::automata::{Label, StateId, Symbol, cost, halves, tuning};
use crate::narrowing::narrow;

/// What stepping a set tells besides its successors.
pub struct Stepped {
    pub label: Label,
    pub steps: usize,
}

/// The working space of one thread. Between two uses, all its cells and bit sets are zero.
pub struct Scratch {
    /// The cells that are not zero, as a bit set, so that the others need not be visited.
    touched: Vec<BitWord>,
    /// The indices of the non-zero words of `touched`, since even `touched` can be thousands of
    /// words long.
    touched_words: Vec<u32>,
    row: SuccessorRow,
}

struct SuccessorRow {
    cells: Vec<BitWord>,
    /// The non-zero words of the successor that is being read.
    filled: Vec<u32>,
    list: Vec<u64>,
}

/// What is known of the members of a set that have been stepped so far.
#[derive(Default)]
struct Tally {
    members: usize,
    label: Label,
}

impl Tally {
    #[inline(always)]
    fn add(&mut self, label: Label) {
        self.members += 1;
        self.label = self.label.max(label);
    }
}

impl Stepper {
    pub fn scratch(&self) -> Scratch {
        let width = self.words * self.symbols;
        Scratch {
            touched: vec![0; bit_set::words_for(width)],
            touched_words: Vec::new(),
            row: SuccessorRow {
                cells: vec![0; width],
                filled: Vec::new(),
                list: Vec::new(),
            },
        }
    }

    /// The patterns, if lists are in use. With dense patterns every cell is visited anyway.
    #[inline(always)]
    fn patterns_for_lists(&self) -> Option<&SparsePatterns> {
        match &self.patterns {
            Patterns::Sparse(sparse) if self.words > tuning::SHORT_SET_WORDS => Some(sparse),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn has_lists(&self) -> bool {
        self.patterns_for_lists().is_some()
    }

    pub fn compact(&self, set: &[BitWord]) -> Vec<u64> {
        if !self.has_lists() {
            return set.to_vec();
        }
        list_or_bits(set, 0..narrow::<u32>(self.words), &mut Vec::new()).to_vec()
    }

    /// The compact form of `members`, which are in order.
    #[inline(always)]
    pub fn compact_members(&self, members: &[u32]) -> Box<[u64]> {
        if self.has_lists() && is_listed(members.len(), self.words) {
            let stored = |member: Option<&u32>| member.map_or(0, |member| member + 1);
            let pair = |two: &[u32]| halves::join(stored(two.get(1)), stored(two.first()));
            return members.chunks(2).map(pair).collect();
        }
        let states = members.iter().copied().map(StateId::new);
        bit_set::from_states(states, self.words).into()
    }

    /// Calls `visit` with each non-empty successor of a compact set, compact too, in the order of
    /// the symbols.
    #[inline(always)]
    pub fn successors(
        &self,
        set: &[u64],
        scratch: &mut Scratch,
        mut visit: impl FnMut(Symbol, &[u64]),
    ) -> Stepped {
        let Some(patterns) = self.patterns_for_lists() else {
            return self.successors_as_bits(set, &mut scratch.row.cells, &mut visit);
        };
        let mut adding = 0;
        let tally = if set.len() == self.words {
            let tally = self.add_bits(set, &mut scratch.row.cells);
            scratch.find_touched();
            adding += cost::fill(scratch.row.cells.len());
            tally
        } else {
            self.add_list(set, patterns, scratch)
        };
        adding += tally.members * self.member_cost;
        let reading = scratch.emit_touched(self.words, &mut visit);
        Stepped {
            label: tally.label,
            steps: adding + reading,
        }
    }

    #[inline(always)]
    fn successors_as_bits(
        &self,
        set: &[BitWord],
        cells: &mut [BitWord],
        visit: &mut impl FnMut(Symbol, &[u64]),
    ) -> Stepped {
        let tally = self.add_bits(set, cells);
        for (symbol, successor) in (0..).zip(cells.chunks_exact(self.words)) {
            if !bit_set::is_empty(successor) {
                visit(Symbol::new(symbol), successor);
            }
        }
        cells.fill(0);
        Stepped {
            label: tally.label,
            steps: tally.members * self.member_cost + cells.len(),
        }
    }

    /// Adds the pattern of each member of a set of bits.
    #[inline(always)]
    fn add_bits(&self, set: &[BitWord], cells: &mut [BitWord]) -> Tally {
        let mut tally = Tally::default();
        bit_set::for_each_member(
            set,
            #[inline(always)]
            |state| {
                tally.add(self.labels[state]);
                self.patterns.add_to(cells, state);
            },
        );
        tally
    }

    /// Adds the pattern of each member of a list, and notes the cells that it touches.
    #[inline(always)]
    fn add_list(&self, list: &[u64], patterns: &SparsePatterns, scratch: &mut Scratch) -> Tally {
        let mut tally = Tally::default();
        for_each_listed(
            list,
            #[inline(always)]
            |state| {
                tally.add(self.labels[state]);
                for entry in patterns.of(state) {
                    scratch.row.cells[entry.index as usize] |= entry.bits;
                    let word = entry.index / narrow::<u32>(WORD_BITS);
                    if scratch.touched[word as usize] == 0 {
                        scratch.touched_words.push(word);
                    }
                    bit_set::insert(&mut scratch.touched, entry.index as usize);
                }
            },
        );
        scratch.touched_words.sort_unstable();
        tally
    }
}

impl Scratch {
    /// For a set of many members, one pass over the cells is cheaper than noting each touch.
    #[inline(always)]
    fn find_touched(&mut self) {
        let chunks = self.row.cells.chunks(WORD_BITS);
        for (touched, cells) in self.touched.iter_mut().zip(chunks) {
            let mut word = 0;
            for (bit, &cell) in cells.iter().enumerate() {
                word |= BitWord::from(cell != 0) << bit;
            }
            *touched = word;
        }
        self.touched_words
            .extend(0..narrow::<u32>(self.touched.len()));
    }

    /// Visits each successor that has a touched cell, and clears it. Returns the steps taken.
    #[inline(always)]
    fn emit_touched(&mut self, words: usize, visit: &mut impl FnMut(Symbol, &[u64])) -> usize {
        let Scratch {
            touched,
            touched_words,
            row,
        } = self;
        let mut steps = 0;
        // Cells come in order, so a successor is complete at the first cell beyond it.
        let mut first_cell = 0;
        for index in touched_words.drain(..) {
            let word = std::mem::take(&mut touched[index as usize]);
            bit_set::for_each_in_word(index as usize, word, &mut |cell| {
                if cell >= first_cell + words {
                    steps += row.emit(first_cell, words, visit);
                    first_cell = cell - cell % words;
                }
                row.filled.push(narrow::<u32>(cell - first_cell));
            });
        }
        steps + row.emit(first_cell, words, visit)
    }
}

impl SuccessorRow {
    /// Visits the successor at `first_cell` unless it is empty, and clears it. Returns the steps
    /// taken.
    #[inline(always)]
    fn emit(
        &mut self,
        first_cell: usize,
        words: usize,
        visit: &mut impl FnMut(Symbol, &[u64]),
    ) -> usize {
        if self.filled.is_empty() {
            return 0;
        }
        let successor = &mut self.cells[first_cell..first_cell + words];
        let compact = list_or_bits(successor, self.filled.iter().copied(), &mut self.list);
        let steps = cost::lookups(self.filled.len()) + compact.len();
        visit(Symbol::from_index(first_cell / words), compact);
        for index in self.filled.drain(..) {
            successor[index as usize] = 0;
        }
        steps
    }
}

/// Visits the members of a compact set in order. `words` is the length of a full bit set.
#[inline(always)]
pub fn for_each_member(set: &[u64], words: usize, visit: impl FnMut(usize)) {
    if set.len() == words {
        bit_set::for_each_member(set, visit);
    } else {
        for_each_listed(set, visit);
    }
}

/// Whether a compact set has a member in common with a set of `bits`.
#[inline(always)]
pub fn meets(set: &[u64], bits: &[BitWord]) -> bool {
    if set.len() == bits.len() {
        return bit_set::meet(set, bits);
    }
    let has = |stored: u32| stored != 0 && bit_set::contains(bits, stored as usize - 1);
    set.iter()
        .any(|&pair| has(halves::low(pair)) | has(halves::high(pair)))
}

/// A member that a compact set has in common with a set of `bits`.
#[inline(always)]
pub fn common_member(set: &[u64], bits: &[BitWord]) -> Option<usize> {
    if set.len() == bits.len() {
        let common = set.iter().zip(bits).map(|(one, other)| one & other);
        let (index, word) = common.enumerate().find(|&(_, word)| word != 0)?;
        return Some(index * WORD_BITS + word.trailing_zeros() as usize);
    }
    let stored = set
        .iter()
        .flat_map(|&pair| [halves::low(pair), halves::high(pair)]);
    stored
        .filter_map(|stored| (stored as usize).checked_sub(1))
        .find(|&member| bit_set::contains(bits, member))
}

/// Whether a list of this many members is under half as long as a set of this many words.
#[inline(always)]
fn is_listed(members: usize, words: usize) -> bool {
    2 * members.div_ceil(2) < words
}

#[inline(always)]
fn for_each_listed(list: &[u64], mut visit: impl FnMut(usize)) {
    for &pair in list {
        for stored in [halves::low(pair), halves::high(pair)] {
            if let Some(state) = (stored as usize).checked_sub(1) {
                visit(state);
            }
        }
    }
}

/// The compact form of `set`, whose members all lie in the words `filled`. A list goes in `list`.
#[inline(always)]
pub(super) fn list_or_bits<'a>(
    set: &'a [BitWord],
    filled: impl Iterator<Item = u32> + Clone,
    list: &'a mut Vec<u64>,
) -> &'a [u64] {
    let mut members = 0;
    for index in filled.clone() {
        members += set[index as usize].count_ones() as usize;
    }
    if !is_listed(members, set.len()) {
        return set;
    }
    list.clear();
    list.resize(members.div_ceil(2), 0);
    let mut listed = 0;
    let mut append = |state: usize| {
        let shift = listed % 2 * u32::BITS as usize;
        list[listed / 2] |= (state as u64 + 1) << shift;
        listed += 1;
    };
    for index in filled {
        bit_set::for_each_in_word(index as usize, set[index as usize], &mut append);
    }
    list
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::StateId;
    use crate::automata::samples::nth_from_end;
    use crate::meter::Meter;

    /// A stepper whose sets have 11 words, so that sets of up to 10 members are lists.
    fn stepper() -> Stepper {
        Stepper::new(&nth_from_end(700), &Meter::default()).unwrap()
    }

    fn bits(states: impl IntoIterator<Item = u32>) -> Vec<BitWord> {
        bit_set::from_states(states.into_iter().map(StateId::new), 11)
    }

    #[test]
    fn only_a_small_set_becomes_a_list() {
        let stepper = stepper();
        assert_eq!(stepper.compact(&bits([0, 64, 699])), [65 << 32 | 1, 700]);
        assert_eq!(stepper.compact(&bits(0..10)).len(), 5);
        assert_eq!(stepper.compact(&bits(0..11)), bits(0..11));
    }

    #[test]
    fn compact_sets_step_as_their_bits_do() {
        let stepper = stepper();
        let mut scratch = stepper.scratch();
        let mut cells = Vec::new();
        // Each form leads to each: state 0 adds a member on symbol 1, and state 700 drops out.
        let sets = [(bits(0..10), 0), (bits(690..=700), 1), (bits([63, 700]), 1)];
        for (set, label) in sets {
            let mut found = Vec::new();
            let stepped =
                stepper.successors(&stepper.compact(&set), &mut scratch, |symbol, next| {
                    found.push((symbol, next.to_vec()))
                });
            stepper.step_all(&set, &mut cells);
            let expected = |symbol| {
                (
                    symbol,
                    stepper.compact(stepper.successor_in(&cells, symbol)),
                )
            };
            assert_eq!(found, [0, 1].map(Symbol::new).map(expected));
            assert_eq!(stepped.label, label);
        }
    }
}
