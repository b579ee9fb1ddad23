//! Chooses how long the chunks of a tuple of integers are, and how each track finds its own.
//!
//! Each lookup of a query waits for the one before. So the chunks are made as long as they can be
//! while the tables stay in the processor's fastest cache.

use std::rc::Rc;

use walnut_automata::automata::{Alphabet, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_runtime::internal::{Chunking, Width, place_after};

use super::chunks::Chunks;
use super::levels::Levels;
use crate::codegen::codec::{Codec, longest};
use crate::codegen::tuning;

/// The chunks of one system.
pub(in crate::codegen) struct Chunker {
    pub chunking: Chunking,
    pub chunks: Chunks,
    pub is_signed: bool,
    /// For thresholds.
    pub levels: Option<Levels>,
}

impl Chunker {
    fn new(codec: &Codec, chunks: Chunks, width: Width, meter: &Meter) -> MeteredResult<Self> {
        let chunking = chunking_of(codec);
        let levels = match chunking {
            Chunking::Thresholds => Some(Levels::new(codec, &chunks, width, meter)?),
            Chunking::Bits | Chunking::Division => None,
        };
        Ok(Chunker {
            chunking,
            chunks,
            is_signed: codec.is_signed,
            levels,
        })
    }

    /// The different chunks.
    pub fn radix(&self) -> usize {
        self.chunks.count()
    }

    /// Whether it is a negative base in which the chunks at odd places count negatively.
    pub fn alternates(&self) -> bool {
        self.is_signed && self.levels.is_none() && self.chunks.length() % 2 == 1
    }

    fn is_affordable(&self) -> bool {
        self.levels.as_ref().is_none_or(|levels| {
            levels.narrow_bytes()
                <= tuning::MOST_LEVEL_BYTES * levels.rows.min(tuning::MOST_BUDGETED_ROWS)
        })
    }
}

fn chunking_of(codec: &Codec) -> Chunking {
    if !codec.is_base() {
        Chunking::Thresholds
    } else if codec.radix.is_power_of_two() {
        Chunking::Bits
    } else {
        Chunking::Division
    }
}

/// How many different chunks are worth having. A shift is best with a byte, and the other methods
/// cost more for each chunk.
fn most_chunks(codec: &Codec) -> usize {
    match chunking_of(codec) {
        Chunking::Bits => tuning::MOST_CHUNKS_BY_SHIFTS,
        Chunking::Division => tuning::MOST_CHUNKS_BY_DIVISION,
        Chunking::Thresholds => tuning::MOST_CHUNKS_BY_THRESHOLDS,
    }
}

pub(in crate::codegen) struct Chunkers {
    /// Tracks in one system share theirs.
    pub by_track: Vec<Rc<Chunker>>,
    /// The digits in a chunk.
    pub length: usize,
    digits_64: usize,
    digits_128: usize,
}

/// What the chunks are for.
pub(super) struct Purpose<'a> {
    pub codecs: &'a [Codec],
    pub width: Width,
    /// No higher digits need be read.
    pub most_digits: usize,
    /// The size of the table, if the tracks have so many different chunks.
    pub table_bytes: &'a dyn Fn(&[usize]) -> usize,
}

impl Chunkers {
    pub fn single_digits(codecs: &[Codec], width: Width, meter: &Meter) -> MeteredResult<Self> {
        let chunks = codecs.iter().map(Chunks::single_digits).collect();
        Chunkers::new(codecs, chunks, width, meter)
    }

    /// Those with the fewest lookups, and of them the smallest.
    pub(super) fn best(purpose: &Purpose, meter: &Meter) -> MeteredResult<Self> {
        let Purpose { codecs, width, .. } = *purpose;
        let digits = longest(codecs, Width::Bits64).min(purpose.most_digits);
        let mut candidates = purpose.affordable_chunks();
        candidates
            .sort_by_key(|by_track| by_track.first().map(|own| digits.div_ceil(own.length())));
        for chunks in candidates {
            let mut chunkers = Chunkers::new(codecs, chunks, width, meter)?;
            chunkers.digits_64 = digits;
            chunkers.digits_128 = chunkers.digits_128.min(purpose.most_digits);
            if chunkers.length == 1 || chunkers.by_track.iter().all(|own| own.is_affordable()) {
                return Ok(chunkers);
            }
        }
        unreachable!("single digits are among the candidates")
    }

