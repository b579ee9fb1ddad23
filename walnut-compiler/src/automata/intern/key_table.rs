//! Numbers `u64` keys. Keys that are all below a small bound index the table directly, unhashed.

use std::hint::select_unpredictable;

use super::capacity::{FIRST_SLOTS, check_key_count};
use crate::automata::hash::mix;
use crate::base::meter::{Meter, MeteredResult};

/// A slot that holds no key. It is zero so that a new table comes zeroed from the allocator.
const FREE: u32 = 0;
/// In place of the number of a key that is not in the table.
pub(crate) const ABSENT: u32 = FREE.wrapping_sub(1);
/// In place of a number, while a key's first slot is known to hold another.
const COLLIDED: u32 = ABSENT - 1;
/// With their keys, this many slots outgrow the cache next to the processor.
const LARGE_SLOTS: usize = 1 << 17;

/// Every probe of a taken slot reads a key from elsewhere in memory, so the table is kept sparse.
const LEAST_SLOTS_PER_KEY: usize = 3;
/// More than the least, so that a table that has just grown does not have to again at once.
const SLOTS_PER_KEY_AFTER_GROWTH: usize = 4;
/// Fewer, since many of the keys that are announced turn out to be known.
const SLOTS_PER_ANNOUNCED_KEY: usize = 2;
/// Growing a huge table takes long, so it looks at the limits after this many keys.
const KEYS_BETWEEN_POLLS: usize = 1 << 20;

pub(crate) struct KeyTable {
    keys: Vec<u64>,
    /// A key's number plus one, or [`FREE`].
    slots: Vec<u32>,
    is_direct: bool,
}

impl KeyTable {
    pub fn hashed() -> Self {
        KeyTable {
            keys: Vec::new(),
            slots: vec![FREE; FIRST_SLOTS],
            is_direct: false,
        }
    }

    /// A table for keys below `bound`.
    pub fn direct(bound: usize) -> Self {
        KeyTable {
            keys: Vec::new(),
            slots: vec![FREE; bound],
            is_direct: true,
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// In the order of their numbers.
    #[inline(always)]
    pub fn keys(&self) -> &[u64] {
        &self.keys
    }

    /// The slot that holds `key`, or the free one where it belongs.
    #[inline(always)]
    fn slot(&self, key: u64) -> usize {
        if self.is_direct {
            return key as usize;
        }
        let mask = self.slots.len() - 1;
        let mut slot = mix(key) as usize & mask;
        while self.slots[slot] != FREE && self.keys[self.slots[slot] as usize - 1] != key {
            slot = (slot + 1) & mask;
        }
        slot
    }

    /// Whether its lookups are likely to miss the cache.
    pub fn is_large(&self) -> bool {
        self.slots.len() >= LARGE_SLOTS
    }

    /// Appends the number of each of `keys`, or [`ABSENT`].
    ///
    /// A lookup reads a slot and then a key, far apart. Each pass here does one of those for all
    /// the keys, with no branch on what it reads, so the processor waits for many at once.
    #[inline(always)]
    pub fn find_all(&self, keys: &[u64], numbers: &mut Vec<u32>) {
        let start = numbers.len();
        let number_in = |slot: usize| self.slots[slot].wrapping_sub(1);
        if self.is_direct {
            return numbers.extend(keys.iter().map(|&key| number_in(key as usize)));
        }
        let mask = self.slots.len() - 1;
        numbers.extend(keys.iter().map(|&key| number_in(mix(key) as usize & mask)));
        let numbers = &mut numbers[start..];
        let last = self.keys.len() - 1;
        for (number, &key) in numbers.iter_mut().zip(keys) {
            let is_other_key = self.keys[last.min(*number as usize)] != key;
            *number = select_unpredictable(is_other_key & (*number != ABSENT), COLLIDED, *number);
        }
        for (number, &key) in numbers.iter_mut().zip(keys) {
            if *number == COLLIDED {
                *number = number_in(self.slot(key));
            }
        }
    }

    /// The number of `key`, which is the next one if it is new. Needs [`KeyTable::make_room`].
    #[inline(always)]
    pub fn intern(&mut self, key: u64) -> u32 {
        let slot = self.slot(key);
        if self.slots[slot] == FREE {
            self.keys.push(key);
            self.slots[slot] = self.keys.len() as u32;
            debug_assert!(self.is_direct || self.len() < self.slots.len());
        }
        self.slots[slot] - 1
    }

    /// Prepares for up to `more` new keys.
    #[inline]
    pub fn make_room(&mut self, more: usize, meter: &Meter) -> MeteredResult<()> {
        let needed = self.len() * LEAST_SLOTS_PER_KEY + more * SLOTS_PER_ANNOUNCED_KEY;
        if self.is_direct || needed <= self.slots.len() {
            return Ok(());
        }
        self.grow(more, meter)
    }

    #[cold]
    fn grow(&mut self, more: usize, meter: &Meter) -> MeteredResult<()> {
        check_key_count(self.len() + more)?;
        let wanted = self.len() * SLOTS_PER_KEY_AFTER_GROWTH + more * SLOTS_PER_ANNOUNCED_KEY;
        let size = wanted.next_power_of_two();
        meter.reserve(size * size_of::<u32>())?;
        self.slots = vec![FREE; size];
        let mask = size - 1;
        for (number, &key) in self.keys.iter().enumerate() {
            let mut slot = mix(key) as usize & mask;
            while self.slots[slot] != FREE {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = number as u32 + 1;
            if (number + 1).is_multiple_of(KEYS_BETWEEN_POLLS) {
                // Not for want of fuel: work that is resumed would find the table half filled.
                meter.finish(|| meter.spend(KEYS_BETWEEN_POLLS))?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn find(table: &KeyTable, key: u64) -> u32 {
        let mut numbers = Vec::new();
        table.find_all(&[key], &mut numbers);
        numbers[0]
    }

    #[test]
    fn keys_are_numbered_as_they_first_come() {
        for mut table in [KeyTable::hashed(), KeyTable::direct(10)] {
            assert_eq!([7, 0, 7, 9].map(|key| table.intern(key)), [0, 1, 0, 2]);
            assert_eq!(table.keys(), [7, 0, 9]);
            assert_eq!(find(&table, 0), 1);
            assert_eq!(find(&table, 8), ABSENT);
        }
    }

    #[test]
    fn numbers_outlast_growth() {
        let key = |number: u32| u64::from(number) << 40;
        let mut table = KeyTable::hashed();
        for number in 0..2000 {
            table.make_room(1, &Meter::default()).unwrap();
            assert_eq!(table.intern(key(number)), number);
        }
        for number in 0..2000 {
            assert_eq!(find(&table, key(number)), number);
        }
    }

    #[test]
    fn room_for_too_many_keys_is_refused() {
        let outcome = KeyTable::hashed().make_room((1 << 30) + 1, &Meter::default());
        let too_large = crate::base::meter::Stop::TooLarge("it has more than 2^30 states");
        assert_eq!(outcome, Err(too_large));
    }
}
