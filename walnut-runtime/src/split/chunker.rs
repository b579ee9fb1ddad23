//! The chunks of one track, by the method that suits its system.

use super::Rest;
use super::base::Base;
use super::levels::Levels;
use crate::integer::{Integer, Width};
use crate::layout::Chunking;
use crate::machine::place_after;
use crate::reader::Reader;

/// A CHUNKER section of the layout.
#[derive(Clone, Copy)]
pub struct Chunker<'a> {
    chunking: Chunking,
    pub(crate) base: Base,
    /// Empty unless the chunks are found by thresholds.
    levels: Levels<'a>,
}

impl<'a> Chunker<'a> {
    /// Fills an array of chunkers until the real ones are read.
    pub(super) const PLACEHOLDER: Chunker<'static> = Chunker {
        chunking: Chunking::Bits,
        base: Base::new(2, false, 0, false),
        levels: Levels::EMPTY,
    };

    /// Reads a lone CHUNKER section. The compiler uses this to find the digits of its samples.
    pub const fn from_tables(bytes: &'a [u8]) -> Self {
        Chunker::read(&mut Reader::new(bytes))
    }

    pub(super) const fn read(reader: &mut Reader<'a>) -> Self {
        let chunking = Chunking::BY_TAG[reader.number()];
        let base = Base::new(
            reader.number(),
            reader.flag(),
            reader.number(),
            reader.flag(),
        );
        let levels = match chunking {
            Chunking::Thresholds => Levels::read(reader, base.radix),
            Chunking::Bits | Chunking::Division => Levels::EMPTY,
        };
        Chunker {
            chunking,
            base,
            levels,
        }
    }

    /// The number of different chunks.
    #[inline(always)]
    pub(crate) const fn radix(&self) -> usize {
        self.base.radix
    }

    #[inline(always)]
    pub(super) const fn is_signed(&self) -> bool {
        self.base.is_signed
    }

    #[inline(always)]
    pub(crate) const fn has_thresholds(&self) -> bool {
        matches!(self.chunking, Chunking::Thresholds)
    }

    /// Whether the chunks can be taken in any order. A shift can reach any chunk, unless there is a
    /// carry.
    pub(super) const fn has_any_order(&self) -> bool {
        matches!(self.chunking, Chunking::Bits) && !self.is_signed()
    }

    /// The chunk at `place`. This requires [`has_any_order`](Self::has_any_order).
    #[inline(always)]
    pub(super) const fn chunk_at(&self, value: Integer, width: Width, place: usize) -> usize {
        self.base.shifted(&self.begin(value), width, place)
    }

    /// Appends the chunk of each place to its symbol, as a further digit. Unless the system is a
    /// base, there must be enough places for the value.
    #[inline(always)]
    pub const fn append(&self, value: Integer, width: Width, symbols: &mut [u32]) {
        let mut rest = self.begin(value);
        let places = symbols.len();
        // Two short loops are unrolled where one long one is not.
        let group_length = match self.chunking {
            Chunking::Division => self.base.group_length,
            Chunking::Bits | Chunking::Thresholds => places,
        };
        let mut first = 0;
        while first < places {
            let mut taken = first;
            while taken < first + group_length {
                if taken < places {
                    let place = self.place_after(taken, places);
                    self.append_one(&mut rest, width, place, &mut symbols[place]);
                }
                taken += 1;
            }
            first += group_length;
        }
    }

    /// Appends the chunk at `place`, which must be the next in order.
    #[inline(always)]
    pub(crate) const fn append_one(
        &self,
        rest: &mut Rest,
        width: Width,
        place: usize,
        symbol: &mut u32,
    ) {
        *symbol = *symbol * self.radix() as u32 + self.take(rest, width, place) as u32;
    }

    #[inline(always)]
    pub(crate) const fn begin(&self, value: Integer) -> Rest {
        let is_negative = self.is_signed() && value.is_negative;
        let link = match self.chunking {
            Chunking::Thresholds => Levels::first_row(is_negative),
            Chunking::Bits | Chunking::Division => 0,
        };
        Rest {
            wide: value.bits,
            narrow: value.bits as u64,
            is_negative,
            link,
        }
    }

    /// Thresholds find the most significant chunk first, and the other methods the least.
    #[inline(always)]
    pub(crate) const fn place_after(&self, taken: usize, places: usize) -> usize {
        place_after(taken, places, !self.has_thresholds())
    }

    #[inline(always)]
    const fn take(&self, rest: &mut Rest, width: Width, place: usize) -> usize {
        let plain = match self.chunking {
            Chunking::Thresholds => return self.levels.take(rest, width, place),
            Chunking::Bits if self.is_signed() => {
                return self.base.shifted_with_signs(rest, width, place);
            }
            Chunking::Bits => self.base.shifted(rest, width, place),
            Chunking::Division => self.base.divided(rest, width, place),
        };
        if self.is_signed() {
            self.base.with_signs(plain, rest, place)
        } else {
            plain
        }
    }

    /// The number that valid `chunks` spell in a system without negative numbers. `None` if it is
    /// wider than `width`.
    #[inline(always)]
    pub(crate) const fn join_natural(&self, chunks: &[u32], width: Width) -> Option<u128> {
        let joined = match self.chunking {
            Chunking::Thresholds => self.levels.join(chunks, Levels::first_row(false), width),
            Chunking::Bits | Chunking::Division => self.base.join(chunks),
        };
        match joined {
            Some(bits) if bits <= width.largest() => Some(bits),
            _ => None,
        }
    }

    /// The integer that valid `chunks` spell, which are overwritten. If it is wider than `width`
    /// the result may be `None`.
    #[inline(always)]
    pub(crate) const fn join(&self, chunks: &mut [u32], width: Width) -> Option<Integer> {
        let mut is_negative = false;
        let joined = match self.chunking {
            _ if !self.is_signed() => self.join_natural(chunks, width),
            Chunking::Thresholds => {
                is_negative = self.levels.spell_negative(chunks);
                self.levels
                    .join(chunks, Levels::first_row(is_negative), width)
            }
            Chunking::Bits | Chunking::Division => {
                is_negative = self.base.remove_signs(chunks);
                self.base.join(chunks)
            }
        };
        match joined {
            Some(bits) => Some(Integer { is_negative, bits }),
            None => None,
        }
    }
}