    fn new(
        codecs: &[Codec],
        chunks: Vec<Chunks>,
        width: Width,
        meter: &Meter,
    ) -> MeteredResult<Self> {
        let length = chunks.first().map_or(1, Chunks::length);
        let mut by_track: Vec<Rc<Chunker>> = Vec::new();
        for (codec, chunks) in codecs.iter().zip(chunks) {
            let mut earlier = codecs[..by_track.len()].iter();
            by_track.push(match earlier.position(|other| other.name == codec.name) {
                Some(track) => by_track[track].clone(),
                None => Rc::new(Chunker::new(codec, chunks, width, meter)?),
            });
        }
        Ok(Chunkers {
            by_track,
            length,
            digits_64: longest(codecs, Width::Bits64),
            digits_128: longest(codecs, Width::Bits128),
        })
    }

    /// The chunks that are read of each integer.
    pub fn places(&self, width: Width) -> usize {
        let digits = match width {
            Width::Bits64 => self.digits_64,
            Width::Bits128 => self.digits_128,
        };
        digits.div_ceil(self.length)
    }

    /// The first track that has the same chunker.
    pub fn same_as(&self, track: usize) -> usize {
        let is_same = |other| Rc::ptr_eq(other, &self.by_track[track]);
        self.by_track.iter().position(is_same).unwrap_or(track)
    }

    /// For each tuple of chunks of the tracks of `digits`, which are the first ones: its tuples of
    /// digits, in the order in which they are read.
    pub(super) fn strings(
        &self,
        digits: &Alphabet,
        tracks: usize,
        begins_low: bool,
    ) -> MeteredResult<Vec<Vec<Symbol>>> {
        let chunkers = &self.by_track[..tracks];
        let tuples = Alphabet::new(
            chunkers
                .iter()
                .map(|own| narrow::<u32>(own.radix()))
                .collect(),
        )?;
        let string_of = |tuple| {
            let indices = tuples.digits(tuple).zip(chunkers);
            let chunks: Vec<_> = indices
                .map(|(index, own)| own.chunks.get(index as usize))
                .collect();
            let symbol_after = |read| {
                let place = place_after(read, self.length, begins_low);
                let position = self.length - 1 - place;
                digits.symbol(
                    chunks
                        .iter()
                        .map(|chunk| narrow::<u32>(chunk.digits[position])),
                )
            };
            (0..self.length).map(symbol_after).collect()
        };
        Ok(tuples.symbols().map(string_of).collect())
    }
}

impl Purpose<'_> {
    /// For each length from 1 on that keeps within the budgets, the chunks of each track.
    fn affordable_chunks(&self) -> Vec<Vec<Chunks>> {
        let mut affordable = vec![
            self.codecs
                .iter()
                .map(Chunks::single_digits)
                .collect::<Vec<_>>(),
        ];
        // A codec spells 2^64 numbers in at most 192 digits, so longer chunks soon are too many.
        while !self.codecs.is_empty()
            && let Some(longer) = self.one_digit_longer(&affordable[affordable.len() - 1])
        {
            affordable.push(longer);
        }
        affordable
    }

    fn one_digit_longer(&self, shorter: &[Chunks]) -> Option<Vec<Chunks>> {
        let mut longer = Vec::new();
        for (chunks, codec) in shorter.iter().zip(self.codecs) {
            if codec.is_base() && chunks.count() * codec.radix > most_chunks(codec) {
                return None;
            }
            let chunks = chunks.one_digit_longer(codec)?;
            if chunks.count() > most_chunks(codec) {
                return None;
            }
            longer.push(chunks);
        }
        let counts: Vec<usize> = longer.iter().map(Chunks::count).collect();
        ((self.table_bytes)(&counts) <= tuning::MOST_CHUNK_TABLE_BYTES).then_some(longer)
    }
}

/// How many tuples these many chunks form.
pub(super) fn tuples_of(counts: &[usize]) -> usize {
    counts.iter().copied().fold(1, usize::saturating_mul)
}
