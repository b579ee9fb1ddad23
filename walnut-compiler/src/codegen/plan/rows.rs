//! Works out the ranges of numbers that begin with each chunk, in a system that is no base.

use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;

use super::chunks::Chunks;
use crate::codegen::codec::Codec;
use crate::codegen::full_table::StateNumber;

/// What it costs to work out one range, with its guesses.
const STEPS_PER_RANGE: usize = 16;

/// How many strings there are; `None` if `2^128` or more.
pub(super) type Size = Option<u128>;

/// The valid strings from one state, in increasing or decreasing order.
#[derive(Clone, Copy)]
struct RowKind {
    state: StateNumber,
    descends: bool,
    /// Whether only zeros came before, in a system with negative numbers. The row then begins at 0
    /// or, if it descends, at -1.
    is_at_zero: bool,
}

pub(super) struct Range {
    pub chunk: usize,
    pub next_row: usize,
    pub start: u128,
    size: Size,
}

/// Only the ranges that start below `2^128`.
pub(super) struct Row {
    pub ranges: Vec<Range>,
    pub size: Size,
}

/// The first is for the numbers from 0 up, and the second for those from -1 down if there are any.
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
    /// Its position in [`row_kinds`].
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

    /// The size of its row if no place is left.
    fn empty_strings(self, codec: &Codec) -> Size {
        let is_below_zero = self.is_at_zero && self.descends;
        Some(u128::from(
            codec.accepts[self.state as usize] && !is_below_zero,
        ))
    }

    /// `by_value` has the indices of the chunks in increasing order of their worth at this place.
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

/// Whether each range of each row lies within the first row's range of that chunk, from its start.
/// The first row then cuts every number as its own row would.
pub(super) fn first_row_serves_all(rows: &[Row]) -> bool {
    let first = &rows[0].ranges;
    let lies_within = |(own, outer): (&Range, &Range)| {
        let fits = outer
            .size
            .is_none_or(|most| own.size.is_some_and(|size| size <= most));
        own.chunk == outer.chunk && own.start == outer.start && fits
    };
    rows.iter()
        .all(|row| row.ranges.len() <= first.len() && row.ranges.iter().zip(first).all(lies_within))
}
