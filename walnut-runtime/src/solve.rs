//! Finds the last argument of a relation that has been proved to determine it.

use crate::codec::MOST_DIGITS;
use crate::integer::Integer;
use crate::machine::Machine;

impl<const N: usize> Machine<'_, N> {
    /// `values` ends in a zero, which stands for the unknown. That is sought among the 64-bit integers, or if `wide`
    /// the 128-bit ones, though a somewhat larger one may be found.
    ///
    /// The search never meets a live state twice at one place: both ways there would lead on to an answer.
    pub const fn solve(&self, values: [Integer; N], wide: bool) -> Option<Integer> {
        let Some((known, longest)) = self.encode(values) else {
            return None;
        };
        let codec = &self.codecs[N - 1];
        let length = if longest > codec.lengths[wide as usize] {
            longest
        } else {
            codec.lengths[wide as usize]
        };
        let mut states = [0u32; MOST_DIGITS + 1];
        let mut digits = [0u16; MOST_DIGITS];
        let mut read = 0;
        let mut digit = 0;
        loop {
            if read == length && self.labels.get(states[read] as usize) != 0 {
                return codec.decode(digits.split_at(length).0);
            }
            if read == length || digit == codec.radix {
                if read == 0 {
                    return None;
                }
                read -= 1;
                digit = digits[self.place(read, length)] as usize + 1;
                continue;
            }
            let next = self.step(
                states[read] as usize,
                self.symbol(&known, self.place(read, length)) + digit,
            );
            if next == self.dead {
                digit += 1;
            } else {
                (digits[self.place(read, length)], states[read + 1]) = (digit as u16, next as u32);
                read = read + 1;
                digit = 0;
            }
        }
    }
}
