//! An automaton with a codec for each track, and the walk that reads one digit at a time.

use crate::codec::{Codec, Digits};
use crate::integer::Integer;
use crate::stride::Stride;
use crate::table::{Reader, Table};

/// It ignores padding and accepts only valid digits. State 0 is the start.
#[derive(Clone, Copy)]
pub(crate) struct Machine<'a, const N: usize> {
    pub states: usize,
    /// The state that accepts nothing; `states` if there is none.
    pub dead: usize,
    pub symbols: usize,
    pub reads_lsd: bool,
    /// For each symbol, the next state from each state.
    pub next: Table<'a>,
    /// Zero where it rejects; a word's letters have their top bit flipped.
    pub labels: Table<'a>,
    pub codecs: [Codec<'a>; N],
}

/// The same numbers, without negative ones and most significant digit first, so that words are in numerical order.
#[derive(Clone, Copy)]
pub(crate) struct Ordered<'a, const N: usize> {
    pub machine: Machine<'a, N>,
    /// Every `u64` is read with this many digits.
    pub length: usize,
    /// For each length and state, a bit: whether a word of that length is accepted from it.
    pub reach: &'a [u8],
    /// Likewise how many, up to `u64::MAX`. Empty if that table would be too large.
    pub counts: Table<'a>,
}

/// Everything that the compiler wrote for one predicate or word.
#[derive(Clone, Copy)]
pub(crate) struct Tables<'a, const N: usize> {
    pub machine: Machine<'a, N>,
    pub stride: Stride<'a>,
    /// `None` if it was not asked for, or too large to build.
    pub ordered: Option<Ordered<'a, N>>,
}

impl<'a, const N: usize> Tables<'a, N> {
    pub const fn read(bytes: &'a [u8]) -> Self {
        let mut reader = Reader(bytes);
        let machine = Machine::read(&mut reader);
        let stride = Stride::read(&mut reader, machine.next);
        let ordered = match reader.number() {
            0 => {
                return Tables {
                    machine,
                    stride,
                    ordered: None,
                };
            }
            1 => machine,
            _ => Machine::read(&mut reader),
        };
        let ordered = Ordered {
            machine: ordered,
            length: reader.number(),
            reach: reader.table().bytes,
            counts: reader.table(),
        };
        Tables {
            machine,
            stride,
            ordered: Some(ordered),
        }
    }

    #[inline(always)]
    pub const fn label(&self, values: [u64; N]) -> usize {
        match self.stride.run(&self.machine, values) {
            Some(state) => self.machine.labels.get(state),
            None => self.machine.label_of_u64(values),
        }
    }
}

impl<'a, const N: usize> Machine<'a, N> {
    const fn read(reader: &mut Reader<'a>) -> Self {
        assert!(
            reader.number() == N,
            "the predicate has another number of arguments than its type"
        );
        let states = reader.number();
        let dead = reader.number();
        let symbols = reader.number();
        let reads_lsd = reader.number() != 0;
        let mut machine = Machine {
            states,
            dead,
            symbols,
            reads_lsd,
            next: reader.table(),
            labels: reader.table(),
            codecs: [Codec::UNSET; N],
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

    /// The place, from the least significant, of the digit that comes after `read` others of `length`.
    #[inline(always)]
    pub const fn place(&self, read: usize, length: usize) -> usize {
        if self.reads_lsd {
            read
        } else {
            length - 1 - read
        }
    }

    /// The symbol at one place of several numbers.
    #[inline]
    pub const fn symbol(&self, digits: &[Digits; N], place: usize) -> usize {
        let mut symbol = 0;
        let mut track = 0;
        while track < N {
            symbol = symbol * self.codecs[track].radix + digits[track].digits[place] as usize;
            track += 1;
        }
        symbol
    }

    /// The digits of each value, and the length of the longest; `None` if one is not a number of its system.
    pub const fn encode(&self, values: [Integer; N]) -> Option<([Digits; N], usize)> {
        let mut digits = [Digits::ZERO; N];
        let mut length = 0;
        let mut track = 0;
        while track < N {
            let Some(own) = self.codecs[track].encode(values[track]) else {
                return None;
            };
            (digits[track], length) = (
                own,
                if own.length > length {
                    own.length
                } else {
                    length
                },
            );
            track += 1;
        }
        Some((digits, length))
    }

    pub const fn label_of(&self, values: [Integer; N]) -> usize {
        let Some((digits, length)) = self.encode(values) else {
            return 0;
        };
        let mut state = 0;
        let mut read = 0;
        while read < length {
            state = self.step(state, self.symbol(&digits, self.place(read, length)));
            read += 1;
        }
        self.labels.get(state)
    }

    #[inline(never)]
    const fn label_of_u64(&self, values: [u64; N]) -> usize {
        let mut wide = [0; N];
        let mut track = 0;
        while track < N {
            wide[track] = values[track] as u128;
            track += 1;
        }
        self.label_of_u128(wide)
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

    /// Digits in the order of reading; the shorter are padded.
    pub fn label_of_digits<D: Copy + TryInto<usize>>(&self, digits: [&[D]; N]) -> usize {
        let length = digits.iter().map(|digits| digits.len()).max().unwrap_or(0);
        let symbol = |read: usize| {
            digits
                .iter()
                .zip(&self.codecs)
                .try_fold(0, |symbol, (digits, codec)| {
                    let index = if self.reads_lsd {
                        read
                    } else {
                        (read + digits.len()).wrapping_sub(length)
                    };
                    let digit = digits
                        .get(index)
                        .map_or(Some(0), |&digit| digit.try_into().ok());
                    Some(symbol * codec.radix + digit.filter(|&digit| digit < codec.radix)?)
                })
        };
        (0..length)
            .try_fold(0, |state, read| Some(self.step(state, symbol(read)?)))
            .map_or(0, |state| self.labels.get(state))
    }
}

impl<const N: usize> Ordered<'_, N> {
    #[inline]
    pub const fn reaches(&self, length: usize, state: usize) -> bool {
        let bit = length * self.machine.states + state;
        self.reach[bit / 8] >> (bit % 8) & 1 != 0
    }
}
