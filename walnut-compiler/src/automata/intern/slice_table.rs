//! Numbers slices of `u64`, such as sets of states, and keeps them end to end in one arena.

use super::capacity::{FIRST_SLOTS, check_key_count};
use crate::automata::halves;
use crate::automata::hash::hash_slice;
use crate::base::meter::{Meter, MeteredResult};

/// A slot that holds no slice.
const FREE: u64 = 0;

/// Linear probing stays short in a table that is at most half full.
const LEAST_SLOTS_PER_SLICE: usize = 2;
/// More than the least, so that a table that has just grown does not have to again at once.
const SLOTS_PER_SLICE_AFTER_GROWTH: usize = 3;

pub(crate) struct SliceTable {
    arena: Vec<u64>,
    /// Where each slice begins in the arena, and then where the last one ends.
    offsets: Vec<usize>,
    /// [`FREE`], or a slice's hash in the high half and its number plus one in the low half. With
    /// the hash at hand, most mismatches are seen without a look at the arena.
    slots: Vec<u64>,
}

impl SliceTable {
    pub fn new() -> Self {
        SliceTable {
            arena: Vec::new(),
            offsets: vec![0],
            slots: vec![FREE; FIRST_SLOTS],
        }
    }

    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline(always)]
    pub fn total_length(&self) -> usize {
        self.arena.len()
    }

    /// Rounded up, and at least 1.
    pub fn average_length(&self) -> usize {
        self.arena.len() / self.len().max(1) + 1
    }

    /// Frees the memory; only [`SliceTable::len`] may be asked afterwards.
    pub fn release_contents(&mut self) {
        self.arena = Vec::new();
        self.slots = Vec::new();
    }

    #[inline(always)]
    pub fn get(&self, number: u32) -> &[u64] {
        let start = self.offsets[number as usize];
        let end = self.offsets[number as usize + 1];
        &self.arena[start..end]
    }

    /// The slot that holds `slice`, or the free one where it belongs.
    #[inline(always)]
    fn slot(&self, slice: &[u64], hash: u32) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        loop {
            let entry = self.slots[slot];
            if entry == FREE {
                return slot;
            }
            if halves::high(entry) == hash && are_equal(self.get(number_in(entry)), slice) {
                return slot;
            }
            slot = (slot + 1) & mask;
        }
    }

    #[inline(always)]
    pub fn find(&self, slice: &[u64]) -> Option<u32> {
        match self.slots[self.slot(slice, hash_slice(slice))] {
            FREE => None,
            entry => Some(number_in(entry)),
        }
    }

    /// The number of `slice`, which is the next one if it is new. Needs [`SliceTable::make_room`].
    #[inline(always)]
    pub fn intern(&mut self, slice: &[u64]) -> u32 {
        let hash = hash_slice(slice);
        let slot = self.slot(slice, hash);
        if self.slots[slot] == FREE {
            self.arena.extend_from_slice(slice);
            self.offsets.push(self.arena.len());
            self.slots[slot] = halves::join(hash, self.len() as u32);
            debug_assert!(self.len() < self.slots.len());
        }
        number_in(self.slots[slot])
    }

    /// Prepares for up to `more` new slices.
    #[inline]
    pub fn make_room(&mut self, more: usize, meter: &Meter) -> MeteredResult<()> {
        if (self.len() + more) * LEAST_SLOTS_PER_SLICE <= self.slots.len() {
            return Ok(());
        }
        self.grow(more, meter)
    }

    #[cold]
    fn grow(&mut self, more: usize, meter: &Meter) -> MeteredResult<()> {
        check_key_count(self.len() + more)?;
        let size = ((self.len() + more) * SLOTS_PER_SLICE_AFTER_GROWTH).next_power_of_two();
        meter.reserve(size * size_of::<u64>())?;
        let old_slots = std::mem::replace(&mut self.slots, vec![FREE; size]);
        let mask = size - 1;
        for entry in old_slots {
            if entry == FREE {
                continue;
            }
            let mut slot = halves::high(entry) as usize & mask;
            while self.slots[slot] != FREE {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = entry;
        }
        Ok(())
    }
}

#[inline(always)]
fn number_in(entry: u64) -> u32 {
    halves::low(entry) - 1
}

/// These slices are short, and `==` would call `memcmp`, which costs more than the comparison.
#[inline(always)]
fn are_equal(left: &[u64], right: &[u64]) -> bool {
    if left.len() != right.len() {
        return false;
    }
    let mut difference = 0;
    for (left, right) in left.iter().zip(right) {
        difference |= left ^ right;
    }
    difference == 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slices_differ_by_length_and_by_order() {
        let slices: [&[u64]; 6] = [&[1, 2], &[], &[2, 1], &[1, 2, 0], &[], &[1, 2]];
        let mut table = SliceTable::new();
        assert_eq!(slices.map(|slice| table.intern(slice)), [0, 1, 2, 3, 1, 0]);
        assert_eq!(table.get(3), [1, 2, 0]);
        assert_eq!(table.find(&[2, 1]), Some(2));
        assert_eq!(table.find(&[1]), None);
        table.release_contents();
        assert_eq!(table.len(), 4);
    }

    #[test]
    fn numbers_outlast_growth() {
        let mut table = SliceTable::new();
        for number in 0..2000 {
            table.make_room(1, &Meter::default()).unwrap();
            assert_eq!(table.intern(&[5, number.into()]), number);
        }
        for number in 0..2000 {
            assert_eq!(table.find(&[5, number.into()]), Some(number));
        }
    }
}
