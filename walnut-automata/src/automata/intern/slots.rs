//! The index of a hash table: it maps a hash to the number of an entry that is stored elsewhere.
//!
//! The table uses open addressing with linear probing, and a slot is only four bytes. The low bits
//! of a hash choose the first slot to try, so they need not be stored, and the slot uses those bits
//! for the entry's number plus one. The high bits of the hash are stored as a *tag*. With 256
//! slots:
//!
//! ```text
//! hash of entry 5     0xABCDEF_12
//! slot 0x12 holds     0xABCDEF_06     the tag, and 5 + 1
//! ```
//!
//! A lookup reads an entry only if its tag matches, so it seldom touches any entry but the one that
//! it wants.

use std::hint::select_unpredictable;

use crate::automata::tuning;
use crate::meter::{Meter, MeteredResult, Stop};
use crate::narrowing::narrow;
use crate::vectorized::prefetch;

/// A slot that holds no entry. It is zero so that a new table comes zeroed from the allocator.
const FREE: u32 = 0;
/// Entries are numbered by `u32`. This leaves a margin for those that are added between two checks.
const MOST_ENTRIES: usize = 1 << 30;

pub struct Slots {
    slots: Vec<u32>,
    /// The most entries that it is to hold.
    capacity: usize,
}

/// Where an entry that was not found belongs.
pub struct Vacancy {
    slot: usize,
    tag: u32,
}

impl Slots {
    pub fn new() -> Slots {
        Slots::of_size(tuning::FIRST_SLOTS)
    }

    pub fn for_entries(entries: usize, meter: &Meter) -> MeteredResult<Slots> {
        if entries > MOST_ENTRIES {
            return Err(Stop::TooLarge("it has more than 2^30 states"));
        }
        let size = Slots::size_for(entries);
        meter.reserve_each(size, size_of::<u32>())?;
        Ok(Slots::of_size(size))
    }

    /// The slots that this many entries need.
    pub fn size_for(entries: usize) -> usize {
        let mut size = tuning::FIRST_SLOTS;
        while capacity_of(size) < entries {
            size *= if size < tuning::LARGE_SLOTS { 4 } else { 2 };
        }
        size
    }

    fn of_size(size: usize) -> Slots {
        Slots {
            slots: vec![FREE; size],
            capacity: capacity_of(size),
        }
    }

    #[inline(always)]
    pub fn has_room_for(&self, entries: usize) -> bool {
        entries <= self.capacity
    }

    /// Whether its lookups are likely to miss the cache.
    #[inline(always)]
    pub fn is_large(&self) -> bool {
        self.slots.len() > tuning::LARGE_SLOTS
    }

    #[inline(always)]
    fn mask(&self) -> u32 {
        narrow::<u32>(self.slots.len() - 1)
    }

    /// The number of the entry with this hash that `is_wanted`.
    #[inline(always)]
    pub fn find(&self, hash: u32, is_wanted: impl Fn(u32) -> bool) -> Result<u32, Vacancy> {
        let mask = self.mask();
        let tag = hash & !mask;
        let mut slot = (hash & mask) as usize;
        while self.slots[slot] != FREE {
            let number = (self.slots[slot] & mask) - 1;
            if self.slots[slot] & !mask == tag && is_wanted(number) {
                return Ok(number);
            }
            slot = (slot + 1) & mask as usize;
        }
        Err(Vacancy { slot, tag })
    }

    /// `number` is below the entries that it has room for.
    #[inline(always)]
    pub fn fill(&mut self, vacancy: Vacancy, number: u32) {
        debug_assert!(number < self.mask());
        self.slots[vacancy.slot] = vacancy.tag | (number + 1);
    }

    #[inline(always)]
    pub fn prefetch(&self, hash: u32) {
        prefetch(&self.slots, (hash & self.mask()) as usize);
    }

    /// Most likely the number of the entry with this hash, if there is one; otherwise most likely
    /// 0. It has no branch, so that the processor can work on many at once.
    #[inline(always)]
    pub fn likely_number(&self, hash: u32) -> usize {
        let mask = self.mask();
        let mut likely = FREE;
        for probe in (0..narrow::<u32>(tuning::USUAL_PROBES)).rev() {
            let held = self.slots[(hash.wrapping_add(probe) & mask) as usize];
            likely = select_unpredictable((held ^ hash) & !mask == 0, held, likely);
        }
        (likely & mask).saturating_sub(1) as usize
    }

    /// Makes room for `wanted` entries, and reinserts the first `entries`.
    ///
    /// After an error the table is unusable. That error is never a lack of fuel, and after any
    /// other the race restarts or drops the method.
    #[cold]
    pub fn grow(
        &mut self,
        entries: usize,
        wanted: usize,
        hash_of: impl Fn(usize) -> u32,
        meter: &Meter,
    ) -> MeteredResult<()> {
        // The old slots go first, so that both are never held at once.
        *self = Slots::new();
        *self = Slots::for_entries(wanted, meter)?;
        let mut hashes = Vec::with_capacity(tuning::OVERLAPPED_LOOKUPS);
        for first in (0..entries).step_by(tuning::OVERLAPPED_LOOKUPS) {
            hashes.extend(
                (first..entries)
                    .take(tuning::OVERLAPPED_LOOKUPS)
                    .map(&hash_of),
            );
            for &hash in &hashes {
                self.prefetch(hash);
            }
            for (number, hash) in (narrow::<u32>(first)..).zip(hashes.drain(..)) {
                if let Err(vacancy) = self.find(hash, |_| false) {
                    self.fill(vacancy, number);
                }
            }
            if (first + tuning::OVERLAPPED_LOOKUPS).is_multiple_of(tuning::ITEMS_BETWEEN_POLLS) {
                // This ignores the fuel, since work that was resumed would find the table half
                // filled.
                meter.finish(|| meter.spend(tuning::ITEMS_BETWEEN_POLLS))?;
            }
        }
        Ok(())
    }
}

/// A small table is kept sparse, where a second probe costs more than the memory.
fn capacity_of(size: usize) -> usize {
    if size <= tuning::LARGE_SLOTS {
        size / 3
    } else {
        size / 16 * 9
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_with_one_hash_are_told_apart_after_growth() {
        let mut slots = Slots::new();
        slots
            .grow(500, 500, |_| u32::MAX, &Meter::default())
            .unwrap();
        for wanted in 0..500 {
            let found = slots.find(u32::MAX, |number| number == wanted);
            assert_eq!(found.ok(), Some(wanted));
        }
        assert!(slots.find(u32::MAX, |number| number == 500).is_err());
    }

    #[test]
    fn room_for_too_many_entries_is_refused() {
        let outcome = Slots::for_entries((1 << 30) + 1, &Meter::default());
        let too_large = Stop::TooLarge("it has more than 2^30 states");
        assert_eq!(outcome.err(), Some(too_large));
    }
}
