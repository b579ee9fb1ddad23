//! Writes out a stretch of a word, far faster than by asking for each letter.
//!
//! The indices are the leaves of a tree of digits. Two subtrees of equal depth that start in the
//! same states spell the same letters, so most subtrees are copied from an earlier one.

use core::ops::ControlFlow::{self, Break, Continue};

use crate::layout::{START, letter_of};
use crate::ordered::Ordered;
use crate::tuning::REMEMBERED_SUBTREES;

/// All that the letters below a node depend on.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Subtree {
    /// The state of the word's automaton.
    state: u32,
    /// The state of the automaton of valid strings.
    valid_state: u16,
    /// The digits still to come.
    depth: u16,
}

/// Where the letters of a subtree stand in the output.
#[derive(Clone, Copy)]
struct Written {
    subtree: Subtree,
    start: usize,
    length: usize,
}

impl Written {
    /// Matches no subtree, since no automaton has this state.
    const NOTHING: Written = Written {
        subtree: Subtree {
            state: u32::MAX,
            valid_state: 0,
            depth: 0,
        },
        start: 0,
        length: 0,
    };
}

/// The slot of a subtree. The factors are small primes, which spread near states apart.
#[inline]
fn slot_of(state: usize, valid_state: usize, depth: usize) -> usize {
    const STATE_FACTOR: usize = 37;
    const VALID_STATE_FACTOR: usize = 11;
    (state * STATE_FACTOR + valid_state * VALID_STATE_FACTOR + depth) % REMEMBERED_SUBTREES
}

/// Fills `letters` from index `start` on, and returns how many there are before an undefined one.
pub(crate) fn fill(ordered: &Ordered<1>, start: u64, letters: &mut [i32]) -> usize {
    let mut filler = Filler {
        ordered,
        letters,
        filled: 0,
        remembered: [Written::NOTHING; REMEMBERED_SUBTREES],
    };
    let first_leaf = ordered.digits_of(0, start);
    let _ = filler.write_subtree(START, START, ordered.length, Some(&first_leaf));
    filler.filled
}

/// Its methods break when the output is full, or a letter is undefined.
struct Filler<'a> {
    ordered: &'a Ordered<'a, 1>,
    letters: &'a mut [i32],
    filled: usize,
    remembered: [Written; REMEMBERED_SUBTREES],
}

impl Filler<'_> {
    /// Writes a subtree: all of it, or only from the leaf with the digits `first_leaf` on.
    fn write_subtree(
        &mut self,
        state: usize,
        valid_state: usize,
        depth: usize,
        first_leaf: Option<&[u32]>,
    ) -> ControlFlow<()> {
        let machine = &self.ordered.machine;
        let codec = &machine.codecs[0];
        if depth == 0 && !codec.accepts(valid_state) {
            return Continue(());
        }
        if depth == 0 {
            return self.write_letter(machine.labels.get(state));
        }

        let subtree = Subtree {
            state: state as u32,
            valid_state: valid_state as u16,
            depth: depth as u16,
        };
        let slot = slot_of(state, valid_state, depth);
        let is_whole = first_leaf.is_none();
        if is_whole && self.remembered[slot].subtree == subtree {
            return self.write_again(self.remembered[slot]);
        }

        let start = self.filled;
        let first_digit = match first_leaf {
            Some(digits) => digits[depth - 1] as usize,
            None => 0,
        };
        // Only the first child starts at that leaf. The later ones are whole.
        let mut leaf_for_child = first_leaf;
        for digit in first_digit..codec.radix {
            let Some(valid_next) = codec.step(valid_state, digit) else {
                continue;
            };
            let next = machine.step(state, digit);
            self.write_subtree(next, valid_next, depth - 1, leaf_for_child.take())?;
        }
        if is_whole {
            self.remembered[slot] = Written {
                subtree,
                start,
                length: self.filled - start,
            };
        }
        Continue(())
    }

    #[inline]
    fn write_letter(&mut self, label: usize) -> ControlFlow<()> {
        let Some(letter) = letter_of(label) else {
            return Break(());
        };
        let Some(next_free) = self.letters.get_mut(self.filled) else {
            return Break(());
        };
        *next_free = letter;
        self.filled += 1;
        Continue(())
    }

    #[inline]
    fn write_again(&mut self, earlier: Written) -> ControlFlow<()> {
        let room = self.letters.len() - self.filled;
        let copied = earlier.length.min(room);
        let source = earlier.start..earlier.start + copied;
        self.letters.copy_within(source, self.filled);
        self.filled += copied;
        if copied == earlier.length {
            Continue(())
        } else {
            Break(())
        }
    }
}
