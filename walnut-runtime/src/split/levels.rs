//! The chunks of an integer in a system such as Fibonacci's, where division cannot find them.
//!
//! The numbers that begin with one chunk form a range. A table guesses the range from the top bits
//! of the number, and the compiler has found out how much too small a guess can be. As a rule one
//! comparison settles it, and there is no branch to mispredict.
//!
//! Where the ranges depend on the higher chunks, each range names the *row* of the next place.
//! Negative numbers begin in a separate row, which lists them downwards from -1.

use super::Rest;
use crate::array::Array;
use crate::integer::Width;
use crate::reader::Reader;

/// The LEVELS section of the [layout](crate::layout).
#[derive(Clone, Copy)]
pub(super) struct Levels<'a> {
    radix: usize,
    rows: usize,
    chunks: Array<'a>,
    ranges: Array<'a>,
    next_rows: Array<'a>,
    narrow: Finder<'a>,
    wide: Finder<'a>,
}

impl<'a> Levels<'a> {
    pub const EMPTY: Levels<'static> = Levels {
        radix: 0,
        rows: 1,
        chunks: Array::EMPTY,
        ranges: Array::EMPTY,
        next_rows: Array::EMPTY,
        narrow: Finder::EMPTY,
        wide: Finder::EMPTY,
    };

    pub const fn read(reader: &mut Reader<'a>, radix: usize) -> Self {
        let rows = reader.number();
        Levels {
            radix,
            rows,
            chunks: reader.array(),
            ranges: reader.array(),
            next_rows: reader.array(),
            narrow: Finder::read(reader, rows, radix),
            wide: Finder::read(reader, rows, radix),
        }
    }

    /// The row in which an integer begins, at any place that is high enough.
    #[inline(always)]
    pub const fn first_row(is_negative: bool) -> usize {
        is_negative as usize
    }

    /// Takes off the chunk at `place`, which is the highest that is left.
    #[inline(always)]
    pub const fn take(&self, rest: &mut Rest, width: Width, place: usize) -> usize {
        if place >= self.places(width) {
            return 0;
        }
        let row = rest.link;
        let range = if place == 0 {
            // Here every range is one number.
            rest.narrow as usize
        } else if self.is_wide(place, width) {
            let (range, left) = self.wide.find(rest.wide, place, row, Width::Bits128);
            rest.wide = left;
            rest.narrow = left as u64;
            range
        } else {
            let (range, left) = self
                .narrow
                .find(rest.narrow as u128, place, row, Width::Bits64);
            rest.narrow = left as u64;
            range
        };
        rest.link = self.next_row(place, row, range);
        if self.chunks.is_empty() {
            range
        } else {
            self.chunks.get(self.cell(place, row, range))
        }
    }

    /// Adds up the starts of the ranges of `chunks`, beginning in `row`. `None` if one of them is
    /// wider than `width`.
    #[inline(always)]
    pub const fn join(&self, chunks: &[u32], mut row: usize, width: Width) -> Option<u128> {
        let mut sum: u128 = 0;
        let mut place = chunks.len();
        while place > 0 {
            place -= 1;
            let chunk = chunks[place] as usize;
            if place >= self.places(width) {
                if chunk != 0 {
                    return None;
                }
                continue;
            }
            let Some(range) = self.range_of(place, row, chunk) else {
                return None;
            };
            let Some(start) = self.start(place, row, range, width) else {
                return None;
            };
            let Some(larger) = sum.checked_add(start) else {
                return None;
            };
            sum = larger;
            row = self.next_row(place, row, range);
        }
        Some(sum)
    }

    /// Whether the highest chunk that is not zero is one with which negative numbers begin.
    #[inline(always)]
    pub const fn spell_negative(&self, chunks: &[u32]) -> bool {
        let mut place = chunks.len();
        while place > 0 {
            place -= 1;
            let chunk = chunks[place] as usize;
            if chunk != 0 {
                let is_listed = place < self.narrow.end || place < self.wide.end;
                return is_listed
                    && self
                        .range_of(place, Levels::first_row(true), chunk)
                        .is_some();
            }
        }
        false
    }

    /// The number of places that an integer of this width can use. Above them it has only chunks of
    /// zeros.
    #[inline(always)]
    const fn places(&self, width: Width) -> usize {
        match width {
            Width::Bits64 => self.narrow.end,
            Width::Bits128 => self.wide.end,
        }
    }

    #[inline(always)]
    const fn is_wide(&self, place: usize, width: Width) -> bool {
        matches!(width, Width::Bits128) && place >= self.wide.first
    }

    #[inline(always)]
    const fn cell(&self, place: usize, row: usize, column: usize) -> usize {
        (place * self.rows + row) * self.radix + column
    }

    #[inline(always)]
    const fn next_row(&self, place: usize, row: usize, range: usize) -> usize {
        if self.next_rows.is_empty() {
            0
        } else {
            self.next_rows.get(self.cell(place, row, range))
        }
    }

    #[inline(always)]
    const fn range_of(&self, place: usize, row: usize, chunk: usize) -> Option<usize> {
        if self.ranges.is_empty() {
            Some(chunk)
        } else {
            self.ranges.get(self.cell(place, row, chunk)).checked_sub(1)
        }
    }

    #[inline(always)]
    const fn start(&self, place: usize, row: usize, range: usize, width: Width) -> Option<u128> {
        if place == 0 {
            Some(range as u128)
        } else if self.is_wide(place, width) {
            self.wide.start(place, row, range, Width::Bits128)
        } else {
            self.narrow.start(place, row, range, Width::Bits64)
        }
    }
}

