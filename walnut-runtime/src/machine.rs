//! An automaton that reads one digit of every track at a step.

use crate::array::Array;
use crate::codec::Codec;
use crate::layout::{REJECTS, START};
use crate::reader::Reader;

/// A MACHINE section of the [layout](crate::layout). It accepts only valid digits.
#[derive(Clone, Copy)]
pub(crate) struct Machine<'a, const N: usize> {
    pub states: usize,
    /// The state that accepts nothing; `states` if there is none.
    pub dead: usize,
    pub symbols: usize,
    pub reads_lsd: bool,
    pub next: Array<'a>,
    pub labels: Array<'a>,
    pub codecs: [Codec<'a>; N],
}

/// The place that is read after `read` others, when so many `places` are read upwards from 0, or
/// downwards to 0.
#[inline(always)]
pub const fn place_after(read: usize, places: usize, begins_low: bool) -> usize {
    if begins_low { read } else { places - 1 - read }
}

impl<'a, const N: usize> Machine<'a, N> {
    pub const fn read(reader: &mut Reader<'a>) -> Self {
        let tracks = reader.number();
        assert!(
            tracks == N,
            "the predicate has another number of arguments than its type"
        );
        let mut machine = Machine {
            states: reader.number(),
            dead: reader.number(),
            symbols: reader.number(),
            reads_lsd: reader.flag(),
            next: reader.array(),
            labels: reader.array(),
            codecs: [Codec::PLACEHOLDER; N],
        };
        let mut track = 0;
        while track < N {
            machine.codecs[track] = Codec::read(reader);
            track += 1;
        }
        machine
    }

    #[inline(always)]
    pub const fn step(&self, state: usize, symbol: usize) -> usize {
        self.next.get(symbol * self.states + state)
    }

    #[inline(always)]
    pub const fn accepts(&self, state: usize) -> bool {
        self.labels.get(state) != REJECTS
    }

    /// Each track has its digits in the order of reading. The shorter tracks are padded.
    pub fn label_of_digits<D: Copy + TryInto<usize>>(&self, tracks: [&[D]; N]) -> usize {
        let length = tracks.iter().map(|digits| digits.len()).max().unwrap_or(0);
        let mut state = START;
        for read in 0..length {
            let mut symbol = 0;
            for (digits, codec) in tracks.iter().zip(&self.codecs) {
                match self.padded_digit(digits, read, length) {
                    Some(digit) if digit < codec.radix => symbol = symbol * codec.radix + digit,
                    _ => return REJECTS,
                }
            }
            state = self.step(state, symbol);
        }
        self.labels.get(state)
    }

    /// The digit that is read after `read` others, once `digits` are padded with zeros to `length`;
    /// `None` if it is no `usize`.
    #[inline]
    fn padded_digit<D>(&self, digits: &[D], read: usize, length: usize) -> Option<usize>
    where
        D: Copy + TryInto<usize>,
    {
        let index = if self.reads_lsd {
            read
        } else {
            // Within the leading padding this wraps around, and so is out of range too.
            (read + digits.len()).wrapping_sub(length)
        };
        match digits.get(index) {
            Some(&digit) => digit.try_into().ok(),
            None => Some(0),
        }
    }
}
