//! Hash tables that number their keys consecutively, with no allocation per key.

use super::NONE;
use crate::base::meter::{Meter, MeteredResult, Stop};

#[inline(always)]
pub(super) fn mix(value: u64) -> u64 {
    let product = u128::from(value ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

#[inline(always)]
pub(super) fn hash_words(words: &[u64]) -> u32 {
    let mut salt = 0u64;
    let sum = words.iter().fold(0u64, |sum, &word| {
        salt = salt.wrapping_add(0xd1b5_4a32_d192_ed03);
        sum.wrapping_add(mix(word ^ salt))
    });
    (mix(sum) >> 32) as u32
}

/// Leaves a margin for the keys that one state can add between two checks.
const MOST_KEYS: usize = 1 << 30;
const TOO_MANY: Stop = Stop::TooLarge("it has more than 2^30 states");

/// Numbers `u64` keys. Keys below a small bound index the table directly.
pub(super) struct KeyTable {
    pub keys: Vec<u64>,
    /// A key's number plus one; zero is a free slot.
    slots: Vec<u32>,
    direct: bool,
}

impl KeyTable {
    pub fn hashed() -> Self {
        KeyTable {
            keys: Vec::new(),
            slots: vec![0; 256],
            direct: false,
        }
    }

    pub fn direct(bound: usize) -> Self {
        KeyTable {
            keys: Vec::new(),
            slots: vec![0; bound],
            direct: true,
        }
    }

    #[inline(always)]
    fn slot(&self, key: u64) -> usize {
        if self.direct {
            return key as usize;
        }
        let mask = self.slots.len() - 1;
        let mut slot = mix(key) as usize & mask;
        while self.slots[slot] != 0 && self.keys[self.slots[slot] as usize - 1] != key {
            slot = (slot + 1) & mask;
        }
        slot
    }

    /// The number of `key`, or [`NONE`].
    #[inline(always)]
    pub fn find(&self, key: u64) -> u32 {
        self.slots[self.slot(key)].wrapping_sub(1)
    }

    /// Needs room from [`KeyTable::make_room`].
    #[inline(always)]
    pub fn intern(&mut self, key: u64) -> u32 {
        let slot = self.slot(key);
        if self.slots[slot] == 0 {
            self.keys.push(key);
            self.slots[slot] = self.keys.len() as u32;
        }
        self.slots[slot] - 1
    }

    #[inline]
    pub fn make_room(&mut self, more: usize, meter: &Meter) -> MeteredResult<()> {
        if self.direct || self.keys.len() * 3 + more * 2 <= self.slots.len() {
            Ok(())
        } else {
            self.grow(more, meter)
        }
    }

    #[cold]
    fn grow(&mut self, more: usize, meter: &Meter) -> MeteredResult<()> {
        if self.keys.len() + more > MOST_KEYS {
            return Err(TOO_MANY);
        }
        let size = (self.keys.len() * 4 + more * 2).next_power_of_two();
        meter.reserve(size * 4)?;
        self.slots = vec![0; size];
        for number in 0..self.keys.len() {
            let mut slot = mix(self.keys[number]) as usize & (size - 1);
            while self.slots[slot] != 0 {
                slot = (slot + 1) & (size - 1);
            }
            self.slots[slot] = number as u32 + 1;
            if number % (1 << 20) == (1 << 20) - 1 {
                meter.finish(|| meter.spend(1 << 20))?;
            }
        }
        Ok(())
    }
}

/// Numbers slices of words, kept end to end in one arena.
pub(super) struct SliceTable {
    arena: Vec<u64>,
    ends: Vec<usize>,
    /// The hash in the high half and the number plus one in the low half, so that most misses skip the arena.
    slots: Vec<u64>,
}

impl SliceTable {
    pub fn new() -> Self {
        SliceTable {
            arena: Vec::new(),
            ends: vec![0],
            slots: vec![0; 256],
        }
    }

    pub fn len(&self) -> usize {
        self.ends.len() - 1
    }

    /// Frees the memory; only [`SliceTable::len`] may be asked afterwards.
    pub fn release_contents(&mut self) {
        self.arena = Vec::new();
        self.slots = Vec::new();
    }

    #[inline(always)]
    pub fn get(&self, number: u32) -> &[u64] {
        &self.arena[self.ends[number as usize]..self.ends[number as usize + 1]]
    }

    #[inline(always)]
    fn slot(&self, words: &[u64], hash: u32) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        loop {
            let entry = self.slots[slot];
            if entry == 0
                || ((entry >> 32) as u32 == hash && same(self.get(entry as u32 - 1), words))
            {
                return slot;
            }
            slot = (slot + 1) & mask;
        }
    }

    /// The number of `words`, or [`NONE`].
    #[inline(always)]
    pub fn find(&self, words: &[u64]) -> u32 {
        match self.slots[self.slot(words, hash_words(words))] {
            0 => NONE,
            entry => entry as u32 - 1,
        }
    }

    /// Needs room from [`SliceTable::make_room`].
    #[inline(always)]
    pub fn intern(&mut self, words: &[u64]) -> u32 {
        let hash = hash_words(words);
        let slot = self.slot(words, hash);
        if self.slots[slot] == 0 {
            self.arena.extend_from_slice(words);
            self.ends.push(self.arena.len());
            self.slots[slot] = u64::from(hash) << 32 | self.len() as u64;
        }
        self.slots[slot] as u32 - 1
    }

    #[inline]
    pub fn make_room(&mut self, more: usize, meter: &Meter) -> MeteredResult<()> {
        if (self.len() + more) * 2 <= self.slots.len() {
            Ok(())
        } else {
            self.grow(more, meter)
        }
    }

    #[cold]
    fn grow(&mut self, more: usize, meter: &Meter) -> MeteredResult<()> {
        if self.len() + more > MOST_KEYS {
            return Err(TOO_MANY);
        }
        let size = ((self.len() + more) * 3).next_power_of_two();
        meter.reserve(size * 8)?;
        for entry in std::mem::replace(&mut self.slots, vec![0; size])
            .into_iter()
            .filter(|&entry| entry != 0)
        {
            let mut slot = (entry >> 32) as usize & (size - 1);
            while self.slots[slot] != 0 {
                slot = (slot + 1) & (size - 1);
            }
            self.slots[slot] = entry;
        }
        Ok(())
    }
}

/// Slices here are a few words long, where a call to `memcmp` costs more than the comparison.
#[inline(always)]
fn same(left: &[u64], right: &[u64]) -> bool {
    left.len() == right.len()
        && left
            .iter()
            .zip(right)
            .fold(0, |difference, (a, b)| difference | (a ^ b))
            == 0
}
