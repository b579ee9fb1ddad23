//! Finds the last argument of a relation that has been proved to determine it.
//!
//! The search for its digits is depth-first and remembers nothing, yet it is short. If two choices
//! of digits led to one live state at one place, any way on from there to acceptance would give two
//! answers for the same arguments. So each state is entered at most once a place.

use crate::integer::Integer;
use crate::layout::{MOST_DIGITS_128, START};
use crate::machine::Machine;

/// The integers among which a result is sought. A somewhat larger one may still be found.
#[derive(Clone, Copy)]
pub enum ResultWidth {
    Bits64,
    Bits128,
}

impl<const N: usize> Machine<'_, N> {
    /// The last of `values` must be zero, and stands for the unknown.
    pub const fn solve(&self, values: [Integer; N], width: ResultWidth) -> Option<Integer> {
        let Some(known) = self.spell(values) else {
            return None;
        };
        debug_assert!(known.tracks[N - 1].length == 0);
        let codec = &self.codecs[N - 1];
        let mut length = match width {
            ResultWidth::Bits64 => codec.length_64,
            ResultWidth::Bits128 => codec.length_128,
        };
        if known.length > length {
            length = known.length;
        }

        // The path so far: the state after each number of digits read, and the unknown's digits.
        let mut states = [START as u32; MOST_DIGITS_128 + 1];
        let mut unknown = [0u16; MOST_DIGITS_128];
        let mut read = 0;
        let mut candidate = 0;
        loop {
            let state = states[read] as usize;
            if read == length && self.accepts(state) {
                let (digits, _) = unknown.split_at(length);
                return codec.decode(digits);
            }
            let must_go_back = read == length || candidate == codec.radix;
            if must_go_back {
                if read == 0 {
                    return None;
                }
                read -= 1;
                candidate = unknown[self.place(read, length)] as usize + 1;
                continue;
            }
            let place = self.place(read, length);
            // The last track has weight 1 in a symbol, and in `known` its digit is zero.
            let next = self.step(state, self.symbol_at(&known, place) + candidate);
            if next == self.dead {
                candidate += 1;
                continue;
            }
            unknown[place] = candidate as u16;
            read += 1;
            states[read] = next as u32;
            candidate = 0;
        }
    }
}
