//! Chooses the length of the chunks, and the method by which each track cuts its integer into them.
//!
//! A *chunker* has one of three methods. It shifts and masks if the base is a power of two, and
//! divides in any other base. In a system that is not a base it compares the integer with
//! thresholds, which `levels` prepares.
//!
//! Longer chunks mean fewer lookups, but the table that reads them grows exponentially with their
//! length. So the chunks are made as long as they can be while the tables still fit the processor's
//! fastest cache. All tracks share one length, since the automaton reads them in step. For a small
//! automaton in base 2 that is 8 digits with one track, and fewer with several.

use std::rc::Rc;

use walnut_automata::automata::{Alphabet, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_runtime::internal::{Chunking, Width, place_after};

use super::chunks::Chunks;
use super::levels::Levels;
use crate::codegen::codec::{Codec, longest};
use crate::codegen::tuning;

/// What the length of the chunks is chosen for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TableSize {
    /// The fewest lookups in a processor's fastest cache.
    #[default]
    Fast,
    /// Few bytes, as for a microcontroller.
    Small,
}

impl TableSize {
    /// The budget of the table that reads the chunks.
    pub(in crate::codegen) fn most_bytes(self) -> usize {
        match self {
            TableSize::Fast => tuning::MOST_CHUNK_TABLE_BYTES,
            TableSize::Small => tuning::MOST_SMALL_TABLE_BYTES,
        }
    }
}

/// Cuts the integers of one system into chunks.
pub(in crate::codegen) struct Chunker {
    pub chunking: Chunking,
    pub chunks: Chunks,
    pub is_signed: bool,
    /// The tables of the method `Thresholds`. The other methods need none.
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

    /// The number of different chunks.
    pub fn radix(&self) -> usize {
        self.chunks.count()
    }

    /// Whether the system is a negative base in which the chunks at odd places count negatively.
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

/// The most different chunks that are worth having in this system.
fn most_chunks(codec: &Codec, size: TableSize) -> usize {
    match chunking_of(codec) {
        Chunking::Bits => tuning::MOST_CHUNKS_BY_SHIFTS,
        Chunking::Division => tuning::MOST_CHUNKS_BY_DIVISION,
        Chunking::Thresholds if size == TableSize::Small => tuning::MOST_SMALL_CHUNKS_BY_THRESHOLDS,
        Chunking::Thresholds => tuning::MOST_CHUNKS_BY_THRESHOLDS,
    }
}

pub(in crate::codegen) struct Chunkers {
    /// The chunker of each track. Tracks in the same system share one.
    pub by_track: Vec<Rc<Chunker>>,
    /// The number of digits in a chunk.
    pub length: usize,
    digits_64: usize,
    digits_128: usize,
}

/// What the caller will do with the chunks, which decides how long they may be.
pub(super) struct Purpose<'a> {
    pub codecs: &'a [Codec],
    pub width: Width,
    pub size: TableSize,
    /// Only this many of the lowest digits have to be read.
    pub most_digits: usize,
    /// Gives the size of the caller's table, from the number of different chunks on each track.
    pub table_bytes: &'a dyn Fn(&[usize]) -> usize,
}

impl Chunkers {
    pub fn single_digits(codecs: &[Codec], width: Width, meter: &Meter) -> MeteredResult<Self> {
        let chunks = codecs.iter().map(Chunks::single_digits).collect();
        Chunkers::new(codecs, chunks, width, meter)
    }

    /// The chunkers that need the fewest lookups within the budgets. Of several such, it takes
    /// those with the shortest chunks, whose tables are smallest.
    pub(super) fn best(purpose: &Purpose, meter: &Meter) -> MeteredResult<Self> {
        let Purpose { codecs, width, .. } = *purpose;
        let digits = longest(codecs, Width::Bits64).min(purpose.most_digits);
        let mut candidates = purpose.affordable_chunks();
        candidates.sort_by_key(|by_track| {
            by_track
                .first()
                .map(|chunks| digits.div_ceil(chunks.length()))
        });
        for chunks in candidates {
            let mut chunkers = Chunkers::new(codecs, chunks, width, meter)?;
            chunkers.digits_64 = digits;
            chunkers.digits_128 = chunkers.digits_128.min(purpose.most_digits);
            if chunkers.length == 1
                || chunkers
                    .by_track
                    .iter()
                    .all(|chunker| chunker.is_affordable())
            {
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

    /// The number of chunks that a query reads of each integer.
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

    /// Spells out each tuple of chunks of the first so many `tracks`, as a string over the alphabet
    /// `digits`. Each string is in the order of reading.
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
                .map(|chunker| narrow::<u32>(chunker.radix()))
                .collect(),
        )?;
        let string_of = |tuple| {
            let indices = tuples.digits(tuple).zip(chunkers);
            let chunks: Vec<_> = indices
                .map(|(index, chunker)| chunker.chunks.get(index as usize))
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
            if codec.is_base() && chunks.count() * codec.radix > most_chunks(codec, self.size) {
                return None;
            }
            let chunks = chunks.one_digit_longer(codec)?;
            if chunks.count() > most_chunks(codec, self.size) {
                return None;
            }
            longer.push(chunks);
        }
        let counts: Vec<usize> = longer.iter().map(Chunks::count).collect();
        ((self.table_bytes)(&counts) <= self.size.most_bytes()).then_some(longer)
    }
}

/// The number of tuples of chunks, if each track has so many different ones.
pub(super) fn tuples_of(counts: &[usize]) -> usize {
    counts.iter().copied().fold(1, usize::saturating_mul)
}
