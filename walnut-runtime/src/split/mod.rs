//! Cuts integers of up to 128 bits into chunks of digits, and puts them together again.
//!
//! Everything is inlined, so that for a `const` or `static` rustc knows the shape of the tables,
//! drops the methods that do not apply, and turns the divisions into multiplications.

mod base;
mod chunker;
mod divisor;
mod levels;

use crate::integer::{Integer, Width};
use crate::reader::Reader;
pub use base::Base;
pub use chunker::Chunker;

/// What is left of an integer while its chunks are taken.
#[derive(Clone, Copy)]
pub(crate) struct Rest {
    /// The rest of the integer, for as long as that needs more than 64 bits.
    wide: u128,
    narrow: u64,
    is_negative: bool,
    /// What one place hands to the next: a carry in a negative base, and a row of the levels.
    link: usize,
}

/// The CHUNKERS section of the [layout](crate::layout).
#[derive(Clone, Copy)]
pub(crate) struct Chunkers<'a, const N: usize> {
    places_64: usize,
    places_128: usize,
    pub by_track: [Chunker<'a>; N],
    /// Whether the chunks of every track can be taken in any order.
    pub have_any_order: bool,
}

impl<'a, const N: usize> Chunkers<'a, N> {
    pub const fn read(reader: &mut Reader<'a>) -> Self {
        let mut chunkers = Chunkers {
            places_64: reader.number(),
            places_128: reader.number(),
            by_track: [Chunker::PLACEHOLDER; N],
            have_any_order: true,
        };
        let mut track = 0;
        while track < N {
            let same_as = reader.number();
            let chunker = if same_as == track {
                Chunker::read(reader)
            } else {
                chunkers.by_track[same_as]
            };
            chunkers.have_any_order &= chunker.has_any_order();
            chunkers.by_track[track] = chunker;
            track += 1;
        }
        chunkers
    }

    #[inline(always)]
    pub const fn places(&self, width: Width) -> usize {
        match width {
            Width::Bits64 => self.places_64,
            Width::Bits128 => self.places_128,
        }
    }

    /// Whether each value is a number of its track's system.
    #[inline(always)]
    pub const fn can_spell(&self, values: &[Integer]) -> bool {
        let mut can_spell = true;
        let mut track = 0;
        while track < values.len() {
            can_spell &= self.by_track[track].is_signed() | !values[track].is_negative;
            track += 1;
        }
        can_spell
    }

    /// Sets `symbols`, which are zero, to the tuple of chunks at each place. `values` are those of
    /// the first tracks.
    #[inline(always)]
    pub const fn split(&self, values: &[Integer], width: Width, symbols: &mut [u32]) {
        let mut track = 0;
        while track < values.len() {
            self.by_track[track].append(values[track], width, symbols);
            track += 1;
        }
    }

    /// The tuple of chunks at one place, if the chunkers [`have_any_order`](Self::have_any_order).
    #[inline(always)]
    pub const fn symbol_at(&self, values: &[Integer; N], width: Width, place: usize) -> usize {
        let mut symbol = 0;
        let mut track = 0;
        while track < N {
            let chunker = &self.by_track[track];
            symbol = symbol * chunker.radix() + chunker.chunk_at(values[track], width, place);
            track += 1;
        }
        symbol
    }
}
