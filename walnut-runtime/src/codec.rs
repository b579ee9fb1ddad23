//! Integers to digits and back, for one track.
//!
//! Without negative numbers, `n` is spelt by the `n`-th valid word, so counts of valid words serve every such system.

use crate::integer::Integer;
use crate::table::{Reader, Table, bytes_at};

/// The digits of `u64::MAX` in the slowest system that is supported.
pub const MOST_DIGITS_64: usize = 192;
pub(crate) const MOST_DIGITS: usize = 2 * MOST_DIGITS_64 + 8;

#[derive(Clone, Copy)]
pub enum Kind {
    Base,
    Counted,
    NegativeBase,
    NegativeFibonacci,
}

/// Least significant first; the rest is zero.
#[derive(Clone, Copy)]
pub(crate) struct Digits {
    pub digits: [u16; MOST_DIGITS],
    pub length: usize,
}

impl Digits {
    pub const ZERO: Digits = Digits {
        digits: [0; MOST_DIGITS],
        length: 0,
    };

    const fn push(&mut self, digit: usize) {
        self.digits[self.length] = digit as u16;
        self.length += 1;
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Codec<'a> {
    pub kind: Kind,
    pub radix: usize,
    /// Enough digits for any 64-bit integer, and for any 128-bit one.
    pub lengths: [usize; 2],
    /// The automaton of the valid words, most significant digit first, with a dead state last.
    pub states: usize,
    pub valid: Table<'a>,
    /// For each length and state, the valid words that follow: 16 bytes, and one that is set if those overflow.
    counts: &'a [u8],
}

impl<'a> Codec<'a> {
    pub const UNSET: Codec<'static> = Codec {
        kind: Kind::Base,
        radix: 2,
        lengths: [0; 2],
        states: 0,
        valid: Table::EMPTY,
        counts: &[],
    };

    pub const fn read(reader: &mut Reader<'a>) -> Self {
        let kind = [
            Kind::Base,
            Kind::Counted,
            Kind::NegativeBase,
            Kind::NegativeFibonacci,
        ][reader.number()];
        let radix = reader.number();
        let lengths = [reader.number(), reader.number()];
        Codec {
            kind,
            radix,
            lengths,
            states: reader.number(),
            valid: reader.table(),
            counts: reader.table().bytes,
        }
    }

    #[inline]
    pub const fn next(&self, state: usize, digit: usize) -> usize {
        if self.valid.is_empty() {
            0
        } else {
            self.valid.get(state * self.radix + digit)
        }
    }

    /// The valid words of this length from this state; `None` if there are `2^128` or more.
    #[inline]
    pub const fn count(&self, length: usize, state: usize) -> Option<u128> {
        if self.counts.is_empty() {
            return (self.radix as u128).checked_pow(length as u32);
        }
        let offset = 17 * (length * self.states + state);
        if self.counts[offset + 16] == 0 {
            Some(u128::from_le_bytes(bytes_at(self.counts, offset)))
        } else {
            None
        }
    }

    /// `None` for a negative number in a system without them.
    pub const fn encode(&self, value: Integer) -> Option<Digits> {
        let (negative, size) = value.sign_and_size();
        Some(match self.kind {
            Kind::NegativeFibonacci => negative_fibonacci(value),
            Kind::NegativeBase => self.by_division(negative, size, true),
            _ if negative => return None,
            Kind::Base => self.by_division(false, size, false),
            Kind::Counted => self.by_counting(size),
        })
    }

    const fn by_division(&self, mut negative: bool, mut size: u128, alternating: bool) -> Digits {
        let mut digits = Digits::ZERO;
        let radix = self.radix as u64;
        while size != 0 {
            // Dividing 128 bits is a call; most numbers fit in 64.
            let (quotient, remainder) = match size >> 64 {
                0 => ((size as u64 / radix) as u128, size as u64 % radix),
                _ => (size / radix as u128, (size % radix as u128) as u64),
            };
            let borrows = negative && remainder != 0;
            digits.push(if borrows {
                radix - remainder
            } else {
                remainder
            } as usize);
            size = quotient + borrows as u128;
            negative = alternating && !negative;
        }
        digits
    }

    const fn by_counting(&self, mut rest: u128) -> Digits {
        let mut digits = Digits::ZERO;
        while matches!(self.count(digits.length, 0), Some(count) if count <= rest) {
            digits.length += 1;
        }
        let mut place = digits.length;
        let mut state = 0;
        while place > 0 {
            place -= 1;
            let mut digit = 0;
            while let Some(count) = self.count(place, self.next(state, digit))
                && count <= rest
            {
                rest = rest - count;
                digit = digit + 1;
            }
            (digits.digits[place], state) = (digit as u16, self.next(state, digit));
        }
        digits
    }

    /// [`Codec::decode`] for digits that are known to spell a `u64`.
    #[inline]
    pub fn decode_u64(&self, digits: &[u16]) -> u64 {
        match self.kind {
            Kind::Base => digits.iter().rfold(0, |value, &digit| {
                value * self.radix as u64 + u64::from(digit)
            }),
            _ => self
                .decode(digits)
                .and_then(Integer::to_unsigned)
                .map_or(0, |value| value as u64),
        }
    }

    /// The value of valid digits, least significant first; `None` if it is far beyond 128 bits.
    pub const fn decode(&self, digits: &[u16]) -> Option<Integer> {
        let mut value = Integer::ZERO;
        let mut previous = Integer::ZERO;
        let mut state = 0;
        let mut place = digits.len();
        while place > 0 {
            place -= 1;
            let digit = Integer::unsigned(digits[place] as u128);
            match self.kind {
                Kind::Base => value = value.times(self.radix as u32).plus(digit),
                Kind::NegativeBase => value = digit.minus(value.times(self.radix as u32)),
                // Each weight is the one two places down minus the one just below.
                Kind::NegativeFibonacci => {
                    (value, previous) = (previous.minus(value).plus(digit), value)
                }
                Kind::Counted => {
                    let mut smaller = 0;
                    while smaller < digits[place] as usize {
                        let Some(count) = (if place > self.lengths[1] {
                            None
                        } else {
                            self.count(place, self.next(state, smaller))
                        }) else {
                            return None;
                        };
                        value = value.plus(Integer::unsigned(count));
                        smaller = smaller + 1;
                    }
                    state = self.next(state, smaller);
                }
            }
            if value.is_huge() {
                return None;
            }
        }
        Some(value)
    }
}

/// The places below each one spell an interval, and its digit is 1 if the rest lies outside that.
const fn negative_fibonacci(mut rest: Integer) -> Digits {
    let mut digits = Digits::ZERO;
    let mut ends = [Integer::ZERO; 2];
    let mut below = Integer::ZERO;
    let mut weight = Integer::unsigned(1);
    while !rest.lies_between(ends[1], ends[0]) {
        ends[digits.length % 2] = ends[digits.length % 2].plus(weight);
        (below, weight, digits.length) = (weight, below.minus(weight), digits.length + 1);
    }
    let mut place = digits.length;
    while place > 0 {
        (below, weight, place) = (weight.plus(below), below, place - 1);
        ends[place % 2] = ends[place % 2].minus(weight);
        if !rest.lies_between(ends[1], ends[0]) {
            (digits.digits[place], rest) = (1, rest.minus(weight));
        }
    }
    digits
}
