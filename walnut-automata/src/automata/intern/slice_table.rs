//! Interns slices of `u64`, such as sets of states.
//!
//! The slices lie end to end in one vector, the *arena*, so a set costs no allocation. While they
//! all have one length, slice `k` is found by a multiplication. A table of offsets is built only
//! when a slice of another length arrives.

use std::ops::Range;

use super::slots::Slots;
use crate::automata::hash::hash_slice;
use crate::automata::tuning;
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;
use crate::vectorized::prefetch;

/// The memory that a slice needs for its offset, its hash and its slots.
const BYTES_BESIDE_SLICE: usize = 20;
/// The `u64`s of a line of the cache.
const LINE: usize = 8;

pub struct SliceTable {
    arena: Vec<u64>,
    /// Where each slice begins in the arena, and then where the last one ends. Empty while all the
    /// slices have one length, which is `common_length`.
    offsets: Vec<usize>,
    common_length: usize,
    /// Kept so that growth need not read the slices again.
    hashes: Vec<u32>,
    slots: Slots,
}

impl SliceTable {
    pub fn new() -> Self {
        SliceTable {
            arena: Vec::new(),
            offsets: Vec::new(),
            common_length: 0,
            hashes: Vec::new(),
            slots: Slots::new(),
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.hashes.len()
    }

    #[inline(always)]
    pub fn total_length(&self) -> usize {
        self.arena.len()
    }

    /// Roughly how much memory the table holds.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.arena[..]) + BYTES_BESIDE_SLICE * self.len()
    }

    /// The average length of a slice, rounded down, plus 1.
    pub fn average_length(&self) -> usize {
        self.arena.len() / self.len().max(1) + 1
    }

    /// Whether its lookups are likely to miss the cache.
    #[inline(always)]
    pub fn is_large(&self) -> bool {
        self.slots.is_large()
    }

    #[inline(always)]
    fn place(&self, number: usize) -> Range<usize> {
        if self.offsets.is_empty() {
            number * self.common_length..(number + 1) * self.common_length
        } else {
            self.offsets[number]..self.offsets[number + 1]
        }
    }

    #[inline(always)]
    pub fn get(&self, number: u32) -> &[u64] {
        &self.arena[self.place(number as usize)]
    }

    /// Prefetches what the lookups of slices with these hashes will read.
    #[inline(always)]
    pub fn prefetch(&self, hashes: impl Iterator<Item = u32> + Clone) {
        for hash in hashes.clone() {
            self.slots.prefetch(hash);
        }
        if !self.offsets.is_empty() {
            for hash in hashes.clone() {
                prefetch(&self.offsets, self.slots.likely_number(hash));
            }
        }
        let lines = tuning::MOST_PREFETCHED_LINES.min(self.average_length().div_ceil(LINE));
        for hash in hashes {
            let start = self.place(self.slots.likely_number(hash)).start;
            for line in 0..lines {
                prefetch(&self.arena, start + line * LINE);
            }
        }
    }

    /// `hash` is that of `slice`.
    #[inline(always)]
    pub fn find(&self, slice: &[u64], hash: u32) -> Option<u32> {
        let is_it = |number| are_equal(self.get(number), slice);
        self.slots.find(hash, is_it).ok()
    }

    /// The number of `slice`, which is the next one if it is new. Needs [`SliceTable::make_room`].
    #[inline(always)]
    pub fn intern(&mut self, slice: &[u64]) -> u32 {
        self.intern_hashed(slice, hash_slice(slice))
    }

    #[inline(always)]
    pub fn intern_hashed(&mut self, slice: &[u64], hash: u32) -> u32 {
        let is_it = |number| are_equal(self.get(number), slice);
        match self.slots.find(hash, is_it) {
            Ok(number) => number,
            Err(vacancy) => {
                let number = narrow::<u32>(self.len());
                self.slots.fill(vacancy, number);
                self.append(slice);
                self.hashes.push(hash);
                number
            }
        }
    }

    #[inline(always)]
    fn append(&mut self, slice: &[u64]) {
        if self.hashes.is_empty() {
            self.common_length = slice.len();
        }
        if self.offsets.is_empty() && slice.len() != self.common_length {
            let starts = (0..=self.len()).map(|number| number * self.common_length);
            self.offsets = starts.collect();
        }
        self.arena.extend_from_slice(slice);
        if !self.offsets.is_empty() {
            self.offsets.push(self.arena.len());
        }
    }

    /// Prepares for up to `more` new slices.
    #[inline]
    pub fn make_room(&mut self, more: usize, meter: &Meter) -> MeteredResult<()> {
        let count = self.len();
        if self.slots.has_room_for(count + more) {
            return Ok(());
        }
        let hash_of = |number: usize| self.hashes[number];
        self.slots.grow(count, count + more, hash_of, meter)
    }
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

    fn find(table: &SliceTable, slice: &[u64]) -> Option<u32> {
        table.find(slice, hash_slice(slice))
    }

    #[test]
    fn slices_differ_by_length_and_by_order() {
        let slices: [&[u64]; 6] = [&[1, 2], &[], &[2, 1], &[1, 2, 0], &[], &[1, 2]];
        let mut table = SliceTable::new();
        assert_eq!(slices.map(|slice| table.intern(slice)), [0, 1, 2, 3, 1, 0]);
        assert_eq!(table.get(3), [1, 2, 0]);
        assert_eq!(find(&table, &[2, 1]), Some(2));
        assert_eq!(find(&table, &[1]), None);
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
            assert_eq!(find(&table, &[5, number.into()]), Some(number));
        }
    }
}
