//! Divides numbers into ranges by their leading chunk, in a system that is not a base.
//!
//! The valid strings of one length spell consecutive numbers in order. So the numbers that begin
//! with a given chunk form a range, whose size is the number of valid ways to finish the string.
//! Take four Fibonacci digits, in chunks of two:
//!
//! ```text
//! leading chunk   strings            range
//! 00              0000 0001 0010     0..3
//! 01              0100 0101          3..5
//! 10              1000 1001 1010     5..8
//! ```
//!
//! The number 6 lies in the third range, so it begins with `10`. What is left is `6 - 5 = 1`, and
//! that is looked up in the same way at the next lower place.
//!
//! Which chunks may come at a place depends on the higher ones: `10` cannot follow `01`. So a place
//! has a *row* of ranges for each state of the automaton of valid strings. A system with negative
//! numbers has more rows, since it lists those numbers downwards from -1.

use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;

use super::chunks::Chunks;
use crate::codegen::codec::Codec;
use crate::codegen::full_table::StateNumber;

/// What it costs to work out one range, with its guesses.
const STEPS_PER_RANGE: usize = 16;

/// A number of strings, or `None` if it is `2^128` or more.
pub(super) type Size = Option<u128>;

/// What a row lists: the valid strings from one state, in increasing or decreasing order.
#[derive(Clone, Copy)]
struct RowKind {
    state: StateNumber,
    descends: bool,
    /// Whether only zeros came before, in a system with negative numbers. The row then begins at 0
    /// or, if it descends, at -1.
    is_at_zero: bool,
}

/// The numbers of a row that begin with one chunk.
pub(super) struct Range {
    pub chunk: usize,
    /// The row that applies at the next lower place.
    pub next_row: usize,
    pub start: u128,
    size: Size,
}

/// The ranges of one row, in order. Those that start at `2^128` or beyond are left out.
pub(super) struct Row {
    pub ranges: Vec<Range>,
    pub size: Size,
}

/// The rows that every place has. A number from 0 up begins in the first row, and a negative number
/// in the second.
fn row_kinds(codec: &Codec) -> Vec<RowKind> {
    let kind = |state, descends, is_at_zero| RowKind {
        state,
        descends,
        is_at_zero,
    };
    let states = 0..narrow::<StateNumber>(codec.valid_states());
    if !codec.is_signed {
        return states.map(|state| kind(state, false, false)).collect();
    }
    let mut kinds = vec![kind(0, false, true), kind(0, true, true)];
    for state in states {
        kinds.extend([kind(state, false, false), kind(state, true, false)]);
    }
    kinds
}

impl RowKind {
    /// The position of this kind in [`row_kinds`].
    fn index(self, codec: &Codec) -> usize {
        if !codec.is_signed {
            return self.state as usize;
        }
        let pair = if self.is_at_zero {
            0
        } else {
            1 + self.state as usize
        };
        2 * pair + usize::from(self.descends)
    }

    /// The size of this row below the lowest place, where only the empty string is left.
    fn empty_strings(self, codec: &Codec) -> Size {
        let is_below_zero = self.is_at_zero && self.descends;
        Some(u128::from(
            codec.accepts[self.state as usize] && !is_below_zero,
        ))
    }

    /// Builds this row at one place. `by_value` has the indices of the chunks, in increasing order
    /// of their values there. `below` has the size of each row at the next lower place.
    fn row(self, codec: &Codec, chunks: &Chunks, by_value: &[usize], below: &[Size]) -> Row {
        let mut order = by_value.to_vec();
        if self.descends {
            order.reverse();
        }
        let zero = chunks.zero();
        let is_left_out = |&chunk: &usize| self.is_at_zero && chunk != zero;
        let mut row = Row {
            ranges: Vec::new(),
            size: Some(0),
        };
        for chunk in order.into_iter().skip_while(is_left_out) {
            let Some(state) = chunks.get(chunk).ends[self.state as usize] else {
                continue;
            };
            let next = RowKind {
                state,
                descends: self.descends,
                is_at_zero: self.is_at_zero && chunk == zero,
            };
            let next_row = next.index(codec);
            let size = below[next_row];
            if let Some(start) = row.size
                && size != Some(0)
            {
                row.ranges.push(Range {
                    chunk,
                    next_row,
                    start,
                    size,
                });
                row.size = size.and_then(|size| size.checked_add(start));
            }
        }
        row
    }
}

/// The rows of each place, from the lowest place up.
pub(super) fn rows_by_place(
    codec: &Codec,
    chunks: &Chunks,
    places: usize,
    meter: &Meter,
) -> MeteredResult<Vec<Vec<Row>>> {
    let kinds = row_kinds(codec);
    meter.reserve_each(
        places
            .saturating_mul(kinds.len())
            .saturating_mul(chunks.count()),
        size_of::<Range>(),
    )?;
    let mut below: Vec<Size> = kinds.iter().map(|kind| kind.empty_strings(codec)).collect();
    let mut by_place = Vec::new();
    for place in 0..places {
        meter.spend(STEPS_PER_RANGE * kinds.len() * chunks.count())?;
        let mut by_value: Vec<usize> = (0..chunks.count()).collect();
        if codec.is_signed {
            let digits_below = place * chunks.length();
            by_value.sort_by_cached_key(|&chunk| chunks.get(chunk).signed_digits(digits_below));
        }
        let row_of = |kind: &RowKind| kind.row(codec, chunks, &by_value, &below);
        let rows: Vec<Row> = kinds.iter().map(row_of).collect();
        below = rows.iter().map(|row| row.size).collect();
        by_place.push(rows);
    }
    Ok(by_place)
}

/// Whether the first row can stand in for all the others, as it can in the Fibonacci system. Each
/// range of each row must have the chunk and the start of the first row's range, and must be no
/// larger.
pub(super) fn first_row_serves_all(rows: &[Row]) -> bool {
    let first = &rows[0].ranges;
    let lies_within = |(inner, outer): (&Range, &Range)| {
        let fits = outer
            .size
            .is_none_or(|most| inner.size.is_some_and(|size| size <= most));
        inner.chunk == outer.chunk && inner.start == outer.start && fits
    };
    rows.iter()
        .all(|row| row.ranges.len() <= first.len() && row.ranges.iter().zip(first).all(lies_within))
}
