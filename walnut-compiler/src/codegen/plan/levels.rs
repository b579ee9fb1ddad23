//! The ranges by which a number is cut into chunks, in a system that is no base.
//!
//! The numbers that begin with one chunk form a range. A query finds the range of a number,
//! subtracts its start, and goes on to the next place with the rest. Which chunks can come there
//! may depend on those before, so each place has several *rows* of ranges.

use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_runtime::internal::Width;

use super::chunks::Chunks;
use super::finder::Finder;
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
    chunk: usize,
    next_row: usize,
    pub start: u128,
    size: Size,
}

/// Only the ranges that start below `2^128`.
pub(super) struct Row {
    pub ranges: Vec<Range>,
    pub size: Size,
}

/// Each table has an entry for every place, row, and chunk or range.
pub(in crate::codegen) struct Levels {
    pub rows: usize,
    /// The chunk of each range. Empty if that is always the range's own number.
    pub chunks: Vec<u32>,
    /// The range of each chunk plus 1, or 0 if it has none. Empty if `chunks` is.
    pub ranges: Vec<u32>,
    /// Empty if there is one row.
    pub next_rows: Vec<u32>,
    pub narrow: Finder,
    /// It has no places unless 128 bits were asked for.
    pub wide: Finder,
}

impl Levels {
    pub fn new(codec: &Codec, chunks: &Chunks, width: Width, meter: &Meter) -> MeteredResult<Self> {
        let places = |width| codec.length(width).div_ceil(chunks.length());
        let mut by_place = rows_by_place(codec, chunks, places(width), meter)?;
        if !codec.is_signed && by_place.iter().all(|rows| first_row_serves_all(rows)) {
            for rows in &mut by_place {
                rows.truncate(1);
            }
        }

        let narrow_end = places(Width::Bits64);
        let fits_64_bits = |row: &Row| row.size.is_some_and(|size| size <= 1 << u64::BITS);
        let is_narrow = |rows: &&Vec<Row>| rows.iter().all(fits_64_bits);
        let first_wide = by_place[..narrow_end].iter().take_while(is_narrow).count();
        let wide_places = match width {
            Width::Bits64 => 0..0,
            Width::Bits128 => first_wide..by_place.len(),
        };
        let radix = chunks.count();
        let mut levels = Levels {
            rows: by_place[0].len(),
            chunks: Vec::new(),
            ranges: Vec::new(),
            next_rows: Vec::new(),
            narrow: Finder::new(&by_place, 1..narrow_end, radix, Width::Bits64),
            wide: Finder::new(&by_place, wide_places, radix, Width::Bits128),
        };
        levels.tabulate(&by_place, radix);
        Ok(levels)
    }

    /// What a query on 64 bits reads from.
    pub fn narrow_bytes(&self) -> usize {
        let entries = (self.chunks.len() + self.next_rows.len()) * size_of::<u16>();
        let share =
            entries * self.narrow.places.end / self.narrow.places.end.max(self.wide.places.end);
        share + self.narrow.bytes()
    }

    fn tabulate(&mut self, by_place: &[Vec<Row>], radix: usize) {
        let rows = || by_place.iter().flatten();
        let is_numbered = |row: &Row| {
            (0..)
                .zip(&row.ranges)
                .all(|(own, range)| range.chunk == own)
        };
        let needs_chunks = !rows().all(is_numbered);
        for row in rows() {
            let mut chunks = vec![0; radix];
            let mut ranges = vec![0; radix];
            let mut next_rows = vec![0; radix];
            for (index, range) in row.ranges.iter().enumerate() {
                chunks[index] = narrow::<u32>(range.chunk);
                ranges[range.chunk] = narrow::<u32>(index) + 1;
                next_rows[index] = narrow::<u32>(range.next_row);
            }
            if needs_chunks {
                self.chunks.extend(chunks);
                self.ranges.extend(ranges);
            }
            if self.rows > 1 {
                self.next_rows.extend(next_rows);
            }
        }
    }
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

fn rows_by_place(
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
fn first_row_serves_all(rows: &[Row]) -> bool {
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
