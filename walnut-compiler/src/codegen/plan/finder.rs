//! Builds the tables that find which range of a row contains a number, in constant time.
//!
//! A binary search among the starts of the ranges would take several dependent lookups. Instead the
//! numbers are divided into *buckets* of equal size, by their top bits. A table gives, for each
//! bucket, the range of its least number. That *guess* is too small if another range starts within
//! the bucket, so the query *corrects* it by comparing the number with the next starts.
//!
//! For example, let the ranges start at 0, 5 and 10, and let the largest number be 17. With buckets
//! of four numbers, the guesses are 0, 0, 1, 2 and 2. The number 6 lies in bucket `6 >> 2 = 1`,
//! which guesses range 0. One comparison, `6 >= 5`, corrects that to range 1.

use std::ops::Range;

use walnut_automata::narrowing::narrow;
use walnut_runtime::internal::Width;

use super::rows::Row;
use crate::codegen::tuning;

/// The tables that find ranges at some `places`. Each table has a *line* for every place and row.
pub(in crate::codegen) struct Finder {
    pub places: Range<usize>,
    pub width: Width,
    /// The number of guesses in each line.
    pub buckets: usize,
    /// A guess is too small by at most this much.
    pub corrections: usize,
    /// For each line, the shift that turns a number into its bucket.
    pub shifts: Vec<u8>,
    pub guesses: Vec<u32>,
    /// The start of each range, minus 1, so that a number lies at or beyond a range if it exceeds
    /// the bound. For the first range the bound wraps around to the largest number of the width.
    /// The padding after the last range has that value too, since no number exceeds it.
    pub bounds: Vec<u128>,
}

/// The guesses for one row of ranges.
struct Line {
    starts: Vec<u128>,
    shift: u32,
    guesses: Vec<u32>,
    corrections: usize,
}

impl Finder {
    pub(super) fn new(
        by_place: &[Vec<Row>],
        places: Range<usize>,
        radix: usize,
        width: Width,
    ) -> Self {
        let rows = by_place[places.clone()].iter().flatten();
        let lines: Vec<Line> = rows.map(|row| Line::of(row, width)).collect();
        let mut finder = Finder {
            places,
            width,
            buckets: lines
                .iter()
                .map(|line| line.guesses.len())
                .fold(1, usize::max),
            corrections: lines
                .iter()
                .map(|line| line.corrections)
                .fold(1, usize::max),
            shifts: lines.iter().map(|line| narrow::<u8>(line.shift)).collect(),
            guesses: Vec::new(),
            bounds: Vec::new(),
        };
        for mut line in lines {
            line.guesses.resize(finder.buckets, 0);
            finder.guesses.extend(line.guesses);
            line.starts.resize(radix + finder.corrections, 0);
            let bound = |start: u128| start.wrapping_sub(1) & width.largest();
            finder.bounds.extend(line.starts.into_iter().map(bound));
        }
        finder
    }

    pub fn bytes_per_bound(&self) -> usize {
        match self.width {
            Width::Bits64 => size_of::<u64>(),
            Width::Bits128 => size_of::<u128>(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.guesses.len() * size_of::<u16>() + self.bounds.len() * self.bytes_per_bound()
    }
}

impl Line {
    fn of(row: &Row, width: Width) -> Line {
        let mut starts: Vec<u128> = row.ranges.iter().map(|range| range.start).collect();
        starts.retain(|&start| start <= width.largest());
        let largest = row.size.map_or(u128::MAX, |size| size.saturating_sub(1));
        Line::new(starts, largest.min(width.largest()))
    }

    /// `starts` increase from 0, and the last range ends at `largest`.
    fn new(starts: Vec<u128>, largest: u128) -> Line {
        // A bucket that is no wider than any range has at most one start inside it.
        let sizes = starts.windows(2).map(|pair| pair[1].strict_sub(pair[0]));
        let exact_shift = sizes.min().unwrap_or(largest.max(1)).ilog2();
        let most_buckets = (tuning::BUCKETS_PER_RANGE * starts.len().max(1)).next_power_of_two();
        let bits = u128::BITS - largest.leading_zeros();
        let shift = exact_shift.max(bits.saturating_sub(most_buckets.ilog2()));

        let mut guesses = Vec::new();
        let mut corrections = 0;
        let mut range = 0;
        let mut range_of = |number: u128| {
            while starts.get(range + 1).is_some_and(|&start| start <= number) {
                range += 1;
            }
            range
        };
        for bucket in 0..=largest >> shift {
            let least = bucket << shift;
            let guess = range_of(least);
            let greatest = least | !(u128::MAX << shift);
            corrections = corrections.max(range_of(greatest) - guess);
            guesses.push(narrow::<u32>(guess));
        }
        Line {
            starts,
            shift,
            guesses,
            corrections,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_guess_is_the_range_of_the_least_number_that_shares_it() {
        let line = Line::new(vec![0, 5, 10], 17);
        assert_eq!((line.shift, line.corrections), (2, 1));
        assert_eq!(line.guesses, [0, 0, 1, 2, 2]);
    }

    #[test]
    fn a_tiny_range_costs_a_correction_and_no_more_buckets() {
        let line = Line::new(vec![0, 1001, 1002], 4095);
        assert_eq!((line.guesses.len(), line.corrections), (16, 2));
    }
}
