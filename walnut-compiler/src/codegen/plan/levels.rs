//! The tables that cut an integer into chunks, in a system that is not a base.
//!
//! A query works from the most significant place down. At each place it finds the range that
//! contains its number, takes that range's chunk, and subtracts the start of the range. This is the
//! greedy algorithm for Zeckendorf digits, generalized to chunks and to other systems.
//!
//! `rows` works out the ranges, and has an example. `finder` builds the tables that find a range
//! quickly. This module joins the two, and leaves out each table that would say nothing.

use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_runtime::internal::Width;

use super::chunks::Chunks;
use super::finder::Finder;
use super::rows::{Row, first_row_serves_all, rows_by_place};
use crate::codegen::codec::Codec;

/// The tables for all places. Each has an entry for every place, row, and chunk or range.
pub(in crate::codegen) struct Levels {
    /// The number of rows at each place.
    pub rows: usize,
    /// The chunk of each range. This is empty if range `i` always has chunk `i`.
    pub chunks: Vec<u32>,
    /// The range of each chunk plus 1, or 0 if it has none. Empty if `chunks` is.
    pub ranges: Vec<u32>,
    /// For each range, the row that applies at the next lower place. This is empty if there is only
    /// one row.
    pub next_rows: Vec<u32>,
    /// Finds the ranges of 64-bit numbers. Place 0 needs no finder, since each of its ranges is one
    /// number.
    pub narrow: Finder,
    /// Finds the ranges at the places where a number may need more than 64 bits. It covers no
    /// places unless 128 bits were asked for.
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

    /// An estimate of how many bytes of these tables the queries on 64 bits touch.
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
                .all(|(index, range)| range.chunk == index)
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
