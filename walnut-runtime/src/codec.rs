//! What the runtime knows of the number system of one track.
//!
//! Without negative numbers, `n` is spelt by the `n`-th valid string. So an automaton of the valid
//! strings, with counts of them, is enough to encode and decode in every such system.

use crate::array::{Array, bytes_at};
use crate::layout::{Encoding, START};
use crate::reader::Reader;

/// A COUNT is a `u128`, and then a byte that tells whether it overflows.
const OVERFLOW_OFFSET: usize = size_of::<u128>();
const COUNT_SIZE: usize = OVERFLOW_OFFSET + 1;

/// A CODEC section of the [layout](crate::layout).
#[derive(Clone, Copy)]
pub(crate) struct Codec<'a> {
    pub encoding: Encoding,
    pub radix: usize,
    pub is_signed: bool,
    /// Enough digits for any 64-bit integer.
    pub length_64: usize,
    /// Enough digits for any 128-bit integer.
    pub length_128: usize,
    /// The states of the automaton of valid strings, which reads the most significant digit first.
    pub states: usize,
    valid: Array<'a>,
    counts: &'a [u8],
}

impl<'a> Codec<'a> {
    /// Fills an array of codecs until the real ones are read.
    pub const PLACEHOLDER: Codec<'static> = Codec {
        encoding: Encoding::Base,
        radix: 2,
        is_signed: false,
        length_64: 0,
        length_128: 0,
        states: 0,
        valid: Array::EMPTY,
        counts: &[],
    };

    pub const fn read(reader: &mut Reader<'a>) -> Self {
        let encoding = Encoding::BY_TAG[reader.number()];
        Codec {
            encoding,
            is_signed: matches!(
                encoding,
                Encoding::NegativeBase | Encoding::NegativeFibonacci
            ),
            radix: reader.number(),
            length_64: reader.number(),
            length_128: reader.number(),
            states: reader.number(),
            valid: reader.array(),
            counts: reader.bytes(),
        }
    }

    /// Whether there is an automaton of valid strings. A plain base needs none.
    #[inline]
    pub const fn has_automaton(&self) -> bool {
        !self.valid.is_empty()
    }

    /// A step of the automaton of valid strings. Without one, there is a single state.
    #[inline]
    pub const fn step(&self, state: usize, digit: usize) -> usize {
        if self.has_automaton() {
            self.valid.get(state * self.radix + digit)
        } else {
            START
        }
    }

    #[cfg(feature = "alloc")]
    pub fn accepts(&self, state: usize) -> bool {
        self.count(0, state) == Some(1)
    }

    /// How many strings of this length are valid from `state`; `None` if `2^128` or more are.
    #[inline]
    pub const fn count(&self, length: usize, state: usize) -> Option<u128> {
        if self.counts.is_empty() {
            return (self.radix as u128).checked_pow(length as u32);
        }
        let offset = COUNT_SIZE * (length * self.states + state);
        if self.counts[offset + OVERFLOW_OFFSET] == 0 {
            Some(u128::from_le_bytes(bytes_at(self.counts, offset)))
        } else {
            None
        }
    }
}

#[cfg(test)]
impl Codec<'static> {
    /// A codec for any encoding that needs no tables.
    pub fn without_tables(encoding: Encoding, radix: usize) -> Self {
        let mut codec = Codec::PLACEHOLDER;
        codec.encoding = encoding;
        codec.radix = radix;
        codec
    }
}
