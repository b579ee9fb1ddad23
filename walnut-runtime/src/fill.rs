//! Writes out a stretch of a word. The indices form a tree, and equal subtrees spell equal blocks, so most are copied.

use crate::machine::Ordered;
use crate::word::letter;

const REMEMBERED: usize = 256;

/// A state of the word, a state of the valid representations, and the digits still to come.
type Subtree = (u32, u16, u16);

struct Filler<'a, 'o> {
    ordered: &'a Ordered<'a, 1>,
    letters: &'o mut [i32],
    written: usize,
    /// Where the block of a subtree was last written, and its length.
    blocks: [(Subtree, usize, usize); REMEMBERED],
}

/// Fills `letters` from index `start` on, and returns how many there are before an undefined one.
pub(crate) fn fill(ordered: &Ordered<1>, start: u64, letters: &mut [i32]) -> usize {
    let mut filler = Filler {
        ordered,
        letters,
        written: 0,
        blocks: [((u32::MAX, 0, 0), 0, 0); REMEMBERED],
    };
    let digits = ordered.digits(start).digits;
    filler.visit(0, 0, ordered.length, Some(&digits));
    filler.written
}

impl Filler<'_, '_> {
    /// Writes a subtree, from the leaf at the digits `from` if they are given. Returns whether to go on.
    fn visit(&mut self, state: usize, valid: usize, depth: usize, from: Option<&[u16]>) -> bool {
        let machine = &self.ordered.machine;
        let first = self.written;
        let codec = &machine.codecs[0];
        if !codec.valid.is_empty() && codec.count(depth, valid) == Some(0) {
            return true;
        }
        if depth == 0 {
            let (Some(place), Some(letter)) = (
                self.letters.get_mut(first),
                letter(machine.labels.get(state)),
            ) else {
                return false;
            };
            (*place, self.written) = (letter, first + 1);
            return true;
        }
        let subtree = (state as u32, valid as u16, depth as u16);
        let slot = (state * 37 + valid * 11 + depth) % REMEMBERED;
        if let (known, start, length) = self.blocks[slot]
            && known == subtree
            && from.is_none()
        {
            let fitting = length.min(self.letters.len() - first);
            self.letters.copy_within(start..start + fitting, first);
            self.written += fitting;
            return fitting == length;
        }
        let lowest = from.map_or(0, |digits| usize::from(digits[depth - 1]));
        let child = |digit: usize| {
            self.visit(
                machine.step(state, digit),
                codec.next(valid, digit),
                depth - 1,
                from.filter(|_| digit == lowest),
            )
        };
        let goes_on = (lowest..codec.radix).all(child);
        if goes_on && from.is_none() {
            self.blocks[slot] = (subtree, first, self.written - first);
        }
        goes_on
    }
}
