//! Which strings of digits are valid on one track.

use crate::array::Array;
use crate::layout::START;
use crate::reader::Reader;

/// A CODEC section of the [layout](crate::layout).
#[derive(Clone, Copy)]
pub(crate) struct Codec<'a> {
    pub radix: usize,
    pub is_signed: bool,
    /// The states of the automaton of valid strings, which reads the most significant digit first.
    /// A base has none, and acts as if it had one.
    pub states: usize,
    valid: Array<'a>,
    accepts: Array<'a>,
}

impl<'a> Codec<'a> {
    /// Fills an array of codecs until the real ones are read.
    pub const PLACEHOLDER: Codec<'static> = Codec {
        radix: 2,
        is_signed: false,
        states: 0,
        valid: Array::EMPTY,
        accepts: Array::EMPTY,
    };

    pub const fn read(reader: &mut Reader<'a>) -> Self {
        Codec {
            radix: reader.number(),
            is_signed: reader.flag(),
            states: reader.number(),
            valid: reader.array(),
            accepts: reader.array(),
        }
    }

    #[inline]
    pub const fn is_base(&self) -> bool {
        self.states == 0
    }

    /// Follows one transition of the automaton of valid strings, or returns `None` if the digit is
    /// not valid there.
    #[inline]
    pub const fn step(&self, state: usize, digit: usize) -> Option<usize> {
        if self.is_base() {
            return Some(START);
        }
        let next = self.valid.get(state * self.radix + digit);
        if next < self.states { Some(next) } else { None }
    }

    #[inline]
    pub const fn accepts(&self, state: usize) -> bool {
        self.is_base() || self.accepts.get(state) != 0
    }
}
