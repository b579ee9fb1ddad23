//! An automaton with a codec for each track, and the walk that reads one digit at a time.
//!
//! This walk serves every system and integer type. Faster ones exist only for `u64`s.
//! A `const fn` cannot use `for` or iterators, which is why the loops of this crate count by hand.

use crate::array::Array;
use crate::codec::Codec;
use crate::encode::Digits;
use crate::integer::Integer;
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

/// The digits of a tuple of integers.
pub(crate) struct Spelling<const N: usize> {
    pub tracks: [Digits; N],
    /// The length of the longest track.
    pub length: usize,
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
            reads_lsd: reader.number() != 0,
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

    /// The place, counted from the least significant, of the digit that is read after `read`
    /// others in a string of this length.
    #[inline(always)]
    pub const fn place(&self, read: usize, length: usize) -> usize {
        if self.reads_lsd {
            read
        } else {
            length - 1 - read
        }
    }

    /// The symbol that the tracks have at one place.
    #[inline]
    pub const fn symbol_at(&self, spelling: &Spelling<N>, place: usize) -> usize {
        let mut symbol = 0;
        let mut track = 0;
        while track < N {
            let digit = spelling.tracks[track].by_place[place] as usize;
            symbol = symbol * self.codecs[track].radix + digit;
            track += 1;
        }
        symbol
    }

    /// `None` if a value is not a number of its track's system.
    pub const fn spell(&self, values: [Integer; N]) -> Option<Spelling<N>> {
        let mut tracks = [Digits::ZERO; N];
        let mut length = 0;
        let mut track = 0;
        while track < N {
            let Some(digits) = self.codecs[track].encode(values[track]) else {
                return None;
            };
            if digits.length > length {
                length = digits.length;
            }
            tracks[track] = digits;
            track += 1;
        }
        Some(Spelling { tracks, length })
    }

    /// The label of the state that `values` lead to.
    pub const fn label_of(&self, values: [Integer; N]) -> usize {
        let Some(spelling) = self.spell(values) else {
            return REJECTS;
        };
        let mut state = START;
        let mut read = 0;
        while read < spelling.length {
            let place = self.place(read, spelling.length);
            state = self.step(state, self.symbol_at(&spelling, place));
            read += 1;
        }
        self.labels.get(state)
    }

    /// Not inlined, since it is the fallback of a fast path that is inlined everywhere.
    #[inline(never)]
    pub const fn label_of_u64(&self, values: [u64; N]) -> usize {
        let mut widened = [0; N];
        let mut track = 0;
        while track < N {
            widened[track] = values[track] as u128;
            track += 1;
        }
        self.label_of_u128(widened)
    }

    pub const fn label_of_u128(&self, values: [u128; N]) -> usize {
        let mut integers = [Integer::ZERO; N];
        let mut track = 0;
        while track < N {
            integers[track] = Integer::unsigned(values[track]);
            track += 1;
        }
        self.label_of(integers)
    }

    pub const fn label_of_i128(&self, values: [i128; N]) -> usize {
        let mut integers = [Integer::ZERO; N];
        let mut track = 0;
        while track < N {
            integers[track] = Integer::signed(values[track]);
            track += 1;
        }
        self.label_of(integers)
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