/// A FINDER section. Its methods are told its width, so that rustc knows it for any tables.
#[derive(Clone, Copy)]
struct Finder<'a> {
    first: usize,
    end: usize,
    rows: usize,
    buckets: usize,
    corrections: usize,
    /// The number of bounds in each row.
    slots: usize,
    shifts: &'a [u8],
    guesses: Array<'a>,
    bounds: &'a [u8],
}

impl<'a> Finder<'a> {
    const EMPTY: Finder<'static> = Finder {
        first: 0,
        end: 0,
        rows: 0,
        buckets: 0,
        corrections: 0,
        slots: 0,
        shifts: &[],
        guesses: Array::EMPTY,
        bounds: &[],
    };

    const fn read(reader: &mut Reader<'a>, rows: usize, radix: usize) -> Self {
        let first = reader.number();
        let end = reader.number();
        let buckets = reader.number();
        let corrections = reader.number();
        Finder {
            first,
            end,
            rows,
            buckets,
            corrections,
            slots: radix + corrections,
            shifts: reader.bytes(),
            guesses: reader.array(),
            bounds: reader.bytes(),
        }
    }

    /// The range of `number`, and how far above its start it lies, in the low `width` bits.
    #[inline(always)]
    const fn find(&self, number: u128, place: usize, row: usize, width: Width) -> (usize, u128) {
        let line = self.line(place, row);
        let bucket = match width {
            Width::Bits64 => (number as u64 >> self.shifts[line]) as usize,
            Width::Bits128 => (number >> self.shifts[line]) as usize,
        };
        let guess = self.guesses.get(line * self.buckets + bucket);
        let mut range = guess;
        let mut tried = 0;
        while tried < self.corrections {
            tried += 1;
            range += (number > self.bound(line, guess + tried, width)) as usize;
        }
        // To choose between the bounds at hand would save a load, but rustc makes that a branch.
        let bound = self.bound(line, range, width);
        // A bound is `start - 1`, so its complement is `-start`.
        (range, number.wrapping_add(!bound))
    }

    /// The first number of a range, or `None` if that is wider than `width`.
    #[inline(always)]
    const fn start(&self, place: usize, row: usize, range: usize, width: Width) -> Option<u128> {
        let bound = self.bound(self.line(place, row), range, width);
        let start = bound.wrapping_add(1) & width.largest();
        if (start == 0) == (range == 0) {
            Some(start)
        } else {
            None
        }
    }

    #[inline(always)]
    const fn line(&self, place: usize, row: usize) -> usize {
        (place - self.first) * self.rows + row
    }

    #[inline(always)]
    const fn bound(&self, line: usize, range: usize, width: Width) -> u128 {
        let index = line * self.slots + range;
        match width {
            Width::Bits64 => u64::from_le_bytes(self.bounds.as_chunks().0[index]) as u128,
            Width::Bits128 => u128::from_le_bytes(self.bounds.as_chunks().0[index]),
        }
    }
}
