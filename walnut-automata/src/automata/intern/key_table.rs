//! Interns `u64` keys, with a hash table or with a plain array.
//!
//! The keys of a product are pairs of states, so they lie below a known bound. An array with a slot
//! for every possible key needs no hashing and has no collisions, but wastes memory if few keys
//! occur. So a table can start hashed, and becomes *direct* when the array would no longer be much
//! larger than the hash table.

use super::slots::Slots;
use super::value_table::ValueTable;
use crate::automata::tuning;
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;
use crate::vectorized::prefetch;

/// Marks a key that has no number. It is zero so that a new table comes zeroed from the allocator.
const ABSENT: u32 = 0;

pub enum KeyTable {
    Hashed {
        table: ValueTable<u64>,
        /// Every key is below this.
        bound: u64,
    },
    Direct {
        keys: Vec<u64>,
        /// For each possible key, its number plus one or [`ABSENT`].
        numbers: Vec<u32>,
    },
}

impl KeyTable {
    pub fn hashed() -> Self {
        KeyTable::below(u64::MAX)
    }

    /// A table for keys below `bound`, which begins hashed.
    pub fn below(bound: u64) -> Self {
        KeyTable::Hashed {
            table: ValueTable::new(),
            bound,
        }
    }

    /// A table for keys below `bound`, which is direct from the start.
    pub fn direct(bound: usize) -> Self {
        KeyTable::Direct {
            keys: Vec::new(),
            numbers: vec![ABSENT; bound],
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.keys().len()
    }

    /// The keys, in the order of their numbers.
    #[inline(always)]
    pub fn keys(&self) -> &[u64] {
        match self {
            KeyTable::Hashed { table, .. } => table.values(),
            KeyTable::Direct { keys, .. } => keys,
        }
    }

    /// Whether its lookups are likely to miss the cache.
    #[inline(always)]
    pub fn is_large(&self) -> bool {
        match self {
            KeyTable::Hashed { table, .. } => table.is_large(),
            KeyTable::Direct { numbers, .. } => {
                numbers.len() >= tuning::DIRECT_ADVANTAGE * tuning::LARGE_SLOTS
            }
        }
    }

    #[inline(always)]
    pub fn prefetch<'a>(&self, keys: impl Iterator<Item = &'a u64> + Clone) {
        match self {
            KeyTable::Hashed { table, .. } => table.prefetch(keys),
            KeyTable::Direct { numbers, .. } => {
                keys.for_each(|&key| prefetch(numbers, narrow::<usize>(key)));
            }
        }
    }

    #[inline(always)]
    pub fn find(&self, key: u64) -> Option<u32> {
        match self {
            KeyTable::Hashed { table, .. } => table.find(&key),
            KeyTable::Direct { numbers, .. } => numbers[narrow::<usize>(key)].checked_sub(1),
        }
    }

    /// The number of `key`, which is the next one if it is new. Needs [`KeyTable::make_room`].
    #[inline(always)]
    pub fn intern(&mut self, key: u64) -> u32 {
        match self {
            KeyTable::Hashed { table, .. } => table.intern(key),
            KeyTable::Direct { keys, numbers } => {
                let number = &mut numbers[narrow::<usize>(key)];
                if *number == ABSENT {
                    keys.push(key);
                    *number = narrow::<u32>(keys.len());
                }
                *number - 1
            }
        }
    }

    /// Prepares for up to `more` new keys.
    #[inline(always)]
    pub fn make_room(&mut self, more: usize, meter: &Meter) -> MeteredResult<()> {
        match self {
            KeyTable::Hashed { table, .. } if !table.has_room(more) => self.grow(more, meter),
            _ => Ok(()),
        }
    }

    #[cold]
    fn grow(&mut self, more: usize, meter: &Meter) -> MeteredResult<()> {
        let KeyTable::Hashed { table, bound } = self else {
            return Ok(());
        };
        let most_direct = tuning::DIRECT_ADVANTAGE * Slots::size_for(table.values().len() + more);
        if *bound > most_direct.min(u32::MAX as usize) as u64 {
            return table.make_room(more, meter);
        }
        meter.reserve_each(narrow::<usize>(*bound), size_of::<u32>())?;
        let keys = table.take_values();
        let mut numbers = vec![ABSENT; narrow::<usize>(*bound)];
        for (number, &key) in (1..).zip(&keys) {
            numbers[narrow::<usize>(key)] = number;
        }
        *self = KeyTable::Direct { keys, numbers };
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_are_numbered_as_they_first_come() {
        for mut table in [KeyTable::hashed(), KeyTable::direct(10)] {
            assert_eq!([7, 0, 7, 9].map(|key| table.intern(key)), [0, 1, 0, 2]);
            assert_eq!(table.keys(), [7, 0, 9]);
            assert_eq!(table.find(0), Some(1));
            assert_eq!(table.find(8), None);
        }
    }

    #[test]
    fn numbers_outlast_growth_and_the_change_to_a_direct_table() {
        for (stride, ends_direct) in [(1 << 40, false), (7, true)] {
            let key = |number: u32| u64::from(number) * stride;
            let mut table = KeyTable::below(key(2000));
            for number in 0..2000 {
                table.make_room(1, &Meter::default()).unwrap();
                assert_eq!(table.intern(key(number)), number);
            }
            assert_eq!(matches!(table, KeyTable::Direct { .. }), ends_direct);
            for number in 0..2000 {
                assert_eq!(table.find(key(number)), Some(number));
            }
        }
    }
}
